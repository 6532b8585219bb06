"""Lets terms, types and answers display themselves, though the views that draw them sit far above."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """Something that a notebook can show. `denote` sets the two hooks when it is imported."""

    __slots__ = ()
    as_text: ClassVar[Callable[[object], str]]
    as_bundle: ClassVar[Callable[[object], dict[str, str]]]

    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        return Displayed.as_bundle(self)
