"""The commands about terms."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import click

from denote.cli.options import FileName, as_program, as_stream, program_argument, with_shared_options
from denote.cli.output import Output
from denote.questions.settings import Settings

_FACTORIAL = "-l examples/factorial.pcf"


def _per_term(name: str, summary: str, example: str) -> click.Command:
    def command(settings: Settings, output: Output, program: str) -> int:
        return output.ask(name, as_program(program), settings)

    command.__doc__ = summary
    return with_shared_options(name, example)(program_argument()(command))


run = _per_term("run", "The denotation: a value and its depth, or a table.", f"{_FACTORIAL} 'fact 5'")
chain = _per_term("chain", "The Kleene chain, iterate by iterate.", f"{_FACTORIAL} --depth 3 fact")
type_of = _per_term("type", "The principal type of a term or context.", "'fun f x. f (f x)'")
evaluate = _per_term("eval", "The big-step result.", f"{_FACTORIAL} --strategy value 'fact 5'")
trace = _per_term("trace", "Small steps, each with its rule and redex.", "'(fun x. x + x) (1 + 2)'")


@with_shared_options("derive", "'(fun x. succ(x)) 1'")
@program_argument()
@click.option("--typing", is_flag=True, help="Derive its type instead.")
def derive(settings: Settings, output: Output, program: str, typing: bool) -> int:
    """The big-step derivation, or the typing derivation."""
    return output.ask("derive --typing" if typing else "derive", as_program(program), settings)


graph = _per_term("graph", "Every reduction, up to renaming.", "'(3 + 4) + (5 + 6)'")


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


@with_shared_options("equiv", "'fun x: nat. 0' 'fun x. x * 0'")
@program_argument("left")
@program_argument("right")
@click.option("--preorder", is_flag=True, help="Ask whether LEFT is below RIGHT.")
@click.option("--context", "contexts", multiple=True, metavar="TEXT", help="Try this context first; repeatable.")
@click.option("--lemma", "lemmas", multiple=True, metavar="'L = R'", help="Prove this, and then use it; repeatable.")
@click.option("--list", "listing", is_flag=True, help="List the contexts that were tried, as --full does.")
@click.option("--seed", type=int, default=0, metavar="S", help="The seed for random contexts: 0.")
def equiv(settings: Settings, output: Output, left: str, right: str, listing: bool, **more: Any) -> int:
    """Contextual equivalence: a separating context, or a proof."""
    from denote.questions import comparing

    output.full |= listing
    return output.show(lambda: [comparing.equiv(as_program(left), as_program(right), settings, **more)])


for explaining in (run, chain, equiv):
    explaining.params.append(click.Option(["--explain"], is_flag=True, help="Show the working; --full, every step."))


@with_shared_options("verify", "proof.json", only=("steps", "timeout"))
@click.argument("file", type=FileName(allow_dash=True))
def verify(settings: Settings, output: Output, file: str) -> int:
    """Whether the proofs that equiv --explain --json saved hold."""
    from denote.questions import verifying

    return output.show(lambda: verifying.verify(as_stream(file), settings))


COMMANDS = [run, chain, type_of, evaluate, trace, derive, graph, check, equiv, verify]
