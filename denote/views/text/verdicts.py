"""Verdicts on contextual equivalence as text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from denote.questions.answers import Classification, Equivalence
from denote.views.look import Look
from operational.syntax.terms import POR, Term, spine

if TYPE_CHECKING:
    from denote.equivalence.pairs import Observation

_ORDER = {"left": "left ≤ right", "right": "right ≤ left", "neither": "neither is below the other"}


def equivalence(answer: Equivalence, look: Look) -> Iterator[str]:
    style = {0: "good", 1: "bad", 3: "doubt"}[answer.exit_status]
    yield from look.say(headline(answer), style=style)
    for line in details(answer):
        yield from look.say(line, "  ")
    for seen in answer.tried if look.full else ():
        yield from look.say(
            f"{answer.subjects[0].show(seen.context)}    left {seen.left}, right {seen.right}", "  tried  "
        )


def headline(answer: Equivalence) -> str:
    verdict = answer.verdict.replace("-", " ")
    if answer.witness:
        return f"{verdict}, in the context  {answer.subjects[0].show(answer.witness.context)}"
    if answer.parallel_witness:
        place = _arguments(answer, answer.parallel_witness.context)
        return f"{verdict}, {'and' if verdict == 'unknown' else 'yet'} the denotations differ, at {place}"
    return f"{verdict}, by {answer.method}" if answer.method else verdict


def details(answer: Equivalence) -> Iterator[str]:
    if (seen := answer.witness or answer.parallel_witness) and not answer.working:
        yield from _sides(seen)
    if answer.method and not (answer.witness or answer.checked):
        named = f"{answer.verdict} by {answer.method}, which" if answer.parallel_witness else "this method"
        yield f"{named} stands outside the checker"
    if not answer.working or answer.verdict == "unknown":
        yield from answer.steps
    for i, lemma in enumerate(answer.lemmas, 1):
        yield f"your lemma {i} is {lemma.status}{'' if lemma.status == 'proved' else ', and was not used'}"
        if lemma.counterexample:
            yield f"its sides differ in the context  {answer.subjects[0].show(lemma.counterexample.context)}"
            yield from _sides(lemma.counterexample)
    if answer.suspicious:
        yield f"suspicious: the context  {answer.subjects[0].show(answer.suspicious.context)}"
        yield from _sides(answer.suspicious)
    if answer.below:
        yield _ORDER[answer.below]
    if not seen and not (answer.working and answer.denotations == "equal" and answer.verdict == "equivalent"):
        yield {"equal": "the denotations are equal", "different": "the denotations differ"}.get(
            answer.denotations, "it is not known whether the denotations are equal"
        )
    if not any(subject.typing.type.closed for subject in answer.subjects):
        yield f"compared at {answer.type}: any type variables are nat"


def _sides(seen: Observation) -> Iterator[str]:
    for name, outcome in (("left ", seen.left), ("right", seen.right)):
        yield f"{name}  {outcome}   {outcome.why or ''}".rstrip()


def _arguments(answer: Equivalence, context: Term) -> str:
    show, arguments = answer.subjects[0].show, spine(context)[1]
    return ", ".join("por" if argument == POR else show(argument) for argument in arguments) or show(context)


def classification(answer: Classification, look: Look) -> Iterator[str]:
    for i, members in enumerate(answer.classes):
        for member in members:
            yield from look.say(str(member), f"{i:2}  " if member is members[0] else "  ≅ ")
    for label, pairs in (("order: ", answer.below), ("undecided: ", answer.undecided)):
        if pairs:
            yield from look.say(label + ", ".join(f"{i} ≤ {j}" for i, j in pairs))
