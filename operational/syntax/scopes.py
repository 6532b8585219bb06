"""What the names in a text stand for."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from operational.errors import Source
from operational.syntax.matching import Clause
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


class Unfinished(NamedTuple):
    """A definition by clauses that leave some argument out."""

    name: str
    clauses: list[Clause]
    source: Source


@dataclass
class Scope:
    """The top level of a program."""

    terms: dict[str, Term] = field(default_factory=dict)
    """For each defined name a `Defined`, or else a term with free variables, to be substituted for it."""
    types: dict[str, Type] = field(default_factory=dict)
    free: dict[str, Type] = field(default_factory=dict)
    """The declared free variables."""
    unfinished: Unfinished | None = None
    """The last item, if the next text may go on with more of its clauses."""

    def copy(self) -> Scope:
        return Scope(dict(self.terms), dict(self.types), dict(self.free), self.unfinished)
