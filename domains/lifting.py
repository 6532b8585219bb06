"""Putting a new ⊥ under a domain; and the constructions that take the old ones away first:

D ⊗ E = (D↓ × E↓)⊥        D ⊕ E = (D↓ + E↓)⊥        where D↓ is D without its least element.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain as concatenate
from itertools import islice

from domains.constructions import Domain, Product, Sum
from domains.elements import BOTTOM, Bottom, Element
from domains.orders import ATOM, PRODUCT, SUM, Pair


class Raised:
    """⌊⊥⌋: an element of D that is written ⊥, seen in D⊥, where that sign is taken."""

    def __init__(self, element: Element) -> None:
        self.element = element

    def __repr__(self) -> str:
        return f"⌊{self.element!r}⌋"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Raised) and bool(self.element == other.element)

    def __hash__(self) -> int:
        return hash((Raised, self.element))


class Lift(Domain):
    """D⊥: a domain with a new ⊥ under it. `BOTTOM` is the new one. The old elements stay as they are, if they can.

    >>> from domains import BOOL
    >>> Lift(BOOL).elements
    [⊥, ⌊⊥⌋, True, False]
    """

    def __init__(self, inner: Domain) -> None:
        self.inner = inner

    def __repr__(self) -> str:
        return f"{self.inner.operand(ATOM)}⊥"

    @staticmethod
    def up(d: Element) -> Element:
        """⌊d⌋: the element d of D, in D⊥."""
        return Raised(d) if isinstance(d, Bottom | Raised) else d

    @staticmethod
    def down(d: Element) -> Element:
        """The element of D that d is, if it is not the new ⊥."""
        return d.element if isinstance(d, Raised) else d

    def leq(self, d: Element, e: Element) -> bool:
        return isinstance(d, Bottom) or (not isinstance(e, Bottom) and self.inner.leq(self.down(d), self.down(e)))

    def key(self, d: Element) -> Hashable:
        return d if isinstance(d, Bottom) else (self.inner.key(self.down(d)),)

    def tabulate(self, d: Element) -> Element:
        return d if isinstance(d, Bottom) else self.up(self.inner.tabulate(self.down(d)))

    def lub(self, chain: Iterable[Element]) -> Element:
        last = BOTTOM
        for last in (rest := iter(chain)):
            if not isinstance(last, Bottom):
                return self.up(self.inner.lub(map(self.down, concatenate([last], rest))))
        return last  # It may be only a cut-off.

    def show(self, d: Element, brief: bool = False) -> str:
        if isinstance(d, Raised):
            return f"⌊{self.inner.show(d.element, brief)}⌋"
        return "⊥" if isinstance(d, Bottom) else self.inner.show(d, brief)

    @cached_property
    def size(self) -> int:
        return 1 + self.inner.size

    def generate(self) -> Iterator[Element]:
        return concatenate([BOTTOM], map(self.up, self.inner.generate()))

    def covering(self, i: int) -> Sequence[int]:
        return [j + 1 for j in self.inner.covering(i - 1)] if i else self._atoms

    @cached_property
    def _atoms(self) -> list[int]:
        return [1] if self.inner.pointed else [j + 1 for j in self.inner._lowest()]

    def is_bottom(self, d: Element) -> bool:
        return isinstance(d, Bottom)

    def pair_without_join(self) -> Pair | None:
        pair = self.inner.pair_without_join()
        return pair and (self.up(pair[0]), self.up(pair[1]))

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        old = [self.down(d) for d in ds if not isinstance(d, Bottom)]
        if upper and not old:
            return [BOTTOM] if tight else list(self.elements)
        if not upper and len(old) < len(ds):
            return [BOTTOM]
        found = [self.up(e) for e in self.inner._bounds(old, upper, tight)]
        return found if upper or (tight and found) else [BOTTOM, *found]


class SmashProduct(Lift):
    """D ⊗ E ⊗ …: the product, with every tuple that holds a least element taken to be ⊥.

    >>> from domains import BOOL
    >>> pairs = SmashProduct(BOOL, BOOL)
    >>> pairs.size, pairs.of([True, False]), pairs.of([True, BOTTOM])
    (5, (True, False), ⊥)
    """

    binding = PRODUCT

    def __init__(self, first: Domain, *more: Domain) -> None:
        self.factors = (first, *more)
        super().__init__(Product(*map(_Proper, self.factors)))

    def __repr__(self) -> str:
        return " ⊗ ".join(factor.operand(ATOM) for factor in self.factors)

    def of(self, parts: Sequence[Element]) -> Element:
        """The element with these parts."""
        smashed = any(factor.is_bottom(part) for factor, part in zip(self.factors, parts, strict=True))
        return BOTTOM if smashed else tuple(parts)


class CoalescedSum(Lift):
    """D ⊕ E ⊕ …: the sum, with the least elements of the summands taken to be one.

    >>> from domains import BOOL
    >>> either = CoalescedSum(BOOL, BOOL)
    >>> [either.show(d) for d in either.elements]
    ['⊥', 'inl(true)', 'inl(false)', 'inr(true)', 'inr(false)']
    """

    binding = SUM

    def __init__(self, first: Domain, *more: Domain) -> None:
        self.summands = (first, *more)
        super().__init__(Sum(*map(_Proper, self.summands)))

    def __repr__(self) -> str:
        return " ⊕ ".join(summand.operand(PRODUCT) for summand in self.summands)


class _Proper(Domain):
    """D↓: a pointed domain without its least element."""

    def __init__(self, whole: Domain) -> None:
        whole.require_pointed()
        self.whole = whole

    def __repr__(self) -> str:
        return f"{self.whole} without ⊥"

    def leq(self, d: Element, e: Element) -> bool:
        return self.whole.leq(d, e)

    def key(self, d: Element) -> Hashable:
        return self.whole.key(d)

    def tabulate(self, d: Element) -> Element:
        return self.whole.tabulate(d)

    def lub(self, chain: Iterable[Element]) -> Element:
        return self.whole.lub(chain)

    def show(self, d: Element, brief: bool = False) -> str:
        return self.whole.show(d, brief)

    @cached_property
    def size(self) -> int:
        return self.whole.size - 1

    def generate(self) -> Iterator[Element]:
        return islice(self.whole.generate(), 1, None)

    def covering(self, i: int) -> Sequence[int]:
        return [j - 1 for j in self.whole.covering(i + 1)]

    def some_minimal(self) -> list[Element]:
        if isinstance(self.whole, Lift):
            return [Lift.up(d) for d in self.whole.inner.some_minimal()]
        return [self.whole.elements[j] for j in self.whole.covering(0)[:2]]

    def pair_without_join(self) -> Pair | None:
        return self.whole.pair_without_join()

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        return [e for e in self.whole._bounds(ds, upper, tight) if not self.whole.is_bottom(e)]
