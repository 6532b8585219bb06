"""Shapes with pairs and unit: parts that are not needed, recursion at a product type, and functions of tuples."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from denote.generation.binders import binding, function
from denote.generation.demands import perhaps, risky
from denote.generation.grammar import Grammar, Visible, typed_omega
from denote.generation.idioms import branching, with_numbers
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    App,
    Fix,
    FixOp,
    Fun,
    Ifz,
    Let,
    LetUnit,
    Num,
    Pair,
    Project,
    RecFun,
    Term,
    Unit,
    Var,
    apply,
    spine,
    tuple_of,
)
from operational.syntax.types import NAT, UNIT, Arrow, Product, Type, arrows, product, uncurry

TWO_NUMBERS = Product(NAT, NAT)
_Packed = Mapping[str, Sequence[Type]]
"""For each function that now takes a tuple, the types of the parameters that it had."""


def components(term: Term, count: int) -> list[Term]:
    """The projections of a tuple of so many."""
    return [term] if count == 1 else [Project(0, term), *components(Project(1, term), count - 1)]


def half_used(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A pair with one risky part goes through some hands. Then mostly the other part is taken, or neither."""

    def one(x: Term, Γ: Visible) -> Term:
        p, safe = g.name(*x.free), g.random.randint(0, 1)
        parts = [g.term(NAT, Γ, 2), risky(g, x, Γ) if g.chance(0.6) else g.term(NAT, Γ, 2)]
        pair: Term = Pair(parts[safe], parts[1 - safe])
        for _ in range(g.pick((1, 0), (3, 1), (1, 2))):
            pair = _handed_on(g, pair, x, Γ)
        taken = Project(safe if g.chance(0.8) else 1 - safe, Var(p))
        either = branching(g, x, 0, taken, Project(1 - safe, Var(p)), Γ.hide(p))
        return binding(g, p, TWO_NUMBERS, pair, g.pick((4, taken), (2, either), (2, perhaps(x, taken, x)), (1, x)), NAT)

    return with_numbers(g, τ, Γ, 1, lambda x, Γ: g.showing([(one(x, Γ), NAT) for _ in range(1 + size // 6)], τ, Γ))


def _handed_on(g: Grammar, pair: Term, x: Term, Γ: Visible) -> Term:
    """A pair that is made from `pair`, and may be ⊥ as a whole, depending on the number x."""
    p, other = g.name(), g.random.choice([typed_omega(TWO_NUMBERS), Pair(x, Num(7))])
    first, second = components(Var(p), 2)
    remade = g.pick((2, Pair(first, second)), (1, Pair(second, first)), (1, Var(p)))
    return g.pick(
        (4, binding(g, p, TWO_NUMBERS, pair, remade, TWO_NUMBERS)),
        (2, branching(g, x, 1, pair, other, Γ)),
        (1, Project(0, Pair(pair, other))),
        (3, LetUnit(Ifz(x, Unit(), None, typed_omega(UNIT)), pair)),
    )


def thunk(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A function of (), which may or may not need its argument, and may or may not be called."""

    def around(x: Term, Γ: Visible) -> Term:
        f, u = g.name(*x.free), g.name(*x.free)
        body = risky(g, x, Γ.hide(u)) if g.chance(0.4) else g.term(NAT, Γ.hide(u), 3)
        argument = g.pick((3, Unit()), (1, typed_omega(UNIT)), (2, Ifz(x, typed_omega(UNIT), None, Unit())))
        use = branching(g, x, 0, x, App(Var(f), argument), Γ.hide(f)) if g.chance(0.5) else App(Var(f), argument)
        made = Fun(u, UNIT, LetUnit(Var(u), body) if g.chance(0.7) else body)
        return g.showing([(binding(g, f, Arrow(UNIT, NAT), made, use, NAT), NAT)], τ, Γ)

    return with_numbers(g, τ, Γ, 1, around)


def knot(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """`fix` of a tuple whose parts are of different types: functions that count down, and data that uses the rest."""
    p = g.name()
    n, results = g.name(p), [g.pick((4, NAT), (1, g.type(1))) for _ in range(g.pick((3, 2), (1, 3)))]
    counting = [g.chance(0.9 if g.by_value else 0.6) for _ in results]
    outer, projections = Γ.hide(p), components(Var(p), len(results))

    def use(i: int, number: Term, whole: Sequence[Term] = projections) -> tuple[Term, Type]:
        return App(whole[i], number) if counting[i] else whole[i], results[i]

    def part(i: int) -> Term:
        j = (i + g.pick((4, 1), (1, 0))) % len(results)
        if counting[i]:
            inner = outer.bind(n, NAT)
            step = g.showing([use(j, g.less(Var(n), 1)), (Var(n), NAT)], results[i], inner)
            return Fun(n, NAT, Ifz(Var(n), g.term(results[i], inner, 2), None, step))
        if g.chance(0.9 if g.by_value else 0.4):
            return g.term(results[i], outer, 2)
        return g.showing([use(j, Num(g.random.randint(0, 2))), (Num(i), NAT)], results[i], outer)

    σ = product([Arrow(NAT, ρ) if counts else ρ for ρ, counts in zip(results, counting, strict=True)])
    tied, start = tie_tuple(g, p, σ, [part(i) for i in range(len(results))], outer), Num(g.random.randint(1, 3))
    if g.chance(0.3):
        return g.showing([use(0, start, components(tied, len(results)))], τ, Γ)
    uses = [use(i, start) for i in g.random.sample(range(len(results)), g.random.randint(1, 2))]
    return binding(g, p, σ, tied, g.showing(uses, τ, outer), τ)


def tie_tuple(g: Grammar, p: str, σ: Type, parts: Sequence[Term], Γ: Visible) -> Term:
    """The recursion p = parts. Mostly the tuple is in plain sight, as `let rec … and …` has it."""
    body = tuple_of(parts)
    y = fresh("y", body.free | {p})
    body = g.pick(
        (14, body),
        (1, Let(y, Num(1), body)),
        (1, perhaps(body, Var(p), g.leaf(NAT, Γ))),
        (1, Let(y, Var(p), substitute(body, {p: Var(y)})) if not g.by_value else body),
        (1, Let(y, parts[0], tuple_of([Var(y), *parts[1:]]))),
    )
    return g.tie(p, σ, body)


def tupled(g: Grammar, term: Term) -> Term:
    """`term`, with most functions of several parameters made functions of a tuple, and their calls made to match."""

    def visit(t: Term, packed: _Packed) -> Term:
        head, arguments = spine(t)
        return _call(g, *callee(head, packed), [visit(argument, packed) for argument in arguments])

    def callee(t: Term, packed: _Packed) -> tuple[Term, Sequence[Type]]:
        match t:
            case Var(f):
                return t, packed.get(f, ())
            case RecFun(f, x, Type() as σ, Type() as τ, Fun() as body):
                return callee(Fix(f, Arrow(σ, τ), Fun(x, σ, body)), packed)
            case Fix(f, Type() as τ, body) | FixOp(Fun(f, Type() as τ, body)) if count := chosen(body):
                sources, target = uncurry(τ)
                τ = arrows([product(sources[:count]), *sources[count:]], target)
                inner = {**packed, f: sources[:count]}
                return g.tie(f, τ, _packing(body, count, lambda u, xs: visit(u, without(inner, xs)))), inner[f]
            case Let(f, bound, body) if count := chosen(bound):
                sources = [σ for _, σ in _parameters(bound)[:count]]
                bound_anew = _packing(bound, count, lambda u, xs: visit(u, without(packed, xs)))
                return Let(f, bound_anew, visit(body, {**packed, f: sources})), ()
        return t.rebuild([(xs, visit(u, without(packed, xs))) for xs, u in t.parts()]) if t.parts() else t, ()

    def without(packed: _Packed, names: Sequence[str]) -> _Packed:
        return {f: sources for f, sources in packed.items() if f not in names}

    def chosen(t: Term) -> int:
        """How many parameters to pack, if any."""
        most = len(_parameters(t))
        return g.pick((6, most), (1, 2), (1, 0)) if most > 1 else 0

    return visit(term, {})


def _parameters(t: Term) -> list[tuple[str, Type]]:
    return [(t.name, t.type), *_parameters(t.body)] if isinstance(t, Fun) and t.type else []


def _packing(t: Term, count: int, change: Callable[[Term, Sequence[str]], Term]) -> Term:
    """The function t with one tuple for its first parameters, as a pattern is read. `change` is done to its body."""
    names, types = zip(*_parameters(t)[:count], strict=True)
    for _ in names:
        assert isinstance(t, Fun)
        t = t.body
    body = change(t, names)
    p = fresh("p", body.free)
    return Fun(p, product(types), substitute(body, dict(zip(names, components(Var(p), count), strict=True))))


def _call(g: Grammar, head: Term, sources: Sequence[Type], arguments: Sequence[Term]) -> Term:
    """`head`, which takes `sources` as a tuple, on curried arguments. Sometimes the tuple is out of sight."""
    if not sources:
        return apply(head, arguments)
    taken = {x for t in (head, *arguments) for x in t.free}
    missing = [(fresh(f"a{i}_", taken), σ) for i, σ in enumerate(sources)][len(arguments) :]
    whole = tuple_of([*arguments[: len(sources)], *(Var(x) for x, _ in missing)])
    σ, q = product(sources), fresh("q", taken)
    call = g.pick(
        (12, App(head, whole)),
        (1, Let(q, whole, App(head, Var(q)))),
        (1, App(head, App(Fun(q, σ, Var(q)), whole))),
        (1, App(head, perhaps(whole, typed_omega(σ), Num(0)))),
    )
    return function(missing, apply(call, arguments[len(sources) :]))
