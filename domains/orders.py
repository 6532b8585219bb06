"""Partial orders, and what can be asked of any of them: the Hasse diagram, bounds, and whether it is a lattice.

Here the answers come from a list of the elements. A construction knows better, and answers from its parts, which
is how bounds are found in ℕ⊥ × ℕ⊥.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations

from domains.elements import BOTTOM, Element

MAX_ELEMENTS = 1_000_000
_MAX_DISPLAYED = 64

ARROW, SUM, PRODUCT, ATOM = range(4)
"""How tightly the written form of an order holds together."""

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

Pair = tuple[Element, Element]


class InfiniteError(ValueError):
    """The answer would take a look at infinitely many elements."""


class TooLargeError(ValueError):
    """A finite domain is too large to list. The message says in what way."""


class Order(ABC):
    """A partial order. Its elements are plain Python values."""

    binding = ATOM

    @abstractmethod
    def leq(self, d: Element, e: Element) -> bool:
        """Whether d ⊑ e."""

    @abstractmethod
    def key(self, d: Element) -> Hashable:
        """Something hashable that two elements share just when they are equal."""

    def equal(self, d: Element, e: Element) -> bool:
        """Whether d = e."""
        return self.key(d) == self.key(e)

    # Listing

    @abstractmethod
    def generate(self) -> Iterator[Element]:
        """The elements of a finite order, each after all those below it."""

    @cached_property
    def size(self) -> int:
        """The number of elements."""
        return sum(1 for _ in self.generate())

    def require_listable(self) -> None:
        if self.size > MAX_ELEMENTS:
            raise self._too_many()

    def _too_many(self) -> TooLargeError:
        return TooLargeError(f"{self} has more than {MAX_ELEMENTS:,} elements")

    @cached_property
    def elements(self) -> Sequence[Element]:
        """What `generate` gives, as a list."""
        self.require_listable()
        return list(self.generate())

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {self.key(d): i for i, d in enumerate(self.elements)}

    def index(self, d: Element) -> int:
        """Where `d` stands among the elements."""
        return self._positions[self.key(d)]

    def covering(self, i: int) -> Sequence[int]:
        """The positions of the elements just above the i-th."""
        elements, found = self.elements, list[int]()
        for j in range(i + 1, len(elements)):
            if self.leq(elements[i], elements[j]) and not any(self.leq(elements[k], elements[j]) for k in found):
                found.append(j)
        return found

    @cached_property
    def covers(self) -> Sequence[Sequence[int]]:
        """For each element, the positions of those just above it: the edges of the Hasse diagram."""
        self.require_listable()
        return [self.covering(i) for i in range(self.size)]

    @cached_property
    def upsets(self) -> Sequence[int]:
        """For each element, those above it and itself, as a set of bits."""
        found = [1 << i for i in range(len(self.covers))]
        for i in reversed(range(len(found))):
            for j in self.covers[i]:
                found[i] |= found[j]
        return found

    def _lowest(self) -> list[int]:
        """The positions of the minimal elements."""
        return sorted(set(range(self.size)).difference(*self.covers))

    # The least element

    @property
    def bottom(self) -> Element:
        """The least element. It is a `ValueError` to ask for it where there is none."""
        return BOTTOM

    def some_minimal(self) -> list[Element]:
        """The least element; or else two minimal ones, which show that there is none; or nothing, if it is empty."""
        return [self.bottom]

    @cached_property
    def pointed(self) -> bool:
        """Whether there is a least element."""
        return len(self.some_minimal()) == 1

    def is_bottom(self, d: Element) -> bool:
        """Whether d is the least element of a pointed order."""
        return self.equal(d, self.bottom)

    def why_not_pointed(self) -> str | None:
        match self.some_minimal():
            case []:
                return "it is empty"
            case [d, e]:
                return f"{self.show(d)} and {self.show(e)} have no lower bound"
        return None

    def require_pointed(self) -> None:
        if not self.pointed:
            raise ValueError(f"{self} has no least element: {self.why_not_pointed()}")

    # Bounds

    def upper_bounds(self, ds: Iterable[Element]) -> list[Element]:
        """The elements that are above all of `ds`."""
        return self._any_bounds(list(ds), upper=True, tight=False)

    def lower_bounds(self, ds: Iterable[Element]) -> list[Element]:
        """The elements that are below all of `ds`."""
        return self._any_bounds(list(ds), upper=False, tight=False)

    def minimal_upper_bounds(self, ds: Iterable[Element]) -> list[Element]:
        """There is a least upper bound just when there is one of these."""
        return self._any_bounds(list(ds), upper=True, tight=True)

    def maximal_lower_bounds(self, ds: Iterable[Element]) -> list[Element]:
        """There is a greatest lower bound just when there is one of these."""
        return self._any_bounds(list(ds), upper=False, tight=True)

    def join(self, d: Element, e: Element, *more: Element) -> Element | None:
        """d ⊔ e: the least upper bound, if there is one."""
        found = self.minimal_upper_bounds([d, e, *more])
        return found[0] if len(found) == 1 else None

    def meet(self, d: Element, e: Element, *more: Element) -> Element | None:
        """d ⊓ e: the greatest lower bound, if there is one."""
        found = self.maximal_lower_bounds([d, e, *more])
        return found[0] if len(found) == 1 else None

    def _any_bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        """Everything is a bound of no elements, so there a construction knows no better."""
        return self._bounds(ds, upper, tight) if ds else Order._bounds(self, ds, upper, tight)

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        """The upper or the lower bounds of some elements. If `tight`, only those nearest to them."""
        found = self._bounding(ds, upper)
        among = set(found)
        if tight and upper:
            found = sorted(among.difference(j for i in found for j in self.covering(i)))
        elif tight:
            found = [i for i in found if among.isdisjoint(self.covering(i))]
        return [self.elements[i] for i in found]

    def _bounding(self, ds: list[Element], upper: bool) -> list[int]:
        return [i for i, e in enumerate(self.elements) if all(self.leq(d, e) if upper else self.leq(e, d) for d in ds)]

    # Lattices

    def pair_without_join(self) -> Pair | None:
        """Two elements that have no least upper bound, if there are such.

        In a finite order it is enough to try those that cover one element, and the minimal ones.
        """
        for siblings in (self._lowest(), *self.covers):
            for i, j in combinations(siblings, 2):
                common = self.upsets[i] & self.upsets[j]
                if not common or self.upsets[(common & -common).bit_length() - 1] != common:
                    return self.elements[i], self.elements[j]
        return None

    @cached_property
    def lattice(self) -> bool:
        """Whether it is a complete lattice. For a domain, that is to have ⊥ and a join for each pair."""
        return self.pointed and self.pair_without_join() is None

    def why_not_lattice(self) -> str | None:
        if not self.pointed or (pair := self.pair_without_join()) is None:
            return self.why_not_pointed()
        reason = f"{self.show(pair[0])} and {self.show(pair[1])} have no "
        with suppress(InfiniteError, TooLargeError):
            if nearest := self.minimal_upper_bounds(pair):
                return reason + f"least upper bound; their minimal upper bounds are {listed(map(self.show, nearest))}"
            return reason + "upper bound"
        return reason + "least upper bound"

    # Writing

    def show(self, d: Element, brief: bool = False) -> str:
        """An element as text that `read_element` reads back, or a `brief` label for it in a diagram."""
        return repr(d)

    def operand(self, binding: int) -> str:
        """Its written form, in brackets unless that holds together at least so tightly."""
        return str(self) if self.binding >= binding else f"({self})"

    def _repr_svg_(self) -> str | None:
        """In a notebook, a small order is shown by its Hasse diagram."""
        from domains.diagrams import svg

        with suppress(InfiniteError, TooLargeError):
            if 0 < self.size <= _MAX_DISPLAYED:
                return svg(str(self), [self.show(d, brief=True) for d in self.elements], self.covers)
        return None


def listed(names: Iterable[str], most: int = 8) -> str:
    """
    >>> listed("abc"), listed("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    everything = list(names)
    if len(everything) > most + 1:
        everything[most:] = [f"{len(everything) - most:,} more"]
    return " and ".join(filter(None, [", ".join(everything[:-1]), *everything[-1:]]))


def superscript(n: int) -> str:
    return "".join(SUPERSCRIPTS[int(digit)] for digit in str(n))
