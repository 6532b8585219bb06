"""Trying terms and statements on sample values, by the real semantics. What passes is worth trying to prove."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any

from denote.proofs.rules import Condition, Statement
from denote.semantics.equations import Denotation, meaning
from denote.semantics.model import Model
from domains import BOTTOM, Bottom, Environment, force, project
from domains.elements import Element
from operational.limits import Budget, Exhausted
from operational.outcomes import Conventions
from operational.syntax.terms import Num, Term, subterms
from operational.syntax.types import BOOL, UNIT, Arrow, Product, Type

Values = dict[str, Element]

_DEPTH = 130
_STEPS, _COSTLY = 1_500, 6_000  # For one sample, and for all those of a statement.
_TRIES, _ENOUGH, _FEWEST = 300, 25, 4
_MAX_SLOW = 8


class TooSlow(Exception):
    """A sample took too long to say anything."""


class Tester(Model):
    """What the depth cuts off is taken for ⊥."""

    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        super().__init__(conventions, _DEPTH, budget)
        self.conventions = conventions
        self.meanings: dict[Term, Denotation] = {}

    def value(self, term: Term, values: Mapping[str, Element]) -> Element:
        """None is ⊥."""
        if (denotation := self.meanings.get(term)) is None:
            denotation = self.meanings[term] = meaning(term, self)
        try:
            found = self.budget.attempt(lambda: [_data(denotation(Environment(dict(values))))], _STEPS)
        except Exhausted:  # Perhaps only a number that grew too large.
            self.budget.spend(0)
            found = None
        if not found:
            raise TooSlow
        return found[0]

    def meets(self, condition: Condition, values: Values) -> bool:
        found = self.value(condition.term, values)
        outcome = "⊥" if found is None else "value" if condition.outcome == "value" else str(found).lower()
        return outcome == condition.outcome

    def plausible(self, statement: Statement) -> bool:
        """For sides of ground type."""
        return (self.passes(statement) or 0) >= (_FEWEST if statement.variables else 1)

    def passes(self, statement: Statement) -> int | None:
        """On how many samples it is seen to hold. None if it seems to fail on one."""
        passed, slow, start = 0, 0, self.budget.steps
        marks = numerals(statement.left, statement.right, *(c.term for c in statement.conditions))
        for values in self.samples(statement.variables, marks, bottoms=not self.by_value):
            try:
                if not all(self.meets(condition, values) for condition in statement.conditions):
                    continue
                left = self.value(statement.left, values)
                if (left is not None or statement.relation == "=") and left != self.value(statement.right, values):
                    return None
                passed += 1
            except TooSlow:
                slow += 1
            if (
                passed >= _ENOUGH + 10 * len(statement.variables) * (not self.by_value)
                or slow >= _MAX_SLOW
                or (passed >= 2 * _FEWEST and self.budget.steps - start > _COSTLY)
                or not statement.variables
            ):
                break
        return passed

    def samples(
        self,
        variables: Sequence[tuple[str, Type]],
        marks: Sequence[int] = (),
        bottoms: bool = False,
        largest: int = 7,
        negatives: bool = True,
    ) -> Iterator[Values]:
        """Small numbers come first, and now and then one near a mark. With `bottoms`, a variable may be ⊥."""
        random = Random(0)
        for i in range(_TRIES):
            values = {}
            for x, τ in variables:
                n = random.randint(0, min(largest, 2 + i // 4))
                if marks and i % 4 == 3 and random.random() < 0.5:
                    n = abs(random.choice(marks[-4:]) + random.randint(-2, 2))
                if self.conventions.integers and negatives and i % 2 and random.random() < 0.4:
                    n = -n
                partial = bottoms or (self.by_value and bool(marks))
                values[x] = self.element(τ, n, random, partial)
            if bottoms and i % 3 == 1 and variables:  # Each in turn is ⊥, while the others are very small or lazy.
                lap, turn = divmod(i // 3, len(variables))
                small = [lap if lap < 3 else random.randrange(3) for _ in variables]
                values = {x: self.element(τ, n, random, True, 0.5) for (x, τ), n in zip(variables, small, strict=True)}
                values[variables[turn][0]] = BOTTOM
            yield values

    def element(self, τ: Type, n: int, random: Random, partial: bool, lazy: float = 0.15) -> Element:
        """A function scrambles its arguments. Some ignore them, and some are ⊥ here and there."""
        if isinstance(τ, Product):
            first, second = n, random.randint(0, abs(n) + 2)
            return self.element(τ.first, first, random, partial, lazy), self.element(
                τ.second, second, random, partial, lazy
            )
        if not isinstance(τ, Arrow):
            return bool(n % 2) if τ == BOOL else () if τ == UNIT else n
        seed, kind = random.getrandbits(30), random.random() if partial else 1

        def function(σ: Type, code: int) -> Element:
            if isinstance(σ, Product):
                return self.pair(function(σ.first, hash((code, 0))), function(σ.second, hash((code, 1))))
            if not isinstance(σ, Arrow):
                drawn = Random(code).randrange(1000)
                if 0.15 < kind < 0.4 and drawn < 150:
                    return BOTTOM
                return drawn % 3 == 0 if σ == BOOL else () if σ == UNIT else drawn % 7

            def apply(d: Element) -> Element:
                if kind < lazy and not self.by_value:
                    return function(σ.target, code)
                seen = self.observed(force(d), σ.source, seed)
                return seen if isinstance(seen, Bottom) else function(σ.target, hash((code, seen)))

            return apply

        return function(τ, seed)

    def observed(self, d: Any, τ: Type, seed: int) -> Element:
        random = Random(seed)
        while isinstance(τ, Arrow):
            d, τ = d(self.element(τ.source, random.randrange(4), random, False)), τ.target
        if not isinstance(τ, Product):
            return d
        parts = [self.observed(project(d, i), σ, seed) for i, σ in enumerate(τ.parts())]
        return next((part for part in parts if isinstance(part, Bottom)), tuple(parts))


def _data(d: Element) -> Element:
    """Worked out all the way, with None for ⊥."""
    if isinstance(d, tuple) and d:
        return None if (parts := (_data(project(d, 0)), _data(project(d, 1)))) == (None, None) else parts
    return None if isinstance(d, Bottom) else d


def numerals(*terms: Term) -> list[int]:
    """The numerals in the terms, smallest first."""
    return sorted({t.value for term in terms for t in subterms(term) if isinstance(t, Num) and abs(t.value) < 2**200})
