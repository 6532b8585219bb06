"""The pieces that answers in HTML are made of. Text goes in only through `safe`."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextvars import ContextVar
from html import escape
from typing import NamedTuple

from denote.views.drawing import FILLED, NEW
from operational.errors import printable

_CODE = "font-family: monospace; white-space: pre-wrap"
_STYLES = {
    "line": _CODE,
    "note": _CODE,
    "headline": f"{_CODE}; font-weight: bold",
    "term": f"{_CODE}; text-align: left",
    "details": "margin-left: 2em",
    "remark": "margin-left: 2em; color: gray",
    "grid": "margin-left: 0",
    "trace": "margin-left: 0",
    "filled": f"background-color: {FILLED}; color: black",
    "new": f"background-color: {NEW}; color: black",
    "derivation": "overflow-x: auto; white-space: nowrap; font-family: monospace",
    "inference": "display: inline-block; vertical-align: bottom; text-align: center; margin: 0 0.5em",
    "conclusion": "border-top: 1px solid",
    "paragraph": "margin: 0.4em 0",
    "part": "margin-left: 1.5em",
    "calculation": "margin-left: 0",
    "step": "text-align: left; vertical-align: baseline; padding: 0.1em 0.4em",
    "reason": "margin-left: 1.5em; color: gray",
    "rule": "margin-left: 0.6em; color: gray",
}


class Page(NamedTuple):
    """What a web page has and a notebook lacks. It also has a style sheet, and a script that folds derivations."""

    draw: Callable[[str], str]
    """From DOT to SVG."""


page: ContextVar[Page | None] = ContextVar("page", default=None)


def element(tag: str, kind: str, *content: str, more: str = "") -> str:
    """An element with the classes `kind`. Where there is no style sheet, it carries their style itself."""
    style = "" if page.get() else "; ".join(_STYLES[name] for name in kind.split() if name in _STYLES)
    attributes = [f'class="{kind}"' * bool(kind), f'style="{style}"' * bool(style), more]
    return f"<{' '.join([tag, *filter(None, attributes)])}>{''.join(content)}</{tag}>"


def safe(words: str) -> str:
    return escape(printable(words))


def line(words: str, kind: str = "line") -> str:
    """A line of the text view. There, four spaces set a remark apart."""
    statement, _, remark = words.strip(" ").partition("    ")
    lifted = re.sub("(?<=[ℕℤ𝔹])⊥", "<sub>⊥</sub>", safe(statement))
    return element("div", kind, lifted, remark and " " + element("span", "remark", safe(remark.strip())))


def note(words: str) -> str:
    return element("div", "note", safe(words))
