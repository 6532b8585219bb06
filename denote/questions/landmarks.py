"""The numbers at which something may happen in a term: where a test changes its answer, and the term's constants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from math import prod
from typing import NamedTuple, TypeGuard

from denote.semantics.approximants import approximant
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Conventions
from operational.syntax.terms import (
    ARITHMETIC,
    COMPARISONS,
    Binary,
    Ifz,
    Let,
    Num,
    Term,
    Unary,
    Var,
    subterms,
    unfold,
)

_LARGEST = 10**18
_NODES, _TESTS, _TEST_SIZE, _STEPS = 5_000, 12, 30, 50_000


class Landmark(NamedTuple):
    around: range
    variable: str | None
    """The variable that is tested there, if that is plain."""


def landmarks(term: Term, past: int, integers: bool = False) -> Iterator[Landmark]:
    """Those at least `past` from 0, the more telling first.

    >>> from denote import parse
    >>> [(*around, x) for around, x in landmarks(parse("fun n. if n * n > 200 then 9 else 1"), 5)]
    [(13, 14, 15, 16, 17, 'n'), (199, 200, 201, 'n'), (8, 9, 10, None)]
    """
    nodes = list(islice(subterms(term), _NODES))
    tests = list(islice(dict.fromkeys(filter(None, map(_numeric_test, nodes))), _TESTS))
    budget = Budget(steps=_STEPS)
    with suppress(*OUT_OF_BOUNDS):
        for test, sign in product(tests, (1, -1) if integers else (1,)):
            if (point := _turning_point(test, past - 1, sign, Conventions(integers=integers), budget)) is not None:
                yield Landmark(range(point - 2, point + 3), min(test.free))
    tested = {c: min(test.free) for test in tests for c in _constants(subterms(test))}
    compared = [side for node in nodes if _is_comparison(node) for _, side in node.parts()]
    for c in dict.fromkeys([*_constants(map(unfold, compared)), *sorted(_constants(nodes))]):
        if past <= abs(c) <= _LARGEST:
            yield Landmark(range(c - 1, c + 2), tested.get(c))


def _constants(nodes: Iterable[Term]) -> list[int]:
    return [node.value for node in nodes if isinstance(node, Num)]


def _is_comparison(term: Term) -> TypeGuard[Binary]:
    return isinstance(term, Binary) and term.op in COMPARISONS


def _numeric_test(term: Term) -> Binary | None:
    """The comparison that a term makes, if it is between sums, products and the like of one variable."""
    match term:
        case Ifz(operand) | Unary("zero?", operand):
            term = Binary("=", operand, Num(0))
    if _is_comparison(term) and term.size <= _TEST_SIZE and len(term.free) == 1:
        sides = [node for side in (term.left, term.right) for node in islice(subterms(side), _TEST_SIZE + 1)]
        return term if len(sides) <= _TEST_SIZE and all(map(_is_arithmetic, sides)) else None
    return None


def _is_arithmetic(term: Term) -> bool:
    return isinstance(term, Var | Num) or (
        isinstance(term, Unary | Binary) and term.op in (*ARITHMETIC, "succ", "pred")
    )


def _turning_point(test: Binary, start: int, sign: int, conventions: Conventions, budget: Budget) -> int | None:
    """Going out from `start`, or from its negative, where the order of the sides changes. By doubling and halving."""

    def order(n: int) -> list[object]:
        at_n = [Let(min(test.free), Num(sign * n), Binary(op, test.left, test.right)) for op in "<>"]
        return [approximant(term, conventions, 0, budget).value for term in at_n]

    farthest = min(_LARGEST, prod(abs(c) + 2 for c in _constants(subterms(test))))
    first, low, high = order(start), start, start + 1
    while order(high) == first:
        if high > farthest:
            return None
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if order(middle) == first else (low, middle)
    return sign * high
