"""Terms, up to renaming of bound variables. A context is a term with a `Hole` in it.

Each construct lists its `parts`: its subterms, each with the names that it binds there. Free variables,
equality, substitution and every other walk over terms are written once, in terms of `parts` and `rebuild`.
So is printing, from each construct's `layout`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from typing import Any, TypeVar, dataclass_transform

from operational.errors import Span
from operational.limits import deep
from operational.numbers import to_digits
from operational.syntax.display import Typeset
from operational.syntax.printer import Abbreviation, Layout, Level, Predefined, Slot, level_of, show
from operational.syntax.types import UNIT, Type

Part = tuple[tuple[str, ...], "Term"]
Path = tuple[int, ...]
"""A position in a term: which part to enter, then which part of that, and so on."""

_C = TypeVar("_C")
_FEW = 24
_FIRST, _SECOND, _THIRD = Slot(0), Slot(1), Slot(2)
_NONE: frozenset[str] = frozenset()
_set = object.__setattr__


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def _construct(cls: type[_C]) -> type[_C]:
    cls.__doc__ = cls.__doc__ or cls.__name__  # Without one, dataclass is slow to write its own.
    return dataclass(frozen=True, slots=True, eq=False, repr=False)(cls)


@_construct
class Term(Typeset):
    """A term. `==` is equality up to renaming, and `str` gives text that reads back as the same term."""

    at: Span | None = field(default=None, kw_only=True)
    size: int = field(init=False)
    _shape: int = field(init=False)
    _free: frozenset[str] | None = field(init=False)  # None where there are many: see `free`.

    def parts(self) -> Sequence[Part]:
        return ()

    def rebuild(self, parts: Sequence[Part]) -> Term:
        """The same construct, with other parts."""
        return self

    def map(self, change: Callable[[Term], Term]) -> Term:
        """The same construct and names, with each part changed."""
        return self.rebuild([(names, change(part)) for names, part in self.parts()])

    def label(self) -> object:
        """Whatever tells this term from others of its construct, apart from its parts and names."""
        return None

    def layout(self) -> Layout:
        """How it is written."""
        raise NotImplementedError

    def layout_alone(self) -> Layout:
        """How it is written when it is the whole text."""
        return self.layout()

    def __post_init__(self) -> None:
        size, shape = 1, hash((type(self).__name__, self.label()))
        free: frozenset[str] | None = _NONE
        for names, part in self.parts():
            size += part.size
            shape = hash((shape, part._shape))
            inner = part._free
            if inner is None or free is None:
                free = None
            elif inner:
                inner = inner.difference(names) if names else inner
                free = free | inner if free else inner
        _set(self, "size", size)
        _set(self, "_shape", shape)
        _set(self, "_free", None if free and len(free) > _FEW else free)

    @property
    def free(self) -> frozenset[str]:
        """The free variables. Small sets are kept at every node; large ones would fill the memory."""
        if self._free is None:
            found: set[str] = set()
            with deep:
                _collect_free(self, {}, found)
            _set(self, "_free", frozenset(found))
        return self._free or _NONE

    def __hash__(self) -> int:
        return self._shape

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Term) or self._shape != other._shape:
            return False
        if self._free != other._free and self._free is not None and other._free is not None:
            return False
        with deep:
            return _Comparison().same(self, other)

    def __repr__(self) -> str:
        return show(self, {})

    def __reduce__(self) -> tuple[Any, ...]:
        names: tuple[str, ...] = self.__match_args__
        return type(self), tuple(getattr(self, name) for name in names)


@_construct
class Var(Term):
    name: str

    def __post_init__(self) -> None:
        _set(self, "size", 1)
        _set(self, "_shape", 0)
        _set(self, "_free", frozenset((self.name,)))

    def layout(self) -> Layout:
        return Layout(Level.ATOM, [self.name])


@_construct
class Num(Term):
    value: int

    def __post_init__(self) -> None:
        _set(self, "size", 1)
        _set(self, "_shape", hash(self.value))
        _set(self, "_free", _NONE)

    def label(self) -> object:
        return self.value

    def layout(self) -> Layout:
        return Layout(Level.ATOM if self.value >= 0 else Level.SUM, [to_digits(self.value)])


@_construct
class Bool(Term):
    value: bool

    def label(self) -> object:
        return self.value

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["true" if self.value else "false"])


@_construct
class Unary(Term):
    """`succ`, `pred`, `zero?` or `not`. Build one with `unary`, since succ of a numeral is a numeral."""

    op: str
    operand: Term

    def parts(self) -> Sequence[Part]:
        return (((), self.operand),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return unary(self.op, parts[0][1], self.at)

    def label(self) -> object:
        return self.op

    def layout(self) -> Layout:
        if self.op == "not":
            return Layout(Level.APPLICATION, [Predefined("not"), " ", Slot(0, Level.ATOM, True)])
        return Layout(Level.ATOM, [Predefined(self.op), "(", _FIRST, ")"])


@_construct
class Binary(Term):
    """One of `ARITHMETIC` or `COMPARISONS`, or `MONUS`."""

    op: str
    left: Term
    right: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.left), ((), self.right)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Binary(self.op, parts[0][1], parts[1][1], at=self.at)

    def __post_init__(self) -> None:
        _measure_pair(self, self.op, self.left, self.right)

    def label(self) -> object:
        return self.op

    def layout(self) -> Layout:
        own = level_of(self.op)
        left = Slot(0, Level.SUM if own is Level.COMPARISON else own, False)
        return Layout(own, [left, f" {self.op} ", Slot(1, Level(own + 1), True)])

    def layout_alone(self) -> Layout:
        """`f x = t` would be read as a definition."""
        head, arguments = spine(self.left)
        if self.op != "=" or any(isinstance(t, Num | Bool | Binary) for t in (head, *arguments)):
            return self.layout()
        return Layout(Level.COMPARISON, [" == " if piece == " = " else piece for piece in self.layout().pieces])


@_construct
class If(Term):
    test: Term
    then: Term
    otherwise: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.test), ((), self.then), ((), self.otherwise)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return If(parts[0][1], parts[1][1], parts[2][1], at=self.at)

    def layout(self) -> Layout:
        return Layout(Level.ANY, ["if ", _FIRST, " then ", _SECOND, " else ", _THIRD])


@_construct
class Ifz(Term):
    """`ifz(test; then; name. otherwise)`, or without a name for the predecessor `ifz … then … else …`."""

    test: Term
    then: Term
    name: str | None
    otherwise: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.test), ((), self.then), ((self.name,) if self.name else (), self.otherwise)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        names, otherwise = parts[2]
        return Ifz(parts[0][1], parts[1][1], names[0] if names else None, otherwise, at=self.at)

    def label(self) -> object:
        return self.name is None

    def layout(self) -> Layout:
        if self.name is None:
            return Layout(Level.ANY, ["ifz ", _FIRST, " then ", _SECOND, " else ", _THIRD])
        return Layout(Level.ATOM, ["ifz(", _FIRST, "; ", _SECOND, f"; {self.name}. ", _THIRD, ")"])


@_construct
class Fun(Term):
    name: str
    type: Type | None
    body: Term

    def parts(self) -> Sequence[Part]:
        return (((self.name,), self.body),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        (((name,), body),) = parts
        return Fun(name, self.type, body, at=self.at)

    def label(self) -> object:
        return self.type

    def layout(self) -> Layout:
        parameter, lets = _parameter(self.name, self.type, self.body)
        return Layout(Level.ANY, [f"fun {parameter}. ", _after(_FIRST, lets)], bare_argument=True)


@_construct
class App(Term):
    function: Term
    argument: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.function), ((), self.argument)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return App(parts[0][1], parts[1][1], at=self.at)

    def __post_init__(self) -> None:
        _measure_pair(self, "", self.function, self.argument)

    def layout(self) -> Layout:
        return Layout(Level.APPLICATION, [Slot(0, Level.APPLICATION, False), " ", Slot(1, Level.ATOM, True)])


@_construct
class FixOp(Term):
    """The operator, `fix(function)`."""

    function: Term

    def parts(self) -> Sequence[Part]:
        return (((), self.function),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return FixOp(parts[0][1], at=self.at)

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["fix(", _FIRST, ")"])


@_construct
class Fix(Term):
    """The binder, `fix name: type. body`."""

    name: str
    type: Type | None
    body: Term
    members: tuple[str, ...] = field(default=(), kw_only=True)
    """What the parts were called, if it was written as a recursion of several names. It has no bearing on `==`."""

    def parts(self) -> Sequence[Part]:
        return (((self.name,), self.body),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        (((name,), body),) = parts
        return Fix(name, self.type, body, members=self.members, at=self.at)

    def label(self) -> object:
        return self.type

    def layout(self) -> Layout:
        if is_omega(self) and not self.type:
            return Layout(Level.ATOM, ["Ω"])
        names = self.named_parts()
        bound = f"({', '.join(names.values())})" if names else _typed(self.name, self.type)
        return Layout(Level.ANY, [f"fix {bound}. ", _FIRST], bare_argument=True, aliases=tuple(names.items()))

    def named_parts(self) -> dict[Term, str]:
        """The projections of the variable with their `members`, if the body can be written with those names alone."""
        if not self.members or self.type or self.size >= _LARGEST_SEARCHED or _NO_NAMES.intersection(self.members):
            return {}
        names = dict(zip(tuple_parts(self.name, len(self.members)), self.members, strict=True))
        own = {self.name, *self.members}

        def is_written(t: Term) -> bool:
            if t in names or isinstance(t, Defined):
                return True
            used = t.members if isinstance(t, Fix) else [t.name] if isinstance(t, Var) else []
            plain = not isinstance(t, Hole) and own.isdisjoint(used)
            return plain and all(own.isdisjoint(bound) and is_written(part) for bound, part in t.parts())

        return names if is_written(self.body) else {}


@_construct
class RecFun(Term):
    """Harper's recursive function, `fun{source; target}(itself.name.body)`. A target needs a source."""

    itself: str
    name: str
    source: Type | None
    target: Type | None
    body: Term

    def parts(self) -> Sequence[Part]:
        return (((self.itself, self.name), self.body),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        (((itself, name), body),) = parts
        return RecFun(itself, name, self.source, self.target, body, at=self.at)

    def label(self) -> object:
        return self.source, self.target

    def layout(self) -> Layout:
        f, x = self.itself, self.name
        if self.target:
            return Layout(Level.ATOM, [f"fun{{{self.source}; {self.target}}}({f}.{x}.", _FIRST, ")"])
        parameter, lets = _parameter(x, self.source, self.body)
        if not lets and (self.source or x[0] == "Y"):  # `fix f Yx. t` has two fixes.
            parameter = f"({parameter})"
        return Layout(Level.ANY, [f"fix {f} {parameter}. ", _after(_FIRST, lets)], bare_argument=True)


@_construct
class Rec(Term):
    """Primitive recursion, `rec{base; name.result.step}(number)`."""

    number: Term
    base: Term
    name: str
    result: str
    step: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.number), ((), self.base), ((self.name, self.result), self.step)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        (name, result), step = parts[2]
        return Rec(parts[0][1], parts[1][1], name, result, step, at=self.at)

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["rec{", _SECOND, f"; {self.name}.{self.result}.", _THIRD, "}(", _FIRST, ")"])


