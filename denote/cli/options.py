"""The options that the commands share, and the reading of a PROGRAM argument."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, replace
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from denote.cli.output import Output
from denote.questions.answers import Answer
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike
from denote.views.look import count
from operational.errors import PcfError, Source
from operational.syntax.files import read_file, read_stream, readings
from operational.syntax.scopes import Scope

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


class FileName(click.Path):
    """Not every shell expands ~, and the REPL has no shell."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(expanded(value), param, ctx)


class ProgramArgument(click.Argument):
    """An operand that is a PROGRAM."""

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        return click.Path().shell_complete(ctx, self, incomplete)


_NEGATED = re.compile(r"-[\d( ]|-[^-lo]\S* ")
_STRATEGIES = ("name", "value", "need", "normal", "innermost")
_SEMANTIC = [
    click.Option(["-l", "--load"], multiple=True, type=FileName(), help="Definitions to have in scope; repeatable."),
    click.Option(
        ["--strategy"],
        metavar="NAME",
        shell_complete=lambda _c, _p, start: [s for s in _STRATEGIES if s.startswith(start)],
        help="name (the default) or value. eval also has need; trace also normal and innermost.",
    ),
    click.Option(["--depth"], type=int, metavar="K", help="Bound on Kleene iteration: 2,000,000, or 6 for chain."),
    click.Option(["--steps"], type=int, metavar="N", help="Bound on steps: 1,000 for trace and graph."),
    click.Option(["--timeout"], type=float, metavar="SECONDS", help="Bound on time: 10 for each term."),
    click.Option(["--upto"], type=int, metavar="N", help="Tables cover 0 to N: 5, and around constants."),
    click.Option(["--pred-zero"], type=click.Choice(["bottom", "zero"]), help="What pred(0) is."),
    click.Option(
        ["--numbers"], type=click.Choice(["nat", "int"]), help="nat, unless the text holds int or a minus sign."
    ),
    click.Option(["--untyped"], is_flag=True, help="Run ill-typed and open terms too (operational commands)."),
    click.Option(["--por"], is_flag=True, help="Allow parallel-or in contexts and in generated terms."),
    click.Option(["--free"], metavar="'x: T, ...'", help="Types for free variables."),
]
_OUTPUT = [
    click.Option(["--json"], is_flag=True, help="One JSON object a line, for each answer."),
    click.Option(
        ["--format"],
        type=click.Choice(["text", "latex", "html", "dot", "svg", "png", "pdf"]),
        help="The form of the answer. The last four are pictures.",
    ),
    click.Option(["-o", "--output"], type=FileName(), help="Write to a file, in the format that its name implies."),
    click.Option(["--standalone"], is_flag=True, help="Make LaTeX or HTML a whole document, as --output does."),
    click.Option(["--ascii"], is_flag=True, help="Use ASCII characters only."),
    click.Option(["--full"], is_flag=True, help="Fold and shorten nothing."),
]


class Host(NamedTuple):
    """What a REPL or a notebook brings to a command."""

    scope: Scope | None = None
    display: Callable[[Answer], object] | None = None


class _Question(click.Command):
    """Says what to do about extra operands. They are most often the words of a program that was not quoted."""

    allow_extra_args = True

    def with_minus_signs(self, args: list[str]) -> list[str]:
        """A program may start as an option does: `-1 + 2`. With the other minus sign it means the same, and is none."""
        valued = {name for name, option in options_of(self).items() if not option.is_flag}
        return [
            "−" + word[1:] if _NEGATED.match(word) and before not in valued and "--" not in args[:i] else word
            for i, (before, word) in enumerate(zip(["", *args], args, strict=False))
        ]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        extra = super().parse_args(ctx, self.with_minus_signs(args))
        if not extra or ctx.resilient_parsing:
            return extra
        import shlex

        wanted = arguments_of(self)
        given = [str(ctx.params[argument.name or ""]) for argument in wanted] + extra
        if len(wanted) != 1:
            hint = "put quotes round each operand, so that the shell keeps it whole"
        elif os.path.isfile(given[0]):
            hint = f"to have a file's definitions in scope, load it: -l {shlex.quote(given[0])}"
        else:
            hint = f"put quotes round it: denote {self.name} {shlex.quote(' '.join(given))}"
        raise PcfError(f"{self.name} takes {count(len(wanted), 'operand')}, and was given {len(given)}", hint=hint)


def arguments_of(command: click.Command) -> list[click.Argument]:
    return [parameter for parameter in command.params if isinstance(parameter, click.Argument)]


def options_of(command: click.Command) -> dict[str, click.Option]:
    """Each option, under each of its spellings."""
    return {name: option for option in command.params if isinstance(option, click.Option) for name in option.opts}


def settings_from(given: dict[str, Any]) -> Settings:
    """Takes the options that it uses out of `given`."""
    taken = {f.name: given.pop(f.name, None) for f in fields(Settings)}
    return Settings(**{name: value for name, value in taken.items() if value is not None})


def with_shared_options(
    name: str, example: str, only: Collection[str] | None = None
) -> Callable[[Callable[..., int]], click.Command]:
    """Make a command of a function that takes `Settings`, an `Output`, and then its own parameters.

    It has an option for each of the settings, or for `only` some.
    """

    def decorate(function: Callable[..., int]) -> click.Command:
        @wraps(function)
        def callback(**given: Any) -> int:
            host = click.get_current_context().obj or Host()
            settings = replace(settings_from(given), scope=host.scope)
            format, file = given.pop("format"), given.pop("output")
            if given.pop("json"):
                if format not in (None, "text"):
                    raise PcfError(f"--json and --format {format} cannot both hold")
                format = "json"
            standalone = given.pop("standalone") or file is not None
            output = Output(format, file, given.pop("ascii"), given.pop("full"), standalone, host.display)
            return function(settings, output, **given)

        command = click.command(name, _Question, epilog=f"\b\nExample:\n  denote {name} {example}".rstrip())(callback)
        command.params += [option for option in _SEMANTIC if only is None or option.name in only] + _OUTPUT
        return command

    return decorate


def program_argument(name: str = "program", **more: Any) -> Callable[[Callable[..., int]], Callable[..., int]]:
    return click.argument(name, cls=ProgramArgument, **more)


def expanded(file: str) -> str:
    return file if os.path.lexists(file) else os.path.expanduser(file)


def as_stream(file: str) -> Iterable[Source]:
    """A file, or standard input."""
    if file != "-":
        return read_file(file)
    if not sys.stdin:
        raise PcfError("standard input is closed")
    return read_stream("<stdin>", sys.stdin.buffer)


def as_program(argument: str) -> ProgramLike:
    """A file, standard input, or else the program's text."""
    if argument == "-":
        return as_stream(argument)
    if os.path.exists(file := expanded(argument)) and not os.path.isdir(file):
        return read_file(file)
    if any("\udc80" <= c <= "\udcff" for c in argument):  # The locale could not decode it.
        return readings("<text>", os.fsencode(argument))
    return argument
