"""The answers about domains as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from denote.questions.answers import Table
from denote.questions.domain_answers import Bounds, Definable, DomainElement, DomainListing, FixedPoints
from denote.views.diagrams import Drawn, diagram, is_small
from denote.views.domain_words import Summary, columns, remark, results, summary
from denote.views.grids import Grid, grid_lines
from denote.views.look import Look
from denote.views.text import hasse
from operational.errors import width

_MAX_COLUMNS = 40


def domain(answer: DomainListing, look: Look) -> Iterator[str]:
    yield from _summary(summary(answer), look, " ")
    elements = answer.elements(look.full)
    tabulated = any(e.table is not None for e in elements)
    picture = _picture(answer, look, key=not tabulated)
    notes = [_above(e.covered_by, look) for e in elements]
    if answer.type:
        yield from _tables(elements, range(len(elements)), notes, look)
    elif look.full or look.ascii or not picture:
        yield from _list(elements, notes, look)
    yield from _rest(answer.listed - len(elements), look)
    yield from picture


def facts(answer: Bounds | FixedPoints, look: Look) -> Iterator[str]:
    yield from _summary(summary(answer, look.full), look, " ")
    yield from _picture(answer, look)


def definable(answer: Definable, look: Look) -> Iterator[str]:
    yield from _summary(summary(answer), look, "  ", {True: None, False: "bad", None: "doubt"}[answer.definable])
    if elements := answer.elements(look.full):
        yield from _tables(elements, answer.positions, [""] * len(elements), look)
        yield from _rest(len(answer.positions) - len(elements), look)


def _summary(said: Summary, look: Look, indent: str, style: str | None = None) -> Iterator[str]:
    yield from look.say(said.headline, style=style)
    pad = max((len(fact.name) for fact in said.facts), default=0)
    for fact in said.facts:
        lead, whole = f"{indent}{fact.name:{pad}}  ", str(fact)
        if len(lead) + width(look.spell(whole)) <= look.width or not any(" " in e for e in fact.elements):
            yield from look.say(whole, lead, " " * len(lead))
            continue
        for i, entry in enumerate(filter(None, [*fact.elements, fact.remark])):  # Long elements get a line each.
            yield from look.say(entry, " " * len(lead) if i else lead)
    for note in said.notes:
        yield from look.say(note, indent)


def _picture(answer: Drawn, look: Look, key: bool = True) -> list[str]:
    if not is_small(answer, hasse.MAX_ELEMENTS):
        return []
    drawn = diagram(answer, look)
    found = hasse.lines(drawn, look)
    legend = [line for entry in drawn.key * key for line in look.say(entry, " ", style="dim")]
    return found and ["", *found, *legend]


def _above(higher: Sequence[int], look: Look) -> str:
    shown = higher if look.full else higher[:_MAX_COLUMNS]
    more = f" and {len(higher) - len(shown):,} more" * (len(shown) < len(higher))
    return f"⊑ {', '.join(map(str, shown))}{more}" if higher else "maximal"


def _list(elements: Sequence[DomainElement], notes: Sequence[str], look: Look) -> Iterator[str]:
    texts = [look.spell(e.text) for e in elements]
    pad = min(look.width // 2, max(map(width, texts), default=0))
    for i, (text, note) in enumerate(zip(texts, notes, strict=True)):
        yield from look.say(f"{text}{' ' * (pad - width(text))}   {note}", f" {i:{len(str(len(texts) - 1))}}  ")


def _tables(
    elements: Sequence[DomainElement], numbers: Iterable[int], notes: Sequence[str], look: Look
) -> Iterator[str]:
    """Elements of the domain of a type, a row each."""
    tables: list[Table] = [e.table for e in elements if e.table is not None]
    if not tables:  # They are tuples that hold functions.
        for i, note, element in zip(numbers, notes, elements, strict=True):
            yield from look.say("   ".join(filter(None, [element.text, note, remark(element)])), f" {i:3}  ")
        return
    if len(tables[0]) > _MAX_COLUMNS and not look.full:
        yield from look.say("its tables are wide; --full shows them")
        return
    headings, key = columns(tables[0])
    corner = " ".join(axis.name for axis in tables[0].axes)
    grid = Grid([corner], headings, [[str(i), *results(table)] for i, table in zip(numbers, tables, strict=False)])
    lines, pad = list(grid_lines(grid, look)), min(24, max(map(len, notes)))
    yield from lines[: -len(elements)]
    for line, note, element in zip(lines[-len(elements) :], notes, elements, strict=True):
        text, used = look.spell(f"{note:{pad}}   {remark(element)}".lstrip()), len(lines[-len(elements) - 1]) + 3
        if used + len(text) <= look.width:
            yield f"{line}   {text}"
        else:
            yield line
            yield from look.say(f"{note}   {remark(element)}".lstrip(), " " * (len(corner) + 6), style="dim")
    for entry in key:
        yield from look.say(entry, " ")


def _rest(count: int, look: Look) -> list[str]:
    return look.say(f"… {count:,} more; --full shows all", " ") if count else []
