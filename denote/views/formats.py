"""The one way in to the views. Each is imported only when it is wanted, to keep start-up short."""

from __future__ import annotations

from collections.abc import Sequence

from denote.views.look import Look
from operational.errors import PcfError

FORMATS = ("text", "json", "latex", "dot", "svg", "html")
CHARSET = '<meta charset="utf-8">'
_PAGE = "<!DOCTYPE html>\n<html>\n<head>{}<title>denote</title></head>\n<body>\n{}\n</body>\n</html>"


def render(answers: Sequence[object], format: str, look: Look, standalone: bool = False) -> str:
    """Answers as the text of one file. `standalone` makes LaTeX or HTML a whole document."""
    if format == "text":
        from denote.views.text import lines

        return "\n".join(line for answer in answers for line in lines(answer, look))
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

    if format == "svg" and len(answers) > 1:
        raise PcfError(f"an SVG holds one picture, and the program has {len(answers)} terms", hint="ask about one")
    return _markup([(pictures.svg if format == "svg" else pictures.dot)(answer, look) for answer in answers], look)


def _markup(parts: list[str], look: Look) -> str:
    """HTML, SVG and DOT all read a character that is given by its number."""
    text = "\n".join(parts)
    return text.encode("ascii", "xmlcharrefreplace").decode() if look.ascii else text
