"""Mistakes that the harness must catch. Each is made by changing one piece of the source of one function."""

import inspect
import textwrap
from contextlib import contextmanager
from typing import NamedTuple

from denote.harness import campaigns
from denote.harness.laws import LAWS
from denote.harness.trials import EVERY_LAW, Setup
from denote.semantics import equations, operations
from denote.semantics.model import Model
from denote.semantics.staged import aliases, analysis, arithmetic, tuples
from denote.semantics.staged.emission import Emitter
from denote.semantics.staged.lowering import Lowering
from denote.semantics.staged.runtime import Runtime
from domains import Environment, Iteration
from operational.evaluation.big_step import BigStep
from operational.evaluation.small_step import Stepper
from operational.outcomes import Conventions
from operational.syntax.substitution import Substitution, fresh
from operational.typing.rules import Inference

BY_NAME, BY_VALUE, INTEGERS = Conventions(), Conventions(by_value=True), Conventions(integers=True)


class Bug(NamedTuple):
    function: object
    old: str
    new: str
    conventions: Conventions = BY_NAME

    @property
    def setup(self):
        return Setup(self.conventions, EVERY_LAW)

    @property
    def laws(self):
        """Those that watch over the part that the bug is in."""
        return next(laws for part, laws in _WATCHING.items() if self.function.__module__.startswith(part))


class Catch(NamedTuple):
    tried: int
    law: str
    examples: list


_WATCHING = {
    "denote.semantics.staged": ["staging"],
    "operational.syntax": ["typed-substitution"],
    "operational.typing": ["typing"],
    "operational.evaluation": ["big-and-small"],
    "domains.kleene": ["unrolling"],
    "": ["soundness", "adequacy"],
}

IN_THE_RULES = {
    "application by name is strict": Bug(Model.function, "if self.by_value else", "if True else"),
    "application by value is not strict": Bug(Model.function, "if self.by_value else", "if False else", BY_VALUE),
    "if is strict in its branches": Bug(
        equations.meaning, "cond(B(ρ), T, U)(ρ)", "strict2(lambda d, e: cond(B(ρ), d, e))(T(ρ), U(ρ))"
    ),
    "pred(0) is 0": Bug(operations.unary_operations, "0 if pred_zero else PRED_OF_ZERO", "0"),
    "0 * ⊥ is 0": Bug(
        equations.meaning,
        "operator(T(ρ), Lazy(U, ρ))",
        "0 if (m := T(ρ)) == 0 and op == '*' else operator(m, Lazy(U, ρ))",
    ),
    "a function sees its caller's environment": Bug(
        equations.meaning,
        "lambda d: T(ρ.bind(x, d)))\n",
        "lambda d: T(Environment({**ρ, **caller}).bind(x, d)\n"
        "    if isinstance(caller := getattr(d, 'argument', None), Environment) else ρ.bind(x, d)))\n",
    ),
    "fix iterates once too often": Bug(Iteration.fix, "level > self.depth", "level > self.depth + 1"),
    "by value, Ω at a function type is fun x. Ω": Bug(
        Model.fix,
        "if is_omega(term):",
        "if is_omega(term) and '->' in str(term.type):\n        return self.function(lambda d: BOTTOM)\n"
        "    if is_omega(term):",
        BY_VALUE,
    ),
    "substitution captures": Bug(Substitution._under, "if x in incoming:", "if False:"),
    "substitution ignores shadowing": Bug(Substitution._under, "if x not in names and may_mention", "if may_mention"),
    "let by value is lazy": Bug(BigStep.rule, "{x: (yield t) if self.by_value else t}", "{x: t}", BY_VALUE),
    "succ lacks its congruence rule": Bug(
        Stepper.needed,
        "    if isinstance(term, Binary) or",
        "    if term.label() == 'succ':\n        return ()\n    if isinstance(term, Binary) or",
    ),
    "rec passes the number for its predecessor": Bug(BigStep.rule, "{x: below, y:", "{x: Num(below.value + 1), y:"),
    "the branches of if are not compared": Bug(
        Inference.rule,
        '"If", self.check(u, self.infer(t), "the other branch has type")',
        '"If", (self.infer(t), self.infer(u))[0]',
    ),
    "a fix binder's type is not tied to its body's": Bug(
        Inference.rule, '"Y", self.check(t, τ, f"it defines {x}, which has type", {x: τ})', '"Y", self.infer(t, {x: τ})'
    ),
}

