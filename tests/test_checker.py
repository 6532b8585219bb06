"""For each side condition of each rule, a false claim, with a proof that only that condition stops."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import pytest

import denote
from denote.proofs import solver
from denote.proofs.checker import Invalid, check
from denote.proofs.rules import BothWays, Calculation, Cases, Claim, Parts, Proof, Split, Step
from operational.limits import Budget, Exhausted
from operational.syntax.types import BOOL, NAT
from tests.proof_notation import (
    MONOTONE,
    argument,
    below,
    by,
    cases,
    claim,
    congruence,
    evaluating,
    fixed_point,
    induction,
    lemma,
    statement,
    term,
    through,
    unfolding,
    use,
)

ABSURD, ABSURD_BY_VALUE = claim("0 ≅ 1"), claim("0 ≅ 1", by_value=True)
ABOUT_N = claim("n * 0 ≅ 1", "n: nat", by_value=True)
DOWN_IS_BOTTOM = claim("down 1 ⊑ loop")


class Forgery(NamedTuple):
    claim: Claim
    proof: Proof
    stopped: str
    """Words of the checker's objection."""


def where_n_is_0(proof):
    """From a proof that 0 = 1 if n = 0, one that 0 = 1."""
    return lemma("outer", statement("0 ≅ 1", "n: nat", ["n = 0"]), proof, by(use("outer", n="0")))


CALCULATIONS = {
    "a step must follow": Forgery(ABSURD, through("1"), "step 1 does not follow"),
    "a later step must follow": Forgery(ABSURD, through("0 + 0", "1"), "step 2 does not follow"),
    "the chain must reach the right side": Forgery(ABSURD, through("0 + 0"), "step 2 does not follow"),
    "an empty chain proves nothing": Forgery(ABSURD, through(), "step 1 does not follow"),
    "⊑ is no step towards =": Forgery(claim("loop ≅ 0"), below(), "step 1 shows only ⊑"),
    "⊑ runs one way": Forgery(claim("0 ⊑ loop"), below(), "step 1 does not follow"),
    "= needs more than ⊑": Forgery(claim("loop ≅ 0"), by(), "step 1 does not follow"),
    "⊑ needs equal values": Forgery(claim("0 ⊑ 1"), below(), "step 1 does not follow"),
    "a line keeps the type": Forgery(ABSURD, through("false", "1"), "step 1 has another type"),
    "a line is core": Forgery(ABSURD, through("succ(0 + 0)"), "core"),
    "a line's variables are bound": Forgery(ABSURD, through("n"), "core"),
    "terms that differ in a binding are not the same": Forgery(claim("fun x y. x ≅ fun x y. y"), by(), "step 1"),
}

