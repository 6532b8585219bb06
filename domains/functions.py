"""The continuous functions from which the others are built."""

from collections.abc import Callable

from domains.elements import Bottom, Element, force

Function = Callable[[Element], Element]


def strict(f: Function) -> Function:
    """The strict extension f⊥, which sends ⊥ to ⊥. A partial `f` returns ⊥ where it has no value.

    >>> from domains import BOTTOM
    >>> seven = strict(lambda n: 7)
    >>> seven(0), seven(BOTTOM)
    (7, ⊥)
    """

    def extension(d: Element) -> Element:
        d = force(d)
        return d if type(d) is Bottom else f(d)

    return extension


def strict2(f: Callable[[Element, Element], Element]) -> Callable[[Element, Element], Element]:
    """The extension of `f` that is strict in each of two arguments. It looks at the left one first."""

    def extension(d: Element, e: Element) -> Element:
        d = force(d)
        if type(d) is Bottom:
            return d
        e = force(e)
        return e if type(e) is Bottom else f(d, e)

    return extension


def cond(b: Element, d: Element, e: Element) -> Element:
    """The conditional 𝔹⊥ × D × D → D, strict in its first argument only.

    >>> from domains import BOTTOM
    >>> cond(True, 1, BOTTOM), cond(BOTTOM, 1, 1)
    (1, ⊥)
    """
    if type(b) is Bottom:
        return b
    return d if b else e


def project(d: Element, index: object) -> Element:
    """The projection πᵢ from a product. A part may be lazy, and `BOTTOM` stands for (⊥, …, ⊥).

    >>> from domains import BOTTOM
    >>> project((1, BOTTOM), 0), project(BOTTOM, 0)
    (1, ⊥)
    """
    return d if isinstance(d, Bottom) else force(d[index])


def parallel_or(a: Element, b: Element) -> Element:
    """True if either argument is true, even if the other is ⊥. Continuous, but not sequential.

    >>> from domains import BOTTOM
    >>> parallel_or(BOTTOM, True), parallel_or(BOTTOM, False)
    (True, ⊥)
    """
    if a is True or b is True:
        return True
    if a is False or (type(b) is Bottom and b.provisional):
        return b
    return a
