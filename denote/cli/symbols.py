"""The signs that a backslash and a name complete to, at the prompt and on the page."""

SYMBOLS = {
    "lambda": "λ",
    "Omega": "Ω",
    "bot": "⊥",
    "to": "→",
    "rightarrow": "→",
    "times": "×",
    "cong": "≅",
    "le": "≤",
    "ge": "≥",
    "ne": "≠",
    "nat": "ℕ",
    "bool": "𝔹",
    "alpha": "α",
    "beta": "β",
    "rho": "ρ",
}
