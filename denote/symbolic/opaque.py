"""Evaluation that is right for every continuous function that might stand for an unknown one.

A call of an unknown function, or a recursive call that is left folded, may give any value or ⊥. All that is
assumed is monotonicity: calls of one function on related arguments give related results.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from denote.symbolic.algebra import Condition, GaveUp, equal, every, is_condition, negation, some
from denote.symbolic.evaluator import Recursion
from denote.symbolic.paths import Path
from denote.symbolic.spines import spines
from denote.symbolic.unfolding import Unfolding
from denote.symbolic.values import Function, Thunk, Undefined, Value, defined, index, pair, ready
from operational.outcomes import Conventions
from operational.syntax.types import Arrow, Product, Type

_DEPTH = 70
_MAX_COMPARISONS = 3
_MAX_ASIDES = 40


class Call(NamedTuple):
    head: Hashable
    arguments: Sequence[Thunk]
    result: Value
    opaque: bool
    """If not, the result was worked out."""


class Order(NamedTuple):
    """Conditions under which one list of arguments is below another, above it, or has a bound in common."""

    below: Condition
    above: Condition
    bounded: Condition


class Opaque(Unfolding):
    def __init__(self, path: Path, conventions: Conventions, levels: int) -> None:
        super().__init__(path, conventions, levels, _DEPTH)
        self.calls: list[Call] = []
        self.comparisons = 0

    def unknown(self, τ: Type, head: Hashable = None) -> Thunk:
        """Any element of ⟦τ⟧; by value, any but ⊥."""
        if isinstance(τ, Product):
            return ready(pair(self.unknown(τ.first), self.unknown(τ.second), self.force), τ)
        if isinstance(τ, Arrow):
            head = head or object()
            return ready(self.curried(head, τ, lambda given, σ: self.ask(head, given, σ), 1), τ)
        if self.by_value:
            return ready(self.path.fresh(τ), τ)
        return Thunk(lambda: self.force(ready(self.any_result(τ))), type=τ)

    def any_result(self, τ: Type) -> Value:
        if self.path.choose(lambda: [False, True]):
            return Undefined("an unknown is ⊥")
        return True if isinstance(τ, Arrow) else self.path.fresh(τ)

    def ask(self, head: Hashable, arguments: Sequence[Thunk], τ: Type) -> Value:
        keys = [self.key(d) for d in arguments]
        for call in self.calls:
            if call.head == head and call.opaque and [self.key(d) for d in call.arguments] == keys:
                return self.force(ready(call.result))
        self.note(Call(head, arguments, result := self.any_result(τ), opaque=True))
        return self.force(ready(result))

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        return self.ask(recursion.head, [*recursion.captured, *arguments], τ)

    def unfolded(self, recursion: Recursion, arguments: Sequence[Thunk], result: Value) -> None:
        result = True if isinstance(result, Function) else result
        self.note(Call(recursion.head, [*recursion.captured, *arguments], result, opaque=False))

    def note(self, new: Call) -> None:
        """Assume that `new` fits in with the other calls of its function."""
        if self.asides > _MAX_ASIDES:
            raise GaveUp
        others = [c for c in self.calls if c.head == new.head and len(c.arguments) == len(new.arguments)]
        self.path.append(self.calls, new)
        for old in others:
            if (old.opaque or new.opaque) and (defined(old.result) or defined(new.result)):
                self.relate(old, new)

    def relate(self, old: Call, new: Call) -> None:
        both = defined(old.result) and defined(new.result)
        if both and is_condition(old.result) != is_condition(new.result):  # They ask for different parts of a pair.
            return
        if both and equal(old.result, new.result) is True:
            return
        order = self.order(old.arguments, new.arguments, defined(old.result), defined(new.result))
        if both:
            self.path.assume(some(negation(order.bounded), equal(old.result, new.result)))
        else:
            self.path.assume(negation(order.below if defined(old.result) else order.above))

    def order(self, first: Sequence[Thunk], second: Sequence[Thunk], try_below: bool, try_above: bool) -> Order:
        """Each condition is sufficient, and for arguments of ground type also necessary."""
        below, above, agree, functions = try_below, try_above, [], []
        pending = list(zip(first, second, strict=True))[::-1]
        while pending and False not in agree:
            d, e = pending.pop()
            if self.key(d) == self.key(e):
                continue
            if d.busy or e.busy:
                return Order(False, False, False)
            if isinstance(d.type, Product):
                pending += [(self.part(d, i), self.part(e, i)) for i in (1, 0)]
                continue
            if isinstance(d.type, Arrow):
                functions.append((d, e, d.type))
                continue
            x, y = self.look(d), self.look(e)
            agree += [equal(x, y)] if defined(x) and defined(y) else []
            below, above = below and (defined(y) or not defined(x)), above and (defined(x) or not defined(y))
        same = every(*agree)
        if functions and not self.path.possible(same):
            return Order(False, False, False)
        rising = try_below and all(self.is_below(d, e, τ, same) for d, e, τ in functions)
        falling = try_above and not rising and all(self.is_below(e, d, τ, same) for d, e, τ in functions)
        falling = falling or not functions
        return Order(below and rising and same, above and falling and same, (rising or falling) and same)

    def part(self, whole: Thunk, i: int) -> Thunk:
        """A part of a pair that has been built is the very thunk that it was built from."""
        assert whole.type
        built = self.look(whole)
        found = built.origin[1][i] if defined(built) and built.origin else self.further(whole, [index(i)])
        found.type = whole.type.parts()[i]
        return found

    def is_below(self, lower: Thunk, upper: Thunk, τ: Type, given: Condition) -> bool:
        """Whether it is proved that one function is below another, on this path."""

        def holds() -> bool:
            self.path.assume(given)
            spine = self.path.choose(lambda: spines(τ))
            arguments = [index(σ) if isinstance(σ, int) else self.unknown(σ) for σ in spine]
            return not self.path.possible(self.violation(lower, upper, arguments, ordered=True)[0])

        def verdict() -> list[bool]:
            self.comparisons += 1
            try:
                return [self.comparisons <= _MAX_COMPARISONS and self.path.always(holds)]
            except GaveUp:
                return [False]
            finally:
                self.comparisons -= 1

        return self.path.choose(verdict)
