"""Ctrl-C and SIGTERM. Both end a command at once. In the REPL, Ctrl-C ends only the input at hand."""

import atexit
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

INTERRUPTED = 130
_FRAMES_SEEN = 100
_SECONDS_PUT_OFF = 0.02


def leave_at_signals() -> None:
    """No exception is raised, so there is none for a library to swallow, and no stack to unwind."""

    def terminate(*_where: object) -> None:
        atexit._run_exitfuncs()
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)

    handle(signal.SIGINT, lambda *_where: leave(INTERRUPTED))
    handle(signal.SIGTERM, terminate)


def leave(status: int) -> NoReturn:
    """End the process where it stands. What must not be left behind, such as a worker, is registered with atexit."""
    atexit._run_exitfuncs()
    os._exit(status)


def handle(number: int, handler: Callable[[int, FrameType | None], object] | signal.Handlers) -> None:
    """A signal that our caller has us ignore, as a shell does for a job in the background, stays ignored."""
    if signal.getsignal(number) is not signal.SIG_IGN:
        signal.signal(number, handler)


@contextmanager
def interruptible() -> Iterator[None]:
    """Inside, Ctrl-C raises KeyboardInterrupt, at the first moment when that does no harm."""
    from _thread import interrupt_main
    from threading import Timer

    def interrupt(_number: int, frame: FrameType | None) -> None:
        if not _delicate(frame):
            raise KeyboardInterrupt
        reminders.append(Timer(_SECONDS_PUT_OFF, interrupt_main))
        reminders[-1].start()

    reminders: list[Timer] = []
    before = signal.getsignal(signal.SIGINT)
    try:
        handle(signal.SIGINT, interrupt)
        yield
    finally:
        for reminder in reminders:
            reminder.cancel()
        signal.signal(signal.SIGINT, before)


def _delicate(frame: FrameType | None) -> bool:
    """A package whose import is broken off stays broken, and an exception in a finaliser is lost."""
    for _ in range(_FRAMES_SEEN):
        if not frame:
            break
        if frame.f_code.co_name == "__del__" or frame.f_code.co_filename == "<frozen importlib._bootstrap>":
            return True
        frame = frame.f_back
    return False
