"""What the REPL and a notebook keep from one input to the next. Questions go through the commands themselves."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import click

from denote.cli import commands
from denote.cli.inputs import (
    OPERANDS,
    OWN,
    QUESTIONS,
    as_arguments,
    leading_options,
    option_names,
    split_command,
    split_operands,
)
from denote.cli.options import Host, settings_from
from denote.cli.stepper import KEYS, Walk
from denote.cli.terminal import look_of
from denote.questions.answers import Answer
from denote.questions.settings import Settings
from denote.questions.subjects import load, loaded_scope, subjects
from operational.errors import IncompleteError, PcfError, nearest
from operational.syntax.files import from_text
from operational.syntax.programs import read_program
from operational.syntax.scopes import Scope
from operational.syntax.terms import Term
from operational.typing.principal import type_of


class Session:
    def __init__(self, display: Callable[[Answer], object] | None = None) -> None:
        self.display = display
        self.scope = Scope()
        self.entries: list[Path | str] = []  # The files and inputs that made the scope.
        self.options: dict[str, str | None] = {}
        self.walk: Walk | None = None
        self.over = False

    def settings(self, options: dict[str, str | None] | None = None) -> Settings:
        with commands.denote.commands["run"].make_context(
            "run", [*as_arguments(options or self.options), "x"]
        ) as context:
            return replace(settings_from(dict(context.params)), scope=self.scope)

    def is_complete(self, text: str) -> bool:
        """False if more lines could mend the input."""
        name, rest = split_command(text)
        if self.walk or not rest.strip() or name not in (None, "step", *QUESTIONS) or name in ("domain", "definable"):
            return True
        try:
            read_program(from_text("", leading_options(name or "run", rest)[1] if name else rest), self.scope, True)
        except PcfError as error:
            return not isinstance(error, IncompleteError)
        return True

    def handle(self, text: str) -> None:
        """Act on one input. An error or an interruption leaves everything as it was."""
        try:
            commands.reporting(lambda: self.dispatch(text), "ascii" in self.options, "see :help")
        except KeyboardInterrupt:
            print("\ninterrupted", file=sys.stderr)

    def dispatch(self, text: str) -> int:
        name, rest = split_command(text)
        if self.walk and name is None:
            self.step(text.strip())
        elif name is None:
            self.enter(text)
        elif name in QUESTIONS:
            self.walk = None
            self.ask(name, rest)
        elif name in OWN:
            self.walk = None
            getattr(self, f"do_{name}")(rest.strip())
        else:
            raise PcfError(f"there is no command :{name}", hint=nearest(name, [*QUESTIONS, *OWN]) or "see :help")
        return 0

    def enter(self, text: str, question: str | None = None, options: tuple[str, ...] = ()) -> None:
        """Answer the terms in a program, and keep its definitions."""
        settings, text = self.settings(), text + "\n"
        read = read_program(from_text("<text>", text), loaded_scope(settings), allow_free=True)
        if read.terms or question:
            self.invoke(question or _usual_question(settings), [*options, "--", text])
        else:
            read = load(text, settings, loaded_scope(settings))
        before, self.scope = self.scope, replace(read.scope, free={})
        if read.definitions or read.scope.types != before.types:
            self.entries.append(text)
        if not read.terms and not question:
            self.say(self.definitions({x: t for x, t in self.scope.terms.items() if before.terms.get(x) is not t}))

    def ask(self, name: str, rest: str) -> None:
        options, operand = leading_options(name, rest)
        if name == "equiv":
            pieces = split_operands(operand)
            if len(pieces) != 2:
                raise PcfError(":equiv takes two terms", hint="write :equiv LEFT ; RIGHT")
        else:
            pieces = split_operands(operand) if name == "definable" else [operand] * bool(operand.strip())
        if name in OPERANDS or not pieces:
            self.invoke(name, [*options, "--", *(piece.strip() + "\n" for piece in pieces)])
        else:
            self.enter(operand, name, tuple(options))

    def invoke(self, name: str, arguments: list[str]) -> None:
        commands.run_command([name, *as_arguments(self.options), *arguments], Host(self.scope, self.display))

    def step(self, key: str) -> None:
        assert self.walk
        if key in ("q", "quit"):
            self.walk = None
        else:
            self.walk.move(key)
            self.show_walk()

    def show_walk(self) -> None:
        if self.walk:
            print(*self.walk.lines(look_of(sys.stdout, "ascii" in self.options)), sep="\n", flush=True)

    def say(self, lines: Iterator[str] | list[str]) -> None:
        look = look_of(sys.stdout, "ascii" in self.options)
        for line in lines:
            print(*look.say(line), sep="\n", flush=True)

    def definitions(self, terms: dict[str, Term]) -> Iterator[str]:
        for name, term in terms.items():
            try:
                yield f"{name} : {type_of(term)}"
            except PcfError:
                yield f"{name} has no type"

    def do_step(self, text: str) -> None:
        self.walk = Walk(subjects(text + "\n", self.settings())[-1])
        self.say([KEYS])
        self.show_walk()

    def do_load(self, name: str) -> None:
        if not name:
            raise PcfError(":load takes the name of a file")
        path, before = (Path(os.path.expanduser(name if os.path.exists(name) else name.strip("'\""))), self.scope)
        self.scope = load(path, self.settings(), self.scope).scope
        self.entries.append(path)
        new = [x for x, term in self.scope.terms.items() if before.terms.get(x) is not term]
        self.say([f"loaded {path}: {', '.join(new[:30]) or 'no definitions'}{', …' * (len(new) > 30)}"])

    def do_reload(self, _: str) -> None:
        """What was typed at the prompt is read again too, in its place, and so sees the new definitions."""
        scope, settings = Scope(free=loaded_scope(self.settings()).free), self.settings()
        for entry in self.entries:
            if isinstance(entry, Path):
                scope = load(entry, settings, scope).scope
            else:
                scope = read_program(from_text("<text>", entry), scope, allow_free=True).scope
        self.scope = replace(scope, free={})
        files = dict.fromkeys(str(entry) for entry in self.entries if isinstance(entry, Path))
        self.say([f"reloaded {', '.join(files)}" if files else "no file is loaded"])

    def do_set(self, text: str) -> None:
        name, _, value = text.replace("=", " ", 1).partition(" ")
        name, value = name.lstrip("-").replace("_", "-"), value.strip().strip("'\"")
        if not name:
            self.say(
                [shlex.join(as_arguments(self.options)) or f"nothing is set; there are: {', '.join(option_names())}"]
            )
            return
        flag = self.option(name).is_flag
        if flag and value in ("off", "false", "no"):
            self.options.pop(name, None)
            return
        if flag and value not in ("", "on", "true", "yes"):
            raise PcfError(f"{name} is on or off")
        options = self.options | {name: None if flag else value}
        settings = self.settings(options)
        settings.require("the REPL", "need", "normal", "innermost", untyped=True)
        loaded_scope(settings)
        self.options = options

    def do_unset(self, name: str) -> None:
        self.option(name := name.lstrip("-"))
        self.options.pop(name, None)

    def option(self, name: str) -> click.Option:
        if name not in option_names():
            raise PcfError(f"there is no option {name}", hint=nearest(name, option_names()) or "see :set")
        return next(
            p for p in commands.denote.commands["run"].params if isinstance(p, click.Option) and f"--{name}" in p.opts
        )

    def do_defs(self, _: str) -> None:
        self.say(list(self.definitions(self.scope.terms)) or ["nothing is defined yet"])

    def do_help(self, name: str) -> None:
        if (name := name.lstrip(":")) in QUESTIONS:
            commands.run_command([name, "--help"])
            return
        entries = {q: (OPERANDS.get(q, "TERM"), commands.denote.commands[q].help or "") for q in QUESTIONS} | OWN
        self.say(["Type a definition to keep it, or a term to see what it denotes. Tab completes names, and \\lambda."])
        self.say([f"  {f':{command} {operand}':33}{summary}" for command, (operand, summary) in entries.items()])
        self.say(["A question takes its command's options first, as in :chain --depth 3 fact"])

    def do_quit(self, _: str) -> None:
        self.over = True


def _usual_question(settings: Settings) -> str:
    if settings.strategy in ("normal", "innermost"):
        return "trace"
    return "eval" if settings.untyped or settings.strategy == "need" else "run"
