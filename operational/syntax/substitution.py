"""Putting one term into another: substitution avoids capture, and filling a context invites it."""

from __future__ import annotations

from collections.abc import Container, Mapping

from operational.limits import deep
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Definition,
    Fix,
    Fun,
    Hole,
    Num,
    Part,
    Path,
    RecFun,
    Term,
    Var,
    may_mention,
    unfold,
)

Renamings = list[tuple[str, str]]
_WORTH_SHARING = 200


def fresh(name: str, taken: Container[str]) -> str:
    """A name like `name` that is not taken: x', x'', then x3, x4, …"""
    stem, count = name.rstrip("'"), 0
    while name in taken:
        count += 1
        name = stem + "'" * count if count < 3 else f"{stem}{count}"
    return name


class Substitution:
    """t[u₁/x₁, …, uₙ/xₙ], all at once. Bound variables that would capture are renamed, and noted.

    Use it under `deep`.
    """

    __slots__ = ("done", "incoming", "names", "renamed", "terms")

    def __init__(self, terms: Mapping[str, Term], renamed: Renamings | None = None) -> None:
        self.terms, self.names = terms, terms.keys()
        self.renamed = renamed
        self.incoming = {x for u in terms.values() for x in u.free}
        self.done: dict[int, Term] = {}

    def into(self, term: Term) -> Term:
        if type(term) is Var:
            return self.terms.get(term.name, term)
        if not may_mention(term, self.names):
            return term
        if term.size <= _WORTH_SHARING:
            if type(term) is App:  # Most of the work is in these two, so they take a short cut.
                return App(self.into(term.function), self.into(term.argument), at=term.at)
            if type(term) is Binary:
                return Binary(term.op, self.into(term.left), self.into(term.right), at=term.at)
        elif id(term) in self.done:
            return self.done[id(term)]
        result = term.rebuild([self._under(xs, t) if xs else (xs, self.into(t)) for xs, t in term.parts()])
        self.done[id(term)] = result
        return result

    def _under(self, names: tuple[str, ...], body: Term) -> Part:
        if self.incoming.isdisjoint(names) and self.names.isdisjoint(names):
            return names, self.into(body)
        terms = {x: u for x, u in self.terms.items() if x not in names and may_mention(body, {x})}
        if not terms:
            return names, body
        incoming = {y for x, u in terms.items() if u.free and x in body.free for y in u.free}
        new_names: dict[str, str] = {}
        for x in dict.fromkeys(names):
            if x in incoming:
                new_names[x] = fresh(x, {*incoming, *body.free, *names, *new_names.values()})
                terms[x] = Var(new_names[x])
                if self.renamed is not None:
                    self.renamed.append((x, new_names[x]))
        return tuple([new_names.get(x, x) for x in names]), Substitution(terms, self.renamed).into(body)


@deep
def substitute(term: Term, terms: Mapping[str, Term]) -> Term:
    """`term` with each of the given variables replaced, where it is free, without capture."""
    return Substitution(terms).into(term)


@deep
def fill(context: Term, term: Term) -> Term:
    """C[t]. The binders around the hole capture the free variables of t."""

    def visit(part: Term) -> Term:
        if isinstance(part, Hole):
            return term
        if isinstance(part, Defined):
            return part
        return part.map(visit)

    return visit(context)


def subterm_at(term: Term, path: Path) -> Term:
    for index in path:
        term = unfold(term).parts()[index][1]
    return term


def replace_at(term: Term, path: Path, new: Term) -> Term:
    """`term` with `new` put at `path`, capturing as `fill` does."""
    around = []
    for index in path:
        around.append(unfold(term))
        term = around[-1].parts()[index][1]
    for outer, index in zip(reversed(around), reversed(path), strict=True):
        parts = list(outer.parts())
        parts[index] = parts[index][0], new
        new = outer.rebuild(parts)
    return new


@deep
def erase(term: Term) -> Term:
    """`term` without what matters only to typing it in its place: ascriptions, and type variables."""
    done: dict[int, Term] = {}

    def visit(t: Term) -> Term:
        if type(t) in (Var, Num, Bool):
            return t
        if id(t) not in done:
            done[id(t)] = strip(t)
        return done[id(t)]

    def strip(t: Term) -> Term:
        match t:
            case Ascribed(inner, _):
                return visit(inner)
            case Defined(definition):
                if id(definition) not in done:
                    body = visit(definition.body)
                    same = body is definition.body
                    done[id(definition)] = t if same else Defined(Definition(definition.name, body, definition))
                return done[id(definition)]
            case Fun(x, τ, body) | Fix(x, τ, body) if τ and not τ.closed:
                return (Fun if isinstance(t, Fun) else Fix)(x, None, visit(body))
            case RecFun(f, x, σ, τ, body) if (σ and not σ.closed) or (τ and not τ.closed):
                return RecFun(f, x, None, None, visit(body))
        parts = [(names, visit(part)) for names, part in t.parts()]
        unchanged = all(new is old for (_, new), (_, old) in zip(parts, t.parts(), strict=True))
        return t if unchanged else t.rebuild(parts)

    return visit(term)
