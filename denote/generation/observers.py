"""Ways to take a term to a ground type: apply it while it is a function, and project while it is a pair."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from operational.syntax.terms import App, Project, Term
from operational.syntax.types import Arrow, Product, Type


class Observer(NamedTuple):
    steps: tuple[Term | int, ...]
    """Arguments, and indices of projections."""
    type: Type
    """The type that comes out."""

    def __call__(self, term: Term) -> Term:
        for step in self.steps:
            term = Project(step, term) if isinstance(step, int) else App(term, step)
        return term


def observers(τ: Type, argument: Callable[[Type], Term] | None) -> Iterator[Observer]:
    """One for each ground part of τ. Without a way to make an `argument`, they stop at functions."""
    pending = [Observer((), τ)]
    while pending:
        steps, τ = pending.pop()
        if isinstance(τ, Product):
            pending += [Observer((*steps, 1), τ.second), Observer((*steps, 0), τ.first)]
        elif isinstance(τ, Arrow) and argument:
            pending.append(Observer((*steps, argument(τ.source)), τ.target))
        else:
            yield Observer(steps, τ)
