"""What checking adds to the time of a proved pair, on the textbook pairs of tests/cases/equivalence.toml.

python -m benchmarks.checking
"""

import statistics
import time
import tomllib
from contextlib import chdir, redirect_stdout
from io import StringIO
from unittest.mock import patch

from benchmarks.cases import CASES
from denote.cli.commands import invoke
from denote.proofs.checker import check
from denote.provers import accepting


def added(call: list[str]) -> float | None:
    """The checker's time, over all the rest. None if it was not asked."""
    spent = []

    def timed_check(*arguments, **options):
        started = time.process_time()
        try:
            return check(*arguments, **options)
        finally:
            spent.append(time.process_time() - started)

    started = time.process_time()
    with patch.object(accepting, "check", timed_check), chdir(CASES), redirect_stdout(StringIO()):
        invoke(call)
    return sum(spent) / (time.process_time() - started - sum(spent)) if spent else None


def main() -> None:
    cases = tomllib.loads((CASES / "equivalence.toml").read_text(encoding="utf-8"))["case"]
    calls = [case["call"] for case in cases if case.get("want", {}).get("verdict") in ("equivalent", "below")]
    added(calls[0])  # The imports are not counted.
    shares = [share for share in map(added, calls) if share is not None]
    print(f"on {len(shares)} pairs it adds {statistics.median(shares):.0%} to the median, {max(shares):.0%} at most")


if __name__ == "__main__":
    main()
