"""Elements of domains that depend on unknowns.

An element is a formula that says whether it is defined, and what it is if so. Of an unknown function nothing is
known, so each *call* of it gives a new unknown. The `laws` then say what ties two calls of one function together.

Every formula made here is true of the real elements, once each unknown is read as the real thing. So if Z3 finds
that the formulas leave no room for a statement to fail, the statement holds.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from denote.proofs.solver import Formula, Formulas
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.terms import Fun, Pair, Term
from operational.syntax.types import BOOL, UNIT, Arrow, Compound, Product, Type

Order = Literal["=", "⊑", "↑"]
"""d ↑ e if they have an upper bound."""


_MAX_LAWS = 400


class Element(NamedTuple):
    type: Type
    defined: Formula
    content: Any = None
    """A `Formula`, a `Function` or two elements. Plain ⊥ has none, and () has True."""


@dataclass(eq=False, slots=True)
class Function:
    """It is `head`, which is monotone, applied to `parts`."""

    apply: Callable[[Element], Element]
    head: Hashable
    parts: Sequence[Element]
    functional: bool = False
    """Whether it is the F of a fix. That is not strict, even by value."""
    key: int | None = None


@dataclass(eq=False, slots=True)
class Call:
    head: Hashable
    arguments: Sequence[Element]
    result: Element
    within: tuple[int, ...]
    """The comparisons of functions, one inside another, outside which it has not come up."""


class Elements(Formulas):
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        super().__init__(budget)
        self.conventions, self.by_value = conventions, conventions.by_value
        self.keys: dict[Hashable, int] = {}
        self.made: dict[Hashable, Call] = {}
        self.calls: dict[Formula, Call] = {}  # By each unknown in the result.
        self.known: dict[Hashable, Formula] = {}
        self.within: tuple[int, ...] = ()

    def when(self, p: Formula, d: Element) -> Element:
        """d where p holds, and ⊥ elsewhere."""
        defined = self.every(p, d.defined)
        return Element(d.type, defined, None if defined is False else d.content)

    def apply(self, f: Element, d: Element) -> Element:
        assert isinstance(f.type, Arrow)
        strict = self.by_value and not (f.content and f.content.functional)
        if (p := self.every(f.defined, d.defined) if strict else f.defined) is False:
            return Element(f.type.target, False)
        return self.when(p, f.content.apply(d._replace(defined=True) if strict else d))

    def pair(self, d: Element, e: Element) -> Element:
        """By value it is ⊥ if either part is."""
        τ = Product(d.type, e.type)
        if not self.by_value:
            return Element(τ, True, (d, e))
        parts = d._replace(defined=True), e._replace(defined=True)
        return self.when(self.every(d.defined, e.defined), Element(τ, True, parts))

    def parts(self, d: Element) -> list[Element]:
        if d.content is None:
            return [Element(τ, False) for τ in d.type.parts()]
        return [self.when(d.defined, part) for part in d.content]

    def either(self, p: Formula, d: Element, e: Element) -> Element:
        """d where p holds, and e elsewhere."""
        if d.content is None or e.content is None:
            return self.when(p, d) if e.content is None else self.when(self.negation(p), e)
        if isinstance(d.type, Arrow):
            f, g = d.content.apply, e.content.apply
            parts = Element(BOOL, True, p), d._replace(defined=True), e._replace(defined=True)
            content: Any = Function(lambda x: self.either(p, f(x), g(x)), "if", parts)
        elif isinstance(d.type, Product):
            content = self.either(p, d.content[0], e.content[0]), self.either(p, d.content[1], e.content[1])
        else:
            content = self.choice(p, d.content, e.content)
        return Element(d.type, self.choice(p, d.defined, e.defined), content)

    # Unknowns

    def variable(self, τ: Type) -> Element:
        """Any element; by value, any but ⊥."""
        d = self.opaque(object(), (), τ)
        return d._replace(defined=True) if self.by_value else d

    def opaque(self, head: Hashable, arguments: Sequence[Element], τ: Type, shape: Term | None = None) -> Element:
        """An unknown monotone function on some arguments. By value, even an element of a function type may be ⊥,
        unless it is known to have the `shape` of a `fun`, or of a tuple of nothing else."""
        if isinstance(τ, Product):
            t, u = (shape.first, shape.second) if isinstance(shape, Pair) and _is_value(shape) else (None, None)
            return self.pair(
                self.opaque((head, 0), arguments, τ.first, t), self.opaque((head, 1), arguments, τ.second, u)
            )
        if not isinstance(τ, Arrow):
            return self.call(head, arguments, τ)
        defined = not self.by_value or isinstance(shape, Fun) or self.call(head, arguments, τ).defined
        inner = shape.body if isinstance(shape, Fun) else None
        function = Function(lambda d: self.opaque(head, [*arguments, d], τ.target, inner), head, arguments)
        return Element(τ, defined, function)

    def call(self, head: Hashable, arguments: Sequence[Element], τ: Type) -> Element:
        if not (call := self.made.get(key := (head, *[self.key(d) for d in arguments]))):
            content = isinstance(τ, Arrow) or τ == UNIT or self.unknown(τ == BOOL, not self.conventions.integers)
            call = self.made[key] = Call(head, arguments, Element(τ, self.unknown(True), content), self.within)
            self.calls[call.result.defined] = self.calls[content] = call
        call.within = tuple([comparison for comparison in call.within if comparison in self.within])
        return call.result

    def key(self, d: Element) -> Hashable:
        """Elements of one type with the same key are the same."""
        if isinstance(f := d.content, tuple):
            return d.defined, self.key(f[0]), self.key(f[1])
        if not isinstance(f, Function):
            return d.defined, f
        if f.key is None:
            f.key = self.keys.setdefault((f.head, *[self.key(part) for part in f.parts]), len(self.keys))
        return d.defined, f.key

    # Order

    def related(self, d: Element, order: Order, e: Element) -> Formula:
        """Exactly d = e, d ⊑ e or d ↑ e. Functions are compared at a new unknown: read it as an argument at which
        the relation fails, if there is one."""
        if self.key(d) == self.key(e):
            return True
        if isinstance(d.type, Product):
            return self.every(*[self.related(a, order, b) for a, b in zip(self.parts(d), self.parts(e), strict=True)])
        if not isinstance(d.type, Arrow):
            agree = d.content is None or e.content is None or self.compare("=", d.content, e.content)
            return self.where_defined(d, order, e, agree)
        functional = d.content and d.content.functional
        x = self.opaque(object(), (), d.type.source) if functional else self.variable(d.type.source)
        pointwise = self.related(self.apply(d, x), order, self.apply(e, x))
        return self.where_defined(d, order, e, pointwise) if self.by_value else pointwise

    def where_defined(self, d: Element, order: Order, e: Element, contents: Formula) -> Formula:
        """⊥ is below everything, and two defined elements are related if their contents are."""
        up = order == "↑" or self.implies(d.defined, e.defined)
        down = order != "=" or self.implies(e.defined, d.defined)
        return self.every(up, down, self.implies(self.every(d.defined, e.defined), contents))

    def surely(self, ds: Sequence[Element], order: Order, es: Sequence[Element], depth: int) -> Formula:
        """A condition that is enough for two lists of arguments to be related."""
        found = []
        for d, e in zip(ds, es, strict=True):
            if (key := (d.type, self.key(d), order, self.key(e), depth, self.within)) not in self.known:
                self.budget.tick()
                opened = isinstance(d.type, Compound) and self.key(d) != self.key(e)
                self.known[key] = self.opened(d, order, e, depth) if opened else self.related(d, order, e)
            if self.known[key] is False:
                return False
            found.append(self.known[key])
        return self.every(*found)

    def opened(self, d: Element, order: Order, e: Element, depth: int) -> Formula:
        """Functions are related if they are made alike of related parts; or, if `depth` allows a look, pointwise."""
        if isinstance(d.type, Product):
            return self.surely(self.parts(d), order, self.parts(e), depth)
        f, g = d.content, e.content
        alike = bool(f and g and f.head == g.head and len(f.parts) == len(g.parts))
        by_parts = self.where_defined(d, order, e, alike and self.surely(f.parts, order, g.parts, depth))
        if depth < 1 or (f and f.functional and (alike or depth < 2)):
            return by_parts
        outer, self.within = self.within, (*self.within, len(self.lines))
        pointwise, self.within = self.related(d, order, e), outer
        return self.some(by_parts, pointwise)

    def laws(self, formulas: Sequence[Formula], monotone: bool, depth: int) -> list[Formula]:
        """What holds of each two calls of one function that the formulas depend on."""
        laws: list[Formula] = []
        reached: dict[str, None] = {}
        seen: dict[Hashable, list[Call]] = {}
        while new := self.reach([*formulas, *laws], reached):
            for call in [self.calls[name] for name in new if name in self.calls]:
                others = seen.setdefault((call.head, len(call.arguments)), [])
                if call not in others and len(laws) < _MAX_LAWS:
                    laws += [law for other in others if (law := self.law(other, call, monotone, depth)) is not True]
                    others.append(call)
        return laws

    def law(self, a: Call, b: Call, monotone: bool, depth: int) -> Formula:
        """Equal arguments give equal results. A monotone function also keeps ⊑, and so it keeps ↑."""
        shorter, self.within = sorted((a.within, b.within), key=len)
        found: list[Formula] = []
        orders: list[tuple[Call, Order, Call]] = [(a, "⊑", b), (b, "⊑", a), (a, "↑", b)] if monotone else [(a, "=", b)]
        for first, order, second in orders if self.within[: len(shorter)] == shorter else ():
            d, e = first.result, second.result
            if given := self.surely(first.arguments, order, second.arguments, depth - len(self.within)):
                found.append(
                    self.implies(given, self.where_defined(d, order, e, self.compare("=", d.content, e.content)))
                )
        self.within = ()
        return self.every(*found)


def _is_value(shape: Term) -> bool:
    return _is_value(shape.first) and _is_value(shape.second) if isinstance(shape, Pair) else isinstance(shape, Fun)
