"""What the questions return. An attribute has the name of the JSON field that shows it."""
# ruff: noqa: RUF009 (a `Lazy` default is a descriptor, which holds no state)

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from denote.questions.later import Later, Lazy
from denote.questions.subjects import Subject
from denote.semantics.parts import part_values
from operational.outcomes import GroundValue, Outcome, Status
from operational.syntax.terms import Term
from operational.syntax.types import Type

if TYPE_CHECKING:
    from denote.equivalence.pairs import Observation
    from denote.proofs.goals import Goal
    from denote.proofs.rules import Claim
    from denote.provers.accepting import Accepted
    from denote.working.blocks import Working
    from operational.derivations import Derivation
    from operational.evaluation.graphs import ReductionGraph
    from operational.evaluation.small_step import Step

Argument = int | bool | str | tuple["Argument", ...] | None
"""A number, a boolean, a function as a term's text, a pair of arguments, `()`, or None for ⊥."""


class Answer:
    """`str` gives what the command prints."""

    @property
    def exit_status(self) -> int:
        return 0

    def __repr__(self) -> str:
        return self._rendered("text")

    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        return {"text/html": self._rendered("html")}

    def _rendered(self, format: str) -> str:
        """Python asks an object for its own text. An answer has none but what the public `render` gives."""
        return str(import_module("denote").render(self, format))


class WithOutcome:
    outcome: Outcome

    @property
    def status(self) -> Status:
        return self.outcome.status

    @property
    def value(self) -> GroundValue | None:
        return self.outcome.value

    @property
    def parts(self) -> tuple[Outcome, ...]:
        return self.outcome.parts

    @property
    def why(self) -> str | None:
        return self.outcome.why

    @property
    def depth(self) -> int | None:
        return self.outcome.depth


class Axis(NamedTuple):
    name: str
    type: Type
    arguments: list[Argument]


@dataclass(frozen=True)
class Row(WithOutcome):
    args: tuple[Argument, ...]
    outcome: Outcome

    @property
    def place(self) -> list[Argument]:
        """Where it lies along each axis: its arguments, with the tuples taken apart."""
        return [part for a in self.args for part in part_values(a)]


class Table(list[Row], Answer):
    """A row for each choice of arguments along `axes`, the last varying fastest."""

    wider: Lazy[Table] = Lazy()
    """The table with the arguments around the term's constants too, if there are any. The views but JSON show it."""

    def __init__(self, axes: list[Axis], rows: list[Row], cut: bool, wider: Later[Table | None] | None = None) -> None:
        super().__init__(rows)
        self.axes = axes
        self.cut = cut
        """Whether arguments were left out, to keep it small."""
        self.wider = wider

    __repr__ = Answer.__repr__


@dataclass(frozen=True)
class Formula:
    """`expression` is SymPy's text, with `nan` for ⊥."""

    parameters: list[str]
    expression: str
    proved: bool
    evidence: str
    """How it was proved, or the range on which the guess was checked."""
    text: str
    latex: str

    @property
    def arguments(self) -> list[str]:
        """The parameters, but for the depth k."""
        return [name for name in self.parameters if name != "k"]

    @property
    def standing(self) -> str:
        return f"{'proved' if self.proved else 'a guess'}: {self.evidence}"


@dataclass(frozen=True, repr=False)
class About(Answer):
    subject: Subject

    @property
    def term(self) -> Term:
        return self.subject.term


@dataclass(frozen=True, repr=False)
class Denotation(About, WithOutcome):
    type: Type
    outcome: Outcome
    table: Table | None = None
    formula: Lazy[Formula] = Lazy()
    working: Lazy[Working] = Lazy()
    functions: Sequence[Denotation] = ()
    """For a tuple, the first few functions among its parts, each with its table."""
    program: Lazy[Term] = Lazy()
    """For an iterate that is explained, a closed term with no recursion but Ω that denotes it. In JSON it is `term`."""


@dataclass(frozen=True, repr=False)
class Chain(About):
    type: Type
    iterates: list[Denotation]
    stationary: Lazy[int] = Lazy()
    """The first k whose iterate is the limit, if that is known."""
    formula: Lazy[Formula] = Lazy()
    """The k-th iterate."""
    working: Lazy[Working] = Lazy()
    functions: Sequence[Chain] = ()
    """For a tuple, the chains of the first few functions among its parts."""


