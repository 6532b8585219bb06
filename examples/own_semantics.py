"""An evaluator of your own, with a plausible mistake in it, and the harness catching the mistake.

    python examples/own_semantics.py

It calls by name, with environments. But a function's free variables are looked up first where it is called,
and not where it was made: dynamic scope. With `static`, the mistake is mended.
"""

import operator

import denote
from denote.syntax import App, Binary, Bool, Fix, FixOp, Fun, If, Ifz, Let, Num, Rec, RecFun, Unary, Var
from domains import BOTTOM


def predecessor(n):
    if n == 0:
        raise ArithmeticError("pred(0)")
    return n - 1


OPERATIONS = {
    "succ": lambda n: n + 1,
    "zero?": lambda n: n == 0,
    "not": operator.not_,
    "+": operator.add,
    "*": operator.mul,
    "-": lambda m, n: max(m - n, 0),
    "/": operator.floordiv,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "pred": predecessor,
}


def value(term, env, static):
    """A number, a boolean, or a function with an environment. `env` holds terms with their environments."""

    def here(part):
        return value(part, env, static)

    match term:
        case Num(c) | Bool(c):
            return c
        case Var(x):
            return value(*env[x], static)
        case Unary(op, t):
            return OPERATIONS[op](here(t))
        case Binary(op, t, u):
            return OPERATIONS[op](here(t), here(u))
        case If(b, t, u):
            return here(t if here(b) else u)
        case Ifz(n, t, x, u):
            return value(u, env | {x: (Num(k - 1), {})}, static) if (k := here(n)) else here(t)
        case Fun():
            return term, env
        case App(t, u):
            function, made_in = here(t)
            scope = made_in if static else made_in | env  # The mistake.
            return value(function.body, scope | {function.name: (u, env)}, static)
        case Let(x, t, u):
            return value(u, env | {x: (t, env)}, static)
        case Fix(x, _, t):
            return value(t, env | {x: (term, env)}, static)
        case FixOp(t):
            return here(App(t, term))
        case RecFun(f, x, _, _, t):
            return here(Fix(f, None, Fun(x, None, t)))
        case Rec(n, t, x, y, u):
            if not (k := here(n)):
                return here(t)
            return value(u, env | {x: (Num(k - 1), {})} | {y: (Rec(Num(k - 1), t, x, y, u), env)}, static)


def read_back(term, env):
    return denote.substitute(term, **{x: read_back(*env[x]) for x in term.free})


def evaluator(term, static=False):
    """What `check` asks for: a number, a boolean, a term that is a function, or ⊥ where evaluation is stuck."""
    try:
        result = value(term, {}, static)
    except ArithmeticError:
        return BOTTOM
    return read_back(*result) if isinstance(result, tuple) else result


if __name__ == "__main__":
    print(denote.check(random=300, laws=["soundness", "adequacy"], evaluator=evaluator))
