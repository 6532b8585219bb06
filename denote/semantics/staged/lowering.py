"""Terms to core. One case for each equation, with an eye for functions whose definitions are known."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from denote.semantics.operations import why_strict
from denote.semantics.staged import core
from denote.semantics.staged.core import Bind, Call, Choice, Constant, Expression, Operation, Procedure, Use, Variable
from domains import Environment
from operational.limits import Budget
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Definition,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    Num,
    Rec,
    RecFun,
    Term,
    Unary,
    Var,
    is_omega,
    unfold,
)

_INLINED = 40


class Known(NamedTuple):
    """What a name for a procedure is bound to."""

    procedure: Procedure
    inner: bool


class Lowering:
    def __init__(self, by_value: bool, budget: Budget) -> None:
        self.by_value = by_value
        self.budget = budget
        self.procedures: list[Procedure] = []
        self.numbers = count()
        self.definitions: dict[Definition, Procedure] = {}
        self.sizes: dict[Definition, int] = {}

    def program(self, term: Term) -> list[Procedure]:
        """Procedures, callees first. The last has no parameters, and computes ⟦term⟧."""
        self.procedure(None, [], term, Environment())
        return self.procedures

    def lower(self, term: Term, ρ: Environment, arguments: Sequence[Expression] = ()) -> Expression:
        """`term` applied to `arguments`."""
        self.budget.tick()
        match term:
            case App(t, u):
                return self.lower(t, ρ, [self.lower(u, ρ), *arguments])
            case Ascribed(t, _):
                return self.lower(t, ρ, arguments)
            case Var(x) if isinstance(ρ[x], Known):
                return self.call(ρ[x], arguments)
            case Fun(x, _, t) if arguments:
                return self.bind(x, arguments[0], t, ρ, arguments[1:])
            case Let(x, t, u):
                if not (procedure := self.function(t, ρ)):
                    return self.bind(x, self.lower(t, ρ), u, ρ, arguments)
                body = self.lower(u, ρ.bind(x, Known(procedure, False)), arguments)
                return core.Unfold(procedure, False, body) if self.by_value else body
            case Defined(definition):
                return self.definition(definition, arguments)
            case Fix() | FixOp() | RecFun() if procedure := self.function(term, ρ):
                return self.call(Known(procedure, False), arguments)
        return _apply(self.unapplied(term, ρ), arguments)

    def unapplied(self, term: Term, ρ: Environment) -> Expression:
        match term:
            case Num(c) | Bool(c):
                return Constant(c)
            case Var(x):
                return Use(ρ[x])
            case Unary(op, t):
                return Operation(op, [self.lower(t, ρ)])
            case Binary("-", Var(x) as t, Binary("*", Binary("/", Var(y), Var() | Num() as u), v)) if x == y and u == v:
                return Operation("%", [self.lower(t, ρ), self.lower(u, ρ)])
            case Binary(op, t, u):
                return Operation(op, [self.lower(t, ρ), self.lower(u, ρ)])
            case If(b, t, u):
                return Choice(self.lower(b, ρ), self.lower(t, ρ), self.lower(u, ρ))
            case Ifz(n, t, None, u):
                return Choice(Operation("zero?", [self.lower(n, ρ)]), self.lower(t, ρ), self.lower(u, ρ))
            case Ifz(n, t, str(x), u):
                k, m = self.variable(lazy=False), self.variable(lazy=False)
                return Bind(k, self.lower(n, ρ), _cases(k, self.lower(t, ρ), m, self.lower(u, ρ.bind(x, m))))
            case Fun(x, _, t):
                parameter = self.variable()
                return core.Lambda(parameter, self.bind(x, Use(parameter), t, ρ, ()))
            case Fix() | FixOp() if is_omega(term) or (self.by_value and isinstance(term, FixOp)):
                return core.Fail(why_strict(term, self.by_value))
            case FixOp(t):
                return core.Knot(self.lower(t, ρ), why_strict(term, False))
            case Fix(x, _, t):
                itself = self.variable(lazy=True)
                return core.Knot(core.Lambda(itself, self.lower(t, ρ.bind(x, itself))), why_strict(term, False))
            case Rec(n, t, x, y, u):
                k, m, r = self.variable(lazy=False), self.variable(lazy=False), self.variable(lazy=True)
                loop = Procedure(f"f{next(self.numbers)}", [k], None)
                step = Bind(r, Call(loop, [Use(m)], True), self.lower(u, ρ.bind(x, m).bind(y, r)))
                loop.body = _cases(k, self.lower(t, ρ), m, step)
                self.procedures.append(loop)
                return Call(loop, [self.lower(n, ρ)], False)
        raise TypeError(f"{type(term).__name__} is not staged")

    def variable(self, lazy: bool | None = None) -> Variable:
        return Variable(f"v{next(self.numbers)}", not self.by_value if lazy is None else lazy)

    def bind(self, x: str, bound: Expression, body: Term, ρ: Environment, arguments: Sequence[Expression]) -> Bind:
        variable = self.variable()
        return Bind(variable, bound, self.lower(body, ρ.bind(x, variable), arguments))

    def function(self, term: Term, ρ: Environment) -> Procedure | None:
        """A procedure for `term`, if it is plainly a function or a recursive function."""
        itself: str | None = None
        names = []
        match term := _bare(term):
            case RecFun(f, x, _, _, body):
                itself, names, term = f, [x], body
            case Fix(f, _, body):
                itself, term = f, body
            case FixOp(functional) if not self.by_value and isinstance(inner := _bare(unfold(functional)), Fun):
                itself, term = inner.name, inner.body
        while isinstance(term := _bare(term), Fun):
            names.append(term.name)
            term = term.body
        return self.procedure(itself, names, term, ρ) if names else None

    def procedure(self, itself: str | None, names: list[str], body: Term, ρ: Environment) -> Procedure:
        level = self.variable(lazy=False) if itself else None
        procedure = Procedure(f"f{next(self.numbers)}", [self.variable() for _ in names], level)
        if itself:
            ρ = ρ.bind(itself, Known(procedure, True))
        for name, parameter in zip(names, procedure.parameters, strict=True):
            ρ = ρ.bind(name, parameter)
        procedure.body = self.lower(body, ρ)
        self.procedures.append(procedure)
        return procedure

    def call(self, known: Known, arguments: Sequence[Expression]) -> Expression:
        procedure, inner = known
        arity = len(procedure.parameters)
        if len(arguments) >= arity:
            return _apply(Call(procedure, arguments[:arity], inner), arguments[arity:])
        variables = [self.variable() for _ in range(arity)]
        result: Expression = Call(procedure, [Use(v) for v in variables], inner)
        for i in reversed(range(arity)):
            if i < len(arguments):
                result = Bind(variables[i], arguments[i], result)
            else:
                parameter = self.variable()
                result = core.Lambda(parameter, Bind(variables[i], Use(parameter), result))
        return core.Unfold(procedure, inner, result) if self.by_value else result

    def definition(self, definition: Definition, arguments: Sequence[Expression]) -> Expression:
        body, empty = definition.body, Environment()
        if isinstance(_bare(body), Fun | Num | Bool | Defined) and self.size(definition) <= _INLINED:
            return self.lower(body, empty, arguments)
        if definition not in self.definitions:
            self.definitions[definition] = self.function(body, empty) or self.procedure(None, [], body, empty)
        procedure = self.definitions[definition]
        if procedure.parameters:
            return self.call(Known(procedure, False), arguments)
        return _apply(core.Shared(procedure), arguments)

    def size(self, definition: Definition) -> int:
        """Its size with the definitions in it put in, as far as they are small."""
        if definition not in self.sizes:
            size, pending = definition.body.size, [definition.body]
            while pending and size <= _INLINED:
                term = pending.pop()
                pending += [part for _, part in term.parts()]
                if isinstance(term, Defined) and (inner := self.size(term.definition)) <= _INLINED:
                    size += inner
            self.sizes[definition] = size
        return self.sizes[definition]


def _bare(term: Term) -> Term:
    while isinstance(term, Ascribed):
        term = term.term
    return term


def _apply(function: Expression, arguments: Sequence[Expression]) -> Expression:
    for argument in arguments:
        function = core.Apply(function, argument)
    return function


def _cases(number: Variable, zero: Expression, predecessor: Variable, successor: Expression) -> Expression:
    less = Operation("-", [Use(number), Constant(1)])
    return Choice(Operation("zero?", [Use(number)]), zero, Bind(predecessor, less, successor))
