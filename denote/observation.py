"""What a closed term denotes: its value if one can be reached, a proof of ⊥ if one can be found."""

from __future__ import annotations

from denote.semantics.approximants import approximant
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Term


def observe(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    try:
        return approximant(term, conventions, depth, budget)
    except OUT_OF_BOUNDS as error:
        return Outcome("unknown", why=bound_hit(error))
