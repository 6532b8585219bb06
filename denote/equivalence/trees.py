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
from denote.symbolic.algebra import Ground, Number, equal, negation, substitute
from denote.symbolic.evaluator import Evaluator
from denote.symbolic.values import Environment, Function, Thunk, Undefined, Value
from operational.syntax.terms import Fun, Let, Term, Var, apply, omega
from operational.syntax.types import BOOL, Arrow, Type, uncurry

_RETURN, _DIVERGE = "return", "diverge"  # Any other option is the name of the variable to ask.


@dataclass(eq=False)
class Node:
    type: Type
    scope: dict[str, Type] = field(default_factory=dict)
    """The variables that are worth asking."""
    asked: tuple[tuple[str, Ground], ...] = ()
    """By value, the functions that have been asked on the way here, and with what."""
    bound: int = 0
    is_value: bool = False
    form: Constant | Abstraction | Question | str | None = None

    def child(self, τ: Type, **changes: Any) -> Node:
        return replace(replace(self, type=τ, form=None, is_value=False), **changes)

    def binding(self, σ: Type, τ: Type) -> tuple[str, Node]:
        name = ("fgk" if isinstance(σ, Arrow) else "xyw")[self.bound % 3] + str(self.bound // 3 or "")
        return name, self.child(τ, scope={**self.scope, name: σ}, bound=self.bound + 1)


class Constant(NamedTuple):
    value: Ground


class Abstraction(NamedTuple):
    name: str
    body: Node


class Question(NamedTuple):
    name: str
    arguments: list[Node]
    following: Node
    """The model for each branch; or, where the answer is a function, what comes next."""
    branches: list[tuple[Ground, Node]]
    answer: str | None
    """By value, the name for an answer that is a function."""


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
            case Question(name, arguments, following, branches, function):
                self.cramped |= self.once and bool(arguments) and not _is_constant(ev.force(ρ[name]), node.scope[name])
                answer = ev.applied(ev.force(ρ[name]), [Thunk(partial(self.run, a, ρ)) for a in arguments])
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
        option = _RETURN
        if not node.is_value and (by_value or not isinstance(τ, Arrow)):
            self.cramped |= bool(node.scope) and not self.questions
            option = self.path.choose(lambda: [_RETURN, *(node.scope if self.questions else ()), _DIVERGE])
        form: Constant | Abstraction | Question | str = option
        if option == _RETURN and isinstance(τ, Arrow):
            form = Abstraction(*node.binding(τ.source, τ.target))
            if by_value and not isinstance(τ.source, Arrow):  # It has a value already, so asking loses nothing.
                form.body.form = self.question(form.body, form.name)
        elif option == _RETURN:
            form = Constant(self.path.fresh(τ))
        elif option != _DIVERGE:
            self.path.set(self, "questions", self.questions - 1)
            form = self.question(node, option)
        self.path.set(node, "form", form)

    def question(self, node: Node, name: str) -> Question:
        """No variable is asked the same thing twice on one branch, as far as that can be told."""
        σ = node.scope[name]
        if self.once or not isinstance(σ, Arrow):
            node = node.child(node.type, scope={x: υ for x, υ in node.scope.items() if x != name})
        if not isinstance(σ, Arrow):
            return Question(name, [], node, [], None)
        if not self.evaluator.by_value:
            return Question(name, [node.child(υ) for υ in uncurry(σ)[0]], node, [], None)
        argument = node.child(σ.source, is_value=True)
        if not isinstance(σ.source, Arrow):
            argument.form = Constant(value := self.path.fresh(σ.source))
            for earlier in (given for function, given in node.asked if function == name):
                self.path.assume(negation(equal(value, earlier)))
            node = node.child(node.type, asked=(*node.asked, (name, value)))
        if isinstance(σ.target, Arrow):
            answer, following = node.binding(σ.target, node.type)
            return Question(name, [argument], following, [], answer)
        return Question(name, [argument], node, [], None)


def _is_constant(function: Function, τ: Type) -> bool:
    """Whether it is plain that a function of one argument ignores it."""
    term = function.origin[0] if function.origin else None
    return len(uncurry(τ)[0]) == 1 and isinstance(term, Fun) and term.name not in term.body.free


def term_of(node: Node, values: Mapping[int, Number]) -> Term:
    """The tree as a term, with `values` for its symbols. What was never looked at is as plain as can be."""
    match node.form:
        case Constant(value):
            return literal(substitute(value, values))
        case Abstraction(name, body):
            return Fun(name, None, term_of(body, values))
        case Question(name, arguments, following, branches, function):
            asked = apply(Var(name), [term_of(argument, values) for argument in arguments])
            if function:
                return Let(function, asked, term_of(following, values))
            known = [(substitute(answer, values), term_of(branch, values)) for answer, branch in branches]
            truth = uncurry(node.scope[name])[1] == BOOL
            return cases(asked, known or [(truth or 0, omega())])
        case None if isinstance(node.type, Arrow) and node.is_value:
            return Fun("x", None, omega())
        case None if node.is_value:
            return literal(node.type == BOOL or 0)
    return omega()
