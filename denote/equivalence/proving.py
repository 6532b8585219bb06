"""The methods that prove denotations equal, or one below the other, and the order in which to try them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from denote.equivalence import fix_laws
from denote.equivalence.directed import EXHAUSTED, exhausted_step
from denote.equivalence.inductions import Inductions
from denote.equivalence.pairs import Proof
from denote.equivalence.trees import Forest
from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import binder_type, recursions, type_in
from denote.symbolic.induction import Attempt, Goal
from denote.symbolic.normal_forms import normal_form
from denote.symbolic.summaries import Summaries
from operational.evaluation.primitives import brief
from operational.limits import Budget
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Fix, Fun, Term, Var
from operational.syntax.types import Arrow, Type, uncurry

Tactic = Callable[[], Proof | None]

_QUESTIONS = 40
_PART_STEPS = 15_000


class Prover:
    def __init__(self, summaries: Summaries, budget: Budget) -> None:
        self.summaries, self.conventions, self.budget = summaries, summaries.conventions, budget
        self.inductions = Inductions(summaries, budget)

    def tactics(self, goal: Goal, sequential: bool) -> list[Tactic]:
        """The cheap ones first. If `sequential`, some are about contexts only."""
        inductions, tidy = self.inductions, self.inductions.tidy(goal)
        recursive = bool(recursions(tidy.left) or recursions(tidy.right))
        found: list[Tactic] = [*self.quick_tactics(goal, tidy), *[partial(inductions.prove, tidy, 1)] * recursive]
        found += [partial(self.congruence, goal, False), *[partial(self.sequentially, tidy)] * sequential]
        if recursive:
            found += [partial(inductions.generalised, tidy), partial(inductions.prove, tidy, 2)]
            found += [partial(self.cases, tidy, 4), partial(self.congruence, tidy, False)]
            found += [partial(inductions.in_double_steps, tidy), partial(inductions.prove, tidy, 3)]
        return [*found, partial(self.congruence, goal, True)] if sequential else found

    def quick_tactics(self, goal: Goal, tidy: Goal) -> list[Tactic]:
        found: list[Tactic] = [partial(self.normal_forms, goal), partial(self.cases, tidy, 1, False)]
        if recursions(tidy.left) or recursions(tidy.right):
            found += [partial(self.laws, goal), partial(self.cases, tidy, 1), partial(self.cases, tidy, 2)]
        return found

    def normal_forms(self, goal: Goal) -> Proof | None:
        left, right = (normal_form(term, self.conventions, self.budget) for term in (goal.left, goal.right))
        return Proof("equal normal forms", [f"both reduce to {brief(left)}"]) if left == right else None

    def laws(self, goal: Goal) -> Proof | None:
        left, right = (normal_form(term, self.conventions, self.budget) for term in (goal.left, goal.right))
        used = not self.conventions.by_value and fix_laws.joined(left, right, self.conventions, self.budget)
        return Proof("the laws of fix", [f"by {', then '.join(used)}"]) if used else None

    def cases(self, goal: Goal, levels: int, summarise: bool = True) -> Proof | None:
        attempt = Attempt(goal, self.summaries, levels, self.budget, summarise)
        if not attempt.by_cases():
            return None
        method = "closed forms, from Park induction and a measure" if attempt.used else "cases, on unknown arguments"
        return Proof(method, attempt.steps())

    def sequentially(self, goal: Goal) -> Proof | None:
        """Arguments of first order are decision trees; of the others, only monotonicity is assumed. Failing that,
        the others are trees too, in case they are only given thunks."""
        functions = [σ for σ in uncurry(goal.type)[0] if isinstance(σ, Arrow)]
        proof = self.on_trees(goal, once=False) if any(map(_first_order, functions)) else None
        return proof or (None if all(map(_first_order, functions)) else self.on_trees(goal, once=True))

    def on_trees(self, goal: Goal, once: bool) -> Proof | None:
        attempt = Attempt(goal, self.summaries, 2, self.budget)
        forest, opaque = Forest(attempt.evaluator, _QUESTIONS, once), attempt.unknown
        attempt.unknown = lambda σ: forest.plant(σ)[1] if once or _first_order(σ) else opaque(σ)
        agreed = attempt.always(lambda: not forest.cramped and attempt.refuted(goal.left, {}, attempt.arguments()))
        if not agreed or forest.cramped:
            return None
        return Proof(EXHAUSTED, [exhausted_step(attempt.cases), *attempt.steps()[:-1]], denotational=False)

    def congruence(self, goal: Goal, sequential: bool) -> Proof | None:
        """Where two terms differ only in parts, it is enough to relate those parts, whatever their variables are."""

        def related(t: Term, u: Term, Γ: dict[str, Type], whole: bool = False) -> list[Proof] | None:
            if t == u:
                return []
            proofs: list[Proof] = []
            for part in (parts := _aligned(t, u, Γ, self.conventions.by_value)):
                if (inner := related(*part)) is None:
                    break
                proofs += inner
            else:
                if parts:
                    return proofs
            if whole or isinstance(t, Fun):
                return None
            proof = self.budget.attempt(partial(self.part, t, u, Γ, goal.ordered, sequential), _PART_STEPS)
            step = f"{brief(t)} {'is below' if goal.ordered else 'equals'} {brief(u)}"
            return [proof._replace(steps=[f"{step}, by {proof.method}"])] if proof else None

        if not (proofs := related(goal.left, goal.right, {}, whole=True)):
            return None
        return Proof("congruence", [proof.steps[0] for proof in proofs], all(proof.denotational for proof in proofs))

    def part(self, t: Term, u: Term, Γ: dict[str, Type], ordered: bool, sequential: bool) -> Proof | None:
        τ = type_in(t, Γ)
        for x in sorted(t.free | u.free):
            t, u, τ = Fun(x, Γ[x], t), Fun(x, Γ[x], u), Arrow(Γ[x], τ)
        tidy = self.inductions.tidy(goal := Goal(t, u, τ, ordered))
        tactics = self.quick_tactics(goal, tidy)
        if sequential:
            tactics[2:] = [partial(self.sequentially, tidy)]
        elif recursions(tidy.left) or recursions(tidy.right):
            tactics += [partial(self.inductions.prove, tidy, levels) for levels in (1, 2)]
        return next(filter(None, map(tried, tactics)), None)


def tried(tactic: Tactic) -> Proof | None:
    try:
        return tactic()
    except GaveUp:
        return None


def _first_order(τ: Type) -> bool:
    return isinstance(τ, Arrow) and not any(isinstance(σ, Arrow) for σ in uncurry(τ)[0])


def _aligned(t: Term, u: Term, Γ: dict[str, Type], by_value: bool) -> list[tuple[Term, Term, dict[str, Type]]]:
    """The corresponding parts, if both terms are the same construct."""
    if type(t) is not type(u) or t.label() != u.label():
        return []
    if isinstance(t, Fun | Fix) and isinstance(u, Fun | Fix):
        if by_value and isinstance(t, Fix) and not (isinstance(t.body, Fun) and isinstance(u.body, Fun)):
            return []  # Its variable may stand for ⊥, which by value an unknown never does.
        x = fresh(t.name, t.free | u.free)
        return [(substitute(t.body, {t.name: Var(x)}), substitute(u.body, {u.name: Var(x)}), {**Γ, x: binder_type(t)})]
    if isinstance(t, App) and isinstance(u, App) and type_in(t.argument, Γ) != type_in(u.argument, Γ):
        return []
    return [(a, b, Γ) for (_, a), (_, b) in zip(t.parts(), u.parts(), strict=True)]
