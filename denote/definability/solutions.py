"""Every monotone function that meets some equations, found among the elements of a finite domain."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from denote.definability.denotations import Denotations
from denote.definability.elements import FiniteType
from denote.definability.equations import UNDECIDED, Equation, Finding
from denote.semantics.parts import part_types, projections
from denote.semantics.types import domain_of, is_finite, numbers_of
from domains import BOTTOM, Domain, FunctionSpace, Lift
from operational.limits import Exhausted
from operational.syntax.terms import Term
from operational.syntax.types import NAT, Type, uncurry

_MAX_NUMBER = 100


class Solutions(NamedTuple):
    finite: FiniteType
    upto: int
    """The positions are those in the part of the domain with the numbers up to this."""
    positions: list[int]
    endless: bool
    """Whether there are infinitely many more, which differ from these only in numbers that no equation mentions."""

    def finding(self, por: bool) -> Finding:
        """What a look at each of them shows."""
        finite = self.finite
        if not self.positions:
            return Finding(False, False, False, why="no monotone function meets them")
        stable = self._first(finite.is_stable) is not None
        if not finite.understood:
            return Finding(True, stable, why=UNDECIDED)
        if (chosen := self._first(finite.is_definable)) is None and not por:
            return Finding(True, stable, False, why="no function that meets them is computed by a decision tree")
        return Finding(True, stable, True, finite.term(self.positions[0] if chosen is None else chosen, por))

    def _first(self, good: Callable[[int], bool]) -> int | None:
        for i in self.positions:
            self.finite.budget.tick()
            if good(i):
                return i
        return None


class _Demand(NamedTuple):
    arguments: Sequence[int]
    result: int
    equal: bool

    def allows(self, result: int) -> bool:
        return (result == self.result) == self.equal


def solutions(τ: Type, equations: Sequence[Equation], denotations: Denotations, most: int) -> Solutions:
    """Where the results hold numbers, those up to the largest in the equations are listed, and one that stands for
    the rest. Raises one of `OUT_OF_BOUNDS` or `TooLargeError` if they cannot be had, as among more than `most`."""
    conventions, (sources, target) = denotations.conventions, uncurry(τ)
    if not all(map(is_finite, sources)):
        raise Exhausted("f has infinitely many arguments")
    if not all(σ == NAT or is_finite(σ) for σ in part_types(target)):
        raise Exhausted("its results hold functions on numbers")
    numbers = [denotations.element(t, σ) for e in equations for t, σ in projections(e.result, target) if σ == NAT]
    upto = max((abs(n) for n in numbers if n != BOTTOM), default=-1) + 1
    if upto > _MAX_NUMBER:
        raise Exhausted(f"the equations hold numbers of {_MAX_NUMBER} or more")
    finite = FiniteType(τ, conventions.by_value, denotations.budget, numbers_of(conventions, upto))
    if finite.domain.size > most:
        raise Exhausted(f"the domain has {finite.domain.size:,} elements; --all searches it")
    domains = {σ: domain_of(σ, conventions.by_value, finite.numbers) for σ in (*sources, target)}

    def position(term: Term, σ: Type) -> int:
        return domains[σ].index(denotations.element(term, σ))

    demands = [
        _Demand(list(map(position, e.arguments, sources)), position(e.result, target), e.equal) for e in equations
    ]
    positions = _meeting(finite.domain, demands)
    endless = not is_finite(target) and any(n == upto and type(n) is int for i in positions for n in finite.tables[i])
    return Solutions(finite, upto, positions, endless)


def _meeting(domain: Domain, demands: Sequence[_Demand]) -> list[int]:
    """The positions of the elements that meet the demands. That of ⊥ is 0."""
    if isinstance(domain, Lift) and isinstance(domain.inner, FunctionSpace):
        return [0] * all(demand.allows(0) for demand in demands) + [i + 1 for i in _meeting(domain.inner, demands)]
    if not isinstance(domain, FunctionSpace):
        return [i for i in range(domain.size) if all(demand.allows(i) for demand in demands)]
    found = list(range(domain.size))
    for x in {demand.arguments[0] for demand in demands}:
        at_x = [demand._replace(arguments=demand.arguments[1:]) for demand in demands if demand.arguments[0] == x]
        allowed, tables = set(_meeting(domain.target, at_x)), domain.tables
        found = [i for i in found if tables[i][x] in allowed]
    return found