REASONS = {
    "a lemma must exist": Forgery(ABSURD, by(use("missing")), "there is no missing"),
    "a lemma with ⊑ gives no =": Forgery(claim("loop ≅ 0"), lemma("a", "loop ⊑ 0", below(), by(use("a"))), "step 1"),
    "a lemma with ⊑ is not turned round": Forgery(
        claim("0 ⊑ loop"), lemma("a", "loop ⊑ 0", below(), below(use("a"))), "step 1"
    ),
    "an instance meets the conditions": Forgery(
        ABSURD, lemma("a", statement("n ≅ 1", "n: nat", ["n = 1"]), by(), by(use("a", n="0"))), "claim: step 1"
    ),
    "by value an instance is made of values": Forgery(
        claim("loop * 0 ≅ 0", by_value=True),
        lemma("a", statement("n * 0 ≅ 0", "n: nat"), by(), by(use("a", n="loop"))),
        "claim: step 1",
    ),
    "by value a function in an instance is a value": Forgery(
        ABSURD_BY_VALUE,
        lemma("a", statement("(fun g: nat -> nat. 0) f ≅ 0", "f: nat -> nat"), by(), by(use("a", f="nowhere"))),
        "claim: step 1",
    ),
    "only a lemma's own variables are replaced": Forgery(
        ABSURD, where_n_is_0(lemma("a", "n ≅ 0", by(), by(use("a", n="1")))), "cannot stand for n"
    ),
    "an instance has the variable's type": Forgery(
        ABSURD, lemma("a", statement("n ≅ n + 0", "n: nat"), by(), by(use("a", n="true"))), "cannot stand for n"
    ),
    "an instance leaves out no variable of a condition": Forgery(
        ABSURD,
        where_n_is_0(lemma("a", statement("n ≅ 0", "n: nat", ["n = 0"]), by(), by(use("a", "[-] 1")))),
        "leaves out a variable",
    ),
    "an instance leaves out no variable of the measure": Forgery(
        ABOUT_N, induction("h", "n", ["n"], by(use("h", "[-] 0"))), "leaves out a variable"
    ),
    "a place is well typed": Forgery(ABSURD, by(unfolding("down", "[-] true")), "has type bool"),
    "only a recursion is unfolded": Forgery(ABSURD, by(unfolding("fun n: nat. n")), "is no recursion"),
    "a recursion is closed": Forgery(ABOUT_N, by(unfolding("fix x: nat. n + x")), "core"),
    "a recursion's parameters differ": Forgery(
        ABSURD, by(unfolding("fun a: nat. fun a: bool. fix x: nat. x")), "a parameter is bound twice"
    ),
    "what is evaluated is well typed": Forgery(ABSURD, by(evaluating("1 + true")), "has type bool"),
    "a depth is not negative": Forgery(ABSURD, by(evaluating("0", -1)), "a depth is negative"),
    "where evaluation stops is not ⊥": Forgery(claim("down 5 ≅ loop"), by(evaluating("down 5", 2)), "step 1"),
    "by value evaluation does not make ⊥ a function": Forgery(
        claim("fun n. loop ⊑ eager", by_value=True), below(evaluating("eager")), "step 1"
    ),
    "a fixed point need not be the least": Forgery(
        claim("(fix f: nat -> nat. fun n: nat. f n) 0 ≅ 1"),
        by(unfolding("fix f: nat -> nat. fun n: nat. f n", "[-] 0")),
        "step 1",
    ),
}

CASES = {
    "the cases cover the numbers": Forgery(claim("n ≅ 0", "n: nat", by_value=True), cases({"n = 0": by()}), "leave"),
    "there is some case": Forgery(ABSURD, Cases(()), "leave something out"),
    "by name the cases cover ⊥": Forgery(claim("n * 0 ≅ 0", "n: nat"), cases({"n is value": by()}), "leave"),
    "⊥ is not false": Forgery(
        claim("if b then 0 else 0 ≅ 0", "b: bool"), cases({"b": by(), "b is false": by()}), "leave something out"
    ),
    "⊥ is not true": Forgery(
        claim("if b then 0 else 0 ≅ 0", "b: bool"), cases({"b": by(), "not b": by()}), "leave something out"
    ),
    "every case is proved": Forgery(
        claim("n ≅ 0", "n: nat", by_value=True), cases({"n = 0": by(), "n > 0": by()}), "case 2: step 1"
    ),
    "a number is not true or false": Forgery(ABOUT_N, cases({"n": by(), "n is false": by()}), "is no condition"),
    "a function is no condition": Forgery(
        ABSURD,
        lemma("a", statement("0 ≅ 1", "f: nat -> nat", ["f is ⊥"]), by(), by(use("a", f="nowhere"))),
        "is no condition",
    ),
}

ARGUMENTS = {
    "the sides are functions": Forgery(ABSURD, argument("x", by()), "not functions"),
    "the variable is new": Forgery(claim("fun y. y ≅ fun y. x", "x: nat"), argument("x", by()), "x is not new"),
    "the applied sides are compared": Forgery(claim("fun y. y ≅ fun y. 0"), argument("x", by()), "step 1"),
    "by value the sides are defined alike": Forgery(
        claim("nowhere ≅ fun x. loop", by_value=True), argument("x", by()), "definedness before x"
    ),
    "by value a function is not below ⊥": Forgery(
        claim("fun x. loop ⊑ nowhere", by_value=True), argument("x", below(), below()), "definedness before x"
    ),
    "both ways needs left ⊑ right": Forgery(claim("0 ≅ loop"), BothWays(below(), below()), "left ⊑ right"),
    "both ways needs right ⊑ left": Forgery(claim("loop ≅ 0"), BothWays(below(), below()), "right ⊑ left"),
}

