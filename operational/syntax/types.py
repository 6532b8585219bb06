"""Types:  τ ::= nat | bool | τ -> τ | 'a"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from operational.limits import deep
from operational.syntax.display import Typeset


class Type(Typeset):
    """A type. Equal types are written alike."""

    __slots__ = ()
    size = 1
    closed = True
    name: str

    def __repr__(self) -> str:
        pieces: list[str] = []
        pending: list[Type | str] = [self]
        while pending:
            match pending.pop():
                case Arrow(Arrow() as source, target):
                    pending += [target, ") -> ", source, "("]
                case Arrow(source, target):
                    pending += [target, " -> ", source]
                case Ground(text) | TypeVariable(text) | str(text):
                    pieces.append(text)
        return "".join(pieces)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Type) and hash(self) == hash(other) and str(self) == str(other))

    def __hash__(self) -> int:
        return self._shape if isinstance(self, Arrow) else hash(self.name)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Ground(Type):
    """nat or bool"""

    name: str


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TypeVariable(Type):
    """'a, or τ"""

    name: str
    closed = False


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Arrow(Type):
    """source -> target"""

    source: Type
    target: Type
    size: int = field(init=False)
    closed: bool = field(init=False)
    _shape: int = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", 1 + self.source.size + self.target.size)
        object.__setattr__(self, "closed", self.source.closed and self.target.closed)
        object.__setattr__(self, "_shape", hash((self.source, self.target)))

    def __reduce__(self) -> tuple[type[Arrow], tuple[Type, Type]]:
        return Arrow, (self.source, self.target)  # Another process hashes names differently.


NAT = Ground("nat")
BOOL = Ground("bool")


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
        return Arrow(visit(σ.source), visit(σ.target)) if isinstance(σ, Arrow) else replace(σ)

    return visit(τ)


def at_nat(τ: Type) -> Type:
    """τ with nat for each of its variables."""
    return τ if τ.closed else map_leaves(τ, lambda leaf: leaf if leaf.closed else NAT)
