"""The answers about domains as LaTeX, with Hasse diagrams in TikZ."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from unicodedata import normalize

from denote.questions.domain_answers import Definable, DomainListing
from denote.views.diagrams import Diagram, Drawn, diagram, is_small
from denote.views.domain_words import columns, remark, results, summary
from denote.views.drawing import require_small
from denote.views.grids import Grid
from denote.views.latex.blocks import array, centred
from denote.views.latex.lines import breakable
from denote.views.look import Look
from domains.diagrams import Layout
from operational.syntax.latex import math, prose

NEEDS_TIKZ = r"% \usepackage{tikz}"

_MAX_ELEMENTS, _MOST_UNASKED = 200, 64
_LETTER, _ROW, _LINE = 0.19, 1.0, 0.4  # In centimetres.
_TALLEST, _WIDEST = 20, 500  # A page, and what TeX can measure.
_SIGNS = {
    "⊗": r"\otimes ",
    "⊕": r"\oplus ",
    "⊤": r"\top ",
    "∅": r"\emptyset ",
    "↦": r"\mapsto ",
    "⋢": r"\not\sqsubseteq ",
}
_SIGNS |= {letter: rf"\mathbb{{{normalize('NFKC', letter)}}}" for letter in "𝔹ℕℤ𝕆"} | {"𝟙": r"\mathbf{1}"}
_SIGN = re.compile(rf"([{''.join(_SIGNS)}]|(?<=[𝔹ℕℤ𝕆𝟙)}}])⊥+|[⁰¹²³⁴-⁹]+|(?<=\d)\^\d+)")


def parts(answer: Drawn, look: Look) -> Iterator[str]:
    said = summary(answer, look.full)
    if isinstance(answer, DomainListing):
        require_small(answer.listed, _MAX_ELEMENTS, "elements", "take a smaller domain, or use --format svg", look)
    yield r"\begingroup\raggedright " + breakable(_prose(said.headline)) + r"\par"
    for fact in said.facts:
        between = ", " if fact.between == ", " else f" ${math(fact.between.strip())}$ "
        elements = between.join(f"${breakable(_math(element))}$" for element in fact.elements)
        yield rf"\quad\textit{{{fact.name}:}} {elements} {_prose(fact.remark)}\par"
    yield from (rf"\quad {_prose(note)}\par" for note in said.notes)
    yield r"\endgroup"
    if isinstance(answer, Definable):
        yield from _solutions(answer, look)
    elif is_small(answer, answer.listed if isinstance(answer, DomainListing) else _MOST_UNASKED):
        drawn = diagram(answer, look)
        yield from (NEEDS_TIKZ, *centred(list(_tikz(drawn))))
        yield from (rf"{{\centering\small {_prose(line)}\par}}" for line in drawn.caption[1:])


def _solutions(answer: Definable, look: Look) -> Iterator[str]:
    elements = answer.elements(look.full)
    if rows := [(e.table, remark(e)) for e in elements if e.table is not None]:
        headings, key = columns(rows[0][0])
        corner = " ".join(axis.name for axis in rows[0][0].axes)
        yield from array(Grid([corner], headings, [[str(i), *results(table)] for i, (table, _) in enumerate(rows, 1)]))
        yield from (rf"{i}: {_prose(text)}\par" for i, (_, text) in enumerate(rows, 1))
        yield from (rf"${breakable(math(entry))}$\par" for entry in key)
    else:  # They are tuples that hold functions.
        yield from (rf"${breakable(math(e.text))}$\quad {_prose(remark(e))}\par" for e in elements)
    if len(elements) < len(answer.positions):
        yield _prose(f"… {len(answer.positions) - len(elements):,} more")


def _tikz(drawn: Diagram) -> Iterator[str]:
    layout, nodes = Layout(drawn.covers), drawn.nodes
    across = layout.width([_LETTER * (3 + max(map(_letters, node.label + node.notes))) for node in nodes])
    step = _ROW + _LINE * max(len(node.label + node.notes) - 1 for node in nodes) + across / 20
    shrink = min(1, _TALLEST / (step * len(layout.rows)), _WIDEST / across)
    yield rf"\begin{{tikzpicture}}[scale={shrink:.3f}, transform shape, align=center]"
    for fill in sorted({node.fill for node in nodes if node.fill}):
        yield rf"\definecolor{{denote{fill[1:]}}}{{HTML}}{{{fill[1:].upper()}}}"
    for i, (x, row) in enumerate(zip(layout.x, layout.row, strict=True)):
        at = f"({i}) at ({x * across:.2f}, {row * step:.2f})"
        if i >= len(nodes):
            yield rf"\coordinate {at};"
            continue
        node = nodes[i]
        style = ([f"rounded corners, fill=denote{node.fill[1:]}"] if node.fill else []) + [
            "draw, dashed"
        ] * node.undefinable
        rows = [*(f"${_math(row)}$" for row in node.label), *(rf"\scriptsize {_prose(note)}" for note in node.notes)]
        yield rf"\node[{', '.join(style)}] {at} {{" + r" \\ ".join(rows) + "};"
    yield from (rf"\draw {' -- '.join(f'({point})' for point in edge)};" for edge in layout.edges)
    yield from (rf"\draw[->, thick, blue] ({i}) to[bend left] ({j});" for i, j in drawn.chain)
    yield r"\end{tikzpicture}"


def _letters(text: str) -> int:
    """A letter that pdfTeX lacks is spelt out as its code, which takes room."""
    return len(text) + 8 * _math(text).count("U+")


def _math(text: str) -> str:
    return _with_signs(text.replace(" ↦ ", "↦"), math, "{}")


def _prose(text: str) -> str:
    """`prose` drops the spaces at the ends of each piece, so they are put back."""

    def words(piece: str) -> str:
        return " " * piece.startswith(" ") + prose(piece) + " " * piece.endswith(" ")

    return _with_signs(text.replace(" -> ", " → "), words, "${}$")


def _with_signs(text: str, plain: Callable[[str], str], around: str) -> str:
    """The signs of domains are set here, and all between them as `plain` does."""
    pieces = _SIGN.split(text)
    return "".join(around.format(_sign(piece)) if i % 2 else plain(piece) for i, piece in enumerate(pieces))


def _sign(piece: str) -> str:
    if piece[0] == "⊥":
        return r"{}_\bot " * len(piece)
    return _SIGNS.get(piece) or "{}^{" + normalize("NFKC", piece).lstrip("^") + "}"
