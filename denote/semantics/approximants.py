"""⟦t⟧ₖ of a closed term, as an outcome: a value with its least depth, a proved ⊥, or neither."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NoReturn

from denote.semantics.equations import meaning
from denote.semantics.model import Model
from domains import Bottom, Environment, Lazy, force
from domains.elements import Element
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Term


def outcome_of(element: Element, deepest: int) -> Outcome:
    """How an element is reported, when no fixed point was unfolded more than `deepest` times to get it."""
    if isinstance(element, Bottom):
        return Outcome("unknown" if element.provisional else "bottom", why=element.why, cut_off=element.provisional)
    if isinstance(element, tuple) and element:
        parts = [outcome_of(force(part), deepest) for part in element]
        return Outcome("pair", depth=deepest, parts=tuple(parts))
    return Outcome("function", depth=deepest) if callable(element) else Outcome("defined", element, depth=deepest)


def approximant(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    """⟦term⟧ at `depth`, straight from the equations. Raises one of `OUT_OF_BOUNDS` if `budget` runs out.

    By name, each part of a pair has a least depth of its own: ask for its projections.
    """
    with suppress(_NotSequential):
        return _at_depth(term, conventions, depth, budget, _Sequential)
    stage = min(depth, 4)  # By stages, so that a side of por that never ends is cut off early.
    while not (outcome := _at_depth(term, conventions, stage, budget)).settled and stage < depth:
        stage = min(depth, 2 * stage)
    if outcome.depth is None:
        return outcome
    low, high = 0, outcome.depth  # A side of por that lost may have gone deeper than the one that won.
    try:
        while low < high:
            middle = min(2 * low, (low + high) // 2)
            reached = _at_depth(term, conventions, middle, budget).depth
            low, high = (middle + 1, high) if reached is None else (low, reached)
    except OUT_OF_BOUNDS as error:
        return replace(outcome, depth=None, why=f"the least depth is {low} to {high}: {bound_hit(error)}")
    return replace(outcome, depth=high)


class _NotSequential(Exception):
    pass


class _Sequential(Model):
    """Until `por` is needed, the deepest copy of F that is opened gives the least depth."""

    def por(self, left: Lazy, right: Lazy) -> NoReturn:
        raise _NotSequential


@deep
def _at_depth(term: Term, conventions: Conventions, depth: int, budget: Budget, kind: type[Model] = Model) -> Outcome:
    model = kind(conventions, depth, budget)
    element = meaning(term, model)(Environment())
    return outcome_of(element, model.iteration.deepest)
