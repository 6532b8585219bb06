"""At a finite type, both denotations are computed exactly and compared on every argument. This stands outside the
checker."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from denote.definability.elements import FiniteType
from denote.equivalence.pairs import Grounds
from denote.equivalence.witnesses import Judge
from denote.semantics.exact import ExactModel, has_small_types, points
from domains import Bottom, project
from domains.elements import Element
from operational.syntax.types import Arrow, Type

METHOD = "computing both denotations"
Choice = tuple[FiniteType | None, int]
"""An argument, by its place in its type; or the index of a projection."""

_MAX_POINTS = 40_000
_SHARES = (20_000, 200_000, 2_000_000, 20_000_000)


def comparing(judge: Judge) -> Iterator[None]:
    by_value = judge.pair.conventions.by_value
    if points(judge.pair.type, by_value) > _MAX_POINTS or not all(has_small_types(t, by_value) for t in judge.cores):
        return
    for share in _SHARES:
        for grounds in judge.budget.attempt(lambda: [_compare(judge)], share) or ():
            if grounds:
                judge.findings.settle(grounds)
            return
        yield


def _compare(judge: Judge) -> Grounds | None:
    """None if the terms may differ, after handing in a use that shows it."""
    by_value, budget = judge.pair.conventions.by_value, judge.budget
    model = ExactModel(judge.pair.conventions, budget)
    finite_type = cache(lambda σ: FiniteType(σ, by_value, budget))

    def differences(left: Element, right: Element, τ: Type, given: list[Choice]) -> Iterator[list[Choice]]:
        budget.tick()
        if not τ.parts() or (by_value and Bottom in (type(left), type(right))):
            if left != right and not (judge.pair.ordered and isinstance(left, Bottom)):
                yield given
        elif isinstance(τ, Arrow):
            for i, d in enumerate(finite_type(τ.source).domain.elements):
                yield from differences(left(d), right(d), τ.target, [*given, (finite_type(τ.source), i)])
        else:
            for i, σ in enumerate(τ.parts()):
                yield from differences(project(left, i), project(right, i), σ, [*given, (None, i)])

    undefinable, (left, right) = 0, map(model.denotation, judge.cores)
    for given in differences(left, right, judge.pair.type, []):
        if not all(not finite or finite.understood for finite, _ in given):
            return None
        definable = all(not finite or finite.is_definable(i) for finite, i in given)
        undefinable += not definable
        if definable or (undefinable == 1 and not by_value and not judge.findings.parallel_witness):
            judge.submit(judge.applied([finite.parallel_term(i) if finite else i for finite, i in given]), METHOD)
        if definable:
            return None
    count = f"{points(judge.pair.type, by_value):,}"
    if not undefinable:
        return Grounds(
            METHOD, [f"they were compared on all {count} choices of arguments"] if judge.pair.type.parts() else []
        )
    step = f"they differ on {undefinable:,} of the {count} choices of arguments, and no term denotes any of those"
    return Grounds(METHOD, [step], denotational=False) if judge.pair.sequential else None
