"""Laws of the typing and evaluation rules. Each docstring is the law's statement."""

from __future__ import annotations

from random import Random

from denote.generation.near_misses import STRANGERS, checked_type, is_annotated
from denote.generation.positions import positions
from denote.harness.meaning_laws import substitution_instance
from denote.harness.nameless import nameless
from denote.harness.trials import Broken, Finding, Result, Trial, overall
from operational.evaluation.primitives import VALUES, brief
from operational.evaluation.runs import Run, evaluate_by_need
from operational.evaluation.small_step import Stepper
from operational.limits import deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.printer import show
from operational.syntax.programs import read_term
from operational.syntax.scopes import Scope
from operational.syntax.substitution import erase, replace_at, substitute
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Fix,
    FixOp,
    If,
    Ifz,
    Let,
    LetUnit,
    Pair,
    Path,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Var,
    apply,
    subterms,
    unfold,
)
from operational.syntax.types import Arrow, Type
from operational.typing.principal import type_of
from operational.typing.rules import IllTyped

_LARGE = 400


def typing(trial: Trial) -> Finding:
    """On annotated terms, inference finds the type that the rules give, and refuses every near miss."""
    if trial.term.size > _LARGE or not is_annotated(trial.term):
        return None
    missed = [
        replace_at(trial.term, path, stranger)
        for path, _ in trial.places(2)
        for stranger in (STRANGERS if trial.bounds.thorough else [STRANGERS[sum(path) % 3]])
    ]
    for term in (trial.term, *missed):
        if (expected := checked_type(term)) != (found := _type_or_none(term)):
            return Broken(f"the rules give {brief(term)} {_typed(expected)}", f"inference gives it {_typed(found)}")
    return Result.HOLDS


def typed_substitution(trial: Trial) -> Finding:
    """If Γ ⊢ u : σ and Γ, x: σ ⊢ t : τ then Γ ⊢ t[u/x] : τ, and no variable is captured or lost."""
    places = trial.places(2, lambda t: bool(substitution_instance(t)))
    for path, binding in places:
        t, x, u = substitution_instance(binding) or (binding, "", binding)
        if broken := _misplaced(t, {x: u}):
            return broken
        if not _has_type(whole := replace_at(trial.term, path, substitute(t, {x: u})), trial.type):
            return Broken(f"t : {trial.type}", f"{brief(whole)} has {_typed(_type_or_none(whole))}")
    scopes = trial.places(2, lambda t: t.size < _LARGE and bool(t.free) and any(names for names, _ in t.parts()))
    for _, t in scopes:
        if broken := _misplaced(t, _inviting_capture(t)):
            return broken
    return Result.HOLDS if places or scopes else None


def _inviting_capture(term: Term) -> dict[str, Term]:
    """For one or two free variables of `term`, terms made of the very names that it uses."""
    random = Random(term.size)
    binders = [x for _, t in positions(term) for names, _ in t.parts() for x in names]
    names = [*binders[:2], *binders, *sorted(term.free), binders[0] + "'"]
    replaced = random.sample(sorted(term.free), min(len(term.free), random.randint(1, 2)))
    return {x: apply(Var(random.choice(binders[:2])), [*map(Var, random.choices(names, k=2))]) for x in replaced}


def _misplaced(term: Term, terms: dict[str, Term]) -> Broken | None:
    result = substitute(term, terms)
    free = term.free.difference(terms).union(*(u.free for x, u in terms.items() if x in term.free))
    if result.free == free and (result.size > 10 * _LARGE or nameless(result) == nameless(term, terms)):
        return None
    instance = ", ".join(f"{brief(u)}/{x}" for x, u in terms.items())
    return Broken(f"({brief(term)})[{instance}] is {brief(result)}", "a variable is captured or lost in that")


def progress(trial: Trial) -> Finding:
    """A well-typed term is a value or takes a step, but for pred(0), division by 0, and rec on a negative number."""
    for stuck in (trial.reduction.stuck, trial.run.stuck):
        if stuck and not _may_be_stuck(stuck, trial):
            return Broken(f"t : {trial.type}", f"it gets stuck at {brief(stuck)}")
    return Result.HOLDS


def _may_be_stuck(term: Term, trial: Trial) -> bool:
    if not _is_partial(term, trial.conventions):
        return False
    operand = term.number if isinstance(term, Rec) else term.parts()[-1][1]
    n = trial.evaluate(operand, trial.side_budget()).outcome.value
    return n is None or (isinstance(n, int) and (n < 0 if isinstance(term, Rec) else n == 0))


def _is_partial(term: Term, conventions: Conventions) -> bool:
    """Whether the construct lacks a rule for some number."""
    if isinstance(term, Unary) and term.op == "pred":
        return not (conventions.pred_zero or conventions.integers)
    return (isinstance(term, Binary) and term.op == "/") or (isinstance(term, Rec) and conventions.integers)


def preservation(trial: Trial) -> Finding:
    """If t : τ and t ⇝ u then u : τ."""
    if not (steps := trial.reduction.steps):
        return None
    for step in steps[:20] if trial.bounds.thorough else steps[trial.term.size % min(5, len(steps)) :: 12]:
        if step.after.size < _LARGE and not _has_type(step.after, trial.type):
            return Broken(
                f"t : {trial.type}", f"it reduces to {brief(step.after)}, of {_typed(_type_or_none(step.after))}"
            )
    return Result.HOLDS


