"""Whether some term f meets equations such as  f true ⊥ = true  and  f false false ≠ true."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from denote.definability.denotations import Denotations
from denote.definability.elements import WithGroundResults
from denote.definability.steps import (
    Answer,
    NoFirstQuestion,
    Step,
    below,
    clash,
    instability,
    literal,
    parallel_term,
    sequential_term,
)
from denote.semantics.parts import assembled, projections
from operational.errors import PcfError
from operational.syntax.terms import App, Term, apply
from operational.syntax.types import BOOL, UNIT, Type

_VALUES: dict[Type, Sequence[Answer]] = {BOOL: [True, False], UNIT: [()]}


class Equation(NamedTuple):
    text: str
    arguments: list[Term]
    result: Term
    equal: bool
    """False for ≠."""


@dataclass(frozen=True)
class Finding:
    """None is "not known"."""

    monotone: bool | None = None
    stable: bool | None = None
    definable: bool | None = None
    term: Term | None = None
    why: str | None = None


UNDECIDED = "definability is decided at first order, and for one argument of a type like bool -> bool, only"


class Definability:
    """For a function with ground results. The arguments may be numbers, since no domain is listed."""

    def __init__(self, τ: Type, por: bool, denotations: Denotations) -> None:
        self.conventions, self.budget = denotations.conventions, denotations.budget
        self.por, self.settled = por, denotations.settled
        self.finite = WithGroundResults(τ, self.conventions.by_value, self.budget)
        self.texts: dict[Step, str] = {}

    def decide(self, equations: Sequence[Equation]) -> Finding:
        if not self.finite.understood:
            return Finding(why=UNDECIDED)
        stated = [(Step(self.answers(e.arguments), self.value(e.result)), e) for e in equations]
        self.texts = {row: e.text for row, e in stated if e.equal}
        strict = [self.conventions.by_value and any(map(self.is_bottom, e.arguments)) for e in equations]
        for ((a, e), p), ((b, other), q) in combinations(zip(stated, strict, strict=True), 2):
            opposed = (a.result != b.result) if e.equal and other.equal else (a == b and e.equal != other.equal)
            if (a.answers, p) == (b.answers, q) and opposed:
                raise PcfError(f"the equations {e.text} and {other.text} contradict each other", other.result.at)
        for (row, e), has_bottom in zip(stated, strict, strict=True):
            if has_bottom and (row.result is None) != e.equal:
                return Finding(False, False, False, why=f"by value every function is strict, so {e.text} cannot hold")
        stated = [pair for pair, has_bottom in zip(stated, strict, strict=True) if not has_bottom]
        finding = self.with_inequations(
            [row for row, e in stated if e.equal], [row for row, e in stated if not e.equal]
        )
        if finding.term and any(
            (self.value(apply(finding.term, e.arguments)) == self.value(e.result)) != e.equal for e in equations
        ):
            return Finding(True, finding.stable, why=f"{finding.term} was found, but does not meet the equations")
        return finding

    def with_inequations(self, rows: list[Step], forbidden: list[Step]) -> Finding:
        """Try each value that an inequation allows. Numbers that no row mentions are all alike, so one will do."""
        alone = self.finding(rows)
        if not forbidden or not alone.monotone:
            return alone
        numbers = {row.result for row in (*rows, *forbidden) if isinstance(row.result, int)}
        values = _VALUES.get(self.finite.target) or [*sorted(numbers), max(numbers, default=-1) + 1]
        choices = [[Step(row.answers, v) for v in (*values, None) if v != row.result] for row in forbidden]
        stable = self.extended(rows, choices, lambda found: found.stable)
        best = (
            self.extended(rows, choices, lambda found: found.definable)
            or stable
            or self.extended(rows, choices, lambda found: found.monotone)
            or [*rows, *(choice[0] for choice in choices)]
        )
        finding = replace(self.finding(best), stable=stable is not None)
        if finding.definable:
            return finding
        if finding.monotone and not alone.definable:
            return replace(finding, why=alone.why)
        example = ", ".join(map(self.shown, best[len(rows) :]))
        return replace(finding, why=f"no value that ≠ allows will do. With {example}, for one: {finding.why}")

    def extended(
        self, rows: list[Step], choices: list[list[Step]], good: Callable[[Finding], bool | None]
    ) -> list[Step] | None:
        """The rows and one of each choice, with a good finding. More rows never make a bad one good."""
        self.budget.tick()
        if not good(self.finding(rows)):
            return None
        if not choices:
            return rows
        for row in choices[0]:
            if found := self.extended([*rows, row], choices[1:], good):
                return found
        return None

    def finding(self, rows: list[Step]) -> Finding:
        if pair := clash(rows):
            relation = "are below those of" if below(*pair) else "have an upper bound in common with those of"
            first, second = map(self.shown, pair)
            return Finding(False, False, False, why=f"not monotone: the arguments of {first} {relation} {second}")
        return self.at_first_order(rows) if self.finite.first_order else self.of_a_predicate(rows)

    def at_first_order(self, rows: list[Step]) -> Finding:
        questions = self.finite.variables
        try:
            return self.yes(rows, sequential_term(rows, questions, self.budget))
        except NoFirstQuestion as stuck:
            given = " and ".join(f"{questions[i]} = {literal(a)}" for i, a in stuck.asked.items())
            why = f"{f'once {given}, ' * bool(given)}no argument can be asked first: each is ⊥ in one of "
            why += ", ".join(self.shown(row) for row in stuck.rows if row.result is not None)
        return self.without_por(why, rows, questions)

    def of_a_predicate(self, rows: list[Step]) -> Finding:
        """The argument is a function g on bool or unit, and a row holds its table. A term can only call g."""
        finite, (argument,) = self.finite, self.finite.arguments
        tables = [argument.tables[g] for (g,) in finite.points]
        for questions in (finite.questions, finite.all_questions):
            asked = [Step(tuple(q[tables.index(row.answers)] for q in questions), row.result) for row in rows]
            with suppress(NoFirstQuestion):
                return self.yes(rows, sequential_term(asked, list(questions.values()), self.budget))
        why = "no decision tree over calls of its argument meets the equations"
        return self.without_por(why, rows, list(finite.questions.values()))

    def without_por(self, why: str, rows: list[Step], questions: Sequence[Term]) -> Finding:
        if self.por:
            return self.yes(rows, parallel_term(rows, questions))
        if unstable := instability(rows):
            a, b, meet, other = map(self.shown, unstable)
            why = f"not stable: {a} and {b} would force {meet}, which clashes with {other}"
        return Finding(True, not unstable, False, why=why)

    def yes(self, rows: list[Step], body: Term) -> Finding:
        return Finding(True, not instability(rows), True, self.finite.function(body))

    def shown(self, row: Step) -> str:
        spelt = ["⊥" if a is None else str(literal(a)) for a in (*row.answers, row.result)]
        if not self.finite.first_order:
            (argument,) = self.finite.arguments
            spelt[:-1] = [str(argument.term(argument.tables.index(row.answers, self.conventions.by_value)))]
        parts = iter(spelt)
        arguments = [assembled(σ, parts, "({}, {})".format) for σ in self.finite.sources]
        bracketed = [f"({text})" if text.startswith(("-", "fun", "Ω")) else text for text in arguments]
        return self.texts.get(row) or " ".join(["f", *bracketed, "=", spelt[-1]])

    def answers(self, arguments: list[Term]) -> tuple[Answer, ...]:
        if self.finite.first_order:
            typed = zip(arguments, self.finite.sources, strict=True)
            return tuple(self.value(part) for t, σ in typed for part, _ in projections(t, σ))
        inputs = self.finite.arguments[0].arguments[0].tables[self.conventions.by_value :]
        return tuple(self.value(App(arguments[0], literal(a))) for (a,) in inputs)

    def is_bottom(self, term: Term) -> bool:
        return self.settled(term).status == "bottom"

    def value(self, term: Term) -> Answer:
        return self.settled(term).value
