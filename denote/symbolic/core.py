"""The language that is reasoned about: constants, variables, operations, if, fun, application, the fix binder
and por, with a closed type on every binder. A term's core has the same denotation, though not the same depths.
"""

from __future__ import annotations

from collections.abc import Mapping

from denote.symbolic.algebra import GaveUp
from operational.limits import Budget, deep
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    ARITHMETIC,
    App,
    Ascribed,
    Binary,
    Defined,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    Num,
    Rec,
    RecFun,
    Term,
    Unary,
    Var,
    is_omega,
    omega,
    subterms,
)
from operational.syntax.types import BOOL, NAT, Arrow, Type, map_leaves
from operational.typing.rules import IllTyped, Inference
from operational.typing.unification import Node, Reader, TooLarge

MAX_SIZE = 6_000
_MAX_TYPE = 200


@deep
def core_of(term: Term, τ: Type | None, by_value: bool, budget: Budget) -> Term:
    """The core of a closed term, at type τ if one is given. Types that nothing fixes become bool."""
    try:
        return _annotated(_Desugaring(by_value, False, budget).visit(term), τ, budget)
    except IllTyped:  # Some let is used at two types.
        return _annotated(_Desugaring(by_value, True, budget).visit(term), τ, budget)


def binder_type(binder: Fun | Fix) -> Type:
    assert binder.type
    return binder.type


def type_in(term: Term, Γ: Mapping[str, Type]) -> Type:
    match term:
        case Var(x):
            return Γ[x]
        case Fun(x, _, body):
            return Arrow(binder_type(term), type_in(body, {**Γ, x: binder_type(term)}))
        case App(function, _) if isinstance(τ := type_in(function, Γ), Arrow):
            return τ.target
        case Fix():
            return binder_type(term)
        case If(_, then, _):
            return type_in(then, Γ)
        case Unary(op, _) | Binary(op, _, _) if op in (*ARITHMETIC, "succ", "pred"):
            return NAT
    return NAT if isinstance(term, Num) else BOOL


def recursions(term: Term) -> list[Fix]:
    return [t for t in subterms(term) if isinstance(t, Fix) and not is_omega(t)]


def numerals(*terms: Term) -> list[int]:
    """The numerals in the terms, smallest first."""
    return sorted({t.value for term in terms for t in subterms(term) if isinstance(t, Num) and t.value < 2**200})


def leading_functions(term: Term) -> list[Fun]:
    found = []
    while isinstance(term, Fun):
        found.append(term)
        term = term.body
    return found


class _Desugaring:
    def __init__(self, by_value: bool, copy_lets: bool, budget: Budget) -> None:
        self.by_value, self.copy_lets, self.budget = by_value, copy_lets, budget

    def visit(self, term: Term) -> Term:
        self.budget.tick()
        if isinstance(term, Defined):
            return self.visit(term.definition.body)
        if term.size > MAX_SIZE:
            raise GaveUp
        result = self.plain(term.map(self.visit))
        if result.size > MAX_SIZE:
            raise GaveUp
        return result

    def plain(self, term: Term) -> Term:
        match term:
            case Ascribed(t, _):
                return t
            case Unary("succ", t):
                return Binary("+", t, Num(1))
            case Unary("zero?", t):
                return Binary("=", t, Num(0))
            case Fun(x, _, t):
                return Fun(x, None, t)
            case FixOp() if self.by_value:
                return omega()
            case Fix(x, _, t) | FixOp(Fun(x, _, t)):
                return Fix(x, None, t)
            case FixOp(t):
                return Fix(f := fresh("f", t.free), None, App(t, Var(f)))
            case RecFun(f, x, _, _, t):
                return Fix(f, None, Fun(x, None, t))
            case Let(x, t, u) if self.copy_lets:  # By value, t must still be evaluated first.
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
                return App(Fix(r, None, _cases(t, m, step)), n)
        return term


def _cases(zero: Term, predecessor: str, successor: Term) -> Term:
    n = Var(fresh("n", zero.free | successor.free))
    return Fun(
        n.name, None, If(Binary("=", n, Num(0)), zero, App(Fun(predecessor, None, successor), Binary("-", n, Num(1))))
    )


class _Binders(Inference):
    """Notes the type of each binder, in the order of the text."""

    def __init__(self, budget: Budget) -> None:
        super().__init__({}, budget)
        self.binders: list[Node] = []

    def given(self, annotation: Type | None) -> Node:
        self.binders.append(super().given(annotation))
        return self.binders[-1]


def _annotated(term: Term, τ: Type | None, budget: Budget) -> Term:
    inference, reader = _Binders(budget), Reader()
    inference.infer(Ascribed(term, τ) if τ else term)
    try:
        types = [reader.type(node) for node in inference.binders[bool(τ) :]]
    except TooLarge:
        raise GaveUp from None
    if any(σ.size > _MAX_TYPE for σ in types):
        raise GaveUp
    remaining = iter(types)

    def visit(t: Term) -> Term:
        if isinstance(t, Fun | Fix):
            σ = next(remaining)
            return type(t)(
                t.name, σ if σ.closed else map_leaves(σ, lambda leaf: leaf if leaf.closed else BOOL), visit(t.body)
            )
        return t.map(visit)

    return visit(term)
