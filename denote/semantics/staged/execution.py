"""Staging a term and running it, in the quickest mode that gives the right answer."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from denote.semantics.approximants import outcome_of
from denote.semantics.operations import DIVISION_BY_ZERO
from denote.semantics.staged.analysis import analyse
from denote.semantics.staged.emission import Emitter, Mode
from denote.semantics.staged.lowering import Lowering
from denote.semantics.staged.runtime import Overflow, Runtime, TooLazy, Undefined
from denote.semantics.staged.tuples import take_apart
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.numbers import admit
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, subterms

_MAX_NODES = 20_000


def can_stage(term: Term) -> bool:
    """False with `por`, and for a term so large that staging would cost more than it saves."""
    return all(i < _MAX_NODES and not isinstance(t, Por) for i, t in enumerate(subterms(term)))


class Staged:
    """A closed term of ground type, or by value of any type, ready to run at any depth."""

    @deep
    def __init__(self, term: Term, conventions: Conventions, budget: Budget) -> None:
        self.conventions, self.budget = conventions, budget
        lowering = Lowering(conventions, budget)
        self.procedures = lowering.program(term)
        if lowering.projects:
            take_apart(self.procedures, conventions.by_value, budget)
        analyse(self.procedures, conventions.by_value, budget)
        self.may_be_eager = not any(procedure.table for procedure in self.procedures)

    def approximant(self, depth: int) -> Outcome:
        """⟦term⟧ at `depth`. Raises one of `OUT_OF_BOUNDS` if the budget runs out."""
        mode = Mode(self.conventions.by_value)
        try:
            return self.lazily_or_eagerly(mode, depth)
        except Overflow:
            pass
        return self.lazily_or_eagerly(replace(mode, careful=True), depth)

    def lazily_or_eagerly(self, mode: Mode, depth: int) -> Outcome:
        """Where suspensions pile up, computing ahead is far quicker. Only a value from it can be trusted."""
        with suppress(TooLazy):
            return self.run(mode, depth, self.budget, watch_stack=self.may_be_eager)
        with suppress(*OUT_OF_BOUNDS, Overflow):
            ahead = partial(self.run, replace(mode, eager=True), depth, self.budget)
            outcome = self.budget.attempt(ahead, seconds=self.budget.seconds_left / 2)
            if outcome and outcome.status in ("defined", "function", "pair"):
                return outcome
        return self.run(mode, depth, self.budget)

    @deep
    def run(self, mode: Mode, depth: int, budget: Budget, watch_stack: bool = False) -> Outcome:
        emitter = Emitter(mode, self.conventions.integers, budget)
        source = emitter.module(self.procedures)
        names = Runtime(mode, self.conventions.pred_zero, depth, budget, watch_stack and emitter.suspends).names
        names["constants"] = emitter.constants
        try:
            exec(compile(source, "<staged>", "exec"), names)
            value = names[self.procedures[-1].name]()
            return outcome_of(admit(value, budget) if isinstance(value, int) else value, names["deepest"])
        except Undefined as undefined:
            return outcome_of(undefined.bottom, 0)
        except ZeroDivisionError:
            return outcome_of(DIVISION_BY_ZERO, 0)
        finally:
            names.clear()
