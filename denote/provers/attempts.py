"""Searches as generators. One yields between attempts, so that other work can have a turn, and returns its result."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Sequence
from typing import Any, TypeVar

from denote.proofs.core import NotCore, TooLarge
from denote.proofs.goals import Rejected
from operational.limits import Budget

T = TypeVar("T")
Searching = Generator[None, None, T]

_FIRST_SHARE = 25_000


class Attempts:
    """Each attempt gets a `share` of counted steps, so the same things are found on every machine."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.share = _FIRST_SHARE
        self.results: dict[Hashable, Any] = {}
        self.cut_short: dict[Hashable, int] = {}
        """The attempts that ran out, each with the share that it had."""

    def make(self, key: Hashable, work: Callable[[], T]) -> Searching[T | None]:
        """An attempt is made again only if it ran out, and the share has grown since."""
        if key not in self.results and self.cut_short.get(key) != self.share:
            try:
                done: Sequence[T | None] | None = self.budget.attempt(lambda: [work()], self.share)
            except (TooLarge, Rejected, NotCore):  # A guess that makes no sense, or is too large to follow.
                done = [None]
            if done:
                self.results[key] = done[0]
            else:
                self.cut_short[key] = self.share
            yield
        return self.results.get(key)

    def grow(self) -> bool:
        """Raise the share, if that could change anything."""
        helps = self.share in self.cut_short.values()
        self.share *= 6
        return helps


def finished(search: Searching[T]) -> T:
    while True:
        try:
            next(search)
        except StopIteration as stop:
            found: T = stop.value
            return found
