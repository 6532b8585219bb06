"""Sharing the work between the methods that refute and those that prove, so that neither starves the other.

Work is shared by counted steps, so the answer is the same on every machine. The clock is only the last stop.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count

from denote.equivalence import contexts, directed, finite
from denote.equivalence.exhausting import exhausting
from denote.equivalence.pairs import Comparison, Findings, Grounds
from denote.equivalence.proving import Prover
from denote.equivalence.witnesses import PATIENCE, USED, Judge
from denote.proofs.core import TooLarge
from denote.provers.recursions import is_recursive
from denote.symbolic.algebra import GaveUp
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.syntax.terms import Term
from operational.syntax.types import Compound

Strand = Iterator[None]
"""A method at work. It yields between pieces of that."""

_OPENING_CONTEXTS = 8  # Run before any proof is tried, as long as they end quickly.
_FOR_THE_CHECKER = 80_000  # Once there is a verdict that is not checked, the steps for finding one that is.
_HEAD_START = 1_500
_PROVER_WEIGHT = 6


@deep
def decide(
    pair: Comparison,
    budget: Budget,
    seed: int = 0,
    own_contexts: Sequence[Term] = (),
    prover: Prover | None = None,
    steps: float = math.inf,
) -> Findings:
    """No new piece of work is begun after so many `steps`."""
    judge, prover = Judge(pair, budget), prover or Prover([pair], budget)
    try:
        for context in own_contexts:
            judge.findings.tried.append(seen := judge.replay(context, 10 * PATIENCE))
            if judge.separates(seen) and not judge.findings.witness:
                judge.accept(seen, "your context")
        if not judge.findings.witness:
            _run(judge, prover, seed, budget.steps + steps)
    except OUT_OF_BOUNDS as error:
        judge.findings.searched["in all"] = bound_hit(error)
    return judge.findings


def _run(judge: Judge, prover: Prover, seed: int, last_step: float) -> None:
    pair, findings, budget = judge.pair, judge.findings, judge.budget
    findings.grounds = prover.same_term(pair)
    if findings.grounds:
        return
    if isinstance(pair.type, Compound):
        opening = _submitting(judge, contexts.first_uses(judge), "applying the terms to small arguments")
        _share([opening], budget, lambda: bool(findings.witness or judge.doubts or findings.tried[_OPENING_CONTEXTS:]))
        uses = chain(contexts.first_uses(judge), contexts.generated_uses(judge, seed))
        on_contexts = [_submitting(judge, uses, "generated contexts"), judge.second_looks()]
    else:
        next(running := _running(judge), None)
        on_contexts = [running]
    if findings.witness:
        return
    on_denotations = [prover.proving(pair, findings)]
    with suppress(TooLarge):
        recursive = any(map(is_recursive, judge.cores))
        on_denotations += [directed.parallel_search(judge), finite.comparing(judge)]
        on_contexts += [directed.sequential_search(judge), *[exhausting(judge)] * pair.sequential]
        if recursive:
            sweeps = _submitting(judge, contexts.sweeps(judge), "a sweep through the numbers")
            on_contexts += [directed.deep_search(judge), sweeps]

    def decided() -> bool:
        return bool(findings.witness or findings.grounds or budget.steps > last_step)

    def final() -> bool:
        return bool(findings.witness or findings.parallel_witness or findings.checked or budget.steps > last_step)

    _share(on_denotations + on_contexts, budget, decided)
    last_step = min(last_step, budget.steps + _FOR_THE_CHECKER)
    _share(on_denotations, budget, final)


def _share(strands: list[Strand], budget: Budget, done: Callable[[], bool]) -> None:
    """The strand that has taken the fewest steps goes next. The first has several to compete with, and gets more."""
    spent: dict[Strand, float] = dict.fromkeys(strands, _HEAD_START) | {strands[0]: 0}
    while spent and not done():
        strand, before = min(spent, key=spent.__getitem__), budget.steps
        try:
            next(strand)
            budget.spend(1)
            spent[strand] += (budget.steps - before) / (_PROVER_WEIGHT if strand is strands[0] else 1)
        except (StopIteration, GaveUp, TooLarge):
            del spent[strand]


def _submitting(judge: Judge, uses: Iterable[Term | None], method: str) -> Strand:
    for use in uses:
        if use:
            judge.submit(use, method)
        yield


def _running(judge: Judge) -> Strand:
    """A closed term of ground type denotes what it is observed to be."""
    for doublings in count():
        seen = judge.replay(judge.context(USED), PATIENCE << doublings)
        judge.findings.tried[:] = [seen]
        if judge.separates(seen):
            judge.accept(seen, "evaluation")
        elif seen.left.settled and (seen.right.settled or (judge.pair.ordered and seen.left.status == "bottom")):
            step = f"left is {seen.left}, and right is {seen.right}"
            judge.findings.settle(Grounds(finite.METHOD, [step]))
        elif doublings < 2 or not all(outcome.settled or outcome.cut_off for outcome in seen[1:]):
            yield
            continue
        return