def determinism(trial: Trial) -> Finding:
    """Just one redex stands in an evaluation context, and it is the one that is contracted."""
    if not trial.sequential:
        return None
    by_value = trial.conventions.by_value
    stepper = Stepper("value" if by_value else "name", trial.conventions, trial.side_budget())
    steps = trial.reduction.steps[:20]
    for taken in steps if trial.bounds.thorough else steps[trial.term.size % max(1, len(steps)) :][:1]:
        if taken.before.size < _LARGE:
            with deep:
                due = [s for s in stepper.all_steps(taken.before) if _evaluates(s.before, s.position, by_value)]
            if [step.after for step in due] != [taken.after]:
                allowed = ", ".join(brief(step.after) for step in due) or "nothing"
                return Broken(f"{brief(taken.before)} steps to {brief(taken.after)}", f"the rules allow {allowed}")
    return Result.HOLDS


def big_and_small(trial: Trial) -> Finding:
    """t ⇓ v just when t ⇝* v."""
    run, reduction = trial.run, trial.reduction
    finding = _agree("big steps give", run.outcome, "small steps give", reduction.outcome)
    if finding is Result.HOLDS and run.value and not trial.foreign and run.value != reduction.end:
        return Broken(f"t ⇓ {brief(run.value)}", f"t ⇝* {brief(reduction.end)}")
    return finding


def confluence(trial: Trial) -> Finding:
    """Whichever redexes are contracted first, under fun too, the value is the same."""
    if trial.term.size > _LARGE or not trial.has_turn(trial.bounds.variant_stride):
        return None
    term, random = erase(trial.term), Random(trial.term.size)
    stepper = Stepper("value" if trial.conventions.by_value else "name", trial.conventions, trial.side_budget())
    for _ in range(2):
        with deep:
            steps = [s for s in stepper.all_steps(term) if s.after.size < _LARGE]
        term = random.choice(steps).after if steps else term
    far = [] if trial.reduction.outcome.settled or trial.reduction.end.size > _LARGE else [trial.reduction.end]
    t, *reducts = next(trial.observations(trial.term, term, *far))
    direct = trial.run if t is trial.term else trial.evaluate(t, trial.side_budget())

    def agrees(u: Term) -> Finding:
        finding = _agree("t gives", direct.outcome, "gives", trial.evaluate(u, trial.side_budget()).outcome)
        return (
            Broken(finding.left, f"its reduct {brief(u)} {finding.right}") if isinstance(finding, Broken) else finding
        )

    return overall(map(agrees, reducts))


def need(trial: Trial) -> Finding:
    """Call by need agrees with call by name."""
    by_need = evaluate_by_need(trial.term, trial.conventions, trial.budget(trial.bounds.steps))
    return _agree("by name it gives", _by_name(trial).outcome, "by need it gives", by_need.outcome)


def totality(trial: Trial) -> Finding:
    """A term without general recursion or partial operations has a value."""
    for t in subterms(trial.term):
        if isinstance(t, Fix | FixOp | RecFun) or _is_partial(t, trial.conventions):
            return None
    found = [trial.run.outcome, trial.denote(trial.term, 0, trial.budget(trial.bounds.steps))]
    for outcome, side in zip(found, ("evaluation", "⟦·⟧"), strict=True):
        if missing := _missing(outcome):
            return Broken("t is total", f"{side} gives no value: {missing.why}")
    return Result.HOLDS if found[0].settled else Result.INCONCLUSIVE


def _missing(outcome: Outcome) -> Outcome | None:
    """The outcome, or the first of its parts, that is ⊥."""
    if outcome.status == "bottom" or outcome.cut_off:
        return outcome
    return next(filter(None, map(_missing, outcome.parts)), None)


def value_and_name(trial: Trial) -> Finding:
    """A ground value that is reached by value is reached by name."""
    if isinstance(trial.type, Arrow) or not trial.sequential:
        return None
    by_value = trial.run if trial.conventions.by_value else trial.other_run
    if by_value.outcome.status == "bottom":
        return Result.HOLDS
    return _agree("by value it gives", by_value.outcome, "by name it gives", _by_name(trial).outcome)


def printing(trial: Trial) -> Finding:
    """A printed term reads back as the same term."""
    text = show(trial.term, {}, 20 * _LARGE)
    if text.endswith("…"):
        return None
    back = read_term(text, Scope(integers=trial.conventions.integers))
    return Result.HOLDS if back == trial.term else Broken(f"t prints as {text}", f"that reads as {back}")


def _agree(first: str, one: Outcome, second: str, other: Outcome) -> Finding:
    if not one.settled or not other.settled:
        return Result.INCONCLUSIVE
    return Result.HOLDS if one.agrees_with(other) else Broken(f"{first} {one}", f"{second} {other}")


def _by_name(trial: Trial) -> Run:
    return trial.other_run if trial.conventions.by_value else trial.run


def _type_or_none(term: Term) -> Type | None:
    try:
        return type_of(term)
    except IllTyped:
        return None


def _has_type(term: Term, τ: Type) -> bool:
    return _type_or_none(Ascribed(term, τ)) is not None


def _typed(τ: Type | None) -> str:
    return f"type {τ}" if τ else "no type"


def _is_value(term: Term, by_value: bool) -> bool:
    if isinstance(term := unfold(term), Pair):
        return not by_value or (_is_value(term.first, by_value) and _is_value(term.second, by_value))
    return isinstance(term, VALUES)


def _evaluates(term: Term, path: Path, by_value: bool) -> bool:
    """Whether `path` leads to the hole of an evaluation context. This is their grammar, written afresh."""
    for index in path:
        match term := unfold(term):
            case Unary() | If() | Ifz() | Rec() | App() | Binary() | Project() | LetUnit() if index == 0:
                pass
            case Let() | Pair() if index == 0 and by_value:
                pass
            case Binary(_, left, _) | App(left, _) | Pair(left, _) if by_value or isinstance(term, Binary):
                if not _is_value(left, by_value):
                    return False
            case _:
                return False
        term = term.parts()[index][1]
    return True
