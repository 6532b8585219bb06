"""Reading terms, by recursive descent. One grammar takes in the notations of all the courses.

The parser is built in layers, a file each: `cursor`, `annotations`, `patterns`, `headers`, `expressions`,
`definitions`, `bindings`, `conditionals`, this one, and `programs`. Here are the names, and the forms that bind them.
A form that starts with `fun`, `fix x`, `if`, `case` or `let` runs as far to the right as it can.
"""

from __future__ import annotations

import re

from operational.errors import Note, PcfError, Source, Span, UnknownName, nearest
from operational.numbers import from_digits
from operational.syntax.annotations import SEPARATORS
from operational.syntax.bindings import Signatures
from operational.syntax.conditionals import ConditionalParser
from operational.syntax.expressions import STARTS
from operational.syntax.lexer import Token, split_product
from operational.syntax.operators import MINUS, OPERATORS, negate
from operational.syntax.patterns import Parameter, bound_by
from operational.syntax.printer import Level
from operational.syntax.scopes import PREDEFINED, PROJECTIONS
from operational.syntax.shapes import fixed
from operational.syntax.spellings import KEYWORDS, WORDS
from operational.syntax.terms import (
    App,
    Ascribed,
    Bool,
    Defined,
    Fix,
    FixOp,
    Fun,
    Hole,
    Num,
    Por,
    Project,
    RecFun,
    Term,
    Unit,
    Var,
    omega,
    spine,
    tuple_of,
    unary,
    unfold,
)
from operational.syntax.types import Arrow, Type

_SUBSCRIPTED = "(fix|Y|Ω|omega)(.+)"
_MEANT = {"and": "write &&; and joins definitions only after let rec", "or": "write ||", "elif": "write else if"}
_AFTER_A_TERM = ("in", "then", "else", "end", "|")
_LONGEST_REMARK = 200


