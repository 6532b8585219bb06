import json
import signal
import subprocess
import sys

import pytest

import denote
from denote.cli.commands import denote as group
from tests.helpers import DENOTE, answers, command, process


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
        (["eval", "--free", "x: nat", "x"], "--untyped"),
        (["check"], "nothing to check"),
        (["check", "--law", "soundnes", "1"], "did you mean soundness"),
        (["domain", "bool ->"], "expected a type"),
        (["walk"], "No such command"),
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
    assert not {"sympy", "hypothesis", "z3", "rich", "prompt_toolkit"} & set(loaded)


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
