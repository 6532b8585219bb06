"""Counting and listing the monotone maps between two finite orders, without a look at the other maps.

Values are chosen one argument at a time, from the top down. All that the choices so far mean for the rest is a
*state*: for each argument just below a decided one, the values that it may still take. Choices that lead to one
state have the same futures, so they are counted together. The maps are the paths through the states.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from domains.orders import MAX_ELEMENTS, Order, TooLargeError

_MAX_ARGUMENTS = 20_000
_MAX_ENTRIES = 60_000_000
_MAX_WORK = 12_000_000

Covers = Sequence[Sequence[int]]
State = tuple[tuple[int, frozenset[int]], ...]
Move = tuple[int, int, int]
"""An argument, a value for it, and the number of the state that this leads to."""


class MonotoneTables:
    """The elements of `space`, each as the positions of its values. They are counted at once, and listed on demand."""

    def __init__(self, space: Order, source: Order, target: Order, strict: bool) -> None:
        self._space, self._target, self._work = space, target, 0
        source.require_listable()
        target.require_listable()
        if source.size > _MAX_ARGUMENTS:
            raise TooLargeError(f"each element of {space} is a table of {source.size:,} rows")
        self._downsets: dict[int, frozenset[int]] = {}
        if source.size > strict and any(bound > MAX_ELEMENTS for bound in self._lower_bounds(source.covers)):
            raise space._too_many()
        self._moves: list[list[list[Move]]] = []
        ways: dict[State, int] = {(): 1}
        for argument, lower in reversed(list(enumerate(_reversed(source.covers)))):
            ways = self._choose(argument, lower, range(1 if strict and not argument else target.size), ways)
        self.count = sum(ways.values())
        if self.count > MAX_ELEMENTS:
            raise space._too_many()

    def _lower_bounds(self, covers: Covers) -> Iterator[int]:
        """Numbers of maps that there surely are, the cheapest first.

        Above a ⊥, the maximal arguments may take any values. And for any a ⊑ b, the arguments of one height may take
        any values between them, if the lower ones take a and the higher ones b.
        """
        target, heights = self._target, [0] * len(covers)
        if target.pointed:
            yield target.size ** min(64, sum(not higher for higher in covers))
        for i, higher in enumerate(covers):
            for j in higher:
                heights[j] = max(heights[j], heights[i] + 1)
        widest = min(64, max(Counter(heights).values()))
        if any(map(target.covering, range(target.size))):
            yield 2**widest
        if target.pointed and widest > 1:
            yield len(self._narrowed(None, target.size - 1)) ** widest

    @cached_property
    def _just_below(self) -> Covers:
        return _reversed(self._target.covers)

    def _choose(self, argument: int, lower: Sequence[int], values: range, ways: dict[State, int]) -> dict[State, int]:
        """From the number of ways to each state before this argument, the same after it."""
        following: dict[State, int] = {}
        numbers: dict[State, int] = {}
        self._moves.append([])
        total = 0
        for state, count in ways.items():
            self._moves[-1].append(moves := [])
            before = dict(state)
            for value in [v for v in before.pop(argument, values) if v in values]:
                allowed = before | {x: self._narrowed(before.get(x), value) for x in lower}
                self._spend(5 + len(allowed))
                if all(allowed.values()):
                    after = tuple(allowed.items())
                    moves.append((argument, value, numbers.setdefault(after, len(numbers))))
                    following[after] = following.get(after, 0) + count
                    total += count
            if total > MAX_ELEMENTS and self._target.pointed:  # Then ⊥ will do for every argument that is left.
                raise self._space._too_many()
        return following

    def _narrowed(self, allowed: frozenset[int] | None, value: int) -> frozenset[int]:
        """Those of the allowed values that are below `value`."""
        if value not in self._downsets:
            found, pending = {value}, [value]
            while pending:
                pending += (new := [v for v in self._just_below[pending.pop()] if v not in found])
                found.update(new)
            self._spend(2 * len(found))
            self._downsets[value] = frozenset(found)
        if allowed is None:
            return self._downsets[value]
        self._spend(min(len(allowed), len(self._downsets[value])) // 2)
        return allowed & self._downsets[value]

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MAX_WORK:
            raise TooLargeError(f"the elements of {self._space} cannot even be counted in a few seconds")

    def listed(self) -> list[tuple[int, ...]]:
        """In the order of a dictionary, in which each comes after all those below it."""
        rows = len(self._moves)
        if rows * self.count > _MAX_ENTRIES:
            raise TooLargeError(f"{self._space} has {self.count:,} elements, each a table of {rows:,} rows")
        if not rows:
            return [()]
        layers = self._moves[::-1]
        for nearer, layer in pairwise(layers):  # No path may lead to a dead end.
            layer[:] = [[move for move in moves if nearer[move[2]]] for moves in layer]
        found, table, pending = [], [0] * rows, list(layers[-1][0])
        while pending:
            argument, value, state = pending.pop()
            table[argument] = value
            if argument:
                pending += layers[argument - 1][state]
            else:
                found.append(tuple(table))
        return sorted(found)


def _reversed(covers: Covers) -> list[list[int]]:
    """For each element, those just below it."""
    found: list[list[int]] = [[] for _ in covers]
    for i, higher in enumerate(covers):
        for j in higher:
            found[j].append(i)
    return found
