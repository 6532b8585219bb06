"""The law that ties the staged form of ⟦·⟧ to the equations.

A wrong rewrite often shows at one number only, as where `x - 3` follows the test `x > 1`. So the term is also
tried with other numbers for its arguments, all in one sum, since staging a term costs more than running it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from more_itertools import partition, take

from denote.generation.positions import positions
from denote.harness.trials import Broken, Finding, Result, Trial, is_bottom, overall, same, shown
from denote.semantics.approximants import approximant
from denote.semantics.staged.emission import Mode
from denote.semantics.staged.execution import Staged, can_stage
from denote.semantics.staged.runtime import TooLazy
from operational.evaluation.primitives import brief
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Outcome
from operational.syntax.substitution import replace_at
from operational.syntax.terms import App, Binary, If, Let, LetUnit, Num, Pair, Rec, Term, Var, abstract, apply
from operational.syntax.types import BOOL, UNIT

_DEPTH = 16
_PLAIN_STEPS = 100_000
_STAGED_STEPS = 200_000
_PLACES = 400
_NUMBERS = range(5)
_INTEGERS = range(-2, 4)
_SWEPT = ("_1", "_2", "_3")
_ARGUMENTS = {App: (1,), Let: (0,), Rec: (0,), Pair: (0, 1)}
"""The parts in which each construct is given something to bind."""


def staging(trial: Trial) -> Finding:
    """The staged form of ⟦·⟧ agrees with the equations, in value and in least depth."""
    if trial.foreign or not can_stage(trial.term):
        return None

    def instances() -> Iterator[Finding]:
        observed = [t for (t,) in trial.observations(trial.term)]
        for t in observed if trial.bounds.thorough else observed[:1]:
            plain = approximant(t, trial.conventions, _DEPTH, trial.budget(trial.bounds.steps or _PLAIN_STEPS))
            yield _agrees(trial, t, plain)
        if trial.has_turn(trial.bounds.search_stride):
            with suppress(*OUT_OF_BOUNDS):  # Other numbers may well take too long.
                for t, plain in _with_other_numbers(trial, observed[0]):
                    yield _agrees(trial, t, plain)

    return overall(instances())


class _Impatient(Staged):
    """Can be told to compute ahead at once, where `Staged` waits until suspensions have piled up."""

    impatient = False

    def run(self, mode: Mode, depth: int, budget: Budget, watch_stack: bool = False) -> Outcome:
        if watch_stack and self.impatient:
            raise TooLazy
        return super().run(mode, depth, budget, watch_stack)


def _agrees(trial: Trial, term: Term, plain: Outcome) -> Finding:
    """The usual mode, at just the depth that is needed. In a campaign, the other runs take turns."""

    def takes_turn(among: int) -> bool:
        return trial.bounds.thorough or term.size % among == 0

    staged, least = _Impatient(term, trial.conventions, trial.budget(_STAGED_STEPS)), plain.depth
    found = {"staged": staged.approximant(_DEPTH if least is None else least)}
    if least and takes_turn(6) and not (early := staged.approximant(least - 1)).cut_off:
        return Broken(f"⟦{brief(term)}⟧ needs depth {least}", f"staged: {early} at depth {least - 1}")
    if takes_turn(7):
        careful = Mode(trial.conventions.by_value, careful=True)
        found["staged with care for large numbers"] = staged.run(careful, _DEPTH, staged.budget)
    delicate = least is not None and trial.recursive and not trial.conventions.by_value  # Depth may go uncounted.
    if staged.may_be_eager and takes_turn(2 if delicate else 5):
        staged.impatient = True
        found["staged to compute ahead"] = staged.approximant(_DEPTH)
    for how, other in found.items():
        contradicted = other.status == "bottom" and term is trial.term and trial.run.value is not None
        if not same(plain, other) or other.depth != least or contradicted:
            expected = f"⟦{brief(term)}⟧ = {shown(plain)} from depth {least}"
            return Broken(expected, f"{how}: {shown(other)} from depth {other.depth}")
    return Result.HOLDS


def _with_other_numbers(trial: Trial, term: Term) -> Iterator[tuple[Term, Outcome]]:
    """Terms that try other numerals as arguments in `term`, each with what the equations make of it."""
    paths = [
        (*path, i)
        for path, t in take(_PLACES, positions(term))
        for i in _ARGUMENTS.get(type(t), ())
        if isinstance(t.parts()[i][1], Num)
    ]
    random = Random(term.size)
    if not (paths := random.sample(paths[:4], min(len(paths), len(_SWEPT)))):
        return
    τ, numbers = trial.observers[0].type, _INTEGERS if trial.conventions.integers else _NUMBERS
    for path, x in zip(paths, _SWEPT, strict=False):
        term = replace_at(term, path, Var(x))
    number = If(term, Num(1), Num(2)) if τ == BOOL else LetUnit(term, Num(1)) if τ == UNIT else term
    function = abstract(_SWEPT[: len(paths)], number)
    points = list(zip(*[random.sample(numbers, len(numbers)) for _ in paths], strict=True))

    def summed(points: Sequence[Sequence[int]]) -> tuple[Term, Outcome]:
        total, *calls = [apply(Var("f"), [Num(n) for n in point]) for point in points]
        for call in calls:
            total = Binary("+", Binary("*", total, Num(10)), call)
        whole = Let("f", function, total)
        return whole, approximant(whole, trial.conventions, _DEPTH, trial.side_budget())

    if not is_bottom((everywhere := summed(points))[1]):
        yield everywhere
        return
    defined, undefined = map(list, partition(lambda point: is_bottom(summed([point])[1]), points))
    yield from (summed(some) for some in (defined, undefined[:1]) if some)
