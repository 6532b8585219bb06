"""Formulas about numbers, and Z3. It is only ever sent our own names, operators and numerals."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from operational.limits import Budget
from operational.numbers import admit, divide, multiply, to_digits

Formula = bool | int | str
"""A constant, or the name of a line of SMT-LIB. Booleans are called b1, b2, … and numbers n1, n2, …"""

_TESTS: dict[str, Callable[[int, int], bool]] = {"=": operator.eq, "<": operator.lt, "<=": operator.le}
_UNINTERPRETED = "(declare-fun times (Int Int) Int)"
INTERPRETED = "(define-fun times ((m Int) (n Int)) Int (* m n))"
_ELIMINATING = "(check-sat-using (then simplify propagate-values solve-eqs (using-params simplify :som true) smt))"
_CONSEQUENCE = re.compile(r"\(=> true (\(not )?c(b\d+)")
_NO_BOUNDS = "(set-option :rlimit 0)(set-option :timeout 4294967295)"  # They would hold for the host's Z3 too.
_EFFORT = 50_000  # In Z3's own units, which unlike time are the same on every machine.
_EFFORT_PER_STEP = 25
_MAX_SECONDS = 0.8  # Z3 does not count all of its work, and nothing can interrupt it.
_idle: list[tuple[Any, int]] = []  # Contexts, each with the effort spent in it so far.


class Line(NamedTuple):
    text: str
    op: str = ""
    operands: tuple[Formula, ...] = ()


class Formulas:
    """Equal formulas get one name. Operations on constants are done at once."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.names: dict[str, str] = {}
        self.lines: dict[str, Line] = {}
        self.undecided = False
        """Whether Z3's last answer was "unknown"."""

    def unknown(self, boolean: bool, natural: bool = False) -> str:
        name = f"{'b' if boolean else 'n'}{len(self.lines)}"
        line = f"(declare-const {name} {'Bool' if boolean else 'Int'})"
        self.lines[name] = Line(line + f"(assert (<= 0 {name}))" * (natural and not boolean))
        return name

    def compound(self, boolean: bool, op: str, *operands: Formula) -> str:
        text = f"({op} {' '.join(map(spelt, operands))})"
        if text not in self.names:
            name = self.names[text] = f"{'b' if boolean else 'n'}{len(self.lines)}"
            self.lines[name] = Line(f"(let (({name} {text}))", op, operands)
        return self.names[text]

    def arithmetic(self, op: str, m: Formula, n: Formula) -> Formula:
        """`+`, `-`, `*` or `div`, on the integers."""
        if isinstance(m, str) or isinstance(n, str) or (op == "div" and n <= 0):
            return self.compound(False, "times" if op == "*" and type(m) is type(n) else op, m, n)
        if op in "+-":
            return admit(m + n if op == "+" else m - n, self.budget)
        return (multiply if op == "*" else divide)(m, n, self.budget)

    def compare(self, op: str, m: Formula, n: Formula) -> Formula:
        """`=`, `<` or `<=`."""
        if isinstance(m, str) or isinstance(n, str):
            return op != "<" if m == n else self.compound(True, op, m, n)
        return _TESTS[op](m, n)

    def negation(self, p: Formula) -> Formula:
        return self.compound(True, "not", p) if isinstance(p, str) else not p

    def every(self, *ps: Formula) -> Formula:
        if False in ps:
            return False
        open_ones = [p for p in dict.fromkeys(ps) if p is not True]
        return self.compound(True, "and", *open_ones) if len(open_ones) > 1 else open_ones[0] if open_ones else True

    def some(self, *ps: Formula) -> Formula:
        return self.negation(self.every(*map(self.negation, ps)))

    def implies(self, p: Formula, q: Formula) -> Formula:
        return True if p == q else q if p is True else self.some(self.negation(p), q)

    def choice(self, p: Formula, then: Formula, otherwise: Formula) -> Formula:
        if isinstance(p, bool) or then == otherwise:
            return then if p else otherwise
        return self.compound(
            isinstance(then, bool) or (isinstance(then, str) and then[0] == "b"), "ite", p, then, otherwise
        )

    def reach(self, formulas: Iterable[Formula], found: dict[str, None]) -> list[str]:
        """The names that the formulas use, and that were not yet `found`."""
        new, pending = [], list(formulas)
        while pending:
            if isinstance(name := pending.pop(), str) and name not in found:
                found[name] = None
                new.append(name)
                pending += self.lines[name].operands
        return new

    def script(self, assertions: Sequence[Formula], watched: Sequence[str] = ()) -> str:
        """Z3 can be asked about each `watched` formula, under its name with a c in front."""
        names = sorted(self.reach([*assertions, *watched], {}), key=lambda name: int(name[1:]))
        unknowns = [self.lines[name].text for name in names if not self.lines[name].op]
        unknowns += [f"(declare-const c{name} Bool)" for name in watched]
        lets = [self.lines[name].text for name in names if self.lines[name].op]
        body = " ".join([*map(spelt, assertions), *(f"(= c{name} {name})" for name in watched)])
        return f"{''.join(unknowns)}(assert {''.join(lets)}(and {body}){')' * len(lets)})"

    def entail(self, given: list[Formula], conclusion: Formula, effort: int) -> bool:
        """Whether the conclusion is proved from what is given. Products of unknowns are first left uninterpreted."""
        assertions = [*given, self.negation(conclusion)]
        self.undecided = False
        if not any(isinstance(p, str) for p in assertions) or False in assertions:
            return False in assertions
        script = self.script(assertions)
        if self.refutes(_UNINTERPRETED + script, effort):
            return True
        line = self.lines[conclusion] if isinstance(conclusion, str) else Line("")
        parts = line.operands if line.op == "and" else (conclusion,)
        return "(times " in script and all(self.by_algebra([*given, self.negation(p)], effort) for p in parts)

    def by_algebra(self, assertions: list[Formula], effort: int) -> bool:
        """Whether they cannot all hold. Z3 multiplies out reliably only once it knows which equations it may use, so
        it is first asked which of the atomic formulas follow without that."""
        atoms = [x for x in self.reach(assertions, {}) if x[0] == "b" and self.lines[x].op not in ("and", "not")]
        question = f"(get-consequences () ({' '.join('c' + name for name in atoms)}))"
        answer, reply = ask(_UNINTERPRETED + self.script(assertions, atoms), self.budget, effort, then=question)
        if answer == "unsat":
            return True
        known = [self.negation(name) if negated else name for negated, name in _CONSEQUENCE.findall(reply)]
        script = INTERPRETED + self.script([*known, *assertions])
        return self.refutes(script, effort, _ELIMINATING) or (
            self.undecided and effort > 1 and self.refutes(script, effort)
        )

    def refutes(self, script: str, effort: int, how: str = "(check-sat)") -> bool:
        answer = ask(script, self.budget, effort, how)[0]
        self.undecided = answer == "unknown"
        return answer == "unsat"


