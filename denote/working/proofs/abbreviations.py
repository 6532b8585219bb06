"""The terms that are shown by a name: recursions, iterates, and the user's definitions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from denote.proofs.core import Context, TooLarge, core_of
from denote.proofs.equations import free_in_order
from denote.proofs.goals import Recursion
from denote.proofs.rules import Bindings
from denote.proofs.tuples import functions_in
from denote.provers.calls import parts_of
from denote.provers.recursions import bindings_in, untyped
from denote.provers.scenes import Workshop
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    POR,
    App,
    Defined,
    Fix,
    Fun,
    Let,
    Num,
    Pair,
    Project,
    RecFun,
    Term,
    Var,
    apply,
    is_omega,
    spine,
    subterms,
)

_MAX_DEFINITIONS = 60


class Abbreviations:
    def __init__(self, shop: Workshop, written: Sequence[Term]) -> None:
        """The user's definitions are those that the `written` terms use."""
        self.shop = shop
        self.given: dict[Term, str] = {POR: "por"}
        for name, body in list(dict(pair for term in written for pair in bindings_in(term)).items())[:_MAX_DEFINITIONS]:
            with suppress(TooLarge):
                self.given.setdefault(untyped(core_of(body, None, {}, shop.conventions, shop.budget)), name)
        self.lets = {t.name for term in written for t in subterms(term) if isinstance(t, Let)}
        """The variables that a let binds. The core writes that as an application."""
        self.recursive = {t.name for term in written for t in subterms(term) if isinstance(t, Fix) and not is_omega(t)}
        self.recursive |= {t.itself for term in written for t in subterms(term) if isinstance(t, RecFun)}
        """The names that the user gave to recursions."""
        mutual = [t for term in written for t in subterms(term) if isinstance(t, Fix) and functions_in(t.body)[1:]]
        self.members = {x for t in mutual for x in (t.name, *t.members)}
        """The names of the mutual recursions, and of their functions."""
        self.definitions: dict[Term, str] = {}
        """Those of them that have come up, and are no recursions."""
        self.stages: dict[Term, str] = {}
        """Each iterate that comes next, with the name of the one before it."""
        self.firsts: set[Term] = set()

    def iterating(self, recursions: Bindings) -> None:
        """From here on, a fixed-point induction on these is under way."""
        for x, term in recursions:
            self.stages[Recursion.of(term).after(Var(x))] = x
            self.firsts.add(Recursion.of(term).least)

    def stated(self, term: Term, Γ: Context) -> Term:
        """A goal's side as it is written: its recursions have names, and its arguments stand for its parameters."""
        head, arguments = spine(self.named(term, Γ))
        if isinstance(head, Fun) and head.body == Num(0) and [type(t) for t in arguments] == [App]:
            return App(head, self.stated(arguments[0], Γ))  # It asks whether a side is ⊥.
        while True:
            if isinstance(head, Project) and (part := _selected(head)) != head:
                head, inner = spine(part)
                arguments = [*inner, *arguments]
            elif isinstance(head, Fun) and arguments and self.takes(head, given := _selected(arguments[0])):
                head, inner = spine(substitute(head.body, {head.name: given}))
                arguments = [*inner, *arguments[1:]]
            else:
                return apply(head, arguments)

    def takes(self, function: Fun, argument: Term) -> bool:
        """Whether the argument is written in at once: a variable, or the functions of a mutual recursion."""
        member = function.name in self.members and _is_made_of_functions(argument)
        return (isinstance(argument, Var) or member) and not self.covers(function)

    def named(self, term: Term, Γ: Context) -> Term:
        recursions = self.shop.recursions
        if isinstance(term, Defined) or is_omega(term) or term in self.stages:
            return term
        if isinstance(term, Fix):
            captured = free_in_order(term)
            return apply(recursions.name(term, [Γ[x] for x in captured]), list(map(Var, captured)))
        if not isinstance(term, Fun):
            return term.map(lambda part: self.named(part, Γ))
        assert term.type
        result = Fun(term.name, term.type, self.named(term.body, {**Γ, term.name: term.type}))
        if term in recursions.named:
            return recursions.named[term]
        if not term.free and (name := self.given.get(untyped(term))):
            self.definitions[result] = name
        return result

    def covers(self, term: Term) -> bool:
        return term in self.definitions or term in self.stages

    def calls(self, term: Term) -> list[Term]:
        """The outermost uses of definitions and of next iterates, with their arguments."""
        found, inside = [], set[int]()
        for part in parts_of(term):
            if id(part) not in inside and self.covers(head := spine(part)[0]):
                found.append(part)
                inside.update(id(t) for t in parts_of(part) if spine(t)[0] is head)
        return found


def _selected(term: Term) -> Term:
    """A part of a tuple of functions, in place of the projection that picks it."""
    if isinstance(term, Project) and isinstance(pair := _selected(term.pair), Pair) and _is_made_of_functions(pair):
        return pair.parts()[term.index][1]
    return term


def _is_made_of_functions(term: Term) -> bool:
    """Then it is not ⊥, even by value."""
    if isinstance(term, Pair):
        return _is_made_of_functions(term.first) and _is_made_of_functions(term.second)
    head, captured = spine(term)
    if isinstance(head, Defined) and all(map(_is_value, captured)):
        recursion = Recursion.of(head)
        return len(captured) == len(recursion.parameters) and isinstance(recursion.fix.body, Fun)
    return isinstance(term, Fun)


def _is_value(term: Term) -> bool:
    return isinstance(term, Var) or _is_made_of_functions(term)
