"""Answers as Graphviz pictures: DOT always, and SVG, PNG and PDF where pygraphviz is installed."""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Iterator
from html import escape
from importlib.util import find_spec

from denote.questions.answers import Chain, Denotation, Evaluation, Graph, Table, Typed
from denote.questions.domain_answers import Bounds, Definable, DomainListing, Elements, FixedPoints
from denote.questions.subjects import Subject
from denote.views.diagrams import diagram
from denote.views.drawing import BAD, FILLED, GOOD, NEW, Entry, caption, quoted, require_small
from denote.views.grids import Grid, abbreviated, chain_grid, table_grid
from denote.views.hasse import hasse
from denote.views.look import Look
from denote.views.text.meaning import heading, home
from denote.views.trees import Reading
from operational.derivations import Derivation
from operational.errors import PcfError, printable
from operational.syntax.types import Type

_DRAW = """import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format=sys.argv[1], prog="dot", args="-Gdpi=192" * (sys.argv[1] == "png")))"""
_MAX_NODES, _MAX_CELLS = 120, 2_500
_LONGEST_TITLE, _ROOM = 200, 70  # In letters.
_MARKED: dict[type, str] = {Bounds: "Bounds in", FixedPoints: "Fixed points in", Definable: "Solutions in"}
_VALUE = re.compile(r"\w+|\(\)")  # In a cell, which may be a tuple.


def dot(answer: object, look: Look) -> str:
    match answer:
        case DomainListing() | Bounds() | FixedPoints() | Definable(within=Elements()):
            body = hasse(diagram(answer, look), _MARKED.get(type(answer), "The order of"))
        case Graph():
            require_small(answer.nodes, _MAX_NODES, "terms", "bound it with --steps 40", look)
            body = _reductions(answer)
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            require_small(sum(1 for _ in tree.walk()), _MAX_NODES, "judgements", "bound it with --steps 40", look)
            body = _derivation(answer.subject, tree)
        case Chain():
            title = _title("The Kleene chain of ⟦{}⟧", answer.subject)
            body = _grid(title, chain_grid(answer), look, growing=True)
        case Denotation(table=Table() as table):
            title = _title("⟦{}⟧", answer.subject) + f" ∈ {home(answer.subject)}"
            body = _grid(title, table_grid(table), look, growing=False)
        case Table():
            title = f"A function of {', '.join(axis.name for axis in answer.axes)}"
            body = _grid(title, table_grid(answer), look, growing=False)
        case _:
            raise PcfError(
                "this answer has no picture",
                hint="domain, fixpoints, definable --all, graph, derive, chain and tables have one",
            )
    style = 'fontname="DejaVu Sans,sans-serif", fontsize=11'
    defaults = [f'graph [{style}, bgcolor="white"]', f"node [{style}, shape=box]", f'edge [{style}, color="#777777"]']
    return "digraph {\n" + "".join(f"  {line}\n" for line in (*defaults, *body)) + "}"


def svg(answer: object, look: Look) -> str:
    return drawn(answer, "svg", look).decode().rstrip()


def drawn(answer: object, format: str, look: Look) -> bytes:
    """Graphviz runs in a process of its own, where its warnings about the system's fonts reach nobody."""
    source = dot(answer, look)
    if not find_spec("pygraphviz"):
        hint = "run pip install '.[pictures]' in denote's folder, or use --format dot"
        raise PcfError(f"{format.upper()} needs the extra called pictures", hint=hint)
    done = subprocess.run([sys.executable, "-P", "-c", _DRAW, format], input=source.encode(), capture_output=True)
    if done.returncode:
        raise PcfError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()[-200:]}")
    return done.stdout


def _title(pattern: str, subject: Subject) -> str:
    return pattern.format(heading(subject, _LONGEST_TITLE))


