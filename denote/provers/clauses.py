"""Simple statements about numbers that are true of some samples. Sets of arguments are made of them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from denote.proofs.rules import Condition
from operational.syntax.terms import Binary, Num, Term, Var

Sample = Mapping[str, int]

_MAX_NUMERALS = 8


class Clause(NamedTuple):
    text: str
    condition: Condition
    exact: bool = False
    """Whether it fixes a sum or a remainder, and so is unlikely to be true of the samples by chance."""


def clauses(seen: Sequence[Sample], numerals: list[int], integers: bool) -> list[Clause]:
    """The plainest come first."""
    numbers = [x for x, value in seen[0].items() if not isinstance(value, bool)]
    found = [
        Clause(f"{x} = {truth}", Condition(Var(x), "true" if truth == "true" else "false"))
        for x in seen[0]
        for truth in ("true", "false")
        if all(str(sample[x]).lower() == truth for sample in seen)
    ]
    for x, y in permutations(numbers, 2):
        gap = min(sample[y] - sample[x] for sample in seen)
        found += [_clause(f"{x} < {y}", "<", Var(x), Var(y))] * (gap > 0)
        found += [_clause(f"{x} ≤ {y}", "<=", Var(x), Var(y))] * (gap >= 0)
    for x in numbers:
        found += _about(x, Var(x), [sample[x] for sample in seen], numerals, integers)
    for x, y in combinations(numbers, 2):
        found += _about(f"{x} + {y}", Binary("+", Var(x), Var(y)), [s[x] + s[y] for s in seen], numerals, integers)
        found += _differences(x, y, seen, integers)
    return found


def _differences(x: str, y: str, seen: Sequence[Sample], integers: bool) -> Iterator[Clause]:
    """A difference is only spoken of where it does not stop at 0. One that changes its sign is shifted."""
    for high, k, low in ((x, 1, y), (y, 1, x), (x, 2, y), (y, 2, x)):
        if min(values := [s[high] - k * s[low] for s in seen]) >= 0:
            multiple = Binary("*", Num(k), Var(low)) if k > 1 else Var(low)
            yield from [_clause(f"{high} ≥ 2·{low}", ">=", Var(high), multiple)] * (k > 1)
            name = f"{high} − {'2·' * (k - 1)}{low}"
            yield from _about(name, Binary("-", Var(high), multiple), values, [], integers)
    gaps = [s[x] - s[y] for s in seen]
    if min(gaps) < 0 < max(gaps):
        shift = -min(gaps)
        raised = Binary("+", Var(x), Num(shift))
        yield _clause(f"{y} ≤ {x} + {shift}", "<=", Var(y), raised)
        yield from _about(f"{x} + {shift} − {y}", Binary("-", raised, Var(y)), [g + shift for g in gaps], [], integers)


def _about(name: str, term: Term, values: list[int], numerals: list[int], integers: bool) -> Iterator[Clause]:
    marks, least, most = numerals[:_MAX_NUMERALS] + numerals[-2:], min(values), max(values)
    step = math.gcd(*(value - least for value in values))
    if integers and most < 0:
        yield _clause(f"{name} < 0", "<", term, Num(0))
    for c in sorted(c for c in {0, 1, *marks, *(c + 1 for c in marks), least} if c <= least and (c or integers)):
        yield _clause(f"{name} ≥ {c}", ">=", term, Num(c))
    for m in sorted(m for m in {2, 3, step, *marks} if m > 1 and not step % m):
        text = f"is {('even', 'odd')[least % 2]}" if m == 2 else f"mod {m} = {least % m}"
        dividend = f"({name})" if m > 2 and " " in name else name
        remainder = Binary("-", term, Binary("*", Binary("/", term, Num(m)), Num(m)))
        yield _clause(f"{dividend} {text}", "=", remainder, Num(least % m))._replace(exact=True)
    for c in sorted(c for c in {*marks, *(c - 1 for c in marks), most} if c >= most):
        yield _clause(f"{name} ≤ {c}", "<=", term, Num(c))
    for c in sorted(c for c in marks if c not in values and (c or integers)):
        yield _clause(f"{name} ≠ {c}", "!=", term, Num(c))


def _clause(text: str, op: str, left: Term, right: Term) -> Clause:
    return Clause(text, Condition(Binary(op, left, right)))
