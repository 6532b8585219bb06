"""From what the user gave to the terms that a question is about: loading, reading and type checking."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeVar

from denote.questions.settings import Settings
from operational.errors import NeedsIntegers, Note, PcfError, Source, UnknownName, notes
from operational.syntax.files import from_text, read_file
from operational.syntax.integers import MixedNumbers, refuse_nat, sign_of_integers, with_int, writes, written_with_int
from operational.syntax.printer import MAX_TEXT, show
from operational.syntax.programs import Program, Purpose, empty_program, on_numbers, read_declarations, read_program
from operational.syntax.scopes import Scope
from operational.syntax.terms import Binary, Hole, Por, Term, find, subterms
from operational.syntax.types import NAT, Type, at_nat, number_type
from operational.typing.principal import Typing, infer
from operational.typing.rules import IllTyped

T = TypeVar("T")
ProgramLike = str | os.PathLike[str] | Term | Iterable[Source]
"""Text, a file, a term, or the possible readings of some bytes. Text that ends in `.pcf` names a file."""
Admits = Literal["programs", "contexts", "any term"]
"""What a question can be asked of. Typing takes any term, even one with `por` by value."""


@dataclass(frozen=True)
class Subject:
    """A term, with the definitions and settings under which it is asked about."""

    term: Term
    scope: Scope
    settings: Settings
    notes: tuple[Note, ...] = ()
    """The readings that were taken, in its program and the loaded files, where another may have been meant."""

    @cached_property
    def typing(self) -> Typing:
        return infer(self.term, self.scope.free, self.settings.integers)

    @property
    def type(self) -> Type:
        """Its type, with the type of numbers for the type variables."""
        return at_nat(self.typing.type, number_type(self.settings.integers))

    @property
    def free(self) -> dict[str, Type]:
        """The variables that are free in it, in the order declared."""
        number = number_type(self.settings.integers)
        return {x: at_nat(τ, number) for x, τ in self.typing.free.items() if x in self.term.free}

    def show(self, term: Term | None = None, limit: int = MAX_TEXT) -> str:
        """The term, or another one, as text that reads back in this scope."""
        term = term or self.term
        return show(written_with_int(term) if self.settings.integers else term, self.scope.terms, limit)


def on_its_numbers(work: Callable[[Settings], T], settings: Settings) -> T:
    """What `work` gives. If the settings leave the numbers open, and it reads a text about ℤ, it starts again on ℤ."""
    cause = "--numbers int is given"
    try:
        try:
            return work(settings)
        except NeedsIntegers as need:
            if settings.numbers:
                raise
            cause = need.cause
        return work(replace(settings, numbers="int"))
    except MixedNumbers as mixed:
        mixed.hint = mixed.hint or f"a program has one kind of number, and {cause}; write int for nat"
        raise


def subjects(program: ProgramLike, settings: Settings, admits: Admits = "programs") -> list[Subject]:
    """The terms to answer. All are checked before any is answered. Their settings have the kind of number."""
    return on_its_numbers(lambda settings: _subjects(program, settings, admits), settings)


def together(programs: Sequence[ProgramLike], settings: Settings) -> tuple[list[list[Subject]], Settings]:
    """The terms of several programs that must have one kind of number, and settings that hold any other to it."""

    def read(settings: Settings) -> tuple[list[list[Subject]], Settings]:
        fixed = replace(settings, numbers=settings.numbers or "nat")
        return [_subjects(program, fixed, "programs") for program in programs], fixed

    return on_its_numbers(read, settings)


def _subjects(program: ProgramLike, settings: Settings, admits: Admits) -> list[Subject]:
    scope, earlier = _loaded(settings)
    read = _read(program, settings, scope, Purpose.ANSWERS)
    if not read.answered:
        raise empty_program(read.source)
    for item in [*read.definitions, *read.terms] if settings.integers else ():
        refuse_nat(item)

    def each(read: Program) -> list[Subject]:
        noted = (*earlier, *read.notes)
        return [checked(Subject(term, read.scope, settings, noted), read, admits) for term in read.answered]

    return _well_typed(read, settings, each)


def checked(subject: Subject, read: Program, admits: Admits = "programs") -> Subject:
    term, settings = subject.term, subject.settings
    if not settings.untyped:
        with _hinting(read):
            undeclared = subject.typing.free.keys() - subject.scope.free.keys()
        if undeclared:
            raise PcfError(f"unknown name {min(undeclared)}", term.at, "give it a type with --free")
    if admits == "programs" and (settings.untyped or subject.typing.hole) and (hole := find(term, Hole)):
        raise PcfError("a context is no program: it has a hole", hole.at, "put a term in its place")
    if admits != "any term" and settings.strategy == "value" and (por := find(term, Por)):
        settings.conventions.allow_por(por.at)
    return subject


def loaded_scope(settings: Settings) -> Scope:
    """The definitions of the loaded files, and the declared free variables."""
    return _loaded(settings)[0]


def _loaded(settings: Settings) -> tuple[Scope, list[Note]]:
    scope, noted = on_numbers(settings.scope or Scope(), settings.integers), []
    for file in settings.files:
        read = load(read_file(os.fspath(file)), settings, scope)
        scope = replace(read.scope, unfinished=None)
        noted += read.notes
    free = settings.free
    if settings.integers and not isinstance(free, str):
        free = {x: τ if isinstance(τ, str) else with_int(τ) for x, τ in free.items()}
    text = free if isinstance(free, str) else ", ".join(f"{x}: {τ}" for x, τ in free.items())
    declared = read_declarations(from_text("--free", text), scope)
    if settings.integers and (mixed := [x for x, τ in declared.items() if writes(τ, NAT)]):
        raise MixedNumbers(f"--free writes nat in the type of {mixed[0]}, but the numbers of the program are int")
    return scope.declaring(declared), noted


def load(program: ProgramLike, settings: Settings, scope: Scope) -> Program:
    """Read a program for its definitions, and check them. On ℤ, one that writes nat is refused where it is used."""
    read = replace(_read(program, settings, on_numbers(scope, settings.integers), Purpose.DEFINITIONS), terms=[])
    for definition in read.definitions if read.integral else ():
        refuse_nat(definition)
    return _well_typed(read, settings, lambda read: read)


def _read(program: ProgramLike, settings: Settings, scope: Scope, purpose: Purpose) -> Program:
    if isinstance(program, Term):
        return Program(Source("<term>", ""), scope, terms=[on_these_numbers(program, settings)])
    errors = []
    for source in _readings(program):
        try:
            return read_program(source, scope, settings.untyped, purpose)
        except NeedsIntegers:
            raise
        except PcfError as error:
            errors.append(error)
    if isinstance(errors[0], UnknownName):
        from denote.questions.nearby import suggest_loading

        suggest_loading(errors[0], settings.files)
    raise errors[0]


def on_these_numbers(term: Term, settings: Settings) -> Term:
    """A term that is given as an object, and not as text."""
    if settings.integers:
        return written_with_int(term)
    if sign := sign_of_integers(term):
        raise NeedsIntegers.because(show(sign, limit=40), sign.at)
    return term


def _well_typed(read: Program, settings: Settings, use: Callable[[Program], T]) -> T:
    """`use` the program as it stands or, if that is ill-typed, in the reading that has types."""
    _tell(read.notes)
    if settings.untyped:
        return use(with_booleans_compared(read))
    with suppress(IllTyped):
        return use(_with_definitions_checked(read))
    with _hinting(read):
        again = _reread(read, numeric_tests=True)
    _tell(again.notes[len(read.notes) :])
    return use(_with_definitions_checked(again))


def with_booleans_compared(read: Program) -> Program:
    """For a program that need not have types: `=` compares booleans, if it has types when read so."""
    items = [*read.definitions, *read.terms]
    if any(isinstance(t, Binary) and t.op in ("=", "!=") for item in items for t in subterms(item)):
        with suppress(PcfError):
            return _reread(read, numeric_tests=False)
    return read


def _reread(read: Program, numeric_tests: bool) -> Program:
    from operational.typing.readings import reread

    return reread(read, numeric_tests)


def _with_definitions_checked(read: Program) -> Program:
    for definition in read.definitions:
        infer(definition, read.scope.free, read.scope.integers)
    return read


def _tell(noted: list[Note]) -> None:
    if listener := notes.get():
        for note in noted:
            listener(note)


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
            error.hint = next((hint for at, hint in read.doubts if at.overlaps(place)), error.hint)
        raise
