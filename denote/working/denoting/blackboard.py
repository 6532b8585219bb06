"""Expressions and domains, as they are written on a blackboard."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby

from denote.provers.calls import replaced
from denote.working.denoting.expressions import Clause, Lambda, Meaning, Named, Piecewise
from operational.numbers import to_digits
from operational.outcomes import Conventions
from operational.syntax.printer import Level, level_of
from operational.syntax.terms import (
    PROJECTIONS,
    App,
    Binary,
    Fun,
    If,
    Ifz,
    LetUnit,
    Num,
    Pair,
    Por,
    Project,
    Term,
    Unary,
    Var,
    is_omega,
)
from operational.syntax.types import BOOL, NAT, Arrow, Product, Type

_OPERATORS = {"-": "−", "*": "·", "!=": "≠", "<=": "≤", ">=": "≥"}
_RAISED = str.maketrans("0123456789+−abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ", " ")
_LOWERED = str.maketrans("0123456789ijk", "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ")
POWER = "pow({0}, {1})"
"""The text of a power, for where the exponent cannot be raised."""


def raised(exponent: object) -> str:
    return str(exponent).translate(_RAISED)


def lowered(index: object) -> str:
    return str(index).translate(_LOWERED)


def _factors(term: Term) -> list[Term]:
    product = isinstance(term, Binary) and term.op == "*"
    return [factor for _, part in term.parts() for factor in _factors(part)] if product else [term]


class Blackboard:
    def __init__(self, conventions: Conventions, show: Callable[[Term], str]) -> None:
        self.conventions, self.show = conventions, show
        self.aliases: dict[Term, str] = {}

    @contextmanager
    def naming(self, variable: str, parts: Mapping[Term, str]) -> Iterator[None]:
        """For a while, write the parts of a recursion's variable with the user's names for them."""
        outer = self.aliases
        self.aliases = {part: x for part, x in outer.items() if variable not in part.free} | dict(parts)
        try:
            yield
        finally:
            self.aliases = outer

    def __call__(self, term: Term, level: Level = Level.ANY) -> str:
        text, own = self.written(term)
        return text if own >= level else f"({text})"

    def written(self, term: Term) -> tuple[str, Level]:
        match term:
            case _ if is_omega(term):
                return "⊥", Level.ATOM
            case Num(n) if n < 0:
                return "−" + to_digits(-n), Level.SUM
            case Meaning():
                return self.meaning(term), Level.ATOM
            case Named():
                return self.named(term), term.sign.level
            case Piecewise((Clause((), value),), _):
                return self.written(value)
            case Piecewise(clauses, _):
                return ";  ".join(map(self.clause, clauses)), Level.ANY
            case Lambda(pattern, body):
                return f"λ{self(pattern)}. {self(body)}", Level.ANY
            case Fun():
                return self.function(term)
            case App(t, u):
                return self(t, Level.ATOM) + (self(u) if isinstance(u, Pair) else f"({self(u)})"), Level.ATOM
            case Binary():
                return self.operation(term)
            case Unary("not", t):
                return "¬" + self(t, Level.APPLICATION), Level.APPLICATION
            case Unary(op, t):
                return self.call(op + "⊥", t)
            case Ifz(n, t, str(x), u):
                return f"ifz({self(n)}, {self(t)}, λ{x}. {self(u)})", Level.ATOM
            case If() | Ifz() | Por():
                return self.call(type(term).__name__.lower(), *[part for _, part in term.parts()])
            case LetUnit(t, u):
                return f"strict(λ(). {self(u)})({self(t)})", Level.ATOM
            case Pair(t, u):
                return f"({self(t)}, {self(u)[1:-1] if isinstance(u, Pair) else self(u)})", Level.ATOM
            case Project() if term in self.aliases:
                return self.aliases[term], Level.ATOM
            case Project(i, t):
                return self.call(PROJECTIONS[i], t)
        return str(term), Level.ATOM

    def meaning(self, term: Meaning) -> str:
        """⟦t⟧[x, y]. A tuple whose parts have names gives way to those, in the term and in the environment."""
        named = {part: x for part, x in self.aliases.items() if part.free <= {*term.environment}}
        inner = replaced(term.term, {part: Var(x) for part, x in named.items()}) if named else term.term
        names = [y for x in term.environment for y in [y for part, y in named.items() if x in part.free] or [x]]
        return f"⟦{self.show(inner)}⟧" + f"[{', '.join(names)}]" * bool(names)

    def call(self, name: str, *arguments: Term) -> tuple[str, Level]:
        return f"{name}({', '.join([self(t) for t in arguments])})", Level.ATOM

    def clause(self, clause: Clause) -> str:
        value = self(clause.value, Level.OR)
        return f"{value} if {self.conditions(clause.conditions)}" if clause.conditions else f"{value} otherwise"

    def conditions(self, conditions: Sequence[Term]) -> str:
        return " and ".join([self(t, Level.AND if len(conditions) > 1 else Level.ANY) for t in conditions])

    def named(self, term: Named) -> str:
        sign = term.sign
        if sign.text == POWER and all(ord(c) in _RAISED for c in self(term.arguments[1])):
            return self(term.arguments[0], Level.ATOM) + raised(self(term.arguments[1]))
        if sign.inner is not None:
            return sign.text.format(*[self(t, sign.inner) for t in term.arguments])
        changed = [f"{x} ↦ {self(t)}" for x, t in zip(sign.parameters, term.arguments, strict=True) if t != Var(x)]
        return sign.text + f"[{', '.join(changed)}]" * bool(changed)

    def function(self, term: Fun) -> tuple[str, Level]:
        """λx. ⟦plus⟧(x) is written ⟦plus⟧."""
        names, body = list[Term](), term
        while isinstance(body, Fun):
            names.append(Var(body.name))
            body = body.body  # type: ignore[assignment]
        if isinstance(body, Named) and body.sign.text.startswith("⟦"):
            given = body.arguments[: -len(names)]
            if list(body.arguments[len(given) :]) == names and not any(t.free & x.free for t in given for x in names):
                return body.sign.text.partition("(")[0] + "".join([f"({self(t)})" for t in given]), Level.ATOM
        domain = f" ∈ {self.values(term.type)}" if term.type else ""
        text = f"λ{term.name}{domain}. {self(term.body)}"
        return (f"strict({text})", Level.ATOM) if self.conventions.by_value else (text, Level.ANY)

    def operation(self, term: Binary) -> tuple[str, Level]:
        op, t, u = term.op, term.left, term.right
        if op == "/":
            return f"⌊{self(t, Level.PRODUCT)} / {self(u, Level.APPLICATION)}⌋", Level.ATOM
        if op == "*":
            runs = [list(run) for _, run in groupby(_factors(term))]
            return " · ".join(map(self.power, runs)), Level.PRODUCT
        own = level_of(op)
        left = self(t, Level.SUM if own is Level.COMPARISON else own)
        if own is Level.SUM and isinstance(t, Binary) and t.op == "∸":
            left = f"({left})"
        return f"{left} {_OPERATORS.get(op, op)} {self(u, Level(own + 1))}", own

    def power(self, run: list[Term]) -> str:
        if len(run) > 1 and isinstance(run[0], Var):
            return run[0].name + raised(len(run))
        return " · ".join([self(t, Level.APPLICATION) for t in run])

    def domain(self, τ: Type) -> str:
        """⟦τ⟧"""
        if isinstance(τ, Arrow | Product):
            return f"({self.values(τ)})⊥" if self.conventions.by_value else self.values(τ)
        return self.set(τ) + "⊥"

    def values(self, τ: Type) -> str:
        """What a variable ranges over: ⟦τ⟧, and by value all of it but ⊥."""
        match τ:
            case Arrow(σ, υ):
                return f"{self.factor(σ, Arrow)} → {self.domain(υ)}"
            case Product(σ, υ):
                return f"{self.factor(σ, Arrow, Product)} × {self.factor(υ, Arrow)}"
        return self.set(τ) + "⊥" * (not self.conventions.by_value)

    def factor(self, τ: Type, *looser: type[Type]) -> str:
        return f"({self.values(τ)})" if isinstance(τ, looser) else self.values(τ)

    def set(self, τ: Type) -> str:
        return "𝔹" if τ == BOOL else "{()}" if τ != NAT else "ℤ" if self.conventions.integers else "ℕ"
