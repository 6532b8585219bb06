"""Bounds on work, and room for deep recursion.

Every loop that could run long calls `Budget.tick`, which now and then looks at the clock and the memory.
It needs no signal and no second thread, so this works wherever the host calls from.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TYPE_CHECKING, TypeVar

from operational.stack import deep as deep

if TYPE_CHECKING:
    from operational.memory import Meter

T = TypeVar("T")

MAX_SOURCE_BYTES = 5 * 2**20
MAX_NESTING = 20_000
MAX_TYPE_SIZE = 100_000
MAX_DIGITS = 1_000_000
_IN_BROWSER = sys.platform == "emscripten"
MAX_MEMORY = (1 if _IN_BROWSER else 2) * 10**9

_MEMORY_GROWTH = 0.45 * MAX_MEMORY  # Unwinding a deep stack takes most of the rest.
_TICKS_PER_POLL = 250
_SECONDS_PER_LOOK = 0.03

progress: ContextVar[Callable[[str], None] | None] = ContextVar("progress", default=None)
"""Whom to tell, during long work, how far it has come."""

growth: ContextVar[Callable[[int], None] | None] = ContextVar("growth", default=None)
"""Whom to tell, during long work, how many bytes it has taken."""

_working_time: Callable[[], float] = getattr(time, "thread_time", monotonic)  # A browser has no such clock.


class Exhausted(Exception):
    """A bound was hit. That is evidence of nothing; the message says which bound."""


class _ShareSpent(Exception):
    """The part of the budget that was set aside for one attempt is used up."""


class Budget:
    """The steps and the time that some work may take."""

    def __init__(self, seconds: float | None = None, steps: int | None = None) -> None:
        self._started = monotonic()
        self._seconds, self._steps = seconds, steps
        self._deadline = self._share_deadline = math.inf if seconds is None else self._started + seconds
        self._last_step = self._share_last_step = math.inf if steps is None else steps
        self._next_look = self._started + 5 * _SECONDS_PER_LOOK
        self._memory: Meter | None = None
        self._granted = self._fuel = 0
        self._batch, self._polled = 4, self._started
        self._errands: list[tuple[float, Callable[[], None]]] = []

    @property
    def steps(self) -> int:
        """The steps taken so far."""
        return self._granted - self._fuel

    @property
    def counts_steps(self) -> bool:
        return self._steps is not None

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._share_deadline - monotonic())

    def tick(self) -> None:
        """Take one step."""
        if not self._fuel:
            self.spend(0)
            if self.steps >= self._share_last_step:
                self._stop(self.steps + 1, 0)
            slow, self._polled = monotonic() - self._polled > _SECONDS_PER_LOOK, monotonic()
            self._batch = 1 if slow else min(_TICKS_PER_POLL, 2 * self._batch)  # A step may take long.
            self._fuel = int(min(self._batch, self._share_last_step - self.steps))
            self._granted += self._fuel
        self._fuel -= 1

    def spend(self, steps: int) -> None:
        """Take many steps, or none, and make sure that time and memory remain."""
        self._granted, self._fuel = self.steps + steps, 0
        now = monotonic()
        if self._granted > self._share_last_step or now > self._share_deadline:
            self._stop(self._granted, now)
        if now > self._next_look:
            self._next_look = now + _SECONDS_PER_LOOK
            self._look_around(now)
        if self._errands and now > self._errands[0][0]:
            self._errands.pop(0)[1]()

    def attempt(self, work: Callable[[], T], steps: float = math.inf, seconds: float = math.inf) -> T | None:
        """What `work` returns, or None if it needs more than the given share of this budget."""
        outer = self._share_last_step, self._share_deadline
        self._granted, self._fuel = self.steps, 0
        self._share_last_step = min(outer[0], self.steps + steps)
        self._share_deadline = min(outer[1], monotonic() + seconds)
        try:
            return work()
        except _ShareSpent:
            pass
        finally:
            self._share_last_step, self._share_deadline = outer
        if self.steps >= self._share_last_step:
            self._stop(self.steps + 1, 0)
        self.spend(0)
        return None

    def part(self, seconds: float) -> Budget:
        """A budget of its own for some of the time that is left. It counts no steps."""
        return Budget(min(seconds, self.seconds_left))

    @contextmanager
    def meanwhile(self, errands: dict[float, Callable[[], None]]) -> Iterator[None]:
        """Break off the work inside to run each errand, once so many seconds have passed."""
        self._errands = [(monotonic() + delay, errands[delay]) for delay in sorted(errands)]
        try:
            yield
        finally:
            self._errands = []

    def off_the_clock(self, work: Callable[[], object]) -> None:
        """Do something that may have to wait, as for a slow reader. The waiting does not count."""
        before = monotonic() - _working_time()
        work()
        waited = max(0.0, monotonic() - _working_time() - before)
        self._deadline += waited
        self._share_deadline += waited

    def _stop(self, steps: int, now: float) -> None:
        if steps > self._last_step:
            raise Exhausted(f"out of steps after {self._steps:,}")
        if now > self._deadline:
            raise Exhausted(f"out of time after {self._seconds:.3g} s")
        raise _ShareSpent

    def _look_around(self, now: float) -> None:
        from operational.memory import Meter

        self._memory = self._memory or Meter()
        if (taken := self._memory.taken()) > _MEMORY_GROWTH:
            problem = "too deep or too large for a browser" if _IN_BROWSER else "out of memory"
            raise Exhausted(f"{problem}: the work would take more than {MAX_MEMORY // 10**9} GB")
        if watch := growth.get():
            watch(taken)
        if report := progress.get():
            report(f"{now - self._started:.0f} s, {self.steps:,} steps")


OUT_OF_BOUNDS = (Exhausted, MemoryError)


def bound_hit(error: BaseException) -> str:
    """The bound that one of `OUT_OF_BOUNDS` reports. Lets go of the stack that it came through."""
    error.__traceback__ = None
    return str(error) if isinstance(error, Exhausted) else "out of memory"
