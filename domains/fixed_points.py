"""The fixed points of a map from a finite domain to itself."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from domains.constructions import Domain
from domains.elements import Element
from domains.functions import Function
from domains.orders import listed
from domains.spaces import FunctionSpace


class Endofunction:
    """f : D → D, given by a Python function or a dictionary. It need not be monotone, nor D pointed.

    Where they are, Kleene's chain ends in the least fixed point, and by Tarski that is the least prefixed point too:

    >>> from domains import Poset
    >>> f = Endofunction(Poset(["abd", "acd"]), {"a": "b", "b": "b", "c": "d", "d": "d"})
    >>> f.fixed_points, f.prefixed_points, f.chain
    (['b', 'd'], ['b', 'd'], ['a', 'b'])
    >>> f.chain[-1] == f.least_fixed_point == f.domain.meet(*f.prefixed_points)
    True
    """

    def __init__(self, domain: Domain, function: Function | Mapping[Element, Element]) -> None:
        self.domain = domain
        if isinstance(function, Mapping):
            if gaps := [domain.show(d) for d in domain.elements if d not in function]:
                raise ValueError(f"the table has no value for {listed(gaps)}")
            function = function.__getitem__
        self.images = [self._position(d, function(d)) for d in domain.elements]
        """For each element, the position of its image."""

    def _position(self, d: Element, image: Element) -> int:
        try:
            return self.domain.index(image)
        except KeyError:
            raise ValueError(f"{self.domain.show(d)} ↦ {image!r}, which is not in {self.domain}") from None

    def __call__(self, d: Element) -> Element:
        return self.domain.elements[self.images[self.domain.index(d)]]

    def __repr__(self) -> str:
        return ", ".join(f"{self.domain.show(d)} ↦ {self.domain.show(self(d))}" for d in self.domain.elements)

    def why_not_monotone(self) -> str | None:
        """Two elements that it puts out of order, if it does."""
        return FunctionSpace(self.domain, self.domain).why_not_monotone(self)

    @cached_property
    def monotone(self) -> bool:
        return self.why_not_monotone() is None

    @cached_property
    def fixed_points(self) -> list[Element]:
        """The d with f(d) = d."""
        return [d for i, d in enumerate(self.domain.elements) if self.images[i] == i]

    @cached_property
    def prefixed_points(self) -> list[Element]:
        """The d with f(d) ⊑ d."""
        elements = self.domain.elements
        return [d for d, image in zip(elements, self.images, strict=True) if self.domain.leq(elements[image], d)]

    @cached_property
    def minimal_fixed_points(self) -> list[Element]:
        found: list[Element] = []
        for d in self.fixed_points:
            if not any(self.domain.leq(lower, d) for lower in found):
                found.append(d)
        return found

    @property
    def least_fixed_point(self) -> Element | None:
        """The fixed point that is below all the others, if there is one."""
        return self.minimal_fixed_points[0] if len(self.minimal_fixed_points) == 1 else None

    @cached_property
    def chain(self) -> list[Element]:
        """⊥ ⊏ f(⊥) ⊏ f²(⊥) ⊏ …, up to its limit. It is empty where Kleene's theorem does not apply."""
        positions = [0] if self.domain.pointed and self.monotone else []
        while positions and self.images[positions[-1]] != positions[-1]:
            positions.append(self.images[positions[-1]])
        return [self.domain.elements[i] for i in positions]
