"""A claim and its proof, as data for JSON."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from denote.proofs.goals import BOUNDED, GROWS
from denote.proofs.rules import (
    Argument,
    Bindings,
    BothWays,
    Calculation,
    Cases,
    Claim,
    Condition,
    Congruence,
    Evaluate,
    FixedPointInduction,
    Induction,
    Lemma,
    Monotonicity,
    Parts,
    Proof,
    Reason,
    Split,
    Statement,
    Step,
    Unfold,
    Use,
)
from denote.saving import VERSION
from denote.saving.vocabulary import Vocabulary
from operational.limits import deep
from operational.syntax.substitution import substitute
from operational.syntax.terms import Term, Var

Object = dict[str, Any]


@deep
def stored(claim: Claim, proof: Proof) -> Object:
    """Names can be chosen only once every term is known. So the proof is written twice, first just to list them."""
    statement = claim.statement
    if statement.conditions:
        raise ValueError("a claim with conditions has no stored form")
    terms: list[Term] = []
    variables = [x for x, _ in statement.variables]
    _Writer(terms.append, variables.append, {}).proof(proof)
    words = Vocabulary(terms, variables)
    renamed = {fact.format(x): fact.format(words.variable(x)) for x in variables for fact in (GROWS, BOUNDED)}
    return {
        "version": VERSION,
        "left": _program(statement.left, statement, words),
        "relation": statement.relation,
        "right": _program(statement.right, statement, words),
        **setting(claim, words.variable),
        "definitions": [{"name": name, "term": text} for name, text in words.definitions()],
        "tree": _Writer(words.text, words.variable, renamed).proof(proof),
    }


def setting(claim: Claim, variable: Callable[[str], str] = str) -> Object:
    """All that a claim says besides its sides and its relation."""
    conventions = claim.conventions
    return {
        "type": str(claim.type),
        "free": [{"name": variable(x), "type": str(τ)} for x, τ in claim.statement.variables],
        "strategy": "value" if conventions.by_value else "name",
        "pred_zero": "zero" if conventions.pred_zero else "bottom",
        "numbers": "int" if conventions.integers else "nat",
    }


def _program(side: Term, claim: Statement, words: Vocabulary) -> str:
    """One side of the claim, after the definitions that it uses."""
    free = {x: words.variable(x) for x, _ in claim.variables}
    side = substitute(side, {x: Var(name) for x, name in free.items() if name != x})
    own = Vocabulary([side], free.values())
    return "".join(f"let {name} = {text}; " for name, text in own.definitions()) + own.text(side)


class _Writer(NamedTuple):
    term: Callable[[Term], object]
    variable: Callable[[str], object]
    renamed: Mapping[str, str]
    """What is known of an iterate is named after it."""

    def proof(self, proof: Proof) -> Object:
        match proof:
            case Calculation(steps, depth):
                return {"rule": "calculation", "depth": depth, "steps": [self.step(step) for step in steps]}
            case Cases(cases):
                each = [{"conditions": self.conditions(c.conditions), "proof": self.proof(c.proof)} for c in cases]
                return {"rule": "cases", "cases": each}
            case Argument(x, alike, rest):
                proofs = {"alike": alike and self.proof(alike), "proof": self.proof(rest)}
                return {"rule": "argument", "variable": self.variable(x), **proofs}
            case Parts(first, second):
                return {"rule": "parts", "first": self.proof(first), "second": self.proof(second)}
            case Split(x, first, second, rest):
                names = {"variable": self.variable(x), "first": self.variable(first), "second": self.variable(second)}
                return {"rule": "split", **names, "proof": self.proof(rest)}
            case Congruence(place, differences):
                listed = [
                    {"left": self.term(d.left), "right": self.term(d.right), "proof": self.proof(d.proof)}
                    for d in differences
                ]
                return {"rule": "congruence", "place": self.term(place), "differences": listed}
            case BothWays(below, above):
                return {"rule": "both ways", "below": self.proof(below), "above": self.proof(above)}
            case Lemma():
                return self.lemmas(proof)
            case Induction(name, variables, measure, rest):
                return {
                    "rule": "induction",
                    "name": name,
                    "variables": [self.variable(x) for x in variables],
                    "measure": [self.term(part) for part in measure],
                    "proof": self.proof(rest),
                }
            case FixedPointInduction(name, variables, recursions, left, right, base, step):
                return {
                    "rule": "fixed-point induction",
                    "name": name,
                    "variables": [self.variable(x) for x in variables],
                    "recursions": self.bindings(recursions),
                    "left": self.term(left),
                    "right": self.term(right),
                    "base": self.proof(base),
                    "step": self.proof(step),
                }

    def lemmas(self, proof: Proof) -> Object:
        """Lemmas in a row make one list, so that many of them do not nest deeply."""
        found = []
        while isinstance(proof, Lemma):
            found.append({"name": proof.name, **self.statement(proof.statement), "proof": self.proof(proof.proof)})
            proof = proof.rest
        return {"rule": "lemmas", "lemmas": found, "proof": self.proof(proof)}

    def statement(self, statement: Statement) -> Object:
        return {
            "variables": [{"name": self.variable(x), "type": str(τ)} for x, τ in statement.variables],
            "conditions": self.conditions(statement.conditions),
            "left": self.term(statement.left),
            "relation": statement.relation,
            "right": self.term(statement.right),
        }

    def conditions(self, conditions: tuple[Condition, ...]) -> list[Object]:
        return [{"term": self.term(condition.term), "is": condition.outcome} for condition in conditions]

    def bindings(self, bindings: Bindings) -> list[Object]:
        return [{"name": self.variable(x), "term": self.term(term)} for x, term in bindings]

    def step(self, step: Step) -> Object:
        reasons = [self.reason(reason) for reason in step.reasons]
        return {"relation": step.relation, "term": step.term and self.term(step.term), "reasons": reasons}

    def reason(self, reason: Reason) -> Object:
        match reason:
            case Unfold(recursion, place):
                return {"by": "unfolding", "recursion": self.term(recursion), "place": self.term(place)}
            case Evaluate(term, depth):
                return {"by": "evaluation", "term": self.term(term), "depth": depth}
            case Use(name, instance, place):
                name = self.renamed.get(name, name)
                return {"by": "use", "name": name, "instance": self.bindings(instance), "place": self.term(place)}
            case Monotonicity():
                return {"by": "monotonicity"}
