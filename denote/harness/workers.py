"""Sharing batches of work among processes that never outlive their parent.

A `ProcessPoolExecutor` cannot be stopped in the middle of a batch, and leaves its workers behind when it is killed.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import Context
from multiprocessing.connection import Connection, wait
from threading import Thread
from typing import TypeVar

from operational.errors import PcfError

B = TypeVar("B")
R = TypeVar("R")

_MOST_ON_WINDOWS = 61
_STOPS = {signal.SIGINT, signal.SIGTERM}


def in_order(work: Callable[[B], R], batches: Iterator[B], jobs: int) -> Iterator[R]:
    """`map(work, batches)`, on so many processes. Close it to stop them."""
    with _workers(work, min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs) as idle:
        numbered, due = enumerate(batches), 0
        busy: dict[Connection, int] = {}
        done: dict[int, R] = {}
        following = next(numbered, None)
        while following or busy:
            if following and idle:
                with _alive():
                    idle[-1].send(following[1])
                busy[idle.pop()] = following[0]
                following = next(numbered, None)
                continue
            ready = wait(list(busy))
            for worker in [worker for worker in busy if worker in ready]:
                with _alive():
                    result = worker.recv()
                if isinstance(result, Exception):
                    raise result
                done[busy.pop(worker)] = result
                idle.append(worker)
            while due in done:
                yield done.pop(due)
                due += 1


@contextmanager
def _alive() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise PcfError("a worker was killed, perhaps for want of memory", hint="try fewer --jobs") from None


@contextmanager
def _workers(work: Callable[[B], R], jobs: int) -> Iterator[list[Connection]]:
    """A line to each of so many new processes."""
    processes, lines = [], []
    try:
        for _ in range(jobs):
            ours, theirs = multiprocessing.Pipe()
            process = multiprocessing.Process(target=_serve, args=(work, theirs), daemon=True)
            with theirs, _stops_held_back():
                process.start()
                processes.append(process)
            lines.append(ours)
        yield list(lines)
    finally:
        for process in processes:
            process.kill()
        for process, line in zip(processes, lines, strict=False):
            process.join()
            line.close()


@contextmanager
def _stops_held_back() -> Iterator[None]:
    """A process that starts in here hears no signal until it is ready for one."""
    if sys.platform == "win32":
        yield
        return
    if multiprocessing.get_start_method() != "fork":
        from multiprocessing.resource_tracker import ensure_running

        ensure_running()  # Starting it lets the signals through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(work: Callable[[B], R], line: Connection) -> None:
    """A worker's life. Ctrl-C is for the parent to act on, and the parent's listeners are not told of this work."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
    Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            batch = line.recv()
            try:
                result: R | Exception = Context().run(work, batch)
            except Exception as error:
                result = error
            line.send(result)


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
