"""How many generated terms, and how long, the harness takes to catch and shrink each seeded bug.

python -m benchmarks.seeded_bugs [SEED ...]
"""

import sys
import time

from tests.seeded_bugs import BUGS, hunt, shrunk


def main() -> int:
    missed = 0
    for seed in map(int, sys.argv[1:] or ["0"]):
        for name, bug in BUGS.items():
            started = time.perf_counter()
            if not (catch := hunt(bug, seed, 5_000)):
                print(f"{name:50}NOT CAUGHT", flush=True)
                missed += 1
                continue
            term = shrunk(bug, catch)
            found = f"{catch.law}, {term.size} nodes: {term}"
            print(f"{name:50}{catch.tried:5} terms {time.perf_counter() - started:5.1f} s  {found}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    raise SystemExit(main())