_TWICE = replace(statement("0 ≅ 1"), variables=(("n", NAT), ("n", BOOL)))
_N_IS_0 = statement("n ≅ 0", "n: nat")
LEMMAS = {
    "a lemma is proved": Forgery(ABSURD, lemma("a", "0 ≅ 1", by(), by(use("a"))), "a: step 1"),
    "a lemma does not prove itself": Forgery(ABSURD, lemma("a", "0 ≅ 1", by(use("a")), by(use("a"))), "there is no a"),
    "the goal is still proved": Forgery(ABSURD, lemma("a", "0 ≅ 0", by(), by(use("a"))), "claim: step 1"),
    "a lemma's conditions stay inside it": Forgery(
        ABSURD, lemma("a", statement("0 ≅ 1", "", ["false"]), by(), by(use("a"))), "claim: step 1"
    ),
    "a lemma stays inside its case": Forgery(
        claim("n ≅ 0", "n: nat", by_value=True),
        cases({"n = 0": lemma("a", "n ≅ 0", by(), by()), "n > 0": by(use("a"))}),
        "there is no a",
    ),
    "a variable hides the conditions on its name": Forgery(
        ABSURD, where_n_is_0(lemma("a", _N_IS_0, by(), by(use("a", n="1")))), "a: step 1"
    ),
    "a variable hides the lemmas about its name": Forgery(
        ABSURD,
        where_n_is_0(lemma("a", "n ≅ 0", by(), lemma("b", _N_IS_0, by(use("a")), by(use("b", n="1"))))),
        "there is no a",
    ),
    "a variable hides a lemma whose condition has its name": Forgery(
        ABSURD,
        where_n_is_0(
            lemma(
                "a",
                statement("0 ≅ 1", "", ["n = 1"]),
                by(),
                lemma("b", statement("0 ≅ 1", "n: nat", ["n = 1"]), by(use("a")), by(use("b", n="1"))),
            )
        ),
        "there is no a",
    ),
    "a variable hides an iterate's shape": Forgery(
        claim("curried 0 0 ⊑ loop", by_value=True),
        fixed_point(
            "curried",
            "r 0 0",
            "loop",
            below(),
            lemma(
                "a",
                statement("(fun g: nat -> nat. 0) (r 0) ≅ 0", "r: nat -> nat -> nat"),
                by(),
                below(use("a", r="fun n: nat. nowhere")),
            ),
        ),
        "a: step 1",
    ),
    "a variable is bound once": Forgery(ABSURD, lemma("a", _TWICE, by(), by()), "bound twice"),
    "a variable's type is closed": Forgery(ABSURD, lemma("a", statement("x ≅ x", "x: 'a"), by(), by()), "not closed"),
    "a lemma's sides have one type": Forgery(ABSURD, lemma("a", "1 ≅ true", by(), by(use("a"))), "different types"),
}

