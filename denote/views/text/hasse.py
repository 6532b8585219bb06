"""Small Hasse diagrams in the terminal. Edges are drawn in braille, whose cells of 2 × 4 dots allow any slope."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from denote.views.diagrams import Diagram, Node
from denote.views.look import Look
from domains.diagrams import Layout
from operational.errors import width

MAX_ELEMENTS = 16
_MAX_EDGES = 32
_DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))  # The bit of each dot, by column and row.
_TOP, _UPRIGHT, _BLANK = 0x1B, 0x47, 0x2800
_LEAST_ROOM = 8


def lines(drawn: Diagram, look: Look) -> list[str]:
    """Nothing, if it would be too wide or too tangled to read."""
    layout = Layout(drawn.covers)
    boxes = [list(map(look.spell, _box(node))) for node in drawn.nodes]
    across = int(layout.width([max(_LEAST_ROOM, *(width(line) + 3 for line in box)) for box in boxes]))
    if across > look.width - 2 or len(layout.edges) > _MAX_EDGES:
        return []
    column = [int(x * across) for x in layout.x]
    steps = [step for edge in layout.edges for step in pairwise(edge)]
    found: list[str] = []
    for row in reversed(range(len(layout.rows))):
        found += _edges([(column[a], column[b]) for a, b in steps if layout.row[a] == row], look)
        found += _row([(column[p], boxes[p] if p < len(boxes) else [], row > 0) for p in layout.rows[row]], look)
    return [f"  {line}".rstrip() for line in found]


def _box(node: Node) -> list[str]:
    return [*node.label, *(node.notes or ["not definable"] * node.undefinable)]


def _row(boxes: list[tuple[int, list[str], bool]], look: Look) -> Iterator[str]:
    """Boxes, each around its column. Under a short one, any edges that come from below go on up to it."""
    for i in range(max(len(box) for _, box, _ in boxes)):
        line = ""
        for column, box, reached in boxes:
            text = box[i] if i < len(box) else _cell(_UPRIGHT, look) * reached
            line += " " * (column - width(text) // 2 - width(line)) + text
        yield line


def _edges(ends: list[tuple[int, int]], look: Look) -> Iterator[str]:
    """The lines between two rows, each from a column below to one above."""
    if not ends:
        return
    height = min(4, 1 + (max(abs(low - high) for low, high in ends) + 3) // 7)
    cells = [[0] * (max(map(max, ends)) + 1) for _ in range(height)]
    for low, high in ends:
        across, down = 2 * (low - high), 4 * height - 1
        length = max(abs(across), down)
        for step in range(length + 1):
            x, y = 2 * high + round(across * step / length), round(down * step / length)
            cells[y // 4][x // 2] |= _DOTS[x % 2][y % 4]
    yield from ("".join(_cell(dots, look) for dots in row) for row in cells)


def _cell(dots: int, look: Look) -> str:
    if look.ascii or not dots:
        return "|" if dots == _UPRIGHT else " '.:"[bool(dots & _TOP) + 2 * bool(dots & ~_TOP)]
    return chr(_BLANK + dots)
