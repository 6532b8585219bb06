"""Answers as Graphviz pictures: DOT always, and SVG where pygraphviz is installed."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from html import escape
from importlib.util import find_spec

from denote.questions.answers import Chain, Denotation, Evaluation, Graph, Table, Typed
from denote.questions.domain_answers import DomainListing
from denote.questions.subjects import Subject
from denote.views.grids import Grid, chain_grid, table_grid
from denote.views.look import Look
from denote.views.text import domains as text_domains
from denote.views.trees import Reading
from operational.derivations import Derivation
from operational.errors import PcfError, printable

FILLED, NEW = "#dbe9f6", "#8fbce6"
"""For a cell that has a value, and for one that has just got it."""

_DRAW = """import sys, pygraphviz
sys.stdout.buffer.write(pygraphviz.AGraph(string=sys.stdin.buffer.read().decode()).draw(format="svg", prog="dot"))"""
_GOOD, _BAD = "#d9f0d3", "#fbd5d0"
_LABEL = Look(width=48)
_MAX_ELEMENTS, _MAX_NODES, _MAX_CELLS = 400, 120, 2_500


def dot(answer: object, look: Look) -> str:
    match answer:
        case DomainListing():
            _require(answer.listed, _MAX_ELEMENTS, "elements", "take a smaller type, or lower --upto", look)
            body = _hasse(answer)
        case Graph():
            _require(answer.nodes, _MAX_NODES, "terms", "bound it with --steps 40", look)
            body = _reductions(answer)
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            _require(sum(1 for _ in tree.walk()), _MAX_NODES, "judgements", "bound it with --steps 40", look)
            body = _derivation(answer.subject, tree)
        case Chain():
            body = _grid(chain_grid(answer), look, growing=True)
        case Denotation(table=Table() as table) | (Table() as table):
            body = _grid(table_grid(table), look, growing=False)
        case _:
            raise PcfError("this answer has no picture", hint="domain, graph, derive, chain and tables have one")
    style = 'fontname="DejaVu Sans,sans-serif", fontsize=11'
    defaults = [f'graph [{style}, bgcolor="white"]', f"node [{style}, shape=box]", f'edge [{style}, color="#777777"]']
    return "digraph {\n" + "".join(f"  {line}\n" for line in (*defaults, *body)) + "}"


def svg(answer: object, look: Look) -> str:
    """Graphviz runs in a process of its own, where its warnings about the system's fonts reach nobody."""
    source = dot(answer, look)
    if not find_spec("pygraphviz"):
        hint = "run pip install '.[pictures]' in denote's folder, or use --format dot"
        raise PcfError("SVG needs the extra called pictures", hint=hint)
    drawn = subprocess.run([sys.executable, "-P", "-c", _DRAW], input=source.encode(), capture_output=True)
    if drawn.returncode:
        raise PcfError(f"Graphviz failed: {drawn.stderr.decode(errors='replace').strip()[-200:]}")
    return drawn.stdout.decode().rstrip()


def _require(count: int, most: int, noun: str, way: str, look: Look) -> None:
    if count > most and not look.full:
        raise PcfError(f"a picture of {count:,} {noun} is too large to read", hint=f"{way}; --full draws it anyway")


def _quoted(*lines: str) -> str:
    pieces = [printable(line[start:end]) for line in lines for start, end in _LABEL.rows(line, 0)]
    return (
        '"' + r"\n".join(p[:200].replace("\\", "\\\\").replace('"', r"\"").replace("&", "&amp;") for p in pieces) + '"'
    )


