"""Questions about ⟦t⟧: run and chain."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from denote.questions.answers import Chain, Denotation, Formula
from denote.questions.cells import Cells
from denote.questions.later import Later
from denote.questions.subjects import Subject
from denote.questions.tables import Grid
from denote.semantics.parts import assembled, paired, part_outcomes, part_types, projections
from operational.errors import PcfError
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Type

if TYPE_CHECKING:
    from denote.provers.formulas import ClosedForm

CHAIN_DEPTH = 6
_MAX_CHAIN_CELLS = 200_000
_OPTIONAL_STEPS = 100_000  # For each part that an answer can do without. They take about a second.
_MOST_FUNCTIONS = 8
_SAFE_NAME = re.compile(r"[a-jl-z][0-9]?|acc")


def run(subject: Subject) -> Denotation:
    if subject.typing.hole:
        return _context(subject)
    grid = Grid(subject)
    cells, working = Cells(subject, grid, subject.settings.depth_or()), None
    if subject.settings.explain:
        from denote.questions import explaining

        working = cells.later(partial(explaining.denotation, subject, cells.head if grid.axes else cells.outcomes[0]))
    if not grid.axes:
        functions = list(map(run, _functions_in(subject, cells.outcomes[0])))
        return Denotation(subject, subject.type, cells.outcomes[0], working=working, functions=functions)
    formula = cells.later(lambda budget: _formula(subject, grid, _closed_form(subject, grid, cells.head, budget)))
    return Denotation(subject, subject.type, replace(cells.head, depth=None), cells.table(), formula, working)


def _context(subject: Subject) -> Denotation:
    """No table could show a function of denotations, so its working is always given."""
    from denote.questions import explaining

    working = Later(lambda: explaining.denotation(subject, None, subject.settings.budget()))
    return Denotation(subject, subject.type, Outcome("function"), working=working)


def chain(subject: Subject) -> Chain:
    """A value that is there from depth d on is in every iterate from the d-th, so each cell is run once."""
    depth, grid = subject.settings.depth_or(CHAIN_DEPTH), Grid(subject)
    if (depth + 1) * len(grid.arguments) > _MAX_CHAIN_CELLS:
        raise PcfError(f"a chain of {depth + 1:,} iterates is too long to show", hint="lower --depth or --upto")
    cells = Cells(subject, grid, depth)
    functions = [] if grid.axes else list(map(chain, _functions_in(subject, cells.outcomes[0])))
    found = cells.later(partial(_closed_form, subject, grid, cells.head, iterate=True))
    working, terms = None, []
    if subject.settings.explain:
        from denote.questions import explaining

        whole = cells.head if grid.axes else cells.outcomes[0]
        working = cells.later(partial(explaining.chain, subject, whole, found.result))
        terms = explaining.iterates(subject, depth)

    def iterate(k: int) -> Denotation:
        term = terms[k] if terms else None
        seen = partial(_at_depth, k=k) if grid.conventions.by_value else partial(_parts_at_depth, grid.target, k=k)
        if not grid.axes:
            inner = [function.iterates[k] for function in functions]
            return Denotation(subject, subject.type, seen(cells.outcomes[0]), functions=inner, program=term)
        head = replace(_at_depth(cells.head, k), depth=None)
        return Denotation(subject, subject.type, head, cells.table(seen), program=term)

    return Chain(
        subject,
        subject.type,
        [iterate(k) for k in range(depth + 1)],
        cells.later(partial(_stationary, subject, grid, cells.head, cells.outcomes)),
        Later(lambda: _formula(subject, grid, found.result())),
        working,
        functions=functions,
    )


def _functions_in(subject: Subject, outcome: Outcome) -> list[Subject]:
    """The first few functions in a tuple. They share one time limit."""
    parts = projections(subject.term, subject.type) if outcome.parts else []
    terms = [term for term, τ in parts if isinstance(τ, Arrow)][:_MOST_FUNCTIONS]
    settings = replace(subject.settings, timeout=subject.settings.timeout / max(1, len(terms)), explain=False)
    return [replace(subject, term=term, settings=settings) for term in terms]


def _parts_at_depth(τ: Type, outcome: Outcome, k: int) -> Outcome:
    """By name, each part of a pair comes at a depth of its own."""
    return assembled(τ, (_at_depth(part, k) for part in part_outcomes(outcome)), paired)


def _at_depth(outcome: Outcome, k: int) -> Outcome:
    if outcome.cut_off or (outcome.depth or 0) > k:
        return Outcome("unknown", why=f"no value up to depth {k:,}", cut_off=True)
    if outcome.status == "defined" and outcome.depth is None:
        return Outcome("unknown", why=outcome.why)
    return outcome


def _stationary(subject: Subject, grid: Grid, head: Outcome, cells: list[Outcome], budget: Budget) -> int | None:
    """Where the chain stops growing, if that is within the iterates shown. Outside a finite type, it takes a proof."""
    settings, whole = subject.settings, [head, *(part for cell in cells for part in part_outcomes(cell))]
    if any(isinstance(τ, Arrow) for τ in part_types(grid.target)):  # No cell shows how those grow.
        return None
    if not all(_at_depth(outcome, outcome.depth or 0).settled for outcome in whole):
        return None
    partial_applications = settings.conventions.by_value and len(grid.sources) > 1  # They count, but are no cells.
    k, depth = max(outcome.depth or 0 for outcome in whole), settings.depth_or(CHAIN_DEPTH)
    if not (grid.cut or partial_applications or any(axis.type not in (BOOL, UNIT) for axis in grid.axes)):
        return k
    from denote.definability.approximants import exact_outcomes
    from denote.provers.iterates import stationary

    if everywhere := exact_outcomes(grid.function, grid.type, settings.conventions, depth, _share(budget, 10)):
        settled = all(_at_depth(outcome, outcome.depth or 0).settled for outcome in everywhere)
        return max(k, *(outcome.depth or 0 for outcome in everywhere)) if settled else None
    worth_trying = 0 < k < depth  # If not, it grows for as far as it is shown.
    return k if worth_trying and stationary(grid.function, grid.type, k, settings.conventions, _share(budget)) else None


def _closed_form(
    subject: Subject, grid: Grid, head: Outcome, budget: Budget, iterate: bool = False
) -> ClosedForm | None:
    if head.status != "function" or not grid.axes or any(axis.type != NAT for axis in grid.axes):
        return None
    from denote.provers.formulas import closed_form, has_formula_type

    if not has_formula_type(grid.type):
        return None
    names = parameters([axis.name for axis in grid.axes])
    share = _share(Budget(max(budget.seconds_left, subject.settings.timeout / 10)))
    return closed_form(grid.function, grid.type, names, subject.settings.conventions, share, iterate)


def _formula(subject: Subject, grid: Grid, found: ClosedForm | None) -> Formula | None:
    if not found:
        return None
    from denote.provers import notation

    names = parameters([axis.name for axis in grid.axes])
    cases = notation.cases(found.formula, names, found.depth, subject.settings.conventions.integers)
    if notation.is_too_long(notation.expression(cases)):
        return None
    return Formula(
        [*names, *["k"] * bool(found.depth)],
        str(notation.expression(cases)),
        bool(found.proof),
        f"by {found.proof.method}" if found.proof else found.checked or "",
        notation.text(cases),
        notation.latex(cases),
    )


def parameters(wanted: Sequence[str]) -> list[str]:
    """Names that SymPy reads back as symbols: the user's own if they all are. `k` is kept for the depth."""
    if all(map(_SAFE_NAME.fullmatch, wanted)) and not any(len(x) == 2 and x[0] == "x" for x in wanted):
        return list(wanted)
    return list("nmpq" if len(wanted) == 1 else "xyzw")[: len(wanted)]


def _share(budget: Budget, times: int = 1) -> Budget:
    return Budget(budget.seconds_left, times * _OPTIONAL_STEPS)
