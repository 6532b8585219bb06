"""Keeping large work interruptible.

Python takes seconds to unwind a stack of millions of frames, or to free as many objects, and hears no signal meanwhile.
So once work has grown large, it goes on in a copy of this process, which Ctrl-C simply kills. The original only waits.
"""

from __future__ import annotations

import atexit
import os
import signal
from _thread import _count as other_threads
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from denote.cli.interrupts import INTERRUPTED, handle
from denote.cli.streams import CLOSED_PIPE, warn
from denote.cli.terminal import Progress
from operational.limits import growth

_LARGE = 64 * 2**20


class _Finished(BaseException):
    """The copy has done the rest of the work."""


def _unwind(status: int) -> NoReturn:
    raise _Finished(status)


def supervised(work: Callable[[], int], finish: Callable[[int], NoReturn] = _unwind) -> int:
    """The exit status that `work` returns. It must leave nothing but output, since a copy may do the end of it.

    If one does, `finish` takes the original out of the work.
    """
    original = os.getpid()

    def watch(grown: int) -> None:
        if os.getpid() != original:
            if os.getppid() != original:  # Nobody waits for the answer any more.
                os._exit(INTERRUPTED)
        elif grown > _LARGE and hasattr(os, "fork") and not other_threads() and (copy := _fork()):
            finish(_wait_for(copy))

    status, token = INTERRUPTED, growth.set(watch)
    try:
        status = work()
    except _Finished as finished:
        status = finished.args[0]
    except BrokenPipeError:
        status = CLOSED_PIPE
        raise
    finally:
        if os.getpid() != original:
            os._exit(status)
        growth.reset(token)
    return status


def _fork() -> int:
    """The copy's id, or 0 in the process that is to go on with the work."""
    try:
        copy = os.fork()
    except OSError:
        return 0
    if not copy:
        handle(signal.SIGINT, signal.SIG_DFL)
        handle(signal.SIGTERM, signal.SIG_DFL)
    return copy


def _wait_for(copy: int) -> int:
    def stop() -> None:
        with suppress(ChildProcessError):  # It has been waited for already.
            if not os.waitpid(copy, os.WNOHANG)[0]:
                os.kill(copy, signal.SIGKILL)
                os.waitpid(copy, 0)
        Progress.erase()

    atexit.register(stop)
    try:
        status = os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])
    finally:
        stop()
        atexit.unregister(stop)
    if status < 0 and -status not in (signal.SIGINT, signal.SIGTERM):
        warn(f"error: the work was ended by a signal: {signal.strsignal(-status)}")
    return status if status >= 0 else 128 - status
