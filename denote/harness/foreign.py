"""A user's own evaluator or denotation function, run within bounds."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from denote.generation.definitions import written_out
from denote.semantics.approximants import outcome_of
from domains import Bottom
from operational.evaluation import primitives
from operational.evaluation.runs import Run, evaluate
from operational.evaluation.runs import outcome_of as outcome_of_value
from operational.limits import Budget, Exhausted
from operational.outcomes import Conventions, Outcome
from operational.syntax.substitution import erase
from operational.syntax.terms import Bool, Num, Pair, Term, Unit

_LINES_PER_STEP = 40


class _Stop(BaseException):
    """Ends a user's function, past any `except Exception` in it."""


@dataclass(frozen=True)
class Foreign:
    """`evaluator(term)` gives a value, as a term, a number, a boolean or a tuple, or ⊥ where the term is stuck.
    `denotation(term)` gives a function on environments, as `interpret` does, and may take `depth`."""

    evaluator: Callable[[Term], Any] | None
    denotation: Callable[..., Any] | None

    @cached_property
    def has_approximants(self) -> bool:
        return not self.denotation or "depth" in inspect.signature(self.denotation).parameters

    def evaluate(self, term: Term, conventions: Conventions, budget: Budget) -> Run:
        evaluator, plain = self.evaluator, _plain(term)
        assert evaluator
        try:
            value = _bounded(lambda: evaluator(plain), budget)
        except Exhausted as error:
            return Run(Outcome("unknown", why=str(error)))
        if value is None or isinstance(value, Bottom):
            return Run(Outcome("bottom", why="the evaluator says so"))
        if not isinstance(value := _as_term(value), (*primitives.VALUES, Pair)):
            raise TypeError(f"the evaluator returned {value!r}, which is not a value")
        ours = evaluate(term, conventions, Budget(budget.seconds_left, 100 * budget.steps + 1000))
        return Run(
            outcome_of_value(value, conventions, budget), value, ours.unfoldings if ours.outcome.settled else None
        )

    def denote(self, term: Term, depth: int, budget: Budget) -> Outcome:
        denotation, options = self.denotation, {"depth": depth} if self.has_approximants else {}
        assert denotation
        plain = _plain(term)
        element = _bounded(lambda: denotation(plain, **options)({}), budget)
        if not isinstance(element, int | tuple) and not callable(element):
            raise TypeError(f"the denotation is {element!r}, which is no element of a domain")
        outcome = outcome_of(element, depth)
        if outcome.status == "bottom" and options:
            return replace(outcome, status="unknown", why=f"no value up to depth {depth}", cut_off=True)
        return outcome


def _bounded(work: Callable[[], Any], budget: Budget) -> Any:
    """Count the lines that `work` runs, so that it can be stopped where the term diverges."""
    lines = 0

    def count(*_event: object) -> Any:
        nonlocal lines
        lines += 1
        if not lines % _LINES_PER_STEP:
            try:
                budget.tick()
            except Exhausted as error:
                raise _Stop(error) from None
        return count

    outer = sys.gettrace()
    sys.settrace(count)
    try:
        return work()
    except (_Stop, RecursionError) as stop:
        raise Exhausted(str(stop)) from None
    finally:
        sys.settrace(outer)


def _as_term(value: Any) -> Any:
    match value:
        case bool():
            return Bool(value)
        case int():
            return Num(value)
        case ():
            return Unit()
        case (first, second):
            parts = _as_term(first), _as_term(second)
            return Pair(*parts) if all(isinstance(part, Term) for part in parts) else value
    return value


def _plain(term: Term) -> Term:
    """The term in the constructors of `denote.syntax` alone."""
    return written_out(erase(term))
