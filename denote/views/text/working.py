"""Working as text. Long lines are wrapped, and nothing is left out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from denote.views.look import Look
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows, Working, pieces
from operational.errors import width

_LABEL = 14  # A case whose label is longer starts on the next line.
_START = 32  # So does a calculation whose start is longer.
_REASON = 30
_GAP = 3
_GLUE = "`"  # It stands for a space at which no line may end.


def lines(working: Working, look: Look) -> Iterator[str]:
    for i, block in enumerate(working.blocks):
        if not i or isinstance(block, Part) or isinstance(working.blocks[i - 1], Part):
            yield ""
        yield from _blocks([block], look)


def _blocks(blocks: Sequence[Block], look: Look) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(prose):
                yield from _prose(prose, look)
            case Lines():
                yield from _calculation(block, look)
            case Part(heading, inner):
                yield from (look.paint(line, "bold") for line in _prose(heading, look, "    "))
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
    labels = [_spelt(case.heading, look) for case in cases]
    widest = max(map(width, labels), default=0)
    for label, case in zip(labels, cases, strict=True):
        if widest <= _LABEL and look.width - widest > 60 and not any(isinstance(b, Cases) for b in case.blocks):
            yield from _indented(_padded(label, widest + _GAP), case.blocks, look)
        else:
            yield from _prose(case.heading + ":", look, "    ")
            yield from _indented("  ", case.blocks, look)


def _calculation(block: Lines, look: Look) -> Iterator[str]:
    """The start shares the first line, if it is short and that leaves room for the reasons."""
    start = look.spell(block.start)
    steps = [(look.spell(line.relation), look.spell(line.mathematics), line.reason) for line in block.shown(look.full)]
    if not steps:
        yield from look.say(start, hanging="    ")
        return
    beside = [(f"{' ' * width(start) if i else start} {step[0]} ", *step[1:]) for i, step in enumerate(steps)]
    below = [
        (" " * width(steps[0][0] + " "), start, ""),
        *((f"{relation} ", text, reason) for relation, text, reason in steps),
    ]
    for_reasons = min(_REASON, max(width(_spelt(reason, look)) for _, _, reason in steps))
    fits = max(width(lead + text) for lead, text, _ in beside) + _GAP + for_reasons <= look.width
    rows = beside if fits and (len(steps) == 1 or width(start) <= _START) else below
    yield from _with_reasons([(look.say(text, lead), reason) for lead, text, reason in rows], for_reasons, look)


def _with_reasons(rows: Sequence[tuple[list[str], str]], room: int, look: Look) -> Iterator[str]:
    """Reasons stand in one column, with at least `room`. One whose line reaches into that goes under it."""
    ends = [width(parts[-1]) + _GAP for parts, reason in rows if reason]
    column = max((end for end in ends if end + room <= look.width), default=max(8, look.width - room))
    for (*first, last), reason in rows:
        words = [look.paint(line, "dim") for line in _prose(reason, replace(look, width=look.width - column), "  ")]
        yield from first
        yield _padded(last, column) + words.pop(0) if words and width(last) + _GAP <= column else last
        yield from (" " * column + line for line in words)


def _prose(prose: str, look: Look, hanging: str = "") -> list[str]:
    """Wrapped. A piece of mathematics that fits on a line is not broken."""
    room, text = max(20, look.width) - len(hanging), ""
    for is_mathematics, piece in pieces(prose):
        spelt = _spelt(f"`{piece}`" if is_mathematics else piece, look)
        text += spelt.replace(" ", _GLUE) if is_mathematics and width(spelt) + 2 <= room else spelt
    rows = [text[start:end].replace(_GLUE, " ") for start, end in look.rows(text, len(hanging))] if text else []
    return [hanging * (i > 0) + row for i, row in enumerate(rows)]


def _spelt(prose: str, look: Look) -> str:
    """Outside mathematics, β is the name of a rule."""
    return "".join(look.spell(piece) if is_mathematics else look.rule(piece) for is_mathematics, piece in pieces(prose))


def _table(rows: Sequence[Sequence[str]], look: Look) -> Iterator[str]:
    cells = [[look.spell(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) + _GAP for column in zip(*cells, strict=True)]
    for row in cells:
        yield from look.say("".join(map(_padded, row, widths)).rstrip(), "  ")


def _padded(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))