IN_BINDING = {
    "a renamed binder captures a free name": Bug(Substitution._under, "*incoming, *body.free,", "*incoming,"),
    "a renamed binder meets its neighbour": Bug(Substitution._under, ", *names, *new_names.values()}", "}"),
    "only the first of two binders is renamed": Bug(Substitution._under, "in dict.fromkeys(names):", "in names[:1]:"),
    "a fresh name is tried once": Bug(fresh, "while name in taken", "if name in taken"),
    "an environment keeps the outer binding": Bug(
        Environment.bind, "{**self._top, name: element}", "{name: element, **self._top}"
    ),
    "an environment loses a layer": Bug(Environment.bind, "element}, self)", "element}, self._outer)"),
    "staged rec binds its names in the other order": Bug(
        Lowering.unapplied, "ρ.bind(x, m).bind(y, r)", "ρ.bind(y, r).bind(x, m)"
    ),
    "a staged function's name hides its parameter": Bug(
        Lowering.define, "inside = inside.bind(", "inside = inside if name == itself else inside.bind("
    ),
    "the first of two equal parameters wins": Bug(
        Lowering.define,
        "zip(names, procedure.parameters, strict=True)",
        "reversed([*zip(names, procedure.parameters)])",
    ),
}

IN_STAGING = {
    "not x < c gives x > c": Bug(arithmetic.assuming, 'c + (op == "<=")', "c + 1"),
    "x >= c gives x > c": Bug(arithmetic.assuming, 'c + (op == ">")', "c + 1"),
    "x != c gives x > 0": Bug(arithmetic.assuming, "Constant(0)", "Constant(_)"),
    "a test is assumed in both branches": Bug(arithmetic.assuming, "Constant(c)]) if holds", "Constant(c)])"),
    "subtraction goes 1 below the bound": Bug(arithmetic.operation, "value <= least", "value <= least + 1"),
    "pred is cheap": Bug(arithmetic.cheap_inputs, '("pred", "/", "%")', '("/", "%")'),
    "a remainder is cheap": Bug(arithmetic.cheap_inputs, '("pred", "/", "%")', '("pred", "/")'),
    "a remainder may have two dividends": Bug(Lowering.unapplied, "(s, u) == (t, v)", "u == v"),
    "a remainder may have two divisors": Bug(Lowering.unapplied, "(s, u) == (t, v)", "s == t"),
    "by value, a named function is not opened": Bug(Lowering.lower, "self.opened(known, ", "(", BY_VALUE),
    "by value, a partial call is not opened": Bug(Lowering.call, "self.opened(known, ", "(", BY_VALUE),
    "what one branch needs is needed": Bug(analysis._either, "first & second", "first | second"),
    "an unused binding is needed": Bug(analysis._Strictness.demands, "and x not in inner[1]", "and False"),
    "an argument by name is needed": Bug(analysis._Strictness.demands, "if self.by_value else inner[0]", ""),
    "strictness is found in one round": Bug(analysis._Strictness.solve, "|= demands != procedure.demands", "= False"),
    "a call under a function is tabulated": Bug(analysis._escapes, "later = [True]", "pass"),
    "a suspended call is tabulated": Bug(analysis._escapes, "later[0] |= x.lazy", "pass"),
    "forcing a variable is an alias": Bug(aliases._stands_for, "x.lazy or not bound.variable.lazy", "True", BY_VALUE),
    "a loop uses no depth": Bug(Emitter.statements, "+= 1", "+= 0"),
    "a loop assigns its parameters in turn": Bug(
        Emitter.statements,
        """lines.append(f"{margin}{', '.join(names)} = {', '.join(codes)}")""",
        'lines += [f"{margin}{x} = {code}" for x, code in changed]',
    ),
    "a closure sees the loop go on": Bug(Emitter.function, "for x in captured", "for x in ()"),
    "a suspension sees the loop go on": Bug(Emitter.delay, "for x in captured", "for x in ()"),
    "one value is enough to skip a suspension": Bug(Emitter.delay, "' or '", "' and '"),
    "a table forgets the depth": Bug(Runtime.recall, "self.unfold(level + height)", "pass"),
    "a table's key is the first argument": Bug(Emitter.tabulated, "+ keys", "+ keys[:1]"),
    "depth that was computed ahead is lost": Bug(Runtime.held, "[None, value, needed]", "[None, value, 0]"),
}

