"""The terms that are shown by a name: recursions, iterates, and the user's definitions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from denote.proofs.core import Context, TooLarge, core_of
from denote.proofs.equations import free_in_order
from denote.proofs.goals import Recursion
from denote.proofs.rules import Bindings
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
        while isinstance(head, Fun) and arguments and isinstance(arguments[0], Var) and not self.covers(head):
            head, inner = spine(substitute(head.body, {head.name: arguments[0]}))
            arguments = [*inner, *arguments[1:]]
        return apply(head, arguments)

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
