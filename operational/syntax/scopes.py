"""What the names in a text stand for."""

from __future__ import annotations

from dataclasses import dataclass, field

from operational.syntax.terms import Term
from operational.syntax.types import Type

PREDEFINED = {
    **dict.fromkeys(("z", "zero"), "zero"),
    **dict.fromkeys(("s", "S", "suc", "succ"), "succ"),
    "pred": "pred",
    "iszero": "zero?",
    "not": "not",
    "omega": "Ω",
    "por": "por",
    "ap": "ap",
    "Y": "Y",
}
"""Names that a program may bind for itself. With `@` in front, they always have the meaning given here."""


@dataclass
class Scope:
    """The top level of a program."""

    terms: dict[str, Term] = field(default_factory=dict)
    """For each defined name a `Defined`, or else a term with free variables, to be substituted for it."""
    types: dict[str, Type] = field(default_factory=dict)
    free: dict[str, Type] = field(default_factory=dict)
    """The declared free variables."""

    def copy(self) -> Scope:
        return Scope(dict(self.terms), dict(self.types), dict(self.free))
