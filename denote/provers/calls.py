"""The calls of recursions in a simple term, and the facts that a step may use about them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from denote.proofs.core import type_in
from denote.proofs.goals import BOUNDED, GROWS, Recursion
from denote.proofs.rules import HOLE, Reason, Relation, Unfold, Use
from denote.provers.scenes import Scene
from denote.provers.simplifying import simplified
from denote.symbolic.spines import order
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Defined, Let, Project, Term, Var, apply, spine

_MAX_PLACES = 3


class Call(NamedTuple):
    """A recursion or an iterate, with arguments. If it does not give data yet, it stands at a `place` that does."""

    head: Term
    arguments: tuple[Term, ...]
    place: Term = HOLE

    @property
    def term(self) -> Term:
        return apply(self.head, self.arguments)

    @property
    def whole(self) -> Term:
        return self.term if self.place is HOLE else substitute(self.place, {HOLE.name: self.term})

    @property
    def around_head(self) -> Term:
        return substitute(self.place, {HOLE.name: apply(HOLE, self.arguments)})


class Fact(NamedTuple):
    """What a reason says, in simple terms."""

    reason: Reason
    left: Term
    relation: Relation
    right: Term


def calls_in(term: Term, scene: Scene) -> list[Call]:
    """Outermost and leftmost first."""
    found: list[Call] = []

    def visit(t: Term, host: Term) -> None:
        closed = t.free <= scene.Γ.keys()
        if isinstance(t, App | Project) and closed and not order(type_in(t, scene.Γ)):
            host = t
        head, arguments = spine(t)
        if is_head(head, scene):
            given = next((i for i, a in enumerate(arguments) if not a.free <= scene.Γ.keys()), len(arguments))
            call = Call(head, tuple(arguments[:given]))
            at = places(host, call.term) if order(type_in(call.term, scene.Γ)) else [HOLE]
            found.extend(call._replace(place=place) for place in at)
        for part in [head, *arguments][is_head(head, scene) :] if arguments else [part for _, part in t.parts()]:
            visit(part, host)

    visit(term, term)
    return list(dict.fromkeys(found))


def is_head(term: Term, scene: Scene) -> bool:
    return isinstance(term, Defined) or (isinstance(term, Var) and term.name in scene.iterates)


def replaced(term: Term, new: Mapping[Term, Term]) -> Term:
    """In simple terms no bound variable has the name of a free one, so nothing is captured."""
    if term in new:
        return new[term]
    return term.map(lambda part: replaced(part, new))


def places(term: Term, part: Term, hole: Term = HOLE) -> list[Term]:
    """The term with a hole wherever the part stands; and then at each of its first few places, from the last."""

    def at_one(wanted: int) -> Term:
        seen = count()

        def visit(t: Term) -> Term:
            return (hole if next(seen) == wanted else t) if t == part else t.map(visit)

        return visit(term)

    some = min(sum(t == part for t in parts_of(term)), _MAX_PLACES)
    return [replaced(term, {part: hole}), *map(at_one, reversed(range(some * (some > 1))))]


def parts_of(term: Term) -> Iterator[Term]:
    """Its subterms, outermost first. Recursions are not entered."""
    pending = [term]
    while pending:
        yield (term := pending.pop())
        pending += [part for _, part in reversed(term.parts())]


def unfolding(call: Call, scene: Scene) -> Fact:
    """A recursion equals its body, and an iterate is below the next."""
    if isinstance(call.head, Var):
        return about_iterate(GROWS, call, scene)
    body = Let(HOLE.name, Recursion.of(call.head).after(call.head), call.around_head)
    return Fact(Unfold(call.head, call.around_head), call.whole, "=", simplified(body, scene))


def limit(call: Call, scene: Scene) -> Fact:
    return about_iterate(BOUNDED, call, scene)


def about_iterate(what: str, call: Call, scene: Scene) -> Fact:
    name = what.format(call.head)
    above = Let(HOLE.name, scene.situation.goal.hypotheses[name].statement.right, call.around_head)
    return Fact(Use(name, (), call.around_head), call.whole, "⊑", simplified(above, scene))
