"""Types:  τ ::= nat | bool | unit | τ -> τ | τ * τ | 'a

A program has one type of numbers. Where they are the integers it is written `int`: `INT` equals `NAT`, and differs
only in how it is printed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from operational.limits import deep
from operational.syntax.display import Typeset


class Type(Typeset):
    """A type. `str` gives text that reads back as it."""

    __slots__ = ()
    size = 1
    closed = True
    name: str

    def parts(self) -> tuple[Type, ...]:
        return ()

    def __repr__(self) -> str:
        pieces: list[str] = []
        pending: list[Type | str] = [self]
        while pending:
            match pending.pop():
                case Arrow(source, target):
                    pending += [target, " -> ", *_bracketed(source, Arrow)]
                case Product(first, second):
                    pending += [*_bracketed(second, Arrow), " * ", *_bracketed(first, Compound)]
                case Ground() as ground if ground.written:
                    pieces.append(ground.written)
                case Ground(text) | TypeVariable(text) | str(text):
                    pieces.append(text)
        return "".join(pieces)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Type) and type(self) is type(other) and self.name == other.name)

    def __hash__(self) -> int:
        return hash(self.name)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Ground(Type):
    """nat, bool or unit"""

    name: str
    written: str = field(default="", kw_only=True)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TypeVariable(Type):
    """'a, or τ"""

    name: str
    closed = False


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Compound(Type):
    """A type that is made of two others."""

    size: int = field(init=False)
    closed: bool = field(init=False)
    _shape: int = field(init=False)

    def __post_init__(self) -> None:
        σ, τ = self.parts()
        object.__setattr__(self, "size", 1 + σ.size + τ.size)
        object.__setattr__(self, "closed", σ.closed and τ.closed)
        object.__setattr__(self, "_shape", hash((type(self).__name__, σ, τ)))

    def __eq__(self, other: object) -> bool:
        pending: list[tuple[Type, object]] = [(self, other)]
        while pending:
            σ, τ = pending.pop()
            if σ is τ:
                continue
            if isinstance(σ, Compound) and isinstance(τ, type(σ)) and σ._shape == τ._shape:
                pending += zip(σ.parts(), τ.parts(), strict=True)
            elif isinstance(σ, Compound) or σ != τ:
                return False
        return True

    def __hash__(self) -> int:
        return self._shape

    def __reduce__(self) -> tuple[type[Compound], tuple[Type, ...]]:
        return type(self), self.parts()  # Another process hashes names differently.


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Arrow(Compound):
    """source -> target"""

    source: Type
    target: Type

    def parts(self) -> tuple[Type, ...]:
        return self.source, self.target


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Product(Compound):
    """first * second"""

    first: Type
    second: Type

    def parts(self) -> tuple[Type, ...]:
        return self.first, self.second


NAT = Ground("nat")
INT = Ground("nat", written="int")
BOOL = Ground("bool")
UNIT = Ground("unit")


def _bracketed(τ: Type, looser: type[Type]) -> list[Type | str]:
    """The pieces of τ, last first."""
    return [")", τ, "("] if isinstance(τ, looser) else [τ]


def product(factors: Sequence[Type]) -> Type:
    """τ₁ * (τ₂ * … * τₙ)"""
    *others, τ = factors
    for factor in reversed(others):
        τ = Product(factor, τ)
    return τ


def arrows(sources: list[Type], target: Type) -> Type:
    """σ₁ -> … -> σₙ -> τ"""
    for source in reversed(sources):
        target = Arrow(source, target)
    return target


def uncurry(τ: Type) -> tuple[list[Type], Type]:
    """The types of all the arguments that a term of type τ takes, and the type of what then comes out."""
    sources = []
    while isinstance(τ, Arrow):
        sources.append(τ.source)
        τ = τ.target
    return sources, τ


@deep
def map_leaves(τ: Type, replace: Callable[[Type], Type]) -> Type:
    """τ with each ground type and variable replaced."""

    def visit(σ: Type) -> Type:
        return type(σ)(*[visit(part) for part in σ.parts()]) if isinstance(σ, Compound) else replace(σ)

    return visit(τ)


def at_nat(τ: Type, number: Type = NAT) -> Type:
    """τ with the type of numbers for each of its variables."""
    return τ if τ.closed else map_leaves(τ, lambda leaf: leaf if leaf.closed else number)


def number_type(integers: bool) -> Type:
    return INT if integers else NAT
