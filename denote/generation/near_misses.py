"""Terms that are one small change away from a well-typed one, and certainly have no type.

"Certainly" is decided here, by a checker that shares nothing with inference. It knows only terms whose
binders are all annotated, where each rule gives its type outright.
"""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from denote.generation.positions import positions
from operational.limits import deep
from operational.syntax.substitution import replace_at
from operational.syntax.terms import (
    COMPARISONS,
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Definition,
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
    subterms,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Product, Type

STRANGERS = (Bool(True), Num(0), Fun("x", NAT, Var("x")))
_checked: WeakKeyDictionary[Definition, Type] = WeakKeyDictionary()


class _NoType(Exception):
    pass


def is_annotated(term: Term) -> bool:
    """Whether `checked_type` applies."""
    for t in subterms(term):
        written = (
            [t.source, t.target] if isinstance(t, RecFun) else [t.type] if isinstance(t, Fun | Fix | Ascribed) else []
        )
        if not all(τ and τ.closed for τ in written):
            return False
    return True


@deep
def checked_type(term: Term) -> Type | None:
    """The type of a closed, annotated term, if it has one."""
    try:
        return _type(term, {})
    except _NoType:
        return None


def changes(term: Term) -> Iterator[Term]:
    """The term with one subterm replaced by a constant. Most of these are near misses."""
    for path, _ in positions(term):
        for stranger in STRANGERS:
            yield replace_at(term, path, stranger)


def _type(term: Term, Γ: dict[str, Type]) -> Type:
    def has(part: Term, τ: Type, more: dict[str, Type] | None = None) -> Type:
        if _type(part, Γ | (more or {})) != τ:
            raise _NoType
        return τ

    match term:
        case Defined(definition):  # It is closed, so one check serves all its uses.
            if definition not in _checked:
                _checked[definition] = _type(definition.body, {})
            return _checked[definition]
        case Num():
            return NAT
        case Bool():
            return BOOL
        case Var(x):
            return Γ[x]
        case Unary(op, t):
            has(t, BOOL if op == "not" else NAT)
            return NAT if op in ("succ", "pred") else BOOL
        case Binary(op, t, u):
            has(t, has(u, NAT))
            return BOOL if op in COMPARISONS else NAT
        case Por(t, u):
            return has(t, has(u, BOOL))
        case If(b, t, u) if has(b, BOOL):
            return has(u, _type(t, Γ))
        case Ifz(n, t, y, u) if has(n, NAT):
            return has(u, _type(t, Γ), {y: NAT} if y else {})
        case Rec(n, t, x, y, u) if has(n, NAT):
            return has(u, τ := _type(t, Γ), {x: NAT, y: τ})
        case Fun(x, Type() as σ, t):
            return Arrow(σ, _type(t, Γ | {x: σ}))
        case Fix(x, Type() as τ, t):
            return has(t, τ, {x: τ})
        case RecFun(f, x, Type() as σ, Type() as τ, t):
            return Arrow(σ, has(t, τ, {f: Arrow(σ, τ), x: σ}))
        case Let(x, t, u):
            return _type(u, Γ | {x: _type(t, Γ)})
        case Unit():
            return UNIT
        case LetUnit(t, u) if has(t, UNIT):
            return _type(u, Γ)
        case Pair(t, u):
            return Product(_type(t, Γ), _type(u, Γ))
        case Project(i, t) if isinstance(pair := _type(t, Γ), Product):
            return pair.second if i else pair.first
        case Ascribed(t, τ):
            return has(t, τ)
        case App(t, u) if isinstance(function := _type(t, Γ), Arrow):
            has(u, function.source)
            return function.target
        case FixOp(t) if isinstance(function := _type(t, Γ), Arrow) and function.source == function.target:
            return function.target
    raise _NoType
