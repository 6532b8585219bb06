"""Reading text piece by piece. What a piece is depends on the place: `_bot` lifts a domain, but may end a name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

MAX_NESTING = 40
_SPACE = re.compile(r"(?:[\s\u200b\u2060\ufeff$]|#[^\n]*)*")


class NotationError(ValueError):
    """Text that is no domain, or no element of one. The fault lies between `start` and `end`."""

    def __init__(self, message: str, start: int, end: int, hint: str | None = None) -> None:
        super().__init__(message, start, end, hint)
        self.message, self.start, self.end, self.hint = message, start, end, hint

    def __str__(self) -> str:
        return self.message


class Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.end = 0
        """Where the last piece ended."""
        self._depth = 0

    @property
    def start(self) -> int:
        """Where the next piece starts."""
        space = _SPACE.match(self.text, self.end)
        return space.end() if space else self.end

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern).match(self.text, self.start)

    def accept(self, pattern: str) -> re.Match[str] | None:
        if found := self.peek(pattern):
            self.end = found.end()
        return found

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        if found := self.accept(pattern):
            return found
        raise self.unexpected(wanted)

    def unexpected(self, wanted: str, hint: str | None = None) -> NotationError:
        if found := self.peek(r"\w{1,30}|."):
            return NotationError(f"expected {wanted}, but found {found[0]}", found.start(), found.end(), hint)
        return NotationError(f"expected {wanted}, but the text ends", self.end, self.end, hint)

    def several(self, item: Callable[[], T], closing: str, name: str) -> list[T]:
        """Items up to the `closing` pattern, which has that `name`. Between them is a comma, a `;` or a line break."""
        items = []
        while not self.accept(closing):
            items.append(item())
            if not (self.accept("[,;]") or self.peek(closing) or "\n" in self.text[self.end : self.start]):
                raise self.unexpected(f"a comma or {name}")
        return items

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise NotationError(f"this is nested more than {MAX_NESTING} deep", self.start, self.start + 1)
        yield
        self._depth -= 1
