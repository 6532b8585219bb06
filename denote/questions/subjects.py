"""From what the user gave to the terms that a question is about: loading, reading and type checking."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from denote.questions.settings import Settings
from operational.errors import PcfError, Source
from operational.syntax.files import from_text, read_file
from operational.syntax.printer import MAX_TEXT, show
from operational.syntax.programs import Program, empty_program, read_declarations, read_program
from operational.syntax.scopes import Scope
from operational.syntax.terms import Hole, Por, Term, find
from operational.syntax.types import Type, at_nat
from operational.typing.principal import Typing, infer
from operational.typing.rules import IllTyped

ProgramLike = str | os.PathLike[str] | Term | Iterable[Source]
"""Text, a file, a term, or the possible readings of some bytes. Text that ends in `.pcf` names a file."""


@dataclass(frozen=True)
class Subject:
    """A term, with the definitions and settings under which it is asked about."""

    term: Term
    scope: Scope
    settings: Settings

    @cached_property
    def typing(self) -> Typing:
        return infer(self.term, self.scope.free)

    @property
    def type(self) -> Type:
        """Its type, with nat for the type variables."""
        return at_nat(self.typing.type)

    @property
    def free(self) -> dict[str, Type]:
        """The variables that are free in it, in the order declared."""
        return {x: at_nat(τ) for x, τ in self.typing.free.items() if x in self.term.free}

    def show(self, term: Term | None = None, limit: int = MAX_TEXT) -> str:
        """The term, or another one, as text that reads back in this scope."""
        return show(term or self.term, self.scope.terms, limit)


def subjects(program: ProgramLike, settings: Settings, contexts: bool = False) -> list[Subject]:
    """The terms to answer. All are checked before any is answered."""
    read = load(program, settings, loaded_scope(settings))
    if not read.answered:
        raise empty_program(read.source)
    return [checked(Subject(term, read.scope, settings), read, contexts) for term in read.answered]


def checked(subject: Subject, read: Program, contexts: bool = False) -> Subject:
    term, settings = subject.term, subject.settings
    if not settings.untyped:
        with _hinting(read):
            undeclared = subject.typing.free.keys() - subject.scope.free.keys()
        if undeclared:
            raise PcfError(f"unknown name {min(undeclared)}", term.at, "give it a type with --free")
    if not contexts and (settings.untyped or subject.typing.hole) and (hole := find(term, Hole)):
        raise PcfError("a context is no program: it has a hole", hole.at, "put a term in its place")
    if not contexts and settings.strategy == "value" and (por := find(term, Por)):
        settings.conventions.allow_por(por.at)
    return subject


def loaded_scope(settings: Settings) -> Scope:
    """The definitions of the loaded files, and the declared free variables."""
    scope = settings.scope or Scope()
    for file in settings.files:
        scope = load(read_file(os.fspath(file)), settings, scope).scope
    free = settings.free
    text = free if isinstance(free, str) else ", ".join(f"{x}: {τ}" for x, τ in free.items())
    declared = read_declarations(from_text("--free", text), scope)
    visible = {name: term for name, term in scope.terms.items() if name not in declared}
    return Scope(visible, scope.types, scope.free | declared)


def load(program: ProgramLike, settings: Settings, scope: Scope) -> Program:
    """Read a program, and check its definitions."""
    if isinstance(program, Term):
        return Program(Source("<term>", ""), scope, terms=[program])
    errors = []
    for source in _readings(program):
        try:
            read = read_program(source, scope, allow_free=settings.untyped)
        except PcfError as error:
            errors.append(error)
            continue
        with _hinting(read):
            for definition in [] if settings.untyped else read.definitions:
                infer(definition, scope.free)
        return read
    raise errors[0]


def _readings(program: str | os.PathLike[str] | Iterable[Source]) -> Iterable[Source]:
    if isinstance(program, os.PathLike):
        return read_file(os.fspath(program))
    if not isinstance(program, str):
        return program
    if program.lower().endswith(".pcf") and "\n" not in program and "#" not in program:
        return read_file(program)
    return [from_text("<text>", program)]


@contextmanager
def _hinting(read: Program) -> Iterator[None]:
    """Where a type error falls on a place that could be read in two ways, say how to get the other."""
    try:
        yield
    except IllTyped as error:
        if place := error.within or error.at:
            error.hint = next((hint for at, hint in read.doubts if at.overlaps(place)), None)
        raise
