"""The directed searches: symbolic evaluation finds the arguments, and Z3 chooses their numbers."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import partial

from denote.definability.steps import Step, literal, parallel_term
from denote.equivalence.exhausting import exhausted
from denote.equivalence.trees import Forest, term_of
from denote.equivalence.witnesses import Judge
from denote.provers.fitting import Piecewise
from denote.provers.summaries import Summarising
from denote.symbolic.algebra import GaveUp, substitute
from denote.symbolic.opaque import Opaque
from denote.symbolic.spines import spines
from denote.symbolic.unfolding import Bounded
from denote.symbolic.values import Value, defined, index
from operational.syntax.terms import Term, Var, abstract
from operational.syntax.types import BOOL, NAT, uncurry

_WIDE = ((0, 3), (1, 3), (2, 4), (3, 4), (4, 5), (5, 5), (6, 6), (8, 6), (12, 8), (20, 8), (60, 12))
_DEEP = ((1, 8), (2, 16), (1, 60), (0, 250), (3, 30))
"""Stages, each a bound on the questions in the arguments and on the recursive calls one inside another."""

_STEPS_PER_PATH = 200_000


def sequential_search(judge: Judge) -> Iterator[None]:
    """By the context lemma, it is enough to apply the terms to arguments. So if no tree separates them, and
    no bound was in the way, nothing does."""
    for questions, levels in _WIDE:
        evaluator = Bounded(judge.path(), judge.pair.conventions, levels)
        agreements = yield from _every_path(judge, forest := Forest(evaluator, questions))
        judge.findings.searched["the directed search"] = _extent(questions, levels)
        if not forest.cramped and not evaluator.cut_off:
            if agreements and judge.pair.sequential:
                judge.findings.settle(exhausted(agreements))
            return


def deep_search(judge: Judge) -> Iterator[None]:
    """With guessed closed forms in place of recursions. That may find a difference, and can prove nothing."""
    guesses: dict[Term, Piecewise | None] = {}
    for questions, levels in _DEEP:
        evaluator = Summarising(judge.path(), judge.pair.conventions, levels, guesses)
        yield from _every_path(judge, forest := Forest(evaluator, questions))
        judge.findings.searched["the directed search, deep"] = _extent(questions, levels)
        if not forest.cramped and not evaluator.cut_off:
            return


def _extent(questions: int, levels: int) -> str:
    return f"arguments with up to {questions} questions, recursion {levels} deep"


def _every_path(judge: Judge, forest: Forest) -> Generator[None, None, int]:
    """The number of paths if the terms agree on all of them, and otherwise 0."""
    clean, paths = True, 0
    with closing(forest.path.explore(partial(_one_path, judge, forest))) as results:
        for result in results:
            clean, paths = clean and result is True, paths + 1
            if isinstance(result, Term):
                judge.submit(result, "the directed search")
            yield
    return paths if clean else 0


def _one_path(judge: Judge, forest: Forest) -> Term | bool | None:
    """True if the terms agree on this path, and otherwise a use to try, if one can be had."""
    ev, path, (left, right) = forest.evaluator, forest.path, judge.cores

    def compare() -> Term | bool:
        spine = path.choose(lambda: spines(judge.pair.type))
        planted = [(σ, index(σ)) if isinstance(σ, int) else forest.plant(σ) for σ in spine]
        sides = ev.delay(left, {}), ev.delay(right, {})
        violation, used = ev.violation(*sides, [thunk for _, thunk in planted], judge.pair.ordered)
        if not path.possible(violation):
            return True
        path.assume(violation)
        values = path.example()
        if values is None:
            return False
        return judge.applied([root if isinstance(root, int) else term_of(root, values) for root, _ in planted[:used]])

    with suppress(GaveUp):
        return judge.budget.attempt(compare, _STEPS_PER_PATH)
    return None


def parallel_search(judge: Judge) -> Iterator[None]:
    """By name, with arguments of first order: any monotone table will do, since por can define it."""
    sources, target = uncurry(judge.pair.type)
    inputs, results = [uncurry(σ)[0] for σ in sources], [uncurry(σ)[1] for σ in sources]
    plain = all(υ in (NAT, BOOL) for types in (*inputs, results) for υ in types) and not target.parts()
    if judge.pair.conventions.by_value or not plain:
        return
    ev, (left, right) = Opaque(judge.path(), judge.pair.conventions, 3), judge.cores

    def compare() -> Term | None:
        arguments = [ev.unknown(σ, f"argument {i}") for i, σ in enumerate(sources)]
        ev.path.assume(ev.violation(ev.delay(left, {}), ev.delay(right, {}), arguments, judge.pair.ordered)[0])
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
