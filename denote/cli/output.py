"""Where answers go, and in what form."""

from __future__ import annotations

import atexit
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from denote.cli.streams import write
from denote.cli.terminal import Progress, look_of
from denote.questions.answers import Answer, Trace
from denote.questions.per_term import ask
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, Subject
from denote.views.formats import BINARY, CHARSET, picture, pieces, render
from denote.views.look import Look
from operational.errors import PcfError

if TYPE_CHECKING:
    from operational.evaluation.small_step import Step

_SUFFIXES = {".txt": "text", ".json": "json", ".jsonl": "json", ".tex": "latex"}
_SUFFIXES |= {".dot": "dot", ".gv": "dot", ".svg": "svg", ".png": "png", ".pdf": "pdf", ".html": "html"}

no_files: ContextVar[str | None] = ContextVar("no_files", default=None)
"""Where the commands may be someone else's, nothing is written. This then says what to do instead."""


@dataclass
class Output:
    format: str | None = None
    file: str | None = None
    ascii: bool = False
    full: bool = False
    standalone: bool = False
    display: Callable[[Answer], object] | None = None
    """In a notebook, what shows an answer that is not asked for in another format."""
    progress: Progress = field(default_factory=Progress)

    def __post_init__(self) -> None:
        if self.file and (instead := no_files.get()):
            raise PcfError("no file can be written here", hint=instead)
        if self.file and not self.format:
            suffix = os.path.splitext(self.file)[1].lower()
            if suffix and suffix not in _SUFFIXES:
                hint = f"use a name that ends in {', '.join(_SUFFIXES)}, or give --format"
                raise PcfError(f"no format is known for {self.file}", hint=hint)
            self.format = _SUFFIXES.get(suffix)
        if self.format in BINARY and not self.file and (sys.stdout.isatty() or not hasattr(sys.stdout, "buffer")):
            raise PcfError(f"a {self.format.upper()} needs a file", hint=f"give --output picture.{self.format}")

    @property
    def is_text(self) -> bool:
        """Text is for the terminal. Every other format is the content of a file, even on standard output."""
        return self.format in (None, "text")

    @property
    def look(self) -> Look:
        if self.is_text and not self.file:
            return look_of(sys.stdout, self.ascii, self.full)
        return Look(ascii=self.ascii, full=self.full)

    def ask(self, question: str, program: ProgramLike, settings: Settings) -> int:
        if question == "trace" and self.is_text and not self.file and not self.display:
            return self.stream_trace(program, settings)
        return self.show(lambda: ask(question, program, settings))

    def show(self, answers: Callable[[], Iterable[Answer]]) -> int:
        """Write each answer as it comes. Returns the exit status."""
        status, kept, format = 0, [], self.format or "text"
        with self.progress.shown():
            for answer in answers():
                status = max(status, answer.exit_status)
                if self.file or format in ("latex", "svg", "html", *BINARY):
                    kept.append(answer)
                elif self.display and not self.format:
                    self.display(answer)
                else:
                    for piece in pieces(answer, format, self.look):
                        self.print(piece)
            if kept:
                self.save(kept, format)
        return status

    def save(self, answers: list[Answer], format: str) -> None:
        """Write the answers as one file, or as its content."""
        if format in BINARY:
            content = picture(answers, format, self.look)
            _replace(self.file, content) if self.file else _pipe(content)
            return
        text = render(answers, format, self.look, self.standalone)
        if format == "html" and not self.standalone:  # The shell may be saving it.
            text = f"{CHARSET}\n{text}"
        _replace(self.file, f"{text}\n".encode("utf-8", "backslashreplace")) if self.file else self.print(text)

    def stream_trace(self, program: ProgramLike, settings: Settings) -> int:
        from denote.views.text import steps as text_steps

        look, first = self.look, True

        def on_step(subject: Subject, step: Step) -> None:
            nonlocal first
            self.print("\n".join(text_steps.step(subject, step, first, look)))
            first = False

        for answer in ask("trace", program, settings, on_step=on_step):
            assert isinstance(answer, Trace)
            self.print("\n".join(text_steps.trace_end(answer, look)))
            first = True
        return 0

    def print(self, text: str) -> None:
        self.progress.clear()
        write(text, utf8=not self.is_text)


def _pipe(content: bytes) -> None:
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise PcfError(f"cannot write to standard output: {(error.strerror or 'failed').lower()}") from None


def _replace(file: str, content: bytes) -> None:
    """Write a file whole or not at all."""
    target = os.path.realpath(file)
    special = os.path.exists(target) and not os.path.isfile(target)
    draft = file if special else f"{target}.{os.getpid()}.part"

    def discard() -> None:
        if not special:
            with suppress(OSError):
                os.remove(draft)

    atexit.register(discard)
    try:
        with open(draft, "wb") as stream:
            stream.write(content)
        if not special:
            if os.path.exists(target):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise PcfError(f"cannot write {file}: {(error.strerror or 'failed').lower()}") from None
    finally:
        discard()
        atexit.unregister(discard)
