"""The search for a whole proof: rounds of ever more effort, and the lemmas to try to prove on the way."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from itertools import chain, product
from typing import NamedTuple

from denote.proofs.goals import NOTHING, Goal
from denote.proofs.rules import HOLE, Argument, Lemma, Proof, Split, Statement
from denote.provers.attempts import Searching
from denote.provers.bottoms import Bottoms, Known, calculation
from denote.provers.calls import Call, calls_in, parts_of
from denote.provers.cases import Gathering
from denote.provers.congruence import Alignment
from denote.provers.conjectures import Conjectures, as_statement
from denote.provers.generalising import generalisation
from denote.provers.invariants import invariants
from denote.provers.methods import Methods
from denote.provers.recursions import is_recursive, parameters
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified
from denote.provers.tidying import subgoals, subproofs
from operational.syntax.terms import Binary, Defined, is_omega

Guess = tuple[Hashable, Callable[[], Iterable[Statement]]]
"""A way to get statements that may be lemmas, and what tells it from the others."""

_MAX_STUCK = 3
_MAX_ROWS = 3
_MAX_GENERALISATIONS = 4


class Effort(NamedTuple):
    levels: int
    """How far recursions may be unfolded in an induction. With 0, there is none."""
    lemmas: int = 0
    """How many lemmas may be proved, one for the sake of another."""
    rows: int = 0
    """How many closed forms may be, beyond those."""
    hasty: bool = False
    """Whether to keep to what is cheap: induction on a measure where there is one, and the plainest lemmas."""


ROUNDS = (Effort(1, 1, hasty=True), Effort(1, 1), Effort(2), Effort(1, 2), Effort(2, 2), Effort(3))
_FOR_A_DIFFERENCE = ROUNDS[:2]


class Search(Methods):
    def __init__(self, shop: Workshop) -> None:
        super().__init__(shop)
        self.conjectures = Conjectures(shop, self.measures)
        self.undefined = Known()
        self.under_way: list[Statement] = []
        self.aim: Goal | None = None

    def proof(self, goal: Goal, rounds: Iterable[Effort] = ROUNDS, persist: bool = True) -> Searching[Proof | None]:
        """With all the lemmas that were proved, needed or not. To `persist` is to go round again with larger shares."""
        self.shop.recursions.taken.update(goal.Γ)
        while True:
            plainly = yield from self.on_arguments(goal, partial(self.by_cases, levels=0))
            if found := plainly or (yield from self.by_congruence(goal)):
                return self.with_lemmas(found)
            for effort in rounds:
                if found := (yield from self.on_arguments(goal, partial(self.prove, effort=effort))):
                    return self.with_lemmas(found)
            if not (persist and self.attempts.grow()):
                return None

    def keep(self, goal: Goal, proof: Proof) -> None:
        """Make a lemma of a goal that `proof` has proved, for all its variables and arguments."""
        while isinstance(proof, Argument | Split) or (isinstance(proof, Lemma) and proof.name in self.lemmas):
            goal, proof = subgoals(goal, proof)[-1], subproofs(proof)[-1]
        self.lemmas[f"lemma {len(self.lemmas) + 1}"] = as_statement(goal), proof

    def furthest(self) -> Gathering | None:
        """Of the cases of the last goal that could not be closed, the first that had a hypothesis to use."""
        stuck = self.stuck_at(self.aim) if self.aim else []
        return next((case for case in stuck if "hypothesis" in case.goal.hypotheses), stuck[0] if stuck else None)

    def prove(self, goal: Goal, effort: Effort) -> Searching[Proof | None]:
        if not self.under_way:
            self.aim = goal
            if found := (yield from self.by_cases(goal, 0)):
                return found
        if not (effort.levels and (is_recursive(goal.left) or is_recursive(goal.right))):
            return (yield from self.by_cases(goal, 1))
        partial_functions = not self.measures.always_ends(goal) or any(map(is_omega, parts_of(goal.right)))
        iterates = partial_functions or not (self.under_way or effort.hasty)
        directly = partial(self.directly, goal, effort.levels, iterates)
        if not self.under_way:
            yield from self.attempts.make(
                ("⊥", goal.left, goal.right, effort.levels), partial(self.bottoms, goal, effort)
            )
        if found := (yield from directly()):
            return found
        for guesses, inner in self.sources(goal, effort):
            learnt = False
            for key, guess in guesses:
                for statement in (yield from self.attempts.make(key, lambda: list(guess()))) or ():  # noqa: B023
                    learnt |= yield from self.learn(statement, inner)
            if learnt and (found := (yield from self.by_cases(goal, 0)) or (yield from directly())):
                return found
        return None

    def by_congruence(self, goal: Goal) -> Searching[Proof | None]:
        """Each difference is tested on samples, and then gets a short search."""

        def ground(part: Goal) -> Searching[Proof | None]:
            statement = as_statement(part)
            if (yield from self.attempts.make(statement, partial(self.conjectures.tester.plausible, statement))):
                for effort in _FOR_A_DIFFERENCE:
                    if found := (yield from self.prove(part, effort)):
                        return found
            return None

        return Alignment(goal, partial(self.on_arguments, prove=ground)).proof()

    def bottoms(self, goal: Goal, effort: Effort) -> None:
        """Lemmas for the closed calls that are ⊥."""
        scene = self.shop.scene(goal)
        search = Bottoms(self, self.undefined, 40 * effort.levels**3, 2_000 * effort.levels**3, brief=effort.levels < 2)
        for call in (c for side in (goal.left, goal.right) for c in calls_in(simplified(side, scene), scene)):
            if call.place is HOLE and not call.term.free and (found := search.term(call.term)):
                search.add(search.undefined(call.term), calculation(found.reasons))

    def learn(self, statement: Statement, effort: Effort) -> Searching[bool]:
        """Whether the statement is new, and gets proved."""
        known = [*self.under_way, *(s for s, _ in self.lemmas.values())]
        if statement.left == statement.right or statement in known:
            return False
        self.under_way.append(statement)
        try:
            found = yield from self.prove(NOTHING.lemma(statement), effort)
        finally:
            self.under_way.pop()
        if found:
            self.lemmas[f"lemma {len(self.lemmas) + 1}"] = statement, found
        return bool(found)

    def sources(self, goal: Goal, effort: Effort) -> Iterator[tuple[list[Guess], Effort]]:
        """Guesses that may help together, and the effort to spend on each."""
        c, about = self.conjectures, (goal.left, goal.right, goal.conditions)
        inner = Effort(effort.levels, max(0, effort.lemmas - 1))
        if effort.lemmas:
            yield [(("accumulators", *about), partial(c.accumulators, goal))], inner
        if effort.lemmas and not effort.hasty:
            yield [(("invariants", *about), partial(invariants, goal, c))], inner
        if effort.lemmas or effort.rows:
            row = inner._replace(rows=_MAX_ROWS if effort.lemmas else effort.rows - 1)
            for keep_numerals in (True, False)[: 2 if effort.lemmas else 1]:
                patterns = dict(filter(None, (c.general(call, keep_numerals) for call in self.calls(goal))))
                yield [(("closed form", t), partial(c.closed_forms, t, Γ)) for t, Γ in patterns.items()], row
        if effort.hasty:
            return
        if effort.lemmas > 1 or ((effort.lemmas or effort.rows) and self.subtracts_from_call(goal)):
            patterns = dict(filter(None, (c.general(call, True) for call in self.calls(goal))))
            yield [(("bounds", t), partial(c.bounds, t, Γ)) for t, Γ in patterns.items()], Effort(effort.levels)
        inductive = [case for case in self.stuck_at(goal) if "hypothesis" in case.goal.hypotheses]
        slow_inductions = not self.measures.for_goal(goal)  # So first see which guesses need none.
        for how in ([*[Effort(0)] * slow_inductions, inner])[: effort.lemmas]:
            for case, i in product(inductive[:_MAX_STUCK], range(_MAX_GENERALISATIONS)):
                yield [((id(case), i), partial(generalisation, case, i, c))], how

    def subtracts_from_call(self, goal: Goal) -> bool:
        """Then it matters how large the call's value is."""
        scene = self.shop.scene(goal)
        parts = (t for side in (goal.left, goal.right) for t in parts_of(simplified(side, scene)))
        return any(isinstance(t, Binary) and t.op not in "+*" and calls_in(t, scene) for t in parts)

    def calls(self, goal: Goal) -> list[Call]:
        """The calls of recursions that have come up, with any missing arguments filled in."""
        scene = self.shop.scene(goal)
        own = [call for side in (goal.left, goal.right) for call in calls_in(simplified(side, scene), scene)]
        found = []
        for call in chain(own, *(case.calls for case in self.stuck_at(goal)[:_MAX_STUCK])):
            if isinstance(call.head, Defined):
                missing = len(parameters(call.head)) - len(call.arguments)
                found.append(Call(call.head, (*call.arguments, *[HOLE] * missing)))
        return found
