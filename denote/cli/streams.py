"""Standard output and standard error, which may be closed, full, or in any encoding."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable
from typing import TextIO

from operational.errors import PcfError

CLOSED_PIPE = 141


def guarded(work: Callable[[], int]) -> int:
    """The exit status of a whole command, whatever streams it was started with."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return work()
    except BrokenPipeError:
        return CLOSED_PIPE
    finally:
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:  # Python would try again as it leaves, and complain.
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def write(text: str, utf8: bool = False) -> None:
    """A line on standard output: in its own encoding, or, for the content of a file, in UTF-8."""
    try:
        if utf8 and hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(f"{text}\n".encode("utf-8", "backslashreplace"))
            sys.stdout.buffer.flush()
        else:
            _print(text, sys.stdout)
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # The second is how Windows says it.
            raise BrokenPipeError from None
        raise PcfError(f"cannot write to standard output: {(error.strerror or 'failed').lower()}") from None


def warn(text: str) -> None:
    """A line on standard error. If that cannot be written, there is nowhere to say so."""
    try:
        _print(text, sys.stderr)
    except OSError:
        return


def _print(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
