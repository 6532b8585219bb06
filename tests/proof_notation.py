"""Claims and proofs, written briefly. Every term is given as text."""

from denote.proofs import rules
from operational.errors import Source
from operational.outcomes import Conventions
from operational.syntax.programs import read_declarations, read_program, read_term
from operational.syntax.substitution import fill
from operational.syntax.types import at_nat
from operational.typing.principal import infer_common

DEFINITIONS = """
let loop = fix x: nat. x
let nowhere = fix f: nat -> nat. f
let down = fix f: nat -> nat. fun n: nat. if n = 0 then 0 else f (n - 1)
let bounce = fix f: nat -> nat. fun n: nat. if n = 0 then f 1 else 5
let curried = fix f: nat -> nat -> nat. fun a: nat. fun b: nat. if a = 0 then 1 else f 0 b
let eager = fix f: nat -> nat. (fun g: nat -> nat. fun n: nat. 0) f
let one = fix x: nat. if true then 1 else x
"""
SCOPE = read_program(Source("", DEFINITIONS)).scope
MONOTONE = rules.Monotonicity()


def term(text):
    return fill(read_term(f"({text})", SCOPE), rules.HOLE)


def conditions(*texts):
    """Each is a test, or `TERM is OUTCOME`."""
    parts = (text.partition(" is ") for text in texts)
    return tuple(rules.Condition(term(test), outcome or "true") for test, _, outcome in parts)


def statement(text, variables="", given=()):
    """The sides are joined by ≅ or ⊑."""
    left, relation, right = text.partition("⊑" if "⊑" in text else "≅")
    declared = tuple(read_declarations(Source("", variables)).items())
    return rules.Statement(declared, conditions(*given), term(left), relation.replace("≅", "="), term(right))


def claim(text, variables="", **conventions):
    stated = statement(text, variables)
    typing = infer_common([stated.left, stated.right], dict(stated.variables))
    return rules.Claim(stated, at_nat(typing.type), Conventions(**conventions))


def by(*reasons, depth=0):
    """One step, to the goal's right side."""
    return rules.Calculation((rules.Step("=", None, reasons),), depth)


def below(*reasons, depth=0):
    return rules.Calculation((rules.Step("⊑", None, reasons),), depth)


def through(*lines):
    return rules.Calculation(tuple(rules.Step("=", term(line)) for line in lines))


def use(name, place="[-]", **instance):
    return rules.Use(name, tuple((x, term(text)) for x, text in instance.items()), term(place))


def unfolding(recursion, place="[-]"):
    return rules.Unfold(term(recursion), term(place))


def evaluating(text, depth=3):
    return rules.Evaluate(term(text), depth)


def cases(each):
    return rules.Cases(tuple(rules.Case(conditions(test), proof) for test, proof in each.items()))


def argument(name, proof, alike=None):
    return rules.Argument(name, alike, proof)


def congruence(place, *differences):
    """Each difference is its two sides and a proof."""
    return rules.Congruence(term(place), tuple(rules.Difference(term(t), term(u), p) for t, u, p in differences))


def lemma(name, stated, proof, rest):
    return rules.Lemma(name, statement(stated) if isinstance(stated, str) else stated, proof, rest)


def induction(name, variables, measure, proof):
    return rules.Induction(name, tuple(variables.split()), tuple(map(term, measure)), proof)


def fixed_point(recursion, left, right, base, step, variables="", iterate="r"):
    """The hypothesis is called h."""
    recursions = ((iterate, term(recursion)),)
    return rules.FixedPointInduction("h", tuple(variables.split()), recursions, term(left), term(right), base, step)
