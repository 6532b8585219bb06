"""Random well-typed terms, contexts and programs.

Terms and contexts come from the grammar alone. That would hardly ever make what an optimisation or a prover
looks for, so programs are also given such shapes, and their near misses.
"""

from __future__ import annotations

from collections.abc import Mapping

from denote.generation.binders import local_function, rebinding, tower
from denote.generation.definitions import with_definitions
from denote.generation.demands import precaution, pretence, relay
from denote.generation.grammar import NAMES, Grammar, Shape, Visible, typed_omega, visible
from denote.generation.idioms import guard, large_numbers, remainder
from denote.generation.loops import loop, mutual, pair_loop, tabulated
from denote.generation.races import race
from denote.generation.tuples import half_used, knot, thunk, tupled
from operational.syntax.terms import Ascribed, Fun, Hole, Let, Term, Var
from operational.syntax.types import NAT, UNIT, Arrow, Product, Type, arrows

__all__ = ["Generator", "Visible", "typed_omega", "visible"]

_INSIDE: tuple[tuple[float, Shape], ...] = (
    (1.5, guard),
    (1, precaution),
    (0.5, remainder),
    (0.7, rebinding),
    (0.7, local_function),
)
_WITH_PAIRS = (mutual, knot, pair_loop, half_used, thunk)
_NAMES = (*NAMES, "x'", "x'", "y'")  # These are what substitution would rename to.


class Generator(Grammar):
    def program(self) -> Term:
        """A closed term, mostly of ground type. Some have definitions."""
        make: Shape = self.pick(
            (17, Grammar.term),
            (6, Grammar.recursion),
            (28, loop),
            (12, tabulated),
            (12, guard),
            (6, precaution),
            (6, pretence),
            (0.3 if self.by_value else 2.5, relay),
            (4, remainder),
            (7, rebinding),
            (3, local_function),
            (1.5, large_numbers),
            (1.2, tower),
            (12 * self.por, race),
            (7 * self.pairs, mutual),
            (6 * self.pairs, knot),
            (4 * self.pairs, pair_loop),
            (5 * self.pairs, half_used),
            (2 * self.pairs, thunk),
        )
        plain = make in (Grammar.term, Grammar.recursion)
        τ = Arrow(self.type(1), self.type(1)) if self.chance(0.25 if plain else 0.03) else self.ground()
        τ = τ if plain or self.chance(0.3) else NAT
        if self.pairs and self.chance(0.15 if plain else 0.03):
            τ = UNIT if self.chance(0.2) else Product(self.type(1, 1), self.type(1, 1))
        pairs = self.pairs and (make in _WITH_PAIRS or self.chance(0.6 if plain else 0.3))
        shaped = Grammar(self.random, self.by_value, self.por, _INSIDE, _NAMES, pairs=pairs, integers=self.integers)
        term = make(shaped, τ, Visible(), self.random.randint(4, 18 if plain else 8))
        term = tupled(shaped, term) if pairs else term
        return with_definitions(self, term) if self.chance(0.25) else term

    def context(self, τ: Type, hole: Type, captured: Mapping[str, Type], size: int) -> Term:
        """A closed context of type τ that binds `captured` around a hole of type `hole`."""
        inner: Term = Ascribed(Hole(), hole)
        for x, σ in reversed(list(captured.items())):
            inner = Fun(x, σ, inner)
        σ = arrows(list(captured.values()), hole)
        if self.chance(0.5):
            return Let("h", inner, self.using(Var("h"), σ, τ, Visible().bind("h", σ), size))
        return self.using(inner, σ, τ, Visible(), size)
