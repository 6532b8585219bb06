"""⟦t⟧₀, ⟦t⟧₁, … as programs with no recursion but Ω."""

from __future__ import annotations

from contextlib import suppress

from denote.working.denoting.displays import Displayer
from denote.working.denoting.expressions import BOTTOM, program
from denote.working.denoting.recursions import Types, functional_of
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Ascribed, Defined, Definition, FixOp, Fun, Let, Num, Rec, Term, Var, subterms
from operational.syntax.types import Type

_MAX_NODES = 700
_STEPS = 150_000


@deep
def approximants(term: Term, τ: Type, depth: int, conventions: Conventions, budget: Budget) -> list[Term]:
    """For a closed term. They are simplified while that is quick, and then written out. The list ends early only if
    the time is up."""
    found: list[Term] = []
    with suppress(*OUT_OF_BOUNDS):
        if sum(1 for _ in subterms(term)) <= _MAX_NODES:
            simple = _Simplified(term, conventions, Budget(budget.seconds_left / 2, _STEPS))
            for k in range(depth + 1):
                found.append(simple.cases(simple.cut(term, k), τ))
    with suppress(*OUT_OF_BOUNDS):
        for k in range(len(found), depth + 1):
            found.append(_Cutting(conventions, budget).cut(term, k))
    return found


class _Cutting:
    """Writes Fᵏ(⊥) for each fix. By value F is not strict, so its argument is passed as a function of nothing."""

    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.by_value, self.budget = conventions.by_value, budget
        self.definitions: dict[tuple[Definition, int], Term] = {}

    def cut(self, term: Term, k: int) -> Term:
        self.budget.tick()
        if isinstance(term, Defined):
            if (key := (term.definition, k)) not in self.definitions:
                self.definitions[key] = self.cut(term.definition.body, k)
            return self.definitions[key]
        if isinstance(term, FixOp) and self.by_value:
            return BOTTOM
        if isinstance(term, Rec) or not (found := functional_of(term)):
            return self.kept(term.map(lambda part: self.cut(part, k)))
        return self.iterate(term, found[0], self.cut(found[1], k), k)

    def kept(self, term: Term) -> Term:
        return term

    def iterate(self, written: Term, f: str, body: Term, k: int) -> Term:
        F, idle = Var(fresh("F", body.free)), fresh("u", body.free | {f})
        functional = Fun(f, None, Fun(idle, None, substitute(body, {f: App(Var(f), Num(0))})))
        result: Term = Fun(idle, None, BOTTOM)
        for _ in range(k):
            self.budget.tick()
            result = App(F, result)
        return Let(F.name, functional, App(result, Num(0)))


class _Simplified(_Cutting):
    def __init__(self, term: Term, conventions: Conventions, budget: Budget) -> None:
        super().__init__(conventions, budget)
        self.algebra, self.types = Displayer(conventions, budget), Types(term, {}, budget)
        self.algebra.partial = {found[0] for t in subterms(term) if (found := functional_of(t))}
        self.algebra.partial |= {t.result for t in subterms(term) if isinstance(t, Rec)}
        self.chains: dict[tuple[str, Term], list[Term]] = {}

    def kept(self, term: Term) -> Term:
        return term.term if isinstance(term, Ascribed) else term

    def iterate(self, written: Term, f: str, body: Term, k: int) -> Term:
        chain, τ = self.chains.setdefault((f, body), [BOTTOM]), self.types.of(written)
        while len(chain) <= k:
            following = substitute(body, {f: chain[-1]})
            chain.append(self.cases(following, τ) if τ else following)
        return chain[k]

    def cases(self, term: Term, τ: Type) -> Term:
        return program(self.algebra.display(term, τ, term.free))
