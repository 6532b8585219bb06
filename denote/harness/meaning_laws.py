"""Laws of ⟦·⟧, and those that tie it to evaluation. Each docstring is the law's statement."""

from __future__ import annotations

from collections.abc import Iterator

from denote.harness.trials import Broken, Finding, Result, Trial, is_bottom, overall, same, shown
from denote.semantics.approximants import outcome_of
from denote.semantics.embedding import embed
from operational.errors import PcfError
from operational.evaluation.primitives import brief
from operational.limits import Exhausted, deep
from operational.syntax.substitution import replace_at, substitute
from operational.syntax.terms import (
    App,
    Bool,
    Fix,
    FixOp,
    Fun,
    Hole,
    Let,
    Num,
    Pair,
    RecFun,
    Term,
    Unit,
    find,
    omega,
    unfold,
)
from operational.typing.principal import infer

_SHALLOW = 6
_MAX_UNROLLED = 1_500


def soundness(trial: Trial) -> Finding:
    """If t ⇓ v then ⟦t⟧ = ⟦v⟧, at a depth of one more than the number of unfoldings."""
    run = trial.run
    if run.value is None:
        return Result.HOLDS if run.outcome.settled else Result.INCONCLUSIVE
    for t, v in trial.observations(trial.term, run.value):
        budget = trial.budget(trial.bounds.steps)
        expected = trial.denote(v, _SHALLOW, budget)
        if is_bottom(expected):
            depth = _SHALLOW
        elif run.unfoldings is None:
            depth = trial.bounds.depth
        else:  # With por, the least depth of the value may not have been found.
            own = 0 if t is trial.term else _SHALLOW if expected.depth is None else expected.depth
            depth = own + run.unfoldings + 1
        if not same(found := trial.denote(t, depth, budget), expected):
            if found.cut_off and run.unfoldings is None:
                return Result.INCONCLUSIVE
            return Broken(
                f"⟦{brief(t)}⟧ = {shown(found)} at depth {depth}",
                f"it evaluates to {brief(v)}, which denotes {shown(expected)}",
            )
    return Result.HOLDS


def adequacy(trial: Trial) -> Finding:
    """At a ground type, if ⟦t⟧ = ⟦v⟧ then t ⇓ v."""
    return overall(map(_adequate, trial.ground_parts()))


def _adequate(trial: Trial) -> Finding:
    denoted, reached = trial.denotation, trial.run.outcome
    if denoted.status == "bottom":
        return Result.HOLDS
    if not denoted.settled or not reached.settled:
        return Result.INCONCLUSIVE
    if denoted.agrees_with(reached):
        return Result.HOLDS
    return Broken(f"⟦t⟧ = {denoted}", f"t has no value: {reached.why}" if reached.why else f"t ⇓ {reached}")


def compositionality(trial: Trial) -> Finding:
    """⟦C[t]⟧ = ⟦C⟧(⟦t⟧), where C may bind the free variables of t."""
    if (trial.foreign and trial.foreign.denotation) or not trial.has_turn(trial.bounds.variant_stride):
        return None

    def instances() -> Iterator[Finding]:
        for path, part in trial.places(1, lambda t: bool(t.free)) or trial.places(1):
            whole, context = next(trial.observations(trial.term, replace_at(trial.term, path, Hole())))
            budget = trial.side_budget()
            try:
                captured = infer(context).captured
            except PcfError:  # The hole would have to be polymorphic.
                continue
            if find(context, Let) and not all(captured[x].closed for x in part.free):  # So might this variable.
                continue
            outer, inner = (embed(t, trial.conventions, _SHALLOW, budget) for t in (context, part))
            composed = outcome_of(outer(inner)({}), 0)
            direct = trial.denote(whole, _SHALLOW)
            if not same(direct, composed):
                yield Broken(f"⟦C[t]⟧ = {shown(direct)}", f"⟦C⟧(⟦t⟧) = {shown(composed)} for C = {brief(context)}")
            yield Result.HOLDS

    return overall(instances())


def substitution_instance(term: Term) -> tuple[Term, str, Term] | None:
    """t, x and u, if `term` binds x to u in t."""
    match term:
        case Let(x, u, t) | App(Fun(x, _, t), u):
            return t, x, u
    return None


