"""The prompt at a terminal: history, several lines, highlighting and completion."""

from __future__ import annotations

import os
import re
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from denote.cli.inputs import OWN, questions, settable
from denote.cli.interrupts import handle, interruptible
from denote.cli.session import Session
from denote.cli.symbols import SYMBOLS
from denote.cli.terminal import look_of
from operational.syntax.annotations import GROUND_TYPES
from operational.syntax.lexer import TOKEN
from operational.syntax.scopes import PREDEFINED
from operational.syntax.spellings import KEYWORDS

_STYLE = {"keyword": "bold ansiblue", "number": "ansigreen", "type": "ansicyan", "comment": "italic ansibrightblack"}


def converse(session: Session) -> None:
    keys = KeyBindings()

    @keys.add("enter")
    def enter(event: KeyPressEvent) -> None:
        """An empty line ends the input, complete or not."""
        buffer = event.current_buffer
        if session.is_complete(buffer.text) or not buffer.text.rpartition("\n")[2].strip():
            buffer.validate_and_handle()
        else:
            buffer.insert_text("\n  ")

    colour = look_of(sys.stdout).colour
    prompt: PromptSession[str] = PromptSession(
        history=_history(),
        lexer=_Highlighter() if colour else None,
        style=Style.from_dict(_STYLE),
        completer=_Completer(session),
        complete_while_typing=False,
        key_bindings=keys,
        multiline=True,
        prompt_continuation="...  ",
    )
    session.say(["denote: type a term or a definition. :help lists the commands, and Ctrl-D leaves."])
    handle(signal.SIGINT, lambda *_where: None)  # Between one input and the next there is nothing to interrupt.
    while not session.over:
        try:
            text = prompt.prompt("step> " if session.walk else "pcf> ")
            with interruptible():
                session.handle(text)
        except KeyboardInterrupt:
            session.walk = None
        except EOFError:
            session.over, session.walk = not session.walk, None


def _history() -> History:
    """A history that is in the place which Linux uses stays there, on any system."""
    file = Path(os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state"), "denote", "history")
    try:
        if not file.exists():
            file = user_state_path("denote", appauthor=False, ensure_exists=True) / "history"
        file.open("a").close()
    except OSError:
        return InMemoryHistory()
    return FileHistory(file)


class _Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda i: [(f"class:{_kind(token)}", token[0]) for token in TOKEN.finditer(document.lines[i])]


def _kind(token: re.Match[str]) -> str:
    if token.string.startswith(":") and token.lastgroup == "comment":  # More likely an option.
        return "plain"
    if token[0] in KEYWORDS or token[0] in ("λ", "\\") or (token.start() <= 1 and token.string.startswith(":")):
        return "keyword"
    return "type" if token[0] in GROUND_TYPES else token.lastgroup or "plain"


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self.session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        before = document.text_before_cursor
        if found := re.fullmatch(r":load\s+(.*)", before):
            paths = PathCompleter(expanduser=True).get_completions(Document(found[1]), complete_event)
            return [Completion(p.text + "/" * p.display_text.endswith("/"), 0, p.display) for p in paths]
        if found := re.fullmatch(r":(\w*)", before):
            return _starting(found[1], [*questions(), *OWN])
        if found := re.fullmatch(r":(?:un)?set\s+([\w-]*)", before):
            return _starting(found[1], settable())
        found = re.search(r"(\\?)([\w']*)$", before)
        backslash, word = found.groups() if found else ("", "")
        if backslash:
            names = [word] if word in SYMBOLS else [name for name in SYMBOLS if name.startswith(word)]
            return [Completion(SYMBOLS[name], -len(word) - 1, f"{SYMBOLS[name]} \\{name}") for name in names]
        return _starting(
            word, [*self.session.scope.terms, *self.session.scope.types, *KEYWORDS, *PREDEFINED, "nat", "bool"]
        )


def _starting(prefix: str, words: Iterable[str]) -> Iterator[Completion]:
    return (Completion(word, -len(prefix)) for word in dict.fromkeys(words) if word.startswith(prefix))
