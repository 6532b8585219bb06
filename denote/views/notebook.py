"""Answers as HTML, with mathematics in LaTeX. A notebook needs no script and no style sheet to show it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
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
from denote.views.drawing import FILLED, NEW
from denote.views.grids import Grid, chain_grid, table_grid
from denote.views.inferences import derivation
from denote.views.look import Look
from denote.views.markup import element, line, note, page, safe
from denote.views.text import checks as text_checks
from denote.views.text import meaning as text_meaning
from denote.views.text import steps as text_steps
from denote.views.text import verdicts as text_verdicts
from operational.errors import PcfError
from operational.evaluation.small_step import Step
from operational.syntax.latex import math
from operational.syntax.printer import mark

_STEPS = 200
_PICTURED, _PICTURED_IN_FULL = 40, 400
_SHADES = {FILLED: "filled", NEW: "new", None: ""}
_VERDICTS = {0: "yes", 1: "no", 3: "undecided"}


def html(answer: object, look: Look) -> str:
    return "<div>" + "\n".join(_parts(answer, look)) + "</div>"


def _parts(answer: object, look: Look) -> Iterable[str]:
    unwrapped, pictured = replace(look, width=10**9, colour=False), _PICTURED_IN_FULL if look.full else _PICTURED
    match answer:
        case Denotation(table=Table() as table) if answer.status == "function":
            head = line(f"⟦{text_meaning.heading(answer.subject)}⟧ ∈ {text_meaning.home(answer.subject)}")
            notes = [*text_meaning.table_notes(table), *text_meaning.instance_note(answer.subject)]
            return [head, _grid(table_grid(table)), *map(note, notes), *_formula(answer.subject, answer.formula)]
        case Denotation(table=None):
            whole = text_meaning.denotation(replace(answer, functions=()), unwrapped)
            return [*map(line, whole), *(part for function in answer.functions for part in _parts(function, look))]
        case Table():
            return [_grid(table_grid(answer)), *map(note, text_meaning.table_notes(answer))]
        case Chain(functions=[_, *_] as functions):
            shown = [*_parts(replace(answer, functions=()), look)] if text_meaning.has_grid(answer, look) else []
            for function in functions:
                shown += [line(f"⟦{text_meaning.heading(function.subject)}⟧ₖ"), *_parts(function, look)]
            return shown
        case Chain():
            grid = [_grid(chain_grid(answer), growing=True)] if text_meaning.has_grid(answer, look) else []
            notes = list(map(note, text_meaning.chain_notes(answer, look)))
            return [*grid, *notes, *_formula(answer.subject, answer.formula, "_k")]
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            failed = [text_steps.verdict(answer)] if isinstance(answer, Evaluation) and answer.why else []
            return [*derivation(answer.subject, tree), *map(line, failed)]
        case Typed() | Evaluation() | Report(violations=[], terms=1) if not look.full:
            return map(line, text.lines(answer, unwrapped))
        case Trace():
            return _trace(answer, look)
        case Equivalence():
            headline = line(text_verdicts.headline(answer), f"headline {_VERDICTS[answer.exit_status]}")
            return [headline, element("div", "details", *map(note, text_verdicts.details(answer)))]
        case Report(violations=[]) if answer.terms > 1:
            return [_grid(text_checks.law_grid(answer), shaded=False), line(text_checks.summary(answer))]
        case Graph(nodes=size) if size <= pictured:
            with suppress(PcfError):  # Without the extra for pictures, the text will do.
                return _picture(answer, list(text_steps.graph_summary(answer)), look)
        case DomainListing() | Bounds() | FixedPoints() if is_small(answer, pictured):
            with suppress(PcfError):
                return _picture(answer, summary(answer).lines(), look)
    return ["<pre>" + escape("\n".join(text.lines(answer, look))) + "</pre>"]


def _picture(answer: object, words: list[str], look: Look) -> list[str]:
    from base64 import b64encode

    label = safe(f"A diagram: {words[0]}")
    if host := page.get():
        image = element(
            "div", "picture", host.draw(pictures.dot(answer, look)), more=f'role="img" aria-label="{label}"'
        )
    else:
        source = b64encode(pictures.svg(answer, look).encode()).decode()
        image = f'<img alt="{label}" src="data:image/svg+xml;base64,{source}">'
    return [line(words[0]), image, *map(note, words[1:])]


def _formula(subject: Subject, formula: Formula | None, subscript: str = "") -> Iterator[str]:
    if formula:
        name = math(f"⟦{subject.show(limit=30)}⟧", browser=True) + subscript
        arguments = math(", ".join(formula.arguments), browser=True)
        equation = escape(rf"\({name}({arguments}) = {formula.latex}\) ")
        yield element("div", "formula", equation, element("span", "remark", safe(formula.standing)))


def _grid(grid: Grid, growing: bool = False, shaded: bool = True) -> str:
    rows, labels = ["".join(f"<th>{safe(cell)}</th>" for cell in grid.corner + grid.columns)], len(grid.corner)
    for row, colours in zip(grid.rows, pictures.shades(grid, growing), strict=True):
        kinds = [_SHADES[colour] * shaded for colour in colours]
        cells = [element("td", kind, safe(cell)) for cell, kind in zip(row[labels:], kinds, strict=True)]
        rows.append("".join([*(f"<th>{safe(cell)}</th>" for cell in row[:labels]), *cells]))
    return element("table", "grid", *(f"<tr>{row}</tr>" for row in rows))


def trace_row(arrow: bool, term: str, rule: str = "") -> str:
    """`term` is HTML already."""
    return f"<tr><td>{'⇝' * arrow}</td>{element('td', 'term', term)}{element('td', 'term', safe(rule))}</tr>"


def step_row(subject: Subject, step: Step, arrow: bool) -> str:
    """The term before a step, with its redex underlined."""
    term, start, end = mark(step.before, step.position, subject.scope.terms)
    renamed = "".join(f", {old} is renamed to {new}" for redex in step.redexes for old, new in redex.renamed)
    return trace_row(
        arrow, f"{safe(term[:start])}<u>{safe(term[start:end])}</u>{safe(term[end:])}", step.rule + renamed
    )


def _trace(answer: Trace, look: Look) -> list[str]:
    steps = answer.trace if look.full else answer.trace[:_STEPS]
    rows = [step_row(answer.subject, step, i > 0) for i, step in enumerate(steps)]
    if len(steps) < answer.steps:
        rows.append(trace_row(True, f"… {answer.steps - len(steps):,} more steps"))
    rows.append(trace_row(bool(steps), safe(answer.subject.show(answer.result))))
    return [element("table", "trace", *rows), note(text_steps.trace_summary(answer))]
