"""Looks for wrong verdicts of `equiv` on generated pairs, and reports the share that it decides.

    python -m benchmarks.equivalence_campaign --pairs 10000 --strategy value --numbers int

Nine pairs in twenty are rewrites that keep the meaning: none may be `different`. As many are mutations: where one
is `equivalent`, generated contexts run by the big-step evaluator must fail to separate it. The rest are corners,
which are known to differ on some distant argument: none may be `equivalent`.
"""

from __future__ import annotations

import argparse
import os
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random

import denote
from benchmarks.pairs import pair
from denote.generation.corners import corner
from denote.generation.random_terms import Generator
from denote.provers.accepting import RejectedProof
from operational.evaluation.runs import evaluate
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Term
from operational.syntax.types import NAT, Type

CONTEXTS = 30
KINDS = ("rewrites", "mutations") * 9 + ("corners",) * 2


def separated(context: Term, left: Term, right: Term, conventions: Conventions) -> bool | None:
    first, second = (evaluate(denote.fill(context, t), conventions, Budget(2, 1500)).outcome for t in (left, right))
    return not first.agrees_with(second) if first.settled and second.settled else None


def some_context_separates(left: Term, right: Term, τ: Type, conventions: Conventions) -> bool:
    generator = Generator(Random(0), conventions.by_value, integers=conventions.integers)
    contexts = (generator.context(NAT, τ, {}, 2 + i % 8) for i in range(CONTEXTS))
    return any(separated(context, left, right, conventions) for context in contexts)


def trial(strategy: str, numbers: str, timeout: float, index: int) -> tuple[str, str, str | None]:
    """The kind of pair, the verdict, and the pair if the verdict is wrong."""
    conventions, kind = Conventions(strategy == "value", integers=numbers == "int"), KINDS[index % len(KINDS)]
    if kind == "corners":
        generator = Generator(Random(index), conventions.by_value, pairs=index % 2 == 0, integers=conventions.integers)
        left, right, τ, *_ = corner(generator)
    else:
        left, right, τ = pair(index // 2, conventions, kind == "mutations")
    try:
        with warnings.catch_warnings(action="error", category=RejectedProof):
            answer = denote.equiv(left, right, strategy=strategy, numbers=numbers, timeout=timeout)
    except Exception as error:
        return kind, "failed", f"{index}: {left}  against  {right}: {error!r}"
    if answer.context:
        wrong = kind == "rewrites" or separated(answer.context, left, right, conventions) is False
    elif answer.verdict == "equivalent":
        wrong = kind == "corners" or (kind == "mutations" and some_context_separates(left, right, τ, conventions))
    else:
        wrong = False
    verdict = "unchecked" if answer.verdict == "equivalent" and not answer.checked else answer.verdict
    return kind, verdict, f"{index}: {left}  against  {right}" if wrong else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--pairs", type=int, default=1000)
    parser.add_argument("--strategy", choices=["name", "value"], default="name")
    parser.add_argument("--numbers", choices=["nat", "int"], default="nat")
    parser.add_argument("--timeout", type=float, default=1.0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    wrong = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for kind, verdict, fault in pool.map(
            partial(trial, options.strategy, options.numbers, options.timeout), range(options.pairs), chunksize=10
        ):
            counts[kind, verdict] += 1
            if fault:
                wrong += 1
                print(f"wrong, {verdict}: {fault}", flush=True)
    for kind in dict.fromkeys(kind for kind, _ in counts):
        found = {
            verdict: counts[kind, verdict] for verdict in ("equivalent", "unchecked", "different", "unknown", "failed")
        }
        decided = found["equivalent"] + found["unchecked"] + found["different"]
        print(f"{kind}: {found}, {decided / sum(found.values()):.1%} decided")
    checked, unchecked = (sum(counts[kind, verdict] for kind in set(KINDS)) for verdict in ("equivalent", "unchecked"))
    print(f"{checked / max(1, checked + unchecked):.1%} of the equivalences are checked")
    print(f"{wrong} wrong verdicts, failures and rejected proofs")
    return 1 if wrong else 0


if __name__ == "__main__":
    raise SystemExit(main())
