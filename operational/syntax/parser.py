"""Reading terms, by recursive descent. One grammar takes in the notations of all the courses.

    term        ::= sum [(= | != | < | <= | > | >=) sum]
    sum         ::= product {(+ | -) product}
    product     ::= application {(* | /) application}
    application ::= primary {primary}

A primary that starts with `fun`, `fix x`, `if` or `let` runs as far to the right as it can.
"""

from __future__ import annotations

from collections.abc import Sequence

from operational.errors import PcfError, Source, Span, nearest
from operational.limits import MAX_NESTING
from operational.numbers import from_digits
from operational.syntax.headers import GROUND_TYPES, SEPARATORS, HeaderParser, Parameter
from operational.syntax.lexer import KEYWORDS, TOO_DEEP, Token
from operational.syntax.printer import Level, level_of
from operational.syntax.scopes import PREDEFINED, Scope
from operational.syntax.terms import (
    ARITHMETIC,
    COMPARISONS,
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Fix,
    FixOp,
    Fun,
    Hole,
    If,
    Ifz,
    Let,
    Num,
    Por,
    Rec,
    RecFun,
    Term,
    Var,
    omega,
    unary,
)
from operational.syntax.types import Type, arrows

_OPERATORS = {op: op for op in ARITHMETIC + COMPARISONS} | {"==": "="}
_LEVELS = {op: level_of(op) for op in _OPERATORS.values()}
_STARTS = {"name", "number", "hole", "(", "true", "false", "Ω", "zero?"}
_STARTS |= {"fun", "fixfun", "fix", "rec", "if", "ifz", "let"}


