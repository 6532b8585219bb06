"""The semantic equations, on core terms and symbolic numbers. What a recursive call gives is left to a subclass."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from denote.proofs.equations import free_in_order
from denote.semantics.operations import DIVISION_BY_ZERO, PRED_OF_ZERO
from denote.symbolic import algebra
from denote.symbolic.algebra import Condition, Number, at_most, negation, positive, zero
from denote.symbolic.paths import Path
from denote.symbolic.values import Environment, Function, Thunk, Undefined, Value, defined, index, pair, ready
from operational.outcomes import Conventions
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Fix,
    Fun,
    If,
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
from operational.syntax.types import Arrow, Compound, Product, Type

T = TypeVar("T")
Finish = Callable[[Sequence[Thunk], Type], Value]
"""What a function gives on all its arguments so far, at a type. At a function type, any defined value will do."""

_KEY_DEPTH = 3
_CHEAP_SIZE = 9


@dataclass(eq=False)
class Recursion:
    """A fix in an environment. Those with one `head` are one function of what they capture."""

    term: Fix
    environment: Environment
    head: Hashable
    captured: list[Thunk]
    itself: Thunk | None = None

    @property
    def manifest(self) -> int:
        count, body = 0, self.term.body
        while isinstance(body, Fun):
            count, body = count + 1, body.body
        return count


class Evaluator(ABC):
    def __init__(self, path: Path, conventions: Conventions) -> None:
        self.path = path
        self.conventions = conventions
        self.by_value = conventions.by_value
        self.asides = 0
        """How many of the computations under way are ones whose ⊥ need not make the whole ⊥."""
        self._shapes: dict[int, tuple[Term, int, list[str]]] = {}
        self._numbers: dict[tuple[Term, int], int] = {}

    @abstractmethod
    def call(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value: ...

    def value(self, term: Term, ρ: Environment) -> Value:
        self.path.budget.tick()
        match term:
            case Var(x):
                return self.force(ρ[x])
            case Num(c) | Bool(c):
                return algebra.bounded(c)
            case App(t, u):
                return self.apply(self.value(t, ρ), self.delay(u, ρ))
            case Binary(op, t, u):
                return self.operation(op, self.value(t, ρ), self.value(u, ρ))
            case If(b, t, u):
                return self.value(t if self.path.decide(self.value(b, ρ)) else u, ρ)
            case Fun(x, τ, t):
                return Function(lambda d: self.value(t, {**ρ, x: _typed(d, τ)}), (term, ρ))
            case Unary("not", t):
                return negation(self.value(t, ρ))
            case Unary("pred", t):
                n = self.value(t, ρ)
                if not (self.conventions.pred_zero or self.conventions.integers) and self.path.decide(zero(n)):
                    raise Undefined(PRED_OF_ZERO.why)
                return self.operation("-", n, 1)
            case Fix() if is_omega(term):
                raise Undefined("Ω needs its own value")
            case Fix():
                return self.fixed_point(self.recursion(term, ρ))
            case Por(t, u):
                return self.por(self.delay(t, ρ), self.delay(u, ρ))
            case Pair(t, u):
                return self.pair(self.delay(t, ρ), self.delay(u, ρ))
            case Project(i, t):
                return self.apply(self.value(t, ρ), index(i))
            case Unit():
                return True
            case LetUnit(t, u):
                self.value(t, ρ)
                return self.value(u, ρ)
        raise TypeError(f"{type(term).__name__} is not core")

    def operation(self, op: str, m: Number, n: Number) -> Value:
        match op:
            case "+":
                return m + n
            case "*":
                return algebra.product([m, n])
            case "-" if self.conventions.integers:
                return m - n
            case "-" | "∸":
                return m - n if self.path.implies(at_most(n, m)) else algebra.monus(m - n)
            case "/" if self.path.decide(zero(n)):
                raise Undefined(DIVISION_BY_ZERO.why)
            case "/" if self.conventions.integers and self.path.decide(positive(n * -1)):
                return self.operation("/", m * -1, n * -1)
            case "/" if self.conventions.integers and not isinstance(n, int) and self.path.decide(positive(m * -1)):
                return -1 - algebra.quotient(-1 - m, n)
            case "/":
                return algebra.quotient(m, n)
            case "=" | "!=":
                return zero(m - n) if op == "=" else negation(zero(m - n))
        return positive((n - m if op[0] == "<" else m - n) + op.endswith("="))

    def pair(self, first: Thunk, second: Thunk) -> Value:
        for part in (first, second) if self.by_value else ():
            self.force(part)
        return pair(first, second, self.force)

    def por(self, left: Thunk, right: Thunk) -> Value:
        if defined(first := self.look(left)) and self.path.decide(first):
            return True
        if defined(first):
            return self.force(right)
        if self.path.decide(self.force(right)):
            return True
        raise first

    # Thunks

    def delay(self, term: Term, ρ: Environment) -> Thunk:
        if isinstance(term, Var):
            return ρ[term.name]
        if isinstance(term, Fun) or (term.size < _CHEAP_SIZE and self.cheap(term, ρ)):
            return ready(self.value(term, ρ))
        return Thunk(lambda: self.value(term, ρ), origin=(term, ρ))

    def cheap(self, term: Term, ρ: Environment) -> bool:
        """Whether `term` is certain to have a value, at once. Knowing arguments early shows repeated calls."""
        match term:
            case Var(x):
                return ρ[x].value is not None and defined(ρ[x].value)
            case Pair(t, u):
                return self.cheap(t, ρ) and self.cheap(u, ρ)
            case Binary(op, t, u):
                return (op != "/" or (isinstance(u, Num) and u.value > 0)) and self.cheap(t, ρ) and self.cheap(u, ρ)
            case Unary("pred", t):
                return self.cheap(t, ρ) and self.path.implies(positive(self.value(t, ρ)))
            case Unary(_, t):
                return self.cheap(t, ρ)
        return isinstance(term, Num | Bool | Unit)

    def force(self, thunk: Thunk) -> Value:
        if thunk.value is None:
            assert thunk.compute
            busy, thunk.busy = thunk.busy, True
            try:
                self.path.set(thunk, "value", self.outcome(thunk.compute))
            finally:
                thunk.busy = busy
        if not defined(thunk.value):
            raise Undefined(*thunk.value.args)
        return thunk.value

    def outcome(self, compute: Callable[[], Value]) -> Value:
        """A value, or an `Undefined`."""
        try:
            return compute()
        except Undefined as undefined:
            return undefined.with_traceback(None)

    def aside(self, work: Callable[[], T]) -> T:
        self.asides += 1
        try:
            return work()
        finally:
            self.asides -= 1

    def look(self, thunk: Thunk) -> Value:
        """The outcome of a thunk that the computation under way may not need."""
        return self.aside(lambda: self.outcome(lambda: self.force(thunk)))

    # Functions

    def apply(self, function: Function, argument: Thunk) -> Value:
        if self.by_value:
            self.force(argument)
        return function.apply(argument)

    def applied(self, value: Value, arguments: Sequence[Thunk]) -> Value:
        for argument in arguments:
            value = self.apply(value, argument)
        return value

    def curried(
        self,
        head: Hashable,
        τ: Type,
        finish: Finish,
        manifest: int,
        held: Sequence[Thunk] = (),
        given: Sequence[Thunk] = (),
    ) -> Value:
        """An element of type τ that gathers its arguments for `finish`.

        By value each partial application may be ⊥, but for those with fewer than `manifest` arguments.
        """
        if isinstance(τ, Product):

            def part(i: int) -> Thunk:
                return Thunk(lambda: self.curried(head, τ.parts()[i], finish, 0, held, [*given, index(i)]))

            return self.pair(part(0), part(1))
        if not isinstance(τ, Arrow):
            return finish(given, τ)
        if self.by_value and len(given) >= manifest:
            finish(given, τ)
        return Function(
            lambda d: self.curried(head, τ.target, finish, manifest, held, [*given, _typed(d, τ.source)]),
            (head, [*held, *given]),
        )

    def recursion(self, term: Fix, ρ: Environment) -> Recursion:
        shape, names = self.shape(term)
        return Recursion(term, ρ, (shape, *[ρ[x].type for x in names]), [ρ[x] for x in names])

    def fixed_point(self, r: Recursion) -> Value:
        return self.curried(
            r.head, binder_type(r.term), lambda given, τ: self.call(r, given, τ), r.manifest, r.captured
        )

    def unfold(self, r: Recursion, arguments: Sequence[Thunk]) -> Value:
        """F(fix F) on the arguments."""
        τ = binder_type(r.term)
        itself = Thunk(lambda: self.fixed_point(r), type=τ)
        if isinstance(τ, Compound) and (r.manifest or not self.by_value):
            itself = r.itself = r.itself or ready(self.fixed_point(r), τ)
        return self.applied(self.value(r.term.body, {**r.environment, r.term.name: itself}), arguments)

    # Telling that two things are the same

    def shape(self, term: Term) -> tuple[int, list[str]]:
        """A number for the term up to renaming, of free variables too, and those variables in order."""
        if id(term) not in self._shapes:
            names = free_in_order(term)
            closed = abstract(names, term)
            self._shapes[id(term)] = (term, self._numbers.setdefault((closed, len(names)), len(self._numbers)), names)
        return self._shapes[id(term)][1:]

    def key(self, thunk: Thunk, depth: int = _KEY_DEPTH) -> Hashable:
        """Thunks with equal keys stand for the same element."""
        thing = thunk if thunk.value is None else thunk.value
        if not isinstance(thing, Thunk | Function):
            return (thing is True or thing is False, thing) if defined(thing) else None
        if not depth or not thing.origin:
            return thing
        head, parts = thing.origin
        if isinstance(parts, dict):
            assert isinstance(head, Term)
            head, names = self.shape(head)
            parts = [parts[x] for x in names]
        return head, *[self.key(part, depth - 1) for part in parts]

    def violation(self, left: Thunk, right: Thunk, arguments: Sequence[Thunk], ordered: bool) -> tuple[Condition, int]:
        """When the two differ on the arguments, or if `ordered` when left is not below right; and after
        how many arguments that shows."""
        rounds = [[], *([d] for d in arguments)] if self.by_value else [arguments]
        used = 0
        for more in rounds:
            left, right, used = self.further(left, more), self.further(right, more), used + len(more)
            if not defined(self.look(left)):
                return not ordered and defined(self.look(right)), used
            if not defined(self.look(right)):
                return True, used
        return negation(algebra.equal(left.value, right.value)), used

    def further(self, function: Thunk, arguments: Sequence[Thunk]) -> Thunk:
        return Thunk(lambda: self.applied(self.force(function), arguments))


def binder_type(binder: Fun | Fix) -> Type:
    assert binder.type
    return binder.type


def _typed(thunk: Thunk, τ: Type | None) -> Thunk:
    thunk.type = τ
    return thunk
