"""Working as plain HTML. Its mathematics is LaTeX, in short stretches so that a browser can wrap it."""

from __future__ import annotations

from collections.abc import Sequence

from denote.views.latex.working import mathematics
from denote.views.look import Look
from denote.views.markup import element, safe
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows, Working, pieces

_STRETCH = Look(width=36)


def html(working: Working, look: Look) -> str:
    return element("div", "working", _blocks(working.blocks, look))


def _blocks(blocks: Sequence[Block], look: Look) -> str:
    return "\n".join([_block(block, look) for block in blocks])


def _block(block: Block, look: Look) -> str:
    match block:
        case Paragraph(words):
            return element("div", "paragraph", _prose(words))
        case Lines(start):
            steps = [[_typeset(s.relation), _typeset(s.mathematics), _reason(s.reason)] for s in block.shown(look.full)]
            return _table([["", _typeset(start), ""], *steps])
        case Part(heading, inner):
            return _block(Paragraph(heading), look) + element("div", "part", _blocks(inner, look))
        case Cases(cases):
            return _blocks([Part(f"• {case.heading}:", case.blocks) for case in cases], look)
        case Rows(header, rows):
            return _table([list(map(_typeset, row)) for row in [header, *rows]])


def _table(rows: Sequence[Sequence[str]]) -> str:
    cells = ["".join(element("td", "step", cell) for cell in row) for row in rows]
    return element("table", "calculation", *(element("tr", "", row) for row in cells))


def _reason(words: str) -> str:
    return element("span", "reason", _prose(words))


def _prose(words: str) -> str:
    return "".join(_typeset(piece) if typeset else safe(piece) for typeset, piece in pieces(words))


def _typeset(text: str) -> str:
    stretches = [mathematics(text[start:end], browser=True) for start, end in _STRETCH.rows(text, 0)]
    return " ".join(rf"\({safe(stretch)}\)" for stretch in stretches if stretch)
