"""Proofs that one closed core term denotes the same as another, or something below it.

Each method applies both terms to unknown arguments and explores every path. The inductions add an
induction hypothesis, which is used at the arguments of the recursive calls that turn up.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from denote.symbolic.algebra import at_most, negation
from denote.symbolic.core import binder_type, leading_functions
from denote.symbolic.measures import Measure
from denote.symbolic.paths import Path
from denote.symbolic.summaries import Summaries, Summarising
from denote.symbolic.values import Environment, Thunk, defined, ready
from operational.limits import Budget
from operational.syntax.substitution import substitute
from operational.syntax.terms import Fix, Fun, Num, Term, Var, apply
from operational.syntax.terms import Path as Place
from operational.syntax.types import NAT, Arrow, Type, arrows, uncurry

_APPROXIMANT = "⊔"  # No user can write this name.
_MAX_INSTANCES = 8
_MAX_PATTERNS = 3


class Goal(NamedTuple):
    left: Term
    right: Term
    type: Type
    ordered: bool
    """⊑, rather than =."""


Pattern = tuple[tuple[int, int, int], ...]
"""How a call's arguments come from the goal's: its position, the goal's position, and a constant added."""


class Attempt:
    """One try at a goal. Afterwards `cases` is the number of paths, and `used` the closed forms relied on."""

    def __init__(self, goal: Goal, summaries: Summaries, levels: int, budget: Budget, summarise: bool = True) -> None:
        self.goal = goal
        self.path = Path(summaries.solver, budget)
        self.evaluator = Summarising(self.path, summaries.conventions, levels, summaries if summarise else None)
        self.used = self.evaluator.used
        self.unknown: Callable[[Type], Thunk] = self.evaluator.unknown
        self.patterns: dict[Hashable, list[Pattern]] = {}
        self.cases = 0

    def by_cases(self) -> bool:
        return self.always(lambda: self.refuted(self.goal.left, {}, self.arguments()))

    def by_measure(self, measure: Measure) -> bool:
        """The goal is assumed for all arguments that are smaller by the measure."""
        ev, goal = self.evaluator, self.goal
        for side in (goal.left, goal.right):
            self.find_patterns(side, dict)

        def sizes(arguments: Sequence[Thunk]) -> dict[int, int]:
            return {i: value if defined(value := ev.look(arguments[i])) else 0 for i in measure.positions}

        def holds() -> bool:
            own = self.arguments()
            if not self.refuted(goal.left, {}, own):
                for instance in islice(self.instances(own), _MAX_INSTANCES):
                    if self.path.decide(measure.decreases(sizes(own), sizes(instance))):
                        self.assume(goal.left, {}, instance)
                return False
            return True

        return bool(self.patterns) and self.always(holds)

    def by_approximants(self, fix: Fix, place: Place | None) -> bool:
        """Fixed-point induction, for left ⊑ right: with `fix` read as Fᵏ(⊥), the goal holds for every k.

        That is done at one `place`, or else wherever it stands.
        """
        ev, rewriting = self.evaluator, _Approximants(fix, place, self.evaluator.by_value)
        start, before, after = (rewriting.of(self.goal.left, stage) for stage in range(3))
        if not rewriting.type or not self.always(lambda: self.refuted(start, {}, self.arguments())):
            return False
        τ = rewriting.type

        def environment() -> Environment:
            return {_APPROXIMANT: ev.unknown(τ, _APPROXIMANT)}

        self.find_patterns(before, environment)
        self.patterns = {_APPROXIMANT: self.patterns.get(_APPROXIMANT) or [self.trailing(τ)]}

        def holds() -> bool:
            ρ, own = environment(), self.arguments()

            def in_comparison(head: Hashable, arguments: Sequence[Thunk]) -> None:
                """A comparison of two functions is over before the instances below are drawn."""
                if ev.comparisons:
                    ev.on_call = lambda _head, _arguments: None
                    try:
                        for instance in self.matches(own, head, arguments):
                            self.assume(before, ρ, instance)
                    finally:
                        ev.on_call = in_comparison

            ev.on_call = in_comparison
            if self.refuted(after, ρ, own):
                return True
            for instance in islice(self.instances(own, also_own=True), _MAX_INSTANCES):
                self.assume(before, ρ, instance)
            self.assume(before, ρ, own)
            return False

        return self.always(holds)

    def steps(self) -> list[str]:
        """The proof in brief."""
        return [
            *(summary.justification("a closed form") for summary in self.used.values()),
            f"{self.cases:,} case{'s' * (self.cases != 1)}",
        ]

    def always(self, holds: Callable[[], bool]) -> bool:
        def counted() -> bool:
            self.cases += 1
            return holds()

        return self.path.always(counted)

    def arguments(self) -> list[Thunk]:
        return [self.unknown(σ) for σ in uncurry(self.goal.type)[0]]

    def sides(self, left: Term, ρ: Environment) -> tuple[Thunk, Thunk]:
        return self.evaluator.delay(left, ρ), self.evaluator.delay(self.goal.right, {})

    def refuted(self, left: Term, ρ: Environment, arguments: Sequence[Thunk]) -> bool:
        """Whether a violation is impossible here. If it is not, go on under the assumption that there is one."""
        violation, _ = self.evaluator.violation(*self.sides(left, ρ), arguments, self.goal.ordered)
        if not self.path.possible(violation):
            return True
        self.path.assume(violation)
        return False

    def assume(self, left: Term, ρ: Environment, arguments: Sequence[Thunk]) -> None:
        violation, _ = self.evaluator.violation(*self.sides(left, ρ), arguments, self.goal.ordered)
        self.path.assume(negation(violation))

    # Where to use the hypothesis

    def find_patterns(self, side: Term, environment: Callable[[], Environment]) -> None:
        """See which calls the side makes first, with nothing unfolded."""
        ev = self.evaluator
        levels, ev.levels = ev.levels, 0

        def run() -> None:
            own = self.arguments()
            ev.look(ev.further(ev.delay(side, environment()), own))
            for call in [call for call in ev.calls if call.whole][:_MAX_INSTANCES]:
                links = [
                    (p, i, c)
                    for i, x in enumerate(own)
                    for p, d in enumerate(call.arguments)
                    if (c := self.offset(d, x)) is not None
                ]
                pattern = tuple({i: (p, i, c) for p, i, c in links}.values())
                known = (
                    self.patterns.setdefault(call.head, []) if pattern and isinstance(call.head, tuple | str) else None
                )
                if known is not None and pattern not in known and len(known) < _MAX_PATTERNS:
                    known.append(pattern)

        with closing(self.path.explore(run)) as paths:
            for _ in islice(paths, 40):
                pass
        ev.levels = levels

    def offset(self, argument: Thunk, own: Thunk) -> int | None:
        ev = self.evaluator
        if ev.key(argument) == ev.key(own):
            return 0 if own.value is None or defined(own.value) else None
        if (
            argument.type == own.type == NAT
            and defined(m := ev.look(argument))
            and own.value is not None
            and defined(own.value)
        ):
            return m - own.value if isinstance(m - own.value, int) else None
        return None

    def trailing(self, τ: Type) -> Pattern:
        """The last arguments of a function of type τ for the last of the goal's, as far as their types agree."""
        mine, theirs = list(enumerate(uncurry(τ)[0])), list(enumerate(uncurry(self.goal.type)[0]))
        return tuple((p, i, 0) for (p, σ), (i, υ) in zip(mine[::-1], theirs[::-1], strict=False) if σ == υ)

    def instances(self, own: Sequence[Thunk], also_own: bool = False) -> Iterator[list[Thunk]]:
        """Arguments for the goal that would lead to the calls made so far, and to those made meanwhile."""
        ev = self.evaluator
        seen = [] if also_own else [[ev.key(d) for d in own]]
        for call in ev.calls:
            for instance in self.matches(own, call.head, call.arguments):
                if (keys := [ev.key(d) for d in instance]) not in seen:
                    seen.append(keys)
                    yield instance

    def matches(self, own: Sequence[Thunk], head: Hashable, arguments: Sequence[Thunk]) -> Iterator[list[Thunk]]:
        for pattern in self.patterns.get(head, ()):
            instance = list(own)
            for p, i, c in pattern:
                if p >= len(arguments):  # By value, a partial application.
                    continue
                instance[i] = arguments[p]
                if c and defined(n := self.evaluator.look(arguments[p])):
                    if not self.path.decide(at_most(c, n)):
                        break
                    instance[i] = ready(n - c, NAT)
            else:
                yield instance


