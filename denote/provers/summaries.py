"""Running a term on unknowns with guessed closed forms in place of its recursions. What comes of it is only a guess."""

from __future__ import annotations

from collections.abc import Sequence

from denote.proofs.equations import free_in_order
from denote.provers.closed_forms import SIDES, guessed
from denote.provers.fitting import Piecewise
from denote.provers.testing import Tester
from denote.symbolic import algebra
from denote.symbolic.algebra import is_condition
from denote.symbolic.evaluator import Recursion, binder_type
from denote.symbolic.paths import Path
from denote.symbolic.unfolding import Bounded
from denote.symbolic.values import Thunk, Undefined, Value, defined
from operational.outcomes import Conventions
from operational.syntax.terms import Term, Var, abstract, apply
from operational.syntax.types import BOOL, NAT, Type, uncurry

_STEPS = 30_000


class Summarising(Bounded):
    def __init__(
        self, path: Path, conventions: Conventions, levels: int, known: dict[Term, Piecewise | None] | None = None
    ) -> None:
        super().__init__(path, conventions, levels)
        self.known = {} if known is None else known

    def call(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        types = [*(d.type for d in recursion.captured), *uncurry(binder_type(recursion.term))[0]]
        on_numbers = (
            uncurry(binder_type(recursion.term))[1] == τ
            and τ in (NAT, BOOL)
            and len(types) in SIDES
            and all(σ == NAT for σ in types)
        )
        if on_numbers and (formula := self.formula(recursion, len(types))):
            numbers = [self.look(d) for d in (*recursion.captured, *arguments)]
            if all(map(defined, numbers)):
                return self.at(formula, numbers)
        return super().call(recursion, arguments, τ)

    def formula(self, recursion: Recursion, arity: int) -> Piecewise | None:
        closed = abstract(free_in_order(recursion.term), recursion.term, NAT)
        if closed not in self.known:
            names, budget = [f"x{i}" for i in range(arity)], self.path.budget
            applied, tester = apply(closed, list(map(Var, names))), Tester(self.conventions, budget)
            self.known[closed] = budget.attempt(lambda: guessed(applied, names, tester), _STEPS)
        return self.known[closed]

    def at(self, formula: Piecewise, numbers: Sequence[algebra.Number]) -> Value:
        values = dict(enumerate(numbers))
        piece = next(piece for piece in formula if self.path.decide(algebra.substitute(piece.guard, values)))
        if piece.value is None:
            raise Undefined("its closed form is ⊥")
        value = algebra.substitute(piece.value, values)
        return value if is_condition(value) else algebra.quotient(value, piece.divisor)
