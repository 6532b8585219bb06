"""Making a term smaller while it stays interesting."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice

from more_itertools import ilen

from denote.generation.positions import positions
from operational.syntax.substitution import replace_at, substitute
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Defined,
    Definition,
    Fix,
    FixOp,
    Fun,
    Let,
    Num,
    Pair,
    Project,
    RecFun,
    Term,
    Unit,
    Var,
    omega,
    subterms,
)
from operational.syntax.types import NAT

_CONSTANTS = (Num(0), Num(1), Bool(True), Bool(False), omega(), Fix("x", NAT, Var("x")), Fun("x", None, Num(0)))
_WITH_PAIRS = (Unit(), Pair(Num(0), Num(0)))


def shrink(term: Term, interesting: Callable[[Term], bool], attempts: int) -> Term:
    """A smaller term with the same free variables or fewer, of which `interesting` is true too."""
    tried = {term}
    while True:
        bound = _weight(term)
        for candidate in islice(_simpler(term), attempts):
            if candidate.free <= term.free and candidate not in tried and _weight(candidate) < bound:
                tried.add(candidate)
                if len(tried) > attempts:
                    return term
                if interesting(candidate):
                    term = candidate
                    break
        else:
            return term


def _weight(term: Term) -> tuple[int, int]:
    nodes = [t for _, t in positions(term)]
    hidden = sum(2 * ilen(subterms(t)) for t in nodes if isinstance(t, Defined))
    written = sum(t.type.size for t in nodes if isinstance(t, Fun | Fix) and t.type)
    return len(nodes) + hidden, written + sum(_weight_of_leaf(t) for t in nodes)


def _weight_of_leaf(term: Term) -> int:
    return abs(term.value) + (term.value < 0) if isinstance(term, Num) else isinstance(term, Var)


def _simpler(term: Term) -> Iterator[Term]:
    extra = _WITH_PAIRS if any(isinstance(t, Pair | Project | Unit) for _, t in positions(term)) else ()
    for path, part in positions(term):
        for replacement in chain(_replacements(part), extra):
            yield replace_at(term, path, replacement)


def _replacements(term: Term) -> Iterator[Term]:
    yield from _CONSTANTS
    inside = sorted([t for _, t in islice(positions(term), 1, 40)], key=lambda t: t.size)
    yield from inside
    for t in inside:  # A part on its own, with a number still to be computed for what was bound around it.
        if t.size > 1 and len(loose := t.free - term.free) == 1:
            yield substitute(t, dict.fromkeys(loose, Binary("+", Num(0), Num(1))))
    match term:
        case Num(n) if n > 1:
            yield from (Num(n // 2), Num(n - 1))
        case Num(n) if n < 0:
            yield from (Num(-n), Num(n // 2), Num(n + 1))
        case Project(i, Fix(p, _, Pair() as pair)):  # One function of several, which then calls only itself.
            yield Fix(p, None, _unprojected(pair.parts()[i][1], p))
        case Let(x, u, t) | App(Fun(x, _, t), u):
            yield from (substitute(t, {x: u}), Let(x, u, t))
        case FixOp(Fun(f, τ, t)):
            yield Fix(f, τ, t)
        case App(Fix(f, _, Fun(x, _, t)) | RecFun(f, x, _, _, t), u):
            yield from (Let(x, u, substitute(t, {f: Fun(x, None, constant)})) for constant in _CONSTANTS[:3])
        case Defined(definition):
            yield from (t for _, t in islice(positions(definition.body), 1, 40))
            yield from (Defined(Definition(definition.name, t)) for t in _simpler(definition.body) if not t.free)
    if isinstance(term, Fun | Fix):
        yield type(term)(term.name, None, term.body)
    for names, part in term.parts():  # Drop the construct, and give what it bound a value.
        if not part.free.isdisjoint(names):
            yield from (substitute(part, dict.fromkeys(names, constant)) for constant in _CONSTANTS[:3])


def _unprojected(term: Term, p: str) -> Term:
    if isinstance(term, Project) and term.pair == Var(p):
        return term.pair
    return term.map(lambda part: _unprojected(part, p)) if p in term.free else term
