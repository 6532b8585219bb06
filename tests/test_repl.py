import os
import re

import nbformat
import pexpect
import pytest
from nbclient import NotebookClient

from tests.helpers import DENOTE, ROOT, process


@pytest.fixture
def terminal(tmp_path):
    children = []

    def start(*arguments, **environment):
        environment = {"XDG_STATE_HOME": str(tmp_path), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", **environment}
        env = {name: value for name, value in os.environ.items() if name != "NO_COLOR"} | environment
        children.append(pexpect.spawn(DENOTE[0], [*DENOTE[1:], *arguments], env=env, encoding="utf-8", timeout=40))
        return children[-1]

    yield start
    for child in children:
        child.close(force=True)


def converse(child, keys, expected):
    """Type at the next prompt. prompt_toolkit turns on bracketed paste each time that it starts to read."""
    child.expect_exact("\x1b[?2004h")
    child.send(keys)
    child.expect_exact(expected)


def test_a_conversation_at_a_terminal(terminal):
    child = terminal()
    converse(child, "let rec double n = ifz n then 0\relse 2 + double (n - 1)\r", "double : nat -> nat")
    converse(child, "double true\r", "has type bool")
    converse(child, "dou\t", "ble")
    child.send(" 4\r")
    child.expect_exact("= 8")
    converse(child, "(\\lambda\t", "λ")
    child.send("x. x) 5\r")
    child.expect_exact("= 5")
    converse(child, "1 + \x03", "pcf>")
    converse(child, ":set timeout 100\r", "\n")
    converse(child, ":eval rec{0; x.y.y + y}(90)\r", "working")
    child.sendintr()
    child.expect_exact("interrupted")
    converse(child, "double 21\r", "= 42")
    converse(child, ":step (1 + 2) * (3 + 4)\r", "Op    3 + 4")
    converse(child, "2\r", "(1 + 2) * 7")
    converse(child, "b\r", "(1 + 2) * (3 + 4)")
    converse(child, "\r", "3 * (3 + 4)")
    converse(child, ":quit\r", "\n")
    child.expect(pexpect.EOF)
    converse(terminal(), "\x12double 2", "1")  # The history is there for the next session to search.


@pytest.mark.parametrize("no_color", ["", "1"])
def test_colour_and_width_at_a_terminal(terminal, no_color):
    shown = terminal("trace", " + ".join(["100"] * 30), NO_COLOR=no_color, COLUMNS="50").read()
    assert ("\x1b[" in shown) != bool(no_color)
    assert max(map(len, re.sub("\x1b.*?m", "", shown).splitlines())) <= 50


def test_piped_input_goes_on_after_an_error():
    lines = ["let rec f n =", "  ifz n then 1", "  else 2 * f (n - 1)", "nope", "(1 +", "f 3", ":bogus", ":t f"]
    lines += [
        ":set strategy value",
        ":equiv fun x. 0 ; fun x. x * 0",
        ":set depth x",
        ":eval --steps 2 f 9",
        "let a = 2",
        "in a",
    ]
    done = process(stdin="\n".join(lines).encode())
    assert done.status == 0 and done.err.count("error:") == 4
    for expected in ("⟦f 3⟧ = 8", "f : nat -> nat", "equivalent", "out of steps", "⟦let a = 2 in a⟧ = 2"):
        assert expected in done.out


def test_reload_sees_the_new_file_and_a_broken_one_loses_nothing(tmp_path, capsys):
    from denote.cli.session import Session

    session, path = Session(), tmp_path / "a.pcf"
    for content, line in [
        ("a = 1", f":load {path}"),
        ("", "b = a + 10"),
        ("a = 2", ":reload"),
        ("a = (", ":reload"),
        ("", "b"),
    ]:
        path.write_text(content)
        session.handle(line)
    out, err = capsys.readouterr()
    assert "⟦b⟧ = 12" in out and "never closed" in err


def test_the_tour_runs_in_a_real_kernel():
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=90, resources={"metadata": {"path": str(ROOT / "examples")}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"][1:]
    outputs = [output for cell in cells for output in cell.outputs]
    assert not any("error:" in output.get("text", "") for output in outputs)
    assert all(
        any({"text/html", "text/latex"} & set(output.get("data", {})) for output in cell.outputs) for cell in cells
    )
