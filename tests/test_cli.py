import errno
import io
import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

import denote
from denote.cli.commands import denote as group
from denote.cli.commands import invoke
from denote.cli.terminal import look_of
from denote.views.look import Look
from tests.helpers import DENOTE, TEXTBOOK, answers, command, process


@pytest.mark.parametrize("name", group.commands)
def test_each_commands_help_has_an_example(name):
    done = command(name, "--help")
    assert done.status == 0 and f"denote {name} " in done.out.partition("Example:")[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "--depth", "-1", "1"], "--depth"),
        (["run", "--depth", "many", "1"], "--depth"),
        (["run", "--timeout", "nan", "1"], "--timeout"),
        (["run", "--strategy", "lazy", "1"], "name and value"),
        (["run", "--free", "x nat", "x"], "--free:1:"),
        (["run", "--untyped", "1"], "needs types"),
        (["run", "--strategy", "value", "por true true"], "by name only"),
        (["run", "-l", "missing.pcf", "1"], "missing.pcf"),
        (["run", "-l", ".", "1"], "directory"),
        (["run"], "PROGRAM"),
        (["eval", "x"], "--free"),
        (["eval", "[-] 1"], "hole"),
        (["check"], "nothing to check"),
        (["check", "--law", "soundnes", "1"], "did you mean soundness"),
        (["domain", "bool ->"], "expected a type"),
        (["walk"], "No such command"),
        (["run", "succ", "5"], "denote run 'succ 5'"),
        (["run", TEXTBOOK, "fact 5"], "load it: -l "),
        (["equiv", "succ", "1", "2"], "quotes round each"),
    ],
)
def test_bad_input(arguments, words):
    done = command(*arguments)
    assert (done.status, done.out) == (2, "") and words in done.err


def test_every_term_of_a_program_is_answered_on_a_line_of_its_own():
    assert [answer["value"] for answer in answers("run", "1; true\nlet a = 3\na")] == [1, True, 3]


def test_control_characters_never_reach_the_terminal():
    done = command("run", "1 + true # \x1b]0;title\x07")
    assert "\\x1b" in done.err and "\x1b" not in done.err and "\x07" not in done.err
    assert "\x1b" not in command("run", "1 \x1b").err


