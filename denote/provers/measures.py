"""Quantities that a recursion makes smaller at every call, and so might be the measure of an induction."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Condition
from denote.provers.calls import Call, calls_in, is_head, parts_of, unfolding
from denote.provers.cases import tests_in
from denote.provers.recursions import parameters
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified, truth
from operational.syntax.substitution import substitute
from operational.syntax.terms import COMPARISONS, Binary, If, Num, Term, Var
from operational.syntax.types import NAT

Measure = tuple[Term, ...]
"""Its parts are compared lexicographically."""

_MAX_CALLS = 12
_MAX_OWN = 3


class Measures:
    def __init__(self, shop: Workshop) -> None:
        self.shop = shop
        self.known: dict[Term, tuple[list[Measure], set[int]]] = {}
        self.conditional: set[Term] = set()
        """The recursions whose measures hold only where some argument is positive."""

    def always_ends(self, goal: Goal) -> bool:
        """As far as the measures tell."""
        scene = self.shop.scene(goal)
        heads = {c.head for side in (goal.left, goal.right) for c in calls_in(simplified(side, scene), scene)}
        return bool(self.for_goal(goal)) and self.conditional.isdisjoint(heads) and not self.shop.conventions.integers

    def for_goal(self, goal: Goal) -> list[Measure]:
        """The measures of the goal's calls, at their arguments there."""
        scene, found = self.shop.scene(goal), list[Measure]()
        for call in (c for side in (goal.left, goal.right) for c in calls_in(simplified(side, scene), scene)):
            if not isinstance(call.head, Var):
                names = [x for x, _ in parameters(call.head)]
                given = dict(zip(names, call.arguments, strict=False))
                for measure in self.of(call.head):
                    if all(part.free <= given.keys() for part in measure):
                        parts = [_plain(simplified(substitute(part, given), scene)) for part in measure]
                        found.append(tuple(part for part in parts if part.free))
        usable = [m for m in found if m and not any(is_head(t, scene) for part in m for t in parts_of(part))]
        sign = -1 if any(c.outcome != "value" for c in goal.conditions) else 1  # A bound suggests a difference.
        return sorted(dict.fromkeys(usable), key=lambda m: (sum(part.size for part in m) * sign, -usable.count(m)))

    def of(self, recursion: Term) -> list[Measure]:
        """In terms of its `parameters`."""
        return self.study(recursion)[0]

    def changing(self, recursion: Term) -> set[int]:
        """The positions of the arguments that it does not just pass on."""
        return self.study(recursion)[1]

    def study(self, recursion: Term) -> tuple[list[Measure], set[int]]:
        if recursion not in self.known:
            descent = _Descent(recursion, self.shop)
            changing = {i for _, call in descent.calls for i, (x, t) in enumerate(call.items()) if t != Var(x)}
            if not (found := list(descent.measures())) and (found := list(descent.away_from_zero().measures())):
                self.conditional.add(recursion)
            self.known[recursion] = found[:_MAX_OWN], changing
        return self.known[recursion]


