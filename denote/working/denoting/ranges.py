"""Sets of integers that are unions of intervals."""

from __future__ import annotations

import operator
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Range:
    """Going up, membership starts as `low` says, and changes at each of the `cuts`.

    >>> (at_least(2) & ~at_least(5)).intervals
    [(2, 4)]
    """

    low: bool
    cuts: tuple[int, ...] = ()

    def __contains__(self, n: int) -> bool:
        return self.low != bisect_right(self.cuts, n) % 2

    def __bool__(self) -> bool:
        return self.low or bool(self.cuts)

    def __invert__(self) -> Range:
        return Range(not self.low, self.cuts)

    def __and__(self, other: Range) -> Range:
        return self._with(other, operator.and_)

    def __or__(self, other: Range) -> Range:
        return self._with(other, operator.or_)

    def _with(self, other: Range, op: Callable[[bool, bool], bool]) -> Range:
        cuts = sorted({*self.cuts, *other.cuts})
        changes = [n for n in cuts if op(n in self, n in other) != op(n - 1 in self, n - 1 in other)]
        return Range(op(self.low, other.low), tuple(changes))

    @property
    def intervals(self) -> list[tuple[int | None, int | None]]:
        """The least and the greatest member of each, or None where there is none."""
        ends: list[int | None] = [*[None] * self.low, *self.cuts, None]
        return [(lo, None if hi is None else hi - 1) for lo, hi in zip(ends[::2], ends[1::2], strict=False)]

    @property
    def point(self) -> int | None:
        """Its only member."""
        single = not self.low and len(self.cuts) == 2 and self.cuts[0] + 1 == self.cuts[1]
        return self.cuts[0] if single else None

    def solved(self, a: int, b: int) -> Range:
        """The x for which a · x + b is in it."""
        if a < 0:
            return Range(self.low != len(self.cuts) % 2, tuple(1 - n for n in reversed(self.cuts))).solved(-a, -b)
        cuts = [-((b - n) // a) for n in self.cuts]
        return Range(self.low, tuple(n for n in dict.fromkeys(cuts) if cuts.count(n) % 2))

    def dividends(self, divisor: int) -> Range:
        """The x for which ⌊x / divisor⌋ is in it."""
        return Range(self.low, tuple(n * divisor for n in self.cuts))


ALL = Range(True)


def at_least(n: int) -> Range:
    return Range(False, (n,))


def between(least: int, greatest: int) -> Range:
    return Range(False, (least, greatest + 1))


def only(n: int) -> Range:
    return between(n, n)


SIGNS = {"=": only(0), "!=": ~only(0), ">": at_least(1), ">=": at_least(0), "<": ~at_least(0), "<=": ~at_least(1)}
"""For each comparison, where it puts the difference of its sides."""
