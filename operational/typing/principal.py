"""Principal types of terms and contexts, and the derivations that give them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from operational.derivations import MAX_JUDGEMENTS, Derivation
from operational.errors import PcfError
from operational.limits import MAX_TYPE_SIZE, OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.syntax.terms import Definition, Term, Var
from operational.syntax.types import Type
from operational.typing.rules import IllTyped, Inference
from operational.typing.unification import Mismatch, Node, Reader, TooLarge, unify

_SECONDS = 50


class TypesTooLarge(PcfError):
    """A limit was hit. The term may well have a type."""


@dataclass(frozen=True)
class Typing:
    """`free ⊢ term : type`. In a context, the hole takes a term of type `hole`, which may use `captured`."""

    type: Type
    free: dict[str, Type]
    hole: Type | None
    captured: dict[str, Type]


def infer(term: Term, free: Mapping[str, Type] | None = None, integers: bool = False) -> Typing:
    """The principal typing. It holds the variables of `free`, and then any others that the term needs."""
    return infer_common([term], free, integers)


def type_of(term: Term, free: Mapping[str, Type] | None = None, integers: bool = False) -> Type:
    return infer(term, free, integers).type


def infer_common(terms: Sequence[Term], free: Mapping[str, Type] | None = None, integers: bool = False) -> Typing:
    """The most general typing that all the terms have."""
    with within_limits(terms[0]) as budget:
        inference = Inference(dict(free or {}), budget, integers)
        common, *others = [inference.infer(term) for term in terms]
        for term, τ in zip(terms[1:], others, strict=True):
            both = f"{Reader(integers).type(common)} and {Reader(integers).type(τ)}"
            try:
                unify(common, τ, budget)
            except Mismatch:
                raise IllTyped(f"the terms have different types: {both}", term.at) from None
        reader = Reader(integers)
        captured, hole = inference.hole or ({}, None)
        return Typing(
            reader.type(common),
            {x: reader.type(σ) for x, σ in inference.free.items()},
            reader.type(hole) if hole else None,
            {x: reader.type(σ) for x, σ in captured.items()},
        )


def derive_type(term: Term, free: Mapping[str, Type] | None = None, integers: bool = False) -> Derivation:
    """The derivation of the principal typing. A definition is typed afresh wherever it is used."""
    with within_limits(term) as budget:
        recorder = _Recorder(dict(free or {}), budget, integers)
        recorder.infer(term)
        reader = Reader(integers)
        for derivation, τ, _ in recorder.judgements:
            derivation.result = reader.type(τ)
        outermost = [(x, reader.type(σ)) for x, σ in recorder.free.items()]
        for derivation, _, bound in recorder.judgements:
            derivation.context = tuple((dict(outermost) | {x: reader.type(σ) for x, σ in bound}).items())
        return recorder.judgements[0][0]


@contextmanager
def within_limits(term: Term) -> Iterator[Budget]:
    try:
        with deep:
            yield Budget(_SECONDS)
    except TooLarge:
        raise TypesTooLarge(f"the inferred type has more than {MAX_TYPE_SIZE:,} nodes", term.at) from None
    except OUT_OF_BOUNDS as error:
        raise TypesTooLarge(f"the types are too large to infer: {bound_hit(error)}", term.at) from None


class _Recorder(Inference):
    """The same inference, keeping each judgement that it makes."""

    def __init__(self, free: dict[str, Type], budget: Budget, integers: bool) -> None:
        super().__init__(free, budget, integers)
        self.judgements: list[tuple[Derivation, Node, list[tuple[str, Node]]]] = []
        self.current = Derivation(Var(""))
        self.assumptions = 0

    def conclude(self, term: Term) -> Node:
        bound = [(x, types[-1][0]) for x, types in self.bound.items() if types]
        self.assumptions += len(bound)
        if len(self.judgements) + self.assumptions // 20 > MAX_JUDGEMENTS:
            raise PcfError("the typing derivation is too large to show", term.at, "ask for its type alone")
        parent, derivation, τ = self.current, Derivation(term), Node(self.level)
        self.judgements.append((derivation, τ, bound))
        parent.premises.append(derivation)
        self.current = derivation
        derivation.rule, τ.link = self.rule(term)
        self.current = parent
        if derivation.rule in ("Def", "Annot"):  # Neither is a rule: each stands for the term inside it.
            derivation.rule, derivation.premises = (derivation.premises[0].rule, derivation.premises[0].premises)
        return τ

    def abbreviation(self, definition: Definition) -> Node:
        outer, self.annotated = self.annotated, {}
        τ = self.infer(definition.body)
        self.annotated = outer
        return τ
