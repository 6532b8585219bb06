"""Sets of arguments that a recursion never leaves.

Suppose that an iterate is ⊥ on a set S, and anything at all elsewhere. If the next iterate is then ⊥ on S too, so is
the fixed point. The search starts from all the clauses that some calls meet, and drops any that a further call may not.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from denote.proofs.core import bottom, type_in
from denote.proofs.goals import Goal
from denote.proofs.rules import HOLE, Condition, Statement, Unfold
from denote.proofs.solver import INTERPRETED, Formula, ask
from denote.provers.calls import Call, calls_in, parts_of, unfolding
from denote.provers.clauses import Clause, clauses
from denote.provers.conjectures import having_values, stated
from denote.provers.measures import guarded_calls
from denote.provers.recursions import parameters
from denote.provers.scenes import EFFORT, Workshop
from denote.provers.testing import numerals
from operational.numbers import from_digits
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Bool, Fun, Num, Var
from operational.syntax.types import NAT, Type

_MAX_ROUNDS = 25
_VALUE = re.compile(r"\(c?([bn]\d+) (\w+|\(- \d+)\)")


class Escape(NamedTuple):
    """A call that leaves the set, and the clauses that it still meets."""

    call: Call | None
    kept: list[Clause]


class Trap:
    """The search for a set that holds the closed calls `seen`. An argument that they all share stays as it is."""

    def __init__(self, seen: Sequence[Call], shop: Workshop) -> None:
        self.shop, self.Γ, arguments = shop, dict[str, Type](), []
        samples: list[dict[str, int]] = [{} for _ in seen]
        bound = _bound_in(seen)
        columns = zip(*(call.arguments for call in seen), strict=True)
        for (x, τ), column in zip(parameters(seen[0].head), columns, strict=False):
            constants = [t.value for t in column if isinstance(t, Num | Bool)]
            if len(constants) < len(seen) and len(set(column)) == 1:
                arguments.append(column[0])
                continue
            self.Γ[x := fresh(x, {*bound, *self.Γ})] = τ
            arguments.append(Var(x))
            for sample, c in zip(samples, constants, strict=True) if len(constants) == len(seen) else ():
                sample[x] = c
        self.call = seen[0]._replace(arguments=tuple(arguments))
        self.names, self.clauses = (
            list(samples[0]),
            clauses(samples, numerals(seen[0].term, seen[0].head), shop.conventions.integers),
        )
        self.goal = Goal(Num(0), "=", Num(0), self.Γ, having_values(self.names, shop.by_value))
        self.scene = shop.scene(self.goal)
        self.body = unfolding(self.call, self.scene).right
        self.calls = [(goal, call) for goal, call in guarded_calls(self.body, self.goal, shop) if self.is_own(call)]

    def is_own(self, call: Call) -> bool:
        pairs = zip(self.call.arguments, call.arguments, strict=False)
        alike = call.head == self.call.head and len(call.arguments) == len(self.call.arguments)
        return alike and all(mine.free or mine == theirs for mine, theirs in pairs)

    def find(self, elsewhere: Callable[[Call], Statement | None] | None = None) -> list[Clause] | None:
        """As few clauses as will do. Where a call leaves the set, `elsewhere` may find that it is ⊥ all the same."""
        known: list[Statement] = []
        kept = [] if self.escape([], known) is None else self.clauses
        for _ in range(_MAX_ROUNDS):
            if (escape := self.escape(kept, known)) is None:
                return self.pruned(kept, known)
            lost = any(clause.exact for clause in kept if clause not in escape.kept)
            if lost and elsewhere and escape.call and (other := elsewhere(escape.call)):
                known.append(other)
            elif len(escape.kept) < len(kept):
                kept = escape.kept
            else:
                break
        return None

    def pruned(self, kept: list[Clause], known: list[Statement]) -> list[Clause]:
        for clause in kept[:8]:
            if self.escape([clause], known) is None:
                return [clause]
        relating = [clause for clause in kept if len(clause.condition.term.free) > 1]
        if 0 < len(relating) < len(kept) and self.escape(relating, known) is None:
            kept = relating  # Bounds on each argument may need each other, and so could not go one by one.
        for clause in reversed(kept):
            if self.escape(fewer := [c for c in kept if c is not clause], known) is None:
                kept = fewer
        return kept

    def statement(self, kept: Sequence[Clause]) -> Statement:
        conditions = [clause.condition for clause in kept]
        bounded = {x for condition in conditions for x in condition.term.free}
        conditions += having_values([x for x in self.names if x not in bounded], self.shop.by_value)
        return stated(self.call.whole, "⊑", bottom(type_in(self.call.whole, self.Γ)), self.Γ, conditions)

    def at(self, conditions: Sequence[Condition], pattern: Call, call: Call) -> Formula:
        """Whether a call's arguments meet conditions on the pattern's. ⊥ is below whatever does."""
        given = {x.name: t for x, t in zip(pattern.arguments, call.arguments, strict=True) if isinstance(x, Var)}
        instances = [replace(c, term=substitute(c.term, given)) for c in conditions]
        either = [(self.scene.formula(c), self.scene.formula(Condition(c.term, "⊥"))) for c in instances]
        return self.scene.situation.every(*(self.scene.situation.some(*ways) for ways in either))

    def escape(self, kept: list[Clause], known: list[Statement]) -> Escape | None:
        """None if the body is ⊥ on the set, given that the calls in the set, and those `known`, are."""
        here, scene = self.scene.situation, self.scene
        sets = [([c.condition for c in kept], self.call), *((s.conditions, calls_in(s.left, scene)[0]) for s in known)]
        given, watched = [here.given, scene.formula(*sets[0][0]), scene.formula(Condition(self.body, "value"))], []
        for goal, call in self.calls:
            defined = scene.formula(Condition(call.whole, "value"))
            inside = [self.at(conditions, pattern, call) for conditions, pattern in sets if pattern.head == call.head]
            given.append(here.negation(here.every(defined, here.some(*inside))))
            if len(calls_in(call.term, scene)) > 1 and call.place is HOLE:  # It may need its argument.
                given.append(here.fact(Unfold(call.head, call.around_head)))
            meets = [self.at([clause.condition], self.call, call) for clause in kept]
            watched.append((call, here.every(defined, scene.formula(*goal.conditions)), meets))
        given += here.laws(given, monotone=True, depth=0)
        if here.entail(given, False, EFFORT):
            return None
        unknowns = {x: here.ρ[x].content for x in self.names if self.Γ[x] == NAT}
        values = _model(self, given, [p for _, live, meets in watched for p in (live, *meets)], list(unknowns.values()))
        best = Escape(None, kept)
        for call, live, meets in watched if values else ():
            still = [clause for clause, p in zip(kept, meets, strict=True) if values.get(p, p) in (True, "true")]
            if values.get(live, live) in (True, "true") and (best.kept is kept or len(still) > len(best.kept)):
                point = {x: Num(_number(values.get(n, "0"))) for x, n in unknowns.items()}
                closed = Call(call.head, tuple(substitute(t, point) for t in call.arguments), call.place)
                best = Escape(None if closed.whole.free else closed, still)
        return best


def _bound_in(calls: Sequence[Call]) -> set[str]:
    """In a simple term, no variable of the goal has the name of a bound one."""
    return {t.name for call in calls for t in parts_of(call.whole) if isinstance(t, Fun)}


def _model(trap: Trap, given: list[Formula], watched: list[Formula], numbers: list[str]) -> dict[Formula, str]:
    here = trap.scene.situation
    booleans = [p for p in dict.fromkeys(watched) if isinstance(p, str)]
    used = here.reach([*given, *booleans], {})
    names = [*(f"c{p}" for p in booleans), *(n for n in numbers if n in used)]
    question = f"(get-value ({' '.join(names)}))"
    reply = ask(INTERPRETED + here.script(given, booleans), here.budget, EFFORT, then=question)[1] if names else ""
    return dict(_VALUE.findall(reply))


def _number(text: str) -> int:
    return from_digits(text) if text.isdigit() else -from_digits(text.removeprefix("(- "))
