"""What symbolic evaluation works with: ground values, functions, ⊥ as an exception, and thunks."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from operational.syntax.terms import Term
from operational.syntax.types import NAT, Type

Value = Any
"""A symbolic number or condition, True for (), or a `Function`. A pair is a function of an `index`."""

Environment = dict[str, "Thunk"]


class Undefined(Exception):
    """The value that was needed is ⊥ on this path. The message says why."""


@dataclass(eq=False, slots=True)
class Thunk:
    """An element that is worked out when it is needed. `value` is then a `Value` or an `Undefined`."""

    compute: Callable[[], Value] | None
    value: Value = None
    type: Type | None = None
    """Known once a variable is bound to it."""
    origin: Origin | None = None
    busy: bool = False


@dataclass(eq=False, slots=True)
class Function:
    apply: Callable[[Thunk], Value]
    origin: Origin | None = None


Origin = tuple[Term, Environment] | tuple[Hashable, Sequence[Thunk]]
"""What something was made of: a term in an environment, or a head and its arguments."""


def ready(value: Value, τ: Type | None = None) -> Thunk:
    return Thunk(None, value, τ)


def defined(value: Value) -> bool:
    return not isinstance(value, Undefined)


def index(i: int) -> Thunk:
    return ready(i, NAT)


def pair(first: Thunk, second: Thunk, force: Callable[[Thunk], Value]) -> Function:
    return Function(lambda i: force(second if i.value else first), ("pair", [first, second]))
