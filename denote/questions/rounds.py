"""Sharing the work between the cells of a table.

The cells are run in rounds, each with more steps than the last, so that slow ones cannot starve the quick. After the
brief rounds, proofs of ⊥ are sought. A round is given up when several cells on end have come to nothing, unless the
user has raised a bound. All this is counted, and so the same on every machine. The clock is only the last stop,
for steps that are slow, as they are on huge numbers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Generic, TypeVar

from denote.provers.observation import Doubts, observe
from denote.questions.settings import Settings
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term

Key = TypeVar("Key")

_GLANCE = 1_500
_BRIEF_ROUNDS = ((_GLANCE, math.inf), (12_000, 8), (100_000, 2))
_LONG_ROUNDS = ((12_000, math.inf), (100_000, 6), (800_000, 4), (6_400_000, 2))
"""The steps that a cell gets, and how many cells on end may come to nothing."""

_IN_VAIN = 0.3  # Of the time limit, for running cells since the last result; and as much again for seeking proofs.
_GROWTH = 8
_FAILED_PROOFS = 4
_GOLDEN = 0.618  # Its multiples scatter the cells, so that a hopeless corner of a table does not end a round.


class Rounds(Generic[Key]):
    """`found` has the outcome of each term, but for those that need more than their share."""

    def __init__(self, terms: Mapping[Key, Term], settings: Settings, depth: int, budget: Budget) -> None:
        self._terms, self._settings, self._depth, self._budget = terms, settings, depth, budget
        self._order = [key for _, key in sorted(enumerate(terms), key=lambda cell: cell[0] * _GOLDEN % 1)]
        self._unsparing = settings.timeout > Settings.timeout or settings.steps is not None
        self._running_in_vain = self._proving_in_vain = 0.0  # In seconds.
        self._doubts = Doubts(settings.conventions)
        self.found: dict[Key, Outcome] = {}

    def briefly(self) -> dict[Key, Outcome]:
        for steps, patience in _BRIEF_ROUNDS:
            self._round(partial(self._run, steps), self._waiting(), patience)
        self._round(self._prove, filter(self._in_doubt, self._order), _FAILED_PROOFS)
        return self.found

    def thoroughly(self) -> dict[Key, Outcome]:
        self.briefly()
        for steps, patience in _LONG_ROUNDS:
            self._round(partial(self._run, steps), self._waiting(), patience)
        while self._unsparing and self._budget.seconds_left and len(self.found) < len(self._terms):
            steps *= _GROWTH
            self._round(partial(self._run, steps), self._waiting(), math.inf)
        return self.found

    def _round(self, settle: Callable[[Key], bool], keys: Iterator[Key], patience: float) -> None:
        failures = 0
        for key in keys:
            if not self._budget.seconds_left or (failures >= patience and not self._unsparing):
                return
            failures = 0 if settle(key) else failures + 1

    def _waiting(self) -> Iterator[Key]:
        return (key for key in self._order if key not in self.found)

    def _in_doubt(self, key: Key) -> bool:
        """Whether the cell may be ⊥, and is not known to be. A value just past the depth rules that out."""
        if (outcome := self.found.get(key)) and outcome.cut_off:
            deeper = self._observe(key, self._depth + _GLANCE, _GLANCE, math.inf)
            return not (deeper and deeper.status == "defined")
        return not (outcome and outcome.settled)

    def _run(self, steps: int, key: Key) -> bool:
        clock = self._clock(self._running_in_vain) if steps > _GLANCE else self._budget
        if not (seconds := clock.seconds_left):
            return False
        outcome = self._observe(key, self._depth, steps, seconds)
        if outcome and (outcome.settled or outcome.cut_off or clock.seconds_left):
            self.found[key] = outcome
        decided = bool(outcome and outcome.settled)
        self._running_in_vain = 0 if decided else self._running_in_vain + seconds - clock.seconds_left
        return decided

    def _prove(self, key: Key) -> bool:
        """At depth 0 a recursion is cut off at once, which leaves only the search for a proof."""
        clock = self._clock(self._proving_in_vain)
        if not (seconds := clock.seconds_left):
            return False
        share = min(seconds, _IN_VAIN / 2 * self._settings.timeout)
        outcome = self._observe(key, 0, _BRIEF_ROUNDS[-1][0], share, prove=True)
        if not outcome or outcome.status != "bottom":
            self._proving_in_vain += seconds - clock.seconds_left
            return False
        self.found[key], self._running_in_vain, self._proving_in_vain = outcome, 0, 0
        return True

    def _clock(self, in_vain: float) -> Budget:
        return self._budget.part(math.inf if self._unsparing else max(0, _IN_VAIN * self._settings.timeout - in_vain))

    def _observe(self, key: Key, depth: int, steps: int, seconds: float, prove: bool = False) -> Outcome | None:
        """None if the cell needs more `steps`."""
        budget = Budget(min(seconds, self._budget.seconds_left), self._settings.steps)
        work = partial(observe, self._terms[key], self._settings.conventions, depth, budget, prove, self._doubts)
        with suppress(*OUT_OF_BOUNDS):
            return budget.attempt(work, steps)
        return None
