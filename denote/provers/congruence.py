"""Sides that differ only in an argument deep inside. The solver would compare every two of the calls around it."""

from __future__ import annotations

from collections.abc import Callable

from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Calculation, Lemma, Proof, Statement, Step, Use
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Fun, Term, Var

_DEEP = 8


def by_congruence(goal: Goal, inner: Callable[[Goal], Proof | None]) -> Proof | None:
    left, right, around = _entered(goal.left), _entered(goal.right), []
    while isinstance(left, App) and isinstance(right, App) and left.function == right.function:
        around.append(left.function)
        left, right = left.argument, right.argument
    statement = Statement((), (), left, goal.relation, right)
    if len(around) < _DEEP or not (proof := inner(goal.lemma(statement))):
        return None
    place: Term = HOLE
    for function in reversed(around):
        place = App(function, place)
    name = f"claim {len(goal.hypotheses) + 1}"
    return Lemma(name, statement, proof, Calculation((Step(goal.relation, None, (Use(name, (), place),)),), 0))


def _entered(term: Term) -> Term:
    """With variables put for the parameters of the functions that they are passed to."""
    if not isinstance(term, App):
        return term
    function = _entered(term.function)
    if isinstance(function, Fun) and isinstance(term.argument, Var):
        return substitute(function.body, {function.name: term.argument})
    return App(function, term.argument)