class _Descent:
    """The calls that a recursion makes of itself, each with the goal whose conditions lead there."""

    def __init__(self, recursion: Term, shop: Workshop) -> None:
        self.shop, self.recursion, self.Γ = shop, recursion, dict(parameters(recursion))
        self.numbers = [Var(x) for x, τ in self.Γ.items() if τ == NAT]
        start = Goal(Num(0), "=", Num(0), self.Γ, tuple(Condition(x, "value") for x in self.numbers))
        scene = shop.scene(start)
        body = unfolding(Call(recursion, tuple(map(Var, self.Γ))), scene).right
        self.tests = [t for t in tests_in(body, scene) if not calls_in(t, scene)]
        own = [(goal, call) for goal, call in guarded_calls(body, start, shop) if call.head == recursion]
        own = [(goal, call) for goal, call in own if call.arguments and (call.place is HOLE or shop.by_value)]
        self.calls = [(goal, dict(zip(self.Γ, call.arguments, strict=False))) for goal, call in own[:_MAX_CALLS]]

    def away_from_zero(self) -> _Descent:
        """Division by repeated subtraction gets somewhere only if the divisor is positive."""
        fixed = [x for x in self.numbers if all(call.get(x.name) == x for _, call in self.calls)]
        positive = [Condition(Binary(">", x, Num(0))) for x in fixed]
        self.calls = [(goal.case(positive), call) for goal, call in self.calls if fixed]
        return self

    def candidates(self) -> list[Term]:
        found: list[Term] = list(self.numbers)
        for test in self.tests:
            if isinstance(test, Binary) and test.op in COMPARISONS:
                for a, b in ((test.left, test.right), (test.right, test.left)):
                    found += [Binary("-", a, b), Binary("-", Binary("+", a, Num(1)), b)] * (b.free > frozenset())
                    if isinstance(b, Binary) and b.op == "*":  # While i * i ≤ n, n − i is positive too.
                        found.append(Binary("-", Binary("+", a, Num(1)), b.left))
        if self.shop.conventions.integers:
            found += [Binary("-", Num(0), x) for x in self.numbers]
            found += [If(Binary("<", x, Num(0)), Binary("-", Num(0), x), x) for x in self.numbers]
        return found + [Binary("+", x, y) for x, y in combinations(self.numbers, 2)]

    def compares(self, op: str, part: Term, goal: Goal, arguments: dict[str, Term]) -> bool:
        """Whether the part is not shown to fail `new op old`. A nested call is given the benefit of the doubt."""
        scene, new = self.shop.scene(goal), substitute(part, arguments)
        if any(t == self.recursion for t in parts_of(new)):
            return True
        tested = any(isinstance(t, Binary) and t.op in ("=", "!=") and t.free >= part.free for t in self.tests)
        if op == "<" and tested and not scene.at_least(Num(0), part):  # Past the exit, the recursion may not end.
            scene = self.shop.scene(goal.case([Condition(Binary(">", part, Num(0)))]))
        return scene.never(Binary(">=" if op == "<" else ">", new, part))

    def measures(self) -> Iterator[Measure]:
        candidates = self.candidates() if self.calls else []
        single = [part for part in candidates if all(self.compares("<", part, *call) for call in self.calls)]
        for i, part in enumerate(single):
            if not any(other.free <= part.free for other in single[:i]) or (
                isinstance(part, Binary) and part.op == "-" and i < 2
            ):
                yield (part,)
        parts, calls = list[Term](), self.calls
        while calls and not single:
            steady = [p for p in candidates if p not in parts and all(self.compares("<=", p, *call) for call in calls)]
            left = {p: [call for call in calls if not self.compares("<", p, *call)] for p in steady}
            if not left or len(left[best := min(left, key=lambda p: len(left[p]))]) == len(calls):
                return
            parts, calls = [*parts, best], left[best]
        if parts:
            yield tuple(parts)


def guarded_calls(term: Term, goal: Goal, shop: Workshop) -> Iterator[tuple[Goal, Call]]:
    """The calls in a simple term, each with the goal whose conditions lead to it."""
    if isinstance(term, If):
        yield from guarded_calls(term.test, goal, shop)
        yield from guarded_calls(term.then, goal.case([truth(term.test, True)]), shop)
        yield from guarded_calls(term.otherwise, goal.case([truth(term.test, False)]), shop)
    elif isinstance(term, Binary):
        yield from (*guarded_calls(term.left, goal, shop), *guarded_calls(term.right, goal, shop))
    else:
        yield from ((goal, call) for call in calls_in(term, shop.scene(goal)))


def _plain(part: Term) -> Term:
    """Adding a constant, or doubling, changes no induction."""
    match part:
        case Binary("+" | "*", t, Num()) | Binary("+" | "*", Num(), t):
            return _plain(t)
    return part