@_construct
class Let(Term):
    name: str
    bound: Term
    body: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.bound), ((self.name,), self.body)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        (name,), body = parts[1]
        return Let(name, parts[0][1], body, at=self.at)

    def layout(self) -> Layout:
        pattern, lets = _parameter(self.name, None, self.body)
        return Layout(Level.ANY, [f"let {pattern} = ", _FIRST, " in ", _after(_SECOND, lets)])


@_construct
class Por(Term):
    left: Term
    right: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.left), ((), self.right)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Por(parts[0][1], parts[1][1], at=self.at)

    def layout(self) -> Layout:
        left, right = Slot(0, Level.ATOM, False), Slot(1, Level.ATOM, True)
        return Layout(Level.APPLICATION, [Predefined("por"), " ", left, " ", right])


@_construct
class Pair(Term):
    first: Term
    second: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.first), ((), self.second)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Pair(parts[0][1], parts[1][1], at=self.at)

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["(", _FIRST, ", ", _SECOND, ")"])


@_construct
class Project(Term):
    """`fst pair` if the index is 0, and `snd pair` if it is 1."""

    index: int
    pair: Term

    def parts(self) -> Sequence[Part]:
        return (((), self.pair),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Project(self.index, parts[0][1], at=self.at)

    def label(self) -> object:
        return self.index

    def layout(self) -> Layout:
        return Layout(Level.APPLICATION, [Predefined(PROJECTIONS[self.index]), " ", Slot(0, Level.ATOM, False)])


@_construct
class Unit(Term):
    """`()`"""

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["()"])


