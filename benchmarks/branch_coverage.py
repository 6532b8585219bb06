"""The branches of denote/semantics/ that `denote check --random 1000` takes: by name, by value, with por and on ℤ.

python -m benchmarks.branch_coverage [SEED]
"""

import sys
from pathlib import Path

from coverage import Coverage

SEMANTICS = Path(__file__).resolve().parent.parent / "denote" / "semantics"


def main() -> None:
    coverage = Coverage(data_file=None, branch=True, source=[str(SEMANTICS)])
    with coverage.collect():
        import denote

        for options in ({}, {"strategy": "value"}, {"por": True}, {"numbers": "int"}):
            report = denote.check(random=1000, seed=int(sys.argv[1]) if sys.argv[1:] else 0, **options)
            print(f"{options or 'by name'}: {len(report.violations)} laws broken on {report.terms:,} terms", flush=True)
    coverage.report(show_missing=True, skip_empty=True)
    totals = [coverage.branch_stats(str(path)).values() for path in SEMANTICS.rglob("*.py")]
    exits, taken = (sum(line[i] for lines in totals for line in lines) for i in (0, 1))
    print(f"{taken} of {exits} branches taken: {taken / exits:.1%}")


if __name__ == "__main__":
    main()
