"""Finite posets that are not built from others: those given by a relation, and powersets."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import compress, pairwise, product

from domains.constructions import Domain
from domains.elements import BOTTOM, Element
from domains.flat import Discrete, Named, spell
from domains.orders import MAX_ELEMENTS, Pair, TooLargeError

_MAX_POINTS = 5_000  # The order is kept as a square of bits.


class Poset(Named):
    """The least order on some points in which each of the `chains` ascends. A pair is the shortest chain.

    >>> diamond = Poset(["abd", "acd"])
    >>> diamond, diamond.join("b", "c"), diamond.lattice
    ({a < b < d, a < c < d}, 'd', True)
    >>> Poset([(1, 2), (2, 1)])
    Traceback (most recent call last):
    ValueError: the order has a cycle: 1 < 2 < 1
    """

    def __init__(
        self, chains: Iterable[Iterable[Hashable]], points: Iterable[Hashable] = (), name: str | None = None
    ) -> None:
        self.name = name
        keyed = [[(self.key(d), d) for d in chain] for chain in (*chains, *([d] for d in points))]
        point = {key: d for chain in keyed for key, d in chain}
        if len(point) > _MAX_POINTS:
            raise TooLargeError(f"an order that is written out may have {_MAX_POINTS:,} elements at most")
        pairs = [(a, b) for chain in keyed for (a, _), (b, _) in pairwise(chain) if a != b]
        sorter: TopologicalSorter[Hashable] = TopologicalSorter(dict.fromkeys(point, ()))
        for a, b in pairs:
            sorter.add(b, a)
        try:
            self._points = [point[key] for key in sorter.static_order()]
        except CycleError as error:
            raise ValueError(f"the order has a cycle: {' < '.join(spell(point[k]) for k in error.args[1])}") from None
        self._covers = _without_shortcuts(len(point), [(self._positions[a], self._positions[b]) for a, b in pairs])

    def __repr__(self) -> str:
        """Chains that hold each edge of the Hasse diagram once."""
        left, lowest, chains = [list(higher) for higher in self.covers], set(self._lowest()), []
        for start in range(self.size):
            if start in lowest and not left[start]:
                chains.append([start])
            while left[start]:
                chains.append([start])
                while higher := left[chains[-1][-1]]:
                    chains[-1].append(higher.pop(0))
        return self.name or "{" + ", ".join(" < ".join(spell(self._points[i]) for i in c) for c in chains) + "}"

    def leq(self, d: Element, e: Element) -> bool:
        return bool(self.upsets[self.index(d)] >> self.index(e) & 1)

    def generate(self) -> Iterator[Element]:
        return iter(self._points)

    def covering(self, i: int) -> Sequence[int]:
        return self._covers[i]

    def some_minimal(self) -> list[Element]:
        return [self._points[i] for i in self._lowest()[:2]]


def _without_shortcuts(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """For each point, those that cover it. Every pair leads from a lower position to a higher one."""
    covers: list[list[int]] = [[] for _ in range(count)]
    reached = [1 << i for i in range(count)]
    for i, j in sorted(pairs, key=lambda pair: (-pair[0], pair[1])):
        if not reached[i] >> j & 1:
            covers[i].append(j)
            reached[i] |= reached[j]
    return covers


SIERPINSKI = Poset([(BOTTOM, "⊤")], name="𝕆")


class Powerset(Domain):
    """The subsets of a finite set, ordered by inclusion. Its elements are frozen sets.

    >>> subsets = Powerset("abc")
    >>> subsets.size, subsets.show(subsets.join(frozenset("a"), frozenset("c")))
    (8, '{a, c}')
    """

    def __init__(self, points: Iterable[Hashable]) -> None:
        self.base = Discrete(dict.fromkeys(points))

    def __repr__(self) -> str:
        return f"P{self.base}"

    def leq(self, d: Element, e: Element) -> bool:
        return bool(d <= e)

    def key(self, d: Element) -> Hashable:
        return frozenset(d)

    def show(self, d: Element, brief: bool = False) -> str:
        members = [spell(point) for point in self.base.elements if point in d]
        return "{" + ("," if brief else ", ").join(members) + "}" if members else "∅"

    @cached_property
    def size(self) -> int:
        return 1 << self.base.size

    def generate(self) -> Iterator[Element]:
        """The i-th subset holds the points whose bits are set in i."""
        return self._between(frozenset(), self.base.elements)

    def _between(self, least: frozenset[Hashable], optional: Sequence[Hashable]) -> Iterator[Element]:
        if 1 << len(optional) > MAX_ELEMENTS:
            raise self._too_many()
        choices = product((False, True), repeat=len(optional))
        return (least.union(compress(reversed(optional), chosen)) for chosen in choices)

    def covering(self, i: int) -> Sequence[int]:
        return [i | 1 << bit for bit in range(self.base.size) if not i >> bit & 1]

    @property
    def bottom(self) -> Element:
        return frozenset()

    def pair_without_join(self) -> Pair | None:
        return None

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        nearest = frozenset().union(*ds) if upper else frozenset(ds[0]).intersection(*ds)
        if tight:
            return [nearest]
        optional = [point for point in self.base.elements if (point in nearest) != upper]
        return list(self._between(nearest if upper else frozenset(), optional))
