"""The methods that prove denotations equal, or one below the other, and the order in which to try them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from denote.equivalence import fix_laws
from denote.equivalence.directed import EXHAUSTED, exhausted_step
from denote.equivalence.pairs import Proof
from denote.equivalence.trees import Forest
from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import binder_type, leading_functions, numerals, recursions, type_in
from denote.symbolic.induction import Attempt, Goal
from denote.symbolic.measures import measures
from denote.symbolic.normal_forms import normal_form, tidied
from denote.symbolic.solver import Solver
from denote.symbolic.summaries import Summaries
from operational.evaluation.primitives import brief
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Binary, Fix, Fun, Num, Term, Var, apply, spine
from operational.syntax.types import NAT, Arrow, Type, arrows, uncurry

Tactic = Callable[[], Proof | bool]
"""Gives a proof, or False."""

_QUESTIONS = 40
_PART_STEPS = 25_000


class Prover:
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.conventions, self.budget = conventions, budget
        self.summaries = Summaries(conventions, Solver())

    def tactics(self, goal: Goal, sequential: bool) -> list[Tactic]:
        """The cheap ones first."""
        tidy = self.reshaped(goal, tidied)
        found: list[Tactic] = [partial(self.normal_forms, goal), partial(self.cases, tidy, 1, False)]
        if recursions(tidy.left) or recursions(tidy.right):
            found += [partial(self.cases, tidy, 1), partial(self.laws, goal), partial(self.cases, tidy, 2)]
            found += [
                partial(self.induction, tidy, 1),
                partial(self.congruence, goal),
                partial(self.induction, tidy, 2),
            ]
            found += [partial(self.congruence, tidy), partial(self.generalised, tidy), partial(self.cases, tidy, 4)]
            found += [partial(self.induction, tidy, 3)]
        else:
            found.append(partial(self.congruence, goal))
        return [partial(_guarded, tactic) for tactic in found + [partial(self.sequentially, tidy)] * sequential]

    def reshaped(self, goal: Goal, form: Callable[[Term, Conventions, Budget], Term]) -> Goal:
        left, right = (form(term, self.conventions, self.budget) for term in (goal.left, goal.right))
        return goal._replace(left=left, right=right)

    def normal_forms(self, goal: Goal) -> Proof | bool:
        left, right, *_ = self.reshaped(goal, normal_form)
        return left == right and Proof("equal normal forms", [f"both reduce to {brief(left)}"])

    def laws(self, goal: Goal) -> Proof | bool:
        left, right, *_ = self.reshaped(goal, normal_form)
        used = not self.conventions.by_value and fix_laws.joined(left, right, self.conventions, self.budget)
        return Proof("the laws of fix", [f"by {', then '.join(used)}"]) if used else False

    def cases(self, goal: Goal, levels: int, summarise: bool = True) -> Proof | bool:
        attempt = Attempt(goal, self.summaries, levels, self.budget, summarise)
        if not attempt.by_cases():
            return False
        method = "closed forms, by Park induction and a measure" if attempt.used else "cases, on unknown arguments"
        return Proof(method, _steps(attempt))

    def sequentially(self, goal: Goal) -> Proof | bool:
        """Arguments of first order are decision trees; of the others, only monotonicity is assumed."""
        attempt = Attempt(goal, self.summaries, 2, self.budget)
        forest, opaque = Forest(attempt.evaluator, _QUESTIONS), attempt.unknown
        attempt.unknown = lambda σ: forest.plant(σ)[1] if _first_order(σ) else opaque(σ)
        if not any(map(_first_order, uncurry(goal.type)[0])) or not attempt.by_cases() or forest.cramped:
            return False
        return Proof(EXHAUSTED, [exhausted_step(attempt.cases), *_steps(attempt)[:-1]], denotational=False)

    def induction(self, goal: Goal, levels: int) -> Proof | bool:
        if goal.ordered:
            return self.below(goal, levels)
        if first := self.below(goal._replace(ordered=True), levels):
            second = self.below(Goal(goal.right, goal.left, goal.type, True), levels)
            if isinstance(first, Proof) and isinstance(second, Proof):
                steps = [*(f"left ⊑ right: {s}" for s in first.steps), *(f"right ⊑ left: {s}" for s in second.steps)]
                return Proof(" and ".join(dict.fromkeys([first.method, second.method])), steps)
        return self.by_measure(goal, levels)

    def below(self, goal: Goal, levels: int) -> Proof | bool:
        if proof := _guarded(partial(self.cases, goal, levels)):
            return proof
        for fix in list(dict.fromkeys(recursions(goal.left)))[:4]:
            attempt = Attempt(goal, self.summaries, levels, self.budget)
            if _guarded(partial(attempt.by_approximants, fix)):
                if fix is goal.left:
                    return Proof(
                        "Park induction", [f"the other term g has F(g) ⊑ g, for {fix.name} = fix F", *_steps(attempt)]
                    )
                invariant = f"the invariant is that the term is below the other, with Fᵏ(⊥) for {fix.name} = fix F"
                return Proof("fixed-point induction", [invariant, *_steps(attempt)])
        return self.by_measure(goal, levels)

    def by_measure(self, goal: Goal, levels: int) -> Proof | bool:
        written = max(
            (leading_functions(t.body if isinstance(t, Fix) else t) for t in (goal.left, goal.right)), key=len
        )
        names = {
            i: written[i].name if i < len(written) else f"argument {i + 1}"
            for i, σ in enumerate(uncurry(goal.type)[0])
            if σ == NAT
        }
        for measure in islice(measures(names, numerals(goal.left, goal.right)), 10):
            attempt = Attempt(goal, self.summaries, levels, self.budget)
            if _guarded(partial(attempt.by_measure, measure)):
                return Proof("induction on a measure", [f"the measure is {measure.text}", *_steps(attempt)])
        return False

    def generalised(self, goal: Goal) -> Proof | bool:
        for mine, other in ((goal.left, goal.right), (goal.right, goal.left)):
            for general, conjecture, τ in _accumulators(mine, other, goal.type):
                lemma = self.reshaped(Goal(general, conjecture, Arrow(τ, goal.type), False), tidied)
                if isinstance(proof := self.induction(lemma, 2), Proof):
                    return Proof(
                        f"{proof.method}, generalising an accumulator",
                        [f"{brief(general)} = {brief(conjecture)}", *proof.steps],
                    )
        return False

    def congruence(self, goal: Goal) -> Proof | bool:
        """Where two terms differ only in parts, it is enough to relate those parts, whatever their variables are."""

        def related(t: Term, u: Term, Γ: dict[str, Type], whole: bool = False) -> list[str] | None:
            if t == u:
                return []
            if found := _aligned(t, u, Γ, self.conventions.by_value):
                steps: list[str] | None = []
                for part in found:
                    inner = None if steps is None else related(*part)
                    steps = None if steps is None or inner is None else steps + inner
                if steps is not None:
                    return steps
            if whole or isinstance(t, Fun):
                return None
            proof = self.budget.attempt(partial(self.part, t, u, Γ, goal.ordered), _PART_STEPS)
            if not isinstance(proof, Proof):
                return None
            return [f"{brief(t)} {'⊑' if goal.ordered else '='} {brief(u)}, by {proof.method}"]

        steps = related(goal.left, goal.right, {}, whole=True)
        return Proof("congruence", steps) if steps else False

    def part(self, t: Term, u: Term, Γ: dict[str, Type], ordered: bool) -> Proof | bool:
        τ = type_in(t, Γ)
        for x in sorted(t.free | u.free):
            t, u, τ = Fun(x, Γ[x], t), Fun(x, Γ[x], u), Arrow(Γ[x], τ)
        goal = Goal(t, u, τ, ordered)
        tidy = self.reshaped(goal, tidied)
        tactics: list[Tactic] = [partial(self.normal_forms, goal), partial(self.cases, tidy, 1, False)]
        if recursions(tidy.left) or recursions(tidy.right):
            tactics += [partial(self.laws, goal), partial(self.cases, tidy, 2), partial(self.induction, tidy, 2)]
        return next(filter(None, map(_guarded, tactics)), False)


def _guarded(tactic: Callable[[], Proof | bool]) -> Proof | bool:
    try:
        return tactic()
    except GaveUp:
        return False


def _steps(attempt: Attempt) -> list[str]:
    forms = [
        f"{s.name} has a closed form"
        + f", since its calls lower {s.measure.text if s.measure else ''}" * bool(s.measure)
        for s in attempt.used.values()
    ]
    return [*forms, f"{attempt.cases:,} case{'s' * (attempt.cases != 1)}"]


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


def _accumulators(term: Term, other: Term, τ: Type) -> Iterator[tuple[Term, Term, Type]]:
    """Where `term` starts a recursion on 0, 1 or the identity: the term with any a there instead; what that
    should come to, a + other, a * other or a other; and the type of a."""
    parameters = leading_functions(term)
    head, arguments = spine(parameters[-1].body if parameters else term)
    names = [p.name for p in parameters]
    if not isinstance(head, Fix) or len(set(names)) != len(uncurry(τ)[0]) or len(set(names)) != len(names):
        return
    a, result = Var(fresh("a", names)), apply(other, list(map(Var, names)))
    for i, argument in enumerate(arguments):
        if argument in (Num(0), Num(1)) and uncurry(τ)[1] == NAT:
            σ: Type = NAT
            conjecture: Term = Binary("+" if argument == Num(0) else "*", a, result)
        elif argument == Fun("x", uncurry(τ)[1], Var("x")):
            σ, conjecture = arrows([uncurry(τ)[1]], uncurry(τ)[1]), App(a, result)
        else:
            continue
        general = apply(head, [*arguments[:i], a, *arguments[i + 1 :]])
        for p in reversed([Fun(a.name, σ, a), *parameters]):
            general, conjecture = Fun(p.name, p.type, general), Fun(p.name, p.type, conjecture)
        yield general, conjecture, σ
