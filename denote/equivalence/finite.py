"""At a finite type, both denotations are computed exactly and compared on every argument. This stands outside the
checker."""

from __future__ import annotations

from collections.abc import Iterator

from denote.definability.elements import FiniteType
from denote.equivalence.pairs import Grounds
from denote.equivalence.witnesses import Judge
from denote.semantics.exact import ExactModel, has_small_types, points
from domains import Bottom
from domains.elements import Element
from operational.syntax.types import uncurry

METHOD = "computing both denotations"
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
    types = [FiniteType(σ, by_value, budget) for σ in uncurry(judge.pair.type)[0]]

    def differences(left: Element, right: Element, given: list[int]) -> Iterator[list[int]]:
        budget.tick()
        if len(given) < len(types) and not (by_value and Bottom in (type(left), type(right))):
            for i, d in enumerate(types[len(given)].domain.elements):
                yield from differences(left(d), right(d), [*given, i])
        elif left != right and not (judge.pair.ordered and isinstance(left, Bottom)):
            yield given

    undefinable = 0
    for given in differences(model.denotation(judge.cores[0]), model.denotation(judge.cores[1]), []):
        if all(finite.is_definable(i) for finite, i in zip(types, given, strict=False)):
            judge.submit(
                judge.applied([finite.parallel_term(i) for finite, i in zip(types, given, strict=False)]), METHOD
            )
            return None
        undefinable += 1
        if undefinable == 1 and not by_value and not judge.findings.parallel_witness:
            judge.submit(
                judge.applied([finite.parallel_term(i) for finite, i in zip(types, given, strict=True)]), METHOD
            )
    count = f"{points(judge.pair.type, by_value):,}"
    if not undefinable:
        return Grounds(METHOD, [f"they were compared on all {count} choices of arguments"] if types else [])
    step = f"they differ on {undefinable:,} of the {count} choices of arguments, and no term denotes any of those"
    return Grounds(METHOD, [step], denotational=False) if judge.pair.sequential else None
