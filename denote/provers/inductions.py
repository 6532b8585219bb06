"""Choosing an induction: on which measure, or on the iterates of which recursions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, product
from typing import NamedTuple

from denote.proofs.goals import Goal, Recursion
from denote.proofs.rules import Bindings, FixedPointInduction, Induction, Proof
from denote.provers.calls import parts_of, places, replaced
from denote.provers.measures import Measure
from denote.provers.scenes import EFFORT, Workshop
from denote.provers.simplifying import simplified
from denote.provers.tidying import follows
from operational.syntax.substitution import fresh
from operational.syntax.terms import Defined, Term, Var

Tactic = Callable[[Goal], Proof | None]

_MAX_RECURSIONS = 3


class Property(NamedTuple):
    """A goal's sides, with names in place of some recursions."""

    recursions: Bindings
    left: Term
    right: Term


def by_measure(goal: Goal, measure: Measure, step: Tactic) -> Proof | None:
    name, variables = _hypothesis(goal)
    proof = step(goal.induction(name, variables, measure))
    return proof and Induction(name, variables, measure, proof)


def by_iterates(goal: Goal, chosen: Property, base: Tactic, step: Tactic, shop: Workshop) -> Proof | None:
    name, variables = _hypothesis(goal)
    left, right, first, following = goal.fixed_point(name, variables, *chosen)
    start = base(first)
    onward = start and step(following)
    if start and onward and _is_plain(left, shop) and _is_plain(right, shop):
        return FixedPointInduction(name, variables, *chosen, start, onward)
    return None


def _is_plain(goal: Goal, shop: Workshop) -> bool:
    """A property is made of simplified sides. By value, naming a recursion that captures a computation changes it."""
    return follows(goal, goal.left, "=", goal.right, (), 0, shop, 3 * EFFORT)


def properties(goal: Goal, shop: Workshop) -> Iterator[Property]:
    """For ⊑, recursions on the left are taken iterate by iterate. For =, some on each side are, in step."""
    scene = shop.scene(goal)
    left, right = simplified(goal.left, scene), simplified(goal.right, scene)
    names: dict[Term, Var] = {}
    for r in _recursions(left) + _recursions(right):
        assert isinstance(r, Defined)
        taken = {*goal.Γ, *shop.recursions.taken, *(p.name for p in Recursion.of(r).parameters)}
        names.setdefault(
            r, Var(fresh(f"{r.definition.name.rstrip(chr(39))}_k", taken | {x.name for x in names.values()}))
        )
    rights = _abstractions(right, names) if goal.relation == "=" else [right]
    for t, u in product(_abstractions(left, names), rights):
        yield Property(tuple((x.name, r) for r, x in names.items() if x.name in t.free | u.free), t, u)


def _abstractions(term: Term, names: dict[Term, Var]) -> list[Term]:
    """Each recursion wherever it stands; all of them at once; and each at one of its places."""
    recursions = _recursions(term)[:_MAX_RECURSIONS]
    found = [replaced(term, {r: names[r]}) for r in recursions]
    found += [replaced(term, names)] * bool(recursions)
    found += [t for r in recursions for t in places(term, r, names[r])]
    return list(dict.fromkeys(found))


def _recursions(term: Term) -> list[Term]:
    return list(dict.fromkeys(t for t in parts_of(term) if isinstance(t, Defined)))


def _hypothesis(goal: Goal) -> tuple[str, tuple[str, ...]]:
    """Its name, and as many variables as it can range over without the loss of another hypothesis."""
    fixed = set(goal.iterates).union(*(h.mentions for h in goal.hypotheses.values()))
    name = next(name for i in count() if (name := "inner " * i + "hypothesis") not in goal.hypotheses)
    return name, tuple(x for x in goal.Γ if x not in fixed)
