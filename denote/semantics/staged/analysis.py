"""What is known of core before it runs: strictness, captured variables, and where a table pays.

Strictness is the semantics over the two-point domain: e is strict in x if e is ⊥ whenever x is. Then x can
be computed beforehand. That unfolds nothing which a run with a value would not unfold, so no depth changes.
"""

from __future__ import annotations

from denote.semantics.staged.aliases import remove_aliases
from denote.semantics.staged.core import (
    Apply,
    Bind,
    Call,
    Choice,
    Expression,
    Knot,
    Lambda,
    Operation,
    Part,
    Procedure,
    Tuple,
    Unfold,
    Use,
    Variable,
    children,
    recursions,
)
from operational.limits import Budget

Demands = frozenset[Variable] | None
"""The variables in which an expression is strict. None is all of them: it is ⊥."""

_NOTHING: frozenset[Variable] = frozenset()


def analyse(procedures: list[Procedure], by_value: bool, budget: Budget) -> None:
    _Strictness(by_value, budget).solve(procedures)
    remove_aliases(procedures)
    _find_captures(procedures, budget)
    for group in recursions(procedures).values():
        if any(_most_calls(p.body, p) > 1 for p in group) and not any(_escapes(p.body, p, by_value) for p in group):
            table = Variable(f"table_{group[0].name}", lazy=False)
            for procedure in group:
                procedure.table = table
    _find_captures(procedures, budget)


class _Strictness:
    def __init__(self, by_value: bool, budget: Budget) -> None:
        self.by_value = by_value
        self.budget = budget
        self.strict: list[Variable] = []

    def solve(self, procedures: list[Procedure]) -> None:
        """Kleene iteration, from every procedure being ⊥."""
        changed = True
        while changed:
            changed, self.strict = False, []
            for procedure in procedures:
                demands = _either(self.demands(procedure.body), procedure.demands)
                changed |= demands != procedure.demands
                procedure.demands = demands
                self.strict += [x for x in procedure.parameters if demands is None or x in demands]
        for variable in self.strict:
            variable.lazy = False

    def demands(self, expression: Expression) -> Demands:
        self.budget.tick()
        inner = [self.demands(child) for child in children(expression)]
        match expression:
            case Use(x):
                return frozenset([x]) if x.lazy else _NOTHING
            case Operation() | Unfold() | Knot() | Part():
                return _all(inner)
            case Choice():
                return _all([inner[0], _either(inner[1], inner[2])])
            case Bind(x, _, _):
                if x.lazy and inner[1] is not None and x not in inner[1]:
                    return inner[1]
                self.strict.append(x)
                return _without(_all(inner), [x])
            case Lambda(x, _) if not self.by_value:  # By name, a function is needed only to be applied.
                return _without(inner[0], [x])
            case Tuple([_, _]):  # By name, a pair is needed only to be projected.
                return _all(inner) if self.by_value else _either(inner[0], inner[1])
            case Apply():
                return _all(inner) if self.by_value else inner[0]
            case Call(procedure, _, _) if (own := procedure.demands) is not None:
                needed = [d for x, d in zip(procedure.parameters, inner, strict=True) if x in own or not x.lazy]
                return _all([_without(own, procedure.parameters), *needed])
            case Call():
                return None
        return _NOTHING


def _all(parts: list[Demands]) -> Demands:
    found = _NOTHING
    for part in parts:
        if part is None:
            return None
        found = found | part if found else part
    return found


def _either(first: Demands, second: Demands) -> Demands:
    return second if first is None else first if second is None else first & second


def _without(demands: Demands, variables: list[Variable]) -> Demands:
    return demands and demands.difference(variables)


def _find_captures(procedures: list[Procedure], budget: Budget) -> None:
    changed = True
    while changed:
        changed = False
        for procedure in procedures:
            used: dict[Variable, None] = {}
            bound = {*procedure.parameters, procedure.level, procedure.table}
            pending = [procedure.body]
            while pending:
                budget.tick()
                match expression := pending.pop():
                    case Use(x):
                        used[x] = None
                    case Bind(x, _, _) | Lambda(x, _):
                        bound.add(x)
                    case Call(callee, _, inner) | Unfold(callee, inner, _):
                        own = [callee.level, callee.table] if inner else []
                        used |= dict.fromkeys(x for x in (*callee.captures, *own) if x)
                pending += children(expression)
            captures = [x for x in used if x not in bound]
            changed |= len(captures) != len(procedure.captures)
            procedure.captures = captures


def _reaches(expression: Expression, procedure: Procedure) -> bool:
    """Whether this very node leads to the next copy of the procedure's F."""
    if not isinstance(expression, Call | Unfold):
        return False
    callee = expression.procedure
    return (callee.level is procedure.level and expression.inner) or procedure.level in callee.captures


def _most_calls(expression: Expression, procedure: Procedure) -> int:
    """The most recursive calls on any one path."""
    inner = [_most_calls(child, procedure) for child in children(expression)]
    if isinstance(expression, Choice):
        return inner[0] + max(inner[1:])
    return sum(inner) + (isinstance(expression, Call) and _reaches(expression, procedure))


def _escapes(
    expression: Expression,
    procedure: Procedure,
    by_value: bool,
    suspended: bool = False,
    seen: tuple[Procedure, ...] = (),
) -> bool:
    """Whether a recursive call might run outside the call that holds it. A table could not tell its depth."""
    parts = children(expression)
    later = [suspended] * len(parts)
    if _reaches(expression, procedure):
        assert isinstance(expression, Call | Unfold)
        helper = expression.procedure
        itself = helper.level is procedure.level
        if suspended or (isinstance(expression, Unfold) and itself):
            return True
        if not itself and helper not in seen and _escapes(helper.body, procedure, by_value, False, (*seen, helper)):
            return True
    match expression:
        case Lambda():
            later = [True]
        case Tuple() if not by_value:
            later = [True] * len(parts)
        case Bind(x, _, _):
            later[0] |= x.lazy
        case Apply():
            later[1] = True
        case Call(callee, _, _):
            later = [suspended or x.lazy for x in callee.parameters]
    return True in [_escapes(part, procedure, by_value, flag, seen) for part, flag in zip(parts, later, strict=True)]
