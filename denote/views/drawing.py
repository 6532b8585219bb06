"""What all the pictures share: their colours, their limit of size, and labels and captions in DOT."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from denote.views.look import Look
from operational.errors import PcfError, printable

FILLED, NEW = "#dbe9f6", "#8fbce6"
"""For a cell that has a value, and for one that has just got it."""

GOOD, BAD, CHOSEN = "#d9f0d3", "#fbd5d0", "#fde9a9"
_LABEL, _CAPTION = Look(width=48), Look(width=64)
_LONGEST_TEXT = 1_000

Entry = tuple[str | None, str]
"""A line of a key: any colour that it explains, and its words."""


def require_small(count: int, most: int, noun: str, way: str, look: Look) -> None:
    if count > most and not look.full:
        raise PcfError(f"a picture of {count:,} {noun} is too large to read", hint=f"{way}; --full draws it anyway")


def quoted(*lines: str) -> str:
    rows = [row.replace('"', r"\"").replace("&", "&amp;") for line in lines for row in _rows(line, _LABEL)]
    return '"' + r"\n".join(rows) + '"'


def caption(title: str, key: Iterable[Entry]) -> str:
    """The statement that puts a title, and a key under it, above a picture."""
    rows = [f'<td><font point-size="13"><b>{_wrapped(title, "center")}</b></font></td>']
    entries = []
    for colour, words in key:
        swatch = f'<td width="14" bgcolor="{colour}" border="1" color="#999999"></td>' if colour else "<td></td>"
        entries.append(f'{swatch}<td align="left"><font point-size="10">{_wrapped(words, "left")}</font></td>')
    rows += [f'<td align="center">{_table(entries)}</td>'] * bool(entries)
    return f"graph [labelloc=t, label=<{_table(rows)}>]"


def _table(rows: list[str]) -> str:
    return '<table border="0" cellspacing="3" cellpadding="0">' + "".join(f"<tr>{r}</tr>" for r in rows) + "</table>"


def _wrapped(text: str, align: str) -> str:
    return "".join(f'{escape(row)}<br align="{align}"/>' for row in _rows(text, _CAPTION))


def _rows(text: str, look: Look) -> list[str]:
    """A word that is longer than a row is divided. Graphviz reads backslashes in every kind of label."""
    text = text[:_LONGEST_TEXT] + "…" * (len(text) > _LONGEST_TEXT)
    rows = [
        text[i : min(i + look.width, end)] for start, end in look.rows(text, 0) for i in range(start, end, look.width)
    ]
    return [printable(row).replace("\\", "\\\\") for row in rows]
