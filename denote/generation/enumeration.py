"""Every small well-typed term, once up to renaming.

The numerals are 0 and 1, with −1 on ℤ, and = and < stand for all the comparisons.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product

from operational.errors import PcfError
from operational.syntax.terms import (
    ARITHMETIC,
    MONUS,
    App,
    Binary,
    Bool,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    LetUnit,
    Num,
    Pair,
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
    omega,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Compound, Product, Type, TypeVariable
from operational.typing.principal import type_of

_NAMES = "xyuvwabcdefg"


class Enumeration:
    """`free` are further variables that the terms may use."""

    def __init__(
        self, por: bool = False, free: Mapping[str, Type] | None = None, *, pairs: bool = False, integers: bool = False
    ) -> None:
        self.por, self.pairs = por, pairs
        self.constants = [Num(0), Num(1), *[Num(-1)] * integers, Bool(True), Bool(False), *[Unit()] * pairs]
        self.operators = [*ARITHMETIC, *[MONUS] * integers, "=", "<"]
        self.free = dict(free or {})
        self.known: dict[tuple[int, int], list[tuple[Term, Type]]] = {}

    def closed(self, size: int) -> Iterator[tuple[Term, Type]]:
        """The terms of exactly `size` nodes, with their types."""
        return self.well_typed(size, 0)

    def well_typed(self, size: int, binders: int) -> Iterator[tuple[Term, Type]]:
        """Under binders, a part is typed as if a `let` had made each variable as general as can be."""
        for term in self.candidates(size, binders):
            whole = term
            for name in term.free.difference(self.free):
                whole = Let(name, omega(), whole)
            try:
                yield term, type_of(whole, self.free)
            except PcfError:
                continue

    def parts(self, size: int, binders: int, wanted: Type | None = None) -> list[Term]:
        if (size, binders) not in self.known:
            self.known[size, binders] = list(self.well_typed(size, binders))
        return [t for t, τ in self.known[size, binders] if _may_be(τ, wanted)]

    def candidates(self, size: int, binders: int) -> Iterator[Term]:
        x, y = _NAMES[binders], _NAMES[binders + 1]

        def fillings(*places: tuple[int, Type | None]) -> Iterator[tuple[Term, ...]]:
            """Terms for places that each bind so many names and want a type, of total size `size - 1`."""
            for sizes in product(range(1, size), repeat=len(places)):
                if sum(sizes) == size - 1:
                    yield from product(
                        *(self.parts(n, binders + k, τ) for n, (k, τ) in zip(sizes, places, strict=True))
                    )

        number, truth, anything, function = (0, NAT), (0, BOOL), (0, None), (0, Arrow(NAT, NAT))
        if size == 1:
            yield from (*self.constants, *map(Var, [*_NAMES[:binders], *self.free]))
        for (t,) in fillings(number):
            yield from (Unary(op, t) for op in ("succ", "pred", "zero?") if op != "succ" or not isinstance(t, Num))
        yield from (Unary("not", t) for (t,) in fillings(truth))
        yield from (FixOp(t) for (t,) in fillings(function))
        yield from (binder(x, None, t) for (t,) in fillings((1, None)) for binder in (Fun, Fix))
        yield from (RecFun(x, y, None, None, t) for (t,) in fillings((2, None)))
        yield from (Binary(op, t, u) for t, u in fillings(number, number) for op in self.operators)
        yield from (App(t, u) for t, u in fillings(function, anything))
        yield from (Let(x, t, u) for t, u in fillings(anything, (1, None)))
        yield from (Por(t, u) for t, u in (fillings(truth, truth) if self.por else ()))
        yield from (If(b, t, u) for b, t, u in fillings(truth, anything, anything))
        yield from (Ifz(n, t, None, u) for n, t, u in fillings(number, anything, anything))
        yield from (Ifz(n, t, x, u) for n, t, u in fillings(number, anything, (1, None)))
        yield from (Rec(n, t, x, y, u) for n, t, u in fillings(number, anything, (2, None)))
        if self.pairs:
            yield from (Project(i, t) for (t,) in fillings((0, Product(NAT, NAT))) for i in (0, 1))
            yield from (Pair(t, u) for t, u in fillings(anything, anything))
            yield from (LetUnit(t, u) for t, u in fillings((0, UNIT), anything))


def small_terms(size: int, por: bool, pairs: bool, integers: bool) -> Iterator[Term]:
    """The closed terms of up to `size` nodes. Those with pairs or unit are so many that they stop one node short."""
    plain, paired = (Enumeration(por, pairs=paired, integers=integers) for paired in (False, pairs))
    for n in range(1, size + 1):
        yield from (term for term, _ in (paired if n < size else plain).closed(n))


def _may_be(τ: Type, wanted: Type | None) -> bool:
    """Any function type stands for them all, and so does any product."""
    if wanted is None or isinstance(τ, TypeVariable):
        return True
    return type(τ) is type(wanted) if isinstance(wanted, Compound) else τ == wanted
