"""Times `denote equiv` on each pair with a known answer, as a whole process.

python -m benchmarks.equivalence_cases
"""

import json
import statistics
import subprocess
import sys
import time
import tomllib
from pathlib import Path

CASES = Path(__file__).parent.parent / "tests" / "cases"


def timed(*arguments: str) -> tuple[float, str]:
    started = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "denote", *arguments], cwd=CASES, capture_output=True, text=True)
    return time.perf_counter() - started, done.stdout


def main() -> None:
    baseline = min(timed("run", "1 + 1")[0] for _ in range(5))
    times, decided = [], []
    for case in tomllib.loads((CASES / "equivalence.toml").read_text(encoding="utf-8"))["case"]:
        seconds, output = timed(*case["call"], "--json")
        if output:
            verdict = json.loads(output)["verdict"]
            times.append(seconds)
            decided += [seconds] * (verdict != "unknown")
            print(
                f"{seconds:5.2f} s  {verdict:11}{case['name']}{' (stretch)' * case.get('stretch', False)}", flush=True
            )
    print(f"{len(decided)} of {len(times)} pairs are decided")
    for name, seconds in (("the median pair", statistics.median(times)), ("the slowest decided pair", max(decided))):
        print(f"{name}: {seconds:.2f} s, {seconds / baseline:.1f} times denote run '1 + 1'")


if __name__ == "__main__":
    main()
