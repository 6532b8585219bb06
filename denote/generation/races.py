"""Shapes around parallel-or."""

from __future__ import annotations

from collections.abc import Callable

from denote.generation.grammar import Grammar, Visible, typed_omega
from operational.syntax.terms import App, Binary, Bool, Fun, If, Ifz, Num, Por, Rec, Term, Var, unary
from operational.syntax.types import BOOL, NAT, Arrow, Type


def race(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """`por` around recursions, or a recursion through `por`. A side may be quick, slow, deep, stuck or endless."""
    f = g.name()
    n = g.name(f)

    def either(one: Term, other: Term) -> Term:
        return Por(*g.random.sample([one, other], 2))

    def side() -> Term:
        answer = Bool(g.chance(0.6))
        make: Callable[[], Term] = g.pick(
            (4, lambda: g.recursion(BOOL, Γ, 2)),
            (2, lambda: answer),
            (1, lambda: typed_omega(BOOL)),
            (1, lambda: unary("zero?", unary("pred", Num(0)))),
            (1, lambda: Rec(Num(g.random.randint(60, 140)), answer, f, n, Var(n))),
            (1, lambda: either(side() if g.chance(0.3) else answer, typed_omega(BOOL))),
        )
        return make()

    def search() -> Term:
        onward = App(
            Var(f), g.random.choice([unary("succ", Var(n)), unary("succ", Var(n)), unary("pred", Var(n)), Var(n)])
        )
        found = Binary(g.random.choice(("=", ">=", "<=")), Var(n), Num(g.random.randint(0, 8)))
        return App(g.tie(f, Arrow(NAT, BOOL), Fun(n, NAT, either(onward, found))), Num(g.random.randint(0, 3)))

    def knot() -> Term:
        itself = g.random.choice([Var(f), unary("not", Var(f))])
        return g.tie(f, BOOL, either(itself, g.term(BOOL, Γ.hide(f), 2) if g.chance(0.5) else Bool(True)))

    def early() -> Term:
        """A function that is asked about itself before it is there."""
        test = either(App(Var(f), Num(0)), Bool(True))
        countdown = Fun(n, NAT, Ifz(Var(n), Bool(g.chance(0.5)), None, App(Var(f), unary("pred", Var(n)))))
        return App(g.tie(f, Arrow(NAT, BOOL), If(test, countdown, Var(f))), Num(g.random.randint(0, 2)))

    make: Callable[[], Term] = g.pick((6, lambda: either(side(), side())), (4, search), (1, knot), (2, early))
    return make() if τ == BOOL else g.showing([(make(), BOOL)], τ, Γ)
