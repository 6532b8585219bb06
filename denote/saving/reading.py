"""Saved data as a claim and a proof again. Text is only parsed: whether any of it is well typed is for the checker."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from denote.proofs.rules import (
    HOLE,
    Argument,
    Bindings,
    BothWays,
    Calculation,
    Case,
    Cases,
    Claim,
    Condition,
    Congruence,
    Difference,
    Evaluate,
    FixedPointInduction,
    Induction,
    Lemma,
    Monotonicity,
    Parts,
    Proof,
    Reason,
    Relation,
    Split,
    Statement,
    Step,
    Unfold,
    Use,
    Variables,
)
from denote.saving import VERSION
from denote.saving.documents import Datum
from denote.saving.vocabulary import is_name
from operational.errors import Source
from operational.limits import Budget, deep
from operational.outcomes import Conventions
from operational.syntax.programs import Purpose, read_program, read_type
from operational.syntax.scopes import Scope
from operational.syntax.substitution import fill
from operational.syntax.terms import Defined, Definition, Term, Var, subterms
from operational.syntax.types import Type

MAX_TEXT = 200_000
MAX_NODES = 200_000
MAX_HEIGHT = 4_000
MAX_DEPTH = 100_000
"""The limits on a term inside a proof, with its definitions put in, and on a `depth`."""

_CLAIM = ("version", "left", "relation", "right", "type", "free", "strategy", "pred_zero", "numbers")


def claim_in(saved: Datum) -> Claim:
    """Each side is read as a program of its own. Nothing in the proof can change what it means."""
    if (version := saved["version"].number(1, 10**9)) > VERSION:
        raise saved["version"].error(f"is {version}, and this denote reads up to {VERSION}", "install a newer denote")
    saved.fields(*_CLAIM, "definitions", "tree")
    conventions = Conventions(
        by_value=saved["strategy"].one_of("name", "value") == "value",
        pred_zero=saved["pred_zero"].one_of("bottom", "zero") == "zero",
        integers=saved["numbers"].one_of("nat", "int") == "int",
    )
    scope = Scope(integers=conventions.integers)
    free = _variables(saved["free"], scope)
    if len(dict(free)) < len(free):
        raise saved["free"].error("has a variable twice")
    left, right = (_side(saved[side], replace(scope, free=dict(free))) for side in ("left", "right"))
    statement = Statement(free, (), left, _relation(saved["relation"]), right)
    return Claim(statement, _type(saved["type"], scope), conventions)


@deep
def proof_in(saved: Datum, claim: Claim, budget: Budget) -> Proof:
    scope = Scope(integers=claim.conventions.integers)
    reader = _Reader(scope, frozenset(), {}, budget).within(*dict(claim.statement.variables))
    for item in saved["definitions"].items():
        reader.define(*item.fields("name", "term"))
    return reader.proof(saved["tree"])


def _source(text: Datum) -> Source:
    return Source(f"{text.start.source.name}:{text.start.line}: {text.name}", text.text())


def _side(text: Datum, scope: Scope) -> Term:
    terms = read_program(_source(text), scope).answered
    if len(terms) != 1:
        raise text.error("must be a program with one term")
    return terms[0]


def _type(text: Datum, scope: Scope) -> Type:
    if not (τ := read_type(_source(text), scope)).closed:
        raise text.error("must be a type without variables")
    return τ


def _relation(text: Datum) -> Relation:
    return text.one_of("=", "⊑")


def _name(text: Datum) -> str:
    if not is_name(text.text()):
        raise text.error("must be a name")
    return text.text()


def _variables(listed: Datum, scope: Scope) -> Variables:
    return tuple((_name(x), _type(τ, scope)) for x, τ in (item.fields("name", "type") for item in listed.items()))


class _Reader(NamedTuple):
    scope: Scope
    variables: frozenset[str]
    """Those that the rules have bound so far. Like any variable, they hide definitions and predefined names."""
    extents: dict[Definition, tuple[int, int]]
    budget: Budget

    def within(self, *names: str) -> _Reader:
        return self._replace(variables=self.variables.union(names))

    def define(self, name: Datum, text: Datum) -> None:
        if _name(name) in self.scope.terms:
            raise name.error("is defined twice")
        definition = Definition(name.text(), self.term(text))
        if definition.body.free:
            raise text.error(f"must be closed, and uses {min(definition.body.free)[:40]}")
        self.extents[definition] = self.extent(definition.body)
        self.scope.terms[definition.name] = Defined(definition)

    def term(self, text: Datum) -> Term:
        self.budget.spend(1)
        if len(text.text()) > MAX_TEXT:
            raise text.error(f"has more than {MAX_TEXT:,} characters")
        scope = replace(self.scope, terms=self.scope.terms | {x: Var(x) for x in self.variables})
        program = read_program(_source(text), scope, allow_free=True, purpose=Purpose.TERM)
        if program.definitions or len(program.terms) != 1:
            raise text.error("must be one term")
        nodes, height = self.extent(term := program.terms[0])
        if nodes > MAX_NODES or height > MAX_HEIGHT:
            raise text.error(f"has more than {MAX_NODES:,} nodes, or is nested more than {MAX_HEIGHT:,} deep")
        return term

    def place(self, text: Datum) -> Term:
        return fill(self.term(text), HOLE)

    def extent(self, term: Term) -> tuple[int, int]:
        """Its nodes and its height, with the definitions put in."""
        if isinstance(term, Defined):
            return self.extents[term.definition]
        parts = [self.extent(part) for _, part in term.parts()]
        return 1 + sum(nodes for nodes, _ in parts), 1 + max((height for _, height in parts), default=0)

    def proof(self, node: Datum) -> Proof:
        rules = {
            "calculation": self.calculation,
            "cases": self.cases,
            "argument": self.argument,
            "parts": self.parts,
            "split": self.split,
            "congruence": self.congruence,
            "both ways": self.both_ways,
            "lemmas": self.lemmas,
            "induction": self.induction,
            "fixed-point induction": self.fixed_point_induction,
        }
        self.budget.tick()
        return rules[node["rule"].one_of(*rules)](node)

    def calculation(self, node: Datum) -> Proof:
        _, depth, steps = node.fields("rule", "depth", "steps")
        return Calculation(tuple(map(self.step, steps.items())), depth.number(0, MAX_DEPTH))

    def cases(self, node: Datum) -> Proof:
        cases = [item.fields("conditions", "proof") for item in node.fields("rule", "cases")[1].items()]
        return Cases(tuple([Case(self.conditions(conditions), self.proof(proof)) for conditions, proof in cases]))

    def argument(self, node: Datum) -> Proof:
        _, x, alike, rest = node.fields("rule", "variable", "alike", "proof")
        return Argument(_name(x), None if alike.value is None else self.proof(alike), self.within(x.text()).proof(rest))

    def parts(self, node: Datum) -> Proof:
        _, first, second = node.fields("rule", "first", "second")
        return Parts(self.proof(first), self.proof(second))

    def split(self, node: Datum) -> Proof:
        _, whole, first, second, rest = node.fields("rule", "variable", "first", "second", "proof")
        parts = _name(first), _name(second)
        return Split(_name(whole), *parts, self.within(*parts).proof(rest))

    def congruence(self, node: Datum) -> Proof:
        _, text, listed = node.fields("rule", "place", "differences")
        place, items = self.place(text), [item.fields("left", "right", "proof") for item in listed.items()]
        inner = self.within(*(x for t in subterms(place) if HOLE.name in t.free for xs, _ in t.parts() for x in xs))
        return Congruence(place, tuple([Difference(inner.term(t), inner.term(u), inner.proof(p)) for t, u, p in items]))

    def both_ways(self, node: Datum) -> Proof:
        _, below, above = node.fields("rule", "below", "above")
        return BothWays(self.proof(below), self.proof(above))

    def lemmas(self, node: Datum) -> Proof:
        _, listed, rest = node.fields("rule", "lemmas", "proof")
        lemmas, proof = [self.lemma(item) for item in listed.items()], self.proof(rest)
        for name, statement, own in reversed(lemmas):
            proof = Lemma(name, statement, own, proof)
        return proof

    def lemma(self, node: Datum) -> tuple[str, Statement, Proof]:
        keys = "name", "variables", "conditions", "left", "relation", "right", "proof"
        name, listed, conditions, left, relation, right, proof = node.fields(*keys)
        variables = _variables(listed, Scope(integers=self.scope.integers))
        inner = self.within(*dict(variables))
        sides = inner.term(left), _relation(relation), inner.term(right)
        return name.text(), Statement(variables, inner.conditions(conditions), *sides), inner.proof(proof)

    def induction(self, node: Datum) -> Proof:
        _, name, variables, measure, rest = node.fields("rule", "name", "variables", "measure", "proof")
        general = tuple(map(_name, variables.items()))
        return Induction(name.text(), general, tuple(map(self.term, measure.items())), self.proof(rest))

    def fixed_point_induction(self, node: Datum) -> Proof:
        keys = "rule", "name", "variables", "recursions", "left", "right", "base", "step"
        _, name, variables, listed, left, right, base, step = node.fields(*keys)
        general, recursions = tuple(map(_name, variables.items())), self.bindings(listed)
        inner = self.within(*dict(recursions))
        sides = inner.term(left), inner.term(right)
        return FixedPointInduction(name.text(), general, recursions, *sides, self.proof(base), inner.proof(step))

    def conditions(self, listed: Datum) -> tuple[Condition, ...]:
        pairs = [item.fields("term", "is") for item in listed.items()]
        return tuple([Condition(self.term(t), outcome.one_of("true", "false", "value", "⊥")) for t, outcome in pairs])

    def bindings(self, listed: Datum) -> Bindings:
        pairs = [item.fields("name", "term") for item in listed.items()]
        return tuple([(_name(x), self.term(term)) for x, term in pairs])

    def step(self, node: Datum) -> Step:
        relation, term, reasons = node.fields("relation", "term", "reasons")
        line = None if term.value is None else self.term(term)
        return Step(_relation(relation), line, tuple(map(self.reason, reasons.items())))

    def reason(self, node: Datum) -> Reason:
        self.budget.tick()
        match node["by"].one_of("unfolding", "evaluation", "use", "monotonicity"):
            case "unfolding":
                _, recursion, place = node.fields("by", "recursion", "place")
                return Unfold(self.term(recursion), self.place(place))
            case "evaluation":
                _, term, depth = node.fields("by", "term", "depth")
                return Evaluate(self.term(term), depth.number(0, MAX_DEPTH))
            case "use":
                _, name, instance, place = node.fields("by", "name", "instance", "place")
                return Use(name.text(), self.bindings(instance), self.place(place))
        node.fields("by")
        return Monotonicity()
