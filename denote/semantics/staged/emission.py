"""Core to Python source. No name or text of the user's gets into it: constants go through a list.

A suspended computation is a list that holds a function, and later its value. Anything else is a value.
A pair is a tuple, whose parts may be suspended by name.
A lambda takes what it captures as default arguments, so that a loop may go on to reassign it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from denote.semantics.staged import arithmetic, core
from denote.semantics.staged.arithmetic import Facts
from denote.semantics.staged.core import (
    Bind,
    Call,
    Choice,
    Constant,
    Expression,
    Lambda,
    Part,
    Procedure,
    Use,
    Variable,
)
from operational.limits import Budget
from operational.numbers import LARGE

_MAX_NESTING = 16  # Python's own compiler takes only so much.

_RECURSIVE = """\
def {name}({parameters}):
    global deepest
    for _ in ticks:
        if {level} > deepest:
            if {level} > depth: cut_off()
            deepest = {level}
"""
_TABULATED = """\
def {name}({parameters}):
    key = {key}
    if key in {table}: return recall({table}, key, {level})
    {table}[key] = None
    reach, {table}[None] = {table}[None], {level}
    return remember({table}, key, {level}, reach, {name}_body({parameters}), {group!r}, {kept})
"""


@dataclass(frozen=True)
class Mode:
    by_value: bool
    careful: bool = False
    """Whether numbers may be large: see `arithmetic`."""
    eager: bool = False
    """Whether arguments are computed before they are known to be needed: see `Runtime.held`."""


class Emitter:
    def __init__(self, mode: Mode, integers: bool, budget: Budget) -> None:
        self.mode, self.integers = mode, integers
        self.least = -math.inf if integers else 0  # What is known of a number about which nothing is known.
        self.budget = budget
        self.definitions: list[str] = []
        self.constants: list[object] = []
        self.suspends = False
        self.numbers = count()
        self.facts: Facts = {}
        self.used: dict[Variable, None] = {}  # By the function being written, but bound outside it.
        self.calls = False  # Whether that function calls another.
        self.nesting = 0

    def module(self, procedures: list[Procedure]) -> str:
        for procedure in procedures:
            self.procedure(procedure)
        for group in core.recursions(procedures).values():
            self.definitions += [self.tabulated(p, tuple(q.name for q in group)) for p in group if p.table]
        return "\n".join(self.definitions)

    def procedure(self, p: Procedure) -> None:
        variables = _all_parameters(p)
        name, parameters = p.name + "_body" * bool(p.table), ", ".join(x.name for x in variables)
        self.facts, self.calls = {x: self.least for x in variables if not x.lazy}, False
        lines = self.statements(p.body, p, 2)
        if p.level:
            head = _RECURSIVE.format(name=name, parameters=parameters, level=p.level.name)
        else:
            head = f"def {name}({parameters}):\n    {'for _ in ticks' if self.calls else 'if True'}:\n"
        self.definitions.append(head + "\n".join(lines))
        if not p.parameters:
            self.definitions.append(f"{name}_value = [{name}]")

    def tabulated(self, p: Procedure, group: tuple[str, ...]) -> str:
        """What callers call, where `p` has a table. They all use one, if the `group` of its recursion has several."""
        assert p.level and p.table
        own = [x.name for x in p.parameters]
        keys = own if self.mode.by_value else [f"({x} if {x}.__class__ is int else peek({x}))" for x in own]
        return _TABULATED.format(
            name=p.name,
            group=group,
            parameters=", ".join(x.name for x in _all_parameters(p)),
            level=p.level.name,
            table=p.table.name,
            key=", ".join([repr(p.name)] * (len(group) > 1) + keys),
            kept="None" if self.mode.by_value else f"({', '.join(own)})",
        )

    def statements(self, e: Expression, within: Procedure, indent: int) -> list[str]:
        """Lines that return the value of `e`. A call of the procedure itself goes round its loop."""
        margin, lines = "    " * indent, []
        while True:
            match e:
                case Bind(x, bound, e):
                    lines.append(f"{margin}{x.name} = {self.binding(x, bound)}")
                case Choice(test, then, otherwise) if indent < _MAX_NESTING:
                    lines.append(f"{margin}if {self.value(test)}:")
                    facts, self.facts = self.facts, arithmetic.assuming(test, True, self.facts)
                    lines += self.statements(then, within, indent + 1)
                    e, self.facts = otherwise, arithmetic.assuming(test, False, facts)
                case Call(p, _, True) if p is within and p.level and not p.table:
                    pairs = zip(p.parameters, self.arguments(e), strict=True)
                    if changed := [(x.name, code) for x, code in pairs if x.name != code]:
                        names, codes = zip(*changed, strict=True)
                        lines.append(f"{margin}{', '.join(names)} = {', '.join(codes)}")
                    return [*lines, f"{margin}{p.level.name} += 1", f"{margin}continue"]
                case _:
                    return [*lines, f"{margin}return {self.value(e)}"]

    def value(self, e: Expression) -> str:
        """An expression for the value of `e`."""
        self.budget.tick()
        if self.nesting >= _MAX_NESTING and core.children(e):
            nesting, self.nesting = self.nesting, 0
            code, captured = self.apart(lambda: self.value(e))
            self.nesting, call = nesting, f"g{next(self.numbers)}({', '.join(captured)})"
            self.definitions.append(f"def {call}: return {code}")
            self.calls = True
            return call
        self.nesting += 1
        code = self.form(e)
        self.nesting -= 1
        return code

    def form(self, e: Expression) -> str:
        match e:
            case Constant(c):
                return repr(c) if abs(c) < LARGE else f"large({self.constant(c)})"
            case Use(x):
                name = self.use(x)
                if x in self.facts:
                    return name
                if self.mode.eager:
                    return f"({name} if {name}.__class__ is not list else force({name}))"
                self.facts[x] = self.least
                return f"({name} if {name}.__class__ is not list else ({name} := force({name})))"
            case core.Operation(_, operands):
                codes = [self.value(operand) for operand in operands]
                return arithmetic.operation(e, codes, self.facts, self.mode.careful, self.integers, self.temporary)
            case Choice(test, then, otherwise):
                condition, facts = self.value(test), self.facts
                self.facts = arithmetic.assuming(test, True, facts)
                first = self.value(then)
                self.facts = arithmetic.assuming(test, False, facts)
                second, self.facts = self.value(otherwise), facts
                return f"({first} if {condition} else {second})"
            case Bind(x, bound, body):
                code = f"(({x.name} := {self.binding(x, bound)}) is None or {self.value(body)})"
                self.used.pop(x, None)
                return code
            case Lambda(x, body):
                return self.function(x, body)
            case core.Apply(function, argument):
                self.calls = True
                return f"{self.value(function)}({self.value(argument) if self.mode.by_value else self.delay(argument)})"
            case core.Tuple(parts):
                codes = [self.value(part) if self.mode.by_value else self.delay(part) for part in parts]
                return f"({', '.join(codes)})"
            case Part():
                t, part = self.temporary(), self.as_it_is(e)
                return part if self.mode.by_value else f"({t} if ({t} := {part}).__class__ is not list else force({t}))"
            case Call(p, _, inner):
                self.calls = True
                own = [self.level(p, inner)] if p.level else []
                own += [self.use(p.table) if inner else "{None: 0}"] if p.table else []
                return f"{p.name}({', '.join([*own, *self.arguments(e), *map(self.use, p.captures)])})"
            case core.Unfold(p, inner, body):
                return f"(unfold({self.level(p, inner)}) or {self.value(body)})" if p.level else self.value(body)
            case core.Knot(functional, why):
                self.calls = True
                return f"fix({self.value(functional)}, {self.constant(why)})"
            case core.Shared(p):
                return f"force({p.name}_value)"
            case core.Fail(why):
                return f"fail({self.constant(why)})"

    def delay(self, e: Expression) -> str:
        """An expression that stands for `e`, and does nothing that shows unless `e` is needed."""
        if isinstance(e, Use):
            return self.use(e.variable)
        if isinstance(e, Lambda | core.Tuple) or (isinstance(e, Constant) and abs(e.value) < LARGE):
            return self.value(e)
        facts = self.facts
        needed = e.pair if isinstance(e, Part) else e
        inputs = None if isinstance(e, Constant) else arithmetic.cheap_inputs(needed, facts, self.mode.careful)
        if inputs is not None and all(x in facts for x in inputs):
            return self.as_it_is(e)
        self.suspends = True
        if self.mode.eager:
            t, before = self.temporary(), self.temporary()
            self.facts = dict(facts)
            code, self.facts = self.value(e), facts
            return f"({t} if ({before} := deepest) == (({t} := {code}) is None or deepest) else held({t}, {before}))"
        code, captured = self.apart(lambda: self.value(e))
        suspended = f"[lambda {', '.join(f'{x}={x}' for x in captured)}: {code}]"
        if inputs is None:
            return suspended
        doubtful = {x: self.least for x in inputs if x not in facts}
        self.facts = facts | doubtful
        code, self.facts = self.as_it_is(e), facts
        return f"({suspended} if {' or '.join(f'{x.name}.__class__ is list' for x in doubtful)} else {code})"

    def as_it_is(self, e: Expression) -> str:
        """Like `value`, but a part of a pair is left suspended if it is."""
        return f"{self.value(e.pair)}[{e.index}]" if isinstance(e, Part) else self.value(e)

    def function(self, parameter: Variable, body: Expression) -> str:
        def write() -> str:
            if not parameter.lazy:
                self.facts[parameter] = self.least
            code = self.value(body)
            self.used.pop(parameter, None)
            return f"next(ticks) and {code}" if self.calls else code

        code, captured = self.apart(write)
        return f"(lambda {', '.join([parameter.name, *(f'{x}={x}' for x in captured)])}: {code})"

    def apart(self, write: Callable[[], str]) -> tuple[str, list[str]]:
        """Code that is to stand in a function of its own, and the names that it needs from here."""
        facts, used, calls = self.facts, self.used, self.calls
        self.facts, self.used, self.calls = dict(facts), {}, False
        code, captured = write(), self.used
        self.facts, self.used, self.calls = facts, used | captured, calls
        return code, [x.name for x in captured]

    def binding(self, x: Variable, bound: Expression) -> str:
        code = self.delay(bound) if x.lazy else self.value(bound)
        if not x.lazy:
            self.facts[x] = max(self.least, arithmetic.lower_bound(bound, self.facts))
        return code

    def arguments(self, call: Call) -> list[str]:
        pairs = zip(call.procedure.parameters, call.arguments, strict=True)
        return [self.delay(argument) if x.lazy else self.value(argument) for x, argument in pairs]

    def level(self, p: Procedure, inner: bool) -> str:
        return f"{self.use(p.level)} + 1" if inner and p.level else "1"

    def use(self, x: Variable) -> str:
        self.used[x] = None
        return x.name

    def temporary(self) -> str:
        return f"t{next(self.numbers)}"

    def constant(self, value: object) -> str:
        self.constants.append(value)
        return f"constants[{len(self.constants) - 1}]"


def _all_parameters(p: Procedure) -> list[Variable]:
    return [x for x in (p.level, p.table, *p.parameters, *p.captures) if x]