INDUCTIONS = {
    "the measure gets smaller": Forgery(ABOUT_N, induction("h", "n", ["n"], by(use("h", n="n"))), "step 1"),
    "nothing is smaller than 0": Forgery(ABOUT_N, induction("h", "n", ["n"], by(use("h", n="n - 1"))), "step 1"),
    "nothing is smaller than ⊥": Forgery(
        claim("n * 0 ≅ 0", "n: nat"),
        induction("h", "n", ["n + 1"], cases({"n is value": by(), "n is ⊥": by(use("h", n="loop"))})),
        "case 2: step 1",
    ),
    "there is a measure": Forgery(ABOUT_N, induction("h", "n", [], by(use("h", n="n"))), "made of numbers"),
    "a measure is a number": Forgery(ABOUT_N, induction("h", "n", ["n = 0"], by(use("h", n="n"))), "made of numbers"),
    "a later part counts only if the earlier are equal": Forgery(
        ABOUT_N,
        induction("h", "n", ["n", "1 - n"], cases({"n > 0": by(use("h", n="0")), "n = 0": by(use("h", n="1"))})),
        "case 2: step 1",
    ),
    "the hypothesis keeps the goal's conditions": Forgery(
        ABSURD,
        lemma(
            "a",
            statement("0 ≅ 1", "n: nat", ["n > 0"]),
            induction("h", "n", ["n"], by(use("h", n="0"))),
            by(use("a", n="1")),
        ),
        "the induction: step 1",
    ),
    "an inner induction hides an outer one on its variable": Forgery(
        ABOUT_N,
        induction(
            "outer",
            "n",
            ["n"],
            induction("h", "n", ["1 - n"], cases({"n = 0": by(use("h", n="1")), "n > 0": by(use("outer", n="0"))})),
        ),
        "there is no outer",
    ),
    "only a variable is generalised": Forgery(ABSURD, induction("h", "n", ["0"], by()), "only variables"),
    "an iterate is not generalised": Forgery(
        DOWN_IS_BOTTOM,
        fixed_point("down", "r 1", "loop", below(), induction("i", "r", ["r 0"], by())),
        "only variables",
    ),
}

FIXED_POINTS = {
    "the base case": Forgery(claim("1 ⊑ loop"), fixed_point("loop", "1", "r", below(), below(use("h"))), "base case"),
    "the hypothesis is not for the base case": Forgery(
        claim("1 ⊑ loop"), fixed_point("loop", "1", "r", below(use("h")), below(use("h"))), "there is no h"
    ),
    "the step": Forgery(DOWN_IS_BOTTOM, fixed_point("down", "r 1", "loop", below(), below(use("h"))), "induction step"),
    "the property has the goal's left side": Forgery(ABSURD, fixed_point("loop", "1", "1", by(), by()), "left side"),
    "the property has the goal's right side": Forgery(ABSURD, fixed_point("loop", "0", "0", by(), by()), "right side"),
    "the property has the goal's type": Forgery(
        ABSURD, fixed_point("loop", "false", "true", by(), by()), "another type than the goal"
    ),
    "the hypothesis keeps the goal's conditions": Forgery(
        DOWN_IS_BOTTOM,
        lemma(
            "a",
            statement("down n ⊑ loop", "n: nat", ["n > 0"]),
            fixed_point("down", "r n", "loop", below(), below(use("h", n="n - 1")), "n"),
            below(use("a", n="1")),
        ),
        "induction step",
    ),
    "no condition is about an iterate": Forgery(
        DOWN_IS_BOTTOM,
        lemma(
            "a",
            statement("down 1 ⊑ loop", "r: nat -> nat", ["r 0 is ⊥"]),
            fixed_point("down", "r 1", "loop", below(), below()),
            below(use("a", r="nowhere")),
        ),
        "an iterate's name is not new",
    ),
    "iterates have different names": Forgery(
        ABSURD,
        replace(fixed_point("loop", "0", "1", by(), by()), recursions=(("r", term("loop")), ("r", term("one")))),
        "an iterate's name is not new",
    ),
    "no parameter captures an iterate": Forgery(
        ABSURD, fixed_point("fun r: nat. fix x: nat. x + r", "0", "1", by(), by()), "also a parameter's name"
    ),
    "it hides an outer induction on its variable": Forgery(
        claim("bounce n ⊑ loop", "n: nat", by_value=True),
        induction(
            "outer",
            "n",
            ["n"],
            fixed_point(
                "bounce",
                "r n",
                "loop",
                below(),
                cases({"n = 0": below(use("h", n="1")), "n > 0": below(use("outer", n="0"), evaluating("bounce 0"))}),
                "n",
            ),
        ),
        "there is no outer",
    ),
    "by value an iterate may be ⊥": Forgery(
        claim("one ≅ loop", by_value=True), fixed_point("one", "r", "loop", by(), by(use("h"))), "induction step"
    ),
    "by value a chain starts at a function only if the body is one": Forgery(
        claim("fun n. loop ⊑ eager", by_value=True),
        fixed_point("eager", "fun n: nat. loop", "r", below(), below(use("h"))),
        "base case",
    ),
    "an iterate is only below the next": Forgery(
        claim("one ⊑ loop"), fixed_point("one", "r", "loop", below(), below(use("h"), use("r grows"))), "induction step"
    ),
    "an iterate is only below the limit": Forgery(
        claim("one ⊑ loop"),
        fixed_point("one", "r", "loop", below(), below(use("h"), use("r is below its limit"), evaluating("one"))),
        "induction step",
    ),
}