class _Approximants:
    """A term with a `fix` in it read as ⊥ (stage 0), as an unknown A (1), or as F(A) (2).

    A is a function of the variables that the fix captures. By value, a fix whose body is a function is just
    as well the limit of the chain that starts from the function that is ⊥ everywhere.
    """

    def __init__(self, fix: Fix, place: Place | None, by_value: bool) -> None:
        self.fix, self.place, self.by_value = fix, place, by_value
        self.captured = sorted(fix.free)
        self.type: Type | None = None

    def of(self, term: Term, stage: int) -> Term:
        def visit(t: Term, Γ: dict[str, Type | None], at: Place) -> Term:
            types = [Γ[x] for x in self.captured] if self.place in (None, at) and t == self.fix else [None]
            if all(types) and (stand_in := self.stand_in(list(filter(None, types)), stage)):
                return stand_in
            if isinstance(t, Fun | Fix):  # By value, only a value can be passed to A.
                computation = self.by_value and isinstance(t, Fix) and not isinstance(t.body, Fun)
                Γ = {**Γ, t.name: None if computation else t.type}
            return t.rebuild([(names, visit(part, Γ, (*at, i))) for i, (names, part) in enumerate(t.parts())])

        return visit(term, {}, ())

    def stand_in(self, captured_types: list[Type], stage: int) -> Term | None:
        τ, parameters = binder_type(self.fix), leading_functions(self.fix.body)
        given: list[Term] = [*map(Var, self.captured), *(Var(f"{_APPROXIMANT}{i}") for i in range(len(parameters)))]
        whole = arrows(captured_types if given else [NAT], τ)
        if self.type not in (None, whole):
            return None
        self.type = whole
        for _ in parameters:
            assert isinstance(τ, Arrow)
            τ = τ.target
        result = apply(Var(_APPROXIMANT), given or [Num(0)]) if stage else Fix("x", τ, Var("x"))
        for i, parameter in reversed(list(enumerate(parameters))):
            result = Fun(f"{_APPROXIMANT}{i}", parameter.type, result)
        return substitute(self.fix.body, {self.fix.name: result}) if stage == 2 else result
