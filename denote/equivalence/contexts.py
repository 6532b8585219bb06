"""Generated contexts: the term applied to plain arguments, every small context, and larger ones at random."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, islice, product
from math import isqrt
from operator import itemgetter
from random import Random

from denote.equivalence.witnesses import USED, Judge
from denote.generation.enumeration import Enumeration
from denote.generation.random_terms import Generator, Visible
from denote.generation.samples import samples
from denote.provers.observation import reach_within
from denote.provers.testing import numerals
from operational.syntax.terms import App, Binary, If, Num, RecFun, Term, Unary, Var, apply
from operational.syntax.types import NAT, Arrow, uncurry

_FIRST_FEW = 40
_SWEEP_STEPS = (4_000, 60_000)
_LARGEST_ENUMERATED = 5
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


def sweeps(judge: Judge) -> Iterator[Term | None]:
    """Let one PCF program try 0, 1, 2, … as an argument until the values differ. Staged, it is very quick."""
    pair, (sources, target) = judge.pair, uncurry(judge.pair.type)
    others = [samples(σ, 2, pair.conventions.by_value)[-1 if σ == NAT else 2] for σ in sources]
    for steps, i in product(_SWEEP_STEPS, [i for i, σ in enumerate(sources[:3]) if σ == NAT]):
        t, u = (apply(pair.closed(side), [*others[:i], Var("n"), *others[i + 1 :]]) for side in (pair.left, pair.right))
        same = Binary("=", t, u) if target == NAT else If(t, u, Unary("not", u))
        search = RecFun("next", "n", None, None, If(same, App(Var("next"), Binary("+", Var("n"), Num(1))), Var("n")))
        n = reach_within(steps, App(search, Num(0)), pair.conventions, pair.depth, judge.budget).value
        yield judge.applied([*others[:i], Num(n), *others[i + 1 :]]) if isinstance(n, int) else None


def _on_numbers(judge: Judge, random: Random) -> Iterator[Term]:
    """The numerals in the terms, their neighbours, and what halving, doubling or counting leads to them from."""
    sources, by_value = uncurry(judge.pair.type)[0], judge.pair.conventions.by_value
    places = [i for i, σ in enumerate(sources[:4]) if σ == NAT]
    written = [c for c in numerals(judge.pair.left, judge.pair.right)[::-1][:8] if c > 2]
    near = [n for c in written for n in (c, c + 1, c - 1, c + 2)]
    leading = [n for c in written[:3] for n in (2 * c, 2 * c + 1, c // 2, c // 3, 3 * c, isqrt(c), isqrt(c) + 1, c * c)]
    choices = [samples(σ, 4, by_value)[1:] for σ in sources]

    def use(given: dict[int, int], others: Callable[[list[Term]], Term]) -> Term:
        return judge.applied([Num(given[j]) if j in given else others(c) for j, c in enumerate(choices)])

    for n, i in product(near, places):
        yield use({i: n}, itemgetter(-1))
    for n, i in product(dict.fromkeys([*leading, *near, *_LARGER_NUMBERS]), places):
        yield use({i: n}, random.choice)
        if len(places) > 1 and written:
            yield use({j: random.choice([n, *near[:8]]) for j in places} | {i: n}, random.choice)


def _enumerated(judge: Judge) -> Iterator[Term]:
    enumeration = Enumeration(judge.pair.por, {USED.name: judge.pair.type})
    for size in range(1, _LARGEST_ENUMERATED + 1):
        for use, τ in enumeration.closed(size):
            judge.budget.tick()
            if use.free and not isinstance(τ, Arrow):
                judge.findings.searched["enumerated contexts"] = f"up to {size} nodes"
                yield use
