"""Patterns, and what those that take a tuple apart abbreviate: projections."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from operational.errors import PcfError, Span, Spelt
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    Ascribed,
    Binary,
    Fix,
    Hole,
    Let,
    LetUnit,
    Num,
    Path,
    Project,
    Term,
    Var,
    find,
    tuple_parts,
)
from operational.syntax.types import UNIT, Product, Type

Interval = tuple[float, float]
NOTHING = "()"
"""Stands where a name would, for the pattern `()`."""


class Pattern(NamedTuple):
    """`name + number`, or without a name the constant `number`. With `parts` it is a pair of patterns, or `()`."""

    name: str
    type: Type | None = None
    number: int = 0
    boolean: bool = False
    parts: tuple[Pattern, ...] | None = None
    at: Span | None = None  # Of a tuple.

    @property
    def is_tuple(self) -> bool:
        return self.parts is not None

    @property
    def is_constant(self) -> bool:
        return not self.name and self.parts is None

    @property
    def can_fail(self) -> bool:
        if self.parts is None:
            return not self.name or self.number > 0
        return any(leaf.can_fail for _, leaf in self.leaves() if leaf.parts is None)

    @property
    def names(self) -> list[str]:
        return [leaf.name for _, leaf in self.leaves() if leaf.name]

    @property
    def admits(self) -> Interval:
        return self.number, math.inf if self.name else self.number

    def plus(self, k: int) -> Pattern | None:
        return None if self.boolean or self.is_tuple else self._replace(number=self.number + k)

    def leaves(self) -> Iterator[tuple[Path, Pattern]]:
        """The patterns in it that are no pairs, from the left, each with the projections that lead to it."""
        pending: list[tuple[Path, Pattern]] = [((), self)]
        while pending:
            path, pattern = pending.pop()
            if pattern.parts:
                pending += [((*path, i), pattern.parts[i]) for i in (1, 0)]
            else:
                yield path, pattern


def tuple_pattern(patterns: Sequence[Pattern], at: Span) -> Pattern:
    """(p₁, (p₂, … pₙ)), or `()`. It has a type if all of them do."""
    if not patterns:
        return Pattern("", UNIT, parts=(), at=at)
    *others, last = patterns
    for first in reversed(others):
        τ = first.type and last.type and Product(first.type, last.type)
        parts = (first._replace(type=None), last._replace(type=None)) if τ else (first, last)
        last = Pattern("", τ, parts=parts, at=at)
    return last


def names_in(patterns: Sequence[Pattern]) -> list[str]:
    return [name for pattern in patterns for name in pattern.names]


def require_distinct(patterns: Sequence[Pattern], at: Span | None) -> None:
    for name, count in Counter(names_in(patterns)).items():
        if count > 1 and name != "_":
            raise PcfError(f"{name} stands twice in these patterns", at, "give it two names, and compare them")


def projections(pattern: Pattern, whole: Term) -> list[tuple[str, Term]]:
    """What each name in a tuple stands for, if `whole` fits it; and what must be `()`, under the name `NOTHING`."""
    if not pattern.parts:
        if pattern.is_constant:
            return []
        less = Binary("-", whole, Num(pattern.number), at=whole.at) if pattern.number else whole
        return [(pattern.name or NOTHING, less)]
    at, found = pattern.at and Spelt.of(pattern.at, "a pattern"), list[tuple[str, Term]]()
    for i, part in enumerate(pattern.parts):
        if part.name != "_" or part.type or (i and not found):  # One projection is enough to say that it is a pair.
            taken = Project(i, whole, at=at)
            found += projections(part, Ascribed(taken, part.type, at=at) if part.type and part.parts != () else taken)
    return found


def let(name: str, bound: Term, body: Term, at: Span | None) -> Term:
    return LetUnit(bound, body, at=at) if name == NOTHING else Let(name, bound, body, at=at)


def unpacked(pattern: Pattern, whole: Term, body: Term) -> Term:
    """`body`, with the names of a tuple bound to the parts of `whole`, in which none of them is free."""
    require_distinct([pattern], pattern.at)
    for name, part in reversed(projections(pattern, whole)):
        body = let(name, part, body, body.at)
    return body


def fixed(pattern: Pattern, name: str, body: Term, at: Span) -> Term:
    """`fix (f, g). body`. By value a `let` would need the pair before it is made, so its parts are substituted."""
    require_distinct([pattern], pattern.at)
    parts = dict(projections(pattern, Var(name, at=pattern.at)))
    if NOTHING in parts:
        raise PcfError("a recursion cannot define ()", pattern.at, "write _ in its place")
    if hole := find(body, Hole):
        raise PcfError("a hole cannot stand in a recursion of several names", hole.at, "write fix p. …, and use fst p")
    flat = len(parts) > 1 and list(parts.values()) == tuple_parts(name, len(parts))
    return Fix(name, pattern.type, substitute(body, parts), members=tuple(parts) * flat, at=at)
