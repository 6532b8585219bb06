"""Patterns, and reading them. Whatever binds a name reads it here.

pattern ::= name | numeral | true | false | zero | succ pattern | pattern + numeral | (pattern) | (name… : T)
          | () | (pattern [: T], …)
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from operational.errors import PcfError
from operational.limits import MAX_NESTING
from operational.numbers import from_digits
from operational.syntax.annotations import TypeParser
from operational.syntax.lexer import TooDeep
from operational.syntax.scopes import PREDEFINED
from operational.syntax.shapes import Pattern, names_in, tuple_pattern
from operational.syntax.spellings import WORDS
from operational.syntax.types import Type

_MAX_PARTS = 1000
_TAKE_TWO = ("ap", "por", "mod", "div")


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


def bound_by(parameters: Sequence[Parameter]) -> list[str]:
    return names_in([p.pattern for p in parameters])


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
        """A bare name, a group, or a tuple that cannot fail."""
        if self.token.kind == "name" and self.token.text[0] != "@":
            return [Parameter(Pattern(self.name()), self.position)]
        start = self.position
        if self.token.kind == "(" and (pattern := self.atomic_pattern()):
            if pattern.is_tuple and not pattern.can_fail and not self.are_operands(pattern, start):
                return [Parameter(pattern, self.position)]
            self.position = start
            if pattern.is_tuple:
                return []
        if not self.at_group():
            return []
        self.take()
        names = []
        while self.token.kind == "name":
            names.append(self.name())
        τ = self.annotation()
        self.expect(")")
        return [Parameter(Pattern(name, τ), self.position) for name in names]

    def are_operands(self, pattern: Pattern, start: int) -> bool:
        """Whether what was read from `start` on as a tuple is the two operands in `por(a, b)`."""
        word = self.tokens[start - 1].text
        is_defined = self.tokens[start - 2].kind in ("let", "rec", "fun", "fix", "fixfun")
        takes_two = word in _TAKE_TWO and self.unbound(word) and not is_defined
        return takes_two and pattern.is_tuple and all(self.known(x) for x in pattern.names)

    def failing_parameter(self) -> list[Parameter]:
        start, pattern = self.position, self.atomic_pattern()
        if not pattern or not pattern.can_fail or self.are_operands(pattern, start):
            self.position = start
            return []
        read = [token for token in self.tokens[start : self.position] if token.kind not in ("(", ")")]
        only_names = all(token.kind == "name" for token in read) and len(read) <= 2 and not pattern.is_tuple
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
        elif self.token.kind == "(":
            pattern = self.bracketed_pattern()
        elif pattern := self.one_word_pattern():
            self.take()
        if not pattern:
            self.position = start
        return pattern

    def bracketed_pattern(self) -> Pattern | None:
        """`(pattern)`, or a tuple. Only a tuple and its parts may have types: `(x: T)` is a group."""
        first, parts = self.take(), list[Pattern]()
        while self.token.kind != ")" and (not parts or self.accept(",")):
            if not (part := self.pattern()):
                return None
            if (parts or part.is_tuple or self.at_typed_part()) and (τ := self.annotation()):
                part = part._replace(type=τ)
            parts.append(part)
        if not self.accept(")"):
            return None
        if len(parts) > _MAX_PARTS:
            raise PcfError(f"this tuple has more than {_MAX_PARTS:,} parts", self.since(first))
        return tuple_pattern(parts, self.since(first))

    def at_typed_part(self) -> bool:
        """Whether `: T,` comes next."""
        return self.token.kind == ":" and self.sees(lambda: self.annotation() and self.token.kind == ",")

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
