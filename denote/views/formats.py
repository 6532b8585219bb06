"""The one way in to the views. Each is imported only when it is wanted, to keep start-up short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from denote.views.look import Look
from operational.errors import PcfError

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

        return "\n".join(dumps(fields(answer, look), look.ascii) for answer in answers)
    if format == "latex":
        from denote.views.latex import answers as latex

        fragments = [latex.fragment(answer, look) for answer in answers]
        return (
            latex.document(fragments) if standalone else "\n".join([f"% \\usepackage{{{latex.PACKAGES}}}", *fragments])
        )
    if format == "html":
        from denote.views.notebook import html

        body = _markup([html(answer, look) for answer in answers], look)
        return _PAGE.format(CHARSET, body) if standalone else body
    if format not in FORMATS:
        raise PcfError(f"there is no format {format}", hint=f"there are: {', '.join(FORMATS)}")
    from denote.views import pictures

    if format == "svg":
        return _markup([pictures.svg(_only(answers, format), look)], look)
    return _markup([pictures.dot(answer, look) for answer in answers], look)


def pieces(answer: object, format: str, look: Look) -> Iterable[str]:
    """What `render` gives, with text line by line: a table can be read while its formula is still being sought."""
    if format != "text":
        return [render([answer], format, look)]
    from denote.views.text import lines

    return lines(answer, look)


def picture(answers: Sequence[object], format: str, look: Look) -> bytes:
    """The content of a file in one of the `BINARY` formats."""
    from denote.views import pictures

    return pictures.drawn(_only(answers, format), format, look)


def _only(answers: Sequence[object], format: str) -> object:
    if len(answers) > 1:
        problem = f"one {format.upper()} holds one picture, and the program has {len(answers)} terms"
        raise PcfError(problem, hint="ask about one")
    return answers[0]


def _markup(parts: list[str], look: Look) -> str:
    """HTML, SVG and DOT all read a character that is given by its number."""
    text = "\n".join(parts)
    return text.encode("ascii", "xmlcharrefreplace").decode() if look.ascii else text
