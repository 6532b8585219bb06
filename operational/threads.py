"""What Python does not tell of a thread. Only a host that has several imports this."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")

_starting = threading.Lock()


def calls_left() -> ctypes.c_int | None:
    """On CPython 3.11, the counter of how many more calls this thread may nest. Later versions guard the C stack apart.

    In that version's `PyThreadState`, three pointers and two ints come first, then the counter, and then the limit.
    """
    if sys.version_info[:2] != (3, 11) or sys.implementation.name != "cpython":
        return None
    state = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))()
    pointer, number = ctypes.sizeof(ctypes.c_void_p), ctypes.sizeof(ctypes.c_int)
    left, limit = (ctypes.c_int.from_address(state + 3 * pointer + i * number) for i in (2, 3))
    return left if 0 < left.value < limit.value == sys.getrecursionlimit() else None


def stack_bytes() -> int | None:
    """The size of this thread's C stack, on Linux. The main thread's grows as it is needed."""
    if sys.platform != "linux" or threading.current_thread() is threading.main_thread():
        return None
    libc, attributes, size = ctypes.CDLL(None), (ctypes.c_long * 32)(), ctypes.c_size_t()
    if libc.pthread_getattr_np(ctypes.c_ulong(threading.get_ident()), attributes):
        return None
    libc.pthread_attr_getstacksize(attributes, ctypes.byref(size))
    libc.pthread_attr_destroy(attributes)
    return size.value


def on_new_thread(work: Callable[[], T], stack_bytes: int) -> T:
    """What `work` returns or raises, with the caller's context variables. Where no thread can start, it runs here."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=copy_context().run, args=(run,))
    with _starting, suppress(RuntimeError):
        hosts_size = threading.stack_size(stack_bytes)
        try:
            thread.start()
        finally:
            threading.stack_size(hosts_size)
    if thread.ident is None:
        return work()
    thread.join()
    return outcome.result()