def _is_value(term: Term) -> bool:
    if isinstance(term, Pair):
        return _is_value(term.first) and _is_value(term.second)
    return isinstance(term, Num | Bool | Unit | Fun)


def substitution(trial: Trial) -> Finding:
    """⟦t[u/x]⟧(ρ) = ⟦t⟧(ρ[x ↦ ⟦u⟧(ρ)]); by value, where u is a value."""

    def applies(term: Term) -> bool:
        found = substitution_instance(term)
        return bool(found and (not trial.conventions.by_value or _is_value(found[2])))

    def instances() -> Iterator[Finding]:
        for path, binding in trial.places(2, applies):
            t, x, u = substitution_instance(binding) or (binding, "", binding)
            substituted = replace_at(trial.term, path, substitute(t, {x: u}))
            for left, right in trial.observations(trial.term, substituted):
                yield _equal(trial, left, right, _SHALLOW)

    return overall(instances())


def unrolling(trial: Trial) -> Finding:
    """⟦t⟧ₖ is the denotation of t with every fix unrolled k times onto Ω."""
    if not trial.has_approximants or not trial.recursive:
        return None
    depths = (0, 1, 2, 3) if trial.bounds.thorough else (trial.term.size % 4,)
    observed = [t for (t,) in trial.observations(trial.term)]
    return overall(_equal(trial, t, _unrolled(t, k), k) for k in depths for t in observed)


def ascent(trial: Trial) -> Finding:
    """⟦t⟧ₖ ⊑ ⟦t⟧ₖ₊₁, and a value first appears at the depth that is reported for it."""
    if not trial.has_approximants or not trial.recursive:
        return None
    for (t,) in trial.observations(trial.term):
        top = trial.denote(t, _SHALLOW + 1)
        least = None if trial.foreign else top.depth  # A user's semantics reports no depth.
        for k in range(max(0, least - 1), least + 1) if least is not None else (_SHALLOW - 1, _SHALLOW):
            below = trial.denote(t, k)
            if least is None:
                holds = is_bottom(below) or same(below, top)
            else:
                holds = same(below, top) if k == least else is_bottom(below)
            if not holds:
                upper = f"{shown(top)} at depth {_SHALLOW + 1}" + f", said to need depth {least}" * (least is not None)
                return Broken(f"⟦{brief(t)}⟧ = {shown(below)} at depth {k}", f"it is {upper}")
    return Result.HOLDS


def monotonicity(trial: Trial) -> Finding:
    """⟦C[Ω]⟧ ⊑ ⟦C[t]⟧: what is less defined inside is no more defined outside."""
    if not trial.has_turn(trial.bounds.variant_stride):
        return None
    for path, _ in trial.places(2):
        for less, more in trial.observations(replace_at(trial.term, path, omega()), trial.term):
            low = trial.denote(less, _SHALLOW)
            if not is_bottom(low) and not same(low, high := trial.denote(more, _SHALLOW)):
                return Broken(f"⟦{brief(less)}⟧ = {low}", f"⟦{brief(more)}⟧ = {shown(high)}")
    return Result.HOLDS


def _equal(trial: Trial, t: Term, u: Term, depth: int) -> Finding:
    if same(first := trial.denote(t, depth), second := trial.denote(u, depth)):
        return Result.HOLDS
    return Broken(f"⟦{brief(t)}⟧ = {shown(first)} at depth {depth}", f"⟦{brief(u)}⟧ = {shown(second)}")


@deep
def _unrolled(term: Term, k: int) -> Term:
    def visit(t: Term) -> Term:
        t = unfold(t)
        t = t.map(visit)
        if isinstance(t, RecFun):
            t = Fix(t.itself, None, Fun(t.name, None, t.body))
        if isinstance(knot := t, Fix | FixOp):
            t = omega()
            for _ in range(k):
                t = substitute(knot.body, {knot.name: t}) if isinstance(knot, Fix) else App(knot.function, t)
        if t.size > _MAX_UNROLLED:
            raise Exhausted("the unrolled term is too large")
        return t

    return visit(term)
