"""The operations on numbers and booleans. A partial one returns ⊥, with the reason, where it has no value."""

import operator
from collections.abc import Callable

from domains import Bottom
from domains.elements import Element
from operational.limits import Budget
from operational.numbers import admit, divide, multiply
from operational.outcomes import BY_VALUE_FIX, Conventions
from operational.syntax.printer import show
from operational.syntax.terms import FixOp, Term

PRED_OF_ZERO = Bottom("pred(0) has no value")
DIVISION_BY_ZERO = Bottom("division by 0 has no value")
NEGATIVE_REC = Bottom("rec on a negative number has no value")


def why_strict(term: Term, by_value: bool) -> str:
    """Why `term` is ⊥, when it is the fixed point of a strict function."""
    if by_value and isinstance(term, FixOp):
        return BY_VALUE_FIX
    return f"{show(term, limit=60)} needs its own value"


def operations(conventions: Conventions, budget: Budget) -> dict[str, Callable[..., Element]]:
    """All of them, by name. Those on ℤ are those on ℕ, but that `pred` and `-` go on below 0."""
    found: dict[str, Callable[..., Element]] = {
        **unary_operations(conventions.pred_zero, budget),
        **binary_operations(budget),
    }
    if conventions.integers:
        found |= {"pred": lambda n: admit(n - 1, budget), "-": lambda m, n: admit(m - n, budget)}
    return found


def unary_operations(pred_zero: bool, budget: Budget) -> dict[str, Callable[[Element], Element]]:
    return {
        "succ": lambda n: admit(n + 1, budget),
        "pred": lambda n: n - 1 if n else 0 if pred_zero else PRED_OF_ZERO,
        "zero?": lambda n: n == 0,
        "not": lambda b: not b,
    }


def binary_operations(budget: Budget) -> dict[str, Callable[[int, int], Element]]:
    return {
        "+": lambda m, n: admit(m + n, budget),
        "-": lambda m, n: admit(m - n, budget) if m > n else 0,
        "∸": lambda m, n: admit(m - n, budget) if m > n else 0,
        "*": lambda m, n: multiply(m, n, budget),
        "/": lambda m, n: divide(m, n, budget) if n else DIVISION_BY_ZERO,
        "=": operator.eq,
        "!=": operator.ne,
        "<": operator.lt,
        "<=": operator.le,
        ">": operator.gt,
        ">=": operator.ge,
    }
