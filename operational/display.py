"""Lets terms, types and answers display themselves, though the views that draw them sit far above."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """Something that a notebook can show. `denote` sets `render` when it is imported."""

    __slots__ = ()
    render: ClassVar[Callable[[object], dict[str, str]]] = staticmethod(lambda _: {})

    def _repr_mimebundle_(self, **_options: object) -> dict[str, str]:
        return Displayed.render(self)
