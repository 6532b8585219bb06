"""Answers as a notebook shows them: plain HTML and MathJax, with no script and no style sheet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from html import escape

from denote.questions.answers import (
    Chain,
    Denotation,
    Equivalence,
    Evaluation,
    Formula,
    Graph,
    Report,
    Table,
    Trace,
    Typed,
)
from denote.questions.domain_answers import Bounds, DomainListing, FixedPoints
from denote.questions.subjects import Subject
from denote.views import pictures, text
from denote.views.diagrams import is_small
from denote.views.domain_words import summary
from denote.views.grids import Grid, chain_grid, table_grid
from denote.views.look import Look
from denote.views.text import checks as text_checks
from denote.views.text import meaning as text_meaning
from denote.views.text import steps as text_steps
from denote.views.text import verdicts as text_verdicts
from denote.views.trees import Reading
from operational.derivations import Derivation
from operational.errors import PcfError, printable
from operational.syntax.latex import math
from operational.syntax.printer import mark

_JUDGEMENTS = 60
_STEPS = 200
_PICTURED = 40


def html(answer: object, look: Look) -> str:
    return "<div>" + "\n".join(_parts(answer, look)) + "</div>"


def _parts(answer: object, look: Look) -> Iterable[str]:
    match answer:
        case Denotation(table=Table() as table) if answer.status == "function":
            head = _line(f"⟦{text_meaning.heading(answer.subject)}⟧ ∈ {text_meaning.home(answer.subject)}")
            notes = [*text_meaning.table_notes(table), *text_meaning.instance_note(answer.subject)]
            return [head, _grid(table_grid(table)), *map(_line, notes), *_formula(answer.subject, answer.formula)]
        case Table():
            return [_grid(table_grid(answer)), *map(_line, text_meaning.table_notes(answer))]
        case Chain():
            notes = list(map(_line, text_meaning.chain_notes(answer)))
            return [_grid(chain_grid(answer), growing=True), *notes, *_formula(answer.subject, answer.formula, "_k")]
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            failed = [text_steps.verdict(answer)] if isinstance(answer, Evaluation) and not answer.result else []
            return [*_derivation(answer.subject, tree), *map(_line, failed)]
        case Trace():
            return _trace(answer, look)
        case Equivalence():
            details = "".join(map(_line, text_verdicts.details(answer)))
            return [f"<b>{_line(text_verdicts.headline(answer))}</b>", f'<div style="margin-left: 2em">{details}</div>']
        case Report(violations=[]) if answer.terms > 1:
            return [_grid(text_checks.law_grid(answer), shaded=False), _line(text_checks.summary(answer))]
        case Graph(nodes=size) if size <= _PICTURED:
            with suppress(PcfError):  # Without the extra for pictures, the text will do.
                return [_image(pictures.svg(answer, look)), *map(_line, text_steps.graph_summary(answer))]
        case DomainListing() | Bounds() | FixedPoints() if is_small(answer, _PICTURED):
            with suppress(PcfError):
                return [_image(pictures.svg(answer, look)), *map(_line, summary(answer).lines())]
    return ["<pre>" + escape("\n".join(text.lines(answer, look))) + "</pre>"]


def _image(picture: str) -> str:
    from base64 import b64encode

    return f'<img alt="a diagram" src="data:image/svg+xml;base64,{b64encode(picture.encode()).decode()}">'


def _safe(words: str) -> str:
    return escape(printable(words))


def _line(words: str) -> str:
    return f'<div style="font-family: monospace; white-space: pre-wrap">{_safe(words)}</div>'


def _formula(subject: Subject, formula: Formula | None, subscript: str = "") -> Iterator[str]:
    if formula:
        name = math(f"⟦{subject.show(limit=30)}⟧", browser=True) + subscript
        arguments = math(", ".join(formula.arguments), browser=True)
        yield rf"<div>\({escape(f'{name}({arguments}) = {formula.latex}')}\) &emsp; {_safe(formula.standing)}</div>"


def _grid(grid: Grid, growing: bool = False, shaded: bool = True) -> str:
    lines, labels = (["".join(f"<th>{_safe(cell)}</th>" for cell in grid.corner + grid.columns)], len(grid.corner))
    for row, colours in zip(grid.rows, pictures.shades(grid, growing), strict=True):
        styles = [f' style="background-color: {c}; color: black"' if c and shaded else "" for c in colours]
        cells = [f"<td{style}>{_safe(cell)}</td>" for cell, style in zip(row[labels:], styles, strict=True)]
        lines.append("".join([*(f"<th>{_safe(cell)}</th>" for cell in row[:labels]), *cells]))
    return '<table style="margin-left: 0">' + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _trace(answer: Trace, look: Look) -> Iterator[str]:
    def row(arrow: bool, term: str, rule: str = "") -> str:
        left = 'style="text-align: left; font-family: monospace"'
        return f"<tr><td>{'⇝' * arrow}</td><td {left}>{term}</td><td {left}>{_safe(rule)}</td></tr>"

    yield '<table style="margin-left: 0">'
    steps = answer.trace if look.full else answer.trace[:_STEPS]
    for i, step in enumerate(steps):
        line, start, end = mark(step.before, step.position, answer.subject.scope.terms)
        renamed = "".join(f", {old} is renamed to {new}" for redex in step.redexes for old, new in redex.renamed)
        yield row(
            i > 0, f"{_safe(line[:start])}<u>{_safe(line[start:end])}</u>{_safe(line[end:])}", step.rule + renamed
        )
    if len(steps) < answer.steps:
        yield row(True, f"… {answer.steps - len(steps):,} more steps")
    yield row(bool(steps), _safe(answer.subject.show(answer.result))) + "</table>"
    yield _line(text_steps.trace_summary(answer))


def _derivation(subject: Subject, tree: Derivation) -> Iterator[str]:
    reading = Reading(subject, tree, _JUDGEMENTS)

    def drawn(node: Derivation, depth: int) -> str:
        above = (
            "⋮" * bool(node.premises) if depth == reading.depth else "".join(drawn(p, depth + 1) for p in node.premises)
        )
        rule = f'<small style="margin-left: 0.6em; color: gray">{_safe(node.note or node.rule)}</small>'
        below = f'<div style="border-top: 1px solid">{_safe(reading.judgement(node, 100))}{rule}</div>'
        style = "display: inline-block; vertical-align: bottom; text-align: center; margin: 0 0.5em"
        return f'<div style="{style}"><div>{above}</div>{below}</div>'

    yield f'<div style="overflow-x: auto; white-space: nowrap; font-family: monospace">{drawn(tree, 0)}</div>'
    yield from map(_line, reading.key())
    if reading.shown < reading.total:
        yield _line(f"{reading.shown} of {reading.total:,} judgements are shown")
