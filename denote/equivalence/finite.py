"""At a finite type, both denotations are computed exactly and compared on every argument."""

from __future__ import annotations

from collections.abc import Iterator

from denote.definability.elements import FiniteType
from denote.definability.steps import Step, parallel_term
from denote.equivalence.pairs import Proof
from denote.equivalence.witnesses import Judge
from denote.semantics.exact import ExactModel, has_small_types, points
from denote.symbolic.induction import Goal
from domains import Bottom
from domains.elements import Element
from operational.syntax.terms import Term
from operational.syntax.types import uncurry

METHOD = "exact denotations at finite types"
_MAX_POINTS = 40_000


def applies(goal: Goal, by_value: bool) -> bool:
    return points(goal.type, by_value) <= _MAX_POINTS and all(
        has_small_types(t, by_value) for t in (goal.left, goal.right)
    )


def compare(judge: Judge, goal: Goal) -> Proof | None:
    """A proof; or None, after handing in a use that shows the difference."""
    by_value, budget = judge.pair.conventions.by_value, judge.budget
    model = ExactModel(judge.pair.conventions, budget)
    types = [FiniteType(σ, by_value, budget) for σ in uncurry(goal.type)[0]]

    def differences(left: Element, right: Element, given: list[int]) -> Iterator[list[int]]:
        budget.tick()
        if len(given) < len(types) and not (by_value and Bottom in (type(left), type(right))):
            for i, d in enumerate(types[len(given)].domain.elements):
                yield from differences(left(d), right(d), [*given, i])
        elif left != right and not (goal.ordered and isinstance(left, Bottom)):
            yield given

    undefinable = 0
    for given in differences(model.denotation(goal.left), model.denotation(goal.right), []):
        if all(finite.is_definable(i) for finite, i in zip(types, given, strict=False)):
            judge.submit(judge.applied([_term(finite, i) for finite, i in zip(types, given, strict=False)]), METHOD)
            return None
        undefinable += 1
        if undefinable == 1 and not by_value and not judge.findings.parallel_witness:
            judge.submit(judge.applied([_term(finite, i) for finite, i in zip(types, given, strict=True)]), METHOD)
    count = f"{points(goal.type, by_value):,}"
    if not undefinable:
        return Proof(METHOD, [f"they were compared on all {count} choices of arguments"] if types else [])
    step = f"they differ on {undefinable:,} of the {count} choices of arguments, and no term denotes any of those"
    return Proof(METHOD, [step], denotational=False) if judge.pair.sequential else None


def _term(finite: FiniteType, element: int) -> Term:
    if term := finite.term(element):
        return term
    rows = [
        Step(tuple(answers[i] for answers in finite.questions), result)
        for i, result in enumerate(finite.tables[element])
    ]
    return finite.function(parallel_term(rows, list(finite.questions.values())))
