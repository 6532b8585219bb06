"""The commands that the REPL knows, and the taking apart of an input into command, options and operands.

How a question is written follows from the arguments and options that its command declares.
"""

from __future__ import annotations

import re

import click

from denote.cli.group import denote
from denote.cli.options import ProgramArgument, arguments_of, expanded, options_of
from denote.views.look import count
from operational.errors import PcfError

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
_ALIASES = {"t": "type", "r": "reload", "?": "help", "exit": "quit"}
_WITHOUT_COLON = re.compile(r"\s*(help|exit|quit)(?:\(\))?(?:[ \t]+:?(\w+))?\s*")
_COMMENT = r"(?:\#|//|--)[^\n]* | \(\*(?s:.*?)(?:\*\)|\Z) | /\*(?s:.*?)(?:\*/|\Z)"
_OPTION_OR_COMMENT = re.compile(
    rf"(?<!\S)(?: (?P<long>--[a-z][\w-]*) | (?P<short>-[a-z])(?!\S) ) | {_COMMENT}", re.VERBOSE
)
_VALUE = re.compile(r"""(?:=|[ \t]+)('.*?'(?![^\s;])|".*?"|[^\s;]+)""")
_FILE = re.compile(r".*\w\.\w+|/.+/.+")
_PUNCTUATION = re.compile(rf"{_COMMENT} | [][(){{}}⟨⟩⟦⟧;≅]", re.VERBOSE)


def questions() -> dict[str, click.Command]:
    return {name: command for name, command in denote.commands.items() if name != "repl"}


def settable() -> dict[str, click.Option]:
    """The options that :set takes."""
    options = options_of(denote.commands["run"])
    return {name[2:]: o for name, o in options.items() if name[:2] == "--" and o.name not in ("load", "output")}


def split_command(text: str) -> tuple[str | None, str]:
    """A command may be cut short, as long as no other starts the same way."""
    if not (found := re.match(r"\s*:(\S*)[ \t]*", text)):
        return None, text
    fitting = [name for name in (*questions(), *OWN) if name.startswith(found[1])]
    return fitting[0] if len(fitting) == 1 else _ALIASES.get(found[1], found[1]), text[found.end() :]


def without_colon(text: str) -> list[str]:
    """The words of `help`, `help COMMAND`, `exit` or `quit`, as other prompts take them. Of any other text, none."""
    found = _WITHOUT_COLON.fullmatch(text)
    if not found or (found[2] and not (found[1] == "help" and found[2] in (*questions(), *OWN))):
        return []
    return [found[1], found[2] or ""]


def split_options(name: str | None, text: str) -> tuple[list[str], str]:
    """The options of a question, wherever they stand, and the text without them.

    `--word` could also start a comment. It is an option on the line that names the question, so that a misspelt one
    is an error. Elsewhere it is one only if nothing but options follows on its line. After an operand, `-l` could be
    a subtraction, and is an option only before the name of a file.

    >>> split_options("chain", "fact --depth 3 -- no --json")
    (['--depth', '3'], 'fact  -- no --json')
    """
    declared = options_of(questions().get(name or "run") or denote.commands["run"])
    named_until = _line_end(text, 0) if name else 0
    options: list[str] = []
    kept, position = "", 0
    while found := _OPTION_OR_COMMENT.search(text, position):
        kept += text[position : found.start()]
        named, (words, position) = found.start() < named_until, _option(text, found, declared)
        if found["long"]:
            wanted, skipped = named or _only_options(text, found.start(), declared), _line_end(text, found.start())
        elif named and not kept.strip():
            wanted, skipped = found[0] in (*declared, "-h"), found.end()
        else:
            wanted, skipped = found[0] in declared and bool(_FILE.fullmatch(words[-1])), found.end()
        if wanted:
            options += words
        else:
            kept, position = kept + text[found.start() : skipped], skipped
    kept += text[position:]
    return options, kept.strip(" ").removeprefix("\n") if name else kept


def _option(text: str, found: re.Match[str], declared: dict[str, click.Option]) -> tuple[list[str], int]:
    """The words of the option that starts at `found`, and where they end."""
    word, value = found[0], _VALUE.match(text, found.end())
    if value and value[0][0] == "=":
        return [f"{word}={unquoted(value[1])}"], value.end()
    if value and word in declared and not declared[word].is_flag:
        return [word, unquoted(value[1])], value.end()
    return [word], found.end()


def _only_options(text: str, position: int, declared: dict[str, click.Option]) -> bool:
    end = _line_end(text, position)
    while (found := _OPTION_OR_COMMENT.search(text, position, end)) and not text[position : found.start()].strip():
        if found[0] not in declared:
            return not found.lastgroup  # A comment may follow them.
        position = _option(text, found, declared)[1]
    return not text[position:end].strip("; \t")


def _line_end(text: str, position: int) -> int:
    return end if (end := text.find("\n", position)) >= 0 else len(text)


def unquoted(word: str) -> str:
    """Quotes keep a word whole. A backslash is itself, as paths and lambdas need."""
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"" else word


def takes_one_program(command: click.Command) -> bool:
    """If so, all the text is that program, and a `;` in it is the program's own."""
    return [type(argument) for argument in arguments_of(command)] == [ProgramArgument]


def usage(command: click.Command) -> str:
    if takes_one_program(command):
        return "TERM"
    return " ; ".join(a.human_readable_name + " ; ..." * (a.nargs < 0) for a in arguments_of(command))


def operands(command: click.Command, text: str) -> list[str]:
    """The words for the command's arguments. A program ends in a newline, and so is never taken for a file's name."""
    arguments = arguments_of(command)
    whole = len(arguments) == 1 and arguments[0].nargs == 1
    pieces = [piece.strip() for piece in ([text] if whole else _pieces(text)) if piece.strip()]
    least = sum(argument.required for argument in arguments)
    if len(pieces) < least or (len(pieces) > len(arguments) and all(argument.nargs == 1 for argument in arguments)):
        wanted = count(least, "operand") + " or more" * any(argument.nargs < 0 for argument in arguments)
        raise PcfError(f":{command.name} takes {wanted}", hint=f"write :{command.name} {usage(command)}")
    return [_word(arguments[min(i, len(arguments) - 1)], piece) for i, piece in enumerate(pieces)]


def _word(argument: click.Argument, piece: str) -> str:
    if isinstance(argument, ProgramArgument):
        return piece + "\n"
    return expanded(unquoted(piece)) if isinstance(argument.type, click.Path | click.File) else piece


def _pieces(text: str) -> list[str]:
    """Split at each ; that no bracket or comment holds."""
    pieces, start, depth = [], 0, 0
    for found in _PUNCTUATION.finditer(text):
        depth += (found[0] in "([{⟨⟦") - (found[0] in ")]}⟩⟧")
        if found[0] in ";≅" and not depth:
            pieces.append(text[start : found.start()])
            start = found.end()
    return [*pieces, text[start:]]
