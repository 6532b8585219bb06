"""What the tests share."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from random import Random
from typing import NamedTuple

from denote.cli.commands import invoke
from denote.generation.random_terms import Generator

ROOT = Path(__file__).resolve().parent.parent
TEXTBOOK = str(ROOT / "tests" / "cases" / "textbook.pcf")
DENOTE = [sys.executable, "-m", "denote"]


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def command(*arguments):
    """Run a command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = invoke([str(argument) for argument in arguments])
    return Finished(status, out.getvalue(), err.getvalue())


def answers(name, *arguments):
    finished = command(name, "--json", *arguments)
    assert finished.status != 2, finished.err
    return [json.loads(line) for line in finished.out.splitlines()]


def outcome(answer):
    """As text, so that 1 and true differ."""
    if answer["status"] == "pair":
        return f"({', '.join(map(outcome, answer['parts']))})"
    return json.dumps(answer["value"]) if answer["status"] == "defined" else answer["status"]


def process(*arguments, stdin=b"", **environment):
    """Run a command line in a process of its own."""
    done = subprocess.run(
        [*DENOTE, *arguments], input=stdin, capture_output=True, env=os.environ | environment, timeout=100
    )
    return Finished(done.returncode, done.stdout.decode(), done.stderr.decode())


def programs(count, by_value=False, por=False):
    return [Generator(Random(seed), by_value, por).program() for seed in range(count)]
