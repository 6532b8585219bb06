"""Two terms to compare, and what may be found out about them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, abstract, find
from operational.syntax.types import Type, arrows


@dataclass(frozen=True)
class Pair:
    left: Term
    right: Term
    result_type: Type
    free: dict[str, Type]
    conventions: Conventions
    por: bool
    """Whether contexts may use por."""
    ordered: bool
    """Whether the question is left ≤ right, rather than left ≅ right."""
    depth: int

    @cached_property
    def type(self) -> Type:
        """The type of the terms as functions of their free variables. The methods all work on those."""
        return arrows(list(self.free.values()), self.result_type)

    def closed(self, term: Term) -> Term:
        return abstract(self.free, term)

    @cached_property
    def sequential(self) -> bool:
        """Whether every argument is sequential. A term with por might be used to build one that is not."""
        return not (self.por or find(self.left, Por) or find(self.right, Por))


class Observation(NamedTuple):
    context: Term
    left: Outcome
    right: Outcome


class Proof(NamedTuple):
    method: str
    steps: list[str]
    denotational: bool = True
    """Whether it shows the denotations equal, or the one below the other. If not, it is about contexts alone."""


@dataclass
class Findings:
    witness: Observation | None = None
    found_by: str = ""
    proof: Proof | None = None
    parallel_witness: Observation | None = None
    """A context with por that separates the terms, where contexts may not use it. Their denotations differ."""
    suspicious: Observation | None = None
    tried: list[Observation] = field(default_factory=list)
    searched: dict[str, str] = field(default_factory=dict)
    """How far each method got."""

    @property
    def denotations_known(self) -> bool:
        return bool(self.witness or self.parallel_witness or (self.proof and self.proof.denotational))
