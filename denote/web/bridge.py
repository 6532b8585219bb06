"""What the worker's script calls. Everything crosses as JSON text."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable
from importlib import import_module
from io import BytesIO

from denote.web.sheet import Request, answer
from operational.errors import PcfError
from operational.syntax.files import read_stream
from operational.syntax.programs import read_program

LATE_PARTS = {
    "z3": ["z3"],
    "sympy": ["sympy", "mpmath"],
    "rich": ["rich", "platformdirs"],
}
"""The archives that are fetched only when they are needed, each with its packages."""

_FALLBACK_FONTS = re.compile(r'(fontname="[^",]*),[^"]*')


class _Missing(BaseException):
    """A part has to be fetched first. Like an interruption, this passes through all the work."""


class _Absent:
    """The last place where an import looks."""

    @staticmethod
    def find_spec(name: str, *_where: object) -> None:
        for part, packages in LATE_PARTS.items():
            if name in packages and _archive(part) not in sys.path:
                raise _Missing(part)


def _archive(part: str) -> str:
    return f"/lib/{part}.zip"


def start() -> None:
    sys.path.remove("")
    sys.meta_path.append(_Absent)


def install(part: str) -> None:
    """The script has fetched it. It is imported now, so that no question's time goes on that."""
    sys.path.append(_archive(part))
    import_module(part)


def serve(request: str, post: Callable[[str], None], draw: Callable[[str], str | None]) -> str | None:
    """Answer a request, or go as far as the entry that needs a part, and name the part."""

    def drawn(dot: str) -> str:
        """This Graphviz knows the widths of a font only by its bare name."""
        if (svg := draw(_FALLBACK_FONTS.sub(r"\1", dot))) is None:
            raise _Missing("graphviz")
        return re.sub(r'(<text [^>]*font-family="[^"]*)', r"\1,sans-serif", svg)

    try:
        answer(Request(**json.loads(request)), lambda event: post(json.dumps(event)), drawn)
    except _Missing as missing:
        return str(missing)
    return None


def decode(name: str, content: bytes) -> str:
    """The text of a file that is opened, or why it has none. Of several readings, the first that is a program."""
    try:
        readings = list(read_stream(name, BytesIO(content)))
    except PcfError as error:
        return json.dumps({"problem": error.message})
    for source in readings if len(readings) > 1 else ():
        try:
            read_program(source, allow_free=True)
        except PcfError:
            continue
        return json.dumps({"text": source.text})
    return json.dumps({"text": readings[0].text})
