"""Finite sets of step functions "on these answers, give this", and terms that compute them.

A function is given by rows. A row holds the answers to some fixed questions, with None for ⊥, and then the
result. For a first-order function, the questions are just its arguments.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from operational.limits import Budget
from operational.outcomes import GroundValue
from operational.syntax.terms import Binary, Bool, If, Ifz, LetUnit, Num, Por, Term, Unary, Unit, omega

Answer = GroundValue | None
_ALTERNATIVES = 4  # With more questions left than this, take the first that may be asked.


class Step(NamedTuple):
    answers: tuple[Answer, ...]
    result: Answer


def literal(answer: Answer) -> Term:
    if isinstance(answer, tuple):
        return Unit()
    return omega() if answer is None else Bool(answer) if isinstance(answer, bool) else Num(answer)


def below(first: Step, second: Step) -> bool:
    return all(a is None or a == b for a, b in zip(first.answers, second.answers, strict=True))


def bounded(first: Step, second: Step) -> bool:
    return all(a is None or b is None or a == b for a, b in zip(first.answers, second.answers, strict=True))


def clash(rows: Sequence[Step]) -> tuple[Step, Step] | None:
    """Two rows that no monotone function meets. The first has a result."""
    for pair in combinations(rows, 2):
        for a, b in (pair, pair[::-1]):
            if a.result is not None and a.result != b.result and (below if b.result is None else bounded)(a, b):
                return a, b
    return None


def instability(rows: Sequence[Step]) -> tuple[Step, Step, Step, Step] | None:
    """For monotone rows: two of them, the meet that stability forces, and a row with which that clashes."""
    needed = [row for row in rows if row.result is not None]
    while pair := next((p for p in combinations(needed, 2) if bounded(*p)), None):
        a, b = pair
        meet = Step(tuple(x if x == y else None for x, y in zip(a.answers, b.answers, strict=True)), a.result)
        needed = [meet, *(row for row in needed if row not in pair)]
        for row in (*rows, *needed):
            if clash([meet, row]):
                return a, b, meet, row
    return None


class NoFirstQuestion(Exception):
    """Each question that is left is ⊥ in some row that has a result, so none can be asked next."""

    def __init__(self, asked: dict[int, Answer], rows: Sequence[Step]) -> None:
        self.asked, self.rows = asked, rows


def sequential_term(rows: Sequence[Step], questions: Sequence[Term], budget: Budget) -> Term:
    """A short decision tree that meets the rows. Whichever question may be asked first will do, if any does."""

    def tree(rows: Sequence[Step], asked: dict[int, Answer]) -> Term:
        budget.tick()
        results = {row.result for row in rows}
        if len(results) <= 1:
            return literal(results.pop() if results else None)
        left = [i for i in range(len(questions)) if i not in asked]
        for i in left:
            pairs = {(repr(row.answers[i]), repr(row.result)) for row in rows}  # As text, since True == 1.
            if all(answer == result for answer, result in pairs):
                return questions[i]
            if pairs <= {("True", "False"), ("False", "True"), ("None", "None")}:
                return Unary("not", questions[i])
        safe = [i for i in left if all(row.answers[i] is not None for row in rows if row.result is not None)]
        if not safe:
            raise NoFirstQuestion(asked, rows)
        return min(
            (ask(i, rows, asked) for i in safe[: 1 if len(left) > _ALTERNATIVES else None]), key=lambda t: t.size
        )

    def ask(i: int, rows: Sequence[Step], asked: dict[int, Answer]) -> Term:
        answers = dict.fromkeys(row.answers[i] for row in rows if row.answers[i] is not None)
        branches = [(a, tree([row for row in rows if row.answers[i] == a], asked | {i: a})) for a in answers]
        return cases(questions[i], branches)

    return tree(rows, {})


def cases(question: Term, branches: Sequence[tuple[Answer, Term]], otherwise: Term | None = None) -> Term:
    """Ask the question, and go on by its answer. Without `otherwise`, other answers may lead anywhere."""
    *earlier, (_, last) = branches
    if branches[0][0] == ():
        return LetUnit(question, last)
    if isinstance(branches[0][0], bool):
        chosen = dict(branches)
        return If(question, chosen.get(True) or otherwise or last, chosen.get(False) or otherwise or last)
    result = otherwise or last
    tested = [branch for branch in (branches if otherwise else earlier) if branch[1] != result]
    for answer, term in reversed(tested or [(0, result)]):
        result = (
            If(Binary("=", question, literal(answer)), term, result) if answer else Ifz(question, term, None, result)
        )
    return result


def parallel_term(rows: Sequence[Step], questions: Sequence[Term]) -> Term:
    """The least function that meets monotone rows, by way of parallel-or."""
    rows = [row for row in dict.fromkeys(rows) if row.result is not None]
    least = [row for row in rows if not any(other != row and below(other, row) for other in rows)]
    result = omega()
    for value in reversed(dict.fromkeys(row.result for row in least)):
        tests = [_matches(row, questions) for row in least if row.result == value]
        result = If(reduce(Por, tests), literal(value), result)
    return result


def _matches(row: Step, questions: Sequence[Term]) -> Term:
    """True on the row's answers, and false as soon as any answer is another: parallel-and."""
    known = [(q, a) for q, a in zip(questions, row.answers, strict=True) if a is not None]
    if len(known) > 1:
        return Unary("not", reduce(Por, (_is(q, a, False) for q, a in known)))
    return _is(*known[0], True) if known else Bool(True)


def _is(question: Term, answer: Answer, wanted: bool) -> Term:
    if answer == ():
        return LetUnit(question, Bool(wanted))
    if isinstance(answer, bool):
        return question if answer == wanted else Unary("not", question)
    return Binary("=" if wanted else "!=", question, literal(answer))
