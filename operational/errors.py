"""Bad input, and where it stands in the source."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple

_EXCERPT = 60
_NARROW = frozenset(map(chr, [*range(32, 127), *range(0x391, 0x3CA), *range(0x2190, 0x2300), *range(0x2500, 0x253D)]))
_NARROW |= frozenset("¬·×…₀₁₂₊ₖᵏℕℤ𝔹⟦⟧")
"""The signs that answers are written in. Each takes one column, and start-up need not load a table to know it."""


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

    @property
    def place(self) -> str:
        return f"{printable(self.source.name)}:{self.line}:{self.column}"

    def excerpt(self, spell: Callable[[str], str], width: int | None = None) -> str:
        """The source line, or the part of it that matters and fits in `width` columns, with carets under this span."""
        reach = width or _EXCERPT
        before = self.source.text[max(self.start - self.column + 1, self.start - reach - 1) : self.start]
        after = self.source.text[self.start : self.start + reach + 1].partition("\n")[0]
        before, after = _fitted(before, after, spell, max(width - 2, 10) if width else 2 * _EXCERPT + 2, reach)
        carets = "^" * max(1, _columns(after[: self.end - self.start], spell))
        return f"  {spell(before + after)}\n  {' ' * _columns(before, spell)}{carets}"


class Spelt(Span):
    """The place of a term that the reader built for something else: an `if` for `&&`, or for a pattern."""

    written: str

    @classmethod
    def of(cls, at: Span, written: str) -> Spelt:
        spelt = cls(at.source, at.start, at.end)
        spelt.written = written
        return spelt


class Note(NamedTuple):
    """A reading that was taken where the writer may have meant another."""

    message: str
    at: Span

    def __str__(self) -> str:
        return f"{self.at.place}: note: {printable(self.message)}"


notes: ContextVar[Callable[[Note], None] | None] = ContextVar("notes", default=None)
"""Whom to tell of each note, when a program is read for a question."""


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
            lines = [f"{self.at.place}: {lines[0]}", self.at.excerpt(printable)]
        if self.hint:
            lines.append(printable(f"hint: {self.hint}"))
        return "\n".join(lines)


class IncompleteError(PcfError):
    """The text ended too soon: more of it might mend the error."""


class NeedsIntegers(PcfError):
    """A text is about ℤ, and was read on ℕ. Unless the user has asked for ℕ, the answer is to start again on ℤ."""

    cause: str

    @classmethod
    def because(cls, what: str, at: Span | None) -> NeedsIntegers:
        error = cls(f"{what} needs the integers, and the numbers here are nat", at, "give --numbers int")
        error.cause = f"{what}{f' at {at.place}' if at else ''} makes it int"
        return error


class UnknownName(PcfError):
    name: str
    being_defined: bool


def printable(text: str) -> str:
    """One line of text, with nothing left in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() else " " if c == "\t" or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )


def width(text: str) -> int:
    """The number of terminal columns that printable text takes."""
    if text.isascii() or _NARROW.issuperset(text):
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _columns(text: str, spell: Callable[[str], str]) -> int:
    return width(spell(text))


def _fitted(before: str, after: str, spell: Callable[[str], str], room: int, reach: int) -> tuple[str, str]:
    """The two sides of a place, each cut to `reach` characters, and the longer until both fit in `room` columns."""
    left, right = min(len(before), reach), min(len(after), reach)
    while True:
        head = "…" * (left < len(before)) + before[len(before) - left :]
        tail = after[:right] + "…" * (right < len(after))
        if _columns(head + (tail or " "), spell) <= room or (not left and right <= 1):
            return head, tail
        left, right = (left - 1, right) if left >= right else (left, right - 1)


def nearest(name: str, candidates: list[str]) -> str | None:
    """A hint that names the candidate most like a misspelt `name`, if one is close."""
    from difflib import get_close_matches

    matches = [c for c in candidates if c.lower() == name.lower()]
    matches = matches or get_close_matches(name[:100], [c for c in candidates if len(c) < 100][-5000:], 1)
    return f"did you mean {matches[0]}?" if matches else None
