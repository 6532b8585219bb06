"""Removes the bindings that only give another name to a variable or a constant. Inlining makes many."""

from __future__ import annotations

from denote.semantics.staged.core import Bind, Constant, Expression, Procedure, Use, Variable, change_children
from operational.numbers import LARGE


def remove_aliases(procedures: list[Procedure]) -> None:
    aliases: dict[Variable, Expression] = {}

    def visit(e: Expression) -> Expression:
        while isinstance(e, Bind) and _stands_for(e.variable, bound := _resolved(e.bound, aliases)):
            aliases[e.variable], e = bound, e.body
        change_children(e, visit)
        return _resolved(e, aliases)

    for procedure in reversed(procedures):  # One comes after those that are defined inside it.
        procedure.body = visit(procedure.body)


def _resolved(e: Expression, aliases: dict[Variable, Expression]) -> Expression:
    return aliases.get(e.variable, e) if isinstance(e, Use) else e


def _stands_for(x: Variable, bound: Expression) -> bool:
    """A strict binding of a lazy variable is no alias: it is where that variable is forced."""
    if isinstance(bound, Use):
        return x.lazy or not bound.variable.lazy
    return isinstance(bound, Constant) and abs(bound.value) < LARGE
