"""The directed searches: symbolic evaluation finds the arguments, and Z3 chooses their numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import partial

from denote.definability.steps import Step, literal, parallel_term
from denote.equivalence.pairs import Proof
from denote.equivalence.trees import Forest, term_of
from denote.equivalence.witnesses import Judge
from denote.symbolic.algebra import GaveUp, substitute
from denote.symbolic.evaluator import Recursion
from denote.symbolic.induction import Goal
from denote.symbolic.opaque import Opaque
from denote.symbolic.paths import Path
from denote.symbolic.solver import Solver
from denote.symbolic.summaries import Summaries, Summarising
from denote.symbolic.values import Thunk, Undefined, Value, defined
from operational.syntax.terms import Term, Var, abstract
from operational.syntax.types import Arrow, Type, uncurry

EXHAUSTED = "the directed search, exhausted"
WIDE = ((0, 3), (1, 3), (2, 4), (3, 4), (4, 5), (5, 5), (6, 6), (8, 6), (12, 8), (20, 8), (60, 12))
DEEP = ((1, 8), (2, 16), (1, 60), (0, 250), (3, 30))
"""Stages, each a bound on the questions in the arguments and on the recursive calls one inside another."""

_STEPS_PER_PATH = 200_000


class _Bounded(Summarising):
    """A call past the bound is taken for ⊥. That is only a suspicion, which the replay will test."""

    cut_off = False

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        self.cut_off = True
        raise Undefined

    def unfolded(self, recursion: Recursion, arguments: Sequence[Thunk], result: Value) -> None:
        """No call is left opaque, so there is none to relate this one to."""


def sequential_search(
    judge: Judge, goal: Goal, stages: Sequence[tuple[int, int]], name: str, summaries: Summaries | None = None
) -> Iterator[None]:
    """By the context lemma, it is enough to apply the terms to arguments. So if no tree separates them, and
    no bound was in the way, nothing does."""
    solver = Solver()
    for questions, levels in stages:
        evaluator = _Bounded(Path(solver, judge.budget), judge.pair.conventions, levels, summaries)
        evaluator.depth += 4 * levels
        forest, clean, paths = Forest(evaluator, questions), True, 0
        with closing(evaluator.path.explore(partial(_one_path, judge, goal, forest))) as results:
            for result in results:
                clean, paths = clean and result is True, paths + 1
                if isinstance(result, Term):
                    judge.submit(result, "the directed search")
                yield
        judge.findings.searched[name] = f"arguments with up to {questions} questions, recursion {levels} deep"
        if not forest.cramped and not evaluator.cut_off:
            if clean and judge.pair.sequential:
                judge.findings.proof = Proof(EXHAUSTED, [exhausted_step(paths)], denotational=False)
            return


def exhausted_step(paths: int) -> str:
    return f"by the context lemma only arguments matter, and each sequential one falls under one of {paths:,} cases"


def _one_path(judge: Judge, goal: Goal, forest: Forest) -> Term | bool | None:
    """True if the terms agree on this path, and otherwise a use to try, if one can be had."""
    ev, path = forest.evaluator, forest.path

    def compare() -> Term | bool:
        planted = [forest.plant(σ) for σ in uncurry(goal.type)[0]]
        sides = ev.delay(goal.left, {}), ev.delay(goal.right, {})
        violation, used = ev.violation(*sides, [thunk for _, thunk in planted], goal.ordered)
        if not path.possible(violation):
            return True
        path.assume(violation)
        values = path.example()
        return values is not None and judge.applied([term_of(root, values) for root, _ in planted[:used]])

    with suppress(GaveUp):
        return judge.budget.attempt(compare, _STEPS_PER_PATH)
    return None


def parallel_search(judge: Judge, goal: Goal) -> Iterator[None]:
    """By name, with arguments of first order: any monotone table will do, since por can define it."""
    sources = uncurry(goal.type)[0]
    inputs = [uncurry(σ)[0] for σ in sources]
    if judge.pair.conventions.by_value or any(isinstance(υ, Arrow) for types in inputs for υ in types):
        return
    ev = Opaque(Path(Solver(), judge.budget), judge.pair.conventions, 3)

    def compare() -> Term | None:
        arguments = [ev.unknown(σ, f"argument {i}") for i, σ in enumerate(sources)]
        ev.path.assume(ev.violation(ev.delay(goal.left, {}), ev.delay(goal.right, {}), arguments, goal.ordered)[0])
        seen = [(call, [ev.look(d) for d in call.arguments]) for call in ev.calls if isinstance(call.head, str)]
        if (values := ev.path.example()) is None:
            return None

        def answer(outcome: Value) -> int | None:
            return substitute(outcome, values) if outcome is not None and defined(outcome) else None

        terms = []
        for i, (argument, types) in enumerate(zip(arguments, inputs, strict=True)):
            rows = [Step(tuple(map(answer, given)), answer(c.result)) for c, given in seen if c.head == f"argument {i}"]
            names = ["xyw"[j] if j < 3 else f"x{j}" for j in range(len(types))]
            term = parallel_term(rows, list(map(Var, names))) if types else literal(answer(argument.value))
            terms.append(abstract(names, term))
        return judge.applied(terms)

    def guarded() -> Term | None:
        with suppress(GaveUp):
            return judge.budget.attempt(compare, _STEPS_PER_PATH)
        return None

    if any(len(types) > 1 for types in inputs):
        with closing(ev.path.explore(guarded)) as uses:
            for use in uses:
                if use and judge.submit(use, "the directed search, with por"):
                    return
                yield
