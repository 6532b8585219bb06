"""What the page's script must know before Python has started: the language's words, the commands and the examples."""

from __future__ import annotations

import re
import shlex
from pathlib import Path

from denote.cli.inputs import OWN, questions, settable
from denote.cli.options import arguments_of, options_of
from denote.cli.symbols import SYMBOLS
from operational.limits import MAX_SOURCE_BYTES
from operational.syntax.annotations import GROUND_TYPES
from operational.syntax.scopes import PREDEFINED
from operational.syntax.spellings import KEYWORDS, WORDS

_COMMAND = re.compile(r"^#   denote (.*?)(?: +=> .*)?$", re.MULTILINE)


def catalogue(examples: Path) -> dict[str, object]:
    commands = {name: command.get_short_help_str(100) for name, command in questions().items()}
    options = {name: option.help for command in questions().values() for name, option in options_of(command).items()}
    return {
        "keywords": [*KEYWORDS, *WORDS],
        "types": list(GROUND_TYPES),
        "predefined": list(PREDEFINED),
        "symbols": SYMBOLS,
        "commands": commands | {name: summary for name, (_, summary) in OWN.items()},
        "options": options,
        "maxSource": MAX_SOURCE_BYTES,
        "examples": [example(path) for path in sorted(examples.glob("*.pcf"))],
    }


def example(path: Path) -> dict[str, object]:
    """A file's comments give its commands. The first that is about the whole file sets the page's question and options.
    Each that only loads the file is asked at the end."""
    text = path.read_text(encoding="utf-8")
    given = [_parsed(shlex.split(line), path.name) for line in _COMMAND.findall(text)]
    ask, options, _ = next((command for command in given if not command[2]), ("run", {}, []))
    strategy = options.pop("strategy") if options.get("strategy") in ("name", "value") else "name"
    before = "".join(f":set {name} {value}".rstrip() + "\n" for name, value in options.items())
    after = "".join(
        " ".join([f":{name}", *(f"--{option} {value}".rstrip() for option, value in own.items()), " ; ".join(operands)])
        + "\n"
        for name, own, operands in given
        if operands
    )
    whole = "\n".join(filter(None, [before, text, after]))
    return {"name": path.name, "file": text, "sheet": {"text": whole, "ask": ask, "strategy": strategy}}


def _parsed(words: list[str], file: str) -> tuple[str, dict[str, str], list[str]]:
    """A command's name, those of its options that :set takes, and its operands but for the file."""
    command = questions()[words[0]]
    given = command.make_context(words[0], words[1:]).params
    values = {name: given[option.name or ""] for name, option in settable().items() if option.name in given}
    options = {name: "" if v is True else str(v) for name, v in values.items() if v is not None and v is not False}
    operands = [given[argument.name or ""] for argument in arguments_of(command)]
    return words[0], options, [operand for operand in operands if not operand.endswith(file)]
