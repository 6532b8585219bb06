"""Guesses at the invariants of loops, from the states that they are seen to go through.

If the arguments of `go i a` always have a = t(i) and i ≤ n, the guess is that the goal holds with `go i t(i)` in place
of the call, for every i ≤ n. Two loops that run in step are taken as one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, islice, permutations, product

from denote.proofs.core import type_in
from denote.proofs.goals import Goal, Recursion
from denote.proofs.rules import HOLE, Condition, Statement
from denote.provers.calls import Call, calls_in, replaced
from denote.provers.conjectures import Conjectures, having_values, stated
from denote.provers.fitting import combination
from denote.provers.polynomials import joined
from denote.provers.recursions import parameters
from denote.provers.simplifying import simplified
from denote.provers.testing import Tester, TooSlow, Values, numerals
from domains import force
from domains.elements import Element
from domains.functions import Function
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Binary, Defined, Num, Term, Var, apply
from operational.syntax.types import NAT

_RUNS, _STATES_PER_RUN = 40, 9
_MAX_FEATURES = 40


def invariants(goal: Goal, conjectures: Conjectures) -> Iterator[Statement]:
    scene = conjectures.shop.scene(goal)
    sides = [simplified(side, scene) for side in (goal.left, goal.right)]
    left, right = (
        [c for c in calls_in(t, scene) if c.place is HOLE and isinstance(c.head, Defined)][:2] for t in sides
    )
    for loops in [*([call] for call in left + right), *(list(pair) for pair in product(left, right))]:
        nested = any(len(measure) > 1 for call in loops for measure in conjectures.measures.of(call.head))
        if not nested and any(
            not call.arguments[i].free for call in loops for i in conjectures.measures.changing(call.head)
        ):
            yield from _Loops(goal, sides, loops, conjectures).guesses()


class _Watcher(Tester):
    """Runs one call, and notes the arguments with which its recursion is entered."""

    def __init__(self, call: Call, like: Tester) -> None:
        super().__init__(like.conventions, like.budget)
        self.call, self.recursion = call, Recursion.of(call.head)
        self.seen: list[list[Element]] = []

    def calls(self, values: Values) -> list[list[Element]]:
        self.seen = []
        self.value(self.call.term, values)
        return self.seen

    def fix(self, functional: Function, term: Term) -> Element:
        captured = [None] * len(self.recursion.parameters)
        return super().fix(
            (lambda f: self.noting(functional(f), captured)) if term is self.recursion.fix else functional, term
        )

    def noting(self, f: Element, given: list[Element]) -> Element:
        if len(given) < len(self.call.arguments):
            return lambda d: self.noting(f, [*given, d])
        self.seen.append([force(d) for d in given])
        for d in given[len(self.recursion.parameters) :]:
            f = f(d)
        return f


class _Loops:
    def __init__(self, goal: Goal, sides: list[Term], loops: list[Call], conjectures: Conjectures) -> None:
        self.goal, self.sides, self.loops, self.conjectures = goal, sides, loops, conjectures
        self.tester, self.Γ = conjectures.tester, dict(goal.Γ)
        self.names: list[dict[int, str]] = []  # For each loop, a variable for each argument that is a number.
        for call in loops:
            self.names.append({})
            for i, (x, τ) in enumerate(parameters(call.head)):
                if τ == NAT and i in conjectures.measures.changing(call.head):
                    self.names[-1][i] = x = fresh(x, self.Γ)
                    self.Γ[x] = NAT
        self.numbers = [x for x, τ in goal.Γ.items() if τ == NAT]
        self.states: list[Values] = []
        watchers = [_Watcher(call, self.tester) for call in loops]
        for values in islice(self.tester.samples(list(goal.Γ.items()), largest=12, negatives=False), 8, 8 + _RUNS):
            with suppress(TooSlow):
                runs = [self.run(watcher, names, values) for watcher, names in zip(watchers, self.names, strict=True)]
                for states in islice(zip(*runs, strict=False), _STATES_PER_RUN):
                    self.states.append(values | {x: n for state in states for x, n in state.items()})

    def run(self, watcher: _Watcher, names: dict[int, str], values: Values) -> list[Values]:
        """The arguments of each call that the loop makes of itself, the first included."""
        states = [{x: given[i] for i, x in names.items()} for given in watcher.calls(values)]
        return [state for state in states if all(type(n) is int for n in state.values())]

    def guesses(self) -> Iterator[Statement]:
        free: list[str] = []
        found: dict[str, Term] = {}
        changing = [x for names in self.names for x in names.values()]
        for x in sorted(changing, key=lambda x: self.degree(x)) if len(self.states) > _RUNS else ():
            if term := self.expressed(x, free):
                found[x] = term
            else:
                free.append(x)
        if not free:
            return
        changed = {
            call.term: apply(
                call.head,
                [found.get(names[i], Var(names[i])) if i in names else t for i, t in enumerate(call.arguments)],
            )
            for call, names in zip(self.loops, self.names, strict=True)
        }
        left, right = (replaced(side, changed) for side in self.sides)
        numbers = [x for x in (*self.numbers, *free) if x in left.free | right.free]
        conditions = [*having_values(numbers, self.tester.by_value), *self.bounds(free)]
        for t, u in [(left, right), *[(changed[loop.term], loop.term) for loop in self.loops if len(self.loops) == 1]]:
            if statement := self.conjectures.weakest(stated(t, self.goal.relation, u, self.Γ, conditions)):
                yield statement
                return

    def degree(self, x: str) -> tuple[int, int]:
        """Counters change by little at each step, and come first."""
        steps = {b[x] - a[x] for a, b in zip(self.states, self.states[1:], strict=False)}
        return len(steps), max(state[x] for state in self.states)

    def expressed(self, x: str, free: list[str]) -> Term | None:
        """The argument x, in terms of the goal's variables and of the `free` arguments."""
        variables = [Var(y) for y in (*self.numbers, *free)]
        bases = [_monomials(variables, 1)]
        if free:
            bases += [[atom, *bases[0]] for atom in self.atoms(free)]
            bases += [_monomials(variables, 2), _monomials(variables, 3), _monomials(variables[-1:], 5)]
            bases += [[*(Binary("*", atom, m) for m in bases[0]), *bases[0]] for atom in self.atoms(free)[:6]]
        return next(filter(None, (self.fitted(x, basis) for basis in bases if len(basis) <= _MAX_FEATURES)), None)

    def fitted(self, x: str, basis: list[Term]) -> Term | None:
        def rows() -> Iterator[list[int]]:
            for state in self.states[::-1]:
                with suppress(TooSlow):
                    if None not in (row := [self.tester.value(t, state) for t in basis]):
                        yield [*row, state[x]]

        if not (coefficients := combination(rows(), self.tester.budget, len(basis) + 10)):
            return None
        divisor = math.lcm(*(c.denominator for c in coefficients))
        scaled = [(int(c * divisor), t) for c, t in zip(coefficients, basis, strict=True)]
        plus, minus = ([Binary("*", Num(sign * c), t) for c, t in scaled if sign * c > 0] for sign in (1, -1))
        total = Binary("/", Binary("-", joined("+", plus or [Num(0)]), joined("+", minus or [Num(0)])), Num(divisor))
        return self.tidy(total) if max(abs(c) for c, _ in scaled) < 10**9 else None

    def atoms(self, free: list[str]) -> list[Term]:
        """The goal's other calls, as far as a counter has come."""
        scene, found = self.conjectures.shop.scene(self.goal), []
        loops = [call.term for call in self.loops]
        others = [
            c.term for side in self.sides for c in calls_in(side, scene) if c.place is HOLE and c.term not in loops
        ]
        others = [call for call in others if type_in(call, self.goal.Γ) == NAT]
        for offset, call, n, i in product((0, 1, -1, 2), others[:3], self.numbers, map(Var, free)):
            for gone in (i, Binary("-", Var(n), i)) if n in call.free else ():
                found.append(self.tidy(substitute(call, {n: Binary("+-"[offset < 0], gone, Num(abs(offset)))})))
        return found

    def bounds(self, free: list[str]) -> Iterator[Condition]:
        """The tightest of a few simple inequalities that all the states meet."""
        for i in free:
            if (least := min(state[i] for state in self.states)) > 0:
                yield Condition(Binary(">=", Var(i), Num(least)))
        for x, y in permutations([*self.numbers, *free], 2):
            if x in free or y in free:
                gap = max(state[x] - state[y] for state in self.states)
                if gap <= max([2, *numerals(*self.sides)[:3]]):
                    yield Condition(self.tidy(Binary("<=", Var(x), Binary("+", Var(y), Num(max(0, gap))))))

    def tidy(self, term: Term) -> Term:
        numbers = having_values([x for x, τ in self.Γ.items() if τ == NAT], self.tester.by_value)
        return simplified(term, self.conjectures.shop.scene(Goal(term, "=", term, self.Γ, numbers)))


def _monomials(variables: Sequence[Term], degree: int) -> list[Term]:
    choices = (c for d in range(degree + 1) for c in combinations_with_replacement(variables, d))
    return [joined("*", c or [Num(1)]) for c in choices]
