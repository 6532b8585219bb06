"""Mistakes that the harness must catch. Each is made by changing one piece of the source of one function."""

import inspect
import textwrap
from contextlib import contextmanager
from typing import NamedTuple

from denote.harness import campaigns
from denote.harness.laws import LAWS
from denote.harness.trials import Bounds, Setup
from denote.semantics import equations, operations
from denote.semantics.model import Model
from domains import Iteration
from operational.evaluation.big_step import BigStep
from operational.evaluation.small_step import Stepper
from operational.outcomes import Conventions
from operational.syntax.substitution import Substitution
from operational.typing.rules import Inference


class Bug(NamedTuple):
    function: object
    old: str
    new: str
    by_value: bool = False


BUGS = {
    "application by name is strict": Bug(Model.function, "if self.by_value else", "if True else"),
    "application by value is not strict": Bug(Model.function, "if self.by_value else", "if False else", True),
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
        True,
    ),
    "substitution captures": Bug(Substitution._under, "if x in incoming:", "if False:"),
    "substitution ignores shadowing": Bug(Substitution._under, "if x not in names and may_mention", "if may_mention"),
    "let by value is lazy": Bug(BigStep.rule, "{x: (yield t) if self.by_value else t}", "{x: t}", True),
    "succ lacks its congruence rule": Bug(
        Stepper.needed,
        "    if isinstance(term, Binary) or",
        "    if term.label() == 'succ':\n        return ()\n    if isinstance(term, Binary) or",
    ),
    "rec passes the number for its predecessor": Bug(BigStep.rule, "{x: Num(k - 1), y:", "{x: Num(k), y:"),
    "the branches of if are not compared": Bug(
        Inference.rule,
        '"If", self.check(u, self.infer(t), "the other branch has type")',
        '"If", (self.infer(t), self.infer(u))[0]',
    ),
    "a fix binder's type is not tied to its body's": Bug(
        Inference.rule, '"Y", self.check(t, τ, f"it defines {x}, which has type", {x: τ})', '"Y", self.infer(t, {x: τ})'
    ),
}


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


def hunt(bug, seed, most):
    """The number of ordinary generated terms that it takes to break a law, the law, and the shrunk term."""
    setup = Setup(Conventions(bug.by_value), Bounds(formula_stride=5))
    with seeded(bug):
        for tried, term in enumerate(campaigns.random_terms(setup, False, "any", seed, range(most)), 1):
            for law, examples in campaigns.try_terms(setup, list(LAWS), [term]).broken.items():
                return tried, law, campaigns.smallest(law, examples, setup)[0]
    return most, None, None
