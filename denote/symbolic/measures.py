"""Quantities that a recursion might make smaller at every call. One that does shows that it ends."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import permutations
from typing import NamedTuple

from denote.symbolic.algebra import Condition, Number, at_most, every, positive, some, zero

Numbers = Mapping[int, Number]
"""Arguments by position."""


class Measure(NamedTuple):
    text: str
    parts: list[Callable[[Numbers], Number]]
    """Compared lexicographically. A part that is negative counts as 0."""
    positions: tuple[int, ...]

    def decreases(self, before: Numbers, after: Numbers) -> Condition:
        smaller: Condition = False
        for part in reversed(self.parts):
            old, new = part(before), part(after)
            smaller = some(every(positive(old), at_most(new + 1, old)), every(zero(old - new), smaller))
        return smaller


def measures(names: Mapping[int, str], numerals: list[int]) -> Iterator[Measure]:
    """Candidates over the numeric arguments at the given positions, the likeliest first."""
    for i, x in names.items():
        yield Measure(x, [_linear({i: 1})], (i,))
    for (i, x), (j, y) in permutations(names.items(), 2):
        yield Measure(f"{x} + 1 − {y}", [_linear({i: 1, j: -1}, 1)], (i, j))
        if i < j:
            yield Measure(f"{x} + {y}", [_linear({i: 1, j: 1})], (i, j))
        yield Measure(f"({x}, {y}), lexicographically", [_linear({i: 1}), _linear({j: 1})], (i, j))
    for c in [c for c in numerals if c > 1][:-4:-1]:
        for i, x in names.items():
            yield Measure(f"{c + 1} − {x}", [_linear({i: -1}, c + 1)], (i,))


def _linear(coefficients: dict[int, int], constant: int = 0) -> Callable[[Numbers], Number]:
    return lambda numbers: sum((numbers[i] * c for i, c in coefficients.items()), start=constant)
