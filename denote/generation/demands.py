"""Shapes that bind what may fail or go deep, and then may or may not need it: hard cases for strictness analysis."""

from __future__ import annotations

from denote.generation.binders import binding, function
from denote.generation.grammar import Grammar, Visible, typed_omega
from denote.generation.idioms import branching, modulo, with_numbers
from operational.syntax.terms import App, Binary, Fix, Fun, If, Ifz, Let, Num, Rec, Term, Var, apply, unary
from operational.syntax.types import NAT, Arrow, Type, arrows

_ON_NUMBERS = Arrow(NAT, NAT)


def precaution(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Bind something risky, and only then test whether it is needed."""

    def around(x: Term, Γ: Visible) -> Term:
        y, c = g.name(*x.free), g.pick((4, 0), (1, 1), (1, 2))
        used, other = _handled(g, Var(y), x) if g.chance(0.2) else Var(y), g.term(NAT, Γ.hide(y), 2)
        then, otherwise = (other, used) if g.chance(0.7) else (used, other)
        term = _lazily(g, y, risky(g, x, Γ), branching(g, x, c, then, otherwise, Γ.hide(y)))
        return g.showing([(branching(g, x, c, term, term, Γ) if g.chance(0.1) else term, NAT)], τ, Γ)

    return with_numbers(g, τ, Γ, 1 + g.chance(0.3), around)


def pretence(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Bind something that is undefined or deep, and hand it on in ways that only look as if they needed it."""

    def around(x: Term, Γ: Visible) -> Term:
        def one() -> Term:
            y = g.name(*x.free)
            body = _handled(g, Var(y), x)
            bound = g.recursion(NAT, Γ, 1) if g.chance(0.25) else typed_omega(NAT)
            return _lazily(g, y, bound, _handled(g, body, x) if g.chance(0.2) else body)

        return g.showing([(one(), NAT) for _ in range(1 + size // 5)], τ, Γ)

    return with_numbers(g, τ, Γ, 1, around)


def relay(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Cheap arithmetic on two lazy variables, of which either may have its value by then."""

    def around(x: Term, Γ: Visible) -> Term:
        a = g.name(*x.free)
        b = g.name(*x.free, a)
        c = g.name(*x.free, a, b)
        term: Term = Let(c, Binary(g.random.choice("+-*"), Var(a), Var(b)), perhaps(Var(c), x, x))
        for y, late in zip((a, b), g.random.sample([True, g.chance(0.2)], 2), strict=True):
            bound = Binary("+", x, Num(g.random.randint(1, 3)))
            term = binding(g, y, NAT, perhaps(bound, x, x) if late else bound, term, NAT)
        return g.showing([(Binary("+", x, term), NAT)], τ, Γ)

    return with_numbers(g, τ, Γ, 1, around)


def risky(g: Grammar, x: Term, Γ: Visible) -> Term:
    """A number that it would be wrong to work out before it is needed."""
    other, k = g.leaf(NAT, Γ), Num(g.random.randint(1, 7))
    if g.chance(0.2):
        return g.recursion(NAT, Γ, 1)
    term = g.pick(
        (3, unary("pred", x)),
        (1, unary("pred", g.random.choice([unary("pred", x), Binary("-", x, Num(1))]))),
        (2, Binary("/", g.random.choice([k, other]), x)),
        (1, Binary("/", other, Binary("-", x, Num(1)))),
        (3, modulo(other if isinstance(other, Var) else x, x)),
        (0.5 if g.by_value else 1, typed_omega(NAT)),
        (2 * g.integers, Binary("/", k, Binary("+", x, Num(1)))),
        (2 * g.integers, Rec(x, other, "x", "y", Var("x"))),
    )
    for _ in range(g.pick((6, 0), (2, 1), (2, 4))):
        term = Binary(g.random.choice("++*"), *g.random.sample([term, other], 2) if g.chance(0.3) else [term, other])
    return term


def perhaps(term: Term, other: Term, n: Term) -> Term:
    """`term`, while the number n is small. No analysis will find that it is needed."""
    return If(Binary("<", n, Num(9)), term, other)


def _lazily(g: Grammar, y: str, bound: Term, body: Term) -> Term:
    """What `rec` binds is lazy by value too."""
    if g.chance(0.8 if g.by_value else 0.1):
        return Rec(Num(1), bound, g.name(*body.free, y), y, body)
    return binding(g, y, NAT, bound, body, NAT)


def _handled(g: Grammar, term: Term, x: Term) -> Term:
    """A number that mentions `term`, and seldom needs it."""
    taken = [*term.free, *x.free]
    for _ in range(4):
        taken.append(g.name(*taken))
    f, n, a, b = taken[-4:]
    strict = 0.3 if g.by_value else 1  # By value, what is passed or bound is needed.
    ignoring, thunk = Fun(a, NAT, x), Fun(a, NAT, term)
    unknown = perhaps(ignoring, Fun(a, NAT, Var(a)), x)
    onward = apply(Var(f), [Binary("-", Var(n), Num(1)), *g.random.choice([(Var(b), Var(a)), (Var(b), x), (x, x)])])
    turning = g.tie(
        f, arrows([NAT] * 3, NAT), function([(v, NAT) for v in (n, a, b)], Ifz(Var(n), Var(a), None, onward))
    )
    return g.pick(
        (2 * strict, App(unknown, term)),
        (3 * strict, binding(g, a, NAT, term, x, NAT)),
        (1 * strict, Let(f, function([(a, NAT), (b, NAT)], Var(b)), apply(Var(f), [term, x]))),
        (3 * strict, apply(turning, [Num(g.random.randint(1, 2)), *g.random.sample([term, x], 2)])),
        (2, binding(g, f, _ON_NUMBERS, thunk, x, NAT)),
        (1, binding(g, f, _ON_NUMBERS, thunk, perhaps(x, App(Var(f), x), x), NAT)),
        (1, Let(f, Fun(b, NAT, thunk), Let(n, App(Var(f), x), x))),
        (1, Rec(unary("succ", x), term, a, b, Var(a))),
        (0.5, Rec(Num(0), x, a, b, term)),
        (0.5, Fix(a, NAT, perhaps(x, Binary("+", term, Var(a)), x))),
        (1, perhaps(g.term(NAT, Visible(), 3), term, x)),
        (0.5, Binary("*", Num(0), term)),
    )
