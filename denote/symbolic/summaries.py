"""Closed forms for recursions on numbers: guessed from samples, proved, and then used in place of calls.

A guess S for fix F is proved in two halves. F(S) = S gives fix F ⊑ S, by Park's rule. If also, wherever S
has a value, each call in F that has a value is smaller by some measure, then S ⊑ fix F by induction on it.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from denote.symbolic import algebra
from denote.symbolic.algebra import GaveUp, Number, Polynomial, at_most, equal, is_condition
from denote.symbolic.core import binder_type, leading_functions, numerals
from denote.symbolic.evaluator import Evaluator, Recursion
from denote.symbolic.fitting import Piecewise, fit
from denote.symbolic.measures import Measure, measures
from denote.symbolic.opaque import Opaque
from denote.symbolic.paths import Path
from denote.symbolic.sampling import SIDES, Sampler
from denote.symbolic.solver import Solver
from denote.symbolic.values import Thunk, Undefined, Value, defined
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Fix, Term, abstract
from operational.syntax.types import NAT, Arrow, Type, uncurry

Pattern = tuple[bool, ...]
"""Which arguments have a value."""

_STEPS = 150_000


@dataclass
class Summary:
    """A recursion as a function of the variables that it captures and then of its arguments."""

    name: str
    parameters: list[str]
    needed: list[int]
    """The positions of the arguments that matter."""
    cases: dict[Pattern, Piecewise]
    measure: Measure | None = None

    def justification(self, formula: str) -> str:
        ends = f", whose calls lower {self.measure.text}" if self.measure else ""
        return f"{formula} solves the equation for {self.name}{ends}"


def evaluate(formula: Piecewise, numbers: Sequence[Number], evaluator: Evaluator) -> Value:
    values = dict(enumerate(numbers))
    piece = next(piece for piece in formula if evaluator.path.decide(algebra.substitute(piece.guard, values)))
    if piece.value is None:
        raise Undefined("its closed form is ⊥")
    value = algebra.substitute(piece.value, values)
    return value if is_condition(value) else algebra.quotient(value, piece.divisor)


def is_natural(formula: Piecewise, arity: int, solver: Solver, budget: Budget) -> bool:
    """Whether the formula is proved never to be negative. Symbolic numbers must not be."""
    path = Path(solver, budget, arity)

    def holds() -> bool:
        piece = next(piece for piece in formula if path.decide(piece.guard))
        return not isinstance(piece.value, int | Polynomial) or path.implies(at_most(0, piece.value))

    return path.always(holds)


class Summaries:
    """The closed forms that have been proved, for one problem."""

    def __init__(self, conventions: Conventions, solver: Solver) -> None:
        self.conventions, self.solver = conventions, solver
        self.known: dict[Term, Summary | None] = {}

    def of(self, fix: Fix, captured: list[str], budget: Budget) -> Summary | None:
        """For a recursion whose captured variables and arguments are all numbers."""
        closed = abstract(captured, fix, NAT)
        if closed not in self.known:
            found = None
            with suppress(GaveUp):
                found = budget.attempt(lambda: self.find(closed, fix, captured, budget), _STEPS)
            self.known[closed] = found
        return self.known[closed]

    def find(self, closed: Term, fix: Fix, captured: list[str], budget: Budget) -> Summary | None:
        own = [f.name for f in leading_functions(fix.body)]
        names = captured + own + [f"x{i}" for i in range(len(own), len(uncurry(binder_type(fix))[0]))]
        sampler, marks, everything = (Sampler(closed, self.conventions, budget), numerals(fix), range(len(names)))

        def sample(given: Sequence[int]) -> dict[tuple[int, ...], int | None]:
            return {p: o.value for p, o in sampler.outcomes(tuple(i in given for i in everything), marks)}

        full = sample(everything)
        needed = [i for i in everything if self.conventions.by_value or not _ignores(sampler, full, i)]
        summary = Summary(fix.name, names, needed, {})
        for pattern in product([True] if self.conventions.by_value else [True, False], repeat=len(needed)):
            given = [i for i, has_value in zip(needed, pattern, strict=True) if has_value]
            formula = fit(full if len(given) == len(names) else sample(given), len(given), marks, budget)
            if not formula or not is_natural(formula, len(given), self.solver, budget):
                return None
            summary.cases[pattern] = formula
        return summary if self.prove(summary, fix, captured, budget) else None

    def prove(self, summary: Summary, fix: Fix, captured: list[str], budget: Budget) -> bool:
        evaluator = Summarising(Path(self.solver, budget), self.conventions, 2, self, may_fold=False)
        path, τ = evaluator.path, binder_type(fix)
        alive = list(measures({i: summary.parameters[i] for i in summary.needed}, numerals(fix)))
        recurs = False

        def holds() -> bool:
            nonlocal alive, recurs
            own = [evaluator.unknown(NAT) for _ in summary.parameters]
            recursion = evaluator.recursion(fix, dict(zip(captured, own, strict=False)))
            calls: list[dict[int, Number]] = []

            def hypothesis(arguments: Sequence[Thunk], σ: Type) -> Value:
                if isinstance(σ, Arrow):
                    return True
                whole = [*own[: len(captured)], *arguments]
                value = evaluator.summarised(summary, whole)
                calls.append(_sizes(summary, whole))
                return value

            claimed = evaluator.outcome(lambda: evaluator.summarised(summary, own))
            instead = evaluator.curried(object(), τ, hypothesis, recursion.manifest) if isinstance(τ, Arrow) else None
            found = evaluator.outcome(
                lambda: evaluator.unfold(recursion, own[len(captured) :], lambda: instead or hypothesis([], τ))
            )
            if not defined(claimed) or not defined(found):
                return defined(claimed) == defined(found)
            recurs |= bool(calls)
            alive = [m for m in alive if all(path.implies(m.decreases(_sizes(summary, own), c)) for c in calls)]
            return (bool(alive) or not recurs) and path.implies(equal(claimed, found))

        proved = path.always(holds)
        summary.measure = alive[0] if proved and recurs else None
        return proved


class Summarising(Opaque):
    """Uses a closed form in place of a recursive call, wherever one can be proved."""

    def __init__(
        self, path: Path, conventions: Conventions, levels: int, summaries: Summaries | None, may_fold: bool = True
    ) -> None:
        super().__init__(path, conventions, levels)
        self.summaries = summaries
        self.may_fold = may_fold
        self.used: dict[Hashable, Summary] = {}

    def call(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        if self.summaries and self.on_numbers(recursion):
            names = self.shape(recursion.term)[1]
            if summary := self.summaries.of(recursion.term, names, self.path.budget):
                self.used[recursion.head] = summary
                return self.summarised(summary, [*recursion.captured, *arguments])
        return super().call(recursion, arguments, τ)

    def on_numbers(self, recursion: Recursion) -> bool:
        sources = uncurry(binder_type(recursion.term))[0]
        types = [*(d.type for d in recursion.captured), *sources]
        whole = not self.by_value or recursion.manifest == len(sources)
        return whole and len(types) in SIDES and all(τ == NAT for τ in types)

    def summarised(self, summary: Summary, arguments: Sequence[Thunk]) -> Value:
        outcomes = [self.look(arguments[i]) for i in summary.needed]
        if (formula := summary.cases.get(tuple(map(defined, outcomes)))) is None:
            raise GaveUp  # By value, a captured variable may stand for a fixed point that is ⊥.
        return evaluate(formula, list(filter(defined, outcomes)), self)

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        if not self.may_fold:
            raise GaveUp
        return super().folded(recursion, arguments, τ)


def _ignores(sampler: Sampler, samples: dict[tuple[int, ...], int | None], i: int) -> bool:
    """Whether the samples are all the same with ⊥ for the i-th argument."""
    outcomes = ((sampler.at((*p[:i], None, *p[i + 1 :])), value) for p, value in samples.items() if value is not None)
    return all(outcome and outcome.value == value for outcome, value in outcomes)


def _sizes(summary: Summary, arguments: Sequence[Thunk]) -> dict[int, Number]:
    return {i: arguments[i].value if defined(arguments[i].value) else 0 for i in summary.needed}
