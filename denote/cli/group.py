"""The `denote` command as a group of questions. The command line and the REPL both ask through it."""

from __future__ import annotations

from collections.abc import Sequence

import click

from denote.cli import domain_commands, term_commands
from denote.cli.options import Host


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order of a course."""
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[*term_commands.COMMANDS, *domain_commands.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="pcf-denote", message="denote %(version)s")
def denote() -> None:
    """What PCF terms mean. A PROGRAM is a file, - for standard input, or the program's text.

    With no command, the REPL starts.

    \b
    Example:
      denote run '(fun x. x * x) 7'
    """


def run_command(arguments: Sequence[str], host: Host | None = None) -> int:
    """Unlike click's own `main`, this leaves errors, Ctrl-C and a closed pipe to the caller."""
    try:
        with denote.make_context("denote", list(arguments), obj=host) as context:
            return int(denote.invoke(context) or 0)
    except click.exceptions.Exit as leaving:
        return leaving.exit_code
