"""Sets, ordered discretely, and the flat domains that they lift to."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from domains.constructions import Domain
from domains.elements import Element
from domains.lifting import Lift
from domains.orders import InfiniteError, Pair


def spell(point: Hashable) -> str:
    """A member of a set, as a course writes it.

    >>> spell((True, frozenset("ba")))
    '(true, {a, b})'
    """
    if isinstance(point, tuple):
        return f"({', '.join(map(spell, point))})"
    if isinstance(point, frozenset):
        return "{" + ", ".join(sorted(map(spell, point))) + "}" if point else "∅"
    return str(point).lower() if isinstance(point, bool) else str(point)


class Named(Domain):
    """A domain whose elements are hashable, and stand for themselves."""

    def key(self, d: Element) -> Hashable:
        return isinstance(d, bool), d  # To Python, True is 1.

    def show(self, d: Element, brief: bool = False) -> str:
        return spell(d)[0] if brief and isinstance(d, bool) else spell(d)

    @cached_property
    def names(self) -> dict[str, Element]:
        """Each element, by its text."""
        return {self.show(d): d for d in self.elements}

    @property
    def bottom(self) -> Element:
        self.require_pointed()
        return self.some_minimal()[0]


class Discrete(Named):
    """A set, in which d ⊑ e just when d = e. Without `points`, it is an infinite set, such as ℕ.

    >>> Discrete("abc"), Discrete("abc").pointed
    ({a, b, c}, False)
    """

    def __init__(self, points: Iterable[Hashable] | None, name: str | None = None) -> None:
        self.name = name
        self.points: Sequence[Hashable] | None = None
        if points is not None:
            self.points = points if isinstance(points, range) else tuple({self.key(d): d for d in points}.values())

    def __repr__(self) -> str:
        return self.name or "{" + ", ".join(map(spell, self.generate())) + "}"

    def leq(self, d: Element, e: Element) -> bool:
        return self.equal(d, e)

    def lub(self, chain: Iterable[Element]) -> Element:
        return next(iter(chain))

    @cached_property
    def size(self) -> int:
        return len(self._finite_points())

    def generate(self) -> Iterator[Element]:
        return iter(self._finite_points())

    def _finite_points(self) -> Sequence[Hashable]:
        if self.points is None:
            raise InfiniteError(f"{self.name or 'the set'} is infinite")
        return self.points

    def covering(self, i: int) -> Sequence[int]:
        return ()

    def some_minimal(self) -> list[Element]:
        return [0, 1] if self.points is None else list(self.points[:2])

    def pair_without_join(self) -> Pair | None:
        points = self.some_minimal()
        return (points[0], points[1]) if len(points) == 2 else None

    def _bounds(self, ds: list[Element], upper: bool, tight: bool) -> list[Element]:
        return ds[:1] if all(self.equal(ds[0], d) for d in ds) else []


class Flat(Lift):
    """A set with ⊥ put under it: d ⊑ e just when d is ⊥ or d = e. Without `points`, the set is infinite.

    >>> from domains import BOTTOM
    >>> NAT.leq(BOTTOM, 3), NAT.leq(2, 3), NAT.lub([BOTTOM, BOTTOM, 3, 3]), NAT.meet(2, 3)
    (True, False, 3, ⊥)
    """

    inner: Discrete

    def __init__(self, name: str, points: Iterable[Hashable] | None = None) -> None:
        super().__init__(Discrete(points, name))
        self.name = name

    @property
    def points(self) -> tuple[Hashable, ...] | None:
        return None if self.inner.points is None else tuple(self.inner.points)

    # Exact fixed points spend their time in these two, which say what a lift's do in fewer steps.

    def key(self, d: Element) -> Hashable:
        return isinstance(d, bool), d

    def tabulate(self, d: Element) -> Element:
        return d


NAT = Flat("ℕ")
INT = Flat("ℤ")
BOOL = Flat("𝔹", (True, False))
UNIT = Flat("𝟙", [()])


def naturals(upto: int) -> Flat:
    """The part of ℕ⊥ that holds ⊥ and 0 to `upto`. Take it where ℕ⊥ itself would have to be listed."""
    return Flat(f"{{0…{upto}}}", range(upto + 1))


def integers(upto: int) -> Flat:
    """The part of ℤ⊥ that holds ⊥ and −`upto` to `upto`."""
    return Flat(f"{{{-upto}…{upto}}}", range(-upto, upto + 1))
