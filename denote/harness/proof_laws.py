"""Laws of the symbolic methods. Each docstring is the law's statement."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from denote.harness.trials import Broken, Finding, Result, Trial, overall
from denote.provers.divergence import why_bottom
from denote.provers.fitting import value_at
from denote.provers.formulas import ClosedForm, closed_form, has_formula_type
from denote.semantics.approximants import approximant
from denote.semantics.staged.execution import Staged, can_stage
from denote.symbolic.algebra import GaveUp
from operational.limits import OUT_OF_BOUNDS
from operational.outcomes import Outcome
from operational.syntax.terms import Fix, FixOp, Num, Rec, RecFun, Term, apply, find, subterms
from operational.syntax.types import uncurry

_FAR_DEPTH = 5_000
_FAR_NUMBERS = ((0, 12), (17, 60), (17, 60), (200, 900))


def proved_bottom(trial: Trial) -> Finding:
    """What is proved ⊥ never has a value, by ⟦·⟧ far past the depth of the proof or by evaluation."""
    if not _is_tried(trial) or not trial.recursive:
        return None
    (term,) = next(trial.observations(trial.term))
    if not (why := why_bottom(term, trial.conventions, trial.proof_budget())):
        return None
    for outcome in (_far(trial, term), trial.run.outcome if term is trial.term else None):
        if outcome and outcome.value is not None:
            return Broken(f"{term} is proved ⊥: {why}", f"it has the value {outcome}")
    return Result.HOLDS


def proved_formulas(trial: Trial) -> Finding:
    """A proved formula agrees with ⟦·⟧, also far outside the range from which it was guessed."""
    if not _is_tried(trial) or not has_formula_type(trial.type) or not _calls_itself(trial.term):
        return None
    names = [f"x{i}" for i, _ in enumerate(uncurry(trial.type)[0])]
    found = [
        closed_form(trial.term, trial.type, names, trial.conventions, trial.proof_budget(), k) for k in (False, True)
    ]
    return overall(finding for form in found if form and form.proof for finding in _far_points(trial, form))


def _is_tried(trial: Trial) -> bool:
    return not trial.foreign and trial.has_turn(trial.bounds.search_stride)


def _calls_itself(term: Term) -> bool:
    binders = [
        (t.itself if isinstance(t, RecFun) else t.name, t.body) for t in subterms(term) if isinstance(t, Fix | RecFun)
    ]
    return bool(find(term, FixOp) or find(term, Rec)) or any(x in body.free and body.size > 1 for x, body in binders)


def _far_points(trial: Trial, form: ClosedForm) -> Iterator[Finding]:
    random = Random(trial.term.size)
    for low, high in _FAR_NUMBERS:
        point = [random.randint(random.choice((0, low, low)), high) for _ in uncurry(trial.type)[0]]
        point = [random.choice((n, n, -n)) for n in point] if trial.conventions.integers else point
        outcome = _far(trial, term := apply(trial.term, list(map(Num, point))))
        with suppress(GaveUp):  # The formula's value is too large to work out.
            claimed = value_at(form.formula, point)
            depth = value_at(form.depth, point) if form.depth and claimed is not None else None
            if outcome is None or (claimed is not None and not outcome.settled):
                yield Result.INCONCLUSIVE
            elif claimed != outcome.value or depth not in (None, outcome.depth):
                yield Broken(
                    f"the formula gives {claimed}{f' from depth {depth}' * bool(depth)}",
                    f"⟦{term}⟧ = {outcome} from depth {outcome.depth}",
                )
            else:
                yield Result.HOLDS


def _far(trial: Trial, term: Term) -> Outcome | None:
    budget = trial.budget(trial.bounds.far_steps)
    try:
        if can_stage(term):
            return Staged(term, trial.conventions, budget).approximant(_FAR_DEPTH)
        return approximant(term, trial.conventions, _FAR_DEPTH, budget)
    except OUT_OF_BOUNDS:
        return None
