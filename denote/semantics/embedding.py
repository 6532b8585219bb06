"""⟦t⟧ for Python programs: plain values go in and come out, and nothing lazy ever shows.

A pair is a tuple of two, and `()` is the empty tuple. A longer tuple may be given for pairs nested to the right.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import FunctionType

from denote.semantics.equations import meaning
from denote.semantics.model import Model
from domains import BOTTOM, Bottom, Environment, Lazy, force, project
from domains.elements import Element, UndefinedError
from operational.errors import PcfError
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.stack import stack_bytes
from operational.syntax.terms import Term
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Product, Type
from operational.typing.principal import infer

PlainDenotation = Callable[[Mapping[str, Element]], Element]
_MAX_FOREIGN_NESTING = 200
_STACK_PER_FOREIGN_CALL = 4096  # Bytes, with room to spare.


def embed(
    term: Term, conventions: Conventions, depth: int, budget: Budget | None = None
) -> Callable[[Element], Element]:
    """⟦term⟧ at `depth`, as a function on dictionaries. For a context, a function on such functions."""
    typing = infer(term)

    def given(hole: PlainDenotation | None) -> PlainDenotation:
        def denotation(environment: Mapping[str, Element]) -> Element:
            if missing := sorted(typing.free.keys() - set(environment)):
                raise PcfError(f"the environment has no value for {', '.join(missing)}")
            border = _Border(Model(conventions, depth, budget or Budget()), conventions.integers)
            types = typing.free | typing.captured
            if hole:
                border.model.hole = lambda ρ: border.call(hole, _View(ρ, border, types), typing.hole)
            names = environment if hole else typing.free
            ρ = Environment({x: border.enter(environment, x, typing.free.get(x)) for x in names})
            with deep:
                return border.outward(meaning(term, border.model)(ρ), typing.type)

        return denotation

    return given if typing.hole else given(None)


class _Border:
    """Carries elements of a type, if that is known, between the equations and the caller."""

    def __init__(self, model: Model, integers: bool) -> None:
        self.model, self.integers = model, integers
        self.foreign_nesting = 0

    def outward(self, d: Element, τ: Type | None) -> Element:
        if (isinstance(d, tuple) and d) or (isinstance(τ, Product) and not self.model.by_value):
            first, second = _sides(τ)
            return self.outward(project(d, 0), first), self.outward(project(d, 1), second)
        if isinstance(d, Bottom) or not callable(d):
            return BOTTOM if isinstance(d, Bottom) else d
        source, target = _sides(τ)

        def function(argument: Element) -> Element:
            with deep:
                return self.outward(d(self.inward(argument, source)), target)

        return function

    def enter(self, environment: Mapping[str, Element], name: str, τ: Type | None) -> Element:
        """A variable's value. One that a context binds stays lazy: it may be the fixed point being taken."""
        if isinstance(environment, _View):
            return Lazy(lambda x: self.inward(environment.value(x), τ), name)
        return self.inward(environment[name], τ)

    def inward(self, value: Element, τ: Type | None) -> Element:
        if isinstance(value, Bottom):
            return value
        if not self.fits(value, τ):
            raise TypeError(f"{value!r} is not an element of ⟦{τ or 'any type'}⟧")
        if isinstance(value, tuple) and value:
            (first, second), rest = _sides(τ), value[1] if len(value) == 2 else value[1:]
            return self.model.pair(self.inward(value[0], first), self.inward(rest, second))
        if not callable(value):
            return value
        source, target = _sides(τ)

        def function(d: Element) -> Element:
            with self.model.iteration.in_parallel():  # The caller's function need not be strict in d.
                argument = self.outward(force(d), source)
            if self.model.by_value and argument is BOTTOM:
                return BOTTOM
            return self.call(value, argument, target)

        return function

    def fits(self, value: Element, τ: Type | None) -> bool:
        """Whether the value has the outermost form that τ asks for."""
        anything = τ is None or not (τ.closed or τ.parts())
        if isinstance(value, bool):
            return anything or τ == BOOL
        if isinstance(value, int):
            return (anything or τ == NAT) and (self.integers or value >= 0)
        if isinstance(value, tuple):
            return len(value) != 1 and (anything or (isinstance(τ, Product) if value else τ == UNIT))
        return callable(value) and (anything or isinstance(τ, Arrow))

    def call(self, function: Callable[[Element], Element], argument: Element, τ: Type | None) -> Element:
        """Call the caller's function. Where it trips over ⊥, it is taken to be strict."""
        try:
            with self.model.iteration.in_parallel(), self.through_c(not isinstance(function, FunctionType)):
                result = function(argument)
        except TypeError as error:
            if _holds_bottom(argument) or isinstance(error, UndefinedError):
                return BOTTOM
            raise
        return self.inward(result, τ)

    @contextmanager
    def through_c(self, calls: int = 1) -> Iterator[None]:
        """Any call but that of a plain function takes C stack, which is short, and fatal to run out of."""
        if self.foreign_nesting + calls > min(_MAX_FOREIGN_NESTING, stack_bytes() // _STACK_PER_FOREIGN_CALL):
            raise RecursionError("calls of your own objects nest too deeply: lower the depth, or use plain functions")
        self.foreign_nesting += calls
        try:
            yield
        finally:
            self.foreign_nesting -= calls


class _View(Mapping[str, Element]):
    """An environment as the caller sees it."""

    def __init__(self, ρ: Environment, border: _Border, types: Mapping[str, Type]) -> None:
        self.ρ, self.border, self.types = ρ, border, types

    def __getitem__(self, name: str) -> Element:
        with self.border.through_c():
            return self.value(name)

    def value(self, name: str) -> Element:
        return self.border.outward(force(self.ρ[name]), self.types.get(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self.ρ)

    def __len__(self) -> int:
        return len(self.ρ)


def _sides(τ: Type | None) -> Sequence[Type | None]:
    return (τ and τ.parts()) or (None, None)


def _holds_bottom(value: Element) -> bool:
    return True in [_holds_bottom(part) for part in value] if isinstance(value, tuple) else value is BOTTOM
