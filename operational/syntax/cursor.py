"""A place in a list of tokens: the ground on which the parser stands."""

from __future__ import annotations

from operational.errors import IncompleteError, PcfError, Source, Span
from operational.syntax.lexer import Token, tokenize


class Cursor:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tokens = tokenize(source)
        self.position = 0

    @property
    def position(self) -> int:
        return self._position

    @position.setter
    def position(self, position: int) -> None:
        self._position, self.token = position, self.tokens[position]

    def peek(self, ahead: int) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        taken = self.token
        self._position += 1
        self.token = self.tokens[self._position]
        return taken

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.token.kind in kinds else None

    def expect(self, *kinds: str) -> Token:
        if self.token.kind not in kinds:
            raise self.unexpected(kinds[0])
        return self.take()

    def name(self) -> str:
        """A name that is being bound."""
        if self.token.kind != "name" or self.token.text[0] == "@":
            reserved = self.token.text.isalpha()
            raise self.unexpected("a name", f"{self.token.text} is reserved" if reserved else None)
        return self.take().text

    def at_margin(self) -> bool:
        """Whether the next token stands in column 1."""
        return self.source.text[self.token.start - 1] == "\n"

    def span(self, token: Token) -> Span:
        return Span(self.source, token.start, token.end)

    def since(self, first: Token) -> Span:
        return Span(self.source, first.start, self.tokens[self._position - 1].end)

    def unexpected(self, wanted: str, hint: str | None = None) -> PcfError:
        at = self.span(self.token)
        if not self.token.kind:
            return IncompleteError(f"expected {wanted}, but the text ends", at, hint)
        return PcfError(f"expected {wanted}, but found {at.text[:40]}", at, hint)
