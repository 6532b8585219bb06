"""Proving a goal from the lemmas at hand: by cases, or by one of the inductions."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial

from denote.proofs.goals import Goal
from denote.proofs.rules import Argument, BothWays, Lemma, Parts, Proof, Split, Statement
from denote.provers.attempts import Attempts, Searching, finished
from denote.provers.calls import calls_in
from denote.provers.cases import ByCases, Gathering
from denote.provers.inductions import by_iterates, by_measure, properties
from denote.provers.measures import Measures
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified
from denote.symbolic.spines import order
from operational.syntax.substitution import fresh
from operational.syntax.terms import App, Defined, Fix, Fun, Project, Term, Var, subterms, unfold
from operational.syntax.types import Arrow, Product

_MAX_MEASURES = 3
_MAX_PROPERTIES = 5


class Methods:
    """`levels` is how far recursions may be unfolded: see `ByCases`."""

    def __init__(self, shop: Workshop) -> None:
        self.shop, self.measures, self.attempts = shop, Measures(shop), Attempts(shop.budget)
        self.lemmas: dict[str, tuple[Statement, Proof]] = {}
        self.stuck: dict[Hashable, list[Gathering]] = {}
        """For each goal, the cases at which the attempts at it have stopped."""
        self.stopped: list[Gathering] = []
        self.nesting = 0

    def with_lemmas(self, proof: Proof) -> Proof:
        for name, (statement, own) in reversed(self.lemmas.items()):
            proof = Lemma(name, statement, own, proof)
        return proof

    def on_arguments(self, goal: Goal, prove: Callable[[Goal], Searching[Proof | None]]) -> Searching[Proof | None]:
        """Take a goal to a ground type or a tuple of those, with no tuples as variables, and `prove` it there."""
        for x in [x for x, σ in goal.Γ.items() if isinstance(σ, Product) and x not in goal.iterates][
            : not self.nesting
        ]:
            first = self.variable(_part_name(goal, x, 0), goal)
            second = self.variable(_part_name(goal, x, 1), goal, first)
            rest = yield from self.on_arguments(goal.split(x, first, second), prove)
            return rest and Split(x, first, second, rest)
        if not order(τ := goal.type):
            return (yield from prove(goal))
        if not isinstance(τ, Arrow):
            start = yield from self.on_arguments(goal.part(0), prove)
            rest = (yield from self.on_arguments(goal.part(1), prove)) if start else None
            return start and rest and Parts(start, rest)
        alike = (yield from prove(goal.alike())) if self.shop.by_value else None
        if self.shop.by_value and not alike:
            return None
        written = filter(None, map(_next_parameter, (goal.left, goal.right)))
        usual = "f" if order(τ.source) else "p" if τ.source.parts() else τ.source.name[0]
        name = self.variable(next(written, usual), goal)
        rest = yield from self.on_arguments(goal.applied(name), prove)
        return rest and Argument(name, alike, rest)

    def variable(self, wanted: str, goal: Goal, *others: str) -> str:
        name = fresh(wanted, {*goal.Γ, *others, *(r.definition.name for r in self.shop.recursions.named.values())})
        self.shop.recursions.taken.add(name)
        return name

    def directly(self, goal: Goal, levels: int, iterates: bool = True) -> Searching[Proof | None]:
        """An induction whose hypothesis turns out not to be needed is just a proof by cases."""
        for level in range(1, levels + 1):
            if found := (yield from self.by_measure(goal, level)):
                return found
            if iterates and (found := (yield from self.by_iterates(goal, level))):
                return found
        return (yield from self.both_ways(goal, levels)) if iterates and goal.relation == "=" else None

    def both_ways(self, goal: Goal, levels: int) -> Searching[Proof | None]:
        """If a measure would do for both halves, it would have done for the equation."""
        halves, proofs = goal.both_ways(), list[Proof | None]((None, None))
        for level in range(1, levels + 1):
            for i, half in enumerate(halves):
                proofs[i] = proofs[i] or (yield from self.by_iterates(half, level))
        if any(proofs):
            for i, half in enumerate(halves):
                proofs[i] = proofs[i] or (yield from self.directly(half, levels, iterates=False))
        return proofs[0] and proofs[1] and BothWays(proofs[0], proofs[1])

    def by_cases(self, goal: Goal, levels: int) -> Searching[Proof | None]:
        return self.attempt(goal, ("cases", levels), partial(self.cases, levels=levels))

    def by_measure(self, goal: Goal, levels: int) -> Searching[Proof | None]:
        measures = yield from self.attempts.make(("measures", *_key(goal)), partial(self.measures.for_goal, goal))
        for measure in (measures or [])[:_MAX_MEASURES]:
            method = partial(by_measure, measure=measure, step=partial(self.cases, levels=levels))
            if found := (yield from self.attempt(goal, (measure, levels), method)):
                return found
        return None if measures else (yield from self.by_cases(goal, levels))

    def by_iterates(self, goal: Goal, levels: int) -> Searching[Proof | None]:
        found = yield from self.attempts.make(("properties", *_key(goal)), lambda: list(properties(goal, self.shop)))
        base, step = partial(self.nested, levels=1), partial(self.nested, levels=levels)
        for chosen in (found or [])[:_MAX_PROPERTIES]:
            method = partial(by_iterates, chosen=chosen, base=base, step=step, shop=self.shop)
            if proof := (yield from self.attempt(goal, (chosen, levels), method)):
                return proof
        return None

    def attempt(self, goal: Goal, how: Hashable, method: Callable[[Goal], Proof | None]) -> Searching[Proof | None]:
        def work() -> Proof | None:
            knowing = goal
            for name, (statement, _) in self.lemmas.items():
                knowing = knowing.assuming(name, statement)
            if not self.nesting:
                self.stopped = self.stuck_at(goal)
            return method(knowing)

        return self.attempts.make((*_key(goal), len(self.lemmas), self.nesting, how), work)

    def stuck_at(self, goal: Goal) -> list[Gathering]:
        return self.stuck.setdefault((frozenset((goal.left, goal.right)), goal.conditions), [])

    def cases(self, goal: Goal, levels: int) -> Proof | None:
        method = ByCases(self.shop, levels, partial(self.inner, levels=levels - 1) if levels > 1 else None)
        found = method.prove(goal)
        if not found and method.stuck and levels and not self.nesting:
            self.stopped.append(method.stuck)
        return found

    def nested(self, goal: Goal, levels: int) -> Proof | None:
        """A step of a fixed-point induction may take another, if the iterate has got inside a recursion."""
        scene = self.shop.scene(goal)
        calls = calls_in(simplified(goal.left, scene), scene)
        outer = calls and isinstance(calls[0].head, Defined) and goal.relation == "⊑"
        inside = outer and (not goal.iterates or not calls[0].term.free.isdisjoint(goal.iterates))
        return self.cases(goal, levels) or (self.inner(goal, levels) if inside else None)

    def inner(self, goal: Goal, levels: int) -> Proof | None:
        """A goal that comes up in the middle of an attempt."""
        self.nesting += 1
        try:
            search = self.on_arguments(goal, lambda ground: self.directly(ground, levels))
            return finished(search) if self.nesting <= levels else None
        finally:
            self.nesting -= 1


def _key(goal: Goal) -> tuple[Hashable, ...]:
    local = tuple(item for item in goal.hypotheses.items() if not item[0].startswith("lemma"))
    return goal.left, goal.relation, goal.right, goal.conditions, tuple(goal.Γ.items()), local


def _next_parameter(term: Term, supplied: int = 0) -> str | None:
    """The name that a term has for the next argument that it takes."""
    match unfold(term):
        case Fun(x, _, body):
            return _next_parameter(body, supplied - 1) if supplied else x
        case App(function, _):
            return _next_parameter(function, supplied + 1)
        case Fix(_, _, body):
            return _next_parameter(body, supplied)
    return None


def _part_name(goal: Goal, x: str, i: int) -> str:
    """The name that a pattern gives to a part of a pair."""
    for t in (t for side in (goal.left, goal.right) for t in subterms(side)):
        if isinstance(t, App) and isinstance(t.function, Fun) and t.argument == Project(i, Var(x)):
            return t.function.name
    return f"{x}{i + 1}"
