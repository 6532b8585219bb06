"""The small language between terms and Python. Every variable is bound once, and has a name of our own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields


@dataclass(eq=False)
class Variable:
    name: str
    lazy: bool
    """Whether it may hold a suspended computation. Strictness analysis clears this where it can."""


@dataclass(eq=False)
class Procedure:
    """A function whose definition is known where it is called. It becomes a top-level `def`."""

    name: str
    parameters: list[Variable]
    level: Variable | None
    """If it is a fixed point: which copy of F in F(F(…F(⊥))) is running, counted from the outside.
    The functions of one mutual recursion share it, and their table too."""
    body: Expression = field(init=False)
    captures: list[Variable] = field(default_factory=list)
    demands: frozenset[Variable] | None = None
    """The parameters and captures in which it is strict. None is all."""
    table: Variable | None = None


@dataclass
class Constant:
    value: int


@dataclass
class Use:
    variable: Variable


@dataclass
class Operation:
    """One of the operations on ℤ, where `-` goes below 0 and `∸` does not; or `%`; or the `pred` of ℕ."""

    op: str
    operands: Sequence[Expression]


@dataclass
class Choice:
    test: Expression
    then: Expression
    otherwise: Expression


@dataclass
class Bind:
    variable: Variable
    bound: Expression
    body: Expression


@dataclass
class Lambda:
    parameter: Variable
    body: Expression


@dataclass
class Apply:
    function: Expression
    argument: Expression


@dataclass
class Tuple:
    """A pair, or `()`."""

    parts: Sequence[Expression]


@dataclass
class Part:
    index: int
    pair: Expression


@dataclass
class Call:
    procedure: Procedure
    arguments: Sequence[Expression]
    inner: bool
    """Whether it stands inside the procedure, and so calls the next copy of F."""


@dataclass
class Unfold:
    """Opens a copy of F without calling it, and goes on with `body`."""

    procedure: Procedure
    inner: bool
    body: Expression


@dataclass
class Knot:
    """The fixed point of a function that is not known."""

    functional: Expression
    why: str
    """The reason to give if it turns out to be strict."""


@dataclass
class Shared:
    """The value of a definition. A procedure without parameters computes it, once."""

    procedure: Procedure


@dataclass
class Fail:
    why: str


Expression = (
    Constant | Use | Operation | Choice | Bind | Lambda | Apply | Tuple | Part | Call | Unfold | Knot | Shared | Fail
)


def recursions(procedures: Sequence[Procedure]) -> dict[Variable, list[Procedure]]:
    """The procedures of each fixed point, by their level."""
    found: dict[Variable, list[Procedure]] = {}
    for procedure in procedures:
        if procedure.level:
            found.setdefault(procedure.level, []).append(procedure)
    return found


def children(expression: Expression) -> Sequence[Expression]:
    match expression:
        case Operation(_, parts) | Call(_, parts, _) | Tuple(parts):
            return parts
        case Choice(test, then, otherwise):
            return test, then, otherwise
        case Bind(_, first, second) | Apply(first, second):
            return first, second
        case Lambda(_, body) | Unfold(_, _, body) | Knot(body, _) | Part(_, body):
            return (body,)
    return ()


def change_children(expression: Expression, change: Callable[[Expression], Expression]) -> None:
    for slot in fields(expression):
        child = getattr(expression, slot.name)
        if isinstance(child, list):
            child[:] = [change(item) for item in child]
        elif isinstance(child, Expression):
            setattr(expression, slot.name, change(child))
