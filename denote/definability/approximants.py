"""An approximant on every argument there is, at a finite type."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from denote.semantics.approximants import outcome_of
from denote.semantics.equations import meaning
from denote.semantics.exact import ExactModel, finite_domain, has_small_types, points
from denote.semantics.model import Model
from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import core_of
from domains import Bottom, Environment
from domains.elements import Element
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, find
from operational.syntax.types import Type, uncurry

_MAX_POINTS = 2_000


@deep
def exact_outcomes(term: Term, τ: Type, conventions: Conventions, depth: int, budget: Budget) -> list[Outcome]:
    """⟦term⟧ at `depth` on each list of arguments, with ⊥ wherever the limit is ⊥. Empty if that cannot be had."""
    by_value, found = conventions.by_value, []
    if points(τ, by_value) > _MAX_POINTS or find(term, Por):
        return []
    with suppress(GaveUp, *OUT_OF_BOUNDS):
        core = core_of(term, τ, by_value, budget)
        limit = ExactModel(conventions, budget).denotation(core) if has_small_types(core, by_value) else None
        lists = list(product(*(finite_domain(σ, by_value).elements for σ in uncurry(τ)[0])))
        for arguments in [whole[:n] for whole in lists for n in range(1 if by_value else len(whole), len(whole) + 1)]:
            model = Model(conventions, depth, budget)
            outcome = outcome_of(_applied(meaning(term, model)(Environment()), arguments), model.iteration.deepest)
            never = outcome.cut_off and limit is not None and isinstance(_applied(limit, arguments), Bottom)
            found.append(Outcome("bottom") if never else outcome)
        return found
    return []


def _applied(function: Element, arguments: tuple[Element, ...]) -> Element:
    for argument in arguments:
        function = function(argument)
    return function
