"""Hasse diagrams in DOT."""

from __future__ import annotations

from collections.abc import Iterator

from denote.views.diagrams import Diagram
from denote.views.drawing import caption, quoted

_CHAIN = 'color="#2166ac", penwidth=2, arrowhead=normal, arrowsize=0.7'


def hasse(drawn: Diagram, about: str) -> Iterator[str]:
    gap = 0.4 + len(drawn.nodes) / 100
    title, *key = drawn.caption
    yield caption(
        f"{about} {title}", [(None, words) for words in ["a line goes up to an element that is just above", *key]]
    )
    yield f"graph [rankdir=BT, nodesep=0.12, ranksep={gap:.1f}]"
    yield 'node [margin="0.06,0.03", width=0, height=0, style="filled,rounded", fillcolor="white"]'
    yield "edge [arrowhead=none]"
    for i, node in enumerate(drawn.nodes):
        marks = f', fillcolor="{node.fill}"' * bool(node.fill) + ', style="filled,rounded,dashed"' * node.undefinable
        marks += ", penwidth=2" * bool(node.notes and node.undefinable)
        yield f"{i} [label={quoted(*node.label, *node.notes)}, tooltip={quoted(node.tooltip)}{marks}]"
        yield from (f"{i} -> {j}" + f" [{_CHAIN}]" * ((i, j) in drawn.chain) for j in drawn.covers[i])
    yield from (
        f"{i} -> {j} [{_CHAIN}, style=dashed, constraint=false]" for i, j in drawn.chain if j not in drawn.covers[i]
    )
