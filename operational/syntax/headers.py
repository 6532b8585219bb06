"""Reading what stands before a body: the parameters of a function, and the left side of a definition."""

from __future__ import annotations

from typing import NamedTuple

from operational.errors import PcfError, Source, Span
from operational.syntax.annotations import SEPARATORS
from operational.syntax.lexer import Token
from operational.syntax.patterns import Parameter, PatternParser, bound_by
from operational.syntax.scopes import Scope
from operational.syntax.types import Product, Type

_IN_A_HEADER = {"name", "number", "true", "false", "rec", "variable", "(", ")", "+", ":", "::", "->"}
_BEFORE_A_DEFINITION = {"name", "number", "true", "false", "Ω", ")", "}", "end", ";", "let", "rec"}


class Header(NamedTuple):
    """`[let | val | def | fun] [rec] name parameters [: result] =`"""

    keywords: list[str]
    name: Parameter
    parameters: list[Parameter]
    result: Type | None
    sign: str
    first: Token
    at: Span
    start: int

    @property
    def recursive(self) -> bool:
        """Whether its keywords say so."""
        return "rec" in self.keywords or "fun" in self.keywords

    @property
    def can_fail(self) -> bool:
        return any(p.pattern.can_fail for p in self.parameters)

    @property
    def literal(self) -> bool:
        return any(p.literal for p in self.parameters)


class Signature(NamedTuple):
    """`f, g : T`"""

    names: list[Token]
    type: Type


