"""Terms, conditions and statements as mathematics.

In a proof a recursion is a function of the variables that it captures. If those are always the same variables, they are
left out, as the user left them out. That is known only at the end, so everything is written twice: see `written`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from denote.proofs.core import type_in
from denote.proofs.goals import NOTHING, Goal, Recursion
from denote.proofs.rules import Condition, Proof, Statement, Variables
from denote.provers.recursions import leading_functions, untyped
from denote.provers.simplifying import truth
from denote.provers.tidying import uses
from denote.working.blocks import listed
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.conditions import positive
from denote.working.proofs.notes import Head, Note
from operational.syntax.printer import Level, show
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    COMPARISONS,
    App,
    Binary,
    Bool,
    Defined,
    Fun,
    If,
    Let,
    Num,
    Term,
    Var,
    apply,
    is_omega,
    spine,
    unfold,
)

T = TypeVar("T")
Instance = tuple[Term, tuple[Term, ...]]
"""A recursion, and what stands for the variables that it captures."""

_SIGNS = {" == ": " = ", " != ": " ≠ ", " <= ": " ≤ ", " >= ": " ≥ ", " * ": " · ", " - ": " − "}
FIRST = "₀"
"""After the name of an iterate, it makes that of the first."""
INDICES = dict(zip("kjimlp", "ₖⱼᵢₘₗₚ", strict=True))


def written(write: Callable[[Writer], T], names: Abbreviations, *proofs: Proof) -> T:
    """What `write` makes, once a first run has shown which names are needed."""
    write(writer := Writer(names))
    writer.settle({x for proof in proofs for use in uses(proof) for x, term in use.instance if term != Var(x)})
    return write(writer)


class Writer:
    def __init__(self, names: Abbreviations) -> None:
        self.names, self.shop = names, names.shop
        self.variables: set[str] = set()
        self.seen: dict[Term, dict[tuple[Term, ...] | None, None]] = {}
        """For each recursion, what it has captured; None where those were no variables of a goal."""
        self.titles: dict[Instance, str] = {}
        self.iterates: dict[str, tuple[Term, str]] = {}
        """For the name of each iterate, its recursion and its index."""
        self.defined: dict[Term, None] = {}

    def settle(self, varied: set[str]) -> None:
        """Give each recursion its name: one for each of its instances, if what it captures can be left out."""
        self.equations()
        taken = {*self.variables, *self.names.definitions.values()}
        for recursion, instances in self.seen.items():
            given = self.shop.recursions.given.get(untyped(unfold(recursion)))
            sets = {frozenset(x for t in captured for x in t.free) for captured in instances if captured}
            silent = None not in instances and not given and len(sets) == 1 and varied.isdisjoint(*sets)
            for captured in instances if silent else [()]:
                self.titles[recursion, captured or ()] = name = fresh(given or Recursion.of(recursion).fix.name, taken)
                taken.add(name)

    def index(self, depth: int) -> str:
        """The letter that counts iterates, inside so many other fixed-point inductions."""
        letters = [k for k in INDICES if k not in self.variables] or list(INDICES)
        return letters[depth % len(letters)]

    # Terms

    def term(self, term: Term, goal: Goal, side: Level | None = None) -> str:
        """As a `side` of a relation, it is bracketed unless it holds together more tightly than that level."""
        shown = self.shown(term, goal, frozenset())
        text, level = _signed(show(shown)), shown.layout().level
        return f"({text})" if side is not None and side <= level <= Level.COMPARISON else text

    def shown(self, term: Term, goal: Goal, bound: frozenset[str]) -> Term:
        """A term to be printed. Its variables are in the goal's Γ, and some were `bound` on the way here."""
        self.shop.budget.tick()
        head, arguments = spine(term)
        if found := self.title(head, arguments, bound):
            title, arguments = found
            return apply(title, [_closed(self.shown(t, goal, bound)) for t in arguments])
        match term:
            case Var(x):
                self.variables.add(x)
            case App(Fun(x, _, _) as function, argument) if x in self.names.lets and not self.names.covers(function):
                inner = self.shown(function, goal, bound)
                return Let(x, _closed(self.shown(argument, goal, bound)), inner.parts()[0][1])
            case App(t, u):
                return App(self.shown(t, goal, bound), _closed(self.shown(u, goal, bound)))
            case Fun(x, τ, body) if τ:
                self.variables.add(x)
                known = tuple(c for c in goal.conditions if x not in c.term.free)
                inside = replace(goal, Γ={**goal.Γ, x: τ}, conditions=known)
                return Fun(x, None, self.shown(body, inside, bound | {x}))
            case Let(x, t, u):
                return self.shown(substitute(u, {x: t}), goal, bound)
            case If(test, t, u):
                then, otherwise = (goal.case([truth(test, holds)]) for holds in (True, False))
                first, second = _closed(self.shown(test, goal, bound)), _closed(self.shown(t, then, bound))
                return If(first, second, self.shown(u, otherwise, bound))
            case Binary("-", t, u) if not self.is_exact(t, u, goal):
                term = Binary("∸", t, u)
        return term.map(lambda part: self.shown(part, goal, bound))

    def is_exact(self, t: Term, u: Term, goal: Goal) -> bool:
        """Whether a subtraction is sure not to stop at 0."""
        return self.shop.conventions.integers or self.shop.scene(goal).at_least(t, u)

    def title(self, head: Term, arguments: list[Term], bound: frozenset[str]) -> tuple[Term, list[Term]] | None:
        """The name for the head of an application, if it has one, and the arguments that are left to show."""
        if isinstance(head, Defined):
            if _is_fix(head):
                return Var("fix"), arguments
            name, arguments = self.recursion(head, arguments, bound)
            return Var(name), arguments
        if isinstance(head, Var) and (x := head.name.removesuffix(FIRST)) in self.iterates:
            return self.iterate(x, "{}" if x == head.name else FIRST, arguments, bound)
        if is_omega(head):
            return Var("⊥"), arguments
        if (x := self.names.stages.get(head, "")) in self.iterates:
            return self.iterate(x, "{}₊₁", arguments, bound)
        if head in self.names.definitions:
            if self.names.definitions[head] != "por":
                self.defined[head] = None
            return Var(self.names.definitions[head]), arguments
        return None

    def recursion(self, head: Term, arguments: list[Term], bound: frozenset[str]) -> tuple[str, list[Term]]:
        count = len(Recursion.of(head).parameters)
        captured = tuple(arguments[:count])
        plain = len({t for t in captured if isinstance(t, Var) and t.name not in {*bound, *self.iterates}}) == count
        self.seen.setdefault(head, {})[captured if plain else None] = None
        if (head, captured) in self.titles:
            return self.titles[head, captured], arguments[count:]
        return self.titles.get((head, ()), str(head.layout().pieces[0])), arguments

    def iterate(self, x: str, subscript: str, arguments: list[Term], bound: frozenset[str]) -> tuple[Term, list[Term]]:
        recursion, k = self.iterates[x]
        name, arguments = self.recursion(recursion, arguments, bound)
        return Var(name + subscript.format(INDICES[k])), arguments

    # Definitions

    def is_familiar(self, recursion: Term) -> bool:
        """Whether it has the name, and the parameters, that the user gave it."""
        r, titles = Recursion.of(recursion), [(c, name) for (t, c), name in self.titles.items() if t == recursion]
        if given := self.shop.recursions.given.get(untyped(unfold(recursion))):
            return titles == [((), given)]
        names = [name.rstrip("'") for name in self.titles.values()]
        return (
            names.count(r.fix.name) == 1
            and r.fix.name in self.names.recursive
            and len(titles[0][0]) == len(r.parameters)
        )

    def instances(self, recursion: Term) -> Iterator[tuple[Term, Goal]]:
        """A recursion with the variables that it captures, under each of its names, and a goal that has those."""
        own = [(p.name, p.type) for p in Recursion.of(recursion).parameters]
        for captured in [captured for r, captured in self.titles if r == recursion] or [()]:
            variables = captured or [Var(x) for x, _ in own]
            Γ = {str(x): τ for x, (_, τ) in zip(variables, own, strict=True) if τ}
            yield apply(recursion, variables), replace(NOTHING, Γ=Γ)

    def equation(self, call: Term, goal: Goal, new: Term | None = None, old: Term | None = None) -> str:
        """A recursion's equation; or that which gives the iterate `new` from the `old`, or from nothing."""
        head, captured = spine(call)
        r = Recursion.of(head)
        own = {x: τ for x, τ in [*((p.name, p.type) for p in r.parameters), (r.fix.name, r.fix.type)] if τ}
        given = {p.name: t for p, t in zip(r.parameters, captured, strict=True)}
        body = substitute(self.names.named(r.fix.body, own), given | {r.fix.name: apply(old or head, captured)})
        Γ = {**goal.Γ, **{x: type_in(head, {}) for t in (new, old) if t for x in t.free}}
        return self.defining(apply(new or head, captured), body, replace(goal, Γ=Γ), bool(new and not old))

    def defining(self, call: Term, body: Term, goal: Goal, undefined: bool = False) -> str:
        own = leading_functions(body)
        goal = replace(goal, Γ={**goal.Γ, **{p.name: p.type for p in own if p.type}})
        right = self.shown(own[-1].body if own else body, goal, frozenset(goal.Γ) - call.free)
        left = self.term(apply(call, [Var(p.name) for p in own]), goal)
        return f"{left} = {'⊥' if undefined else _signed(show(right))}"

    def equations(self) -> tuple[dict[Term, list[str]], list[str]]:
        """Those of the recursions that have been written, and of the other definitions."""
        recursions, others = dict[Term, list[str]](), dict[Term, str]()
        while new := [t for t in (*self.seen, *self.defined) if t not in recursions and t not in others]:
            for t in new:
                if t in self.defined:
                    others[t] = self.defining(t, t, NOTHING)
                else:
                    recursions[t] = [] if _is_fix(t) else [self.equation(*each) for each in self.instances(t)]
        return recursions, list(others.values())

    # Conditions and statements

    def condition(self, condition: Condition, goal: Goal) -> str:
        condition = positive(condition)
        if condition.outcome == "true" and _is_comparison(condition.term):
            return self.term(condition.term, goal)
        outcome = "≠ ⊥" if condition.outcome == "value" else f"= {condition.outcome}"
        return f"{self.term(condition.term, goal, Level.ANY)} {outcome}"

    def conditions(self, conditions: Sequence[Condition], goal: Goal) -> str:
        """As prose."""
        if between := _interval(conditions):
            low, t, high = between
            return f"`{self.term(low, goal)}{self.term(high, goal).removeprefix(self.term(t, goal))}`"
        return ", ".join(f"`{self.condition(condition, goal)}`" for condition in conditions)

    def relation(self, left: Term, relation: str, right: Term, goal: Goal) -> str:
        left, right = (self.names.stated(side, goal.Γ) for side in (left, right))
        if relation == "=" and right == Bool(True) and _is_comparison(left):
            return self.term(left, goal)
        relation = "=" if is_omega(right) else relation
        return f"{self.term(left, goal, Level.ANY)} {relation} {self.term(right, goal, Level.COMPARISON)}"

    def statement(self, statement: Statement, goal: Goal) -> str:
        """As prose."""
        inner = goal.lemma(statement)
        said = f"`{self.relation(statement.left, statement.relation, statement.right, inner)}`"
        return said + self.quantified(statement.variables, statement.conditions, inner)

    def for_all(self, goal: Goal) -> str:
        """A goal as prose, with all the variables in its sides."""
        variables = tuple((x, τ) for x, τ in goal.Γ.items() if x in goal.left.free | goal.right.free)
        return self.statement(Statement(variables, (), goal.left, goal.relation, goal.right), goal)

    def quantified(self, variables: Variables, conditions: Sequence[Condition], goal: Goal) -> str:
        numbers = [c.term for c in conditions if c.outcome == "value" and isinstance(c.term, Var)]
        others = [c for c in conditions if c.term not in numbers or c.outcome != "value"]
        provided = listed(f"`{self.condition(c, replace(goal, conditions=()))}`" for c in others) if others else ""
        if not variables:
            return f", if {provided}" * bool(provided)
        ranges = [f"`{x} ≠ ⊥`" if Var(x) in numbers else f"`{x}`" for x, _ in variables]
        self.variables.update(dict(variables))
        return f", for all {listed(ranges)}" + f" with {provided}" * bool(provided)

    def measure(self, parts: Sequence[Term], goal: Goal) -> str:
        text = ", ".join(self.term(part, goal) for part in parts)
        return f"({text})" if len(parts) > 1 else text

    def notes(self, notes: Iterable[Note], goal: Goal) -> str:
        return "; ".join(dict.fromkeys(self.note(note, goal) for note in notes))

    def note(self, note: Note, goal: Goal) -> str:
        def one(thing: Term | Head | Condition | Statement) -> str:
            match thing:
                case Head(call):
                    head, arguments = spine(call)
                    title, _ = self.title(head, arguments, frozenset()) or (head, ())
                    return show(title)
                case Condition():
                    return self.condition(thing, goal)
                case Statement(_, _, left, relation, right):
                    return self.relation(left, relation, right, goal)
            return self.term(thing, goal)

        return note.words.format(*(f"`{one(thing)}`" for thing in note.about))


