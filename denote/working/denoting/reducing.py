"""Reducing an expression under a guard: β, strictness, the tests that the guard decides, and arithmetic.

The result is the same element wherever the guard holds. So nothing that may be ⊥ is dropped: 0 · x stays as it is,
until the guard says that x has a value. In a result, `-` is a subtraction that does not stop at 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from denote.provers import polynomials
from denote.working.denoting.expressions import BOTTOM, Named, Sign, TooLong, head_of, instance
from denote.working.denoting.guards import MOD, Arithmetic, Guard
from denote.working.denoting.ranges import SIGNS, at_least
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.printer import Level
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    COMPARISONS,
    MONUS,
    App,
    Binary,
    Bool,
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
    Term,
    Unary,
    Unit,
    Var,
    is_omega,
    spine,
)

_MAX_SIZE = 4_000
_MAX_BITS = 4_000
_MAX_REC = 30
_ZERO, _ONE = Num(0), Num(1)


@dataclass(frozen=True)
class Solution:
    """An equation such as ⟦plus⟧(x)(y) = x + y. It holds where the variables in `numbers` have values."""

    left: Term
    right: Term
    numbers: Sequence[str] = ()


class Reducer:
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.conventions, self.by_value, self.budget = conventions, conventions.by_value, budget
        self.arithmetic = Arithmetic(conventions, budget)
        self.partial: set[str] = set()
        """The variables that a fix binds. By value only these may be ⊥."""
        self.solutions: dict[Sign, list[Solution]] = {}
        self.operations: dict[Sign, Callable[..., int]] = {}
        """Those that are worked out on numerals."""
        self.reasons: dict[str, None] = {}
        """What has been used, since this was last cleared."""

    @contextmanager
    def symbolically(self) -> Iterator[None]:
        """Leave 5! as it is."""
        operations, self.operations = self.operations, {}
        try:
            yield
        finally:
            self.operations = operations

    @contextmanager
    def knowing(self, sign: Sign, solutions: list[Solution]) -> Iterator[None]:
        self.solutions[sign] = solutions
        try:
            yield
        finally:
            del self.solutions[sign]

    def because(self, reason: str, result: Term) -> Term:
        self.reasons[reason] = None
        return result

    def reduced(self, term: Term, guard: Guard) -> Term:
        self.budget.tick()
        result = self.step(term, guard)
        if result.size > _MAX_SIZE:
            raise TooLong("an expression has grown too large")
        if (n := self.arithmetic.value(guard, result)) is not None:
            return Bool(bool(n)) if guard.needs.get(result) == "truth" else Num(n)
        return result

    def step(self, term: Term, guard: Guard) -> Term:
        match term:
            case App(t, u):
                return self.applied(self.reduced(t, guard), self.reduced(u, guard), guard)
            case Let(x, t, u):
                return self.step(App(Fun(x, None, u), t), guard)
            case Fun(x, _, t):
                y = fresh(x, term.free.union(*[t.free for t in (*guard.needs, *self.arithmetic.mentioned(guard))]))
                body = self.reduced(t if x == y else substitute(t, {x: Var(y)}), guard)
                return BOTTOM if is_omega(body) and not self.by_value else Fun(y, None, body)
            case If(b, t, u):
                return self.conditional(self.reduced(b, guard), t, u, guard)
            case Ifz(n, t, x, u):
                return self.step(
                    If(Binary("=", n, _ZERO), t, substitute(u, {x: Binary("-", n, _ONE)}) if x else u), guard
                )
            case Unary(op, t):
                return self.unary(op, self.reduced(t, guard), guard)
            case Binary("-" | "∸", t, Binary("*", Binary("/", a, b), c)) if (a, b) == (t, c) and self.exact(term):
                return self.step(MOD(a, b), guard)
            case Binary(op, t, u):
                return self.binary(op, self.reduced(t, guard), self.reduced(u, guard), guard)
            case Named(sign, arguments) if sign.level <= Level.COMPARISON:  # A condition, as it was displayed.
                return self.reduced(substitute(sign.term, dict(zip(sign.parameters, arguments, strict=True))), guard)
            case Named(sign, arguments):
                return self.named(Named(sign, tuple([self.reduced(t, guard) for t in arguments])), guard)
            case Por(t, u):
                return self.por(self.reduced(t, guard), self.reduced(u, guard))
            case Pair(t, u):
                t, u = self.reduced(t, guard), self.reduced(u, guard)
                if self.by_value and (is_omega(t) or is_omega(u)):
                    return self.because("pairs are strict", BOTTOM)
                return BOTTOM if is_omega(t) and is_omega(u) else Pair(t, u)
            case Project(i, t):
                return self.projected(i, self.reduced(t, guard), guard)
            case LetUnit(t, u):
                if is_omega(t := self.reduced(t, guard)):
                    return self.because("strictness", BOTTOM)
                return self.reduced(u, guard) if self.total(t, guard) else LetUnit(t, self.reduced(u, guard))
            case Rec(n, t, x, y, u):
                return self.rec(Rec(self.reduced(n, guard), t, x, y, u), guard)
        return term

    def exact(self, term: Binary) -> bool:
        return term.op == "-" or not self.conventions.integers

    def applied(self, function: Term, argument: Term, guard: Guard) -> Term:
        if is_omega(function):
            return self.because("`⊥` is `⊥` everywhere", BOTTOM)
        if self.by_value and is_omega(argument):
            return self.because("functions are strict", BOTTOM)
        match function:
            case Fun(x, _, body) if not self.by_value or self.total(argument, guard) or self.uses(body, Var(x)):
                return self.because("beta", self.reduced(substitute(body, {x: argument}), guard))
            case Fun(_, _, body) if is_omega(body):
                return BOTTOM
            case If(b, t, u):
                return self.conditional(b, App(t, argument), App(u, argument), guard)
            case LetUnit(t, u):
                return self.reduced(LetUnit(t, App(u, argument)), guard)
        return self.solved(App(function, argument), guard)

    def named(self, term: Named, guard: Guard) -> Term:
        if term.sign.strict and any(map(is_omega, term.arguments)):
            return self.because("the operations are strict", BOTTOM)
        numbers = [t.value for t in term.arguments if isinstance(t, Num)]
        if term.sign.strict and term.sign is not MOD and not self.in_domain(term, guard):
            return BOTTOM if isinstance(term.arguments[-1], Num) else term
        if term.sign is MOD and term.arguments[1] == _ZERO:
            return self.because("division by 0", BOTTOM)
        match term.arguments:
            case Binary("+" | "-", t, Num(c)), Num(m) if term.sign is MOD and not c % m:
                return self.named(MOD(t, Num(m)), guard)
        if len(numbers) == len(term.arguments) and (term.sign is MOD or term.sign in self.operations):
            return self.number(self.operations.get(term.sign, int.__mod__)(*numbers))
        return self.solved(term, guard)

    def in_domain(self, operation: Named, guard: Guard) -> bool:
        """On ℤ, n! and its like are ⊥ below 0."""
        return not self.conventions.integers or self.at_least(operation.arguments[-1], _ZERO, guard)

    def solved(self, term: Term, guard: Guard) -> Term:
        head = head_of(term)
        for found in self.solutions.get(head.sign, ()) if isinstance(head, Named) else ():
            if (given := instance(found.left, term)) is not None:
                given = {x: self.reduced(t, guard) for x, t in given.items()}
                if all(self.total(given[x], guard) for x in found.numbers):
                    return self.reduced(substitute(found.right, given), guard)
        return term

    def conditional(self, test: Term, then: Term, otherwise: Term, guard: Guard) -> Term:
        match test:
            case _ if is_omega(test):
                return self.because("`if` is strict in its test", BOTTOM)
            case Bool(b):
                return self.because(f"the test is {test}", self.reduced(then if b else otherwise, guard))
            case Unary("not", b):
                return self.conditional(b, otherwise, then, guard)
        yes, no = (self.assuming(guard, test, truth) or guard for truth in (True, False))
        then, otherwise = self.reduced(then, yes), self.reduced(otherwise, no)
        if is_omega(then) and is_omega(otherwise):
            return self.because("both branches are `⊥`", BOTTOM)
        if then == otherwise and self.total(test, guard):
            return self.because("the branches agree", then)
        return test if (then, otherwise) == (Bool(True), Bool(False)) else If(test, then, otherwise)

    def assuming(self, guard: Guard, test: Term, truth: bool) -> Guard | None:
        """The guard, and that a reduced test comes out so. None if it cannot."""
        if not (isinstance(test, Binary) and test.op in COMPARISONS):
            return self.arithmetic.decided(guard, test, truth)
        for atom in self.operands(test):
            guard = guard if self.total(atom, guard) else guard.needing(atom, "number")
        allowed = SIGNS[test.op] if truth else ~SIGNS[test.op]
        return self.arithmetic.narrowed(guard, self.arithmetic.difference(test.left, test.right), allowed)

    def projected(self, index: int, pair: Term, guard: Guard) -> Term:
        match pair:
            case Pair(t, u) if not self.by_value or self.total((u, t)[index], guard):
                return self.because("projection", (t, u)[index])
            case If(b, t, u):
                return self.conditional(b, Project(index, t), Project(index, u), guard)
        return BOTTOM if is_omega(pair) else self.solved(Project(index, pair), guard)

    def rec(self, term: Rec, guard: Guard) -> Term:
        n = term.number
        if is_omega(n) or (isinstance(n, Num) and n.value < 0):
            return BOTTOM
        if not isinstance(n, Num) or n.value > _MAX_REC:
            return term
        result = self.reduced(term.base, guard)
        for i in range(n.value):
            result = self.reduced(substitute(term.step, {term.name: Num(i)} | {term.result: result}), guard)
        return result

    def por(self, t: Term, u: Term) -> Term:
        if Bool(True) in (t, u):
            return self.because("`por`", Bool(True))
        if Bool(False) in (t, u) or (is_omega(t) and is_omega(u)):
            return self.because("`por`", u if t == Bool(False) else t)
        return Por(t, u)

    def unary(self, op: str, t: Term, guard: Guard) -> Term:
        if is_omega(t):
            return self.because(f"`{op}` is strict", BOTTOM)
        match op, t:
            case "not", Bool(b):
                return self.because("negation", Bool(not b))
            case "not", Unary("not", inner):
                return inner
            case "not", _:
                return Unary(op, t)
            case "succ", _:
                return self.because("arithmetic", self.binary("+", t, _ONE, guard))
            case "zero?", _:
                return self.binary("=", t, _ZERO, guard)
        if self.conventions.integers or self.conventions.pred_zero or self.at_least(t, _ONE, guard):
            return self.binary("-", t, _ONE, guard)
        return self.because("`pred(0)` is undefined", BOTTOM) if self.at_least(_ZERO, t, guard) else Unary(op, t)

    def binary(self, op: str, t: Term, u: Term, guard: Guard) -> Term:
        if is_omega(t) or is_omega(u):
            return self.because("the operations are strict", BOTTOM)
        if op in COMPARISONS:
            test = Binary(op, t, u)
            if self.total(test, guard):
                for truth in (True, False):
                    if not self.assuming(guard, test, not truth):
                        return self.because("arithmetic", Bool(truth))
            return test
        if op == "/":
            return self.quotient(t, u, guard)
        if op == MONUS or (op == "-" and not self.conventions.integers):
            return self.monus(t, u, guard)
        return self.shortest(Binary(op, t, u), guard)

    def monus(self, t: Term, u: Term, guard: Guard) -> Term:
        if self.at_least(t, u, guard):
            return self.shortest(Binary("-", t, u), guard)
        if self.at_least(u, t, guard) and self.total(t, guard) and self.total(u, guard):
            return self.because("arithmetic", _ZERO)
        if isinstance(t, Binary) and t.op == MONUS and self.at_least(u, _ZERO, guard):
            return self.monus(t.left, self.shortest(Binary("+", t.right, u), guard), guard)
        shorter = self.shortest(Binary("-", t, u), guard)
        if isinstance(shorter, Binary) and shorter.op == "-":
            return Binary(MONUS, shorter.left, shorter.right)
        return Binary(MONUS, t, u)

    def quotient(self, t: Term, u: Term, guard: Guard) -> Term:
        match t, u:
            case _, Num(0):
                return self.because("division by 0", BOTTOM)
            case Num(m), Num(n):
                return self.number(m // n)
            case Binary("/", inner, Num(m)), Num(n) if m > 0 and n > 0:
                return Binary("/", inner, self.number(m * n))
            case _, Num(n) if n > 0:
                p = self.arithmetic.polynomial(t)
                if (whole := polynomials.quotient(p, n)) is not None and self.keeps(t, whole, guard):
                    return self.because("arithmetic", self.written(whole))
        return Binary("/", t, u)

    def shortest(self, term: Binary, guard: Guard) -> Term:
        """Arithmetic keeps its form, unless it is shorter multiplied out."""
        with suppress(polynomials.TooLong):
            p = self.arithmetic.polynomial(term)
            if (shorter := self.written(p)).size < term.size and self.keeps(term, p, guard):
                return self.because("arithmetic", shorter)
        return term

    def written(self, p: polynomials.Polynomial) -> Term:
        if any(c.bit_length() > _MAX_BITS for c in p.values()):
            raise TooLong("a number has grown too large")
        return self.arithmetic.atoms.term(p) if any(p) else Num(p.get((), 0))

    def number(self, n: int) -> Term:
        return self.because("arithmetic", self.written(polynomials.constant(n)))

    def keeps(self, term: Term, p: polynomials.Polynomial, guard: Guard) -> bool:
        """Whether p has every atom of the term that may be ⊥."""
        kept = self.arithmetic.atoms.of(p)
        return all(atom in kept or self.total(atom, guard) for atom in self.operands(term))

    def at_least(self, t: Term, u: Term, guard: Guard) -> bool:
        """Whether t ≥ u, if both have values."""
        return self.arithmetic.never(guard, self.arithmetic.difference(t, u), ~at_least(0))

    def operands(self, term: Term) -> list[Term]:
        """The atoms of a polynomial or of a comparison."""
        if isinstance(term, Binary) and term.op not in ("/", MONUS):
            return [*self.operands(term.left), *self.operands(term.right)]
        return [] if isinstance(term, Num) else [term]

    def needed(self, term: Term) -> Sequence[Term]:
        """The parts without which the term is ⊥, in the order in which they are evaluated."""
        match term:
            case If(t, _, _) | Unary(_, t) | Project(_, t) | LetUnit(t, _) | Rec(number=t):
                return [t]
            case Binary(_, t, u):
                return [t, u]
            case App(t, u) | Pair(t, u) if self.by_value:
                return [t, u]
            case App(t, _):
                return [t]
            case Named(sign, arguments) if sign.strict:
                return arguments
        return []

    def uses(self, term: Term, part: Term) -> bool:
        """Whether the term is plainly ⊥ if the part is."""
        return term == part or any(self.uses(t, part) for t in self.needed(term))

    def risks(self, guard: Guard) -> list[Term]:
        """What the guard needs, and might be ⊥."""
        return [atom for atom in guard.needs if not self.total(atom, Guard())]

    def total(self, term: Term, guard: Guard) -> bool:
        """Whether a reduced expression is known not to be ⊥."""
        match term:
            case Num() | Bool() | Unit() | Fun():
                return True
            case _ if term in guard.needs:
                return True
            case Var(x):
                return self.by_value and x not in self.partial
            case Binary("/", t, u) | Named(Sign(text=MOD.text), (t, u)):
                p = self.arithmetic.polynomial(u)
                return self.total(t, guard) and self.total(u, guard) and self.arithmetic.never(guard, p, SIGNS["="])
            case Named(Sign(strict=True)) if not self.in_domain(term, guard):
                return False
            case Binary() | Unary("not") | Named(Sign(strict=True)):
                return all(self.total(t, guard) for t in self.needed(term))
            case Pair() | Project() if self.by_value:
                return all(self.total(t, guard) for t in self.needed(term))
        head, arguments = spine(term)
        manifest = self.by_value and isinstance(head, Named) and len(arguments) < head.sign.manifest
        return manifest and all(self.total(t, guard) for t in arguments)
