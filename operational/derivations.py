"""Derivation trees, of typing and of evaluation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from operational.syntax.terms import Term
from operational.syntax.types import Type

MAX_JUDGEMENTS = 50_000


@dataclass(eq=False, repr=False, slots=True)
class Derivation:
    """`context ⊢ term : result` or `term ⇓ result`, by `rule` from `premises`.

    In an attempt that failed, the judgements on the way to the failure have no result, and the last has a
    `note` that says what went wrong.
    """

    term: Term
    rule: str = ""
    result: Term | Type | None = None
    premises: list[Derivation] = field(default_factory=list)
    context: tuple[tuple[str, Type], ...] = ()
    note: str | None = None

    def __repr__(self) -> str:
        return f"<derivation by {self.rule} for {self.term}>"

    def walk(self) -> Iterator[tuple[int, Derivation]]:
        """Each judgement with its distance from the root, conclusions before their premises."""
        pending = [(0, self)]
        while pending:
            depth, node = pending.pop()
            yield depth, node
            pending += [(depth + 1, premise) for premise in reversed(node.premises)]
