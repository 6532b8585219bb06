"""Questions about ⟦t⟧: run and chain."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from denote.questions.answers import Chain, Denotation, Formula
from denote.questions.cells import Cells
from denote.questions.subjects import Subject
from denote.questions.tables import Grid
from operational.errors import PcfError
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.types import BOOL, NAT

CHAIN_DEPTH = 6
_MAX_CHAIN_CELLS = 200_000
_FORMULA_SECONDS = 1.0  # Importing Z3 and SymPy takes up to a second more.


def run(subject: Subject) -> Denotation:
    grid = Grid(subject)
    cells = Cells(subject, grid, subject.settings.depth_or())
    if not grid.axes:
        return Denotation(subject, subject.type, cells.outcomes[0])
    formula = cells.later(partial(_formula, subject, grid, cells.head))
    return Denotation(subject, subject.type, replace(cells.head, depth=None), cells.table(), formula)


def chain(subject: Subject) -> Chain:
    """A value that is there from depth d on is in every iterate from the d-th, so each cell is run once."""
    depth, grid = subject.settings.depth_or(CHAIN_DEPTH), Grid(subject)
    if (depth + 1) * len(grid.arguments) > _MAX_CHAIN_CELLS:
        raise PcfError(f"a chain of {depth + 1:,} iterates is too long to show", hint="lower --depth or --upto")
    cells = Cells(subject, grid, depth)

    def iterate(k: int) -> Denotation:
        if not grid.axes:
            return Denotation(subject, subject.type, _at_depth(cells.outcomes[0], k))
        whole = replace(_at_depth(cells.head, k), depth=None)
        return Denotation(subject, subject.type, whole, cells.table(partial(_at_depth, k=k)))

    return Chain(
        subject,
        subject.type,
        [iterate(k) for k in range(depth + 1)],
        cells.later(partial(_stationary, subject, grid, cells.head, cells.outcomes)),
        cells.later(partial(_formula, subject, grid, cells.head, iterate=True)),
    )


def _at_depth(outcome: Outcome, k: int) -> Outcome:
    if outcome.cut_off or (outcome.depth or 0) > k:
        return Outcome("unknown", why=f"no value up to depth {k:,}", cut_off=True)
    if outcome.status == "defined" and outcome.depth is None:
        return Outcome("unknown", why=outcome.why)
    return outcome


def _stationary(subject: Subject, grid: Grid, head: Outcome, cells: list[Outcome], budget: Budget) -> int | None:
    """Where the chain stops growing, if that is within the iterates shown and the domain is finite."""
    settings, whole = subject.settings, [head, *cells]
    partial_applications = settings.conventions.by_value and len(grid.axes) > 1  # They count, and no cell shows them.
    if grid.cut or partial_applications or any(axis.type != BOOL for axis in grid.axes):
        from denote.definability.approximants import exact_outcomes

        depth, share = settings.depth_or(CHAIN_DEPTH), budget.part(_FORMULA_SECONDS)
        everywhere = exact_outcomes(grid.function, grid.type, settings.conventions, depth, share)
        whole = everywhere and [head, *everywhere]
    if whole and all(_at_depth(outcome, outcome.depth or 0).settled for outcome in whole):
        return max(outcome.depth or 0 for outcome in whole)
    return None


def _formula(subject: Subject, grid: Grid, head: Outcome, budget: Budget, iterate: bool = False) -> Formula | None:
    if head.status != "function" or not grid.axes or any(axis.type != NAT for axis in grid.axes):
        return None
    from denote.symbolic.formulas import closed_form, has_formula_type

    τ = grid.type
    share = Budget(min(_FORMULA_SECONDS, max(budget.seconds_left, subject.settings.timeout / 10)))
    found = closed_form(grid.function, τ, subject.settings.conventions, share, iterate) if has_formula_type(τ) else None
    if not found:
        return None
    from denote.symbolic import notation

    names = notation.parameters([axis.name for axis in grid.axes])
    cases = notation.cases(found.formula, names, found.depth)
    expression = str(notation.expression(cases))
    return Formula(
        [*names, *["k"] * iterate],
        expression,
        found.proved,
        found.evidence,
        notation.text(cases),
        notation.latex(cases),
    )
