"""Trying contexts. Every method hands in a *use*: a term of ground type in which `USED` stands for the term
under test. Nothing is reported until the context made from it has been run on both terms."""

from __future__ import annotations

from contextlib import suppress

from denote.equivalence.pairs import Findings, Observation, Pair
from denote.generation.positions import positions
from denote.generation.shrinking import shrink
from denote.provers.observation import observe
from operational.errors import PcfError
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Outcome
from operational.syntax.substitution import fill, replace_at
from operational.syntax.terms import POR, App, Fix, Fun, Hole, Let, Num, Por, Term, Var, apply, find
from operational.syntax.types import Arrow, uncurry
from operational.typing.principal import type_of

USED = Var("h")
_GLANCE_SECONDS = 0.05
_GLANCE_DEPTH = 3_000
_SHRINK_ATTEMPTS = 400
_SHRINK_SECONDS = 0.7


class Judge:
    def __init__(self, pair: Pair, budget: Budget) -> None:
        self.pair, self.budget = pair, budget
        self.findings = Findings()
        self.seen: set[Term] = set()
        self.doubts = 0

    def applied(self, arguments: list[Term]) -> Term:
        """The use that applies the term. By value, if arguments are lacking, it observes that a function comes."""
        use = apply(USED, arguments)
        return use if len(arguments) == len(uncurry(self.pair.type)[0]) else App(Fun("g", None, Num(0)), use)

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

    def replay(self, context: Term, patient: bool = False) -> Observation:
        """A glance at both sides first. Only a value against no value so far earns a longer look."""
        pair, programs = self.pair, [fill(context, term) for term in (self.pair.left, self.pair.right)]
        outcomes = [self.glance(program) for program in programs]
        if patient or (
            any(o.value is not None for o in outcomes[: 1 if pair.ordered else 2])
            and not all(o.settled for o in outcomes)
        ):
            self.doubts += 1
            seconds = self.budget.seconds_left / (3 if patient else 4 * min(self.doubts, 6))
            outcomes = [
                outcome
                if outcome.settled
                else observe(program, pair.conventions, pair.depth, self.budget.part(seconds))
                for program, outcome in zip(programs, outcomes, strict=True)
            ]
            if not all(o.settled for o in outcomes) and any(o.value is not None for o in outcomes):
                self.findings.suspicious = self.findings.suspicious or Observation(context, *outcomes)
        return Observation(context, *outcomes)

    def glance(self, program: Term) -> Outcome:
        self.budget.spend(1)
        depth = min(self.pair.depth, _GLANCE_DEPTH)
        return observe(program, self.pair.conventions, depth, self.budget.part(_GLANCE_SECONDS), prove=False)

    def separates(self, seen: Observation) -> bool:
        if not (seen.left.settled and seen.right.settled) or seen.left.agrees_with(seen.right):
            return False
        return not (self.pair.ordered and seen.left.status == "bottom")

    def simplified(self, use: Term, seen: Observation) -> Observation:
        judge = Judge(self.pair, Budget(_SHRINK_SECONDS))

        def still_separates(smaller: Term) -> bool:
            nonlocal seen
            try:
                if USED.name not in smaller.free or isinstance(type_of(smaller, {USED.name: self.pair.type}), Arrow):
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
