"""Proofs by cases and calculation. In each case, gather what is known of the calls there, and ask the checker's
question. If that is not enough, split the case by a test that the terms make."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count, islice, product

from denote.proofs.core import type_in
from denote.proofs.goals import BOUNDED, GROWS, Goal
from denote.proofs.rules import (
    HOLE,
    Calculation,
    Case,
    Cases,
    Condition,
    Evaluate,
    Lemma,
    Monotonicity,
    Proof,
    Statement,
    Step,
    Use,
)
from denote.provers.calls import Call, Fact, calls_in, is_head, limit, parts_of, replaced, unfolding
from denote.provers.matching import Pattern
from denote.provers.recursions import parameters
from denote.provers.scenes import EFFORT, Scene, Workshop
from denote.provers.simplifying import Simplifier, simplified, truth
from denote.semantics.approximants import approximant
from denote.symbolic.spines import order
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Defined,
    Fun,
    If,
    LetUnit,
    Num,
    Pair,
    Project,
    Term,
    Unary,
    Unit,
    Var,
    apply,
    is_omega,
    spine,
    subterms,
)
from operational.syntax.types import BOOL, Product

_MAX_CALLS = 24
_CROWD = 5
_SMALL = 40
_OPENING_STEPS = 3_000
_MAX_SPLITS = 12
_FREE_UNFOLDINGS = 2
_COUNTED_UNFOLDINGS = 70
_EVALUATION_STEPS = 2_000


@dataclass
class Gathering:
    """The calls in one case, each with how many facts away it is, and the facts about them."""

    goal: Goal
    scene: Scene
    calls: dict[Call, int] = field(default_factory=dict)
    facts: list[Fact] = field(default_factory=list)
    tests: list[Term] = field(default_factory=list)
    """What would let a call be unfolded."""
    cited: set[Call] = field(default_factory=set)
    """The calls that only a hypothesis has brought in."""
    seen: set[tuple[Term, ...]] = field(default_factory=set)

    def note(self, term: Term, distance: int, cited: bool = False) -> None:
        for call in calls_in(term, self.scene):
            if len(self.calls) < _MAX_CALLS + distance and self.is_new(call.term, call.place):
                self.calls[call] = distance
                self.cited.update([call] * cited)

    def add(self, fact: Fact, distance: int, cited: bool = False) -> None:
        if fact.left != fact.right and self.is_new(fact.left, fact.right, HOLE):
            self.facts.append(fact)
            self.note(fact.left, distance, cited)
            self.note(fact.right, distance, cited)

    def is_new(self, *terms: Term) -> bool:
        key = tuple(t if HOLE.name in t.free else simplified(t, self.scene, canonical=True) for t in terms)
        new = key not in self.seen
        self.seen.add(key)
        return new


class ByCases:
    """`levels` is how far down the calls a test may be, for a case to be split by it. `inner` proves goals about
    functions that are passed as arguments. After a failure, `stuck` is the case that could not be closed."""

    def __init__(self, shop: Workshop, levels: int, inner: Callable[[Goal], Proof | None] | None = None) -> None:
        self.shop, self.levels, self.inner = shop, levels, inner
        self.patterns: dict[str, Pattern] = {}
        self.stuck: Gathering | None = None

    def prove(self, goal: Goal) -> Proof | None:
        known = {what.format(x) for x in goal.iterates for what in (GROWS, BOUNDED)}
        scene = self.shop.scene(goal)
        self.patterns = {
            name: Pattern(name, h, goal, scene) for name, h in goal.hypotheses.items() if name not in known
        }
        return self.case(goal, _MAX_SPLITS)

    def case(self, goal: Goal, splits: int) -> Proof | None:
        here = Gathering(goal, scene := self.shop.scene(goal))
        sides = [simplified(side, scene) for side in (goal.left, goal.right)]
        for term in (*sides, *(c.term for c in goal.conditions)):
            here.note(term, 0)
        here.tests += [t for side in sides for t in tests_in(side, scene) if here.calls and self.levels]
        asked, urgent = -1, list(here.tests)
        for distance in count():
            self.gather(here, distance)
            urgent += [t for t in here.tests if t.free == self.measured(goal) and not distance]
            last = distance >= max(here.calls.values(), default=0) or (distance and self.split(here, urgent))
            if len(here.facts) > asked and (last or distance.bit_count() == 1):
                if proof := self.calculation(here, int(0 < self.written_out(here) <= _CROWD)):
                    return proof
                asked = len(here.facts)
            if last:
                break
        ways = self.split(here, here.tests) if splits else []
        if not ways:
            self.stuck = here
            return self.opened(here) or self.by_arguments(here, sides)
        cases = []
        for way in ways:
            if not (proof := self.case(goal.case([way]), splits - 1)):
                return None
            cases.append(Case((way,), proof))
        return Cases(tuple(cases))

    def split(self, here: Gathering, tests: list[Term]) -> list[Condition]:
        """By a test of what the induction is on, if there is one."""
        measured = self.measured(here.goal)
        tests = [t for t in dict.fromkeys(tests) if self.levels > 1 or not calls_in(t, here.scene)]
        for test in sorted(tests, key=lambda t: -len(t.free) if t.free <= measured else 0):
            if len(ways := outcomes(test, here.scene)) > 1:
                return ways
        return []

    def measured(self, goal: Goal) -> set[str]:
        return {x for h in goal.hypotheses.values() for part in h.measure for x in part.free}

    def written_out(self, here: Gathering) -> int:
        """How many functions are passed as arguments that only a look inside can compare."""
        arguments = {t for term in self.applications(here) for t in spine(term)[1]}
        ground = {t for t in arguments if not order(type_in(t, here.scene.Γ))}
        return sum(
            isinstance(t, Fun | If | Pair | LetUnit) or (self.shop.by_value and t.size > 1) for t in arguments - ground
        )

    def gather(self, here: Gathering, distance: int) -> None:
        """What is known of the calls at one distance."""
        near = [call for call, d in here.calls.items() if d == distance]
        for call, pattern in (
            product(near, self.patterns.values()) if distance <= self.levels + _FREE_UNFOLDINGS else ()
        ):
            wanted = (
                call not in here.cited or (pattern.is_lemma and distance <= self.levels + 1) or distance < self.levels
            )
            if wanted and (distance or not pattern.measure):
                for fact in pattern.facts(call, list(here.calls), here.scene):
                    here.add(fact, distance + 1, cited=True)
        for call in near if self.levels else ():
            self.unfold(here, call, distance)
        outer = [(call.whole, d) for call, d in here.calls.items() if d <= distance <= self.levels]
        for (whole, d), fact in product(outer, here.facts):
            if fact.left.size < whole.size and fact.left in parts_of(whole) and fact.right.size < _SMALL:
                inside = simplified(replaced(whole, {fact.left: fact.right}), here.scene)
                here.note(inside, distance + 1, isinstance(fact.reason, Use) and d > 0)

    def unfold(self, here: Gathering, call: Call, distance: int) -> None:
        scene = here.scene
        if not call.whole.free and call.place is HOLE and (value := evaluated(call.term, self.shop)):
            return here.add(value, distance + 1)
        if isinstance(call.head, Var):
            if any(map(is_omega, call.arguments)):  # It is strict, if its limit is.
                here.add(fact := limit(call, scene), distance + 1, cited=True)
                for whole in calls_in(fact.right, scene)[:1]:
                    here.add(unfolding(whole, scene), distance + 1, cited=True)
            if self.levels < 2 or here.goal.relation == "=":
                return None
            here.add(limit(call, scene), distance + 1, cited=True)
        fact = unfolding(call, scene)
        own = [t for t in tests_in(fact.right, scene) if t not in tests_in(fact.left, scene)]
        if distance < self.levels:
            here.tests += own[:1]
        if own and isinstance(fact.right, If) and not self.may_settle(own[0], scene):
            return None
        counting = call.place is HOLE and not own and _counts_down(call, calls_in(fact.right, scene))
        free = _COUNTED_UNFOLDINGS if counting else 0 if call.place is not HOLE else 1 if own else _FREE_UNFOLDINGS
        return here.add(fact, distance + 1, call in here.cited) if distance < self.levels + free else None

    def may_settle(self, test: Term, scene: Scene) -> bool:
        """Whether facts about the calls in a test may be all that it takes to decide it."""
        heads = [call.head for call in calls_in(test, scene)]
        if self.levels > 1 or all(isinstance(head, Var) for head in heads):
            return bool(heads)
        return scene.never(test) or scene.never(Unary("not", test))

    def calculation(self, here: Gathering, depth: int) -> Proof | None:
        goal, situation = here.goal, self.shop.scene(here.goal).situation
        reasons = (*(fact.reason for fact in here.facts), Monotonicity())
        if situation.follows(situation.between(goal.left, goal.relation, goal.right), reasons, depth, 3 * EFFORT):
            return Calculation((Step(goal.relation, None, reasons),), depth)
        return None

    def opened(self, here: Gathering) -> Proof | None:
        """Look further into the functions that are passed as arguments, or that recursions are made of."""
        written = self.written_out(here)
        depths = [1] * (not 0 < written <= _CROWD) + [2, 3][: 0 if self.levels and not written else 3 - self.levels]
        tries = (self.shop.budget.attempt(partial(self.calculation, here, d), _OPENING_STEPS) for d in depths)
        return next(filter(None, tries), None)

    def by_arguments(self, here: Gathering, sides: list[Term]) -> Proof | None:
        """Where both sides pass a function to the same one, those two may be related as the sides should be."""
        if not self.inner:
            return None
        goal, scene, lemmas = here.goal, here.scene, []
        left, right = (self.applications(here, side) for side in sides)
        alike = [(t, u) for t, u in product(left, right) if spine(t)[0] == spine(u)[0] and t != u]
        for t, u in islice(alike, 4):
            (head, mine), theirs = spine(t), spine(u)[1]
            for i in _function_arguments(t, scene):
                statement = Statement((), (), mine[i], goal.relation, theirs[i])
                if mine[i] != theirs[i] and (proof := self.inner(goal.lemma(statement))):
                    name = f"claim {len(goal.hypotheses) + 1}"
                    place = apply(head, [*mine[:i], HOLE, *mine[i + 1 :]])
                    mine[i], goal = theirs[i], goal.assuming(name, statement)
                    here.facts.append(Fact(Use(name, (), place), t, goal.relation, t := apply(head, mine)))
                    lemmas.append((name, statement, proof))
        found = self.calculation(replace(here, goal=goal), 1) if lemmas else None
        for name, statement, proof in reversed(lemmas):
            found = found and Lemma(name, statement, proof, found)
        return found

    def applications(self, here: Gathering, start: Term | None = None) -> list[Term]:
        """The applications of ground type in a term and in what it unfolds to; or in the whole case."""
        terms = [start] if start else [simplified(side, here.scene) for side in (here.goal.left, here.goal.right)]
        for fact in here.facts:
            if not start or any(fact.left in parts_of(term) for term in terms):
                terms.append(fact.right)
        found = [t for term in terms for t in parts_of(term) if isinstance(t, App) and t.free <= here.scene.Γ.keys()]
        ground = [t for t in found if not order(type_in(t, here.scene.Γ))]
        return [t for t in dict.fromkeys(ground) if not isinstance(spine(t)[0], Fun)]


def evaluated(term: Term, shop: Workshop, steps: int = _EVALUATION_STEPS) -> Fact | None:
    """The value of a closed term of ground type, or of a tuple of those, if that comes quickly."""
    budget, τ = shop.budget, type_in(term, {})
    if isinstance(τ, Product):
        first, second = (evaluated(Project(i, term), shop, steps) for i in (0, 1))
        if not (first and second and isinstance(first.reason, Evaluate) and isinstance(second.reason, Evaluate)):
            return None
        depth = max(first.reason.depth, second.reason.depth)
        return Fact(Evaluate(term, depth), term, "=", Pair(first.right, second.right))
    found = budget.attempt(lambda: approximant(term, shop.conventions, steps, budget), steps)
    if not found or found.value is None or found.depth is None:
        return None
    value = Unit() if isinstance(found.value, tuple) else Bool(bool(found.value)) if τ == BOOL else Num(found.value)
    return Fact(Evaluate(term, found.depth), term, "=", value)


def tests_in(term: Term, scene: Scene) -> list[Term]:
    """The undecided tests that a simple term makes, those that it makes first before the others."""

    def visit(t: Term, asked: bool) -> Iterator[Term]:
        match t:
            case If(b, then, otherwise):
                yield from (*visit(b, True), *visit(then, asked), *visit(otherwise, asked))
            case Unary("not", b):
                yield from visit(b, asked)
            case _:
                for _, part in t.parts():
                    yield from visit(part, False)
                if isinstance(t, Unary) and not scene.shop.conventions.integers:
                    yield Binary("=", t.operand, Num(0))
                if isinstance(t, Binary) and t.op == "/" and not isinstance(t.right, Num):
                    yield Binary("=", t.right, Num(0))
                if asked and not isinstance(t, Bool):
                    yield t

    return [t for t in dict.fromkeys(visit(term, False)) if t.free <= scene.Γ.keys()]


def outcomes(test: Term, scene: Scene) -> list[Condition]:
    """The ways in which a test can come out here. Where it may be ⊥, the operand that is to blame is named."""
    simplifier = Simplifier(scene)

    def culprits(t: Term) -> list[Term]:
        if simplifier.total(t):
            return []
        if isinstance(t, Binary) and (t.op != "/" or isinstance(t.right, Num)):
            return [*culprits(t.left), *culprits(t.right)]
        return [t]

    ways = [*(Condition(t, "⊥") for t in dict.fromkeys(culprits(test))), truth(test, True), truth(test, False)]
    assert type_in(test, scene.Γ) == BOOL
    return [way for way in ways if not scene.excludes(scene.formula(way))]


def _function_arguments(application: Term, scene: Scene) -> list[int]:
    """The positions of those that are not just variables."""
    arguments = enumerate(spine(application)[1])
    plain = [t for t in spine(application)[1] if isinstance(t, Var) and not is_head(t, scene)]
    return [i for i, t in arguments if t not in plain and order(type_in(t, scene.Γ))]


def _counts_down(call: Call, following: list[Call]) -> bool:
    """Whether each recursive call has another numeral than this one, in some place that the recursion tests."""
    head = call.head
    tested = {x for t in subterms(head) if isinstance(t, If) for x in t.test.free} if isinstance(head, Defined) else ()
    places = [i for i, (x, _) in enumerate(parameters(head)) if x in tested] if tested else range(len(call.arguments))
    return all(
        any(
            isinstance(a, Num) and isinstance(b, Num) and a != b and i in places
            for i, (a, b) in enumerate(zip(call.arguments, c.arguments, strict=False))
        )
        for c in following
        if c.head == head
    )
