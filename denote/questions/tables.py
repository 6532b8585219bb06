"""A function, or an open term, as a table. Each cell is the term applied to sample arguments.

A function of a tuple is tabulated as its curried form is: each part of the tuple has an axis.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice, product

from denote.generation.samples import samples
from denote.questions.answers import Argument, Axis, Row, Table
from denote.questions.later import Later
from denote.questions.parameters import parameter_names
from denote.questions.settings import DEFAULT_UPTO
from denote.questions.subjects import Subject
from denote.semantics.parts import assembled, part_types
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import App, Bool, Let, Num, Pair, Term, Unit, Var, abstract, apply, is_omega
from operational.syntax.types import NAT, Product, Type, arrows, uncurry

_CELLS = 2_500
_MAX_ENTRIES = 250_000
_MOST_ADDED = (16, 6, 3)  # To an axis, where a table has one axis, two, or more.

Added = Mapping[int, Collection[int]]
"""Numbers to go along an axis with its samples, by the position of the axis."""


class Grid:
    """The cells of a subject's table. Free variables come first, then arguments; with neither, there is one."""

    def __init__(self, subject: Subject, added: Added | None = None) -> None:
        settings, free = subject.settings, list(subject.free.values())
        self.conventions, upto = settings.conventions, DEFAULT_UPTO if settings.upto is None else settings.upto
        self.closed = close(subject)
        self.sources, self.target = uncurry(arrows(free, subject.type))
        types = [τ for σ in self.sources for τ in part_types(σ)]
        self.function, self.type = _curried(self.closed, self.sources), arrows(types, self.target)

        known = {τ: _samples(τ, upto, self.conventions) for τ in {*types, NAT}}
        values_only = sum(len(part_types(σ)) for σ in free) * self.conventions.by_value
        choices = [known[τ][i < values_only :] for i, τ in enumerate(types)]
        for i, numbers in (added or {}).items():
            choices[i] += map(Num, numbers)
        entries = len(types) + len(part_types(self.target)) - 1
        room = min(max(_CELLS, len(known[NAT]) ** 2), _MAX_ENTRIES // max(1, entries)) or 1
        width = widest = max(map(len, choices), default=0)
        while width > 2 and math.prod(min(width, len(c)) for c in choices[:64]) > room:
            width = min(width - 1, room)
        choices = [sorted(c[:width], key=_position) for c in choices]

        names = parameter_names(self.closed, self.sources)
        self.axes = [Axis(x, τ, [_argument(t) for t in c]) for x, τ, c in zip(names, types, choices, strict=True)]
        self.arguments = list(islice(product(*choices), room))
        self.labels = list(islice(product(*(axis.arguments for axis in self.axes)), room))
        self.cut = width < widest or math.prod(map(len, choices)) > room

    def cell(self, index: int) -> Term:
        parts = iter(self.arguments[index])
        return apply(self.closed, [assembled(σ, parts, Pair) for σ in self.sources])

    def table(self, outcomes: Iterable[Outcome], wider: Later[Table | None] | None = None) -> Table:
        return Table(self.axes, list(map(Row, self._args, outcomes)), self.cut, wider)

    @cached_property
    def _args(self) -> list[tuple[Argument, ...]]:
        return [grouped(self.sources, labels) for labels in self.labels]

    def around_constants(self) -> Added:
        """The numbers past the default samples at which something may happen."""
        from denote.questions.landmarks import landmarks

        numeric = {axis.name: i for i, axis in enumerate(self.axes) if axis.type == NAT}
        most, added = _MOST_ADDED[min(len(self.axes), 3) - 1], {i: set[int]() for i in numeric.values()}
        for around, x in landmarks(self.closed, DEFAULT_UPTO, self.conventions.integers) if numeric else ():
            for i in [numeric[x]] if x in numeric else added:
                nearest = sorted(around, key=lambda n: abs(n - around[len(around) // 2]))[:most]
                if len(wider := added[i] | {n for n in nearest if abs(n) > DEFAULT_UPTO}) <= most:
                    added[i] = wider
        return added


def close(subject: Subject) -> Term:
    """The term as a function of its free variables."""
    return abstract(subject.free, subject.term)


def grouped(sources: Sequence[Type], labels: Iterable[Argument]) -> tuple[Argument, ...]:
    """The arguments of a cell, from its place along each axis."""
    parts = iter(labels)
    return tuple([assembled(σ, parts, lambda first, second: (first, second)) for σ in sources])


def _curried(function: Term, sources: Sequence[Type]) -> Term:
    """The closed function, taking the parts of its tuples one at a time. By value, each call is made when it can be."""
    result: Term | None = None
    for i, σ in reversed(list(enumerate(sources))):
        if result or isinstance(σ, Product):
            names = [f"x{j + 1}" for j in range(len(part_types(σ)))]
            parts: list[Term] = [Var(x) for x in names]
            call = App(Var("f") if i else function, assembled(σ, iter(parts), Pair))
            result = abstract(names, Let("f", call, result) if result else call)
    return result or function


def _samples(τ: Type, upto: int, conventions: Conventions) -> list[Term]:
    """Those that matter most come first."""
    found = samples(τ, upto, conventions.by_value, conventions.integers)
    return sorted(found, key=lambda t: abs(t.value) if isinstance(t, Num) else -1)


def _position(sample: Term) -> float:
    """Numbers go in order, after ⊥."""
    return sample.value if isinstance(sample, Num) else -math.inf


def _argument(sample: Term) -> Argument:
    if isinstance(sample, Num | Bool):
        return sample.value
    return () if isinstance(sample, Unit) else None if is_omega(sample) else str(sample)
