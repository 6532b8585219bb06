"""Lines of any length. TeX breaks them, so that they fit any page; here it is told where it may.

What TeX cannot break, a table or a derivation, is divided beforehand, by an estimate of its width.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from unicodedata import normalize

from operational.syntax.latex import math, prose

PAGE = 490.0
"""The width to fill, in points. A document of ours has a little more."""

_NARROW_PAGE = 290.0  # A slide.
_BREAK = r"\allowbreak "
_LONG = re.compile(r"\\mathit\{(?P<name>[\w\\]+)\}|(?P<run>[\d()]{25,})|\\\\|\\ |\((?=\\mathsf\{\w+\}\(\\)")
_SOURCE_LINE = re.compile(r"(.{200}\\allowbreak) ")  # TeX reads only so long a line.
_WORD_END = re.compile(r"(?<= )(?![^\w\s(]+ )")  # An operator stays with the word before it.
_POINTS = {
    character: points
    for characters, points in {
        "ijl.,:;'[]": 2.9,
        " frst()": 3.7,
        "abcdeghknopquvxyz0123456789/_?": 5.2,
        "mw": 8.2,
    }.items()
    for character in characters
}
_OTHER, _SPELT_OUT = 7.8, 46.0


def breakable(source: str) -> str:
    r"""LaTeX that may be broken after each space, and inside a long number, name or nest of brackets.

    >>> print(breakable(math("f " + "1234567890" * 3)))
    f\ \allowbreak 1234567890\allowbreak 1234567890\allowbreak 1234567890
    """

    def opened(found: re.Match[str]) -> str:
        if found["run"]:
            return _BREAK.join(re.findall(".{1,10}", found["run"]))
        if found["name"]:
            return _BREAK.join(rf"\mathit{{{piece}}}" for piece in re.findall(r"(?:\\_|.){1,24}", found["name"]))
        return found[0] + _BREAK * (found[0] != r"\\")

    return _SOURCE_LINE.sub("\\1\n", _LONG.sub(opened, source))


def underlined(text: str) -> str:
    """For math mode. One underline cannot be broken, so a long text has one for each word."""
    if length(text) < _NARROW_PAGE / 3:
        return rf"\underline{{{math(text)}}}"
    words = [word for piece in _WORD_END.split(text) for word in re.split(r"\\allowbreak\s", breakable(math(piece)))]
    return f"{_BREAK}\n".join(rf"\underline{{\mathstrut {word}{{}}}}" for word in words if word)


def display(text: str, convert: Callable[[str], str] = math) -> str:
    """Mathematics on lines of its own."""
    if length(text) < _NARROW_PAGE:
        return rf"\[ {convert(text)} \]"
    setting = "center" if length(text) < PAGE else "flushleft"
    return rf"\begin{{{setting}}}\hangindent 2em ${breakable(convert(text))}$\end{{{setting}}}"


def note(words: str) -> str:
    return rf"{{\centering\small {sentence(words)}\par}}"


def sentence(words: str) -> str:
    """For text mode. A gap of several spaces stays a gap."""
    return r"\quad ".join(breakable(prose(piece)) for piece in re.split("  +", words))


def length(text: str) -> float:
    """About how many points `text` takes as mathematics. A letter that pdfTeX lacks is spelt out as its code."""
    text = normalize("NFKC", text)
    spelt_out = sum("U+" in math(letter) for letter in text if not letter.isascii() and letter.isalpha())
    return sum(_POINTS.get(character, _OTHER) for character in text) + _SPELT_OUT * spelt_out
