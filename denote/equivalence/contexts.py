"""Generated contexts: the term applied to plain arguments, every small context, and larger ones at random."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, product
from random import Random

from denote.equivalence.witnesses import USED, Judge
from denote.generation.enumeration import Enumeration
from denote.generation.random_terms import Generator, Visible
from denote.samples import samples
from denote.symbolic.core import numerals
from operational.syntax.terms import Num, Term
from operational.syntax.types import NAT, Arrow, uncurry

_FIRST_FEW = 40
_LARGEST_ENUMERATED = 4
_LARGER_NUMBERS = (*range(3, 66), 99, 100, 101, 127, 128, 255, 256, 500, 999, 1000, 1001, 1024, 2500)


def first_uses(judge: Judge) -> Iterator[Term]:
    """⊥, the smallest numbers and the plainest functions, as arguments."""
    by_value, sources = judge.pair.conventions.by_value, uncurry(judge.pair.type)[0]
    choices = [samples(σ, 2, by_value)[by_value:] for σ in sources]
    if by_value:
        yield from (judge.applied([c[0] for c in choices[:n]]) for n in range(min(len(sources), _FIRST_FEW)))
    yield from (judge.applied(list(arguments)) for arguments in islice(product(*choices), _FIRST_FEW))


def generated_uses(judge: Judge, seed: int) -> Iterator[Term]:
    """Larger numbers, enumerated contexts and random ones take turns, without end."""
    pair, random = judge.pair, Random(seed)
    generator = Generator(random, pair.conventions.by_value, pair.por)
    numbers, small = _on_numbers(judge, random), _enumerated(judge)
    for i in count():
        yield from islice(numbers, 3)
        yield from islice(small, 1)
        Γ = Visible().bind(USED.name, pair.type) if generator.chance(0.3) else Visible()
        yield generator.using(USED, pair.type, uncurry(pair.type)[1], Γ, random.randint(2, 6 + min(i // 10, 20)))


def _on_numbers(judge: Judge, random: Random) -> Iterator[Term]:
    sources = uncurry(judge.pair.type)[0]
    written = [c + d for c in numerals(judge.pair.left, judge.pair.right)[-8:] for d in (0, 1, -1) if c + d > 2]
    choices = [samples(σ, 4, judge.pair.conventions.by_value)[1:] for σ in sources]
    for n in dict.fromkeys([*written, *_LARGER_NUMBERS]):
        for i in (i for i, σ in enumerate(sources[:4]) if σ == NAT):
            yield judge.applied([Num(n) if j == i else random.choice(c) for j, c in enumerate(choices)])


def _enumerated(judge: Judge) -> Iterator[Term]:
    enumeration = Enumeration(judge.pair.por, {USED.name: judge.pair.type})
    for size in range(1, _LARGEST_ENUMERATED + 2):
        for use, τ in enumeration.closed(size):
            judge.budget.tick()
            if use.free and not isinstance(τ, Arrow):
                judge.findings.searched["enumerated contexts"] = f"up to {size} nodes"
                yield use
