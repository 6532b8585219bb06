"""What the generated code calls. Each run has a `Runtime`, whose `names` are the code's globals."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, repeat
from typing import Any, NoReturn

from denote.semantics.operations import PRED_OF_ZERO, operations
from denote.semantics.staged.emission import Mode
from domains import Bottom, Iteration
from domains.elements import Element
from operational.limits import Budget
from operational.numbers import LARGE, admit, divide
from operational.outcomes import Conventions

Suspension = list[Any]
Table = dict[Any, Any]
"""For each argument, the value and how many copies of F it opened below the first. Under the key None,
the deepest copy that the running call has opened."""
Group = tuple[str, ...]
"""The names of the procedures that share a table."""

_TICKS_PER_POLL = 4000
_DEEP_STACK = 30_000
_TRIAL_ENTRIES = 20_000


class Undefined(Exception):
    def __init__(self, bottom: Bottom) -> None:
        self.bottom = bottom


class Overflow(Exception):
    """A number is too large for code that is not careful."""


class TooLazy(Exception):
    """Suspended computations are piling up on the stack."""


class Runtime:
    def __init__(self, mode: Mode, pred_zero: bool, depth: int, budget: Budget, watch_stack: bool) -> None:
        self.mode, self.depth, self.budget, self.watch_stack = mode, depth, budget, watch_stack
        self.entries: dict[Group, int] = {}  # For each table, how many entries since it last helped.
        methods = ("cut_off", "fail", "fix", "held", "large", "overflow", "peek", "recall", "remember", "unfold")
        self.names: dict[str, Any] = {name: getattr(self, name) for name in methods} | {
            "LARGE": LARGE,
            "MINUS_LARGE": -LARGE,
            "binary": operations(Conventions(integers=True), budget) | {"/": self.divide, "%": self.remainder},
            "deepest": 0,
            "depth": depth,
            "force": self.force_held if mode.eager else _force,
            "pred_of_zero": lambda: 0 if pred_zero else self.fail(PRED_OF_ZERO.why),
            "ticks": chain.from_iterable(self.polls()),
        }

    def polls(self) -> Iterator[Iterator[bool]]:
        """The code takes a tick at each call. Between batches of ticks, look at the budget."""
        while True:
            yield repeat(True, _TICKS_PER_POLL)
            self.budget.spend(_TICKS_PER_POLL)
            if self.watch_stack:
                with suppress(ValueError):
                    sys._getframe(_DEEP_STACK)
                    raise TooLazy

    def fail(self, why: str) -> NoReturn:
        raise Undefined(Bottom(why))

    def cut_off(self) -> NoReturn:
        raise Undefined(Iteration(self.depth).cutoff)

    def overflow(self) -> NoReturn:
        raise Overflow

    def large(self, n: int) -> int:
        return admit(n, self.budget) if self.mode.careful else self.overflow()

    def divide(self, m: int, n: int) -> int:
        return divide(m, n, self.budget) if n else m // n

    def remainder(self, m: int, n: int) -> int:
        return m % n if abs(m) < LARGE else m - self.divide(m, n) * n

    def unfold(self, level: int) -> None:
        if level > self.names["deepest"]:
            if level > self.depth:
                self.cut_off()
            self.names["deepest"] = level

    def fix(self, functional: Callable[[Element], Element], why: str) -> Element:
        answering = False

        def copy(level: int) -> Element:
            nonlocal answering
            if answering:
                self.fail(why)
            self.unfold(level)
            answering = next(self.names["ticks"])
            value = functional([lambda: copy(level + 1)])
            answering = False
            return value

        return copy(1)

    # Tables

    def peek(self, argument: Element) -> object:
        """A key for an argument that may not be needed. `remember` keeps it alive, so its id is its own."""
        if type(argument) is list:
            return (id(argument),) if argument[0] else self.peek(argument[1])
        return tuple([self.peek(part) for part in argument]) if type(argument) is tuple else argument

    def recall(self, table: Table, key: object, level: int) -> Element:
        if table[key] is None:
            self.fail("a recursive call needs its own value")
        value, height, group, _ = table[key]
        self.unfold(level + height)
        table[None] = max(table[None], level + height)
        self.entries[group] = max(0, self.entries[group] - 100)
        return value

    def remember(
        self, table: Table, key: object, level: int, reach: int, value: Element, group: Group, kept: object
    ) -> Element:
        table[key] = value, table[None] - level, group, kept
        if reach > table[None]:
            table[None] = reach
        self.entries[group] = entries = self.entries.get(group, 0) + 1
        if entries > _TRIAL_ENTRIES:  # Hardly any argument comes twice. Never look again.
            for name in group:
                self.names[name] = self.names[f"{name}_body"]
        return value

    # Computing ahead

    def held(self, value: Element, deepest_before: int) -> Suspension:
        """An argument that was computed ahead. The depth that it took counts only if it is used."""
        needed, self.names["deepest"] = self.names["deepest"], deepest_before
        return [None, value, needed]

    def force_held(self, suspension: Suspension) -> Element:
        names = self.names
        if compute := suspension[0]:
            before, names["deepest"] = names["deepest"], 0
            suspension[:] = self.held(compute(), before)
        if suspension[2] > names["deepest"]:
            names["deepest"] = suspension[2]
        return suspension[1]


def _force(suspension: Suspension) -> Element:
    if suspension[0]:
        suspension[:] = None, suspension[0]()
    return suspension[1]
