"""Choosing what to do induction on: which fixed point, which measure, which more general statement."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice

from denote.equivalence.pairs import Proof
from denote.generation.positions import positions
from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import leading_functions, numerals
from denote.symbolic.induction import Attempt, Goal
from denote.symbolic.measures import measures
from denote.symbolic.normal_forms import tidied
from denote.symbolic.summaries import Summaries
from operational.evaluation.primitives import brief
from operational.limits import Budget
from operational.syntax.substitution import fresh, replace_at, substitute
from operational.syntax.terms import App, Binary, Fix, Fun, If, Num, Path, Term, Var, apply, is_omega, spine
from operational.syntax.types import NAT, Arrow, Type, uncurry

_MAX_STEPS = 200_000
_MAX_FIXES = 3
_MAX_MEASURES = 8


class Inductions:
    """`levels` is how often a recursion is unfolded."""

    def __init__(self, summaries: Summaries, budget: Budget) -> None:
        self.summaries, self.budget, self.conventions = summaries, budget, summaries.conventions
        self.settled: dict[Hashable, list[str]] = {}

    def attempt(self, key: Hashable, goal: Goal, levels: int, method: Callable[[Attempt], bool]) -> list[str]:
        """The steps of a proof, or none. An attempt that ran to its end is never made again."""
        if (key, goal, levels) not in self.settled:
            attempt = Attempt(goal, self.summaries, levels, self.budget)
            try:
                proved = self.budget.attempt(partial(method, attempt), _MAX_STEPS)
            except GaveUp:
                proved = False
            if proved is None:
                return []
            self.settled[key, goal, levels] = attempt.steps() if proved else []
        return self.settled[key, goal, levels]

    def prove(self, goal: Goal, levels: int) -> Proof | None:
        if goal.ordered:
            return self.below(goal, levels)
        first = self.below(goal._replace(ordered=True), levels, by_measure=False)
        converse = Goal(goal.right, goal.left, goal.type, True)
        second = self.below(converse, levels, by_measure=False)
        if not (first and second) and (both := self.by_measure(goal, levels)):
            return both
        if first or second:
            first = first or self.by_measure(goal._replace(ordered=True), levels)
            second = second or self.by_measure(converse, levels)
        if not first or not second:
            return None
        steps = [f"left ⊑ right: {'; '.join(first.steps)}", f"right ⊑ left: {'; '.join(second.steps)}"]
        return Proof(" and ".join(dict.fromkeys([first.method, second.method])), steps)

    def below(self, goal: Goal, levels: int, by_measure: bool = True) -> Proof | None:
        if steps := self.attempt("cases", goal, levels, Attempt.by_cases):
            return Proof("cases", steps)
        for fix, places in _fixed_points(goal.left):
            for place in [None, *places[:_MAX_FIXES]] if len(places) > 1 else [None]:
                method = partial(Attempt.by_approximants, fix=fix, place=place)
                if steps := self.attempt((fix, place), goal, levels, method):
                    if fix is goal.left:
                        return Proof(
                            "Park induction", [f"for {fix.name} = fix F, the other term g has F(g) ⊑ g", *steps]
                        )
                    return Proof("fixed-point induction", [f"it holds with each Fᵏ(⊥) for {fix.name} = fix F", *steps])
        return self.by_measure(goal, levels) if by_measure else None

    def by_measure(self, goal: Goal, levels: int) -> Proof | None:
        headers = [leading_functions(t.body if isinstance(t, Fix) else t) for t in (goal.left, goal.right)]
        written = [f.name for f in max(headers, key=len)]
        sources = enumerate(uncurry(goal.type)[0])
        names = {i: written[i] if i < len(written) else f"argument {i + 1}" for i, σ in sources if σ == NAT}
        for measure in islice(measures(names, numerals(goal.left, goal.right)), _MAX_MEASURES):
            method = partial(Attempt.by_measure, measure=measure)
            if steps := self.attempt((measure.text, measure.positions), goal, levels, method):
                return Proof("induction on a measure", [f"the measure is {measure.text}", *steps])
        return None

    def generalised(self, goal: Goal) -> Proof | None:
        for mine, other in ((goal.left, goal.right), (goal.right, goal.left)):
            for general, conjecture, τ in _accumulators(mine, other, goal.type, self.conventions.by_value):
                if proof := self.prove(self.tidy(Goal(general, conjecture, Arrow(τ, goal.type), False)), 2):
                    lemma = f"more generally, {brief(general)} = {brief(conjecture)}"
                    return Proof(f"{proof.method}, generalising an accumulator", [lemma, *proof.steps])
        return None

    def in_double_steps(self, goal: Goal) -> Proof | None:
        """fix F = fix (F ∘ F). One side may be doing in one call what the other does in two."""
        for side in (0, 1):
            terms = [goal.left, goal.right]
            for fix, places in _fixed_points(terms[side]):
                if isinstance(fix.body, Fun):
                    squared = Fix(fix.name, fix.type, substitute(fix.body, {fix.name: fix.body}))
                    changed = [replace_at(t, places[0], squared) if i == side else t for i, t in enumerate(terms)]
                    if proof := self.prove(self.tidy(goal._replace(left=changed[0], right=changed[1])), 1):
                        return Proof(proof.method, [f"{fix.name} is taken two unfoldings at a time", *proof.steps])
        return None

    def tidy(self, goal: Goal) -> Goal:
        left, right = (tidied(term, self.conventions, self.budget) for term in (goal.left, goal.right))
        return goal._replace(left=left, right=right)


def _fixed_points(term: Term) -> list[tuple[Fix, list[Path]]]:
    """The outermost few, each with the places where it stands."""
    found: dict[Fix, list[Path]] = {}
    for path, t in positions(term):
        if isinstance(t, Fix) and not is_omega(t):
            found.setdefault(t, []).append(path)
    return list(found.items())[:_MAX_FIXES]


def _accumulators(term: Term, other: Term, τ: Type, by_value: bool) -> Iterator[tuple[Term, Term, Type]]:
    """Where `term` starts a recursion on 0, 1 or the identity: the term with any a there instead; what that
    should come to, which is a + other, a * other or a other; and the type of a."""
    parameters, (sources, target) = leading_functions(term), uncurry(τ)
    head, arguments = spine(parameters[-1].body if parameters else term)
    names = [p.name for p in parameters]
    if not isinstance(head, Fix) or not len(set(names)) == len(names) == len(sources):
        return
    a, result = Var(fresh("a", names)), apply(other, list(map(Var, names)))
    for i, argument in enumerate(arguments):
        σ: Type = Arrow(target, target)
        conjectures: list[Term] = []
        if argument in (Num(0), Num(1)) and target == NAT:
            σ, conjectures = NAT, [Binary("+" if argument == Num(0) else "*", a, result)]
        elif argument == Fun("x", target, Var("x")):
            strictly = If(Binary("=", result, Num(0)) if target == NAT else result, App(a, result), App(a, result))
            conjectures = [App(a, result), *[strictly] * (not by_value)]
        for conjecture in conjectures:
            general = apply(head, [*arguments[:i], a, *arguments[i + 1 :]])
            for p in reversed([Fun(a.name, σ, a), *parameters]):
                general, conjecture = Fun(p.name, p.type, general), Fun(p.name, p.type, conjecture)
            yield general, conjecture, σ
