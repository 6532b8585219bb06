"""Exploring every case. Code that asks `decide` or `choose` is run again for each other answer."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple, TypeVar

from denote.symbolic.algebra import Condition, Ground, Node, Number, at_most, every, negation, symbol, zero
from denote.symbolic.solver import Solver
from operational.limits import Budget
from operational.syntax.types import BOOL, UNIT, Type

T = TypeVar("T")


class Impossible(Exception):
    """No numbers lead down this path."""


class _Failure(NamedTuple):
    """What stands in the script where the options could not be listed."""

    error: Exception


class Path:
    """What has been assumed so far. Whatever changes along a path must be changed through it, to be undone."""

    def __init__(self, budget: Budget, symbols: int = 0, signed: bool = False) -> None:
        self.solver = Solver(budget)
        self.budget = budget
        self.symbols, self.signed = symbols, signed
        self.conditions: list[Node] = []
        self.tests = 0
        """Grows whenever a symbolic question is asked."""
        self._state = 0  # Names the list of conditions.
        self._states: dict[tuple[int, Node], tuple[int, Node, bool]] = {}
        self._undo: list[Callable[[], object]] = []
        self._script: list[list[Any]] = []  # For each choice so far, the options that are left.
        self._position = 0

    def explore(self, run: Callable[[], T]) -> Generator[T, None, None]:
        """What `run` returns on each path that goes on from this one. The path stands until the next."""
        outer, mark, tests = (self._script, self._position), len(self._undo), self.tests
        script: list[list[Any]] = []
        try:
            while True:
                self._script, self._position = script, 0
                try:
                    result = run()
                except Impossible:
                    pass
                else:
                    yield result
                self._rewind(mark)
                while script and len(script[-1]) == 1:
                    script.pop()
                if not script:
                    return
                script[-1].pop(0)
        finally:
            self._rewind(mark)
            (self._script, self._position), self.tests = outer, tests

    def always(self, run: Callable[[], bool]) -> bool:
        with closing(self.explore(run)) as results:
            return all(results)

    def choose(self, options: Callable[[], list[T]]) -> T:
        """Each of the options in turn. They are listed once, so they must not hold anything of the path's."""
        self.tests += 1
        if self._position == len(self._script):
            try:
                listed: list[Any] = options() or [_Failure(Impossible())]
            except Exception as error:  # Whoever catches it goes on along the path, and a replay must go the same way.
                listed = [_Failure(error)]
            self._script.append(listed)
        self._position += 1
        chosen: T | _Failure = self._script[self._position - 1][0]
        if isinstance(chosen, _Failure):
            raise chosen.error
        return chosen

    def decide(self, condition: Condition) -> bool:
        if isinstance(condition, bool):
            return condition
        self.tests += 1
        if not self.possible(condition):
            return False
        if not self.possible(negation(condition)):
            return True
        holds = self.choose(lambda: [True, False])
        self.assume(condition if holds else negation(condition))
        return holds

    def possible(self, condition: Condition) -> bool:
        """False only if it is proved that `condition` cannot hold here."""
        return condition if isinstance(condition, bool) else self._extension(condition)[2]

    def implies(self, condition: Condition) -> bool:
        return not self.possible(negation(condition))

    def assume(self, condition: Condition) -> None:
        if not self.possible(condition):
            raise Impossible
        if isinstance(condition, Node):
            state, condition, _ = self._extension(condition)
            self.append(self.conditions, condition)
            self.set(self, "_state", state)

    def fresh(self, τ: Type) -> Ground:
        """An unknown number or boolean. True stands for ()."""
        if τ == UNIT:
            return True
        self.set(self, "symbols", self.symbols + 1)
        n = symbol(self.symbols - 1, self.signed)
        return zero(n) if τ == BOOL else n

    def example(self) -> dict[int, Number] | None:
        """Values for the symbols that lead down this path, small if they can be."""
        if not self.conditions:
            return dict.fromkeys(range(self.symbols), 0)
        numbers = [symbol(i, self.signed) for i in range(self.symbols)]
        sizes = [n * sign for n in numbers for sign in (1, -1)] if self.signed else [sum(numbers)]
        for bound in (1, 4, 16, 200, None):
            small = every(*(at_most(size, bound) for size in sizes)) if bound else True
            conditions = [*self.conditions, *([small] if isinstance(small, Node) else [])]
            if (found := self.solver.example(conditions, 1 if bound else 20)) is not None:
                return dict.fromkeys(range(self.symbols), 0) | found
        return None

    def set(self, holder: object, attribute: str, value: object) -> None:
        self._undo.append(partial(setattr, holder, attribute, getattr(holder, attribute)))
        setattr(holder, attribute, value)

    def append(self, items: list[T], item: T) -> None:
        self._undo.append(items.pop)
        items.append(item)

    def put(self, table: dict[Any, T], key: object, value: T) -> None:
        self._undo.append(partial(table.__setitem__, key, table[key]) if key in table else partial(table.pop, key))
        table[key] = value

    def _rewind(self, mark: int) -> None:
        while len(self._undo) > mark:
            self._undo.pop()()

    def _extension(self, condition: Node) -> tuple[int, Node, bool]:
        """Answers are kept, so that a path is replayed exactly, and at little cost."""
        key = self._state, condition
        if key not in self._states:
            possible = condition in self.conditions or (
                negation(condition) not in self.conditions and self.solver.possible([*self.conditions, condition])
            )
            self._states[key] = len(self._states) + 1, condition, possible
        return self._states[key]
