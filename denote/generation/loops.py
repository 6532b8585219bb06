"""Recursive functions that end, in the shapes that staging tells apart.

A call may be the last thing done, and become a loop. Two on one path may earn a table, unless one of them is
suspended, passed on or returned. The function may be in plain sight of its `fix`, or behind a test or a binding.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from denote.generation.binders import binding, bindings, function, staggered, suspended, within
from denote.generation.demands import perhaps, risky
from denote.generation.grammar import Grammar, Visible, typed_omega
from denote.generation.idioms import branching
from denote.generation.tuples import TWO_NUMBERS, components, tie_tuple
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    Num,
    Pair,
    Por,
    Project,
    Rec,
    Term,
    Var,
    apply,
    unary,
)
from operational.syntax.types import BOOL, NAT, Arrow, Type, arrows, product

_ON_NUMBERS = Arrow(NAT, NAT)


def loop(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A recursion that counts one argument down and carries up to two others, applied once or twice."""
    if not Γ.terms and g.chance(0.2):  # Something for it to capture.
        x = g.name()
        return binding(g, x, NAT, g.term(NAT, Γ, 3), loop(g, τ, Γ.bind(x, NAT), size), τ)
    carried = [_carried(g) for _ in range(g.pick((3, 0), (4, 1), (2, 2)))]
    place = g.random.randint(0, len(carried)) if g.chance(0.25) else 0
    late = g.random.randint(0, len(carried) - place) if g.chance(0.5) else 0
    made = _Loop(g, τ, Γ, carried, place, late, g.pick((14, []), (3, [2, 1]), (1, [1, 2]), (1, [1, 1])))
    if g.chance(0.75):
        return staggered(g, made.function(), made.type, made.first_arguments(Γ))
    f = g.name()
    Γ, times = Γ.hide(f), g.pick((1, 0), (6, 1), (2, 2))
    uses = [(staggered(g, Var(f), made.type, made.first_arguments(Γ)), τ) for _ in range(times)]
    return Let(f, made.function(), g.showing(uses, τ, Γ) if uses else g.leaf(τ, Γ))


