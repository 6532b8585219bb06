"""Pairs of functions that are known to differ, though only in one far corner: false claims to put to a prover.

Each pair is one calculation, written twice, and not always in the same way. A fault is planted in one copy.
An evaluator then confirms that the arguments which were aimed at the fault do show it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from denote.generation.binders import Parameters, function
from denote.generation.grammar import Grammar, typed_omega
from denote.generation.idioms import modulo
from denote.generation.tuples import components, tupled
from operational.evaluation.runs import evaluate, evaluate_by_need
from operational.limits import Budget
from operational.outcomes import Conventions, Outcome
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    MONUS,
    App,
    Binary,
    Fun,
    If,
    Ifz,
    Let,
    Num,
    Pair,
    Project,
    Rec,
    Term,
    Var,
    apply,
    tuple_of,
    unary,
)
from operational.syntax.types import NAT, Arrow, Product, Type, arrows, product

FAULTS = (
    "distant argument",
    "deep level",
    "endless level",
    "base case",
    "undefined argument",
    "function argument",
    "partial application",
)
"""The last exists by value only."""

_STEPS = 100_000
_ON_NUMBERS = Arrow(NAT, NAT)
_OMEGA = typed_omega(NAT)
_x, _h, _n, _i, _f, _a = map(Var, "xhnifa")


class Corner(NamedTuple):
    left: Term
    right: Term
    type: Type
    fault: str
    arguments: list[Term]
    outcomes: tuple[Outcome, Outcome]
    """What each side gives on the arguments: two different values, or a value and ⊥."""


def faults(by_value: bool) -> tuple[str, ...]:
    return FAULTS if by_value else FAULTS[:-1]


def corner(g: Grammar, fault: str | None = None) -> Corner:
    """A pair that differs under the strategy of `g`. Either side may be the one with the fault."""
    if fault not in (None, *faults(g.by_value)):
        raise ValueError(f"the faults under this strategy are: {', '.join(faults(g.by_value))}")
    fault = fault or g.random.choice(faults(g.by_value))
    conventions, run = Conventions(g.by_value, integers=g.integers), evaluate if g.by_value else evaluate_by_need
    while True:
        calculation = _Calculation(g, fault)
        sides, arguments = calculation.planted()
        τ = calculation.type
        if g.pairs and len(arguments) > 1 and g.chance(0.5):
            sides, arguments, τ = _on_a_tuple(sides, arguments, calculation.parameters)
        left, right = (tupled(g, side) if g.pairs and g.chance(0.5) else side for side in g.random.sample(sides, 2))
        one, other = (run(apply(t, arguments), conventions, Budget(steps=_STEPS)).outcome for t in (left, right))
        if one.settled and other.settled and not one.agrees_with(other):
            return Corner(left, right, τ, fault, arguments, (one, other))


def _on_a_tuple(
    sides: list[Term], arguments: list[Term], parameters: Parameters
) -> tuple[list[Term], list[Term], Type]:
    σ = product([σ for _, σ in parameters])
    packed: list[Term] = [Fun("p", σ, apply(side, components(Var("p"), len(parameters)))) for side in sides]
    return packed, [tuple_of(arguments)], Arrow(σ, NAT)


class _Changes(NamedTuple):
    """What to do to each part of a calculation. `step` is also given the call that it is part of."""

    rest: Callable[[Term], Term] = lambda t: t
    """The function that remains once x is given."""
    body: Callable[[Term], Term] = lambda t: t
    step: Callable[[Term, Term], Term] = lambda t, _: t
    base: Callable[[Term], Term] = lambda t: t


class _Calculation:
    """fun x h n: start from `base`, and take a `step` for each i from n down. Some lack x or h."""

    def __init__(self, g: Grammar, fault: str) -> None:
        self.g, self.fault = g, fault
        has_h = fault == "function argument" or (fault == "undefined argument" and (g.by_value or g.chance(0.4)))
        has_x = fault in ("partial application", "undefined argument") or g.chance(0.6)
        uses_h = fault != "undefined argument" and (has_h or g.chance(0.2))
        self.has_x, self.has_h = has_x, has_h or uses_h
        self.parameters = [*[("x", NAT)] * self.has_x, *[("h", _ON_NUMBERS)] * self.has_h, ("n", NAT)]
        self.type = arrows([σ for _, σ in self.parameters], NAT)
        k = Num(g.random.randint(1, 3))
        x = _x if has_x and (self.has_h or fault != "undefined argument") else k
        self.base = g.random.choice([Num(0), Num(1), x])
        self.less = g.pick(
            (6, Binary("-", _i, Num(1))),
            (1, Binary(MONUS if g.integers else "-", _i, Num(2))),
            (1, Binary("/", _i, Num(2))),
        )
        item = g.random.choice([k, _i, x, Binary("*", _i, x), Binary("*", _i, _i), *[App(_h, _i)] * 3 * uses_h])
        self.step: Callable[[Term], Term] = g.pick(  # Steps commute, so they may be taken in either order.
            (6, lambda r: Binary("+", item, r)),
            (1, lambda r: Binary("*", unary("succ", item), r)),
            (1, lambda r: Binary("+", Binary("*", Num(2), r), k)),
            (3 * uses_h, lambda r: App(_h, r)),
        )

    def planted(self) -> tuple[list[Term], list[Term]]:
        """The calculation without the fault and with it, and arguments that should tell them apart."""
        g = self.g
        given: dict[str, Term] = {"x": Num(g.random.randint(1, 4)), "n": Num(g.random.randint(1, 4))}
        given["h"] = Fun("z", NAT, Binary("+", Var("z"), Num(1)))
        at = _x if self.fault == "partial application" or (self.has_x and g.chance(0.4)) else _n
        at = _n if "level" in self.fault or self.fault == "undefined argument" else at
        test, far = _far_test(g, _i if "level" in self.fault else at, at is _x)
        if g.integers and at is _x and self.fault != "function argument" and g.chance(0.5):
            test, far = substitute(test, {"x": Binary("-", Num(0), _x)}), -far
        given[at.name] = Num(far)
        wrong: Callable[[Term], Term] = g.random.choice([lambda t: unary("succ", t), lambda _: _OMEGA])
        sound = _Changes()
        match self.fault:
            case "distant argument":
                faulty = _Changes(body=lambda t: If(test, wrong(t), t))
            case "base case":
                faulty = _Changes(base=lambda t: If(test, wrong(t), t))
            case "deep level":
                test = test if g.chance(0.5) else Binary("=", Binary("-", _n, _i), Num(far))
                faulty, given["n"] = _Changes(step=lambda t, _: If(test, wrong(t), t)), Num(far + 2)
            case "endless level":  # The sound copy still solves the equation of this one.
                faulty = _Changes(step=lambda t, again: If(test, again, t))
            case "undefined argument":
                needed = App(_h, _n) if self.has_h else _x
                given["h" if self.has_h else "x"] = Fun("z", NAT, _OMEGA) if self.has_h else _OMEGA
                test = test if g.chance(0.7) else Binary(">", _n, Num(0))
                faulty = _Changes(body=lambda t: If(test, Ifz(needed, t, None, t), t))
            case "function argument":
                given["h"], given[at.name] = Fun("z", NAT, Binary("+", Var("z"), Num(far))), Num(2)
                probe = Binary(
                    "=", App(_h, App(_h, at) if g.chance(0.3) else Binary("+", at, Num(far))), Num(2 * far + 2)
                )
                faulty = _Changes(body=lambda t: If(probe, wrong(t), t))
            case _:
                assert isinstance(self.type, Arrow)
                undefined = typed_omega(self.type.target)
                sound = _Changes(body=lambda t: If(test, _OMEGA, t))
                faulty, given = _Changes(rest=lambda t: If(test, undefined, t)), {"x": given["x"]}
        ways = [self.direct, self.direct, self.accumulating, *[self.alternating, self.counting] * g.pairs]
        ways += [self.primitive, self.upwards] * (self.less == Binary("-", _i, Num(1)))
        first = g.random.choice(ways)
        second = first if g.chance(0.5) else g.random.choice(ways)
        sides = [self.whole(first, sound), self.whole(second, faulty)]
        return sides, [given[x] for x, _ in self.parameters if x in given]

    def whole(self, way: Callable[[_Changes], Term], changes: _Changes) -> Term:
        body = changes.body(way(changes))
        return function(self.parameters[:1], changes.rest(function(self.parameters[1:], body)))

    def direct(self, changes: _Changes) -> Term:
        step = changes.step(self.step(App(_f, self.less)), App(_f, _i))
        return App(self.tied("i", Ifz(_i, changes.base(self.base), None, step)), _n)

    def alternating(self, changes: _Changes) -> Term:
        """Two functions take the steps in turn."""
        step = changes.step(self.step(App(_f, self.less)), App(_f, _i))
        one = Fun("i", NAT, Ifz(_i, changes.base(self.base), None, step))
        both = Pair(*(substitute(one, {"f": other}) for other in reversed(components(_f, 2))))
        return App(Project(0, self.g.tie("f", Product(_ON_NUMBERS, _ON_NUMBERS), both)), _n)

    def counting(self, changes: _Changes) -> Term:
        """It returns the number of steps too, which nobody asks for."""
        steps, result = components(_a, 2)
        step = Pair(unary("succ", steps), changes.step(self.step(result), Project(1, App(_f, _i))))
        body = Ifz(_i, Pair(Num(0), changes.base(self.base)), None, Let("a", App(_f, self.less), step))
        return Project(1, App(self.g.tie("f", Arrow(NAT, Product(NAT, NAT)), Fun("i", NAT, body)), _n))

    def accumulating(self, changes: _Changes) -> Term:
        step = changes.step(apply(_f, [self.less, self.step(_a)]), apply(_f, [_i, _a]))
        return apply(self.tied("ia", If(Binary("=", _i, Num(0)), changes.base(_a), step)), [_n, self.base])

    def upwards(self, changes: _Changes) -> Term:
        step = changes.step(apply(_f, [Binary("+", _i, Num(1)), self.step(_a)]), apply(_f, [_i, _a]))
        return apply(self.tied("ia", If(Binary(">", _i, _n), changes.base(_a), step)), [Num(1), self.base])

    def primitive(self, changes: _Changes) -> Term:
        step = App(Fun("i", NAT, changes.step(self.step(_a), _OMEGA)), unary("succ", Var("j")))
        return Rec(_n, changes.base(self.base), "j", "a", step)

    def tied(self, names: str, body: Term) -> Term:
        return self.g.tie("f", arrows([NAT] * len(names), NAT), function([(x, NAT) for x in names], body))


def _far_test(g: Grammar, v: Term, huge: bool) -> tuple[Term, int]:
    """A test of v that fails on all small numbers, and one on which it holds. `huge`: nothing counts down from v."""
    far = g.random.randint(12, g.random.choice((40, 400, 10**9 if huge else 400)))
    bits, modulus, m = g.random.randint(20, 300), Num(far + g.random.randint(1, 9)), Var("m")
    halves = If(Binary("<", m, Num(2)), Num(0), Binary("+", Num(1), App(Var("lg"), Binary("/", m, Num(2)))))
    return g.pick(
        (5, (Binary("=", v, Num(far)), far)),
        (2, (Binary(">=", v, Num(far)), far)),
        (1, (Binary("=", Binary("*", v, v), Num(far * far)), far)),
        (1, (Binary("=", modulo(v, modulus), Num(far)), far)),
        (3 * huge, (Binary("=", App(g.tie("lg", _ON_NUMBERS, Fun("m", NAT, halves)), v), Num(bits)), 2**bits)),
    )
