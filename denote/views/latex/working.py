"""Working as LaTeX. It is set in paragraphs, so that TeX breaks it to fit any line and any page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from denote.views.latex.lines import breakable
from denote.views.look import SCRIPTS, Look
from denote.working.blocks import Block, Cases, Lines, Paragraph, Part, Rows, Working, pieces
from operational.syntax import latex

_SIGNS = {
    "⊔": r"\bigsqcup ",
    "⊒": r"\sqsupseteq ",
    "∸": r"\mathbin{\dot{-}}",
    "⇝*": r"\rightsquigarrow^*",
    "¬": r"\neg ",
    "↦": r"\mapsto ",
    "∘": r"\circ ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "ℕ": r"\mathbb{N}",
    "ℤ": r"\mathbb{Z}",
    "𝔹": r"\mathbb{B}",
    "ℕ⊥": r"\mathbb{N}_\bot ",
    "ℤ⊥": r"\mathbb{Z}_\bot ",
    "𝔹⊥": r"\mathbb{B}_\bot ",
}
_RAISED, _LOWERED = SCRIPTS["^"], SCRIPTS["_"]
_BLACKBOARD = re.compile(
    rf"({_RAISED}|{_LOWERED}|[ℕℤ𝔹]⊥|⇝\*| [∸↦⊒∘−·≠≥] |(?<= )(?:and|or|otherwise|for|mod)(?![\w'])"
    rf"|[{''.join(s for s in _SIGNS if len(s) == 1)}](?<!⊥))"
)
_ROWS = 30
_DEEPEST = 8  # Further parts are indented no further.


def mathematics(text: str, browser: bool = False) -> str:
    """Program text or blackboard notation, for math mode."""

    def sign(piece: str) -> str:
        if re.fullmatch(f"{_RAISED}|{_LOWERED}", piece):
            mark = "^" if re.fullmatch(_RAISED, piece) else "_"
            return f"{{}}{mark}{{{latex.math(normalize('NFKC', piece))}}}"
        return rf"\text{{{piece}}}" if piece.isascii() else _SIGNS.get(piece) or latex.math(piece)

    found = _BLACKBOARD.split(text)
    return "".join(sign(piece.strip()) if i % 2 else latex.math(piece, browser) for i, piece in enumerate(found))


def prose(text: str) -> str:
    return "".join(
        _inline(piece) if is_mathematics else " " * (piece[0] == " ") + latex.prose(piece) + " " * (piece[-1] == " ")
        for is_mathematics, piece in pieces(text)
    )


def fragment(working: Working, look: Look) -> str:
    opening = r"\par\begingroup\raggedright\setlength{\parskip}{0.5ex}"
    return "\n".join([opening, *_blocks(working.blocks, look, 0), r"\endgroup"])


def _blocks(blocks: Sequence[Block], look: Look, depth: int) -> Iterator[str]:
    for block in blocks:
        match block:
            case Paragraph(words):
                yield prose(words) + r"\par"
            case Lines():
                yield from _calculation(block, look)
            case Part(heading, inner):
                yield r"\medskip " * (not depth) + prose(heading) + r"\par\nopagebreak"
                yield from _indented(inner, look, depth)
                yield from [r"\medskip"] * (not depth)
            case Cases(cases):
                for case in cases:
                    yield rf"$\bullet$ {prose(case.heading)}:\par\nopagebreak"
                    yield from _indented(case.blocks, look, depth)
            case Rows(header, rows):
                for top in range(0, len(rows), _ROWS):
                    head, *body = [
                        "{}" + " & ".join(map(mathematics, row)) + r" \\" for row in [header, *rows[top : top + _ROWS]]
                    ]
                    yield r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
                    yield from (rf"$\begin{{array}}{{{'l' * len(header)}}}", head + r" \hline", *body)
                    yield r"\end{array}$}\par"


def _indented(blocks: Sequence[Block], look: Look, depth: int) -> Iterator[str]:
    yield r"\begingroup" + r"\advance\leftskip 1.5em \advance\linewidth -1.5em" * (depth < _DEEPEST)
    yield from _blocks(blocks, look, depth + 1)
    yield r"\endgroup"


def _calculation(block: Lines, look: Look) -> Iterator[str]:
    lines = block.shown(look.full)
    if not lines:
        yield rf"\hangindent 3em \hspace*{{1.5em}}{_inline(block.start)}\par"
        return
    rows = [("", block.start, ""), *((line.relation, line.mathematics, line.reason) for line in lines)]
    if len(lines) == 1 and len(whole := f"{block.start} {lines[0].relation} {lines[0].mathematics}") < 55:
        rows = [("", whole, lines[0].reason)]
    share = min(66, 20 + max(len(text) for _, text, _ in rows))
    for relation, text, reason in rows:
        left = rf"\makebox[1.5em][l]{{${mathematics(relation)}{{}}$}}{_inline(text)}"
        yield rf"\parbox[t]{{0.{share}\linewidth}}{{\raggedright\hangindent 3em {left}\strut}}\hfill%"
        yield rf"\parbox[t]{{0.{97 - share}\linewidth}}{{\raggedright\small {prose(reason)}\strut}}\par"


def _inline(text: str) -> str:
    return "$" + breakable(mathematics(text)) + "$"
