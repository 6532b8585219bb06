"""What a closed term denotes: its value if one can be reached, a proof of ⊥ if one can be found."""

from __future__ import annotations

from denote.semantics.approximants import approximant
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Term

_PILOT_STEPS = 1_500
_FIRST_DOUBT = 0.05  # After so many seconds without a value, look briefly for a proof of ⊥.
_BRIEF_PROOF = 0.6
_LONG_PROOF = 2.0


class _Proved(Exception):
    pass


def observe(term: Term, conventions: Conventions, depth: int, budget: Budget, prove: bool = True) -> Outcome:
    """The three-way answer, for a term of ground type or, by value, of any type."""
    seconds, tried_hard = budget.seconds_left, False

    def seek_proof(thorough: bool) -> None:
        nonlocal tried_hard
        from denote.symbolic.divergence import why_bottom

        if prove and not tried_hard:
            tried_hard = thorough
            share = budget.part(min(_LONG_PROOF, seconds / 2) if thorough else min(_BRIEF_PROOF, seconds / 2))
            if why := why_bottom(term, conventions, share, thorough):
                raise _Proved(why)

    errands = {min(_FIRST_DOUBT, seconds / 8): lambda: seek_proof(False), seconds / 2: lambda: seek_proof(True)}
    try:
        try:
            with budget.meanwhile(errands):
                outcome = reach(term, conventions, depth, budget)
        except OUT_OF_BOUNDS as error:
            outcome = Outcome("unknown", why=bound_hit(error))
        if prove and not outcome.settled:
            deeper = _a_little_deeper(term, conventions, depth, budget) if outcome.cut_off else outcome
            if deeper.status == "bottom":
                return deeper
            if not deeper.settled:
                seek_proof(thorough=not budget.counts_steps)
    except _Proved as proved:
        return Outcome("bottom", why=str(proved))
    return outcome


def reach(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    """⟦term⟧ at `depth`: by the equations if that is quick, and otherwise by their staged form."""
    if not budget.counts_steps:
        if outcome := budget.attempt(lambda: approximant(term, conventions, depth, budget), _PILOT_STEPS):
            return outcome
        from denote.semantics.staged.execution import Staged, can_stage

        if can_stage(term):
            return Staged(term, conventions, budget).approximant(depth)
    return approximant(term, conventions, depth, budget)


def _a_little_deeper(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    """Just past `depth` there may be a plain ⊥; or a value, and then no proof is worth seeking."""
    try:
        return approximant(term, conventions, depth + _PILOT_STEPS, Budget(budget.seconds_left, _PILOT_STEPS))
    except OUT_OF_BOUNDS as error:
        return Outcome("unknown", why=bound_hit(error))
