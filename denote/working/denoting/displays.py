"""Cases as a person writes them, and a function as one equation for all its arguments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import permutations
from typing import NamedTuple

from denote.working.denoting.cases import Case, Splitter
from denote.working.denoting.expressions import BOTTOM, Clause, Lambda, Named, Piecewise, Sign
from denote.working.denoting.guards import MOD, Form, Guard, Kind
from denote.working.denoting.ranges import Range
from operational.syntax.printer import Level
from operational.syntax.substitution import fresh
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Fun,
    If,
    Let,
    LetUnit,
    Num,
    Pair,
    Project,
    Term,
    Unary,
    Var,
    is_omega,
)
from operational.syntax.types import BOOL, Arrow, Product, Type

_A, _B, _C = Var("a"), Var("b"), Var("c")
_TRUE, _FALSE = Bool(True), Bool(False)
_NEEDING: dict[Kind, Term] = {
    "number": Binary("=", _A, _A),
    "truth": If(_A, _TRUE, _TRUE),
    "unit": LetUnit(_A, _TRUE),
    "value": App(Fun("b", None, _TRUE), _A),
}
_HAS_VALUE = {kind: Sign("{0} ≠ ⊥", ("a",), test, Level.COMPARISON, Level.SUM) for kind, test in _NEEDING.items()}
_IS_BOTTOM = Sign("{0} = ⊥", ("a",), BOTTOM, Level.COMPARISON, Level.SUM)
_OR = Sign("{0} or {1}", ("a", "b"), If(_A, _TRUE, _B), Level.OR, Level.OR)
_AND = Sign("{0} and {1}", ("a", "b"), If(_A, _B, _FALSE), Level.AND, Level.AND)
_BETWEEN = {
    (first, second): Sign(
        f"{{0}} {first} {{1}} {second} {{2}}".replace("<=", "≤"),
        ("a", "b", "c"),
        If(Binary(first, _A, _B), Binary(second, _B, _C), _FALSE),
        Level.COMPARISON,
        Level.SUM,
    )
    for first in ("<", "<=")
    for second in ("<", "<=")
}
_PARITIES = [
    Sign("{0} is " + word, ("a",), Binary("=", MOD(_A, Num(2)), Num(r)), Level.COMPARISON, Level.SUM)
    for r, word in enumerate(("even", "odd"))
]


class Row(NamedTuple):
    """One equation: a function with its arguments, and its cases."""

    left: Term
    right: Term


def rows(head: Term, display: Term) -> list[Row]:
    match display:
        case Lambda(pattern, body):
            return rows(App(head, pattern), body)
        case Pair(t, u):
            return [*rows(Project(0, head), t), *rows(Project(1, head), u)]
    return [Row(head, display)]


def with_rows(display: Term, rights: Iterator[Term]) -> Term:
    """The same functions and pairs, around other right sides."""
    if isinstance(display, Lambda | Pair):
        return display.map(lambda part: with_rows(part, rights))
    return next(rights)


def has_value(number: Term) -> Term:
    return _HAS_VALUE["number"](number)


def guarded(conditions: Sequence[Term], value: Term, otherwise: Term = BOTTOM) -> Term:
    return If(reduce(lambda t, u: If(t, u, _FALSE), conditions), value, otherwise) if conditions else value


class Displayer(Splitter):
    depth = Var("k")
    """It is written on the right of a comparison."""

    def display(self, term: Term, τ: Type, taken: frozenset[str], like: Term | None = None) -> Term:
        """Functions and pairs of them, around `Piecewise`s. The arguments are named as in `like`.

        By value λx. t(x) is not t if that is ⊥, so only a function that is known not to be gets an argument.
        """
        simple = self.reduced(term, Guard())
        if isinstance(τ, Arrow) and (not self.by_value or self.total(simple, Guard())):
            pattern = like.pattern if isinstance(like, Lambda) else _pattern(term, simple, τ.source, taken)
            self.operands_first(pattern)
            inner = like.body if isinstance(like, Lambda) else None
            body = _opened(term, pattern) or App(simple, pattern)
            return Lambda(pattern, self.display(body, τ.target, taken | pattern.free, inner))
        if isinstance(τ, Product) and _holds_function(τ) and (not self.by_value or self.total(simple, Guard())):
            likes = (like.first, like.second) if isinstance(like, Pair) else (None, None)
            return Pair(*[self.display(Project(i, simple), τ.parts()[i], taken, likes[i]) for i in (0, 1)])
        return self.piecewise(simple, Guard())

    def operands_first(self, pattern: Term) -> None:
        """Polynomials are written in the order of the arguments."""
        for part in (pattern.first, pattern.second) if isinstance(pattern, Pair) else ():
            self.operands_first(part)
        self.arithmetic.form(pattern)

    def piecewise(self, term: Term, given: Guard) -> Piecewise:
        """The cases, for where `given` holds."""
        split = self.cases(term, given)
        cases = [Case(self.pruned(guard), value) for guard, value in self.merged(split)]
        if not cases:
            return Piecewise((Clause((), BOTTOM),), BOTTOM)
        common = [x for x in self.risks(cases[0].guard) if all(self.demands(case, x) for case in cases)]
        common = [x for x in common if x not in given.needs]
        complete = not any(is_omega(case.value) for case in split)
        first = [x for x in common if isinstance(x, Var)] if complete else []
        known = [*given.needs, *first]
        clauses = [Clause(self.conditions(case.guard, known, case.value, given), case.value) for case in cases]
        doubtful = any(
            atom not in known and self.is_tested(atom, case) for case in cases for atom in self.risks(case.guard)
        )
        if (not complete or doubtful) and all(clause.conditions for clause in clauses):
            clauses.append(Clause((), BOTTOM))
        if first:
            clauses.insert(0, Clause((reduce(_OR, map(_IS_BOTTOM, first)),), BOTTOM))
        return Piecewise(tuple(clauses), self.sequential(cases, given, complete) or term)

    def demands(self, case: Case, atom: Term) -> bool:
        return atom in case.guard.needs or self.uses(case.value, atom)

    def sequential(self, cases: list[Case], given: Guard, complete: bool) -> Term | None:
        """The cases as tests in a row, if no test can be ⊥ where a later case holds."""
        cases = sorted(cases, key=lambda case: len(self.risks(case.guard)))
        result = BOTTOM
        for i, case in reversed(list(enumerate(cases))):
            if not all(self.demands(later, atom) for atom in self.risks(case.guard) for later in cases[i + 1 :]):
                return None
            conditions = self.conditions(case.guard, list(given.needs), case.value, given)
            result = guarded(conditions, case.value, result)
        return result

    def is_tested(self, atom: Term, case: Case) -> bool:
        """Whether the case's conditions fail where the atom is ⊥."""
        return not self.uses(case.value, atom) or any(self.uses(t, atom) for t in self.arithmetic.mentioned(case.guard))

    def conditions(
        self, guard: Guard, known: Sequence[Term], value: Term, given: Guard | None = None
    ) -> tuple[Term, ...]:
        """All but what is `given`. That an atom has a value is said only where nothing else says so."""
        risks = [atom for atom in self.risks(guard) if atom not in known]
        saying = [*self.arithmetic.mentioned(guard), value]
        unsaid = [x for x in risks if not any(self.uses(t, x) for t in [*saying, *(t for t in risks if t != x)])]
        ranges = [(form, r) for form, r in guard.ranges.items() if not given or given.ranges.get(form) != r]
        tests = [t for form, allowed in ranges for t in self.condition(form, allowed, guard)]
        return (*_chained(tests), *[_HAS_VALUE[guard.needs[atom]](atom) for atom in unsaid])

    def condition(self, form: Form, allowed: Range, guard: Guard) -> list[Term]:
        atom, domain = self.arithmetic.atom(form), self.arithmetic.domain(form, guard)
        if atom and guard.needs.get(atom) == "truth":
            return [atom if 1 in allowed else Unary("not", atom)]
        if isinstance(atom, Named) and atom.sign is MOD and atom.arguments[1] == Num(2) and allowed.point is not None:
            return [_PARITIES[allowed.point](atom.arguments[0])]
        if allowed.point is None and (gap := (domain & ~allowed).point) is not None and gap - 1 in allowed:
            return [self.comparison(form, "!=", gap)]
        intervals = allowed.intervals
        if len(intervals) > 1 and all(lo is not None and hi is not None and hi - lo < 2 for lo, hi in intervals):
            members = [n for lo, hi in intervals for n in range(lo or 0, (hi or 0) + 1)]
            tests: list[Term] = [Binary("=", _A, Num(n)) for n in members]
            text = f"{{0}} ∈ {{{{{', '.join(map(str, members))}}}}}".replace("-", "−")
            if atom:
                return [Sign(text, ("a",), reduce(_OR, tests), Level.COMPARISON, Level.SUM)(atom)]
        return [reduce(_OR, [self.interval(form, lo, hi, domain) for lo, hi in intervals])]

    def interval(self, form: Form, least: int | None, greatest: int | None, domain: Range) -> Term:
        if least is not None and least == greatest:
            return self.comparison(form, "=", least)
        if greatest is not None and (least is None or least - 1 not in domain):
            return self.comparison(form, "<=", greatest)
        assert least is not None
        if greatest is None or greatest + 1 not in domain:
            return self.comparison(form, ">=", least)
        left, right = self.sides(form)
        if least < 0 and right != Num(0):
            return _AND(self.comparison(form, ">=", least), self.comparison(form, "<=", greatest))
        bounds = [self.written(self.arithmetic.polynomial(Binary("+", right, Num(n)))) for n in (least, greatest)]
        return _BETWEEN["<=", "<="](bounds[0], left, bounds[1])

    def sides(self, form: Form, constant: int = 0) -> tuple[Term, Term]:
        """form − constant, as what is added and what is taken away."""
        plus, minus = ({m: sign * c for m, c in form if sign * c > 0} for sign in (1, -1))
        if constant < 0 and minus:
            plus[()] = -constant
        elif constant:
            minus[()] = constant
        return self.written(plus), self.written(minus)

    def comparison(self, form: Form, op: str, n: int) -> Term:
        """x < y and x > y, for x + 1 ≤ y and x ≥ y + 1."""
        two_sided = any(c < 0 for _, c in form)
        if op == ">=" and n > 0:
            op, n = ">", n - 1
        elif op == "<=" and n < 0 and (two_sided or n == -1):
            op, n = "<", n + 1
        left, right = self.sides(form, n)
        if two_sided and self.depth.name in left.free - right.free:
            return Binary(op.translate(str.maketrans("<>", "><")), right, left)
        return Binary(op, left, right)


