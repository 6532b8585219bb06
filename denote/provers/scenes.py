"""What a search knows at one place in a proof: the variables, the conditions on them, and what follows from those."""

from __future__ import annotations

from collections.abc import Hashable

from denote.proofs.equations import Shapes
from denote.proofs.goals import Goal
from denote.proofs.rules import Condition
from denote.proofs.solver import Formula
from denote.proofs.steps import Situation
from denote.provers.polynomials import Atoms
from denote.provers.recursions import Recursions
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Binary, Term

EFFORT = 1
"""For Z3, in a search. The checker is far more patient, so it agrees with what a search has found."""


class Workshop:
    """What all the searches for one question share."""

    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.conventions, self.by_value, self.budget = conventions, conventions.by_value, budget
        self.shapes, self.atoms, self.recursions = Shapes(), Atoms(), Recursions(conventions, budget)
        self.scenes: dict[Hashable, Scene] = {}

    def scene(self, goal: Goal) -> Scene:
        key = tuple(goal.Γ.items()), goal.conditions, tuple(goal.iterates.items())
        if key not in self.scenes:
            self.scenes[key] = Scene(goal, self)
        self.scenes[key].situation.goal = goal
        return self.scenes[key]


class Scene:
    def __init__(self, goal: Goal, shop: Workshop) -> None:
        self.shop, self.Γ, self.conditions, self.iterates = shop, goal.Γ, goal.conditions, goal.iterates
        self.situation = Situation(goal, shop.conventions, shop.budget, shop.shapes)
        self.certain: dict[Formula, bool] = {}
        self.simplified: dict[Hashable, Term] = {}

    def entails(self, formula: Formula) -> bool:
        if formula not in self.certain:
            self.certain[formula] = self.situation.follows(formula, (), 0, EFFORT)
        return self.certain[formula]

    def excludes(self, formula: Formula) -> bool:
        return self.entails(self.situation.negation(formula))

    def formula(self, *conditions: Condition) -> Formula:
        return self.situation.all_of(conditions, self.situation.ρ)

    def meets(self, condition: Condition) -> bool:
        """Whether it is proved. A term with bound variables in it meets nothing."""
        if not condition.term.free <= self.Γ.keys():
            return False
        return (formula := self.formula(condition)) is not False and self.entails(formula)

    def never(self, test: Term) -> bool:
        """Whether a test is proved to be false or ⊥."""
        return test.free <= self.Γ.keys() and self.excludes(self.formula(Condition(test)))

    def at_least(self, t: Term, u: Term) -> bool:
        """Whether t ≥ u wherever both have values."""
        return self.never(Binary("<", t, u))

    def equal(self, t: Term, u: Term) -> bool:
        return self.entails(self.situation.between(t, "=", u))
