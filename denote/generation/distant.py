"""Recursions on numbers whose exits are far away, or missed altogether: hard cases for proofs of ⊥."""

from __future__ import annotations

from denote.generation.grammar import Grammar, typed_omega
from denote.generation.idioms import modulo
from denote.generation.tuples import components, tupled
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    COMPARISONS,
    MONUS,
    Binary,
    If,
    Num,
    Pair,
    Project,
    Term,
    Var,
    abstract,
    apply,
    unary,
)
from operational.syntax.types import NAT, Product, arrows


def distant_recursion(generator: Grammar) -> Term:
    """A function of one or two numbers. Mostly it is applied; if not, it is there for a formula to be found."""
    random, names = generator.random, ["n", "m"][: 1 + generator.chance(0.3)]

    operators = [*"++---*/", *[MONUS] * 2 * generator.integers]

    def number() -> Term:
        return generator.numeral(random.randint(0, random.choice((3, 3, 12, 70, 400))))

    def variable() -> Term:
        return Var(random.choice(names))

    def test() -> Term:
        x, k = variable(), Num(random.randint(2, 9))
        left = random.choice([x, x, x, modulo(x, k), Binary("*", x, variable())])
        return Binary(
            random.choice(("=", "=", "=", *COMPARISONS)), left, random.choice([number(), number(), variable()])
        )

    def moved(x: Term) -> Term:
        k = Num(random.choice((1, 1, 1, 2, 2, 3, 7)))
        return random.choice([x, unary("pred", x), variable(), *(Binary(op, x, k) for op in operators)])

    def step(depth: int) -> Term:
        if depth and generator.chance(0.3):
            other = random.choice([step(0), step(0), number(), typed_omega(NAT)])
            return If(test(), other, step(depth - 1))
        call = apply(Var("f"), [moved(Var(x)) for x in names])
        if generator.chance(0.08):
            call = apply(Var("f"), [call, *map(Var, names[1:])])
        operand = random.choice([Num(random.randint(1, 3)), variable()])
        return call if generator.chance(0.4) else Binary(random.choice("+++*-"), *random.sample([call, operand], 2))

    exit = unary("zero?", Var("n")) if generator.chance(0.4) else test()
    τ = arrows([NAT] * len(names), NAT)

    def definition() -> Term:
        return abstract(names, If(exit, random.choice([number(), variable()]), step(2)), NAT)

    if generator.pairs and generator.chance(0.2):  # Each of two functions calls the other.
        parts = [substitute(definition(), {"f": other}) for other in reversed(components(Var("f"), 2))]
        function: Term = Project(0, generator.tie("f", Product(τ, τ), Pair(*parts)))
    else:
        function = generator.tie("f", τ, definition())
    term = function if generator.chance(0.15) else apply(function, [number() for _ in names])
    return tupled(generator, term) if generator.pairs and generator.chance(0.5) else term
