"""equiv, and sorting many terms into classes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from denote.equivalence.deciding import decide
from denote.equivalence.pairs import Findings, Pair
from denote.questions.answers import Classification, Equivalence
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, Subject, subjects
from operational.errors import PcfError
from operational.limits import Budget
from operational.syntax.substitution import fill
from operational.syntax.terms import Ascribed, Hole, Por, Term, find
from operational.syntax.types import Arrow, at_nat
from operational.typing.principal import infer, infer_common

_SECOND_QUESTION = 0.6


def equiv(
    left: ProgramLike, right: ProgramLike, settings: Settings, preorder: bool, seed: int, contexts: Sequence[Term | str]
) -> Equivalence:
    settings.require("equiv")
    first, second = (subjects(program, settings)[-1] for program in (left, right))
    pair, budget = _pairing([first, second], preorder), settings.budget()
    found = decide(pair, budget, seed, [_own_context(context, pair, settings) for context in contexts])
    yes, no = ("below", "not-below") if preorder else ("equivalent", "different")
    verdict = no if found.witness else yes if found.proof else "unknown"
    denotations, below = _denotations(found), None
    reverse = replace(pair, left=pair.right, right=pair.left, ordered=True)
    spare = Budget(min(_SECOND_QUESTION, budget.seconds_left))
    if preorder and denotations == "equal":  # So far it is only known that one is below the other.
        denotations = _denotations(decide(reverse, spare, seed))
    elif found.witness and not preorder:
        lower = "left" if found.witness.left.value is None else "right" if found.witness.right.value is None else None
        order = lower and decide(reverse if lower == "right" else replace(pair, ordered=True), spare, seed)
        below = "neither" if not order or order.witness else lower if order.proof else None
    searched = [f"{len(found.tried):,} contexts were run", *(f"{k}: {v}" for k, v in found.searched.items())]
    return Equivalence(
        subjects=(first, second),
        type=pair.result_type,
        verdict=verdict,
        denotations=denotations,
        method=found.found_by or (found.proof.method if found.proof else None),
        steps=[] if found.witness else found.proof.steps if found.proof else searched,
        witness=found.witness,
        parallel_witness=None if found.witness else found.parallel_witness,
        suspicious=found.suspicious if verdict == "unknown" else None,
        below=below,
        tried=found.tried,
    )


def classify(terms: Sequence[ProgramLike], settings: Settings) -> Classification:
    settings.require("classify")
    given = [subjects(term, settings)[-1] for term in terms]
    classes: list[list[Term]] = []
    if not given:
        return Classification([], [], [])
    pair = _pairing(given, False)

    def ask(left: Term, right: Term, ordered: bool) -> Findings:
        return decide(replace(pair, left=left, right=right, ordered=ordered), settings.budget())

    for subject in given:
        home = next((members for members in classes if ask(members[0], subject.term, False).proof), None)
        home.append(subject.term) if home else classes.append([subject.term])
    order = {(i, j): ask(classes[i][0], classes[j][0], True) for i, j in permutations(range(len(classes)), 2)}
    below = [indices for indices, found in order.items() if found.proof]
    return Classification(
        classes, below, [indices for indices, found in order.items() if not (found.proof or found.witness)]
    )


def _pairing(given: Sequence[Subject], ordered: bool) -> Pair:
    """The first and the last term, at the type that all have in common."""
    settings, terms = given[0].settings, [subject.term for subject in given]
    typing = infer_common(terms, given[0].scope.free)
    free = {x: at_nat(τ) for x, τ in typing.free.items() if any(x in term.free for term in terms)}
    return Pair(
        terms[0], terms[-1], at_nat(typing.type), free, settings.conventions, settings.por, ordered, settings.depth_or()
    )


def _denotations(found: Findings) -> str:
    if found.witness or found.parallel_witness:
        return "different"
    return "equal" if found.denotations_known else "unknown"


def _own_context(text: Term | str, pair: Pair, settings: Settings) -> Term:
    context = subjects(text, replace(settings, free=""), contexts=True)[-1].term
    if not find(context, Hole):
        raise PcfError("a context needs a hole, written [-]", context.at)
    if (por := find(context, Por)) and not pair.por:
        raise PcfError("a context may use por only under --por", por.at)
    for term in (pair.left, pair.right):
        typing = infer(fill(context, Ascribed(term, pair.result_type, at=term.at)))
        if typing.free:
            raise PcfError(f"the context does not bind {min(typing.free)}", context.at)
        if isinstance(typing.type, Arrow):
            raise PcfError(f"a context must have type nat or bool, and this one has {typing.type}", context.at)
    return context
