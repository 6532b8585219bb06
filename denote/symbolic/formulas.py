"""The closed form of a term that denotes a function on numbers, and of its k-th iterate."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice

from denote.symbolic import algebra
from denote.symbolic.algebra import GaveUp, at_most, equal, every, symbol, zero
from denote.symbolic.core import binder_type, core_of, numerals
from denote.symbolic.fitting import Piece, Piecewise, Point, fit
from denote.symbolic.normal_forms import tidied
from denote.symbolic.paths import Path
from denote.symbolic.sampling import SIDES, Sampler
from denote.symbolic.solver import Solver
from denote.symbolic.summaries import Summaries, Summarising, evaluate, is_natural
from denote.symbolic.values import Thunk, Undefined, Value, defined, ready
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Ascribed, Fix, FixOp, Rec, RecFun, Term, is_omega, subterms, unfold
from operational.syntax.types import NAT, Arrow, Type, uncurry

_MAX_PIECES = 6


@dataclass(frozen=True)
class ClosedForm:
    """A function of numbers, not of ⊥. With `depth`, the k-th iterate is `formula` where that is k or less."""

    formula: Piecewise
    proved: bool
    evidence: str
    depth: Piecewise | None = None


def has_formula_type(τ: Type) -> bool:
    sources = uncurry(τ)[0]
    return bool(sources) and len(sources) in SIDES and all(σ == NAT for σ in sources)


@deep
def closed_form(
    term: Term, τ: Type, conventions: Conventions, budget: Budget, iterate: bool = False
) -> ClosedForm | None:
    """The best that is found within the budget."""
    search = _Search(term, τ, conventions, budget)
    with suppress(GaveUp, *OUT_OF_BOUNDS):
        search.of_iterate() if iterate else search.of_limit()
    return search.best


class _Search:
    def __init__(self, term: Term, τ: Type, conventions: Conventions, budget: Budget) -> None:
        self.term, self.type, self.conventions, self.budget = term, τ, conventions, budget
        self.arity, self.marks = len(uncurry(τ)[0]), numerals(term)
        self.solver = Solver()
        self.summaries = Summaries(conventions, self.solver)
        self.outcomes: dict[Point, Outcome] = {}
        self.checked: str | None = None
        """The range in which every sample is settled, if that is wide enough for a guess to be shown."""
        self.best: ClosedForm | None = None

    def sample(self) -> Piecewise | None:
        sampler = Sampler(self.term, self.conventions, self.budget)
        self.outcomes = dict(sampler.outcomes((True,) * self.arity, self.marks))
        side, settled = 0, [max(point) for point, outcome in self.outcomes.items() if outcome.settled]
        while side < SIDES[self.arity] and sum(n <= side for n in settled) == (side + 1) ** self.arity:
            side += 1
        self.checked = f"checked from 0 to {side - 1}" if side >= min(10, SIDES[self.arity]) else None
        return fit({p: o.value for p, o in self.outcomes.items()}, self.arity, self.marks, self.budget)

    def evaluator(self, symbols: int) -> Summarising:
        return Summarising(Path(self.solver, self.budget, symbols), self.conventions, 1, self.summaries, may_fold=False)

    def core(self) -> Term:
        return core_of(self.term, self.type, self.conventions.by_value, self.budget)

    def of_limit(self) -> None:
        guess = self.budget.attempt(self.sample, seconds=self.budget.seconds_left / 2)
        if guess and self.checked:
            self.best = ClosedForm(guess, False, self.checked)
        core = tidied(self.core(), self.conventions, self.budget)
        evaluator, numbers = self.evaluator(self.arity), list(map(symbol, range(self.arity)))

        def outcome() -> Value:
            return evaluator.outcome(lambda: evaluator.applied(evaluator.value(core, {}), [ready(n) for n in numbers]))

        def agrees() -> bool:
            return _same(evaluator, outcome(), evaluator.outcome(lambda: evaluate(guess or [], numbers, evaluator)))

        path = evaluator.path
        if not (guess and is_natural(guess, self.arity, self.solver, self.budget) and path.always(agrees)):
            self.best = None  # The term is understood exactly, and the guess is not shown to fit it.
            with closing(path.explore(outcome)) as outcomes:
                pieces = [
                    Piece(every(*path.conditions), o if defined(o) else None) for o in islice(outcomes, _MAX_PIECES + 1)
                ]
            if len(pieces) > _MAX_PIECES:
                return
            guess = sorted(pieces, key=lambda piece: piece.value is None)
            guess[-1] = guess[-1]._replace(guard=True)
        direct = isinstance(core, Fix)
        methods = [summary.justification("it" if direct else "a closed form") for summary in evaluator.used.values()]
        self.best = ClosedForm(guess, True, "; ".join(methods) or "by cases")

    def of_iterate(self) -> None:
        guess = self.sample()
        depths = {p: o.depth for p, o in self.outcomes.items() if o.value is not None}
        if not guess or not any(depths.values()) or not (depth := fit(depths, self.arity, self.marks, self.budget)):
            return
        if self.checked:
            self.best = ClosedForm(guess, False, self.checked, depth)
        if _is_one_recursion(self.term) and self.induction_on_depth(guess, depth):
            self.best = ClosedForm(guess, True, "by induction on k", depth)

    def induction_on_depth(self, formula: Piecewise, depth: Piecewise) -> bool:
        """Sₖ is the formula where the depth is k or less. Is S₀ = ⊥, and F(Sₖ) = Sₖ₊₁?"""
        core, evaluator = self.core(), self.evaluator(self.arity + 1)
        natural = all(is_natural(f, self.arity, self.solver, self.budget) for f in (formula, depth))
        if not isinstance(core, Fix) or not natural:
            return False
        *numbers, k = map(symbol, range(self.arity + 1))

        def iterate(k: algebra.Number, numbers: Sequence[Value]) -> Value:
            value, needed = evaluate(formula, numbers, evaluator), evaluate(depth, numbers, evaluator)
            if not evaluator.path.decide(at_most(needed, k)):
                raise Undefined
            return value

        def hypothesis(arguments: Sequence[Thunk], σ: Type) -> Value:
            outcomes = [evaluator.look(d) for d in arguments]
            if isinstance(σ, Arrow) or not all(map(defined, outcomes)):
                raise GaveUp  # The formula says nothing of these.
            return iterate(k, outcomes)

        def previous() -> Value:
            if evaluator.path.decide(zero(k)):  # By value, ⊥ is less than a function that is ⊥ everywhere.
                raise Undefined
            return evaluator.curried(object(), binder_type(core), hypothesis, self.arity)

        def holds() -> bool:
            step = evaluator.outcome(
                lambda: evaluator.unfold(evaluator.recursion(core, {}), [ready(n) for n in numbers], previous)
            )
            if defined(evaluator.outcome(lambda: iterate(0, numbers))):
                return False
            return _same(evaluator, step, evaluator.outcome(lambda: iterate(k + 1, numbers)))

        manifest = evaluator.recursion(core, {}).manifest == self.arity
        return (manifest or not self.conventions.by_value) and evaluator.path.always(holds)


def _same(evaluator: Summarising, first: Value, second: Value) -> bool:
    if defined(first) and defined(second):
        return evaluator.path.implies(equal(first, second))
    return defined(first) == defined(second)


def _is_one_recursion(term: Term) -> bool:
    """Whether the term is fix F, with no other recursion in F. Only then is ⟦term⟧ₖ just Fᵏ(⊥)."""
    while isinstance(term := unfold(term), Ascribed):
        term = term.term
    knots = [t for t in subterms(term) if isinstance(t, Fix | FixOp | RecFun | Rec) and not is_omega(t)]
    return len(knots) == 1 and knots[0] is term and not isinstance(term, Rec)
