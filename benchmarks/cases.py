"""Times each call with a known answer as a whole process, against importing Z3 and SymPy.

    python -m benchmarks.cases [--busy] [FILE ...]

The files are those of tests/cases, by default domains, equivalence and working. With --busy, each is put again with
every core kept busy and four times the time limit, and the verdicts and methods are compared.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CASES = Path(__file__).parent.parent / "tests" / "cases"
GOAL = 1.5
RUNS = 3  # Each beside an import of its own, since a shared machine changes its pace.


def timed(*arguments: str) -> tuple[float, str]:
    started = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], cwd=CASES, capture_output=True, text=True)
    return time.perf_counter() - started, done.stdout


def put(call: list[str], *options: str) -> tuple[float, list[object]]:
    """The time, and what must not depend on it."""
    seconds, output = timed("-m", "denote", call[0], "--json", *options, *call[1:])
    answer = json.loads(output.splitlines()[-1]) if output else {}
    return seconds, [answer.get(field) for field in ("verdict", "method", "denotations", "status", "stationary")]


@contextmanager
def busy_cores() -> Iterator[None]:
    spinners = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="*", default=["domains", "equivalence", "working"], metavar="FILE")
    parser.add_argument("--busy", action="store_true")
    options = parser.parse_args()
    cases = [
        case for name in options.files for case in tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))["case"]
    ]
    ratios, answers = [], []
    for case in cases:
        runs = [(put(case["call"]), timed("-c", "import z3, sympy")[0]) for _ in range(RUNS)]
        ratios.append(statistics.median(seconds / baseline for (seconds, _), baseline in runs))
        answers.append(runs[0][0][1])
        print(f"{ratios[-1]:5.1f}×  {case['name']}", flush=True)
    within = sum(ratio <= GOAL for ratio in ratios)
    print(f"{within} of {len(ratios)} are within {GOAL}×; the median is {statistics.median(ratios):.1f}×")
    if not options.busy:
        return 0
    with busy_cores():
        again = [put(case["call"], "--timeout", "40")[1] for case in cases]
    changed = [(case["name"], *both) for case, *both in zip(cases, answers, again, strict=True) if both[0] != both[1]]
    print(*changed, f"{len(changed)} of {len(cases)} answers change on a busy machine", sep="\n")
    return bool(changed)


if __name__ == "__main__":
    raise SystemExit(main())
