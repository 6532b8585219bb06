"""The step that joins the two sides of a goal, once no reason rewrites either: why it holds, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, permutations

from denote.proofs.core import type_in
from denote.proofs.goals import NOTHING, Recursion
from denote.proofs.rules import Condition, Reason, Relation, Statement, Use
from denote.provers.calls import parts_of
from denote.provers.cases import outcomes, tests_in
from denote.provers.recursions import parameters
from denote.provers.simplifying import simplified
from denote.working.proofs.conditions import by_definedness, to_compare
from denote.working.proofs.moves import MONOTONICITY, Leaf
from denote.working.proofs.notes import ARITHMETIC, Head, Note
from denote.working.proofs.simplifications import Link, substituted
from operational.syntax.substitution import fresh
from operational.syntax.terms import App, Binary, Defined, Fun, Term, Unary, Var, apply, is_omega, spine
from operational.syntax.types import BOOL, Arrow, Type, uncurry

Typed = tuple[str, Type]

_MAX_PAIRS = 30


def cases_to_join(leaf: Leaf, left: Term, right: Term, reasons: Sequence[Reason]) -> list[Condition]:
    """Cases in which the last step is plainer, or none."""
    scene, uses = leaf.scene, [reason for reason in reasons if isinstance(reason, Use)]
    if not reasons and simplified(left, scene, canonical=True) == simplified(right, scene, canonical=True):
        return []
    ways = next(filter(None, map(leaf.unsettled, uses)), None)
    if ways := ways or to_compare(left, right, scene, definedness=set(reasons) <= {MONOTONICITY}):
        return ways
    if is_congruence(left, right) or not set(reasons) <= {MONOTONICITY}:
        return []
    pairs = ordered(leaf, [left, right]) if reasons else []
    if any(
        {t, u} == {left, right} and (leaf.goal.relation == "⊑" or scene.meets(Condition(t, "value"))) for t, u in pairs
    ):
        return []
    arguments = [t.argument for side in (left, right) for t in parts_of(side) if isinstance(t, App)]
    plain = [t for t in arguments if t.free <= scene.Γ.keys() and isinstance(t, Var | App)]
    lower = [by_definedness([t], scene) for t, _ in pairs if any(map(is_omega, spine(t)[1]))]
    truths = (outcomes(t, scene) for t in sorted(plain, key=lambda t: t.size) if type_in(t, scene.Γ) == BOOL)
    return next((ways for ways in chain(lower, truths) if _is_open(leaf, ways, reasons)), [])


def _is_open(leaf: Leaf, ways: Sequence[Condition], reasons: Sequence[Reason]) -> bool:
    """Whether the reasons leave more than one of some cases."""
    return sum(not Leaf(leaf.goal.case([way]), 0, leaf.names).is_impossible(reasons) for way in ways) > 1


def ending(leaf: Leaf, left: Term, right: Term, reasons: Sequence[Reason], said: Sequence[Reason]) -> Link:
    """Some of the reasons have been `said` on the way here."""
    relation: Relation = "=" if leaf.goal.relation == "=" or leaf.follows(left, "=", right, reasons) else "⊑"
    notes = leaf.all_cited([reason for reason in reasons if reason not in said] or reasons)
    step = Link(left, relation, right, (), tuple(reasons))
    parts = [t for side in (left, right) for t in parts_of(side)]
    if MONOTONICITY in reasons:
        notes += (
            [Note("monotonicity, as `⊥` is least")] if is_congruence(left, right) else why_monotone(leaf, [left, right])
        )
    elif tests_in(left, leaf.scene) or tests_in(right, leaf.scene):
        notes.append(Note("whichever way the tests come out"))
    elif not notes and any(isinstance(t, App) and isinstance(t.function, Fun) for t in parts):
        notes.append(Note("both need the same calls, and application is strict"))
    elif not leaf.follows(left, relation, right, reasons, 0):
        notes.append(Note("the functions in them agree at every argument"))
    elif not notes or isinstance(left, Binary) or isinstance(right, Binary):
        needed = [c for c in leaf.goal.conditions if c.outcome != "value" and _needs(leaf, c, step)]
        general = [ARITHMETIC] if any(isinstance(t, Binary | Unary) for t in parts) else []
        notes = [*general, *(Note("{}", (condition,)) for condition in needed), *notes] or [Note("equal parts")]
    return step._replace(notes=tuple(notes))


def _needs(leaf: Leaf, condition: Condition, step: Link) -> bool:
    """Whether a step fails where all that is known of a condition's term is that it has a value."""
    weaker = [replace(c, outcome="value") if c is condition else c for c in leaf.goal.conditions]
    without = Leaf(replace(leaf.goal, conditions=tuple(weaker)), leaf.depth, leaf.names)
    return not without.follows(step.before, step.relation, step.after, step.reasons)


