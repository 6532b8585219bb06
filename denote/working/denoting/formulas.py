"""Closed forms for a recursion, as the provers find them and the checker accepts them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product

from denote.provers.accepting import Accepted
from denote.provers.closed_forms import SIDES, Writer, reference
from denote.provers.fitting import Piecewise, without_quotient
from denote.provers.formulas import ClosedForm, closed_form
from denote.provers.recursions import Recursions
from denote.symbolic import algebra
from denote.symbolic.algebra import GaveUp, Ground, Kind, Node, Number, Polynomial
from denote.working.denoting.blackboard import POWER
from denote.working.denoting.displays import Row, has_value, rows, with_rows
from denote.working.denoting.expressions import BOTTOM, Lambda, Sign, TooLong, plain, program, signs
from denote.working.denoting.guards import MOD, Guard
from denote.working.denoting.recursions import Recursion
from denote.working.denoting.reducing import Solution
from denote.working.denoting.sheets import Sheet
from operational.syntax.printer import Level
from operational.syntax.substitution import substitute
from operational.syntax.terms import Binary, If, Num, Pair, Project, Term, Var, abstract, apply, is_omega
from operational.syntax.types import BOOL, NAT, Arrow, Product, Type, arrows

_NOTATION = {
    Kind.FACTORIAL: ("{0}!", "n", Level.ATOM),
    Kind.POWER: (POWER, "bn", Level.ANY),
    Kind.FIBONACCI: ("Fib({0})", "n", Level.ANY),
}
_ON_NUMERALS: dict[Kind, Callable[..., object]] = {
    Kind.FACTORIAL: algebra.factorial,
    Kind.POWER: algebra.power,
    Kind.FIBONACCI: algebra.fibonacci,
}


@cache
def _sign(kind: Kind, integers: bool) -> Sign:
    text, parameters, inner = _NOTATION[kind]
    term = apply(reference(kind, integers), list(map(Var, parameters)))
    return Sign(text, tuple(parameters), term, inner=inner, strict=True)


def _folded(kind: Kind, *numbers: int) -> int:
    try:
        result = _ON_NUMERALS[kind](*numbers)
    except GaveUp:
        raise TooLong("a number has grown too large") from None
    assert isinstance(result, int)
    return result


def operations(integers: bool) -> dict[Sign, Callable[..., int]]:
    """n!, powers and Fibonacci numbers, each with what it gives on numerals."""
    return {_sign(kind, integers): partial(_folded, kind) for kind in _NOTATION}


class _Writer(Writer):
    def atom(self, atom: Node) -> Term:
        if atom.kind not in _NOTATION:
            return super().atom(atom)
        return _sign(atom.kind, self.recursions.conventions.integers)(*map(self.term, atom.operands))

    def term(self, x: Ground) -> Term:
        """x − m · ⌊x / m⌋ is x mod m."""
        for (a, m), sign in product(_quotients(x), (1, -1)):
            if isinstance(x, Polynomial) and isinstance(r := x - sign * algebra.remainder(a, m), int) and r >= 0:
                remainder = MOD(self.term(a), Num(m))
                return (
                    Binary("-", Num(r), remainder) if sign < 0 else Binary("+", remainder, Num(r)) if r else remainder
                )
        return super().term(x)

    def comparison(self, n: Number, zero: bool) -> Term:
        """x − m · ⌊x / m⌋ − r = 0  is  x mod m = r."""
        for (x, m), sign in product(_quotients(n) * zero, (1, -1)):
            if isinstance(r := algebra.remainder(x, m) - sign * n, int) and r >= 0:
                return Binary("=", MOD(self.term(x), Num(m)), Num(r))
        return super().comparison(n, zero)

    def reached(self, depth: Piecewise, k: Term) -> Term:
        """That a depth is at most k, with no quotient if it can be helped."""
        if len(depth) > 1 or (piece := without_quotient(depth[0])).value is None or piece.divisor == 1:
            return Binary("<=", self.formula(depth, NAT), k)
        return Binary("<", self.term(piece.value), Binary("*", Num(piece.divisor), Binary("+", k, Num(1))))


def _quotients(x: Ground) -> list[tuple[Number, int]]:
    """The dividends and the constant divisors in a polynomial."""
    atoms = [atom for monomial, _ in x.terms for atom, _ in monomial] if isinstance(x, Polynomial) else []
    return [(a.operands[0], a.operands[1]) for a in atoms if a.kind is Kind.QUOTIENT and isinstance(a.operands[1], int)]


@dataclass(frozen=True)
class Formula:
    """For one equation of a recursion, where its variables are numbers. The k-th iterate may depend on `k`."""

    variables: list[str]
    limit: Term
    iterate: Term
    proofs: list[Accepted | None]
    """One for each number or boolean in the result."""
    unused: str | None = None
    """A further variable, which may be ⊥ as well."""
    at_bottom: tuple[str, Formula] | None = None
    """A variable in which the limit is not strict, and the limit where it is ⊥."""

    @property
    def proved(self) -> bool:
        return all(self.proofs)

    @property
    def given(self) -> Guard:
        return Guard(dict.fromkeys(map(Var, self.variables), "number"))


def formulas(recursion: Recursion, fix: Term, display: Term, sheet: Sheet, iterate: bool) -> list[Formula] | None:
    """One for each row of the functional's display. `fix` is a program for the recursion."""
    if any(τ != NAT or (sheet.by_value and x in sheet.algebra.partial) for x, τ in recursion.captured.items()):
        return None
    found, known = [], sheet.known_iterate if iterate and not isinstance(display, Pair) else None
    for row, (types, τ) in zip(rows(fix, display), _types(display, recursion.type), strict=True):
        variables = [*recursion.captured, *types]
        closed = program(row.left).free <= {*variables}
        if not (closed and variables and len(variables) in SIDES and all(σ == NAT for σ in types.values())):
            return None
        if not (formula := _formula(program(row.left), τ, variables, sheet, iterate, known)):
            return None
        found.append(formula)
    return found


