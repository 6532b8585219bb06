"""Questions about the domain of a type: domain and definable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from denote.definability.elements import FiniteType
from denote.definability.equations import Definability, Equation, Finding
from denote.questions.answers import Argument, Axis, Row, Table
from denote.questions.domain_answers import Definable, DomainElement, DomainListing
from denote.questions.settings import DEFAULT_UPTO, Settings
from denote.questions.subjects import Subject, checked, loaded_scope
from domains import TooLargeError
from domains.orders import MAX_ELEMENTS
from operational.errors import PcfError, Span
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.outcomes import Outcome
from operational.syntax.files import from_text
from operational.syntax.programs import read_program, read_type
from operational.syntax.scopes import Scope
from operational.syntax.terms import Ascribed, Binary, Var, spine
from operational.syntax.types import Arrow, Type, at_nat, uncurry

_READABLE_PART = 40
_MAX_TYPE = 41


def domain(type: Type | str, settings: Settings) -> DomainListing:
    settings.require("domain")
    τ, budget = _type(type, loaded_scope(settings)), settings.budget()
    infinite, by_value = "nat" in str(τ), settings.conventions.by_value
    upto = settings.upto or 0
    if τ.size > _MAX_TYPE:
        raise PcfError(f"the type is too large to list its domain: it has over {_MAX_TYPE // 2} arrows")
    try:
        finite = FiniteType(τ, by_value, budget, upto)
        size = len(finite.tables)
        while infinite and settings.upto is None and upto < DEFAULT_UPTO and size <= _READABLE_PART:
            larger = FiniteType(τ, by_value, budget, upto + 1)
            if not _is_readable(larger):
                break
            finite, upto, size = larger, upto + 1, len(larger.tables)
    except TooLargeError:
        part = f"with the numbers 0 to {upto} only, " * infinite
        hint = "lower --upto" if infinite and upto else "try a smaller type, such as (bool -> bool) -> bool"
        raise PcfError(f"{part}⟦{τ}⟧ is too large to list: it has over {MAX_ELEMENTS:,} elements", hint=hint) from None
    counts: dict[str, int] = {}
    why = (
        "the domain is infinite"
        if infinite
        else None
        if finite.understood
        else "definability is not decided at this type"
    )
    try:
        if not infinite:
            counts["size"], counts["edges"] = size, sum(map(len, finite.domain.covers))
            if finite.understood:
                counts["definable"] = _count(finite.is_definable, size, budget)
            counts["stable"] = _count(finite.is_stable, size, budget)
    except OUT_OF_BOUNDS as error:
        why = bound_hit(error)
    finite.budget = Budget()
    return DomainListing(
        type=τ,
        size=counts.get("size"),
        edges=counts.get("edges"),
        stable=counts.get("stable"),
        definable=counts.get("definable"),
        listed=size,
        upto=upto if infinite else None,
        why=why,
        element=partial(_element, finite),
        by_value=by_value,
    )


def _is_readable(finite: FiniteType) -> bool:
    try:
        return len(finite.tables) <= _READABLE_PART
    except TooLargeError:
        return False


def _count(test: Callable[[int], bool], size: int, budget: Budget) -> int:
    total = 0
    for start in range(0, size, 1000):
        budget.spend(0)
        total += sum(map(test, range(start, min(size, start + 1000))))
    return total


def _element(finite: FiniteType, index: int) -> DomainElement:
    axes = [
        Axis(name, argument.type, [_label(argument, i) for i in range(finite.by_value, len(argument.tables))])
        for name, argument in zip(finite.names, finite.arguments, strict=True)
    ]
    rows = [
        Row(
            tuple(axis.arguments[i - finite.by_value] for axis, i in zip(axes, point, strict=True)),
            Outcome("bottom" if value is None else "defined", value),
        )
        for point, value in zip(finite.points, finite.tables[index], strict=True)
    ]
    definable = finite.is_definable(index) if finite.understood else None
    term = finite.term(index) if definable else None
    return DomainElement(
        Table(axes, rows, False), finite.is_stable(index), definable, term, sorted(finite.domain.covers[index])
    )


def _label(finite: FiniteType, index: int) -> Argument:
    if not isinstance(finite.type, Arrow):
        return finite.tables[index][0]
    if term := finite.understood and finite.term(index):
        return str(term) if index else None
    return f"element {index} of ⟦{finite.type}⟧"


@deep
def definable(type: Type | str, equations: Sequence[str], settings: Settings) -> Definable:
    settings.require("definable")
    scope = loaded_scope(settings)
    τ = _type(type, scope)
    scope = Scope({x: t for x, t in scope.terms.items() if x != "f"}, scope.types, {"f": τ})
    read = [_equation(f"<equation {i}>", text, τ, scope, settings) for i, text in enumerate(equations, 1)]
    try:
        if τ.size > _MAX_TYPE:
            found = Finding(why="the type is too large")
        else:
            found = Definability(τ, settings.conventions, settings.por, settings.depth_or(), settings.budget()).decide(
                read
            )
    except OUT_OF_BOUNDS as error:
        found = Finding(why=bound_hit(error))
    return Definable(τ, found.monotone, found.stable, found.definable, found.term, found.why)


def _equation(name: str, text: str, τ: Type, scope: Scope, settings: Settings) -> Equation:
    source = from_text(name, text)
    program, (sources, target) = read_program(source, scope), uncurry(τ)
    whole = program.terms[0] if len(program.terms) == 1 else None
    if isinstance(whole, Binary) and whole.op == "=":
        head, arguments = spine(whole.left)
        if head == Var("f") and len(arguments) == len(sources) and not any(t.free for t in (*arguments, whole.right)):
            for term, σ in zip((*arguments, whole.right), (*sources, target), strict=True):
                checked(Subject(Ascribed(term, σ, at=term.at), scope, settings), program)
            return Equation(" ".join(text.split()), arguments, whole.right)
    shape = " ".join(["f", *(f"({σ})" for σ in sources), f"= ({target})"])
    raise PcfError(f"an equation must have the form {shape}, with f nowhere else", Span(source, 0, len(source.text)))


def _type(type: Type | str, scope: Scope) -> Type:
    return at_nat(read_type(from_text("<type>", type), scope) if isinstance(type, str) else type)
