"""The core: constants, variables, operations, if, fun, application, the fix binder, pairs, unit and por, with a closed
type on every binder. A term's core has the same denotation, though not the same depths.

A `Let` in a core term only names a term, under either strategy. The checker makes them; `core_of` never does.
"""

from __future__ import annotations

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from denote.proofs.tuples import curried, fix
from operational.limits import Budget, Exhausted, deep
from operational.outcomes import Conventions
from operational.syntax.printer import show
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    ARITHMETIC,
    COMPARISONS,
    MONUS,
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
    omega,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Product, Type, map_leaves
from operational.typing.rules import IllTyped, Inference
from operational.typing.unification import Node, Reader

Context = Mapping[str, Type]

MAX_SIZE = 6_000
_MAX_TYPE = 200
_types: WeakKeyDictionary[Definition, Type] = WeakKeyDictionary()


class NotCore(Exception):
    """A term is ill-typed, or uses what the core lacks."""


class TooLarge(Exhausted):
    """A term or a type is too large to reason about."""


def type_in(term: Term, Γ: Context) -> Type:
    """The type of a core term. Anything else is refused."""

    def has(part: Term, τ: Type, Δ: Context = Γ) -> Type:
        if (found := type_in(part, Δ)) is not τ and found != τ:
            raise NotCore(f"{shown(part)} has type {found}, where {τ} is needed")
        return τ

    match term:
        case Var(x) if x in Γ:
            return Γ[x]
        case Num() | Bool() | Unit():
            return NAT if isinstance(term, Num) else BOOL if isinstance(term, Bool) else UNIT
        case App(t, u) if isinstance(function := type_in(t, Γ), Arrow):
            has(u, function.source)
            return function.target
        case Binary(op, t, u) if op in (*ARITHMETIC, MONUS, *COMPARISONS):
            has(t, has(u, NAT))
            return BOOL if op in COMPARISONS else NAT
        case Unary("pred" | "not" as op, t):
            return has(t, NAT if op == "pred" else BOOL)
        case If(b, t, u) if has(b, BOOL):
            return has(u, type_in(t, Γ))
        case Fun(x, Type(closed=True) as σ, t):
            return _small(Arrow(σ, type_in(t, {**Γ, x: σ})))
        case Fix(x, Type(closed=True) as τ, t):
            return has(t, τ, {**Γ, x: τ})
        case Let(x, t, u):
            return type_in(u, {**Γ, x: type_in(t, Γ)})
        case Por(t, u):
            return has(t, has(u, BOOL))
        case Pair(t, u):
            return _small(Product(type_in(t, Γ), type_in(u, Γ)))
        case Project(0 | 1 as i, t) if isinstance(pair := type_in(t, Γ), Product):
            return pair.parts()[i]
        case LetUnit(t, u) if has(t, UNIT):
            return type_in(u, Γ)
        case Defined(definition):
            if definition not in _types:
                _types[definition] = type_in(definition.body, {})
            return _types[definition]
    raise NotCore(f"{shown(term)} is not a well-typed term of the core")


def _small(τ: Type) -> Type:
    if τ.size > 10 * _MAX_TYPE:
        raise TooLarge(f"a type has more than {10 * _MAX_TYPE:,} nodes")
    return τ


def shown(term: Term) -> str:
    """For a message."""
    return show(term, limit=150)


def bottom(τ: Type) -> Term:
    return Fix("x", τ, Var("x"))


@deep
def core_of(term: Term, τ: Type | None, Γ: Context, conventions: Conventions, budget: Budget) -> Term:
    """The core of a term, at type τ if one is given."""
    try:
        return _annotated(_Desugaring(conventions, False, budget).visit(term), τ, Γ, budget)
    except IllTyped:  # Some let is used at two types.
        return _annotated(_Desugaring(conventions, True, budget).visit(term), τ, Γ, budget)


class _Desugaring:
    def __init__(self, conventions: Conventions, copy_lets: bool, budget: Budget) -> None:
        self.conventions, self.copy_lets, self.budget = conventions, copy_lets, budget

    def visit(self, term: Term) -> Term:
        self.budget.tick()
        if isinstance(term, Defined):
            return self.visit(term.definition.body)
        if term.size > MAX_SIZE or (result := self.plain(term.map(self.visit))).size > MAX_SIZE:
            raise TooLarge(f"a term has more than {MAX_SIZE:,} nodes")
        return result

    def plain(self, term: Term) -> Term:
        """One construct in terms of the core, given that its parts are."""
        match term:
            case Ascribed(t, _):
                return t
            case Unary("succ", t):
                return Binary("+", t, Num(1))
            case Unary("zero?", t):
                return Binary("=", t, Num(0))
            case Fun(x, _, t):
                return Fun(x, None, t)
            case FixOp() if self.conventions.by_value:
                return omega()
            case Fix(x, _, t) | FixOp(Fun(x, _, t)):
                return fix(x, t)
            case FixOp(t):
                return fix(x := fresh("x", t.free), App(t, Var(x)))
            case RecFun(f, x, _, _, t):
                return fix(f, Fun(x, None, t))
            case Let(x, Fun() | Fix(body=Fun()) as t, u):  # It has a value, so by value too it may be put in.
                return substitute(u, {x: t})
            case Let(x, t, u) if self.copy_lets:  # By value, t must still be evaluated.
                body = substitute(u, {x: t})
                return App(Fun(fresh(x, body.free), None, body), t)
            case Let(x, t, u):
                return App(Fun(x, None, u), t)
            case Ifz(n, t, None, u):
                return If(Binary("=", n, Num(0)), t, u)
            case Ifz(n, t, str(x), u):
                return App(_cases(t, x, u), n)
            case Rec(n, t, x, y, u):
                taken = {*t.free, *u.free, x, y}
                r, m = fresh("r", taken), fresh("m", taken)
                step = substitute(u, {x: Var(m)} | {y: App(Var(r), Var(m))})
                if self.conventions.integers:
                    step = If(Binary("<", Var(m), Num(0)), omega(), step)
                return App(fix(r, _cases(t, m, step)), n)
        return term


def _cases(zero: Term, predecessor: str, successor: Term) -> Term:
    n = Var(fresh("n", zero.free | successor.free))
    less = App(Fun(predecessor, None, successor), Binary("-", n, Num(1)))
    return Fun(n.name, None, If(Binary("=", n, Num(0)), zero, less))


class _Binders(Inference):
    """Notes the type of each binder, in the order of the text."""

    binders: list[Node] | None = None

    def given(self, annotation: Type | None) -> Node:
        node = super().given(annotation)
        if self.binders is not None and not annotation:
            self.binders.append(node)
        return node


def _annotated(term: Term, τ: Type | None, Γ: Context, budget: Budget) -> Term:
    """Types that nothing fixes make no difference to the denotation, and become bool."""
    inference, reader = _Binders(dict(Γ), budget), Reader()
    inference.binders = binders = list[Node]()
    inference.infer(Ascribed(term, τ) if τ else term)
    remaining = iter(binders)

    def visit(t: Term) -> Term:
        if not isinstance(t, Fun | Fix):
            return t.map(visit)
        if (σ := reader.type(next(remaining))).size > _MAX_TYPE:
            raise TooLarge(f"a type has more than {_MAX_TYPE} nodes")
        σ = σ if σ.closed else map_leaves(σ, lambda leaf: leaf if leaf.closed else BOOL)
        return Fun(t.name, σ, visit(t.body)) if isinstance(t, Fun) else curried(Fix(t.name, σ, visit(t.body)))

    return visit(term)
