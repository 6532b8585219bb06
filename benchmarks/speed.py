"""Times `denote run` beside hand-written Python, as whole processes, and prints the ratios.

    python -m benchmarks.speed

Each twin uses the same algorithm. Tabulation helps none of these workloads. A time is the best of three.
"""

from __future__ import annotations

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

DENOTE = [sys.executable, "-m", "denote", "run", "--json", "--timeout", "100"]
PRELUDE = "import gc, sys\nsys.setrecursionlimit(10**8)\ngc.disable()\n"
REPEATS = 3

WORKLOADS = {
    "trial division": (
        """let rec prime n d = if d * d > n then 1 else ifz n - n / d * d then 0 else prime n (d + 1)
let rec count n = if n < 2 then 0 else prime n 2 + count (n - 1)
count 250000""",
        """def prime(n, d): return 1 if d * d > n else 0 if n % d == 0 else prime(n, d + 1)
def count(n): return 0 if n < 2 else prime(n, 2) + count(n - 1)
print(count(250000))""",
    ),
    "Collatz lengths": (
        """let mod a b = a - a / b * b
let rec steps n = if n < 2 then 0 else 1 + steps (ifz mod n 2 then n / 2 else 3 * n + 1)
let rec all n = ifz n then 0 else steps n + all (n - 1)
all 60000""",
        """def steps(n): return 0 if n < 2 else 1 + steps(n // 2 if n % 2 == 0 else 3 * n + 1)
def all(n): return 0 if n == 0 else steps(n) + all(n - 1)
print(all(60000))""",
    ),
    "gcd by subtraction": (
        """let rec gcd a b = if a = b then a else if a > b then gcd (a - b) b else gcd a (b - a)
let rec all n = ifz n then 0 else gcd n 100003 + all (n - 1)
all 80000""",
        """def gcd(a, b): return a if a == b else gcd(a - b, b) if a > b else gcd(a, b - a)
def all(n): return 0 if n == 0 else gcd(n, 100003) + all(n - 1)
print(all(80000))""",
    ),
    "a sum by halves": (
        """let rec sum a b = if a = b then a else sum a ((a + b) / 2) + sum ((a + b) / 2 + 1) b
sum 1 3000000""",
        """def sum(a, b): return a if a == b else sum(a, (a + b) // 2) + sum((a + b) // 2 + 1, b)
print(sum(1, 3000000))""",
    ),
    "a sum 1,900,000 deep": (
        "let rec sum n = ifz n then 0 else n + sum (n - 1)\nsum 1900000",
        "def sum(n): return 0 if n == 0 else n + sum(n - 1)\nprint(sum(1900000))",
    ),
    "iterated twice": (
        "let twice f x = f (f x)\ntwice twice twice twice (twice twice twice (twice twice (twice succ))) 0",
        """twice = lambda f: lambda x: f(f(x))
print(twice(twice)(twice)(twice)(twice(twice)(twice)(twice(twice)(twice(lambda n: n + 1))))(0))""",
    ),
    "Church numerals": (
        """let rec church n = ifz n then (fun f x. x) else let m = church (n - 1) in fun f x. f (m f x)
let times m n f = m (n f)
times (church 2000) (church 2000) succ 0""",
        """def church(n):
    if n == 0: return lambda f: lambda x: x
    m = church(n - 1)
    return lambda f: lambda x: f(m(f)(x))
times = lambda m: lambda n: lambda f: m(n(f))
print(times(church(2000))(church(2000))(lambda n: n + 1)(0))""",
    ),
    "mutual recursion": (
        """let rec even n = n = 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)
let rec count n = ifz n then 0 else (if even n then 1 else 0) + count (n - 1)
count 5000""",
        """def even(n): return n == 0 or odd(n - 1)
def odd(n): return n != 0 and even(n - 1)
def count(n): return 0 if n == 0 else (1 if even(n) else 0) + count(n - 1)
print(count(5000))""",
    ),
    "a loop over a pair": (
        """let rec loop n (a, b) = ifz n then (a, b) else loop (n - 1) (b, (a + b) % 1000003)
let rec all n = ifz n then 0 else fst (loop n (0, 1)) + all (n - 1)
all 4000""",
        """def loop(n, p):
    a, b = p
    return (a, b) if n == 0 else loop(n - 1, (b, (a + b) % 1000003))
def all(n): return 0 if n == 0 else loop(n, (0, 1))[0] + all(n - 1)
print(all(4000))""",
    ),
    "start-up, on 1 + 1": ("1 + 1", None),
}

GROWTH: dict[str, tuple[int, Callable[[int], str]]] = {
    "definitions": (2_000, lambda n: "let a0 = 0\n" + "".join(f"let a{i + 1} = a{i} + 1\n" for i in range(n))),
    "summands": (1_900, lambda n: " + ".join(["1"] * n)),
    "nested functions": (900, lambda n: "(fun x. " * n + "x" + ") 1" * n),
    "nested lets": (1_900, lambda n: "let x = 0 in " + "let x = x + 1 in " * n + "x"),
    "recursion depth": (190_000, lambda n: f"let rec sum n = ifz n then 0 else n + sum (n - 1)\nsum {n}"),
}


def measure(command: list[str]) -> tuple[float, float, str]:
    """Seconds, peak megabytes and output."""
    runs = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"{command} failed")
        runs.append((time.perf_counter() - started, usage.ru_maxrss / 1024, output))
    return min(runs)


def run(program: str) -> tuple[float, float, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "workload.pcf")
        path.write_text(program)
        result = measure([*DENOTE, str(path)])
    if '"status": "defined"' not in result[2]:
        raise SystemExit(f"no value: {result[2][-200:]}")
    return result


def row(name: str, ours: tuple[float, float, str], other: tuple[float, float, str]) -> None:
    times = f"{ours[0]:6.2f} s {other[0]:6.2f} s {ours[0] / other[0]:5.1f}×"
    print(f"{name:22}{times}   {ours[1]:5.0f} MB {other[1]:5.0f} MB {ours[1] / other[1]:5.1f}×", flush=True)


def main() -> None:
    for package in ("denote", "domains", "operational"):  # As pip does when it installs them.
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    print(
        f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n\ndenote against its twin"
    )
    for name, (program, twin) in WORKLOADS.items():
        ours, other = run(program), measure([sys.executable, "-c", PRELUDE + twin if twin else "print(1 + 1)"])
        if f'"value": {other[2].strip()},' not in ours[2]:
            raise SystemExit(f"{name}: the two disagree")
        row(name, ours, other)
    print("\nten times the size against one")
    for name, (size, program_of) in GROWTH.items():
        row(name, run(program_of(10 * size)), run(program_of(size)))


if __name__ == "__main__":
    main()
