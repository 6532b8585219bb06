"""Sequences of small steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from operational.evaluation.primitives import Free, NoValue, Stuck, brief, free_variable
from operational.evaluation.runs import failed, outcome_of
from operational.evaluation.small_step import Step, Stepper
from operational.limits import OUT_OF_BOUNDS, Budget, Exhausted, bound_hit, deep
from operational.outcomes import BY_VALUE_FIX, Conventions, Outcome
from operational.syntax.substitution import erase, subterm_at
from operational.syntax.terms import FixOp, Term, Var, unfold

_ROOM_TO_GROW = 5_000


@dataclass(frozen=True)
class Reduction:
    outcome: Outcome
    start: Term
    steps: list[Step]
    cycle_start: int | None = None
    """In a loop, the number of steps after which the last term first appeared."""
    stuck: Term | None = None

    @property
    def end(self) -> Term:
        return self.steps[-1].after if self.steps else self.start


def size_bound(start: Term) -> int:
    return _ROOM_TO_GROW + 4 * start.size


@deep
def reduce(
    term: Term,
    strategy: str,
    conventions: Conventions,
    budget: Budget,
    on_step: Callable[[Step], None] | None = None,
    free: Free | None = None,
) -> Reduction:
    """Step until there is no step left, a term comes back, or a bound is hit. With `free`, the term is schematic."""
    start = term = erase(term)
    stepper, steps, seen = Stepper(strategy, conventions, budget, free), list[Step](), {term: 0}
    try:
        while step := stepper.step(term):
            budget.tick()
            budget.spend(0)
            if step.after.size > size_bound(start):
                raise Exhausted(f"the term grew past {size_bound(start):,} nodes")
            steps.append(step)
            if on_step:
                budget.off_the_clock(partial(on_step, step))
            term = step.after
            if (first := seen.setdefault(term, len(steps))) < len(steps):
                if stepper.waiting:
                    raise stepper.waiting
                why = f"it loops: step {len(steps)} returns to {brief(term)}"
                return Reduction(Outcome("bottom", why=why), start, steps, first)
            if strategy == "value" and isinstance(unfold(subterm_at(step.before, step.position)), FixOp):
                return Reduction(Outcome("bottom", why=f"it loops: {BY_VALUE_FIX}"), start, steps)
        if not stepper.is_value(term):
            Stepper("name", conventions, budget, free).step(term)  # It is a normal form, and no value: find why.
        if isinstance(term, Var) and not free:
            raise free_variable(term)
        outcome = outcome_of(term, replace(conventions, by_value=stepper.by_value), budget, free)
        return Reduction(outcome, start, steps)
    except NoValue as failure:
        return Reduction(failed(failure), start, steps, stuck=failure.term if isinstance(failure, Stuck) else None)
    except OUT_OF_BOUNDS as error:
        return Reduction(Outcome("unknown", why=bound_hit(error)), start, steps)
