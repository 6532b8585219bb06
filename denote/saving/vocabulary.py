"""Names for variables and definitions under which some terms read back as themselves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from unicodedata import normalize

from denote.proofs.rules import HOLE
from operational.errors import PcfError, Source
from operational.limits import deep
from operational.syntax.lexer import tokenize
from operational.syntax.printer import show
from operational.syntax.substitution import fresh
from operational.syntax.terms import Defined, Definition, Term, Var


def is_name(text: str) -> bool:
    """Whether a program can bind it, spelt just so."""
    try:
        tokens = [(token.kind, token.text) for token in islice(tokenize(Source("", text)), 2)]
    except PcfError:
        return False
    return tokens == [("name", text), ("", "")] and text[0] != "@"


class Vocabulary:
    """A variable keeps its name if that is one. A definition keeps its own unless something else would hide it."""

    def __init__(self, terms: Sequence[Term], variables: Iterable[str]) -> None:
        """The terms will be read with any of the `variables` in scope."""
        outermost = dict.fromkeys([*variables, *sorted({x for term in terms for x in term.free} - {HOLE.name})])
        self._bound, self._seen = Counter(outermost.keys()), dict(outermost)
        self._hidden: dict[Definition, bool] = {}  # Each comes after those that it uses.
        with deep:
            for term in terms:
                self._survey(term)
        self._taken = set(self._seen)
        self._spellings = {x: x if is_name(x) else self._new_name(x) for x in self._seen}
        self._scope: dict[str, Term] = {self.variable(x): Var(self.variable(x)) for x in outermost}
        self._defined: dict[Definition, Term] = {}
        self._definitions: dict[tuple[str, Term], Definition] = {}
        hidden = {definition.name for definition, is_hidden in self._hidden.items() if is_hidden}
        with deep:
            for definition in self._hidden:
                self._define(definition, definition.name in hidden)

    def variable(self, name: str) -> str:
        return self._spellings[name]

    @deep
    def text(self, term: Term) -> str:
        return show(self._respelt(term), self._scope)

    def definitions(self) -> list[tuple[str, str]]:
        """Each name with the text that it stands for, which uses only those before it."""
        return [(definition.name, show(definition.body, self._scope)) for definition in self._definitions.values()]

    def _survey(self, term: Term) -> None:
        if isinstance(term, Defined):
            definition = term.definition
            if definition not in self._hidden:
                self._survey(definition.body)
            self._hidden[definition] = self._hidden.get(definition, False) or self._bound[definition.name] > 0
        for names, part in term.parts():
            self._seen |= dict.fromkeys(names)
            self._bound.update(names)
            self._survey(part)
            self._bound.subtract(names)

    def _define(self, definition: Definition, hidden: bool) -> None:
        """Two definitions that say the same become one."""
        name, body = key = definition.name, self._respelt(definition.body)
        if key not in self._definitions:
            if hidden or name in self._scope or not is_name(name) or (name in self._taken and name not in self._seen):
                name = self._new_name(name)
            self._taken.add(name)
            self._definitions[key] = Definition(name, body)
            self._scope[name] = Defined(self._definitions[key])
        self._defined[definition] = Defined(self._definitions[key])

    def _new_name(self, like: str) -> str:
        plain = "".join(c for c in normalize("NFKC", like) if c.isalnum() or c in "_'")
        self._taken.add(name := fresh(plain if is_name(plain) else "x", self._taken))
        return name

    def _respelt(self, term: Term) -> Term:
        if isinstance(term, Var):
            return Var(self._spellings.get(term.name, term.name))
        if isinstance(term, Defined):
            return self._defined[term.definition]
        return term.rebuild([(tuple(map(self.variable, xs)), self._respelt(part)) for xs, part in term.parts()])
