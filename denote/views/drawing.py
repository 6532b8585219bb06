"""What all the pictures share: their colours, their limit of size, and labels in DOT."""

from __future__ import annotations

from denote.views.look import Look
from operational.errors import PcfError, printable

FILLED, NEW = "#dbe9f6", "#8fbce6"
"""For a cell that has a value, and for one that has just got it."""

GOOD, BAD, CHOSEN = "#d9f0d3", "#fbd5d0", "#fde9a9"
_LABEL = Look(width=48)


def require_small(count: int, most: int, noun: str, way: str, look: Look) -> None:
    if count > most and not look.full:
        raise PcfError(f"a picture of {count:,} {noun} is too large to read", hint=f"{way}; --full draws it anyway")


def quoted(*lines: str) -> str:
    pieces = [printable(line[start:end]) for line in lines for start, end in _LABEL.rows(line, 0)]
    return (
        '"' + r"\n".join(p[:200].replace("\\", "\\\\").replace('"', r"\"").replace("&", "&amp;") for p in pieces) + '"'
    )
