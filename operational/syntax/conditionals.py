"""Reading the forms that choose: `if`, `ifz`, `rec` and `case`."""

from __future__ import annotations

from operational.syntax.bindings import BindingParser
from operational.syntax.lexer import Token
from operational.syntax.matching import Clause
from operational.syntax.scopes import PREDEFINED
from operational.syntax.terms import Fun, If, Ifz, Rec, Term, Var


class ConditionalParser(BindingParser):
    def bracketed(self) -> Term:
        self.expect("(")
        return self.before(")")

    def dotted_name(self) -> str:
        name = self.name()
        self.expect(".", ",")
        return name

    def first_operand(self) -> Term | None:
        """The `t` of `(t; …)` or `(t, …)`, if such a list comes next."""
        if not self.at_separated_bracket():
            return None
        mark, bracket = self.mark(), self.take()
        operand = self.before(";", ",", ")")
        if self.peek(-1).kind != ")":
            return operand
        self.rewind(mark)
        bracket.separated = False  # Its comma belongs to a form inside it, like `\x: T, t`.
        return None

    def conditional(self, first: Token) -> Term:
        if test := self.first_operand():
            term = If(test, self.before(";", ","), self.before(")"), at=self.since(first))
            self.closed = first
            return term
        return If(self.before("then"), self.before("else"), self.term(), at=self.since(first))

    def ifz(self, first: Token) -> Term:
        x: str | None
        if self.accept("{"):
            then, x = self.before(";"), self.dotted_name()
            otherwise, test = self.before("}", binding=[x]), self.bracketed()
        elif operand := self.first_operand():
            test, then = operand, self.before(";", ",")
            x = self.dotted_name() if self.token.kind == "name" and self.peek(1).kind in (".", ",") else None
            otherwise = self.before(")", binding=[x or ""])
        else:
            test = self.before("then", "{")
            if self.peek(-1).kind == "then":
                return Ifz(test, self.before("else"), None, self.term(), at=self.since(first))
            then, x = self.zero_arm()
            self.expect("=>", "->")
            otherwise = self.before("}", binding=[x])
        self.closed = first
        return Ifz(test, then, x, otherwise, at=self.since(first))

    def primitive_recursion(self, first: Token) -> Term:
        if self.accept("{"):
            base = self.before(";")
            x, y = self.dotted_name(), self.dotted_name()
            step = self.before("}", binding=(x, y))
            return Rec(self.bracketed(), base, x, y, step, at=self.since(first))
        number = self.before("{")
        base, x = self.zero_arm()
        self.expect("with")
        y = self.name()
        self.expect("=>", "->")
        return Rec(number, base, x, y, self.before("}", binding=(x, y)), at=self.since(first))

    def zero_arm(self) -> tuple[Term, str]:
        """`z => u | s(x)`: the term u, and the name x."""
        self.accept("|")
        if self.token.text != "0" and PREDEFINED.get(self.token.text) != "zero":
            raise self.unexpected("z, to start the case for zero")
        self.take()
        self.expect("=>", "->")
        base = self.before("|")
        if PREDEFINED.get(self.token.text) != "succ":
            raise self.unexpected("s(x), to start the case for a successor")
        self.take()
        bracket = self.accept("(")
        name = self.name()
        if bracket:
            self.expect(")")
        return base, name

    def case(self, first: Token) -> Term:
        """`case t of arms` or `match t with arms`. Braces may hold the arms, or `end` end them."""
        self.awaited, self.open_cases = self.awaited + 1, self.open_cases + 1
        subject = self.whole()
        self.awaited, self.open_cases = self.awaited - 1, self.open_cases - 1
        if self.token.text in ("of", "with"):
            self.take()
        elif self.token.kind != "{":
            raise self.unexpected("with" if first.text == "match" else "of")
        start, braces = self.position, bool(self.accept("{"))
        self.awaited += braces
        match = self.match(self.arms(("|", ";") if braces else ("|",)), (), start, of_a_case=True)
        self.awaited -= braces
        term = match.on_term(subject)
        self.consider_unreached(match, "case")
        if self.expect("}") if braces else self.accept("end"):
            self.closed = first
        return term

    def by_arms(self, first: Token) -> Term:
        """`function arms`, or `fn arms`."""
        start = self.position
        match = self.match(self.arms(("|",)), (), start, of_a_case=True)
        subject = Var(match.name_for(0), at=self.span(first))
        term = Fun(subject.name, match.type_for(0), match.on([subject]), at=self.since(first))
        self.consider_unreached(match, "case")
        return term

    def arms(self, separators: tuple[str, ...]) -> list[Clause]:
        """`p => u | …`. With each arm on a line of its own, in one column, the bars may be left out."""
        self.accept("|")
        clauses, column = [], self.token.column
        self.aligned["arms", column, self.awaited] += 1
        while True:
            first = self.token
            if not (pattern := self.arm()):
                raise self.unexpected("=>" if self.pattern() else "a pattern")
            at = self.since(first)._replace(end=self.peek(-2).end)
            clauses.append(Clause([pattern], self.body(pattern.names), at))
            if self.token.kind in separators and self.sees(self.arm, 1):
                self.take()
            elif not (self.token.first and self.token.column == column and self.sees(self.arm)):
                self.aligned["arms", column, self.awaited] -= 1
                return clauses
