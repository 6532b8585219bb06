"""The arguments on which a function is shown: ⊥, small numbers, a few telling functions, and tuples of those."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice, product

from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    If,
    Ifz,
    LetUnit,
    Num,
    Pair,
    Project,
    Term,
    Unary,
    Unit,
    Var,
    abstract,
    apply,
    omega,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Product, Type, uncurry

_NAMES = "xyuvw"
_MOST_PAIRS = 10_000
_PROBES = 2


def samples(τ: Type, upto: int, by_value: bool, integers: bool = False) -> list[Term]:
    """Closed terms of type τ, with ⊥ first. At a ground type, they are all its elements up to `upto`."""
    if isinstance(τ, Arrow):
        return _functions(τ, by_value)
    if isinstance(τ, Product):  # By name ⊥ is (⊥, ⊥). By value, so is any pair that holds ⊥.
        parts = [samples(σ, upto, by_value, integers)[by_value:] for σ in τ.parts()]
        return [*[omega()] * by_value, *(Pair(t, u) for t, u in islice(product(*parts), _MOST_PAIRS))]
    if τ in (BOOL, UNIT):
        return [omega(), Unit()] if τ == UNIT else [omega(), Bool(True), Bool(False)]
    return [omega(), *map(Num, range(-upto * integers, upto + 1))]


def constant(τ: Type) -> Term:
    """The term of type τ that always gives 0, true or ()."""
    return _giving(τ, lambda ground: Bool(True) if ground == BOOL else Unit() if ground == UNIT else Num(0))


def _functions(τ: Arrow, by_value: bool) -> list[Term]:
    """A constant, functions that pass on what they see of an argument, and two that do something with it."""
    sources, target = uncurry(τ)
    seen = [probe for i, σ in enumerate(sources) for probe in _probes(Var(_name(i)), σ)][:_PROBES]

    def giving(make: Callable[[Term, Type], Term], probe: tuple[Term, Type], result: Type = target) -> Term:
        return _giving(result, lambda ground: make(_converted(*probe, ground), ground), len(sources))

    bodies = [*[omega()] * by_value, constant(target), *(giving(lambda t, _: t, probe) for probe in seen)]
    bodies += [giving(_changed, seen[0]), giving(_partial, seen[0])] * (target != UNIT)
    if isinstance(target, Product):  # Its parts need not move together.
        bodies.append(Pair(giving(_changed, seen[-1], target.first), constant(target.second)))
    if sources == [Arrow(NAT, target), NAT]:  # The functional of a countdown.
        bodies.append(Ifz(Var("y"), constant(target), None, App(Var("x"), Binary("-", Var("y"), Num(1)))))
    return [omega(), *(abstract(map(_name, range(len(sources))), body) for body in bodies)]


def _giving(τ: Type, make: Callable[[Type], Term], bound: int = 0) -> Term:
    """A term of type τ that ignores its arguments, and has what `make` gives at each ground type."""
    sources, target = uncurry(τ)
    names = range(bound, bound + len(sources))
    if isinstance(target, Product):
        return abstract(map(_name, names), Pair(*(_giving(σ, make, names.stop) for σ in target.parts())))
    return abstract(map(_name, names), make(target))


def _probes(x: Term, σ: Type) -> list[tuple[Term, Type]]:
    """Terms of ground type that look at `x`, with those types."""
    sources, result = uncurry(σ)
    x = apply(x, [constant(source) for source in sources])
    if isinstance(result, Product):
        return [probe for i, ρ in enumerate(result.parts()) for probe in _probes(Project(i, x), ρ)][:_PROBES]
    return [(x, result)]


def _converted(x: Term, σ: Type, τ: Type) -> Term:
    """A term of ground type τ that needs `x`, of ground type σ."""
    if σ == τ:
        return x
    if σ == UNIT:
        return LetUnit(x, constant(τ))
    if σ == BOOL:
        return If(x, Unit() if τ == UNIT else Num(1), constant(τ))
    return Ifz(x, Unit(), None, Unit()) if τ == UNIT else Unary("zero?", x)


def _changed(x: Term, τ: Type) -> Term:
    return Unary("not", x) if τ == BOOL else x if τ == UNIT else Binary("+", x, Num(1))


def _partial(x: Term, τ: Type) -> Term:
    return If(x, Bool(False), omega()) if τ == BOOL else x if τ == UNIT else Ifz(x, Num(1), None, omega())


def _name(i: int) -> str:
    return _NAMES[i] if i < len(_NAMES) else f"x{i}"