IN_PAIRS = {
    "pairs by name are strict": Bug(Model.pair, "if self.by_value", "if True"),
    "pairs by value are lazy": Bug(Model.pair, "if self.by_value", "if False", BY_VALUE),
    "the pattern () needs nothing": Bug(equations.meaning, "strict(lambda _: U(ρ))(T(ρ))", "U(ρ)"),
    "a staged pattern () needs nothing": Bug(Lowering.lower, "self.variable(lazy=False)", "self.variable(lazy=True)"),
    "both parts of a pair are needed": Bug(analysis._Strictness.demands, "_either(inner[0], inner[1])", "_all(inner)"),
    "a staged pair by name is strict": Bug(Emitter.form, "if self.mode.by_value else self.delay(part)", ""),
    "the other part of a written pair is dropped": Bug(
        tuples._Rewriting.visit, "[self.named(part, bindings) for part in written.parts]", "written.parts", BY_VALUE
    ),
    "a strict binding leaves a lazy pair": Bug(tuples._Rewriting.written_pair, "e.variable.lazy or not", "True or not"),
    "a call within a mutual recursion starts it afresh": Bug(Lowering.known, "[i], known.inner)", "[i])"),
    "mutual functions share their entries": Bug(Emitter.tabulated, "len(group) > 1", "False"),
}

IN_INTEGERS = {
    "pred stops at 0": Bug(operations.operations, "admit(n - 1, budget)", "max(n - 1, 0)", INTEGERS),
    "∸ goes below 0": Bug(operations.binary_operations, '"∸": lambda m, n: ', '"∸": lambda m, n: m - n or ', INTEGERS),
    "division rounds towards 0": Bug(
        operations.binary_operations, "divide(m, n, budget)", "(m // n if m * n > 0 else -(-m // n))", INTEGERS
    ),
    "ifz takes a negative number for 0": Bug(equations.meaning, "if k else T(ρ)", "if k > 0 else T(ρ)", INTEGERS),
    "rec on a negative number gives its base": Bug(Model.rec, "NEGATIVE_REC if", "force(base) if", INTEGERS),
    "staged ∸ goes below 0": Bug(
        Lowering.operation, 'Operation("∸", [Operation', 'Operation("-", [Operation', INTEGERS
    ),
    "staged pred stops at 0": Bug(Lowering.operation, 'if op == "pred"', "if False", INTEGERS),
    "staged rec starts from a negative number": Bug(Lowering.counting_down, "Constant(0)", "Constant(-1)", INTEGERS),
    "x > -1 makes x a safe divisor": Bug(arithmetic.cheap_inputs, "<= 0", "in (-math.inf,)", INTEGERS),
}

BUGS = IN_THE_RULES | IN_BINDING | IN_STAGING | IN_PAIRS | IN_INTEGERS


@contextmanager
def seeded(bug):
    source = textwrap.dedent(inspect.getsource(bug.function))
    assert bug.old in source
    made = {}
    exec("from __future__ import annotations\n" + source.replace(bug.old, bug.new, 1), bug.function.__globals__, made)
    original, bug.function.__code__ = bug.function.__code__, made[bug.function.__name__].__code__
    try:
        yield
    finally:
        bug.function.__code__ = original


def hunt(bug, seed, most, laws=tuple(LAWS)):
    """How many ordinary generated terms it takes to break one of the laws, that law, and the term that broke it."""
    with seeded(bug):
        for tried, term in enumerate(campaigns.random_terms(bug.conventions, False, True, "any", seed, most), 1):
            for law, examples in campaigns.try_terms(bug.setup, laws, [term]).broken.items():
                return Catch(tried, law, examples)
    return None


def shrunk(bug, catch):
    with seeded(bug):
        return campaigns.smallest(catch.law, catch.examples, bug.setup)[0]
