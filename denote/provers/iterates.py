"""Iterates as terms, and the proof that a chain has stopped growing."""

from __future__ import annotations

from contextlib import suppress

from denote.proofs.checker import goal_of
from denote.proofs.goals import Goal
from denote.proofs.rules import Claim, Statement
from denote.proofs.tuples import functions_in, projected
from denote.provers.accepting import Accepted, accepted
from denote.provers.attempts import finished
from denote.provers.conjectures import as_statement
from denote.provers.scenes import Workshop
from denote.provers.search import Effort, Search
from denote.provers.testing import Tester
from denote.symbolic.spines import order
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    App,
    Binary,
    Fix,
    FixOp,
    Fun,
    If,
    Num,
    Pair,
    RecFun,
    Term,
    Var,
    is_omega,
    omega,
    subterms,
    tuple_of,
    tuple_parts,
    unfold,
)
from operational.syntax.types import Arrow, Type

_TEST_STEPS = 5_000


@deep
def iterate(term: Term, k: Term, by_value: bool) -> Term:
    """A term that denotes ⟦term⟧ₖ. Each fix F becomes a recursion on k that gives Fᵏ(⊥).

    A tuple of functions becomes one such recursion for each part. At k = 0 all the parts are ⊥, and later none is.
    """
    taken = {x for t in subterms(term) for names, _ in t.parts() for x in names} | term.free | k.free
    j, stage = Var(fresh("k", taken)), Var(fresh("F", taken))
    before, done = App(stage, Binary("-", j, Num(1))), dict[int, Term]()

    def visit(t: Term) -> Term:
        if id(t := unfold(t)) not in done:
            done[id(t)] = t if is_omega(t) else approximated(t.map(visit))
        return done[id(t)]

    def approximated(t: Term) -> Term:
        match t:
            case RecFun(f, x, _, _, body):
                return approximated(Fix(f, None, Fun(x, None, body)))
            case Fix(f, _, Pair() as body) if len(functions := functions_in(body)) > 1:
                stages = tuple_parts(stage.name, len(functions))
                earlier = {f"part {i}": App(part, before.argument) for i, part in enumerate(stages)}
                bodies = [substitute(projected(t, f, tuple_of(list(map(Var, earlier)))), earlier) for t in functions]
                each = [Fun(j.name, None, unless_zero(t)) for t in bodies]
                whole = Fix(stage.name, None, tuple_of(each))
                return tuple_of([App(substitute(part, {stage.name: whole}), hidden) for part in stages])
            case Fix(f, _, body):
                following = substitute(body, {f: before})
            case FixOp(functional):
                following = App(functional, before)
            case _:
                return t
        return App(Fix(stage.name, None, Fun(j.name, None, unless_zero(following))), hidden)

    def unless_zero(following: Term) -> Term:
        """By name, ⊥ is the function that is ⊥ everywhere, so the test can wait for the arguments."""
        if isinstance(following, Fun) and not by_value:
            return following.map(unless_zero)
        return If(Binary("=", j, Num(0)), omega(), following)

    hidden = Var("the depth")  # No binder can capture this.
    return substitute(visit(term), {hidden.name: k})


def _seems_false(goal: Goal, tester: Tester) -> bool:
    while isinstance(goal.type, Arrow):
        goal = goal.applied(fresh("x", goal.Γ))
    return not order(goal.type) and tester.passes(as_statement(goal)) is None


@deep
def stationary(term: Term, τ: Type, k: int, conventions: Conventions, budget: Budget) -> Accepted | None:
    """A proof that a closed term is below its k-th iterate, and so equal to it."""
    claim = Claim(Statement((), (), term, "⊑", iterate(term, Num(k), conventions.by_value)), τ, conventions)
    shop = Workshop(conventions, budget)
    with suppress(*OUT_OF_BOUNDS):
        goal, search = goal_of(claim, budget), Search(shop)
        if budget.attempt(lambda: _seems_false(goal, search.conjectures.tester), _TEST_STEPS):
            return None
        proof = finished(search.proof(goal, (Effort(1), Effort(2)), persist=False))
        return accepted(claim, proof, shop) if proof else None
    return None
