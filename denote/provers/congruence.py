"""Congruence: where two sides are written alike but for some small parts, it is enough to compare those."""

from __future__ import annotations

from collections.abc import Callable

from denote.proofs.core import Context, type_in
from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Congruence, Difference, Proof, Statement
from denote.provers.attempts import Searching
from denote.provers.calls import parts_of
from denote.provers.recursions import is_fix
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Fix, Fun, Term, Var

_MAX_TRIES = 24


class Alignment:
    """Goes down both sides in step. If a difference cannot be proved, the terms around it are tried in its place."""

    def __init__(self, goal: Goal, prove: Callable[[Goal], Searching[Proof | None]]) -> None:
        self.goal, self.prove, self.tries = goal, prove, _MAX_TRIES
        self.recursions = _recursions(goal.left, goal.right)

    def proof(self) -> Searching[Proof | None]:
        return (yield from self.by_parts(self.goal.left, self.goal.right, {}))

    def by_parts(self, left: Term, right: Term, bound: Context) -> Searching[Congruence | None]:
        if type(left) is not type(right) or left.label() != right.label() or not left.parts():
            return None
        if isinstance(left, Fun | Fix) and isinstance(right, Fun | Fix) and (τ := left.type):
            if isinstance(left, Fix) and not (isinstance(left.body, Fun) and isinstance(right.body, Fun)):
                return None
            x = fresh(left.name, left.free | right.free)
            left, right, bound = _binding(x, left), _binding(x, right), {**bound, x: τ}
        places, differences = [], list[Difference]()
        for (names, t), (_, u) in zip(left.parts(), right.parts(), strict=True):
            if t == u:
                found: Congruence | None = Congruence(t, ())
            elif not (found := (yield from self.by_parts(t, u, bound))) and not isinstance(left, Fix):
                found = yield from self.as_a_whole(t, u, bound)
            if not found:
                return None
            places.append((names, found.place))
            differences += found.differences
        return Congruence(left.rebuild(places), tuple(differences))

    def as_a_whole(self, left: Term, right: Term, bound: Context) -> Searching[Congruence | None]:
        """Not if that is the goal over again: if it holds all of the recursions, or most of the text."""
        most = 2 * (left.size + right.size) > self.goal.left.size + self.goal.right.size
        Γ, self.tries = {**self.goal.Γ, **bound}, self.tries - 1
        if self.tries < 0 or (most and _recursions(left, right) == self.recursions):
            return None
        if type_in(left, Γ) != type_in(right, Γ):
            return None
        variables = tuple((x, τ) for x, τ in bound.items() if x in left.free | right.free)
        proof = yield from self.prove(self.goal.lemma(Statement(variables, (), left, self.goal.relation, right)))
        return Congruence(HOLE, (Difference(left, right, proof),)) if proof else None


def _binding(name: str, binder: Fun | Fix) -> Term:
    return binder.rebuild([((name,), substitute(binder.body, {binder.name: Var(name)}))])


def _recursions(*terms: Term) -> int:
    return sum(is_fix(part) for term in terms for part in parts_of(term))
