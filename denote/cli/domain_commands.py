"""The commands about domains."""

from __future__ import annotations

from collections.abc import Sequence

import click

from denote.cli.options import as_program, program_argument, with_shared_options
from denote.cli.output import Output
from denote.questions.settings import Settings


@with_shared_options("domain", "'bool -> bool'\n  denote domain '{a < b < d, a < c < d}' --bounds 'b, c'")
@click.argument("domain")
@click.option("--bounds", metavar="'d, e, ...'", help="Give the upper and the lower bounds of these elements.")
def domain(settings: Settings, output: Output, domain: str, bounds: str | None) -> int:
    """A domain, or that of a type, and its Hasse diagram."""
    if bounds is not None:
        from denote.questions.bounds import bounds_in

        return output.show(lambda: [bounds_in(domain, bounds, settings)])
    from denote.questions import finite

    return output.show(lambda: [finite.domain(domain, settings)])


@with_shared_options("fixpoints", "not\n  denote fixpoints --on '{a < b < c}' 'a -> b, b -> b, c -> c'")
@program_argument("function")
@click.option("--on", metavar="DOMAIN", help="The domain that the function maps to itself. A table needs one.")
def fixpoints(settings: Settings, output: Output, function: str, on: str | None) -> int:
    """The fixed points of a term, of a recursion, or of a table."""
    from denote.questions.fixed_points import fixed_points

    return output.show(lambda: fixed_points(as_program(function), on, settings))


@with_shared_options("definable", "'bool -> bool -> bool' 'f true omega = true' 'f false false != true'")
@click.argument("type")
@click.argument("equations", nargs=-1, required=True)
@click.option("--all", is_flag=True, help="List every monotone function that meets the equations.")
def definable(settings: Settings, output: Output, type: str, equations: Sequence[str], all: bool) -> int:
    """Whether some term f meets the equations."""
    from denote.questions import defining

    return output.show(lambda: [defining.definable(type, equations, settings, all)])


COMMANDS = [domain, fixpoints, definable]
