"""Splitting lines of text into the REPL's inputs."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator

from denote.cli.session import Session

_MAX_LINES = 500
_CONTINUATION = re.compile(r"[ \t]+[^\s:]|(in|then|else|end|is|with|where)\b|(?!--|//|/\*)[-+*/=<>|)}&%∧∨×·∸−≤≥≠→⇒≜≡]")


class Lines(deque[str]):
    """The lines that are not yet used. These are all there will be, unless a subclass knows where more come from."""

    def arrived(self) -> bool:
        """Whether a line is there, or on its way."""
        return bool(self)

    def wait(self) -> bool:
        """Whether there is a line, or ever will be."""
        return bool(self)


def inputs(session: Session, lines: Lines) -> Iterator[str]:
    """An input ends once it is complete, unless the next line has arrived already and goes on with it.

    What is complete depends on the definitions so far, so handle each input before asking for the next.

    >>> list(inputs(Session(), Lines(["f x =", "x", "  + 1", ":type f"])))
    ['f x =\\nx\\n  + 1', ':type f']
    """

    def goes_on(entry: list[str]) -> bool:
        if lines.arrived() and _CONTINUATION.match(lines[0]):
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
        yield "\n".join(entry)
