"""What one reason says, and the ways to use it on one side of a goal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from denote.proofs.core import type_in
from denote.proofs.goals import BOUNDED, GROWS, Goal, Recursion
from denote.proofs.rules import HOLE, Condition, Evaluate, Monotonicity, Reason, Relation, Statement, Unfold, Use
from denote.provers.calls import Fact, calls_in, parts_of, replaced
from denote.provers.cases import evaluated, tests_in
from denote.provers.scenes import EFFORT
from denote.provers.simplifying import Simplifier, simplified
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.conditions import by_definedness, by_test, values
from denote.working.proofs.notes import ARITHMETIC, Head, Note
from denote.working.proofs.simplifications import Link, simplifications, substituted
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Binary, Fun, Let, Num, Term, Var, apply, is_omega, spine

MONOTONICITY = Monotonicity()
MAX_REASONS = 30
"""A step with more is left as it is."""
_EFFORT = 3 * EFFORT
_MAX_UNFOLDINGS = 9
_EVALUATION_STEPS = 100_000


class Leaf:
    """A goal that a proof closes by one step."""

    def __init__(self, goal: Goal, depth: int, names: Abbreviations) -> None:
        self.goal, self.depth, self.shop, self.names = goal, depth, names.shop, names
        self.scene = self.shop.scene(goal)
        self.values = values(self.scene)

    def follows(
        self, t: Term, relation: Relation, u: Term, reasons: Sequence[Reason], depth: int | None = None
    ) -> bool:
        here = self.shop.scene(self.goal).situation
        return here.follows(here.between(t, relation, u), reasons, self.depth if depth is None else depth, _EFFORT)

    def fewest(self, t: Term, relation: Relation, u: Term, reasons: Sequence[Reason]) -> list[Reason]:
        kept = list(reasons)
        for reason in reversed(reasons):
            if self.follows(t, relation, u, fewer := [r for r in kept if r is not reason]):
                kept = fewer
        return kept

    def is_impossible(self, reasons: Sequence[Reason]) -> bool:
        return self.shop.scene(self.goal).situation.follows(False, reasons, self.depth, _EFFORT)

    def specialised(self, reason: Reason) -> Reason:
        """A reason with its arguments as simple as they are in this case."""

        def simple(term: Term) -> Term:
            return simplified(substitute(term, self.values), self.scene)

        match reason:
            case Unfold(_, place) if spine(place)[0] == HOLE:
                return replace(reason, place=apply(HOLE, [simple(t) for t in spine(place)[1]]))
            case Use(_, instance, _):
                return replace(reason, instance=tuple((x, simple(t)) for x, t in instance))
        return reason

    def fact(self, reason: Reason) -> Fact | None:
        """What a reason says in this case, with nothing worked out."""
        relation: Relation = "="
        match reason:
            case Unfold(recursion, place):
                sides = [recursion, Recursion.of(recursion).after(recursion)]
            case Use(name, instance, place):
                s = self.goal.hypotheses[name].statement
                relation, sides = s.relation, [self.names.stated(t, self.goal.lemma(s).Γ) for t in (s.left, s.right)]
                for x, τ in reversed([(x, τ) for x, τ in s.variables if x not in dict(instance)]):
                    sides = [Fun(x, τ, side) for side in sides]
                sides = [substitute(side, dict(instance)) for side in sides]
            case Evaluate(term, _) if not term.free:
                return evaluated(term, self.shop, _EVALUATION_STEPS)
            case _:
                return None
        placed = [substitute(Let(HOLE.name, side, place), self.values) for side in sides]
        left, right = (substituted(side, self.scene) for side in placed)
        return Fact(reason, left, "=" if is_omega(right) else relation, right)

    def moves(self, line: Term, reason: Reason, upwards: bool, folding: bool) -> Iterator[list[Link]]:
        """Steps from a line: up the order, or down. They use an equation forwards, or with `folding` backwards."""
        if not (fact := self.fact(reason)):
            return
        forwards = not folding if fact.relation == "=" else upwards
        if (fact.relation == "⊑" and (folding or self.goal.relation == "=")) or (
            folding and isinstance(reason, Evaluate)
        ):
            return
        old, new = (fact.left, fact.right) if forwards else (fact.right, fact.left)
        for part in self.matches(line, old):
            if isinstance(reason, Evaluate) and (links := self.unfoldings(line, part)):
                aside = len(self.goal.hypotheses) > 0  # In a longer proof, it is routine.
                yield [*(link._replace(routine=link.routine or aside) for link in links[:-1]), links[-1]]
            before, after = replaced(line, {part: old}), replaced(line, {part: new})
            t, u = (before, after) if upwards else (after, before)
            reasons = next(
                (rs for rs in ((reason,), (reason, MONOTONICITY)) if self.follows(t, fact.relation, u, rs)), ()
            )
            if reasons and before != after:
                within = [Note("monotonicity")] * (fact.relation == "⊑" and part != line)
                step = Link(before, fact.relation, after, (*self.notes(fact), *within), reasons)
                unfolding = isinstance(reason, Unfold)
                arranged = Link(line, "=", before, (ARITHMETIC._replace(minor=unfolding),), routine=unfolding)
                onward = simplifications(after, self.scene, self.names)
                quiet = bool(onward) and (unfolding or (fact.relation == "=" and len(tests_in(new, self.scene)) > 0))
                yield [*[arranged] * (line != before), step._replace(routine=quiet), *onward]

    def unfoldings(self, line: Term, call: Term) -> list[Link]:
        """The evaluation of a call in a line, one unfolding at a time. Nothing, if that takes too many."""
        links: list[Link] = []
        others = set(calls_in(replaced(line, {call: Num(0)}), self.scene))
        for _ in range(_MAX_UNFOLDINGS):
            if not (calls := [c for c in calls_in(line, self.scene) if c not in others]):
                return links
            ready = (self.moves(line, Unfold(c.head, c.around_head), True, False) for c in calls)
            if not (move := next((m for ms in ready for m in ms if not tests_in(m[-1].after, self.scene)), [])):
                break
            links, line = [*links, *move], move[-1].after
        return []

    def matches(self, line: Term, side: Term) -> Iterator[Term]:
        """The parts of a line that are a fact's side, or are by arithmetic."""
        scene = self.scene
        if not calls_in(side, scene) and not isinstance(side, App):
            return
        simple, canonical = simplified(side, scene), simplified(side, scene, canonical=True)
        (head, arguments), τ = spine(simple), type_in(side, scene.Γ)
        for part in dict.fromkeys(t for t in parts_of(line) if t.free <= scene.Γ.keys()):
            if part in (side, simple):
                yield part
            elif isinstance(part, Binary) and isinstance(simple, Binary):
                yield from [part] * (simplified(part, scene, canonical=True) == canonical)
            elif arguments and spine(part)[0] == head and type_in(part, scene.Γ) == τ:
                yield from [part] * self.follows(part, "=", side, ())

    def notes(self, fact: Fact) -> Iterator[Note]:
        match fact.reason:
            case Unfold(recursion, _):
                call = next((t for t in parts_of(fact.left) if spine(t)[0] == recursion), recursion)
                yield Note("unfolding {}", (Head(call),))
            case Evaluate(_, depth):
                yield Note("unfolding {}" if depth < 2 else "evaluating {}", (Head(fact.left),))
            case Use(name) if name in [what.format(x) for x in self.goal.iterates for what in (GROWS, BOUNDED)]:
                yield Note("the iterates grow" if name.endswith(GROWS.format("")) else "an iterate is below the limit")
            case Use(name, instance):
                needs = list(self.needs(name, {x: substitute(t, self.values) for x, t in instance}))
                yield Note(name + ", as " * bool(needs) + " and ".join(["{}"] * len(needs)), tuple(needs))
                doubtful = [t for _, t in instance if self.shop.by_value and not Simplifier(self.scene).total(t)]
                yield from (Note("both are `⊥` if {} is", (t,)) for t in doubtful)

    def needs(self, name: str, instance: Mapping[str, Term]) -> Iterator[Condition]:
        """What allows a hypothesis to be used, where that is not plain to see."""
        statement, measure = self.goal.hypotheses[name]
        for condition in statement.conditions:
            if condition.outcome != "value" and (term := substitute(condition.term, instance)) != condition.term:
                yield replace(condition, term=term)
        if len(measure) == 1 and not _counts_down(new := substitute(measure[0], instance), measure[0]):
            yield Condition(_smaller(new, substitute(measure[0], self.values)))

    def unsettled(self, use: Use) -> list[Condition]:
        """The cases that decide whether an instance meets its conditions."""
        conditions = self.goal.hypotheses[use.name].statement.conditions
        own = [(substitute(c.term, dict(use.instance)), c.outcome in ("true", "false")) for c in conditions]
        return by_definedness([t for t, _ in own], self.scene) or by_test([t for t, test in own if test], self.scene)

    def applies(self, use: Use) -> bool:
        return self.scene.entails(self.shop.scene(self.goal).situation.instance(use)[0])

    def all_cited(self, reasons: Sequence[Reason]) -> list[Note]:
        """Where there are very many, only their names."""
        if len(reasons) <= MAX_REASONS:
            return [note for reason in reasons for note in self.cited(reason)]
        unfolded = dict.fromkeys(reason.recursion for reason in reasons if isinstance(reason, Unfold))
        used = dict.fromkeys(reason.name for reason in reasons if isinstance(reason, Use))
        return [*(Note("unfolding {} again and again", (Head(r),)) for r in unfolded), *map(Note, used)]

    def cited(self, reason: Reason) -> Iterator[Note]:
        """A reason that rewrites nothing, with what it says."""
        if isinstance(reason, Evaluate) and reason.term.free:
            yield Note("unfolding the recursions in {}", (reason.term,))
        if fact := self.fact(reason):
            first, *_ = self.notes(fact)
            if isinstance(reason, Use) and not self.applies(reason):
                first = Note(f"{reason.name}, where that applies")
            said = Statement((), (), fact.left, fact.relation, simplified(fact.right, self.scene))
            if isinstance(reason, Use):
                yield Note("{} by " + first.words, (said, *first.about))
            else:
                yield Note("{}, " + first.words, (said, *first.about))


def rewritten(reason: Reason, new: Mapping[Term, Term]) -> Reason:
    """A reason, after some terms that it speaks of have been shown equal to others."""
    match reason:
        case Unfold(_, place):
            return replace(reason, place=replaced(place, new))
        case Use(_, instance, place):
            return replace(
                reason, instance=tuple((x, replaced(t, new)) for x, t in instance), place=replaced(place, new)
            )
    return reason


def _smaller(new: Term, old: Term) -> Term:
    """The distance to a fixed bound is smaller where what goes up to it is greater."""
    match new, old:
        case Binary("-" | "∸", Num() as bound, higher), Binary("-" | "∸", same, lower) if bound == same:
            return Binary(">", higher, lower)
    return Binary("<", new, old)


def _counts_down(new: Term, old: Term) -> bool:
    return isinstance(old, Var) and isinstance(new, Binary) and new.op == "-" and new.left == old