_NO_PAIR = "fst (fix p: (nat -> nat -> nat) * nat. (fun x: nat. fun y: nat. 0, loop))"
_A_PAIR = "fst (fix p: (nat -> nat -> nat) * nat. (fun x: nat. nowhere, 0))"
_BY_WAY_OF_A_PAIR = Calculation(
    (
        Step("⊑", term(f"h ({_A_PAIR})"), (MONOTONE, evaluating(_A_PAIR))),
        Step("⊑", None, (evaluating(f"h ({_A_PAIR})"),)),
    ),
    3,
)
PAIRS = {
    "by value nothing is known of the parts of a pair that may be ⊥": Forgery(
        claim("h (fun x y. loop) ⊑ h (fun x. nowhere)", "h: (nat -> nat -> nat) -> nat", by_value=True),
        cases({f"h ({_NO_PAIR}) is {outcome}": _BY_WAY_OF_A_PAIR for outcome in ("value", "⊥")}),
        "case 2: step 1",
    ),
    "the first parts agree": Forgery(claim("(0, 1) ≅ (1, 1)"), Parts(by(), by()), "step 1"),
    "the second parts agree": Forgery(claim("(1, 0) ≅ (1, 1)"), Parts(by(), by()), "step 1"),
    "only pairs have parts": Forgery(ABSURD, Parts(by(), by()), "not pairs"),
    "only a pair is split": Forgery(ABOUT_N, Split("n", "a", "b", by()), "n is no pair"),
    "the parts get different names": Forgery(claim("fst p ≅ snd p", "p: nat * nat"), Split("p", "a", "a", by()), "new"),
    "the first part's name is new": Forgery(
        claim("fst p ≅ n", "p: nat * nat, n: nat"), Split("p", "n", "b", by()), "not new"
    ),
    "the second part's name is new": Forgery(
        claim("snd p ≅ n", "p: nat * nat, n: nat"), Split("p", "a", "n", by()), "not new"
    ),
    "a hypothesis about a pair goes with it": Forgery(
        claim("fst p * 0 ≅ 1", "p: nat * nat", by_value=True),
        induction("h", "p", ["fst p"], Split("p", "a", "b", by(use("h", p="(0, 0)")))),
        "there is no h",
    ),
}

CONGRUENCES = {
    "a difference is proved": Forgery(claim("0 + 1 ≅ 1 + 1"), congruence("[-] + 1", ("0", "1", by())), "difference 1"),
    "every difference is proved": Forgery(
        claim("0 + 0 ≅ 0 + 1"), congruence("[-] + [-]", ("0", "0", by()), ("0", "1", by())), "difference 2"
    ),
    "the left side is the place": Forgery(claim("0 + 0 ≅ 0 + 1"), congruence("[-] + 1", ("0", "0", by())), "the sides"),
    "the right side is the place": Forgery(claim("0 + 1 ≅ 0 + 0"), congruence("[-] + 1", ("0", "0", by())), "sides"),
    "every hole is filled": Forgery(claim("0 + 0 ≅ 0 + 1"), congruence("[-] + [-]", ("0", "0", by())), "left empty"),
    "⊑ inside gives no =": Forgery(
        claim("loop + 1 ≅ 0 + 1"), congruence("[-] + 1", ("loop", "0", below())), "step 1 shows only ⊑"
    ),
    "a bound variable hides the conditions on its name": Forgery(
        ABSURD,
        where_n_is_0(
            lemma("a", "fun n: nat. n ≅ fun n: nat. 0", congruence("fun n: nat. [-]", ("n", "0", by())), by(use("a")))
        ),
        "difference 1",
    ),
    "by value the variable of a fix may be ⊥": Forgery(
        claim("fix x: nat. x * 0 ≅ fix x: nat. 0", by_value=True),
        congruence("fix x: nat. [-]", ("x * 0", "0", by())),
        "may not be a value",
    ),
    "by value the variable of an abbreviation may be ⊥": Forgery(
        claim("loop * 0 ≅ 0", by_value=True),
        lemma(
            "a",
            "let x = loop in x * 0 ≅ let x = loop in 0",
            congruence("let x = loop in [-]", ("x * 0", "0", by())),
            by(use("a")),
        ),
        "may not be a value",
    ),
}

