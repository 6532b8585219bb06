"""Recursions on numbers whose exits are far away, or missed altogether: hard cases for proofs of ⊥."""

from __future__ import annotations

from denote.generation.grammar import Grammar, typed_omega
from denote.generation.idioms import modulo
from operational.syntax.terms import COMPARISONS, Binary, If, Num, Term, Var, abstract, apply, unary
from operational.syntax.types import NAT, arrows


def distant_recursion(generator: Grammar) -> Term:
    """A function of one or two numbers. Mostly it is applied; if not, it is there for a formula to be found."""
    random, names = generator.random, ["n", "m"][: 1 + generator.chance(0.3)]

    def number() -> Term:
        return Num(random.randint(0, random.choice((3, 3, 12, 70, 400))))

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
        return random.choice([x, unary("pred", x), variable(), *(Binary(op, x, k) for op in "++---*/")])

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
    body = If(exit, random.choice([number(), variable()]), step(2))
    function = generator.tie("f", arrows([NAT] * len(names), NAT), abstract(names, body, NAT))
    return function if generator.chance(0.15) else apply(function, [number() for _ in names])