def is_congruence(left: Term, right: Term) -> bool:
    """Whether they differ only where the left has ⊥."""
    if left == right or is_omega(left):
        return True
    mine, theirs = left.parts(), right.parts()
    alike = bool(mine) and type(left) is type(right) and left.label() == right.label()
    pairs = zip(mine, theirs, strict=True)
    return alike and False not in [xs == ys and is_congruence(t, u) for (xs, t), (ys, u) in pairs]


def why_monotone(leaf: Leaf, terms: Sequence[Term]) -> list[Note]:
    pairs = ordered(leaf, terms)
    defined = [(t, u) for t, u in pairs if leaf.scene.meets(Condition(t, "value"))]
    notes = [Note("{} by monotonicity", (Statement((), (), t, "⊑", u),)) for t, u in defined or pairs]
    return [*notes, *[Note("the domain is flat")] * bool(defined)] or [Note("monotonicity")]


def ordered(leaf: Leaf, terms: Sequence[Term]) -> list[tuple[Term, Term]]:
    """Applications of one function, in some terms and in the conditions, that monotonicity alone relates."""
    Γ, terms = leaf.goal.Γ, (*terms, *(c.term for c in leaf.goal.conditions))
    found = [t for term in terms for t in parts_of(term) if isinstance(t, App) and t.free <= Γ.keys()]
    ground = [t for t in dict.fromkeys(found) if not isinstance(type_in(t, Γ), Arrow)]
    alike = ((t, u) for t, u in permutations(ground, 2) if spine(t)[0] == spine(u)[0])
    return [
        (t, u)
        for t, u in islice(alike, _MAX_PAIRS)
        if all(leaf.follows(a, "⊑", b, ()) for a, b in zip(spine(t)[1], spine(u)[1], strict=True))
    ]


def inner_claims(leaf: Leaf, left: Term, right: Term) -> Iterator[tuple[Statement, Note]]:
    """Where two terms are alike but for functions in them: that those agree, and why that is enough."""
    Γ = leaf.goal.Γ
    if left == right or not (left.free | right.free) <= Γ.keys() or (τ := type_in(left, Γ)) != type_in(right, Γ):
        return
    if isinstance(left, Defined) and isinstance(right, Defined):
        variables = [(fresh("r", {*Γ, *(x for r in (left, right) for x, _ in parameters(r))}), τ), *parameters(left)]
        sides = [_functional(leaf, recursion, variables[0], name) for recursion, name in ((left, "F"), (right, "G"))]
        note = Note(
            "{} is the least fixed point of {}, and {} of {}, and those agree",
            (Head(left), sides[0], Head(right), sides[1]),
        )
        yield _pointwise(sides[0], leaf.goal.relation, sides[1], variables), note
    elif type(left) is type(right) and left.parts() and not any(names for names, _ in left.parts()):
        for (_, t), (_, u) in zip(left.parts(), right.parts(), strict=True):
            yield from inner_claims(leaf, t, u)
    elif isinstance(τ, Arrow):
        names: list[str] = []
        for _ in (sources := uncurry(τ)[0][: 1 if leaf.shop.by_value else None]):
            names.append(fresh(getattr(left, "name", "x"), {*Γ, *names}))
        variables = list(zip(names, sources, strict=True))
        yield _pointwise(left, leaf.goal.relation, right, variables), Note("the functions in them agree")


def _functional(leaf: Leaf, recursion: Term, itself: Typed, name: str) -> Term:
    """The function that a recursion is the least fixed point of. It gets a name."""
    written = Fun(*itself, Recursion.of(recursion).after(Var(itself[0])))
    functional = substituted(written, leaf.shop.scene(NOTHING))
    leaf.names.definitions.setdefault(functional, fresh(name, {*leaf.goal.Γ, *leaf.names.definitions.values()}))
    return functional


def _pointwise(left: Term, relation: Relation, right: Term, variables: Sequence[Typed]) -> Statement:
    arguments = [Var(x) for x, _ in variables]
    return Statement(tuple(variables), (), apply(left, arguments), relation, apply(right, arguments))
