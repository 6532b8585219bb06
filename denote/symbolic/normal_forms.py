"""Normal forms of core terms, under rules that keep the denotation. No fixed point is unfolded."""

from __future__ import annotations

from denote.semantics.operations import binary_operations, unary_operations
from denote.symbolic.algebra import GaveUp, bounded
from denote.symbolic.core import MAX_SIZE
from domains import Bottom
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import Substitution
from operational.syntax.terms import App, Binary, Bool, Fix, Fun, If, Num, Term, Unary, Var
from operational.syntax.types import NAT, Arrow

_MAX_SPECIALISED = 3
_MAX_VISITS = 40_000


@deep
def normal_form(term: Term, conventions: Conventions, budget: Budget, light: bool = False) -> Term:
    """β, arithmetic on constants, and by name η. By value, only values are substituted.

    If `light`, a computation of ground type keeps its name, and η is not used: recursions keep their shape.
    """
    return _Normaliser(conventions, budget, light).normal(term, frozenset())


def tidied(term: Term, conventions: Conventions, budget: Budget) -> Term:
    """The light normal form, or the term itself if that is too large."""
    try:
        return normal_form(term, conventions, budget, light=True)
    except GaveUp:
        return term


class _Normaliser:
    def __init__(self, conventions: Conventions, budget: Budget, light: bool) -> None:
        self.by_value, self.budget, self.light = conventions.by_value, budget, light
        self.unary = unary_operations(conventions.pred_zero, budget)
        self.binary = binary_operations(budget)
        self.visits = 0

    def normal(self, term: Term, computations: frozenset[str]) -> Term:
        """`computations` are the variables that may stand for no value."""
        self.budget.tick()
        self.visits += 1
        if self.visits > _MAX_VISITS or term.size > MAX_SIZE:
            raise GaveUp
        if isinstance(term, Fun | Fix):
            lazy = isinstance(term, Fix) and not isinstance(term.body, Fun)
            computations = computations | {term.name} if lazy else computations - {term.name}
        match term := term.rebuild([(names, self.normal(part, computations)) for names, part in term.parts()]):
            case App(Fun(x, τ, body), u) if self.may_substitute(u, isinstance(τ, Arrow), computations):
                return self.normal(Substitution({x: u}).into(body), computations)
            case App(Fix(_, _, Fun(_, _, Fun())) as fix, Num(c)) if self.light and 0 < c <= _MAX_SPECIALISED:
                return self.specialised(fix, c, computations, must_descend=True) or term
            case Fun(x, _, App(f, Var(y))) if x == y and x not in f.free and not (self.by_value or self.light):
                return f
            case Fix(x, _, body) if x not in body.free:
                return body
            case If(Bool(b), then, otherwise):
                return then if b else otherwise
            case Unary(op, Num(c) | Bool(c)):
                return _constant(self.unary[op](c))
            case Binary(op, Num(m), Num(n)):
                return _constant(self.binary[op](bounded(m), bounded(n)))
        return term

    def specialised(self, fix: Fix, c: int, computations: frozenset[str], must_descend: bool = False) -> Term | None:
        """`fix` applied to c, as a recursion of its own, if it calls itself on c and smaller numerals only.

        That is Bekić's theorem. It makes each row of Ackermann's function a function of one number.
        """
        f, τ, first = fix.name, fix.type, fix.body
        assert isinstance(first, Fun) and isinstance(τ, Arrow)
        body = self.normal(Substitution({first.name: Num(c)}).into(first.body), computations - {f})
        rows: dict[int, Term | None] = {c: Var(f)}

        def visit(t: Term) -> Term:
            if f not in t.free:
                return t
            if isinstance(t, App) and t.function == Var(f) and isinstance(t.argument, Num):
                d = t.argument.value
                rows[d] = rows.get(d) or (self.specialised(fix, d, computations) if d < c else None)
                return rows[d] or t
            if isinstance(t, Var):
                rows[-1] = None
            return t.map(visit)

        if fix.free or not isinstance(body := visit(body), Fun) or not all(rows.values()):
            return None
        if must_descend and len(rows) == 1:
            return None
        return Fix(f, τ.target, body) if f in body.free else body

    def may_substitute(self, term: Term, function: bool, computations: frozenset[str]) -> bool:
        if not self.by_value:
            return not self.light or function or isinstance(term, Var | Num | Bool)
        if isinstance(term, Var):
            return term.name not in computations
        return isinstance(term, Num | Bool | Fun) or (isinstance(term, Fix) and isinstance(term.body, Fun))


def _constant(value: int | Bottom) -> Term:
    if isinstance(value, Bottom):
        return Fix("x", NAT, Var("x"))
    return Bool(value) if isinstance(value, bool) else Num(value)
