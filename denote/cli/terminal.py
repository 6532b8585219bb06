"""The terminal: what it can show, and progress during long work."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING, TextIO

from denote.views.look import Look
from operational.limits import progress

if TYPE_CHECKING:
    from rich.live import Live

_QUIET_SECONDS = 0.7
_SECONDS_PER_FRAME = 0.1
_VIRTUAL_TERMINAL_PROCESSING = 4


def look_of(stream: TextIO, ascii: bool = False, full: bool = False) -> Look:
    try:
        "⟦⊥⟧𝔹".encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        ascii = True
    colour = stream.isatty() and not os.environ.get("NO_COLOR") and _obeys_escapes(stream)
    return Look(columns(stream) or Look.width, colour, ascii, full)


def columns(stream: TextIO) -> int | None:
    """The width of the stream's own terminal, if it has one. COLUMNS overrides it."""
    if "COLUMNS" in os.environ:
        return shutil.get_terminal_size().columns
    with suppress(OSError, ValueError):
        return os.get_terminal_size(stream.fileno()).columns or None
    return None


def _obeys_escapes(terminal: TextIO) -> bool:
    """A console of Windows does so only when it is asked to."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        console = ctypes.c_void_p(msvcrt.get_osfhandle(terminal.fileno()))
        known = kernel.GetConsoleMode(console, ctypes.byref(mode))
        return bool(known and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING))
    return os.environ.get("TERM") != "dumb"


class Progress:
    """A line on standard error that says how far long work has come. It appears only on a terminal.

    The work itself redraws it. With a thread for that, the process could not safely fork.
    """

    def __init__(self) -> None:
        self.line: Live | None = None
        self.due = monotonic() + _QUIET_SECONDS

    def update(self, text: str) -> None:
        if monotonic() < self.due:
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if not self.line:
            console = Console(file=sys.stderr)
            self.line = Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False)
            self.line.start()
            console.show_cursor()  # Or a kill would leave it hidden.
            atexit.register(self.clear)
        self.line.update(Text(f"working: {text}", no_wrap=True), refresh=True)
        self.due = monotonic() + _SECONDS_PER_FRAME

    def clear(self) -> None:
        line, self.line, self.due = self.line, None, monotonic() + _QUIET_SECONDS
        if line:
            atexit.unregister(self.clear)
            with suppress(RuntimeError):  # A signal came in the middle of a write.
                line.stop()

    @staticmethod
    def erase() -> None:
        """Take away the line that another process may have left."""
        if sys.stderr.isatty() and _obeys_escapes(sys.stderr):
            with suppress(OSError):
                os.write(sys.stderr.fileno(), b"\r\x1b[K")

    @contextmanager
    def shown(self) -> Iterator[None]:
        token = progress.set(self.update if sys.stderr.isatty() else progress.get())
        try:
            yield
        finally:
            progress.reset(token)
            self.clear()
