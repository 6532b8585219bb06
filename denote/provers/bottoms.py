"""Proofs that a closed term is ⊥.

A term is ⊥ if a call that it needs is. So follow the calls, each needed by the one before, until one is plainly ⊥,
comes round again, or lies in a set of arguments that its recursion never leaves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from more_itertools import chunked

from denote.proofs.checker import Checked
from denote.proofs.core import bottom, type_in
from denote.proofs.goals import NOTHING
from denote.proofs.rules import HOLE, Calculation, Monotonicity, Proof, Reason, Statement, Step, Unfold, Use
from denote.provers.attempts import finished
from denote.provers.calls import Call, Fact, calls_in, parts_of, replaced, unfolding
from denote.provers.cases import evaluated
from denote.provers.clauses import Clause
from denote.provers.methods import Methods
from denote.provers.simplifying import needs, simplified, truth
from denote.provers.traps import Trap
from denote.symbolic.spines import order
from operational.syntax.substitution import substitute
from operational.syntax.terms import (
    PROJECTIONS,
    App,
    Binary,
    Bool,
    Defined,
    Fun,
    If,
    Num,
    Por,
    Project,
    Term,
    Unary,
    Var,
    is_omega,
)

_SAMPLES = 6
_FIRST_LOOK = 8
_LONGEST_CYCLE = 4
_QUICK_TRAP = 2_500
_PER_LEMMA = 25
_MAX_PHASES = 3
_OR_ELSE = "; or else "


class Why(NamedTuple):
    """The reasons for a step that shows a term to be ⊥, and the same in words."""

    reasons: tuple[Reason, ...]
    words: str


@dataclass
class Known:
    """What is proved ⊥ so far. The cells of a table share it."""

    lemmas: dict[str, tuple[Statement, Proof]] = field(default_factory=dict)
    sets: dict[str, list[Clause]] = field(default_factory=dict)
    """For each lemma that is about a set, the clauses that make it."""
    checked: Checked = field(default_factory=Checked)


class Bottoms:
    """Follows up to `length` calls, and gives each side computation `steps`. A `brief` search passes over a recursion
    that is counting down."""

    def __init__(self, methods: Methods, known: Known, length: int, steps: int, brief: bool = False) -> None:
        self.methods, self.shop, self.known = methods, methods.shop, known
        self.length, self.steps, self.brief = length, steps, brief
        self.scene = self.shop.scene(NOTHING)
        self.values: dict[Term, Fact | None] = {}
        self.entered: set[Call] = set()
        self.cut_short = False
        self.phases = self.forks = 0

    def term(self, term: Term) -> Why | None:
        """For a simple term of ground type."""
        term, reasons, open_calls = self.settled(term)
        found = Why((), "a part that it needs has no value") if is_omega(term) else None
        for call in open_calls:
            found = found or self.call(call)
        ways = [term.then, term.otherwise] if isinstance(term, If) else []
        if isinstance(term, Por):  # Each side must be false or ⊥, and one ⊥.
            ways = [term.left, term.right]
        self.forks += bool(ways and not found)
        worth_it = ways and not found and self.forks <= self.length
        if worth_it and (first := self.term(ways[0])) and (second := self.term(ways[1])):
            found = Why(first.reasons + second.reasons, _either(first.words, second.words))
        return found and found._replace(reasons=(*reasons, *found.reasons))

    def settled(self, term: Term, plain: bool = False) -> tuple[Term, list[Reason], list[Call]]:
        """The term with the needed calls that end quickly worked out; the reasons; and the other needed calls.
        If `plain`, a lone call that must give the term a value by having one is not worked out."""
        reasons: list[Reason] = []
        while True:
            self.shop.budget.spend(1 + term.size // 20)
            calls = calls_in(term, self.scene)
            needed = [self.observed(c) for c in calls if self.is_needed(c, term)]
            needed = [c for c in needed if c.place is HOLE or not self.scene.meets(truth(_exists(c.whole), True))]
            risky = any(isinstance(t, If | Unary | Por) or is_omega(t) or _divides(t) for t in parts_of(term))
            facts = [] if plain and len(calls) == 1 and not risky else [self.value(call) for call in needed]
            if not (fact := next(filter(None, facts), None)):
                return term, reasons, needed[:: -1 if self.shop.by_value else 1]
            reasons.append(fact.reason)
            term = simplified(replaced(term, {fact.left: fact.right}), self.scene)

    def is_needed(self, call: Call, term: Term) -> bool:
        """By name, a function may be needed in one place, and stand in others that are not."""
        by_value = self.shop.by_value
        return needs(term, call.term, by_value) and (by_value or needs(term, call.whole, by_value))

    def observed(self, call: Call) -> Call:
        """By value, a call may be ⊥ at a function type. Then it stands where only that matters."""
        τ = type_in(call.term, {})
        return call._replace(place=App(Fun("g", τ, Num(0)), HOLE) if order(τ) and self.shop.by_value else call.place)

    def value(self, call: Call) -> Fact | None:
        if call.place is HOLE and call.term not in self.values:
            self.values[call.term] = evaluated(call.term, self.shop, self.steps)
        return self.values.get(call.term)

    def call(self, call: Call) -> Why | None:
        """A call may come round again in one way of a fork that it has led to."""
        if call in self.entered:
            return self.covered(call) or self.cycle([call])
        self.entered.add(call)
        try:
            return self.followed(call)
        finally:
            self.entered.remove(call)

    def followed(self, call: Call) -> Why | None:
        trail: dict[Call, list[Reason]] = {}
        first, found = call, None
        while not (found := found or self.covered(call)):
            if call in trail:
                found = self.cycle([*trail][[*trail].index(call) :])
            elif _worth_a_look(len(trail)) and (seen := self.samples(list(trail))) and self.trap(seen):
                if at_once := self.covered(first):
                    return at_once
                continue
            if found or call in trail or len(trail) >= self.length:
                self.cut_short |= not found
                break
            fact = unfolding(call, self.scene)
            body, reasons, following = self.settled(fact.right, plain=True)
            trail[call] = [fact.reason, *reasons]
            if not following or isinstance(body, Por):
                found = self.term(body)
                break
            call = following[0]
            if len(following) > 1 and len(trail) < _FIRST_LOOK:  # The first may only be slow.
                call = next((c for c in following if not self.ends(c)), call)
        return found and self.retraced(trail, call, found)

    def ends(self, call: Call) -> bool:
        """Whether it looks as if the call is counting down."""
        following = [c for c in calls_in(unfolding(call, self.scene).right, self.scene) if c.head == call.head]
        return all(_counts_down([call, c]) for c in following)

    def retraced(self, trail: dict[Call, list[Reason]], last: Call, found: Why) -> Why:
        """A long trail is cut into lemmas, from its end back, to keep each step small."""
        reasons = found.reasons
        for part in chunked(reversed(trail), _PER_LEMMA):
            reasons = (*(reason for call in reversed(part) for reason in trail[call]), *reasons)
            if len(part) == _PER_LEMMA:
                reasons = (Use(self.add(self.undefined(part[-1].whole), calculation(reasons))),)
        return found._replace(reasons=reasons)

    def undefined(self, term: Term) -> Statement:
        return Statement((), (), term, "⊑", bottom(type_in(term, {})))

    def add(self, statement: Statement, proof: Proof) -> str:
        name = f"lemma {len(self.methods.lemmas) + 1}"
        self.methods.lemmas[name] = self.known.lemmas[name] = statement, proof
        return name

    def proved(self, statement: Statement, levels: int = 2) -> str | None:
        goal = NOTHING.lemma(statement)
        found = (finished(self.methods.by_iterates(goal, level)) for level in sorted({1, min(2, levels), levels}))
        proof = next(filter(None, found), None)
        return self.add(statement, proof) if proof else None

    def cycle(self, calls: list[Call]) -> Why | None:
        """A set that holds the cycle will serve other calls too, but it can be slow to find."""
        own = [call for call in calls if call.head == calls[0].head and len(call.arguments) == len(calls[0].arguments)]
        words = f"{_described(calls[0])} needs its own value"
        attempt = self.shop.budget.attempt
        if attempt(lambda: self.trap(own), _QUICK_TRAP) and (found := self.covered(calls[0])):
            return found._replace(words=words)
        if len(calls) <= _LONGEST_CYCLE and (name := self.proved(self.undefined(calls[0].whole), len(calls) + 1)):
            return Why((Use(name),), words)
        found = self.covered(calls[0]) if self.trap(own) else None
        return found and found._replace(words=words)

    def samples(self, trail: list[Call]) -> list[Call]:
        """The latest calls of the recursion that was entered most. Those with calls as arguments come second."""
        alike = [[c for c in trail if (c.head, c.place) == (call.head, call.place)] for call in trail[-3:]]
        own = max(alike, key=len)
        seen = ([call for call in own if len(calls_in(call.term, self.scene)) == 1] or own)[-_SAMPLES:]
        return [] if self.brief and _counts_down(seen) else seen

    def trap(self, seen: Sequence[Call]) -> bool:
        """Whether a new lemma is proved, about a set that holds these calls."""
        trap = Trap(seen, self.shop)
        for elsewhere in (None, self.elsewhere)[: 1 + (len(trap.names) > 1)]:
            if (kept := trap.find(elsewhere)) is not None:
                statement = trap.statement(kept)
                new = all(statement != other for other, _ in self.known.lemmas.values())
                if new and (name := self.proved(statement)):
                    self.known.sets[name] = kept
                    return True
                break
        return False

    def elsewhere(self, call: Call) -> Statement | None:
        """A set that holds a call which has left another."""
        self.phases += 1
        if self.phases > _MAX_PHASES:
            return None
        call = call._replace(arguments=tuple(simplified(t, self.scene) for t in call.arguments))
        nearby = Bottoms(self.methods, self.known, _FIRST_LOOK + 1, self.steps)
        nearby.phases = _MAX_PHASES
        found = nearby.call(call) and self.covered(call)
        return self.known.lemmas[found.reasons[0].name][0] if found and isinstance(found.reasons[0], Use) else None

    def covered(self, call: Call) -> Why | None:
        """The lemma about a set that holds the call."""
        for name, kept in self.known.sets.items():
            statement = self.known.lemmas[name][0]
            pattern = calls_in(statement.left, self.shop.scene(NOTHING.lemma(statement)))[0]
            if (pattern.head, len(pattern.arguments)) != (call.head, len(call.arguments)):
                continue
            given = {x.name: t for x, t in zip(pattern.arguments, call.arguments, strict=True) if isinstance(x, Var)}
            instances = [c.__class__(substitute(c.term, given), c.outcome) for c in statement.conditions]
            if substitute(statement.left, given) == call.whole and self.scene.formula(*instances) is True:
                return Why((Use(name, tuple(given.items())),), self.words(call, pattern, kept))
        return None

    def words(self, call: Call, pattern: Call, kept: list[Clause]) -> str:
        f = _described(call._replace(place=HOLE)).split()[0]
        where = " and ".join(clause.text for clause in kept)
        if any(isinstance(t, Project) for t in parts_of(call.place)):
            return f"no iterate of {f} gives {_described(pattern)} a value" + f" where {where}" * bool(kept)
        if not kept:
            scope = "on every argument" if all(t.free for t in pattern.arguments) else "whatever its other arguments"
            return f"{f} is ⊥ {scope}: no call of it ends without another call of {f}"
        return f"{_described(call)} is ⊥: where {where}, no call of {f} ends without another that is ⊥"


def calculation(reasons: Sequence[Reason]) -> Calculation:
    """If a functional is written out as an argument, the checker must look inside what that is given too."""
    written = [t for r in reasons if isinstance(r, Unfold) for t in parts_of(r.place) if isinstance(t, Fun)]
    depth = 1 + any(order(t.type) > 1 for t in written if t.type)
    return Calculation((Step("⊑", None, (*dict.fromkeys(reasons), Monotonicity())),), depth)


def _either(*words: str) -> str:
    return _OR_ELSE.join(dict.fromkeys(_OR_ELSE.join(words).split(_OR_ELSE)))


def _exists(term: Term) -> Term:
    return Binary("=", term, term)


def _divides(term: Term) -> bool:
    return isinstance(term, Binary) and term.op == "/"


def _described(call: Call) -> str:
    """As a student would write it, with _ for an argument that is no plain constant."""
    assert isinstance(call.head, Defined)
    return _in_place(call.place, " ".join([call.head.definition.name, *map(_shown, call.arguments)]))


def _shown(argument: Term) -> str:
    if isinstance(argument, Num) and abs(argument.value) < 10**30:
        return f"({argument})" if argument.value < 0 else str(argument)
    return str(argument) if isinstance(argument, Bool | Var) else "_"


def _in_place(place: Term, call: str) -> str:
    """With the projections that pick the part of a tuple that is meant."""
    match place:
        case Project(i, inner):
            text = _in_place(inner, call)
            return f"{PROJECTIONS[i]} {f'({text})' if ' ' in text else text}"
        case App(inner, argument) if HOLE.name in inner.free:
            return f"{_in_place(inner, call)} {_shown(argument)}"
    return call


def _counts_down(calls: Sequence[Call]) -> bool:
    columns = zip(*(call.arguments for call in calls), strict=False)
    numbers = [[t.value for t in column if isinstance(t, Num)] for column in columns]
    return any(len(ns) == len(calls) > 1 and all(m > n >= 0 for m, n in pairwise(ns)) for ns in numbers)


def _worth_a_look(length: int) -> bool:
    while length > _FIRST_LOOK and not length % 4:
        length //= 4
    return length == _FIRST_LOOK
