"""Terms to core. One case for each equation, with an eye for functions whose definitions are known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from denote.semantics.operations import NEGATIVE_REC, why_strict
from denote.semantics.staged import core
from denote.semantics.staged.core import Bind, Call, Choice, Constant, Expression, Operation, Procedure, Use, Variable
from domains import Environment
from operational.limits import Budget
from operational.outcomes import Conventions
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
    LetUnit,
    Num,
    Pair,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
    is_omega,
    unfold,
)

_INLINED = 40


Functions = Procedure | tuple["Functions", "Functions"]
"""A function, or the tuple of those that one mutual recursion defines."""


@dataclass(frozen=True)
class Known:
    """What a name for such functions is bound to."""

    functions: Functions
    inner: bool = False


class Lowering:
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.by_value, self.integers = conventions.by_value, conventions.integers
        self.projects = False
        self.budget = budget
        self.procedures: list[Procedure] = []
        self.numbers = count()
        self.definitions: dict[Definition, Known | None] = {}
        self.shared: dict[Definition, Procedure] = {}
        self.sizes: dict[Definition, int] = {}

    def program(self, term: Term) -> list[Procedure]:
        """Procedures, callees first. The last has no parameters, and computes ⟦term⟧."""
        self.constant(term)
        return self.procedures

    def lower(self, term: Term, ρ: Environment, arguments: Sequence[Expression] = ()) -> Expression:
        """`term` applied to `arguments`."""
        self.budget.tick()
        match term:
            case App(t, u):
                return self.lower(t, ρ, [self.lower(u, ρ), *arguments])
            case Ascribed(t, _):
                return self.lower(t, ρ, arguments)
            case Fun(x, _, t) if arguments:
                return self.bind(x, arguments[0], t, ρ, arguments[1:])
            case Let(x, t, u):
                if not (known := self.known(t, ρ)):
                    return self.bind(x, self.lower(t, ρ), u, ρ, arguments)
                return self.opened(known, self.lower(u, ρ.bind(x, known), arguments))
            case LetUnit(t, u):
                return Bind(self.variable(lazy=False), self.lower(t, ρ), self.lower(u, ρ, arguments))
            case Defined(definition):
                return self.definition(definition, arguments)
            case Var() | Project() | Fix() | FixOp() | RecFun() if known := self.known(term, ρ):
                return self.call(known, arguments)
        return _apply(self.unapplied(term, ρ), arguments)

    def unapplied(self, term: Term, ρ: Environment) -> Expression:
        match term:
            case Num(c) | Bool(c):
                return Constant(c)
            case Var(x):
                return Use(ρ[x])
            case Unary(op, t):
                return self.operation(op, [self.lower(t, ρ)])
            case Binary("-", t, Binary("*", Binary("/", s, u), v)) if (s, u) == (t, v):
                return Operation("%", [self.lower(t, ρ), self.lower(u, ρ)])
            case Binary(op, t, u):
                return self.operation(op, [self.lower(t, ρ), self.lower(u, ρ)])
            case Pair(t, u):
                return core.Tuple([self.lower(t, ρ), self.lower(u, ρ)])
            case Unit():
                return core.Tuple([])
            case Project(i, t):
                self.projects = True
                return core.Part(i, self.lower(t, ρ))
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
                return self.counting_down(loop, self.lower(n, ρ))
        raise TypeError(f"{type(term).__name__} is not staged")

    def operation(self, op: str, operands: list[Expression]) -> Expression:
        """The core's `-` is that of ℤ, and its `∸` never makes a number larger."""
        if not self.integers:
            return Operation("∸" if op == "-" else op, operands)
        if op == "∸":
            return Operation("∸", [Operation("-", operands), Constant(0)])
        return Operation("-", [*operands, Constant(1)]) if op == "pred" else Operation(op, operands)

    def counting_down(self, loop: Procedure, start: Expression) -> Expression:
        if not self.integers:
            return Call(loop, [start], False)
        n = self.variable(lazy=False)
        negative = Operation("<", [Use(n), Constant(0)])
        return Bind(n, start, Choice(negative, core.Fail(NEGATIVE_REC.why), Call(loop, [Use(n)], False)))

    def variable(self, lazy: bool | None = None) -> Variable:
        return Variable(f"v{next(self.numbers)}", not self.by_value if lazy is None else lazy)

    def bind(self, x: str, bound: Expression, body: Term, ρ: Environment, arguments: Sequence[Expression]) -> Bind:
        variable = self.variable()
        return Bind(variable, bound, self.lower(body, ρ.bind(x, variable), arguments))

    def known(self, term: Term, ρ: Environment) -> Known | None:
        """Procedures for `term`, if it is plainly a function, a recursive function, or a recursive tuple of them."""
        match term := _bare(term):
            case Var(x) if isinstance(known := ρ[x], Known):
                return known
            case Project(i, t) if (known := self.known(t, ρ)) and isinstance(known.functions, tuple):
                return Known(known.functions[i], known.inner)
            case Defined(definition):
                if definition not in self.definitions:
                    self.definitions[definition] = self.known(definition.body, Environment())
                return self.definitions[definition]
            case Fun():
                return self.define(None, term, ρ)
            case RecFun(f, x, _, _, t):
                return self.define(f, Fun(x, None, t), ρ)
            case Fix(f, _, t) if _only_functions(t):
                return self.define(f, t, ρ)
            case FixOp(t) if not self.by_value and isinstance(F := _bare(unfold(t)), Fun) and _only_functions(F.body):
                return self.define(F.name, F.body, ρ)
        return None

    def define(self, itself: str | None, term: Term, ρ: Environment) -> Known:
        """`term` is a function or a tuple of them, in which `itself` stands for the whole."""
        level = self.variable(lazy=False) if itself else None
        declared: list[tuple[Procedure, list[str], Term]] = []

        def declare(t: Term) -> Functions:
            if isinstance(t := _bare(t), Pair):
                return declare(t.first), declare(t.second)
            names = []
            while isinstance(t, Fun):
                names.append(t.name)
                t = _bare(t.body)
            procedure = Procedure(f"f{next(self.numbers)}", [self.variable() for _ in names], level)
            declared.append((procedure, names, t))
            return procedure

        functions = declare(term)
        ρ = ρ.bind(itself, Known(functions, True)) if itself else ρ
        for procedure, names, body in declared:
            inside = ρ
            for name, parameter in zip(names, procedure.parameters, strict=True):
                inside = inside.bind(name, parameter)
            procedure.body = self.lower(body, inside)
            self.procedures.append(procedure)
        return Known(functions)

    def constant(self, term: Term) -> Procedure:
        """A procedure without parameters, which computes a closed term."""
        procedure = Procedure(f"f{next(self.numbers)}", [], None)
        procedure.body = self.lower(term, Environment())
        self.procedures.append(procedure)
        return procedure

    def opened(self, known: Known, body: Expression) -> Expression:
        """By value, to have a recursive function at all takes a copy of F."""
        first = known.functions
        while isinstance(first, tuple):
            first = first[0]
        return core.Unfold(first, known.inner, body) if self.by_value else body

    def call(self, known: Known, arguments: Sequence[Expression]) -> Expression:
        procedure, inner = known.functions, known.inner
        if isinstance(procedure, tuple):
            return core.Tuple([self.call(Known(part, inner), ()) for part in procedure])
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
        return self.opened(known, result)

    def definition(self, definition: Definition, arguments: Sequence[Expression]) -> Expression:
        if self.is_inlined(definition):
            return self.lower(definition.body, Environment(), arguments)
        if known := self.known(Defined(definition), Environment()):
            return self.call(known, arguments)
        if definition not in self.shared:
            self.shared[definition] = self.constant(definition.body)
        return _apply(core.Shared(self.shared[definition]), arguments)

    def is_inlined(self, definition: Definition) -> bool:
        return isinstance(_bare(definition.body), Fun | Num | Bool | Defined) and self.size(definition) <= _INLINED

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


def _only_functions(term: Term) -> bool:
    term = _bare(term)
    return (
        _only_functions(term.first) and _only_functions(term.second)
        if isinstance(term, Pair)
        else isinstance(term, Fun)
    )


def _apply(function: Expression, arguments: Sequence[Expression]) -> Expression:
    for argument in arguments:
        function = core.Apply(function, argument)
    return function


def _cases(number: Variable, zero: Expression, predecessor: Variable, successor: Expression) -> Expression:
    less = Operation("-", [Use(number), Constant(1)])
    return Choice(Operation("zero?", [Use(number)]), zero, Bind(predecessor, less, successor))
