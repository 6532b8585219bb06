"""Values, and the operations on them that every evaluator uses. Where no rule applies, a term is stuck.

A term may be schematic: it has free variables, and each of ground type stands for any constant of that type. Then
n, succ(n), succ(succ(n)), … are numerals, and a rule applies if it does whichever numeral n is.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from typing import NamedTuple

from operational.limits import Budget
from operational.numbers import admit, divide, multiply
from operational.outcomes import Conventions
from operational.syntax.printer import show
from operational.syntax.terms import (
    MONUS,
    PROJECTIONS,
    Bool,
    Fun,
    Num,
    Pair,
    Project,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
    unary,
    unfold,
)
from operational.syntax.types import UNIT, Type

VALUES = (Num, Bool, Unit, Fun, RecFun)
"""The constructs that are always values. By name a pair is one too; by value, a pair of values."""
Free = Mapping[str, Type]

_COMPARE = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class NoValue(Exception):
    """No rule gives a value. The message says why."""


class Stuck(NoValue):
    def __init__(self, term: Term, why: str) -> None:
        super().__init__(term, why)
        self.term, self.why = term, why

    def __str__(self) -> str:
        return f"stuck at {brief(self.term)}: {self.why}"


class Depends(NoValue):
    """Which rule applies, or what it gives, depends on a free variable. An instance may well have a value."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name

    def __str__(self) -> str:
        return f"the next step depends on {self.name}"


def brief(term: Term) -> str:
    return show(term, limit=70)


def free_variable(variable: Term) -> Stuck:
    return Stuck(variable, "it is a free variable")


class _Numeral(NamedTuple):
    """So many successors of a variable, or of 0."""

    variable: str | None
    successors: int


class Primitives:
    """The side conditions of the rules. Each is given values that `unfold` has been applied to, and the redex."""

    def __init__(self, conventions: Conventions, budget: Budget, free: Free | None = None) -> None:
        self.by_value, self.pred_zero, self.integers = conventions.by_value, conventions.pred_zero, conventions.integers
        self.budget = budget
        self.free: Free = free or {}
        """The variables of a schematic term, but for any that a binder hides at the redex."""

    def is_value(self, term: Term) -> bool:
        if type(term := unfold(term)) in VALUES:
            return True
        if type(term) is Pair:
            if not self.by_value:
                return True
            self.budget.tick()
            return self.is_value(term.first) and self.is_value(term.second)
        return self.is_variable_value(term.name) if type(term) is Var else bool(self.free and self.variable_of(term))

    def is_variable_value(self, name: str) -> bool:
        return self.by_value or name in self.free

    def variable_of(self, value: Term) -> str | None:
        """The variable of a schematic value: x in x itself, or n in succ(…succ(n))."""
        while type(value) is Unary and value.op == "succ":
            value = value.operand
        return value.name if type(value) is Var and value.name in self.free else None

    def refusal(self, value: Term, kind: str, within: Term) -> NoValue:
        """Why `value` is of no use where one of that `kind` is needed."""
        if name := self.variable_of(value):
            return Depends(name)
        problem = "is a free variable" if isinstance(value, Var) else f"is not {kind}"
        return Stuck(within, f"{brief(value)} {problem}")

    def truth(self, value: Term, within: Term) -> bool:
        if type(value) is not Bool:
            raise self.refusal(value, "a boolean", within)
        return value.value

    def need_unit(self, value: Term, within: Term) -> None:
        if type(value) is not Unit and self.free.get(self.variable_of(value) or "") != UNIT:
            raise self.refusal(value, "()", within)

    def project(self, value: Term, within: Project) -> tuple[str, Term]:
        """The name of the rule, and the part."""
        if type(value) is not Pair:
            raise self.refusal(value, "a pair", within)
        return PROJECTIONS[within.index].title(), value.second if within.index else value.first

    def predecessor(self, value: Term, within: Term) -> Term | None:
        """What `ifz` binds, or None at 0."""
        if type(value) is Num:
            return Num(value.value - 1) if value.value else None
        if type(value) is Unary and self.variable_of(value) and not self.integers:
            return value.operand
        raise self.refusal(value, "a number", within)

    def count_down(self, value: Term, within: Term) -> Term | None:
        """What `rec` binds, or None at 0."""
        if type(value) is Num and value.value < 0:
            raise Stuck(within, "rec has no rule for a negative number")
        return self.predecessor(value, within)

    def unary(self, op: str, value: Term, within: Term) -> tuple[str, Term]:
        """The name of the rule, and its result."""
        if op == "not":
            return "Not", Bool(not self.truth(value, within))
        if op == "succ":
            self.numeral(value, within)
            return "Succ", unary("succ", value)
        if op == "pred" and type(value) is Unary and self.variable_of(value):
            return "Pred", value.operand
        below = self.predecessor(value, within)
        if op == "zero?":
            return ("ZeroS", Bool(False)) if below else ("ZeroZ", Bool(True))
        if not (below or self.integers or self.pred_zero):
            raise Stuck(within, "pred(0) has no rule")
        return ("Pred", below or Num(-1)) if below or self.integers else ("PredZ", value)

    def need_number(self, value: Term, within: Term) -> Term:
        if type(value) is not Num:
            self.numeral(value, within)
        return value

    def binary(self, op: str, left: Term, right: Term, within: Term) -> Term:
        if type(left) is not Num or type(right) is not Num:
            return self.schematic(op, left, right, within)
        m, n, budget = left.value, right.value, self.budget
        if op == "+":
            return Num(admit(m + n, budget))
        if op == "-" and self.integers:
            return Num(admit(m - n, budget))
        if op == "-" or op == MONUS:
            return Num(admit(max(admit(m, budget) - n, 0), budget))
        if op == "*":
            return Num(multiply(m, n, budget))
        if op != "/":
            return Bool(_COMPARE[op](m, n))
        if not n:
            raise Stuck(within, "division by 0 has no rule")
        return Num(divide(m, n, budget))

    def numeral(self, value: Term, within: Term) -> _Numeral:
        if type(value) is Num:
            return _Numeral(None, value.value)
        if name := self.variable_of(value):
            return _Numeral(name, value.size - 1)
        raise self.refusal(value, "a number", within)

    def schematic(self, op: str, left: Term, right: Term, within: Term) -> Term:
        """succ(n) - 1 is n, and succ(n) = 0 is false on ℕ. Other arithmetic is left as it is written."""
        (x, j), (y, k) = self.numeral(left, within), self.numeral(right, within)
        if op == "-" and not y and 0 <= k <= j:
            for _ in range(k):
                left = left.parts()[0][1]
            return left
        if op in _COMPARE and x == y:
            return Bool(_COMPARE[op](j, k))
        if op in _COMPARE and not (x and y) and not self.integers:
            least, constant = (j, k) if x else (k, j)
            instances = least, max(least, constant), max(least, constant) + 1  # No other compares differently.
            answers = {_COMPARE[op](n, constant) if x else _COMPARE[op](constant, n) for n in instances}
            if len(answers) == 1:
                return Bool(answers.pop())
        raise Depends(" and ".join(dict.fromkeys(name for name in (x, y) if name)))
