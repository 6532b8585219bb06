"""The model in which fixed points are exact. On a finite domain, every Kleene chain stops growing."""

from __future__ import annotations

import math
from functools import lru_cache

from denote.semantics.equations import meaning
from denote.semantics.model import Model
from denote.semantics.types import domain_of, is_finite
from domains import BOTTOM, Domain, Environment, Lazy, force, parallel_or
from domains.elements import Element
from domains.functions import Function
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.syntax.terms import Fix, Term, is_omega, subterms
from operational.syntax.types import Product, Type, uncurry

_MAX_POINTS = 20_000
_MAX_LISTED_TYPE = 5  # (bool -> bool) -> bool has 397 elements; the next types have over 100,000.
_MAX_LISTED_TUPLE = 15

finite_domain = lru_cache(maxsize=64)(domain_of)


def listable(τ: Type) -> bool:
    """Whether ⟦τ⟧ is finite and small."""
    if isinstance(τ, Product) and τ.size <= _MAX_LISTED_TUPLE:
        return all(map(listable, τ.parts())) and finite_domain(τ, False).size <= _MAX_POINTS
    return τ.size <= _MAX_LISTED_TYPE and is_finite(τ)


def points(τ: Type, by_value: bool) -> float:
    """The number of ground values that make up an element of ⟦τ⟧, if that is small.

    For a function with a ground result, it is the number of lists of arguments that it can be given.
    """
    sources, target = uncurry(τ)
    if not all(map(listable, sources)):
        return math.inf
    results = sum([points(part, by_value) for part in target.parts()]) or 1
    return results * math.prod(finite_domain(σ, by_value).size for σ in sources)


def has_small_types(core: Term, by_value: bool) -> bool:
    """Whether `ExactModel` can take every fixed point in a term whose only recursion is the typed fix binder."""
    binders = [t.type for t in subterms(core) if isinstance(t, Fix) and not is_omega(t)]
    return all(τ and points(τ, by_value) <= _MAX_POINTS for τ in binders)


class ExactModel(Model):
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        super().__init__(conventions, 0, budget)
        self.longest: tuple[int, str] = 0, ""

    @deep
    def denotation(self, core: Term) -> Element:
        return meaning(core, self)(Environment())

    def fix(self, functional: Function, term: Term) -> Element:
        assert isinstance(term, Fix)
        if is_omega(term) or not term.type:
            return BOTTOM
        domain: Domain = finite_domain(term.type, self.by_value)
        steps = -1

        def step(d: Element) -> Element:
            nonlocal steps
            steps += 1
            self.budget.tick()
            return functional(d)

        limit = domain.least_fixed_point(step)
        self.longest = max(self.longest, (steps, term.name))
        return limit

    def por(self, left: Lazy, right: Lazy) -> Element:
        return parallel_or(force(left), force(right))

    def reason(self) -> str:
        """Why a term that came out as ⊥ is so."""
        steps, name = self.longest
        return f"the Kleene chain for {name or 'each recursion'} stops growing at k = {steps}, and the term is ⊥ there"
