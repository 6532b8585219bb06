"""Pairs of terms whose relation is known or can be tested: rewrites that keep the meaning, and mutations."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from denote.generation.positions import positions
from denote.generation.random_terms import Generator, Visible
from operational.errors import PcfError
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh, replace_at, substitute
from operational.syntax.terms import (
    MONUS,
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
    LetUnit,
    Num,
    Pair,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
    omega,
    unary,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Product, Type
from operational.typing.principal import type_of

MIRRORED = {"+": "+", "*": "*", "=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


def rewrites(t: Term, conventions: Conventions, pairs: bool) -> Iterator[Term]:
    """Terms that mean what t does, wherever they have its type."""
    v, by_value = fresh("v", t.free), conventions.by_value
    if pairs:
        yield from rewrites_with_pairs(t, by_value)
    yield App(Fun(v, None, Var(v)), t)
    yield If(Bool(True), t, omega())
    yield Binary("+", t, Num(0))
    yield unary("pred", unary("succ", t))
    yield Unary("not", Unary("not", t))
    yield If(t, Bool(True), Bool(False))
    if conventions.integers:
        yield Binary("-", Num(0), Binary("*", t, Num(-1)))
        yield Binary("-", Binary(MONUS, t, Num(0)), Binary(MONUS, Num(0), t))
        yield unary("succ", unary("pred", t))
    else:
        yield Rec(t, Num(0), "a", "b", unary("succ", Var("b")))
    if not by_value:
        yield Fun(v, None, App(t, Var(v)))
    match t:
        case Binary(op, a, b) if op in MIRRORED:
            yield from [Binary(MIRRORED[op], b, a)] * 3
        case If(b, x, y):
            yield from [If(Unary("not", b), y, x)] * 3
        case Ifz(n, x, None, y):
            yield from [If(Binary("=", n, Num(0)) if conventions.integers else Binary("<", n, Num(1)), x, y)] * 3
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


def rewrites_with_pairs(t: Term, by_value: bool) -> Iterator[Term]:
    v = fresh("v", t.free)
    yield Project(0, Pair(t, Unit() if by_value else omega()))
    yield Pair(Project(0, t), Project(1, t))
    yield LetUnit(t, Unit())
    yield App(Fun(v, UNIT, LetUnit(Var(v), t)), Unit())
    match t:
        case Project(i, Pair() as both) if not by_value:
            yield from [both.parts()[i][1]] * 3
        case Project(i, If(b, p, q)):
            yield from [If(b, Project(i, p), Project(i, q))] * 3
        case Pair(a, b):
            yield from [Let(v, Pair(b, a), Pair(Project(1, Var(v)), Project(0, Var(v))))] * 3
        case Fix(f, _, Fun() as body):  # Two functions that take turns.
            p = fresh("p", body.free)
            yield Project(0, Fix(p, None, Pair(*(substitute(body, {f: Project(i, Var(p))}) for i in (1, 0)))))


def mutations(t: Term, names: list[str], integers: bool) -> Iterator[Term]:
    yield from (Num(0), Num(1), Bool(True), Bool(False), omega(), unary("succ", t), *map(Var, names))
    yield from (part for bound, part in t.parts() if not bound)
    yield from [Num(-1), Binary(MONUS, t, Num(0))] * integers
    match t:
        case Binary(op, a, b):
            operators = ("+", "-", "*", "<", "<=", "=", *[MONUS] * integers)
            yield from (Binary(other, a, b) for other in operators if other != op)
            yield Binary(op, b, a)
        case If(b, x, y):
            yield If(b, y, x)
        case Pair(a, b):
            yield from (Pair(b, a), Pair(a, omega()), Pair(omega(), b))
        case Project(i, p):
            yield from [Project(1 - i, p)] * 2


def pair(seed: int, conventions: Conventions, mutate: bool) -> tuple[Term, Term, Type]:
    """Two different closed terms of one function type. Two in five are made with pairs and unit."""
    random = Random(f"{seed} {mutate}")
    generator = Generator(random, conventions.by_value, pairs=seed % 5 < 2, integers=conventions.integers)
    while True:
        σ = random.choice([NAT, NAT, BOOL, generator.type(), Arrow(generator.ground(), generator.ground())])
        if generator.pairs and generator.chance(0.6):
            thunk, number = Arrow(UNIT, NAT), Arrow(NAT, NAT)
            σ = random.choice([Product(NAT, generator.type(1)), thunk, Product(random.choice([thunk, number]), number)])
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
                if mutate:
                    options = mutations(t, sorted({"a", *t.free}), conventions.integers)
                else:
                    options = rewrites(t, conventions, generator.pairs)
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
