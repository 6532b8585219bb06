"""Call by need: a machine with environments, in which each argument is evaluated at most once.

Nothing is substituted. A variable names a `Closure`, which keeps its value once it has been asked for it.
"""

from __future__ import annotations

from collections.abc import Hashable

from operational.evaluation.primitives import VALUES, Primitives, free_variable
from operational.evaluation.search import Last, Race, Rule, Rules
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import Substitution
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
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
    Var,
    unfold,
)

Environment = dict[str, "Closure"]
_UNFOLD = App(Var("function"), Var("itself"))
_PAIR = Pair(Var("Fst"), Var("Snd"))
"""The value of every pair. Its variables name the closures of the parts, so that those are shared."""


class Closure:
    """A term, with a closure for each of its free variables."""

    __slots__ = ("environment", "shared", "term", "value")

    def __init__(self, term: Term, environment: Environment, shared: bool = False) -> None:
        self.term = unfold(term)
        self.environment = environment
        self.shared = shared  # Whether a variable may name it, so that its value is worth keeping.
        self.value: Closure | None = None


class Need(Rules[Closure]):
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.primitives = Primitives(conventions, budget)
        self.budget = budget
        self.unfoldings = 0
        self.closed: dict[Term, Closure] = {}
        self.read: dict[Closure, Term] = {}

    def rule(self, goal: Closure) -> Rule:
        if goal.value:
            return "Shared", goal.value
        term, ρ, primitives = goal.term, goal.environment, self.primitives
        if goal.shared and not isinstance(term, Fix | FixOp):
            goal.value = yield Closure(term, ρ)
            return "Update", goal.value
        match term:
            case Var(x) if x in ρ:
                return "Var", Last(ρ[x])
            case App(t, u):
                closure = yield Closure(t, ρ)
                function, outer = closure.term, closure.environment
                if type(function) is RecFun:
                    self.unfoldings += 1
                    outer = {**outer, function.itself: closure}
                elif type(function) is not Fun:
                    raise primitives.refusal(function, "a function", term)
                return "Fun", Last(Closure(function.body, {**outer, function.name: self.delay(u, ρ)}))
            case Binary(op, t, u):
                m = primitives.need_number((yield Closure(t, ρ)).term, term)
                return "Op", Closure(primitives.binary(op, m, (yield Closure(u, ρ)).term, term), {})
            case Ifz(n, t, y, u):
                if not (below := primitives.predecessor((yield Closure(n, ρ)).term, term)):
                    return "Ifz0", Last(Closure(t, ρ))
                return "Ifz1", Last(Closure(u, {**ρ, y: Closure(below, {})} if y else ρ))
            case If(b, t, u):
                return "If", Last(Closure(t if primitives.truth((yield Closure(b, ρ)).term, term) else u, ρ))
            case Unary(op, t):
                name, result = primitives.unary(op, (yield Closure(t, ρ)).term, term)
                return name, Closure(result, {})
            case FixOp(t):
                self.unfoldings += 1
                goal.value = yield Closure(_UNFOLD, {"function": self.delay(t, ρ), "itself": goal})
                return "Fix", goal.value
            case Fix(x, _, t):
                self.unfoldings += 1
                goal.value = yield Closure(t, {**ρ, x: goal})
                return "Fix", goal.value
            case Let(x, t, u):
                ρ = {**ρ, x: self.delay(t, ρ)}
                while isinstance(u, Let):  # Several in a row share one copy of the environment.
                    self.budget.tick()
                    ρ[u.name], u = self.delay(u.bound, ρ), u.body
                return "Let", Last(Closure(u, ρ))
            case Rec(n, t, x, y, u):
                if not (below := primitives.count_down((yield Closure(n, ρ)).term, term)):
                    return "Rec2", Last(Closure(t, ρ))
                rest = Closure(Rec(below, t, x, y, u), ρ, shared=True)
                return "Rec3", Last(Closure(u, {**ρ, x: Closure(below, {}), y: rest}))
            case Pair(t, u):
                return "Pair", Closure(_PAIR, {"Fst": self.delay(t, ρ), "Snd": self.delay(u, ρ)})
            case Project(_, t):
                pair = yield Closure(t, ρ)
                name, _ = primitives.project(pair.term, term)
                return name, Last(pair.environment[name])
            case LetUnit(t, u):
                primitives.need_unit((yield Closure(t, ρ)).term, term)
                return "LetUnit", Last(Closure(u, ρ))
            case Por(t, u):
                answers = [primitives.truth(value.term, term) for value in (yield Race(Closure(t, ρ), Closure(u, ρ)))]
                return "Por", Closure(Bool(True in answers), {})
        raise free_variable(term)

    def delay(self, term: Term, ρ: Environment) -> Closure:
        """The closure that a variable will name. The same argument gets the same one, so that loops show."""
        if type(term) is Var and term.name in ρ:
            return ρ[term.name]
        if term.free:
            return Closure(term, {x: ρ[x] for x in term.free if x in ρ}, shared=True)
        return self.closed.setdefault(term, Closure(term, {}, shared=True))

    def is_value(self, goal: Closure) -> bool:
        return type(goal.term) in VALUES or goal.term is _PAIR

    def key(self, goal: Closure) -> Hashable | None:
        if goal.value or type(goal.term) not in (App, Fix, FixOp, Project) or goal.term is _UNFOLD:
            return None
        return goal.shared, id(goal.term), *map(goal.environment.get, goal.term.free)

    def term(self, goal: Closure) -> Term:
        if goal not in self.read:
            self.budget.tick()
            ρ = goal.environment
            self.read[goal] = Substitution({x: self.term(ρ[x]) for x in goal.term.free if x in ρ}).into(goal.term)
        return self.read[goal]

    def wins(self, value: Closure) -> bool:
        return value.term == Bool(True)
