"""Taking out of a proof what it does not need: reasons, cases, lemmas, inductions and variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from denote.proofs.goals import Goal
from denote.proofs.rules import (
    Argument,
    BothWays,
    Calculation,
    Case,
    Cases,
    Congruence,
    FixedPointInduction,
    Induction,
    Lemma,
    Monotonicity,
    Parts,
    Proof,
    Reason,
    Relation,
    Split,
    Step,
    Use,
)
from denote.provers.scenes import EFFORT, Workshop
from operational.syntax.terms import Term, Var


def subproofs(proof: Proof) -> list[Proof]:
    match proof:
        case Cases(cases):
            return [case.proof for case in cases]
        case Congruence(_, differences):
            return [difference.proof for difference in differences]
        case Argument(_, alike, rest):
            return [alike, rest] if alike else [rest]
        case (
            BothWays(first, second)
            | Parts(first, second)
            | Lemma(_, _, first, second)
            | FixedPointInduction(base=first, step=second)
        ):
            return [first, second]
        case Induction(proof=rest) | Split(proof=rest):
            return [rest]
    return []


def with_subproofs(proof: Proof, parts: Sequence[Proof]) -> Proof:
    match proof:
        case Cases(cases):
            return Cases(tuple(Case(case.conditions, part) for case, part in zip(cases, parts, strict=True)))
        case Congruence(place, differences):
            return Congruence(place, tuple(replace(d, proof=part) for d, part in zip(differences, parts, strict=True)))
        case Argument(name, alike, _):
            return Argument(name, alike and parts[0], parts[-1])
        case BothWays() | Parts():
            return type(proof)(*parts)
        case Lemma(name, statement, _, _):
            return Lemma(name, statement, *parts)
        case FixedPointInduction():
            return replace(proof, base=parts[0], step=parts[1])
        case Induction() | Split():
            return replace(proof, proof=parts[0])
    return proof


def subgoals(goal: Goal, proof: Proof) -> list[Goal]:
    """One for each of its `subproofs`."""
    match proof:
        case Cases(cases):
            return [goal.case(case.conditions) for case in cases]
        case Argument(name, alike, _):
            return [goal.alike(), goal.applied(name)] if alike else [goal.applied(name)]
        case Congruence(place, differences):
            return goal.congruence(place, differences)
        case Parts():
            return [goal.part(0), goal.part(1)]
        case Split(variable, first, second, _):
            return [goal.split(variable, first, second)]
        case BothWays():
            return list(goal.both_ways())
        case Lemma(name, statement, _, _):
            return [goal.lemma(statement), goal.assuming(name, statement)]
        case FixedPointInduction(name, variables, recursions, left, right, _, _):
            return list(goal.fixed_point(name, variables, recursions, left, right)[2:])
        case Induction(name, variables, measure, _):
            return [goal.induction(name, variables, measure)]
    return []


def rules_in(proof: Proof) -> Iterator[Proof]:
    pending = [proof]
    while pending:
        yield (proof := pending.pop())
        pending += reversed(subproofs(proof))


def uses(proof: Proof) -> list[Use]:
    steps = [step for rule in rules_in(proof) if isinstance(rule, Calculation) for step in rule.steps]
    return [reason for step in steps for reason in step.reasons if isinstance(reason, Use)]


def with_uses(proof: Proof, change: Callable[[Use], Use]) -> Proof:
    if not isinstance(proof, Calculation):
        return with_subproofs(proof, [with_uses(part, change) for part in subproofs(proof)])
    steps = [replace(s, reasons=tuple(change(r) if isinstance(r, Use) else r for r in s.reasons)) for s in proof.steps]
    return replace(proof, steps=tuple(steps))


def without_unused_lemmas(proof: Proof, trim: Callable[[Lemma], Proof] = lambda lemma: lemma.proof) -> Proof:
    """Those at the top. The rest are numbered in order, and each one's proof goes through `trim`."""
    lemmas, kept = [], list[Lemma]()
    while isinstance(proof, Lemma) and proof.name.startswith("lemma"):
        lemmas.append(proof)
        proof = proof.rest
    wanted = {use.name for use in uses(proof)}
    for lemma in reversed(lemmas):
        if lemma.name in wanted:
            kept.append(replace(lemma, proof=trim(lemma)))
            wanted.update(use.name for use in uses(kept[-1].proof))
    names = {lemma.name: f"lemma {len(kept) - i}" for i, lemma in enumerate(kept)}
    for lemma in kept:
        proof = replace(lemma, name=names[lemma.name], rest=proof)
    return with_uses(proof, lambda use: replace(use, name=names.get(use.name, use.name)))


