"""Splitting an expression into cases, and merging those that say the same.

The guards of the cases exclude one another. Where none holds, something that the expression needs is ⊥, and so is it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from denote.provers.polynomials import add, constant, multiply
from denote.working.denoting.expressions import Named, TooLong
from denote.working.denoting.guards import MOD, Form, Guard, Kind
from denote.working.denoting.ranges import ALL, at_least, only
from denote.working.denoting.reducing import Reducer
from operational.syntax.terms import (
    COMPARISONS,
    MONUS,
    App,
    Binary,
    Fun,
    If,
    LetUnit,
    Num,
    Pair,
    Rec,
    Term,
    Unary,
    Var,
    is_omega,
)

_MAX_CASES = 120


class Case(NamedTuple):
    guard: Guard
    value: Term


class Splitter(Reducer):
    def cases(self, term: Term, guard: Guard) -> list[Case]:
        """In the order of the tests."""
        found, pending = list[Case](), [Case(guard, term)]
        while pending:
            guard, term = pending.pop()
            term = self.reduced(term, guard)
            if (branches := self.question(term, guard) or self.aside(term, guard)) is None:
                found.append(Case(guard, term))
            else:
                pending += [Case(branch, term) for branch in reversed(branches)]
            if len(found) + len(pending) > _MAX_CASES:
                raise TooLong("there are too many cases")
        return found

    def question(self, term: Term, guard: Guard, tested: bool = False) -> list[Guard] | None:
        """The ways in which the first open matter that the term needs can come out. Within a test, x ∸ y is one."""
        tested = tested or _is_comparison(term)
        for part in self.needed(term):
            if branches := self.question(part, guard, tested and not isinstance(term, App)):
                return branches
            if (kind := self.kind(term, part)) and not isinstance(part, Pair) and not self.total(part, guard):
                return [guard.needing(part, kind)]
        match term:
            case If(b, _, _):
                return self.outcomes(b, guard)
            case Binary(op, _, _) if op in COMPARISONS:
                return self.outcomes(term, guard)
            case Binary(op, t, u) if op == MONUS and tested:
                return self.outcomes(Binary("<=", t, u), guard)
            case Unary("pred", t):
                return self.outcomes(Binary("=", t, Num(0)), guard)
            case Binary("/", _, u) | Named(arguments=(_, u)) if _divides(term) and not self.total(term, guard):
                return self.outcomes(Binary("=", u, Num(0)), guard)
        return None

    def kind(self, term: Term, part: Term) -> Kind | None:
        match term:
            case Unary("not"):
                return "truth"
            case Binary() | Unary() | Named() | Rec():
                return "number"
            case LetUnit():
                return "unit"
        return "value" if self.by_value and not isinstance(term, If) else None

    def outcomes(self, test: Term, guard: Guard) -> list[Guard] | None:
        """None if the test tells nothing new, as where the solver cannot see what a guard implies."""
        found = [branch for truth in (True, False) if (branch := self.assuming(guard, test, truth))]
        return found if guard not in found else None

    def aside(self, term: Term, guard: Guard) -> list[Guard] | None:
        """A test in an argument that may not be needed can be taken first, if it is sure to have an outcome."""
        for names, part in term.parts() if not isinstance(term, Rec) else ():
            branches = None if names else self.question(part, guard)
            if branches and self.risks(branches[0]) == self.risks(guard):
                return branches
            if not names and not isinstance(part, Fun) and (branches := self.aside(part, guard)):
                return branches
        return None

    def merged(self, cases: Sequence[Case], alike: bool = False) -> list[Case]:
        """The cases that are not ⊥, as few as can be found. With `alike`, values must be written the same."""
        cases = cases if alike else [point for case in cases for point in self.points(case)]
        kept = [Case(self.arithmetic.pinned(guard), value) for guard, value in cases if not is_omega(value)]
        while fewer := self.joined(kept, True) or (not alike and (self.progression(kept) or self.joined(kept, False))):
            kept = fewer
        forms = {form for case in kept for form in case.guard.ranges}
        if len(forms) == 1 and all(case.guard.ranges for case in kept):
            truth = "truth" in kept[0].guard.needs.values()
            kept.sort(key=lambda case: [(not r.low, r.cuts) for r in case.guard.ranges.values()], reverse=truth)
        return kept

    def points(self, case: Case) -> list[Case]:
        """1 if n = 1;  2 if n = 2  is plainer than  n if 1 ≤ n ≤ 2."""
        for form, allowed in case.guard.ranges.items():
            match self.arithmetic.atom(form), allowed.intervals:
                case Var(x), [(int(least), int(greatest))] if greatest == least + 1 and case.value.free == {x}:
                    guards = [self.arithmetic.narrowed(case.guard, dict(form), only(n)) for n in (least, greatest)]
                    return [Case(guard, self.reduced(case.value, guard)) for guard in guards if guard]
        return [case]

    def joined(self, cases: list[Case], alike: bool) -> list[Case] | None:
        for (i, a), (j, b) in combinations(enumerate(cases), 2):
            self.budget.tick()
            values = [x.value for x, y in ((a, b), (b, a)) if x.value == y.value or (not alike and self.agrees(x, y))]
            if values and (guard := self.union(a, b, values[0])):
                return [*cases[:i], Case(guard, values[0]), *cases[i + 1 : j], *cases[j + 1 :]]
        return None

    def agrees(self, general: Case, special: Case) -> bool:
        """Whether the one's value will do for the other."""
        if general.value == special.value:
            return True
        if not general.value.free or is_omega(there := self.reduced(general.value, special.guard)):
            return False
        if not isinstance(there, Binary | Num) or _is_comparison(there) or there == special.value:
            return there == special.value and self.holds_exactly(general.value, special.guard)
        difference = self.arithmetic.difference(there, special.value)
        sure = all(self.total(t, special.guard) for t in (there, special.value))
        same = sure and self.arithmetic.never(special.guard, difference, ~only(0))
        return same and self.holds_exactly(general.value, special.guard)

    def holds_exactly(self, value: Term, guard: Guard) -> bool:
        """Whether no `-` in a value would have to stop at 0."""
        natural = not self.conventions.integers
        if (
            isinstance(value, Binary)
            and value.op == "-"
            and natural
            and not self.at_least(value.left, value.right, guard)
        ):
            return False
        return all(self.holds_exactly(part, guard) for _, part in value.parts())

    def union(self, a: Case, b: Case, value: Term) -> Guard | None:
        """One guard for two, if there is one. What only one of them needs, the value must need anyway."""
        g, h = a.guard, b.guard
        if not all(self.uses(value, atom) for atom in {*self.risks(g)} ^ {*self.risks(h)}):
            return None
        whole = Guard({**g.needs, **h.needs})
        for form in g.ranges:
            if form in h.ranges and (either := g.ranges[form] | h.ranges[form]) != self.arithmetic.domain(form, g):
                whole = whole.where(form, either)
        differing = [form for form in {**g.ranges, **h.ranges} if g.ranges.get(form) != h.ranges.get(form)]
        if len(differing) <= 1:
            return whole
        if self.arithmetic.independent(g) and self.arithmetic.independent(h):
            return None
        for form, allowed in [*g.ranges.items(), *h.ranges.items()]:
            if form not in whole.ranges and all(
                self.arithmetic.entails(x, Guard().where(form, allowed)) for x in (g, h)
            ):
                whole = whole.where(form, allowed)
        return whole if self.arithmetic.entails(whole, g, h) else None

    def progression(self, cases: list[Case]) -> list[Case] | None:
        """x if y = 0;  x + 1 if y = 1;  x + 2 if y = 2  is  x + y if y ≤ 2."""
        for i in range(len(cases) - 2):
            three = cases[i : i + 3]
            for value in self.extrapolations(three):
                whole: Case | None = Case(three[0].guard, value)
                for case in three:
                    guard = self.union(whole, case, value) if whole and self.agrees(whole, case) else None
                    whole = Case(guard, value) if guard else None
                if whole:
                    return [*cases[:i], whole, *cases[i + 3 :]]
        return None

    def extrapolations(self, three: list[Case]) -> Iterator[Term]:
        for form in three[0].guard.ranges if isinstance(three[2].value, Binary | Num) else ():
            points = [case.guard.ranges.get(form, ALL).point for case in three]
            if (start := points[0]) is not None and points == [start, start + 1, start + 2]:
                values = [self.arithmetic.polynomial(case.value) for case in three]
                step, following = (add(q, p, -1) for p, q in pairwise(values))
                if step and step == following:
                    yield self.written(add(values[0], multiply(step, add(dict(form), constant(-start)))))

    def pruned(self, guard: Guard) -> Guard:
        """The guard without the bounds that follow from the others."""
        if self.arithmetic.independent(guard):
            return guard
        for form in list(guard.ranges):
            for wider in self.widenings(guard, form):
                if self.arithmetic.entails(wider, guard):
                    guard = wider
                    break
        return guard

    def widenings(self, guard: Guard, form: Form) -> Iterator[Guard]:
        yield guard.without(form)
        allowed, domain = guard.ranges[form], self.arithmetic.domain(form, guard)
        if allowed.point is None and len(allowed.cuts) == 2 and not allowed.low:
            for half in (at_least(allowed.cuts[0]), ~at_least(allowed.cuts[1])):
                yield guard.where(form, half & domain)


def _is_comparison(term: Term) -> bool:
    return isinstance(term, Binary) and term.op in COMPARISONS


def _divides(term: Term) -> bool:
    return isinstance(term, Binary) or (isinstance(term, Named) and term.sign is MOD)
