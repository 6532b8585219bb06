"""One closed term on trial: what the laws may ask about it, and what they answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property, lru_cache, partial
from random import Random
from typing import TYPE_CHECKING, NamedTuple
from zlib import crc32

from more_itertools import flatten, take, unique_everseen

from denote.generation.observers import Observer, observers
from denote.generation.positions import positions
from denote.generation.random_terms import Generator, Visible, typed_omega
from denote.provers.divergence import why_bottom
from denote.provers.observation import observe, reach
from operational.evaluation.runs import Run, evaluate
from operational.evaluation.traces import Reduction, reduce
from operational.limits import Budget
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Fix, FixOp, Path, Por, RecFun, Term, find, is_omega, subterms
from operational.syntax.types import Compound, Type, at_nat
from operational.typing.principal import type_of

if TYPE_CHECKING:
    from denote.harness.foreign import Foreign

_ARGUMENT_SIZES = (1, 3, 5)
_PARTS = 8
_PLACES = 400
_THOROUGH = 25


class Result(Enum):
    HOLDS = "holds"
    INCONCLUSIVE = "inconclusive"


class Broken(NamedTuple):
    """The two sides of a law, which should have agreed."""

    left: str
    right: str
    raised: bool = False
    """Whether one side is an exception. A plain disagreement is the better example."""


Finding = Result | Broken | None
"""None: the law says nothing of this term."""


def overall(findings: Iterable[Finding]) -> Finding:
    """The finding for a law that has several instances on one term."""
    worst = None
    for finding in findings:
        if isinstance(finding, Broken):
            return finding
        if finding and worst is not Result.INCONCLUSIVE:
            worst = finding
    return worst


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """Generated terms are bounded by steps, so that a seed gives the same result on any machine."""

    depth: int = 200
    steps: int | None = 2_500
    side_steps: int = 1_000
    """For the laws that run many variants of a term."""
    small_steps: int = 60
    proof_steps: int = 40_000
    far_steps: int = 60_000
    """For a run that tests a proof far past its depth."""
    seconds: float = 10.0
    variant_stride: int = 1
    search_stride: int = 1
    working_stride: int = 1
    """A campaign may try a law on only one term in so many: one that changes the term at some place and runs it again,
    one that seeks a proof or sweeps over numbers, and one that writes working, which is slowest."""
    thorough: bool = False
    """Whether to try many more positions in a term, as shrinking and replaying must."""


EVERY_LAW = Bounds(working_stride=40)
"""For a campaign that tries all the laws."""
THOROUGH = Bounds(side_steps=20_000, small_steps=1_000, thorough=True)
"""For a user's own terms."""


def for_small_terms(bounds: Bounds) -> Bounds:
    """There are very many small terms. One that ends does so soon, and it would be a waste to wait for the others."""
    briefly = replace(bounds, side_steps=200, small_steps=12, proof_steps=8_000, far_steps=2_000)
    return replace(briefly, variant_stride=3, search_stride=15, working_stride=200)


@dataclass(frozen=True)
class Setup:
    conventions: Conventions
    bounds: Bounds = field(default_factory=Bounds)
    foreign: Foreign | None = None