def tidied(goal: Goal, proof: Proof, shop: Workshop) -> Proof:
    goals, lemmas = {}, []
    while isinstance(proof, Lemma) and proof.name.startswith("lemma"):
        goals[proof.name], goal = subgoals(goal, proof)
        lemmas.append(proof)
        proof = proof.rest
    proof = _trimmed(goal, proof, shop)
    for lemma in reversed(lemmas):
        proof = replace(lemma, rest=proof)
    return without_unused_lemmas(proof, lambda lemma: _trimmed(goals[lemma.name], lemma.proof, shop))


def _trimmed(goal: Goal, proof: Proof, shop: Workshop) -> Proof:
    if isinstance(proof, Calculation) and len(proof.steps) == 1:
        reasons = fewest(goal, goal.left, goal.relation, goal.right, proof.steps[0].reasons, proof.depth, shop)
        return replace(proof, steps=(Step(goal.relation, None, reasons),))
    parts = [_trimmed(*pair, shop) for pair in zip(subgoals(goal, proof), subproofs(proof), strict=True)]
    proof = with_subproofs(proof, parts)
    if isinstance(proof, Cases):  # One case's reasons may do for all.
        single = [part for part in parts if isinstance(part, Calculation) and part.steps and part.steps[0].reasons]
        for part in single if len(single) == len(parts) else ():
            if follows(goal, goal.left, goal.relation, goal.right, part.steps[0].reasons, part.depth, shop):
                return part
    if isinstance(proof, Induction | Lemma) and proof.name not in {use.name for use in uses(parts[-1])}:
        return parts[-1]
    return _with_fewer_variables(proof) if isinstance(proof, Induction | FixedPointInduction) else proof


def _with_fewer_variables(proof: Induction | FixedPointInduction) -> Proof:
    """The hypothesis need not range over a variable that always stands for itself."""
    if any(isinstance(rule, Induction | FixedPointInduction | Lemma) for rule in list(rules_in(proof))[1:]):
        return proof
    instances = [dict(use.instance) for use in uses(proof) if use.name == proof.name]
    varied = tuple(x for x in proof.variables if any(instance.get(x) != Var(x) for instance in instances))

    def narrowed(use: Use) -> Use:
        return (
            replace(use, instance=tuple(b for b in use.instance if b[0] in varied)) if use.name == proof.name else use
        )

    return with_uses(replace(proof, variables=varied), narrowed)


def follows(
    goal: Goal,
    left: Term,
    relation: Relation,
    right: Term,
    reasons: Sequence[Reason],
    depth: int,
    shop: Workshop,
    effort: int = EFFORT,
) -> bool:
    here = shop.scene(goal).situation
    return here.follows(here.between(left, relation, right), reasons, depth, effort)


def fewest(
    goal: Goal, left: Term, relation: Relation, right: Term, reasons: Sequence[Reason], depth: int, shop: Workshop
) -> tuple[Reason, ...]:
    """Of reasons that are enough for a step, some of which none can be spared. The earlier ones are preferred."""
    kept, size = sorted(reasons, key=lambda reason: isinstance(reason, Monotonicity)), max(1, len(reasons) // 3)
    for stride in dict.fromkeys((size, 1)):
        for end in range(len(kept), 0, -stride):
            if follows(goal, left, relation, right, fewer := kept[: max(0, end - stride)] + kept[end:], depth, shop):
                kept = fewer
    return tuple(kept)
