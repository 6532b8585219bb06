"""Proofs that a closed term is ⊥.

The term is run, with an eye on its recursions. If one goes on for long, its calls suggest a set S of
arguments. Suppose that f is ⊥ on S, and anything at all elsewhere; if F(f) is then ⊥ on S, so is every
Fᵏ(⊥), and so is the fixed point.

Everything here is an upper bound. Where it is not known what a call gives, it is taken to give any value.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import pairwise

from denote.semantics.exact import ExactModel, has_small_types
from denote.symbolic.algebra import GaveUp, every
from denote.symbolic.core import binder_type, core_of, leading_functions, numerals, recursions
from denote.symbolic.evaluator import Recursion
from denote.symbolic.invariants import Clause, clauses
from denote.symbolic.paths import Path
from denote.symbolic.solver import Solver
from denote.symbolic.unfolding import Frame, Unfolding, describe
from denote.symbolic.values import Thunk, Undefined, Value, defined, ready
from domains import Bottom
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions
from operational.syntax.terms import Term
from operational.syntax.types import Arrow, Type

_SAMPLES = 6
_FIRST_LOOK = 12
_MAX_ROUNDS = 25
_DEPTHS = (60, 1_000, 20_000)
_CALLS_PER_DEPTH = 8


@deep
def why_bottom(term: Term, conventions: Conventions, budget: Budget, thorough: bool = True) -> str | None:
    """The reason why ⟦term⟧ is ⊥, if one is found within the budget."""
    with suppress(GaveUp, *OUT_OF_BOUNDS):
        core = core_of(term, None, conventions.by_value, budget)
        if not recursions(core):  # Then running it is all that there is to do.
            return None
        finite, solver = has_small_types(core, conventions.by_value), Solver()
        for depth in _DEPTHS if thorough else _DEPTHS[:1]:
            prover = _Prover(Path(solver, budget), conventions, depth, numerals(core), finite, thorough)
            with suppress(GaveUp):
                if reason := budget.attempt(partial(prover.reason, core), 300 * depth):
                    return reason
            if finite:
                model = ExactModel(conventions, budget)
                return model.reason() if isinstance(model.denotation(core), Bottom) else None
            if not prover.cut_short:
                break
    return None


class _Abandon(Exception):
    """A recursion has gone too deep to follow, so its outermost call is taken to give any value."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame


class _Prover(Unfolding):
    def __init__(
        self, path: Path, conventions: Conventions, depth: int, marks: list[int], concrete: bool, thorough: bool
    ) -> None:
        super().__init__(path, conventions, 2, depth + 10)
        self.marks = marks
        self.concrete = concrete  # A finite model will settle it, so there is no need for Z3.
        self.patience = depth
        self.thorough = thorough
        self.looked: dict[tuple[Hashable, int], bool] = {}
        self.calls: dict[Recursion, list[Frame]] = {}
        self.effort: dict[Recursion, int] = {}
        self.proving = False
        self.abandoned = False
        self.cut_short = True

    def reason(self, core: Term) -> str | None:
        reasons = []
        with closing(self.path.explore(lambda: self.outcome(lambda: self.value(core, {})))) as outcomes:
            for outcome in outcomes:
                if defined(outcome):
                    self.cut_short = self.abandoned
                    return None
                reasons.append(str(outcome))
        return "; or else ".join(list(dict.fromkeys(reasons))[:3]) or None

    def anything(self, τ: Type) -> Value:
        return self.curried(object(), τ, lambda _, σ: True if isinstance(σ, Arrow) else self.path.fresh(σ), 0)

    def folded(self, recursion: Recursion, arguments: Sequence[Thunk], τ: Type) -> Value:
        self.abandoned = True
        return self.anything(τ)

    def enter(self, frame: Frame) -> Value:
        r = frame.recursion
        calls = self.calls.setdefault(r, [])
        self.effort[r] = self.effort[r] + 1 if calls else 0
        calls.append(frame)
        try:
            if not self.proving and not self.concrete and _worth_a_look(len(calls)):
                self.try_to_trap(calls)
            if len(calls) > self.patience or self.effort[r] > _CALLS_PER_DEPTH * self.patience:
                raise _Abandon(calls[0])
            return self.unfold(r, frame.arguments)
        except _Abandon as abandon:
            if abandon.frame is not frame:
                raise
            return self.folded(r, frame.arguments, _result_type(frame))
        except _Trapped as trapped:
            if trapped.frame is not frame:
                raise
            raise Undefined(trapped.why) from None
        finally:
            calls.pop()

    def try_to_trap(self, calls: list[Frame]) -> None:
        """A brief search passes over a recursion that is counting down, and over one that it has tried before."""
        seen = calls[-2 * _SAMPLES + 1 : -_SAMPLES + 1]  # By now their arguments have been looked at.
        if len({len(frame.arguments) for frame in seen}) > 1:
            return
        if not self.thorough:
            if (key := (seen[0].recursion.head, len(calls))) in self.looked or _counts_down(seen):
                return
            self.path.put(self.looked, key, True)
        self.proving = True
        try:
            why = self.path.choose(lambda: [self.aside(lambda: _Trap(self, seen).proof(calls[0].arguments))])
        finally:
            self.proving = False
        if why:
            raise _Trapped(seen[0], why)


