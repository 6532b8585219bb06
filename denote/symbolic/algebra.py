"""Symbolic numbers and conditions on them.

A number is an `int` or a polynomial with integer coefficients. Its atoms are symbols, and a few operations that
polynomials lack. They stand for natural numbers, unless they hold a *signed* symbol. Equal polynomials are
written alike.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar, cast

_MAX_BITS = 4_000
_MAX_TERMS = 120
_MAX_DEGREE = 16
_MAX_NESTING = 40


_F = TypeVar("_F", bound=Callable[..., Any])


def _remembered(function: _F) -> _F:
    """Paths are explored by running them again from the start, so the same sums come up over and over."""
    return cast(_F, lru_cache(maxsize=20_000, typed=True)(function))


class GaveUp(Exception):
    """A method of reasoning has reached one of its limits. That shows nothing."""


class Kind(IntEnum):
    SYMBOL = 0
    QUOTIENT = 1
    MONUS = 2
    FACTORIAL = 3
    POWER = 4
    FIBONACCI = 5
    ZERO = 6
    POSITIVE = 7
    NOT = 8
    ALL = 9


class Node(NamedTuple):
    """An atom, or from `ZERO` on a condition."""

    kind: Kind
    operands: tuple[Any, ...]


Monomial = frozenset[tuple[Node, int]]
_ONE: Monomial = frozenset()


class Polynomial:
    __slots__ = ("nesting", "signed", "terms")

    def __init__(self, terms: frozenset[tuple[Monomial, int]], nesting: int) -> None:
        self.terms = terms
        self.nesting = nesting
        self.signed: bool = any(_is_signed(atom) for monomial, _ in terms for atom, _ in monomial)

    def __hash__(self) -> int:
        return hash(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    @_remembered
    def __add__(self, other: Number) -> Number:
        return _collect([*self.terms, *terms_of(other)], self, other)

    @_remembered
    def __mul__(self, other: Number) -> Number:
        return _collect([(_times(m, n), a * b) for m, a in self.terms for n, b in terms_of(other)], self, other)

    def __sub__(self, other: Number) -> Number:
        return self + other * -1

    def __rsub__(self, other: Number) -> Number:
        return self * -1 + other

    __radd__, __rmul__ = __add__, __mul__


Number = int | Polynomial
Condition = bool | Node
Ground = Number | Condition


def _is_signed(atom: Node) -> bool:
    return atom.operands[1] if atom.kind is Kind.SYMBOL else any(map(is_signed, atom.operands))


def is_signed(n: Number) -> bool:
    return isinstance(n, Polynomial) and n.signed


def terms_of(n: Number) -> Iterable[tuple[Monomial, int]]:
    return n.terms if isinstance(n, Polynomial) else [(_ONE, n)]


def _times(m: Monomial, n: Monomial) -> Monomial:
    powers = dict(m)
    for atom, power in n:
        powers[atom] = powers.get(atom, 0) + power
    if sum(powers.values()) > _MAX_DEGREE:
        raise GaveUp
    return frozenset(powers.items())


def _collect(terms: Iterable[tuple[Monomial, int]], *origins: Number) -> Number:
    total: dict[Monomial, int] = {}
    for monomial, coefficient in terms:
        total[monomial] = bounded(total.get(monomial, 0) + coefficient)
    kept = frozenset(term for term in total.items() if term[1])
    if len(kept) > _MAX_TERMS:
        raise GaveUp
    return Polynomial(kept, _nesting(origins)) if any(m for m, _ in kept) else total.get(_ONE, 0)


def _nesting(numbers: Iterable[Number]) -> int:
    return max((n.nesting for n in numbers if isinstance(n, Polynomial)), default=0)


def bounded(n: int) -> int:
    if n.bit_length() > _MAX_BITS:
        raise GaveUp
    return n


def _atom(kind: Kind, *operands: Number) -> Polynomial:
    if (nesting := 1 + _nesting(operands)) > _MAX_NESTING:
        raise GaveUp
    return Polynomial(frozenset([(frozenset([(Node(kind, operands), 1)]), 1)]), nesting)


@_remembered
def symbol(index: int, signed: bool = False) -> Polynomial:
    return _atom(Kind.SYMBOL, index, signed)


def quotient(m: Number, n: Number) -> Number:
    """⌊m / n⌋, for n > 0. Whole multiples of a constant n are taken out; otherwise m is signed, or 0 or more."""
    if isinstance(n, Polynomial):
        return _atom(Kind.QUOTIENT, m, n)
    if not n:
        raise GaveUp
    whole = _collect([(monomial, c // n) for monomial, c in terms_of(m)], m)
    rest = m - whole * n
    return whole if isinstance(rest, int) else whole + _atom(Kind.QUOTIENT, rest, n)


def remainder(m: Number, n: int) -> Number:
    return m - quotient(m, n) * n


def monus(difference: Number) -> Number:
    """The greater of `difference` and 0."""
    if not is_signed(difference) and all(c >= 0 for _, c in terms_of(difference)):
        return difference
    return 0 if positive(difference) is False else _atom(Kind.MONUS, difference)


def factorial(n: Number) -> Number:
    return _atom(Kind.FACTORIAL, n) if isinstance(n, Polynomial) else bounded(math.factorial(_modest(n)))


def power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, Polynomial):
        return _atom(Kind.POWER, base, exponent)
    return product([base] * _modest(exponent))


def fibonacci(n: Number) -> Number:
    if isinstance(n, Polynomial):
        return _atom(Kind.FIBONACCI, n)
    a, b = 0, 1
    for _ in range(_modest(n)):
        a, b = b, a + b
    return a


def product(factors: Iterable[Number]) -> Number:
    result: Number = 1
    for factor in factors:
        result = result * factor
        result = bounded(result) if isinstance(result, int) else result
    return result


def _modest(n: int) -> int:
    if not 0 <= n <= _MAX_BITS:
        raise GaveUp
    return n


@_remembered
def zero(n: Number) -> Condition:
    if isinstance(n, int):
        return n == 0
    if positive(n) is True or positive(n * -1) is True:
        return False
    return Node(Kind.ZERO, (max(n, n * -1, key=hash),))


@_remembered
def positive(n: Number) -> Condition:
    if is_signed(n):
        return Node(Kind.POSITIVE, (n,))
    constant = dict(terms_of(n)).get(_ONE, 0)
    if all(c <= 0 for _, c in terms_of(n)):
        return False
    return True if constant > 0 and all(c >= 0 for _, c in terms_of(n)) else Node(Kind.POSITIVE, (n,))


def at_most(m: Number, n: Number) -> Condition:
    return positive(n + 1 - m)


@_remembered
def negation(c: Condition) -> Condition:
    if isinstance(c, bool):
        return not c
    if c.kind is Kind.POSITIVE:
        return positive(1 - c.operands[0])
    return c.operands[0] if c.kind is Kind.NOT else Node(Kind.NOT, (c,))


def every(*conditions: Condition) -> Condition:
    if any(c is False for c in conditions):
        return False
    open_ones = tuple(dict.fromkeys(c for c in conditions if c is not True))
    return Node(Kind.ALL, open_ones) if len(open_ones) > 1 else open_ones[0] if open_ones else True


def some(*conditions: Condition) -> Condition:
    return negation(every(*map(negation, conditions)))


def is_condition(x: Any) -> bool:
    return isinstance(x, bool | Node)


@_remembered
def equal(x: Any, y: Any) -> Condition:
    """Of two numbers, or of two conditions."""
    if x == y:
        return True
    return some(every(x, y), every(negation(x), negation(y))) if is_condition(x) else zero(x - y)


_BUILD: dict[Kind, Any] = {
    Kind.QUOTIENT: quotient,
    Kind.MONUS: monus,
    Kind.FACTORIAL: factorial,
    Kind.POWER: power,
    Kind.FIBONACCI: fibonacci,
    Kind.ZERO: zero,
    Kind.POSITIVE: positive,
    Kind.NOT: negation,
    Kind.ALL: every,
}


def substitute(x: Any, values: Mapping[int, Number]) -> Any:
    """A number or condition, with values for some of its symbols."""
    if isinstance(x, Polynomial):
        return sum(c * product(substitute(a, values) for a, k in monomial for _ in range(k)) for monomial, c in x.terms)
    if not isinstance(x, Node):
        return x
    if x.kind is Kind.SYMBOL:
        return values.get(x.operands[0], symbol(*x.operands))
    return _BUILD[x.kind](*(substitute(operand, values) for operand in x.operands))
