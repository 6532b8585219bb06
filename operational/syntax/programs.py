"""Reading programs: sequences of definitions and terms."""

from __future__ import annotations

from dataclasses import dataclass, field

from operational.errors import PcfError, Source, Span
from operational.limits import MAX_NESTING, deep
from operational.syntax.headers import HeaderParser
from operational.syntax.lexer import TOO_DEEP
from operational.syntax.parser import TermParser
from operational.syntax.scopes import Scope
from operational.syntax.substitution import substitute
from operational.syntax.terms import Ascribed, Defined, Definition, Term
from operational.syntax.types import Type


@dataclass
class Program:
    source: Source
    scope: Scope
    """The scope at its end."""
    definitions: list[Term] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    doubts: list[tuple[Span, str]] = field(default_factory=list)
    """Places that could have been meant another way, each with the hint to give if typing fails there."""

    @property
    def answered(self) -> list[Term]:
        """Its terms, or else its last definition."""
        return self.terms or self.definitions[-1:]


@deep
def read_program(source: Source, scope: Scope | None = None, allow_free: bool = False) -> Program:
    """Read a program that follows `scope`. An unknown name is an error, unless `allow_free`."""
    return _ProgramParser(source, scope.copy() if scope else Scope(), allow_free).program()


def read_term(text: str, scope: Scope | None = None) -> Term:
    """The last term of a program. It may have free variables."""
    source = Source("<text>", text)
    answered = read_program(source, scope, allow_free=True).answered
    if not answered:
        raise empty_program(source)
    return answered[-1]


def empty_program(source: Source) -> PcfError:
    return PcfError("the program is empty: it has no term and no definition", Span(source, 0, 0))


@deep
def read_type(source: Source, scope: Scope | None = None) -> Type:
    parser = HeaderParser(source, scope or Scope())
    τ = parser.type()
    if parser.token.kind:
        raise parser.unexpected("the end of the type")
    return τ


@deep
def read_declarations(source: Source, scope: Scope | None = None) -> dict[str, Type]:
    """`x y: nat, f: nat -> nat`"""
    parser = HeaderParser(source, scope or Scope())
    declared: dict[str, Type] = {}
    while parser.token.kind:
        names: list[str] = []
        while not names or parser.token.kind == "name":
            if parser.token.text in declared or parser.token.text in names:
                raise PcfError(f"{parser.token.text} is declared twice", parser.span(parser.token))
            names.append(parser.name())
            parser.accept(",")
        parser.expect(":")
        declared |= dict.fromkeys(names, parser.type())
        if parser.token.kind:
            parser.expect(",", ";")
    return declared


class _ProgramParser(TermParser):
    def program(self) -> Program:
        program = Program(self.source, self.scope, doubts=self.doubts)
        while self.token.kind:
            if not self.accept(";"):
                self.item(program)
                if self.token.kind not in ("", ";") and not self.at_margin():
                    raise self.unexpected("the end of the term", self.hint_at_end())
        return program

    def hint_at_end(self) -> str | None:
        return "a definition starts in column 1, or after ;" if self.token.kind in (":=", "=") else None

    def item(self, program: Program) -> None:
        first = self.token
        if first.text == "type" and self.peek(1).kind == "name" and self.peek(2).kind == "=":
            self.take()
            name = self.name()
            self.take()
            self.scope.types[name] = self.type()
            return
        if not (self.accept("let") or self.at_definition()):
            program.terms.append(self.finished(self.term()))
            return
        named = self.position
        self.defining = ""
        name, body = self.binding()
        self.defining = None
        if self.token.kind != "in":
            body = self.finished(body)
            at = next(self.span(t) for t in self.tokens[named : named + 3] if t.text == name)
            self.scope.terms[name] = body if body.free else Defined(Definition(name, body), at=at)
            program.definitions.append(self.scope.terms[name])
            return
        term = self.let(first, name, body)
        if self.closed is first:
            term = self.operations(first, self.arguments(first, term))
        program.terms.append(self.finished(term))

    def at_definition(self) -> bool:
        """Whether `name params =` or `name :=` comes next."""
        if self.token.kind != "name":
            return False
        start = self.position
        header = self.parameters()
        self.annotation()
        sign, read = self.token.kind, self.tokens[start : self.position]
        self.position = start
        if sign not in ("=", ":=") or any(self.source.text[t.start - 1] == "\n" for t in read[1:]):
            return False
        applied = any(not p.type and self.tokens[p.after - 1].kind == ")" and self.in_scope(p.name) for p in header)
        return sign == ":=" or not (applied or self.token.text in self.scope.free)

    def finished(self, term: Term) -> Term:
        """The whole item: with its type, if one follows, and with open definitions put in."""
        if τ := self.annotation():
            term = Ascribed(term, τ, at=term.at)
        _check_nesting(term)
        used = {x: self.scope.terms[x] for x in term.free if x in self.scope.terms}
        return substitute(term, used) if used else term


def _check_nesting(term: Term) -> None:
    pending = [(term, 0)]
    while pending:
        term, depth = pending.pop()
        if depth > MAX_NESTING:
            raise PcfError(TOO_DEEP, term.at)
        if depth + term.size > MAX_NESTING:
            pending += [(part, depth + 1) for _, part in term.parts()]