def completed(
    recursion: Recursion, fix: Term, display: Term, found: list[Formula], sheet: Sheet, iterate: bool
) -> list[Formula]:
    """By name, a formula for numbers leaves open what happens at ⊥, in a variable that is not needed."""
    result = []
    strictness = strict_in(recursion, display, found, sheet)
    for row, (_, τ), formula, strict in zip(
        rows(fix, display), _types(display, recursion.type), found, strictness, strict=True
    ):
        match [x for x in formula.variables if x not in strict]:
            case [x] if strict:
                call = substitute(program(row.left), {x: BOTTOM})
                plainly = len(found) == 1 and x not in formula.iterate.free
                if (there := _formula(call, τ, list(strict), sheet, iterate and plainly)) and there.proved:
                    if plainly and (there.iterate, there.limit) == (formula.iterate, formula.limit):
                        formula = replace(formula, variables=list(strict), unused=x)
                    else:
                        formula = replace(formula, at_bottom=(x, there))
        result.append(formula)
    return result


def _formula(
    call: Term,
    τ: Type,
    variables: list[str],
    sheet: Sheet,
    iterate: bool,
    known: Callable[[], ClosedForm | None] | None = None,
) -> Formula | None:
    """If the answer has asked the same question anyway, `known` gives what came of that."""
    if isinstance(τ, Product):
        first = _formula(Project(0, call), τ.first, variables, sheet, iterate)
        second = first and _formula(Project(1, call), τ.second, variables, sheet, iterate)
        if not (first and second):
            return None
        limit, stage = Pair(first.limit, second.limit), Pair(first.iterate, second.iterate)
        return Formula(variables, limit, stage, first.proofs + second.proofs)
    if τ not in (NAT, BOOL) or not (found := known() if known else _closed_form(call, τ, variables, sheet, iterate)):
        return None
    writer = _Writer(list(map(Var, variables)), Recursions(sheet.conventions, sheet.budget))
    value = writer.formula(found.formula, τ)
    reached = If(writer.reached(found.depth, sheet.k), value, BOTTOM) if found.depth else value
    return Formula(variables, value, reached, [found.proof])


def _closed_form(call: Term, τ: Type, variables: list[str], sheet: Sheet, iterate: bool) -> ClosedForm | None:
    function, whole = abstract(variables, call, NAT), arrows([NAT] * len(variables), τ)
    return closed_form(function, whole, variables, sheet.conventions, sheet.share(), iterate)


def _types(display: Term, τ: Type) -> list[tuple[dict[str, Type], Type]]:
    """For each row, the types of its arguments' variables, and of its result."""

    def bound(pattern: Term, σ: Type) -> dict[str, Type]:
        if isinstance(pattern, Pair) and isinstance(σ, Product):
            return bound(pattern.first, σ.first) | bound(pattern.second, σ.second)
        return {str(pattern): σ}

    if isinstance(display, Lambda) and isinstance(τ, Arrow):
        return [(bound(display.pattern, τ.source) | more, σ) for more, σ in _types(display.body, τ.target)]
    if isinstance(display, Pair) and isinstance(τ, Product):
        return _types(display.first, τ.first) + _types(display.second, τ.second)
    return [({}, τ)]


def strict_in(recursion: Recursion, display: Term, found: Sequence[Formula], sheet: Sheet) -> list[list[str]]:
    """For each row, variables where ⊥ makes every iterate ⊥. It is an induction: F keeps that so."""
    strict, equations = [formula.variables for formula in found], rows(Var(recursion.variable), display)
    while not sheet.by_value:
        hypothesis = plain(with_rows(display, map(_demanding, strict, [row.left for row in equations])))
        kept = [
            [x for x in names if _vanishes(substitute(plain(row.right), {recursion.variable: hypothesis}), x, sheet)]
            for names, row in zip(strict, equations, strict=True)
        ]
        if kept == strict:
            break
        strict = kept
    return strict


def _vanishes(term: Term, variable: str, sheet: Sheet) -> bool:
    return all(is_omega(case.value) for case in sheet.algebra.cases(substitute(term, {variable: BOTTOM}), Guard()))


def _demanding(variables: Sequence[str], value: Term) -> Term:
    for x in reversed(variables):
        value = If(program(has_value(Var(x))), value, BOTTOM)
    return value


def solution(row: Row, formula: Formula, strict: Sequence[str], sheet: Sheet) -> Solution:
    """A proved equation, in the form in which it is used. Its right side is first put in its plainest form."""
    if sheet.by_value:
        return Solution(row.left, row.right, formula.variables)
    evident = [x for x in strict if sheet.algebra.uses(row.right, Var(x))]
    right = _demanding([x for x in strict if x not in evident], row.right)
    return Solution(row.left, right, [x for x in formula.variables if x not in strict])


def mentions_fibonacci(found: Sequence[Formula]) -> bool:
    return any(sign.text == _NOTATION[Kind.FIBONACCI][0] for formula in found for sign in signs(formula.limit))
