"""Names for the arguments of a function: the user's own, where they are plain to see."""

from __future__ import annotations

from collections.abc import Sequence

from denote.semantics.parts import projections
from operational.syntax.substitution import fresh
from operational.syntax.terms import (
    App,
    Ascribed,
    Fix,
    FixOp,
    Fun,
    Let,
    LetUnit,
    Pair,
    Project,
    RecFun,
    Term,
    Var,
    unfold,
)
from operational.syntax.types import Type

Place = tuple[int, ...]
"""The number of an argument, and then the projections that lead to something inside it."""


def parameter_names(function: Term, sources: Sequence[Type]) -> list[str]:
    """A distinct name for each argument, or for each of its parts if it is a tuple."""
    written, names = _written_names(function), dict[str, None]()
    for i, σ in enumerate(sources):
        whole = written.get((i,)) or ("x" if len(sources) == 1 else f"x{len(names) + 1}")
        parts = projections(Var(whole), σ)
        for j, (part, _) in enumerate(parts, 1):
            place = _place(part, {whole: (i,)}) if j <= len(written) else None
            x = whole if len(parts) == 1 else written.get(place or (), f"{whole}{j}")
            names[x if x not in names else fresh(f"{x}{len(names) + 1}", names)] = None
    return list(names)


def _written_names(function: Term) -> dict[Place, str]:
    """Follows the term to the body of its function. A tuple pattern shows there as a row of lets."""
    names: dict[Place, str] = {}
    places: dict[str, Place] = {}
    defined: dict[str, Term] = {}
    waiting: list[int | None] = []  # What is done to the term: a projection, or None for an application.
    count = 0
    while True:
        match unfold(function):
            case Fun(_, _, function) | RecFun(_, _, _, _, function) if waiting:
                waiting.pop()
            case Fun(x, _, function) | RecFun(_, x, _, _, function):
                names[(count,)], places[x], count = x, (count,), count + 1
            case Let(x, Project() as t, function) if place := _place(t, places):
                places[x] = place
                names.setdefault(place, x)
            case Let(x, t, function):
                defined[x] = t
            case Var(x) if x in defined:
                function = defined.pop(x)
            case App(function, _) | FixOp(function):
                waiting.append(None)
            case Project(i, function):
                waiting.append(i)
            case Pair(first, second) if waiting:
                function = second if waiting.pop() else first
            case Fix(_, _, function) | LetUnit(_, function) | Ascribed(function, _):
                pass
            case _:
                return names


def _place(term: Term, places: dict[str, Place]) -> Place | None:
    path = []
    while isinstance(term, Project):
        path.append(term.index)
        term = term.pair
    return (*places[term.name], *reversed(path)) if isinstance(term, Var) and term.name in places else None
