"""The infix operators: how tightly each binds, and the term that it stands for."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from operational.errors import Span, Spelt
from operational.syntax.printer import Level, level_of
from operational.syntax.terms import (
    ARITHMETIC,
    COMPARISONS,
    MONUS,
    App,
    Binary,
    Bool,
    Defined,
    Fun,
    If,
    Num,
    Term,
    Unary,
    Var,
)

Builder = Callable[[Term, Term, Span], Term]
MINUS = "a leading minus"


class Operator(NamedTuple):
    level: Level
    build: Builder


def _primitive(op: str) -> Operator:
    return Operator(level_of(op), lambda a, b, at: Binary(op, a, b, at=at))


def _both(a: Term, b: Term, at: Span) -> Term:
    return If(a, b, Bool(False, at=at), at=Spelt.of(at, "&&"))


def _either(a: Term, b: Term, at: Span) -> Term:
    return If(a, Bool(True, at=at), b, at=Spelt.of(at, "||"))


def _remainder(a: Term, b: Term, at: Span) -> Term:
    def build(m: Term, n: Term, at: Span) -> Term:
        return Binary("-", m, Binary("*", Binary("/", m, n, at=at), n, at=at), at=at)

    return build(a, b, at) if _small(a) and _small(b) else _through_a_function(build, a, b, at)


def negate(term: Term, at: Span) -> Term:
    at = Spelt.of(at, MINUS)
    return Num(-term.value, at=at) if isinstance(term, Num) else Binary("-", Num(0, at=at), term, at=at)


def compare_booleans(op: str, a: Term, b: Term, at: Span) -> Term:
    """`a = b` or `a != b`, which needs both."""

    def build(p: Term, q: Term, at: Span) -> Term:
        same, opposite = q, Bool(not q.value, at=q.at) if isinstance(q, Bool) else Unary("not", q, at=at)
        return If(p, same, opposite, at=at) if op == "=" else If(p, opposite, same, at=at)

    return build(a, b, at) if _small(b) else _through_a_function(build, a, b, at)


def _small(term: Term) -> bool:
    return isinstance(term, Var | Num | Bool | Defined)


def _through_a_function(build: Builder, a: Term, b: Term, at: Span) -> Term:
    """`build` uses an operand twice. Large ones are passed to it, so that they are written once."""
    x, y = Var("x", at=a.at), Var("y", at=b.at)
    if isinstance(b, Num):
        return App(Fun("x", None, build(x, b, at), at=at), a, at=at)
    return App(App(Fun("x", None, Fun("y", None, build(x, y, at), at=at), at=at), a, at=at), b, at=at)


OPERATORS = {op: _primitive(op) for op in ARITHMETIC + COMPARISONS} | {
    "==": _primitive("="),
    MONUS: _primitive(MONUS),
    "%": Operator(Level.PRODUCT, _remainder),
    "&&": Operator(Level.AND, _both),
    "||": Operator(Level.OR, _either),
}
"""By the kind of their token."""
