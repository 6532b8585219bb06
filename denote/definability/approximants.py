"""An approximant on every argument there is, at a finite type."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from denote.proofs.core import core_of
from denote.semantics.approximants import outcome_of
from denote.semantics.equations import meaning
from denote.semantics.exact import ExactModel, finite_domain, has_small_types, points
from denote.semantics.model import Model
from domains import Bottom, Environment, Iteration
from domains.elements import Element
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, find
from operational.syntax.types import Product, Type, uncurry

_MAX_POINTS = 2_000


@deep
def exact_outcomes(term: Term, τ: Type, conventions: Conventions, depth: int, budget: Budget) -> list[Outcome]:
    """⟦term⟧ at `depth` on each list of arguments, with ⊥ wherever the limit is ⊥. Empty if that cannot be had."""
    by_value, found = conventions.by_value, []
    if points(τ, by_value) > _MAX_POINTS or find(term, Por) or isinstance(uncurry(τ)[1], Product):
        return []
    with suppress(*OUT_OF_BOUNDS):
        core = core_of(term, τ, {}, conventions, budget)
        limit = ExactModel(conventions, budget).denotation(core) if has_small_types(core, by_value) else None
        lists = list(product(*(finite_domain(σ, by_value).elements for σ in uncurry(τ)[0])))
        for arguments in [whole[:n] for whole in lists for n in range(1 if by_value else len(whole), len(whole) + 1)]:
            outcome = _at_least_depth(term, arguments, conventions, depth, budget)
            never = outcome.cut_off and limit is not None and isinstance(_applied(limit, arguments), Bottom)
            found.append(Outcome("bottom") if never else outcome)
        return found
    return []


def _at_least_depth(
    term: Term, arguments: tuple[Element, ...], conventions: Conventions, depth: int, budget: Budget
) -> Outcome:
    """A table looks at all of its argument, so it may open more copies of F than its result needs."""

    def at(k: int) -> Outcome:
        model = Model(conventions, k, budget)
        tables = tuple(_looking_in_parallel(d, model.iteration) for d in arguments)
        return outcome_of(_applied(meaning(term, model)(Environment()), tables), model.iteration.deepest)

    outcome = at(depth)
    while outcome.depth and (lower := at(outcome.depth - 1)).depth is not None:
        outcome = lower
    return outcome


def _looking_in_parallel(d: Element, iteration: Iteration) -> Element:
    """That a table looks at its argument does not make it strict, and `iteration` must not conclude so."""

    def function(argument: Element) -> Element:
        with iteration.in_parallel():
            return _looking_in_parallel(d(argument), iteration)

    return function if callable(d) and not isinstance(d, Bottom) else d


def _applied(function: Element, arguments: tuple[Element, ...]) -> Element:
    for argument in arguments:
        function = function(argument)
    return function