def _closed(shown: Term) -> Term:
    """In brackets, if it would run on to the right. The printer needs none there, but a reader does."""
    return Var(f"({show(shown)})") if shown.layout().level is Level.ANY else shown


def _signed(text: str) -> str:
    for plain, sign in _SIGNS.items():
        text = text.replace(plain, sign)
    return text


def _is_fix(recursion: Term) -> bool:
    """Whether it is the operator, `fun F. fix x. F x`."""
    r = Recursion.of(recursion)
    return len(r.parameters) == 1 and r.fix.body == App(Var(r.parameters[0].name), Var(r.fix.name))


def _is_comparison(term: Term) -> bool:
    return isinstance(term, Binary) and term.op in COMPARISONS


def _interval(conditions: Sequence[Condition]) -> tuple[Term, Term, Term] | None:
    """Two bounds on one term, as `low < t`, t and `t < high`."""
    tests = sorted(
        (c.term for c in conditions if c.outcome == "true" and isinstance(c.term, Binary)), key=lambda t: t.op
    )
    match tests:
        case [Binary("<" | "<=", t, Num()) as high, Binary(">" | ">=" as op, u, Num() as low)] if t == u:
            return (Binary(op.replace(">", "<"), low, t), t, high) if len(conditions) == 2 else None
    return None
