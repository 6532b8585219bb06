"""Working as JSON: a list of blocks, each with its `kind`."""

from __future__ import annotations

from collections.abc import Sequence

from denote.views.look import Look
from denote.views.outcome_fields import Fields
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows


def blocks(working: Sequence[Block], look: Look) -> list[Fields]:
    return [_block(block, look) for block in working]


def _block(block: Block, look: Look) -> Fields:
    match block:
        case Paragraph(prose):
            return {"kind": "paragraph", "prose": prose}
        case Lines(start):
            lines = [
                {"relation": line.relation, "mathematics": line.mathematics, "reason": line.reason}
                for line in block.shown(look.full)
            ]
            return {"kind": "lines", "start": start, "lines": lines}
        case Part(heading, inner):
            return {"kind": "part", "heading": heading, "blocks": blocks(inner, look)}
        case Cases(cases):
            return {"kind": "cases", "cases": blocks(cases, look)}
        case Rows(header, rows):
            return {"kind": "rows", "header": list(header), "rows": list(map(list, rows))}
