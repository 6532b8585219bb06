"""Function spaces, ordered pointwise: f ⊑ g just when f(d) ⊑ g(d) for every d."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from functools import cache, cached_property
from itertools import tee

from domains.elements import Element, at_least, cutoff_in, force
from domains.functions import Function
from domains.orders import MAX_ELEMENTS, Domain, TooLargeError


class FunctionSpace(Domain):
    """The continuous functions D → E. Comparing two of them needs D to be finite.

    >>> from domains import BOOL
    >>> space = FunctionSpace(BOOL, BOOL)
    >>> len(space.elements), space.leq(space.bottom, lambda b: b)
    (11, True)
    """

    arrow = "→"

    def __init__(self, source: Domain, target: Domain) -> None:
        self.source = source
        self.target = target

    def __repr__(self) -> str:
        source = f"({self.source})" if isinstance(self.source, FunctionSpace) else str(self.source)
        return f"{source} {self.arrow} {self.target}"

    @property
    def bottom(self) -> Function:
        return lambda _: self.target.bottom

    def leq(self, d: Element, e: Element) -> bool:
        return all(self.target.leq(d(x), e(x)) for x in self.source.elements)

    def lub(self, chain: Iterable[Element]) -> Function:
        (start,) = tee(chain, 1)
        return lambda x: self.target.lub(f(x) for f in copy(start))

    def key(self, d: Element) -> Hashable:
        keys = [self.target.key(d(x)) for x in self.source.elements]  # No generator: d may recur deeply.
        return tuple(keys)

    def tabulate(self, d: Element) -> Function:
        return self._from_values([self.target.tabulate(d(x)) for x in self.source.elements])

    def generate(self) -> Iterator[Element]:
        values = self.target.elements
        return (self._from_values([values[i] for i in table]) for table in self.tables)

    @cached_property
    def tables(self) -> Sequence[tuple[int, ...]]:
        """Each element, as the positions of its values.

        On a finite domain the continuous functions are the monotone ones. Choose their values one argument
        at a time, each above those already chosen for the arguments just below it.
        """
        covers, count = self.source.covers, len(self.target.elements)
        if count ** min(sum(not higher for higher in covers), 64) > MAX_ELEMENTS:  # Maximal arguments are free.
            raise TooLargeError(f"{self} has more than {MAX_ELEMENTS:,} elements")
        below: list[list[int]] = [[] for _ in covers]
        for i, higher in enumerate(covers):
            for j in higher:
                below[j].append(i)
        upsets, members = self.target.upsets, cache(_members)
        found: list[tuple[int, ...]] = []
        pending: list[tuple[int, ...]] = [(i,) for i in reversed(self._values_at_bottom())]
        while pending:
            chosen, allowed = pending.pop(), -1
            for j in below[len(chosen)]:
                allowed &= upsets[chosen[j]]
            longer = [(*chosen, i) for i in members(allowed)]
            if len(chosen) + 1 < len(covers):
                pending += reversed(longer)
                continue
            found += longer
            if len(found) > MAX_ELEMENTS:
                raise TooLargeError(f"{self} has more than {MAX_ELEMENTS:,} elements")
        return found

    @cached_property
    def covers(self) -> Sequence[Sequence[int]]:
        """One function covers another just when it is one step higher at one argument."""
        position, steps = {table: i for i, table in enumerate(self.tables)}, self.target.covers
        return [
            [
                position[higher]
                for i, value in enumerate(table)
                for step in steps[value]
                if (higher := (*table[:i], step, *table[i + 1 :])) in position
            ]
            for table in self.tables
        ]

    def _values_at_bottom(self) -> range:
        return range(len(self.target.elements))

    def _from_values(self, values: Sequence[Element]) -> Function:
        def function(x: Element) -> Element:
            key = self.source.key(force(x))
            value, cutoff = values[self.source._positions[key]], cutoff_in(key)
            return value if cutoff is None else at_least(value, cutoff)

        return function


class StrictFunctionSpace(FunctionSpace):
    """The continuous functions D → E that send ⊥ to ⊥."""

    arrow = "⊸"

    def _values_at_bottom(self) -> range:
        return range(1)


def _members(bits: int) -> list[int]:
    return [i for i, bit in enumerate(reversed(bin(bits))) if bit == "1"]