def _reductions(answer: Graph) -> Iterator[str]:
    graph = answer.graph
    left = {edge.source for edge in graph.edges}
    key: list[Entry] = [(None, "an arrow is one step, by the rule beside it")]
    key += [(GOOD, "a normal form")] * bool(graph.normal)
    key += [(None, "dashed: not explored"), (None, f"incomplete: {graph.why}")] * bool(graph.why)
    yield caption(_title("The reductions of {}", answer.subject), key)
    for i, term in enumerate(graph.terms):
        mark = (
            f', style=filled, fillcolor="{GOOD}", peripheries=2'
            if i in graph.normal
            else ", style=dashed" * (i not in left)
        )
        yield f"{i} [label={quoted(answer.subject.show(term, 200))}{mark}]"
    yield from (f"{edge.source} -> {edge.target} [label={quoted(' ' + edge.rule)}]" for edge in graph.edges)


def _derivation(subject: Subject, tree: Derivation) -> Iterator[str]:
    reading = Reading(subject, tree, 10**6)
    reading.name_contexts(tree)
    numbers = {node: i for i, (_, node) in enumerate(tree.walk())}
    key: list[Entry] = [(None, "a judgement follows by its [rule] from those above it")]
    key += [(BAD, "where the attempt ends")] * any(node.note for node in numbers)
    pattern = "The typing of {}" if isinstance(tree.result, Type) else "The evaluation of {}"
    yield caption(_title(pattern, subject), [*key, *((None, entry) for entry in reading.key())])
    yield "graph [rankdir=BT, ordering=out, ranksep=0.25]; edge [arrowhead=none]"
    for node, i in numbers.items():
        labels = filter(None, [f"[{node.rule}]" * bool(node.rule), reading.judgement(node, 160), node.note])
        yield f"{i} [label={quoted(*labels)}" + f', style=filled, fillcolor="{BAD}"' * bool(node.note) + "]"
        yield from (f"{i} -> {numbers[premise]}" for premise in node.premises)


def shades(grid: Grid, growing: bool) -> list[list[str | None]]:
    """A colour for each cell that has a value. In a chain, a value is new if the iterate before lacks it."""
    known = [[_VALUE.findall(cell) for cell in row[len(grid.corner) :]] for row in grid.rows]

    def shade(i: int, j: int) -> str | None:
        before = (i and known[i - 1][j]) if grid.corner == ["k"] else (j and known[i][j - 1])
        return None if not known[i][j] else NEW if growing and before != known[i][j] else FILLED

    return [[shade(i, j) for j in range(len(row))] for i, row in enumerate(known)]


def _key(grid: Grid, growing: bool) -> Iterator[Entry]:
    colours = {colour for row in shades(grid, growing) for colour in row}
    cells = {cell for row in grid.rows for cell in row[len(grid.corner) :]}
    if growing:
        yield None, "k: how often each fix is unfolded"
    if NEW in colours:
        yield NEW, "a value that is new at this k"
    if FILLED in colours:
        yield FILLED, "a value from a smaller k" if growing else "a value"
    if "⊥" in cells:
        yield "white", "⊥: no value at this k" if growing else "⊥: no value"
    if "?" in cells:
        yield "white", "?: unknown"


def _grid(title: str, grid: Grid, look: Look, growing: bool) -> Iterator[str]:
    require_small(len(grid.rows) * len(grid.columns), _MAX_CELLS, "cells", "lower --depth or --upto", look)
    grid, names = abbreviated(grid, _ROOM)
    yield caption(title, [*_key(grid, growing), *((None, entry) for entry in names)])

    def cell(text: str, attributes: str) -> str:
        return f'<td width="30" {attributes}>{escape(printable(text)) or " "}</td>'

    yield 'grid [shape=plain, label=<<table border="0" cellborder="1" cellspacing="2" cellpadding="4" color="#cccccc">'
    yield "<tr>" + "".join(cell(text, 'border="0"') for text in grid.corner + grid.columns) + "</tr>"
    for row, colours in zip(grid.rows, shades(grid, growing), strict=True):
        attributes = ['border="0"'] * len(grid.corner) + [f'bgcolor="{colour or "white"}"' for colour in colours]
        yield "<tr>" + "".join(map(cell, row, attributes)) + "</tr>"
    yield "</table>>]"
