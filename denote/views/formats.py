"""The one way in to the views."""

from __future__ import annotations

from collections.abc import Sequence

from denote.views.look import Look
from operational.errors import PcfError

FORMATS = ("text", "json", "latex", "dot", "svg", "markdown")


def render(answer: object, format: str, look: Look, standalone: bool = False) -> str:
    """Each view is imported only when it is wanted, to keep start-up short."""
    if format == "text":
        from denote.views.text import lines

        return "\n".join(lines(answer, look))
    if format == "json":
        from denote.views.fields import fields
        from denote.views.json_text import dumps

        return dumps(fields(answer, look), look.ascii)
    raise PcfError(f"there is no format {format}", hint=f"there are: {', '.join(FORMATS)}")


def render_all(answers: Sequence[object], format: str, look: Look, standalone: bool) -> str:
    """Several answers as one file."""
    return "\n".join(render(answer, format, look, standalone) for answer in answers)
