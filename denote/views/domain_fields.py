"""The answers about domains as the fields of their JSON objects."""

from __future__ import annotations

from denote.questions.domain_answers import Bounds, Definable, DomainElement, DomainListing, FixedPoints
from denote.views.look import Look
from denote.views.outcome_fields import Fields, present, rows


def domain_fields(answer: object, look: Look) -> Fields:
    match answer:
        case DomainListing():
            return _domain(answer, look)
        case Bounds():
            found = _named(answer, "domain of upper lower lub glb minimal_upper maximal_lower")
            return found | present(why=answer.why)
        case FixedPoints():
            found = _named(answer, "function domain monotone fixed prefixed chain least")
            return found | present(why=answer.why, notes=list(answer.notes) or None)
        case Definable():
            return _definable(answer, look)
    raise TypeError(f"{type(answer).__name__} has no JSON form")


def _domain(answer: DomainListing, look: Look) -> Fields:
    return (
        present(type=answer.type and str(answer.type))
        | _named(answer, "domain size edges definable stable pointed lattice functions strict")
        | present(
            part=None if answer.upto is None else {"upto": answer.upto, "size": answer.listed},
            why=answer.why,
            why_not_pointed=answer.why_not_pointed,
            why_not_lattice=answer.why_not_lattice,
        )
        | {"elements": list(map(_element, answer.elements(look.full)))}
    )


def _definable(answer: Definable, look: Look) -> Fields:
    listed = answer.all and answer.solutions is not None
    return (
        {"type": str(answer.type)}
        | _named(answer, "monotone stable definable solutions")
        | present(term=answer.term and str(answer.term), why=answer.why, uncounted=answer.uncounted)
        | present(elements=[_element(e, in_order=False) for e in answer.elements(look.full)] if listed else None)
    )


def _element(e: DomainElement, in_order: bool = True) -> Fields:
    found: Fields = {"text": e.text}
    if e.table is not None:
        found["table"] = rows(e.table)
    if e.stable is not None:
        found |= {"stable": e.stable, "definable": e.definable, "term": e.term and str(e.term)}
    return found | present(known_as=e.known_as, covered_by=list(e.covered_by) if in_order else None)


def _named(answer: object, names: str) -> Fields:
    return {name: getattr(answer, name) for name in names.split()}
