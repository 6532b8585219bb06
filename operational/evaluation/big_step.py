"""Big-step evaluation, t ⇓ v, by substitution. `v = yield t` is the premise t ⇓ v."""

from __future__ import annotations

from operational.evaluation.primitives import Depends, Free, Primitives, free_variable
from operational.evaluation.search import Last, Race, Rule, Rules
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import Substitution
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Defined,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    LetUnit,
    Pair,
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    unfold,
)


class BigStep(Primitives, Rules[Term]):
    def __init__(
        self, conventions: Conventions, budget: Budget, record: bool = False, free: Free | None = None
    ) -> None:
        super().__init__(conventions, budget, free)
        self.record = record
        self.unfoldings = 0

    def rule(self, goal: Term) -> Rule:
        match term := unfold(goal):
            case App(t, u):
                function = unfold((yield t))
                argument = (yield u) if self.by_value else u
                if type(function) is Fun:
                    name = "Fun-CBV" if self.by_value else "Fun"
                    return name, Last(self.substitute(function.body, {function.name: argument}))
                if type(function) is not RecFun:
                    raise self.refusal(function, "a function", term)
                self.unfoldings += 1
                itself = t if type(t) is Defined and unfold(t) is function else function
                return "Ap3", Last(self.substitute(function.body, {function.itself: itself, function.name: argument}))
            case Binary(op, t, u):
                m = self.need_number(unfold((yield t)), term)
                return "Op", self.binary(op, m, unfold((yield u)), term)
            case Ifz(n, t, x, u):
                if not (below := self.predecessor(unfold((yield n)), term)):
                    return "Ifz0", Last(t)
                return "Ifz1", Last(self.substitute(u, {x: below}) if x else u)
            case If(b, t, u):
                return ("IfT", Last(t)) if self.truth(unfold((yield b)), term) else ("IfF", Last(u))
            case Unary(op, t):
                return self.unary(op, unfold((yield t)), term)
            case FixOp(t):
                self.unfoldings += 1
                return "Fix", Last(App(t, goal))
            case Fix(x, _, t):
                self.unfoldings += 1
                return "Fix", Last(self.substitute(t, {x: goal}))
            case Let(_, _, Let()) if not self.record:
                return (yield from self.lets(term))
            case Let(x, t, u):
                return "Let", Last(self.substitute(u, {x: (yield t) if self.by_value else t}))
            case Rec(n, t, x, y, u):
                if not (below := self.count_down(unfold((yield n)), term)):
                    return "Rec2", Last(t)
                return "Rec3", Last(self.substitute(u, {x: below, y: Rec(below, t, x, y, u)}))
            case Pair(t, u):  # By value only: by name it is a value already.
                return "Pair", Pair((yield t), (yield u))
            case Project(_, t):
                name, part = self.project(unfold((yield t)), term)
                return name, part if self.by_value else Last(part)
            case LetUnit(t, u):
                self.need_unit(unfold((yield t)), term)
                return "LetUnit", Last(u)
            case Por(t, u):
                answers = [self.truth(unfold(value), term) for value in (yield Race(t, u))]
                return ("PorT", Bool(True)) if True in answers else ("PorF", Bool(False))
        raise free_variable(term)

    def lets(self, term: Term) -> Rule:
        """The rule Let, for several in a row. Their body is walked once, where the rule would walk it for each."""
        values: dict[str, Term] = {}
        while isinstance(term, Let):
            if values:
                self.budget.tick()
            bound = self.substitute(term.bound, {x: values[x] for x in term.bound.free if x in values})
            values[term.name] = (yield bound) if self.by_value else bound
            term = term.body
        return "Let", Last(self.substitute(term, values))

    def substitute(self, body: Term, terms: dict[str, Term]) -> Term:
        return Substitution(terms).into(body)

    def key(self, goal: Term) -> Term | None:
        return goal if type(unfold(goal)) in (App, Fix, FixOp, Project) else None

    def term(self, goal: Term) -> Term:
        return goal

    def wins(self, value: Term) -> bool:
        return value == Bool(True)

    def doubt(self, value: Term) -> Depends | None:
        return Depends(name) if (name := self.variable_of(value)) else None