class TermParser(HeaderParser):
    def __init__(self, source: Source, scope: Scope, allow_free: bool) -> None:
        super().__init__(source, scope)
        self.allow_free = allow_free
        self.doubts: list[tuple[Span, str]] = []
        """Places that could have been meant another way, with the hint to give if typing fails there."""
        self.defining: str | None = None
        self.awaited = 0  # Closing brackets and keywords still to come. While there are any, no item ends.
        self.nesting = 0
        self.closed: Token | None = None  # Starts the last if, ifz or let that had an end of its own.

    # Operators and application

    def term(self, above: Level = Level.ANY) -> Term:
        first, outer = self.token, self.nesting
        self.deeper()
        term = self.operations(first, self.arguments(first, self.primary(head=True)), above)
        self.nesting = outer
        return term

    def operations(self, first: Token, left: Term, above: Level = Level.ANY) -> Term:
        while (op := _OPERATORS.get(self.token.kind)) and (level := _LEVELS[op]) > above:
            self.take()
            self.deeper()
            left = Binary(op, left, self.term(level), at=self.since(first))
            if op in COMPARISONS and self.token.kind in _OPERATORS:
                raise PcfError("comparisons do not chain", self.span(self.token), "use brackets, or if")
        return left

    def deeper(self) -> None:
        """Give up early on what is far too deep. The exact depth is measured once the term is whole."""
        self.nesting += 1
        if self.nesting > 4 * MAX_NESTING:
            raise PcfError(TOO_DEEP, self.span(self.token))

    def arguments(self, first: Token, function: Term) -> Term:
        while self.argument_follows():
            self.deeper()
            function = App(function, self.argument(), at=self.since(first))
        return function

    def argument_follows(self) -> bool:
        if self.token.kind not in _STARTS:
            return False
        if self.awaited or not self.at_margin():
            return True
        if self.defining or self.token.kind not in ("(", "number"):
            return False
        hint = f"{self.token.text[:20]} at the start of a line is read as one more argument"
        self.doubts.append((self.span(self.token), f"{hint}; to start a new term, end the last one with ;"))
        return True

    def argument(self) -> Term:
        first = self.token
        term = self.primary(head=False)
        if first.kind in ("if", "ifz", "let") and self.closed is not first:
            hint = f"put it in brackets, or end the term before it with ; if this {first.kind} starts a new one"
            raise PcfError(f"{first.kind} cannot stand bare as an argument", self.span(first), hint)
        return term

    # Parts of the forms below

    def before(self, *closers: str, binding: Sequence[str] = ()) -> Term:
        """A term, and the bracket or keyword that must follow it."""
        self.awaited += 1
        first = self.token
        term = self.body(binding)
        if closers[0] == ")" and (τ := self.annotation()):
            term = Ascribed(term, τ, at=self.since(first))
        self.awaited -= 1
        self.expect(*closers)
        return term

    def body(self, binding: Sequence[str]) -> Term:
        for name in binding:
            self.bound[name] += 1
        term = self.term()
        for name in binding:
            self.bound[name] -= 1
        return term

    def bracketed(self) -> Term:
        self.expect("(")
        return self.before(")")

    def dotted_name(self) -> str:
        name = self.name()
        self.expect(".", ",")
        return name

    def function(
        self, first: Token, parameters: list[Parameter], result: Type | None, itself: str | None = None
    ) -> Term:
        """The body that comes next, as a function of `parameters` that may call `itself`."""
        body = self.body([itself or "", *(p.name for p in parameters)])
        at = self.since(first)
        if itself and not parameters:
            if not isinstance(body, Fun):
                return Fix(itself, result, body, at=at)
            function = RecFun(itself, body.name, body.type, None, body.body, at=at)
            return Ascribed(function, result, at=at) if result else function
        sources = [p.type for p in parameters if p.type]
        target = arrows(sources[1:], result) if itself and result and len(sources) == len(parameters) else None
        if result and not target:
            body = Ascribed(body, result, at=body.at)
        for parameter in reversed(parameters[1:] if itself else parameters):
            body = Fun(parameter.name, parameter.type, body, at=at)
        return RecFun(itself, parameters[0].name, parameters[0].type, target, body, at=at) if itself else body

    def binding(self) -> tuple[str, Term]:
        """What follows `let`: `[rec|val] f params [: T] = t`."""
        first = self.token
        recursive = self.accept("rec")
        if self.token.text == "val" and self.peek(1).kind in ("name", "("):
            self.take()
        header = self.parameters() or [Parameter(self.name(), None, 0)]
        result = self.annotation()
        self.expect("=", "is", ":=")
        (name, τ, _), parameters = header[0], header[1:]
        if self.defining == "":
            self.defining = name
        term = self.function(first, parameters, result, name if recursive else None)
        return name, Ascribed(term, τ, at=self.since(first)) if τ else term

    # The forms

    def primary(self, head: bool) -> Term:
        """`head`: whether it comes first in an application, and so may take bare arguments."""
        if self.token.kind not in _STARTS:
            raise self.unexpected("a term", "there are no negative numbers" if self.token.kind == "-" else None)
        first = self.take()
        match first.kind:
            case "name":
                return self.variable(first, head)
            case "number":
                return Num(from_digits(first.text), at=self.span(first))
            case "(":
                return self.before(")")
            case "true" | "false":
                return Bool(first.kind == "true", at=self.span(first))
            case "hole":
                return Hole(at=self.span(first))
            case "Ω" | "zero?":
                return self.predefined(first, first.kind, head)
            case "fun":
                return self.fun(first)
            case "fixfun":
                itself = self.name()
                parameters, result, _ = self.function_header()
                return self.function(first, parameters, result, itself)
            case "fix":
                return self.fix(first, head)
            case "rec":
                return self.rec(first)
            case "if":
                return self.conditional(first)
            case "ifz":
                return self.ifz(first)
        self.awaited += 1
        name, bound = self.binding()
        self.awaited -= 1
        return self.let(first, name, bound)

    def variable(self, first: Token, head: bool) -> Term:
        name, at = first.text, self.span(first)
        if self.in_scope(name):
            meant = None if self.bound[name] else self.scope.terms.get(name)
            return Defined(meant.definition, at=at) if isinstance(meant, Defined) else Var(name, at=at)
        if meaning := PREDEFINED.get(name.removeprefix("@")):
            return self.predefined(first, meaning, head)
        if name[0] == "Y" and self.token.kind in (".", ":") and name[1].isidentifier() and name[1:] not in KEYWORDS:
            return self.fix_binder(first, name[1:])
        if name[0] == "Ω" and (τ := GROUND_TYPES.get(name[1:].lstrip("_"))):
            return Ascribed(omega(at), τ, at=at)
        if self.allow_free and name[0] != "@":
            return Var(name, at=at)
        hint = nearest(name, [*self.scope.terms, *self.scope.free, *+self.bound, "succ", "pred", "true", "false"])
        if name == self.defining:
            hint = f"a definition that uses itself starts with let rec {name}"
        raise PcfError(f"unknown name {name[:80]}", at, hint or "define it, or give it a type with --free")

    def predefined(self, first: Token, meaning: str, head: bool) -> Term:
        at = self.span(first)
        bracket = self.token.kind == "(" and self.argument_follows()
        if meaning == "Ω":
            return omega(at)
        if meaning == "zero":
            applied = head and self.argument_follows() and not self.at_margin()
            if first.text != "zero" or not (applied or (bracket and self.token.start == first.end)):
                return Num(0, at=at)
            meaning = "zero?"
        if meaning in ("ap", "por"):
            return self.pair(first, meaning, head)
        if meaning == "Y":
            if self.token.kind == "name" and self.peek(1).kind in (".", ":"):
                return self.fix_binder(first, self.name())
            meaning = "fix"
        if bracket and not head and meaning != "not":
            self.doubts.append((at, f"{at.text} takes the bracket after it; to pass it on, write ({at.text})"))
        elif not (head and self.argument_follows()):
            x = Var("x", at=at)
            return Fun("x", None, FixOp(x, at=at) if meaning == "fix" else unary(meaning, x, at), at=at)
        operand = self.argument()
        at = self.since(first)
        return FixOp(operand, at=at) if meaning == "fix" else unary(meaning, operand, at)

    def pair(self, first: Token, meaning: str, head: bool) -> Term:
        """`ap` or `por`, with both operands, one or none."""
        build = App if meaning == "ap" else Por
        operands = []
        if self.token.kind == "(" and self.token.separators == 1:
            self.take()
            operands = [self.before(";", ","), self.before(")")]
        while head and len(operands) < 2 and self.argument_follows():
            operands.append(self.argument())
        at = self.since(first)
        if len(operands) == 2:
            return build(operands[0], operands[1], at=at)
        x, y = Var("x", at=at), Var("y", at=at)
        function = Fun("x", None, Fun("y", None, build(x, y, at=at), at=at), at=at)
        return App(function, operands[0], at=at) if operands else function

    def fun(self, first: Token) -> Term:
        if self.accept("{"):
            σ = self.type()
            self.expect(";", ",")
            τ = self.type()
            self.expect("}")
            self.expect("(")
            f, x = self.dotted_name(), self.dotted_name()
            return RecFun(f, x, σ, τ, self.before(")", binding=(f, x)), at=self.since(first))
        parameters, result, named = self.function_header()
        if named and len(parameters) > 1:
            return self.function(first, parameters[1:], result, parameters[0].name)
        return self.function(first, parameters, result)

    def fix(self, first: Token, head: bool) -> Term:
        start = self.position
        if header := self.fix_header():
            (f, τ, _), parameters = header[0], header[1:]
            if not parameters:
                return Fix(f, τ, self.body([f]), at=self.since(first))
            function = self.function(first, parameters, None, f)
            return Ascribed(function, τ, at=function.at) if τ else function
        self.position = start
        binds = self.token.kind == "name" and self.something_follows(self.take().text)
        self.position = start
        if binds:
            return self.fix_binder(first, self.name())
        return self.predefined(first, "fix", head or self.token.kind != "(")

    def fix_header(self) -> list[Parameter]:
        """The names in `fix (f: T) (x: S) ->`, if that is the form that follows."""
        grouped = self.at_group()
        header = self.parameters()
        if header and not any(p.name[0] == "Y" for p in header[1:]) and self.accept(*SEPARATORS, "is"):
            return header
        if grouped and header[0].type and not self.in_scope(header[0].name):
            return self.up_to_last_group(header)
        return []

    def something_follows(self, name: str) -> bool:
        """After `fix name`: whether a body is to come."""
        known = self.in_scope(name) or name.removeprefix("@") in PREDEFINED
        if self.annotation(before_body=True):
            return not known or self.token.kind not in (")", ";", "")
        return self.argument_follows() if known else self.token.kind in _STARTS

    def fix_binder(self, first: Token, name: str) -> Term:
        τ = self.annotation(before_body=True)
        plain = not self.accept(*SEPARATORS, "is") and not τ and self.token.kind != "fun"
        body = self.body([name])
        at = self.since(first)
        if plain and self.in_scope(name) and name not in body.free:
            hint = f"to apply the fixed point of {name}, write fix({name}) …; to bind a new {name}, fix {name}. …"
            raise PcfError(f"fix {name} … could be read in two ways", at, hint)
        return Fix(name, τ, body, at=at)

    def rec(self, first: Token) -> Term:
        if self.accept("{"):
            base = self.before(";")
            x, y = self.dotted_name(), self.dotted_name()
            step = self.before("}", binding=(x, y))
            return Rec(self.bracketed(), base, x, y, step, at=self.since(first))
        if self.token.kind == "name" and self.peek(1).kind in (*SEPARATORS, ":"):
            return self.fix_binder(first, self.name())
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

    def conditional(self, first: Token) -> Term:
        if self.token.separators and self.accept("("):
            term = If(self.before(";", ","), self.before(";", ","), self.before(")"), at=self.since(first))
            self.closed = first
            return term
        return If(self.before("then"), self.before("else"), self.term(), at=self.since(first))

    def ifz(self, first: Token) -> Term:
        x: str | None
        if self.accept("{"):
            then, x = self.before(";"), self.dotted_name()
            otherwise, test = self.before("}", binding=[x]), self.bracketed()
        elif self.token.separators and self.accept("("):
            test, then = self.before(";", ","), self.before(";", ",")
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

    def let(self, first: Token, name: str, bound: Term) -> Term:
        self.expect("in")
        body = self.body([name])
        if self.accept("end"):
            self.closed = first
        return Let(name, bound, body, at=self.since(first))
