"""Shapes that bind names: in every way, to the same name again, and many levels deep."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from denote.generation.grammar import Grammar, Visible
from operational.syntax.terms import App, Ascribed, Binary, Fun, If, Ifz, Let, Num, Rec, Term, Var, apply, unary
from operational.syntax.types import NAT, Arrow, Type, arrows

Parameters = Sequence[tuple[str, Type]]
_Layer = tuple[Callable[[Term], Term], Visible]
"""What to put around a term, and what is visible inside."""
_Kind = Callable[[Grammar, Visible, Callable[[], str], Type], _Layer]


def function(parameters: Parameters, body: Term) -> Term:
    for x, σ in reversed(parameters):
        body = Fun(x, σ, body)
    return body


def within(Γ: Visible, parameters: Parameters) -> Visible:
    for x, σ in parameters:
        Γ = Γ.bind(x, σ)
    return Γ


def bindings(g: Grammar, x: str, σ: Type, bound: Term, body: Term, τ: Type) -> list[Term]:
    """`let x = bound in body`, and the same by a function: applied on the spot, known by name, or passed as a value."""
    h, abstraction = g.name(*bound.free), Fun(x, σ, body)
    by_name = App(Var(h), bound)
    return [
        Let(x, bound, body),
        App(abstraction, bound),
        Let(h, abstraction, by_name),
        App(Fun(h, Arrow(σ, τ), by_name), abstraction),
    ]


def binding(g: Grammar, x: str, σ: Type, bound: Term, body: Term, τ: Type) -> Term:
    return g.pick(*zip((5, 2, 1.5, 1.5), bindings(g, x, σ, bound, body, τ), strict=True))


def suspended(term: Term) -> Term:
    """The same number, in a form that is not worked out until it is needed."""
    return App(Fun("x", NAT, Var("x")), term)


def staggered(g: Grammar, head: Term, σ: Type, arguments: Sequence[Term]) -> Term:
    """`head`, of type σ, applied to `arguments`. Sometimes a partial application gets a name on the way."""
    if not g.chance(0.2):
        return apply(head, arguments)
    types = [σ]
    for _ in arguments:
        assert isinstance(types[-1], Arrow)
        types.append(types[-1].target)
    given = g.random.randrange(len(arguments))
    p = g.name(*(x for argument in arguments for x in argument.free))
    return binding(g, p, types[given], apply(head, arguments[:given]), apply(Var(p), arguments[given:]), types[-1])


def local_function(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A function that is defined once and used twice, while a name that it captured may be bound anew."""
    if not Γ.terms and g.chance(0.6):
        x = g.name()
        return binding(g, x, NAT, g.term(NAT, Γ, 3), local_function(g, τ, Γ.bind(x, NAT), size), τ)
    parameters = [(g.name(), g.type(1) if g.chance(0.3) else NAT) for _ in range(g.random.randint(1, 3))]
    inner = within(Γ, parameters)
    body = g.term(NAT, inner, size) if g.chance(0.4) else g.showing(_some(g, inner, 3), NAT, inner)
    f, σ = g.name(), arrows([σ for _, σ in parameters], NAT)
    wrap, Γ = _let(g, Γ.hide(f), lambda: g.name(f), τ) if g.chance(0.4) else (lambda t: t, Γ.hide(f))
    uses = [(staggered(g, Var(f), σ, [g.term(ρ, Γ, 1 + g.chance(0.3)) for _, ρ in parameters]), NAT) for _ in range(2)]
    defined = function(parameters, body)
    return Let(f, Ascribed(defined, σ) if g.chance(0.1) else defined, wrap(g.showing(uses, τ, Γ)))