@_construct
class LetUnit(Term):
    """`let () = bound in body`, which needs `bound` under every strategy. Each pattern `()` is read as one."""

    bound: Term
    body: Term

    def parts(self) -> Sequence[Part]:
        return ((), self.bound), ((), self.body)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return LetUnit(parts[0][1], parts[1][1], at=self.at)

    def layout(self) -> Layout:
        return Layout(Level.ANY, ["let () = ", _FIRST, " in ", _SECOND])


@_construct
class Ascribed(Term):
    """`(term : type)`"""

    term: Term
    type: Type

    def parts(self) -> Sequence[Part]:
        return (((), self.term),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Ascribed(parts[0][1], self.type, at=self.at)

    def label(self) -> object:
        return self.type

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["(", _FIRST, f" : {self.type})"])


@_construct
class Hole(Term):
    """`[-]`"""

    def layout(self) -> Layout:
        return Layout(Level.ATOM, ["[-]"])


class Definition:
    """A name for a closed term. Two definitions are the same only if they are one object."""

    def __init__(self, name: str, body: Term, original: Definition | None = None) -> None:
        self.name = name
        self.body = body
        self.original = original  # The definition that the user wrote, if this one was made from it.
        self.unfolded: Term = unfold(body)


@_construct
class Defined(Term):
    """A use of a top-level definition. It is an abbreviation, and equals the term that it stands for."""

    definition: Definition

    def __post_init__(self) -> None:
        _set(self, "size", 1)
        _set(self, "_shape", self.definition.body._shape)
        _set(self, "_free", _NONE)

    def layout(self) -> Layout:
        definition = self.definition
        abbreviation = Abbreviation(definition.name, definition.original or definition, definition.body)
        return Layout(Level.ATOM, [definition.name], abbreviation=abbreviation)


