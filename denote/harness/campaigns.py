"""Running the laws on many terms. The i-th term depends on the seed and on i alone."""

from __future__ import annotations

from collections import Counter, abc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random

from more_itertools import chunked

from denote.generation.distant import distant_recursion
from denote.generation.random_terms import Generator
from denote.generation.shrinking import shrink
from denote.harness.laws import judge
from denote.harness.trials import Broken, Setup, Trial
from operational.errors import PcfError
from operational.limits import OUT_OF_BOUNDS, progress
from operational.outcomes import Conventions
from operational.syntax.terms import Pair, Project, Term, subterms
from operational.syntax.types import Arrow
from operational.typing.principal import type_of

AIMS: dict[str, Callable[[Generator], Term]] = {"any": Generator.program, "distant": distant_recursion}
_BATCH = 25
_SHRINK_ATTEMPTS = 2_500
_EXAMPLES_KEPT = 3


@dataclass
class Tally:
    terms: int = 0
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    mix: Counter[str] = field(default_factory=Counter)
    broken: dict[str, list[tuple[Term, Broken]]] = field(default_factory=dict)
    """For each law, the smallest terms that broke it."""

    def add(self, other: Tally) -> None:
        self.terms += other.terms
        self.counts += other.counts
        self.mix += other.mix
        for law, examples in other.broken.items():
            self.keep(law, examples)

    def keep(self, law: str, examples: list[tuple[Term, Broken]]) -> None:
        self.broken[law] = sorted(self.broken.get(law, []) + examples, key=_merit)[:_EXAMPLES_KEPT]

    def try_laws(self, trial: Trial, laws: Sequence[str]) -> None:
        self.terms += 1
        for law in laws:
            finding = judge(law, trial)
            if isinstance(finding, Broken):
                self.counts[law, "broken"] += 1
                self.keep(law, [(trial.term, finding)])
            elif finding:
                self.counts[law, finding.value] += 1
        self.mix.update(_kinds(trial))


def _merit(example: tuple[Term, Broken]) -> tuple[bool, int]:
    return example[1].raised, example[0].size


def _kinds(trial: Trial) -> list[str]:
    try:
        run, function = trial.run, isinstance(trial.type, Arrow)
    except Exception:  # A law has reported it.
        return []
    fate = {"bottom": "are stuck or loop", "unknown": "hit a bound"}.get(run.outcome.status, "reach a value")
    recurs = run.value is not None and (run.unfoldings or 0) >= 2
    paired = any(isinstance(t, Pair | Project) for t in subterms(trial.term))
    return [fate, *["recur, then reach a value"] * recurs, *["are functions"] * function, *["use pairs"] * paired]


def random_terms(conventions: Conventions, por: bool, pairs: bool, aim: str, seed: int, count: int) -> Iterator[Term]:
    for i in range(count):
        random = Random(f"{seed} {i}")
        yield AIMS[aim](Generator(random, conventions.by_value, por, pairs=pairs, integers=conventions.integers))


def try_terms(setup: Setup, laws: Sequence[str], terms: Iterable[Term]) -> Tally:
    tally = Tally()
    for term in terms:
        tally.try_laws(Trial(term, setup), laws)
    return tally


def campaign(setup: Setup, laws: Sequence[str], terms: Iterator[Term], total: int | None, jobs: int) -> Tally:
    """The terms are tried in batches, whose tallies are added up in order."""
    tally, report = Tally(), progress.get()
    with closing(_tallies(partial(_quietly, setup, laws), chunked(terms, _BATCH), jobs)) as tallies:
        for done in tallies:
            tally.add(done)
            if report:
                report(f"{tally.terms:,}{f' of {total:,}' if total else ''} terms, {len(tally.broken)} laws broken")
    return tally


def _quietly(setup: Setup, laws: Sequence[str], terms: list[Term]) -> Tally:
    token = progress.set(None)
    try:
        return try_terms(setup, laws, terms)
    finally:
        progress.reset(token)


def _tallies(work: Callable[[list[Term]], Tally], batches: Iterator[list[Term]], jobs: int) -> abc.Generator[Tally]:
    if jobs == 1:
        yield from map(work, batches)
    else:
        from denote.harness.workers import in_order

        yield from in_order(work, batches, jobs)


def smallest(law: str, examples: list[tuple[Term, Broken]], setup: Setup) -> tuple[Term, Broken]:
    """The smallest violation that the examples shrink to."""
    setup = replace(setup, bounds=replace(setup.bounds, thorough=True))
    found = dict(examples)

    def breaks(term: Term) -> bool:
        try:
            type_of(term)
        except (PcfError, *OUT_OF_BOUNDS):
            return False
        if isinstance(finding := judge(law, Trial(term, setup)), Broken) and finding.raised <= examples[0][1].raised:
            found[term] = finding
        return term in found

    shrunk = [shrink(term, breaks, _SHRINK_ATTEMPTS) for term, _ in examples]
    return min(((term, found[term]) for term in shrunk), key=_merit)
