"""One closed term on trial: what the laws may ask about it, and what they answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property, lru_cache
from itertools import islice
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from denote.generation.positions import positions
from denote.generation.random_terms import Generator, Visible, typed_omega
from denote.provers.divergence import why_bottom
from denote.provers.observation import observe, reach
from operational.evaluation.runs import Run, evaluate
from operational.evaluation.traces import Reduction, reduce
from operational.limits import Budget
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Fix, FixOp, Path, Por, RecFun, Term, apply, find, is_omega, subterms
from operational.syntax.types import Type, at_nat, uncurry
from operational.typing.principal import type_of

if TYPE_CHECKING:
    from denote.harness.foreign import Foreign

PROOF_STEPS = 40_000
_ARGUMENT_LISTS = 3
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


@dataclass(frozen=True)
class Bounds:
    """Generated terms are bounded by steps, so that a seed gives the same result on any machine."""

    depth: int = 200
    steps: int | None = 2_500
    side_steps: int = 1_000
    """For the laws that run many variants of a term."""
    small_steps: int = 60
    seconds: float = 10.0
    formula_stride: int = 1
    """Formulas are slow to find, so a campaign may try only one function in so many."""
    thorough: bool = False
    """Whether to try many more positions in a term, as shrinking and replaying must."""


@dataclass(frozen=True)
class Setup:
    conventions: Conventions
    bounds: Bounds = field(default_factory=Bounds)
    foreign: Foreign | None = None


class Trial:
    def __init__(self, term: Term, setup: Setup) -> None:
        self.term = term
        self.conventions, self.bounds, self.foreign = setup.conventions, setup.bounds, setup.foreign
        self.clock = Budget(setup.bounds.seconds)

    def budget(self, steps: int | None) -> Budget:
        self.clock.spend(0)
        return Budget(self.clock.seconds_left / 3, steps)

    def side_budget(self) -> Budget:
        return self.budget(self.bounds.side_steps)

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
        why = why_bottom(self.term, self.conventions, self.budget(PROOF_STEPS))  # Bounded by steps, not by time.
        return Outcome("bottom", why=why) if why else outcome

    @cached_property
    def reduction(self) -> Reduction:
        strategy = "value" if self.conventions.by_value else "name"
        return reduce(self.term, strategy, self.conventions, self.budget(self.bounds.small_steps))

    @cached_property
    def argument_lists(self) -> list[list[Term]]:
        """Generated arguments that take the term to a ground type. They depend on its type alone."""
        sources = uncurry(self.type)[0]
        if not sources:
            return [[]]
        made = _generated_arguments(self.type, self.conventions.by_value)
        made = made if self.bounds.thorough else [made[self.term.size % _ARGUMENT_LISTS]]
        return [*made, [] if self.conventions.by_value else [typed_omega(σ) for σ in sources]]

    def observations(self, *terms: Term) -> Iterator[tuple[Term, ...]]:
        """Terms of this trial's type, all applied to the same arguments. By value, also to none."""
        for arguments in self.argument_lists:
            yield tuple(apply(term, arguments) for term in terms)

    def places(self, count: int, wanted: Callable[[Term], bool] = lambda _: True) -> list[tuple[Path, Term]]:
        """Some positions in the term. They depend on the term alone."""
        found = [(path, t) for path, t in islice(positions(self.term), _PLACES) if wanted(t)]
        Random(self.term.size).shuffle(found)
        return found[: _THOROUGH if self.bounds.thorough else count]


@lru_cache(maxsize=500)
def _generated_arguments(τ: Type, by_value: bool) -> list[list[Term]]:
    generator = Generator(Random(str(τ)), by_value)
    return [[generator.term(σ, Visible(), 1 + 2 * i) for σ in uncurry(τ)[0]] for i in range(_ARGUMENT_LISTS)]


def is_bottom(outcome: Outcome) -> bool:
    """Whether an approximant is ⊥."""
    return outcome.status == "bottom" or outcome.cut_off


def same(first: Outcome, second: Outcome) -> bool:
    """Whether two approximants are equal."""
    return first.agrees_with(second) or (is_bottom(first) and is_bottom(second))


def shown(outcome: Outcome) -> str:
    return "⊥" if is_bottom(outcome) else str(outcome)