@dataclass(frozen=True, repr=False)
class Typed(About):
    type: Type
    tree: Derivation | None = None


@dataclass(frozen=True, repr=False)
class Evaluation(About, WithOutcome):
    outcome: Outcome
    result: Term | None
    cycle: list[Term] = field(default_factory=list)
    stuck: Term | None = None
    tree: Derivation | None = None


@dataclass(frozen=True, repr=False)
class Trace(About, WithOutcome):
    outcome: Outcome
    trace: list[Step]
    result: Term
    """The last term."""
    cycle: list[Term]
    stuck: Term | None

    @property
    def steps(self) -> int:
        return len(self.trace)


@dataclass(frozen=True, repr=False)
class Graph(About):
    graph: ReductionGraph

    @property
    def nodes(self) -> int:
        return len(self.graph.terms)

    @property
    def edges(self) -> int:
        return len(self.graph.edges)

    @property
    def normal_forms(self) -> list[Term]:
        return [self.graph.terms[i] for i in self.graph.normal]

    @property
    def complete(self) -> bool:
        return self.graph.why is None


class LawCounts(NamedTuple):
    name: str
    statement: str
    holds: int
    broken: int
    inconclusive: int


class Violation(NamedTuple):
    law: str
    term: Term
    left: str
    right: str
    replay: str


class Agreement(NamedTuple):
    """What the two semantics make of a program of ground type."""

    subject: Subject
    denotation: Outcome
    evaluation: Outcome


@dataclass(frozen=True, repr=False)
class Report(Answer):
    terms: int
    laws: list[LawCounts]
    violations: list[Violation]
    """One for each law that was broken, shrunk."""
    mix: dict[str, int]
    agreements: list[Agreement]
    seed: int | None

    @property
    def exit_status(self) -> int:
        return 1 if self.violations else 0


class UsersLemma(NamedTuple):
    left: Term
    relation: str
    right: Term
    status: str
    """It is "proved", "false" or "unproved". Only a proved one is used."""
    counterexample: Observation | None


@dataclass(frozen=True, repr=False)
class Equivalence(Answer):
    subjects: tuple[Subject, Subject]
    type: Type
    verdict: str
    denotations: str
    method: str | None
    steps: list[str]
    """A proof in brief; or, if the verdict is unknown, what was searched."""
    witness: Observation | None
    parallel_witness: Observation | None
    """Where the denotations differ though no context without por shows it."""
    suspicious: Observation | None
    below: str | None
    """Of two different terms, "left" or "right" if that one is proved below the other, or "neither"."""
    tried: list[Observation]
    working: Lazy[Working] = Lazy()
    accepted: Accepted | None = None
    """The proof, if the checker has accepted one."""
    stuck: Goal | None = None
    """If the verdict is unknown, what was left to show where the best attempt at a proof stopped."""
    lemmas: list[UsersLemma] = field(default_factory=list)

    @property
    def checked(self) -> bool:
        return self.accepted is not None

    @property
    def proof(self) -> dict[str, Any] | None:
        """The accepted proof in its stored form, which `verify` takes."""
        from denote.saving.writing import stored

        return self.accepted and stored(self.accepted.claim, self.accepted.proof)

    @property
    def context(self) -> Term | None:
        return self.witness.context if self.witness else None

    @property
    def left(self) -> Outcome | None:
        return self.witness.left if self.witness else None

    @property
    def right(self) -> Outcome | None:
        return self.witness.right if self.witness else None

    @property
    def exit_status(self) -> int:
        return 1 if self.witness else 3 if self.verdict == "unknown" else 0


@dataclass(frozen=True, repr=False)
class Verification(Answer):
    claim: Claim
    left: str
    right: str
    """The programs that the claim's sides were read from."""
    valid: bool
    why: str | None = None
    finished: bool = True
    """False if a bound was hit. Then the proof is not valid, though it may be right."""

    @property
    def relation(self) -> str:
        return self.claim.statement.relation

    @property
    def exit_status(self) -> int:
        return 0 if self.valid else 1 if self.finished else 3


@dataclass(frozen=True, repr=False)
class Classification(Answer):
    classes: list[list[Term]]
    """Terms in one class are proved equivalent. The pairs below are indices of classes."""
    below: list[tuple[int, int]]
    """The first is proved below the second."""
    undecided: list[tuple[int, int]]
    """It is not known whether the first is below the second."""