_NO_NAMES = frozenset({"_", "zero", "tt", "ff", "True", "False"})  # In a pattern, these bind nothing.
_DEEPEST_PATTERN, _LARGEST_SEARCHED = 6, 500
POR = Fun("x", None, Fun("y", None, Por(Var("x"), Var("y"))))
ARITHMETIC = ("+", "-", "*", "/")
MONUS = "∸"
"""Subtraction that stops at 0. On ℕ that is what `-` does, and so it is read as `-` there."""
PROJECTIONS = ("fst", "snd")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")


def tuple_parts(name: str, count: int) -> list[Term]:
    """The projections of a variable that stands for a tuple."""
    rest: Term = Var(name)
    found: list[Term] = []
    for _ in range(count - 1):
        found, rest = [*found, Project(0, rest)], Project(1, rest)
    return [*found, rest]


def unfold(term: Term) -> Term:
    """The term itself, or what it abbreviates."""
    return term.definition.unfolded if type(term) is Defined else term


def unary(op: str, operand: Term, at: Span | None = None) -> Term:
    if op == "succ" and isinstance(numeral := unfold(operand), Num):
        return Num(numeral.value + 1, at=at)
    return Unary(op, operand, at=at)


def omega(at: Span | None = None) -> Term:
    return Fix("x", None, Var("x"), at=at)


def is_omega(term: Term) -> bool:
    return isinstance(term, Fix) and isinstance(term.body, Var) and term.body.name == term.name


def apply(function: Term, arguments: Sequence[Term]) -> Term:
    for argument in arguments:
        function = App(function, argument)
    return function


def abstract(names: Iterable[str], body: Term, type: Type | None = None) -> Term:
    """fun x₁. … fun xₙ. body"""
    for name in reversed(list(names)):
        body = Fun(name, type, body)
    return body


def tuple_of(terms: Sequence[Term], at: Span | None = None) -> Term:
    """(t₁, (t₂, … tₙ))"""
    *others, term = terms
    for other in reversed(others):
        term = Pair(other, term, at=at)
    return term


def spine(term: Term) -> tuple[Term, list[Term]]:
    """The inverse of `apply`: a function that is no application, and its arguments."""
    arguments = []
    while isinstance(term, App):
        arguments.append(term.argument)
        term = term.function
    return term, arguments[::-1]


def may_mention(term: Term, names: AbstractSet[str]) -> bool:
    """False only if none of `names` is free in `term`. Unlike `Term.free`, it is always quick."""
    return term._free is None or not names.isdisjoint(term._free)


def subterms(term: Term) -> Iterator[Term]:
    """Every distinct node of a term and of the definitions that it uses, outermost and leftmost first."""
    seen: set[int] = set()
    pending = [term]
    while pending:
        term = unfold(pending.pop())
        if id(term) not in seen:
            seen.add(id(term))
            yield term
            pending += [part for _, part in reversed(term.parts())]


