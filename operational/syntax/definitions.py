"""Reading definitions, with their clauses, and the lists of them that `let` and `where` take."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from operational.errors import IncompleteError, Note, PcfError, Source, Span
from operational.syntax.expressions import ExpressionParser
from operational.syntax.headers import Header, Signature
from operational.syntax.lexer import Token
from operational.syntax.matching import Clause, Match, Pattern, Rows, with_zeros
from operational.syntax.scopes import Scope
from operational.syntax.spellings import WORDS
from operational.syntax.terms import Ascribed, Fix, Fun, Let, RecFun, Term, Var
from operational.syntax.types import Type, arrows


class Binding(NamedTuple):
    name: str
    term: Term
    headers: list[Header]
    clauses: list[Clause]
    recursive: bool


Mark = tuple[int, int, int]
"""A position, and how many notes and doubts there were."""
Signatures = dict[str, tuple[Type, Span]]


def function(patterns: Sequence[Pattern], result: Type | None, body: Term, itself: str | None, at: Span) -> Term:
    """`body`, as a function that may call `itself`. None of the patterns can fail."""
    if itself and not patterns:
        if not isinstance(body, Fun):
            return Fix(itself, result, body, at=at)
        recursion = RecFun(itself, body.name, body.type, None, body.body, at=at)
        return Ascribed(recursion, result, at=at) if result else recursion
    sources = [p.type for p in patterns if p.type]
    target = arrows(sources[1:], result) if itself and result and len(sources) == len(patterns) else None
    if result and not target:
        body = Ascribed(body, result, at=body.at)
    for pattern in reversed(patterns[1:] if itself else patterns):
        body = Fun(pattern.name, pattern.type, body, at=at)
    return RecFun(itself, patterns[0].name, patterns[0].type, target, body, at=at) if itself else body


class DefinitionParser(ExpressionParser):
    def __init__(self, source: Source, scope: Scope, allow_free: bool) -> None:
        super().__init__(source, scope, allow_free)
        self.last_hole = -1  # Where the last hole stood.
        self.being_defined: list[str] = []
        self.wheres: dict[Token, list[str]] = {}
        """For the first token of each whole term, the names that its `where` binds.

        They are in scope before they are read. So an item with a `where` is first skimmed, to fill this in.
        """
        self.skimming = False
        self.asks = True  # False in a text that is read only for its definitions.

    def mark(self, position: int | None = None) -> Mark:
        return self.position if position is None else position, len(self.notes), len(self.doubts)

    def rewind(self, mark: Mark) -> None:
        self.position, notes, doubts = mark
        del self.notes[notes:], self.doubts[doubts:]

    # Whole terms

    def whole(self, binding: Sequence[str] = (), takes_where: bool = True) -> Term:
        """A term, with any `where` that follows it."""
        first = self.token
        names = self.wheres.setdefault(first, [])
        self.bind(binding)
        term = self.body(list(names))
        if takes_where and self.sense() == "where":
            term = self.lets(first, self.where(names), term)
        self.bind(binding, -1)
        return term

    def tail(self, binder: Token, binding: Sequence[str]) -> Term:
        """The body of a binder. If that starts a whole term, a `where` may use the names that it binds."""
        return self.whole(binding) if binder in self.wheres else self.body(binding)

    def before(self, *closers: str, binding: Sequence[str] = ()) -> Term:
        """A term, and the bracket or keyword that must follow it."""
        self.awaited += 1
        first = self.token
        term = self.whole(binding)
        if ")" in closers and (τ := self.annotation()):
            term = Ascribed(term, τ, at=self.since(first))
        self.awaited -= 1
        self.expect(*closers)
        return term

    # One definition

    def definition(self, header: Header, earlier: Sequence[Clause] = (), in_where: bool = False) -> Binding:
        """What follows a header: its body, and any further clauses."""
        mark, name = self.mark(header.start), header.name.name
        headers, clauses, rows = [header], list(earlier), Rows(earlier)
        always, declared = "rec" in header.keywords, "rec" in header.keywords or "fun" in header.keywords
        recursive = declared or bool(earlier) or ("let" not in header.keywords and not self.known(name))
        table = self.bound if declared else self.pending
        table[name] += recursive
        self.being_defined.append(name)
        while True:
            current = headers[-1]
            body = self.whole([p.name for p in current.parameters], bool(current.parameters) or not in_where)
            clauses.append(Clause([p.pattern for p in current.parameters], body, current.at))
            rows.add(clauses[-1].patterns)
            if not (following := self.next_clause(header, rows)):
                break
            headers.append(following)
        self.being_defined.pop()
        table[name] -= recursive
        if len(clauses) == 1 and header.can_fail and not header.literal:
            return self.without_patterns(header, mark, in_where)
        self.consider_parameters(header, clauses)
        mentioned = recursive and any(name in c.body.free and name not in [p.name for p in c.patterns] for c in clauses)
        itself = name if always or mentioned else None
        result = next((h.result for h in headers if h.result), None)
        patterns, body = clauses[0][:2]
        if len(clauses) > 1 or header.can_fail:
            patterns, body = self.by_cases(clauses, name, header.start)
        term = function(patterns, result, body, itself, self.since(header.first))
        term = Ascribed(term, header.name.type, at=term.at) if header.name.type else term
        return Binding(name, term, headers, clauses, recursive)

    def without_patterns(self, header: Header, mark: Mark, in_where: bool) -> Binding:
        """In a definition that stands alone, words like `zero` and `tt` are the names of parameters."""
        self.rewind(mark)
        self.only_names.add(header.first)
        again = self.header(self.peek(-1) if "let" in header.keywords else None)
        assert again
        return self.definition(again, in_where=in_where)

    def next_clause(self, first: Header, rows: Rows) -> Header | None:
        """The header of a further clause of the same definition, if one follows."""
        start, name = self.position, first.name.name
        bar = self.accept("|")
        while not bar and self.accept(";"):
            pass
        header, word = None, self.token
        if name in (word.text, self.peek(1).text, self.peek(2).text):
            let = word.kind == "let" and self.defining and not self.awaited and not self.has_in(word)
            header = self.header(self.take() if let else None)
        if header and header.name.name == name and (bar or self.is_clause(header, first, rows)):
            if len(header.parameters) != rows.width:
                raise PcfError(f"the clauses of {name} have different numbers of parameters", header.at)
            return header
        self.position = start
        return None

    def is_clause(self, header: Header, first: Header, rows: Rows) -> bool:
        """Whether another equation for the same name is a clause: not a new definition, nor a comparison."""
        patterns = [p.pattern for p in header.parameters]
        if len(patterns) != rows.width:
            return first.literal and not rows.cover_all() and not self.may_ask(header)
        if not (rows.can_fail or header.can_fail):
            self.consider_redefinition(first, header)
            return False
        if "z" in rows.names and any(p.name and p.number for p in patterns):
            return True
        words = {p.word for p in header.parameters}
        binds_words = not header.literal and header.can_fail and any(t.text in words for t in self.rest_of_line())
        return not ((binds_words or self.may_ask(header)) and rows.cover(patterns))

    def may_ask(self, header: Header) -> bool:
        """Whether this equation, for a name that is defined, looks like a comparison."""
        last = self.sees(self.nothing_more, len(self.rest_of_line()))
        return not header.keywords and header.sign == "=" and self.may_compare(header, last)

    def may_compare(self, header: Header, last: bool) -> bool:
        """Whether the parameters of a bare equation are arguments, given whether it is the program's last item."""
        names = [p.name for p in header.parameters if p.name]
        if header.result or not all(self.means_something(name) for name in names):
            return False
        plain = bool(header.parameters) and not any(p.type for p in header.parameters)
        asked = self.asks and (last or any(x in self.scope.free for x in names))
        return self.is_application(header) or (plain and asked)

    def is_application(self, header: Header) -> bool:
        """Whether it has a parameter that looks like an argument: `0`, or `(a)` with `a` in scope."""
        bracketed = [p for p in header.parameters if not p.type and self.tokens[p.after - 1].kind == ")"]
        return header.literal or any(self.in_scope(p.name) for p in bracketed)

    def means_something(self, name: str) -> bool:
        if self.known(name) or WORDS.get(name) in ("true", "false", "%", "/"):
            return True
        if "·" in name:
            return all(not piece or piece.isdecimal() or self.known(piece) for piece in name.split("·"))
        return name[0] == "Ω" and name[1:] != "_" and self.subscript(name[1:]) is not None

    def by_cases(self, clauses: list[Clause], name: str, start: int) -> tuple[list[Pattern], Term]:
        """Parameters that cannot fail, and a body that tests them."""
        match = self.match(clauses, [name], start, of_a_case=False)
        columns = zip(*(clause.patterns for clause in clauses), strict=True)
        types = [next((p.type for p in column if p.type), None) for column in columns]
        parameters = [Pattern(match.name_for(j), τ) for j, τ in enumerate(types)]
        body = match.on([Var(p.name, at=clauses[0].at) for p in parameters])
        self.consider_unreached(match, "clause")
        return parameters, body

    def match(self, clauses: list[Clause], avoid: Collection[str], start: int, of_a_case: bool) -> Match:
        clauses = with_zeros(clauses, of_a_case) if self.unbound("z") else clauses
        return Match(clauses, avoid, [*+self.bound, *self.scope.free] if self.last_hole >= start else None)

    # Notes

    def consider_unreached(self, match: Match, noun: str) -> None:
        for i, clause in enumerate(match.clauses):
            if i not in match.reached:
                message = f"the {noun} {clause.at.text[:40]} is never reached: an earlier one always fits"
                self.notes.append(Note(message, clause.at))

    def consider_redefinition(self, old: Header, new: Header) -> None:
        names = [p.name for p in old.parameters]
        looks_like_a_clause = len({*names} - {"_"}) < len(names) - names.count("_") or any(
            x == "z" and p.name != "z" and self.unbound("z") for x, p in zip(names, new.parameters, strict=True)
        )
        if looks_like_a_clause:
            message = f"this replaces the definition of {old.name.name} above it, whose parameters are all variables"
            self.notes.append(Note(message, new.at))

    def consider_parameters(self, header: Header, clauses: list[Clause]) -> None:
        for p in header.parameters if len(clauses) == 1 else ():
            word = p.name in ("zero", "True", "False", "def") and self.unbound(p.name)
            if word and p.name not in clauses[0].body.free and "let" not in header.keywords:
                self.notes.append(Note(f"{p.name} is read as the name of a parameter of {header.name.name}", header.at))

    # Lists of definitions

    def definitions(self, header: Header, signatures: Signatures, first: Binding | None = None) -> list[Binding]:
        """The definitions of one `let`. Each is in scope for the next."""
        bindings = [first or self.aligned_definition(header)]
        in_ml = "val" in header.keywords or "fun" in header.keywords
        while "let" in header.keywords:
            self.bind([bindings[-1].name])
            self.nesting += 1
            self.check_depth()
            if not (following := self.next_definition(header, signatures, in_ml)):
                self.bind([binding.name for binding in bindings], -1)
                self.nesting -= len(bindings)
                break
            bindings.append(self.aligned_definition(following, header))
        return bindings

    def aligned_definition(self, header: Header, leader: Header | None = None, in_where: bool = False) -> Binding:
        """A definition, which ends where another starts a line in the column of the first of its list."""
        key = "definitions", (leader or header).first.column, self.awaited
        self.aligned[key] += 1
        binding = self.definition(header, in_where=in_where)
        self.aligned[key] -= 1
        return binding

    def next_definition(self, leader: Header, signatures: Signatures, in_ml: bool) -> Header | None:
        """The header of a further definition of the list. `in_ml`, each has a keyword, and may stand anywhere."""
        start = self.position
        while True:
            local = self.awaited or (in_ml and self.token.kind == ";" and self.has_in(self.tokens[leader.start - 1]))
            separated = local and self.accept(";")
            keyword = self.token.text == "fun" or self.sense() == "def"
            lined_up = self.token.first and self.token.column == leader.first.column
            outside = not self.awaited and self.at_margin() and not in_ml
            if outside or not (separated or keyword or lined_up):
                break
            if header := self.header():
                return header
            if not (signature := self.signature()):
                break
            self.declare(signature, signatures)
        if self.token.kind != "in":
            self.position = start
        return None

    def declare(self, signature: Signature, signatures: Signatures) -> None:
        for name in signature.names:
            if name.text in signatures:
                raise PcfError(f"{name.text} is declared twice", self.span(name))
            signatures[name.text] = signature.type, self.span(name)

    def signed(self, binding: Binding, signatures: Signatures) -> Binding:
        if binding.name not in signatures:
            return binding
        return binding._replace(term=Ascribed(binding.term, signatures.pop(binding.name)[0], at=binding.term.at))

    def all_defined(self, signatures: Signatures) -> None:
        for name, (_, at) in signatures.items():
            error = PcfError if self.token.kind else IncompleteError
            raise error(f"unknown name {name}: it has a type, but no definition", at, "define it, or use --free")

    def let(self, first: Token, bindings: list[Binding], signatures: Signatures) -> Term:
        """The rest of a `let`, from `in` on."""
        bindings = [self.signed(binding, signatures) for binding in bindings]
        self.all_defined(signatures)
        self.expect("in")
        body = self.tail(first, [binding.name for binding in bindings])
        if self.accept("end"):
            self.closed = first
        return self.lets(first, bindings, body)

    def lets(self, first: Token, bindings: list[Binding], body: Term) -> Term:
        for binding in reversed(bindings):
            body = Let(binding.name, binding.term, body, at=self.since(first))
        return body

    def where(self, names: list[str]) -> list[Binding]:
        """The definitions after `where`, each after those that it uses. `names` gets their names."""
        self.take()
        signatures: Signatures = {}
        while signature := self.signature():
            self.declare(signature, signatures)
        if not (leader := self.header()):
            raise self.unexpected("a definition")
        found: dict[str, Binding] = {}
        header: Header | None = leader
        while header:
            if (name := header.name.name) in found:
                raise PcfError(f"{name} is defined twice in this where", header.at)
            others = [x for x in names if x != name]
            self.bind(others)
            found[name] = self.aligned_definition(header, leader, in_where=True)
            self.bind(others, -1)
            joined = self.sense() == "where" or (self.token.kind == "," and self.sees(self.header, 1))
            header = (joined and self.take() and self.header()) or self.next_definition(leader, signatures, False)
        names[:] = found
        bindings = [self.signed(found[name], signatures) for name in _in_order_of_use(found)]
        self.all_defined(signatures)
        return bindings


def _in_order_of_use(bindings: dict[str, Binding]) -> list[str]:
    from graphlib import CycleError, TopologicalSorter

    uses = {name: sorted((binding.term.free & bindings.keys()) - {name}) for name, binding in bindings.items()}
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        one, other = error.args[1][:2]
        raise PcfError(f"{one} and {other} are defined in terms of each other", bindings[one].headers[0].at) from None
