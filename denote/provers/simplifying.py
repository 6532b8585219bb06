"""Simplifying a core term in a scene: β, tests that the conditions decide, and arithmetic. No recursion is unfolded.

It only suggests what to write next. Whether that is equal to what stood there is for the checker to say.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from denote.proofs.core import Context, TooLarge, bottom, type_in
from denote.proofs.equations import free_in_order
from denote.proofs.goals import Recursion
from denote.proofs.rules import Condition
from denote.provers import polynomials
from denote.provers.polynomials import Polynomial, TooLong
from denote.provers.recursions import leading_functions
from denote.provers.scenes import Scene
from denote.semantics.operations import operations
from domains import Bottom
from operational.syntax.substitution import fresh
from operational.syntax.terms import (
    COMPARISONS,
    MONUS,
    App,
    Binary,
    Bool,
    Defined,
    Fix,
    Fun,
    If,
    Let,
    LetUnit,
    Num,
    Pair,
    Por,
    Project,
    Term,
    Unary,
    Unit,
    Var,
    apply,
    is_omega,
    spine,
)
from operational.syntax.types import BOOL, NAT, Compound, Product

_MAX_SIZE = 3_000


def simplified(term: Term, scene: Scene, canonical: bool = False) -> Term:
    """With `canonical`, arithmetic is always multiplied out, so that equal polynomials are written alike.
    Otherwise it keeps its form, unless that makes it shorter."""
    if (key := (term, term.free, canonical)) not in scene.simplified:
        scene.simplified[key] = Simplifier(scene, canonical).visit(term, {}, scene.Γ)
    return scene.simplified[key]


def needs(term: Term, part: Term, by_value: bool) -> bool:
    """Whether `term` is plainly ⊥ whenever `part` is."""
    match term:
        case _ if term == part:
            return True
        case Binary(_, t, u):
            return needs(t, part, by_value) or needs(u, part, by_value)
        case Unary(_, t) | Project(_, t):
            return needs(t, part, by_value)
        case LetUnit(t, u) | Pair(t, u) if by_value or isinstance(term, LetUnit):
            return needs(t, part, by_value) or needs(u, part, by_value)
        case If(b, t, u):
            return needs(b, part, by_value) or False not in [is_omega(v) or needs(v, part, by_value) for v in (t, u)]
        case App(Fun(x, _, t), u) if x not in part.free and needs(t, part, by_value):
            return True
        case App(t, u):
            return needs(t, part, by_value) or (by_value and needs(u, part, by_value))
    return False


def all_needed(term: Term, host: Term) -> bool:
    """By value, whether `term` plainly has a value whenever `host` has."""
    match term:
        case Binary(op, t, u) if op != "/":
            return all_needed(t, host) and all_needed(u, host)
        case Project(_, t):
            return all_needed(t, host)
    return isinstance(term, Num | Bool) or needs(host, term, True)


class Simplifier:
    """Γ holds the variables of the result. `ρ` takes those of the given term to results, and others to themselves."""

    def __init__(self, scene: Scene, canonical: bool = False) -> None:
        self.scene, self.canonical, self.shop = scene, canonical, scene.shop
        self.by_value, self.atoms = scene.shop.by_value, scene.shop.atoms
        self.integers = scene.shop.conventions.integers
        self.known: dict[Term, Term | None] = {}  # None is ⊥.
        for c in scene.conditions:
            match c.term, c.outcome:
                case (Binary("=", t, Num() as n), "true") | (Binary("!=", t, Num() as n), "false"):
                    self.known[t] = n
                case t, "true" | "false" | "⊥" if not isinstance(t, Binary):
                    self.known[t] = None if c.outcome == "⊥" else Bool(c.outcome == "true")

    def visit(self, term: Term, ρ: Mapping[str, Term], Γ: Context, arguments: Sequence[Term] = ()) -> Term:
        """`term`, applied to arguments that are simple already."""
        self.shop.budget.tick()
        match term:
            case App(t, u):
                return self.visit(t, ρ, Γ, [self.visit(u, ρ, Γ), *arguments])
            case Fun(x, _, t) if arguments and (not self.by_value or self.total(arguments[0])):
                return self.visit(t, {**ρ, x: arguments[0]}, Γ, arguments[1:])
            case Fun(_, Product(σ, τ)) if arguments and isinstance(given := arguments[0], Pair):
                x, y = fresh("a", {*Γ, *ρ}), fresh("b", {*Γ, *ρ})
                whole = apply(self.visit(term, ρ, Γ), [Pair(Var(x), Var(y)), *arguments[1:]])
                return self.visit(Fun(x, σ, Fun(y, τ, whole)), {}, Γ, [given.first, given.second])
            case Fun(x, σ, t) if σ:
                y = fresh(x, Γ)
                body = self.visit(t, {**ρ, x: Var(y)}, {**Γ, y: σ}, arguments[1:])
                if arguments:
                    return self.let(Fun(y, σ, body), arguments[0], Γ)
                eta = isinstance(body, App) and body.argument == Var(y) and y not in body.function.free
                return body.function if eta and isinstance(body, App) and not self.by_value else Fun(y, σ, body)
            case Let(x, t, u):
                return self.visit(u, {**ρ, x: self.visit(t, ρ, Γ)}, Γ, arguments)
            case If(b, t, u):
                if isinstance(test := self.visit(b, ρ, Γ), Bool):
                    return self.visit(t if test.value else u, ρ, Γ, arguments)
                return self.conditional(test, self.visit(t, ρ, Γ, arguments), self.visit(u, ρ, Γ, arguments), Γ)
            case Var(x) if x in ρ:
                return self.visit(ρ[x], {}, Γ, arguments) if arguments else ρ[x]
            case Fix() if not is_omega(term):
                captured = [self.visit(Var(x), ρ, Γ) for x in free_in_order(term)]
                term = self.shop.recursions.name(term, [type_in(t, Γ) for t in captured])
                arguments = [*captured, *arguments]
            case Binary(op, t, u):
                term = self.binary(op, self.visit(t, ρ, Γ), self.visit(u, ρ, Γ))
            case Unary(op, t):
                term = self.unary(op, self.visit(t, ρ, Γ))
            case Por(t, u):
                term = _por(self.visit(t, ρ, Γ), self.visit(u, ρ, Γ))
            case Pair(t, u):
                term = self.pair(self.visit(t, ρ, Γ), self.visit(u, ρ, Γ), Γ)
            case Project(i, t):
                whole = self.visit(t, ρ, Γ)
                if (term := self.part(i, whole, Γ)) != Project(i, whole):
                    return self.visit(term, {}, Γ, arguments) if arguments else term
            case LetUnit(t, u):
                bound, body = self.visit(t, ρ, Γ), self.visit(u, ρ, Γ, arguments)
                if is_omega(bound) or is_omega(body):
                    return bottom(type_in(body, Γ))
                return body if self.total(bound) else LetUnit(bound, body)
        result = apply(term, arguments)
        if result.size > _MAX_SIZE:
            raise TooLarge("a term has grown too large")
        known = self.known.get(result, result)
        if known is None or is_omega(term) or (self.by_value and True in [is_omega(t) for t in arguments]):
            return bottom(type_in(result, Γ))
        return known

    def let(self, function: Fun, argument: Term, Γ: Context) -> Term:
        """By value, an argument that may be ⊥ can be put in only where it will be needed."""
        if is_omega(argument) or is_omega(function.body):
            return bottom(type_in(App(function, argument), Γ))
        if needs(function.body, Var(function.name), True) or needs(function.body, argument, True):
            return self.visit(function.body, {function.name: argument}, Γ)
        return App(function, argument)

    def pair(self, t: Term, u: Term, Γ: Context) -> Term:
        if (is_omega(t) or is_omega(u)) if self.by_value else (is_omega(t) and is_omega(u)):
            return bottom(type_in(Pair(t, u), Γ))
        if isinstance(t, Project) and not t.index and u == Project(1, t.pair):
            return t.pair
        return Pair(t, u)

    def part(self, i: int, whole: Term, Γ: Context) -> Term:
        """By value the other part is needed too."""
        match whole:
            case _ if is_omega(whole):
                return bottom(type_in(whole, Γ).parts()[i])
            case If(b, t, u):
                return self.conditional(b, self.part(i, t, Γ), self.part(i, u, Γ), Γ)
            case Pair(t, u):
                wanted, other = (u, t) if i else (t, u)
                if not self.by_value or self.total(other) or all_needed(other, wanted):
                    return wanted
        return Project(i, whole)

    def conditional(self, test: Term, then: Term, otherwise: Term, Γ: Context) -> Term:
        if is_omega(test) or (is_omega(then) and is_omega(otherwise)):
            return bottom(type_in(then, Γ))
        if (then, otherwise) == (Bool(True), Bool(False)):
            return test
        return then if then == otherwise and self.total(test) else If(test, then, otherwise)

    def unary(self, op: str, t: Term) -> Term:
        if is_omega(t):
            return t
        if op == "not":
            return Bool(not t.value) if isinstance(t, Bool) else Unary(op, t)
        if self.shop.conventions.pred_zero or self.integers or self.scene.at_least(t, Num(1)):
            return self.binary("-", t, Num(1))
        return bottom(NAT) if self.scene.at_least(Num(0), t) else Unary(op, t)

    def binary(self, op: str, t: Term, u: Term) -> Term:
        whole = Binary(op, t, u)
        if is_omega(t) or is_omega(u) or (op == "/" and u == Num(0)):
            return bottom(BOOL if op in COMPARISONS else NAT)
        if isinstance(t, Num) and isinstance(u, Num):
            value = operations(self.shop.conventions, self.shop.budget)[op](t.value, u.value)
            assert not isinstance(value, Bottom)
            return Bool(value) if isinstance(value, bool) else Num(value)
        if op in COMPARISONS:
            return next((Bool(b) for b in (True, False) if self.scene.meets(truth(whole, b))), whole)
        with suppress(TooLong):
            p = self.polynomial(whole)
            shorter = self.atoms.term(p)
            lost = [a for a in self.operands(whole) if a not in self.atoms.of(p)]
            if (self.canonical or shorter.size < whole.size) and self.all_total(lost):
                return shorter
        return whole

    def polynomial(self, term: Term) -> Polynomial:
        """Its value, where it has one."""
        match term:
            case Num(c):
                return polynomials.constant(c)
            case Binary("+", t, u):
                return polynomials.add(self.polynomial(t), self.polynomial(u))
            case Binary("*", t, u):
                return polynomials.multiply(self.polynomial(t), self.polynomial(u))
            case Binary("-" | "∸" as op, t, u):
                difference = polynomials.add(self.polynomial(t), self.polynomial(u), -1)
                signs = {c > 0 for c in difference.values()} if not self.integers else {True, False}
                if (self.integers and op != MONUS) or False not in signs or self.scene.at_least(t, u):
                    return difference
                if True not in signs or self.scene.at_least(u, t):
                    return {}
            case Binary("/", t, Num(c)) if c > 0 and (whole := polynomials.quotient(self.polynomial(t), c)) is not None:
                return whole
        return self.atoms.polynomial(term)

    def operands(self, term: Term) -> list[Term]:
        """The parts that `polynomial` takes for atoms, or has done away with."""
        if isinstance(term, Binary) and self.atoms.of(self.polynomial(term)) != [term]:
            return [*self.operands(term.left), *self.operands(term.right)]
        return [term]

    def total(self, term: Term) -> bool:
        """Whether a simple term is known not to be ⊥."""
        match term:
            case Num() | Bool() | Unit() | Fun():
                return True
            case Pair(t, u):
                return self.total(t) and self.total(u)
            case Project(_, t) if self.by_value:
                return self.total(t)
            case Var(x) if self.by_value and x not in self.scene.iterates:
                return True
            case Binary(op, t, u) if op != "/" or (isinstance(u, Num) and u.value):
                return self.total(t) and self.total(u)
            case Unary("not", t):
                return self.total(t)
        head, arguments = spine(term)
        if len(arguments) < self.manifest(head):
            return self.all_total(arguments)
        if not term.free <= self.scene.Γ.keys():
            return False
        while self.by_value and isinstance(type_in(term, self.scene.Γ), Product):
            term = Project(0, term)
        return not isinstance(type_in(term, self.scene.Γ), Compound) and self.scene.meets(Condition(term, "value"))

    def all_total(self, terms: Sequence[Term]) -> bool:
        return False not in [self.total(t) for t in terms]

    def manifest(self, head: Term) -> int:
        """How many arguments a recursion or an iterate takes before it can be ⊥."""
        if isinstance(head, Defined):
            return len(leading_functions(Recursion.of(head).least))
        return len(leading_functions(self.scene.iterates.get(head.name, head))) if isinstance(head, Var) else 0


def truth(test: Term, holds: bool) -> Condition:
    return Condition(test, "true" if holds else "false")


def _por(t: Term, u: Term) -> Term:
    if Bool(True) in (t, u):
        return Bool(True)
    return u if t == Bool(False) or (is_omega(t) and is_omega(u)) else t if u == Bool(False) else Por(t, u)
