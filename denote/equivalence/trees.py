"""Unknown arguments as sequential decision trees, grown only as far as evaluation looks at them.

At a node that is not yet grown, evaluation forks: return a symbolic constant, diverge, or ask one of the
variables in scope and go on by its answer. Every argument that PCF can define behaves like such a tree,
and every finite tree is a PCF term.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from denote.definability.steps import cases, literal
from denote.proofs.tuples import leaves
from denote.symbolic.algebra import Ground, Number, equal, every, negation, substitute
from denote.symbolic.evaluator import Evaluator
from denote.symbolic.spines import eliminated, end_of, order, spines
from denote.symbolic.values import Environment, Function, Thunk, Undefined, Value, index
from operational.syntax.terms import Fun, Let, LetUnit, Pair, Term, Unit, Var, omega
from operational.syntax.types import BOOL, NAT, UNIT, Arrow, Compound, Product, Type

_RETURN, _DIVERGE = "return", "diverge"  # Any other option is what to ask.


@dataclass(eq=False)
class Node:
    type: Type
    scope: dict[Term, Type] = field(default_factory=dict)
    """What is worth asking: variables, and the parts of those that are pairs."""
    asked: tuple[tuple[Term, tuple[Ground, ...]], ...] = ()
    """By value, the functions that have been asked on the way here, and with what."""
    bound: int = 0
    is_value: bool = False
    form: Form | None = None

    def child(self, τ: Type, **changes: Any) -> Node:
        return replace(replace(self, type=τ, form=None, is_value=False), **changes)

    def binding(self, σ: Type, τ: Type) -> tuple[str, Node]:
        letters = "fgk" if isinstance(σ, Arrow) else "pqr" if isinstance(σ, Product) else "xyw"
        name = letters[self.bound % 3] + str(self.bound // 3 or "")
        return name, self.child(τ, scope=self.scope | dict(leaves(Var(name), σ)), bound=self.bound + 1)


class Constant(NamedTuple):
    value: Ground


class Abstraction(NamedTuple):
    name: str
    body: Node


class Couple(NamedTuple):
    first: Node
    second: Node


class Question(NamedTuple):
    asked: Term
    arguments: list[Node | int]
    """A number is the index of a projection."""
    type: Type
    """Of the answer."""
    following: Node
    """The model for each branch; or, where the answer is not ground, what comes next."""
    branches: list[tuple[Ground, Node]]
    answer: str | None = None
    """By value, the name for an answer that is a function or a pair."""


Form = Constant | Abstraction | Couple | Question | str


class Forest:
    """The trees of one search. Together they may hold `questions` questions.

    With `once`, no function is asked twice on a branch. That loses nothing if those asked are all constant.
    """

    def __init__(self, evaluator: Evaluator, questions: int, once: bool = False) -> None:
        self.evaluator, self.path = evaluator, evaluator.path
        self.questions = questions
        self.once = once
        self.cramped = False
        """Whether some tree could not be grown in every way, for want of questions or because of `once`."""

    def plant(self, τ: Type) -> tuple[Node, Thunk]:
        root = Node(τ, is_value=self.evaluator.by_value)
        return root, Thunk(partial(self.run, root, {}), type=τ)

    def run(self, node: Node, ρ: Environment) -> Value:
        ev = self.evaluator
        if node.form is None:
            self.grow(node)
        match node.form:
            case Constant(value):
                return value
            case Abstraction(name, body):
                return Function(lambda d: self.run(body, {**ρ, name: d}))
            case Couple(first, second):
                return ev.pair(Thunk(partial(self.run, first, ρ)), Thunk(partial(self.run, second, ρ)))
            case Question(asked, arguments, _, following, branches, function):
                answer = ev.value(asked, ρ)
                self.cramped |= self.once and bool(arguments) and not self.is_constant(answer, node.scope[asked])
                given = [index(a) if isinstance(a, int) else Thunk(partial(self.run, a, ρ)) for a in arguments]
                answer = ev.applied(answer, given)
                if function:
                    return self.run(following, {**ρ, function: Thunk(None, answer)})
                for known, branch in branches:
                    if self.path.decide(equal(answer, known)):
                        return self.run(branch, ρ)
                self.path.append(branches, (answer, following.child(following.type)))
                return self.run(branches[-1][1], ρ)
        raise Undefined("the context diverges here")

    def grow(self, node: Node) -> None:
        by_value, τ = self.evaluator.by_value, node.type
        option: Term | str = _RETURN
        if not node.is_value and (by_value or not isinstance(τ, Compound)):
            if by_value and (ground := [t for t, σ in node.scope.items() if σ in (NAT, BOOL)]):
                return self.path.set(node, "form", self.question(node, ground[0]))  # It has a value: asking is safe.
            open_ones = [t for t, σ in node.scope.items() if not (by_value and σ == UNIT)]
            self.cramped |= bool(open_ones) and not self.questions
            option = self.path.choose(lambda: [_RETURN, *(open_ones if self.questions else ()), _DIVERGE])
        if isinstance(option, Term):
            self.path.set(self, "questions", self.questions - 1)
            form: Form = self.question(node, option)
        else:
            form = self.result(node) if option == _RETURN else option
        return self.path.set(node, "form", form)

    def result(self, node: Node) -> Form:
        if isinstance(τ := node.type, Arrow):
            return Abstraction(*node.binding(τ.source, τ.target))
        if isinstance(τ, Product):
            return Couple(*(node.child(σ, is_value=self.evaluator.by_value) for σ in τ.parts()))
        return Constant(self.path.fresh(τ))

    def question(self, node: Node, asked: Term) -> Question:
        """Nothing is asked the same thing twice on one branch, as far as that can be told."""
        σ = node.scope[asked]
        if self.once or not isinstance(σ, Arrow):
            node = node.child(node.type, scope={t: υ for t, υ in node.scope.items() if t != asked})
        if not (self.evaluator.by_value and isinstance(σ, Arrow)):
            spine = self.path.choose(lambda: spines(σ)) if isinstance(σ, Arrow) else []
            arguments = [υ if isinstance(υ, int) else node.child(υ) for υ in spine]
            return Question(asked, arguments, end_of(σ, spine), node, [])
        argument = node.child(σ.source, is_value=True)
        if not order(σ.source):
            values = self.constants(argument)
            for earlier in (given for function, given in node.asked if function == asked):
                self.path.assume(negation(every(*map(equal, values, earlier))))
            node = node.child(node.type, asked=(*node.asked, (asked, values)))
        if isinstance(σ.target, Compound):
            answer, following = node.binding(σ.target, node.type)
            return Question(asked, [argument], σ.target, following, [], answer)
        return Question(asked, [argument], σ.target, node, [])

    def constants(self, data: Node) -> tuple[Ground, ...]:
        """Grow a new value that holds no function."""
        form = data.form = self.result(data)
        if isinstance(form, Couple):
            return *self.constants(form.first), *self.constants(form.second)
        assert isinstance(form, Constant)
        return (form.value,)

    def is_constant(self, function: Function, τ: Type) -> bool:
        """Whether it is plain that asking the function once tells all that there is to know of it."""
        term = function.origin[0] if function.origin else None
        assert isinstance(τ, Arrow)
        if self.evaluator.by_value and τ.source == UNIT:
            return True
        return not isinstance(τ.target, Compound) and isinstance(term, Fun) and term.name not in term.body.free


def term_of(node: Node, values: Mapping[int, Number]) -> Term:
    """The tree as a term, with `values` for its symbols. What was never looked at is as plain as can be."""
    match node.form:
        case Constant(value):
            return Unit() if node.type == UNIT else literal(substitute(value, values))
        case Abstraction(name, body):
            return Fun(name, None, term_of(body, values))
        case Couple(first, second):
            return Pair(term_of(first, values), term_of(second, values))
        case Question(asked, arguments, τ, following, branches, function):
            asked = eliminated(asked, [a if isinstance(a, int) else term_of(a, values) for a in arguments])
            if function:
                return Let(function, asked, term_of(following, values))
            known = [(substitute(answer, values), term_of(branch, values)) for answer, branch in branches]
            known = known or [(τ == BOOL or 0, omega())]
            return LetUnit(asked, known[0][1]) if τ == UNIT else cases(asked, known)
    return _plainest(node.type) if node.is_value else omega()


def _plainest(τ: Type) -> Term:
    if isinstance(τ, Compound):
        return Pair(*map(_plainest, τ.parts())) if isinstance(τ, Product) else Fun("x", None, omega())
    return Unit() if τ == UNIT else literal(τ == BOOL or 0)