class TermParser(ConditionalParser):
    last_remark: Token | None = None

    def primary(self, head: bool) -> Term:
        if "·" in self.token.text[1:] and self.unbound(self.token.text):
            self.replace_token(split_product(self.token))
        kind = self.sense()
        if kind == "-" and not self.sees(self.argument_follows, 1):
            kind = "hole"
        elif kind not in STARTS and self.token.kind == "name":  # A word like mod, with nothing before it.
            kind = "name"
        elif kind not in STARTS and kind != "-":
            raise self.unexpected("a term")
        first = self.take()
        match kind:
            case "name":
                return self.variable(first, head)
            case "number":
                return Num(from_digits(first.text), at=self.span(first))
            case "(":
                return self.in_brackets(first)
            case "⟦":
                return self.before("⟧")
            case "true" | "false":
                return Bool(kind == "true", at=self.span(first))
            case "hole":
                self.last_hole = self.position
                return Hole(at=self.span(first))
            case "Ω" | "zero?":
                return self.predefined(first, kind, head)
        self.nesting += 1
        self.check_depth()
        term = self.form(kind, first, head)
        self.nesting -= 1
        return term

    def form(self, kind: str, first: Token, head: bool) -> Term:
        match kind:
            case "-":
                self.need_integers(MINUS, first)
                return negate(self.term(Level.PRODUCT), self.since(first))
            case "¬":
                return unary("not", self.term(Level.AND) if head else self.primary(head), self.since(first))
            case "fun":
                return self.fun(first)
            case "function":
                return self.by_arms(first)
            case "fixfun":
                itself = self.name()
                parameters, result, _ = self.function_header(first)
                return self.function_of(first, parameters, result, itself)
            case "fix":
                return self.fix(first, head)
            case "rec" if self.token.kind == "name" and self.peek(1).kind in (*SEPARATORS, ":"):
                return self.fix_binder(first, self.name())
            case "rec":
                return self.primitive_recursion(first)
            case "if":
                return self.conditional(first)
            case "ifz":
                return self.ifz(first)
            case "case":
                return self.case(first)
        signatures: Signatures = {}
        self.awaited += 1
        header = self.header(first)
        assert header
        bindings = self.definitions(header, signatures)
        self.awaited -= 1
        return self.let(first, bindings, signatures)

    def in_brackets(self, first: Token) -> Term:
        """What follows an opening bracket: a term, a tuple, or nothing."""
        if self.accept(")"):
            return Unit(at=self.since(first))
        terms = [self.before(")", ",")]
        while self.peek(-1).kind == ",":
            self.check_depth(len(terms))
            terms.append(self.before(")", ","))
        return tuple_of(terms, self.since(first))

    # Names

    def variable(self, first: Token, head: bool) -> Term:
        name, at = first.text, self.span(first)
        if self.in_scope(name) and not self.pending[name]:
            meant = None if self.bound[name] else self.scope.terms.get(name)
            return Defined(meant.definition, at=at) if isinstance(meant, Defined) else Var(name, at=at)
        if self.bound[name]:
            return Var(name, at=at)
        if term := self.built_in(first, head):
            return term
        if self.pending[name]:
            return Var(name, at=at)
        if WORDS.get(name) in ("%", "/"):
            return self.of_two(first, WORDS[name], head)
        if (self.allow_free or self.skimming) and name[0] != "@":
            return Var(name, at=at)
        error = UnknownName(f"unknown name {name[:80]}", at, self.hint_for(first))
        error.name, error.being_defined = name, name in self.being_defined
        raise error

    def built_in(self, first: Token, head: bool) -> Term | None:
        """A predefined name; a binder joined to its variable, `Yx.`; or a constant joined to its type, `Ω_nat`."""
        name = first.text
        if name.removeprefix("@") in PREDEFINED and not self.pending[name]:
            if self.allow_free and name in ("z", "s", "S"):
                reading = "the numeral 0" if name == "z" else "succ"
                self.notes.append(Note(f"{name} is read as {reading}, not as a free variable", self.span(first)))
            return self.predefined(first, PREDEFINED[name.removeprefix("@")], head)
        if name.removeprefix("@") in PROJECTIONS and not self.pending[name]:
            return self.predefined(first, ("fst", "snd")[PROJECTIONS[name.removeprefix("@")]], head)
        binds = self.token.kind in (".", ":") or (name[0] == "μ" and self.token.kind in (*SEPARATORS, "fun"))
        if name[0] in "Yμ" and binds and name[1:2].isidentifier() and name[1:] not in KEYWORDS:
            return self.fix_binder(first, name[1:])
        if (found := re.fullmatch(_SUBSCRIPTED, name)) and (τ := self.subscript(found[2])):
            is_fix = found[1] in ("fix", "Y")
            return (
                self.typed_fix(first, τ, head)
                if is_fix
                else Ascribed(omega(self.since(first)), τ, at=self.since(first))
            )
        return None

    def hint_for(self, unknown: Token) -> str:
        name = unknown.text
        if name in self.being_defined:
            return f"a definition that uses itself starts with let rec {name}"
        if self.sees(lambda: self.parameters() and self.token.kind == "|" and not self.sees(self.arm, 1)):
            return "there are no guards: write if … then … else"
        if unknown.first and unknown.column > self.margin and self.sees(self.header, -1):
            return "a definition starts in the column of the first one, or after ;"
        known = [*self.scope.terms, *self.scope.free, *+self.bound, "succ", "pred", "fst", "snd", "true", "false"]
        return _MEANT.get(name) or nearest(name, known) or "define it, or give it a type with --free"

    def predefined(self, first: Token, meaning: str, head: bool) -> Term:
        at = self.span(first)
        bracket = self.token.kind == "(" and self.argument_follows()
        if meaning == "Ω":
            return self.omega(first)
        if meaning == "zero":
            applied = head and self.argument_follows() and not self.at_margin()
            if first.text != "zero" or not (applied or (bracket and self.touches())):
                return Num(0, at=at)
            meaning = "zero?"
        if meaning in ("ap", "por"):
            return self.of_two(first, meaning, head)
        if meaning == "Y":
            if self.token.kind == "name" and self.peek(1).kind in (".", ":"):
                return self.fix_binder(first, self.name())
            meaning = "fix"
        if bracket and not head and meaning != "not":
            self.doubts.append((at, f"{at.text} takes the bracket after it; to pass it on, write ({at.text})"))
        elif not (head and self.argument_follows()):
            return Fun("x", None, _applied(meaning, Var("x", at=at), at), at=at)
        return _applied(meaning, self.argument(), self.since(first))

    def omega(self, first: Token) -> Term:
        """The sign ⊥ is no letter, so a subscript on it comes as a name of its own."""
        start, text = self.position, self.token.text
        if self.token.kind == "name" and text[0] == "_" and self.touches() and self.unbound(text):
            self.take()
            if τ := self.subscript(text):
                return Ascribed(omega(self.span(first)), τ, at=self.since(first))
            self.position = start
        return omega(self.span(first))

    def of_two(self, first: Token, meaning: str, head: bool) -> Term:
        """`ap`, `por`, `mod` or `div`, with both operands, one or none."""

        def build(a: Term, b: Term, at: Span) -> Term:
            if meaning in OPERATORS:
                return OPERATORS[meaning].build(a, b, at)
            return App(a, b, at=at) if meaning == "ap" else Por(a, b, at=at)

        operands = [left, self.before(")")] if (left := self.first_operand()) else []
        while head and len(operands) < 2 and self.argument_follows():
            operands.append(self.argument())
        at = self.since(first)
        if len(operands) == 2:
            return build(operands[0], operands[1], at)
        curried = Fun("x", None, Fun("y", None, build(Var("x", at=at), Var("y", at=at), at), at=at), at=at)
        return App(curried, operands[0], at=at) if operands else curried

    # Functions

    def function_of(
        self, first: Token, parameters: list[Parameter], result: Type | None, itself: str | None = None
    ) -> Term:
        """The body that comes next, as a function of `parameters` that may call `itself`."""
        body = self.tail(first, [itself or "", *bound_by(parameters)])
        return self.function([p.pattern for p in parameters], result, body, itself, self.since(first))

    def fun(self, first: Token) -> Term:
        if self.token.kind in ("number", "true", "false", "(") and self.sees(self.at_cases):
            return self.by_arms(first)
        if self.at_abstractor():
            return self.abstractor(first, Fun)
        parameters, result, named = self.function_header(first)
        if named and len(parameters) > 1 and parameters[0].name:
            return self.function_of(first, parameters[1:], result, parameters[0].name)
        return self.function_of(first, parameters, result)

    def at_cases(self) -> bool:
        """After `fun`: whether an arm comes next whose pattern is no parameter."""
        bracketed, pattern = self.token.kind == "(", self.arm()
        return pattern is not None and (not bracketed or (pattern.is_tuple and pattern.can_fail))

    def at_abstractor(self) -> bool:
        kinds = self.token.kind, self.peek(1).kind, self.peek(2).kind
        return kinds[0] == "{" or (kinds == ("(", "name", ".") and self.peek(1).text[0] not in "Yμ")

    def abstractor(self, first: Token, construct: type[Fun | Fix]) -> Term:
        """Harper's abstract syntax: `lam{T}(x.t)`, `fix{T}(x.t)` and `fun{S; T}(f.x.t)`."""
        σ = τ = None
        if self.accept("{"):
            σ = self.type()
            τ = self.type() if construct is Fun and self.accept(";", ",") else None
            self.expect("}")
        self.expect("(")
        name = self.dotted_name()
        if not τ:
            return construct(name, σ, self.before(")", binding=[name]), at=self.since(first))
        x = self.dotted_name()
        return RecFun(name, x, σ, τ, self.before(")", binding=(name, x)), at=self.since(first))

    # Fixed points

    def fix(self, first: Token, head: bool) -> Term:
        if self.at_abstractor():
            return self.abstractor(first, Fix)
        start = self.position
        if header := self.fix_header():
            (f, τ, *_), parameters = header[0].pattern, header[1:]
            if (pattern := header[0].pattern).is_tuple:
                if parameters:
                    raise PcfError("a tuple is no function, and takes no parameters", pattern.at)
                return fixed(pattern, self.name_for_tuple(pattern), self.tail(first, pattern.names), self.since(first))
            if not parameters:
                return Fix(f, τ, self.tail(first, [f]), at=self.since(first))
            recursion = self.function_of(first, parameters, None, f)
            return Ascribed(recursion, τ, at=recursion.at) if τ else recursion
        self.position = start
        if self.token.kind == "name" and self.sees(self.something_follows):
            return self.fix_binder(first, self.name())
        return self.predefined(first, "fix", head or self.token.kind != "(")

    def fix_header(self) -> list[Parameter]:
        """The names in `fix (f: T) (x: S) ->`, if that is the form that follows."""
        grouped = self.at_group()
        header = self.up_to_lambda(self.parameters())
        bare = [p.name for p in header[1:] if self.tokens[p.after - 1].kind == "name"]
        if header and not any(name[0] == "Y" for name in bare) and self.accept(*SEPARATORS, "is"):
            return header
        if not (grouped and header[0].type and not self.in_scope(header[0].name)):
            return []
        if not (header := self.up_to_last_group(header)):
            raise self.unexpected(". or -> after the parameters")
        return header

    def something_follows(self) -> bool:
        """After `fix`, at a name: whether a body is to come."""
        name = self.take().text
        known = self.in_scope(name) or name.removeprefix("@") in PREDEFINED
        if self.annotation([name]):
            return not known or self.token.kind not in (")", ";", "")
        return self.argument_follows() if known else self.sense() in STARTS or self.token.text == name

    def fix_binder(self, first: Token, name: str, τ: Type | None = None) -> Term:
        τ = self.annotation([name]) or τ
        plain = not self.accept(*SEPARATORS, "is", *[","] * bool(τ)) and not τ and self.sense() != "fun"
        body = self.tail(first, [name])
        at = self.since(first)
        if plain and self.in_scope(name) and name not in body.free:
            hint = f"to apply the fixed point of {name}, write fix({name}) …; to bind a new {name}, fix {name}. …"
            raise PcfError(f"fix {name} … could be read in two ways", at, hint)
        return Fix(name, τ, body, at=at)

    def typed_fix(self, first: Token, τ: Type, head: bool) -> Term:
        """What follows `fix_τ` or `Y_τ`, whose fixed point has the type τ."""
        if self.token.kind == "name" and self.peek(1).kind in SEPARATORS:
            return self.fix_binder(first, self.name(), τ)
        term = self.predefined(first, "fix", head)
        return Ascribed(term, τ if isinstance(term, FixOp) else Arrow(Arrow(τ, τ), τ), at=term.at)

    # Comments that look like code

    def consider_remark(self, token: Token) -> None:
        at, seen, self.last_remark = token.remark, self.last_remark, token
        if at and token is not seen and not self.skimming and self.is_divisor(at.text[2:]):
            self.notes.append(Note(f"{at.text.strip()[:40]} is read as a comment; to divide, write /", at))

    def is_divisor(self, text: str) -> bool:
        """Whether the text would be read here as a number, with perhaps more operators after it."""
        if len(text) > _LONGEST_REMARK:
            return False
        try:
            reader = _RemarkParser(Source("", text), self.scope, allow_free=False)
            reader.bound = self.bound.copy()
            first, divisor = reader.token, reader.term(Level.PRODUCT)
            reader.continued(first, divisor)
            reader.read_all()
        except PcfError:
            return False
        head, arguments = spine(divisor)
        is_function, is_number = isinstance(unfold(head), Fun | RecFun), isinstance(unfold(head), Num)
        numeric = not isinstance(head, Bool | Hole) and not (is_number if arguments else is_function)
        rest = [token.text for token in reader.tokens[reader.position :] if token.kind == "name"]
        is_code = all(self.known(name) or name in self.being_defined for name in rest)
        return numeric and (reader.token.kind in ("", ";") or (is_code and reader.token.kind in _AFTER_A_TERM))


def _applied(meaning: str, operand: Term, at: Span) -> Term:
    if meaning in ("fst", "snd"):
        return Project(PROJECTIONS[meaning], operand, at=at)
    return FixOp(operand, at=at) if meaning == "fix" else unary(meaning, operand, at)


class _RemarkParser(TermParser):
    """Reads a comment, to see whether it would make sense as code."""

    def hint_for(self, unknown: Token) -> str:
        return ""

    def consider_remark(self, token: Token) -> None:
        pass
