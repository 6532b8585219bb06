"""What the REPL and a notebook keep from one input to the next. Questions go through the commands themselves."""

from __future__ import annotations

import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import click

from denote.cli.group import run_command
from denote.cli.inputs import (
    OWN,
    operands,
    questions,
    settable,
    split_command,
    split_options,
    takes_one_program,
    unquoted,
    usage,
    without_colon,
)
from denote.cli.messages import noting, reporting
from denote.cli.options import Host, ProgramArgument, arguments_of, expanded, options_of, settings_from
from denote.cli.stepper import KEYS, Walk
from denote.cli.streams import warn, write
from denote.cli.terminal import look_of
from denote.questions.answers import Answer
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, load, loaded_scope, on_its_numbers, subjects
from operational.errors import IncompleteError, PcfError, nearest
from operational.syntax.files import from_text
from operational.syntax.programs import Program, read_program
from operational.syntax.scopes import Scope
from operational.syntax.terms import Term
from operational.typing.principal import type_of

_ANSWERED = (0, 1, 3)  # The exit statuses of a yes, a no and an undecided.


class Session:
    def __init__(
        self,
        display: Callable[[Answer], object] | None = None,
        supervise: Callable[[Callable[[], int]], int] = lambda work: work(),
    ) -> None:
        """`display` shows an answer in place of its text, and `supervise` runs each question."""
        self.display, self.supervise = display, supervise
        self.scope = Scope()
        self.entries: list[Path | str] = []  # The files and inputs that made the scope.
        self.options: dict[str, str | None] = {}
        self.walk: Walk | None = None
        self.over = False

    def words(self, question: str) -> list[str]:
        """Those of the options that are set which the question has, as on a command line."""
        declared = options_of(questions()[question])
        return [_word(name, value) for name, value in self.options.items() if f"--{name}" in declared]

    def settings(self, options: Sequence[str] = (), question: str = "run") -> Settings:
        with questions()[question].make_context(question, [*self.words(question), *options, "x"]) as context:
            return replace(settings_from(dict(context.params)), scope=self.scope)

    def is_complete(self, text: str) -> bool:
        """False if more lines could mend the input."""
        name, rest = split_command(text)
        command = questions().get(name if name and name != "step" else "run")
        if self.walk or not command or not any(isinstance(a, ProgramArgument) for a in arguments_of(command)):
            return True
        try:
            read_program(from_text("", split_options(name, rest)[1]), replace(self.scope, integers=True), True)
        except PcfError as error:
            return not isinstance(error, IncompleteError)
        return True

    def handle(self, text: str) -> None:
        """Act on one input. An error or an interruption leaves everything as it was."""
        try:
            with noting("ascii" in self.options):
                reporting(lambda: self.dispatch(text), "ascii" in self.options, "see :help")
        except KeyboardInterrupt:
            warn("\ninterrupted")

    def dispatch(self, text: str) -> int:
        if not self.walk and (words := without_colon(text)) and not self.binds(words[0]):
            text = ":" + " ".join(words)
        name, rest = split_command(text)
        if self.walk and name is None:
            self.step(text.strip())
        elif name is None:
            self.enter(*split_options(None, text))
        elif name in questions():
            self.walk = None
            self.ask(name, *split_options(name, rest))
        elif name in OWN:
            self.walk = None
            getattr(self, f"do_{name}")(rest.strip())
        else:
            raise PcfError(f"there is no command :{name}", hint=nearest(name, [*questions(), *OWN]) or "see :help")
        return 0

    def binds(self, name: str) -> bool:
        return name in self.scope.terms or name in on_its_numbers(loaded_scope, self.settings()).free

    def enter(self, options: list[str], text: str) -> None:
        """A program without a command: answer its terms, or else show the types of its definitions."""
        settings = self.settings(options)
        if self.read(text, settings).terms:
            self.answer_terms(options, text)
        else:
            self.keep(text, read := _loaded(text + "\n", settings))
            self.say(self.definitions({x: self.scope.terms[x] for x in read.defined}))

    def answer_terms(self, options: list[str], text: str) -> None:
        self.ask(_usual_question(self.settings(options)), options, text)

    def ask(self, name: str, options: list[str], text: str) -> None:
        """Put a question. If it is about one program, keep that program's definitions."""
        command, helping = questions()[name], {"-h", "--help"} & set(options)
        program = takes_one_program(command) and text.strip() and not helping
        given = [text + "\n"] if program else [] if helping else operands(command, text)
        words, host = [name, *self.words(name), *options, "--", *given], Host(self.scope, self.display)
        status = self.supervise(lambda: reporting(lambda: run_command(words, host), "--ascii" in words, "see :help"))
        if program and status in _ANSWERED:
            with suppress(PcfError):  # An option may have made it something else than a program.
                self.keep(text, self.read(text, replace(self.settings(options, name), load=())))

    def read(self, text: str, settings: Settings) -> Program:
        source = from_text("<text>", text + "\n")
        return on_its_numbers(lambda settings: read_program(source, loaded_scope(settings), allow_free=True), settings)

    def keep(self, text: str, read: Program) -> None:
        if read.definitions or read.scope.types != self.scope.types:
            self.scope = replace(read.scope, terms=self.scope.terms | read.scope.terms, free={})
            self.entries.append(text + "\n")

    def step(self, key: str) -> None:
        assert self.walk
        if key in ("q", "quit", "exit"):
            self.walk = None
        elif key in ("?", "help"):
            self.say([KEYS])
        else:
            self.walk.move(key)
            self.show_walk()

    def show_walk(self) -> None:
        if self.walk:
            write("\n".join(self.walk.lines(look_of(sys.stdout, "ascii" in self.options))))

    def say(self, lines: Iterator[str] | list[str], margin: str = "") -> None:
        look = look_of(sys.stdout, "ascii" in self.options)
        for line in lines:
            write("\n".join(look.say(line, margin)))

    def definitions(self, terms: dict[str, Term]) -> Iterator[str]:
        for name, term in terms.items():
            try:
                yield f"{name} : {type_of(term, None, self.scope.integers)}"
            except PcfError:
                yield f"{name} has no type"

    def do_step(self, text: str) -> None:
        self.start_walk(*split_options("step", text))

    def start_walk(self, options: list[str], text: str) -> None:
        self.walk = Walk(subjects(text + "\n", self.settings(options))[-1])
        self.say([KEYS])
        self.show_walk()

    def do_load(self, name: str) -> None:
        if not name:
            raise PcfError(":load takes the name of a file")
        path = Path(expanded(unquoted(name)))
        read = on_its_numbers(lambda settings: load(path, settings, self.scope), self.settings())
        self.scope, new = read.scope, read.defined
        self.entries.append(path)
        self.say([f"loaded {path}: {', '.join(new[:30]) or 'no definitions'}{', …' * (len(new) > 30)}"])

    def do_reload(self, _: str) -> None:
        """What was typed at the prompt is read again too, in its place, and so sees the new definitions."""
        self.scope = on_its_numbers(self.reloaded, self.settings())
        files = dict.fromkeys(str(entry) for entry in self.entries if isinstance(entry, Path))
        self.say([f"reloaded {', '.join(files)}" if files else "no file is loaded"])

    def reloaded(self, settings: Settings) -> Scope:
        declared = loaded_scope(replace(settings, scope=replace(self.scope, integers=settings.integers))).free
        scope = Scope(free=declared, integers=settings.integers)
        for entry in self.entries:
            if isinstance(entry, Path):
                scope = load(entry, settings, scope).scope
            else:
                scope = read_program(from_text("<text>", entry), scope, allow_free=True).scope
        return replace(scope, free={})

    def do_set(self, text: str) -> None:
        name, _, value = text.replace("=", " ", 1).partition(" ")
        name, value = name.lstrip("-").replace("_", "-"), unquoted(value.strip())
        if not name:
            self.say([shlex.join(self.words("run")) or f"nothing is set; there are: {', '.join(settable())}"])
            return
        flag = _option(name).is_flag
        if flag and value in ("off", "false", "no"):
            self.options.pop(name, None)
            return
        if flag and value not in ("", "on", "true", "yes"):
            raise PcfError(f"{name} is on or off")
        settings = self.settings([_word(name, None if flag else value)])
        settings.require("the REPL", "need", "normal", "innermost", untyped=True)
        on_its_numbers(loaded_scope, settings)
        self.options[name] = None if flag else value

    def do_unset(self, name: str) -> None:
        _option(name := name.lstrip("-"))
        self.options.pop(name, None)

    def do_defs(self, _: str) -> None:
        self.say(list(self.definitions(self.scope.terms)) or ["nothing is defined yet"])

    def do_help(self, name: str) -> None:
        if (name := name.lstrip(":")) in questions():
            run_command([name, "--help"])
            return
        entries = {q: (usage(command), command.get_short_help_str(100)) for q, command in questions().items()} | OWN
        self.say(["Type a definition to keep it, or a term to see what it denotes. Tab completes names, and \\lambda."])
        widest = max(len(command + operand) for command, (operand, _) in entries.items())
        for command, (operand, summary) in entries.items():
            self.say([summary], f"  :{command} {operand}".ljust(widest + 6))
        self.say(["A question takes its command's options, as in :chain fact --depth 3"])

    def do_quit(self, _: str) -> None:
        self.over = True


def _loaded(program: ProgramLike, settings: Settings) -> Program:
    return on_its_numbers(lambda settings: load(program, settings, loaded_scope(settings)), settings)


def _option(name: str) -> click.Option:
    if name not in settable():
        raise PcfError(f"there is no option {name}", hint=nearest(name, list(settable())) or "see :set")
    return settable()[name]


def _word(option: str, value: str | None) -> str:
    return f"--{option}" if value is None else f"--{option}={value}"


def _usual_question(settings: Settings) -> str:
    if settings.strategy in ("normal", "innermost"):
        return "trace"
    return "eval" if settings.untyped or settings.strategy == "need" else "run"
