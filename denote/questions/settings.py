"""The options that the questions take, and their defaults."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from operational.errors import PcfError
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.scopes import Scope
from operational.syntax.types import Type

DEFAULT_DEPTH = 2_000_000
DEFAULT_UPTO = 5
MAX_UPTO = 100_000
FileName = str | os.PathLike[str]


@dataclass(frozen=True)
class Settings:
    """Each field but `scope` is the command-line option of the same name. None is the question's default."""

    load: Sequence[FileName] | FileName = ()
    strategy: str = "name"
    depth: int | None = None
    steps: int | None = None
    timeout: float = 10.0
    upto: int | None = None
    pred_zero: str = "bottom"
    untyped: bool = False
    por: bool = False
    free: str | Mapping[str, Type | str] = ""
    scope: Scope | None = None
    """Definitions that are already made, as in the REPL."""
    explain: bool = False
    numbers: str | None = None
    """Either nat or int. None is nat, unless the texts show otherwise: see `subjects.on_its_numbers`."""

    def __post_init__(self) -> None:
        for name in ("depth", "steps", "upto"):
            value = getattr(self, name)
            if value is not None and (type(value) is not int or value < 0):
                raise PcfError(f"--{name} must be a whole number, 0 or more, not {value!r}")
        if self.upto and self.upto > MAX_UPTO:
            raise PcfError(f"--upto must be {MAX_UPTO:,} at most")
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout < math.inf:
            raise PcfError(f"--timeout must be a number of seconds above 0, not {self.timeout!r}")
        if self.pred_zero not in ("bottom", "zero"):
            raise PcfError(f"--pred-zero must be bottom or zero, not {self.pred_zero!r}")
        if self.numbers not in (None, "nat", "int"):
            raise PcfError(f"--numbers must be nat or int, not {self.numbers!r}")

    @property
    def integers(self) -> bool:
        return self.numbers == "int"

    @property
    def conventions(self) -> Conventions:
        return Conventions(self.strategy == "value", self.pred_zero == "zero", self.integers)

    @property
    def files(self) -> Sequence[FileName]:
        return [self.load] if isinstance(self.load, str | os.PathLike) else self.load

    def depth_or(self, default: int = DEFAULT_DEPTH) -> int:
        return default if self.depth is None else self.depth

    def budget(self, default_steps: int | None = None) -> Budget:
        return Budget(self.timeout, default_steps if self.steps is None else self.steps)

    def require(self, question: str, *more_strategies: str, untyped: bool = False) -> None:
        """Refuse the settings that `question` cannot honour."""
        strategies = ["name", "value", *more_strategies]
        if self.strategy not in strategies:
            known = f"{', '.join(strategies[:-1])} and {strategies[-1]}"
            raise PcfError(f"{question} has no --strategy {self.strategy}: it has {known}")
        if self.untyped and not untyped:
            raise PcfError(f"{question} needs types", hint="--untyped is for eval, trace, derive and graph")
        if self.por:
            self.conventions.allow_por()
