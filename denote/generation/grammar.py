"""The typing rules, run backwards at random. The terms use every construct and very few names.

Only `type`, `leaf`, `introduction`, `using`, `measure` and `showing` know what kinds of type there are. The shapes in
the other modules are written with those, so a new kind of type costs a case in each, and nothing more.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from operational.syntax.substitution import fresh
from operational.syntax.terms import (
    ARITHMETIC,
    COMPARISONS,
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
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unit,
    Var,
    apply,
    unary,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Compound, Product, Type, arrows

T = TypeVar("T")
Shape = Callable[["Grammar", Type, "Visible", int], Term]
"""Makes a term of a type, from what is visible, of about so many nodes."""

NAMES = ("x", "x", "y", "y", "f", "n", "g", "s")


class Visible(NamedTuple):
    """The terms that may stand at a leaf, with their types: variables, calls that make progress, their parts."""

    terms: tuple[tuple[Term, Type], ...] = ()

    def hide(self, name: str) -> Visible:
        return Visible(tuple((t, τ) for t, τ in self.terms if name not in t.free))

    def add(self, term: Term, τ: Type) -> Visible:
        Γ = Visible((*self.terms, (term, τ)))
        return Γ.add(Project(0, term), τ.first).add(Project(1, term), τ.second) if isinstance(τ, Product) else Γ

    def bind(self, name: str, τ: Type) -> Visible:
        return self.hide(name).add(Var(name), τ)

    def of_type(self, τ: Type) -> list[Term]:
        return [t for t, σ in self.terms if σ == τ]


def visible(free: Mapping[str, Type]) -> Visible:
    Γ = Visible()
    for x, τ in free.items():
        Γ = Γ.add(Var(x), τ)
    return Γ


def typed_omega(τ: Type) -> Term:
    return Fix("x", τ, Var("x"))


class Grammar:
    """Binders are annotated, except in the odd polymorphic `let`. `shapes` are further rules, with their weights.

    Without `pairs`, products and unit come up only where a type that was asked for holds them.
    """

    def __init__(
        self,
        random: Random,
        by_value: bool = False,
        por: bool = False,
        shapes: Sequence[tuple[float, Shape]] = (),
        names: Sequence[str] = NAMES,
        *,
        pairs: bool = False,
        integers: bool = False,
    ) -> None:
        self.random = random
        self.by_value = by_value
        self.por = por
        self.shapes = shapes
        self.names = names
        self.pairs = pairs
        self.integers = integers

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, *options: tuple[float, T]) -> T:
        """One of the options, by weight. Hypothesis's `Random` ignores weights, so it is never shown one of 0."""
        weights, possible = zip(*[option for option in options if option[0]], strict=True)
        chosen: T = self.random.choices(possible, weights)[0]
        return chosen

    def name(self, *avoid: str) -> str:
        return self.random.choice([x for x in self.names if x not in avoid] or [fresh("v", avoid)])

    def numeral(self, n: int) -> Term:
        """n, or on ℤ perhaps −n."""
        return Num(-n if self.integers and self.chance(0.25) else n)

    def operator(self, operators: Sequence[str]) -> str:
        """One of them. On ℤ, subtraction is of either kind."""
        op = self.random.choice(operators)
        return MONUS if op == "-" and self.integers and self.chance(0.4) else op

    def less(self, term: Term, stride: int) -> Term:
        """The next number in a countdown. On ℤ, a long stride is seldom let step over 0."""
        return Binary(MONUS if self.integers and self.chance(0.85 if stride > 1 else 0.3) else "-", term, Num(stride))

    def ground(self) -> Type:
        return BOOL if self.chance(0.3) else NAT

    def type(self, order: int = 2, nesting: int = 2) -> Type:
        """Functions are nested `order` deep at most, and products `nesting` deep."""
        if self.pairs and nesting > 0 and self.chance(0.1 * nesting):
            return UNIT if self.chance(0.2) else Product(*(self.type(min(order, 1), nesting - 1) for _ in range(2)))
        if order == 0 or not self.chance(0.35):
            return self.ground()
        source = self.type(order - 1, nesting)
        return Arrow(source, self.type(order - 1, nesting) if self.chance(0.3) else self.ground())

    def using(self, term: Term, σ: Type, τ: Type, Γ: Visible, size: int) -> Term:
        """A term of type τ whose value hangs on `term`, of type σ."""
        while isinstance(σ, Compound) and (σ != τ or self.chance(0.2)):
            if isinstance(σ, Arrow):
                term, σ = App(term, self.term(σ.source, Γ, size // 2)), σ.target
            else:
                term, σ = Project(i := self.random.randint(0, 1), term), σ.parts()[i]
        if σ == τ and (isinstance(σ, Compound) or self.chance(0.4)):
            return term
        if σ == UNIT:
            return LetUnit(term, self.term(τ, Γ, size // 2))
        if σ == τ == NAT and self.chance(0.8):
            other = self.term(NAT, Γ, size // 2)
            op = self.operator("++*-")
            return self.random.choice([unary("succ", term), Binary(op, term, other), Binary(op, other, term)])
        then, otherwise = self.term(τ, Γ, size // 2), self.term(τ, Γ, size // 2)
        return If(term, then, otherwise) if σ == BOOL else Ifz(term, then, None, otherwise)

    def measure(self, term: Term, σ: Type, Γ: Visible) -> Term:
        """A number that hides as little as it can of `term`, of type σ."""
        while isinstance(σ, Arrow):
            term, σ = App(term, self.leaf(σ.source, Γ)), σ.target
        if isinstance(σ, Product):
            p = self.name()
            first, second = (self.measure(Project(i, Var(p)), ρ, Γ.hide(p)) for i, ρ in enumerate(σ.parts()))
            return Let(p, term, Binary("+", Binary("*", first, Num(3)), second))
        return If(term, Num(1), Num(2)) if σ == BOOL else LetUnit(term, Num(1)) if σ == UNIT else term

    def showing(self, parts: Sequence[tuple[Term, Type]], τ: Type, Γ: Visible) -> Term:
        """A term of type τ that needs all of `parts`. If it is a number, a change in any of them changes it."""
        if isinstance(τ, Product):
            shares = self.random.sample([parts[::2], parts[1::2] or [(self.leaf(NAT, Γ), NAT)]], 2)
            return Pair(self.showing(shares[0], τ.first, Γ), self.showing(shares[1], τ.second, Γ))
        total, *others = [self.measure(term, σ, Γ) for term, σ in parts]
        for other in others:
            total = Binary("+", Binary("*", total, Num(3)) if self.chance(0.4) else total, other)
        return total if τ == NAT else self.using(total, NAT, τ, Γ, 2)

    def term(self, τ: Type, Γ: Visible, size: int) -> Term:
        if size <= 1:
            return self.leaf(τ, Γ)
        make: Shape = self.pick(
            (6, Grammar.introduction),
            (3 if Γ.terms else 0, Grammar.elimination),
            (3, Grammar.conditional),
            (4, Grammar.application),
            (2, Grammar.let),
            (1.5 if size > 5 else 0, Grammar.recursion),
            (1, Grammar.primitive_recursion),
            (0.25, Grammar.fixed_point),
            (0.3, Grammar.rarity),
            (1.5 * self.pairs, Grammar.projection),
            *(self.shapes if size > 3 else ()),
        )
        return make(self, τ, Γ, size - 1)

    def leaf(self, τ: Type, Γ: Visible) -> Term:
        fitting = Γ.of_type(τ)
        if fitting and self.chance(0.7):
            return self.random.choice(fitting)
        if self.chance(0.02 if self.by_value else 0.04):
            return typed_omega(τ)
        if isinstance(τ, Compound) or τ == UNIT:
            return typed_omega(τ) if self.chance(0.05) else self.introduction(τ, Γ, 1)
        return Bool(self.chance(0.5)) if τ == BOOL else self.numeral(self.random.choice((0, 0, 1, 1, 2, 2, 3, 5)))

    def split(self, size: int) -> tuple[int, int]:
        first = self.random.randint(1, max(1, size - 1))
        return first, size - first

    def introduction(self, τ: Type, Γ: Visible, size: int) -> Term:
        if isinstance(τ, Arrow):
            x = self.name()
            return Fun(x, τ.source, self.term(τ.target, Γ.bind(x, τ.source), size))
        if τ == UNIT:
            return Unit()
        left, right = self.split(size)
        if isinstance(τ, Product):
            return Pair(self.term(τ.first, Γ, left), self.term(τ.second, Γ, right))
        if τ == BOOL and self.por and self.chance(0.5):
            return Por(self.term(BOOL, Γ, left), self.term(BOOL, Γ, right))
        if self.chance(0.35):
            op = self.random.choice(("succ", "succ", "pred") if τ == NAT else ("zero?", "not"))
            return unary(op, self.term(BOOL if op == "not" else NAT, Γ, size))
        op = self.operator((*ARITHMETIC, "+", "*") if τ == NAT else COMPARISONS)
        return Binary(op, self.term(NAT, Γ, left), self.term(NAT, Γ, right))

    def elimination(self, τ: Type, Γ: Visible, size: int) -> Term:
        term, σ = self.random.choice([(t, σ) for t, σ in Γ.terms if isinstance(σ, Compound)] or Γ.terms)
        return self.using(term, σ, τ, Γ, size)

    def conditional(self, τ: Type, Γ: Visible, size: int) -> Term:
        test, rest = self.split(size)
        left, right = self.split(rest)
        if self.chance(0.5):
            return If(self.term(BOOL, Γ, test), self.term(τ, Γ, left), self.term(τ, Γ, right))
        x = self.name() if self.chance(0.6) else None
        return Ifz(self.term(NAT, Γ, test), self.term(τ, Γ, left), x, self.term(τ, Γ.bind(x, NAT) if x else Γ, right))

    def application(self, τ: Type, Γ: Visible, size: int) -> Term:
        σ, (left, right) = self.type(), self.split(size)
        return App(self.term(Arrow(σ, τ), Γ, max(left, right)), self.term(σ, Γ, min(left, right)))

    def projection(self, τ: Type, Γ: Visible, size: int) -> Term:
        """A part of a pair, or what follows the pattern ()."""
        if self.chance(0.25):
            left, right = self.split(size)
            return LetUnit(self.term(UNIT, Γ, min(left, right)), self.term(τ, Γ, max(left, right)))
        i, σ = self.random.randint(0, 1), self.type(1, 1)
        return Project(i, self.term(Product(σ, τ) if i else Product(τ, σ), Γ, size))

    def let(self, τ: Type, Γ: Visible, size: int) -> Term:
        x, σ, (left, right) = self.name(), self.type(), self.split(size)
        return Let(x, self.term(σ, Γ, min(left, right)), self.term(τ, Γ.bind(x, σ), max(left, right)))

    def primitive_recursion(self, τ: Type, Γ: Visible, size: int) -> Term:
        x, y, (left, right) = self.name(), self.name(), self.split(size)
        number = Num(self.random.randint(1, 4)) if self.chance(0.7) else self.leaf(NAT, Γ)
        inner = Γ.bind(x, NAT).bind(y, τ)
        step = self.using(Var(y), τ, τ, inner, right) if self.chance(0.5) else self.term(τ, inner, right)
        return Rec(number, self.term(τ, Γ, min(left, 3)), x, y, step)

    def fixed_point(self, τ: Type, Γ: Visible, size: int) -> Term:
        """Recursion with nothing to make it end."""
        if self.chance(0.4):
            return FixOp(self.term(Arrow(τ, τ), Γ, size))
        f = self.name()
        return self.tie(f, τ, self.term(τ, Γ.bind(f, τ), size))

    def rarity(self, τ: Type, Γ: Visible, size: int) -> Term:
        if self.chance(0.4):
            return Ascribed(self.term(τ, Γ, size), τ)
        f = self.name()
        x, inner = self.name(), Γ.hide(f)
        at_bool, at_τ = App(Var(f), self.leaf(BOOL, inner)), App(Var(f), self.term(τ, inner, size))
        return Let(f, Fun(x, None, Var(x)), If(at_bool, at_τ, self.leaf(τ, inner)))

    def tie(self, f: str, τ: Type, body: Term) -> Term:
        """The recursion f = body, in one of its three forms."""
        if isinstance(body, Fun) and isinstance(τ, Arrow) and self.chance(0.4):
            return RecFun(f, body.name, τ.source, τ.target, body.body)
        return FixOp(Fun(f, τ, body)) if self.chance(0.04 if self.by_value else 0.4) else Fix(f, τ, body)

    def recursion(self, τ: Type, Γ: Visible, size: int) -> Term:
        """A function that counts a number down to 0, and may carry a second argument, applied to a numeral."""
        f = self.name()
        n = self.name(f)
        carried = [(self.name(f, n), self.type(1))] if self.chance(0.35) else []
        inner = Γ.hide(f).bind(n, NAT)
        for x, σ in carried:
            inner = inner.bind(x, σ)
        base = self.term(τ, inner, self.random.randint(1, 3))
        m = self.name(f, *(x for x, _ in carried)) if self.chance(0.25) else None
        inner = inner.bind(m, NAT) if m else inner

        def call() -> Term:
            less = self.random.choice([unary("pred", Var(n)), *(self.less(Var(n), k) for k in (1, 1, 2))])
            return apply(Var(f), [Var(m) if m else less, *(self.term(σ, inner, 3) for _, σ in carried)])

        step = self.using(call(), τ, τ, inner.add(call(), τ) if self.chance(0.35) else inner, size)
        tests = [If(unary("zero?", Var(n)), base, step), If(Binary(">", Var(n), Num(0)), step, base)]
        body: Term = Ifz(Var(n), base, m, step) if m or self.chance(0.5) else self.random.choice(tests)
        for x, σ in reversed([(n, NAT), *carried]):
            body = Fun(x, σ, body)
        function = self.tie(f, arrows([NAT, *(σ for _, σ in carried)], τ), body)
        arguments = [Num(self.random.randint(2, 4)), *(self.term(σ, Γ, 2) for _, σ in carried)]
        return apply(function, arguments)
