"""Domains and definability as text."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.domain_answers import Definable, DomainElement, DomainListing
from denote.views.grids import Grid, grid_lines, label
from denote.views.look import Look, count
from denote.views.text.meaning import domain_name

_MAX_COLUMNS = 40


def results(element: DomainElement) -> list[str]:
    """An element's table in one letter a result: t, f, ⊥ or a number."""
    return [{"true": "t", "false": "f"}.get(text := str(row.outcome), text) for row in element.table]


def remark(element: DomainElement) -> str:
    if element.term:
        return str(element.term)
    words = ["not definable"] * (element.definable is False) + ["stable" if element.stable else "not stable"]
    return ", ".join(words)


def headline(answer: DomainListing) -> str:
    name = f"⟦{answer.type}⟧ = {domain_name(answer.type, answer.by_value)}"
    if answer.size is None:
        part = f"with the numbers 0 to {answer.upto} only, it has {count(answer.listed, 'element')}"
        return f"{name} is infinite. This is a part: {part}"
    counts = [count(answer.size, "element"), count(answer.edges or 0, "covering edge")]
    counts += [
        f"{n:,} {kind}" for n, kind in ((answer.stable, "stable"), (answer.definable, "definable")) if n is not None
    ]
    return f"{name}: {', '.join(counts)}" + f" ({answer.why})" * bool(answer.why)


def columns(element: DomainElement) -> tuple[list[str], list[str]]:
    """Short headings for the rows of an element's table, and a key to those that are numbered."""
    key: dict[str, str] = {}

    def short(argument: int | bool | str | None) -> str:
        if isinstance(argument, str):
            return key.setdefault(argument, f"g{len(key) + 1}")
        return label(argument)[0] if isinstance(argument, bool) else label(argument)

    headings = [
        ("," if any(isinstance(a, str) for a in row.args) else "").join(map(short, row.args)) for row in element.table
    ]
    return headings, [f"{name} = {text}" for text, name in key.items()]


def domain(answer: DomainListing, look: Look) -> Iterator[str]:
    yield from look.say(headline(answer))
    elements = answer.elements(look.full)
    if len(elements[0].table) > _MAX_COLUMNS and not look.full:
        yield from look.say("its tables are wide; --full shows them")
        return
    headings, key = columns(elements[0])
    corner = " ".join(axis.name for axis in elements[0].table.axes)
    grid = Grid([corner], headings, [[str(i), *results(element)] for i, element in enumerate(elements)])
    notes = [f"⊑ {', '.join(map(str, e.covered_by))}" if e.covered_by else "maximal" for e in elements]
    lines, pad = list(grid_lines(grid, look)), min(24, max(map(len, notes)))
    yield from lines[: -len(elements)]
    for line, note, element in zip(lines[-len(elements) :], notes, elements, strict=True):
        text, used = look.spell(f"{note:{pad}}   {remark(element)}"), len(lines[-len(elements) - 1]) + 3
        if used + len(text) <= look.width:
            yield f"{line}   {text}"
        else:
            yield line
            yield from look.say(f"{note}   {remark(element)}", " " * (len(corner) + 6), style="dim")
    for entry in key:
        yield from look.say(entry, " ")
    if len(elements) < answer.listed:
        yield from look.say(f"… {answer.listed - len(elements):,} more; --full shows all", " ")


def definable(answer: Definable, look: Look) -> Iterator[str]:
    if answer.term:
        yield from look.say(f"definable, by  {answer.term}")
    else:
        yield from look.say(
            "unknown" if answer.definable is None else "not definable",
            style="doubt" if answer.definable is None else "bad",
        )
        yield from look.say(answer.why or "", "  ")
    if answer.monotone and not answer.definable:
        stable = "and a stable one does" if answer.stable else "but no stable one"
        yield from look.say(f"a monotone function meets the equations, {stable}", "  ")
