"""Reading programs: sequences of definitions and terms."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from operational.errors import Note, PcfError, Source, Span
from operational.limits import MAX_NESTING, deep
from operational.syntax.annotations import TypeParser
from operational.syntax.bindings import Signatures
from operational.syntax.definitions import Binding
from operational.syntax.headers import Header, Signature
from operational.syntax.lexer import Token, TooDeep
from operational.syntax.matching import Clause, Rows
from operational.syntax.parser import TermParser
from operational.syntax.patterns import bound_by
from operational.syntax.scopes import PROJECTIONS, Scope, Text, Unfinished
from operational.syntax.shapes import NOTHING
from operational.syntax.spellings import WORDS
from operational.syntax.substitution import substitute
from operational.syntax.terms import Ascribed, Defined, Definition, Fix, Pair, RecFun, Term, find, unfold
from operational.syntax.types import Product, Type

_DIVISION = r"[\w)'] *// *[\w(]"


class Purpose(Enum):
    """What a text is read for. An equation may be a definition or a comparison, and this helps to say which."""

    ANSWERS = auto()
    DEFINITIONS = auto()
    TERM = auto()


@dataclass
class Program:
    source: Source
    scope: Scope
    """The scope at its end."""
    definitions: list[Term] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    doubts: list[tuple[Span, str]] = field(default_factory=list)
    """Places that could have been meant another way, each with the hint to give if typing fails there."""
    notes: list[Note] = field(default_factory=list)
    defined: list[str] = field(default_factory=list)
    """The names that it defines."""
    integral: bool = False
    """Whether its own text holds the type int, or a leading minus."""

    @property
    def answered(self) -> list[Term]:
        """Its terms, or else its last definition."""
        return self.terms or self.definitions[-1:]


@deep
def read_program(
    source: Source, scope: Scope | None = None, allow_free: bool = False, purpose: Purpose = Purpose.ANSWERS
) -> Program:
    """Read a program that follows `scope`. An unknown name is an error, unless `allow_free`."""
    try:
        return _ProgramParser(source, scope.copy() if scope else Scope(), allow_free, purpose).program()
    except PcfError as error:
        if error.at and not error.hint and re.search(_DIVISION, source.text.split("\n")[error.at.line - 1]):
            error.hint = "// starts a comment; to divide, write /"
        raise


def on_numbers(scope: Scope, integers: bool) -> Scope:
    """The same definitions, read as being about ℤ or about ℕ."""
    if scope.integers == integers:
        return scope
    again = Scope(integers=integers)
    for source, free, asks in scope.texts:
        purpose = Purpose.ANSWERS if asks else Purpose.DEFINITIONS
        again = read_program(source, replace(again, free={}).declaring(free), True, purpose).scope
    return replace(again, free=scope.free)


def read_open(text: str, scope: Scope | None = None) -> Program:
    """A program that is read for its last term. That may have free variables."""
    program = read_program(Source("<text>", text), scope, allow_free=True, purpose=Purpose.TERM)
    if not program.answered:
        raise empty_program(program.source)
    return program


def read_term(text: str, scope: Scope | None = None) -> Term:
    return read_open(text, scope).answered[-1]


def empty_program(source: Source) -> PcfError:
    return PcfError("the program is empty: it has no term and no definition", Span(source, 0, 0))


@deep
def read_type(source: Source, scope: Scope | None = None) -> Type:
    parser = TypeParser(source, scope or Scope())
    τ = parser.type()
    if parser.token.kind:
        raise parser.unexpected("the end of the type")
    return τ


@deep
def read_declarations(source: Source, scope: Scope | None = None) -> dict[str, Type]:
    """`x y: nat, f: nat -> nat`"""
    parser = TypeParser(source, scope or Scope())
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
    def __init__(self, source: Source, scope: Scope, allow_free: bool, purpose: Purpose) -> None:
        super().__init__(source, scope, allow_free)
        self.purpose, self.asks = purpose, purpose is not Purpose.DEFINITIONS
        self.signatures: Signatures = {}
        self.partial: set[str] = set()  # The names whose clauses leave some argument out.
        self.comparisons: set[Token] = set()  # The starts of equations that have turned out to define nothing.

    def program(self) -> Program:
        program, types = Program(self.source, self.scope, doubts=self.doubts), dict(self.scope.types)
        try:
            while self.token.kind:
                if not self.accept(";"):
                    self.add_item(program)
            self.all_defined(self.signatures)
        except PcfError as error:
            if not isinstance(error, TooDeep):
                self.read_all()  # A bracket that is never closed is the likelier cause.
            raise
        program.notes = sorted({note.message: note for note in reversed(self.notes)}.values(), key=lambda n: n.at.start)
        program.integral, program.defined = self.integral, list(dict.fromkeys(program.defined))
        if program.definitions or self.scope.types != types:
            self.scope.texts += (Text(self.source, self.scope.free, self.asks),)
        return program

    def add_item(self, program: Program) -> None:
        if self.token.text == "type" and self.peek(1).kind == "name" and self.peek(2).kind == "=":
            name = self.peek(1).text
            self.position += 3
            self.scope.types[name] = self.type()
            return self.end_item()
        if self.places("where") or (self.unbound("and") and self.places("and")):
            mark, self.skimming = self.mark(), True
            self.item()
            self.rewind(mark)
            self.skimming = False
        item, self.scope.unfinished = self.item(), None
        if isinstance(item, Signature):
            return self.declare(item, self.signatures)
        if isinstance(item, Term):
            program.terms.append(self.closed_up(item))
        else:
            for binding in item:
                program.definitions.append(self.define(self.signed(binding, self.signatures)))
                program.defined.append(binding.name)
        return self.end_item()

    def end_item(self) -> None:
        starts_anywhere = self.sense() in ("", ";", "let", "def") or self.token.text == "fun"
        if not (starts_anywhere or self.at_margin() or (self.token.first and self.at_definition())):
            hint = "a definition starts in column 1, or after ;" if self.token.kind in (":=", "=") else None
            raise self.unexpected("the end of the term", hint)

    def define(self, binding: Binding) -> Term:
        name, body, header = binding.name, self.closed_up(binding.term), binding.headers[0]
        if name == NOTHING:
            raise PcfError("a definition gives a name, and () is none", header.at, "write _ in its place, or add in …")
        self.consider_earlier(binding)
        at = header.at._replace(end=self.tokens[header.name.after - 1].end)
        self.scope.terms[name] = body if body.free else Defined(Definition(name, body), at=at)
        self.partial.discard(name)
        if (rows := Rows(binding.clauses)).can_fail and not rows.cover_all():
            self.partial.add(name)
            self.scope.unfinished = Unfinished(name, list(binding.clauses), self.source) if binding.recursive else None
        return self.scope.terms[name]

    def consider_earlier(self, binding: Binding) -> None:
        """A definition that replaces another may have been meant to go on with it, or to call itself."""
        name, earlier, header = binding.name, self.scope.terms.get(binding.name), binding.headers[0]
        if name in self.partial:
            message = f"this replaces the earlier clauses of {name}: clauses must follow one another"
            self.notes.append(Note(message, header.at))
        elif earlier and not binding.recursive and not header.keywords:
            like_a_recursion = header.can_fail or isinstance(unfold(earlier), RecFun | Fix)
            if like_a_recursion and any(_uses(clause.body, earlier) for clause in binding.clauses):
                message = f"this uses the earlier {name}; for it to call itself, write let rec {name}"
                self.notes.append(Note(message, header.at))

    def closed_up(self, term: Term) -> Term:
        """A whole item, with open definitions put in."""
        _check_nesting(term)
        used = {x: self.scope.terms[x] for x in term.free if x in self.scope.terms}
        return substitute(term, used) if used else term

    # Telling the kinds of item apart. Nothing below changes the scope, so an item may be read twice.

    def item(self) -> Term | list[Binding] | Signature:
        mark = self.mark()
        signature = self.signature()
        if signature and self.is_declaration(signature):
            return signature
        self.rewind(mark)
        item = self.definitions_or_let() or self.whole()
        if not (τ := self.annotation()):
            return item
        if isinstance(item, Term):
            return Ascribed(item, τ, at=item.at)
        return [*item[:-1], item[-1]._replace(term=Ascribed(item[-1].term, τ, at=item[-1].term.at))]

    def is_declaration(self, signature: Signature) -> bool:
        """`f : T` is a term instead, where f means something and is not about to be defined."""
        name = signature.names[0].text
        if len(signature.names) > 1 or not (self.means_something(name) or self.purpose is Purpose.TERM):
            return True
        mark = self.mark()
        while self.accept(";"):
            pass
        following = name in [self.peek(i).text for i in range(4)] and self.definitions_or_let()
        self.rewind(mark)
        return isinstance(following, list) and following[0].name == name

    def definitions_or_let(self) -> Term | list[Binding] | None:
        first, mark = self.token, self.mark()
        let = first.kind == "let" or (self.sense() == "let" and self.only_as(first.text, self.is_keyword))
        header = None if first in self.comparisons else self.header(self.take() if let else None)
        if not header or (not header.keywords and header.sign == "=" and self.is_surely_a_term(header)):
            self.rewind(mark)
            return None
        self.defining, signatures = header.name.name or header.at.text[:40], Signatures()
        earlier = self.earlier_clauses(header)
        leading = [self.definition(header, earlier)] if earlier else self.aligned_definition(header)
        bindings, binding = self.definitions(header, signatures, leading), leading[0]
        self.defining = None
        if self.token.kind == "in":
            self.wheres.setdefault(first, [])
            term = self.let(first, bindings, signatures)
            return self.continued(first, term) if self.closed is first else term
        if not earlier and self.are_comparisons(binding.headers):
            self.comparisons |= {header.first for header in binding.headers}
            self.rewind(mark)
            return None
        bindings = [self.signed(binding, signatures) for binding in bindings]
        self.all_defined(signatures)
        return bindings

    def earlier_clauses(self, header: Header) -> list[Clause]:
        """At a prompt, the clauses of one definition come as several texts."""
        unfinished, patterns = self.scope.unfinished, [p.pattern for p in header.parameters]
        if not unfinished or unfinished.name != header.name.name or unfinished.source is self.source:
            return []
        rows = Rows(unfinished.clauses)
        continues = not header.keywords and len(patterns) == rows.width and not rows.cover(patterns)
        return list(unfinished.clauses) if continues else []

    def is_surely_a_term(self, header: Header) -> bool:
        name = header.name.name
        product = "·" in name and self.unbound(name) and self.means_something(name)
        return product or name in self.scope.free

    def are_comparisons(self, headers: list[Header]) -> bool:
        """Whether equations for one name, which have just been read as its definition, only ask about it."""
        name, only = headers[0].name.name, headers[0] if len(headers) == 1 else None
        if not name or name in self.signatures or any(h.keywords or h.sign != "=" or h.result for h in headers):
            return False
        last = self.sees(self.nothing_more)
        known = self.known(name) or (WORDS.get(name) in ("%", "/") and all(h.literal for h in headers))
        known = known or (name in PROJECTIONS and all(self.is_about_a_pair(h) for h in headers))
        if known and all(self.may_compare(header, last and header is headers[-1]) for header in headers):
            return True
        if not only or self.purpose is Purpose.DEFINITIONS:
            return False
        if self.purpose is Purpose.TERM:
            return last and self.is_application(only)
        constant = only.literal and not bound_by(only.parameters)
        return constant and not self.allow_free and len(self.places(name)) == 1  # Never used: its name is a slip.

    def is_about_a_pair(self, header: Header) -> bool:
        """Whether the first parameter is a tuple, or a name that is in scope and has to do with one."""
        if not header.parameters:
            return False
        pattern = header.parameters[0].pattern
        defined = self.scope.terms.get(pattern.name)
        is_free_pair = isinstance(self.scope.free.get(pattern.name), Product)
        return pattern.is_tuple or is_free_pair or bool(defined and find(defined, Pair))


def _uses(term: Term, defined: Term) -> bool:
    pending = [term]
    while pending:
        if isinstance(part := pending.pop(), Defined) and unfold(part) is unfold(defined):
            return True
        pending += [inner for _, inner in part.parts()]
    return False


def _check_nesting(term: Term) -> None:
    pending = [(term, 0)]
    while pending:
        term, depth = pending.pop()
        if depth > MAX_NESTING:
            raise TooDeep.here(term.at)
        if depth + term.size > MAX_NESTING:
            pending += [(part, depth + 1) for _, part in term.parts()]
