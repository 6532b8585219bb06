"""The closed form of a term that denotes a function on numbers, and of its k-th iterate."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice

from denote.proofs.checker import goal_of
from denote.proofs.core import bottom, core_of
from denote.proofs.rules import Claim, Condition, Statement
from denote.provers.accepting import Accepted, accepted
from denote.provers.attempts import finished
from denote.provers.closed_forms import SIDES, Writer, sampled
from denote.provers.conjectures import having_values
from denote.provers.fitting import Piece, Piecewise, Samples, fit
from denote.provers.iterates import iterate
from denote.provers.recursions import is_recursive
from denote.provers.scenes import Workshop
from denote.provers.search import Effort, Search
from denote.provers.summaries import Summarising
from denote.provers.testing import Tester, numerals
from denote.symbolic.algebra import (
    GaveUp,
    Ground,
    Kind,
    Node,
    Number,
    Polynomial,
    every,
    is_signed,
    symbol,
    terms_of,
)
from denote.symbolic.paths import Path
from denote.symbolic.values import Value, defined, ready
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh
from operational.syntax.terms import Binary, Bool, If, Num, Term, Var, apply
from operational.syntax.types import BOOL, NAT, Type, uncurry

TRUE: Term = Bool(True)
_MAX_PIECES = 6
_ROUNDS = (Effort(1), Effort(1, 0, 3), Effort(2))


@dataclass(frozen=True)
class ClosedForm:
    """A function of numbers, not of ⊥. With `depth`, the k-th iterate is `formula` where that is k or less."""

    formula: Piecewise
    proof: Accepted | None
    checked: str | None
    """The range in which every sample fits."""
    depth: Piecewise | None = None


def has_formula_type(τ: Type) -> bool:
    sources = uncurry(τ)[0]
    return bool(sources) and uncurry(τ)[1] in (NAT, BOOL) and len(sources) in SIDES and all(σ == NAT for σ in sources)


@deep
def closed_form(
    term: Term, τ: Type, names: list[str], conventions: Conventions, budget: Budget, iterate: bool = False
) -> ClosedForm | None:
    """The best that is found within the budget. `names` are for the arguments."""
    finder = _Finder(term, τ, names, Workshop(conventions, budget))
    with suppress(GaveUp, *OUT_OF_BOUNDS):
        finder.of_iterate() if iterate else finder.of_limit()
    return finder.best


class _Finder:
    def __init__(self, term: Term, τ: Type, names: list[str], shop: Workshop) -> None:
        self.term, self.type, self.names, self.shop = term, τ, names, shop
        self.variables, self.target = [Var(x) for x in names], uncurry(τ)[1]
        self.writer, self.search = Writer(self.variables, shop.recursions), Search(shop)
        self.checked: str | None = None
        self.best: ClosedForm | None = None

    def sample(self) -> tuple[Piecewise | None, dict[tuple[int, ...], int | None]]:
        """A guess, and the depth that each sample with a value needs."""
        shop, arity = self.shop, len(self.names)
        shop.recursions.taken.update(self.names)
        shop.recursions.learn_names([self.term])
        tester = Tester(shop.conventions, shop.budget)
        found = list(sampled(apply(self.term, self.variables), self.names, tester, afresh=True))
        settled = [
            max(p) for p, value, depth in found if min(p) >= 0 and (value is not None or depth < tester.iteration.depth)
        ]
        side = 0
        while side < SIDES[arity] and sum(n <= side for n in settled) == (side + 1) ** arity:
            side += 1
        self.checked = f"checked from 0 to {side - 1}" if side >= min(10, SIDES[arity]) else None
        guess = self.fit({point: value for point, value, _ in found})
        return guess, {point: depth for point, value, depth in found if value is not None}

    def fit(self, samples: Samples) -> Piecewise | None:
        return fit(samples, len(self.names), numerals(self.term), self.shop.conventions.integers, self.shop.budget)

    def of_limit(self) -> None:
        core = core_of(self.term, self.type, {}, self.shop.conventions, self.shop.budget)
        guess = (self.shop.budget.attempt(self.sample, 40_000) or [None])[0]
        if guess and self.checked and is_recursive(core):
            self.best = ClosedForm(guess, None, self.checked)
        for formula in self.guesses(guess, core):
            reference = self.writer.formula(formula, self.target)
            if proof := self.proved(self.term, reference, [self.never_negative(formula)]):
                self.best = ClosedForm(formula, proof, self.checked)
                return

    def guesses(self, fitted: Piecewise | None, core: Term) -> Iterator[Piecewise]:
        """After the one that fits the samples, the term's own cases, with guesses for the recursions in it."""
        yield from filter(None, [fitted])
        path = Path(self.shop.budget, len(self.names), self.shop.conventions.integers)
        evaluator = Summarising(path, self.shop.conventions, 1)
        arguments = [ready(symbol(i, path.signed)) for i in range(len(self.names))]

        def outcome() -> Value:
            return evaluator.outcome(lambda: evaluator.applied(evaluator.value(core, {}), arguments))

        with closing(path.explore(outcome)) as outcomes:
            pieces = [
                Piece(every(*path.conditions), o if defined(o) else None) for o in islice(outcomes, _MAX_PIECES + 1)
            ]
        pieces.sort(key=lambda piece: piece.value is None)
        if len(pieces) <= _MAX_PIECES and not evaluator.cut_off:
            yield [*pieces[:-1], pieces[-1]._replace(guard=True)]

    def of_iterate(self) -> None:
        guess, depths = self.sample()
        k = Var(fresh("k", self.names))
        depth = self.fit(depths) if guess and any(depths.values()) else None
        if not guess or not depth:
            return
        if self.checked:
            self.best = ClosedForm(guess, None, self.checked, depth)
        reached = Binary("<=", self.writer.formula(depth, NAT), k)
        reference = If(reached, self.writer.formula(guess, self.target), bottom(self.target))
        tests = [self.never_negative(guess), self.where_defined(guess, self.never_negative(depth))]
        if proof := self.proved(iterate(self.term, k, self.shop.by_value), reference, tests, k.name):
            self.best = ClosedForm(guess, proof, self.checked, depth)

    def proved(self, function: Term, reference: Term, tests: list[Term], *more: str) -> Accepted | None:
        """The reference term subtracts as PCF does, so `tests` must show that nothing goes below 0 that may not."""
        proof = self.proof(apply(function, self.variables), reference, self.target, [*more, *self.names])
        tests = [test for test in tests if test != TRUE]
        return proof if proof and all(self.proof(test, TRUE, BOOL, self.names) for test in tests) else None

    def never_negative(self, formula: Piecewise) -> Term:
        """True where no subtraction that is reached stops at 0, so that the term and the formula as shown agree."""
        *earlier, last = formula
        result = self.exact(last.value)
        for piece in reversed(earlier):
            result = _both(self.exact(piece.guard), self.either(piece.guard, self.exact(piece.value), result))
        return result

    def exact(self, x: Ground | None, compared: bool = False) -> Term:
        """The same for one value or condition. A number that is only `compared` with 0 is written without a minus."""
        if isinstance(x, Node):
            *earlier, last = x.operands
            result = self.exact(last, x.kind in (Kind.ZERO, Kind.POSITIVE))
            for conjunct in reversed(earlier):
                result = _both(self.exact(conjunct), self.either(conjunct, result, TRUE))
            return result
        result = TRUE
        for n in _natural_parts(x, not compared and not self.shop.conventions.integers):
            plus, minus = self.writer.sides(n)
            if minus != Num(0) or is_signed(n):
                result = _both(Binary(">=", plus, minus), result)
        return result

    def either(self, guard: Ground, then: Term, otherwise: Term) -> Term:
        return then if then == otherwise else If(self.writer.term(guard), then, otherwise)

    def where_defined(self, formula: Piecewise, test: Term) -> Term:
        """True where the formula is ⊥, and elsewhere the test."""
        *earlier, result = [TRUE if piece.value is None else test for piece in formula]
        for piece, own in reversed(list(zip(formula, earlier, strict=False))):
            result = self.either(piece.guard, own, result)
        return result

    def proof(self, left: Term, right: Term, τ: Type, names: list[str]) -> Accepted | None:
        depths = [x for x in names if x not in self.names and self.shop.conventions.integers]
        given = *having_values(names, self.shop.by_value), *(Condition(Binary(">=", Var(k), Num(0))) for k in depths)
        statement = Statement(tuple((x, NAT) for x in names), given, left, "=", right)
        claim = Claim(statement, τ, self.shop.conventions)
        proof = finished(self.search.proof(goal_of(claim, self.shop.budget), _ROUNDS, persist=False))
        return accepted(claim, proof, self.shop) if proof else None


def _both(first: Term, second: Term) -> Term:
    return second if first == TRUE else first if second == TRUE else If(first, second, Bool(False))


def _natural_parts(value: Ground | None, itself: bool) -> Iterator[Number]:
    """What must not be negative in a formula: exponents and the like, and on ℕ every number but what ∸ is taken of."""
    if not isinstance(value, int | Polynomial) or isinstance(value, bool):
        return
    yield from [value] * itself
    for atom in {atom for monomial, _ in terms_of(value) for atom, _ in monomial if atom.kind is not Kind.SYMBOL}:
        for operand in atom.operands:
            counts = atom.kind in (Kind.FACTORIAL, Kind.POWER, Kind.FIBONACCI) and operand is atom.operands[-1]
            yield from _natural_parts(operand, counts or (not is_signed(operand) and atom.kind is not Kind.MONUS))
