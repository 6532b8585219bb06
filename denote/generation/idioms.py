"""Shapes of arithmetic that staging rewrites, each as likely to miss its pattern narrowly as to match it."""

from __future__ import annotations

from collections.abc import Callable

from denote.generation.binders import binding
from denote.generation.grammar import Grammar, Visible, typed_omega
from operational.numbers import LARGE
from operational.syntax.terms import ARITHMETIC, COMPARISONS, App, Binary, Fun, If, Ifz, Num, Term, Var, unary
from operational.syntax.types import BOOL, NAT, Arrow, Type

_THRESHOLDS = (2**30, 2**64, 1 << LARGE.bit_length() // 2, LARGE // 2, LARGE, LARGE, 3 * LARGE)


def guard(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Compare a variable with a constant, and subtract about as much from it: in either branch, or afterwards."""

    def around(x: Term, Γ: Visible) -> Term:
        def choice(depth: int) -> Term:
            c = g.pick((3, 0), (2, 1), (2, 2), (1, 3))
            then, otherwise = (choice(0) if depth and g.chance(0.15) else _near(g, x, c, Γ) for _ in range(2))
            term = branching(g, x, c, then, otherwise, Γ)
            return Binary("+", term, _near(g, x, c, Γ)) if g.chance(0.25) else term

        return g.showing([(choice(1), NAT)], τ, Γ)

    return _with_number(g, τ, Γ, around)


def branching(g: Grammar, x: Term, c: int, then: Term, otherwise: Term, Γ: Visible) -> Term:
    """A choice by how x compares with c, or by a test that looks much the same."""
    if not c and g.chance(0.35):
        return Ifz(x, then, None, otherwise) if g.chance(0.5) else If(unary("zero?", x), then, otherwise)
    op = g.random.choice(COMPARISONS)
    test = g.pick(
        (14, Binary(op, x, Num(c))),
        (2, Binary(op, Num(c), x)),
        (1, Binary(op, x, g.leaf(NAT, Γ))),
        (1, Binary(op, Binary(g.random.choice("+-*"), x, Num(2)), Num(c))),
    )
    return If(unary("not", test) if g.chance(0.08) else test, then, otherwise)


def precaution(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Bind what may fail or go deep, and only then test whether it is needed."""

    def around(x: Term, Γ: Visible) -> Term:
        y, c = g.name(*x.free), g.pick((4, 0), (1, 1), (1, 2))
        bound, outer = risky(g, x, Γ), Γ.hide(y)
        z = g.name(y)
        used = g.pick(
            (6, Var(y)),
            (1, Binary("+", Var(y), Var(y))),
            (2, binding(g, z, NAT, Binary("+", Var(y), x), g.leaf(NAT, outer.bind(z, NAT)), NAT)),
            (1, App(g.leaf(Arrow(NAT, NAT), outer), Var(y))),
            (1, App(Fun(z, Arrow(NAT, NAT), g.term(NAT, outer.bind(z, Arrow(NAT, NAT)), 2)), Fun(z, NAT, Var(y)))),
        )
        other = g.term(NAT, outer, 2)
        body = branching(g, x, c, other, used, outer) if g.chance(0.7) else branching(g, x, c, used, other, outer)
        body = Binary("+", body, Var(y)) if g.chance(0.1) else body
        term = binding(g, y, NAT, bound, body, NAT)
        return g.showing([(branching(g, x, c, term, term, Γ) if g.chance(0.1) else term, NAT)], τ, Γ)

    return _with_number(g, τ, Γ, around)


def risky(g: Grammar, x: Term, Γ: Visible) -> Term:
    """A number that it would be wrong to work out before it is needed."""
    other, k = g.leaf(NAT, Γ), Num(g.random.randint(1, 7))
    if g.chance(0.25):
        return g.recursion(NAT, Γ, 1)
    term = g.pick(
        (3, unary("pred", x)),
        (1, unary("pred", g.random.choice([unary("pred", x), Binary("-", x, Num(1))]))),
        (2, Binary("/", g.random.choice([k, other]), x)),
        (0.5, Binary("/", x, other)),
        (2, _modulo(other, other, x, x)),
        (0.5 if g.by_value else 2, typed_omega(NAT)),
    )
    return Binary(g.random.choice("+*"), *g.random.sample([term, other], 2)) if g.chance(0.25) else term


def remainder(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """x - x / u * u, or the same but for one variable, numeral, operator or order."""

    def around(x: Term, Γ: Visible) -> Term:
        def other(than: Term) -> Term:
            return g.random.choice([t for t in (*Γ.of_type(NAT) * 3, *map(Num, (1, 2, 3))) if t != than])

        u = other(x)
        y, v, (minus, over, times) = x, u, "-/*"
        match g.pick((3, "none"), (3, "dividend"), (3, "divisor"), (3, "operator"), (1, "order")):
            case "dividend":
                y = other(x)
            case "divisor":
                v = other(u)
            case "operator":
                minus, over, times = g.random.choice(("+/*", "*/*", "-**", "--*", "-+*", "-/+", "-/-", "-//"))
            case "order":
                y, u, v = g.random.choice([(u, x, u), (u, x, x), (x, u, x)])
        return g.showing([(Binary(minus, x, Binary(times, Binary(over, y, u), v)), NAT)], τ, Γ)

    if len(Γ.of_type(NAT)) < 2:
        return _with_new_number(g, τ, Γ, lambda _, inner: _with_new_number(g, τ, inner, around, 7), 3)
    return _with_number(g, τ, Γ, around)


def large_numbers(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Arithmetic at the sizes where staged code changes its ways."""

    def large() -> Term:
        return Num(g.random.choice(_THRESHOLDS) + g.random.randint(-2, 2))

    def operation(op: str) -> tuple[Term, Type]:
        other = g.random.choice([Var(x), Var(y), large(), Num(g.random.randint(0, 9))])
        if op == "%":
            return _modulo(Var(x), Var(x), other, other), NAT
        return Binary(op, *g.random.sample([Var(x), other], 2)), NAT if op in ARITHMETIC else BOOL

    x = g.name()
    y = g.name(x)
    inner = Γ.hide(x).hide(y)
    body = g.showing([operation(g.random.choice((*"+-*/%%", g.random.choice(COMPARISONS)))) for _ in "123"], τ, inner)
    return binding(g, x, NAT, large(), binding(g, y, NAT, Binary("+", Var(x), Num(2)), body, τ), τ)


def _modulo(x: Term, y: Term, u: Term, v: Term) -> Term:
    return Binary("-", x, Binary("*", Binary("/", y, u), v))


def _near(g: Grammar, x: Term, c: int, Γ: Visible) -> Term:
    """A number that would go below 0, or have no value, if x were a little smaller than a test against c allows."""
    x = x if g.chance(0.85) else g.leaf(NAT, Γ)
    k = Num(max(0, c + g.pick((1, -1), (3, 0), (5, 1), (4, 2))))
    if g.chance(0.1):
        y = g.name()
        return binding(g, y, NAT, Binary("-", x, Num(1)), Binary("-", Var(y), k), NAT)
    return g.pick(
        (12, Binary("-", x, k)),
        (2 if c < 2 else 0.5, unary("pred", x)),
        (1, Binary("-", k, x)),
        (1, Binary("-", x, g.leaf(NAT, Γ))),
        (1, Binary("-", Binary(g.random.choice("+-/"), x, Num(2)), k)),
        (1, g.leaf(NAT, Γ)),
    )


def _with_number(g: Grammar, τ: Type, Γ: Visible, make: Callable[[Term, Visible], Term]) -> Term:
    """What `make` builds around a variable that holds a number."""
    known = [t for t in Γ.of_type(NAT) if isinstance(t, Var)]
    return make(g.random.choice(known), Γ) if known else _with_new_number(g, τ, Γ, make, 3)


def _with_new_number(g: Grammar, τ: Type, Γ: Visible, make: Callable[[Term, Visible], Term], most: int) -> Term:
    x = g.name(*(y for t, _ in Γ.terms for y in t.free))
    value: Term = Num(g.random.randint(0, most))
    if g.chance(0.3):  # One that is suspended until it is needed.
        value = App(Fun(x, NAT, Var(x)), value)
    return binding(g, x, NAT, value, make(Var(x), Γ.bind(x, NAT)), τ)
