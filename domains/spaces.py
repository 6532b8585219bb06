"""Function spaces, ordered pointwise: f ⊑ g just when f(d) ⊑ g(d) for every d."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import accumulate, tee
from operator import contains, mul
from typing import TYPE_CHECKING

from domains.constructions import Domain
from domains.elements import Element, at_least, cutoff_in, force
from domains.functions import Function
from domains.orders import ARROW, SUM, InfiniteError, Pair, TooLargeError

if TYPE_CHECKING:
    from domains.tables import MonotoneTables


class FunctionSpace(Domain):
    """The continuous functions D → E. Comparing two of them needs D to be finite, and then they are the monotone ones.

    >>> from domains import BOOL
    >>> space = FunctionSpace(BOOL, BOOL)
    >>> len(space.elements), space.leq(space.bottom, lambda b: b)
    (11, True)
    >>> space.show(lambda b: b)
    '[⊥ ↦ ⊥, true ↦ true, false ↦ false]'
    """

    arrow = "→"
    binding = ARROW
    strict = False

    def __init__(self, source: Domain, target: Domain) -> None:
        self.source = source
        self.target = target

    def __repr__(self) -> str:
        return f"{self.source.operand(SUM)} {self.arrow} {self.target}"

    @property
    def arguments(self) -> Sequence[Element]:
        """Those at which two functions can differ."""
        return self.source.elements[self.strict :]

    def constant(self, value: Element) -> Function:
        """λx. value, made strict if the space is."""
        return _Constant(self, value)

    def of(self, values: Sequence[Element]) -> Function:
        """The function with these values at the elements of the source. It need not be monotone."""
        return self._looking_up(values, range(len(values)))

    def _looking_up(self, values: Sequence[Element], table: Sequence[int]) -> Function:
        def function(x: Element) -> Element:
            key = self.source.key(force(x))
            value, cutoff = values[table[self.source._positions[key]]], cutoff_in(key)
            return value if cutoff is None else at_least(value, cutoff)

        return function

    def why_not_monotone(self, f: Function) -> str | None:
        """Two elements that f puts out of order, if it does."""
        source, target = self.source, self.target
        for i, d in enumerate(source.elements):
            for e in [source.elements[j] for j in source.covering(i)]:
                if not target.leq(f(d), f(e)):
                    a, b, fa, fb = source.show(d), source.show(e), target.show(f(d)), target.show(f(e))
                    return f"{a} ⊑ {b}, but {a} ↦ {fa} and {b} ↦ {fb}, and {fa} ⋢ {fb}"
        return None

    def leq(self, d: Element, e: Element) -> bool:
        return all(self.target.leq(d(x), e(x)) for x in self.source.elements)

    def key(self, d: Element) -> Hashable:
        keys = [self.target.key(d(x)) for x in self.source.elements]  # No generator: d may recur deeply.
        return tuple(keys)

    def tabulate(self, d: Element) -> Function:
        return self.of([self.target.tabulate(d(x)) for x in self.source.elements])

    def lub(self, chain: Iterable[Element]) -> Function:
        (start,) = tee(chain, 1)
        return lambda x: self.target.lub(f(x) for f in copy(start))

    def show(self, d: Element, brief: bool = False) -> str:
        if isinstance(d, _Constant) and not brief and self._has_arguments:
            return f"λx. {self.target.show(d.value)}"
        values = [self.target.show(d(x), brief) for x in self.arguments]
        if brief:
            return f"[{' '.join(values)}]"
        if len(set(values)) == 1:
            return f"λx. {values[0]}"
        return f"[{', '.join(f'{x} ↦ {value}' for x, value in zip(self._argument_texts, values, strict=True))}]"

    @cached_property
    def _argument_texts(self) -> list[str]:
        return [self.source.show(x) for x in self.arguments]

    @cached_property
    def _monotone(self) -> MonotoneTables:
        from domains.tables import MonotoneTables

        return MonotoneTables(self, self.source, self.target, self.strict)

    @cached_property
    def size(self) -> int:
        return self._monotone.count

    @cached_property
    def tables(self) -> Sequence[tuple[int, ...]]:
        """Each element, as the positions of its values."""
        return self._monotone.listed()

    def generate(self) -> Iterator[Element]:
        tables, values = self.tables, self.target.elements
        return (self._looking_up(values, table) for table in tables)

    def index(self, d: Element) -> int:
        return self._by_code[self._code(self.target.index(d(x)) for x in self.source.elements)]

    def covering(self, i: int) -> Sequence[int]:
        """One function covers another just when it is one step higher at one argument."""
        code, position = self._code(table := self.tables[i]), self._by_code
        steps = zip(self._rises, table, strict=True)
        return [
            position[higher] for rises, value in steps for rise in rises[value] if (higher := code + rise) in position
        ]

    def _code(self, table: Iterable[int]) -> int:
        """A table as the digits of one number, so that a change at one argument is one addition."""
        return sum(map(mul, table, self._weights))

    @cached_property
    def _weights(self) -> list[int]:
        return list(accumulate([self.target.size] * (self.source.size - 1), mul, initial=1))[: self.source.size]

    @cached_property
    def _by_code(self) -> dict[int, int]:
        return {self._code(table): i for i, table in enumerate(self.tables)}

    @cached_property
    def _rises(self) -> list[list[list[int]]]:
        """For each argument and value, what each step up from it adds to the code."""
        steps = list(enumerate(self.target.covers))
        return [[[(step - value) * weight for step in higher] for value, higher in steps] for weight in self._weights]

    # Where there are arguments, the constant functions are a copy of the target, and show what it lacks.

    @cached_property
    def _has_arguments(self) -> bool:
        try:
            return self.source.size > 1 if self.strict else bool(self.source.some_minimal())
        except (InfiniteError, TooLargeError):
            return True

    @property
    def bottom(self) -> Function:
        return self.constant(self.target.bottom) if self._has_arguments or self.strict else self.of([])

    def some_minimal(self) -> list[Element]:
        return list(map(self.constant, self.target.some_minimal())) if self._has_arguments else [self.bottom]

    def is_bottom(self, d: Element) -> bool:
        if isinstance(d, _Constant) and self._has_arguments:
            return self.target.is_bottom(d.value)
        return super().is_bottom(d)

    def pair_without_join(self) -> Pair | None:
        pair = self.target.pair_without_join() if self._has_arguments else None
        return pair and (self.constant(pair[0]), self.constant(pair[1]))

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        constants = self._has_arguments and all(isinstance(d, _Constant) for d in ds)
        if constants and not self.target._bounds([d.value for d in ds], upper, True):
            return []
        return super()._bounds(ds, upper, tight)

    def _bounding(self, ds: list[Element], upper: bool) -> list[int]:
        allowed = [set(self.target._bounding([d(x) for d in ds], upper)) for x in self.source.elements]
        return [i for i, table in enumerate(self.tables) if all(map(contains, allowed, table))]


class StrictFunctionSpace(FunctionSpace):
    """The continuous functions D ⊸ E, which send ⊥ to ⊥. Both domains must have one."""

    arrow = "⊸"
    strict = True

    def __init__(self, source: Domain, target: Domain) -> None:
        source.require_pointed()
        target.require_pointed()
        super().__init__(source, target)


class _Constant:
    """Unlike other functions, it can be recognised and written without a list of the arguments."""

    def __init__(self, space: FunctionSpace, value: Element) -> None:
        self.space, self.value = space, value

    def __call__(self, x: Element) -> Element:
        space = self.space
        if space.strict and not space.target.is_bottom(self.value) and space.source.is_bottom(force(x)):
            return space.target.bottom
        return self.value
