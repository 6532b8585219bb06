"""Displayed material that is fitted to the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from denote.views.grids import Grid, abbreviated, in_blocks
from denote.views.latex.lines import PAGE, display, length
from operational.syntax.latex import math

_ROWS = 30
_LETTER = 5.0  # In points.


def array(grid: Grid, convert: Callable[[str], str] = math) -> Iterator[str]:
    """Columns that do not fit go on in another block, and what is too long for any column is given below."""

    def measure(cell: str) -> float:
        return length(cell) / _LETTER

    grid, key = abbreviated(grid, PAGE / _LETTER, measure)
    labels = range(len(grid.corner))
    for block in in_blocks(grid, PAGE / _LETTER, measure):
        for top in range(0, len(grid.rows), _ROWS):
            rows = [grid.corner + grid.columns, *grid.rows[top : top + _ROWS]]
            head, *body = ["{}" + " & ".join(convert(row[i]) for i in [*labels, *block]) + r" \\" for row in rows]
            columns = "r" * len(labels) + "|" + "r" * len(block)
            yield from centred([rf"$\begin{{array}}{{{columns}}}", head + r" \hline", *body, r"\end{array}$"])
    yield from (display(entry, convert) for entry in key)


def centred(content: list[str]) -> list[str]:
    """Scaled down, if it is wider than the text, as on a page that is narrower than ours."""
    return [
        r"\begin{center}\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        *content,
        r"}\end{center}",
    ]