def spelt(formula: Formula) -> str:
    if isinstance(formula, str | bool):
        return str(formula).lower()
    return to_digits(formula) if formula >= 0 else f"(- {to_digits(-formula)})"


def ask(script: str, budget: Budget, effort: int, how: str = "(check-sat)", then: str = "") -> tuple[str, str]:
    """Z3's "sat", "unsat" or "unknown", and after "sat" its reply to a further command.

    Z3 is used through one plain call, with its own handling of Ctrl-C turned off. Its Python objects have
    finalisers, in which an interruption is lost, or leaves a count of references wrong.
    """
    from z3 import Z3Exception, z3core

    def send(commands: str) -> str:
        return str(z3core.Z3_eval_smtlib2_string(context, commands)).strip()

    try:
        context, spent = _idle.pop()
    except IndexError:
        z3core.Z3_global_param_set("ctrl_c", "false")
        context, spent = z3core.Z3_mk_context_rc(z3core.Z3_mk_config()), 0
        z3core.Z3_set_error_handler(context, 0)  # The one that is there ends the process.
    bounds = f"(set-option :rlimit {effort * _EFFORT})(set-option :timeout {_milliseconds(budget)})"
    try:
        answer = send(f"(push){script}{bounds}{how}")
        reply = send(then) if answer == "sat" and then else ""
        total = int(send(f"{_NO_BOUNDS}(pop)(get-info :rlimit)").strip("()").split()[-1])
    except Z3Exception:  # It was stopped in the middle of something. The context is not used again.
        z3core.Z3_global_param_set("rlimit", "0")
        z3core.Z3_global_param_set("timeout", "4294967295")
        z3core.Z3_del_context(context)
        budget.spend(effort * _EFFORT // _EFFORT_PER_STEP)
        return "unknown", ""
    _idle.append((context, total))
    budget.spend(10 + len(script) // 100 + (total - spent) // _EFFORT_PER_STEP)
    return answer, reply


def _milliseconds(budget: Budget) -> int:
    return 10 + int(1000 * min(_MAX_SECONDS, budget.seconds_left / 2))
