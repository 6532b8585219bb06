"""Every monotone function that meets some equations, found among the elements of a finite domain."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from denote.definability.denotations import Denotations
from denote.definability.elements import FiniteType
from denote.definability.equations import Equation
from domains import BOTTOM, Domain, FunctionSpace, Lift
from domains.elements import Element
from operational.limits import Exhausted
from operational.syntax.types import BOOL, NAT, Type, uncurry

_MAX_NUMBER = 100


class Solutions(NamedTuple):
    upto: int
    """The positions are those in the part of the domain with the numbers up to this."""
    positions: list[int]
    endless: bool
    """Whether there are infinitely many more, which differ from these only in numbers that no equation mentions."""
    any_stable: Callable[[], bool]


class _Demand(NamedTuple):
    arguments: Sequence[int]
    result: Element
    equal: bool

    def allows(self, result: Element) -> bool:
        return bool(result == self.result) == self.equal


def solutions(τ: Type, equations: Sequence[Equation], denotations: Denotations, most: int) -> Solutions:
    """Where the results are numbers, those up to the largest in the equations are listed, and one that stands for
    the rest. Raises one of `OUT_OF_BOUNDS` or `TooLargeError` if they cannot be had, as among more than `most`."""
    sources, target = uncurry(τ)
    if any(str(NAT) in str(σ) for σ in sources):
        raise Exhausted("f has infinitely many arguments")
    results = [denotations.element(e.result, target) for e in equations]
    upto = 0 if target == BOOL else max((n for n in results if n != BOTTOM), default=-1) + 1
    if upto > _MAX_NUMBER:
        raise Exhausted(f"the equations hold numbers of {_MAX_NUMBER} or more")
    finite = FiniteType(τ, denotations.conventions.by_value, denotations.budget, upto)
    if finite.domain.size > most:
        raise Exhausted(f"the domain has {finite.domain.size:,} elements; --all searches it")
    demands = []
    for e, result in zip(equations, results, strict=True):
        typed = zip(finite.arguments, e.arguments, strict=True)
        demands.append(_Demand([σ.domain.index(denotations.element(t, σ.type)) for σ, t in typed], result, e.equal))
    positions = _meeting(finite.domain, demands)
    endless = target != BOOL and any(upto in finite.tables[i] for i in positions)

    def is_stable(i: int) -> bool:
        denotations.budget.tick()
        return finite.is_stable(i)

    return Solutions(upto, positions, endless, lambda: any(map(is_stable, positions)))


def _meeting(domain: Domain, demands: Sequence[_Demand]) -> list[int]:
    """The positions of the elements that meet the demands."""
    if isinstance(domain, Lift) and isinstance(domain.inner, FunctionSpace):
        return [0] * all(demand.allows(BOTTOM) for demand in demands) + [i + 1 for i in _meeting(domain.inner, demands)]
    if not isinstance(domain, FunctionSpace):
        return [i for i, d in enumerate(domain.elements) if all(demand.allows(d) for demand in demands)]
    found = list(range(domain.size))
    for x in {demand.arguments[0] for demand in demands}:
        at_x = [demand._replace(arguments=demand.arguments[1:]) for demand in demands if demand.arguments[0] == x]
        allowed, tables = set(_meeting(domain.target, at_x)), domain.tables
        found = [i for i in found if tables[i][x] in allowed]
    return found
