"""Whether conditions on numbers can hold together, by Z3. Only its "no" is ever relied on."""

from __future__ import annotations

import re
from collections.abc import Sequence

from denote.proofs.solver import ask, spelt
from denote.symbolic import algebra
from denote.symbolic.algebra import Condition, Kind, Node, Number, Polynomial
from operational.limits import Budget
from operational.numbers import from_digits

_EFFORT = 3
_UNFOLDINGS = 2
_VALUE = re.compile(r"\(n(\d+)\s+(\(-\s+)?(\d+)\)")


class Solver:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.translations: dict[Node, tuple[dict[str, None], str]] = {}

    def possible(self, conditions: Sequence[Node]) -> bool:
        """False only if it is proved that they cannot all hold."""
        return ask(self.script(conditions)[1], self.budget, _EFFORT)[0] != "unsat"

    def example(self, conditions: Sequence[Node], effort: int) -> dict[int, Number] | None:
        """Values for the symbols in them, if Z3 finds any."""
        symbols, script = self.script(conditions)
        answer, reply = ask(script, self.budget, effort * _EFFORT, then=f"(get-value ({' '.join(symbols)}))")
        values = {int(i): from_digits(digits) * (-1 if minus else 1) for i, minus, digits in _VALUE.findall(reply)}
        return dict(values) if answer == "sat" else None

    def script(self, conditions: Sequence[Node]) -> tuple[list[str], str]:
        """The symbols, and the conditions together with what is known of their atoms."""
        for condition in conditions:
            if condition not in self.translations:
                script = _Script()
                body = script.condition(condition)
                self.translations[condition] = script.symbols, f"(assert (and true {' '.join(script.facts)} {body}))"
        parts = [self.translations[condition] for condition in conditions]
        symbols = list({"n0": None} | {name: None for names, _ in parts for name in names})
        declarations = "".join(f"(declare-const {name} Int)" for name in symbols)
        return symbols, _FUNCTIONS + declarations + "".join(text for _, text in parts)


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
            return spelt(n)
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
            self.symbols[name] = self.facts["true" if atom.operands[1] else f"(>= {name} 0)"] = None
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
