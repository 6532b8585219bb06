"""Working as plain HTML. Its mathematics is LaTeX, in short stretches so that a browser can wrap it."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from denote.views.latex.working import mathematics
from denote.views.look import Look
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows, Working, pieces
from operational.errors import printable

_STRETCH = Look(width=36)
_CELL = "text-align: left; vertical-align: baseline; padding: 0.1em 0.4em"


def html(working: Working, look: Look) -> str:
    return f'<div class="working">{_blocks(working.blocks, look)}</div>'


def _blocks(blocks: Sequence[Block], look: Look) -> str:
    return "\n".join([_block(block, look) for block in blocks])


def _block(block: Block, look: Look) -> str:
    match block:
        case Paragraph(words):
            return f'<div style="margin: 0.4em 0">{_prose(words)}</div>'
        case Lines(start):
            steps = [[_typeset(s.relation), _typeset(s.mathematics), _reason(s.reason)] for s in block.shown(look.full)]
            return _table([["", _typeset(start), ""], *steps])
        case Part(heading, inner):
            return f'{_block(Paragraph(heading), look)}<div style="margin-left: 1.5em">{_blocks(inner, look)}</div>'
        case Cases(cases):
            return _blocks([Part(f"• {case.heading}:", case.blocks) for case in cases], look)
        case Rows(header, rows):
            return _table([list(map(_typeset, row)) for row in [header, *rows]])


def _table(rows: Sequence[Sequence[str]]) -> str:
    cells = ["".join(f'<td style="{_CELL}">{cell}</td>' for cell in row) for row in rows]
    return '<table style="margin-left: 0">' + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def _reason(words: str) -> str:
    return f'<span style="margin-left: 1.5em; opacity: 0.7">{_prose(words)}</span>'


def _prose(words: str) -> str:
    return "".join(_typeset(piece) if typeset else escape(printable(piece)) for typeset, piece in pieces(words))


def _typeset(text: str) -> str:
    stretches = [mathematics(text[start:end], browser=True) for start, end in _STRETCH.rows(text, 0)]
    return " ".join(rf"\({escape(stretch)}\)" for stretch in stretches if stretch)
