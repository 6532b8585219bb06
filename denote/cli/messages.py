"""Errors and notes, on standard error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import click

from denote.cli.streams import warn
from denote.cli.terminal import columns, look_of
from operational.errors import Note, PcfError, notes

BAD_INPUT, OWN_FAULT = 2, 70

listener: ContextVar[Callable[[PcfError | Note], None] | None] = ContextVar("listener", default=None)
"""Who takes errors and notes in place of standard error."""


def reporting(work: Callable[[], int], ascii: bool, usage: str) -> int:
    """Whatever goes wrong in `work` becomes a message and an exit status."""
    try:
        return work()
    except BrokenPipeError:
        raise
    except click.ClickException as error:
        _report(PcfError(error.format_message(), hint=usage), ascii)
    except PcfError as error:
        _report(error, ascii)
    except MemoryError:
        _report(PcfError("out of memory"), ascii)
    except OSError as error:
        _report(PcfError(str(error)), ascii)
    except Exception as error:
        _report(PcfError(f"denote itself has failed: {error!r}", hint="please report this, with the command"), ascii)
        return OWN_FAULT
    return BAD_INPUT


def _report(error: PcfError, ascii: bool) -> None:
    if listen := listener.get():
        listen(error)
        return
    look = look_of(sys.stderr, ascii)
    first, *rest = map(look.spell, str(error).split("\n"))
    if error.at:
        rest[:2] = error.at.excerpt(look.spell, columns(sys.stderr)).split("\n")
    warn("\n".join([look.paint(first, "bad"), *rest]))


@contextmanager
def noting(ascii: bool) -> Iterator[None]:
    """Show each note once, however often its text is read."""
    shown: set[str] = set()

    def show(note: Note) -> None:
        if str(note) in shown:
            return
        shown.add(str(note))
        if listen := listener.get():
            listen(note)
        else:
            look = look_of(sys.stderr, ascii)
            warn(look.paint(look.spell(str(note)), "doubt"))

    token = notes.set(show)
    try:
        yield
    finally:
        notes.reset(token)
