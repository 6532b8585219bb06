"""Closed forms as terms. Factorials, powers and Fibonacci numbers are small recursions of their own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from random import Random

from denote.proofs.core import bottom, core_of
from denote.provers.fitting import Piecewise, Point, fit
from denote.provers.polynomials import joined
from denote.provers.recursions import Recursions
from denote.provers.testing import Tester, TooSlow, numerals
from denote.symbolic.algebra import GaveUp, Ground, Kind, Node, Number, is_condition, terms_of
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.programs import read_term
from operational.syntax.terms import MONUS, Binary, Bool, Fix, If, Num, Term, Unary, apply
from operational.syntax.types import Type

SIDES = {0: 1, 1: 16, 2: 6, 3: 4, 4: 3}
"""For each number of arguments, the samples hold all those below this."""

_PLAINLY_SMALL = 40
_FEWEST = 7
_REFERENCES = {
    Kind.FACTORIAL: "fix factorial. fun n. if n = 0 then 1 else n * factorial (n - 1)",
    Kind.POWER: "fix power. fun b n. if n = 0 then 1 else b * power b (n - 1)",
    Kind.FIBONACCI: "fix fibonacci. fun n. if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2)",
}


@cache
def reference(kind: Kind, integers: bool = False) -> Fix:
    text = _REFERENCES[kind].replace("n. if", "n. if n < 0 then Ω else if") if integers else _REFERENCES[kind]
    found = core_of(read_term(text), None, {}, Conventions(), Budget())
    assert isinstance(found, Fix)
    return found


def points(arity: int, marks: list[int], integers: bool) -> list[Point]:
    """Small numbers, and those around the marks."""
    side, random = SIDES[arity], Random(0)
    found = list(product(range(side), repeat=arity))
    nearby = [c + d for c in marks[-3:] if c >= side - 2 for d in range(-2, 7) if c + d >= 0]
    if integers:
        found += product(range(-(side // 2), side // 2 + 1), repeat=arity)
        nearby += [c + d for c in marks[:2] if c < 0 for d in range(-6, 3)]
    for i, n in product(range(arity), [*nearby, *range(side, side + 4)]):
        for _ in range(min(arity, 2)):
            found.append(tuple(n if j == i else random.randrange(side + 2) for j in range(arity)))
    return sorted(set(found), key=lambda point: (sum(map(abs, point)), point))


def sampled(
    term: Term, names: Sequence[str], tester: Tester, afresh: bool = False
) -> Iterator[tuple[Point, int | None, int]]:
    """Points, each with the term's value there and the depth that it took. Small arguments that give no value soon
    are guessed never to. The depths are right only `afresh`, where no definition is worked out once for all."""
    slow: list[Point] = []
    for point in points(len(names), numerals(term), tester.conventions.integers):
        if any(
            all(a >= b >= 0 or a <= b < 0 for a, b in zip(point, other, strict=True))
            for other in slow[len(names) == 1 :]
        ):
            continue
        tester = Tester(tester.conventions, tester.budget) if afresh else tester
        tester.iteration.deepest = 0
        try:
            value = tester.value(term, dict(zip(names, point, strict=True)))
        except TooSlow:
            slow.append(point)
            continue
        deepest = tester.iteration.deepest
        if value is not None or deepest < tester.iteration.depth or max(map(abs, point), default=0) <= _PLAINLY_SMALL:
            yield point, value, deepest


def guessed(term: Term, names: Sequence[str], tester: Tester) -> Piecewise | None:
    """A formula in the variables `names`, which are numbers, that fits the term."""
    with suppress(GaveUp):
        samples = {point: value for point, value, _ in sampled(term, names, tester)}
        if all(isinstance(v, int | None) for v in samples.values()) and len(samples) >= min(
            _FEWEST, SIDES[len(names)] ** len(names)
        ):
            return fit(samples, len(names), numerals(term), tester.conventions.integers, tester.budget)
    return None


class Writer:
    """Writes formulas as terms, with `variables` for their symbols."""

    def __init__(self, variables: Sequence[Term], recursions: Recursions) -> None:
        self.variables, self.recursions = variables, recursions

    def formula(self, formula: Piecewise, τ: Type) -> Term:
        values = [bottom(τ) if p.value is None else self.quotient(p.value, p.divisor) for p in formula]
        result = values[-1]
        for piece, value in zip(formula[-2::-1], values[-2::-1], strict=True):
            result = If(self.term(piece.guard), value, result)
        return result

    def quotient(self, value: Ground, divisor: int) -> Term:
        return self.term(value) if divisor == 1 else Binary("/", self.term(value), Num(divisor))

    def term(self, x: Ground) -> Term:
        if not is_condition(x):
            assert not isinstance(x, Node)
            plus, minus = self.sides(x)
            return plus if minus == Num(0) else Binary("-", plus, minus)
        if not isinstance(x, Node):
            return Bool(bool(x))
        if x.kind in (Kind.ZERO, Kind.POSITIVE):
            return self.comparison(x.operands[0], x.kind is Kind.ZERO)
        first, *others = map(self.term, x.operands)
        if x.kind is Kind.NOT:
            plain = isinstance(first, Binary) and first.op == "="
            return Binary("!=", first.left, first.right) if isinstance(first, Binary) and plain else Unary("not", first)
        for other in others:
            first = If(first, other, Bool(False))
        return first

    def comparison(self, n: Number, zero: bool) -> Term:
        """n = 0 or n > 0, with nothing subtracted."""
        weak = not zero and dict(terms_of(n)).get(frozenset(), 0) > 0
        left, right = self.sides(n - 1 if weak else n)
        if isinstance(left, Num):
            return Binary("=" if zero else "<=" if weak else "<", right, left)
        return Binary("=" if zero else ">=" if weak else ">", left, right)

    def sides(self, n: Number) -> tuple[Term, Term]:
        """What is added, and what is taken away."""
        summands: tuple[list[Term], list[Term]] = [], []
        for monomial, c in terms_of(n):
            factors = sorted((self.atom(a) for a, k in monomial for _ in range(k)), key=lambda t: (t.size, str(t)))
            summands[c < 0].append(joined("*", [*[Num(abs(c))] * (abs(c) != 1 or not factors), *factors]))
        plus, minus = (sorted(terms, key=lambda t: (not t.free, -t.size, str(t))) or [Num(0)] for terms in summands)
        return joined("+", plus), joined("+", minus)

    def atom(self, atom: Node) -> Term:
        if atom.kind is Kind.SYMBOL:
            return self.variables[int(atom.operands[0])]
        operands = list(map(self.term, atom.operands))
        if atom.kind in _REFERENCES:
            return apply(self.recursions.name(reference(atom.kind, self.recursions.conventions.integers), []), operands)
        if atom.kind is Kind.MONUS:
            return Binary(MONUS if self.recursions.conventions.integers else "-", *self.sides(atom.operands[0]))
        return Binary("/", *operands)
