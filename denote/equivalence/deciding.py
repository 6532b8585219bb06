"""Sharing the time between the methods that refute and those that prove, so that neither starves the other."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from time import monotonic

from denote.equivalence import contexts, directed, finite
from denote.equivalence.pairs import Findings, Pair, Proof
from denote.equivalence.proving import Prover, Tactic, tried
from denote.equivalence.witnesses import USED, Judge
from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import core_of, recursions
from denote.symbolic.induction import Goal
from denote.symbolic.solver import Solver
from denote.symbolic.summaries import Summaries
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.syntax.terms import Term
from operational.syntax.types import Arrow

_OPENING_CONTEXTS = 8  # Run before any proof is tried, as long as they end quickly.
_FOR_DENOTATIONS = 1.5
_HEAD_START = 0.02  # How long proofs may run before the searches get a turn.


@deep
def decide(pair: Pair, budget: Budget, seed: int = 0, own_contexts: Sequence[Term] = ()) -> Findings:
    judge = Judge(pair, budget)
    try:
        for context in own_contexts:
            judge.findings.tried.append(seen := judge.replay(context, patient=True))
            if judge.separates(seen) and not judge.findings.witness:
                judge.accept(seen, "your context")
        if not judge.findings.witness:
            _run(judge, seed)
    except OUT_OF_BOUNDS as error:
        judge.findings.searched["in all"] = bound_hit(error)
    return judge.findings


def _run(judge: Judge, seed: int) -> None:
    pair, findings, budget = judge.pair, judge.findings, judge.budget
    if pair.left == pair.right:
        findings.proof = Proof("equal normal forms", ["they are the same term"])
        return
    if not isinstance(pair.type, Arrow):
        _by_running(judge)
    for _ in _submitting(judge, contexts.first_uses(judge), "applying the terms to small arguments"):
        if findings.witness or findings.proof or judge.doubts or len(findings.tried) > _OPENING_CONTEXTS:
            break
    if findings.witness or findings.proof:
        return
    on_denotations, on_contexts = [], []
    with suppress(GaveUp):
        left, right = (
            core_of(pair.closed(t), pair.type, pair.conventions.by_value, budget) for t in (pair.left, pair.right)
        )
        goal, summaries = Goal(left, right, pair.type, pair.ordered), Summaries(pair.conventions, Solver())
        on_denotations = [_proving(judge, goal, summaries), directed.parallel_search(judge, goal)]
        on_contexts = [directed.sequential_search(judge, goal, directed.WIDE, "the directed search")]
        if recursions(left) or recursions(right):
            on_contexts.append(
                directed.sequential_search(judge, goal, directed.DEEP, "the directed search, deep", summaries)
            )
            on_contexts.append(_submitting(judge, contexts.sweeps(judge), "a sweep through the numbers"))
    if isinstance(pair.type, Arrow):
        uses = chain(contexts.first_uses(judge), contexts.generated_uses(judge, seed))
        on_contexts.append(_submitting(judge, uses, "generated contexts"))
    _share(on_denotations + on_contexts, lambda: bool(findings.witness or findings.proof))
    if findings.proof:
        budget.attempt(partial(_share, on_denotations, lambda: findings.denotations_known), seconds=_FOR_DENOTATIONS)


def _share(strands: list[Iterator[None]], done: Callable[[], bool]) -> None:
    """Each strand yields between pieces of work. The one that has had the least time goes next, but the
    first, which proves, counts its time at a discount: it has several searches to compete with."""
    spent = dict.fromkeys(strands, _HEAD_START) | dict.fromkeys(strands[:1], 0.0)
    while spent and not done():
        strand, started = min(spent, key=spent.__getitem__), monotonic()
        try:
            next(strand)
            spent[strand] += (monotonic() - started) / (5 if strand is strands[0] else 1)
        except (StopIteration, GaveUp):
            del spent[strand]


def _submitting(judge: Judge, uses: Iterable[Term | None], method: str) -> Iterator[None]:
    for use in uses:
        if use:
            judge.submit(use, method)
        yield


def _by_running(judge: Judge) -> None:
    """A closed term of ground type denotes what it is observed to be."""
    judge.seen.add(USED)
    judge.findings.tried.append(seen := judge.replay(judge.context(USED), patient=True))
    if judge.separates(seen):
        judge.accept(seen, "evaluation")
    elif seen.left.settled and (seen.right.settled or (judge.pair.ordered and seen.left.status == "bottom")):
        judge.findings.proof = Proof("evaluation", [f"left is {seen.left}, and right is {seen.right}"])


def _proving(judge: Judge, goal: Goal, summaries: Summaries) -> Iterator[None]:
    """No tactic gets more than a quarter of the time, until all have been tried."""
    pair, budget = judge.pair, judge.budget
    tactics: list[Tactic] = Prover(summaries, budget).tactics(goal, pair.sequential)
    if finite.applies(goal, pair.conventions.by_value):
        tactics.insert(2, partial(finite.compare, judge, goal))
    seconds = budget.seconds_left / 4
    while tactics:
        for tactic in list(tactics):
            for proof in budget.attempt(partial(_finished, tactic), seconds=seconds) or ():
                tactics.remove(tactic)
                if proof and (proof.denotational or not judge.findings.proof):
                    judge.findings.proof = proof
            yield
        seconds = max(seconds, budget.seconds_left / 2)
    judge.findings.searched["proofs"] = "every method was tried"


def _finished(tactic: Tactic) -> list[Proof | None]:
    return [tried(tactic)]
