"""The commands."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from denote.cli import domain_commands
from denote.cli.options import Host, as_program, program_argument, with_shared_options
from denote.cli.output import Output
from denote.cli.terminal import report
from denote.questions.settings import Settings
from operational.errors import PcfError

_COMMENT = re.compile(r"--(\s|[^=]*\n)")  # A program that starts so is no option.
_FACTORIAL = "-l examples/factorial.pcf"


class _Commands(click.Group):
    """Leaves Ctrl-C and a closed pipe to `main`, and lists the commands in the order of a course."""

    def invoke(self, ctx: click.Context) -> int:
        try:
            return int(super().invoke(ctx) or 0)
        except (KeyboardInterrupt, BrokenPipeError) as interruption:
            raise _Interrupted from interruption

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


class _Interrupted(Exception):
    pass


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pcf-denote", message="denote %(version)s")
@click.pass_context
def denote(context: click.Context) -> int:
    """What PCF terms mean. A PROGRAM is a file, - for standard input, or the program's text.

    \b
    Example:
      denote run '(fun x. x * x) 7'
    """
    return 0 if context.invoked_subcommand else int(context.invoke(repl))


def invoke(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    words = [f" {word}" if _COMMENT.match(word) else word for word in arguments]
    return reporting(lambda: run_command(words), "--ascii" in arguments, "see denote --help")


def run_command(arguments: Sequence[str], host: Host | None = None) -> int:
    try:
        return int(denote.main(arguments, "denote", standalone_mode=False, obj=host))
    except _Interrupted as interrupted:
        raise interrupted.__cause__ or KeyboardInterrupt from None


def reporting(work: Callable[[], int], ascii: bool, usage: str) -> int:
    """Whatever goes wrong in `work` becomes a message and an exit status."""
    try:
        return work()
    except BrokenPipeError:
        raise
    except click.ClickException as error:
        report(PcfError(error.format_message(), hint=usage))
    except PcfError as error:
        report(error, ascii)
    except MemoryError:
        report(PcfError("out of memory"))
    except OSError as error:
        report(PcfError(str(error)))
    except Exception as error:
        report(PcfError(f"denote itself has failed: {error!r}", hint="please report this, with the command"))
        return 70
    return 2


def _per_term(name: str, summary: str, example: str) -> None:
    def command(settings: Settings, output: Output, program: str) -> int:
        return output.ask(name, as_program(program), settings)

    command.__doc__ = summary
    denote.add_command(with_shared_options(name, example)(program_argument()(command)))


_per_term("run", "The denotation: a value and its depth, or a table.", f"{_FACTORIAL} 'fact 5'")
_per_term("chain", "The Kleene chain, iterate by iterate.", f"{_FACTORIAL} --depth 3 fact")
_per_term("type", "The principal type of a term or context.", "'fun f x. f (f x)'")
_per_term("eval", "The big-step result.", f"{_FACTORIAL} --strategy value 'fact 5'")
_per_term("trace", "Small steps, each with its rule and redex.", "'(fun x. x + x) (1 + 2)'")


@denote.add_command
@with_shared_options("derive", "'(fun x. succ(x)) 1'")
@program_argument()
@click.option("--typing", is_flag=True, help="Derive its type instead.")
def derive(settings: Settings, output: Output, program: str, typing: bool) -> int:
    """The big-step derivation, or the typing derivation."""
    return output.ask("derive --typing" if typing else "derive", as_program(program), settings)


_per_term("graph", "Every reduction, up to renaming.", "'(3 + 4) + (5 + 6)'")


@denote.add_command
@with_shared_options("check", "--random 500 --seed 1")
@program_argument("programs", nargs=-1)
@click.option("--random", type=int, metavar="N", help="Try N generated terms.")
@click.option("--seed", type=int, default=0, metavar="S", help="The seed for --random: 0.")
@click.option("--size", type=int, metavar="N", help="Try every term of up to N nodes.")
@click.option("--law", "laws", multiple=True, metavar="NAME", help="Run this law only; repeatable.")
@click.option("--aim", type=click.Choice(["any", "distant"]), default="any", help="distant: recursions with far exits.")
@click.option("--jobs", type=int, metavar="N", help="Processes to use: one for each core.")
def check(settings: Settings, output: Output, programs: Sequence[str], jobs: int | None, **more: Any) -> int:
    """The laws that tie the semantics together."""
    from denote.questions import checking

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    given = [as_program(program) for program in programs]
    return output.show(lambda: [checking.check(given, settings, jobs=cores if jobs is None else jobs, **more)])


@denote.add_command
@with_shared_options("equiv", "'fun x: nat. 0' 'fun x. x * 0'")
@program_argument("left")
@program_argument("right")
@click.option("--preorder", is_flag=True, help="Ask whether LEFT is below RIGHT.")
@click.option("--context", "contexts", multiple=True, metavar="TEXT", help="Try this context first; repeatable.")
@click.option("--list", "listing", is_flag=True, help="List the contexts that were tried, as --full does.")
@click.option("--seed", type=int, default=0, metavar="S", help="The seed for random contexts: 0.")
def equiv(settings: Settings, output: Output, left: str, right: str, listing: bool, **more: Any) -> int:
    """Contextual equivalence: a separating context, or a proof."""
    from denote.questions import comparing

    output.full |= listing
    return output.show(lambda: [comparing.equiv(as_program(left), as_program(right), settings, **more)])


for _command in domain_commands.COMMANDS:
    denote.add_command(_command)


@denote.command(epilog="\b\nExample:\n  denote repl -l examples/factorial.pcf --strategy value")
@click.option("-l", "--load", multiple=True, type=click.Path(), help="Definitions to start with; repeatable.")
def repl(load: Sequence[str], **options: Any) -> int:
    """All of these, interactively."""
    from denote.cli.repl import repl
    from denote.cli.session import Session

    session = Session()
    for name, value in options.items():
        if value is not None and value is not False:
            session.do_set(f"{name} {'' if value is True else value}")
    for file in load:
        session.do_load(file)
    repl(session)
    return 0


repl.params += [option for option in denote.commands["run"].params[1:] if option.name not in ("load", "output")]
