"""The arguments on which a function is shown: ⊥, small numbers, and a few telling functions."""

from __future__ import annotations

from operational.syntax.terms import App, Binary, Bool, If, Ifz, Num, Term, Unary, Var, abstract, apply, omega
from operational.syntax.types import BOOL, NAT, Arrow, Type, uncurry

_NAMES = "xyuvw"


def samples(τ: Type, upto: int, by_value: bool) -> list[Term]:
    """Closed terms of type τ, with Ω first. At a ground type, they are all its elements up to `upto`."""
    if not isinstance(τ, Arrow):
        return [omega(), Bool(True), Bool(False)] if τ == BOOL else [omega(), *map(Num, range(upto + 1))]
    sources, target = uncurry(τ)
    probes = [_probe(Var(_name(i)), σ, target) for i, σ in enumerate(sources[:2])]
    if target == BOOL:
        variations: list[Term] = [Unary("not", probes[0]), If(probes[0], Bool(False), omega())]
    else:
        variations = [Binary("+", probes[0], Num(1)), Ifz(probes[0], Num(1), None, omega())]
    if sources == [Arrow(NAT, target), NAT]:  # The functional of a countdown.
        variations.append(Ifz(Var("y"), constant(target), None, App(Var("x"), Binary("-", Var("y"), Num(1)))))
    bodies = [*[omega()] * by_value, constant(target), *probes, *variations]
    return [omega(), *(_abstract(len(sources), body) for body in bodies)]


def constant(τ: Type) -> Term:
    """The function of type τ that always gives 0, or true."""
    sources, target = uncurry(τ)
    return _abstract(len(sources), Bool(True) if target == BOOL else Num(0))


def _probe(x: Term, σ: Type, target: Type) -> Term:
    """A term of ground type `target` that looks at `x`."""
    sources, result = uncurry(σ)
    x = apply(x, [constant(source) for source in sources])
    if result == target:
        return x
    return Unary("zero?", x) if target == BOOL else If(x, Num(1), Num(0))


def _name(i: int) -> str:
    return _NAMES[i] if i < len(_NAMES) else f"x{i}"


def _abstract(count: int, body: Term) -> Term:
    return abstract(map(_name, range(count)), body)
