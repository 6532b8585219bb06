"""Takes pairs apart before the code runs, so that a function of a tuple costs what a curried one does.

Two rewrites take turns. A variable that is bound to a pair (a, b) becomes two, and its projections become those. And a
parameter p that is projected becomes two, with p bound to their pair, while each caller passes fst and snd of its
argument. That is surjective pairing. It holds by value too, where a parameter is never ⊥, and it changes no depth.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from denote.semantics.staged.core import Bind, Call, Expression, Part, Procedure, Tuple, Use, Variable, change_children
from operational.limits import Budget

_MAX_PARTS = 24  # Of a tuple that is taken apart, and of a list of parameters that is made longer.

Bindings = list[tuple[Variable, Expression]]
"""What is to be bound around an expression, the outermost first."""


def take_apart(procedures: list[Procedure], by_value: bool, budget: Budget) -> None:
    rewriting = _Rewriting(not by_value, budget)
    while rewriting.round(procedures):
        pass


class _Rewriting:
    def __init__(self, lazy: bool, budget: Budget) -> None:
        self.lazy, self.budget = lazy, budget
        self.numbers = count()
        self.tuples: dict[Variable, Expression] = {}  # Each variable that is gone, as a tuple of others.
        self.originals: dict[Variable, Variable] = {}  # For a variable that is just bound to another.
        self.projected: set[Variable] = set()
        self.split: dict[Procedure, list[bool]] = {}  # Which of the arguments that callers still pass are now two.

    def round(self, procedures: list[Procedure]) -> bool:
        """Whether another is needed."""
        for procedure in reversed(procedures):  # One comes after those that are defined inside it.
            procedure.body = self.visit(procedure.body)
        self.split = {
            p: [x in self.projected for x in p.parameters]
            for p in procedures
            if len(p.parameters) < _MAX_PARTS and not self.projected.isdisjoint(p.parameters)
        }
        for p in self.split:
            p.parameters = [y for x in p.parameters for y in (self.halve(x, p) if x in self.projected else [x])]
        return bool(self.split)

    def halve(self, parameter: Variable, procedure: Procedure) -> list[Variable]:
        halves = [self.variable(), self.variable()]
        procedure.body = Bind(parameter, Tuple([Use(half) for half in halves]), procedure.body)
        return halves

    def visit(self, e: Expression) -> Expression:
        self.budget.tick()
        bindings: Bindings = []
        while isinstance(e, Bind):
            self.bind(e.variable, self.visit(e.bound), bindings)
            e = e.body
        change_children(e, self.visit)
        match e:
            case Use(x) if x in self.tuples:
                e = _copy(self.tuples[x])
            case Part(i, Use() as pair):
                e = self.halves(pair, bindings)[i]
            case Part(i, pair) if written := self.written_pair(pair, bindings):
                e = [self.named(part, bindings) for part in written.parts][i]
            case Call(procedure, arguments, inner) if procedure in self.split:
                given = zip(arguments, self.split[procedure], strict=True)
                e = Call(procedure, [b for a, two in given for b in (self.halves(a, bindings) if two else [a])], inner)
        for x, bound in reversed(bindings):
            e = Bind(x, bound, e)
        return e

    def bind(self, x: Variable, bound: Expression, bindings: Bindings) -> None:
        if x.lazy == self.lazy and (written := self.written_pair(bound, bindings)):
            self.tuples[x] = self.named(written, bindings)
            return
        if isinstance(bound, Use):
            self.originals[x] = self.originals.get(bound.variable, bound.variable)
        bindings.append((x, bound))

    def halves(self, e: Expression, bindings: Bindings) -> Sequence[Expression]:
        """Expressions for fst e and snd e, each to be used once at most."""
        if written := self.written_pair(e, bindings):
            return written.parts
        x = self.variable_for(e, bindings)
        self.projected.add(self.originals.get(x, x))
        return [Part(0, Use(x)), Part(1, Use(x))]

    def written_pair(self, e: Expression, bindings: Bindings) -> Tuple | None:
        """The pair that `e` plainly is, if there is one. The bindings that stood around it are moved out."""
        around: Bindings = []
        while isinstance(e, Bind) and (e.variable.lazy or not self.lazy):
            self.budget.tick()
            around.append((e.variable, e.bound))
            e = e.body
        if not (isinstance(e, Tuple) and 2 <= _width(e) <= _MAX_PARTS):
            return None
        bindings += around
        return e

    def named(self, e: Expression, bindings: Bindings) -> Expression:
        """`e` as a variable or a tuple of them, which may be used any number of times."""
        if isinstance(e, Tuple):
            return Tuple([self.named(part, bindings) for part in e.parts])
        return Use(self.variable_for(e, bindings))

    def variable_for(self, e: Expression, bindings: Bindings) -> Variable:
        if isinstance(e, Use) and (self.lazy or not e.variable.lazy):
            return e.variable
        bindings.append((x := self.variable(), e))
        return x

    def variable(self) -> Variable:
        return Variable(f"p{next(self.numbers)}", self.lazy)


def _width(e: Expression) -> int:
    return sum([_width(part) for part in e.parts]) if isinstance(e, Tuple) and e.parts else 1


def _copy(e: Expression) -> Expression:
    return Tuple([_copy(part) for part in e.parts]) if isinstance(e, Tuple) else e
