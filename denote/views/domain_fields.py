"""The answers about domains as the fields of their JSON objects."""

from __future__ import annotations

from denote.questions.domain_answers import Definable, DomainListing
from denote.views.look import Look
from denote.views.outcome_fields import Fields, present, rows


def domain_fields(answer: object, look: Look) -> Fields:
    if isinstance(answer, DomainListing):
        return _domain(answer, look)
    if isinstance(answer, Definable):
        kinds = {name: getattr(answer, name) for name in ("monotone", "stable", "definable")}
        return {"type": str(answer.type)} | kinds | present(term=answer.term and str(answer.term), why=answer.why)
    raise TypeError(f"{type(answer).__name__} has no JSON form")


def _domain(answer: DomainListing, look: Look) -> Fields:
    counts = {name: getattr(answer, name) for name in ("size", "edges", "definable", "stable")}
    part = None if answer.upto is None else {"upto": answer.upto, "size": answer.listed}
    elements = [
        e._asdict() | {"table": rows(e.table), "term": e.term and str(e.term), "covered_by": list(e.covered_by)}
        for e in answer.elements(look.full)
    ]
    return {"type": str(answer.type)} | counts | present(part=part, why=answer.why) | {"elements": elements}
