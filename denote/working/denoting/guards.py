"""The conditions of a case, and what follows from them.

An *atom* is an expression that arithmetic cannot see into: a variable, f(n), ⌊n / 2⌋. A *form* is a polynomial in
atoms, with no constant and no common factor. A guard says that some atoms are not ⊥, and that some forms lie in
ranges. So two tests of one form become one condition, and most questions need no solver.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Literal

from denote.proofs.solver import Formula, Formulas
from denote.provers.polynomials import Atoms, Monomial, Polynomial, add, constant, multiply
from denote.working.denoting.expressions import Named, Sign
from denote.working.denoting.ranges import ALL, Range, at_least, between, only
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.printer import Level
from operational.syntax.terms import MONUS, Binary, Num, Term, Var

Form = tuple[tuple[Monomial, int], ...]
Kind = Literal["number", "truth", "unit", "value"]
"""What an atom is needed as. A truth is 0 or 1. By value, an argument of any type is needed as a value."""

_A, _B = Var("a"), Var("b")
MOD = Sign(
    "{0} mod {1}",
    ("a", "b"),
    Binary("-", _A, Binary("*", Binary("/", _A, _B), _B)),
    Level.PRODUCT,
    Level.ATOM,
    strict=True,
)


@dataclass(frozen=True)
class Guard:
    needs: Mapping[Term, Kind] = field(default_factory=dict)
    ranges: Mapping[Form, Range] = field(default_factory=dict)

    def needing(self, atom: Term, kind: Kind) -> Guard:
        return Guard({**self.needs, atom: kind}, self.ranges)

    def where(self, form: Form, allowed: Range) -> Guard:
        return Guard(self.needs, {**self.ranges, form: allowed})

    def without(self, form: Form) -> Guard:
        return Guard(self.needs, {other: allowed for other, allowed in self.ranges.items() if other != form})


class Arithmetic:
    def __init__(self, conventions: Conventions, budget: Budget) -> None:
        self.integers, self.atoms, self.formulas = conventions.integers, Atoms(), Formulas(budget)
        self.unknowns: dict[int, Formula] = {}
        self.answers: dict[tuple[Formula, Formula], bool] = {}

    def polynomial(self, term: Term) -> Polynomial:
        """For an expression whose `-` does not stop at 0."""
        match term:
            case Num(c):
                return constant(c)
            case Binary("+" | "-" as op, t, u):
                return add(self.polynomial(t), self.polynomial(u), 1 if op == "+" else -1)
            case Binary("*", t, u):
                return multiply(self.polynomial(t), self.polynomial(u))
        return self.atoms.polynomial(term)

    def difference(self, t: Term, u: Term) -> Polynomial:
        return add(self.polynomial(t), self.polynomial(u), -1)

    def form(self, atom: Term) -> Form:
        return tuple(self.atoms.polynomial(atom).items())

    def atom(self, form: Form) -> Term | None:
        """The atom, if the form is no more than that."""
        return self.atoms.terms[form[0][0][0]] if len(form) == 1 and len(form[0][0]) == 1 else None

    def domain(self, form: Form, guard: Guard) -> Range:
        """What a form can be, whatever the ranges."""
        match self.atom(form):
            case Term() as atom if guard.needs.get(atom) == "truth":
                return between(0, 1)
            case Named(sign, (_, Num(c))) if sign is MOD and c > 0:
                return between(0, c - 1)
        return at_least(0) if self.is_natural(dict(form)) else ALL

    def is_natural(self, p: Polynomial) -> bool:
        """Whatever the ranges. That ⌊(n − 1) / 2⌋ is not negative is known only from the range of n."""
        quotients = [atom for atom in self.atoms.of(p) if isinstance(atom, Binary) and atom.op == "/"]
        plain = not self.integers and all(c >= 0 for c in p.values())
        return plain and all(self.is_natural(self.polynomial(quotient.left)) for quotient in quotients)

    def narrowed(self, guard: Guard, p: Polynomial, allowed: Range) -> Guard | None:
        """The guard, and that p is in a range. None if it is proved that this cannot be."""
        items = sorted(((m, c) for m, c in p.items() if m), key=lambda item: (-len(item[0]), item[0]))
        if not items:
            return guard if p.get((), 0) in allowed else None
        factor = math.gcd(*(c for _, c in items)) * (1 if items[0][1] > 0 else -1)
        form, allowed = tuple((m, c // factor) for m, c in items), allowed.solved(factor, p.get((), 0))
        match self.atom(form):
            case Binary("/", t, Num(c)) if c > 0:
                return self.narrowed(guard, self.polynomial(t), allowed.dividends(c))
        before = guard.ranges.get(form) or self.domain(form, guard)
        if (after := before & allowed) == before:
            return guard
        return new if after and self.possible(new := guard.where(form, after)) else None

    def never(self, guard: Guard, p: Polynomial, allowed: Range) -> bool:
        return self.narrowed(guard, p, allowed) is None

    def value(self, guard: Guard, atom: Term) -> int | None:
        """The one value that the guard leaves to an atom."""
        return next((allowed.point for form, allowed in guard.ranges.items() if self.atom(form) == atom), None)

    def mentioned(self, guard: Guard) -> list[Term]:
        """The atoms in its ranges."""
        return [atom for form in guard.ranges for atom in self.atoms.of(dict(form))]

    def pinned(self, guard: Guard) -> Guard:
        """The same guard, with each atom that has one value taken out of the other forms."""
        values = {f[0][0][0]: n for f, r in guard.ranges.items() if self.atom(f) and (n := r.point) is not None}
        for form, allowed in guard.ranges.items():
            if not self.atom(form) and any(i in values for m, _ in form for i in m):
                terms = [
                    {tuple(i for i in m if i not in values): c * math.prod(values.get(i, 1) for i in m)}
                    for m, c in form
                ]
                if rest := self.narrowed(guard.without(form), reduce(add, terms, {}), allowed):
                    return self.pinned(rest)
        return guard

    def independent(self, guard: Guard) -> bool:
        """Whether no range has any bearing on another."""
        atoms = map(self.atom, guard.ranges)
        return all(atom and not isinstance(atom, Binary) and not _is_operation(atom) for atom in atoms)

    def possible(self, guard: Guard) -> bool:
        return self.independent(guard) or not self.entails(guard)

    def entails(self, guard: Guard, *alternatives: Guard) -> bool:
        """Whether it is proved that the ranges of one of the alternatives hold, where the guard's do."""
        z, forms = self.formulas, [form for g in (guard, *alternatives) for form in g.ranges]
        facts = [self.within(form, self.domain(form, guard)) for form in forms]
        key = z.every(self.holds(guard), *facts), z.some(*map(self.holds, alternatives))
        if key not in self.answers:
            self.answers[key] = z.entail([key[0]], key[1], 1)
        return self.answers[key]

    def holds(self, guard: Guard) -> Formula:
        return self.formulas.every(*[self.within(form, allowed) for form, allowed in guard.ranges.items()])

    def within(self, form: Form, allowed: Range) -> Formula:
        z, n = self.formulas, self.number(dict(form))
        ends = [
            (lo is None or z.compare("<=", lo, n), hi is None or z.compare("<=", n, hi)) for lo, hi in allowed.intervals
        ]
        return z.some(*[z.every(*pair) for pair in ends])

    def number(self, p: Polynomial) -> Formula:
        z, total = self.formulas, list[Formula]()
        for monomial, c in p.items():
            factors = [self.unknown(i) for i in monomial]
            total.append(reduce(lambda m, n: z.arithmetic("*", m, n), [*factors, *[c] * (c != 1 or not factors)]))
        return reduce(lambda m, n: z.arithmetic("+", m, n), total or [0])

    def unknown(self, index: int) -> Formula:
        if index not in self.unknowns:
            self.unknowns[index] = self._unknown(self.atoms.terms[index])
        return self.unknowns[index]

    def _unknown(self, atom: Term) -> Formula:
        z = self.formulas
        match atom:
            case Binary(op, t, u) if op == MONUS:
                n = self.number(self.difference(t, u))
                return z.choice(z.compare("<", 0, n), n, 0)
            case Binary("/", t, Num(c)) if c > 0:
                return z.arithmetic("div", self.number(self.polynomial(t)), c)
            case Named(sign, (t, Num(c))) if sign is MOD and c > 0:
                return z.compound(False, "mod", self.number(self.polynomial(t)), c)
        return z.unknown(False, natural=not self.integers)

    def decided(self, guard: Guard, atom: Term, truth: bool) -> Guard:
        return guard.needing(atom, "truth").where(self.form(atom), only(int(truth)))


def _is_operation(atom: Term) -> bool:
    return isinstance(atom, Named) and atom.sign.strict