RULES = {
    "pairs": PAIRS,
    "congruence": CONGRUENCES,
    "calculation": CALCULATIONS,
    "reasons": REASONS,
    "cases": CASES,
    "argument": ARGUMENTS,
    "lemma": LEMMAS,
    "induction": INDUCTIONS,
    "fixed point": FIXED_POINTS,
}
FORGERIES = {f"{rule}: {name}": forgery for rule, each in RULES.items() for name, forgery in each.items()}

_VARIABLES = """m n: nat, b: bool, f g: nat -> nat, k: nat -> nat -> nat, p: bool -> bool -> bool,
    F: (nat -> nat) -> nat, G: ((nat -> nat) -> nat) -> nat, u: unit, q: nat * nat, H: nat * nat -> nat"""
BY_NAME, BY_VALUE, ON_INTEGERS = {}, {"by_value": True}, {"by_value": True, "integers": True}
ONE_STEP = [
    # The semantic equations
    ("n * 0 ≅ 0", BY_NAME),
    ("f 0 * 0 ≅ 0", BY_VALUE),
    ("(fun x. 0) loop ≅ 0", BY_VALUE),
    ("(fun x. 0) loop ≅ loop", BY_NAME),
    ("if b then 0 else 0 ≅ 0", BY_NAME),
    ("not (not b) ≅ if b then true else true", BY_VALUE),
    ("if not b then 0 else 0 ≅ 0", BY_NAME),
    ("pred(0) ≅ 0", BY_NAME),
    ("pred(0) ≅ loop", {"pred_zero": True}),
    ("n / m * 0 ≅ 0", BY_VALUE),
    ("n - m + m ≅ n", BY_VALUE),
    ("n / 2 * 2 ≅ n", BY_VALUE),
    ("n * m ≅ n + m", BY_VALUE),
    ("n * n ≅ n", BY_VALUE),
    ("n > m ≅ n >= m", BY_VALUE),
    ("por b true ≅ if b then true else true", BY_NAME),
    ("por b false ≅ if b then true else true", BY_NAME),
    ("por (loop = 0) false ≅ false", BY_NAME),
    ("fun x. k 0 x ≅ k 0", BY_VALUE),
    ("fun x. f n ≅ f", BY_NAME),
    ("fun n. k n n ≅ k n", BY_NAME),
    ("fun n. loop ⊑ eager", BY_VALUE),
    ("nowhere ≅ fun n. loop", BY_VALUE),
    # Pairs, unit and integers
    ("fst (0, loop) ≅ 0", BY_VALUE),
    ("fst (0, loop) ≅ loop", BY_NAME),
    ("(snd q, fst q) ≅ q", BY_VALUE),
    ("u ≅ ()", BY_NAME),
    ("let () = u in 0 ≅ 0", BY_NAME),
    ("H (0, 1) ≅ H (0, 0)", BY_VALUE),
    ("H (0, loop) ≅ loop", BY_NAME),
    ("n >= 0 ≅ true", ON_INTEGERS),
    ("f 0 >= 0 ⊑ true", ON_INTEGERS),
    ("0 - 1 ≅ 0", ON_INTEGERS),
    ("1 / (0 - 2) ≅ 0", ON_INTEGERS),
    ("pred(0) ≅ 1 / 0", ON_INTEGERS),
    # Unknown functions
    ("f 0 ≅ f 1", BY_NAME),
    ("f 0 ≅ g 0", BY_NAME),
    ("f 0 ⊑ f loop", BY_NAME),
    ("f loop ≅ f 0", BY_NAME),
    ("f loop ≅ loop", BY_NAME),
    ("k loop 0 ⊑ k 0 loop", BY_NAME),
    ("f 0 + f 1 ⊑ 2 * f 0", BY_NAME),
    ("if p true (loop = 0) && p (loop = 0) true && not (p false false) then 0 else loop ⊑ loop", BY_NAME),
    # Functions as arguments
    ("F (fun x. x) ≅ F (fun x. 0)", BY_VALUE),
    ("F (fun x. x * 0) ≅ F (fun x. 0)", BY_NAME),
    ("F (fun x. m) ≅ F (fun x. n)", BY_VALUE),
    ("F (fun x. m - n) ≅ F (fun x. n - m)", BY_VALUE),
    ("F (if b then f else g) ≅ F (if not b then f else g)", BY_VALUE),
    ("F (k 0) ≅ F (k 1)", BY_NAME),
    ("G (fun h. h 0) ≅ G (fun h. h 1)", BY_NAME),
    ("G (fun h. F (fun x. h x)) ⊑ G (fun h. F (fun x. h 0))", BY_NAME),
    ("fix x: nat. (fun y. 0) x ≅ fix x: nat. if true then 0 else x", BY_VALUE),
    # The core of a term
    ("let x = loop in 0 ≅ 0", BY_VALUE),
    (
        "let i = if loop = 0 then fun x. x else fun x. x in if true || i true then 0 else i 0 ≅ 0",
        BY_VALUE,
    ),
    ("fix(fun x: nat. 0) ≅ 0", BY_VALUE),
    ("ifz(loop; 0; x. 0) ≅ 0", BY_NAME),
    ("ifz(1; 0; x. n) ≅ 1", BY_VALUE),
    ("rec{m; x.y. m}(1) ≅ 0", BY_VALUE),
    ("fun r. rec{r 0; x.y. y}(1) ≅ fun h: nat -> nat. (fix r. fun n. ifz(n; r 0; m. r m)) 1", BY_NAME),
    ("fun x: nat. fix(k x) ≅ fun y: nat. fix x: nat. k x x", BY_NAME),
]


