"""Steps that carry their reasons in words. The checker reads only the step."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from denote.proofs.rules import Calculation, Condition, Statement, Step
from operational.syntax.terms import Term


class Head(NamedTuple):
    """The recursion that a term calls, without its arguments."""

    call: Term


class Note(NamedTuple):
    """Prose, with a `{}` for each of the things that it is `about`."""

    words: str
    about: tuple[Term | Head | Condition | Statement, ...] = ()
    minor: bool = False
    """Whether it goes without saying, once its step is merged with a weightier one."""


@dataclass(frozen=True)
class Told(Step):
    notes: tuple[Note, ...] = ()
    routine: bool = False
    """Whether the line that it leads to may be passed over."""


@dataclass(frozen=True)
class Chain(Calculation):
    """Its first step only restates the goal's left side, and all its steps are `Told`."""


@dataclass(frozen=True)
class Impossible(Calculation):
    """A case that cannot arise. Its one step says why."""


ARITHMETIC, STRICTNESS = Note("arithmetic"), Note("strictness")
