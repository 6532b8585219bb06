"""The mathematics in a calculation. An expression is a term, read as the element that it denotes.

Four constructs are added for it. `program` takes them out again, and that ties each line to the real semantics.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from operational.limits import Exhausted
from operational.syntax.printer import Layout, Level
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Fun, Pair, Part, Project, Term, Var, is_omega, omega

BOTTOM = omega()


class TooLong(Exhausted):
    """Nobody would write this out by hand."""


@dataclass(frozen=True, eq=False)
class Sign:
    """A piece of notation, such as `fix F` or `{0}!`. It stands for `term`, in which the parameters are free.

    An argument is bracketed unless it holds together as tightly as `inner`. If there is no `inner`, the text has no
    places, and an argument is shown only where it is not the parameter itself: `fix F[x ↦ 3]`.
    """

    text: str
    parameters: tuple[str, ...]
    term: Term
    level: Level = Level.ATOM
    inner: Level | None = None
    manifest: int = 0
    """By value, it is not ⊥ until it has this many more arguments."""
    strict: bool = False
    """Whether it is ⊥ just when an argument is."""

    def __call__(self, *arguments: Term) -> Named:
        return Named(self, arguments or tuple(map(Var, self.parameters)))


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Named(Term):
    sign: Sign
    arguments: tuple[Term, ...]

    def parts(self) -> Sequence[Part]:
        return [((), t) for t in self.arguments]

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Named(self.sign, tuple([t for _, t in parts]))

    def label(self) -> object:
        return self.sign

    def layout(self) -> Layout:
        """Only the hole of a context stands in program text."""
        return Layout(Level.ATOM, ["[-]"])


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Meaning(Term):
    """⟦term⟧[x, y]: each variable of the environment is bound to the element of the same name."""

    term: Term
    environment: tuple[str, ...]

    def parts(self) -> Sequence[Part]:
        return (((), self.term),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        return Meaning(parts[0][1], self.environment)


class Clause(NamedTuple):
    """With no conditions, it is `otherwise`. A condition holds only where all that it mentions has a value."""

    conditions: tuple[Term, ...]
    value: Term


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Piecewise(Term):
    """Cases. `term` makes the same choice by tests, one after another."""

    clauses: tuple[Clause, ...]
    term: Term

    def parts(self) -> Sequence[Part]:
        return [((), t) for t in (self.term, *(t for c in self.clauses for t in (*c.conditions, c.value)))]

    def rebuild(self, parts: Sequence[Part]) -> Term:
        term, *rest = [t for _, t in parts]
        new = iter(rest)
        return Piecewise(
            tuple([Clause(tuple([next(new) for _ in c.conditions]), next(new)) for c in self.clauses]), term
        )

    def label(self) -> object:
        return tuple([len(c.conditions) for c in self.clauses])


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Lambda(Term):
    """λ(x, y). body. The pattern is a variable, or a pair of patterns."""

    pattern: Term
    body: Term

    def parts(self) -> Sequence[Part]:
        return ((tuple(_projections(self.pattern, self.pattern)), self.body),)

    def rebuild(self, parts: Sequence[Part]) -> Term:
        ((names, body),) = parts
        return Lambda(substitute(self.pattern, dict(zip(self.parts()[0][0], map(Var, names), strict=True))), body)


def plain(term: Term) -> Term:
    """The same element, without cases or patterns."""
    match term:
        case Piecewise(_, inner) | Meaning(inner, _):
            return plain(inner)
        case Lambda(pattern, body):
            whole = pattern if isinstance(pattern, Var) else Var(fresh("p", body.free))
            return Fun(whole.name, None, substitute(plain(body), _projections(pattern, whole)))
    return term.map(plain)


def program(term: Term) -> Term:
    """A program that denotes the element."""

    def visit(t: Term) -> Term:
        if isinstance(t, Named):
            return substitute(visit(t.sign.term), dict(zip(t.sign.parameters, map(visit, t.arguments), strict=True)))
        return t.map(visit)

    return visit(plain(term))


def within(term: Term) -> Iterator[Term]:
    """The term and all its parts, outermost first. A definition is not looked into."""
    pending = [term]
    while pending:
        yield (term := pending.pop())
        pending += [part for _, part in reversed(term.parts())]


def signs(term: Term) -> list[Sign]:
    return list(dict.fromkeys(t.sign for t in within(term) if isinstance(t, Named)))


def is_bottom(term: Term) -> bool:
    return is_omega(term.term if isinstance(term, Piecewise) else term)


def head_of(call: Term) -> Term:
    """What is applied, or projected from."""
    while isinstance(call, App | Project):
        call = call.parts()[0][1]
    return call


def instance(left: Term, call: Term) -> dict[str, Term] | None:
    """What the variables in the left side of an equation stand for, if that is to be a call with the same head."""
    match left, call:
        case Named(_, variables), Named(_, arguments):
            return {x: t for pair in zip(variables, arguments, strict=True) for x, t in _projections(*pair).items()}
        case App(t, pattern), App(u, argument) if (found := instance(t, u)) is not None:
            return found | _projections(pattern, argument)
        case Project(i, t), Project(j, u) if i == j:
            return instance(t, u)
    return None


def _projections(pattern: Term, whole: Term) -> dict[str, Term]:
    if isinstance(pattern, Pair):
        return _projections(pattern.first, Project(0, whole)) | _projections(pattern.second, Project(1, whole))
    return {pattern.name: whole} if isinstance(pattern, Var) else {}
