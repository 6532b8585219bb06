"""Working out the cells of a table, within the time limit."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cached_property
from typing import TypeVar

from denote.provers.observation import observe
from denote.questions.answers import Argument, Table
from denote.questions.later import Later
from denote.questions.rounds import Rounds
from denote.questions.subjects import Subject
from denote.questions.tables import Grid
from denote.semantics.parts import assembled, paired, part_outcomes, part_types, projections
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term
from operational.syntax.types import Arrow

T = TypeVar("T")
Labels = tuple[Argument, ...]
Key = tuple[Labels, int]
"""A cell, and which of its parts. By name, each part of a tuple is observed on its own; by value, only the whole."""

_ADDED_SHARE = 0.2  # Of the time, for the cells around the term's constants.
_FIRST_TRY = 0.1  # Of its share of the time, for a part of a tuple.
_LARGEST_ADDED = 10**24


class Cells:
    """What a term denotes at a depth: `head` is the term itself, which by value may be ⊥ at a function type."""

    def __init__(self, subject: Subject, grid: Grid, depth: int) -> None:
        self.subject, self.settings, self.grid, self.depth = subject, subject.settings, grid, depth
        budget = self.settings.budget()
        self.head = Outcome("function")
        if self.settings.conventions.by_value and grid.axes:
            self.head = self._observe(grid.closed, budget.seconds_left / 2)
        if not grid.axes:
            self._found = self._in_turn(self._terms(grid), budget)
        elif self.head.status == "function":
            self._found = Rounds(self._terms(grid), self.settings, depth, budget).thoroughly()
        else:
            self._found = {(labels, 0): self.head for labels in grid.labels}
        why = "this cell has had its share of the work; a larger --timeout gives it more"
        if not budget.seconds_left:
            why = f"out of time after {self.settings.timeout:g} s"
        self._unfinished = Outcome("unknown", why=why)
        self.outcomes = self._outcomes(grid)
        self._seconds_left = budget.seconds_left

    def table(self, seen: Callable[[Outcome], Outcome] = lambda outcome: outcome) -> Table:
        def wider() -> Table | None:
            return self._wider.table(map(seen, self._outcomes(self._wider))) if self._wider else None

        return self.grid.table(map(seen, self.outcomes), Later(wider))

    def later(self, work: Callable[[Budget], T]) -> Later[T]:
        """Work that waits until its result is wanted. The clock stands still meanwhile."""

        def resume() -> T:
            budget = Budget(self._seconds_left, self.settings.steps)
            found = work(budget)
            self._seconds_left = budget.seconds_left
            return found

        return Later(resume)

    def _outcomes(self, grid: Grid) -> list[Outcome]:
        if self.settings.conventions.by_value:
            return [self._found.get((labels, 0), self._unfinished) for labels in grid.labels]
        blank = [Outcome("function") if isinstance(τ, Arrow) else self._unfinished for τ in part_types(grid.target)]
        cells = [[self._found.get((labels, j), o) for j, o in enumerate(blank)] for labels in grid.labels]
        return [assembled(grid.target, iter(parts), paired) for parts in cells]

    @cached_property
    def _wider(self) -> Grid | None:
        wanted = self.settings.upto is None and self.head.status == "function"
        return self.later(self._widen).result() if wanted else None

    def _widen(self, budget: Budget) -> Grid | None:
        """Add the arguments around the term's constants, but for those that give no answers, or unreadable ones."""
        added = self.grid.around_constants()
        if not any(added.values()) or (grid := Grid(self.subject, added)).cut:
            return None
        share = budget.part(self.settings.timeout * _ADDED_SHARE)
        new = Rounds(self._terms(grid, set(self.grid.labels)), self.settings, self.depth, share).briefly()
        self._found |= new
        answered = [labels for (labels, _), o in new.items() if None not in labels and (o.settled or o.cut_off)]
        kept = {i: {n for n in numbers if any(labels[i] == n for labels in answered)} for i, numbers in added.items()}
        for labels in [labels for (labels, _), outcome in new.items() if _is_huge(outcome)]:
            causes = [(n, i) for i, numbers in added.items() for n in numbers if labels[i] == n]
            if all(n in kept[i] for n, i in causes):
                n, i = max(causes)
                kept[i].remove(n)
        return Grid(self.subject, kept) if any(kept.values()) else None

    def _observe(self, term: Term, seconds: float) -> Outcome:
        return observe(term, self.settings.conventions, self.depth, Budget(seconds, self.settings.steps))

    def _in_turn(self, terms: dict[Key, Term], budget: Budget) -> dict[Key, Outcome]:
        """Observe a closed term. The quick parts of a tuple go first, and leave their time to the others."""
        if len(terms) == 1:
            return {key: self._observe(term, self.settings.timeout) for key, term in terms.items()}
        found: dict[Key, Outcome] = {}
        for share in (_FIRST_TRY, 1):
            waiting = [key for key in terms if key not in found or not found[key].settled]
            for done, key in enumerate(waiting):
                if seconds := budget.seconds_left:
                    found[key] = self._observe(terms[key], share * seconds / (len(waiting) - done))
        return found

    def _terms(self, grid: Grid, done: Container[Labels] = ()) -> dict[Key, Term]:
        cells = {labels: grid.cell(i) for i, labels in enumerate(grid.labels) if labels not in done}
        if self.settings.conventions.by_value:
            return {(labels, 0): term for labels, term in cells.items()}
        return {
            (labels, j): part
            for labels, term in cells.items()
            for j, (part, τ) in enumerate(projections(term, grid.target))
            if not isinstance(τ, Arrow)
        }


def _is_huge(outcome: Outcome) -> bool:
    return any(isinstance(part.value, int) and abs(part.value) > _LARGEST_ADDED for part in part_outcomes(outcome))
