"""One long step as a chain of short ones.

Both sides are simplified. Then each reason in turn rewrites one of them, if after that the reason is no longer needed.
Where a test stands in the way, the case is split. What is left at the end is one last step.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from denote.proofs.goals import Goal
from denote.proofs.rules import Case, Condition, Evaluate, Lemma, Proof, Reason, Step, Unfold, Use
from denote.provers.calls import calls_in, parts_of
from denote.provers.cases import tests_in
from denote.provers.simplifying import simplified
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.conditions import by_test, flattened, plainest
from denote.working.proofs.endings import cases_to_join, ending, inner_claims, why_monotone
from denote.working.proofs.moves import MAX_REASONS, MONOTONICITY, Leaf, rewritten
from denote.working.proofs.notes import ARITHMETIC, Chain, Impossible, Note, Told
from denote.working.proofs.simplifications import Link, simplifications, substituted
from operational.syntax.substitution import substitute
from operational.syntax.terms import Fun, Term, is_omega

_MAX_SPLITS = 40


@dataclass(frozen=True)
class Ends:
    """The steps from each side so far, and the reasons that are still needed."""

    starts: tuple[Term, Term]
    steps: tuple[Sequence[Link], Sequence[Link]]
    reasons: Sequence[Reason]
    spent: tuple[Reason, ...] = ()
    """Those that have rewritten a side, and are needed all the same."""

    def line(self, side: int) -> Term:
        return self.steps[side][-1].after if self.steps[side] else self.starts[side]

    def after(self, side: int, links: Sequence[Link]) -> Ends:
        """A line that is at once rearranged may be passed over."""
        steps = list(self.steps[side])
        if steps and links[0].notes == (ARITHMETIC,):
            steps[-1] = steps[-1]._replace(routine=True)
        left, right = self.steps
        return replace(self, steps=(left, [*steps, *links]) if side else ([*steps, *links], right))


class Chains:
    def __init__(self, names: Abbreviations) -> None:
        self.shop, self.names = names.shop, names
        self.splits = _MAX_SPLITS
        self.claims = 0

    def proof(self, goal: Goal, reasons: Sequence[Reason], depth: int) -> Proof:
        leaf = Leaf(goal, depth, self.names)
        if goal.conditions and leaf.is_impossible(reasons):
            return self.impossible(leaf, reasons)
        left, right = self.start(leaf, goal.left), self.start(leaf, goal.right)
        steps = simplifications(left, leaf.scene, self.names), simplifications(right, leaf.scene, self.names)
        if few := len(reasons) <= MAX_REASONS:
            simple = list(dict.fromkeys(map(leaf.specialised, reasons)))
            reasons = simple if leaf.follows(left, goal.relation, right, simple) else reasons
        ends = Ends((left, right), steps, leaf.fewest(left, goal.relation, right, reasons) if few else reasons)
        needed = ends.reasons
        while few and not self.meet(leaf, ends) and (onward := self.advance(leaf, ends)):
            if not isinstance(onward, Ends):
                return self.split(leaf, onward, needed)
            ends = onward
        return self.joined(leaf, ends)

    def start(self, leaf: Leaf, side: Term) -> Term:
        """With what the case knows of its variables put in, and ⊥ for the calls of a first iterate."""
        line = substitute(self.names.stated(side, leaf.goal.Γ), leaf.values)
        first = any(isinstance(t, Fun) and t in self.names.firsts for t in parts_of(line))
        return substituted(line, leaf.scene) if first else line

    def meet(self, leaf: Leaf, ends: Ends) -> bool:
        return ends.line(0) == ends.line(1) or (leaf.goal.relation == "⊑" and is_omega(ends.line(0)))

    def advance(self, leaf: Leaf, ends: Ends) -> Ends | list[Condition]:
        """A move that brings in no test; or else cases, by a test that calls nothing; or any move; or any cases."""
        scene, (left, right) = leaf.scene, map(ends.line, (0, 1))
        known = [*tests_in(left, scene), *tests_in(right, scene)]
        tests, last_resort = known, None
        for moved in self.moves(leaf, ends):
            new = [t for side in (0, 1) for t in tests_in(moved.line(side), scene) if t not in known]
            if not new:
                return moved
            tests, last_resort = [*tests, new[0]], last_resort or moved
        if not self.splits:
            return last_resort or []
        if last_resort:
            return by_test([t for t in tests if not calls_in(t, scene)], scene) or last_resort
        return cases_to_join(leaf, left, right, ends.reasons)

    def moves(self, leaf: Leaf, ends: Ends) -> Iterator[Ends]:
        """Those after which their reason can be spared; or failing those, folds, and unfoldings not yet made."""
        spared = False
        for reason, moved in self.rewritings(leaf, ends):
            if (rest := self.rest(leaf, moved, reason)) is not None:
                spared = True
                yield replace(moved, reasons=rest)
        unfoldings = [reason for reason in ends.reasons if isinstance(reason, Unfold) and not spared]
        for folding, reason, side in product((True, False), unfoldings, (0, 1)):
            for links in leaf.moves(ends.line(side), reason, not side, folding):
                if links[-1].after.size < ends.line(side).size if folding else reason not in ends.spent:
                    yield replace(ends.after(side, links), spent=(*ends.spent, reason))

    def rewritings(self, leaf: Leaf, ends: Ends) -> Iterator[tuple[Reason, Ends]]:
        """Unfolding comes first, the left side before the right, and inner calls before outer ones."""
        kinds = (Unfold | Evaluate, False), (Use, False), (Use, True), (Unfold, True)
        for (kind, folding), sides in [*product(kinds, ([0], [1])), *product(kinds[:2], ([0, 1],))]:
            for reason in sorted((r for r in ends.reasons if isinstance(r, kind)), key=_size):
                for chosen in product(*(leaf.moves(ends.line(side), reason, not side, folding) for side in sides)):
                    moved = ends
                    for side, links in zip(sides, chosen, strict=True):
                        moved = moved.after(side, links)
                    yield reason, moved

    def rest(self, leaf: Leaf, ends: Ends, used: Reason) -> list[Reason] | None:
        others, fact = [reason for reason in ends.reasons if reason is not used], leaf.fact(used)
        assert fact
        new = {simplified(fact.left, leaf.scene): simplified(fact.right, leaf.scene)} if fact.relation == "=" else {}
        between = ends.line(0), leaf.goal.relation, ends.line(1)
        for reasons in dict.fromkeys([tuple(rewritten(reason, new) for reason in others), tuple(others)]):
            if leaf.follows(*between, reasons):
                return leaf.fewest(*between, reasons)
        return None

    def split(self, leaf: Leaf, ways: Sequence[Condition], reasons: Sequence[Reason]) -> Proof:
        self.splits -= 1
        plain = [plainest(way, leaf.scene) for way in ways]
        cases = [Case((way,), self.proof(leaf.goal.case([way]), reasons, leaf.depth)) for way in plain]
        return flattened(leaf.goal, cases, self.shop)

    def impossible(self, leaf: Leaf, reasons: Sequence[Reason]) -> Proof:
        kept = list(reasons)
        for reason in reasons:
            if leaf.is_impossible(fewer := [r for r in kept if r is not reason]):
                kept = fewer
        terms = [condition.term for condition in leaf.goal.conditions]
        notes = [*leaf.all_cited(kept), *(why_monotone(leaf, terms) if MONOTONICITY in kept else ())]
        return Impossible((Told("=", None, tuple(kept), tuple(notes)),), leaf.depth)

    def joined(self, leaf: Leaf, ends: Ends) -> Proof:
        left, right = map(ends.line, (0, 1))
        middle, lemmas = [], []
        if left != right and self.meet(leaf, ends):
            ends = replace(ends, steps=(ends.steps[0], []))
            middle = [Link(left, "⊑", ends.starts[1], (Note("`⊥` is least"),))]
        elif left != right:
            middle = [ending(leaf, left, right, ends.reasons, ends.spent)]
            if leaf.depth and not leaf.follows(left, leaf.goal.relation, right, ends.reasons, 0):
                lemmas = list(self.lemmas(leaf, left, right, ends.reasons))
        if lemmas:
            middle = [middle[0]._replace(notes=tuple(note for _, note in lemmas))]
        proof: Proof = Chain(_steps(ends, middle), max(leaf.depth, 1))
        for lemma, _ in reversed(lemmas):
            proof = replace(lemma, rest=proof)
        return proof

    def lemmas(self, leaf: Leaf, left: Term, right: Term, reasons: Sequence[Reason]) -> Iterator[tuple[Lemma, Note]]:
        """What the checker sees when it looks inside two functions, a reader is shown."""
        for statement, note in inner_claims(leaf, left, right):
            goal = leaf.goal.lemma(statement)
            if Leaf(goal, leaf.depth, self.names).follows(goal.left, goal.relation, goal.right, reasons):
                self.claims += 1
                name, proof = f"fact {self.claims}", self.proof(goal, reasons, leaf.depth)
                yield Lemma(name, statement, proof, proof), note._replace(words=f"{note.words}, by {name}")


def _size(reason: Reason) -> int:
    return sum(term.size for _, term in reason.instance) if isinstance(reason, Use) else 0


def _steps(ends: Ends, middle: Sequence[Link]) -> tuple[Step, ...]:
    """From the left side down, and then up to the right side. Where a line comes twice, what lies between goes."""
    forwards, backwards = ends.steps
    steps = [Told("=", ends.starts[0])]
    steps += [Told(link.relation, link.after, link.reasons, link.notes, link.routine) for link in (*forwards, *middle)]
    for i, link in reversed(list(enumerate(backwards))):
        steps.append(Told(link.relation, link.before, link.reasons, link.notes, i > 0 and backwards[i - 1].routine))
    kept: list[Told] = []
    for step in steps:
        if step.term in (lines := [earlier.term for earlier in kept]):
            del kept[lines.index(step.term) + 1 :]
            kept[-1] = replace(kept[-1], routine=False)
        else:
            kept.append(step)
    for i, (step, following) in enumerate(pairwise(kept)):  # Arithmetic that only goes out of its way is routine.
        if step.notes == following.notes == (ARITHMETIC,) and step.term and following.term:
            kept[i] = replace(step, routine=step.routine or step.term.size == following.term.size)
    return tuple(kept)
