"""Displayed material that is fitted to the page."""

from __future__ import annotations

from collections.abc import Iterator

from denote.views.grids import Grid
from operational.syntax.latex import math

_COLUMNS, _ROWS = 16, 30


def array(grid: Grid) -> Iterator[str]:
    labels = len(grid.corner)
    for left in range(0, len(grid.columns), _COLUMNS):
        for top in range(0, len(grid.rows), _ROWS):
            rows = [grid.corner + grid.columns, *grid.rows[top : top + _ROWS]]
            cells = [
                [c if len(c) < 80 else c[:80] + "…" for c in row[:labels] + row[labels + left :][:_COLUMNS]]
                for row in rows
            ]
            head, *body = ["{}" + " & ".join(map(math, row)) + r" \\" for row in cells]
            columns = "r" * labels + "|" + "r" * (len(cells[0]) - labels)
            yield from centred([rf"$\begin{{array}}{{{columns}}}", head + r" \hline", *body, r"\end{array}$"])


def centred(content: list[str]) -> list[str]:
    """Scaled down, if it is wider than the text."""
    return [
        r"\begin{center}\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        *content,
        r"}\end{center}",
    ]
