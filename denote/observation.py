"""What a closed term denotes: its value if one can be reached, a proof of ⊥ if one can be found."""

from __future__ import annotations

from denote.semantics.approximants import approximant
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Term

_PILOT_STEPS = 1_500


def observe(term: Term, conventions: Conventions, depth: int, budget: Budget, prove: bool = True) -> Outcome:
    try:
        return reach(term, conventions, depth, budget)
    except OUT_OF_BOUNDS as error:
        return Outcome("unknown", why=bound_hit(error))


def reach(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    """⟦term⟧ at `depth`: by the equations if that is quick, and otherwise by their staged form."""
    if not budget.counts_steps:
        if outcome := budget.attempt(lambda: approximant(term, conventions, depth, budget), _PILOT_STEPS):
            return outcome
        from denote.semantics.staged.execution import Staged, can_stage

        if can_stage(term):
            return Staged(term, conventions, budget).approximant(depth)
    return approximant(term, conventions, depth, budget)
