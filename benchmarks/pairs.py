"""Pairs of terms whose relation is known or can be tested: rewrites that keep the meaning, and mutations."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from denote.generation.positions import positions
from denote.generation.random_terms import Generator, Visible
from operational.errors import PcfError
from operational.syntax.substitution import fresh, replace_at, substitute
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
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
    omega,
    unary,
)
from operational.syntax.types import BOOL, NAT, Arrow, Type
from operational.typing.principal import type_of

MIRRORED = {"+": "+", "*": "*", "=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


def rewrites(t: Term, by_value: bool) -> Iterator[Term]:
    """Terms that mean what t does, wherever they have its type."""
    v = fresh("v", t.free)
    yield App(Fun(v, None, Var(v)), t)
    yield If(Bool(True), t, omega())
    yield Binary("+", t, Num(0))
    yield unary("pred", unary("succ", t))
    yield Unary("not", Unary("not", t))
    yield If(t, Bool(True), Bool(False))
    yield Rec(t, Num(0), "a", "b", unary("succ", Var("b")))
    if not by_value:
        yield Fun(v, None, App(t, Var(v)))
    match t:
        case Binary(op, a, b) if op in MIRRORED:
            yield from [Binary(MIRRORED[op], b, a)] * 3
        case If(b, x, y):
            yield from [If(Unary("not", b), y, x)] * 3
        case Ifz(n, x, None, y):
            yield from [If(Binary("<", n, Num(1)), x, y)] * 3
        case App(Fun(x, _, body), u) | Let(x, u, body) if not by_value or isinstance(u, Num | Bool | Fun):
            yield from [substitute(body, {x: u})] * 3
        case App(If(b, f, g), u):
            yield from [If(b, App(f, u), App(g, u))] * 3
        case Fix(f, τ, body):
            yield from [substitute(body, {f: t}), Fix(f, τ, substitute(body, {f: body}))] * 2
        case FixOp(f):
            yield from [App(f, t)] * 3
        case RecFun(f, x, σ, _, body):
            yield from [Fun(x, σ, substitute(body, {f: t})) if x not in t.free | {f} else t] * 3


def mutations(t: Term, names: list[str]) -> Iterator[Term]:
    yield from (Num(0), Num(1), Bool(True), Bool(False), omega(), unary("succ", t), *map(Var, names))
    yield from (part for bound, part in t.parts() if not bound)
    match t:
        case Binary(op, a, b):
            yield from (Binary(other, a, b) for other in ("+", "-", "*", "<", "<=", "=") if other != op)
            yield Binary(op, b, a)
        case If(b, x, y):
            yield If(b, y, x)


def pair(seed: int, by_value: bool, mutate: bool) -> tuple[Term, Term, Type]:
    """Two different closed terms of one function type."""
    random = Random(f"{seed} {mutate}")
    generator = Generator(random, by_value)
    while True:
        σ = random.choice([NAT, NAT, BOOL, generator.type(), Arrow(generator.ground(), generator.ground())])
        τ, Γ = generator.type(1), Visible().bind("a", σ)
        size = random.randint(4, 14)
        body = (
            generator.using(Var("a"), σ, τ, Γ, size)
            if generator.chance(0.5) and τ in (NAT, BOOL)
            else generator.term(τ, Γ, size)
        )
        if σ == NAT and generator.chance(0.4):
            body = counting(generator, τ, Γ, size)
        left = right = Fun("a", σ, body)
        for _ in range(1 if mutate else random.randint(1, 3)):
            for _ in range(20):
                path, t = random.choice(list(positions(right))[1:] or [((), right)])
                options = mutations(t, sorted({"a", *t.free})) if mutate else rewrites(t, by_value)
                changed = replace_at(right, path, random.choice(list(options)))
                if has_type(changed, Arrow(σ, τ)):
                    right = changed
                    break
        if right != left and "a" in body.free:
            return Ascribed(left, Arrow(σ, τ)), right, Arrow(σ, τ)


def counting(generator: Generator, τ: Type, Γ: Visible, size: int) -> Term:
    """A recursion that counts down from the argument, where the generator would have put a numeral."""
    term, path = generator.recursion(τ, Γ, size // 2), ()
    inner = term
    while isinstance(inner, App) and isinstance(inner.function, App):
        inner, path = inner.function, (*path, 0)
    return replace_at(term, (*path, 1), Var("a"))


def has_type(term: Term, τ: Type) -> bool:
    try:
        type_of(Ascribed(term, τ))
    except PcfError:
        return False
    return not term.free
