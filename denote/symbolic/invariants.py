"""Sets of arguments that a recursion might never leave, guessed from the calls that it was seen to make."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from denote.symbolic.algebra import Condition, at_most, equal, negation, remainder, zero

Arguments = Sequence[Any]
_MAX_NUMERALS = 8


class Clause(NamedTuple):
    text: str
    holds: Callable[[Arguments], Condition]


def clauses(names: dict[int, str], seen: list[Arguments], numerals: list[int]) -> list[Clause]:
    """Simple statements about the arguments at the positions in `names`, true of all the calls `seen`.
    The plainest come first."""
    numbers = [i for i in names if not isinstance(seen[0][i], bool)]
    found = [_is(names[i], i, seen[0][i]) for i in names if i not in numbers]
    for i in numbers:
        found += _about(names[i], _at(i), seen, numerals)
    for i, j in combinations(numbers, 2):
        x, y = names[i], names[j]
        found += [_order(x, y, i, j, gap) for gap in (0, 1)] + [_order(y, x, j, i, gap) for gap in (0, 1)]
        found += _about(f"{x} + {y}", _combination(i, 1, j), seen, numerals)
        for k in (1, 2):
            high, low = (i, j) if seen[0][i] >= k * seen[0][j] else (j, i)
            text = f"{names[high]} − {'2·' * (k - 1)}{names[low]}"
            found += _about(text, _combination(high, -k, low), seen, [0])
    return [clause for clause in found if all(clause.holds(arguments) is True for arguments in seen)]


def _about(name: str, of: Callable[[Arguments], Any], seen: list[Arguments], numerals: list[int]) -> Iterator[Clause]:
    values, marks = [of(arguments) for arguments in seen], numerals[:_MAX_NUMERALS] + numerals[-2:]
    step = math.gcd(*(value - values[0] for value in values))

    def clause(text: str, test: Callable[[Any, int], Condition], c: int) -> Clause:
        return Clause(f"{name} {text}", lambda arguments: test(of(arguments), c))

    for c in sorted({1, *marks, *(c + 1 for c in marks), min(values)} - {0}):
        yield clause(f"≥ {c}", lambda n, c: at_most(c, n), c)
    for m in sorted({2, 3, step, *marks} - {0, 1}):
        text = f"is {('even', 'odd')[values[0] % 2]}" if m == 2 else f"mod {m} = {values[0] % m}"
        yield clause(text, lambda n, m: zero(remainder(n, m) - values[0] % m), m)
    for c in sorted({*marks, *(c - 1 for c in marks if c), max(values)}):
        yield clause(f"≤ {c}", at_most, c)
    for c in sorted({0, *marks}):
        yield clause(f"≠ {c}", lambda n, c: negation(zero(n - c)), c)


def _at(i: int) -> Callable[[Arguments], Any]:
    return lambda a: a[i]


def _combination(i: int, factor: int, j: int) -> Callable[[Arguments], Any]:
    return lambda a: a[i] + a[j] * factor


def _is(name: str, i: int, truth: bool) -> Clause:
    return Clause(f"{name} = {str(truth).lower()}", lambda a: equal(a[i], truth))


def _order(x: str, y: str, i: int, j: int, gap: int) -> Clause:
    return Clause(f"{x} {'<' if gap else '≤'} {y}", lambda a: at_most(a[i] + gap, a[j]))
