"""The search for a derivation, given rules that say how to prove one goal from others.

A rule is a generator. It yields each premise and is sent its value; then it returns its own name, with
either its value or a `Last` premise whose value it shares. The search keeps its own stack, so it can go
to any depth, and can run the two sides of a `Race` in turns.

A smallest derivation never has a judgement above itself. So a goal that comes up again while it is still
being proved has no derivation there: it loops.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Generator, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from operational.derivations import MAX_JUDGEMENTS, Derivation
from operational.evaluation.primitives import Depends, NoValue, brief
from operational.limits import Budget, Exhausted
from operational.syntax.terms import Term

Goal = TypeVar("Goal")
Rule = Generator[Any, Any, tuple[str, Any]]

_TURN = 32
_WATCH_ALL, _WATCH_EVERY = 2000, 100  # Far from the root, watching a few goals still finds every loop.


class Last:
    __slots__ = ("goal",)

    def __init__(self, goal: object) -> None:
        self.goal = goal


class Race(NamedTuple):
    """Two premises, of which one is enough if it `wins`. The rule is sent the values that were needed."""

    left: Any
    right: Any


class Loop(NoValue):
    def __init__(self, cycle: list[Term]) -> None:
        super().__init__(cycle)
        self.cycle = cycle

    def __str__(self) -> str:
        return f"it loops: evaluating {brief(self.cycle[0])} leads back to that term"


class Rules(ABC, Generic[Goal]):
    @abstractmethod
    def rule(self, goal: Goal) -> Rule: ...

    @abstractmethod
    def is_value(self, goal: Goal, /) -> bool:
        """Whether the goal is its own value, by the rule Val."""

    @abstractmethod
    def key(self, goal: Goal) -> Hashable | None:
        """What equal goals share, or None for a goal that no loop needs to pass through."""

    @abstractmethod
    def term(self, goal: Goal) -> Term:
        """The term that a goal or value stands for."""

    @abstractmethod
    def wins(self, value: Goal) -> bool: ...

    def doubt(self, value: Goal) -> Depends | None:
        """Of a value that does not win a race: why it might, in some instance."""
        return None


@dataclass(eq=False)
class _Thread:
    goal: Any
    node: Derivation | None  # Where the next judgement is recorded, as a premise.
    parent: _Thread | None = None
    open_goals: dict[Hashable, Any] = field(default_factory=dict)
    stack: list[tuple[Rule | None, Derivation | None, int, int]] = field(default_factory=list)
    children: list[_Thread] = field(default_factory=list)
    depth: int = 0
    value: Any = None
    failure: NoValue | None = None
    over: bool = False


class Search(Generic[Goal]):
    """With `record`, `derivation` afterwards holds the tree, or as much of it as was tried."""

    def __init__(self, rules: Rules[Goal], budget: Budget, record: bool = False) -> None:
        self.rules = rules
        self.budget = budget
        self.record = record
        self.room = MAX_JUDGEMENTS
        self.top: Derivation | None = None
        self.waiting: deque[_Thread] = deque()

    @property
    def derivation(self) -> Derivation | None:
        return self.top.premises[0] if self.top and self.top.premises else None

    def prove(self, goal: Goal) -> Goal:
        """The goal's value. Raises `NoValue` if it has none, and `Exhausted` at a bound."""
        self.top = Derivation(self.rules.term(goal)) if self.record else None
        root = _Thread(goal, self.top)
        self.waiting.append(root)
        while not root.over:
            thread = self.waiting.popleft()
            if not thread.over:
                self.give_turn(thread)
        if root.failure:
            raise root.failure
        value: Goal = root.value
        return value

    def give_turn(self, thread: _Thread) -> None:
        try:
            self.advance(thread)
        except NoValue as failure:
            thread.over, thread.failure = True, failure.with_traceback(None)
            if thread.node:
                thread.node.note = "repeats" if isinstance(failure, Loop) else str(failure)
        while thread.over and thread.parent:
            thread = self.settle(thread.parent, thread)

    def advance(self, thread: _Thread) -> None:
        rules, stack, open_goals, tick = self.rules, thread.stack, thread.open_goals, self.budget.tick
        goal, value, depth, turn = thread.goal, thread.value, thread.depth, _TURN
        rule: Rule | None
        while True:
            if goal is not None:
                if self.waiting and not (turn := turn - 1):
                    thread.goal, thread.depth = goal, depth
                    return self.waiting.append(thread)
                tick()
                if thread.node:
                    thread.node = self.open_judgement(thread.node, goal)
                if rules.is_value(goal):
                    if thread.node:
                        thread.node.rule, thread.node.result = "Val", rules.term(goal)
                    goal, value = None, goal
                    continue
                if (key := rules.key(goal)) is not None:
                    if key in open_goals:
                        raise self.loop(open_goals, key)
                    depth += 1
                    if depth < _WATCH_ALL or not depth % _WATCH_EVERY:
                        open_goals[key] = goal
                rule, value = rules.rule(goal), None
            elif not stack:
                thread.over, thread.value = True, value
                return None
            else:
                rule, thread.node, depth, watched = stack.pop()
                if rule is None:  # A conclusion that has waited for its last premise.
                    assert thread.node
                    thread.node.result = rules.term(value)
                    continue
                while len(open_goals) > watched:
                    open_goals.popitem()
            try:
                goal = rule.send(value)
            except StopIteration as stop:
                name, value = stop.value
                goal = value.goal if type(value) is Last else None
                if node := thread.node:
                    node.rule = name
                    if goal is None:
                        node.result = rules.term(value)
                    else:
                        stack.append((None, node, depth, len(open_goals)))
            else:
                stack.append((rule, thread.node, depth, len(open_goals)))
                if type(goal) is Race:
                    return self.fork(thread, goal)

    def open_judgement(self, conclusion: Derivation, goal: Goal) -> Derivation:
        term = self.rules.term(goal)
        self.room -= 1 + term.size // 25
        if self.room < 0 and conclusion is not self.top:
            raise Exhausted("the derivation grew too large to keep")
        conclusion.premises.append(Derivation(term))
        return conclusion.premises[-1]

    def loop(self, open_goals: dict[Hashable, Any], key: Hashable) -> Loop:
        goals = list(open_goals.values())
        start = next(i for i, goal in enumerate(goals) if goal is open_goals[key])
        return Loop([self.rules.term(goal) for goal in goals[start:]])

    def fork(self, thread: _Thread, race: Race) -> None:
        inherited = thread.open_goals if len(thread.open_goals) < _WATCH_EVERY else {}
        for goal in race:
            thread.children.append(_Thread(goal, thread.node, thread, dict(inherited)))
        self.waiting += thread.children

    def settle(self, parent: _Thread, finished: _Thread) -> _Thread:
        """One side of a race is over. If that decides it, the parent goes on, or fails."""
        won = not finished.failure and self.rules.wins(finished.value)
        if not won and not all(child.over for child in parent.children):
            return parent
        needed = [finished] if won else parent.children
        if parent.node and won:  # The sides were opened in order, though the second may not have been yet.
            parent.node.premises = [parent.node.premises[parent.children.index(finished)]]
        abandoned, parent.children = list(parent.children), []
        for thread in abandoned:
            thread.over = True
            abandoned += thread.children
        failures = [failure for child in needed if (failure := child.failure or self.rules.doubt(child.value))]
        parent.failure = max(failures, key=lambda failure: isinstance(failure, Depends), default=None)
        parent.over = parent.failure is not None
        parent.goal, parent.value = None, [child.value for child in needed]
        self.waiting.append(parent)
        return parent
