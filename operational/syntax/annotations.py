"""Reading types."""

from __future__ import annotations

import re
from collections.abc import Sequence

from operational.errors import PcfError, nearest
from operational.limits import MAX_TYPE_SIZE
from operational.syntax.cursor import Cursor
from operational.syntax.lexer import Token
from operational.syntax.types import BOOL, INT, NAT, UNIT, Type, TypeVariable, arrows, product

GROUND_TYPES = {"nat": NAT, "Nat": NAT, "ℕ": NAT, "ℤ": INT, "bool": BOOL, "Bool": BOOL, "𝔹": BOOL}
SEPARATORS = (".", "->", "=>")

_SHORT_TYPES = {"N": NAT, "num": NAT, "ι": NAT, "B": BOOL, "o": BOOL}
_SHORT_TYPES |= {"int": INT, "Int": INT, "Z": INT, "unit": UNIT, "Unit": UNIT}
"""These, and the Greek variables, are common as names of terms too."""
_GREEK_VARIABLE = r"[αβγστ][0-9A-Za-z_']*"
_AFTER_A_TYPE = {"name", "number", "(", "fun", "fix", "if", "ifz", "let", "true", "false", "Ω", "zero?"}
_AFTER_A_TYPE |= {",", "=", ":=", "*"}


class TypeParser(Cursor):
    in_haskell = False  # After ::, where a small letter is a type variable.

    def annotation(self, before_body: Sequence[str] | None = None) -> Type | None:
        """`: T`. Before a body, which has the given names in scope, an arrow may end it: `fun x: nat -> x`."""
        if not (colon := self.accept(":", "::")):
            return None
        self.in_haskell = colon.kind == "::"
        self.bind(before_body or ())
        τ = self.type(before_body is not None)
        self.bind(before_body or (), -1)
        self.in_haskell = False
        return τ

    def type(self, before_body: bool = False) -> Type:
        """Products, with arrows between them."""
        first, products = self.token, [[self.type_atom()]]
        size = products[0][0].size
        while self.token.kind == "*" or (self.token.kind == "->" and (not before_body or self.type_follows_arrow())):
            if self.take().kind == "->":
                products.append([])
            products[-1].append(self.type_atom())
            size += 1 + products[-1][-1].size
            if size > MAX_TYPE_SIZE:
                raise PcfError(f"this type has more than {MAX_TYPE_SIZE:,} nodes", self.since(first))
        *sources, target = [product(factors) for factors in products]
        return arrows(sources, target)

    def type_follows_arrow(self) -> bool:
        ahead = 1
        while self.peek(ahead).kind == "(":
            ahead += 1
        token, after = self.peek(ahead), ahead + 1
        if token.kind == "name" and self.peek(after).kind == "." and token.text[0] not in "Yμ":
            return True  # No body starts so. If it is no type either, that is the error to report.
        if self.named_type(token) is None:
            return False
        if token.kind != "name" or token.text in self.scope.types or (self.ground_type(token) and token.text != "Z"):
            return True
        while self.peek(after).kind == ")" and after < 2 * ahead:
            after += 1
        follower = self.peek(after).kind
        return follower in (*SEPARATORS, "is") or (follower in _AFTER_A_TYPE and self.unbound(token.text))

    def type_atom(self) -> Type:
        if self.accept("("):
            τ = self.type()
            self.expect(")")
            return τ
        if named := self.named_type(self.token):
            return self.admitted(named, self.take())
        if self.token.kind != "name":
            raise self.unexpected("a type")
        near = nearest(self.token.text, [*self.scope.types, "nat", "int", "bool", "unit"])
        hint = near or "the ground types are nat or int, bool and unit"
        raise PcfError(f"unknown type {self.token.text}", self.span(self.token), hint)

    def admitted(self, τ: Type, written: Token) -> Type:
        if τ is INT:
            self.need_integers("the type int", written)
        return τ

    def named_type(self, token: Token) -> Type | None:
        if token.kind != "name":
            return TypeVariable(token.text) if token.kind == "variable" else None
        if self.span(token).text in ("ℕ", "ℤ", "𝔹"):  # NFKC makes ℕ into N, which may name another type.
            return self.ground_type(token)
        return self.type_called(token.text)

    def ground_type(self, token: Token) -> Type | None:
        return GROUND_TYPES.get(self.span(token).text) or GROUND_TYPES.get(token.text)

    def type_called(self, name: str) -> Type | None:
        if τ := self.scope.types.get(name) or GROUND_TYPES.get(name) or _SHORT_TYPES.get(name):
            return τ
        if self.in_haskell and re.fullmatch("[a-z]", name):
            return TypeVariable("'" + name)
        return TypeVariable(name) if re.fullmatch(_GREEK_VARIABLE, name) else None

    def subscript(self, text: str) -> Type | None:
        """The type that `text` ends a name with, as in `Y_nat` and `Ωτ`, or opens, as in `Y_{nat -> nat}`."""
        if text == "_" and self.touches() and (bracket := self.accept("{", "(")):
            τ = self.type()
            self.expect("}" if bracket.kind == "{" else ")")
            return τ
        name = text.lstrip("_")
        named = GROUND_TYPES.get(name) or (self.type_called(name) if name != text or not name.isascii() else None)
        return named and self.admitted(named, self.peek(-1))
