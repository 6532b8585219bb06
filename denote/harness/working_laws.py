"""Laws of the working that `--explain` shows. Each docstring is the law's statement."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from more_itertools import ilen

from denote.generation.random_terms import Generator, Visible, typed_omega
from denote.harness.trials import Broken, Finding, Result, Trial, is_bottom, overall, shown
from denote.working.denoting.expressions import program
from operational.limits import OUT_OF_BOUNDS
from operational.outcomes import Outcome
from operational.syntax.terms import (
    App,
    Bool,
    Fix,
    FixOp,
    Fun,
    Let,
    Num,
    Project,
    RecFun,
    Term,
    abstract,
    is_omega,
    subterms,
)
from operational.syntax.types import BOOL, NAT, Arrow, Product, Type, at_nat
from operational.typing.principal import infer_common

_LARGEST = 60
_SAMPLES = 4
_ITERATES = 3
_SHALLOW, _DEEP = 12, 150


def calculation(trial: Trial) -> Finding:
    """All the lines of a calculation by `run --explain` denote the same."""
    if not _is_tried(trial):
        return None
    from denote.working.denoting.denotations import Problem, worked

    _, said = worked(Problem(trial.term, trial.conventions, {}), trial.budget(None), trial.bounds.proof_steps)
    return overall(finding for lines in said for finding in equal_lines(trial, lines))


def iterates(trial: Trial) -> Finding:
    """The term that `chain --explain` gives for the k-th iterate has no recursion but Ω, and denotes ⟦t⟧ₖ."""
    if not trial.recursive or not _is_tried(trial):
        return None
    from denote.working.denoting.approximants import approximants

    found = approximants(trial.term, trial.type, _ITERATES, trial.conventions, trial.budget(None))
    return overall(finding for k, term in enumerate(found) for finding in _is_iterate(trial, term, k))


def _is_tried(trial: Trial) -> bool:
    return not trial.foreign and trial.has_turn(trial.bounds.working_stride) and ilen(subterms(trial.term)) <= _LARGEST


def equal_lines(trial: Trial, lines: Sequence[Term]) -> Iterator[Finding]:
    """Lines may reach a value at different depths, so one that has none yet is given far more."""
    programs = list(dict.fromkeys(_with_lets(program(line)) for line in lines))
    variables = sorted({x for t in programs for x in t.free})
    closed = [abstract(variables, t) for t in programs]
    for terms in _observed(trial, closed) if len(closed) > 1 else ():
        outcomes = [_outcome(trial, t, _SHALLOW) for t in terms]
        valued = next(((t, o) for t, o in zip(terms, outcomes, strict=True) if o and not is_bottom(o)), None)
        for term, outcome in zip(terms, outcomes, strict=True):
            if valued and outcome and outcome.cut_off:
                outcome = _outcome(trial, term, _DEEP)
            if not outcome or (valued and outcome.cut_off):
                yield Result.INCONCLUSIVE
            elif valued and not outcome.agrees_with(valued[1]):
                yield Broken(f"⟦{valued[0]}⟧ = {valued[1]}", f"⟦{term}⟧ = {shown(outcome)}")
            else:
                yield Result.HOLDS


def _with_lets(term: Term) -> Term:
    """The equation for `let` writes it as a λ that is applied, which has no type if the variable is polymorphic."""
    match term := term.map(_with_lets):
        case App(Fun(x, None, body), bound):
            return Let(x, bound, body)
    return term


def _is_iterate(trial: Trial, term: Term, k: int) -> Iterator[Finding]:
    if any(isinstance(t, Fix | FixOp | RecFun) and not is_omega(t) for t in subterms(term)):
        yield Broken(f"iterate {k} is to have no recursion", f"it is {term}")
    for whole, iterate in _observed(trial, [trial.term, term]):
        wanted, found = _outcome(trial, whole, k), _outcome(trial, iterate, k)  # An argument may recur.
        if not wanted or not found:
            yield Result.INCONCLUSIVE
        elif shown(wanted) != shown(found):
            yield Broken(f"⟦{whole}⟧ at depth {k} is {shown(wanted)}", f"⟦{iterate}⟧ = {shown(found)}")
        else:
            yield Result.HOLDS


def _outcome(trial: Trial, term: Term, depth: int) -> Outcome | None:
    try:
        outcome = trial.denote(term, depth)
    except OUT_OF_BOUNDS:
        trial.clock.spend(0)
        return None
    return outcome if outcome.settled or outcome.cut_off else None


def _observed(trial: Trial, terms: Sequence[Term]) -> Iterator[list[Term]]:
    """The terms, all taken to a ground type in the same way. By value, some are only asked whether they are ⊥."""
    whole, random = at_nat(infer_common(terms).type), Random(terms[0].size)
    for _ in range(_SAMPLES * (1 + 4 * trial.bounds.thorough) if isinstance(whole, Arrow | Product) else 1):
        τ, seen = whole, list(terms)
        while isinstance(τ, Arrow | Product):
            if trial.conventions.by_value and random.random() < 0.1:
                τ, seen = NAT, [App(Fun("x", None, Num(0)), t) for t in seen]
            elif isinstance(τ, Arrow):
                argument = _argument(τ.source, trial, random)
                τ, seen = τ.target, [App(t, argument) for t in seen]
            else:
                i = random.randrange(2)
                τ, seen = τ.parts()[i], [Project(i, t) for t in seen]
        yield seen


def _argument(τ: Type, trial: Trial, random: Random) -> Term:
    if random.random() < 0.12:
        return typed_omega(τ)
    if τ == NAT:
        return Num(random.randrange(-2 if trial.conventions.integers else 0, 5))
    if τ == BOOL:
        return Bool(random.random() < 0.5)
    return Generator(random, trial.conventions.by_value).term(τ, Visible(), 5)
