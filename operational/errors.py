"""Bad input, and where it stands in the source."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from typing import NamedTuple

_EXCERPT = 60


class Source(NamedTuple):
    name: str
    text: str


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def overlaps(self, other: Span) -> bool:
        return self.source is other.source and self.start < other.end and other.start < self.end

    def excerpt(self, spell: Callable[[str], str]) -> str:
        """The source line, or the part of a long one that matters, with carets under this span."""
        before = self.source.text[self.start - self.column + 1 : self.start]
        after = self.source.text[self.start : self.start + _EXCERPT + 1].partition("\n")[0]
        if len(before) > _EXCERPT:
            before = "…" + before[-_EXCERPT:]
        if len(after) > _EXCERPT:
            after = after[:_EXCERPT] + "…"
        carets = "^" * max(1, width(spell(after[: self.end - self.start])))
        return f"  {spell(before + after)}\n  {' ' * width(spell(before))}{carets}"


class PcfError(ValueError):
    """Input that cannot be answered. `str` gives the place, the cause, the source line and any hint."""

    def __init__(self, message: str, at: Span | None = None, hint: str | None = None) -> None:
        super().__init__(message, at, hint)
        self.message = message
        self.at = at
        self.hint = hint

    def __str__(self) -> str:
        lines = [printable(f"error: {self.message}")]
        if self.at:
            place = f"{printable(self.at.source.name)}:{self.at.line}:{self.at.column}"
            lines = [f"{place}: {lines[0]}", self.at.excerpt(printable)]
        if self.hint:
            lines.append(printable(f"hint: {self.hint}"))
        return "\n".join(lines)


class IncompleteError(PcfError):
    """The text ended too soon: more of it might mend the error."""


def printable(text: str) -> str:
    """One line of text, with nothing left in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() else " " if c == "\t" or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )


def width(text: str) -> int:
    """The number of terminal columns that printable text takes."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


def nearest(name: str, candidates: list[str]) -> str | None:
    """A hint that names the candidate most like a misspelt `name`, if one is close."""
    from difflib import get_close_matches

    matches = [c for c in candidates if c.lower() == name.lower()]
    matches = matches or get_close_matches(name[:100], [c for c in candidates if len(c) < 100][-5000:], 1)
    return f"did you mean {matches[0]}?" if matches else None
