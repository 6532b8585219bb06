"""Polynomials whose atoms are terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import reduce

from operational.syntax.terms import Binary, Num, Term

Monomial = tuple[int, ...]
"""The numbers of its atoms, in order."""
Polynomial = dict[Monomial, int]

_MAX_TERMS = 60


class TooLong(Exception):
    pass


class Atoms:
    """Numbers the atoms in the order in which they are met, which is the order in which they are written."""

    def __init__(self) -> None:
        self.numbers: dict[tuple[Term, frozenset[str]], int] = {}
        self.terms: list[Term] = []

    def polynomial(self, atom: Term) -> Polynomial:
        if (number := self.numbers.setdefault((atom, atom.free), len(self.terms))) == len(self.terms):
            self.terms.append(atom)
        return {(number,): 1}

    def of(self, p: Polynomial) -> list[Term]:
        return [self.terms[i] for i in sorted({i for monomial in p for i in monomial})]

    def term(self, p: Polynomial) -> Term:
        """What is added, less what is taken away."""
        ordered = sorted(p.items(), key=lambda item: (-len(item[0]), item[0]))
        plus = self.sum([(m, c) for m, c in ordered if c > 0])
        minus = [(m, -c) for m, c in ordered if c < 0]
        return Binary("-", plus, self.sum(minus)) if minus else plus

    def sum(self, summands: list[tuple[Monomial, int]]) -> Term:
        products = [joined("*", [*[Num(c)] * (c != 1 or not m), *(self.terms[i] for i in m)]) for m, c in summands]
        return joined("+", products or [Num(0)])


def joined(op: str, terms: Iterable[Term]) -> Term:
    return reduce(lambda t, u: Binary(op, t, u), terms)


def constant(c: int) -> Polynomial:
    return {(): c} if c else {}


def add(p: Polynomial, q: Polynomial, factor: int = 1) -> Polynomial:
    """p + factor · q"""
    return {m: c for m in p | q if (c := p.get(m, 0) + factor * q.get(m, 0))}


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    if len(p) * len(q) > _MAX_TERMS or max(map(len, p), default=0) + max(map(len, q), default=0) > _MAX_TERMS:
        raise TooLong
    total: Counter[Monomial] = Counter()
    for m, a in p.items():
        for n, b in q.items():
            total[tuple(sorted(m + n))] += a * b
    return {m: c for m, c in total.items() if c}


def quotient(p: Polynomial, divisor: int) -> Polynomial | None:
    """⌊p / divisor⌋, if that is a polynomial."""
    if any(c % divisor for m, c in p.items() if m):
        return None
    return {m: c // divisor for m, c in p.items() if c // divisor}
