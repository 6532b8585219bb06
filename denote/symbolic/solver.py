"""Whether conditions on natural numbers can hold together, by Z3. Only its "no" is ever relied on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from denote.symbolic import algebra
from denote.symbolic.algebra import Condition, Kind, Node, Number, Polynomial
from operational.limits import Budget

_EFFORT = 150_000  # In Z3's own units, which unlike time are the same on every machine.
_MAX_SECONDS = 1.0
_UNFOLDINGS = 2


class Solver:
    def __init__(self) -> None:
        self.asserted: list[Node] = []
        self.translations: dict[Node, Any] = {}
        self.bounds = 0, 0

    @cached_property
    def z3(self) -> Any:
        import z3

        return z3

    @cached_property
    def engine(self) -> Any:
        engine = self.z3.SimpleSolver(ctx=self.z3.Context())
        engine.set(ctrl_c=False)
        return engine

    def check(self, conditions: Sequence[Node], budget: Budget, effort: int = 1) -> bool | None:
        """True if they can all hold, False if they cannot, and None if Z3 gives up."""
        budget.spend(0)
        shared = 0
        while shared < min(len(conditions), len(self.asserted)) and conditions[shared] is self.asserted[shared]:
            shared += 1
        if shared < len(self.asserted):
            self.engine.pop(len(self.asserted) - shared)
            del self.asserted[shared:]
        for condition in conditions[shared:]:
            formula = self.translated(condition)
            self.engine.push()
            self.asserted.append(condition)
            self.z3.Z3_solver_assert(self.engine.ctx.ref(), self.engine.solver, formula.as_ast())
        if (bounds := (20 + 50 * int(20 * min(_MAX_SECONDS, budget.seconds_left)), effort * _EFFORT)) != self.bounds:
            self.bounds = bounds
            self.engine.set(timeout=bounds[0], rlimit=bounds[1])
        answer = str(self.engine.check())
        if answer == "unknown":
            budget.spend(0)
        return {"sat": True, "unsat": False}.get(answer)

    def values(self, symbols: int) -> dict[int, Number]:
        """After a check that said True: a value for each symbol."""
        model = self.engine.model()
        known = {int(d.name()[1:]): model[d].as_long() for d in model.decls() if d.name()[0] == "n"}
        return {i: known.get(i, 0) for i in range(symbols)}

    def translated(self, condition: Node) -> Any:
        """The condition, together with what is known of its atoms."""
        if condition not in self.translations:
            script = _Script()
            body = script.condition(condition)
            symbols = "".join(f"(declare-const {name} Int)" for name in script.symbols)
            text = f"{_FUNCTIONS}{symbols}(assert (and true {' '.join(script.facts)} {body}))"
            self.translations[condition] = self.z3.parse_smt2_string(text, ctx=self.engine.ctx)[0]
        return self.translations[condition]


_FUNCTIONS = "(declare-fun FACTORIAL (Int) Int)(declare-fun FIBONACCI (Int) Int)(declare-fun POWER (Int Int) Int)"


class _Script:
    """SMT-LIB text. Factorials, powers and Fibonacci numbers are left uninterpreted, but for a few unfoldings."""

    def __init__(self) -> None:
        self.symbols: dict[str, None] = {}
        self.facts: dict[str, None] = {}
        self.length = 0

    def condition(self, c: Condition) -> str:
        if isinstance(c, bool):
            return str(c).lower()
        if c.kind in (Kind.ZERO, Kind.POSITIVE):
            return f"({'=' if c.kind is Kind.ZERO else '>'} {self.number(c.operands[0])} 0)"
        return f"({'not' if c.kind is Kind.NOT else 'and'} {' '.join(map(self.condition, c.operands))})"

    def number(self, n: Number) -> str:
        if not isinstance(n, Polynomial):
            return str(n) if n >= 0 else f"(- {-n})"
        products = [
            [self.number(c), *sorted(self.atom(a) for a, k in monomial for _ in range(k))] for monomial, c in n.terms
        ]
        text = "(+ 0 " + " ".join(f"(* 1 {' '.join(factors)})" for factors in products) + ")"
        self.length += len(text)
        if self.length > 1_000_000:
            raise algebra.GaveUp
        return text

    def atom(self, atom: Node) -> str:
        if atom.kind is Kind.SYMBOL:
            name = f"n{atom.operands[0]}"
            self.symbols[name] = self.facts[f"(>= {name} 0)"] = None
            return name
        operands = [self.number(operand) for operand in atom.operands]
        if atom.kind is Kind.QUOTIENT:
            return f"(div {operands[0]} {operands[1]})"
        if atom.kind is Kind.MONUS:
            return f"(let ((d {operands[0]})) (ite (> d 0) d 0))"

        def at(less: int) -> str:
            return f"({atom.kind.name} {' '.join(operands[:-1])} {self.number(atom.operands[-1] - less)})"

        for less in range(_UNFOLDINGS):
            n, here, before = self.number(atom.operands[-1] - less), at(less), at(less + 1)
            if atom.kind is Kind.FIBONACCI:
                fact = (
                    f"(=> (>= {n} 0) (and (>= {before} 0) (= {here} (ite (< {n} 2) {n} (+ {before} {at(less + 2)})))))"
                )
            else:
                factor = n if atom.kind is Kind.FACTORIAL else operands[0]
                fact = f"(=> (>= {n} 0) (= {here} (ite (= {n} 0) 1 (* {factor} {before}))))"
                fact += f" (=> (and (>= {n} 0) (> {factor} 0)) (> {here} 0))"
            self.facts[f"(>= {here} 0) {fact}"] = None
        return at(0)
