"""One step of a calculation: what its reasons say, and whether it follows from them."""

from __future__ import annotations

from collections.abc import Sequence

from denote.proofs.core import type_in
from denote.proofs.elements import Element
from denote.proofs.equations import Environment, Equations, Shapes
from denote.proofs.goals import Goal, Recursion, require
from denote.proofs.rules import HOLE, Condition, Evaluate, Monotonicity, Reason, Relation, Unfold, Use
from denote.proofs.solver import Formula
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Fun, Term
from operational.syntax.types import NAT


class Situation(Equations):
    """A goal's variables as unknowns, and its conditions as formulas. Sides and hypotheses are not assumed."""

    def __init__(self, goal: Goal, conventions: Conventions, budget: Budget, shapes: Shapes) -> None:
        super().__init__(conventions, budget, shapes)
        self.goal = goal
        self.ρ = {
            x: self.opaque(object(), (), τ, goal.iterates[x]) if x in goal.iterates else self.variable(τ)
            for x, τ in goal.Γ.items()
        }
        self.given = self.all_of(goal.conditions, self.ρ)

    def all_of(self, conditions: Sequence[Condition], ρ: Environment) -> Formula:
        found = []
        for condition in conditions:
            d = self.meaning(condition.term, ρ)
            if condition.outcome in ("true", "false"):
                true = self.is_true(d)
                found.append(true if condition.outcome == "true" else self.every(d.defined, self.negation(true)))
            else:
                found.append(d.defined if condition.outcome == "value" else self.negation(d.defined))
        return self.every(*found)

    def between(self, left: Term, relation: Relation, right: Term) -> Formula:
        return self.related(self.meaning(left, self.ρ), relation, self.meaning(right, self.ρ))

    def follows(self, conclusion: Formula, reasons: Sequence[Reason], depth: int, effort: int) -> bool:
        """Whether the conditions and the reasons leave no room for the conclusion to fail."""
        facts = [self.fact(reason) for reason in reasons]
        if conclusion is True or (isinstance(conclusion, str) and conclusion in facts):
            return True
        laws = self.laws([self.given, *facts, conclusion], Monotonicity() in reasons, depth)
        return self.entail([self.given, *facts, *laws], conclusion, effort)

    def fact(self, reason: Reason) -> Formula:
        match reason:
            case Unfold(recursion, place):
                unfolded = Recursion.of(recursion).after(recursion)
                return self.placed(self.meaning(recursion, {}), "=", self.meaning(unfolded, {}), place)
            case Evaluate(term, depth):
                type_in(term, self.goal.Γ)
                require(depth >= 0, "a depth is negative")
                self.unfoldings = depth
                try:
                    unfolded_everywhere = self.meaning(term, self.ρ)
                finally:
                    self.unfoldings = 0
                return self.related(self.meaning(term, self.ρ), "=", unfolded_everywhere)
            case Use():
                return self.implies(*self.instance(reason))
        return True

    def placed(self, d: Element, relation: Relation, e: Element, place: Term) -> Formula:
        """Every term is monotone in its variables, so d ⊑ e gives place[d] ⊑ place[e]."""
        type_in(place, {**self.goal.Γ, HOLE.name: d.type})
        left, right = (self.meaning(place, {**self.ρ, HOLE.name: side}) for side in (d, e))
        return self.related(left, relation, right)

    def instance(self, use: Use) -> tuple[Formula, Formula]:
        """What an instance of a hypothesis needs, and what it then gives. It needs its conditions; by value, to be
        made of values; and in an induction, to be smaller."""
        require(use.name in self.goal.hypotheses, "there is no {} here", use.name)
        statement, measure = self.goal.hypotheses[use.name]
        types = dict(statement.variables)
        for x, term in use.instance:
            require(types.get(x) == type_in(term, self.goal.Γ), "{} cannot stand for {}", term, x)
        given = {x: self.meaning(term, self.ρ) for x, term in use.instance}
        ρ, rest = self.ρ | given, [x for x in types if x not in given]
        for term in (*measure, *(condition.term for condition in statement.conditions)):
            require(term.free.isdisjoint(rest), "the instance leaves out a variable of {}", term)
        needs = [self.all_of(statement.conditions, ρ), *(d.defined for d in given.values() if self.by_value)]
        if measure:
            needs.append(self.smaller(measure, ρ))
        left, right = statement.left, statement.right
        for x in reversed(rest):
            left, right = Fun(x, types[x], left), Fun(x, types[x], right)
        gives = self.placed(self.meaning(left, ρ), statement.relation, self.meaning(right, ρ), use.place)
        return self.every(*needs), gives

    def smaller(self, measure: Sequence[Term], ρ: Environment) -> Formula:
        def size(d: Element) -> Formula:
            return self.choice(self.is_true(self.operation(">", d, Element(NAT, True, 0))), d.content, 0)

        found: Formula = False
        for part in reversed(measure):
            new, old = size(self.meaning(part, ρ)), size(self.meaning(part, self.ρ))
            found = self.some(self.compare("<", new, old), self.every(self.compare("=", new, old), found))
        return found
