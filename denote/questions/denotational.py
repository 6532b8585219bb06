"""Questions about ⟦t⟧: run and chain."""

from __future__ import annotations

from dataclasses import replace

from denote.answers import Chain, Denotation
from denote.observation import observe
from denote.questions.tables import Grid
from denote.subjects import Subject
from operational.errors import PcfError
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term
from operational.syntax.types import BOOL

CHAIN_DEPTH = 6
_MAX_CHAIN_CELLS = 200_000
_FUNCTION = Outcome("function")


def run(subject: Subject) -> Denotation:
    settings = subject.settings
    budget, grid = settings.budget(), Grid(subject)
    head, outcomes = _observe_all(subject, grid, settings.depth_or(), budget)
    if not grid.axes:
        return Denotation(subject, subject.type, outcomes[0])
    return Denotation(subject, subject.type, replace(head, depth=None), grid.table(outcomes))


def chain(subject: Subject) -> Chain:
    """A value that is there from depth d on is in every iterate from the d-th, so each cell is run once."""
    settings = subject.settings
    depth, budget, grid = settings.depth_or(CHAIN_DEPTH), settings.budget(), Grid(subject)
    if (depth + 1) * len(grid.arguments) > _MAX_CHAIN_CELLS:
        raise PcfError(
            f"a chain of {depth + 1:,} iterates is too long to show", hint="lower --depth or --upto"
        )
    head, outcomes = _observe_all(subject, grid, depth, budget)
    iterates = []
    for k in range(depth + 1):
        cells = [_at_depth(outcome, k) for outcome in outcomes]
        if grid.axes:
            whole = replace(_at_depth(head, k), depth=None)
            iterates.append(Denotation(subject, subject.type, whole, grid.table(cells)))
        else:
            iterates.append(Denotation(subject, subject.type, cells[0]))
    return Chain(subject, subject.type, iterates, _stationary(grid, [head, *outcomes]))


def _observe_all(subject: Subject, grid: Grid, depth: int, budget: Budget) -> tuple[Outcome, list[Outcome]]:
    """The term itself, which by value may be ⊥ at a function type, and each cell of its table."""
    conventions = subject.settings.conventions

    def work(term: Term, share: Budget) -> Outcome:
        return observe(term, conventions, depth, share)

    head = _FUNCTION
    if conventions.by_value and grid.axes:
        head = work(grid.function, Budget(budget.seconds_left / 2, subject.settings.steps))
    if head.status != "function":
        return head, [head] * len(grid.arguments)
    return head, grid.share_time(subject, budget, work)


def _at_depth(outcome: Outcome, k: int) -> Outcome:
    if outcome.cut_off or (outcome.depth or 0) > k:
        return Outcome("unknown", why=f"no value up to depth {k:,}", cut_off=True)
    if outcome.status == "defined" and outcome.depth is None:
        return Outcome("unknown", why=outcome.why)
    return outcome


def _stationary(grid: Grid, outcomes: list[Outcome]) -> int | None:
    """Where the chain stops growing, if the table shows the whole of the denotation."""
    whole = not grid.cut and all(axis.type == BOOL for axis in grid.axes)
    if whole and all(_at_depth(outcome, outcome.depth or 0).settled for outcome in outcomes):
        return max(outcome.depth or 0 for outcome in outcomes)
    return None
