"""The question domain --bounds: the upper and the lower bounds of some elements."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from denote.questions.domain_answers import FIRST_ELEMENTS, Bounds, Elements
from denote.questions.domain_subjects import DomainLike, DomainSubject, domain_subject, listing, reading
from denote.questions.settings import MAX_UPTO, Settings
from denote.questions.subjects import Subject, checked, loaded_scope, on_its_numbers
from domains import InfiniteError, TooLargeError
from domains.element_notation import MAX_DIGITS, read_elements
from domains.elements import Element
from domains.scanner import NotationError
from operational.errors import PcfError, Source, Span
from operational.limits import OUT_OF_BOUNDS, bound_hit, deep
from operational.syntax.files import from_text
from operational.syntax.programs import read_program
from operational.syntax.terms import Ascribed
from operational.syntax.types import Arrow, Type


def bounds_in(given: DomainLike, of: str | Sequence[str], settings: Settings) -> Bounds:
    settings.require("domain")
    return on_its_numbers(lambda settings: _bounds(given, of, settings), settings)


def _bounds(given: DomainLike, of: str | Sequence[str], settings: Settings) -> Bounds:
    subject, source = (
        domain_subject(given, settings),
        from_text("--bounds", of if isinstance(of, str) else ", ".join(of)),
    )
    order, reasons = subject.whole, []

    def shown(find: Callable[[list[Element]], list[Element]]) -> list[str]:
        return [order.show(d) for d in find(ds)]

    def if_few(kind: str, find: Callable[[list[Element]], list[Element]]) -> list[str] | None:
        try:
            return shown(find)
        except (InfiniteError, TooLargeError) as error:
            reasons.append(f"the {kind} bounds are not listed: {error}")
            return None

    try:
        with listing(subject), reading(source):
            ds = list(_elements(subject, source, settings))
            names, above, below = shown(list), shown(order.minimal_upper_bounds), shown(order.maximal_lower_bounds)
    except InfiniteError as error:
        hint = "write a finite part in its place, such as {0…2}⊥"
        raise PcfError(f"these bounds would take a list of the elements, and {error}", hint=hint) from None
    upper, lower = if_few("upper", order.upper_bounds), if_few("lower", order.lower_bounds)

    def within() -> Elements:
        numbers = [int(digits[:9]) for name in names for digits in re.findall(r"\d+", name)]
        return subject.elements(min(MAX_UPTO, max([1 if settings.upto is None else settings.upto, *numbers])))

    small = False
    with suppress(InfiniteError, TooLargeError):
        small = order.size <= FIRST_ELEMENTS
    return Bounds(subject.name, names, upper, lower, above, below, "; ".join(reasons) or None, within, small)


def _elements(subject: DomainSubject, source: Source, settings: Settings) -> Iterator[Element]:
    """In the domain of a type, an element may also be a term, and a function its number in the listing."""
    if not subject.type:
        yield from read_elements(subject.whole, source.text)
        return
    for piece in _pieces(source):
        text = piece.text.strip()
        if isinstance(subject.type, Arrow) and re.fullmatch(r"[0-9]{1,7}", text) and int(text) < subject.whole.size:
            yield subject.whole.elements[int(text)]
            continue
        try:
            if text not in loaded_scope(settings).terms:
                yield from read_elements(subject.whole, " " * piece.start + piece.text)
                continue
        except NotationError:
            if text[0] in "[{":
                raise
        yield _denotation(subject, subject.type, text, settings)


def _pieces(source: Source) -> Iterator[Span]:
    """What stands between the commas that no bracket holds."""
    depth = start = 0
    for end, character in enumerate(source.text + ","):
        depth += (character in "([{⟨") - (character in ")]}⟩")
        if (character == "," and not depth) or end == len(source.text):
            if source.text[start:end].strip():
                yield Span(source, start, end)
            start = end + 1


@deep
def _denotation(subject: DomainSubject, τ: Type, text: str, settings: Settings) -> Element:
    from denote.definability.denotations import Denotations

    source = Source("--bounds", text)
    program, place = read_program(source, loaded_scope(settings)), Span(source, 0, len(text))
    if len(program.terms) != 1 or (term := program.terms[0]).free:
        raise PcfError("an element must be one term, without free variables", place)
    checked(Subject(Ascribed(term, τ, at=term.at), program.scope, settings), program)
    try:
        d = subject.whole.tabulate(
            Denotations(settings.conventions, settings.depth_or(), settings.budget()).element(term, τ)
        )
    except OUT_OF_BOUNDS as error:
        raise PcfError(f"cannot tell which element this is: {bound_hit(error)}", place) from None
    if isinstance(d, int) and d >= 10**MAX_DIGITS:
        raise PcfError(f"a number here may have {MAX_DIGITS:,} digits at most", place)
    return d
