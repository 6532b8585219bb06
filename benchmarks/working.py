"""Times `--explain` on course questions, against a plain `chain` that proves a formula.

    python -m benchmarks.working [--show] [--latex FILE]

Each time is that of a whole process. `--show` prints the working, and `--latex` writes all of it as one document.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

FACT = "fix f. fun n. ifz n then 1 else n * f (n - 1)"
QUESTIONS = [
    ("run", "name", "fun x: bool. fun y: nat. if x then y else y"),
    ("run", "name", "(fun x: nat. 0) Ω"),
    ("run", "value", "(fun x: nat. 0) Ω"),
    ("run", "name", "fun (f: nat -> nat) x. f (f x)"),
    ("run", "name", "fun x: nat. if zero?(x) then 0 else succ(pred(x))"),
    ("run", "name", "fun (p: nat * nat). (snd p, fst p)"),
    ("run", "name", "fun x: nat. if [-] then x else 0"),
    ("run", "name", f"({FACT}) 3"),
    ("chain", "name", "fix x: nat. x + 1"),
    ("chain", "name", FACT),
    ("chain", "value", FACT),
    ("chain", "name", "fix w. fun (x, y). if x > 0 then w (x - 1, x * y) else (x, y)"),
    ("chain", "name", "fix w. fun x: int. if x = 0 then 0 else w (x - 1)"),
    ("chain", "name", "fix w. fun x y. if x > 0 then w (x - 1) (y + 2) else y"),
    ("chain", "name", "fix add. fun x y. ifz y then x else succ(add x pred(y))"),
    ("chain", "value", "fix mul. fun x y. ifz y then 0 else x + mul x (y - 1)"),
    ("chain", "name", "fix f. fun n. ifz n then 0 else f pred(pred(n))"),
    ("chain", "name", "fix f. fun n. if n = 3 then 0 else f (n + 1)"),
    ("chain", "name", "fix f. fun x y. ifz x then 1 else f (x - 1) (f x y)"),
    ("chain", "value", "fix f. fun x y. ifz x then 1 else f (x - 1) (f x y)"),
    ("chain", "name", "fix f. fun n. if n > 100 then n - 10 else f (f (n + 11))"),
    ("chain", "name", "fix m. fun p: nat -> bool. if p 0 then 0 else succ(m (fun n. p (n + 1)))"),
    ("chain", "name", "fix f. fun b. if b then true else f true"),
    ("chain", "name", "let rec even n = n = 0 || odd (n - 1) and odd n = n != 0 && even (n - 1) in even"),
]


def timed(*arguments: str) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "denote", *arguments], capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--show", action="store_true")
    parser.add_argument("--latex", type=Path)
    options = parser.parse_args()
    calls = [(command, "--explain", "--strategy", strategy, term) for command, strategy, term in QUESTIONS]
    if options.latex:
        pages = [timed(*call, "--format", "latex", "--standalone")[1].partition(r"\begin{document}") for call in calls]
        bodies = [body.replace(r"\end{document}", r"\bigskip\hrule\bigskip") for *_, body in pages]
        options.latex.write_text("".join([*pages[0][:2], *bodies, r"\end{document}"]), encoding="utf-8")
        return
    plain, ratios = statistics.median(timed("chain", FACT)[0] for _ in range(5)), []
    for call in calls:
        seconds, working = timed(*call)
        ratios.append(seconds / plain)
        print(f"{ratios[-1]:.1f}×  {call[0]}, by {call[3]}: {call[4]}", *[working] * options.show, sep="\n")
    print(f"median {statistics.median(ratios):.1f}×, slowest {max(ratios):.1f}×")


if __name__ == "__main__":
    main()
