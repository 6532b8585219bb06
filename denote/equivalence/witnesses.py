"""Trying contexts. Every method hands in a *use*: a term of ground type in which `USED` stands for the term
under test. Nothing is reported until the context made from it has been run on both terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from denote.equivalence.pairs import Comparison, Findings, Observation
from denote.generation.positions import positions
from denote.generation.shrinking import shrink
from denote.proofs.core import core_of
from denote.provers.observation import Doubts, reach_within
from denote.provers.testing import numerals
from denote.symbolic.paths import Path
from denote.symbolic.spines import eliminated, end_of
from operational.errors import PcfError
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Outcome
from operational.syntax.substitution import fill, replace_at
from operational.syntax.terms import POR, App, Fix, Fun, Hole, Let, Num, Por, Term, Var, find
from operational.syntax.types import Compound
from operational.typing.principal import type_of

USED = Var("h")
PATIENCE = 12_000
"""The steps for a longer look at one side: so many to run it, and as many to prove it ⊥."""

_GLANCE_STEPS = 1_500
_GLANCE_DEPTH = 3_000
_FURTHEST = 500_000
_SHRINK_ATTEMPTS = 400
_SHRINK_STEPS = 50_000


class Judge:
    def __init__(self, pair: Comparison, budget: Budget) -> None:
        self.pair, self.budget = pair, budget
        self.findings = Findings()
        self.seen: set[Term] = set()
        self.doubts = 0
        self.bottoms = Doubts(pair.conventions)

    @cached_property
    def cores(self) -> tuple[Term, Term]:
        """Of the two terms, as functions of their free variables."""
        pair, conventions = self.pair, self.pair.conventions
        left, right = (
            core_of(pair.closed(t), pair.type, {}, conventions, self.budget) for t in (pair.left, pair.right)
        )
        return left, right

    def path(self) -> Path:
        return Path(self.budget, signed=self.pair.conventions.integers)

    def applied(self, steps: Sequence[Term | int]) -> Term:
        """The use that applies the term, and projects. By value, if that stops short of a ground type, it observes
        that a function or a pair comes."""
        use = eliminated(USED, steps)
        return App(Fun("g", None, Num(0)), use) if isinstance(end_of(self.pair.type, steps), Compound) else use

    def context(self, use: Term) -> Term:
        """No binder of the use may stand over the hole, where it could hide a definition."""
        hole = self.pair.closed(Hole())
        places = [path for path, term in positions(use) if term == USED]
        if len(places) == 1 and not _under_binder(use, places[0]):
            return replace_at(use, places[0], hole)
        return Let(USED.name, hole, use)

    def submit(self, use: Term, method: str) -> bool:
        """Try a use. True if it separates the terms, or their denotations."""
        if (use := _unannotated(use)) in self.seen:
            return False
        self.seen.add(use)
        seen = self.replay(self.context(use))
        self.findings.tried.append(seen)
        if not self.separates(seen):
            return False
        return self.accept(self.simplified(use, seen), method)

    def accept(self, seen: Observation, method: str) -> bool:
        if find(seen.context, Por) and not self.pair.por:
            self.findings.parallel_witness = seen
        else:
            self.findings.witness, self.findings.found_by = seen, method
        return True

    def replay(self, context: Term, patience: int = 0) -> Observation:
        """A glance at both sides first. Unless `patience` is given, only a value against none earns a longer look."""
        programs = [fill(context, term) for term in (self.pair.left, self.pair.right)]
        reach = max(
            [abs(n) for n in numerals(context) if abs(n) < _FURTHEST], default=0
        )  # A loop may count as far as that.
        outcomes = [self.run(program, _GLANCE_STEPS + reach // 8, _GLANCE_DEPTH + 2 * reach) for program in programs]
        if all(o.settled for o in outcomes):
            return Observation(context, *outcomes)
        if patience or any(o.value is not None for o in outcomes[: 1 if self.pair.ordered else 2]):
            self.doubts += 1
            steps = patience or PATIENCE // min(self.doubts, 3)
            outcomes = [o if o.settled else self.look(t, steps) for t, o in zip(programs, outcomes, strict=True)]
            if not all(o.settled for o in outcomes) and any(o.value is not None for o in outcomes):
                self.findings.suspicious = self.findings.suspicious or Observation(context, *outcomes)
        return Observation(context, *outcomes)

    def run(self, program: Term, steps: int, depth: int) -> Outcome:
        return reach_within(steps, program, self.pair.conventions, min(depth, self.pair.depth), self.budget)

    def look(self, program: Term, steps: int) -> Outcome:
        """A brief search for ⊥, a longer run, and with enough steps a thorough search."""
        why = self.bottoms.why_bottom(program, self.budget, False, steps)
        outcome = Outcome("bottom", why=why) if why else self.run(program, steps, self.pair.depth)
        if not outcome.settled and (why := self.bottoms.why_bottom(program, self.budget, True, steps)):
            return Outcome("bottom", why=why)
        return outcome

    def second_looks(self) -> Iterator[None]:
        """Ever more patience with the first context that looked suspicious."""
        patience = PATIENCE
        while patience < 1000 * PATIENCE:
            if not (suspicious := self.findings.suspicious):
                self.budget.spend(_GLANCE_STEPS // 10)
            elif self.separates(seen := self.replay(suspicious.context, patience := 4 * patience)):
                self.accept(seen, "a longer look at a suspicious context")
                return
            elif seen.left.settled and seen.right.settled:
                self.findings.suspicious = None
            yield

    def separates(self, seen: Observation) -> bool:
        if not (seen.left.settled and seen.right.settled) or seen.left.agrees_with(seen.right):
            return False
        return not (self.pair.ordered and seen.left.status == "bottom")

    def simplified(self, use: Term, seen: Observation) -> Observation:
        judge = Judge(self.pair, Budget(self.budget.seconds_left, _SHRINK_STEPS))
        judge.bottoms = self.bottoms

        def still_separates(smaller: Term) -> bool:
            nonlocal seen
            try:
                if USED.name not in smaller.free or isinstance(type_of(smaller, {USED.name: self.pair.type}), Compound):
                    return False
            except PcfError:
                return False
            if separated := judge.separates(tried := judge.replay(judge.context(smaller))):
                seen = tried
            return separated

        with suppress(*OUT_OF_BOUNDS):
            use = shrink(use, still_separates, _SHRINK_ATTEMPTS)
            for path, part in positions(use) if find(use, Por) else ():  # Show por itself, where it will do.
                if isinstance(part, Fun) and find(part, Por) and still_separates(replace_at(use, path, POR)):
                    break
        return seen


def _under_binder(term: Term, path: tuple[int, ...]) -> bool:
    for index in path:
        names, term = term.parts()[index]
        if names:
            return True
    return False


def _unannotated(term: Term) -> Term:
    match term := term.map(_unannotated):
        case Fun(x, _, body):
            return Fun(x, None, body)
        case Fix(x, _, body):
            return Fix(x, None, body)
    return term
