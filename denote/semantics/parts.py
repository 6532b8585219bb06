"""Tuples, part by part. A part is what is left when all the pairs are taken apart: a ground value or a function."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from operational.outcomes import Outcome
from operational.syntax.terms import Project, Term
from operational.syntax.types import Product, Type

T = TypeVar("T")


def part_types(τ: Type) -> list[Type]:
    """From left to right. A type that is no product is its own only part."""
    return _flattened(τ, lambda σ: σ.parts() if isinstance(σ, Product) else ())


def projections(term: Term, τ: Type) -> list[tuple[Term, Type]]:
    """Each part of a term, with its type.

    >>> from denote import parse, type_of
    >>> projections(parse("p"), type_of("(1, true, ())").type)
    [(fst p, nat), (fst (snd p), bool), (snd (snd p), unit)]
    """

    def halves(typed: tuple[Term, Type]) -> list[tuple[Term, Type]]:
        t, σ = typed
        return [(Project(i, t), half) for i, half in enumerate(σ.parts())] if isinstance(σ, Product) else []

    return _flattened((term, τ), halves)


def part_outcomes(outcome: Outcome) -> list[Outcome]:
    return _flattened(outcome, lambda o: o.parts)


def part_values(value: Any) -> list[Any]:
    """Those of a Python tuple. `()` is a part like any other."""
    return _flattened(value, lambda d: d if isinstance(d, tuple) else ())


def _flattened(whole: T, halves: Callable[[T], Sequence[T]]) -> list[T]:
    found, pending = [], [whole]
    while pending:
        if inner := halves(part := pending.pop()):
            pending += reversed(inner)
        else:
            found.append(part)
    return found


def assembled(τ: Type, parts: Iterator[T], pair: Callable[[T, T], T]) -> T:
    """The tuple of type τ that is made of the next few parts."""

    made: list[T] = []
    pending: list[Type | None] = [τ]  # None stands where the last two are to be paired.
    while pending:
        if isinstance(σ := pending.pop(), Product):
            pending += [None, σ.second, σ.first]
        elif σ:
            made.append(next(parts))
        else:
            made[-2:] = [pair(made[-2], made[-1])]
    return made[0]


def paired(first: Outcome, second: Outcome) -> Outcome:
    """A pair by name. Its depth is the least at which it has all the values that it shows."""
    depths = [part.depth for part in (first, second) if part.depth is not None]
    return Outcome("pair", depth=max(depths, default=None), parts=(first, second))
