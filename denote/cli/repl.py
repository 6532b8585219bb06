"""The REPL: at a terminal through prompt_toolkit, and otherwise from whatever is piped in."""

from __future__ import annotations

import os
import re
import sys
from collections import deque

from denote.cli.session import Session
from operational.syntax.files import readings

_MAX_LINES = 500
_CONTINUATION = re.compile(r"[ \t]+[^\s:]|(in|then|else|end|is|with)\b|(?!--|//)[-+*/=<>|)}]")


def repl(session: Session) -> None:
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from denote.cli.prompt import converse

        converse(session)
    elif sys.stdin:
        _read_piped(session)


class _Lines(deque[str]):
    """The lines of standard input that have arrived and are not yet used."""

    rest = b""

    def wait(self) -> bool:
        """Whether there is a line, or ever will be."""
        while not self:
            chunk = os.read(sys.stdin.fileno(), 1 << 20)
            if not chunk and not self.rest:
                return False
            whole, newline, self.rest = (self.rest + (chunk or b"\n")).rpartition(b"\n")
            self.extend(next(readings("<stdin>", whole + newline)).text.split("\n")[:-1])
        return True


def _read_piped(session: Session) -> None:
    """An input ends once it is complete, unless the next line has arrived already and goes on with it."""
    lines = _Lines()

    def goes_on(entry: list[str]) -> bool:
        if (lines or (lines.rest and lines.wait())) and _CONTINUATION.match(lines[0]):
            return True
        return not session.is_complete("\n".join(entry)) and lines.wait() and not lines[0].startswith(":")

    while not session.over and lines.wait():
        entry = [lines.popleft()]
        while not session.walk and len(entry) < _MAX_LINES and goes_on(entry):
            entry.append(lines.popleft())
        if not session.is_complete("\n".join(entry)):  # It never closed. Blame its first line, and go on.
            own = next((i for i, line in enumerate(entry) if i and not _CONTINUATION.match(line)), len(entry))
            lines.extendleft(reversed(entry[own:]))
            entry = entry[:own]
        session.handle("\n".join(entry))
