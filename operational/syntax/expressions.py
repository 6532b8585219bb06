"""Reading operators and applications, and so deciding where a term ends.

term        ::= conjunction {|| conjunction}
conjunction ::= comparison {&& comparison}
comparison  ::= sum [(= | != | < | <= | > | >=) sum]
sum         ::= product {(+ | -) product}
product     ::= application {(* | / | %) application}
application ::= primary {primary} | - application
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence

from operational.errors import Note, PcfError, Source, Span
from operational.limits import MAX_NESTING
from operational.syntax.headers import HeaderParser
from operational.syntax.lexer import Token, TooDeep
from operational.syntax.operators import OPERATORS, Operator
from operational.syntax.printer import Level
from operational.syntax.scopes import Scope
from operational.syntax.spellings import WORDS
from operational.syntax.terms import MONUS, App, Term

STARTS = {"name", "number", "hole", "(", "⟦", "true", "false", "Ω", "zero?", "¬"}
STARTS |= {"fun", "function", "fixfun", "fix", "rec", "if", "ifz", "case", "let"}
_EMPTY_LINE = r"\n\s*?\n"


class ExpressionParser(HeaderParser, ABC):
    def __init__(self, source: Source, scope: Scope, allow_free: bool) -> None:
        super().__init__(source, scope)
        self.allow_free = allow_free
        self.doubts: list[tuple[Span, str]] = []
        """Places that could have been meant another way, with the hint to give if typing fails there."""
        self.defining: str | None = None  # The top-level definition that is being read.
        self.awaited = 0  # Closing brackets and keywords still to come. While there are any, no item ends.
        self.open_cases = 0  # Of those, how many are `of`.
        self.joinable = 0  # Recursive definitions that are being read, to which `and` may join another.
        self.aligned: Counter[tuple[str, int, int]] = Counter()
        """The open lists of "definitions" and of "arms", each with its column and with `awaited` as it began."""
        self.nesting = 0
        self.closed: Token | None = None  # Starts the last if, ifz, case or let that had an end of its own.
        self._local_lets: set[Token] | None = None

    @abstractmethod
    def primary(self, head: bool) -> Term:
        """`head`: whether it comes first in an application, and so may take bare arguments."""

    @abstractmethod
    def consider_remark(self, token: Token) -> None:
        """Look at the // comment that follows an operand."""

    def term(self, above: Level = Level.ANY) -> Term:
        return self.continued(self.token, self.primary(head=True), above)

    def body(self, binding: Sequence[str]) -> Term:
        self.bind(binding)
        term = self.term()
        self.bind(binding, -1)
        return term

    def continued(self, first: Token, left: Term, above: Level = Level.ANY) -> Term:
        """`left`, with the arguments and operators that follow it."""
        self.nesting += 1
        length = 0
        while True:
            if self.peek(-1).remark:
                self.consider_remark(self.peek(-1))
            if not self.argument_follows():
                break
            self.check_depth(length)
            left, length = App(left, self.argument(), at=self.since(first)), length + 1
        while (operator := self.operator()) and operator.level > above:
            self.check_depth(length)
            self.take()
            left, length = operator.build(left, self.term(operator.level), self.since(first)), length + 1
            if operator.level is Level.COMPARISON and (then := self.operator()) and then.level is operator.level:
                raise PcfError("comparisons do not chain", self.span(self.token), "use brackets, or &&")
        self.nesting -= 1
        return left

    def check_depth(self, more: int = 0) -> None:
        """Give up as soon as the term must be too deep. Its exact depth is measured once it is whole."""
        if self.nesting + more > MAX_NESTING + 1:
            raise TooDeep.here(self.span(self.token))

    def operator(self) -> Operator | None:
        kind = self.sense()
        return OPERATORS.get("-" if kind == MONUS and not self.scope.integers else kind)

    # Words

    def sense(self) -> str:
        """The kind of the next token. One of the `WORDS` has its own, if its form follows and nothing binds it."""
        token = self.token
        if token.kind != "name" or not (kind := WORDS.get(token.text)) or not self.unbound(token.text):
            return token.kind
        match kind:
            case "fun" | "fix":
                fits = self.sees(self.binds)
            case "function":
                fits = self.sees(self.arm, 1 + (self.peek(1).kind == "|"))
            case "case":
                fits = not self.allow_free or any(map(self.places, ("of", "with", "{")))
            case "of":
                fits = self.open_cases > 0
            case "and":
                fits = self.joinable > 0 and self.opens_definition()
            case "def" | "let":
                fits = self.opens_definition()
            case "where":
                fits = self.opens_definition() and (not self.at_margin() or self.only_as(kind, self.is_keyword))
            case _:
                infix = self.peek(1).kind in STARTS and (self.awaited > 0 or not self.at_margin())
                fits = infix or kind not in OPERATORS
        return kind if fits else "name"

    # Arguments

    def argument_follows(self) -> bool:
        token, kind = self.token, self.sense()
        if kind not in STARTS:
            is_hole = token.text in ("−", "–") and self.peek(1).kind not in (*STARTS, "-")
            return is_hole and self.peek(-1).kind != "number"
        if not self.awaited and self.at_margin():
            return not self.defining and kind in ("(", "number")
        if kind == "let":
            return self.awaited > 0 or self.has_in(token)
        if token.text == "fun":
            return not self.sees(self.header)
        if token.first and self.aligned["definitions", token.column, self.awaited] and self.at_definition():
            return False
        return not (token.first and self.aligned["arms", token.column, self.awaited] and self.sees(self.arm))

    def at_definition(self) -> bool:
        return self.sees(self.header) or self.sees(self.signature)

    def argument(self) -> Term:
        first, kind = self.token, self.sense()
        if first.first and not self.awaited:
            self.consider_line(first)
        term = self.primary(head=False)
        if kind in ("if", "ifz", "case", "let") and self.closed is not first:
            hint = f"put it in brackets, or end the term before it with ; if this {first.text} starts a new one"
            raise PcfError(f"{first.text} cannot stand bare as an argument", self.span(first), hint)
        return term

    def consider_line(self, first: Token) -> None:
        """An argument starts a line, and so might have been meant to start an item."""
        at = self.span(first)
        if self.at_margin():
            hint = f"{first.text[:20]} at the start of a line is read as one more argument"
            self.doubts.append((at, f"{hint}; to start a new term, end the last one with ;"))
        elif self.defining and re.search(_EMPTY_LINE, self.source.text[self.peek(-1).end : first.start]):
            message = f"this line is indented, so it is read as part of the definition of {self.defining}"
            self.notes.append(Note(f"{message}; to start a new term, remove the indentation", at))
            self.doubts.append((at, message))

    def has_in(self, let: Token) -> bool:
        """Whether an `in` belongs to this `let`, which is so a term and no definition."""
        if self._local_lets is None:
            self.read_all()
            self._local_lets = set()
            letrec = self.only_as("letrec", self.is_keyword)
            unmatched: list[list[Token]] = [[]]
            for token in self.tokens:
                if token.kind in ("(", "{"):
                    unmatched.append([])
                elif token.kind in (")", "}"):
                    unmatched.pop()
                elif token.kind == "let" or (token.text == "letrec" and letrec):
                    unmatched[-1].append(token)
                elif token.kind == "in" and unmatched[-1]:
                    self._local_lets.add(unmatched[-1].pop())
        return let in self._local_lets
