"""Domains, and the two constructions that are operators on them: the product D * E, and the sum D + E."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, islice, product, repeat, tee
from math import prod
from typing import Any, NamedTuple

from domains.elements import Element
from domains.environments import Environment
from domains.functions import Function, project
from domains.kleene import kleene_chain
from domains.orders import ATOM, MAX_ELEMENTS, PRODUCT, SUM, Order, Pair, TooLargeError, superscript


class Domain(Order):
    """A partial order in which every chain has a least upper bound, as in any finite one.

    Some books ask for a least element too. Here that is a property, `pointed`, since a sum has none.
    """

    def lub(self, chain: Iterable[Element]) -> Element:
        """The least upper bound of an ascending chain. The chain may be endless: it is read only as far as
        needed, which is for ever where the answer is not maximal."""
        last = None
        for last in chain:
            if not self.covering(self.index(last)):
                break
        return self.bottom if last is None else last

    def tabulate(self, d: Element) -> Element:
        """The element `d`, with any function in it computed once and for all."""
        return d

    def least_fixed_point(self, functional: Function) -> Element:
        """The exact least fixed point of a monotone function, on a domain whose chains all stop growing."""
        chain = kleene_chain(lambda d: self.tabulate(functional(d)), self.bottom)
        last = next(chain)
        while not self.equal(last, following := next(chain)):
            if not self.leq(last, following):
                raise ValueError("the function is not monotone: its Kleene chain does not ascend")
            last = following
        return last

    def __mul__(self, other: Domain) -> Product:
        return Product(self, other) if isinstance(other, Domain) else NotImplemented

    def __add__(self, other: Domain) -> Sum:
        return Sum(self, other) if isinstance(other, Domain) else NotImplemented


class Product(Domain):
    """D × E × …, ordered part by part. Its elements are tuples; or environments, if the factors are given by name.

    >>> from domains import BOOL, BOTTOM, NAT
    >>> (NAT * BOOL).join((3, BOTTOM), (BOTTOM, True))
    (3, True)
    >>> Product({"x": NAT, "b": BOOL}).bottom
    [x ↦ ⊥, b ↦ ⊥]
    """

    def __init__(self, factors: Mapping[str, Domain] | Domain, *more: Domain) -> None:
        self._named = not isinstance(factors, Domain)
        self.factors: dict[Any, Domain] = (
            dict(enumerate((factors, *more))) if isinstance(factors, Domain) else dict(factors)
        )
        self.binding = PRODUCT if self.factors else ATOM

    def __repr__(self) -> str:
        names = [factor.operand(ATOM) for factor in self.factors.values()]
        if len(names) > 3 and len(set(names)) == 1:
            return names[0] + superscript(len(names))
        return " × ".join(names) or "𝟙"

    def of(self, parts: Iterable[Element]) -> Element:
        """The element with these parts."""
        return Environment(dict(zip(self.factors, parts, strict=True))) if self._named else tuple(parts)

    def _parts(self, d: Element) -> list[tuple[Domain, Element]]:
        """Each factor, with its part of d."""
        return [(factor, project(d, x)) for x, factor in self.factors.items()]

    def leq(self, d: Element, e: Element) -> bool:
        return all(factor.leq(project(d, x), project(e, x)) for x, factor in self.factors.items())

    def key(self, d: Element) -> Hashable:
        keys = [factor.key(part) for factor, part in self._parts(d)]  # No generator: a part may recur deeply.
        return tuple(keys)

    def tabulate(self, d: Element) -> Element:
        return self.of([factor.tabulate(part) for factor, part in self._parts(d)])

    def lub(self, chain: Iterable[Element]) -> Element:
        copies = zip(self.factors.items(), tee(chain, len(self.factors)), strict=True)
        return self.of([factor.lub(map(project, copy, repeat(x))) for (x, factor), copy in copies])

    def show(self, d: Element, brief: bool = False) -> str:
        return f"({(',' if brief else ', ').join(factor.show(part, brief) for factor, part in self._parts(d))})"

    @cached_property
    def size(self) -> int:
        return prod(factor.size for factor in self.factors.values())

    def generate(self) -> Iterator[Element]:
        return map(self.of, product(*(factor.elements for factor in self.factors.values())))

    def covering(self, i: int) -> Sequence[int]:
        """One tuple covers another just when it is one step higher in one part."""
        found, stride = [], 1
        for factor in reversed(self.factors.values()):
            here = i // stride % factor.size
            for higher in factor.covering(here):
                found.append(i + (higher - here) * stride)
            stride *= factor.size
        return found

    @property
    def bottom(self) -> Element:
        return self.of([factor.bottom for factor in self.factors.values()])

    def is_bottom(self, d: Element) -> bool:
        return all(factor.is_bottom(part) for factor, part in self._parts(d))

    def some_minimal(self) -> list[Element]:
        choices = [factor.some_minimal() for factor in self.factors.values()]
        return list(map(self.of, islice(product(*choices), 2)))

    def pair_without_join(self) -> Pair | None:
        for base in self.some_minimal()[:1]:
            for x, factor in self.factors.items():
                if pair := factor.pair_without_join():
                    d, e = (self.of([part if y == x else base[y] for y in self.factors]) for part in pair)
                    return d, e
        return None

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        columns = [(factor, [project(d, x) for d in ds]) for x, factor in self.factors.items()]
        choices = [factor._bounds(parts, upper, True) for factor, parts in columns]
        if all(choices) and not tight:
            choices = [factor._bounds(parts, upper, False) for factor, parts in columns]
        if prod(map(len, choices)) > MAX_ELEMENTS:
            raise TooLargeError(f"there are more than {MAX_ELEMENTS:,} of them")
        return list(map(self.of, product(*choices)))


class Tagged(NamedTuple):
    """An element of a sum: `value`, in the summand that is counted by `side`, from 0."""

    side: int
    value: Element


class Sum(Domain):
    """D + E + …, the disjoint union. Elements of different summands are unrelated.

    >>> from domains import BOOL
    >>> both = BOOL + BOOL
    >>> both.size, both.why_not_pointed()
    (6, 'inl(⊥) and inr(⊥) have no lower bound')
    """

    binding = SUM

    def __init__(self, *summands: Domain) -> None:
        self.summands = summands
        self.tags = ["inl", "inr"] if len(summands) == 2 else [f"in{i + 1}" for i in range(len(summands))]

    def __repr__(self) -> str:
        return " + ".join(summand.operand(PRODUCT) for summand in self.summands) or "{}"

    def leq(self, d: Tagged, e: Tagged) -> bool:
        return d.side == e.side and self.summands[d.side].leq(d.value, e.value)

    def key(self, d: Element) -> Hashable:
        return d.side, self.summands[d.side].key(d.value)

    def tabulate(self, d: Element) -> Element:
        return Tagged(d.side, self.summands[d.side].tabulate(d.value))

    def lub(self, chain: Iterable[Element]) -> Element:
        probe, chain = tee(chain)
        side = next(probe).side
        return Tagged(side, self.summands[side].lub(d.value for d in chain))

    def show(self, d: Tagged, brief: bool = False) -> str:
        text = self.summands[d.side].show(d.value, brief)
        return self.tags[d.side] + (text if text.startswith("(") else f"({text})")

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate((summand.size for summand in self.summands), initial=0))

    @cached_property
    def size(self) -> int:
        return self._starts[-1]

    def generate(self) -> Iterator[Element]:
        return (Tagged(side, d) for side, summand in enumerate(self.summands) for d in summand.generate())

    def covering(self, i: int) -> Sequence[int]:
        side = next(side for side, end in enumerate(self._starts[1:]) if i < end)
        return [self._starts[side] + j for j in self.summands[side].covering(i - self._starts[side])]

    @property
    def bottom(self) -> Element:
        self.require_pointed()
        return self.some_minimal()[0]

    def some_minimal(self) -> list[Element]:
        return [Tagged(side, d) for side, summand in enumerate(self.summands) for d in summand.some_minimal()][:2]

    def pair_without_join(self) -> Pair | None:
        match [Tagged(side, d) for side, summand in enumerate(self.summands) for d in summand.some_minimal()[:1]]:
            case [d, e, *_]:
                return d, e
            case [Tagged(side, _)] if pair := self.summands[side].pair_without_join():
                return Tagged(side, pair[0]), Tagged(side, pair[1])
        return None

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        side = ds[0].side
        if any(d.side != side for d in ds):
            return []
        return [Tagged(side, e) for e in self.summands[side]._bounds([d.value for d in ds], upper, tight)]
