"""The very element that a term denotes, where the arguments that it takes are of finite types.

If each recursion in the term has a small finite type too, the exact model gives it. Otherwise the term is applied to
a term for each argument, and observed. Either raises one of `OUT_OF_BOUNDS` where some value stays unknown.
"""

from __future__ import annotations

from contextlib import suppress

from denote.definability.elements import FiniteType
from denote.proofs.core import TooLarge, core_of
from denote.provers.observation import observe
from denote.semantics.equations import meaning
from denote.semantics.exact import ExactModel, has_small_types
from denote.semantics.parts import assembled, projections
from domains import BOTTOM, Environment
from domains.elements import Element
from domains.functions import Function
from operational.limits import Budget, Exhausted
from operational.outcomes import Conventions, Outcome
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Fun, Term
from operational.syntax.types import Arrow, Type


class Denotations:
    def __init__(self, conventions: Conventions, depth: int, budget: Budget) -> None:
        self.conventions, self.depth, self.budget = conventions, depth, budget
        self._types: dict[Type, FiniteType] = {}

    def element(self, term: Term, τ: Type) -> Element:
        """⟦term⟧, for a closed term of type τ."""
        if isinstance(τ, Arrow) and (core := self._small_core(term, τ)):
            return ExactModel(self.conventions, self.budget).denotation(core)
        return self._observed(term, τ)

    def functional(self, x: str, body: Term, τ: Type) -> Function:
        """λd. ⟦body⟧[x ↦ d], from ⟦τ⟧ to itself. Unlike ⟦fun x. body⟧, it is not made strict by value."""
        if isinstance(core := self._small_core(Fun(x, None, body), Arrow(τ, τ)), Fun):
            name, denotation = core.name, meaning(core.body, ExactModel(self.conventions, self.budget))
            return lambda d: denotation(Environment({name: d}))
        return lambda d: self._observed(substitute(body, {x: self._term(d, τ)}), τ)

    def settled(self, term: Term) -> Outcome:
        outcome = observe(term, self.conventions, self.depth, self.budget)
        if not outcome.settled:
            raise Exhausted(f"the value of {term} is unknown: {outcome.why}")
        return outcome

    def _small_core(self, term: Term, τ: Type) -> Term | None:
        with suppress(TooLarge):
            core = core_of(term, τ, {}, self.conventions, self.budget)
            return core if has_small_types(core, self.conventions.by_value) else None
        return None

    def _observed(self, term: Term, τ: Type) -> Element:
        if not τ.parts():
            return BOTTOM if (value := self.settled(term).value) is None else value
        if self.conventions.by_value and self.settled(term).status == "bottom":
            return BOTTOM
        if not isinstance(τ, Arrow):
            parts = [self._observed(part, σ) for part, σ in projections(term, τ)]
            return assembled(τ, iter(parts), lambda d, e: (d, e))
        return lambda d: self._observed(App(term, self._term(d, τ.source)), τ.target)

    def _term(self, d: Element, τ: Type) -> Term:
        if τ not in self._types:
            self._types[τ] = FiniteType(τ, self.conventions.by_value, self.budget)
        if not (finite := self._types[τ]).understood:
            raise Exhausted(f"it recurs on numbers, and no terms are known for its arguments of type {τ}")
        return finite.parallel_term(finite.domain.index(d))
