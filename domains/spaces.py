"""Function spaces, ordered pointwise: f ⊑ g just when f(d) ⊑ g(d) for every d."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from itertools import tee

from domains.elements import Element, force
from domains.functions import Function
from domains.orders import Domain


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
        return tuple(self.target.key(d(x)) for x in self.source.elements)

    def tabulate(self, f: Function) -> Function:
        """The function `f`, computed once and for all."""
        return self._from_values([f(x) for x in self.source.elements])

    def generate(self) -> Iterator[Element]:
        """On a finite domain the continuous functions are the monotone ones. Choose their values one
        argument at a time, each above those already chosen for the arguments below it."""
        points, values = self.source.elements, self.target.elements
        below = [[j for j in range(i) if self.source.leq(points[j], x)] for i, x in enumerate(points)]
        above = [{j for j, w in enumerate(values) if self.target.leq(v, w)} for v in values]
        pending: list[tuple[int, ...]] = [(i,) for i in reversed(self._values_at_bottom())]
        while pending:
            chosen = pending.pop()
            if len(chosen) == len(points):
                yield self._from_values([values[i] for i in chosen])
            else:
                allowed = set.intersection(*(above[chosen[j]] for j in below[len(chosen)]))
                pending += [(*chosen, i) for i in sorted(allowed, reverse=True)]

    def _values_at_bottom(self) -> range:
        return range(len(self.target.elements))

    def _from_values(self, values: Sequence[Element]) -> Function:
        return lambda x: values[self.source.index(force(x))]


class StrictFunctionSpace(FunctionSpace):
    """The continuous functions D → E that send ⊥ to ⊥."""

    arrow = "⊸"

    def _values_at_bottom(self) -> range:
        return range(1)