def tabulated(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A recursion whose calls meet again, so that a table is asked: or would be, were the calls not suspended."""
    late = g.chance(0.5)
    strides = g.pick((3, [2, 1]), (1, [2, 2, 1])) if late else g.pick((2, [2, 1]), (2, [2, 1, 2]), (1, [1, 1, 2]))
    made = _Loop(g, NAT, Γ, [NAT] * (late or g.chance(0.6)), 0, late, strides)
    return g.showing([(apply(made.function(), made.first_arguments(Γ)), NAT)], τ, Γ)


def pair_loop(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A recursion that returns a pair."""
    return g.using(loop(g, TWO_NUMBERS, Γ, size), TWO_NUMBERS, τ, Γ, 2)


def mutual(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """Two or three recursions of one type, in which each call may go to any of them."""
    carried, strides = [_carried(g)] * g.chance(0.5), g.pick((4, []), (1, [2, 1]))
    p, count = g.name(), g.pick((5, 2), (1, 3))
    Γ, members = Γ.hide(p), components(Var(p), count)
    loops = [_Loop(g, τ, Γ, carried, 0, int(bool(carried) and g.chance(0.15)), strides) for _ in members]

    def redirected(i: int) -> Term:
        names = [f"#{j}" for j in range(count)]
        body = _renamed(loops[i].body(), loops[i].f, lambda: names[(i + g.pick((4, 1), (1, 0))) % count])
        return substitute(body, dict(zip(names, members, strict=True)))

    σ = loops[0].type
    tied = tie_tuple(g, p, product([σ] * count), [redirected(i) for i in range(count)], Γ)
    i = g.random.randrange(count)
    if g.chance(0.2):
        return apply(components(tied, count)[i], loops[i].first_arguments(Γ))
    return Let(p, tied, staggered(g, members[i], σ, loops[i].first_arguments(Γ)))


def _carried(g: Grammar) -> Type:
    return g.pick((7, NAT), (2.5, _ON_NUMBERS), (1, g.type(1)), (1.5 * g.pairs, TWO_NUMBERS))


def _renamed(term: Term, x: str, name: Callable[[], str]) -> Term:
    """`term` with a `name` drawn for each free x."""
    if x not in term.free:
        return term
    if isinstance(term, Var):
        return Var(name())
    return term.rebuild([(xs, t if x in xs else _renamed(t, x, name)) for xs, t in term.parts()])


class _Loop:
    """A function to τ that counts `n` down until it is below `floor`.

    `n` stands at `place` among the `carried` parameters. The last `late` of those are taken only after the test.
    `strides`, if it calls itself more than once, says how far each call counts down. Where a longer stride comes
    first, a table is filled near the top of the recursion, and then asked from further down.
    """

    def __init__(
        self, g: Grammar, τ: Type, Γ: Visible, carried: Sequence[Type], place: int, late: int, strides: Sequence[int]
    ) -> None:
        self.g, self.τ, self.strides = g, τ, strides
        self.f = g.name()
        self.taken = [self.f]
        self.n = self.name()
        self.parameters = [(self.name(), σ) for σ in carried]
        self.parameters.insert(place, (self.n, NAT))
        self.early, self.late = self.parameters[: len(carried) + 1 - late], self.parameters[len(carried) + 1 - late :]
        self.type = arrows([σ for _, σ in self.parameters], τ)
        self.outer = Γ.hide(self.f)
        self.Γ = within(self.outer, self.parameters)
        self.taken += [x for t, _ in Γ.terms for x in t.free]
        self.floor = g.pick((6, 1), (1, 2))

    def name(self) -> str:
        """One that hides nothing."""
        self.taken.append(self.g.name(*self.taken))
        return self.taken[-1]

    def first_arguments(self, Γ: Visible) -> list[Term]:
        def first(σ: Type) -> Term:
            return typed_omega(σ) if not g.by_value and g.chance(0.05) else g.term(σ, Γ, 1 + g.chance(0.3))

        g = self.g
        start = Num(self.floor + (1 if self.strides else g.random.randint(1, 2)))
        return [start if x == self.n else first(σ) for x, σ in self.parameters]

    def function(self) -> Term:
        return self.tie(self.body())

    def body(self) -> Term:
        """The function, with `f` free in it."""
        g, n, c = self.g, Var(self.n), self.floor
        base = function(self.late, self.base(self.Γ))
        step = self.returning() if self.late and g.chance(0.75) else function(self.late, self.step(self.Γ))
        body = g.pick(
            (4 * (c == 1), Ifz(n, base, None, step)),
            (1 * (c == 1), If(Binary("=", n, Num(0)), base, step)),
            (1, If(Binary("<", n, Num(c)), base, step)),
            (1, If(Binary("<=", n, Num(c - 1)), base, step)),
            (1, If(Binary(">", n, Num(c - 1)), step, base)),
            (1, If(Binary(">=", n, Num(c)), step, base)),
        )
        return function(self.early, body)

    def returning(self) -> Term:
        """A step that starts its calls, and returns a function that goes on with them. The last may be suspended."""
        g, Γ, σ = self.g, within(self.outer, self.early), arrows([σ for _, σ in self.late], self.τ)
        calls = [
            (self.name(), apply(Var(self.f), [self.argument(x, ρ, Γ, 0, stride) for x, ρ in self.early]))
            for stride in self.strides or [0]
        ]
        *uses, last = [apply(Var(y), [self.argument(x, ρ, self.Γ, 0) for x, ρ in self.late]) for y, _ in calls]
        term = function(self.late, self.joined([(t, self.τ) for t in (*uses, self.perhaps(last))]))
        (y, call), h, z = calls.pop(), self.name(), self.name()
        held = function(self.late, self.perhaps(apply(Var(y), [Var(x) for x, _ in self.late])))
        passed, helped = (
            Let(h, Fun(z, σ, Var(z)), App(Var(h), call)),
            Let(h, Fun(z, NAT, Let(y, call, held)), App(Var(h), Num(0))),
        )
        term = g.random.choice([*bindings(g, y, σ, call, term, σ)[1:], Let(y, passed, term), Let(y, helped, term)])
        for y, call in reversed(calls):
            term = Let(y, call, term)
        return term

    def perhaps(self, term: Term) -> Term:
        return perhaps(term, self.g.leaf(self.τ, Visible()), Var(self.n)) if self.g.chance(0.85) else term

    def tie(self, body: Term) -> Term:
        g, f, σ = self.g, self.f, self.type
        if g.chance(0.93 if self.strides else 0.7):
            return g.tie(f, σ, body)
        y = self.name()
        return g.pick(
            (1, g.tie(f, σ, Ascribed(body, σ))),
            (2, Fix(f, σ, Let(y, Num(1), body))),
            (2, Fix(f, σ, perhaps(body, Var(f), g.leaf(NAT, self.outer)))),
            (1, Fix(y, σ, Fix(f, σ, body))),
            (1, Fix(f, σ, Fix(y, σ, body))),
            (2 * (not g.by_value), binding(g, y, Arrow(σ, σ), Fun(f, σ, body), FixOp(Var(y)), σ)),
        )

    def base(self, Γ: Visible) -> Term:
        g = self.g
        carried = [(Var(x), σ) for x, σ in self.parameters if g.chance(0.3 if x == self.n else 0.85)]
        term = g.showing(carried, self.τ, Γ) if carried else g.term(self.τ, Γ, g.random.randint(1, 2))
        term = self.perhaps(term) if g.chance(0.7 if self.strides else 0.3) else term
        if g.chance(0.02 if self.strides else 0.1):  # The next copy is mentioned, which by value opens it.
            given = self.parameters[: g.random.randrange(len(self.parameters))]
            return Let(self.name(), apply(Var(self.f), [Var(x) for x, _ in given]), term)
        return term

    def step(self, Γ: Visible) -> Term:
        g, τ, n = self.g, self.τ, Var(self.n)
        if self.strides:
            calls = [self.call(Γ, int(g.chance(0.15)), stride) for stride in self.strides]
            calls[-1] = self.indirect(calls[-1], Γ) if g.chance(0.2) else calls[-1]
            term = self.joined([(call, τ) for call in calls])
            return If(Binary("=", n, Num(g.random.randint(1, 2))), self.call(Γ, 0, 1), term) if g.chance(0.2) else term
        make: Callable[[], Term] = g.pick(
            (2 if len(self.parameters) == 1 else 6, lambda: self.call(Γ)),
            (1.5, lambda: branching(g, n, self.floor + 1, self.call(Γ), self.call(Γ), Γ)),
            (3, lambda: self.joined([(self.call(Γ), τ), (g.term(NAT, Γ, 3), NAT)])),
            (3, lambda: self.joined([(n, NAT), (self.indirect(self.call(Γ, 0), Γ), τ)])),
            (1, lambda: self.indirect(self.call(Γ, 0), Γ)),
        )
        return make()

    def joined(self, parts: list[tuple[Term, Type]]) -> Term:
        if self.g.por and [σ for _, σ in parts] == [BOOL, BOOL]:
            return Por(parts[0][0], parts[1][0])
        return self.g.showing(parts, self.τ, self.Γ)

    def call(self, Γ: Visible, nesting: int = 1, stride: int = 0) -> Term:
        f, arguments = Var(self.f), [self.argument(x, σ, Γ, nesting, stride) for x, σ in self.parameters]
        return (
            staggered(self.g, f, self.type, arguments) if self.g.chance(0.1 if stride else 0.5) else apply(f, arguments)
        )

    def argument(self, x: str, σ: Type, Γ: Visible, nesting: int, stride: int = 0) -> Term:
        """What a recursive call gives for the parameter x. With `nesting`, it may hold another such call."""
        g, n = self.g, Var(self.n)
        if x == self.n:
            less = g.less(n, stride or g.pick((4, 1), (1, 2)))
            usual = g.pick((7, less), (2 * (stride < 2), unary("pred", n)), (0.5, Binary("/", n, Num(2))))
            return n if g.chance(0.025 if stride else 0.01) else usual
        same = g.random.choice([Var(x), *Γ.of_type(σ)]) if g.chance(0.6) else Var(x)
        make: Callable[[], Term] = g.pick(
            (12 if self.strides else 3, lambda: same),
            (1, lambda: g.term(σ, Γ, 3)),
            ((6 if self.strides else 1) * (σ == NAT), lambda: suspended(Binary("+", same, n))),
            (
                (2 if self.strides else 4) * (σ == NAT),
                lambda: g.showing([(same, NAT), (g.random.choice([n, *Γ.of_type(NAT)]), NAT)], NAT, Γ),
            ),
            (1 * (σ == NAT), lambda: risky(g, Binary("-", n, Num(1)) if g.chance(0.3) else n, Γ)),
            (1.5 * nesting * (σ == self.τ), lambda: self.call(Γ, 0)),
            (6 * (σ == TWO_NUMBERS), lambda: Pair(Project(1, same), Binary("+", Project(0, same), n))),
            (6 * (σ == _ON_NUMBERS), lambda: self.closure(same, Γ, nesting)),
        )
        return make()

    def closure(self, k: Term, Γ: Visible, nesting: int) -> Term:
        """A function on numbers that holds on to the present arguments, and is called after they have changed."""
        g, z = self.g, self.name()
        held = (self.call(Γ, 0), self.τ) if nesting and g.chance(0.2) else (g.random.choice(Γ.of_type(NAT)), NAT)
        mixed = g.showing([held, (Var(z), NAT)], NAT, Γ)
        return Fun(z, NAT, App(k, mixed) if g.chance(0.8) else mixed)

    def indirect(self, call: Term, Γ: Visible) -> Term:
        """`call`, made from a binding, a helper or an inner recursion."""
        g, τ, n = self.g, self.τ, Var(self.n)
        h, z = self.name(), self.name()
        σ, k = Arrow(NAT, τ), Num(g.random.randint(1, 2))
        inward = App(Var(h), Binary("-", Var(z), Num(1)))
        sometimes = g.random.choice([self.perhaps(Var(h)), branching(g, n, self.floor + 1, Var(h), g.leaf(τ, Γ), Γ)])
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