def _hasse(answer: DomainListing) -> Iterator[str]:
    elements = answer.elements()
    headings, key = text_domains.columns(elements[0])
    axes = elements[0].table.axes
    per_row = len(axes[-1].arguments) if len(axes) > 1 else 6 if len(headings) > 8 else len(headings)
    caption = [f"⟦{answer.type}⟧" + f", with the numbers 0 to {answer.upto} only" * (answer.upto is not None)]
    caption += [f"a box lists the results at {' '.join(headings)}"] * bool(axes) + key
    caption += ["red and dashed: not definable"] * any(e.definable is False for e in elements)
    gap = 0.4 + answer.listed / 100
    yield f"graph [rankdir=BT, labelloc=b, nodesep=0.12, ranksep={gap:.1f}, label={_quoted(*caption)}]"
    yield 'node [margin="0.06,0.03", width=0, height=0, style="filled,rounded", fillcolor="white"]'
    yield "edge [arrowhead=none]"
    for i, element in enumerate(elements):
        results = text_domains.results(element)
        rows = [" ".join(results[j : j + per_row]) for j in range(0, len(results), per_row)]
        mark = f', fillcolor="{_BAD}", style="filled,rounded,dashed"' * (element.definable is False)
        label = _quoted("⊥") if not i and answer.by_value else _quoted(*rows)
        yield f"{i} [label={label}, tooltip={_quoted(text_domains.remark(element))}{mark}]"
        yield from (f"{i} -> {j}" for j in element.covered_by)


def _reductions(answer: Graph) -> Iterator[str]:
    graph = answer.graph
    left = {edge.source for edge in graph.edges}
    if graph.why:
        yield f"graph [label={_quoted(f'incomplete: {graph.why}', 'dashed: not explored')}]"
    for i, term in enumerate(graph.terms):
        mark = (
            f', style=filled, fillcolor="{_GOOD}", peripheries=2'
            if i in graph.normal
            else ", style=dashed" * (i not in left)
        )
        yield f"{i} [label={_quoted(answer.subject.show(term, 200))}{mark}]"
    yield from (f"{edge.source} -> {edge.target} [label={_quoted(' ' + edge.rule)}]" for edge in graph.edges)


def _derivation(subject: Subject, tree: Derivation) -> Iterator[str]:
    reading = Reading(subject, tree, 10**6)
    yield f"graph [rankdir=BT, ordering=out, ranksep=0.25, label={_quoted(*reading.key())}]; edge [arrowhead=none]"
    numbers = {node: i for i, (_, node) in enumerate(tree.walk())}
    for node, i in numbers.items():
        labels = filter(None, [f"[{node.rule}]" * bool(node.rule), reading.judgement(node, 160), node.note])
        yield f"{i} [label={_quoted(*labels)}" + f', style=filled, fillcolor="{_BAD}"' * bool(node.note) + "]"
        yield from (f"{i} -> {numbers[premise]}" for premise in node.premises)


def shades(grid: Grid, growing: bool) -> list[list[str | None]]:
    """A colour for each cell that has a value. In a chain, a value is new if the iterate before lacks it."""
    known = [[cell not in ("⊥", "?") for cell in row[len(grid.corner) :]] for row in grid.rows]

    def shade(i: int, j: int) -> str | None:
        before = (i and known[i - 1][j]) if grid.corner == ["k"] else (j and known[i][j - 1])
        return None if not known[i][j] else NEW if growing and not before else FILLED

    return [[shade(i, j) for j in range(len(row))] for i, row in enumerate(known)]


def _grid(grid: Grid, look: Look, growing: bool) -> Iterator[str]:
    _require(len(grid.rows) * len(grid.columns), _MAX_CELLS, "cells", "lower --depth or --upto", look)

    def cell(text: str, attributes: str) -> str:
        return f'<td width="30" {attributes}>{escape(printable(text[:60] + "…" * (len(text) > 60))) or " "}</td>'

    yield 'grid [shape=plain, label=<<table border="0" cellborder="1" cellspacing="2" cellpadding="4" color="#cccccc">'
    yield "<tr>" + "".join(cell(text, 'border="0"') for text in grid.corner + grid.columns) + "</tr>"
    for row, colours in zip(grid.rows, shades(grid, growing), strict=True):
        attributes = ['border="0"'] * len(grid.corner) + [f'bgcolor="{colour or "white"}"' for colour in colours]
        yield "<tr>" + "".join(map(cell, row, attributes)) + "</tr>"
    yield "</table>>]"
