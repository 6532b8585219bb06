"""Guessing a closed form from samples: sums of simple terms, in pieces that simple tests divide."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from random import Random
from typing import NamedTuple

from denote.symbolic import algebra
from denote.symbolic.algebra import Condition, GaveUp, Ground, Number, at_most, every, negation, symbol, zero
from operational.limits import Budget

Point = tuple[int, ...]
Samples = Mapping[Point, int | None]
"""None is ⊥."""

_PRIME = 2**127 - 1
_DEGREES = {1: 5, 2: 3, 3: 3}
_SPARE_SAMPLES = 3
_MAX_SPLITS = 2
_TAME = 300  # No factorial or power is taken of a larger number.


class Piece(NamedTuple):
    """Where `guard` holds and no earlier one does, the value is `value / divisor`, or ⊥ for None."""

    guard: Condition
    value: Ground | None
    divisor: int = 1


Piecewise = list[Piece]
"""A function of the symbols 0, 1, …"""


def without_quotient(piece: Piece) -> Piece:
    """⌊x / m⌋ + r as (x + m · r) / m."""
    if piece.divisor == 1 and isinstance(piece.value, algebra.Polynomial):
        for atom in [a for monomial, c in piece.value.terms for a, k in monomial if (len(monomial), k, c) == (1, 1, 1)]:
            if atom.kind is algebra.Kind.QUOTIENT and isinstance(m := atom.operands[1], int):
                x = atom.operands[0]
                return Piece(piece.guard, x + (piece.value - algebra.quotient(x, m)) * m, m)
    return piece


def value_at(formula: Piecewise, point: Sequence[int]) -> int | None:
    values = dict(enumerate(point))
    piece = next(piece for piece in formula if algebra.substitute(piece.guard, values))
    value: int | None = algebra.substitute(piece.value, values)
    return value if value is None or piece.divisor == 1 else value // piece.divisor


def fit(samples: Samples, arity: int, numerals: list[int], integers: bool, budget: Budget) -> Piecewise | None:
    """The simplest formula found that gives all the samples. `numerals` suggest tests and bases."""
    if not samples:
        return None
    fitter = _Fitter(samples, [symbol(i, signed=integers) for i in range(arity)], numerals, budget)
    points = tuple(Random(0).sample(list(samples), len(samples)))
    return next(filter(None, (fitter.pieces(points, splits) for splits in range(_MAX_SPLITS + 1))), None)


class _Fitter:
    def __init__(self, samples: Samples, variables: list[Number], numerals: list[int], budget: Budget) -> None:
        self.samples, self.variables, self.budget = samples, variables, budget
        self.marks = list(dict.fromkeys([0, 1, *numerals[:4], *numerals[-3:]]))
        self.factors = list(dict.fromkeys([2, *(c for c in numerals if 2 < c <= 16)]))[:3]
        self.bases = list(self.list_bases())
        self.splits = list(self.list_splits())
        self.values: dict[tuple[Ground, Point], int | None] = {}
        self.fitted: dict[tuple[Point, ...], Piece | None] = {}

    def monomials(self, degree: int) -> list[Number]:
        choices = (c for d in range(degree + 1) for c in combinations_with_replacement(self.variables, d))
        return list(map(algebra.product, choices))

    def list_bases(self) -> Iterator[list[Number]]:
        linear = self.monomials(1)
        yield linear
        yield self.monomials(_DEGREES.get(len(self.variables), 2))
        bases: list[Number] = [*self.factors, *self.variables]
        for x in self.variables:
            specials = [[algebra.factorial(x)], [algebra.fibonacci(x), algebra.fibonacci(x + 1)]]
            specials += [[algebra.power(base, x)] for base in bases if base is not x]
            for special in specials:
                yield linear + [s * m for m in linear for s in special]
            for c in self.factors:
                yield [*linear, algebra.quotient(x, c), algebra.quotient(x + (c - 1), c)]

    def list_splits(self) -> Iterator[list[Condition]]:
        for x, y in permutations(self.variables, 2):
            yield from ([test, negation(test)] for test in (at_most(x, y), zero(x - y)))
        for c in self.marks:
            for x in self.variables:
                yield from ([test, negation(test)] for test in (zero(x - c), at_most(x, c), at_most(x + 1, c)))
        for x in self.variables:
            for m in (m for m in self.factors if m <= 5):
                yield [zero(algebra.remainder(x, m) - r) for r in range(m)]

    def at(self, x: Ground, point: Point) -> int | None:
        if (x, point) not in self.values:
            self.values[x, point] = None
            with suppress(GaveUp):
                self.values[x, point] = algebra.substitute(x, dict(enumerate(point)))
        return self.values[x, point]

    def pieces(self, points: tuple[Point, ...], splits: int) -> Piecewise | None:
        """A formula with `splits` tests one after the other, the smaller cases first."""
        if not splits:
            if points not in self.fitted:
                self.fitted[points] = self.whole(points)
            return [piece] if (piece := self.fitted[points]) else None
        for guards in self.splits:
            self.budget.spend(1)
            parts = [(tuple(p for p in points if self.at(guard, p)), guard) for guard in guards]
            if not all(part for part, _ in parts):
                continue
            found: Piecewise = []
            hard = [(part, guard) for part, guard in parts if not self.pieces(part, 0)]
            if len(hard) > min(1, splits - 1):
                continue
            for part, guard in sorted(parts, key=lambda p: (p in hard, self.samples[p[0][0]] is None, len(p[0]))):
                if not (inner := self.pieces(part, 0) or self.pieces(part, splits - 1)):
                    break
                last, found = (inner, found + [piece._replace(guard=every(guard, piece.guard)) for piece in inner])
            else:
                return found[: -len(last)] + last
        return None

    def whole(self, points: tuple[Point, ...]) -> Piece | None:
        values = [self.samples[point] for point in points]
        if len(set(values)) == 1:
            return Piece(True, values[0])
        if None in values or isinstance(values[0], bool):
            return None
        for basis in self.bases:
            usable = points if basis in self.bases[:2] else tuple(p for p in points if max(map(abs, p)) <= _TAME)
            plainest = basis is self.bases[0] and len(points) == len(self.samples)
            if coefficients := combination(self.rows(basis, usable), self.budget, 1 if plainest else _SPARE_SAMPLES):
                divisor = math.lcm(*(c.denominator for c in coefficients))
                total = sum(term * int(c * divisor) for term, c in zip(basis, coefficients, strict=True))
                if all(self.at(total, p) == (self.samples[p] or 0) * divisor for p in points):
                    return Piece(True, total, divisor)
        return None

    def rows(self, basis: list[Number], points: tuple[Point, ...]) -> Iterator[list[int]]:
        for point in points:
            yield [x or 0 for x in (*(self.at(term, point) for term in basis), self.samples[point])]


def combination(samples: Iterable[list[int]], budget: Budget, spare: int = _SPARE_SAMPLES) -> list[Fraction] | None:
    """Coefficients by which each sample's last number comes from the others, if `spare` samples only confirm them.

    It is Gaussian elimination, modulo a prime to keep it quick, and stops at the first sample that cannot fit.
    """
    rows: dict[int, list[int]] = {}
    confirmed = width = 0
    for sample in samples:
        budget.tick()
        row, width = [x % _PRIME for x in sample], len(sample) - 1
        for column, other in rows.items():
            if factor := row[column]:
                row = [(a - factor * b) % _PRIME for a, b in zip(row, other, strict=True)]
        pivot = next((i for i, a in enumerate(row) if a), None)
        if pivot == width:
            return None
        if pivot is None:
            confirmed += 1
        else:
            inverse = pow(row[pivot], -1, _PRIME)
            rows[pivot] = [a * inverse % _PRIME for a in row]
    solution = [0] * width
    for column, row in reversed(rows.items()):
        solution[column] = (row[-1] - sum(a * x for a, x in zip(row, solution, strict=False))) % _PRIME
    return list(map(_fraction, solution)) if confirmed >= spare else None


def _fraction(residue: int) -> Fraction:
    """The fraction with a small numerator that `residue` stands for."""
    a, b, s, t = _PRIME, residue, 0, 1
    while 2 * b * b > _PRIME:
        a, b, s, t = b, a % b, t, s - a // b * t
    return Fraction(b, t)
