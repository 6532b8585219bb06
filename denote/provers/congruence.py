"""Congruence: sides that differ only deep inside, in an argument or in a recursion that has a closed form."""

from __future__ import annotations

from collections.abc import Callable

from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Calculation, Lemma, Proof, Statement, Step, Use
from denote.provers.calls import parts_of, replaced
from denote.provers.recursions import is_fix
from denote.provers.scenes import EFFORT, Workshop
from denote.provers.tidying import follows
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Fix, Fun, Term, Var, abstract
from operational.syntax.types import NAT

_DEEP = 8
_INSIDE_A_FIX = 2  # The depth at which the checker compares two functionals.


def by_congruence(goal: Goal, inner: Callable[[Goal], Proof | None]) -> Proof | None:
    """Left to itself, the solver would compare every two of the calls around the argument."""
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


def inner_recursions(goal: Goal) -> list[Fix]:
    """The closed ones that stand inside another recursion, on one side only."""
    left, right = ([t for t in parts_of(side) if is_fix(t)] for side in (goal.left, goal.right))
    inner = (t for outer in (*left, *right) for t in parts_of(outer.body) if is_fix(t) and not t.free)
    return [t for t in dict.fromkeys(inner) if (t in left) != (t in right)]


def with_closed_form(goal: Goal, recursion: Fix, form: Statement) -> Statement:
    """The goal, with the right side of `form` in place of the recursion."""
    function = abstract(dict(form.variables), form.right, NAT)
    left, right = (replaced(side, {recursion: function}) for side in (goal.left, goal.right))
    return Statement((), (), left, goal.relation, right)


def through(goal: Goal, recursion: Fix, form: str, simpler: Statement, proof: Proof, shop: Workshop) -> Proof | None:
    """From the lemma called `form`, and a proof of the goal `with_closed_form`."""
    name, inner = f"claim {len(goal.hypotheses) + 1}", []
    for side, plain in (goal.left, simpler.left), (goal.right, simpler.right):
        inner.append((Use(form, (), replaced(side, {recursion: HOLE})),) * (side != plain))
        if not follows(goal, side, "=", plain, inner[-1], _INSIDE_A_FIX, shop, 3 * EFFORT):
            return None
    steps = (
        Step("=", simpler.left, inner[0]),
        Step(goal.relation, simpler.right, (Use(name),)),
        Step("=", None, inner[1]),
    )
    return Lemma(name, simpler, proof, Calculation(steps, _INSIDE_A_FIX))


def _entered(term: Term) -> Term:
    """With variables put for the parameters of the functions that they are passed to."""
    if not isinstance(term, App):
        return term
    function = _entered(term.function)
    if isinstance(function, Fun) and isinstance(term.argument, Var):
        return substitute(function.body, {function.name: term.argument})
    return App(function, term.argument)
