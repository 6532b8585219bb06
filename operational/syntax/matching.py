"""Clauses as tests. They are tried from the top and from the left, and where none fits the result is Ω.

A pattern admits an interval of values, with false and true as 0 and 1. Each test narrows the interval that is known
for its argument, and a test whose answer is already known is not made again. Each part of a tuple is tested as
an argument is. On ℤ, `n + k` fits every number but 0, …, k - 1, as k `ifz`s would: the negative ones count as the
largest.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from operational.errors import PcfError, Span, Spelt
from operational.syntax.shapes import Interval, Pattern, require_distinct, unpacked
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Ascribed, Binary, Bool, If, Ifz, Let, Num, Path, Project, Term, Var, omega
from operational.syntax.types import Type

Column = tuple[int, Path]
"""An argument, and the projections that lead to a part of it."""

_MAX_TESTS = 100_000
_ANY = Pattern("_")


class Clause(NamedTuple):
    patterns: Sequence[Pattern]
    body: Term
    at: Span
    """Where its patterns stand."""


class Rows:
    """The patterns of some clauses, gathered to ask what they leave out."""

    def __init__(self, clauses: Sequence[Clause] = ()) -> None:
        self.rows: list[Sequence[Pattern]] = []
        self.constants: set[tuple[Pattern, ...]] = set()  # A long table of these is looked up, not searched.
        self.others: list[Sequence[Pattern]] = []
        self.names: set[str] = set()
        self.can_fail = False
        for clause in clauses:
            self.add(clause.patterns)

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def add(self, patterns: Sequence[Pattern]) -> None:
        self.rows.append(patterns)
        self.names.update(p.name for p in patterns)
        self.can_fail = self.can_fail or any(p.can_fail for p in patterns)
        if not all(p.is_constant for p in patterns):
            self.others.append(patterns)
        else:
            self.constants.add(tuple(patterns))

    def cover(self, patterns: Sequence[Pattern]) -> bool:
        """Whether one of them fits wherever `patterns` do."""
        if not all(p.is_constant for p in patterns):
            return _covered(self.rows, patterns)
        return tuple(patterns) in self.constants or _covered(self.others, patterns)

    def cover_all(self) -> bool:
        return self.cover([_ANY] * self.width)


def _covered(rows: Sequence[Sequence[Pattern]], patterns: Sequence[Pattern]) -> bool:
    def fits(first: int, known: list[Interval]) -> bool:
        for i in range(first, len(rows)):
            splits = [_split(interval, pattern) for interval, pattern in zip(known, rows[i], strict=True)]
            if all(yes for yes, _ in splits):
                for j, (_, no) in enumerate(splits):
                    if no and not (next(steps, 0) and fits(i + 1, [*known[:j], no, *known[j + 1 :]])):
                        return False
                    known = [*known[:j], splits[j][0] or known[j], *known[j + 1 :]]
                return True
        return False

    steps = iter(range(1, _MAX_TESTS))
    _, (*rows, patterns) = _flattened([*rows, patterns])
    everything = _domains([*rows, patterns])
    return fits(0, [p.admits if p.can_fail else domain for p, domain in zip(patterns, everything, strict=True)])


def _flattened(rows: Sequence[Sequence[Pattern]]) -> tuple[list[Column], Sequence[Sequence[Pattern]]]:
    """What the patterns test, from the left, and each row's pattern for that. No tuple is left."""
    columns: list[Column] = [(j, ()) for j in range(len(rows[0]))]
    if not any(p.is_tuple for row in rows for p in row):
        return columns, rows
    tests = [
        {(j, path): leaf for j, p in enumerate(row) for path, leaf in p.leaves() if leaf.can_fail or leaf is p}
        for row in rows
    ]
    columns = sorted({*columns, *(column for row in tests for column in row)})
    return columns, [[p if (p := row.get(column, _ANY)).parts is None else _ANY for column in columns] for row in tests]


