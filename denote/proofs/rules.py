"""Claims and proofs. A proof holds choices, never obligations: the checker works out what each choice leaves to do.

There is one judgement. For all values of some variables that meet some conditions, left = right, or left ⊑ right.
By name a variable may be ⊥, and by value it may not.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from operational.outcomes import Conventions
from operational.syntax.terms import Term, Var
from operational.syntax.types import Type

Relation = Literal["=", "⊑"]
Variables = tuple[tuple[str, Type], ...]
Bindings = tuple[tuple[str, Term], ...]

HOLE = Var("[-]")
"""A *place* is a term with this in it. No program can bind it."""


@dataclass(frozen=True)
class Condition:
    """A term of ground type is true, is false, has some value, or is ⊥."""

    term: Term
    outcome: Literal["true", "false", "value", "⊥"] = "true"


@dataclass(frozen=True)
class Statement:
    variables: Variables
    conditions: tuple[Condition, ...]
    left: Term
    relation: Relation
    right: Term


@dataclass(frozen=True)
class Claim:
    """What a verdict says. Its sides are the user's own terms, at one type; all other terms are core."""

    statement: Statement
    type: Type
    conventions: Conventions


# The reasons for a step of a calculation


@dataclass(frozen=True)
class Unfold:
    """fix F = F(fix F), at a place. A *recursion* is a fix, or a function `fun x₁ … xₙ. fix …`."""

    recursion: Term
    place: Term = HOLE


@dataclass(frozen=True)
class Evaluate:
    """The same for every fix in a term, to some depth."""

    term: Term
    depth: int


@dataclass(frozen=True)
class Use:
    """An instance of a lemma or hypothesis, at a place. Its sides are functions of any variables left out."""

    name: str
    instance: Bindings = ()
    place: Term = HOLE


@dataclass(frozen=True)
class Monotonicity:
    """Every function is monotone. Without this, a step knows only that equal arguments give equal results."""


Reason = Unfold | Evaluate | Use | Monotonicity


@dataclass(frozen=True)
class Step:
    """The line before is related to `term`, or if there is none, to the goal's right side."""

    relation: Relation
    term: Term | None = None
    reasons: tuple[Reason, ...] = ()


# The rules


@dataclass(frozen=True)
class Calculation:
    """A chain from the goal's left side to its right. Functions passed as arguments are opened `depth` deep."""

    steps: tuple[Step, ...]
    depth: int = 0


@dataclass(frozen=True)
class Case:
    conditions: tuple[Condition, ...]
    proof: Proof


@dataclass(frozen=True)
class Cases:
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class Argument:
    """Apply both sides to a new variable. By value, `alike` first proves that they are defined alike."""

    name: str
    alike: Proof | None
    proof: Proof


@dataclass(frozen=True)
class Parts:
    """Two pairs are related if their parts are."""

    first: Proof
    second: Proof


@dataclass(frozen=True)
class Split:
    """Write a variable of a product type as a pair of new ones."""

    variable: str
    first: str
    second: str
    proof: Proof


@dataclass(frozen=True)
class Difference:
    left: Term
    right: Term
    proof: Proof


@dataclass(frozen=True)
class Congruence:
    """The sides are both `place`, but for what fills its holes: there is one difference for each, from the left."""

    place: Term
    differences: tuple[Difference, ...]


@dataclass(frozen=True)
class BothWays:
    below: Proof
    above: Proof


@dataclass(frozen=True)
class Lemma:
    name: str
    statement: Statement
    proof: Proof
    rest: Proof


@dataclass(frozen=True)
class Induction:
    """The goal is assumed, as `name`, for all `variables` that make the measure lexicographically smaller."""

    name: str
    variables: tuple[str, ...]
    measure: tuple[Term, ...]
    proof: Proof


@dataclass(frozen=True)
class FixedPointInduction:
    """The goal is `left` against `right`, with each of the recursions for its name. Those names then stand for the
    k-th iterates, and the goal is proved of these for all `variables`, by induction on k."""

    name: str
    variables: tuple[str, ...]
    recursions: Bindings
    left: Term
    right: Term
    base: Proof
    step: Proof


Proof = Calculation | Cases | Argument | Parts | Split | Congruence | BothWays | Lemma | Induction | FixedPointInduction
