"""Two terms to compare, and what may be found out about them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Por, Term, abstract, find
from operational.syntax.types import Type, arrows

if TYPE_CHECKING:
    from denote.proofs.goals import Goal
    from denote.provers.accepting import Accepted


@dataclass(frozen=True)
class Comparison:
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


class Grounds(NamedTuple):
    """Why the terms are related: a proof that the checker has accepted, or else a method outside it, in `steps`."""

    method: str
    steps: list[str]
    proof: Accepted | None = None
    denotational: bool = True
    """Whether it shows the denotations equal, or the one below the other. If not, it is about contexts alone."""


@dataclass
class Findings:
    witness: Observation | None = None
    found_by: str = ""
    grounds: Grounds | None = None
    parallel_witness: Observation | None = None
    """A context with por that separates the terms, where contexts may not use it. Their denotations differ."""
    suspicious: Observation | None = None
    stuck: Goal | None = None
    """What was left to show where the best attempt at a proof stopped."""
    tried: list[Observation] = field(default_factory=list)
    searched: dict[str, str] = field(default_factory=dict)
    """How far each method got."""

    def settle(self, grounds: Grounds) -> None:
        """Keep the grounds that show more."""
        if not self.grounds or grounds.denotational > self.grounds.denotational:
            self.grounds = grounds

    @property
    def checked(self) -> bool:
        return bool(self.grounds and self.grounds.proof)

    @property
    def denotations_known(self) -> bool:
        return bool(self.witness or self.parallel_witness or (self.grounds and self.grounds.denotational))
