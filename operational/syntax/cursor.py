"""A place in the tokens, and what the names mean there: the ground on which the parser stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from itertools import islice
from unicodedata import normalize

from operational.errors import IncompleteError, NeedsIntegers, Note, PcfError, Source, Span
from operational.syntax.lexer import Token, tokenize
from operational.syntax.scopes import PREDEFINED, Scope
from operational.syntax.spellings import WORDS
from operational.syntax.substitution import fresh

_BATCH = 1000


class Cursor:
    def __init__(self, source: Source, scope: Scope) -> None:
        self.source = source
        self.scope = scope
        self.bound: Counter[str] = Counter()
        self.pending: Counter[str] = Counter()
        """The otherwise unknown names that are being defined. To mention one makes its definition recursive."""
        self.notes: list[Note] = []
        self.integral = False  # Whether the text has shown that it is about ℤ.
        self.tokens: list[Token] = []
        self._unread = tokenize(source)
        self._places: dict[str, list[Token]] = {}
        self._only_as: dict[str, bool] = {}
        self._normal = normalize("NFKC", source.text)
        self.position = 0
        first = self.peek(1) if self.token.text == "def" and self.peek(1).first else self.token  # It may be above =.
        self.margin = first.column if first.first else 0

    # Moving

    @property
    def position(self) -> int:
        return self._position

    @position.setter
    def position(self, position: int) -> None:
        self._position = position
        self.token = self.peek(0)

    def peek(self, ahead: int) -> Token:
        index = self._position + ahead
        while index >= len(self.tokens):
            if not self.read_more():
                return self.tokens[-1]
        return self.tokens[index]

    def read_more(self) -> bool:
        before = len(self.tokens)
        self.tokens += islice(self._unread, _BATCH)
        return len(self.tokens) > before

    def read_all(self) -> None:
        self.tokens += self._unread

    def take(self) -> Token:
        taken = self.token
        self._position = position = self._position + 1
        self.token = self.tokens[position] if position < len(self.tokens) else self.peek(0)
        return taken

    def replace_token(self, tokens: list[Token]) -> None:
        self.tokens[self._position : self._position + 1] = tokens
        self.token = tokens[0]

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.token.kind in kinds else None

    def expect(self, *kinds: str) -> Token:
        if self.token.kind not in kinds:
            raise self.unexpected(kinds[0])
        return self.take()

    def name(self) -> str:
        """A name that is being bound."""
        if self.token.kind != "name" or self.token.text[0] == "@":
            raise self.unexpected("a name", self.reserved())
        return self.take().text

    def reserved(self) -> str | None:
        return f"{self.token.text} is reserved" if self.token.text.isalpha() else None

    def sees(self, reader: Callable[[], object], ahead: int = 0) -> bool:
        """Whether `reader` would find something, so many tokens on."""
        start = self._position
        self.position = start + ahead
        found = reader()
        self.position = start
        return bool(found)

    # Layout

    def at_margin(self) -> bool:
        """Whether the next token starts its line, and is indented no further than the program's first."""
        return self.token.first and self.token.column <= self.margin

    def rest_of_line(self) -> list[Token]:
        """The next token and those after it, up to the end of the line or a `;`."""
        ahead = 0
        while self.peek(ahead).kind not in ("", ";") and not (ahead and self.peek(ahead).first):
            ahead += 1
        return self.tokens[self._position : self._position + ahead]

    def nothing_more(self) -> bool:
        while self.accept(";"):
            pass
        return not self.token.kind

    def touches(self) -> bool:
        """Whether the next token follows the last without a space."""
        return self.token.start == self.peek(-1).end

    def at_separated_bracket(self) -> bool:
        """Whether a bracket comes next that holds a `;` or a comma."""
        while self.token.kind == "(" and self.token.separated is None and self.read_more():
            pass
        return self.token.kind == "(" and bool(self.token.separated)

    # Names

    def in_scope(self, name: str) -> bool:
        """Whether the user has given this name a meaning."""
        return self.bound[name] > 0 or name in self.scope.terms or name in self.scope.free

    def unbound(self, word: str) -> bool:
        return not (self.in_scope(word) or self.pending[word])

    def known(self, name: str) -> bool:
        """Whether the name would mean anything as a term."""
        return not self.unbound(name) or name in PREDEFINED

    def at_word(self, *kinds: str) -> bool:
        """Whether one of the `WORDS` of these kinds comes next, and is not the user's own."""
        return self.token.kind == "name" and WORDS.get(self.token.text) in kinds and self.unbound(self.token.text)

    def bind(self, names: Iterable[str], change: int = 1) -> None:
        for name in names:
            self.bound[name] += change

    def places(self, word: str) -> list[Token]:
        """Every token of the text that is this word."""
        if word not in self._places:
            present = word in self._normal or not word.isascii()
            if present:
                self.read_all()
            self._places[word] = [token for token in self.tokens if token.text == word] if present else []
        return self._places[word]

    def unused(self, like: str, taken: Collection[str] = ()) -> str:
        """A name that the user neither writes nor has in scope."""
        tried = set(taken)
        while not self.unbound(name := fresh(like, tried)) or self.places(name):
            tried.add(name)
        return name

    def only_as(self, word: str, keyword: Callable[[], object]) -> bool:
        """Whether the word passes the test `keyword` wherever it stands, and so is never used as a name."""
        if word not in self._only_as:
            self.read_all()
            places = [i - self._position for i, token in enumerate(self.tokens) if token.text == word]
            self._only_as[word] = all(self.sees(keyword, ahead) for ahead in places)
        return self._only_as[word]

    # Places and errors

    def span(self, token: Token) -> Span:
        return Span(self.source, token.start, token.end)

    def since(self, first: Token) -> Span:
        return Span(self.source, first.start, self.tokens[self._position - 1].end)

    def need_integers(self, what: str, token: Token) -> None:
        if not self.scope.integers:
            raise NeedsIntegers.because(what, self.span(token))
        self.integral = True

    def unexpected(self, wanted: str, hint: str | None = None) -> PcfError:
        at = self.span(self.token)
        if not self.token.kind:
            return IncompleteError(f"expected {wanted}, but the text ends", at, hint)
        return PcfError(f"expected {wanted}, but found {at.text[:40]}", at, hint)
