"""What to split a case by, and how to say it as simply as a person would."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from denote.proofs.core import bottom, type_in
from denote.proofs.goals import Goal
from denote.proofs.rules import Case, Cases, Condition, Proof
from denote.provers.calls import parts_of
from denote.provers.cases import outcomes, tests_in
from denote.provers.scenes import Scene, Workshop
from denote.provers.simplifying import truth
from operational.syntax.substitution import substitute
from operational.syntax.terms import COMPARISONS, App, Binary, Bool, Fun, Num, Por, Term, Unary, Var
from operational.syntax.types import BOOL, NAT

OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MAX_FLAT_CASES, _MAX_FLAT_CONDITIONS = 9, 2


def positive(condition: Condition) -> Condition:
    """With no negation, where it can do without."""
    match condition.term, condition.outcome:
        case Unary("not", test), "true" | "false":
            return positive(truth(test, condition.outcome == "false"))
        case Binary(op, t, u), "false" if op in COMPARISONS:
            return Condition(Binary(OPPOSITE[op], t, u))
    return condition


def plainest(condition: Condition, scene: Scene) -> Condition:
    """The simplest condition that says the same in a scene."""
    condition = positive(condition)
    if condition.outcome != "true" or not isinstance(test := condition.term, Binary):
        return condition
    here, formula = scene.situation, scene.formula(condition)
    for other in map(Condition, _variants(test)):
        same = scene.formula(other)
        if scene.entails(here.every(here.implies(formula, same), here.implies(same, formula))):
            return other
    return condition


def _variants(test: Binary) -> Iterator[Term]:
    t, u = test.left, test.right
    match t, u:
        case Binary("+" | "-" as op, inner, Num(a)), Num(b):
            yield from _variants(shifted := Binary(test.op, inner, Num(max(0, b - a) if op == "+" else b + a)))
            yield shifted
        case _, Num(c) if test.op != "=":
            yield from (Binary("=", t, Num(n)) for n in (c - 1, c, c + 1) if n >= 0)
    for x in test.free if len(test.free) == 1 and _is_arithmetic(test) else ():
        yield from (Binary(op, Var(x), Num(0)) for op in "=>")
    if test.op == "!=" and (u == Num(0) or t.size == u.size == 1):
        yield from (Binary(">", t, u), Binary("<", t, u))
    elif test.op in ("<=", ">="):
        yield Binary("=", t, u)


def _is_arithmetic(term: Term) -> bool:
    return all(isinstance(t, Binary | Num | Var) for t in parts_of(term))


def values(scene: Scene) -> dict[str, Term]:
    """The variables that the conditions fix."""
    found: dict[str, Term] = {}
    for condition in map(positive, scene.conditions):
        match substitute(condition.term, found), condition.outcome:
            case Var(x), "⊥":
                new = {x: bottom(scene.Γ[x])}
            case Var(x), "true" | "false":
                new = {x: Bool(condition.outcome == "true")}
            case Binary("=", Var(x), Num() | Var() as t), "true":
                new = {x: t}
            case _:
                continue
        found = {x: substitute(t, new) for x, t in found.items()} | new
    return found


def by_test(tests: Iterable[Term], scene: Scene) -> list[Condition]:
    """The outcomes of the first test that has more than one."""
    return next((ways for test in tests if len(ways := outcomes(test, scene)) > 1), [])


def to_compare(left: Term, right: Term, scene: Scene, definedness: bool) -> list[Condition]:
    """Cases in which two simple terms come closer, or none: by a test, or by the `definedness` of an operand."""
    parts = [t for side in (left, right) for t in parts_of(side) if t.free <= scene.Γ.keys()]
    logical = [part for t in parts if isinstance(t, Por) or _is_negation(t) for _, part in t.parts()]
    plain = [t for t in logical if not isinstance(t, Binary | Unary | Por)]
    tests = [*tests_in(left, scene), *tests_in(right, scene), *plain]
    bound = [t.argument for t in parts if isinstance(t, App) and isinstance(t.function, Fun)]
    mine, theirs = operands(left), operands(right)
    lost = [t for t in (*mine, *theirs) if (t in mine) != (t in theirs) and t not in (left, right)]
    return by_test(tests, scene) or by_definedness([*bound, *lost] if definedness else bound, scene)


def by_definedness(terms: Iterable[Term], scene: Scene) -> list[Condition]:
    for term in terms:
        ways = [Condition(term, "⊥"), Condition(term, "value")]
        if term.free <= scene.Γ.keys() and type_in(term, scene.Γ) in (NAT, BOOL) and not any(map(scene.meets, ways)):
            return ways
    return []


def operands(term: Term) -> list[Term]:
    """What an expression of arithmetic is made from."""
    if isinstance(term, Binary | Unary):
        return [t for _, part in term.parts() for t in operands(part)]
    return [] if isinstance(term, Num | Bool) else [term]


def _is_negation(term: Term) -> bool:
    return isinstance(term, Unary) and term.op == "not"


def flattened(goal: Goal, cases: Sequence[Case], shop: Workshop) -> Proof:
    """Cases within cases become one list, if that is short and its conditions are."""
    flat = []
    for case in cases:
        if isinstance(case.proof, Cases):
            inner = case.proof.cases
            flat += [Case(_fewest(goal, (*case.conditions, *c.conditions), shop), c.proof) for c in inner]
        else:
            flat.append(case)
    short = len(flat) <= _MAX_FLAT_CASES and all(len(case.conditions) <= _MAX_FLAT_CONDITIONS for case in flat)
    return Cases(tuple(flat if short else cases))


def _fewest(goal: Goal, conditions: Sequence[Condition], shop: Workshop) -> tuple[Condition, ...]:
    kept = list(conditions)
    for condition in conditions:
        others = [c for c in kept if c is not condition]
        if others and shop.scene(replace(goal, conditions=(*goal.conditions, *others))).meets(condition):
            kept = others
    return tuple(kept)
