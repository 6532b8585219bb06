"""What the names in a text stand for."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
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

PROJECTIONS = {**dict.fromkeys(("fst", "Fst", "π1"), 0), **dict.fromkeys(("snd", "Snd", "π2"), 1)}
"""These are predefined too. But an equation for one is a definition, and may be recursive, as for an unknown name."""


class Text(NamedTuple):
    """A text whose definitions are in scope, and how it was read."""

    source: Source
    free: dict[str, Type]
    asks: bool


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
    integers: bool = False
    """Whether texts are read as being about ℤ."""
    texts: tuple[Text, ...] = ()
    """The texts that made it. They are read again if the kind of number changes."""

    def copy(self) -> Scope:
        return replace(self, terms=dict(self.terms), types=dict(self.types), free=dict(self.free))

    def declaring(self, free: dict[str, Type]) -> Scope:
        """With more free variables, which hide any definitions of their names."""
        return replace(self, terms={x: t for x, t in self.terms.items() if x not in free}, free=self.free | free)
