"""Tables and chains laid out as rows and columns, and such grids as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from denote.questions.answers import Argument, Chain, Table
from denote.views.look import Look
from operational.errors import width
from operational.limits import deep
from operational.outcomes import Outcome
from operational.syntax.types import Arrow

Measure = Callable[[str], float]
"""The width of a cell, in letters."""

_SHORT = 8


class Grid(NamedTuple):
    """Each row starts with its labels, one under each of `corner`; the rest stand under `columns`."""

    corner: list[str]
    columns: list[str]
    rows: list[list[str]]


def label(argument: Argument) -> str:
    return "⊥" if argument is None else str(argument).lower() if isinstance(argument, bool) else str(argument)


def approximation(outcome: Outcome) -> str:
    """A cell of an iterate. There, to be cut off by the depth is to be ⊥."""
    if outcome.parts:
        with deep:
            return f"({approximation(outcome.parts[0])}, {approximation(outcome.parts[1])})"
    return "⊥" if outcome.cut_off else str(outcome)


def shown(table: Table) -> Table:
    return table.wider or table


def table_grid(table: Table, cell: Callable[[Outcome], str] = str) -> Grid:
    table = shown(table)
    *down, across = table.axes
    if isinstance(across.type, Arrow):
        rows = [[*map(label, row.place), cell(row.outcome)] for row in table]
        return Grid([axis.name for axis in table.axes], [""], rows)
    step = len(across.arguments)
    rows = [
        [*(map(label, table[i].place[:-1]) if down else [""]), *(cell(row.outcome) for row in table[i : i + step])]
        for i in range(0, len(table) - step + 1, step)
    ]
    corner = [axis.name for axis in down[:-1]] + [f"{down[-1].name} ∖ {across.name}" if down else across.name]
    return Grid(corner, list(map(label, across.arguments)), rows)


def chain_grid(chain: Chain) -> Grid:
    tables = [shown(iterate.table) for iterate in chain.iterates if iterate.table is not None]
    if not tables:
        return Grid(["k"], ["⟦t⟧ₖ"], [[str(k), approximation(d.outcome)] for k, d in enumerate(chain.iterates)])
    axes = tables[0].axes
    if len(axes) == 1 and not isinstance(axes[0].type, Arrow):
        rows = [[str(k), *(approximation(row.outcome) for row in table)] for k, table in enumerate(tables)]
        return Grid(["k"], list(map(label, axes[0].arguments)), rows)
    rows = [
        [*map(label, rows[0].place), *(approximation(r.outcome) for r in rows)] for rows in zip(*tables, strict=True)
    ]
    *names, last = [axis.name for axis in axes]
    return Grid(
        [*names, f"{last} ∖ {'depth' if 'k' in (*names, last) else 'k'}"], list(map(str, range(len(tables)))), rows
    )


def abbreviated(grid: Grid, room: float, measure: Measure = width) -> tuple[Grid, list[str]]:
    """Names in place of the functions and numbers that leave a table no room, and a key to the names.

    >>> abbreviated(Grid(["f"], ["0"], [["fun x. x + 1", "1234567890123"]]), 16)
    (Grid(corner=['f'], columns=['0'], rows=[['g1', 'N1']]), ['g1 = fun x. x + 1', 'N1 = 1234567890123'])
    """
    labels, widths = len(grid.corner), _widths(grid, measure)
    long: dict[str, str] = {}
    if sum(widths[:labels]) + min(sum(widths[labels:]), room / 4) > room:
        long = {cell: "g" for row in grid.rows for cell in row[:labels] if cell.startswith("fun ")}
    longest = max(_SHORT, room - sum(_widths(_renamed(grid, dict.fromkeys(long, "g10")), measure)[:labels]) - 2)
    numerals = [cell for row in grid.rows for cell in row[labels:] if cell.removeprefix("-").isdigit()]
    long |= {cell: "N" for cell in numerals if measure(cell) > longest}
    taken, numbers = " ".join(grid.corner).split(), {"g": count(1), "N": count(1)}
    names = {cell: next(x for i in numbers[kind] if (x := f"{kind}{i}") not in taken) for cell, kind in long.items()}
    return _renamed(grid, names), [f"{name} = {cell}" for cell, name in names.items()]


def _renamed(grid: Grid, names: dict[str, str]) -> Grid:
    return grid._replace(rows=[[names.get(cell, cell) for cell in row] for row in grid.rows]) if names else grid


def in_blocks(grid: Grid, room: float, measure: Measure = width) -> list[list[int]]:
    """The columns, counted from the first label, in groups that each fit beside the labels."""
    widths, labels = _widths(grid, measure), len(grid.corner)
    used = margin = sum(widths[:labels])
    blocks: list[list[int]] = [[]]
    for i in range(labels, len(widths)):
        if blocks[-1] and used + widths[i] > room:
            blocks.append([])
            used = margin
        blocks[-1].append(i)
        used += widths[i]
    return blocks


def _widths(grid: Grid, measure: Measure) -> list[float]:
    """Each with the gap beside it."""
    return [max(map(measure, column)) + 2 for column in zip(grid.corner + grid.columns, *grid.rows, strict=True)]


def grid_lines(grid: Grid, look: Look) -> Iterator[str]:
    """Columns that do not fit the width go on in another block below."""

    def measure(cell: str) -> int:
        return width(look.spell(cell))

    grid, key = abbreviated(grid, look.width - 1, measure)
    blocks, labels = in_blocks(grid, look.width - 1, measure), range(len(grid.corner))
    rows = [[look.spell(cell) for cell in row] for row in [grid.corner + grid.columns, *grid.rows]]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    margin = sum(widths[i] + 2 for i in labels)
    faint = look.spell("⊥")

    def cells(row: list[str], columns: range | list[int]) -> str:
        padded = [" " * (widths[i] - width(row[i])) + row[i] for i in columns]
        return "  ".join(look.paint(cell, "dim") if cell.strip() == faint else cell for cell in padded)

    for block in blocks:
        if block is not blocks[0]:
            yield ""
        for row in rows:
            yield f" {cells(row, labels)} {look.spell('│')} {cells(row, block)}".rstrip()
            if row is rows[0]:
                yield look.spell("─" * margin + "┼" + "─" * sum(widths[i] + 2 for i in block))
    for entry in key:
        yield from look.say(entry, " ")
