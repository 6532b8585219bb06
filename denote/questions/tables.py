"""A function, or an open term, as a table. Each cell is the term applied to sample arguments."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import islice, product

from denote.generation.samples import samples
from denote.questions.answers import Argument, Axis, Row, Table
from denote.questions.later import Later
from denote.questions.settings import DEFAULT_UPTO
from denote.questions.subjects import Subject
from operational.outcomes import Outcome
from operational.syntax.substitution import fresh
from operational.syntax.terms import (
    App,
    Ascribed,
    Bool,
    Fix,
    FixOp,
    Fun,
    Let,
    Num,
    RecFun,
    Term,
    abstract,
    apply,
    is_omega,
    unfold,
)
from operational.syntax.types import NAT, arrows, uncurry

_CELLS = 2_500
_MAX_ENTRIES = 250_000
_MOST_ADDED = (16, 6, 3)  # To an axis, where a table has one axis, two, or more.

Added = Mapping[int, Collection[int]]
"""Numbers to go along an axis after its samples, by the position of the axis."""


class Grid:
    """The cells of a subject's table. Free variables come first, then arguments; with neither, there is one."""

    def __init__(self, subject: Subject, added: Added | None = None) -> None:
        settings, free = subject.settings, subject.free
        by_value, upto = (settings.conventions.by_value, DEFAULT_UPTO if settings.upto is None else settings.upto)
        self.function = close(subject)
        types = [*free.values(), *uncurry(subject.type)[0]]
        self.type = arrows(list(free.values()), subject.type)
        names = parameter_names(self.function, len(types))
        room = min(max(_CELLS, (upto + 2) ** 2), _MAX_ENTRIES // max(1, len(types)))
        known = {τ: samples(τ, upto, by_value) for τ in set(types)}
        choices = [known[τ][by_value and i < len(free) :] for i, τ in enumerate(types)]
        for i, numbers in (added or {}).items():
            choices[i] += map(Num, sorted(numbers))
        width = widest = max(map(len, choices), default=0)
        while width > 2 and math.prod(min(width, len(c)) for c in choices[:64]) > room:
            width = min(width - 1, room)
        choices = [c[:width] for c in choices]
        self.axes = [Axis(x, τ, [_argument(t) for t in c]) for x, τ, c in zip(names, types, choices, strict=True)]
        self.arguments = list(islice(product(*choices), room))
        self.labels = list(islice(product(*(axis.arguments for axis in self.axes)), room))
        self.cut = width < widest or math.prod(map(len, choices)) > room

    def cell(self, index: int) -> Term:
        return apply(self.function, self.arguments[index])

    def table(self, outcomes: Iterable[Outcome], wider: Later[Table | None] | None = None) -> Table:
        return Table(self.axes, list(map(Row, self.labels, outcomes)), self.cut, wider)

    def around_constants(self) -> Added:
        """The numbers past the default samples at which something may happen."""
        from denote.questions.landmarks import landmarks

        numeric = {axis.name: i for i, axis in enumerate(self.axes) if axis.type == NAT}
        most, added = _MOST_ADDED[min(len(self.axes), 3) - 1], {i: set[int]() for i in numeric.values()}
        for around, x in landmarks(self.function, DEFAULT_UPTO) if numeric else ():
            for i in [numeric[x]] if x in numeric else added:
                nearest = sorted(around, key=lambda n: abs(n - around[len(around) // 2]))[:most]
                if len(wider := added[i] | {n for n in nearest if n > DEFAULT_UPTO}) <= most:
                    added[i] = wider
        return added


def close(subject: Subject) -> Term:
    """The term as a function of its free variables."""
    return abstract(subject.free, subject.term)


def parameter_names(function: Term, count: int) -> list[str]:
    """Distinct names for the first `count` arguments: the user's own, where they are plain to see."""
    names: dict[str, None] = {}
    supplied = 0
    while len(names) < count:
        match unfold(function):
            case Fun(x, _, function) | RecFun(_, x, _, _, function):
                if not supplied:
                    names[x if x not in names else fresh(f"{x}{len(names) + 1}", names)] = None
                supplied = max(0, supplied - 1)
            case App(function, _) | FixOp(function):
                supplied += 1
            case Fix(_, _, function) | Let(_, _, function) | Ascribed(function, _):
                pass
            case _:
                names[fresh("x" if count == 1 else f"x{len(names) + 1}", names)] = None
    return list(names)


def _argument(sample: Term) -> Argument:
    return sample.value if isinstance(sample, Num | Bool) else None if is_omega(sample) else str(sample)
