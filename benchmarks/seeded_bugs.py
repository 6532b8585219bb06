"""How many generated terms, and how long, the harness takes to catch and shrink each seeded bug.

python -m benchmarks.seeded_bugs [SEED ...]
"""

import sys
import time

from tests.seeded_bugs import BUGS, hunt


def main() -> None:
    for seed in map(int, sys.argv[1:] or ["0"]):
        for name, bug in BUGS.items():
            started = time.perf_counter()
            tried, law, term = hunt(bug, seed, 5_000)
            found = f"{law}, {term.size} nodes: {term}" if term else "NOT CAUGHT"
            print(f"{name:46}{tried:5} terms {time.perf_counter() - started:5.1f} s  {found}", flush=True)


if __name__ == "__main__":
    main()
