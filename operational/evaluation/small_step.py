"""Small steps, t ⇝ u: the rules that contract a redex, and the strategies that choose one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from operational.evaluation.primitives import VALUES, Depends, Free, NoValue, Primitives, free_variable
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import Renamings, Substitution, replace_at
from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Fix,
    FixOp,
    Fun,
    If,
    Ifz,
    Let,
    LetUnit,
    Pair,
    Path,
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Var,
    unfold,
)

STRATEGIES = ("name", "value", "normal", "innermost")


class Redex(NamedTuple):
    rule: str
    position: Path
    renamed: tuple[tuple[str, str], ...]
    """The bound variables that substitution had to rename, each with its new name."""


@dataclass(frozen=True)
class Step:
    """`before` ⇝ `after`. There is one redex, except that `por` steps both of its operands at once."""

    before: Term
    after: Term
    redexes: tuple[Redex, ...]

    @property
    def rule(self) -> str:
        return " ∥ ".join(redex.rule for redex in self.redexes)

    @property
    def position(self) -> Path:
        return self.redexes[0].position


class Stepper(Primitives):
    """The steps of one of `STRATEGIES`, on terms that `erase` has been applied to."""

    def __init__(self, strategy: str, conventions: Conventions, budget: Budget, free: Free | None = None) -> None:
        super().__init__(replace(conventions, by_value=strategy == "value"), budget, free)
        self.strategy = strategy
        self.waiting: Depends | None = None
        """Set once one side of a `por` has had to wait for a variable. A loop on the other side then proves nothing."""
        self._path: list[int] = []
        self._redexes: list[Redex] = []
        self._computations = frozenset[str]()  # By value, only fix and rec bind a name to what is no value.

    def contract(self, redex: Term, renamed: Renamings) -> tuple[str, Term]:
        """The rule that applies to the whole of `redex`, and its result. Raises `NoValue` if none does."""

        def substitute(body: Term, terms: dict[str, Term]) -> Term:
            return Substitution(terms, renamed).into(body)

        match term := unfold(redex):
            case App(t, u) if not self.by_value or self.is_value(u):
                match function := unfold(t):
                    case Fun(x, _, body):
                        return "β", substitute(body, {x: u})
                    case RecFun(f, x, _, _, body):
                        return "Ap3", substitute(body, {f: t, x: u})
                raise self.refusal(function, "a function", term)
            case Let(x, t, u) if not self.by_value or self.is_value(t):
                return "Let", substitute(u, {x: t})
            case Unary(op, t):
                return self.unary(op, unfold(t), term)
            case Binary(op, t, u):
                return "Op", self.binary(op, unfold(t), unfold(u), term)
            case If(b, t, u):
                return ("IfT", t) if self.truth(unfold(b), term) else ("IfF", u)
            case Ifz(n, t, y, u):
                below = self.predecessor(unfold(n), term)
                return ("Ifz1", substitute(u, {y: below}) if y else u) if below else ("Ifz0", t)
            case FixOp(t):
                return "Fix", App(t, redex)
            case Fix(x, _, t):
                return "Fix", substitute(t, {x: redex})
            case Rec(n, t, x, y, u):
                if below := self.count_down(unfold(n), term):
                    return "Rec3", substitute(u, {x: below, y: Rec(below, t, x, y, u)})
                return "Rec2", t
            case Project(_, t):
                return self.project(unfold(t), term)
            case LetUnit(t, u):
                self.need_unit(unfold(t), term)
                return "LetUnit", u
            case Por(t, u):
                if Bool(True) in (t, u):
                    return "PorT", Bool(True)
                return "PorF", Bool(self.truth(unfold(t), term) or self.truth(unfold(u), term))
        raise free_variable(term)

    def is_variable_value(self, name: str) -> bool:
        return super().is_variable_value(name) and name not in self._computations

    def is_redex(self, term: Term) -> bool:
        """Whether `term` has the shape of a redex. It may yet be stuck, as pred(0) is."""
        term = unfold(term)
        if isinstance(term, Por):
            return Bool(True) in (term.left, term.right) or (self.is_value(term.left) and self.is_value(term.right))
        if isinstance(term, (*VALUES, Var, Pair)) or self.variable_of(term):
            return False
        return all(self.is_value(term.parts()[i][1]) for i in self.needed(term))

    def needed(self, term: Term) -> tuple[int, ...]:
        """The parts that must be values before the rule for `term` applies, in the order of evaluation."""
        if isinstance(term, Binary) or (self.by_value and isinstance(term, App | Pair)):
            return 0, 1
        if isinstance(term, Unary | If | Ifz | Rec | App | Project | LetUnit) or (
            self.by_value and isinstance(term, Let)
        ):
            return (0,)
        return ()

    @deep
    def step(self, term: Term) -> Step | None:
        """The next step, or None at a value or normal form. A weak strategy raises `NoValue` where it can take none."""
        self._path, self._redexes = [], []
        after = self.reduce(term)
        return Step(term, after, tuple(self._redexes)) if after else None

    def reduce(self, term: Term) -> Term | None:
        if isinstance(node := unfold(term), Por) and not self.is_redex(term) and self.strategy != "innermost":
            return self.reduce_both(node)
        if self.strategy in ("name", "value"):
            return self.reduce_weakly(term)
        if self.strategy == "normal" and (result := self.try_here(term)):
            return result
        for i in range(len(node.parts())):
            if result := self.reduce_part(node, i):
                return result
        return self.try_here(term) if self.strategy == "innermost" else None

    def reduce_weakly(self, term: Term) -> Term | None:
        if self.is_value(term):
            return None
        node = unfold(term)
        for i in self.needed(node):
            if result := self.reduce_part(node, i):
                return result
        return self.here(term)

    def reduce_both(self, por: Term) -> Term | None:
        after, stuck = por, None
        for i, (_, operand) in enumerate(por.parts()):
            try:
                if name := self.variable_of(operand):
                    raise Depends(name)
                after = self.reduce_part(after, i) or after
            except Depends as depends:
                self.waiting = depends
            except NoValue as error:
                stuck = error
        if after is por and (failure := self.waiting or stuck):
            raise failure
        return None if after is por else after

    def reduce_part(self, term: Term, i: int) -> Term | None:
        (names, before), free = term.parts()[i], self.free
        self._path.append(i)
        self.free = _without(free, names)
        try:
            part = self.reduce(before)
        finally:
            self._path.pop()
            self.free = free
        return replace_at(term, (i,), part) if part else None

    def here(self, term: Term) -> Term:
        renamed: Renamings = []
        rule, result = self.contract(term, renamed)
        self._redexes.append(Redex(rule, tuple(self._path), tuple(dict.fromkeys(renamed))))
        return result

    def try_here(self, term: Term) -> Term | None:
        self.budget.spend(0)
        try:
            return self.here(term) if self.is_redex(term) else None
        except NoValue:
            return None

    def all_steps(self, term: Term) -> Iterator[Step]:
        """One step for each redex anywhere in `term`, outermost and leftmost first. Use it under `deep`."""
        pending = [(term, 0, 0, frozenset[str](), self.free)]
        path: list[int] = []
        while pending:
            subterm, depth, index, computations, free = pending.pop()
            path[max(depth - 1, 0) :] = [index] if depth else []
            self._path, self._redexes, self._computations, self.free = path, [], computations, free
            if result := self.try_here(subterm):
                yield Step(term, replace_at(term, tuple(path), result), tuple(self._redexes))
            node = unfold(subterm)
            for i, (names, part) in reversed(list(enumerate(node.parts()))):
                recursive = names[-1:] if isinstance(node, Fix | Rec) else ()
                pending.append(
                    (part, depth + 1, i, computations.difference(names).union(recursive), _without(free, names))
                )


def _without(free: Free, names: tuple[str, ...]) -> Free:
    return {x: τ for x, τ in free.items() if x not in names} if free and names else free
