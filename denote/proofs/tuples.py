"""Recursions on tuples, and tuples of recursions, as plain ones. Each rewriting keeps the denotation."""

from __future__ import annotations

from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Fix, Fun, Pair, Project, Term, Var, apply, subterms
from operational.syntax.types import Product, Type, arrows, uncurry

_MAX_MUTUAL = 4


def fix(name: str, body: Term) -> Term:
    """fix name. body. A tuple of functions, as `let rec … and …` makes, is solved for one function at a time.

    That is Bekić's theorem. By value it holds too, since such a tuple is never ⊥.
    """
    if name not in body.free:
        return body
    if not (isinstance(body, Pair) and 0 < len(functions_in(body)) <= _MAX_MUTUAL):
        return Fix(name, None, body)
    first, _, rest = name.partition("_")  # The reader names the tuple after its functions.
    f = Var(fresh(first if first.isidentifier() else "f", taken := _names(body)))
    g = Var(fresh(rest if rest.isidentifier() else "g", {*taken, f.name}))
    t, u = (projected(part, name, Pair(f, g)) for part in (body.first, body.second))
    second = fix(g.name, u)
    whole = fix(f.name, substitute(t, {g.name: second}))
    return Pair(whole, substitute(second, {f.name: whole}))


def functions_in(term: Term) -> list[Term]:
    """The parts of a tuple of funs, and nothing for any other term."""
    if isinstance(term, Pair) and isinstance(term.first, Fun):
        return (rest := functions_in(term.second)) and [term.first, *rest]
    return [term] if isinstance(term, Fun) else []


def projected(term: Term, name: str, pair: Term) -> Term:
    """term[pair/name], with its projections carried out. No binder of the term may capture a variable of the pair,
    and by value no part of the pair may be ⊥ unless all are."""
    if term == Var(name):
        return pair
    if name not in term.free:
        return term
    term = term.rebuild(
        [(bound, part if name in bound else projected(part, name, pair)) for bound, part in term.parts()]
    )
    return term.pair.parts()[term.index][1] if isinstance(term, Project) and term.pair in _suffixes(pair) else term


def _suffixes(term: Term) -> list[Term]:
    return [term, *_suffixes(term.second)] if isinstance(term, Pair) else []


def curried(recursion: Fix) -> Term:
    """A typed recursion that takes tuples, by one that takes their parts.

    With U for uncurrying and C for currying, U ∘ C ∘ F = F, and so fix F = U (fix (C ∘ F ∘ U)).
    """
    parameters, body = dict[str, Type](), recursion.body
    while isinstance(body, Fun) and body.type and body.name not in (*parameters, recursion.name):
        parameters[body.name], body = body.type, body.body
    if not any(isinstance(σ, Product) for σ in parameters.values()) or not recursion.type:
        return recursion
    taken, parts = {recursion.name, *parameters, *body.free}, dict[str, Type]()
    written = {
        t.argument: t.function.name for t in subterms(body) if isinstance(t, App) and isinstance(t.function, Fun)
    }

    def spread(whole: Term, σ: Type, name: str) -> Term:
        if not isinstance(σ, Product):
            parts[x := name if whole == Var(name) and name in parameters else fresh(name, {*taken, *parts})] = σ
            return Var(x)
        names = [written.get(Project(i, Var(name)), f"{name}{i + 1}") for i in (0, 1)]
        return Pair(*[spread(Project(i, whole), σ.parts()[i], names[i]) for i in (0, 1)])

    def uncurried(function: Term) -> Term:
        given = [leaf for x, σ in parameters.items() for leaf, _ in leaves(Var(x), σ)]
        return substitute(_abstracted(parameters, apply(Var(recursion.name), given)), {recursion.name: function})

    tuples = {x: spread(Var(x), σ, x) for x, σ in parameters.items()}
    body = substitute(body, tuples | {recursion.name: uncurried(Var(recursion.name))})
    sources, target = uncurry(recursion.type)
    τ = arrows([*parts.values(), *sources[len(parameters) :]], target)
    return uncurried(Fix(recursion.name, τ, _abstracted(parts, body)))


def leaves(whole: Term, σ: Type) -> list[tuple[Term, Type]]:
    """The projections that take a tuple apart, each with its type."""
    if not isinstance(σ, Product):
        return [(whole, σ)]
    return [*leaves(Project(0, whole), σ.first), *leaves(Project(1, whole), σ.second)]


def _abstracted(parameters: dict[str, Type], body: Term) -> Term:
    for x, σ in reversed(parameters.items()):
        body = Fun(x, σ, body)
    return body


def _names(term: Term) -> set[str]:
    return {x for t in subterms(term) for bound, _ in t.parts() for x in bound} | term.free
