"""The semantic equations, applied from the outside in. Each round opens every ⟦…⟧ that is left, by one construct."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from denote.proofs.tuples import functions_in
from denote.working.denoting.expressions import BOTTOM, Meaning, Named, within
from denote.working.denoting.recursions import as_recursion, recursion
from denote.working.denoting.sheets import Sheet, Step
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    MONUS,
    PROJECTIONS,
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    LetUnit,
    Num,
    Pair,
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
    abstract,
    apply,
    is_omega,
    tuple_parts,
)
from operational.syntax.types import Arrow

_RULES = {App: "application", Binary: "operator", If: "`if`", Ifz: "`ifz`", Por: "`por`", Pair: "pair", LetUnit: "`()`"}
_SHOWN = 7
_ROUTINE = {"application", "operator", "variable", "constant", "`succ`", "`pred`", "`zero?`", "`not`"}


def calculation(expression: Term, sheet: Sheet) -> list[Step]:
    """All the rounds. Of a long calculation, only the first and the last are more than routine."""
    steps = list(rounds(expression, sheet))
    return [s._replace(routine=True) if _SHOWN <= i < len(steps) - 1 else s for i, s in enumerate(steps)]


def rounds(expression: Term, sheet: Sheet) -> Iterator[Step]:
    """Until no ⟦…⟧ is left, but those of recursive definitions."""
    first = True
    while _is_open(expression):
        equations = _Round(sheet)
        expression = equations.visit(expression)
        routine = not first and equations.rules.keys() <= _ROUTINE and _is_open(expression)
        yield Step(expression, "; ".join(equations.rules), routine)
        first = False


def _is_open(expression: Term) -> bool:
    return any(isinstance(t, Meaning) for t in within(expression))


def _spells(term: Let, names: Mapping[Term, str]) -> bool:
    """Whether a `let` only gives these names to the parts of what it binds."""
    body = term.body
    for part, x in zip(tuple_parts(term.name, len(names)), names.values(), strict=True):
        if not (isinstance(body, Let) and (body.name, body.bound) == (x, part) and x != term.name):
            return False
        body = body.body
    return term.name not in body.free and not any(isinstance(t, Named) for t in within(body))


class _Round:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.rules = sheet, dict[str, None]()

    def by(self, rule: str, expression: Term) -> Term:
        self.rules[rule] = None
        return expression

    def visit(self, expression: Term) -> Term:
        self.sheet.budget.tick()
        if isinstance(expression, Meaning):
            return self.equation(expression.term, expression.environment)
        return expression.map(self.visit)

    def part(self, term: Term, ρ: tuple[str, ...], *bound: str) -> Term:
        """⟦term⟧ρ, at once if there is nothing to it."""
        ρ = (*[x for x in ρ if x not in bound], *bound)
        at_once = isinstance(term, Var | Num | Bool | Unit | Named) or is_omega(term)
        if isinstance(term, Defined):
            return self.equation(term, ()) if self.is_lemma(term) else Meaning(term, ())
        return self.equation(term, ρ) if at_once else Meaning(term, ρ)

    def is_lemma(self, term: Defined) -> bool:
        found = as_recursion(term)
        return found is not None and not (self.sheet.by_value and isinstance(found[1], FixOp))

    def equation(self, term: Term, ρ: tuple[str, ...]) -> Term:
        match term:
            case _ if is_omega(term):
                return self.by("`Ω`", BOTTOM)
            case Var():
                return self.by("variable", term)
            case Num() | Bool() | Unit():
                return self.by("constant", term)
            case Named():
                return self.by("hole", term)
            case Ascribed(t, _):
                return self.equation(t, ρ)
            case Fun(x, σ, t):
                τ = self.sheet.types.of(term)
                σ = τ.source if isinstance(τ, Arrow) else σ if σ and σ.closed else None
                self.rules["`fun`"] = None
                return Fun(x, σ, self.part(t, ρ, x))
            case Let(x, Fix() as t, u) if functions_in(t.body) and (names := t.named_parts()) and _spells(term, names):
                self.rules["`let rec`"] = None
                return self.members(t, list(names.values()), u, ρ)
            case Let(x, t, u):
                self.rules["`let`"] = None
                return App(Fun(x, None, self.part(u, ρ, x)), self.part(t, ρ))
            case FixOp() if self.sheet.by_value:
                return self.by("`fix`: by value its argument is strict, so `⊥` is a fixed point", BOTTOM)
            case Fix() | FixOp() | RecFun():
                return self.by("`fix`", self.named(term, ρ))
            case Rec(n):
                return App(self.by("`rec`, as a fixed point", self.named(term, ρ)), self.part(n, ρ))
            case Defined(definition) if self.is_lemma(term) and (found := as_recursion(term)):
                return abstract(found[0], self.named(found[1], found[0], definition.name))
            case Defined(definition):
                self.rules[f"definition of `{definition.name}`"] = None
                return self.part(definition.body, ())
            case Unary(op):
                self.rules[f"`{op}`"] = None
            case Project(i):
                self.rules[f"`{PROJECTIONS[i]}`"] = None
            case _:
                self.rules[_RULES[type(term)]] = None
        if isinstance(term, Binary) and term.op == "-" and not self.sheet.conventions.integers:
            term = replace(term, op=MONUS)
        parts = [(names, self.part(t, ρ, *names)) for names, t in term.parts()]
        return term.rebuild(parts)

    def members(self, fix: Fix, names: list[str], lets: Term, ρ: tuple[str, ...]) -> Term:
        """⟦let rec f = … and g = … in u⟧ = (λf. λg. ⟦u⟧)(fst(fix F))(snd(fix F))"""
        for _ in names:
            lets = lets.parts()[1][1]
        limit = {fix.name: self.named(fix, ρ)}
        arguments = [substitute(part, limit) for part in tuple_parts(fix.name, len(names))]
        return apply(abstract(names, self.part(lets, ρ, *names)), arguments)

    def named(self, term: Term, ρ: tuple[str, ...], name: str | None = None) -> Term:
        sheet = self.sheet
        if id(term) not in sheet.recursions:
            found = recursion(term, sheet.letter(), ρ, sheet.types, sheet.conventions.integers, name)
            sheet.recursions[id(term)] = found
            sheet.algebra.partial.add(found.variable)
        return sheet.recursions[id(term)].limit()
