import os
import re

import click
import pexpect
import pytest

from denote.cli.group import denote as group
from denote.cli.inputs import split_options
from denote.cli.lines import Lines, inputs
from denote.cli.options import program_argument, with_shared_options
from denote.cli.session import Session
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


@pytest.mark.slow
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


@pytest.fixture
def typed(capsys):
    """What a new session prints on standard output and on standard error, given these lines."""

    def type_in(*lines):
        session = Session()
        for text in inputs(session, Lines(lines)):
            session.handle(text)
        return capsys.readouterr()

    return type_in


@pytest.mark.parametrize(
    "line",
    [
        ":eval --strategy value (fun x. 1) (1 / 0)",
        ":eval (fun x. 1) (1 / 0) --strategy value",
        ":eval (fun x. 1) --strategy=value (1 / 0)  -- not --strategy name",
        ":run (fun x. 1)\n  (1 / 0) --strategy 'value'",
        "(fun x. 1) (1 / 0) --strategy value",
    ],
)
def test_an_option_counts_wherever_it_stands(line, typed):
    assert "division by 0" in typed(*line.split("\n")).out


def test_an_option_after_two_operands(typed):
    assert typed(":equiv fun x: nat. 0 (* ; *) ; fun x. x * 0 --strategy value").out.startswith("equivalent")


def test_a_misspelt_option_is_no_comment(typed):
    out, err = typed(":run 1 --stratgy value")
    assert not out and "--strategy" in err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("run", "1 -- --json"),
        ("run", "1 # --json"),
        ("run", "1 (* --json *)"),
        ("run", "1\n--depth first, then the rest"),
        ("run", "fun n l. n -l * 2"),
        (None, "1 --one"),
        (None, "f x = x --full of doubt"),
    ],
)
def test_comments_and_subtractions_are_no_options(name, text):
    assert split_options(name, text) == ([], text)


def test_paths_keep_their_backslashes_and_may_start_at_home(typed, tmp_path, monkeypatch):
    assert split_options("run", r"-l C:\new\a.pcf f' -o 'C:\my files\b.tex'") == (
        ["-l", r"C:\new\a.pcf", "-o", r"C:\my files\b.tex"],
        "f'",
    )
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "a b.pcf").write_text("a = 4")
    out, err = typed(":run -l '~/a b.pcf' a -o ~/out.txt", ':load "~/a b.pcf"', "a + 1")
    assert not err and "= 5" in out and "= 4" in (tmp_path / "out.txt").read_text("utf-8")


def test_help_and_exit_need_no_colon_unless_they_are_bound(typed):
    out, err = typed("help", "help chain", "let help = 3", "help", "exit", "1 + 1")
    assert not err and ":equiv LEFT ; RIGHT" in out and "Usage: denote chain" in out and out.endswith("from depth 0\n")
    assert "⟦help⟧ = 3" in out and "1 + 1" not in out
    assert typed("quit()", "1") == ("", "")


def test_a_question_keeps_definitions_only_if_it_is_answered(typed):
    out, err = typed(":run a = 1; a", ":run b = 2; nope", ":type --free 'a: nat' a = 3", ":defs", "a")
    assert "unknown name nope" in err and "b :" not in out and out.count("⟦a⟧ = 1") == 2


def test_any_command_of_the_group_is_a_question(typed, monkeypatch):
    @with_shared_options("echo", "")
    @program_argument("term")
    @click.argument("words", nargs=-1, required=True)
    @click.option("--on")
    def echo(settings, output, **given):
        print(given, settings.depth)

    @click.command("bare")
    @click.argument("text")
    def bare(text):
        print(repr(text))

    monkeypatch.setattr(group, "commands", group.commands | {"echo": echo, "bare": bare})
    out, err = typed(":set depth 3", ":echo 1 ; {a; b} ; c --on '{a < b}'", ":bare a ; b", ":echo 1")
    assert "'term': '1\\n'" in out and "'words': ('{a; b}', 'c')" in out and "'on': '{a < b}'" in out
    assert out.endswith("} 3\n'a ; b'\n") and "write :echo TERM ; WORDS ; ..." in err


def test_a_definition_or_a_term_may_go_on_in_column_one(typed):
    out, err = typed("f 0 = 1", "f n = k * f (n - 1)", "where k = 2", "f 3 > 7", "&& f 0 < 1")
    assert not err and "= false" in out and "= true" not in out


def test_each_note_is_shown_once_for_an_input(typed):
    out, err = typed(":equiv if 0 then 1 else 2 ; if 0 then 1 else 2 --json", "if 0 then 1 else 2")
    assert err.count("note:") == 2 and "note:" not in out


def test_a_history_in_the_old_place_is_still_read(tmp_path, monkeypatch):
    from denote.cli import prompt

    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "old"))
    monkeypatch.setattr(prompt, "user_state_path", lambda *_name, **_how: tmp_path)
    assert prompt._history().filename == tmp_path / "history"
    (tmp_path / "old" / "denote").mkdir(parents=True)
    (tmp_path / "old" / "denote" / "history").write_text("+fact 5\n")
    assert list(prompt._history().load_history_strings()) == ["fact 5"]


@pytest.mark.slow
def test_the_tour_runs_in_a_real_kernel():
    import nbformat
    from nbclient import NotebookClient

    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=90, resources={"metadata": {"path": str(ROOT / "examples")}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"][1:]
    outputs = [output for cell in cells for output in cell.outputs]
    assert not any("error:" in output.get("text", "") for output in outputs)
    assert all(
        any({"text/html", "text/latex"} & set(output.get("data", {})) for output in cell.outputs) for cell in cells
    )
