"""Elements of domains: ⊥, and elements that are worked out only when somebody looks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

Element = Any
"""An `int`, a `bool`, ⊥, an environment or a callable: which one depends on the domain."""


class UndefinedError(TypeError):
    """Python code branched on ⊥."""


class Bottom:
    """The least element of a domain.

    All instances are the same element, and compare equal. Each may carry a note on where it came from:
    `why`, and whether it is `provisional`, that is, only stands in for an iteration that was cut short.

    Arithmetic and application absorb ⊥, so that ordinary Python is strict without being asked:

    >>> 3 * BOTTOM + 1, BOTTOM(7)
    (⊥, ⊥)
    """

    __slots__ = ("provisional", "why")

    def __init__(self, why: str = "", *, provisional: bool = False) -> None:
        self.why = why
        self.provisional = provisional

    def __repr__(self) -> str:
        return "⊥"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bottom)

    def __hash__(self) -> int:
        return hash(Bottom)

    def __bool__(self) -> NoReturn:
        raise UndefinedError("⊥ is neither true nor false")

    def __call__(self, *_arguments: Element) -> Bottom:
        return self

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = __rpow__ = __call__
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __lt__ = __le__ = __gt__ = __ge__ = __call__


BOTTOM = Bottom()


def cutoff_in(key: object) -> Bottom | None:
    """A provisional ⊥ in nested tuples, if they hold one."""
    pending = [key]
    while pending:
        part = pending.pop()
        if isinstance(part, tuple):
            pending += part
        elif isinstance(part, Bottom) and part.provisional:
            return part
    return None


def at_least(d: Element, cutoff: Bottom) -> Element:
    """`d` as a mere lower bound: each ⊥ in it might still become a value, once `cutoff` does."""
    if isinstance(d, Bottom):
        return cutoff
    if type(d) is tuple:
        return tuple(at_least(part, cutoff) for part in d)
    return (lambda x: at_least(d(x), cutoff)) if callable(d) else d


class Lazy:
    """The element `function(argument)`, computed at most once, by `force`.

    Mathematics can pass f(x) to a function that ignores it at no cost. This is how Python does the same.
    """

    __slots__ = ("argument", "function", "value")
    value: Element

    def __init__(self, function: Callable[[Any], Element], argument: Any) -> None:
        self.function: Callable[[Any], Element] | None = function
        self.argument = argument


def force(d: Element) -> Element:
    """The element that `d` stands for, whether or not it is lazy."""
    if type(d) is not Lazy:
        return d
    if d.function is not None:
        d.value = d.function(d.argument)
        d.function = d.argument = None
    return d.value
