"""Where to put the elements in a Hasse diagram, and a plain drawing of one."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import combinations, pairwise

_SWEEPS = 6
_LETTER, _ROW = 8, 64  # In pixels.


class Layout:
    """Each element stands in a row above all those that it covers. The rows are ordered so that few edges cross.

    An edge that passes a row bends at a point of its own there, and so runs through no element. The points are
    numbered with the elements first.

    >>> pentagon = Layout([[1, 3], [2], [4], [4], []])
    >>> pentagon.rows, pentagon.edges[-1], pentagon.x[0]
    ([[0], [1, 3], [2, 5], [4]], [3, 5, 4], 0.5)
    """

    def __init__(self, covers: Sequence[Sequence[int]]) -> None:
        self.row = [0] * len(covers)
        """For each point, its row, counted from the bottom."""
        for i, higher in enumerate(covers):
            for j in higher:
                self.row[j] = max(self.row[j], self.row[i] + 1)
        self.edges = [self._route(i, j) for i, higher in enumerate(covers) for j in higher]
        """For each edge, the points on it, from the bottom."""
        self.rows: list[list[int]] = [[] for _ in range(max(self.row, default=-1) + 1)]
        for point, row in enumerate(self.row):
            self.rows[row].append(point)
        self.x = [0.0] * len(self.row)
        """For each point, how far across it stands, between 0 and 1."""
        self._untangle()

    def _route(self, i: int, j: int) -> list[int]:
        first = len(self.row)
        self.row += range(self.row[i] + 1, self.row[j])
        return [i, *range(first, len(self.row)), j]

    def width(self, widths: Sequence[float]) -> float:
        """How wide the diagram must be, if the elements take so much room each."""
        return max(len(row) * max(widths[point] for point in row if point < len(widths)) for row in self.rows)

    def _untangle(self) -> None:
        """Move each point to the middle of its neighbours below, then of those above, and so on. Keep the best."""
        steps = [step for edge in self.edges for step in pairwise(edge)]
        below: list[list[int]] = [[] for _ in self.row]
        above: list[list[int]] = [[] for _ in self.row]
        for low, high in steps:
            below[high].append(low)
            above[low].append(high)
        self._place(self.rows)
        attempts = [(self._crossings(above), list(self.rows))]
        for sweep in range(_SWEEPS):
            neighbours, direction = (above, -1) if sweep % 2 else (below, 1)
            for r in range(len(self.rows))[::direction]:
                around = {point: neighbours[point] or [point] for point in self.rows[r]}
                middle = {point: sum(self.x[p] for p in near) / len(near) for point, near in around.items()}
                self.rows[r] = sorted(self.rows[r], key=middle.__getitem__)
                self._place([self.rows[r]])
            attempts.append((self._crossings(above), list(self.rows)))
        self.rows = min(attempts, key=lambda attempt: attempt[0])[1]
        self._place(self.rows)

    def _place(self, rows: list[list[int]]) -> None:
        for row in rows:
            for i, point in enumerate(row):
                self.x[point] = (i + 0.5) / len(row)

    def _crossings(self, above: list[list[int]]) -> int:
        pairs = (pair for row in self.rows for pair in combinations(row, 2))
        return sum(self.x[a] > self.x[b] for left, right in pairs for a in above[left] for b in above[right])


def svg(title: str, labels: Sequence[str], covers: Sequence[Sequence[int]]) -> str:
    """A Hasse diagram, drawn with no help from any other package."""
    layout = Layout(covers)
    width = max(layout.width([_LETTER * (len(label) + 4) for label in labels]), _LETTER * (len(title) + 4))
    height = _ROW * len(layout.rows)
    x = [round(width * across) for across in layout.x]
    y = [height - _ROW * row - 44 for row in layout.row]
    parts = [f'<rect width="{width}" height="{height + 8}" fill="white"/>']
    for first, *bends, last in layout.edges:
        points = [f"{x[first]},{y[first] - 15}", *(f"{x[p]},{y[p]}" for p in bends), f"{x[last]},{y[last] + 7}"]
        parts.append(f'<polyline points="{" ".join(points)}" fill="none" stroke="#777777"/>')
    parts += [f'<text x="{x[i]}" y="{y[i]}">{_text(label)}</text>' for i, label in enumerate(labels)]
    parts.append(f'<text x="{width // 2}" y="{height - 6}" fill="#555555">{_text(title)}</text>')
    style = 'font-family="DejaVu Sans Mono,monospace" font-size="13" text-anchor="middle"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height + 8}" {style}>{"".join(parts)}</svg>'
    )


def _text(words: str) -> str:
    return escape("".join(c if c.isprintable() else ascii(c)[1:-1] for c in words))