def test_standard_input_under_a_plain_locale():
    done = process("run", "-", stdin="(λx. x × 2) 21 * Ω".encode(), LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert done.status == 0 and done.out.isascii() and "= _|_" in done.out and done.err == ""


def test_a_plain_run_imports_nothing_heavy():
    script = "import sys; from denote.cli.commands import invoke; invoke(['run', '1 + 1']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert "denote.semantics.equations" in loaded
    assert not {
        "sympy",
        "hypothesis",
        "z3",
        "rich",
        "prompt_toolkit",
        "more_itertools",
        "platformdirs",
        "ctypes",
    } & set(loaded)


def test_version_and_shell_completion():
    assert command("--version").out.startswith("denote 0.")
    done = process(_DENOTE_COMPLETE="bash_complete", COMP_WORDS="denote run --strategy v", COMP_CWORD="3")
    assert done.out.split() == ["plain,value"]


@pytest.mark.parametrize("ending", ["closed pipe", "Ctrl-C"])
def test_an_interruption_is_quiet(ending):
    endless = ["trace", "--steps", "1000000", "--strategy", "value", "(fix f n -> f (n + 1)) 0"]
    with subprocess.Popen([*DENOTE, *endless], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout.readline()
        if ending == "Ctrl-C":
            child.send_signal(signal.SIGINT)
            child.stdout.read()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 130 if ending == "Ctrl-C" else 141)


def test_python_gives_what_the_command_gives():
    assert json.loads(denote.render(denote.trace("1 + 2 * 3"), "json")) == answers("trace", "1 + 2 * 3")[0]


def test_a_program_may_start_with_a_comment_that_looks_like_an_option():
    assert answers("run", "-- two\n1 + 1")[0]["value"] == answers("run", "--two\n2")[0]["value"] == 2


@pytest.mark.parametrize("form", ["--json", "--format=dot", "--format=html", "--format=svg"])
def test_files_are_utf8_on_any_console(form, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    assert invoke(["run", form, "--upto", "0", "fun é: bool. Ω"]) == 0
    written = console.buffer.getvalue().decode()
    assert "é" in written and "\\u" not in written and ("Ω" in written or "⊥" in written)


@pytest.mark.parametrize("form", ["dot", "html"])
def test_markup_in_ascii_gives_characters_by_number(form):
    written = command("chain", "--format", form, "--ascii", "Ω").out
    assert written.isascii() and "&#8869;" in written


def test_saved_html_names_its_charset(tmp_path):
    command("run", "1; 2", "-o", tmp_path / "a.html")
    assert (tmp_path / "a.html").read_text("utf-8").startswith('<!DOCTYPE html>\n<html>\n<head><meta charset="utf-8">')
    assert command("run", "--format", "html", "1; 2").out.count('<meta charset="utf-8">') == 1


@pytest.mark.parametrize("name", ["β", "ρ", "τ'", "σ1", "Γ", "π", "μ", "αx", "Ωx", "xΩ", "é", "数", "𠀀", "omega"])
def test_ascii_reads_back_whatever_the_names(name):
    term = denote.parse(f"fix {name}. fun beta t s. ifz(t; Ω; {name}. {name} + s + beta)")
    shown = denote.render(term, ascii=True)
    assert shown.isascii() and denote.parse(shown) == term and str(denote.parse(shown)) == str(term)


def test_omega_in_ascii_reads_back_where_that_name_is_defined():
    assert answers("run", "omega = 1;" + Look(ascii=True).spell("Ω + 0"))[0]["status"] == "bottom"


def test_the_signs_of_proofs_are_spelt_out():
    spelt = Look(ascii=True).spell("∀n ∈ ℤ⊥. ¬p ∨ ⊔ₖ F¹⁰(x₁₂) ⊒ λy′. π₁ 2ⁿ ≡ ⊤ ∈ 𝕆 ⊗ 𝟙 ⊕ ℤ")
    assert spelt == r"forall n in Z_bot. not p or join_k F^10(x_12) >= \y'. pi1 2^n == top in O (x) 1 (+) Z"


@pytest.mark.parametrize("more", [[], ["--ascii"]])
def test_an_excerpt_fits_the_terminal(more, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    _, line, carets, *_ = command("run", *more, "Ω + " * 30 + "nope" + " + 1" * 30).err.splitlines()
    assert len(line) <= 40 and line[carets.index("^") : len(carets)] == "nope"


@pytest.mark.parametrize(
    ("redirection", "status", "message"),
    [(">&-", 0, b""), (">&- 2>&- <&-", 0, b""), ("1</dev/null", 2, b"error: cannot write to standard output: ")],
)
def test_a_standard_output_that_takes_nothing(redirection, status, message):
    done = subprocess.run(["sh", "-c", f'"$@" run 1 {redirection}', "sh", *DENOTE], capture_output=True)
    assert (done.returncode, done.stderr.removesuffix(b"bad file descriptor\n")) == (status, message)


def test_a_closed_pipe_as_windows_reports_it(monkeypatch):
    class Closed(io.StringIO):
        def write(self, _text):
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))

    monkeypatch.setattr(sys, "stdout", Closed())
    with pytest.raises(BrokenPipeError):
        invoke(["run", "1"])


@pytest.mark.parametrize("able", [0, 1])
def test_a_windows_console_is_asked_for_colour(able, monkeypatch):
    modes = []
    kernel = SimpleNamespace(GetConsoleMode=lambda *_: 1, SetConsoleMode=lambda _, mode: modes.append(mode) or able)
    console = SimpleNamespace(encoding="utf-8", isatty=lambda: True, fileno=lambda: 1)
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setattr("denote.cli.terminal.sys", SimpleNamespace(platform="win32"))
    assert (look_of(console).colour, modes) == (bool(able), [4])


def test_nothing_is_imported_before_ctrl_c_can_be_handled():
    script = "import sys; before = {*sys.modules}; import denote.cli; print(*sorted({*sys.modules} - before))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stdout == b"denote denote.cli\n"


def test_in_ascii_the_rule_beta_is_no_variable():
    assert "- beta" in command("trace", "--ascii", "(fun β. β) 1").out
    assert "1 by beta" in command("graph", "--ascii", "(fun β. β) 1").out
