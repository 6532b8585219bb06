"""Reading the lists of definitions that `let`, `and` and `where` make."""

from __future__ import annotations

from operational.errors import IncompleteError, PcfError, Source, Span
from operational.syntax.definitions import Binding, DefinitionParser
from operational.syntax.headers import Header, Signature
from operational.syntax.lexer import Token
from operational.syntax.scopes import Scope
from operational.syntax.shapes import NOTHING, Pattern, fixed, let, projections, require_distinct, tuple_pattern
from operational.syntax.terms import Ascribed, Term, Var, tuple_of
from operational.syntax.types import Type

Signatures = dict[str, tuple[Type, Span]]


class BindingParser(DefinitionParser):
    def __init__(self, source: Source, scope: Scope, allow_free: bool) -> None:
        super().__init__(source, scope, allow_free)
        self.joined: dict[Token, list[str]] = {}
        """For the first token of a recursive definition, its name and those joined to it. See `wheres`."""

    def definitions(self, header: Header, signatures: Signatures, first: list[Binding] | None = None) -> list[Binding]:
        """The definitions of one `let`. Each is in scope for the next."""
        bindings = list(latest := first or self.aligned_definition(header))
        in_ml = "val" in header.keywords or "fun" in header.keywords
        while "let" in header.keywords:
            self.bind([binding.name for binding in latest])
            self.nesting += len(latest)
            self.check_depth()
            if not (following := self.next_definition(header, signatures, in_ml)):
                self.bind([binding.name for binding in bindings], -1)
                self.nesting -= len(bindings)
                break
            bindings += (latest := self.aligned_definition(following, header))
        return bindings

    def aligned_definition(self, header: Header, leader: Header | None = None, in_where: bool = False) -> list[Binding]:
        """A definition, which ends where another starts a line in the column of the first of its list."""
        key = "definitions", (leader or header).first.column, self.awaited
        self.aligned[key] += 1
        if header.name.pattern.is_tuple:
            bindings = self.of_a_tuple(header, in_where)
        elif header.recursive and not in_where and self.unbound("and"):
            bindings = self.recursive_definitions(header)
        else:
            bindings = [self.definition(header, in_where=in_where)]
        self.aligned[key] -= 1
        return bindings

    def of_a_tuple(self, header: Header, in_where: bool) -> list[Binding]:
        """`(a, b) = t` defines `a_b = t`, and then its parts."""
        pattern = header.name.pattern._replace(type=header.result or header.name.type)
        require_distinct([pattern], pattern.at)
        term = self.whole(pattern.names if header.recursive else (), not in_where)
        if pattern.parts == () and not header.result:
            return [Binding(NOTHING, term, [header])]
        return self.with_parts(pattern, term, header)

    def with_parts(self, pattern: Pattern, term: Term, header: Header) -> list[Binding]:
        name = self.name_for_tuple(pattern)
        if header.recursive:
            term = fixed(pattern, name, term, self.since(header.first))
        elif pattern.type:
            term = Ascribed(term, pattern.type, at=term.at)
        parts = projections(pattern, Var(name, at=term.at))
        return [Binding(x, t, [header]) for x, t in [(name, term), *parts]]

    def name_for_tuple(self, pattern: Pattern) -> str:
        names = [x.rstrip("'") for x in pattern.names if x != "_"]
        return self.unused("_".join(names[:3] if len(names) > 1 else [*names, "pair"]))

    def recursive_definitions(self, header: Header) -> list[Binding]:
        """`rec f x = t and g y = u` is `rec (f, g) = (fun x. t, fun y. u)`."""
        names = [] if self.skimming else self.joined.get(header.first, [])
        self.bind(names)
        self.joinable += 1
        members = [self.definition(header, joined=bool(names))]
        mark = self.mark()
        while (self.skimming or len(members) < len(names)) and self.sense() == "and":
            if not (following := self.header(self.take())) or following.name.pattern.is_tuple:
                raise PcfError("and joins definitions of names, not of tuples", following and following.at)
            members.append(self.definition(following._replace(keywords=header.keywords), joined=True))
        self.joinable -= 1
        self.bind(names, -1)
        if self.skimming and len(members) > 1:
            if self.defines_and(members):
                self.rewind(mark)
                del members[1:]
            else:
                self.joined[header.first] = [member.name for member in members]
        if len(members) == 1:
            return members
        for i, member in enumerate(members):
            if member.name in [other.name for other in members[:i]]:
                raise PcfError(f"{member.name} is defined twice in this recursion", member.headers[0].at)
        at = self.since(header.first)
        pattern = tuple_pattern([Pattern(member.name) for member in members], at)
        return self.with_parts(pattern, tuple_of([member.term for member in members], at), header)

    def defines_and(self, members: list[Binding]) -> bool:
        """Whether `and x y = …`, where an item may start, is rather the definition of a function called `and`."""
        first, second = members[:2]
        header = second.headers[0]
        word = self.tokens[header.start - 1]
        if self.awaited or not word.first or word.column > self.margin or self.token.kind == "in":
            return False
        if not self.only_as("and", self.opens_definition):
            return True
        calls_on = any(self.unbound(member.name) and member.name in first.term.free for member in members[1:])
        used_later = second.name in [token.text for token in self.tokens[self.position :] if token.first]
        return len(header.parameters) == 1 and not (calls_on or first.name in second.term.free or used_later)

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
        if self.token.text == "and" and self.opens_definition():
            raise self.unexpected("in", "and joins definitions only after let rec")
        self.expect("in")
        body = self.tail(first, [binding.name for binding in bindings])
        if self.accept("end"):
            self.closed = first
        return self.lets(first, bindings, body)

    def lets(self, first: Token, bindings: list[Binding], body: Term) -> Term:
        for binding in reversed(bindings):
            body = let(binding.name, binding.term, body, self.since(first))
        return body

    def with_where(self, first: Token, names: list[str], term: Term) -> Term:
        return self.lets(first, self.where(names), term)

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
            own = header.name.pattern.names
            others = [x for x in names if x not in own]
            self.bind(others)
            for binding in self.aligned_definition(header, leader, in_where=True):
                if found.setdefault(binding.name, binding) is not binding:
                    raise PcfError(f"{binding.name} is defined twice in this where", header.at)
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
