"""The values of a function on small numbers and around its own numerals, for a formula to be guessed from."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from random import Random

from denote.semantics.approximants import outcome_of
from denote.semantics.equations import meaning
from denote.semantics.model import Model
from denote.symbolic.fitting import Point
from domains import BOTTOM, Environment
from operational.limits import Budget, Exhausted, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Term

SIDES = {0: 1, 1: 16, 2: 6, 3: 4, 4: 3}
"""For each number of arguments, the samples hold all those below this."""

_DEPTH = 130
_STEPS = 2_500
_PLAINLY_SMALL = 40


def points(arity: int, numerals: list[int]) -> list[Point]:
    """In no order, since a bad guess is soonest exposed by points that are far apart."""
    side, random = SIDES[arity], Random(0)
    found = list(product(range(side), repeat=arity))
    nearby = [c + d for c in numerals[-3:] if c >= side - 2 for d in range(-2, 7) if c + d >= 0]
    for i, n in product(range(arity), [*nearby, *range(side, side + 4)]):
        for _ in range(min(arity, 2)):
            found.append(tuple(n if j == i else random.randrange(side + 2) for j in range(arity)))
    found = list(dict.fromkeys(found))
    random.shuffle(found)
    return found


class Sampler:
    """Applies a closed term to numbers, or to ⊥ for None."""

    def __init__(self, function: Term, conventions: Conventions, budget: Budget) -> None:
        self.function, self.conventions, self.budget = function, conventions, budget

    @deep
    def at(self, arguments: tuple[int | None, ...]) -> Outcome | None:
        def run() -> Outcome:
            model = Model(self.conventions, _DEPTH, self.budget)
            element = meaning(self.function, model)(Environment())
            for argument in arguments:
                element = element(BOTTOM if argument is None else argument)
            return outcome_of(element, model.iteration.deepest)

        try:
            return self.budget.attempt(run, _STEPS)
        except Exhausted:  # Perhaps only a number that grew too large.
            self.budget.spend(0)
            return None

    def outcomes(self, pattern: tuple[bool, ...], numerals: list[int]) -> Iterator[tuple[Point, Outcome]]:
        """With ⊥ where `pattern` is false. Small arguments that give no value soon are guessed never to."""
        for point in points(sum(pattern), numerals):
            numbers = iter(point)
            outcome = self.at(tuple(next(numbers) if given else None for given in pattern))
            if outcome and (outcome.settled or max(point, default=0) <= _PLAINLY_SMALL):
                yield point, outcome
