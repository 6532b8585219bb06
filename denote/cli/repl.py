"""The REPL: at a terminal through prompt_toolkit, and otherwise from whatever is piped in."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence

from denote.cli.forking import supervised
from denote.cli.interrupts import interruptible
from denote.cli.lines import Lines, inputs
from denote.cli.session import Session
from operational.limits import growth
from operational.syntax.files import readings


def repl(files: Sequence[str], options: Mapping[str, object]) -> None:
    growth.set(None)  # A question may move to a copy of this process, but the session must stay.
    session = Session(supervise=supervised)
    for name, value in options.items():
        session.do_set(f"{name} {'' if value is True else value}")
    for file in files:
        session.do_load(file)
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from denote.cli.prompt import converse

        converse(session)
    elif sys.stdin:
        for text in inputs(session, _Piped()):
            with interruptible():
                session.handle(text)


class _Piped(Lines):
    """The lines of standard input."""

    rest = b""

    def arrived(self) -> bool:
        return bool(self or self.rest) and self.wait()

    def wait(self) -> bool:
        while not self:
            chunk = os.read(sys.stdin.fileno(), 1 << 20)
            if not chunk and not self.rest:
                return False
            whole, newline, self.rest = (self.rest + (chunk or b"\n")).rpartition(b"\n")
            self.extend(next(iter(readings("<stdin>", whole + newline))).text.split("\n")[:-1])
        return True
