"""The one way in to the views. Each is imported only when it is wanted, to keep start-up short."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from denote.views.look import Look
from operational.errors import PcfError

if TYPE_CHECKING:
    from denote.working.blocks import Working

FORMATS = ("text", "json", "latex", "dot", "svg", "html")
BINARY = ("png", "pdf")
CHARSET = '<meta charset="utf-8">'
_PAGE = "<!DOCTYPE html>\n<html>\n<head>{}<title>denote</title></head>\n<body>\n{}\n</body>\n</html>"


def render(answers: Sequence[object], format: str, look: Look, standalone: bool = False) -> str:
    """Answers as the text of one file. `standalone` makes LaTeX or HTML a whole document."""
    if format == "text":
        return "\n".join(line for answer in answers for line in pieces(answer, format, look))
    if format == "json":
        from denote.views.fields import fields
        from denote.views.json_text import dumps

        return "\n".join(dumps(fields(answer, look) | _working_fields(answer, look), look.ascii) for answer in answers)
    if format == "latex":
        from denote.views.latex import answers as latex
        from denote.views.latex import working

        fragments = [_explained(answer, look, latex.fragment, working.fragment) for answer in answers]
        return (
            latex.document(fragments) if standalone else "\n".join([f"% \\usepackage{{{latex.PACKAGES}}}", *fragments])
        )
    if format == "html":
        from denote.views import notebook, working_html

        body = _markup([_explained(answer, look, notebook.html, working_html.html) for answer in answers], look)
        return _PAGE.format(CHARSET, body) if standalone else body
    if format not in FORMATS:
        raise PcfError(f"there is no format {format}", hint=f"there are: {', '.join(FORMATS)}")
    from denote.views import pictures

    if format == "svg":
        return _markup([pictures.svg(_only(answers, format), look)], look)
    return _markup([pictures.dot(answer, look) for answer in answers], look)


def pieces(answer: object, format: str, look: Look) -> Iterator[str]:
    """What `render` gives, with text line by line: a table can be read while its formula is still being sought."""
    if format != "text":
        yield render([answer], format, look)
        return
    from denote.views.text import lines

    yield from lines(answer, look)
    if found := _working(answer):
        from denote.views.text import working

        yield from working.lines(found, look)


def picture(answers: Sequence[object], format: str, look: Look) -> bytes:
    """The content of a file in one of the `BINARY` formats."""
    from denote.views import pictures

    return pictures.drawn(_only(answers, format), format, look)


def _working(answer: object) -> Working | None:
    """In every format, any working comes after the answer."""
    return getattr(answer, "working", None)


def _explained(
    answer: object, look: Look, view: Callable[[object, Look], str], working_view: Callable[[Working, Look], str]
) -> str:
    shown, found = view(answer, look), _working(answer)
    return f"{shown}\n{working_view(found, look)}" if found else shown


def _working_fields(answer: object, look: Look) -> dict[str, object]:
    if not (found := _working(answer)):
        return {}
    from denote.views.working_fields import blocks

    return {"working": blocks(found.blocks, look)}


def _only(answers: Sequence[object], format: str) -> object:
    if len(answers) > 1:
        problem = f"one {format.upper()} holds one picture, and the program has {len(answers)} terms"
        raise PcfError(problem, hint="ask about one")
    return answers[0]


def _markup(parts: list[str], look: Look) -> str:
    """HTML, SVG and DOT all read a character that is given by its number."""
    text = "\n".join(parts)
    return text.encode("ascii", "xmlcharrefreplace").decode() if look.ascii else text
