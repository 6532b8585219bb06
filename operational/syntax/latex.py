"""Text as LaTeX. Every character is either known here or spelt out, so nothing of the user's is ever run."""

from __future__ import annotations

import re
import unicodedata

from operational.syntax.spellings import KEYWORDS

_WORDS = {*KEYWORDS, "succ", "pred", "not", "por", "fst", "snd", "nat", "int", "bool", "unit"} - {"Ω"}
_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"
_LETTERS = dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", f"{_GREEK} upsilon varphi chi psi omega".split(), strict=True))
_LETTERS |= dict(
    zip("ΓΔΘΛΞΠΣΦΨΩ", ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"], strict=True)
)
_SYMBOLS = {letter: rf"\{name} " for letter, name in _LETTERS.items() if name != "o"} | {
    "->": r"\to ",
    "→": r"\to ",
    "⊸": r"\multimap ",
    "⇓": r"\Downarrow ",
    "⊢": r"\vdash ",
    "∈": r"\in ",
    "<=": r"\le ",
    ">=": r"\ge ",
    "!=": r"\ne ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "==": "=",
    "*": r"\times ",
    "×": r"\times ",
    "·": r"\cdot ",
    "−": "-",
    "∸": r"\mathbin{\dot{-}}",
    "ℤ⊥": r"\mathbb{Z}_\bot ",
    "∖": r"\backslash ",
    "⊑": r"\sqsubseteq ",
    "ℕ⊥": r"\mathbb{N}_\bot ",
    "𝔹⊥": r"\mathbb{B}_\bot ",
    ")⊥": r")_\bot ",
    "⊥": r"\bot ",
    "…": r"\ldots ",
    "⟦": r"[\![",
    "⟧": r"]\!]",
    "ₖ": "_k",
    "ᵏ": "^k",
    "⇝": r"\rightsquigarrow ",
    "∥": r"\parallel ",
    "≅": r"\cong ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "[-]": "[{-}]",
    ":": r"{:}",
    "'": r"\text{'}",
    "{": r"\{",
    "}": r"\}",
    "_": r"\_",
    " ": r"\ ",
    ",": "{,}",
    ";": "{;}",
    "?": "{?}",
    "!": "{!}",
    **{c: c for c in "0123456789+-/=<>().[]|@"},
}
_RELATIONS = "->|<=|>=|!=|==|[-+*∸=<>→⊸⇓⊢∈×⊑≅≤]"
_PIECE = re.compile(rf" ({_RELATIONS}) |(zero\?|ℕ⊥|ℤ⊥|𝔹⊥|\)⊥|\[-\]|[A-Za-z_][A-Za-z0-9_]*'*|.)", re.DOTALL)
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u0327"
_SPECIAL = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    '"': "''",
    "`": "'",
    "[": "{[}",
    "]": "{]}",
}


def math(text: str, browser: bool = False) -> str:
    """A printed term, type or judgement, for math mode. A `browser` can show any letter as it is."""
    return "".join(_piece(found[1] or found[2], browser) for found in _PIECE.finditer(text))


def prose(text: str) -> str:
    """Words, for text mode."""
    return "".join(
        _SPECIAL.get(c, c) if c.isascii() and c.isprintable() else f"${_piece(c, False)}$"
        for c in " ".join(text.split())
    ).replace("--", "-{}-")


def _piece(piece: str, browser: bool) -> str:
    if piece in _SYMBOLS:
        return _SYMBOLS[piece]
    if piece in _WORDS:
        return rf"\mathsf{{{piece}}}"
    if piece.isascii() and (piece[0].isalpha() or piece[0] == "_"):
        stem = piece.rstrip("'")
        name = stem if len(stem) == 1 and stem != "_" else r"\mathit{" + stem.replace("_", r"\_") + "}"
        return name + piece[len(stem) :]
    base, *marks = list(unicodedata.normalize("NFD", piece))
    accented = ord(piece) < 0x100 and base.isascii() and marks and all(mark in _ACCENTS for mark in marks)
    code = f"{{[}}U+{ord(piece):04X}{{]}}"
    if piece.isascii() or not piece.isprintable():
        return rf"\text{{{code}}}"
    if browser or accented:
        return rf"\textit{{{piece}}}"
    return rf"\text{{\ifdefined\Umathcode {piece}\else {code}\fi}}"  # Only XeTeX and LuaTeX take any letter.
