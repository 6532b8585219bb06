"""Questions that the rules answer: type, eval, trace, derive and graph."""

from __future__ import annotations

from collections.abc import Callable

from denote.questions.answers import Evaluation, Graph, Trace, Typed
from denote.questions.subjects import Subject
from operational.errors import PcfError
from operational.evaluation import runs
from operational.evaluation.graphs import explore
from operational.evaluation.small_step import Step
from operational.evaluation.traces import reduce
from operational.typing.principal import derive_type

DEFAULT_STEPS = 1_000


def type_of(subject: Subject) -> Typed:
    return Typed(subject, subject.typing.type)


def derive_typing(subject: Subject) -> Typed:
    return Typed(subject, subject.typing.type, derive_type(subject.term, subject.scope.free))


def evaluate(subject: Subject, record: bool = False) -> Evaluation:
    require_closed(subject)
    settings = subject.settings
    if settings.strategy == "need":
        run = runs.evaluate_by_need(subject.term, settings.conventions, settings.budget())
    else:
        run = runs.evaluate(subject.term, settings.conventions, settings.budget(), record)
    return Evaluation(subject, run.outcome, run.value, run.cycle, run.stuck, run.derivation)


def derive(subject: Subject) -> Evaluation:
    return evaluate(subject, record=True)


def trace(subject: Subject, on_step: Callable[[Subject, Step], None] | None = None) -> Trace:
    settings = subject.settings
    if settings.strategy in ("name", "value"):
        require_closed(subject)
    budget = settings.budget(DEFAULT_STEPS)
    watch = (lambda step: on_step(subject, step)) if on_step else None
    run = reduce(subject.term, settings.strategy, settings.conventions.pred_zero, budget, watch)
    cycle = [] if run.cycle_start is None else [step.before for step in run.steps[run.cycle_start :]]
    return Trace(subject, run.outcome, run.steps, run.end, cycle, run.stuck)


def graph(subject: Subject) -> Graph:
    settings = subject.settings
    return Graph(subject, explore(subject.term, settings.conventions, settings.budget(DEFAULT_STEPS)))


def require_closed(subject: Subject) -> None:
    if subject.term.free and not subject.settings.untyped:
        hint = "add --untyped to run it until it is stuck, or use run to tabulate it"
        raise PcfError(f"only closed terms are evaluated, and {min(subject.term.free)} is free", subject.term.at, hint)
