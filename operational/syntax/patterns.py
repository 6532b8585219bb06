"""Patterns, and reading them. Whatever binds a name reads it here.

pattern ::= name | numeral | true | false | zero | succ pattern | pattern + numeral | (pattern) | (name… : T)
"""

from __future__ import annotations

from typing import NamedTuple

from operational.limits import MAX_NESTING
from operational.numbers import from_digits
from operational.syntax.annotations import TypeParser
from operational.syntax.lexer import TooDeep
from operational.syntax.matching import Pattern
from operational.syntax.scopes import PREDEFINED
from operational.syntax.spellings import WORDS
from operational.syntax.types import Type


class Parameter(NamedTuple):
    """A pattern, as it is written."""

    pattern: Pattern
    after: int
    """The position after it, or after the group that holds it."""
    word: str | None = None
    """The word that alone makes it a pattern that can fail. Names could be meant instead: `zero`, or `s(n)`."""

    @property
    def name(self) -> str:
        return self.pattern.name

    @property
    def type(self) -> Type | None:
        return self.pattern.type

    @property
    def literal(self) -> bool:
        """Whether it can fail, however it is read."""
        return self.pattern.can_fail and not self.word

    def typed(self, τ: Type | None) -> Parameter:
        return self._replace(pattern=self.pattern._replace(type=τ))


class PatternParser(TypeParser):
    """No method here moves on, unless it finds what it looks for."""

    def at_group(self) -> bool:
        """Whether `(x y: T)` or `(x)` comes next."""
        if self.token.kind != "(":
            return False
        ahead = 1
        while self.peek(ahead).kind == "name":
            ahead += 1
        return ahead > 1 and (self.peek(ahead).kind == ":" or (ahead == 2 and self.peek(2).kind == ")"))

    def parameters(self, failing: bool = False) -> list[Parameter]:
        """Any mix of bare names and groups, and with `failing` of patterns that can fail."""
        found: list[Parameter] = []
        while more := (failing and self.failing_parameter()) or self.names():
            found += more
            if len(found) > MAX_NESTING + 1:
                raise TooDeep.here(self.span(self.token))
        return found

    def names(self) -> list[Parameter]:
        """A bare name, or a group."""
        if self.token.kind == "name" and self.token.text[0] != "@":
            return [Parameter(Pattern(self.name()), self.position)]
        if not self.at_group():
            return []
        self.take()
        names = []
        while self.token.kind == "name":
            names.append(self.name())
        τ = self.annotation()
        self.expect(")")
        return [Parameter(Pattern(name, τ), self.position) for name in names]

    def failing_parameter(self) -> list[Parameter]:
        start, pattern = self.position, self.atomic_pattern()
        if not pattern or not pattern.can_fail:
            self.position = start
            return []
        read = [token for token in self.tokens[start : self.position] if token.kind not in ("(", ")")]
        only_names = all(token.kind == "name" for token in read) and len(read) <= 2
        could_be_names = only_names and (len(read) == 1 or self.tokens[start] is read[0])
        return [Parameter(pattern, self.position, read[0].text if could_be_names else None)]

    def pattern(self) -> Pattern | None:
        start = self.position
        if self.at_predefined("succ") and self.peek(1).kind in ("name", "number", "("):
            self.take()
            pattern = (inner := self.atomic_pattern()) and inner.plus(1)
        else:
            pattern = self.atomic_pattern()
        while pattern and self.token.kind == "+" and self.peek(1).kind == "number":
            self.take()
            pattern = pattern.plus(from_digits(self.take().text))
        if not pattern:
            self.position = start
        return pattern

    def atomic_pattern(self) -> Pattern | None:
        start, token = self.position, self.token
        if self.at_predefined("succ") and self.peek(1).kind == "(" and self.peek(1).start == token.end:
            self.take()
            pattern = (inner := self.atomic_pattern()) and inner.plus(1)
        elif self.accept("("):
            pattern = self.pattern()
            pattern = pattern if self.accept(")") else None
        elif pattern := self.one_word_pattern():
            self.take()
        if not pattern:
            self.position = start
        return pattern

    def one_word_pattern(self) -> Pattern | None:
        token = self.token
        kind = WORDS[token.text] if self.at_word("true", "false") else token.kind
        if kind in ("true", "false"):
            return Pattern("", number=int(kind == "true"), boolean=True)
        if kind == "number":
            return Pattern("", number=from_digits(token.text))
        if token.text == "zero" and self.at_predefined("zero"):
            return Pattern("")
        return Pattern(token.text) if kind == "name" and token.text[0] != "@" else None

    def at_predefined(self, meaning: str) -> bool:
        return PREDEFINED.get(self.token.text) == meaning and self.unbound(self.token.text)

    def arm(self) -> Pattern | None:
        """`pattern =>`"""
        start, pattern = self.position, self.pattern()
        if pattern and self.accept("=>", "->"):
            return pattern
        self.position = start
        return None
