"""Recursive calls, unfolded as far as a bound allows. A call that needs itself is ⊥."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from denote.symbolic.algebra import GaveUp
from denote.symbolic.evaluator import Evaluator, Recursion
from denote.symbolic.paths import Path
from denote.symbolic.values import Thunk, Undefined, Value, ready
from operational.outcomes import Conventions
from operational.syntax.types import Type


class Frame(NamedTuple):
    asides: int
    tests: int
    level: int
    """How many calls of this function are under way that followed a symbolic test, this one included."""


class Unfolding(Evaluator):
    """Unfolds up to `levels` symbolic calls of each function, and `depth` calls in all, one inside another."""

    def __init__(self, path: Path, conventions: Conventions, levels: int, depth: int) -> None:
        super().__init__(path, conventions)
        self.levels = levels
        self.depth = depth
        self.frames: list[Frame] = []
        self.latest: dict[Hashable, Frame] = {}
        self.under_way: set[Hashable] = set()
        self.finished: dict[Hashable, Thunk] = {}

    def call(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        key = recursion.head, *[self.key(d) for d in (*recursion.captured, *arguments)]
        if key in self.finished:
            return self.force(self.finished[key])
        if (self.asides, key) in self.under_way:
            raise Undefined(f"a call of {recursion.term.name} needs its own value")
        caller = self.latest.get(recursion.head)
        level = caller.level + (caller.tests != self.path.tests) if caller else 1
        if level > self.levels or len(self.frames) >= self.depth:
            return self.folded(recursion, arguments, τ)
        frame = Frame(self.asides, self.path.tests, level)
        self.frames.append(frame)
        self.latest[recursion.head] = frame
        self.under_way.add((frame.asides, key))
        try:
            result = self.outcome(lambda: self.unfold(recursion, arguments))
        finally:
            self.frames.pop()
            self.under_way.discard((frame.asides, key))
            if caller:
                self.latest[recursion.head] = caller
            else:
                del self.latest[recursion.head]
        self.path.put(self.finished, key, ready(result))
        self.unfolded(recursion, arguments, result)
        return self.force(ready(result))

    def unfolded(self, recursion: Recursion, arguments: Sequence[Thunk], result: Value) -> None:
        """Take note of what a call gave."""

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        """What a call past the bound gives."""
        raise GaveUp


class Bounded(Unfolding):
    """A call past the bound is taken for ⊥. That is only a suspicion, and `cut_off` says that it was made."""

    def __init__(self, path: Path, conventions: Conventions, levels: int) -> None:
        super().__init__(path, conventions, levels, 70 + 4 * levels)
        self.cut_off = False

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        self.cut_off = True
        raise Undefined
