"""What the questions about domains return. An attribute has the name of the JSON field that shows it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from denote.questions.answers import Answer, Table
from operational.syntax.terms import Term
from operational.syntax.types import Type


class DomainElement(NamedTuple):
    table: Table
    stable: bool | None
    definable: bool | None
    term: Term | None
    covered_by: Sequence[int]


@dataclass(frozen=True, repr=False)
class DomainListing(Answer):
    """The counts are None where they were not computed. With nat in the type, only a part is listed."""

    type: Type
    size: int | None
    edges: int | None
    stable: int | None
    definable: int | None
    listed: int
    """The number of elements in the domain, or in the part."""
    upto: int | None
    """For a part, the largest number in it."""
    why: str | None
    """Why a count is missing."""
    element: Callable[[int], DomainElement]
    """Each element by its number. One comes after all those below it."""
    by_value: bool

    def elements(self, full: bool = True) -> list[DomainElement]:
        """All the elements, or else the first 40."""
        return [self.element(i) for i in range(self.listed if full else min(self.listed, 40))]


@dataclass(frozen=True, repr=False)
class Definable(Answer):
    """Whether some function of each kind meets the equations. None is "not known"."""

    type: Type
    monotone: bool | None
    stable: bool | None
    definable: bool | None
    term: Term | None
    why: str | None

    @property
    def exit_status(self) -> int:
        return {True: 0, False: 1, None: 3}[self.definable]
