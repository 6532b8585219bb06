"""The generators know one type of numbers. A term that a user is to read names it as its program would."""

from __future__ import annotations

from dataclasses import replace

from operational.limits import deep
from operational.syntax.terms import Ascribed, Fix, Fun, RecFun, Term
from operational.syntax.types import INT, NAT, Type, map_leaves


@deep
def with_numbers(term: Term, integers: bool) -> Term:
    """An equal term, which on ℤ writes `int` for `nat`. Definitions are not entered."""

    def spelt(τ: Type) -> Type:
        return map_leaves(τ, lambda leaf: INT if leaf == NAT else leaf)

    def visit(t: Term) -> Term:
        match t := t.map(visit):
            case Fun(type=Type() as τ) | Fix(type=Type() as τ) | Ascribed(type=τ):
                return replace(t, type=spelt(τ))
            case RecFun(source=Type() as σ, target=τ):
                return replace(t, source=spelt(σ), target=τ and spelt(τ))
        return t

    return visit(term) if integers else term
