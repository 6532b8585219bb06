"""The question fixpoints: of a table on any finite domain, of a term of type T -> T, or of the functional of a fix."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress

from denote.questions.domain_answers import Elements, FixedPoints
from denote.questions.domain_subjects import DomainLike, DomainSubject, domain_subject, reading
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, Subject, subjects
from domains import Endofunction, FunctionSpace
from domains.element_notation import is_table, read_table
from domains.elements import Element
from domains.orders import listed
from operational.errors import PcfError, Source, Span
from operational.limits import OUT_OF_BOUNDS, bound_hit, deep
from operational.syntax.files import from_text, read_file
from operational.syntax.terms import App, Ascribed, Bool, Fix, FixOp, Fun, If, RecFun, Term, Var, unfold
from operational.syntax.types import Arrow, Type
from operational.typing.principal import infer
from operational.typing.rules import IllTyped


def fixed_points(
    function: ProgramLike, on: DomainLike | None, settings: Settings, last_only: bool = False
) -> Iterator[FixedPoints]:
    """An answer for the table, or one for each term of the program."""
    settings.require("fixpoints")
    place = None if on is None else domain_subject(on, settings)
    program = function if isinstance(function, Term | str | os.PathLike) else list(function)
    if (source := _source(program)) and (is_table(source.text) or (place and not place.type)):
        if not place:
            raise PcfError("a table needs a domain", hint="give it with --on, as in --on '{a < b}'")
        yield _of_table(source, place)
    elif place and not place.type:
        raise PcfError(f"a term is a function on the domain of a type, which {place.name} is not")
    else:
        found = subjects(program, settings)
        for subject in found[-1:] if last_only else found:
            yield _of_term(subject, place.type if place else None)


def _source(program: ProgramLike) -> Source | None:
    if isinstance(program, str):
        return from_text("<text>", program)
    if isinstance(program, Term):
        return None
    return next(iter(read_file(os.fspath(program)) if isinstance(program, os.PathLike) else program), None)


def _finite(place: DomainSubject, hint: str) -> Elements:
    if place.infinite:
        raise PcfError(f"fixed points are listed on a finite domain only, and not on {place.name}", hint=hint)
    return place.elements()


def _of_table(source: Source, place: DomainSubject) -> FixedPoints:
    within = _finite(place, "write a finite part in its place, such as {0…2}⊥")
    hint = "write a table, as in a ↦ b, b ↦ b; a term needs a type after --on"
    if within.listed and not is_table(source.text):
        raise PcfError("this is no table", Span(source, 0, len(source.text)), hint)
    with reading(source):
        f = Endofunction(within.order, read_table(FunctionSpace(within.order, within.order), source.text))
    return _answer(repr(f), within, f, f.why_not_monotone())


@deep
def _of_term(subject: Subject, on: Type | None) -> FixedPoints:
    from denote.definability.denotations import Denotations

    settings, term = subject.settings, subject.term
    if term.free:
        raise PcfError(f"the function must be closed, and {min(term.free)} is free in it", term.at)
    name, x, body, τ = _functional(subject, on)
    open_type = not τ.closed
    place = domain_subject(τ, settings)
    hint = "its type variables stand for nat; fix them with --on, as in --on bool" if open_type else None
    within = _finite(place, hint or "chain shows the iterates of a recursion on numbers")
    assert place.type
    budget = settings.budget()
    try:
        function = Denotations(settings.conventions, settings.depth_or(), budget).functional(x, body, place.type)

        def counted(d: Element) -> Element:
            budget.tick()
            return function(d)

        return _answer(name, within, Endofunction(within.order, counted), None)
    except OUT_OF_BOUNDS as error:
        return FixedPoints(name, within, True, notes=[f"the fixed points are unknown: {bound_hit(error)}"])


def _functional(subject: Subject, on: Type | None) -> tuple[str, str, Term, Type]:
    """A name for the map that is meant; that map, as a variable and a body; and the type on which it works."""
    term, name = subject.term, subject.show()
    inner = unfold(term)
    while isinstance(inner, Ascribed):
        inner = unfold(inner.term)
    if isinstance(inner, Fix | RecFun | FixOp):
        with suppress(IllTyped):  # Otherwise `on` may ask for the recursive function itself.
            τ = infer(Ascribed(term, on) if on else term).type
            match inner:
                case Fix(x, _, body):
                    return f"the functional of {name}", x, body, τ
                case RecFun(f, x, σ, _, body):
                    return f"the functional of {name}", f, Fun(x, σ, body), τ
                case FixOp(t):
                    return f"the functional of {name}", "d", App(t, Var("d")), τ
    body = App(term, Var("d"))
    try:
        both_ways = infer(Fun("d", on, If(Bool(True), Var("d"), body))).type
    except IllTyped:
        wanted = Arrow(on, on) if on else "of the form T -> T"
        raise PcfError(f"its type {subject.typing.type} is not {wanted}, so it has no fixed points", term.at) from None
    assert isinstance(both_ways, Arrow)
    return name, "d", body, both_ways.source


def _answer(name: str, within: Elements, f: Endofunction, disorder: str | None) -> FixedPoints:
    order, notes = within.order, []
    fixed, prefixed, chain, lowest = (
        [order.show(d) for d in ds] for ds in (f.fixed_points, f.prefixed_points, f.chain, f.minimal_fixed_points)
    )
    if not order.pointed:
        notes.append(f"Kleene's theorem does not apply, since there is no least element: {order.why_not_pointed()}")
    elif disorder:
        notes.append("Kleene's theorem does not apply, since the map is not monotone")
    if len(lowest) > 1:
        notes.append(f"no fixed point is the least: {listed(lowest)} are minimal among them")
    least = lowest[0] if len(lowest) == 1 else None
    return FixedPoints(name, within, not disorder, disorder, fixed, prefixed, chain, least, notes)
