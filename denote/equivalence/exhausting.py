"""Equivalence by going through all the decision trees. This stands outside the checker, and is about contexts alone.

By the context lemma, only arguments can tell two terms apart. Without por each of those is sequential, and so behaves
like one of the trees. Recursions are unfolded twice, and beyond that are only known to be monotone.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from denote.equivalence.pairs import Grounds
from denote.equivalence.trees import Forest
from denote.equivalence.witnesses import Judge
from denote.proofs.core import Context, type_in
from denote.symbolic.algebra import GaveUp
from denote.symbolic.evaluator import binder_type
from denote.symbolic.opaque import Opaque
from denote.symbolic.spines import order, spines
from denote.symbolic.values import Thunk, index
from operational.evaluation.primitives import brief
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Fix, Fun, Term, Var
from operational.syntax.types import Type

METHOD = "exhausting the decision trees"

_QUESTIONS = 40
_SHARES = (10_000, 60_000, 400_000)


def exhausted(paths: int) -> Grounds:
    step = f"by the context lemma only arguments matter, and each sequential one falls under one of {paths:,} cases"
    return Grounds(METHOD, [step], denotational=False)


def exhausting(judge: Judge) -> Iterator[None]:
    """First the whole terms, and then only the parts in which they differ."""
    left, right = judge.cores
    methods = [partial(_Trees(judge).whole, left, right), partial(_Trees(judge).by_parts, left, right, {}, True)]
    for share in _SHARES:
        for method in list(methods):
            for grounds in judge.budget.attempt(lambda: [method()], share) or ():  # noqa: B023
                methods.remove(method)
                if grounds:
                    judge.findings.settle(grounds)
                    return
            yield


class _Trees:
    def __init__(self, judge: Judge) -> None:
        self.judge, self.pair = judge, judge.pair

    def whole(self, left: Term, right: Term) -> Grounds | None:
        """Arguments of first order are trees; of the others, only monotonicity is assumed. Failing that, the others
        are trees too, in case they are only given thunks."""
        orders = {order(σ) for spine in spines(type_in(left, {})) for σ in spine if isinstance(σ, Type)}
        found = self.agree(left, right, once=False) if 1 in orders else None
        return found or (self.agree(left, right, once=True) if max(orders, default=0) > 1 else None)

    def agree(self, left: Term, right: Term, once: bool) -> Grounds | None:
        ev = Opaque(self.judge.path(), self.pair.conventions, 2)
        forest, ways, paths = Forest(ev, _QUESTIONS, once), spines(type_in(left, {})), 0

        def argument(σ: Type | int) -> Thunk:
            return index(σ) if isinstance(σ, int) else forest.plant(σ)[1] if once or order(σ) == 1 else ev.unknown(σ)

        def holds() -> bool:
            nonlocal paths
            paths += 1
            arguments = list(map(argument, ev.path.choose(lambda: list(ways))))
            violation, _ = ev.violation(ev.delay(left, {}), ev.delay(right, {}), arguments, self.pair.ordered)
            return not forest.cramped and not ev.path.possible(violation)

        with suppress(GaveUp):
            return exhausted(paths) if ev.path.always(holds) else None
        return None

    def by_parts(self, t: Term, u: Term, Γ: Context, outermost: bool = False) -> Grounds | None:
        """Equivalence is a congruence, so it is enough to relate the parts that differ, for all their variables."""
        parts = [part for part in _aligned(t, u, Γ, self.pair.conventions.by_value) if part[0] != part[1]]
        steps: list[str] = []
        for part in parts:
            if not (grounds := self.by_parts(*part)):
                break
            steps += grounds.steps
        else:
            if parts:
                return Grounds(METHOD, steps, denotational=False)
        if outermost or isinstance(t, Fun):
            return None
        claim = f"{brief(t)} {'≤' if self.pair.ordered else '≅'} {brief(u)}"
        for x in sorted(t.free | u.free):
            t, u = Fun(x, Γ[x], t), Fun(x, Γ[x], u)
        grounds = self.whole(t, u)
        return grounds and grounds._replace(steps=[f"the terms differ where {claim}: {grounds.steps[0]}"])


def _aligned(t: Term, u: Term, Γ: Context, by_value: bool) -> list[tuple[Term, Term, Context]]:
    """The corresponding parts, if both terms are the same construct and those have the same types."""
    if type(t) is not type(u) or t.label() != u.label():
        return []
    if isinstance(t, Fun | Fix) and isinstance(u, Fun | Fix):
        if by_value and isinstance(t, Fix) and not (isinstance(t.body, Fun) and isinstance(u.body, Fun)):
            return []  # Its variable may stand for ⊥, which by value an unknown never does.
        x = fresh(t.name, {*Γ, *t.free, *u.free})
        return [(substitute(t.body, {t.name: Var(x)}), substitute(u.body, {u.name: Var(x)}), {**Γ, x: binder_type(t)})]
    parts = [(a, b, Γ) for (_, a), (_, b) in zip(t.parts(), u.parts(), strict=True)]
    return parts if all(type_in(a, Γ) == type_in(b, Γ) for a, b, _ in parts) else []
