"""The ways to take an element to a ground type: by applying it, and by projecting."""

from __future__ import annotations

from collections.abc import Sequence

from operational.syntax.terms import App, Project, Term
from operational.syntax.types import Type, uncurry

Spine = list[Type | int]
"""The type of each argument, and the index of each projection."""


def spines(τ: Type) -> list[Spine]:
    sources, target = uncurry(τ)
    return [[*sources, i, *rest] for i, part in enumerate(target.parts()) for rest in spines(part)] or [[*sources]]


def end_of(τ: Type, spine: Sequence[Type | Term | int]) -> Type:
    """The type that a spine, or the start of one, leads to."""
    for step in spine:
        τ = τ.parts()[step if isinstance(step, int) else 1]
    return τ


def eliminated(term: Term, steps: Sequence[Term | int]) -> Term:
    for step in steps:
        term = Project(step, term) if isinstance(step, int) else App(term, step)
    return term


def order(τ: Type) -> int:
    """0 for data, 1 for functions on data, and so on."""
    return max([1 + order(σ) for spine in spines(τ) for σ in spine if isinstance(σ, Type)], default=0)
