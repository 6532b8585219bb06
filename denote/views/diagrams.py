"""What a Hasse diagram shows, whether it is drawn by Graphviz, in TikZ or in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from denote.questions.domain_answers import Bounds, Definable, DomainElement, DomainListing, Elements, FixedPoints
from denote.views.domain_words import columns, part, remark, results, title
from denote.views.drawing import BAD, CHOSEN, FILLED, GOOD, NEW, require_small
from denote.views.look import Look
from domains import FunctionSpace, Lift
from domains.orders import superscript

Drawn = DomainListing | Bounds | FixedPoints | Definable

_MAX_ELEMENTS = 400
_LONGEST_IN_FULL = 12


@dataclass
class Node:
    label: list[str]
    """Its rows."""
    tooltip: str
    undefinable: bool
    notes: list[str]
    """The marks, in words, so that they do not depend on colour."""
    fill: str | None


@dataclass
class Diagram:
    title: str
    nodes: list[Node]
    covers: list[Sequence[int]]
    key: list[str]
    """How to read the labels."""
    chain: list[tuple[int, int]]
    """The steps of a Kleene chain."""

    @property
    def caption(self) -> list[str]:
        undefinable = ["red and dashed: not definable"] * any(node.undefinable for node in self.nodes)
        return [self.title, *self.key, *undefinable, *["arrows: the Kleene chain"] * bool(self.chain)]


def is_small(answer: Drawn, most: int) -> bool:
    """Whether it has a diagram, of at most so many elements, that is worth drawing unasked."""
    within = None if isinstance(answer, Bounds) and not answer.small else _within(answer)
    return within is not None and 0 < within.listed <= most


def _within(answer: Drawn) -> Elements | None:
    if isinstance(answer, DomainListing):
        return answer
    return answer.within() if isinstance(answer, Bounds) else answer.within


def diagram(answer: Drawn, look: Look) -> Diagram:
    within = _within(answer)
    assert within
    require_small(within.listed, _MAX_ELEMENTS, "elements", "take a smaller domain, or lower --upto", look)
    elements = within.elements()
    labels, key = _labels(within, elements)
    nodes, position = list(map(_node, elements, labels)), {e.text: i for i, e in enumerate(elements)}
    for texts, note, fill in _marks(answer):
        for node in [nodes[position[text]] for text in dict.fromkeys(texts) if text in position]:
            node.notes.append(note)
            node.fill = fill or node.fill
    chain = [position[text] for text in answer.chain or ()] if isinstance(answer, FixedPoints) else []
    name = title(within) + f", {part(within)}" * (within.upto is not None)
    return Diagram(name, nodes, [e.covered_by for e in elements], key, list(pairwise(chain)))


def _node(e: DomainElement, label: list[str]) -> Node:
    undefinable = e.definable is False
    return Node(label, remark(e), undefinable, [e.known_as] if e.known_as else [], BAD if undefinable else None)


def _marks(answer: Drawn) -> Iterator[tuple[Iterable[str], str, str | None]]:
    """Some elements, a word for them, and a colour. A later colour covers an earlier one."""
    match answer:
        case Bounds():
            yield {*(answer.upper or ())} - {answer.lub}, "upper", GOOD
            yield {*(answer.lower or ())} - {answer.glb}, "lower", FILLED
            yield filter(None, [answer.lub]), "lub", GOOD
            yield filter(None, [answer.glb]), "glb", FILLED
            yield answer.of, "given", CHOSEN
        case FixedPoints():
            for k, text in enumerate(answer.chain or ()):
                yield [text], f"F{superscript(k)}(⊥)", None
            yield {*(answer.prefixed or ())} - {*(answer.fixed or ())}, "prefixed", FILLED
            yield {*(answer.fixed or ())} - {answer.least}, "fixed", GOOD
            yield filter(None, [answer.least]), "least fixed", NEW
        case Definable():
            yield [e.text for e in answer.elements()], "solution", CHOSEN


def _labels(within: Elements, elements: list[DomainElement]) -> tuple[list[list[str]], list[str]]:
    """A label for each element, and how to read them."""
    tables = [e.table for e in elements if e.table is not None]
    if tables:
        (headings, key), axes = columns(tables[0]), tables[0].axes
        per_row = len(axes[-1].arguments) if len(axes) > 1 else 6 if len(headings) > 8 else len(headings)
        cells = [results(table) for table in tables]
        labels = [[" ".join(row[j : j + per_row]) for j in range(0, len(row), per_row)] for row in cells]
        labels[0] = ["⊥"] if within.by_value else labels[0]
        return labels, [f"a function is shown by its results at {' '.join(headings)}"] * bool(axes) + key
    if all(len(e.text) <= _LONGEST_IN_FULL for e in elements):
        return [[e.text] for e in elements], []
    order = within.order
    while isinstance(order, Lift):
        order = order.inner
    key = ["a function is shown by its results, argument by argument"] * any("[" in e.label for e in elements)
    if isinstance(order, FunctionSpace):
        key = [f"a function is shown by its results at {' '.join(order.source.show(x, True) for x in order.arguments)}"]
    return [[e.label] for e in elements], key
