"""Generated contexts: the term applied to plain arguments, every small context, and larger ones at random."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count, islice, product
from math import isqrt
from random import Random

from more_itertools import roundrobin

from denote.equivalence.witnesses import USED, Judge
from denote.generation.enumeration import Enumeration
from denote.generation.random_terms import Generator, Visible
from denote.generation.samples import samples
from denote.proofs.tuples import leaves
from denote.provers.observation import reach_within
from denote.provers.testing import numerals
from denote.symbolic.spines import Spine, eliminated, end_of, spines
from operational.syntax.terms import App, Binary, If, Num, Pair, RecFun, Term, Unary, Var
from operational.syntax.types import BOOL, NAT, Compound, Product, Type

_FIRST_FEW = 40
_NUMBERS_FIRST = 3
_SWEEP_STEPS = (2_000, 8_000, 20_000, 60_000)  # A sweep cannot pause, so each is in proportion to those before it.
_LARGEST_ENUMERATED = 5
_LARGER_NUMBERS = (*range(3, 66), 99, 100, 101, 127, 128, 255, 256, 500, 999, 1000, 1001, 1024, 2500)


class _Way:
    """One way to take the terms to a ground type. Among the `sources`, a tuple counts as its parts."""

    def __init__(self, judge: Judge, spine: Spine) -> None:
        self.spine, self.conventions, self.target = spine, judge.pair.conventions, end_of(judge.pair.type, spine)
        self.sources = [υ for σ in spine if isinstance(σ, Type) for _, υ in leaves(USED, σ)]
        self.numbers = [i for i, σ in enumerate(self.sources[:4]) if σ == NAT]

    def choices(self, upto: int) -> list[list[Term]]:
        """For each source, with ⊥ first and the negative numbers after the others."""
        by_value, integers = self.conventions.by_value, self.conventions.integers
        return [sorted(samples(σ, upto, by_value, integers), key=_is_negative) for σ in self.sources]

    def steps(self, given: Iterable[Term]) -> list[Term | int]:
        remaining = iter(given)

        def gathered(σ: Type) -> Term:
            return Pair(gathered(σ.first), gathered(σ.second)) if isinstance(σ, Product) else next(remaining)

        return [σ if isinstance(σ, int) else gathered(σ) for σ in self.spine]


def _ways(judge: Judge) -> list[_Way]:
    return [_Way(judge, spine) for spine in spines(judge.pair.type)]


def first_uses(judge: Judge) -> Iterator[Term]:
    """⊥, the smallest numbers and the plainest functions, as arguments."""

    def uses(way: _Way) -> Iterator[Term]:
        choices = [c[way.conventions.by_value :] for c in way.choices(2)]
        if way.conventions.by_value:
            steps = way.steps(c[0] for c in choices)[:_FIRST_FEW]
            yield from (judge.applied(steps[:n]) for n in range(len(steps)))
        yield from (judge.applied(way.steps(given)) for given in islice(product(*choices), _FIRST_FEW))

    return roundrobin(*map(uses, _ways(judge)))


def generated_uses(judge: Judge, seed: int) -> Iterator[Term]:
    """Larger numbers, enumerated contexts and random ones take turns, without end."""
    pair, random, ways = judge.pair, Random(seed), _ways(judge)
    generator = Generator(random, pair.conventions.by_value, pair.por, integers=pair.conventions.integers)
    numbers, small = roundrobin(*(_on_numbers(judge, way, random) for way in ways)), _enumerated(judge)
    for i in count():
        yield from islice(numbers, 3 if i > _NUMBERS_FIRST else 12)
        yield from islice(small, 1)
        Γ = Visible().bind(USED.name, pair.type) if generator.chance(0.3) else Visible()
        yield generator.using(USED, pair.type, ways[i % len(ways)].target, Γ, random.randint(2, 6 + min(i // 10, 20)))


def sweeps(judge: Judge) -> Iterator[Term | None]:
    """Let one PCF program try 0, 1, 2, … as an argument until the values differ. Staged, it is very quick."""
    pair, n = judge.pair, Var("n")
    for steps, way in product(_SWEEP_STEPS, [way for way in _ways(judge) if way.target in (NAT, BOOL)]):
        others = [Num(2) if σ == NAT else c[:3][-1] for σ, c in zip(way.sources, way.choices(2), strict=True)]
        for i in way.numbers[:3]:
            given = way.steps([*others[:i], n, *others[i + 1 :]])
            t, u = (eliminated(pair.closed(side), given) for side in (pair.left, pair.right))
            same = Binary("=", t, u) if way.target == NAT else If(t, u, Unary("not", u))
            search = RecFun("next", n.name, None, None, If(same, App(Var("next"), Binary("+", n, Num(1))), n))
            found = reach_within(steps, App(search, Num(0)), pair.conventions, pair.depth, judge.budget).value
            yield (
                judge.applied(way.steps([*others[:i], Num(found), *others[i + 1 :]]))
                if isinstance(found, int)
                else None
            )


def _on_numbers(judge: Judge, way: _Way, random: Random) -> Iterator[Term]:
    """The numerals in the terms, their neighbours, and what halving, doubling or counting leads to them from."""
    written = sorted({abs(c) for c in numerals(judge.pair.left, judge.pair.right)} - {0, 1, 2}, reverse=True)[:8]
    near = [n for c in written for n in (c, c + 1, c - 1, c + 2)]
    leading = [n for c in written[:3] for n in (2 * c, 2 * c + 1, c // 2, c // 3, 3 * c, isqrt(c), isqrt(c) + 1, c * c)]
    signs, choices = (1, -1)[: 1 + way.conventions.integers], [c[1:] for c in way.choices(4)]

    def use(given: dict[int, int], others: Callable[[list[Term]], Term]) -> Term:
        return judge.applied(way.steps(Num(given[j]) if j in given else others(c) for j, c in enumerate(choices)))

    for n, i, sign in product(near, way.numbers, signs):
        yield use({i: sign * n}, lambda c: c[:4][-1])
    for n, i, sign in product(dict.fromkeys([*leading, *near, *_LARGER_NUMBERS]), way.numbers, signs):
        yield use({i: sign * n}, random.choice)
        if len(way.numbers) > 1 and written:
            yield use({j: random.choice([n, *near[:8]]) for j in way.numbers} | {i: sign * n}, random.choice)


def _enumerated(judge: Judge) -> Iterator[Term]:
    pair = judge.pair
    enumeration = Enumeration(pair.por, {USED.name: pair.type}, integers=pair.conventions.integers)
    for size in range(1, _LARGEST_ENUMERATED + 1):
        for use, τ in enumeration.closed(size):
            judge.budget.tick()
            if use.free and not isinstance(τ, Compound):
                judge.findings.searched["enumerated contexts"] = f"up to {size} nodes"
                yield use


def _is_negative(term: Term) -> bool:
    return isinstance(term, Num) and term.value < 0
