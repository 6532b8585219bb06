"""What the questions about domains return. An attribute has the name of the JSON field that shows it.

Elements are given as text, which reads back. The domains and elements of the library are under `order`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from denote.questions.answers import Answer, Table
from domains import Domain
from operational.syntax.terms import Term
from operational.syntax.types import Type

FIRST_ELEMENTS = 40
_FIRST_SOLUTIONS = 500


class DomainElement(NamedTuple):
    """Outside the domain of a type, it has no table or term, and stable and definable are None."""

    table: Table | None
    stable: bool | None
    definable: bool | None
    term: Term | None
    covered_by: Sequence[int]
    text: str
    label: str
    """A shorter text, for a diagram."""
    known_as: str | None = None


@dataclass(frozen=True, repr=False)
class Elements:
    """The elements of a finite domain, or of a finite part of an infinite one."""

    domain: str
    type: Type | None
    """The type that denotes the domain, if it was given so."""
    by_value: bool
    order: Domain
    upto: int | None
    """For a part, the largest number in it."""
    element: Callable[[int], DomainElement]
    """Each element by its number. One comes after all those below it."""

    @property
    def listed(self) -> int:
        """The number of elements in the domain, or in the part."""
        return self.order.size

    def elements(self, full: bool = True) -> list[DomainElement]:
        """All the elements, or else the first 40."""
        return [self.element(i) for i in range(self.listed if full else min(self.listed, FIRST_ELEMENTS))]


@dataclass(frozen=True, repr=False)
class DomainListing(Elements, Answer):
    """What is None was not computed. Where only a part is listed, the rest is still about the whole domain."""

    pointed: bool
    why_not_pointed: str | None
    lattice: bool | None = None
    why_not_lattice: str | None = None
    size: int | None = None
    edges: int | None = None
    stable: int | None = None
    definable: int | None = None
    functions: int | None = None
    """For a function space, the number of all maps, monotone or not."""
    strict: int | None = None
    why: str | None = None
    """Why a count is missing."""


@dataclass(frozen=True, repr=False)
class Bounds(Answer):
    domain: str
    of: list[str]
    upper: list[str] | None
    """None if they are too many to list, as `why` then says."""
    lower: list[str] | None
    minimal_upper: list[str]
    maximal_lower: list[str]
    why: str | None
    within: Callable[[], Elements]
    """The domain, or a part that holds these elements, to draw them in."""
    small: bool
    """Whether that is the whole domain, and quickly had."""

    @property
    def lub(self) -> str | None:
        return self.minimal_upper[0] if len(self.minimal_upper) == 1 else None

    @property
    def glb(self) -> str | None:
        return self.maximal_lower[0] if len(self.maximal_lower) == 1 else None


@dataclass(frozen=True, repr=False)
class FixedPoints(Answer):
    """The lists are None if some value of the function stayed unknown, as `notes` then says."""

    function: str
    within: Elements
    monotone: bool
    why: str | None = None
    """Why it is not monotone."""
    fixed: list[str] | None = None
    prefixed: list[str] | None = None
    chain: list[str] | None = None
    """From ⊥ to its limit. It is empty where Kleene's theorem does not apply."""
    least: str | None = None
    notes: Sequence[str] = ()

    @property
    def domain(self) -> str:
        return self.within.domain

    @property
    def exit_status(self) -> int:
        return 3 if self.fixed is None else 0


@dataclass(frozen=True, repr=False)
class Definable(Answer):
    """Whether some function of each kind meets the equations. None is "not known"."""

    type: Type
    monotone: bool | None
    stable: bool | None
    definable: bool | None
    term: Term | None
    why: str | None
    solutions: int | None = None
    """The number of monotone functions that meet the equations."""
    uncounted: str | None = None
    """Why that is missing."""
    all: bool = False
    """Whether they were asked for. If there are some, they have the `positions` among the elements `within`."""
    within: Elements | None = None
    positions: Sequence[int] = ()

    def elements(self, full: bool = True) -> list[DomainElement]:
        """All the solutions, or else the first 500."""
        shown = self.positions if full else self.positions[:_FIRST_SOLUTIONS]
        return list(map(self.within.element, shown)) if self.within else []

    @property
    def exit_status(self) -> int:
        return {True: 0, False: 1, None: 3}[self.definable]
