"""Goals, and the goals that each rule leaves. Each rule says why those are enough, under either strategy."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from denote.proofs.core import bottom, shown, type_in
from denote.proofs.rules import HOLE, Bindings, Condition, Difference, Relation, Statement, Variables
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Fix, Fun, Let, Num, Pair, Project, Term, Var, apply, unfold
from operational.syntax.types import BOOL, NAT, Arrow, Compound, Product, Type

GROWS, BOUNDED = "{} grows", "{} is below its limit"
"""The names of what is known of an iterate."""


class Rejected(Exception):
    """A rule does not apply."""


def require(holds: object, why_not: str, *about: object) -> None:
    if not holds:
        raise Rejected(why_not.format(*[shown(x) if isinstance(x, Term) else x for x in about]))


class Hypothesis(NamedTuple):
    statement: Statement
    measure: tuple[Term, ...] = ()
    """If there is one, the statement holds only where that is smaller than it is in the goal."""

    @property
    def mentions(self) -> set[str]:
        s = self.statement
        inside = {x for t in (s.left, s.right, *(c.term for c in s.conditions)) for x in t.free}
        return (inside - dict(s.variables).keys()).union(*(t.free for t in self.measure))


@dataclass(frozen=True)
class Goal:
    """For all values of the variables in Γ that meet the conditions and the hypotheses, left is related to right."""

    left: Term
    relation: Relation
    right: Term
    Γ: Mapping[str, Type] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
    hypotheses: Mapping[str, Hypothesis] = field(default_factory=dict)
    iterates: Mapping[str, Term] = field(default_factory=dict)
    """The variables that stand for iterates, each with a term of its shape. By value, only these may be ⊥."""

    @property
    def type(self) -> Type:
        return type_in(self.left, self.Γ)

    def case(self, conditions: Sequence[Condition]) -> Goal:
        """Cases: the goal holds if it does in each of some cases, one of which must arise."""
        for condition in conditions:
            τ = type_in(condition.term, self.Γ)
            fits = τ == BOOL or (not isinstance(τ, Compound) and condition.outcome in ("value", "⊥"))
            require(fits, "{} is no condition", condition.term)
        return replace(self, conditions=(*self.conditions, *conditions))

    def applied(self, name: str) -> Goal:
        """Argument: functions are ordered pointwise. By value they are strict, so only values need trying; but ⊥ is
        not the function that is ⊥ everywhere, so the goal `alike` is left too."""
        τ = self.type
        require(isinstance(τ, Arrow), "the sides are not functions")
        require(name not in self.Γ, "{} is not new", name)
        assert isinstance(τ, Arrow)
        x = Var(name)
        return replace(self, left=App(self.left, x), right=App(self.right, x), Γ={**self.Γ, name: τ.source})

    def alike(self) -> Goal:
        """By value, (fun g. 0) t is 0 just when t is defined."""
        test = Fun("g", self.type, Num(0))
        return replace(self, left=App(test, self.left), right=App(test, self.right))

    def part(self, i: int) -> Goal:
        """Parts: pairs are ordered part by part. That is so by value too, where both parts of ⊥ are ⊥."""
        require(isinstance(self.type, Product), "the sides are not pairs")
        return replace(self, left=Project(i, self.left), right=Project(i, self.right))

    def split(self, variable: str, first: str, second: str) -> Goal:
        """Split: by name every element of a product is a pair, and by value every one but ⊥ is a pair of values."""
        ((_, τ),) = self.general([variable])
        require(isinstance(τ, Product), "{} is no pair", variable)
        require(first != second and first not in self.Γ and second not in self.Γ, "the parts' names are not new")
        Γ = {x: σ for x, σ in self.Γ.items() if x != variable} | dict(zip((first, second), τ.parts(), strict=True))
        pair = {variable: Pair(Var(first), Var(second))}
        left, right = substitute(self.left, pair), substitute(self.right, pair)
        conditions = tuple(replace(c, term=substitute(c.term, pair)) for c in self.conditions)
        return Goal(left, self.relation, right, Γ, conditions, self.without([variable]), self.iterates)

    def congruence(self, place: Term, differences: Sequence[Difference]) -> list[Goal]:
        """Congruence: every construct is monotone in its parts, taken as functions of the variables that it binds.
        By value those must stand for values. A fun's does; and so does a fix's, if its chain can start at a fun."""
        goals: list[Goal] = []

        def filled(t: Term, bound: dict[str, Type]) -> tuple[Term, Term]:
            if HOLE.name not in t.free:
                return t, t
            if t == HOLE:
                require(len(goals) < len(differences), "a hole is left empty")
                left, right = differences[len(goals)].left, differences[len(goals)].right
                variables = tuple((x, τ) for x, τ in bound.items() if x in left.free | right.free)
                goals.append(self.lemma(Statement(variables, (), left, self.relation, right)))
                return left, right
            if isinstance(t, Fun | Fix) and t.type and (isinstance(t, Fun) or isinstance(t.body, Fun)):
                bound = {**bound, t.name: t.type}
            else:
                require(not any(names for names, _ in t.parts()), "the variable of {} may not be a value", t)
            parts = [(names, filled(part, bound)) for names, part in t.parts()]
            return t.rebuild([(xs, u) for xs, (u, _) in parts]), t.rebuild([(xs, u) for xs, (_, u) in parts])

        require(filled(place, {}) == (self.left, self.right), "the sides are not the place with its holes filled")
        require(len(goals) == len(differences), "a difference has no hole")
        return goals

    def both_ways(self) -> tuple[Goal, Goal]:
        """Both ways: ⊑ is a partial order."""
        return replace(self, relation="⊑"), replace(self, left=self.right, relation="⊑", right=self.left)

    def lemma(self, statement: Statement) -> Goal:
        """Lemma: what is proved here may be `assumed`. Its variables hide those of the same names, and with them
        all that is known of those."""
        own = dict(statement.variables)
        require(len(own) == len(statement.variables), "a variable is bound twice")
        require(all(τ.closed for τ in own.values()), "a variable's type is not closed")
        Γ = {**self.Γ, **own}
        require(type_in(statement.left, Γ) == type_in(statement.right, Γ), "the sides have different types")
        conditions = tuple(c for c in self.conditions if c.term.free.isdisjoint(own))
        iterates = {x: shape for x, shape in self.iterates.items() if x not in own}
        inner = Goal(statement.left, statement.relation, statement.right, Γ, conditions, self.without(own), iterates)
        return inner.case(statement.conditions)

    def assuming(self, name: str, statement: Statement) -> Goal:
        return replace(self, hypotheses={**self.hypotheses, name: Hypothesis(statement)})

    def induction(self, name: str, variables: Sequence[str], measure: tuple[Term, ...]) -> Goal:
        """Induction: tuples of natural numbers are well ordered. A part that is ⊥, or negative, counts as 0."""
        require(measure and all(type_in(part, self.Γ) == NAT for part in measure), "a measure is made of numbers")
        statement = Statement(self.general(variables), self.conditions, self.left, self.relation, self.right)
        return replace(self, hypotheses={**self.without(variables), name: Hypothesis(statement, measure)})

    def fixed_point(
        self, name: str, variables: Sequence[str], recursions: Bindings, left: Term, right: Term
    ) -> tuple[Goal, Goal, Goal, Goal]:
        """Fixed-point induction. It leaves four goals: that `left` and `right` are this goal's sides, once the
        recursions are put in; the base case; and the step.

        Every term is continuous in its variables, and the conditions do not mention the iterates. So the property is
        admissible: if it holds all along the chains, it holds of their limits. The step may also use that an iterate
        is below the next, and below the limit.
        """
        named = {x: Recursion.of(term) for x, term in recursions}
        require(len(named) == len(recursions) and named.keys().isdisjoint(self.Γ), "an iterate's name is not new")
        Γ = {**self.Γ, **{x: type_in(r.term, {}) for x, r in named.items()}}
        require(type_in(left, Γ) == type_in(right, Γ) == self.type, "the property has another type than the goal")
        hypotheses = self.without(variables)

        def at(stage: Mapping[str, Term]) -> Goal:
            return replace(self, left=substitute(left, stage), right=substitute(right, stage), hypotheses=hypotheses)

        limit = at({x: r.term for x, r in named.items()})
        base = at({x: r.least for x, r in named.items()})
        step = at({x: r.after(Var(x)) for x, r in named.items()})
        step = replace(step, Γ=Γ, iterates={**self.iterates, **{x: r.least for x, r in named.items()}})
        step = step.assuming(name, Statement(self.general(variables), self.conditions, left, self.relation, right))
        for x, r in named.items():
            step = step.assuming(GROWS.format(x), Statement((), (), Var(x), "⊑", r.after(Var(x))))
            step = step.assuming(BOUNDED.format(x), Statement((), (), Var(x), "⊑", r.term))
        return replace(self, relation="=", right=limit.left), replace(self, left=limit.right, relation="="), base, step

    def general(self, variables: Sequence[str]) -> Variables:
        """The variables over which an induction hypothesis ranges."""
        require(all(x in self.Γ and x not in self.iterates for x in variables), "only variables can be generalised")
        return tuple((x, self.Γ[x]) for x in dict.fromkeys(variables))

    def without(self, variables: Collection[str]) -> dict[str, Hypothesis]:
        """The hypotheses that hold whatever those variables are."""
        return {name: h for name, h in self.hypotheses.items() if h.mentions.isdisjoint(variables)}


NOTHING = Goal(Num(0), "=", Num(0))
"""Where nothing is known. Claims and closed lemmas are stated here."""


class Recursion(NamedTuple):
    """A closed term `fun x₁ … xₙ. fix f. body`, and the chain that it is the limit of."""

    term: Term
    parameters: list[Fun]
    fix: Fix

    @staticmethod
    def of(term: Term) -> Recursion:
        type_in(term, {})
        inner, parameters = unfold(term), []
        while isinstance(inner, Fun):
            parameters.append(inner)
            inner = unfold(inner.body)
        require(isinstance(inner, Fix), "{} is no recursion", term)
        require(len({p.name for p in parameters}) == len(parameters), "a parameter is bound twice")
        assert isinstance(inner, Fix)
        return Recursion(term, parameters, inner)

    @property
    def least(self) -> Term:
        """Where the chain starts: ⊥, under the funs and pairs that the body starts with. By value that is more than
        ⊥, but it is below F(⊥), so the limit is the same."""

        def start(body: Term, τ: Type) -> Term:
            if isinstance(body, Fun) and isinstance(τ, Arrow):
                return Fun(body.name, τ.source, start(body.body, τ.target))
            if isinstance(body, Pair) and isinstance(τ, Product):
                return Pair(start(body.first, τ.first), start(body.second, τ.second))
            return bottom(τ)

        assert self.fix.type
        return self.closed(start(self.fix.body, self.fix.type))

    def after(self, iterate: Term) -> Term:
        """F(iterate)"""
        require(iterate.free.isdisjoint(p.name for p in self.parameters), "{} is also a parameter's name", iterate)
        return self.closed(Let(self.fix.name, apply(iterate, [Var(p.name) for p in self.parameters]), self.fix.body))

    def closed(self, body: Term) -> Term:
        for parameter in reversed(self.parameters):
            body = Fun(parameter.name, parameter.type, body)
        return body
