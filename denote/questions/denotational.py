"""Questions about ⟦t⟧: run and chain."""

from __future__ import annotations

from dataclasses import replace

from denote.provers.observation import observe
from denote.questions.answers import Chain, Denotation, Formula
from denote.questions.subjects import Subject
from denote.questions.tables import Grid
from operational.errors import PcfError
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term
from operational.syntax.types import BOOL, NAT

CHAIN_DEPTH = 6
_MAX_CHAIN_CELLS = 200_000
_FORMULA_SECONDS = 1.0  # Importing Z3 and SymPy takes up to a second more.
_FUNCTION = Outcome("function")


def run(subject: Subject) -> Denotation:
    settings = subject.settings
    budget, grid = settings.budget(), Grid(subject)
    head, outcomes = _observe_all(subject, grid, settings.depth_or(), budget)
    if not grid.axes:
        return Denotation(subject, subject.type, outcomes[0])
    return Denotation(
        subject, subject.type, replace(head, depth=None), grid.table(outcomes), _formula(subject, grid, head, budget)
    )


def chain(subject: Subject) -> Chain:
    """A value that is there from depth d on is in every iterate from the d-th, so each cell is run once."""
    settings = subject.settings
    depth, budget, grid = settings.depth_or(CHAIN_DEPTH), settings.budget(), Grid(subject)
    if (depth + 1) * len(grid.arguments) > _MAX_CHAIN_CELLS:
        raise PcfError(f"a chain of {depth + 1:,} iterates is too long to show", hint="lower --depth or --upto")
    head, outcomes = _observe_all(subject, grid, depth, budget)
    iterates = []
    for k in range(depth + 1):
        cells = [_at_depth(outcome, k) for outcome in outcomes]
        if grid.axes:
            whole = replace(_at_depth(head, k), depth=None)
            iterates.append(Denotation(subject, subject.type, whole, grid.table(cells)))
        else:
            iterates.append(Denotation(subject, subject.type, cells[0]))
    return Chain(
        subject,
        subject.type,
        iterates,
        _stationary(subject, grid, head, outcomes, budget),
        _formula(subject, grid, head, budget, True),
    )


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
