"""Domains: partial orders with a least element, in which every chain has a least upper bound."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product, tee
from operator import itemgetter

from domains.elements import BOTTOM, Bottom, Element
from domains.environments import Environment
from domains.functions import Function
from domains.kleene import kleene_chain

MAX_ELEMENTS = 1_000_000


class InfiniteError(ValueError):
    """The answer would take a look at infinitely many elements."""


class TooLargeError(ValueError):
    """A finite domain has more than `MAX_ELEMENTS` elements."""


class Domain(ABC):
    """A domain. Its elements are plain Python values."""

    @property
    def bottom(self) -> Element:
        """The least element."""
        return BOTTOM

    @abstractmethod
    def leq(self, d: Element, e: Element) -> bool:
        """Whether d ⊑ e."""

    @abstractmethod
    def lub(self, chain: Iterable[Element]) -> Element:
        """The least upper bound of an ascending chain. The chain may be endless: it is read only as far as
        needed, which is for ever where the answer is ⊥."""

    @abstractmethod
    def generate(self) -> Iterator[Element]:
        """The elements of a finite domain, each after all those below it."""

    @abstractmethod
    def key(self, d: Element) -> Hashable:
        """Something hashable that two elements share just when they are equal."""

    @cached_property
    def elements(self) -> Sequence[Element]:
        """What `generate` gives, as a list."""
        return list(self.generate())

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {self.key(d): i for i, d in enumerate(self.elements)}

    def index(self, d: Element) -> int:
        """Where `d` stands among the elements."""
        return self._positions[self.key(d)]

    @cached_property
    def covers(self) -> Sequence[Sequence[int]]:
        """For each element, the positions of those just above it: the edges of the Hasse diagram."""
        above = [
            {j for j, e in enumerate(self.elements) if j > i and self.leq(d, e)} for i, d in enumerate(self.elements)
        ]
        return [sorted(higher.difference(*(above[j] for j in higher))) for higher in above]

    @cached_property
    def upsets(self) -> Sequence[int]:
        """For each element, those above it and itself, as a set of bits."""
        found = [1 << i for i in range(len(self.covers))]
        for i in reversed(range(len(found))):
            for j in self.covers[i]:
                found[i] |= found[j]
        return found

    def join(self, d: Element, e: Element) -> Element | None:
        """The least upper bound of two elements of a finite domain, if they have one."""
        common = self.upsets[self.index(d)] & self.upsets[self.index(e)]
        least = (common & -common).bit_length() - 1
        return self.elements[least] if common and self.upsets[least] == common else None

    def tabulate(self, d: Element) -> Element:
        """The element `d`, with any function in it computed once and for all."""
        return d

    def equal(self, d: Element, e: Element) -> bool:
        """Whether d = e."""
        return self.key(d) == self.key(e)

    def least_fixed_point(self, functional: Function) -> Element:
        """The exact least fixed point of a monotone function, on a domain whose chains all stop growing."""
        chain = kleene_chain(lambda d: self.tabulate(functional(d)), self.bottom)
        last = next(chain)
        while not self.equal(last, following := next(chain)):
            if not self.leq(last, following):
                raise ValueError("the function is not monotone: its Kleene chain does not ascend")
            last = following
        return last


class Flat(Domain):
    """A set with ⊥ put under it: d ⊑ e just when d is ⊥ or d = e. Without `points`, the set is infinite.

    >>> NAT.leq(BOTTOM, 3), NAT.leq(2, 3), NAT.lub([BOTTOM, BOTTOM, 3, 3])
    (True, False, 3)
    """

    def __init__(self, name: str, points: Iterable[Hashable] | None = None) -> None:
        self.name = name
        self.points = None if points is None else tuple(points)

    def __repr__(self) -> str:
        return f"{self.name}⊥"

    def leq(self, d: Element, e: Element) -> bool:
        return isinstance(d, Bottom) or self.equal(d, e)

    def lub(self, chain: Iterable[Element]) -> Element:
        return next((d for d in chain if not isinstance(d, Bottom)), BOTTOM)

    def generate(self) -> Iterator[Element]:
        if self.points is None:
            raise InfiniteError(f"{self} is infinite: take a finite part, such as naturals(upto=5)")
        return iter((BOTTOM, *self.points))

    def key(self, d: Element) -> Hashable:
        return isinstance(d, bool), d  # To Python, True is 1.

    @cached_property
    def covers(self) -> Sequence[Sequence[int]]:
        return [range(1, len(self.elements)), *[()] * (len(self.elements) - 1)]


NAT = Flat("ℕ")
BOOL = Flat("𝔹", (True, False))


def naturals(upto: int) -> Flat:
    """The part of ℕ⊥ that holds ⊥ and 0 to `upto`."""
    return Flat(f"{{0…{upto}}}", range(upto + 1))


class Lift(Domain):
    """D⊥: a domain with a new ⊥ under it. `BOTTOM` is the new one, so D must write its own differently."""

    def __init__(self, inner: Domain) -> None:
        if isinstance(inner.bottom, Bottom):
            raise ValueError(f"the least element of {inner} is BOTTOM already: wrap it in a Product first")
        self.inner = inner

    def __repr__(self) -> str:
        return f"({self.inner})⊥"

    def leq(self, d: Element, e: Element) -> bool:
        return isinstance(d, Bottom) or (not isinstance(e, Bottom) and self.inner.leq(d, e))

    def lub(self, chain: Iterable[Element]) -> Element:
        probe, lifted = tee(d for d in chain if not isinstance(d, Bottom))
        return BOTTOM if next(probe, None) is None else self.inner.lub(lifted)

    def generate(self) -> Iterator[Element]:
        yield BOTTOM
        yield from self.inner.generate()

    def key(self, d: Element) -> Hashable:
        return d if isinstance(d, Bottom) else self.inner.key(d)

    @cached_property
    def covers(self) -> Sequence[Sequence[int]]:
        return [[1], *([j + 1 for j in higher] for higher in self.inner.covers)]

    def tabulate(self, d: Element) -> Element:
        return d if isinstance(d, Bottom) else self.inner.tabulate(d)


class Product(Domain):
    """∏ₓ Dₓ, ordered name by name. Its elements are environments.

    >>> Product({"x": NAT, "b": BOOL}).bottom
    [x ↦ ⊥, b ↦ ⊥]
    """

    def __init__(self, factors: Mapping[str, Domain]) -> None:
        self.factors = dict(factors)

    def __repr__(self) -> str:
        return " × ".join(f"({d})" if "→" in str(d) else str(d) for d in self.factors.values()) or "𝟙"

    @property
    def bottom(self) -> Environment:
        return Environment({x: domain.bottom for x, domain in self.factors.items()})

    def leq(self, d: Element, e: Element) -> bool:
        return all(domain.leq(d[x], e[x]) for x, domain in self.factors.items())

    def lub(self, chain: Iterable[Element]) -> Environment:
        copies = zip(self.factors.items(), tee(chain, len(self.factors)), strict=True)
        return Environment({x: domain.lub(map(itemgetter(x), copy)) for (x, domain), copy in copies})

    def generate(self) -> Iterator[Element]:
        for row in product(*(domain.elements for domain in self.factors.values())):
            yield Environment(dict(zip(self.factors, row, strict=True)))

    def key(self, d: Element) -> Hashable:
        return tuple(domain.key(d[x]) for x, domain in self.factors.items())
