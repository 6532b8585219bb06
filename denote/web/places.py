"""Where an error or a note stands in the editor's text."""

from __future__ import annotations

import re
from typing import NamedTuple

from operational.errors import Span


class Entry(NamedTuple):
    """One of the REPL's inputs, and the number of the line on which it starts."""

    line: int
    text: str

    def place(self, at: Span | None) -> tuple[int, int]:
        """The stretch of the entry that `at` means, or else all of it. A script counts in UTF-16, and so does this.

        >>> from operational.errors import Source
        >>> Entry(1, ":equiv 𝔹 ; e").place(Span(Source("<text>", "e\\n"), 0, 1))
        (12, 13)
        """
        start, end = (at and self._find(at)) or (0, len(self.text))
        return _units(self.text[:start]), _units(self.text[:end])

    def _find(self, at: Span) -> tuple[int, int] | None:
        """What was read is the entry without its command, its options and its other operands."""
        before, own, after = at.source.text[: at.start].lstrip(), at.text, at.source.text[at.end :].rstrip()
        for left, right in ((before, after), (before, ""), ("", after)):
            pattern = rf"(?<![\w:-]){re.escape(left)}({re.escape(own)}){re.escape(right)}(?!\w)"
            if found := re.search(pattern, self.text):
                return found.span(1)
        return None


def _units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
