"""Working out the cells of a table, within the time limit."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from denote.provers.observation import observe
from denote.questions.answers import Table
from denote.questions.later import Later
from denote.questions.subjects import Subject
from denote.questions.tables import Grid
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term

T = TypeVar("T")


class Cells:
    """What a term denotes at a depth: `head` is the term itself, which by value may be ⊥ at a function type."""

    def __init__(self, subject: Subject, grid: Grid, depth: int) -> None:
        self.settings, self.grid, self.depth = subject.settings, grid, depth
        budget = self.settings.budget()
        self.head = Outcome("function")
        if self.settings.conventions.by_value and grid.axes:
            self.head = self._observe(grid.function, budget.seconds_left / 2)
        self.outcomes = self._fill(budget) if self.head.status == "function" else [self.head] * len(grid.arguments)
        self._seconds_left = budget.seconds_left

    def table(self, seen: Callable[[Outcome], Outcome] = lambda outcome: outcome) -> Table:
        return self.grid.table(map(seen, self.outcomes))

    def later(self, work: Callable[[Budget], T]) -> Later[T]:
        """Work that waits until its result is wanted. The clock stands still meanwhile."""

        def resume() -> T:
            budget = Budget(self._seconds_left, self.settings.steps)
            found = work(budget)
            self._seconds_left = budget.seconds_left
            return found

        return Later(resume)

    def _observe(self, term: Term, seconds: float) -> Outcome:
        return observe(term, self.settings.conventions, self.depth, Budget(seconds, self.settings.steps))

    def _fill(self, budget: Budget) -> list[Outcome]:
        """Answer every cell. A first round is brief, so that slow cells cannot starve the quick ones."""
        settings = self.settings
        out_of_time = Outcome("unknown", why=f"out of time after {settings.timeout:g} s")
        outcomes = [out_of_time] * len(self.grid.arguments)
        for thrift in (4, 1) if len(outcomes) > 1 else (1,):
            waiting = [i for i, outcome in enumerate(outcomes) if outcome is out_of_time]
            for done, i in enumerate(waiting):
                if budget.seconds_left:
                    share = Budget(budget.seconds_left / (len(waiting) - done) / thrift, settings.steps)
                    outcome = observe(self.grid.cell(i), settings.conventions, self.depth, share)
                    timed_out = not outcome.settled and not outcome.cut_off and not share.seconds_left
                    outcomes[i] = out_of_time if timed_out else outcome
        return outcomes
