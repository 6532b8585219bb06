"""Room for deep recursion, on whichever thread the host calls from.

Python calling Python takes no C stack, so any depth is safe. Code under `deep` must therefore never recur through C:
not through generator expressions, `map`, `f(*args)`, `__call__` or `functools.cache`.
"""

from __future__ import annotations

import gc
import sys
from _thread import _count as other_threads
from _thread import _local, allocate_lock
from collections.abc import Callable
from functools import cached_property, partial, wraps
from typing import TYPE_CHECKING, ParamSpec, TypeVar

if TYPE_CHECKING:
    from ctypes import c_int

P = ParamSpec("P")
T = TypeVar("T")

_CALLS = 2**28
_ENOUGH_STACK = 4 * 2**20  # For Z3, SymPy and Python's compiler, which recur in C.


class _Thread(_local):
    """What `deep` knows of the thread that asks."""

    entries = 0

    @cached_property
    def calls_left(self) -> c_int | None:
        from operational.threads import calls_left

        return calls_left()

    @cached_property
    def stack_bytes(self) -> int:
        from operational.threads import stack_bytes

        return stack_bytes() or _ENOUGH_STACK


_thread = _Thread()


def stack_bytes() -> int:
    """The size of this thread's C stack. Where that is not known, as in a host with one thread, it is ample."""
    return _thread.stack_bytes if other_threads() else _ENOUGH_STACK


class _Deep:
    """Lifts the recursion limit, and quietens the collector, until the last thread has left.

    On Python 3.11 that limit is all that keeps a thread from overflowing its C stack. So where there are other threads,
    it is lifted for this one alone.
    """

    def __init__(self) -> None:
        self._lock = allocate_lock()
        self._threads = 0
        self._for_all = True

    def __enter__(self) -> None:
        if not _thread.entries:
            alone = _thread.calls_left if other_threads() else None
            with self._lock:
                if not self._threads:
                    self._found, self._for_all = (sys.getrecursionlimit(), gc.get_threshold()), alone is None
                    gc.set_threshold(1_000_000, 10, 10)
                    if self._for_all:
                        sys.setrecursionlimit(_CALLS)
                self._threads += 1
            self._allow(_CALLS)
        _thread.entries += 1

    def __exit__(self, *_exception: object) -> None:
        _thread.entries -= 1
        if not _thread.entries:
            self._allow(-_CALLS)
            with self._lock:
                self._threads -= 1
                if not self._threads:
                    gc.set_threshold(*self._found[1])
                    if self._for_all:
                        sys.setrecursionlimit(self._found[0])

    def _allow(self, calls: int) -> None:
        if not self._for_all and (left := _thread.calls_left) is not None:
            left.value += calls

    def __call__(self, function: Callable[P, T]) -> Callable[P, T]:
        """As a decorator, it also moves the call off a thread whose stack is small."""

        @wraps(function)
        def call(*arguments: P.args, **options: P.kwargs) -> T:
            with self:
                if other_threads() and _thread.stack_bytes < _ENOUGH_STACK:
                    return self._on_large_stack(partial(function, *arguments, **options))
                return function(*arguments, **options)

        return call

    def _on_large_stack(self, work: Callable[[], T]) -> T:
        from operational.threads import on_new_thread

        def deeply() -> T:
            with self:
                return work()

        return on_new_thread(deeply, 4 * _ENOUGH_STACK)


deep = _Deep()
