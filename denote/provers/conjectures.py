"""Guesses at lemmas about one call: its closed form, its bounds, and what its accumulator does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from denote.proofs.core import Context, bottom, type_in
from denote.proofs.equations import free_in_order
from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Condition, Relation, Statement
from denote.provers.calls import Call, calls_in, replaced
from denote.provers.closed_forms import SIDES, Writer, guessed
from denote.provers.measures import Measures
from denote.provers.recursions import parameters
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified
from denote.provers.testing import Tester, TooSlow
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import App, Binary, Bool, Defined, If, Num, Term, Var, apply
from operational.syntax.types import BOOL, NAT, Arrow

_BOUND_SAMPLES = 25


def stated(left: Term, relation: Relation, right: Term, Γ: Context, conditions: Sequence[Condition] = ()) -> Statement:
    """For all the variables in it."""
    names = dict.fromkeys(x for t in (left, right, *(c.term for c in conditions)) for x in free_in_order(t))
    return Statement(tuple((x, Γ[x]) for x in names), tuple(conditions), left, relation, right)


def as_statement(goal: Goal) -> Statement:
    """For all of the goal's variables, in its order."""
    return Statement(tuple(goal.Γ.items()), goal.conditions, goal.left, goal.relation, goal.right)


def having_values(names: Sequence[str], by_value: bool) -> tuple[Condition, ...]:
    return () if by_value else tuple(Condition(Var(x), "value") for x in names)


class Conjectures:
    """All that come out have passed the tests."""

    def __init__(self, shop: Workshop, measures: Measures) -> None:
        self.shop, self.measures, self.tester = shop, measures, Tester(shop.conventions, shop.budget)

    def weakest(self, statement: Statement) -> Statement | None:
        """With as few of its conditions as the tests allow, if it passes them."""
        if self.tester.plausible(bare := replace(statement, conditions=())):
            return bare
        if not statement.conditions or not self.tester.plausible(statement):
            return None
        for condition in reversed(statement.conditions):
            fewer = replace(statement, conditions=tuple(c for c in statement.conditions if c is not condition))
            if fewer.conditions and self.tester.plausible(fewer):
                statement = fewer
        return statement

    def general(self, call: Call, keep_numerals: bool) -> tuple[Term, Context] | None:
        """The call with variables for its arguments, if those can all be numbers. Closed functions are kept.
        So may be a numeral that stays as it is, or that picks a row of a nested recursion."""
        Γ, arguments, changing = {}, [], self.measures.changing(call.head)
        rows = [measure[0] for measure in self.measures.of(call.head) if len(measure) > 1]
        for i, ((x, τ), t) in enumerate(zip(parameters(call.head), call.arguments, strict=True)):
            if not t.free and (τ != NAT or (keep_numerals and (i not in changing or Var(x) in rows))):
                arguments.append(t)
            elif τ == NAT:
                Γ[x] = τ
                arguments.append(Var(x))
            else:
                return None
        return (
            (apply(call.head, arguments), Γ)
            if len(Γ) in SIDES and type_in(apply(call.head, arguments), Γ) in (NAT, BOOL)
            else None
        )

    def closed_forms(self, term: Term, Γ: Context) -> Iterator[Statement]:
        """By name, if one formula does not cover ⊥ too, each argument gets one for when it is ⊥."""
        if whole := self.closed_form(term, Γ):
            yield whole
            for x in [x for x in Γ if Condition(Var(x), "value") in whole.conditions]:
                if part := self.closed_form(substitute(term, {x: bottom(NAT)}), {y: NAT for y in Γ if y != x}):
                    yield part

    def closed_form(self, term: Term, Γ: Context) -> Statement | None:
        if not (formula := guessed(term, list(Γ), self.tester)):
            return None
        right = Writer(list(map(Var, Γ)), self.shop.recursions).formula(formula, type_in(term, Γ))
        return self.weakest(stated(term, "=", right, Γ, having_values(list(Γ), self.shop.by_value)))

    def bounds(self, term: Term, Γ: Context) -> Iterator[Statement]:
        """That a call has a value, which is at least the least that was seen; and how it compares with a variable."""
        given = having_values([x for x in Γ if not isinstance(Γ[x], Arrow)], self.shop.by_value)
        seen = []
        for values in islice(self.tester.samples(list(Γ.items())), _BOUND_SAMPLES):
            with suppress(TooSlow):
                seen.append(self.tester.value(term, values))
        if not seen or None in seen:
            return
        tests: list[Term] = [If(term, Bool(True), Bool(True))]
        if type_in(term, Γ) == NAT:
            tests = [Binary(">=", term, Num(min(seen)))]
            tests += [Binary(op, term, Var(x)) for op in ("<=", ">=") for x in Γ if Γ[x] == NAT]
        for test in tests:
            if self.tester.plausible(statement := stated(test, "=", Bool(True), Γ, given)):
                yield statement

    def accumulators(self, goal: Goal) -> Iterator[Statement]:
        """Where a recursion starts on a constant, what it gives on any a: a + t, a · t or a t. Here t is the goal's
        other side, or else the call as it was."""
        scene = self.shop.scene(goal)
        sides = [simplified(side, scene) for side in (goal.left, goal.right)]
        for mine, other in (sides, sides[::-1]):
            for call in calls_in(mine, scene):
                if call.place is not HOLE or not isinstance(call.head, Defined):
                    continue
                τ = type_in(call.term, goal.Γ)
                starts = [i for i in self.measures.changing(call.head) if not call.arguments[i].free]
                for i, (x, σ) in enumerate(parameters(call.head)):
                    if starts != [i] or σ not in (NAT, Arrow(τ, τ)) or (σ == NAT and τ != NAT):
                        continue
                    a, Γ = Var(x := fresh(x, goal.Γ)), {**goal.Γ, x: σ}
                    general = apply(call.head, [*call.arguments[:i], a, *call.arguments[i + 1 :]])
                    pairs = [(replaced(mine, {call.term: general}), other)] * (goal.relation == "=")
                    for left, t in [*pairs, (general, call.term)]:
                        ways = [Binary("+", a, t), Binary("*", a, t)] if σ == NAT else _passed_on(a, t, τ == NAT)
                        found = (stated(left, "=", way, Γ) for way in ways if type_in(t, Γ) == τ == type_in(left, Γ))
                        yield from islice(filter(self.tester.plausible, found), 1)


def _passed_on(continuation: Term, t: Term, number: bool) -> list[Term]:
    """The second needs t even if the continuation does not."""
    passed = App(continuation, t)
    return [passed, If(Binary("=", t, Num(0)) if number else t, passed, passed)]
