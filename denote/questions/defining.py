"""The question definable: whether a term meets some equations, and which functions do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from denote.definability.denotations import Denotations
from denote.definability.equations import Definability, Equation, Finding
from denote.definability.solutions import solutions
from denote.questions.domain_answers import Definable
from denote.questions.domain_subjects import MAX_TYPE, domain_subject
from denote.questions.settings import Settings
from denote.questions.subjects import Subject, checked, loaded_scope, on_its_numbers
from domains import TooLargeError
from domains.orders import MAX_ELEMENTS
from operational.errors import PcfError, Span
from operational.limits import OUT_OF_BOUNDS, bound_hit, deep
from operational.syntax.files import from_text
from operational.syntax.programs import read_program, read_type
from operational.syntax.scopes import Scope
from operational.syntax.terms import Ascribed, Binary, Var, spine
from operational.syntax.types import Product, Type, at_nat, number_type, uncurry

_MOST_UNASKED = 200_000  # A domain of this size is searched in about a second.


@deep
def definable(type: Type | str, equations: Sequence[str], settings: Settings, all: bool = False) -> Definable:
    settings.require("definable")
    return on_its_numbers(lambda settings: _definable(type, equations, settings, all), settings)


def _definable(type: Type | str, equations: Sequence[str], settings: Settings, all: bool) -> Definable:
    scope = loaded_scope(settings)
    τ = at_nat(
        read_type(from_text("<type>", type), scope) if isinstance(type, str) else type, number_type(settings.integers)
    )
    scope = Scope({x: t for x, t in scope.terms.items() if x != "f"}, scope.types, {"f": τ}, integers=scope.integers)
    read = [_equation(f"<equation {i}>", text, τ, scope, settings) for i, text in enumerate(equations, 1)]
    if τ.size > MAX_TYPE:
        return Definable(τ, None, None, None, None, "the type is too large")
    denotations = Denotations(settings.conventions, settings.depth_or(), settings.budget())
    try:
        tuples = isinstance(uncurry(τ)[1], Product)  # Then only a list of the solutions can tell.
        found = Finding() if tuples else Definability(τ, settings.por, denotations).decide(read)
    except OUT_OF_BOUNDS as error:
        found = Finding(why=bound_hit(error))
    answer = Definable(τ, found.monotone, found.stable, found.definable, found.term, found.why, all=all)
    if answer.monotone is False:
        return replace(answer, solutions=0)
    try:
        return _counted(answer, read, denotations, settings)
    except TooLargeError as error:
        uncounted = str(error)
    except OUT_OF_BOUNDS as error:
        uncounted = bound_hit(error)
    return replace(answer, uncounted=uncounted, why=answer.why or (None if answer.definable else uncounted))


def _counted(answer: Definable, equations: list[Equation], denotations: Denotations, settings: Settings) -> Definable:
    """The answer with its solutions. They settle some of it, even at a type where definability is not decided."""
    found = solutions(answer.type, equations, denotations, MAX_ELEMENTS if answer.all else _MOST_UNASKED)
    if answer.monotone is None:
        answer = replace(answer, **vars(found.finding(settings.por)))
    if found.endless:
        return replace(answer, uncounted="there are infinitely many")
    within = domain_subject(answer.type, settings).elements(found.upto) if answer.all else None
    return replace(answer, solutions=len(found.positions), within=within, positions=found.positions)


def _equation(name: str, text: str, τ: Type, scope: Scope, settings: Settings) -> Equation:
    source = from_text(name, text)
    program, (sources, target) = read_program(source, scope), uncurry(τ)
    whole = program.terms[0] if len(program.terms) == 1 else None
    if isinstance(whole, Binary) and whole.op in ("=", "!="):
        head, arguments = spine(whole.left)
        if head == Var("f") and len(arguments) == len(sources) and not any(t.free for t in (*arguments, whole.right)):
            for term, σ in zip((*arguments, whole.right), (*sources, target), strict=True):
                checked(Subject(Ascribed(term, σ, at=term.at), scope, settings), program)
            return Equation(" ".join(text.split()), arguments, whole.right, whole.op == "=")
    shape = " ".join(["f", *(f"({σ})" for σ in sources), f"= ({target})"])
    message = f"an equation must have the form {shape}, or with ≠, and f nowhere else"
    raise PcfError(message, Span(source, 0, len(source.text)))
