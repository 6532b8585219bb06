"""Environments: the elements of a product of domains that is indexed by names."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

_LAYER = 32


class Environment(Mapping[str, Any]):
    """An immutable finite map. `ρ[x]` is the projection, and `ρ.bind(x, d)` is ρ[x ↦ d].

    >>> ρ = Environment({"x": 1})
    >>> ρ.bind("x", 2)["x"], ρ["x"]
    (2, 1)

    It is kept as a stack of small layers, so that binding costs the same however many names there are.
    """

    __slots__ = ("_outer", "_top")

    def __init__(self, bindings: dict[str, Any] | None = None, outer: Environment | None = None) -> None:
        self._top = bindings or {}
        self._outer = outer

    def bind(self, name: str, element: Any) -> Environment:
        if len(self._top) < _LAYER:
            return Environment({**self._top, name: element}, self._outer)
        return Environment({name: element}, self)

    def __getitem__(self, name: str) -> Any:
        layer: Environment | None = self
        while layer is not None:
            if name in layer._top:
                return layer._top[name]
            layer = layer._outer
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        names: dict[str, Any] = {}
        layer: Environment | None = self
        while layer is not None:
            names |= layer._top
            layer = layer._outer
        return iter(names)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return "[" + ", ".join(f"{name} ↦ {element!r}" for name, element in self.items()) + "]"
