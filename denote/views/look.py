"""How text is to look on the terminal at hand: its width, its colours, and its alphabet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from unicodedata import normalize

from operational.errors import printable, width

# No sign here is a letter that a name can hold. Names are read after NFKC, so ℕ and ₁ are none.
_SIGNS = str.maketrans(
    {"⊥": "_|_", "⊤": "top", "⟦": "[[", "⟧": "]]", "ℕ": "N", "ℤ": "Z", "𝔹": "B", "𝕆": "O", "𝕊": "S", "𝟙": "1"}
    | {"→": "->", "⇒": "=>", "⊸": "-o", "↦": "|->", "×": "x", "⊗": "(x)", "⊕": "(+)", "⟨": "<", "⟩": ">", "∅": "{}"}
    | {"⇓": "==>", "⇝": "~>", "⊢": "|-", "≅": "~=", "≡": "==", "≤": "<=", "≥": ">=", "≠": "!=", "∈": "in"}
    | {"⊑": "<=", "⊒": ">=", "⋢": "not <=", "⊓": "meet", "⊔": "join", "∖": "\\", "∞": "inf", "∥": "||"}
    | {"∧": "and", "∨": "or", "¬": "not ", "∀": "forall ", "λ": "\\", "′": "'"}
    | {"·": "*", "−": "-", "∸": "-.", "⌊": "floor(", "⌋": ")"}
    | {"│": "|", "─": "-", "┼": "+", "├": "|", "└": "`", "…": "..."}
)
_PHRASES = {"ℕ⊥": "N_bot", "ℤ⊥": "Z_bot", "𝔹⊥": "B_bot", "π₁": "pi1", "π₂": "pi2"}
SCRIPTS = {"^": "[⁰¹²³⁴-⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ]+", "_": "[₀-₉₊₋ᵢⱼₖₗₘₙₚ]+"}
_OMEGA = r"(?<![\w'\u0300-\u036f])Ω(?![\w'\u0300-\u036f])"
_STYLES = {"bold": "1", "dim": "2", "good": "32", "bad": "31", "doubt": "33", "mark": "36"}


@dataclass(frozen=True)
class Look:
    width: int = 100
    colour: bool = False
    ascii: bool = False
    full: bool = False
    """Whether to show everything, however long."""

    def spell(self, text: str) -> str:
        """One line, in characters that the terminal can show and will not obey."""
        text = printable(text)
        return _in_ascii(text) if self.ascii and not text.isascii() else text

    def rule(self, name: str) -> str:
        """The name of a rule. In any other text, β is a variable."""
        return self.spell(name.replace("β", "beta") if self.ascii else name)

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and text else text

    def say(self, text: str, indent: str = "", hanging: str | None = None, style: str | None = None) -> list[str]:
        """`text`, wrapped."""
        text, indent = self.spell(text), self.spell(indent)
        hanging = " " * (width(indent) + 2) if hanging is None else self.spell(hanging)
        pieces = [text[start:end] for start, end in self.rows(text, width(hanging))]
        return [(hanging if i else indent) + (self.paint(p, style) if style else p) for i, p in enumerate(pieces)]

    def rows(self, text: str, margin: int) -> Iterator[tuple[int, int]]:
        """The stretches into which `text` is wrapped. It breaks only at spaces, so that terms read back."""
        room, start = max(20, self.width - margin), 0
        while len(text) - start > room or width(text[start:]) > room:
            end = text.rfind(" ", start + 1, start + room + 1)
            while end > 0 and width(text[start:end]) > room:
                end = text.rfind(" ", start + 1, end)
            if end < 0 and (end := text.find(" ", start + 1)) < 0:
                break
            yield start, end
            start = end + 1
        yield start, len(text)


def _in_ascii(text: str) -> str:
    r"""Signs are spelt out, and the letters of names are escaped, so that a term reads back in any scope.

    >>> print(_in_ascii("⟦fun β. Ω⟧ ⊒ Fᵏ⁺¹(⊥)"))
    [[fun \u03b2. @omega]] >= F^(k+1)(_|_)
    """
    for phrase, plain in _PHRASES.items():
        text = text.replace(phrase, plain)
    for mark, script in SCRIPTS.items():
        text = re.sub(script, partial(_on_the_line, mark), text)
    return re.sub(r"[^ -~]", _escape, re.sub(_OMEGA, "@omega", text).translate(_SIGNS))


def _on_the_line(mark: str, script: re.Match[str]) -> str:
    plain = normalize("NFKC", script[0])
    return f"{mark}{plain}" if plain.isalnum() or len(plain) == 1 else f"{mark}({plain})"


def _escape(character: re.Match[str]) -> str:
    code = ord(character[0])
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}" + ("" if n == 1 else "s")
