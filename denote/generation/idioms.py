"""Shapes of arithmetic that staging rewrites, each as likely to miss its pattern narrowly as to match it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from denote.generation.binders import binding, suspended
from denote.generation.grammar import Grammar, Visible
from operational.numbers import LARGE
from operational.syntax.terms import COMPARISONS, MONUS, Binary, If, Ifz, Num, Term, Var, unary
from operational.syntax.types import BOOL, NAT, Type

_COMPARE = dict(
    zip(COMPARISONS, (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge), strict=True)
)
_THRESHOLDS = (2**30, 2**64, 1 << LARGE.bit_length() // 2, LARGE // 2, LARGE, LARGE, 3 * LARGE)


def guard(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Test a variable, and take from it what the test allows, or 1 more: in either branch, and afterwards."""

    def around(x: Term, Γ: Visible) -> Term:
        def choice(possible: Sequence[int], depth: int) -> Term:
            choose, holds = _test(g, x, g.pick((3, 0), (3, 1), (3, 2), (1, 3), (3 * g.integers, -1)), Γ)
            cases = [[n for n in possible if holds(n) is answer] or [0] for answer in (True, False)]
            then, otherwise = (choice(ns, 0) if depth and g.chance(0.15) else _less(g, x, ns[0], Γ) for ns in cases)
            term = choose(then, otherwise)
            return Binary("+", term, _less(g, x, possible[0], Γ)) if g.chance(0.15) else term

        return g.showing([(choice(range(-2 * g.integers, 9), 1), NAT) for _ in range(1 + size // 3)], τ, Γ)

    return with_numbers(g, τ, Γ, 1 + g.chance(0.3), around)


def branching(g: Grammar, x: Term, c: int, then: Term, otherwise: Term, Γ: Visible) -> Term:
    """A choice by how x compares with c, or by a test that looks much the same."""
    return _test(g, x, c, Γ)[0](then, otherwise)


def modulo(x: Term, u: Term) -> Term:
    return Binary("-", x, Binary("*", Binary("/", x, u), u))


def remainder(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """x - x / u * u, or the same but for one variable, numeral, operator or order."""

    def other(than: Term, Γ: Visible) -> Term:
        variables, numerals = [t for t in Γ.of_type(NAT) if t != than], [Num(n) for n in (1, 2, 3) if Num(n) != than]
        return g.random.choice(variables if variables and g.chance(0.8 if isinstance(than, Var) else 0.3) else numerals)

    def one(x: Term, Γ: Visible) -> Term:
        u = other(x, Γ) if g.chance(0.6) else g.numeral(g.random.randint(2, 3))
        y, v, minus, over, times = x, u, g.operator("-"), "/", "*"
        match g.pick((2, "none"), (2, "dividend"), (4, "divisor"), (5, "operator"), (1, "order")):
            case "dividend":
                y = other(x, Γ)
            case "divisor":
                v = other(u, Γ)
            case "operator":
                minus, over, times = g.random.choice(("+/*", "*/*", "-**", "--*", "-+*", "-/+", "-/-", "-//"))
            case "order":
                y, u, v = g.random.choice([(u, x, u), (u, x, x), (x, u, x)])
        return Binary(minus, x, Binary(times, Binary(over, y, u), v))

    return with_numbers(g, τ, Γ, 2, lambda x, Γ: g.showing([(one(x, Γ), NAT) for _ in range(1 + size // 2)], τ, Γ))


def large_numbers(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Arithmetic at the sizes where staged code changes its ways."""

    def large() -> Term:
        return g.numeral(g.random.choice(_THRESHOLDS) + g.random.randint(-2, 2))

    def operation(op: str) -> tuple[Term, Type]:
        other = g.random.choice([Var(x), Var(y), large(), g.numeral(g.random.randint(0, 9))])
        if op == "%":
            return modulo(Var(x), other), NAT
        return Binary(op, *g.random.sample([Var(x), other], 2)), BOOL if op in COMPARISONS else NAT

    x = g.name()
    y = g.name(x)
    inner = Γ.hide(x).hide(y)
    body = g.showing([operation(g.operator((*"+-*/%%", g.random.choice(COMPARISONS)))) for _ in "123"], τ, inner)
    return binding(g, x, NAT, large(), binding(g, y, NAT, Binary("+", Var(x), Num(2)), body, τ), τ)


def with_numbers(g: Grammar, τ: Type, Γ: Visible, count: int, make: Callable[[Term, Visible], Term]) -> Term:
    """What `make` builds around a variable, where so many variables hold numbers."""
    if len(known := [t for t in Γ.of_type(NAT) if isinstance(t, Var)]) >= count:
        return make(g.random.choice(known), Γ)
    x = g.name(*(y for t, _ in Γ.terms for y in t.free))
    value = g.numeral(g.random.randint(0, 3 * count))
    body = with_numbers(g, τ, Γ.bind(x, NAT), count, make)
    return binding(g, x, NAT, suspended(value) if g.chance(0.2) else value, body, τ)


def _test(g: Grammar, x: Term, c: int, Γ: Visible) -> tuple[Callable[[Term, Term], Term], Callable[[int], bool]]:
    """What makes a choice between two branches, and the values of x at which that may take the first."""
    if not c and g.chance(0.3):
        if g.chance(0.5):
            return lambda t, u: Ifz(x, t, None, u), operator.not_
        return lambda t, u: If(unary("zero?", x), t, u), operator.not_
    op, negated = g.random.choice(COMPARISONS), g.chance(0.08)
    sides: tuple[Term, Term, Callable[[int], tuple[int, int]]] = g.pick(
        (12, (x, Num(c), lambda n: (n, c))),
        (4, (Num(c), x, lambda n: (c, n))),
        (1, (x, g.leaf(NAT, Γ), lambda n: (n, c))),
        (1, (Binary("+", x, Num(2)), Num(c + 1), lambda n: (n + 1, c))),
    )
    left, right, values = sides
    test = unary("not", Binary(op, left, right)) if negated else Binary(op, left, right)
    return lambda t, u: If(test, t, u), lambda n: _COMPARE[op](*values(n)) != negated


def _less(g: Grammar, x: Term, least: int, Γ: Visible) -> Term:
    """Mostly x less a constant, which goes below 0 if x is wrongly taken to be more than `least`."""
    y, k, other = g.name(), Num(least + g.chance(0.8)), g.random.choice([t for t in Γ.of_type(NAT) if t != x] or [x])
    factors = g.random.sample([x, g.random.choice([other, Num(2), Num(0)])], 2)
    minus = MONUS if g.integers and g.chance(0.7) else "-"
    return g.pick(
        (14, Binary(minus, x, k)),
        (1.5 if least else 0.4, unary("pred", x)),
        (1 + 4 * (other != x), Binary(minus, other, Num(1))),
        (0.5, Binary(minus, k, x)),
        (0.5, Binary(minus, x, other)),
        (2, Binary(minus, Binary(g.random.choice("+-**"), *factors), Num(1))),
        (1, binding(g, y, NAT, Binary(minus, x, Num(1)), Binary(minus, Var(y), Num(max(1, least))), NAT)),
    )
