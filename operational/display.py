"""Lets terms, types and answers display themselves, though the views that draw them sit far above."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """Something that a notebook can show. `denote` sets `render` when it is imported."""

    __slots__ = ()
    render: ClassVar[Callable[[object, str], str]]

    def _repr_markdown_(self) -> str:
        return Displayed.render(self, "markdown")
