"""Questions that the rules answer: type, eval, trace, derive and graph."""

from __future__ import annotations

from collections.abc import Callable

from denote.questions.answers import Evaluation, Graph, Trace, Typed
from denote.questions.subjects import Subject
from operational.evaluation import runs
from operational.evaluation.graphs import explore
from operational.evaluation.primitives import Free
from operational.evaluation.small_step import Step
from operational.evaluation.traces import reduce
from operational.syntax.terms import Term
from operational.typing.principal import derive_type

DEFAULT_STEPS = 1_000
_STEPS_TO_A_STOP = 20_000

_GROWN_NODES_PER_STEP = 30


def type_of(subject: Subject) -> Typed:
    return Typed(subject, subject.typing.type)


def derive_typing(subject: Subject) -> Typed:
    return Typed(subject, subject.typing.type, derive_type(subject.term, subject.scope.free, subject.settings.integers))


def evaluate(subject: Subject, record: bool = False) -> Evaluation:
    settings, free = subject.settings, schematic(subject)
    if settings.strategy == "need" and not free:
        run = runs.evaluate_by_need(subject.term, settings.conventions, settings.budget())
    else:
        run = runs.evaluate(subject.term, settings.conventions, settings.budget(), record, free)
    result = run.value or (_as_far_as_it_goes(subject) if run.outcome.status == "open" else None)
    return Evaluation(subject, run.outcome, result, run.cycle, run.stuck, run.derivation)


def derive(subject: Subject) -> Evaluation:
    return evaluate(subject, record=True)


def trace(subject: Subject, on_step: Callable[[Subject, Step], None] | None = None) -> Trace:
    settings = subject.settings
    budget = settings.budget(DEFAULT_STEPS)
    watch = (lambda step: on_step(subject, step)) if on_step else None
    run = reduce(subject.term, settings.strategy, settings.conventions, budget, watch, schematic(subject))
    cycle = [] if run.cycle_start is None else [step.before for step in run.steps[run.cycle_start :]]
    return Trace(subject, run.outcome, run.steps, run.end, cycle, run.stuck)


def graph(subject: Subject) -> Graph:
    settings = subject.settings
    patience = _GROWN_NODES_PER_STEP * max(settings.steps or 0, DEFAULT_STEPS)
    return Graph(subject, explore(subject.term, settings.conventions, settings.budget(DEFAULT_STEPS), patience))


def schematic(subject: Subject) -> Free:
    """The variables that stand for any value of their types. Without types, a free variable is stuck."""
    return {} if subject.settings.untyped else subject.free


def _as_far_as_it_goes(subject: Subject) -> Term | None:
    """Big steps pass through no terms. Small ones reach that at which the next depends on a variable."""
    settings, budget = subject.settings, subject.settings.budget(_STEPS_TO_A_STOP)
    strategy = "value" if settings.conventions.by_value else "name"
    reduction = reduce(subject.term, strategy, settings.conventions, budget, free=schematic(subject))
    return reduction.end if reduction.outcome.status == "open" else None