class _Trapped(Exception):
    """The call in `frame` is proved to be ⊥."""

    def __init__(self, frame: Frame, why: str) -> None:
        self.frame, self.why = frame, why


class _Trap:
    """The search for a set of arguments that holds the calls `seen`, and that the recursion never leaves.

    It starts from all the clauses that those calls meet, and drops any that a further call may not.
    """

    def __init__(self, prover: _Prover, seen: list[Frame]) -> None:
        self.prover, self.path, self.recursion = prover, prover.path, seen[0].recursion
        self.first = seen[0].arguments
        columns = list(zip(*(frame.arguments for frame in seen), strict=True))
        names = [f.name for f in leading_functions(self.recursion.term.body)]
        self.names = {
            i: names[i] if i < len(names) else f"argument {i + 1}"
            for i, column in enumerate(columns)
            if all(isinstance(d.value, int) for d in column)
        }
        self.fixed = [i for i, c in enumerate(columns) if i not in self.names and all(d is c[0] for d in c)]
        self.candidates = clauses(self.names, [[d.value for d in frame.arguments] for frame in seen], prover.marks)

    def proof(self, outermost: Sequence[Thunk]) -> str | None:
        kept = [] if self.escape([]) is None else self.candidates
        for _ in range(_MAX_ROUNDS):
            weaker = self.escape(kept)
            if weaker is None:
                return self.wording(self.pruned(kept), outermost)
            if len(weaker) == len(kept):
                break
            kept = weaker
        return None

    def escape(self, kept: list[Clause]) -> list[Clause] | None:
        """None if F(f) is ⊥ on the set. Otherwise the most clauses with which one path might be mended."""
        prover, τ = self.prover, binder_type(self.recursion.term)

        def run() -> list[Clause] | None:
            own = [
                d if i in self.fixed else ready(prover.anything(d.type or τ), d.type) for i, d in enumerate(self.first)
            ]
            self.path.assume(every(*(clause.holds([d.value for d in own]) for clause in kept)))
            misses: list[list[Clause]] = []

            def hypothesis(arguments: Sequence[Thunk], σ: Type) -> Value:
                if len(arguments) == len(own) and all(arguments[i] is own[i] for i in self.fixed):
                    seen = [prover.look(d) if i in self.names else None for i, d in enumerate(arguments)]
                    values = [v if defined(v) else d.value for v, d in zip(seen, own, strict=True)]  # ⊥ is below any.
                    if self.path.implies(every(*(clause.holds(values) for clause in kept))):
                        raise Undefined
                    misses.append([clause for clause in kept if self.path.implies(clause.holds(values))])
                return True if isinstance(σ, Arrow) else self.path.fresh(σ)

            outcome = prover.outcome(
                lambda: prover.unfold(self.recursion, own, lambda: prover.curried(object(), τ, hypothesis, 0))
            )
            return max(misses, key=len, default=kept) if defined(outcome) else None

        with closing(self.path.explore(run)) as results:
            return next((result for result in results if result is not None), None)

    def pruned(self, kept: list[Clause]) -> list[Clause]:
        """As few of the clauses as still make a proof, for the reader's sake."""

        def drop_needless() -> list[Clause]:
            for clause in kept[:6]:
                if self.escape([clause]) is None:
                    return [clause]
            needed = kept
            for clause in reversed(kept):
                if self.escape(fewer := [c for c in needed if c is not clause]) is None:
                    needed = fewer
            return needed

        return self.path.budget.attempt(drop_needless, seconds=min(0.3, self.path.budget.seconds_left / 2)) or kept

    def wording(self, kept: list[Clause], outermost: Sequence[Thunk]) -> str:
        """It names the outermost call, if that is in the set too."""
        values = [d.value for d in outermost]
        plain = len(values) == len(self.first) and all(isinstance(values[i], int) for i in self.names)
        inside = plain and not self.fixed and all(clause.holds(values) is True for clause in kept)
        f, call = self.recursion.term.name, describe(self.recursion, outermost if inside else self.first)
        if not self.first:
            return f"{f} needs its own value"
        if not kept:
            scope = "whatever its other arguments" if self.fixed else "on every argument"
            return f"{f} is ⊥ {scope}: no call of it ends without another call of {f}"
        where = " and ".join(clause.text for clause in kept)
        return f"{call} is ⊥: where {where}, no call of {f} ends without another such call"


def _counts_down(seen: list[Frame]) -> bool:
    columns = zip(*([d.value for d in frame.arguments] for frame in seen), strict=True)
    return any(all(type(n) is int for n in c) and all(m > n for m, n in pairwise(c)) for c in columns)


def _worth_a_look(depth: int) -> bool:
    while depth > _FIRST_LOOK and not depth % 4:
        depth //= 4
    return depth == _FIRST_LOOK


def _result_type(frame: Frame) -> Type:
    τ = binder_type(frame.recursion.term)
    for _ in frame.arguments:
        assert isinstance(τ, Arrow)
        τ = τ.target
    return τ
