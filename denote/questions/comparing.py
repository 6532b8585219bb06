"""equiv, and sorting many terms into classes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from denote.equivalence.deciding import decide
from denote.equivalence.pairs import Comparison, Findings
from denote.equivalence.proving import Prover
from denote.provers.accepting import Accepted
from denote.questions.answers import Classification, Equivalence, UsersLemma
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, Subject, together
from denote.questions.suggestions import own_context, own_lemma, pairing
from denote.working.blocks import Working
from operational.limits import Budget
from operational.syntax.terms import Term

_SECOND_QUESTION = 25_000
_LEMMA_STEPS_PER_SECOND = 40_000  # Of the time limit. All the lemmas together get so many, about half of the work.


def equiv(
    left: ProgramLike,
    right: ProgramLike,
    settings: Settings,
    preorder: bool,
    seed: int,
    contexts: Sequence[Term | str],
    lemmas: Sequence[str] = (),
) -> Equivalence:
    settings.require("equiv")
    ((*_, first), (*_, second)), settings = together([left, right], settings)
    pair = pairing([first, second], preorder)
    own_contexts = [own_context(context, pair, settings) for context in contexts]
    own_lemmas = [own_lemma(lemma, settings) for lemma in ([lemmas] if isinstance(lemmas, str) else lemmas)]
    prover = Prover([pair, *own_lemmas], budget := settings.budget())
    share = _LEMMA_STEPS_PER_SECOND * settings.timeout / max(1, len(own_lemmas))
    reports = [_reported(lemma, decide(lemma, budget, seed, (), prover, share)) for lemma in own_lemmas]
    found = decide(pair, budget, seed, own_contexts, prover)
    grounds = None if found.witness else found.grounds
    yes, no = ("below", "not-below") if preorder else ("equivalent", "different")
    verdict = no if found.witness else yes if grounds else "unknown"
    denotations, below = _other_direction(pair, found, Budget(budget.seconds_left, 2 * _SECOND_QUESTION), seed)
    searched = [f"{len(found.tried):,} contexts were run", *(f"{k}: {v}" for k, v in found.searched.items())]
    steps, proof, working = _argument(pair, found, first, second)
    if verdict == "unknown":
        steps = [*searched, *_unfinished(pair, found, prover)]
    return Equivalence(
        subjects=(first, second),
        type=pair.result_type,
        verdict=verdict,
        denotations=denotations,
        method=found.found_by or (grounds.method if grounds else None),
        steps=steps,
        witness=found.witness,
        parallel_witness=None if found.witness else found.parallel_witness,
        suspicious=found.suspicious if verdict == "unknown" else None,
        below=below,
        tried=found.tried,
        working=working,
        accepted=proof,
        stuck=found.stuck if verdict == "unknown" else None,
        lemmas=reports,
    )


def classify(terms: Sequence[ProgramLike], settings: Settings) -> Classification:
    settings.require("classify")
    programs, settings = together(terms, settings)
    given = [found[-1] for found in programs]
    classes: list[list[Term]] = []
    if not given:
        return Classification([], [], [])
    pair = pairing(given, False)

    def ask(left: Term, right: Term, ordered: bool) -> Findings:
        return decide(replace(pair, left=left, right=right, ordered=ordered), settings.budget())

    for subject in given:
        home = next((members for members in classes if ask(members[0], subject.term, False).grounds), None)
        home.append(subject.term) if home else classes.append([subject.term])
    order = {(i, j): ask(classes[i][0], classes[j][0], True) for i, j in permutations(range(len(classes)), 2)}
    below = [indices for indices, found in order.items() if found.grounds]
    return Classification(
        classes, below, [indices for indices, found in order.items() if not (found.grounds or found.witness)]
    )


def _argument(
    pair: Comparison, found: Findings, first: Subject, second: Subject
) -> tuple[list[str], Accepted | None, Working | None]:
    """The outline; the proof, in the steps that any working shows; and the working, if that is asked for."""
    steps, proof = [], None
    if found.grounds and not found.witness:
        from denote.working.proofs.outlines import outline

        proof = found.grounds.proof
        steps = outline(proof) if proof else found.grounds.steps
    if not first.settings.explain:
        return steps, proof, None
    from denote.working.comparisons.verdicts import Explanation

    explanation = Explanation(pair, (first.show, second.show), first.settings.timeout)
    working = explanation.working(found)
    return steps, explanation.proof or proof, working


def _unfinished(pair: Comparison, found: Findings, prover: Prover) -> list[str]:
    from denote.working.proofs.outlines import unfinished

    return unfinished(found.stuck, prover.shop, [pair.left, pair.right]) if found.stuck else []


def _reported(lemma: Comparison, found: Findings) -> UsersLemma:
    """It is used only if the checker has accepted a proof of it, so it is about denotations."""
    counterexample = found.witness or found.parallel_witness
    status = "false" if counterexample else "proved" if found.checked else "unproved"
    return UsersLemma(lemma.left, "⊑" if lemma.ordered else "=", lemma.right, status, counterexample)


def _other_direction(pair: Comparison, found: Findings, budget: Budget, seed: int) -> tuple[str, str | None]:
    """Whether the denotations are equal; and of two different terms, which is below the other."""

    def ask(left: Term, right: Term) -> Findings:
        return decide(replace(pair, left=left, right=right, ordered=True), budget, seed, steps=_SECOND_QUESTION)

    if pair.ordered:  # So far it is known at most that one is below the other.
        return _denotations(ask(pair.right, pair.left) if _denotations(found) == "equal" else found), None
    if not found.witness:
        return _denotations(found), None
    for side, lower, upper in (("left", pair.left, pair.right), ("right", pair.right, pair.left)):
        if getattr(found.witness, side).status == "bottom":
            order = ask(lower, upper)
            return "different", "neither" if order.witness else side if order.grounds else None
    return "different", "neither"


def _denotations(found: Findings) -> str:
    if found.witness or found.parallel_witness:
        return "different"
    return "equal" if found.denotations_known else "unknown"