def _chained(tests: list[Term]) -> list[Term]:
    """n > 0 and n ≤ k  is  0 < n ≤ k."""
    for lower, upper in permutations(tests, 2):
        match lower, upper:
            case Binary(">" | ">=" as first, t, least), Binary("<" | "<=" as second, u, greatest) if t == u:
                both = _BETWEEN[first.replace(">", "<"), second](least, t, greatest)
                return _chained([both if test is lower else test for test in tests if test is not upper])
    return tests


def _holds_function(τ: Type) -> bool:
    return isinstance(τ, Arrow) or any(map(_holds_function, τ.parts()))


def _opened(function: Term, pattern: Term) -> Term | None:
    """The body, if it is written with just these names."""
    return function.body if isinstance(function, Fun) and Var(function.name) == pattern else None


def _pattern(term: Term, simple: Term, τ: Type, taken: frozenset[str]) -> Term:
    """A variable, or for a pair one for each part. They have the user's names, where there are any."""
    function = term if isinstance(term, Fun) else _function_in(simple)
    given: dict[Term, str] = {Var(function.name): function.name} if function else {}
    body = function and function.body
    while isinstance(body, App | Let):
        if isinstance(body, App) and isinstance(body.function, Fun):
            body = Let(body.function.name, body.argument, body.function.body)
        if not isinstance(body, Let):
            break
        given[body.bound], body = body.name, body.body
    used = set(taken)

    def made(σ: Type, part: Term) -> Term:
        if isinstance(σ, Product):
            part = Var(given[part]) if part in given and not isinstance(part, Var) else part
            return Pair(made(σ.first, Project(0, part)), made(σ.second, Project(1, part)))
        usual = "ghuv" if isinstance(σ, Arrow) else "bc" if σ == BOOL else "xyzw"
        name = given.get(part, "_")
        used.add(name := fresh(next((x for x in usual if x not in used), usual[0]) if name == "_" else name, used))
        return Var(name)

    return made(τ, Var(function.name if function else ""))


def _function_in(term: Term) -> Fun | None:
    if isinstance(term, If):
        return _function_in(term.then) or _function_in(term.otherwise)
    return term if isinstance(term, Fun) else None
