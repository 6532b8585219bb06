"""What `--explain` adds to the answers of run and chain."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from denote.provers.formulas import ClosedForm
from denote.questions.later import Later
from denote.questions.subjects import Subject
from denote.questions.tables import close
from denote.working.blocks import Working
from denote.working.denoting.approximants import approximants
from denote.working.denoting.denotations import Problem, denotation_working
from operational.limits import Budget
from operational.outcomes import Outcome
from operational.syntax.terms import Term
from operational.syntax.types import arrows

_ITERATES = 4
"""How many are written out, unless a depth is given."""


def denotation(subject: Subject, outcome: Outcome | None, budget: Budget) -> Working:
    problem = Problem(subject.term, subject.settings.conventions, subject.free, outcome, subject.scope.terms)
    return denotation_working(problem, _at_least_some(subject, budget))


def chain(subject: Subject, outcome: Outcome, formula: Callable[[], ClosedForm | None], budget: Budget) -> Working:
    settings, iterates = subject.settings, subject.settings.depth_or(_ITERATES)
    problem = Problem(subject.term, settings.conventions, subject.free, outcome, subject.scope.terms, iterates, formula)
    return denotation_working(problem, _at_least_some(subject, budget))


def iterates(subject: Subject, depth: int) -> list[Later[Term | None]]:
    """A program for each of ⟦t⟧₀ … ⟦t⟧ₖ. An open term is taken as a function of its variables."""

    @cache
    def found() -> list[Term]:
        τ, settings = arrows(list(subject.free.values()), subject.type), subject.settings
        return approximants(close(subject), τ, depth, settings.conventions, Budget(settings.timeout / 5))

    def term(k: int) -> Later[Term | None]:
        return Later(lambda: found()[k] if k < len(found()) else None)

    return list(map(term, range(depth + 1)))


def _at_least_some(subject: Subject, budget: Budget) -> Budget:
    """The table may have taken all the time."""
    return Budget(max(budget.seconds_left, subject.settings.timeout / 5))
