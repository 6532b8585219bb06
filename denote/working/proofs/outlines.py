"""A proof in a few lines: its lemmas, and what each induction is on. And the goal at which a search stopped."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from denote.proofs.checker import goal_of
from denote.proofs.goals import BOUNDED, Goal
from denote.proofs.rules import (
    Argument,
    BothWays,
    Calculation,
    Congruence,
    Evaluate,
    FixedPointInduction,
    Induction,
    Lemma,
    Monotonicity,
    Parts,
    Proof,
    Split,
    Unfold,
    Use,
)
from denote.provers.accepting import Accepted
from denote.provers.calls import parts_of
from denote.provers.scenes import Workshop
from denote.provers.tidying import rules_in, subgoals, subproofs
from denote.working.blocks import listed, plain
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.notes import Head, Note
from denote.working.proofs.telling import abbreviations
from denote.working.proofs.writing import Writer, written
from operational.limits import Budget, deep
from operational.syntax.terms import Term, spine


@deep
def outline(found: Accepted) -> list[str]:
    if found.claim.statement.left == found.claim.statement.right:
        return ["they are the same term"]
    goal, names = goal_of(found.claim, Budget()), abbreviations([found])
    return written(
        lambda writer: [*map(plain, _outline(writer, goal, found.proof)), *_where(writer)], names, found.proof
    )


def _outline(writer: Writer, goal: Goal, proof: Proof) -> Iterator[str]:
    while isinstance(proof, Lemma) and proof.name.startswith("lemma"):
        own, rest = subgoals(goal, proof)
        yield f"{proof.name}: {writer.statement(proof.statement, goal)}, by {_how(writer, own, proof.proof)}"
        goal, proof = rest, proof.rest
    while isinstance(proof, Argument | Split):
        goal, proof = subgoals(goal, proof)[-1], proof.proof
    if isinstance(proof, Parts):
        yield from _outline(writer, goal.part(0), proof.first)
        yield from _outline(writer, goal.part(1), proof.second)
    elif isinstance(proof, Congruence):
        for part, reason in zip(subgoals(goal, proof), subproofs(proof), strict=True):
            yield f"where the sides differ, {writer.for_all(part)}, by {_how(writer, part, reason)}"
    elif (how := _how(writer, goal, proof)) != "calculation":
        yield f"{writer.relation(goal.left, goal.relation, goal.right, goal)}, by {how}"


def _how(writer: Writer, goal: Goal, proof: Proof) -> str:
    reasons = [r for rule in rules_in(proof) if isinstance(rule, Calculation) for s in rule.steps for r in s.reasons]
    lemmas = sorted({r.name for r in reasons if isinstance(r, Use) and r.name.startswith("lemma")})
    match proof:
        case Induction(_, _, measure, _):
            ways = [f"induction on {writer.measure(measure, goal)}"]
        case FixedPointInduction(recursions=recursions):
            ways = [f"fixed-point induction on {listed(_called(writer, goal, r) for _, r in recursions)}"]
        case BothWays(below, above):
            halves = [_how(writer, *half) for half in zip(goal.both_ways(), (below, above), strict=True)]
            return f"{halves[0]} for ⊑, and by {halves[1]} for ⊒"
        case _:
            unfolded = [r.recursion for r in reasons if isinstance(r, Unfold)]
            unfolded += [spine(r.term)[0] for r in reasons if isinstance(r, Evaluate)]
            names = dict.fromkeys(_called(writer, goal, recursion) for recursion in unfolded)
            ways = [f"unfolding {listed(names)}"] if names else []
            ways += ["monotonicity"] * (Monotonicity() in reasons)
            ways += ["induction"] * any(isinstance(rule, Induction | FixedPointInduction) for rule in rules_in(proof))
    return f"{listed(ways)}, with {listed(lemmas)}" if ways and lemmas else listed(ways or lemmas or ["calculation"])


def _called(writer: Writer, goal: Goal, recursion: Term) -> str:
    """The name that a recursion has in a goal."""
    parts = [t for side in (goal.left, goal.right) for t in parts_of(writer.names.stated(side, goal.Γ))]
    calls = [t for t in parts if spine(t)[0] == recursion]
    return writer.note(Note("{}", (Head(calls[0] if calls else recursion),)), goal)


def _where(writer: Writer) -> Iterator[str]:
    equations = writer.equations()[0]
    for recursion, lines in equations.items():
        yield from (f"where {line}" for line in lines if not (writer.titles and writer.is_familiar(recursion)))


@deep
def unfinished(goal: Goal, shop: Workshop, terms: Sequence[Term]) -> list[str]:
    """What was left to show, in a search about `terms`."""

    def write(writer: Writer) -> list[str]:
        writer.iterates = {
            x: (goal.hypotheses[BOUNDED.format(x)].statement.right, writer.index(0)) for x in goal.iterates
        }
        measures = [h.measure for h in goal.hypotheses.values() if h.measure]
        how = f", by induction on {writer.measure(measures[0], goal)}," if measures else ""
        how = ", by fixed-point induction," if goal.iterates else how
        conditions = [c for c in goal.conditions if c.outcome != "value"]
        case = f", where {listed(writer.condition(c, goal) for c in conditions)}" if conditions else ""
        left = writer.relation(goal.left, goal.relation, goal.right, goal)
        return [f"the best attempt at a proof{how} had still to show that {left}{case}", *_where(writer)]

    own = Workshop(shop.conventions, Budget())
    own.recursions.given = shop.recursions.given
    return written(write, Abbreviations(own, terms))
