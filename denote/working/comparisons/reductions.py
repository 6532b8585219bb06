"""A closed program's run, step by step, where that is short enough to read."""

from __future__ import annotations

from collections.abc import Callable

from denote.working.blocks import Block, Line, Lines, Paragraph
from operational.evaluation.traces import Reduction, reduce
from operational.limits import Budget
from operational.outcomes import Conventions, Outcome
from operational.syntax.substitution import subterm_at
from operational.syntax.terms import Term, is_omega, unfold

_MAX_STEPS = 120
_MAX_CHARACTERS = 900
_CALLS = ("β", "Let", "Fix", "Ap3")


def reduced(
    program: Term, outcome: Outcome, conventions: Conventions, show: Callable[[Term], str]
) -> list[Block] | None:
    """The term is shown after each run of calls and substitutions. What happens between those is routine."""
    strategy = "value" if conventions.by_value else "name"
    run = reduce(program, strategy, conventions, Budget(steps=_MAX_STEPS))
    if (run.outcome.status, run.outcome.value) != (outcome.status, outcome.value):
        return None
    steps = run.steps[: run.cycle_start] if _ends_in_omega(run) else run.steps
    following = [step.rule for step in steps[1:]] + [""]
    lines = []
    for i, (step, then) in enumerate(zip(steps, following, strict=False), 1):
        routine = (step.rule not in _CALLS or then in _CALLS) and i != run.cycle_start
        lines.append(Line("⇝*", show(step.after), step.rule, routine))
    chain = Lines(show(run.start), lines)
    if len(chain.start) + sum(len(line.mathematics) for line in chain.shown(False)) > _MAX_CHARACTERS:
        return None
    return [chain, Paragraph(_why_none(run, show))] if outcome.status == "bottom" else [chain]


def _ends_in_omega(run: Reduction) -> bool:
    last = run.steps[-1] if run.cycle_start is not None else None
    return bool(last and last.before == last.after and is_omega(unfold(subterm_at(last.before, last.position))))


def _why_none(run: Reduction, show: Callable[[Term], str]) -> str:
    if run.stuck:
        return f"No rule applies to `{show(run.stuck)}`, so this has no value."
    if _ends_in_omega(run):
        return "That needs `Ω`, which steps only to itself, so it has no value."
    if run.cycle_start is None:
        return "By value, `fix(f)` needs its own value before it can call `f`, so this has none."
    return "That term has come up before, so the run never ends."
