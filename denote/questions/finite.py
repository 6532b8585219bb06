"""The question domain: the elements of a domain, their order, and how many there are of each kind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from denote.definability.elements import FiniteType
from denote.questions.domain_answers import DomainListing
from denote.questions.domain_subjects import DomainLike, DomainSubject, domain_subject
from denote.questions.settings import DEFAULT_UPTO, Settings
from domains import Domain, FunctionSpace, InfiniteError, StrictFunctionSpace, TooLargeError
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit

_READABLE_PART = 40


def domain(given: DomainLike, settings: Settings) -> DomainListing:
    settings.require("domain")
    subject, budget = domain_subject(given, settings), settings.budget()
    upto = _readable_upto(subject) if settings.upto is None else settings.upto
    elements = subject.elements(upto)
    whole = subject.whole if subject.infinite else elements.order
    facts: dict[str, Any] = {"pointed": whole.pointed, "why_not_pointed": whole.why_not_pointed()}
    with suppress(InfiniteError):
        facts |= {"lattice": whole.lattice, "why_not_lattice": whole.why_not_lattice()}
    if subject.infinite:
        facts["why"] = "the domain is infinite" if subject.type else "the domain is built from an infinite set"
    else:
        try:
            facts.update(_counts(whole, subject.finite_type(upto), budget))
        except OUT_OF_BOUNDS as error:
            facts["why"] = bound_hit(error)
    return DomainListing(**vars(elements), **facts)


def _readable_upto(subject: DomainSubject) -> int:
    """How far the numbers may go, for the part to stay small."""
    upto = 0
    with suppress(TooLargeError):
        while subject.infinite and upto < DEFAULT_UPTO and subject.part(upto + 1).size <= _READABLE_PART:
            upto += 1
    return upto


def _counts(order: Domain, finite: FiniteType | None, budget: Budget) -> Iterator[tuple[str, int | str]]:
    """The quickest come first, so that they are there if time runs out."""
    yield "size", order.size
    if isinstance(order, FunctionSpace):
        yield "functions", order.target.size**order.source.size
        if order.source.pointed and order.target.pointed:
            yield "strict", StrictFunctionSpace(order.source, order.target).size
    yield "edges", _total(lambda i: len(order.covering(i)), order.size, budget)
    if finite:
        if finite.understood:
            yield "definable", _total(finite.is_definable, order.size, budget)
        else:
            yield "why", "definability is not decided at this type"
        yield "stable", _total(finite.is_stable, order.size, budget)


def _total(measure: Callable[[int], int], size: int, budget: Budget) -> int:
    total = 0
    for start in range(0, size, 100):
        budget.spend(0)
        total += sum(map(measure, range(start, min(size, start + 100))))
    return total