class HeaderParser(PatternParser):
    def __init__(self, source: Source, scope: Scope) -> None:
        super().__init__(source, scope)
        self.only_names: set[Token] = set()
        """The starts of definitions in which a word like `zero` has turned out to name a parameter."""

    # Functions

    def function_header(self, first: Token) -> tuple[list[Parameter], Type | None, bool]:
        """What stands between `fun` and the body: parameters, a result type, and whether `is` ends it."""
        parameters = self.up_to_lambda(self.parameters()) if first.kind == "name" else self.parameters()
        if not parameters:
            raise self.no_name()
        bare = len(parameters)
        while bare and self.tokens[parameters[bare - 1].after - 1].kind == "name":
            bare -= 1
        τ = self.annotation(bound_by(parameters))
        separator = self.accept(*SEPARATORS, "is")
        if not separator and (grouped := self.up_to_last_group(parameters)):
            return grouped, None, False
        if not (separator or self.accept(",") or self.token.kind == "fun" or self.at_word("fun")):
            raise self.unexpected(". or -> after the parameters")
        if bare < len(parameters) and τ:
            parameters[bare:], τ = [p.typed(τ) for p in parameters[bare:]], None
        elif isinstance(τ, Product) and len(parameters) == 1 and parameters[0].pattern.parts and not parameters[0].type:
            parameters, τ = [parameters[0].typed(τ)], None
        return parameters, τ, bool(separator and separator.kind == "is")

    def up_to_last_group(self, candidates: list[Parameter]) -> list[Parameter]:
        """With no separator, the body starts after a group, and some candidates are really part of it."""
        count, seen = 0, set()
        for i, candidate in enumerate(candidates):
            names = candidate.pattern.names
            if count and not candidate.type and any(x in seen or not self.unbound(x) for x in names):
                break
            seen.update(names)
            is_group = i == count if candidate.pattern.is_tuple else candidate.type
            if is_group and self.tokens[candidate.after].kind not in (")", "}", ";", ",", ""):
                count = i + 1
        if count:
            self.position = candidates[count - 1].after
        return candidates[:count]

    def up_to_lambda(self, candidates: list[Parameter]) -> list[Parameter]:
        """In `fix f lambda x. t`, the word starts the body."""
        for i, candidate in enumerate(candidates[1:], 1):
            if candidate.name == "lambda" and self.unbound("lambda") and self.only_as("lambda", self.binds):
                self.position = candidates[i - 1].after
                return candidates[:i]
        return candidates

    def binds(self) -> bool:
        """Whether the next word is followed by parameters, as a λ is."""
        self.take()
        if self.token.kind == "{" or (self.token.kind == "(" and self.peek(2).kind == "."):
            return True
        parameters = self.parameters()
        ended = self.token.kind in (*SEPARATORS, ":", ",", "fun", "is")
        return bool(parameters) and (ended or any(p.type for p in parameters))

    # Definitions

    def header(self, after_let: Token | None = None) -> Header | None:
        """The left side of a definition, if one comes next. After `let` one must."""
        start, first = self.position, self.token
        keywords = self.keywords(after_let)
        named = self.token
        names = self.names() if keywords or named.kind == "name" or self.at_separated_bracket() else []
        is_tuple = bool(names) and names[0].pattern.is_tuple
        if names and (keywords or named.kind == "name" or is_tuple):
            more = [] if is_tuple else self.parameters(first not in self.only_names)
            parameters = self.up_to_sign([*names, *more], bool(after_let))
            may_be_a_function = keywords == ["fun"] or named.text in ("lambda", "lam") or named.text[0] == "μ"
            result = self.annotation(bound_by(parameters) if may_be_a_function else None)
            at = self.since(named)
            if sign := self.sign(bool(keywords)):
                header = Header(keywords, parameters[0], parameters[1:], result, sign, first, at, start)
                if after_let or self.is_no_term(header):
                    return header
        if after_let:
            raise self.unexpected("=") if names else self.no_name()
        self.position = start
        return None

    def no_name(self) -> PcfError:
        """The error where a name is to be bound, and none comes next."""
        if self.token.kind == "(" and self.at_separated_bracket():
            hint = "a part of it is a name, _, () or a tuple; to test for a value, use case"
            return PcfError("this is no pattern that always fits", self.span(self.token), hint)
        return self.unexpected("a name", self.reserved())

    def keywords(self, after_let: Token | None) -> list[str]:
        found = [] if not after_let else ["let"] if after_let.kind == "let" else ["let", "rec"]
        found += ["rec"] * bool(after_let and self.accept("rec"))
        word, follower = self.token.text, self.peek(1).kind
        if word == "val":
            opens = follower in ("name", "rec") or (follower == "(" and (bool(after_let) or self.unbound(word)))
        elif word == "fun":
            opens = follower in ("name", "(", "rec")
        else:
            opens = not after_let and self.at_word("def", "let") and self.opens_definition()
            opens = opens and self.only_as(word, self.is_keyword)
        if opens:
            self.take()
            found += [word, "rec"] if self.accept("rec") or word == "letrec" else [word]
        return found

    def opens_definition(self) -> bool:
        """Whether the next word is followed by something like the left side of a definition."""
        named = self.peek(1).kind in ("name", "rec") or (self.peek(1).kind, self.peek(3).kind) == ("(", ":")
        if not named and not self.sees(lambda: any(p.pattern.parts for p in self.names()), 1):
            return False
        ahead, depth, typed = 1, 0, False
        while (kind := self.peek(ahead).kind) in _IN_A_HEADER or (kind == "," and depth > 0) or (kind == "*" and typed):
            ahead, depth, typed = ahead + 1, depth + (kind == "(") - (kind == ")"), typed or kind == ":"
        return kind in ("=", ":=", "is")

    def is_keyword(self) -> bool:
        """For `def`, `letrec` and `where`: whether the next word stands as that keyword does."""
        anywhere = self.token.first or not self.position or self.token.text == "letrec"
        placed = anywhere or self.peek(-1).kind in _BEFORE_A_DEFINITION
        return (placed and self.opens_definition()) or self.at_def_equals() or self.after_equals()

    def at_def_equals(self) -> bool:
        """`def=`, or `def` on the line above `=`."""
        sign = self.peek(1)
        return self.token.text == "def" and sign.kind == "=" and (sign.start == self.token.end or sign.first)

    def after_equals(self) -> bool:
        return self.token.text == "def" and self.peek(-1).kind == "=" and self.touches()

    def up_to_sign(self, candidates: list[Parameter], after_let: bool) -> list[Parameter]:
        """The word in `f def= t`, or in `let x be t`, is no parameter."""
        for i, candidate in enumerate(candidates[1:], 1):
            ahead = candidate.after - 1 - self.position
            if candidate.name == "def":
                ends = self.sees(self.at_def_equals, ahead) and self.only_as("def", self.is_keyword)
            else:
                ends = after_let and candidate.name == "be" and self.peek(ahead).kind == "name"
                ends = ends and (self.token.kind not in ("=", ":=", "is", ":") or self.compare(candidates[i + 1 :]))
            if ends:
                self.position += ahead
                return candidates[:i]
        return candidates

    def compare(self, rest: list[Parameter]) -> bool:
        """After `let b be`: whether these, and the `=` after them, are a comparison."""
        known = all(not p.type for p in rest) and all(self.known(x) for x in bound_by(rest))
        return bool(rest) and known and self.only_as("be", lambda: self.peek(-1).kind in ("name", ")"))

    def sign(self, after_keyword: bool) -> str | None:
        if self.at_def_equals():
            self.position += 2
            return ":="
        if after_keyword and (self.token.kind == "is" or self.token.text == "be"):
            return self.take().text
        if not (sign := self.accept("=", ":=")):
            return None
        if self.after_equals() and self.at_word("def") and self.only_as("def", self.is_keyword):
            self.take()
            return ":="
        return sign.kind

    def is_no_term(self, header: Header) -> bool:
        """Whether what was read as a header cannot be the start of a term instead. Comparisons apart."""
        parameters, last = header.parameters, (header.parameters or [header.name])[-1]
        if header.keywords == ["fun"]:  # `fun f (x: nat) x = 0` is a function, and so is `fun f x is x`.
            typed = next((i for i, p in enumerate(parameters) if p.type and p.name), len(parameters))
            own = {header.name.name, *(p.name for p in parameters if p.type)}
            body = any(not p.type and (p.literal or p.name in own or self.in_scope(p.name)) for p in parameters[typed:])
            return header.sign in ("=", ":=") and bool(header.name.name) and not header.name.type and not body
        if header.keywords:
            return True
        if any(t.first and t.column <= self.margin for t in self.tokens[header.start + 1 : last.after]):
            return False
        names = [header.name.name, *(p.name for p in parameters)]
        if "where" not in names[1:-1] or not self.unbound("where") or not self.only_as("where", self.is_keyword):
            return True
        i = names.index("where", 1)
        return not (header.literal or self.known(names[0]) or names[i + 1] in names[:i])

    def signature(self) -> Signature | None:
        """`f : T` or `f, g :: T`, if that is all of its line or item."""
        start, names = self.position, []
        while self.token.kind == "name" and self.token.text[0] != "@":
            names.append(self.take())
            if not self.accept(","):
                break
        τ = self.annotation() if names and not self.token.first and names[0].text[0] != "μ" else None
        new_line = self.token.first and self.token.kind not in ("=", ":=", "in", *SEPARATORS)
        if τ and (self.token.kind in ("", ";") or (new_line and (names[0].text[0] != "Y" or self.at_margin()))):
            return Signature(names, τ)
        self.position = start
        return None
