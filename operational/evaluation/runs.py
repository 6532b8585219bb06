"""Whole evaluations: from a term to what became of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from operational.derivations import Derivation
from operational.evaluation.big_step import BigStep
from operational.evaluation.need import Closure, Need
from operational.evaluation.primitives import NoValue, Stuck, outcome_of
from operational.evaluation.search import Loop, Search
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.outcomes import BY_VALUE_FIX, Conventions, Outcome
from operational.syntax.substitution import erase
from operational.syntax.terms import FixOp, Term, unfold


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    value: Term | None = None
    unfoldings: int | None = 0
    """How often a recursion was unfolded, if that is known."""
    derivation: Derivation | None = None
    cycle: list[Term] = field(default_factory=list)
    stuck: Term | None = None


def evaluate(term: Term, conventions: Conventions, budget: Budget, record: bool = False) -> Run:
    """Evaluate by the big-step rules. With `record`, keep the derivation."""
    return _run(BigStep(conventions, budget, record), erase(term), conventions, record)


def evaluate_by_need(term: Term, conventions: Conventions, budget: Budget) -> Run:
    return _run(Need(conventions, budget), Closure(erase(term), {}), conventions, False)


@deep
def _run(rules: BigStep | Need, goal: Any, conventions: Conventions, record: bool) -> Run:
    search: Search[Any] = Search(rules, rules.budget, record)
    try:
        value = rules.term(search.prove(goal))
        return Run(outcome_of(value, rules.budget), value, rules.unfoldings, search.derivation)
    except NoValue as failure:
        why = str(failure)
        cycle = failure.cycle if isinstance(failure, Loop) else []
        if conventions.by_value and cycle and isinstance(unfold(cycle[0]), FixOp):
            why = f"it loops: {BY_VALUE_FIX}"
        stuck = failure.term if isinstance(failure, Stuck) else None
        return Run(Outcome("bottom", why=why), None, rules.unfoldings, search.derivation, cycle, stuck)
    except OUT_OF_BOUNDS as error:
        return Run(Outcome("unknown", why=bound_hit(error)), None, rules.unfoldings, search.derivation)
