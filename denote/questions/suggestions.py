"""What a user may hand to equiv beside the two terms: contexts to try, and lemmas to prove."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from denote.equivalence.pairs import Comparison
from denote.questions.settings import Settings
from denote.questions.subjects import Subject, subjects
from operational.errors import PcfError, Source, Span, UnknownName
from operational.syntax.files import from_text
from operational.syntax.substitution import fill
from operational.syntax.terms import Ascribed, Fix, Fun, Hole, Por, Rec, Term, find
from operational.syntax.types import Compound, at_nat, number_type
from operational.typing.principal import infer, infer_common
from operational.typing.rules import IllTyped

_SIGNS = re.compile(r"[(\[{⟨]|[)\]}⟩]|⊑|\\sqsubseteq|<=|≤|[>!:=]=|=>|=")
_ORDERED = {"⊑": True, "\\sqsubseteq": True, "=": False, "<=": True, "≤": True}
"""The signs that may stand between the sides of a lemma, the likeliest first."""

_MAX_PLACES = 30


def pairing(given: Sequence[Subject], ordered: bool) -> Comparison:
    """The first and the last term, at the type that all have in common."""
    settings, terms = given[0].settings, [subject.term for subject in given]
    typing, number = infer_common(terms, given[0].scope.free, settings.integers), number_type(settings.integers)
    free = {x: at_nat(τ, number) for x, τ in typing.free.items() if any(x in term.free for term in terms)}
    return Comparison(
        terms[0],
        terms[-1],
        at_nat(typing.type, number),
        free,
        settings.conventions,
        settings.por,
        ordered,
        settings.depth_or(),
    )


def own_context(text: Term | str, pair: Comparison, settings: Settings) -> Term:
    context = subjects(text, replace(settings, free=""), "any term")[-1].term
    if not find(context, Hole):
        raise PcfError("a context needs a hole, written [-]", context.at)
    if (por := find(context, Por)) and not pair.por:
        raise PcfError("a context may use por only under --por", por.at)
    for term in (pair.left, pair.right):
        typing = infer(fill(context, Ascribed(term, pair.result_type, at=term.at)), None, settings.integers)
        if typing.free:
            raise PcfError(f"the context does not bind {min(typing.free)}", context.at)
        if isinstance(typing.type, Compound):
            raise PcfError(f"a context must have a ground type, and this one has {typing.type}", context.at)
    for x, binder in _bound_to_computations(context) if pair.conventions.by_value else ():
        if x in pair.free:
            message = f"by value a free variable stands for a value, and this context binds {x} to a computation"
            raise PcfError(message, binder.at, f"bind it with fun or let, as in  let {x} = … in [-]")
    return context


def _bound_to_computations(context: Term) -> Iterator[tuple[str, Term]]:
    """The variables at a hole that stand for a recursive call not yet evaluated, each with its binder."""
    pending: list[tuple[Term, dict[str, Term]]] = [(context, {})]
    while pending:
        term, lazy = pending.pop()
        if isinstance(term, Hole):
            yield from lazy.items()
        for names, part in term.parts():
            inner = {x: binder for x, binder in lazy.items() if x not in names} if names else lazy
            if names and (isinstance(term, Rec) or (isinstance(term, Fix) and not isinstance(part, Fun))):
                inner[names[-1]] = term
            pending.append((part, inner))


def own_lemma(text: str, settings: Settings) -> Comparison:
    """`LEFT = RIGHT` or `LEFT ⊑ RIGHT`. The sign is the one outside all brackets that has a term on each side."""
    source, errors = from_text("--lemma", text), list[PcfError]()
    for sign, ordered in _ORDERED.items():
        found: list[tuple[Span, Comparison]] = []
        for place in islice(_outside_brackets(source, sign), _MAX_PLACES):
            sides = source.text[: place.start], re.sub(".", " ", source.text[: place.end]) + source.text[place.end :]
            try:
                given = [subjects([Source(source.name, side)], settings)[-1] for side in sides]
                found.append((place, pairing(given, ordered)))
            except PcfError as error:
                errors.append(_in_the_whole(error, source))
        if len(found) > 1:
            raise PcfError(f"this {sign} or an earlier one may divide the lemma", found[1][0], "bracket its two sides")
        if found:
            return found[0][1]
    plain = PcfError("a lemma is two terms with = or ⊑ between them", Span(source, 0, len(source.text)))
    raise next((e for e in errors if isinstance(e, IllTyped | UnknownName)), errors[-1] if errors else plain)


def _outside_brackets(source: Source, sign: str) -> Iterator[Span]:
    depth = 0
    for found in _SIGNS.finditer(source.text):
        depth += (found[0] in "([{⟨") - (found[0] in ")]}⟩")
        if not depth and found[0] == sign:
            yield Span(source, found.start(), found.end())


def _in_the_whole(error: PcfError, source: Source) -> PcfError:
    if error.at and error.at.source.name == source.name:
        error.at = Span(source, error.at.start, error.at.end)
    return error
