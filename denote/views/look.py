"""How text is to look on the terminal at hand: its width, its colours, and its alphabet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from operational.errors import printable, width

_ASCII = str.maketrans(
    {"⊥": "_|_", "⟦": "[[", "⟧": "]]", "∈": "in", "ℕ": "N", "𝔹": "B", "→": "->", "⊸": "-o", "↦": "|->"}
    | {"⇓": "==>", "⇝": "~>", "⊢": "|-", "⊑": "<=", "≅": "~=", "≤": "<=", "≥": ">=", "≠": "!=", "…": "..."}
    | {"│": "|", "─": "-", "┼": "+", "├": "|", "└": "`", "β": "beta", "∥": "||", "×": "x", "·": "*", "−": "-"}
    | {"ρ": "rho", "Γ": "Gamma", "τ": "t", "σ": "s", "ₖ": "_k", "₊": "+", "₁": "1", "∖": "\\", "∞": "inf"}
    | {"⌊": "floor(", "⌋": ")", "∸": "-.", "⋢": "not <=", "⊓": "meet", "∧": "and"}
)
_OMEGA = re.compile(r"(?<!\w)Ω(?![\w'])")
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
        if not self.ascii or text.isascii():
            return text
        text = _OMEGA.sub("@omega" if "omega" in text else "omega", text)
        return (
            text.replace("ℕ⊥", "N_bot")
            .replace("𝔹⊥", "B_bot")
            .translate(_ASCII)
            .encode("ascii", "backslashreplace")
            .decode()
        )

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


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}" + ("" if n == 1 else "s")
