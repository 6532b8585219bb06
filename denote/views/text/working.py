"""Working as text. Long lines are wrapped, and nothing is left out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from denote.views.look import Look
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows, Working, plain
from operational.errors import width

_LABEL = 14  # A case whose label is longer starts on the next line.
_GAP = 3


def lines(working: Working, look: Look) -> Iterator[str]:
    for i, block in enumerate(working.blocks):
        if not i or isinstance(block, Part) or isinstance(working.blocks[i - 1], Part):
            yield ""
        yield from _blocks([block], look)


def _blocks(blocks: Sequence[Block], look: Look) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(prose):
                yield from look.say(plain(prose), hanging="")
            case Lines():
                yield from _calculation(block, look)
            case Part(heading, inner):
                yield from look.say(plain(heading), hanging="    ", style="bold")
                yield from _indented("  ", inner, look)
            case Cases(cases):
                yield from _cases(cases, look)
            case Rows(header, rows):
                yield from _table([header, *rows], look)


def _indented(label: str, blocks: Sequence[Block], look: Look) -> Iterator[str]:
    margin = width(label)
    inner = list(_blocks(blocks, replace(look, width=look.width - margin))) or [""]
    return (((" " * margin if i else label) + line).rstrip() for i, line in enumerate(inner))


def _cases(cases: Sequence[Part], look: Look) -> Iterator[str]:
    labels = [look.spell(plain(case.heading)) for case in cases]
    widest = max(map(width, labels), default=0)
    for label, case in zip(labels, cases, strict=True):
        if widest <= _LABEL and look.width - widest > 60 and not any(isinstance(b, Cases) for b in case.blocks):
            yield from _indented(_padded(label, widest + _GAP), case.blocks, look)
        else:
            yield from look.say(label + ":", hanging="    ")
            yield from _indented("  ", case.blocks, look)


def _calculation(block: Lines, look: Look) -> Iterator[str]:
    """The start shares the first line if that leaves room for every reason."""
    start = look.spell(block.start)
    steps = [
        (look.spell(line.relation), look.spell(line.mathematics), look.spell(plain(line.reason)))
        for line in block.shown(look.full)
    ]
    if not steps:
        yield from look.say(start, hanging="    ")
        return
    beside = [
        (f"{' ' * width(start) if i else start} {relation} ", text, reason)
        for i, (relation, text, reason) in enumerate(steps)
    ]
    needed = max(width(lead + text) for lead, text, _ in beside) + _GAP + max(width(row[2]) for row in beside)
    below = [("  ", start, ""), *((f"{relation} ", text, reason) for relation, text, reason in steps)]
    yield from _with_reasons(beside if needed <= look.width else below, look)


def _with_reasons(rows: Sequence[tuple[str, str, str]], look: Look) -> Iterator[str]:
    """Reasons stand in one column. One that has no room beside its line goes under it."""
    wrapped = [(look.say(text, lead), reason) for lead, text, reason in rows]
    longest = min(max(width(reason) for _, reason in wrapped), look.width // 2)
    ends = [width(parts[-1]) + _GAP for parts, reason in wrapped if reason]
    column = max((end for end in ends if end + longest <= look.width), default=look.width - longest)
    for (*first, last), reason in wrapped:
        yield from first
        fits = max(column, width(last) + _GAP) + width(reason) <= look.width
        if reason and fits:
            yield _padded(last + " " * _GAP, column) + look.paint(reason, "dim")
        else:
            yield last
            margin = " " * max(8, min(column, look.width - width(reason)))
            yield from look.say(reason, margin, style="dim") if reason else ()


def _table(rows: Sequence[Sequence[str]], look: Look) -> Iterator[str]:
    cells = [[look.spell(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) + _GAP for column in zip(*cells, strict=True)]
    for row in cells:
        yield from look.say("".join(map(_padded, row, widths)).rstrip(), "  ")


def _padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))
