"""Recursions under names. In a proof each fix is a closed, named function of the variables that it captures, so
`let rec go i = … n … in go 0` is written `go n 0`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeGuard

from denote.proofs.core import TooLarge, core_of, type_in
from denote.proofs.equations import free_in_order
from denote.proofs.goals import Recursion
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh
from operational.syntax.terms import Defined, Definition, Fix, Fun, Let, Term, is_omega, subterms
from operational.syntax.types import Type, uncurry

_MAX_NAMES = 60


class Recursions:
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.conventions, self.budget = conventions, budget
        self.named: dict[Term, Defined] = {}
        self.given: dict[Term, str] = {}
        """The user's names for terms, by their cores without types."""
        self.taken: set[str] = set()
        """The names of recursions and of the goal's variables."""

    def learn_names(self, terms: Sequence[Term]) -> None:
        bound = [pair for term in terms for pair in bindings_in(term)]
        for name, body in dict(bound[:_MAX_NAMES]).items():
            with suppress(TooLarge):
                if is_recursive(core := core_of(body, None, {}, self.conventions, self.budget)):
                    self.given.setdefault(untyped(core), name)

    def name(self, fix: Fix, types: Sequence[Type]) -> Defined:
        """For a fix whose free variables have those types."""
        closed: Term = fix
        for x, τ in reversed(list(zip(free_in_order(fix), types, strict=True))):
            closed = Fun(x, τ, closed)
        if closed not in self.named:
            own = set(free_in_order(fix)) | {p.name for p in leading_functions(fix.body)}
            name = fresh(self.given.get(untyped(closed), fix.name), self.taken | own)
            self.taken.add(name)
            self.named[closed] = Defined(Definition(name, closed))
        return self.named[closed]


def parameters(recursion: Term) -> list[tuple[str, Type]]:
    """Distinct names for all the arguments of a recursion, the captured variables first."""
    r, names = Recursion.of(recursion), list[str]()
    written = [p.name for p in (*r.parameters, *leading_functions(r.fix.body))]
    sources = uncurry(type_in(recursion, {}))[0]
    for i in range(len(sources)):
        names.append(fresh(written[i] if i < len(written) else "x", names))
    return list(zip(names, sources, strict=True))


def leading_functions(term: Term) -> list[Fun]:
    found = []
    while isinstance(term, Fun):
        found.append(term)
        term = term.body
    return found


def is_fix(term: Term) -> TypeGuard[Fix]:
    return isinstance(term, Fix) and not is_omega(term)


def is_recursive(term: Term) -> bool:
    return any(map(is_fix, subterms(term)))


def untyped(term: Term) -> Term:
    term = term.map(untyped)
    return type(term)(term.name, None, term.body) if isinstance(term, Fun | Fix) else term


def bindings_in(term: Term) -> Iterator[tuple[str, Term]]:
    for t in subterms(term):
        named = [(p.definition.name, p.definition.body) for _, p in t.parts() if isinstance(p, Defined)]
        yield from named
        if isinstance(t, Let) and not t.bound.free:
            yield t.name, t.bound
    if isinstance(term, Defined):
        yield term.definition.name, term.definition.body
