"""The terminal: what it can show, error messages, and progress during long work."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING, TextIO

from denote.views.look import Look
from operational.errors import PcfError
from operational.limits import progress

if TYPE_CHECKING:
    from rich.status import Status

_QUIET_SECONDS = 0.7


def look_of(stream: TextIO, ascii: bool = False, full: bool = False) -> Look:
    try:
        "⟦⊥⟧𝔹".encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        ascii = True
    colour = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    sized = stream.isatty() or "COLUMNS" in os.environ
    return Look(shutil.get_terminal_size().columns if sized else Look.width, colour, ascii, full)


def report(error: PcfError, ascii: bool = False) -> None:
    look = look_of(sys.stderr, ascii)
    first, *rest = str(error).split("\n")
    if error.at and look.ascii:
        rest[:2] = error.at.excerpt(look.spell).split("\n")
    print(look.paint(look.spell(first), "bad"), *map(look.spell, rest), sep="\n", file=sys.stderr)


class Progress:
    """A line on standard error that says how far long work has come. It appears only on a terminal."""

    def __init__(self) -> None:
        self.status: Status | None = None
        self.since = monotonic()

    def update(self, text: str) -> None:
        if monotonic() - self.since < _QUIET_SECONDS:
            return
        from rich.console import Console
        from rich.text import Text

        line = Text(f"working: {text}")
        if not self.status:
            self.status = Console(stderr=True).status(line, spinner="line")
            self.status.start()
        self.status.update(line)

    def clear(self) -> None:
        if self.status:
            self.status.stop()
        self.status, self.since = None, monotonic()

    @contextmanager
    def shown(self) -> Iterator[None]:
        token = progress.set(self.update if sys.stderr.isatty() else None)
        try:
            yield
        finally:
            progress.reset(token)
            self.clear()
