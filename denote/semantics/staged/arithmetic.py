"""The operations on numbers and booleans, as Python expressions."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from denote.semantics.staged.core import Bind, Constant, Expression, Operation, Use, Variable

Facts = dict[Variable, float]
"""The variables that are known to hold a value at some point in the code, with a lower bound for each.
On ℤ that is −∞ until a test shows more."""

_PLAIN = {
    "zero?": "({} == 0)",
    "not": "(not {})",
    "succ": "({} + 1)",
    "=": "({} == {})",
    "/": "({} // {})",
    "∸": "({} - {})",
}
_CHEAP_SIZE = 9
_SMALL = 2**30


def operation(
    e: Operation, codes: Sequence[str], facts: Facts, careful: bool, signed: bool, temporary: Callable[[], str]
) -> str:
    """Code for `e`, given code for its operands.

    `careful` code goes through the shared operations, which mind the clock and the limit on digits.
    Other code keeps every number within about `LARGE` of 0, and gives up through `overflow` otherwise.
    Only `signed` code can meet a negative number.
    """
    op, least = e.op, lower_bound(e.operands[0], facts)
    small = [x.value for x in e.operands if isinstance(x, Constant) and abs(x.value) < _SMALL]
    if op == "pred":
        t = temporary()
        return f"({codes[0]} - 1)" if least > 0 else f"({t} - 1 if ({t} := {codes[0]}) else pred_of_zero())"
    if careful and op in ("+", "-", "∸", "*", "/", "%"):
        return f"binary[{op!r}]({codes[0]}, {codes[1]})"
    if op == "∸" and not (isinstance(e.operands[1], Constant) and e.operands[1].value <= least):
        t = temporary()
        return f"({t} if ({t} := {codes[0]} - {codes[1]}) > 0 else 0)"
    if op == "*" or (op in ("+", "-") and not small):
        t = temporary()
        return f"({t} if {'MINUS_LARGE < ' * signed}({t} := {codes[0]} {op} {codes[1]}) < LARGE else overflow())"
    return _PLAIN.get(op, f"({{}} {op} {{}})").format(*codes)


def lower_bound(e: Expression, facts: Facts) -> float:
    if isinstance(e, Use):
        return facts.get(e.variable, -math.inf)
    return e.value if isinstance(e, Constant) else -math.inf


def assuming(test: Expression, holds: bool, facts: Facts) -> Facts:
    """The facts in one branch of a choice."""
    match test:
        case Operation("zero?", [Use(x)]) | Operation("=", [Use(x), Constant(0)]) if not holds and facts.get(x) == 0:
            least = 1
        case Operation("<" | "<=" as op, [Use(x), Constant(c)]) if not holds:
            least = c + (op == "<=")
        case Operation(">" | ">=" as op, [Use(x), Constant(c)]) if holds:
            least = c + (op == ">")
        case _:
            return dict(facts)
    return facts | {x: max(least, facts[x])} if x in facts else dict(facts)


def cheap_inputs(e: Expression, facts: Facts, careful: bool) -> list[Variable] | None:
    """If `e` is quick and cannot fail once its variables have values, those variables."""
    inputs, own, pending = [], [], [e]
    for _ in range(_CHEAP_SIZE):
        match pending.pop():
            case Use(x):
                inputs += [x] * (x not in own)
            case Bind(x, bound, body) if not x.lazy:
                own.append(x)
                pending += [bound, body]
            case Operation(op, operands) if not (careful and op in ("+", "-", "*")):
                if op in ("pred", "/", "%") and lower_bound(operands[-1], facts) <= 0:
                    return None
                pending += operands
            case Constant():
                pass
            case _:
                return None
        if not pending:
            return inputs
    return None
