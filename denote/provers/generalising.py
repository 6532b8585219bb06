"""Guesses at lemmas from a case that could not be closed. What is left there, once the calls are unfolded and the
hypothesis is used, is often an instance of something that an induction of its own will prove."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from more_itertools import nth, powerset, take, unique_everseen

from denote.proofs.core import Context, type_in
from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Condition, Statement, Use
from denote.provers.calls import Fact, calls_in, parts_of, replaced
from denote.provers.cases import Gathering
from denote.provers.conjectures import Conjectures, stated
from denote.provers.scenes import Scene
from denote.provers.simplifying import simplified
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Binary, Defined, If, Num, Term, Var, is_omega, spine
from operational.syntax.types import NAT, Arrow

Sides = tuple[Term, Term]

_MAX_SHARED = 3


def generalisation(stuck: Gathering, index: int, conjectures: Conjectures) -> list[Statement]:
    """The most general statement that passes the tests, from one of the ways to write what is left."""
    scene = stuck.scene
    ways = unique_everseen(map(_without_context, remainders(stuck)))
    usable = (sides for sides in ways if sides[0] != sides[1] and all(t.free.isdisjoint(scene.iterates) for t in sides))
    sides = nth(sorted(usable, key=_difficulty), index)
    return take(1, filter(None, map(conjectures.weakest, _more_general(sides, scene)))) if sides else []


def _difficulty(sides: Sides) -> int:
    """A law of one simple recursion is the likeliest to be proved."""
    return sum(t.definition.body.size for t in {t for side in sides for t in parts_of(side)} if isinstance(t, Defined))


def remainders(stuck: Gathering) -> Iterator[Sides]:
    """What there is still to show, written in a few ways. Those that have used a hypothesis come first."""
    scene, goal = stuck.scene, stuck.goal
    nearest = [call.whole for call, distance in stuck.calls.items() if not distance]
    unfoldings = [f for f in stuck.facts if not isinstance(f.reason, Use) and not isinstance(f.right, If)]
    instances = [f for f in stuck.facts if isinstance(f.reason, Use) and "hypothesis" in f.reason.name]
    sides = [simplified(side, scene) for side in (goal.left, goal.right)]
    unfolded = [rewritten(side, [f for f in unfoldings if f.left in nearest], scene) for side in sides]
    for fact in instances:
        for i, way in ((0, fact), (1, fact._replace(left=fact.right, right=fact.left))):
            if calls_in(way.left, scene) and (used := rewritten(unfolded[i], [way], scene)) != unfolded[i]:
                yield from ((other, used) if i else (used, other) for other in (unfolded[1 - i], sides[1 - i]))
    yield unfolded[0], unfolded[1]


def rewritten(term: Term, facts: Sequence[Fact], scene: Scene) -> Term:
    """With the facts' right sides for their left ones, however the arithmetic in those is written."""
    wanted = {simplified(fact.left, scene, canonical=True): fact.right for fact in reversed(facts)}

    def visit(t: Term) -> Term:
        closed = t.free <= scene.Γ.keys()
        if closed and (found := wanted.get(simplified(t, scene, canonical=True))):
            return found
        return t.map(visit)

    return simplified(visit(term), scene)


def _without_context(sides: Sides) -> Sides:
    """From C[t] and C[u], t and u."""
    match sides:
        case Binary(op, a, b), Binary(other, c, d) if op == other:
            arrangements = [((a, c), (b, d)), ((b, d), (a, c)), *[((a, d), (b, c)), ((b, c), (a, d))] * (op in "+*")]
            return next((_without_context(rest) for (x, y), rest in arrangements if x == y), sides)
        case App(f, t), App(g, u) if f == g and isinstance(spine(f)[0], Var) and t.size > 1 < u.size:
            return _without_context((t, u))
    return sides


def _more_general(sides: Sides, scene: Scene) -> Iterator[Statement]:
    """With variables for the parts that both sides share, the most first."""
    Γ, conditions = dict(scene.Γ), [c for c in scene.conditions if c.term.free.isdisjoint(scene.iterates)]
    if isinstance(type_in(sides[0], Γ), Arrow):
        return
    for x, multiple in _multiples(sides, scene):
        own = scene.shop.scene(Goal(sides[0], "=", sides[1], dict(Γ), (Condition(Var(x), "value"),)))
        left, right = (simplified(substitute(side, {x: multiple}), own) for side in sides)
        yield stated(left, "=", right, Γ, [c for c in conditions if c.outcome == "value"])
    shared = [t for t in parts_of(sides[0]) if t in parts_of(sides[1]) and _may_vary(t, Γ)]
    largest = [t for t in dict.fromkeys(shared) if not any(t != u and t in parts_of(u) for u in shared)]
    for chosen in reversed(list(powerset(largest[:_MAX_SHARED]))):
        names: dict[Term, Term] = {}
        for t in chosen:
            Γ[x := fresh("a" if isinstance(t, App) or not t.free else "k", Γ)] = type_in(t, Γ)
            names[t] = Var(x)
        left, right = (replaced(side, names) for side in sides)
        kept = [c for c in conditions if c.term.free <= left.free | right.free]
        if not scene.shop.by_value:
            kept += [Condition(Var(x), "value") for x in sorted(left.free | right.free) if Γ[x] == NAT]
        yield stated(left, "=", right, Γ, list(dict.fromkeys(kept)))


def _may_vary(term: Term, Γ: Context) -> bool:
    plain = isinstance(term, Var | Num) or is_omega(term) or not term.free or HOLE.name in term.free
    return not plain and term.free <= Γ.keys() and not isinstance(type_in(term, Γ), Arrow)


def _multiples(sides: Sides, scene: Scene) -> Iterator[tuple[str, Term]]:
    """Where n is divided by c, and its remainder r is known: c · n + r, to stand for n."""
    for t in dict.fromkeys(t for side in sides for t in parts_of(side)):
        match t:
            case Binary("/", Var(x) as n, Num(c)) if 1 < c < 6 and x in scene.Γ:
                for r in range(c):
                    if scene.never(Binary("!=", Binary("+", Binary("*", Num(c), t), Num(r)), n)):
                        yield x, Binary("+", Binary("*", Num(c), n), Num(r))