class Trial:
    def __init__(self, term: Term, setup: Setup, clock: Budget | None = None) -> None:
        self.term, self.setup = term, setup
        self.conventions, self.bounds, self.foreign = setup.conventions, setup.bounds, setup.foreign
        self.clock = clock or Budget(setup.bounds.seconds)

    def budget(self, steps: int | None) -> Budget:
        self.clock.spend(0)
        return Budget(self.clock.seconds_left / 3, steps)

    def has_turn(self, stride: int) -> bool:
        return stride == 1 or not self._ticket % stride

    @cached_property
    def _ticket(self) -> int:
        return crc32(str(self.term).encode())

    def side_budget(self) -> Budget:
        return self.budget(self.bounds.side_steps)

    def proof_budget(self) -> Budget:
        return self.budget(self.bounds.proof_steps)

    def evaluate(self, term: Term, budget: Budget) -> Run:
        if self.foreign and self.foreign.evaluator:
            return self.foreign.evaluate(term, self.conventions, budget)
        return evaluate(term, self.conventions, budget)

    def denote(self, term: Term, depth: int, budget: Budget | None = None) -> Outcome:
        """⟦term⟧ at `depth`. A bound that runs out raises, and makes the law inconclusive."""
        budget = budget or self.side_budget()
        if self.foreign and self.foreign.denotation:
            return self.foreign.denote(term, depth, budget)
        return reach(term, self.conventions, depth, budget)

    @property
    def has_approximants(self) -> bool:
        return not self.foreign or self.foreign.has_approximants

    @cached_property
    def principal_type(self) -> Type:
        return type_of(self.term)

    @cached_property
    def type(self) -> Type:
        return at_nat(self.principal_type)

    @cached_property
    def recursive(self) -> bool:
        return any(isinstance(t, Fix | FixOp | RecFun) and not is_omega(t) for t in subterms(self.term))

    @cached_property
    def sequential(self) -> bool:
        return not find(self.term, Por)

    @cached_property
    def run(self) -> Run:
        return self.evaluate(self.term, self.budget(self.bounds.steps))

    @cached_property
    def other_run(self) -> Run:
        """Our own evaluation under the other strategy."""
        other = replace(self.conventions, by_value=not self.conventions.by_value)
        return evaluate(self.term, other, self.side_budget())

    @cached_property
    def denotation(self) -> Outcome:
        """The denotation, at ground type, as `run` would report it."""
        budget = self.budget(self.bounds.steps)
        if self.foreign and self.foreign.denotation:
            return self.foreign.denote(self.term, self.bounds.depth, budget)
        outcome = observe(self.term, self.conventions, self.bounds.depth, budget, prove=self.bounds.steps is None)
        if outcome.settled or self.run.outcome.settled or self.bounds.steps is None:
            return outcome
        why = why_bottom(self.term, self.conventions, self.proof_budget())  # Bounded by steps, not by time.
        return Outcome("bottom", why=why) if why else outcome

    @cached_property
    def reduction(self) -> Reduction:
        strategy = "value" if self.conventions.by_value else "name"
        return reduce(self.term, strategy, self.conventions, self.budget(self.bounds.small_steps))

    @cached_property
    def observers(self) -> list[Observer]:
        """Generated ways to take the term to a ground type. Then, with Ω for arguments; or by value, with none."""
        if not isinstance(self.type, Compound):
            return [Observer((), self.type)]
        generated = _generated_observers(self.type, self.conventions)
        bare = take(_PARTS, observers(self.type, None if self.conventions.by_value else typed_omega))
        if self.bounds.thorough:
            return [*generated, *bare]
        return [some[self.term.size % len(some)] for some in (generated, bare)]

    def observations(self, *terms: Term) -> Iterator[tuple[Term, ...]]:
        """Terms of this trial's type, all observed in the same way."""
        for observer in self.observers:
            yield tuple(observer(term) for term in terms)

    def ground_parts(self) -> Iterator[Trial]:
        """The term itself at a ground type, and of a tuple its projections to ground types."""
        for observer in take(_PARTS, observers(self.type, None)):
            if not isinstance(observer.type, Compound):
                yield Trial(observer(self.term), self.setup, self.clock) if observer.steps else self

    def places(self, count: int, wanted: Callable[[Term], bool] = lambda _: True) -> list[tuple[Path, Term]]:
        """Some positions in the term. They depend on the term alone."""
        return take(_THOROUGH if self.bounds.thorough else count, (at for at in self._shuffled if wanted(at[1])))

    @cached_property
    def _shuffled(self) -> list[tuple[Path, Term]]:
        found = take(_PLACES, positions(self.term))
        Random(self.term.size).shuffle(found)
        return found


@lru_cache(maxsize=500)
def _generated_observers(τ: Type, conventions: Conventions) -> list[Observer]:
    generator = Generator(Random(str(τ)), conventions.by_value, integers=conventions.integers)
    arguments = [partial(generator.term, Γ=Visible(), size=size) for size in _ARGUMENT_SIZES]
    return list(unique_everseen(flatten(take(_PARTS, observers(τ, argument)) for argument in arguments)))


def is_bottom(outcome: Outcome) -> bool:
    """Whether an approximant is ⊥."""
    return outcome.status == "bottom" or outcome.cut_off


def same(first: Outcome, second: Outcome) -> bool:
    """Whether two approximants are equal."""
    return first.agrees_with(second) or (is_bottom(first) and is_bottom(second))


def shown(outcome: Outcome) -> str:
    return "⊥" if is_bottom(outcome) else str(outcome)
