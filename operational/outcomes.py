"""What the two semantics have in common: the choices that they are given, and the form of their answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from operational.errors import PcfError, Span
from operational.numbers import to_digits

Status = Literal["defined", "bottom", "unknown", "function", "pair", "open"]
GroundValue = int | bool | tuple[()]
"""A number, a boolean, or `()`."""

BY_VALUE_FIX = "by value the operator fix(t) always diverges; use the binder, fix f. t, or let rec"


@dataclass(frozen=True)
class Conventions:
    """The points on which courses differ."""

    by_value: bool = False
    pred_zero: bool = False
    """Whether pred(0) is 0. If not, it is stuck."""
    integers: bool = False
    """Whether the numbers are ℤ. Then `-` and `pred` go below 0, whatever `pred_zero` says."""

    def allow_por(self, at: Span | None = None) -> None:
        if self.by_value:
            raise PcfError("por exists by name only", at, "leave out por, or --strategy value")


@dataclass(frozen=True)
class Outcome:
    """A `value` is exact, `bottom` is proved, and `unknown` means that a bound was hit. Those two say `why`.

    Only the evaluation of a term with free variables is `open`: it ends at a term that is neither stuck nor a constant.
    """

    status: Status
    value: GroundValue | None = None
    why: str | None = None
    depth: int | None = None
    """For a denotation that is defined, the least depth that gives it."""
    cut_off: bool = False
    """For a denotation that is unknown, whether the bound was the depth: then that approximant is ⊥."""
    parts: tuple[Outcome, ...] = ()
    """For a pair, the outcomes of its two parts."""

    def __str__(self) -> str:
        if self.parts:
            return f"({self.parts[0]}, {self.parts[1]})"
        if self.value is None:
            return {"bottom": "⊥", "unknown": "?", "function": "a function", "open": "an open term"}[self.status]
        return str(self.value).lower() if isinstance(self.value, bool | tuple) else to_digits(self.value)

    @property
    def settled(self) -> bool:
        return self.status != "unknown" and all(part.settled for part in self.parts)

    def agrees_with(self, other: Outcome) -> bool:
        """Whether both have the same status and value."""
        alike = (self.status, type(self.value), self.value) == (other.status, type(other.value), other.value)
        return alike and all(a.agrees_with(b) for a, b in zip(self.parts, other.parts, strict=True))
