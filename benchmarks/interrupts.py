"""Sends real signals to `denote` at random moments, and prints how long it took to obey.

    python -m benchmarks.interrupts [TRIES]

A try is unclean if it printed a traceback, ended with another status than the signal's, or left a process behind.
"""

from __future__ import annotations

import os
import signal
import statistics
import subprocess
import sys
import time
from random import Random

import psutil

DENOTE = [sys.executable, "-m", "denote"]
SUM = "let rec sum n = ifz n then 0 else n + sum (n - 1) in sum 100000000"
DEEP = ["--depth", "1000000000", "--timeout", "100"]
CHECK = ["check", "--random", "100000", "--jobs", "2"]

# The arguments, the REPL's input, the signal, and the seconds between which it is sent.
SCENES = {
    "start-up": (["run", *DEEP, SUM], "", signal.SIGINT, (0.03, 0.15)),
    "a deep run": (["run", *DEEP, SUM], "", signal.SIGINT, (1, 4)),
    "a deep run, by the equations": (["run", *DEEP, "--steps", "1000000000", SUM], "", signal.SIGINT, (1, 4)),
    "a long eval": (["eval", "--strategy", "value", *DEEP, SUM], "", signal.SIGINT, (1, 4)),
    "the REPL, in a deep run": (["repl", *DEEP], f"{SUM}\n6 * 7\n", signal.SIGINT, (1, 4)),
    "check": (CHECK, "", signal.SIGINT, (0.2, 2)),
    "check, by SIGTERM": (CHECK, "", signal.SIGTERM, (0.2, 2)),
}


def attempt(arguments: list[str], typed: str, number: signal.Signals, delay: float) -> tuple[float, bool]:
    """The seconds until the process had ended, or the REPL had answered its next input, and whether all was clean."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    child = subprocess.Popen([*DENOTE, *arguments], text=True, start_new_session=True, **pipes)
    child.stdin.write(typed)
    child.stdin.close()
    time.sleep(delay)
    family, sent = psutil.Process(child.pid).children(recursive=True), time.monotonic()
    (os.killpg if number == signal.SIGINT else os.kill)(child.pid, number)  # A terminal signals the whole group.
    answered = not typed or any("= 42" in line for line in child.stdout)
    if not typed:
        child.wait()
    seconds, status = time.monotonic() - sent, child.wait()
    left = [process for process in family if process.is_running()]
    for process in left:
        process.kill()
    quiet = child.stderr.read().strip() in ("", "interrupted")
    return seconds, answered and quiet and not left and status in ((0,) if typed else (128 + number, -number))


def main() -> None:
    tries, random = int(sys.argv[1]) if sys.argv[1:] else 10, Random(0)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # If it is ignored here, the children would ignore it too.
    print(f"{'':30}{'median':>8}{'worst':>9}  unclean")
    for name, (arguments, typed, number, moments) in SCENES.items():
        results = [attempt(arguments, typed, number, random.uniform(*moments)) for _ in range(tries)]
        seconds, unclean = [s for s, _ in results], sum(not clean for _, clean in results)
        print(f"{name:30}{statistics.median(seconds):6.2f} s {max(seconds):6.2f} s  {unclean} of {tries}", flush=True)


if __name__ == "__main__":
    main()
