"""How much memory some work has taken, in a process that may be doing other things too."""

from __future__ import annotations

import sys
from typing import NamedTuple

try:
    import psutil
except ImportError:  # Running out is then a MemoryError.
    _CAN_MEASURE = False
else:
    _CAN_MEASURE = True


class _Reading(NamedTuple):
    """The bytes that the process holds; and the fresh ones that this thread, and the others, have ever touched."""

    held: int
    ours: int = 0
    others: int = 0


def _read() -> _Reading:
    if sys.platform == "emscripten":
        from ctypes import pythonapi

        return _Reading(pythonapi.sbrk(0) % 2**32)  # Where the heap ends.
    held = psutil.Process().memory_info().rss if _CAN_MEASURE else 0
    if sys.platform != "linux":
        return _Reading(held)
    from resource import RUSAGE_SELF, RUSAGE_THREAD, getpagesize, getrusage

    ours, everyone = (getrusage(who).ru_minflt * getpagesize() for who in (RUSAGE_THREAD, RUSAGE_SELF))
    return _Reading(held, ours, everyone - ours)


class Meter:
    """Counts the growth of the process against this thread, except what the page faults show to be another's."""

    def __init__(self) -> None:
        self._last = _read()
        self._least, self._taken = self._last.held, 0

    def taken(self) -> int:
        now, last = _read(), self._last
        grown, ours, others = now.held - last.held, now.ours - last.ours, now.others - last.others
        self._last, self._least = now, min(self._least, now.held)
        self._taken = min(self._taken + max(0, min(grown, max(ours, grown - others))), now.held - self._least)
        return self._taken