def with_zeros(clauses: Sequence[Clause], of_a_case: bool) -> list[Clause]:
    """`z` is as often a variable as it is 0. It is 0 in all the clauses, if in one of them it must be."""
    successors = {
        j: i for i, clause in enumerate(clauses) for j, p in enumerate(clause.patterns) if p.name and p.number
    }
    places = [
        (i, j, p) for i, clause in enumerate(clauses[:-1]) for j, p in enumerate(clause.patterns) if p.name == "z"
    ]
    if not any(of_a_case or p.number or successors.get(j, 0) > i for i, j, p in places):
        return list(clauses)
    return [
        Clause([p._replace(name="") if p.name == "z" else p for p in patterns], substitute(body, {"z": Num(0)}), at)
        if any(p.name == "z" for p in patterns)
        else Clause(patterns, body, at)
        for patterns, body, at in clauses
    ]


class Match:
    """The tests that choose among some clauses. Use it under `deep`.

    `around` is given where a body holds a hole: the names in scope there. A term that is put in may use those,
    and the names of its own clause, so then nothing is renamed.
    """

    def __init__(
        self, clauses: Sequence[Clause], avoid: Collection[str], around: Collection[str] | None, integers: bool
    ) -> None:
        self.clauses, self.integers = clauses, integers
        self.columns, self.rows = _flattened([clause.patterns for clause in clauses])
        _check(clauses, self.rows)
        self.in_tuples = {x for clause in clauses for p in clause.patterns if p.is_tuple for x in p.names}
        self.has_hole = around is not None
        self.reached: set[int] = set()
        self.tests = 0
        self.taken = {*avoid, *(around or ()), *self.in_tuples, "_"}
        self.roles: dict[str, set[tuple[int, int] | None]] = {}  # Where patterns have each name. None: it is free.
        for patterns, body, _ in clauses:
            own = {p.name: (j, p.number) for j, p in enumerate(patterns)}
            for name in {*own, *body.free}:
                self.roles.setdefault(name, set()).add(own.get(name))
        self.arguments: list[Var] = []
        self.subjects: list[Term] = []  # One for each column.
        self.predecessors: dict[int, str] = {}

    def name_for(self, column: int, number: int = 0) -> str:
        """A variable for that argument, less `number`: the user's own, where that means nothing else."""
        own = [p.name for patterns, _, _ in self.clauses if (p := patterns[column]).name and p.number == number]
        safe = (x for x in own if x not in self.taken and self.roles[x] == {(column, number)} and not self.has_hole)
        name = next(safe, None) or fresh("x", self.taken | self.roles.keys())
        self.taken.add(name)
        return name

    def type_for(self, argument: int) -> Type | None:
        return next((τ for clause in self.clauses if (τ := clause.patterns[argument].type)), None)

    def on(self, arguments: list[Var]) -> Term:
        self.arguments, self.subjects = arguments, []
        for j, path in self.columns:
            self.subjects.append(arguments[j])
            for index in path:
                self.subjects[-1] = Project(index, self.subjects[-1], at=self.place_of_tuple(j))
        self.taken |= {argument.name for argument in arguments}
        return self.choose(0, _domains(self.rows), {})

    def place_of_tuple(self, argument: int) -> Span:
        return next(Spelt.of(at, "a pattern") for clause in self.clauses if (at := clause.patterns[argument].at))

    def choose(self, first: int, known: list[Interval], below: dict[int, str]) -> Term:
        """The tests from one clause on. `below` names the predecessors that the tests so far have bound."""
        for i in range(first, len(self.clauses)):
            for j, pattern in enumerate(self.rows[i]):
                yes, no = _split(known[j], pattern)
                if yes and no:
                    return self.test(i, j, [*known[:j], yes, *known[j + 1 :]], [*known[:j], no, *known[j + 1 :]], below)
                if not yes:
                    break
            else:
                return self.body(i, below)
        return omega(self.clauses[-1].at)

    def test(self, i: int, j: int, yes: list[Interval], no: list[Interval], below: dict[int, str]) -> Term:
        pattern, subject, at = self.rows[i][j], self.subjects[j], Spelt.of(self.clauses[i].at, "a pattern")
        self.tests += 1
        if self.tests > _MAX_TESTS:
            raise PcfError(f"these clauses take more than {_MAX_TESTS:,} tests to tell apart", at)
        asks_if_zero = pattern.admits in ((0, 0), (1, math.inf)) and not pattern.boolean
        if not asks_if_zero:
            fits, fails = self.choose(i, yes, below), self.choose(i + 1, no, below)
            if pattern.boolean:
                return If(subject, fits, fails, at=at) if pattern.number else If(subject, fails, fits, at=at)
            test: Term = Binary(">=" if pattern.name else "=", subject, Num(pattern.number), at=at)
            if pattern.name and self.integers:
                test = If(test, Bool(True), Binary("<", subject, Num(0), at=at), at=at)
            return If(test, fits, fails, at=at)
        argument, path = self.columns[j]
        name, named = None, below
        if not path:
            name = self.predecessors[argument] = self.predecessors.get(argument) or self.name_for(argument, 1)
            named = below | {argument: name}
        if pattern.name:
            positive, zero = self.choose(i, yes, named), self.choose(i + 1, no, below)
        else:
            zero, positive = self.choose(i, yes, below), self.choose(i + 1, no, named)
        return Ifz(subject, zero, name if name in positive.free else None, positive, at=at)

    def body(self, i: int, below: dict[int, str]) -> Term:
        patterns, body, at = self.clauses[i]
        self.reached.add(i)
        values: dict[str, Term] = {}
        for j, (pattern, subject) in enumerate(zip(patterns, self.arguments, strict=True)):
            if pattern.number == 1 and j in below:
                values[pattern.name] = Var(below[j], at=at)
            else:
                values[pattern.name] = Binary("-", subject, Num(pattern.number), at=at) if pattern.number else subject
        values = {x: value for x, value in values.items() if x and value != Var(x)}
        if not self.has_hole:
            body = substitute(body, values)
        for x, value in values.items() if self.has_hole else ():
            body = Let(x, value, body, at=body.at)
        for pattern, subject in reversed(list(zip(patterns, self.arguments, strict=True))):
            body = unpacked(pattern, subject, body) if pattern.is_tuple else body
        return body

    def on_term(self, term: Term) -> Term:
        """`case term of …`, which names the term only if it is needed twice."""
        if τ := self.type_for(0):
            term = Ascribed(term, τ, at=term.at)
        if isinstance(term, Var) and term.name not in self.in_tuples:
            return self.on([term])
        subject = Var(self.name_for(0), at=term.at)
        tests = self.on([subject])
        if isinstance(tests, If | Ifz) and tests.test is subject and self.tests:
            branches = tests.parts()[1:]
            if all(subject.name not in branch.free for _, branch in branches):
                return tests.rebuild([((), term), *branches])
        return Let(subject.name, term, tests, at=term.at)


def _domains(rows: Sequence[Sequence[Pattern]]) -> list[Interval]:
    return [(0, 1) if any(p.boolean for p in column) else (0, math.inf) for column in zip(*rows, strict=True)]


def _split(known: Interval, pattern: Pattern) -> tuple[Interval | None, Interval | None]:
    """What is known of a value if the pattern fits it, and if it does not. None: that cannot be."""
    (low, high), (least, most) = known, pattern.admits
    if not pattern.can_fail or least <= low <= high <= most:
        return known, None
    if most < low or high < least:
        return None, known
    rest = (most + 1, high) if least <= low else (low, least - 1) if high <= most else known
    return (max(low, least), min(high, most)), rest


def _check(clauses: Sequence[Clause], rows: Sequence[Sequence[Pattern]]) -> None:
    booleans: dict[int, bool] = {}
    for (patterns, _, at), row in zip(clauses, rows, strict=True):
        require_distinct(patterns, at)
        for j, pattern in enumerate(row):
            if pattern.can_fail and booleans.setdefault(j, pattern.boolean) != pattern.boolean:
                raise PcfError("these patterns mix numbers and booleans for one argument", at)
