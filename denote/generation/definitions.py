"""Giving parts of a term names at the top level, and taking them away again."""

from __future__ import annotations

from itertools import count

from denote.generation.grammar import Grammar
from operational.limits import deep
from operational.syntax.substitution import substitute
from operational.syntax.terms import Defined, Definition, Let, Term, unfold


def with_definitions(g: Grammar, term: Term) -> Term:
    """`term` with some closed parts made definitions: small and large, values and computations, used once or often."""
    numbers = count(1)

    def define(body: Term) -> Term:
        defined = Defined(Definition(f"d{next(numbers)}", body))
        return define(defined) if g.chance(0.1) and not isinstance(body, Defined) else defined

    def visit(t: Term) -> Term:
        if isinstance(t, Let) and not t.bound.free and g.chance(0.7):
            return visit(substitute(t.body, {t.name: define(visit(t.bound))}))
        t = t.map(visit)
        return define(t) if not t.free and g.chance(0.5 if t.size > 1 else 0.15) else t

    return term.map(visit)


@deep
def written_out(term: Term) -> Term:
    """`term` without definitions. What they shared stays shared."""
    done: dict[int, Term] = {}

    def visit(t: Term) -> Term:
        if id(t := unfold(t)) not in done:
            done[id(t)] = t.map(visit)
        return done[id(t)]

    return visit(term)


@deep
def definitions_in(term: Term) -> list[Definition]:
    """Those that `term` uses, each after those that it uses."""
    found: dict[Definition, None] = {}

    def visit(t: Term) -> None:
        if isinstance(t, Defined) and t.definition not in found:
            visit(t.definition.body)
            found[t.definition] = None
        for _, part in t.parts():
            visit(part)

    visit(term)
    return list(found)
