"""A command line: one of the group's questions, or the REPL."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

import click

from denote.cli.group import denote, run_command
from denote.cli.messages import noting, reporting
from denote.cli.options import FileName

_COMMENT = re.compile(r"--(\s|[^=]*\n)")  # A program that starts so is no option.


def invoke(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    if os.environ.get("_DENOTE_COMPLETE"):
        denote.main([], "denote")
    words, ascii = [f" {word}" if _COMMENT.match(word) else word for word in arguments], "--ascii" in arguments
    with noting(ascii):
        return reporting(lambda: run_command(words or ["repl"]), ascii, "see denote --help")


@denote.command(epilog="\b\nExample:\n  denote repl -l examples/factorial.pcf --strategy value")
@click.option("-l", "--load", multiple=True, type=FileName(), help="Definitions to start with; repeatable.")
def repl(load: Sequence[str], **options: Any) -> int:
    """All of these, interactively."""
    from denote.cli.repl import repl

    repl(load, {name: value for name, value in options.items() if value is not None and value is not False})
    return 0


repl.params += [option for option in denote.commands["run"].params[1:] if option.name not in ("load", "output")]
