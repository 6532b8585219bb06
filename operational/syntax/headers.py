"""Reading types, and the parameters that follow `fun`, `fix` or a name being defined."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from operational.errors import PcfError, Source, nearest
from operational.limits import MAX_TYPE_SIZE
from operational.syntax.cursor import Cursor
from operational.syntax.lexer import Token
from operational.syntax.scopes import Scope
from operational.syntax.types import BOOL, NAT, Type, TypeVariable, arrows

GROUND_TYPES = {"nat": NAT, "Nat": NAT, "ℕ": NAT, "bool": BOOL, "Bool": BOOL, "𝔹": BOOL}
SEPARATORS = (".", "->", "=>")


class Parameter(NamedTuple):
    name: str
    type: Type | None
    after: int
    """The position after its name, or after the group that holds it."""


class HeaderParser(Cursor):
    def __init__(self, source: Source, scope: Scope) -> None:
        super().__init__(source)
        self.scope = scope
        self.bound: Counter[str] = Counter()

    def in_scope(self, name: str) -> bool:
        """Whether the user has given this name a meaning."""
        return self.bound[name] > 0 or name in self.scope.terms or name in self.scope.free

    def named_type(self, token: Token) -> Type | None:
        if token.kind != "name":
            return TypeVariable(token.text) if token.kind == "variable" else None
        written = self.span(token).text  # NFKC makes ℕ into N, which may name another type.
        if written in ("ℕ", "𝔹"):
            return GROUND_TYPES[written]
        return self.scope.types.get(token.text) or GROUND_TYPES.get(token.text)

    def type(self, before_body: bool = False) -> Type:
        """A type. `before_body`, an arrow may be the end of it, as in `fun x: nat -> x`."""
        first, parts = self.token, [self.type_atom()]
        while self.token.kind == "->" and (not before_body or self.type_follows_arrow()):
            self.take()
            parts.append(self.type_atom())
        τ = arrows(parts[:-1], parts[-1])
        if τ.size > MAX_TYPE_SIZE:
            raise PcfError(f"this type has more than {MAX_TYPE_SIZE:,} nodes", self.since(first))
        return τ

    def type_follows_arrow(self) -> bool:
        ahead = 1
        while self.peek(ahead).kind == "(":
            ahead += 1
        token = self.peek(ahead)
        if token.kind == "name" and self.peek(ahead + 1).kind == "." and token.text[0] != "Y":
            return True  # No body starts so. If it is no type either, that is the error to report.
        return self.named_type(token) is not None

    def type_atom(self) -> Type:
        if self.accept("("):
            τ = self.type()
            self.expect(")")
            return τ
        if named := self.named_type(self.token):
            self.take()
            return named
        if self.token.kind != "name":
            raise self.unexpected("a type")
        hint = nearest(self.token.text, [*self.scope.types, "nat", "bool"]) or "the ground types are nat and bool"
        raise PcfError(f"unknown type {self.token.text}", self.span(self.token), hint)

    def annotation(self, before_body: bool = False) -> Type | None:
        return self.type(before_body) if self.accept(":") else None

    def at_group(self) -> bool:
        """Whether `(x y: T)` or `(x)` comes next."""
        if self.token.kind != "(":
            return False
        ahead = 1
        while self.peek(ahead).kind == "name":
            ahead += 1
        return ahead > 1 and (self.peek(ahead).kind == ":" or (ahead == 2 and self.peek(2).kind == ")"))

    def parameters(self) -> list[Parameter]:
        """Any mix of bare names and groups."""
        found = []
        while True:
            if self.token.kind == "name" and self.token.text[0] != "@":
                found.append(Parameter(self.name(), None, self.position))
            elif self.at_group():
                self.take()
                names = []
                while self.token.kind == "name":
                    names.append(self.name())
                τ = self.annotation()
                self.expect(")")
                found += [Parameter(name, τ, self.position) for name in names]
            else:
                return found

    def function_header(self) -> tuple[list[Parameter], Type | None, bool]:
        """What stands between `fun` and the body: parameters, a result type, and whether `is` ends it."""
        parameters = self.parameters()
        if not parameters:
            self.name()
        bare = len(parameters)
        while bare and self.tokens[parameters[bare - 1].after - 1].kind == "name":
            bare -= 1
        τ = self.annotation(before_body=True)
        separator = self.accept(*SEPARATORS, "is")
        if not separator:
            return self.up_to_last_group(parameters), None, False
        if bare < len(parameters) and τ:
            parameters[bare:], τ = [p._replace(type=τ) for p in parameters[bare:]], None
        return parameters, τ, separator.kind == "is"

    def up_to_last_group(self, candidates: list[Parameter]) -> list[Parameter]:
        """With no separator, the body starts after a group, and some candidates are really part of it."""
        count, seen = 0, set()
        for i, candidate in enumerate(candidates):
            if count and not candidate.type and (candidate.name in seen or self.in_scope(candidate.name)):
                break
            seen.add(candidate.name)
            if candidate.type and self.tokens[candidate.after].kind not in (")", "}", ";", ",", ""):
                count = i + 1
        if not count:
            raise self.unexpected(". or -> after the parameters")
        self.position = candidates[count - 1].after
        return candidates[:count]
