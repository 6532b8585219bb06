"""The spellings of symbols and words. Each table takes a spelling to the kind of token that it is read as."""

from __future__ import annotations


def _table(spellings: dict[str, str]) -> dict[str, str]:
    return {spelling: kind for kind, several in spellings.items() for spelling in several.split()}


KEYWORDS = {
    **{word: word for word in ("fun", "fix", "fixfun", "rec", "let", "in", "end", "is", "with")},
    **{word: word for word in ("if", "ifz", "then", "else", "true", "false", "zero?", "Ω")},
    "fn": "fun",
}

SYMBOLS = {symbol: symbol for symbol in (*"+%∸<>=.,:(){}¬", "==", "::")} | _table(
    {
        "fun": "\\ λ 𝛌 𝜆 𝝀 𝝺 𝞴",
        "->": "-> → ⇀ ⟶ −→ -→ −> –>",
        "=>": "=> ⇒ ⟹ =⇒ ↦ ⟼ ↪ ,→",
        ":=": ":= ≔ ≜ ≝ ≡",
        "!=": "!= ≠ =\u0338 <> /=",
        "<=": "<= ≤ ⩽",
        ">=": ">= ≥ ⩾",
        "-": "- − –",
        "∸": "−\u0307 -.",
        "(": "⟨ \u2329 \u3008",
        ")": "⟩ \u232a \u3009",
        "*": "* × ∗ · ⋅ ∙",
        "/": "/ ÷ `div`",
        "%": "`mod`",
        "&&": "&& ∧",
        "||": "|| ∨",
        "|": "| ∣",
        ";": "; ;;",
        "Ω": "⊥",
        "⟦": "⟦ [[",
        "⟧": "⟧ ]]",
    }
)

WORDS = _table(
    {
        "fun": "lambda lam",
        "function": "function",
        "fix": "μ",
        "ifz": "if0",
        "true": "True tt",
        "false": "False ff",
        "case": "case match",
        "of": "of",
        "let": "letrec",
        "def": "def val",
        "where": "where",
        "and": "and",
        "%": "mod",
        "/": "div",
        "&&": "andalso",
        "||": "orelse",
    }
)
"""These are not reserved. Each is a name where the program binds it, or where the form that it starts is absent."""

GAP, GLUE = "\u2060", "\uffff"
"""Padding, which `pasted` leaves in place of LaTeX. The one parts tokens; the other is nothing, even inside a name."""
