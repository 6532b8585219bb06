"""Looks for wrong verdicts of `equiv` on generated pairs, and reports the share that it decides.

    python -m benchmarks.equivalence_campaign --pairs 10000 --strategy value

Half the pairs are rewrites that keep the meaning: none may be `different`. Half are mutations: where one
is `equivalent`, generated contexts run by the big-step evaluator must fail to separate it.
"""

from __future__ import annotations

import argparse
import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random

import denote
from benchmarks.pairs import pair
from denote.generation.random_terms import Generator
from operational.evaluation.runs import evaluate
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Term
from operational.syntax.types import Type, uncurry

CONTEXTS = 30


def separated(context: Term, left: Term, right: Term, conventions: Conventions) -> bool | None:
    first, second = (evaluate(denote.fill(context, t), conventions, Budget(2, 1500)).outcome for t in (left, right))
    return not first.agrees_with(second) if first.settled and second.settled else None


def some_context_separates(left: Term, right: Term, τ: Type, conventions: Conventions) -> bool:
    generator = Generator(Random(0), conventions.by_value)
    contexts = (generator.context(uncurry(τ)[1], τ, {}, 2 + i % 8) for i in range(CONTEXTS))
    return any(separated(context, left, right, conventions) for context in contexts)


def trial(strategy: str, timeout: float, index: int) -> tuple[str, str, str | None]:
    """The half, the verdict, and the pair if the verdict is wrong."""
    conventions, mutate = Conventions(strategy == "value"), bool(index % 2)
    left, right, τ = pair(index // 2, conventions.by_value, mutate)
    answer = denote.equiv(left, right, strategy=strategy, timeout=timeout)
    if answer.context:
        wrong = not mutate or separated(answer.context, left, right, conventions) is False
    else:
        wrong = mutate and answer.verdict == "equivalent" and some_context_separates(left, right, τ, conventions)
    return (
        "mutations" if mutate else "rewrites",
        answer.verdict,
        f"{index}: {left}  against  {right}" if wrong else None,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--pairs", type=int, default=1000)
    parser.add_argument("--strategy", choices=["name", "value"], default="name")
    parser.add_argument("--timeout", type=float, default=1.0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    wrong = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for half, verdict, fault in pool.map(
            partial(trial, options.strategy, options.timeout), range(options.pairs), chunksize=10
        ):
            counts[half, verdict] += 1
            if fault:
                wrong += 1
                print(f"wrongly {verdict}: {fault}", flush=True)
    for half in ("rewrites", "mutations"):
        found = {verdict: counts[half, verdict] for verdict in ("equivalent", "different", "unknown")}
        print(f"{half}: {found}, {1 - found['unknown'] / sum(found.values()):.1%} decided")
    print(f"{wrong} wrong verdicts")
    return 1 if wrong else 0


if __name__ == "__main__":
    raise SystemExit(main())
