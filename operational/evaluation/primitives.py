"""Values, and the operations on them that every evaluator uses. Where no rule applies, a term is stuck."""

from __future__ import annotations

import operator

from operational.limits import Budget
from operational.numbers import admit, divide, multiply
from operational.outcomes import Outcome
from operational.syntax.printer import show
from operational.syntax.terms import Bool, Fun, Num, RecFun, Term, Var, unfold

VALUES = (Num, Bool, Fun, RecFun)
_COMPARE = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class NoValue(Exception):
    """Evaluation is certain to give no value. The message says why."""


class Stuck(NoValue):
    def __init__(self, term: Term, why: str) -> None:
        super().__init__(term, why)
        self.term, self.why = term, why

    def __str__(self) -> str:
        return f"stuck at {brief(self.term)}: {self.why}"


def brief(term: Term) -> str:
    return show(term, limit=70)


def free_variable(variable: Term) -> Stuck:
    return Stuck(variable, "it is a free variable")


def wrong_kind(value: Term, kind: str, within: Term) -> Stuck:
    problem = "is a free variable" if isinstance(value, Var) else f"is not {kind}"
    return Stuck(within, f"{brief(value)} {problem}")


def number(value: Term, within: Term) -> int:
    if type(value) is not Num:
        raise wrong_kind(value, "a number", within)
    return value.value


def truth(value: Term, within: Term) -> bool:
    if type(value) is not Bool:
        raise wrong_kind(value, "a boolean", within)
    return value.value


def apply_unary(op: str, value: Term, within: Term, pred_zero: bool) -> tuple[str, Term]:
    """The name of the rule, and its result."""
    if op == "not":
        return "Not", Bool(not truth(value, within))
    n = number(value, within)
    if op == "succ":
        return "Succ", Num(n + 1)
    if op == "zero?":
        return ("ZeroS", Bool(False)) if n else ("ZeroZ", Bool(True))
    if not n and not pred_zero:
        raise Stuck(within, "pred(0) has no rule")
    return ("Pred", Num(n - 1)) if n else ("PredZ", value)


def apply_binary(op: str, m: int, n: int, within: Term, budget: Budget) -> Term:
    if op == "+":
        return Num(admit(m + n, budget))
    if op == "-":
        return Num(max(admit(m, budget) - n, 0))
    if op == "*":
        return Num(multiply(m, n, budget))
    if op != "/":
        return Bool(_COMPARE[op](m, n))
    if not n:
        raise Stuck(within, "division by 0 has no rule")
    return Num(divide(m, n, budget))


def outcome_of(value: Term, budget: Budget) -> Outcome:
    """How the term at the end of a run is reported."""
    value = unfold(value)
    if isinstance(value, Num | Bool):
        return Outcome("defined", admit(value.value, budget))
    if isinstance(value, Fun | RecFun):
        return Outcome("function")
    raise free_variable(value)
