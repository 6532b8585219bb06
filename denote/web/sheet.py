"""The editor's text, put through the REPL's session. What comes of it is told as the events of `page/protocol.ts`.

Nothing is kept between requests, since the interpreter may be replaced at any time. To reach an entry, those before it
are read again for their definitions, and their questions are not put.
"""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from contextvars import copy_context
from dataclasses import dataclass, replace
from io import StringIO
from time import monotonic

import click

from denote.cli.inputs import questions
from denote.cli.lines import Lines, inputs
from denote.cli.messages import listener, reporting
from denote.cli.options import options_of
from denote.cli.output import no_files
from denote.cli.session import Session
from denote.cli.stepper import Walk
from denote.questions.answers import Answer, Chain, Denotation, Equivalence
from denote.questions.subjects import subjects
from denote.views.formats import render
from denote.views.look import Look
from denote.views.markup import Page, page
from denote.web.places import Entry
from operational.errors import Note, PcfError, printable
from operational.limits import progress
from operational.syntax.files import from_text

Event = dict[str, object]

_MOST_SHOWN = 1_000_000  # Characters. A browser would take seconds to lay out more, and hear nothing meanwhile.
_EXCERPT = 2_000
_SECONDS_PER_PULSE = 1


@dataclass(frozen=True)
class Request:
    text: str
    ask: str = "run"
    """The question, with its flags, that is put of a term without a command."""
    strategy: str = "name"
    explain: bool = False
    first: int = 1
    last: int | None = None
    """The entries that start on these lines, and between them, are answered."""
    failed: Sequence[int] = ()
    """The lines of earlier entries that ended in an error, and so left everything as it was."""
    moves: Sequence[str] = ()
    """The keys to give each stepper."""


def answer(request: Request, tell: Callable[[Event], None], draw: Callable[[str], str]) -> None:
    """`draw` makes SVG of DOT."""
    sheet = _Sheet(request, tell)

    def work() -> int:
        listener.set(sheet.complain)
        no_files.set("copy or save the answer with the buttons under it")
        page.set(Page(draw))
        progress.set(sheet.pulse)
        with redirect_stdout(sheet.printed), redirect_stderr(sheet.printed):
            return reporting(sheet.go_through, False, "see :help")

    copy_context().run(work)


class _Sheet(Session):
    def __init__(self, request: Request, tell: Callable[[Event], None]) -> None:
        super().__init__(self.show, lambda work: work() if self.wanted else 0)
        self.request, self.listening = request, tell
        self.options = {"strategy": request.strategy} | ({"explain": None} if request.explain else {})
        self.printed = StringIO()
        self.entry, self.wanted = Entry(1, ""), True
        self.pulsed = monotonic()
        self.left: tuple[Entry, list[str], str] | None = None  # A term that waits for one to be compared with.

    def written(self) -> Iterator[Entry]:
        line = 1
        from_text("the text", self.request.text)  # This refuses what is too long.
        for text in inputs(self, Lines(self.request.text.split("\n"))):
            if self.request.last and line > self.request.last:
                return
            if text.strip():
                yield Entry(line, text)
            line += text.count("\n") + 1

    def go_through(self) -> int:
        for self.entry in self.written():  # noqa: B020
            self.wanted = self.entry.line >= self.request.first
            if not self.wanted and self.entry.line in self.request.failed:
                self.left = None
                continue
            self.tell("begin", line=self.entry.line, text=self.entry.text[:_EXCERPT])
            self.handle(self.entry.text)
            self.tell("end")
        if self.left and not self.request.last:
            self.entry, self.wanted = self.left[0], True
            self.tell("begin", line=self.entry.line, text=self.entry.text[:_EXCERPT])
            self.tell("text", text="terms are compared two by two: write another after this one")
            self.tell("end")
        return 0

    def tell(self, kind: str, **fields: object) -> None:
        """What has been printed since the last event goes first."""
        printed = self.printed.getvalue().removesuffix("\n")
        self.printed.seek(0)
        self.printed.truncate()
        if self.wanted:
            if printed:
                self.listening({"kind": "text" if len(printed) <= _MOST_SHOWN else "long", "text": printed})
            self.listening({"kind": kind, **fields})

    def pulse(self, how_far: str) -> None:
        """The script gives up on an interpreter that it has not heard from for long."""
        if monotonic() > self.pulsed + _SECONDS_PER_PULSE:
            self.pulsed = monotonic()
            self.listening({"kind": "pulse", "text": how_far})

    def answer_terms(self, options: list[str], text: str) -> None:
        name, *flags = shlex.split(self.request.ask)
        if name == "run":
            super().answer_terms(options, text)
        elif name == "step":
            self.start_walk(options, text)
        elif name == "equiv":
            self.compare(options, text)
        else:
            self.ask(name, [*flags, *options], text)

    def compare(self, options: list[str], text: str) -> None:
        """Two terms on one line are compared. A term by itself is compared with the next."""
        left, self.left = self.left, None
        if left:
            self.ask("equiv", [*left[1], *options], f"{left[2]}\n;{text}")
        elif len(subjects(text + "\n", self.settings(options))) > 1:
            self.ask("equiv", options, text)
        else:
            self.left = self.entry, options, text

    def ask(self, name: str, options: list[str], text: str) -> None:
        one_process = ["--jobs=1"] * ("--jobs" in options_of(questions()[name]))
        super().ask(name, [*options, *one_process], text)

    def start_walk(self, options: list[str], text: str) -> None:
        """Its moves are clicks, so the lines that follow are not its keys."""
        from denote.web.stepping import stepper

        if self.wanted:
            walk = Walk(subjects(text + "\n", self.settings(options))[-1])
            for key in self.request.moves:
                walk.move(key)
            if len(html := stepper(walk)) > _MOST_SHOWN:
                raise PcfError("these terms are too long to step through here")
            self.tell("stepper", html=html)

    def show(self, found: Answer) -> None:
        look = Look(full=click.get_current_context().params["full"])
        if (table := _bare_table(found)) and len(html := render([table], "html", look)) <= _MOST_SHOWN:
            self.tell("preview", html=html)
        if len(html := render([found], "html", look)) > _MOST_SHOWN:
            self.tell("long", text=render([found], "text", replace(look, width=10**9)))
            return
        latex = None
        with suppress(PcfError):  # Not every answer has that form.
            latex = render([found], "latex", look)
        self.tell("answer", html=html, latex=latex, proof=_saved_proof(found))

    def complain(self, problem: PcfError | Note) -> None:
        hint = problem.hint if isinstance(problem, PcfError) else None
        start, end = self.entry.place(problem.at)
        self.tell(
            "error" if isinstance(problem, PcfError) else "note",
            message=printable(problem.message[:_EXCERPT]),
            hint=hint and printable(hint[:_EXCERPT]),
            excerpt=problem.at and problem.at.excerpt(printable),
            start=start,
            end=end,
        )


def _bare_table(found: Answer) -> Answer | None:
    """What can be shown at once. The rest is sought only when it is read, and may have to wait for a download."""
    if isinstance(found, Chain):
        return replace(found, stationary=None, formula=None, working=None)
    if isinstance(found, Denotation) and found.table:
        return replace(found, formula=None, working=None)
    return None


def _saved_proof(found: Answer) -> str | None:
    """The answer as a file for `verify`, whether or not the working is shown."""
    if not (isinstance(found, Equivalence) and found.checked):
        return None
    from denote.views.fields import fields
    from denote.views.json_text import dumps

    return dumps(fields(found, Look()) | {"proof": found.proof}, False) + "\n"
