"""Whole evaluations: from a term to what became of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from operational.derivations import Derivation
from operational.evaluation.big_step import BigStep
from operational.evaluation.need import Closure, Need
from operational.evaluation.primitives import VALUES, Depends, Free, NoValue, Stuck, free_variable
from operational.evaluation.search import Loop, Search
from operational.limits import OUT_OF_BOUNDS, Budget, Exhausted, bound_hit, deep
from operational.numbers import admit
from operational.outcomes import BY_VALUE_FIX, Conventions, Outcome
from operational.syntax.substitution import erase
from operational.syntax.terms import Bool, FixOp, Fun, Num, Pair, RecFun, Term, Unit, unfold

_MAX_PARTS = 200
_UNSEEN = Outcome("unknown", why="its value has not been looked at")


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    value: Term | None = None
    unfoldings: int | None = 0
    """How often a recursion was unfolded, if that is known."""
    derivation: Derivation | None = None
    cycle: list[Term] = field(default_factory=list)
    stuck: Term | None = None


def evaluate(
    term: Term, conventions: Conventions, budget: Budget, record: bool = False, free: Free | None = None
) -> Run:
    """Evaluate by the big-step rules. With `record`, keep the derivation. With `free`, the term is schematic."""
    return _observed(_run(BigStep(conventions, budget, record, free), erase(term), record), conventions, budget, free)


def evaluate_by_need(term: Term, conventions: Conventions, budget: Budget) -> Run:
    def run(t: Term) -> Run:
        return _run(Need(conventions, budget), Closure(t, {}), False)

    return _Observer(run, budget, {}).whole(run(erase(term)))


def outcome_of(value: Term, conventions: Conventions, budget: Budget, free: Free | None = None) -> Outcome:
    """How the value at the end of a run is reported."""
    return _observed(Run(_UNSEEN, value), conventions, budget, free).outcome


def failed(failure: NoValue) -> Outcome:
    return Outcome("open" if isinstance(failure, Depends) else "bottom", why=str(failure))


def _observed(run: Run, conventions: Conventions, budget: Budget, free: Free | None) -> Run:
    return _Observer(lambda t: _run(BigStep(conventions, budget, free=free), t, False), budget, free or {}).whole(run)


@deep
def _run(rules: BigStep | Need, goal: Any, record: bool) -> Run:
    search: Search[Any] = Search(rules, rules.budget, record)
    try:
        return Run(_UNSEEN, rules.term(search.prove(goal)), rules.unfoldings, search.derivation)
    except NoValue as failure:
        outcome = failed(failure)
        cycle = failure.cycle if isinstance(failure, Loop) else []
        if isinstance(rules, BigStep) and rules.by_value and cycle and isinstance(unfold(cycle[0]), FixOp):
            outcome = Outcome("bottom", why=f"it loops: {BY_VALUE_FIX}")
        stuck = failure.term if isinstance(failure, Stuck) else None
        return Run(outcome, None, rules.unfoldings, search.derivation, cycle, stuck)
    except OUT_OF_BOUNDS as error:
        return Run(Outcome("unknown", why=bound_hit(error)), None, rules.unfoldings, search.derivation)


class _Observer:
    """Gives a run that has reached a value its outcome. By name the parts of a pair are still to be evaluated."""

    def __init__(self, run: Callable[[Term], Run], budget: Budget, free: Free) -> None:
        self.run, self.budget, self.free = run, budget, free
        self.room = _MAX_PARTS
        self.unfoldings = 0

    @deep
    def whole(self, run: Run) -> Run:
        outcome = self.outcome(run)
        if outcome.status in ("bottom", "unknown") and run.value:  # A free variable, or a number that is too large.
            stuck = run.value if outcome.status == "bottom" else None
            return replace(run, outcome=outcome, value=None, stuck=stuck)
        return replace(run, outcome=outcome, unfoldings=self.unfoldings)

    def outcome(self, run: Run) -> Outcome:
        self.unfoldings += run.unfoldings or 0
        return self.of_value(unfold(run.value)) if run.value else run.outcome

    def of_value(self, value: Term) -> Outcome:
        match value:
            case Num(n) | Bool(n):
                try:
                    return Outcome("defined", admit(n, self.budget))
                except Exhausted as error:
                    return Outcome("unknown", why=bound_hit(error))
            case Unit():
                return Outcome("defined", ())
            case Fun() | RecFun():
                return Outcome("function")
            case Pair(first, second):
                return Outcome("pair", parts=(self.part(first, share=0.5), self.part(second, share=1)))
        return Outcome("open") if self.free else failed(free_variable(value))

    def part(self, term: Term, share: float) -> Outcome:
        """One part may never end, so it gets only a share of the time that is left."""
        self.room -= 1
        if self.room < 0:
            return Outcome("unknown", why=f"only {_MAX_PARTS} parts of a pair are evaluated")
        if isinstance(unfold(term), (*VALUES, Pair)):
            return self.of_value(unfold(term))
        try:
            run = self.budget.attempt(lambda: self.run(term), seconds=share * self.budget.seconds_left)
        except Exhausted as error:
            return Outcome("unknown", why=bound_hit(error))
        return self.outcome(run) if run else Outcome("unknown", why="out of its share of the time")
