"""Tables and chains laid out as rows and columns, and such grids as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from denote.questions.answers import Argument, Chain, Table
from denote.views.look import Look
from operational.errors import width
from operational.outcomes import Outcome
from operational.syntax.types import Arrow


class Grid(NamedTuple):
    """Each row starts with its labels, one under each of `corner`; the rest stand under `columns`."""

    corner: list[str]
    columns: list[str]
    rows: list[list[str]]


def label(argument: Argument) -> str:
    return "⊥" if argument is None else str(argument).lower() if isinstance(argument, bool) else str(argument)


def approximation(outcome: Outcome) -> str:
    """A cell of an iterate. There, to be cut off by the depth is to be ⊥."""
    return "⊥" if outcome.cut_off else str(outcome)


def table_grid(table: Table, cell: Callable[[Outcome], str] = str) -> Grid:
    *down, across = table.axes
    if isinstance(across.type, Arrow):
        rows = [[*map(label, row.args), cell(row.outcome)] for row in table]
        return Grid([axis.name for axis in table.axes], [""], rows)
    step = len(across.arguments)
    rows = [
        [*(map(label, table[i].args[:-1]) if down else [""]), *(cell(row.outcome) for row in table[i : i + step])]
        for i in range(0, len(table) - step + 1, step)
    ]
    corner = [axis.name for axis in down[:-1]] + [f"{down[-1].name} ∖ {across.name}" if down else across.name]
    return Grid(corner, list(map(label, across.arguments)), rows)


def chain_grid(chain: Chain) -> Grid:
    tables = [iterate.table for iterate in chain.iterates if iterate.table is not None]
    if not tables:
        return Grid(["k"], ["⟦t⟧ₖ"], [[str(k), approximation(d.outcome)] for k, d in enumerate(chain.iterates)])
    axes = tables[0].axes
    if len(axes) == 1 and not isinstance(axes[0].type, Arrow):
        rows = [[str(k), *(approximation(row.outcome) for row in table)] for k, table in enumerate(tables)]
        return Grid(["k"], list(map(label, axes[0].arguments)), rows)
    rows = [
        [*map(label, rows[0].args), *(approximation(r.outcome) for r in rows)] for rows in zip(*tables, strict=True)
    ]
    return Grid([*(axis.name for axis in axes[:-1]), f"{axes[-1].name} ∖ k"], list(map(str, range(len(tables)))), rows)


def grid_lines(grid: Grid, look: Look) -> Iterator[str]:
    """Columns that do not fit the width go on in another block below."""
    rows = [[look.spell(cell) for cell in row] for row in [grid.corner + grid.columns, *grid.rows]]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    labels = range(len(grid.corner))
    margin = sum(widths[i] + 2 for i in labels)
    blocks: list[list[int]] = [[]]
    used = margin
    for i in range(len(grid.corner), len(widths)):
        if blocks[-1] and used + widths[i] + 2 > look.width:
            blocks.append([])
            used = margin
        blocks[-1].append(i)
        used += widths[i] + 2
    faint = look.spell("⊥")

    def cells(row: list[str], columns: range | list[int]) -> str:
        padded = [" " * min(widths[i] - width(row[i]), look.width) + row[i] for i in columns]
        return "  ".join(look.paint(cell, "dim") if cell.strip() == faint else cell for cell in padded)

    for block in blocks:
        if block is not blocks[0]:
            yield ""
        for row in rows:
            yield f" {cells(row, labels)} {look.spell('│')} {cells(row, block)}".rstrip()
            if row is rows[0]:
                yield look.spell("─" * margin + "┼" + "─" * min(sum(widths[i] + 2 for i in block), look.width))