def rebinding(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """A few binders of any kind that share one or two names."""
    names = [x := g.name(), x + "'" if g.chance(0.5) else g.name()]
    kinds = [g.random.choice(_BINDERS) for _ in range(g.random.randint(2, 4))]
    return _nest(g, kinds, lambda: g.random.choice(names), τ, Γ, g.random.randint(1, 3))


def tower(g: Grammar, τ: Type, Γ: Visible, size: int) -> Term:
    """One or two constructs, nested past the depths at which code is split and environments are layered."""
    kinds = [g.random.choice((_let, _predecessor, _operand, _branch, _branch)) for _ in range(2)]
    height, used = g.random.randint(17, 24), 4
    if g.chance(0.45):
        kinds, (height, used) = [_plain_let, _let], g.pick((3, (38, 28)), (1, (72, 8)))
    names = iter([f"v{g.random.randint(0, i) if g.chance(0.08) else i}" for i in range(height)])
    layers = [kinds[g.chance(0.1)] for _ in range(height)]
    x = g.name()
    nest = _nest(g, layers, lambda: next(names), τ, Γ.bind(x, NAT), used)
    return binding(g, x, NAT, Binary("+", g.leaf(NAT, Γ), Num(1)), nest, τ)


def _nest(g: Grammar, kinds: Sequence[_Kind], name: Callable[[], str], τ: Type, Γ: Visible, used: int) -> Term:
    wraps, outer = [], Γ
    for kind in kinds:
        wrap, Γ = kind(g, Γ, name, NAT)
        wraps.append(wrap)
    term = g.showing(_some(g, Γ, used), NAT, Γ)
    for wrap in reversed(wraps):
        term = wrap(term)
    return g.showing([(term, NAT)], τ, outer)


def _some(g: Grammar, Γ: Visible, most: int) -> list[tuple[Term, Type]]:
    return g.random.sample(Γ.terms, min(most, len(Γ.terms))) or [(Num(1), NAT)]


def _number(g: Grammar, Γ: Visible) -> Term:
    """One that is defined, and is likely to differ from those around it."""
    known, k = Γ.of_type(NAT), Num(g.random.randint(1, 9))
    if not known or g.chance(0.3):
        return k
    return g.random.choice(known) if g.chance(0.25) else Binary("+", g.random.choice(known), k)


def _let(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    x, bound = name(), _number(g, Γ)
    return lambda t: binding(g, x, NAT, bound, t, τ), Γ.bind(x, NAT)


def _plain_let(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    x, bound = name(), _number(g, Γ) if g.chance(0.2) else Num(g.random.randint(0, 99))
    return lambda t: Let(x, bound, t), Γ.bind(x, NAT)


def _curried(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    parameters, arguments = [(name(), NAT), (name(), NAT)], [_number(g, Γ), _number(g, Γ)]
    f, σ = g.name(*arguments[0].free, *arguments[1].free), arrows([NAT, NAT], τ)
    if g.chance(0.6):
        return lambda t: Let(f, function(parameters, t), staggered(g, Var(f), σ, arguments)), within(Γ, parameters)
    return lambda t: staggered(g, function(parameters, t), σ, arguments), within(Γ, parameters)


def _recursive(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    f, x, argument = name(), name(), _number(g, Γ)
    return lambda t: App(g.tie(f, Arrow(NAT, τ), Fun(x, NAT, t)), argument), Γ.hide(f).bind(x, NAT)


def _predecessor(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    x, number, other = name(), _number(g, Γ), g.leaf(τ, Γ)
    if g.chance(0.4):  # The name is not bound in this branch.
        return lambda t: Ifz(Num(0), t, x, g.leaf(τ, Γ.bind(x, NAT))), Γ
    return lambda t: Ifz(unary("succ", number), other, x, t), Γ.bind(x, NAT)


def _primitive(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    x, y, number, base = name(), name(), Num(g.random.randint(1, 2)), _number(g, Γ)
    return lambda t: Rec(number, base, x, y, t), Γ.bind(x, NAT).bind(y, τ)


def _operand(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    other = g.random.choice([*Γ.of_type(NAT), Num(1)])
    return lambda t: g.random.choice([Binary("+", t, other), Binary("+", other, t), unary("succ", t)]), Γ


def _branch(g: Grammar, Γ: Visible, name: Callable[[], str], τ: Type) -> _Layer:
    x, other = g.random.choice([*Γ.of_type(NAT), Num(1)]), g.leaf(τ, Γ)
    if g.chance(0.9):
        return lambda t: If(Binary(">", x, Num(0)), t, other), Γ
    return lambda t: If(Binary("<", x, Num(1)), other, t), Γ


_BINDERS = (_let, _curried, _recursive, _recursive, _predecessor, _predecessor, _primitive, _primitive)
