"""What the equations leave open: the strategy, the operations, and how far a fixed point is iterated."""

from __future__ import annotations

from collections.abc import Callable

from denote.semantics.operations import NEGATIVE_REC, operations, why_strict
from domains import BOTTOM, Bottom, Environment, Iteration, Lazy, force, parallel_or, strict, strict2
from domains.elements import Element
from domains.functions import Function
from operational.limits import Budget
from operational.numbers import admit
from operational.outcomes import Conventions
from operational.syntax.terms import Definition, Term, is_omega

_FIRST_SHARE = 64
_smashed = strict2(lambda d, e: (d, e))


class Model:
    """The model in which ⟦t⟧ₖ is taken, for k = `depth`. Each call or unfolding is a step of `budget`."""

    def __init__(self, conventions: Conventions, depth: int, budget: Budget) -> None:
        self.by_value = conventions.by_value
        self.budget = budget
        self.iteration = Iteration(depth)
        self.operations = operations(conventions, budget)
        self.hole: Callable[[Environment], Element] = BOTTOM
        self._built = 0
        self._definitions: dict[Definition, Lazy] = {}

    def mind_the_bounds(self) -> None:
        """Building the denotation of a huge term takes time and memory too, though no steps."""
        self._built += 1
        if not self._built % 1000:
            self.budget.spend(0)

    def constant(self, c: int) -> Element:
        return admit(c, self.budget)

    def function(self, f: Function) -> Function:
        """f as an element of ⟦σ -> τ⟧. By value it is made strict; it is never `BOTTOM`, so it is lifted."""
        return strict(self._counted(f)) if self.by_value else self._counted(f)

    def pair(self, d: Element, e: Element) -> Element:
        """(d, e) as an element of ⟦σ * τ⟧. By value that is a smash product, so the pair is ⊥ if d or e is."""
        return _smashed(d, e) if self.by_value else (d, e)

    def _counted(self, f: Function) -> Function:
        def call(d: Element) -> Element:
            self.budget.tick()
            return f(d)

        return call

    def fix(self, functional: Function, term: Term) -> Element:
        """Fᵏ(⊥). If F turns out to be strict, then `term` is ⊥ at every depth."""
        if type(functional) is Bottom:
            return functional
        if is_omega(term):
            return Bottom(why_strict(term, self.by_value))
        return self.iteration.fix(self._counted(functional), lambda: Bottom(why_strict(term, self.by_value)))

    def rec(self, base: Element, step: Callable[[int, Element], Element]) -> Function:
        """The least function r with r(0) = base and r(k + 1) = step(k, r(k))."""

        def r(n: int) -> Element:
            self.budget.tick()
            return NEGATIVE_REC if n < 0 else step(n - 1, Lazy(r, n - 1)) if n else force(base)

        return r

    def por(self, left: Lazy, right: Lazy) -> Element:
        """Parallel-or. Either side may take very long, so they take turns, with ever larger shares."""
        share = _FIRST_SHARE
        with self.iteration.in_parallel():
            while (first := self._within(left, share)) is None:
                left, right, share = right, left, 2 * share
            return True if first is True else parallel_or(first, force(right))

    def _within(self, side: Lazy, steps: int) -> Element | None:
        return self.budget.attempt(lambda: force(side), steps)

    def shared(self, definition: Definition, denotation: Callable[[Environment], Element]) -> Lazy:
        """What a definition denotes. It is closed, so that is the same wherever it is used."""
        return self._definitions.setdefault(definition, Lazy(denotation, Environment()))
