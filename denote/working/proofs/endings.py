"""The step that joins the two sides of a goal, once no reason rewrites either: why it holds, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations

from denote.proofs.core import type_in
from denote.proofs.goals import Recursion
from denote.proofs.rules import Condition, Reason, Relation, Statement
from denote.provers.calls import parts_of
from denote.provers.cases import tests_in
from denote.provers.recursions import parameters
from denote.working.proofs.conditions import by_definedness
from denote.working.proofs.moves import MONOTONICITY, Leaf
from denote.working.proofs.notes import ARITHMETIC, Head, Note
from denote.working.proofs.simplifications import Link, substituted
from operational.syntax.substitution import fresh
from operational.syntax.terms import App, Binary, Defined, Num, Term, Var, apply, is_omega, spine
from operational.syntax.types import Arrow, Type, uncurry

Typed = tuple[str, Type]

_MAX_PAIRS = 30


def ending(leaf: Leaf, left: Term, right: Term, reasons: Sequence[Reason]) -> Link:
    relation: Relation = "=" if leaf.goal.relation == "=" or leaf.follows(left, "=", right, reasons) else "⊑"
    notes = [note for reason in reasons for note in leaf.cited(reason)]
    if MONOTONICITY in reasons:
        notes += _monotonicity(leaf, left, right, relation)
    elif tests_in(left, leaf.scene) or tests_in(right, leaf.scene):
        notes.append(Note("whichever way the tests come out"))
    elif not leaf.follows(left, relation, right, reasons, 0):
        notes.append(Note("the functions in them agree at every argument"))
    elif not notes or isinstance(left, Binary) or isinstance(right, Binary):
        step = Link(left, relation, right, (), tuple(reasons))
        needed = [c for c in leaf.goal.conditions if c.outcome != "value" and _needs(leaf, c, step)]
        notes = [ARITHMETIC, *(Note("{}", (condition,)) for condition in needed), *notes]
    return Link(left, relation, right, tuple(notes), tuple(reasons))


def _needs(leaf: Leaf, condition: Condition, step: Link) -> bool:
    """Whether a step fails where all that is known of a condition's term is that it has a value."""
    weaker = [replace(c, outcome="value") if c is condition else c for c in leaf.goal.conditions]
    without = Leaf(replace(leaf.goal, conditions=tuple(weaker)), leaf.depth, leaf.shop, leaf.names)
    return not without.follows(step.before, step.relation, step.after, step.reasons)


def is_congruence(left: Term, right: Term) -> bool:
    """Whether they differ only where the left has ⊥."""
    if left == right or is_omega(left):
        return True
    mine, theirs = left.parts(), right.parts()
    alike = bool(mine) and type(left) is type(right) and left.label() == right.label()
    pairs = zip(mine, theirs, strict=True)
    return alike and False not in [xs == ys and is_congruence(t, u) for (xs, t), (ys, u) in pairs]


def _monotonicity(leaf: Leaf, left: Term, right: Term, relation: Relation) -> Iterator[Note]:
    if is_congruence(left, right):
        yield Note("monotonicity, as `⊥` is least")
        return
    pairs = [Statement((), (), t, "⊑", u) for t, u in ordered(leaf, left, right)]
    yield from (Note("{} by monotonicity", (pair,)) for pair in pairs)
    if not pairs:
        yield Note("monotonicity")
    elif any(leaf.scene.meets(Condition(pair.left, "value")) for pair in pairs):
        yield Note("the domain is flat")


def ordered(leaf: Leaf, left: Term, right: Term) -> list[tuple[Term, Term]]:
    """Applications of one function that monotonicity alone relates."""
    Γ, terms = leaf.goal.Γ, (left, right, *(c.term for c in leaf.goal.conditions))
    found = [t for term in terms for t in parts_of(term) if isinstance(t, App) and t.free <= Γ.keys()]
    ground = [t for t in dict.fromkeys(found) if not isinstance(type_in(t, Γ), Arrow)]
    alike = ((t, u) for t, u in permutations(ground, 2) if spine(t)[0] == spine(u)[0])
    return [
        (t, u)
        for t, u in islice(alike, _MAX_PAIRS)
        if all(leaf.follows(a, "⊑", b, ()) for a, b in zip(spine(t)[1], spine(u)[1], strict=True))
    ]


def for_monotonicity(leaf: Leaf, left: Term, right: Term) -> list[Condition]:
    """In a flat domain, t ⊑ u leaves two cases: t is ⊥, or they are equal."""
    if is_congruence(left, right):
        return []
    return by_definedness([t for t, u in ordered(leaf, left, right) if (t, u) != (left, right)], leaf.scene)


def inner_claims(leaf: Leaf, left: Term, right: Term) -> Iterator[tuple[Statement, Note]]:
    """Where two terms are alike but for functions in them: that those agree, and why that is enough."""
    Γ = leaf.goal.Γ
    if left == right or not (left.free | right.free) <= Γ.keys() or (τ := type_in(left, Γ)) != type_in(right, Γ):
        return
    if isinstance(left, Defined) and isinstance(right, Defined):
        taken = {*Γ, *leaf.shop.recursions.taken, *(x for r in (left, right) for x, _ in parameters(r))}
        r, variables = Var(fresh("r", taken)), parameters(left)
        sides = [Recursion.of(side).after(r) for side in (left, right)]
        words = "{} and {} are least fixed points of functionals that agree"
        yield _pointwise(leaf, sides, [(r.name, τ)], variables), Note(words, (Head(left), Head(right)))
    elif type(left) is type(right) and left.parts() and not any(names for names, _ in left.parts()):
        for (_, t), (_, u) in zip(left.parts(), right.parts(), strict=True):
            yield from inner_claims(leaf, t, u)
    elif isinstance(τ, Arrow):
        names: list[str] = []
        for _ in (sources := uncurry(τ)[0][: 1 if leaf.shop.by_value else None]):
            names.append(fresh(getattr(left, "name", "x"), {*Γ, *names}))
        variables = list(zip(names, sources, strict=True))
        yield _pointwise(leaf, [left, right], [], variables), Note("the functions in them agree")


def _pointwise(leaf: Leaf, sides: Sequence[Term], others: Sequence[Typed], arguments: Sequence[Typed]) -> Statement:
    variables = (*others, *arguments)
    scene = leaf.shop.scene(leaf.goal.lemma(Statement(variables, (), Num(0), "=", Num(0))))
    left, right = (substituted(apply(side, [Var(x) for x, _ in arguments]), scene) for side in sides)
    return Statement(variables, (), left, leaf.goal.relation, right)
