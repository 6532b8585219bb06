"""The semantic equations again, for core terms with unknowns in them.

Both branches of an undecided `if` are kept. `fix` is read as just another unknown monotone function, of the
functional; so nothing is known of a recursion until a proof unfolds it.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from denote.proofs.core import NotCore, type_in
from denote.proofs.elements import Element, Elements, Function
from denote.proofs.solver import Formula
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import (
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
    abstract,
    is_omega,
)
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Type

Environment = Mapping[str, Element]


class Shapes:
    """A term with free variables is a monotone function of them. This names that function, up to renaming."""

    def __init__(self) -> None:
        self.terms: dict[int, tuple[Term, list[str], dict[Hashable, tuple[int, Type]]]] = {}
        self.numbers: dict[Hashable, int] = {}

    def of(self, term: Term, ρ: Environment) -> tuple[int, list[Element], Type]:
        """The function's number, what it is applied to, and the type of the result."""
        if id(term) not in self.terms:
            self.terms[id(term)] = term, free_in_order(term), {}
        _, names, known = self.terms[id(term)]
        if (types := tuple([ρ[x].type for x in names])) not in known:
            number = self.numbers.setdefault((abstract(names, term), types), len(self.numbers))
            known[types] = number, type_in(term, dict(zip(names, types, strict=True)))
        return known[types][0], [ρ[x] for x in names], known[types][1]


def free_in_order(term: Term) -> list[str]:
    if isinstance(term, Var):
        return [term.name]
    found = [x for names, part in term.parts() if part.free for x in free_in_order(part) if x not in names]
    return list(dict.fromkeys(found))


class Equations(Elements):
    def __init__(self, conventions: Conventions, budget: Budget, shapes: Shapes) -> None:
        super().__init__(conventions, budget)
        self.shapes = shapes
        self.unfoldings = 0
        """How often each fix is unfolded before it is left unknown."""

    def meaning(self, term: Term, ρ: Environment) -> Element:
        """⟦term⟧(ρ)"""
        self.budget.tick()
        match term:
            case Var(x):
                return ρ[x]
            case Num(c) if c < 0 and not self.conventions.integers:
                raise NotCore("a numeral is negative")
            case Num(c) | Bool(c):
                return Element(BOOL if isinstance(term, Bool) else NAT, True, c)
            case App(t, u):
                return self.apply(self.meaning(t, ρ), self.meaning(u, ρ))
            case Binary(op, t, u):
                return self.operation(op, self.meaning(t, ρ), self.meaning(u, ρ))
            case Unary("not", t):
                b = self.meaning(t, ρ)
                return self.when(b.defined, Element(BOOL, True, self.negation(b.content)))
            case Unary("pred", t):
                n = self.meaning(t, ρ)
                total = self.conventions.pred_zero or self.conventions.integers
                allowed = total or n.content is None or self.compare("<", 0, n.content)
                return self.when(allowed, self.operation("-", n, Element(NAT, True, 1)))
            case If(test, t, u):
                b = self.meaning(test, ρ)
                if not isinstance(b.content, str):
                    return self.when(b.defined, self.meaning(t if b.content else u, ρ))
                return self.when(b.defined, self.either(b.content, self.meaning(t, ρ), self.meaning(u, ρ)))
            case Por(t, u):
                a, b = self.meaning(t, ρ), self.meaning(u, ρ)
                true = self.some(self.is_true(a), self.is_true(b))
                return self.when(self.some(true, self.every(a.defined, b.defined)), Element(BOOL, True, true))
            case Fun(x, _, App(t, Var(y))) if x == y and x not in t.free and not self.by_value:
                return self.meaning(t, ρ)
            case Fun(x, _, t):
                head, parts, τ = self.shapes.of(term, ρ)
                return Element(τ, True, Function(lambda d: self.meaning(t, {**ρ, x: d}), head, parts))
            case Fix(_, Type() as τ, _) if is_omega(term):
                return Element(τ, False)
            case Fix(x, _, t):
                head, parts, τ = self.shapes.of(term, ρ)
                functional = Function(lambda d: self.meaning(t, {**ρ, x: d}), head, parts, functional=True)
                return self.fix(Element(Arrow(τ, τ), True, functional), τ, t, self.unfoldings)
            case Pair(t, u):
                return self.pair(self.meaning(t, ρ), self.meaning(u, ρ))
            case Project(i, t):
                return self.parts(self.meaning(t, ρ))[i]
            case Unit():
                return Element(UNIT, True, True)
            case LetUnit(t, u):
                return self.when(self.meaning(t, ρ).defined, self.meaning(u, ρ))
            case Let(x, t, u):
                return self.meaning(u, {**ρ, x: self.meaning(t, ρ)})
            case Defined(definition):
                return self.meaning(definition.body, {})
        raise TypeError(f"{type(term).__name__} is not core")

    def fix(self, F: Element, τ: Type, body: Term, k: int) -> Element:
        """Fᵏ(fix F), which is fix F. A function is unfolded only when it is applied."""
        self.budget.tick()
        if not k:
            return self.opaque(("fix", τ), [F], τ, body)
        if not isinstance(τ, Arrow) or (self.by_value and not isinstance(body, Fun)):
            return self.apply(F, self.fix(F, τ, body, k - 1))
        unfolded = Function(lambda d: self.apply(self.apply(F, self.fix(F, τ, body, k - 1)), d), ("fix", τ), [F])
        return Element(τ, True, unfolded)

    def operation(self, op: str, d: Element, e: Element) -> Element:
        """Each is strict in both operands."""
        defined = self.every(d.defined, e.defined)
        m, n = (0, 1) if defined is False else (d.content, e.content)
        match op:
            case _ if op in ("+", "*") or (op == "-" and self.conventions.integers):
                result = Element(NAT, True, self.arithmetic(op, m, n))
            case "-" | "∸":
                result = Element(NAT, True, self.choice(self.compare("<=", n, m), self.arithmetic("-", m, n), 0))
            case "/":
                result = Element(NAT, self.negation(self.compare("=", n, 0)), self.floor(m, n))
            case "!=":
                result = Element(BOOL, True, self.negation(self.compare("=", m, n)))
            case ">" | ">=":
                result = Element(BOOL, True, self.compare(op.replace(">", "<"), n, m))
            case _:
                result = Element(BOOL, True, self.compare(op, m, n))
        return self.when(defined, result)

    def floor(self, m: Formula, n: Formula) -> Formula:
        """⌊m / n⌋. Z3's div rounds down only where n is positive."""
        if not self.conventions.integers:
            return self.arithmetic("div", m, n)
        negated = self.arithmetic("div", self.arithmetic("-", 0, m), self.arithmetic("-", 0, n))
        return self.choice(self.compare("<", n, 0), negated, self.arithmetic("div", m, n))

    def is_true(self, b: Element) -> Formula:
        return self.every(b.defined, b.content or False)