@cache
def is_false(claim):
    """Some context tells the sides apart, as running it shows."""
    stated, conventions = claim.statement, claim.conventions
    answer = denote.equiv(
        stated.left,
        stated.right,
        free=dict(stated.variables),
        preorder=stated.relation == "⊑",
        strategy="value" if conventions.by_value else "name",
        pred_zero="zero" if conventions.pred_zero else "bottom",
        numbers="int" if conventions.integers else "nat",
        por=not conventions.by_value,
        timeout=100,
    )
    return answer.witness is not None


@pytest.mark.parametrize("name", FORGERIES)
def test_a_side_condition_stops_a_false_claim(name):
    false_claim, proof, stopped = FORGERIES[name]
    with pytest.raises(Invalid, match=stopped):
        check(false_claim, proof, Budget())
    assert is_false(false_claim)


@pytest.mark.parametrize(("text", "conventions"), ONE_STEP, ids=[text for text, _ in ONE_STEP])
def test_no_step_gives_a_false_claim(text, conventions):
    false_claim = claim(text, _VARIABLES, **conventions)
    step = below if "⊑" in text else by
    with pytest.raises(Invalid, match="step 1 does not follow"):
        check(false_claim, step(MONOTONE, depth=3), Budget())
    assert is_false(false_claim)


def test_what_z3_does_not_decide_is_not_proved(monkeypatch):
    true_claim = claim("n * m ≅ m * n", "m n: nat")
    check(true_claim, by(), Budget())
    monkeypatch.setattr(solver, "ask", lambda *_, **__: ("unknown", ""))
    with pytest.raises((Invalid, Exhausted)):
        check(true_claim, by(), Budget())


def test_out_of_steps_is_not_acceptance():
    true_claim, proof = claim("down 50 ≅ 0"), by(evaluating("down 50", 51))
    check(true_claim, proof, Budget())
    with pytest.raises(Exhausted):
        check(true_claim, proof, Budget(steps=50))
