"""The checker. It makes the first goal from the claim's own terms, and every other goal by a rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from denote.proofs.core import NotCore, core_of, type_in
from denote.proofs.equations import Shapes
from denote.proofs.goals import NOTHING, Goal, Rejected, require
from denote.proofs.rules import (
    Argument,
    BothWays,
    Calculation,
    Cases,
    Claim,
    Congruence,
    FixedPointInduction,
    Induction,
    Lemma,
    Parts,
    Proof,
    Reason,
    Split,
    Step,
)
from denote.proofs.solver import Formula
from denote.proofs.steps import Situation
from operational.limits import Budget, Exhausted, deep
from operational.outcomes import Conventions
from operational.typing.rules import IllTyped

_EFFORT = 20
_PLAINLY = Calculation((), depth=1)


class Invalid(Exception):
    """Names the step that fails, and says why."""


class Undecided(Exhausted):
    """Z3 could not tell whether a step follows."""


class Checked(list[tuple[Conventions, Goal]]):
    """Goals of lemmas that have been checked, so that several claims can share one. Only the checker adds to it."""


@deep
def check(claim: Claim, proof: Proof, budget: Budget, checked: Checked | None = None) -> None:
    """Returns only if the claim is true. Raises `Invalid`, or one of `OUT_OF_BOUNDS`."""
    if claim.statement.left == claim.statement.right:
        return
    try:
        goal = goal_of(claim, budget)
    except (Rejected, NotCore, IllTyped) as why:
        raise Invalid(f"the claim: {why}") from None
    Checker(claim.conventions, budget, checked).check(goal, proof, "the claim")


def goal_of(claim: Claim, budget: Budget) -> Goal:
    s, τ = claim.statement, claim.type
    require(τ.closed, "its type is not closed")
    left, right = (core_of(side, τ, dict(s.variables), claim.conventions, budget) for side in (s.left, s.right))
    return NOTHING.lemma(replace(s, left=left, right=right))


class Checker:
    def __init__(self, conventions: Conventions, budget: Budget, checked: Checked | None = None) -> None:
        self.conventions, self.budget, self.shapes = conventions, budget, Shapes()
        self.checked = Checked() if checked is None else checked

    def check(self, goal: Goal, proof: Proof, where: str) -> None:
        self.budget.tick()
        try:
            left = self.apply(goal, proof)
        except (Rejected, NotCore) as why:
            raise Invalid(f"{where}: {why}") from None
        for label, subgoal, subproof in left:
            shared = isinstance(proof, Lemma) and subproof is proof.proof and not goal.Γ
            if not (shared and (self.conventions, subgoal) in self.checked):
                self.check(subgoal, subproof, f"{where[-200:]}, {label}" if label else where)
                self.checked += [(self.conventions, subgoal)] * shared

    def apply(self, goal: Goal, proof: Proof) -> list[tuple[str, Goal, Proof]]:
        """The goals that the proof's first rule leaves, each with its own proof."""
        match proof:
            case Calculation():
                self.calculate(goal, proof)
                return []
            case Cases(cases):
                left = [(f"case {i}", goal.case(case.conditions), case.proof) for i, case in enumerate(cases, 1)]
                here = self.situation(goal)
                covered = here.some(*[here.all_of(case.conditions, here.ρ) for case in cases])
                require(_follows(here, covered, (), 0), "the cases leave something out")
                return left
            case Argument(name, alike, rest):
                applied = [("", goal.applied(name), rest)]
                if self.conventions.by_value:
                    return [(f"definedness before {name}", goal.alike(), alike or _PLAINLY), *applied]
                return applied
            case Parts(first, second):
                return [("the first parts", goal.part(0), first), ("the second parts", goal.part(1), second)]
            case Split(variable, x, y, rest):
                return [("", goal.split(variable, x, y), rest)]
            case Congruence(place, differences):
                pairs = enumerate(zip(goal.congruence(place, differences), differences, strict=True), 1)
                return [(f"difference {i}", inner, difference.proof) for i, (inner, difference) in pairs]
            case BothWays(below, above):
                lower, upper = goal.both_ways()
                return [("left ⊑ right", lower, below), ("right ⊑ left", upper, above)]
            case Lemma(name, statement, own, rest):
                return [(name, goal.lemma(statement), own), ("", goal.assuming(name, statement), rest)]
            case Induction(name, variables, measure, rest):
                return [("the induction", goal.induction(name, variables, measure), rest)]
            case FixedPointInduction(name, variables, recursions, t, u, base, step):
                goals = goal.fixed_point(name, variables, recursions, t, u)
                labels = "the property's left side", "the property's right side", "the base case", "the induction step"
                return list(zip(labels, goals, (_PLAINLY, _PLAINLY, base, step), strict=True))

    def calculate(self, goal: Goal, calculation: Calculation) -> None:
        """Calculation: = and ⊑ are transitive."""
        here, τ, line = self.situation(goal), goal.type, goal.left
        for i, step in enumerate([*calculation.steps, Step("=")], 1):
            following = step.term or goal.right
            require(step.relation in ("=", goal.relation), "step {} shows only ⊑", i)
            require(type_in(following, goal.Γ) == τ, "step {} has another type", i)
            conclusion = line is following or here.between(line, step.relation, following)
            holds = _follows(here, conclusion, step.reasons, calculation.depth)
            require(holds, "step {} does not follow from its reasons: {} {} {}", i, line, step.relation, following)
            line = following

    def situation(self, goal: Goal) -> Situation:
        return Situation(goal, self.conventions, self.budget, self.shapes)


def _follows(here: Situation, conclusion: Formula, reasons: Sequence[Reason], depth: int) -> bool:
    if not (holds := here.follows(conclusion, reasons, depth, _EFFORT)) and here.undecided:
        raise Undecided("Z3 could not decide a step")
    return holds