def find(term: Term, construct: type[Term]) -> Term | None:
    """The first use of a construct."""
    return next((t for t in subterms(term) if isinstance(t, construct)), None)


def _typed(name: str, τ: Type | None) -> str:
    return f"{name}: {τ}" if τ else name


def _parameter(name: str, τ: Type | None, body: Term) -> tuple[str, int]:
    """How a bound name is written: as a pattern, if the body only takes it apart. Then so many `let`s go unwritten."""
    if τ == UNIT and isinstance(body, LetUnit):
        (_, needed), (_, rest) = body.parts()
        if needed == Var(name) and _is_unused(name, rest):
            return "()", 1
    if isinstance(body, Let) and isinstance(body.bound, Project) and (found := _pattern(Var(name), body)):
        text, names, rest = found
        if len({name, *names}) > len(names) and _NO_NAMES.isdisjoint(names) and _is_unused(name, rest):
            return f"({text}: {τ})" if τ else text, len(names)
    return _typed(name, τ), 0


def _is_unused(name: str, term: Term) -> bool:
    """Whatever fills a hole may use it. A large term is not searched for one."""
    return not may_mention(term, {name}) and term.size < _LARGEST_SEARCHED and not find(term, Hole)


def _pattern(whole: Term, body: Term) -> tuple[str, list[str], Term] | None:
    """The pattern for `whole` that the first `let`s of `body` spell out, with its names and what follows them."""
    if not isinstance(body, Let) or not whole.size <= body.bound.size <= _DEEPEST_PATTERN:
        return None
    if body.bound == whole:
        return body.name, [body.name], body.body
    if not (first := _pattern(Project(0, whole), body)) or not (second := _pattern(Project(1, whole), first[2])):
        return None
    return f"({first[0]}, {second[0].removeprefix('(')}{')' * (len(second[1]) == 1)}", first[1] + second[1], second[2]


def _after(slot: Slot, lets: int) -> Slot:
    return slot._replace(within=(1,) * lets) if lets else slot


def _measure_pair(term: Term, label: str, first: Term, second: Term) -> None:
    """What `Term.__post_init__` does, done more quickly for the commonest constructs."""
    one, other = first._free, second._free
    free = None if one is None or other is None else one | other if one and other else one or other
    _set(term, "size", 1 + first.size + second.size)
    _set(term, "_shape", hash((label, first._shape, second._shape)))
    _set(term, "_free", None if free and len(free) > _FEW else free)


def _collect_free(term: Term, bound: dict[str, int], found: set[str]) -> None:
    if term._free is not None:
        found.update([x for x in term._free if not bound.get(x)])
        return
    for names, part in term.parts():
        for x in names:
            bound[x] = bound.get(x, 0) + 1
        _collect_free(part, bound, found)
        for x in names:
            bound[x] -= 1


class _Comparison:
    """Equality up to renaming: two variables match if they are bound at the same place, or are both free."""

    def __init__(self) -> None:
        self.left: dict[str, list[int]] = {}
        self.right: dict[str, list[int]] = {}
        self.binders = 0
        self.matched: set[object] = set()  # Substitution shares subterms. Compare each pair once.

    def places(self, term: Term, side: dict[str, list[int]]) -> tuple[object, ...]:
        return tuple([side[x][-1] if side.get(x) else x for x in term._free or ()])

    def same(self, t: Term, u: Term) -> bool:
        if t is u and not self.binders:
            return True
        t, u = unfold(t), unfold(u)
        if t._shape != u._shape or type(t) is not type(u) or t.label() != u.label():
            return False
        places = self.places(t, self.left), self.places(u, self.right)
        if isinstance(t, Var):
            return places[0] == places[1]
        known = t._free is not None and u._free is not None
        if known and ((t is u and places[0] == places[1]) or (id(t), id(u), places) in self.matched):
            return True
        for (xs, t_part), (ys, u_part) in zip(t.parts(), u.parts(), strict=True):
            for x, y in zip(xs, ys, strict=True):
                self.binders += 1
                self.left.setdefault(x, []).append(self.binders)
                self.right.setdefault(y, []).append(self.binders)
            if not self.same(t_part, u_part):
                return False
            for x, y in zip(xs, ys, strict=True):
                self.left[x].pop()
                self.right[y].pop()
        self.matched.add((id(t), id(u), places))
        return True
