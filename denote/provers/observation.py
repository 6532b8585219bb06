"""What a closed term denotes: its value if one can be reached, a proof of ⊥ if one can be found."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from denote.semantics.approximants import approximant
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, find

if TYPE_CHECKING:
    from denote.provers.bottoms import Known

_PILOT_STEPS = 1_500
_FIRST_DOUBT = 0.05  # After so many seconds without a value, look briefly for a proof of ⊥.
_BRIEF_PROOF, _LONG_PROOF = 30_000, 250_000
_CALLS_PER_STEP = {"staged": 30, "equations": 3}
"""How many calls take as long as one step of a search."""


class _Proved(Exception):
    pass


class Doubts:
    """The search for proofs of ⊥. Terms that share one, as the cells of a table do, share what it has proved."""

    def __init__(self, conventions: Conventions) -> None:
        self.conventions = conventions
        self.known: Known | None = None

    def why_bottom(
        self, term: Term, budget: Budget, thorough: bool, steps: int | None = None, depth: float = math.inf
    ) -> str | None:
        """If `steps` are given, those that a failure has taken come out of the budget."""
        from denote.provers.bottoms import Known
        from denote.provers.divergence import divergence

        self.known = self.known or Known()
        own = Budget(budget.seconds_left, steps or (_LONG_PROOF if thorough else _BRIEF_PROOF))
        found = divergence(term, self.conventions, own, thorough, self.known, depth)
        if steps and not found:
            budget.spend(own.steps)
        return found.why if found else None


def observe(
    term: Term, conventions: Conventions, depth: int, budget: Budget, prove: bool = True, doubts: Doubts | None = None
) -> Outcome:
    """The three-way answer, for a term of ground type or, by value, of any type."""
    seconds, tried_hard, search = budget.seconds_left, False, doubts or Doubts(conventions)

    def seek_proof(thorough: bool) -> None:
        nonlocal tried_hard
        if prove and not tried_hard:
            tried_hard = thorough
            if why := search.why_bottom(term, budget, thorough, depth=depth or math.inf):  # 0 asks for a proof alone.
                raise _Proved(why)

    first = 0 if search.known and search.known.sets else min(_FIRST_DOUBT, seconds / 8)
    errands = {first: lambda: seek_proof(False), seconds / 2: lambda: seek_proof(True)}
    try:
        try:
            outcome = _by_pilot(term, conventions, depth, budget)
            with budget.meanwhile(errands):
                outcome = outcome or _in_earnest(term, conventions, depth, budget)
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
    return _by_pilot(term, conventions, depth, budget) or _in_earnest(term, conventions, depth, budget)


def reach_within(steps: int, term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    """The same, for about so many of a search's steps, which are taken from `budget`."""
    own, rate = Budget(budget.seconds_left), _CALLS_PER_STEP["equations" if find(term, Por) else "staged"]
    outcome = None
    with suppress(*OUT_OF_BOUNDS):
        outcome = own.attempt(lambda: reach(term, conventions, depth, own), _PILOT_STEPS + rate * steps)
    by_pilot = min(own.steps, _PILOT_STEPS)
    budget.spend(10 + term.size // 4 + by_pilot // _CALLS_PER_STEP["equations"] + (own.steps - by_pilot) // rate)
    return outcome or Outcome("unknown", why=f"no value after {own.steps:,} calls")


def _by_pilot(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome | None:
    if budget.counts_steps:
        return None
    return budget.attempt(lambda: approximant(term, conventions, depth, budget), _PILOT_STEPS)


def _in_earnest(term: Term, conventions: Conventions, depth: int, budget: Budget) -> Outcome:
    if not budget.counts_steps:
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
