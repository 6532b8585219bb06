"""Recursive functions that end, in the shapes that staging tells apart.

A call may be the last thing done, and become a loop. Two on one path may earn a table, unless one of them is
suspended, passed on or returned. The function may be in plain sight of its `fix`, or behind a test or a binding.
"""

from __future__ import annotations

from collections.abc import Callable

from denote.generation.binders import binding, function, staggered, within
from denote.generation.grammar import Grammar, Visible, typed_omega
from denote.generation.idioms import branching, risky
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    Num,
    Por,
    Rec,
    Term,
    Var,
    apply,
    unary,
)
from operational.syntax.types import BOOL, NAT, Arrow, Type, arrows

_ON_NUMBERS = Arrow(NAT, NAT)


def loop(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A recursion that counts one argument down and carries up to two others, applied once or twice."""
    if not Γ.terms and g.chance(0.2):  # Something for it to capture.
        x = g.name()
        return binding(g, x, NAT, g.term(NAT, Γ, 3), loop(g, τ, Γ.bind(x, NAT), size), τ)
    made = _Loop(g, τ, Γ, size)
    if g.chance(0.75):
        return staggered(g, made.function(), made.type, made.first_arguments(Γ))
    f = g.name()
    Γ, times = Γ.hide(f), g.pick((1, 0), (6, 1), (2, 2))
    uses = [(staggered(g, Var(f), made.type, made.first_arguments(Γ)), τ) for _ in range(times)]
    return Let(f, made.function(), g.showing(uses, τ, Γ) if uses else g.leaf(τ, Γ))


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
        onward = App(Var(f), g.random.choice([unary("succ", Var(n)), unary("pred", Var(n)), Var(n)]))
        found = Binary(g.random.choice(("=", ">=", "<=")), Var(n), Num(g.random.randint(0, 3)))
        return App(g.tie(f, Arrow(NAT, BOOL), Fun(n, NAT, either(onward, found))), Num(g.random.randint(0, 3)))

    def knot() -> Term:
        itself = g.random.choice([Var(f), unary("not", Var(f))])
        return g.tie(f, BOOL, either(itself, g.term(BOOL, Γ.hide(f), 2) if g.chance(0.5) else Bool(True)))

    make: Callable[[], Term] = g.pick((6, lambda: either(side(), side())), (2, search), (1, knot))
    return make() if τ == BOOL else g.showing([(make(), BOOL)], τ, Γ)


class _Loop:
    """A function to τ. It counts `n` down until that is below `floor`."""

    def __init__(self, g: Grammar, τ: Type, Γ: Visible, size: int) -> None:
        self.g, self.τ, self.size = g, τ, size
        self.f = g.name()
        self.n = g.name(self.f)
        self.parameters: list[tuple[str, Type]] = []
        for _ in range(g.pick((3, 0), (4, 1), (2, 2))):
            x = g.name(self.f, self.n, *(y for y, _ in self.parameters))
            self.parameters.append((x, g.pick((7, NAT), (2.5, _ON_NUMBERS), (1, g.type(1)))))
        place = g.random.randint(0, len(self.parameters)) if g.chance(0.25) else 0
        self.parameters.insert(place, (self.n, NAT))
        self.early = g.random.randint(place + 1, len(self.parameters)) if g.chance(0.35) else len(self.parameters)
        """How many parameters are taken before the test. Each branch takes the others."""
        self.type = arrows([σ for _, σ in self.parameters], τ)
        self.outer = Γ.hide(self.f)
        self.Γ = within(self.outer, self.parameters)
        self.taken = [self.f, *(x for x, _ in self.parameters), *(x for t, _ in Γ.terms for x in t.free)]
        self.branches = g.chance(0.4)
        self.floor = g.pick((1, 1), (1, 2)) if self.branches else g.pick((5, 1), (1, 2))

    def name(self) -> str:
        """One that hides nothing."""
        self.taken.append(self.g.name(*self.taken))
        return self.taken[-1]

    def first_arguments(self, Γ: Visible) -> list[Term]:
        start = Num(self.floor + self.g.random.randint(1, 2))
        return [start if x == self.n else self.g.term(σ, Γ, 1 + self.g.chance(0.3)) for x, σ in self.parameters]

    def function(self) -> Term:
        g, n, c = self.g, Var(self.n), self.floor
        base, step = self.late(self.base), self.late(self.step)
        body = g.pick(
            (4 * (c == 1), Ifz(n, base, None, step)),
            (1 * (c == 1), If(Binary("=", n, Num(0)), base, step)),
            (1, If(Binary("<", n, Num(c)), base, step)),
            (1, If(Binary("<=", n, Num(c - 1)), base, step)),
            (1, If(Binary(">", n, Num(c - 1)), step, base)),
            (1, If(Binary(">=", n, Num(c)), step, base)),
        )
        return self.tie(function(self.parameters[: self.early], body))

    def late(self, branch: Callable[[Visible], Term]) -> Term:
        """A branch, as a function of the parameters that come after the test. Some work may come before them."""
        g, late = self.g, self.parameters[self.early :]
        if not late or g.chance(0.4):
            return function(late, branch(self.Γ))
        Γ, y = within(self.outer, self.parameters[: self.early]), self.name()
        σ = arrows([σ for _, σ in late], self.τ)
        if branch == self.base:
            return Let(y, g.term(NAT, Γ, 2), function(late, branch(self.Γ.bind(y, NAT))))
        partial = apply(Var(self.f), [self.argument(x, ρ, Γ, 0) for x, ρ in self.parameters[: self.early]])
        results = [(apply(Var(y), [self.argument(x, ρ, self.Γ, 0) for x, ρ in late]), self.τ)]
        results += [(self.call(self.Γ), self.τ)] * (self.branches and g.chance(0.5))
        return partial if g.chance(0.1) else binding(g, y, σ, partial, function(late, self.joined(results)), σ)

    def tie(self, body: Term) -> Term:
        g, f, σ = self.g, self.f, self.type
        if g.chance(0.75):
            return g.tie(f, σ, body)
        y = self.name()
        return g.pick(
            (1, g.tie(f, σ, Ascribed(body, σ))),
            (2, Fix(f, σ, Let(y, Num(1), body))),
            (2, Fix(f, σ, If(Binary("<", g.leaf(NAT, self.outer), Num(9)), body, Var(f)))),
            (1, Fix(y, σ, Fix(f, σ, body))),
            (1, Fix(f, σ, Fix(y, σ, body))),
            (2 * (not g.by_value), binding(g, y, Arrow(σ, σ), Fun(f, σ, body), FixOp(Var(y)), σ)),
        )

    def base(self, Γ: Visible) -> Term:
        g = self.g
        carried = [(Var(x), σ) for x, σ in self.parameters if x != self.n and g.chance(0.85)]
        term = g.showing(carried, self.τ, Γ) if carried else g.term(self.τ, Γ, g.random.randint(1, 2))
        if g.chance(0.1):  # The next copy is mentioned, which by value opens it.
            given = self.parameters[: g.random.randrange(len(self.parameters))]
            return Let(self.name(), apply(Var(self.f), [Var(x) for x, _ in given]), term)
        return term

    def step(self, Γ: Visible) -> Term:
        g, τ = self.g, self.τ
        if self.branches:
            return self.joined([(self.indirect(Γ) if g.chance(0.3) else self.call(Γ), τ) for _ in range(2)])
        make: Callable[[], Term] = g.pick(
            (2 if len(self.parameters) == 1 else 6, lambda: self.call(Γ)),
            (1.5, lambda: branching(g, Var(self.n), self.floor + 1, self.call(Γ), self.call(Γ), Γ)),
            (3, lambda: self.joined([(self.call(Γ), τ), (g.term(NAT, Γ, self.size // 2), NAT)])),
            (3, lambda: self.joined([(self.indirect(Γ), τ), (Var(self.n), NAT)])),
            (1, lambda: self.indirect(Γ)),
        )
        return make()

    def joined(self, parts: list[tuple[Term, Type]]) -> Term:
        if self.g.por and [σ for _, σ in parts] == [BOOL, BOOL]:
            return Por(parts[0][0], parts[1][0])
        return self.g.showing(self.g.random.sample(parts, len(parts)), self.τ, self.Γ)

    def call(self, Γ: Visible, nesting: int = 1) -> Term:
        f, arguments = Var(self.f), [self.argument(x, σ, Γ, nesting) for x, σ in self.parameters]
        return staggered(self.g, f, self.type, arguments) if self.g.chance(0.4) else apply(f, arguments)

    def argument(self, x: str, σ: Type, Γ: Visible, nesting: int) -> Term:
        """What a recursive call gives for the parameter x."""
        g, n = self.g, Var(self.n)
        if x == self.n:
            return g.pick(
                (4, Binary("-", n, Num(1))),
                (2, unary("pred", n)),
                (4 if self.branches else 1, Binary("-", n, Num(2))),
                (1, Binary("/", n, Num(2))),
                (0.1, n),
            )
        same = g.random.choice([Var(x), *Γ.of_type(σ)]) if g.chance(0.6) else Var(x)
        make: Callable[[], Term] = g.pick(
            (7 if self.branches else 3, lambda: same),
            (1, lambda: g.term(σ, Γ, 3)),
            (4 * (σ == NAT), lambda: g.showing([(same, NAT), (n, NAT)], NAT, Γ)),
            (1 * (σ == NAT), lambda: risky(g, Binary("-", n, Num(1)) if g.chance(0.3) else n, Γ)),
            (1.5 * nesting * (σ == self.τ), lambda: self.call(Γ, 0)),
            (6 * (σ == _ON_NUMBERS), lambda: self.closure(same, Γ, nesting)),
        )
        return make()

    def closure(self, k: Term, Γ: Visible, nesting: int) -> Term:
        """A function on numbers that holds on to the present arguments, and is called after they have changed."""
        g, z = self.g, self.name()
        held = (self.call(Γ, 0), self.τ) if nesting and g.chance(0.2) else (g.random.choice(Γ.of_type(NAT)), NAT)
        mixed = g.showing([held, (Var(z), NAT)], NAT, Γ)
        return Fun(z, NAT, App(k, mixed) if g.chance(0.8) else mixed)

    def indirect(self, Γ: Visible) -> Term:
        """A recursive call that is made from a binding, a helper or an inner recursion."""
        g, τ, n = self.g, self.τ, Var(self.n)
        h, z = self.name(), self.name()
        call, σ, k = self.call(Γ, 0), Arrow(NAT, τ), Num(g.random.randint(1, 2))
        inward = App(Var(h), Binary("-", Var(z), Num(1)))
        sometimes = branching(g, n, self.floor + 1, Var(h), g.leaf(τ, Γ), Γ)
        again = g.showing([(inward, τ), (inward, τ)], τ, Γ) if g.chance(0.25) else inward
        helper = Fun(z, NAT, call if g.chance(0.7) else Let(h, call, sometimes))
        return g.pick(
            (1, binding(g, h, τ, call, Var(h), τ)),
            (3, binding(g, h, τ, call, sometimes, τ)),
            (3, Let(h, helper, staggered(g, Var(h), σ, [n]))),
            (2, App(g.tie(h, σ, Fun(z, NAT, Ifz(Var(z), call, None, again))), k)),
            (1, Rec(k, call, z, h, Var(h) if g.chance(0.5) else sometimes)),
            (1, Rec(Num(1), g.leaf(τ, Γ), z, h, call)),
        )
