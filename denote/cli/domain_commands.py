"""The commands about domains."""

from __future__ import annotations

from collections.abc import Sequence

import click

from denote.cli.options import with_shared_options
from denote.cli.output import Output
from denote.questions.settings import Settings


@with_shared_options("domain", "'bool -> bool'")
@click.argument("type")
def domain(settings: Settings, output: Output, type: str) -> int:
    """The domain of a type, and its Hasse diagram."""
    from denote.questions import finite

    return output.show(lambda: [finite.domain(type, settings)])


@with_shared_options("definable", "'bool -> bool -> bool' 'f true omega = true' 'f false false = false'")
@click.argument("type")
@click.argument("equations", nargs=-1, required=True)
def definable(settings: Settings, output: Output, type: str, equations: Sequence[str]) -> int:
    """Whether some term f meets the equations."""
    from denote.questions import finite

    return output.show(lambda: [finite.definable(type, equations, settings)])


COMMANDS = [domain, definable]
