"""The commands that the REPL knows, and the taking apart of a line into command, options and operands."""

from __future__ import annotations

import re
import shlex

import click

from denote.cli import commands

QUESTIONS = [name for name in commands.denote.commands if name != "repl"]
OWN = {
    "step": ("TERM", "Step through a term, forward and back, picking redexes."),
    "load": ("FILE", "Load a file's definitions."),
    "reload": ("", "Read the loaded files again."),
    "set": ("[OPTION [VALUE]]", "Set an option, as in :set strategy value."),
    "unset": ("OPTION", "Put an option back to its default."),
    "defs": ("", "List the definitions, with their types."),
    "help": ("[COMMAND]", "Show this, or a command's options."),
    "quit": ("", "Leave. So does Ctrl-D."),
}
OPERANDS = {"equiv": "LEFT ; RIGHT", "domain": "TYPE", "definable": "TYPE ; EQUATION ; ..."}
_WORD = re.compile(r"""\s*((?:[^\s'"]|'[^']*'|"[^"]*")+)""")


def option_names() -> list[str]:
    return [
        option.opts[-1][2:]
        for option in commands.denote.commands["run"].params
        if option.opts[-1][:2] == "--" and option.name not in ("load", "output")
    ]


def split_command(text: str) -> tuple[str | None, str]:
    """A command may be cut short, as long as no other starts the same way; :t is :type, and :q is :quit."""
    if not (found := re.match(r"\s*:(\S*)\s*", text)):
        return None, text
    fitting = [name for name in (*QUESTIONS, *OWN) if name.startswith(found[1])]
    name = fitting[0] if len(fitting) == 1 else {"t": "type", "r": "reload", "?": "help"}.get(found[1], found[1])
    return name, text[found.end() :]


def leading_options(name: str, text: str) -> tuple[list[str], str]:
    command = commands.denote.commands.get(name) or commands.denote.commands["run"]
    with_value = {o for p in command.params if isinstance(p, click.Option) and not p.is_flag for o in p.opts}
    options: list[str] = []
    while (word := _WORD.match(text)) and (re.match("--?[a-z]", word[1]) or (options and options[-1] in with_value)):
        options += shlex.split(word[1])
        text = text[word.end() :]
    return options, text.lstrip(" ")


def split_operands(text: str) -> list[str]:
    """At each ; that no bracket holds."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character in "({") - (character in ")}")
        if character in ";≅" and not depth:
            pieces.append("")
        else:
            pieces[-1] += character
    return [piece for piece in pieces if piece.strip()]


def as_arguments(options: dict[str, str | None]) -> list[str]:
    return [f"--{name}" if value is None else f"--{name}={value}" for name, value in options.items()]
