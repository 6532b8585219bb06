"""Reading one definition, with its clauses."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Sequence
from typing import NamedTuple

from operational.errors import Note, PcfError, Source, Span
from operational.syntax.expressions import ExpressionParser
from operational.syntax.headers import Header
from operational.syntax.lexer import Token
from operational.syntax.matching import Clause, Match, Rows, with_zeros
from operational.syntax.patterns import bound_by
from operational.syntax.scopes import Scope
from operational.syntax.shapes import Pattern, names_in, require_distinct, unpacked
from operational.syntax.spellings import WORDS
from operational.syntax.terms import Ascribed, Fix, Fun, RecFun, Term, Var
from operational.syntax.types import Type, arrows


class Binding(NamedTuple):
    name: str
    term: Term
    headers: list[Header]
    clauses: Sequence[Clause] = ()
    recursive: bool = False


Mark = tuple[int, int, int]
"""A position, and how many notes and doubts there were."""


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

    @abstractmethod
    def with_where(self, first: Token, names: list[str], term: Term) -> Term:
        """`term`, under the definitions of the `where` that comes next. `names` gets their names."""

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
            term = self.with_where(first, names, term)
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

    def function(
        self, patterns: Sequence[Pattern], result: Type | None, body: Term, itself: str | None, at: Span
    ) -> Term:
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
        names, body = self.without_tuples(patterns, body)
        for name, pattern in reversed(list(zip(names, patterns, strict=True))[bool(itself) :]):
            body = Fun(name, pattern.type, body, at=at)
        return RecFun(itself, names[0], patterns[0].type, target, body, at=at) if itself else body

    def without_tuples(self, patterns: Sequence[Pattern], body: Term) -> tuple[list[str], Term]:
        """A name for each parameter, and a body that starts by taking the tuples apart."""
        names: list[str] = []
        for pattern in patterns:
            names.append(self.unused("p" if pattern.parts else "u", names) if pattern.is_tuple else pattern.name)
        if tuples := [(name, p) for name, p in zip(names, patterns, strict=True) if p.is_tuple]:
            require_distinct(patterns, tuples[0][1].at)
        for name, pattern in reversed(tuples):
            body = unpacked(pattern, Var(name, at=pattern.at), body)
        return names, body

    # One definition

    def definition(
        self, header: Header, earlier: Sequence[Clause] = (), in_where: bool = False, joined: bool = False
    ) -> Binding:
        """What follows a header: its body, and any further clauses. `joined` to others, it leaves its name free."""
        mark, name = self.mark(header.start), header.name.name
        headers, clauses, rows = [header], list(earlier), Rows(earlier)
        always, declared = "rec" in header.keywords, header.recursive
        recursive = declared or bool(earlier) or ("let" not in header.keywords and not self.known(name))
        table = self.bound if declared else self.pending
        table[name] += recursive
        self.being_defined.append(name)
        while True:
            current = headers[-1]
            body = self.whole(bound_by(current.parameters), bool(current.parameters) or not in_where)
            clauses.append(Clause([p.pattern for p in current.parameters], body, current.at))
            rows.add(clauses[-1].patterns)
            if not (following := self.next_clause(header, rows)):
                break
            headers.append(following)
        self.being_defined.pop()
        table[name] -= recursive
        if len(clauses) == 1 and header.can_fail and not header.literal:
            return self.without_patterns(header, mark, in_where, joined)
        self.consider_parameters(header, clauses)
        mentioned = recursive and any(name in c.body.free and name not in names_in(c.patterns) for c in clauses)
        itself = name if (always or mentioned) and not joined else None
        result = next((h.result for h in headers if h.result), None)
        patterns, body = clauses[0][:2]
        if len(clauses) > 1 or header.can_fail:
            patterns, body = self.by_cases(clauses, name, header.start)
        term = self.function(patterns, result, body, itself, self.since(header.first))
        term = Ascribed(term, header.name.type, at=term.at) if header.name.type else term
        return Binding(name, term, headers, clauses, recursive)

    def without_patterns(self, header: Header, mark: Mark, in_where: bool, joined: bool) -> Binding:
        """In a definition that stands alone, words like `zero` and `tt` are the names of parameters."""
        self.rewind(mark)
        self.only_names.add(header.first)
        again = self.header(self.peek(-1) if "let" in header.keywords else None)
        assert again
        return self.definition(again._replace(keywords=header.keywords), in_where=in_where, joined=joined)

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
        names = bound_by(header.parameters)
        if header.result or not all(self.means_something(name) for name in names):
            return False
        plain = bool(header.parameters) and not any(p.type and p.pattern.parts != () for p in header.parameters)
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
        parameters = [Pattern(match.name_for(j), match.type_for(j)) for j in range(len(clauses[0].patterns))]
        body = match.on([Var(p.name, at=clauses[0].at) for p in parameters])
        self.consider_unreached(match, "clause")
        return parameters, body

    def match(self, clauses: list[Clause], avoid: Collection[str], start: int, of_a_case: bool) -> Match:
        clauses = with_zeros(clauses, of_a_case) if self.unbound("z") else clauses
        around = [*+self.bound, *self.scope.free] if self.last_hole >= start else None
        return Match(clauses, avoid, around, self.scope.integers)

    # Notes

    def consider_unreached(self, match: Match, noun: str) -> None:
        for i, clause in enumerate(match.clauses):
            if i not in match.reached:
                message = f"the {noun} {clause.at.text[:40]} is never reached: an earlier one always fits"
                self.notes.append(Note(message, clause.at))

    def consider_redefinition(self, old: Header, new: Header) -> None:
        names = [p.name or "_" for p in old.parameters]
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
