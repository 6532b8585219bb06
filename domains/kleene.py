"""Kleene's theorem: a continuous F has the least fixed point ⊔ₖ Fᵏ(⊥).

A computer gets only so far up the chain ⊥ ⊑ F(⊥) ⊑ F²(⊥) ⊑ …, so everything here takes a depth.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

from domains.elements import BOTTOM, Bottom, Element, Lazy, UndefinedError
from domains.functions import Function


def kleene_chain(functional: Function, bottom: Element = BOTTOM) -> Iterator[Element]:
    """The endless chain ⊥, F(⊥), F²(⊥), …"""
    element = bottom
    while True:
        yield element
        element = _totalised(functional)(element)


def fix(functional: Function, depth: int, bottom: Element = BOTTOM) -> Element:
    """Fᵏ(⊥) for k = `depth`: the k-th approximation to the least fixed point.

    >>> factorial = fix(lambda f: lambda n: 1 if n == 0 else n * f(n - 1), depth=4)
    >>> [factorial(n) for n in range(5)]
    [1, 1, 2, 6, ⊥]
    """
    if depth < 0:
        raise ValueError(f"the depth must be 0 or more, not {depth}")
    return next(islice(kleene_chain(functional, bottom), depth, None))


def _totalised(f: Function) -> Function:
    """`f`, except that branching on ⊥ gives ⊥ and no error, in the functions that it returns too."""

    def total(*arguments: Element) -> Element:
        try:
            result = f(arguments[0]) if len(arguments) == 1 else f(*arguments)
        except UndefinedError:
            return BOTTOM
        return _totalised(result) if type(result) is type(total) else result

    return total


class Iteration:
    """The same Fᵏ(⊥) as `fix`, built from the outside in: F is given a lazy Fᵏ⁻¹(⊥).

    A large k then costs nothing. If only n of the k copies of F are ever opened, Fⁿ(⊥) would have done as
    well; `deepest` is that n, over all the fixed points taken so far.

    >>> from domains import force
    >>> iteration = Iteration(depth=10**9)
    >>> iteration.fix(lambda f: lambda n: 1 if n == 0 else n * force(f)(n - 1))(5), iteration.deepest
    (120, 6)
    """

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.deepest = 0
        self.cutoff = Bottom(f"no value up to depth {depth:,}", provisional=True)
        self._parallel = 0

    def fix(self, functional: Function, if_strict: Callable[[], Bottom] | None = None) -> Element:
        """Fᵏ(⊥).

        An F that must have its argument before it answers is strict, so all of its chain is ⊥. If that
        is seen, and there is an `if_strict`, the ⊥ that it gives is the result at once.
        """
        answering: int | None = None

        def unfold(level: int) -> Element:
            nonlocal answering
            if answering == self._parallel and if_strict:
                return if_strict()
            if level > self.depth:
                return self.cutoff
            if level > self.deepest:
                self.deepest = level
            outer, answering = answering, self._parallel
            try:
                return functional(Lazy(unfold, level + 1))
            finally:
                answering = outer

        return unfold(1)

    @contextmanager
    def in_parallel(self) -> Iterator[None]:
        """Marks work whose caller may do without it, such as one side of parallel-or."""
        self._parallel += 1
        try:
            yield
        finally:
            self._parallel -= 1
