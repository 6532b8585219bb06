"""What the parts of one piece of working share: the names in use, and a record of all that is said to be equal."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from denote.provers.formulas import ClosedForm
from denote.working.blocks import Line, Lines
from denote.working.denoting.blackboard import Blackboard
from denote.working.denoting.displays import Displayer, guarded
from denote.working.denoting.expressions import Sign, TooLong, signs
from denote.working.denoting.guards import Guard
from denote.working.denoting.recursions import Recursion, Types
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh
from operational.syntax.terms import Term, Unit, Var, subterms
from operational.syntax.types import Type

MAX_LINE = 900


class Step(NamedTuple):
    expression: Term
    reason: str = ""
    routine: bool = False


class Sheet:
    def __init__(
        self,
        term: Term,
        free: Mapping[str, Type],
        conventions: Conventions,
        budget: Budget,
        share: Callable[[], Budget],
        show: Callable[[Term], str],
    ) -> None:
        self.conventions, self.by_value, self.budget = conventions, conventions.by_value, budget
        self.share = share
        """Gives a budget for one search of the provers."""
        self.write, self.algebra = Blackboard(conventions, show), Displayer(conventions, budget)
        self.types = Types(term, free, budget)
        self.taken = {*term.free, *(x for t in subterms(term) for names, _ in t.parts() for x in names)}
        self.taken |= {str(part) for t in subterms(term) for _, part in t.parts() if part.size == 1}
        self.k = self.algebra.depth = Var(
            next(x for x in ("k", "j", "i", fresh("k", self.taken)) if x not in self.taken)
        )
        self.recursions: dict[int, Recursion] = {}
        self.functionals: dict[Sign, tuple[Recursion, Term]] = {}
        """By the sign for fix F, what F(f) has been found to be."""
        self.hole: dict[str, Type] = {}
        """For a context, the variable that stands for what fills it."""
        self.known_iterate: Callable[[], ClosedForm | None] | None = None
        """Gives the formula for Fᵏ(⊥), if the answer has asked for that anyway."""
        self.equal: list[list[Term]] = []
        """The expressions in each list have been written as equal."""

    def letter(self) -> str:
        """A new name for a functional."""
        letters = (x + "'" * i for i in count() for x in "FGHJKLMPQR")
        self.taken.add(found := next(x for x in letters if x not in self.taken))
        return found

    def recursions_in(self, expression: Term) -> list[Recursion]:
        used = signs(expression)
        return [recursion for recursion in self.recursions.values() if recursion.limit in used]

    def fitting(self, expression: Term) -> Term:
        if len(self.write(expression)) > MAX_LINE:
            raise TooLong("its lines grow too long")
        return expression

    def lines(self, start: Term, steps: Sequence[Step], conditions: Sequence[Term] = ()) -> Lines:
        """A calculation, which holds under the conditions. A step that changes nothing to the eye is left out."""
        first = last = self.write(start)
        lines = []
        for expression, reason, routine in steps:
            if (text := self.write(expression)) != last:
                lines.append(Line("=", last := text, reason, routine))
            elif lines and not routine:
                lines[-1] = replace(lines[-1], routine=False)
        self.equal.append([guarded(conditions, t) for t in (start, *(step.expression for step in steps))])
        return Lines(first, lines)

    def equation(self, left: Term, right: Term, given: Guard | None = None) -> Lines:
        conditions = self.algebra.conditions(given, [], Unit()) if given else ()
        self.equal.append([guarded(conditions, left), guarded(conditions, right)])
        return Lines(f"{self.write(left)} = {self.write(self.fitting(right))}")
