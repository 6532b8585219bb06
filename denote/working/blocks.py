"""Working as data. It is made once, and shown as text, LaTeX, HTML or JSON.

*Mathematics* is plain text: a printed term, or a formula as it stands on a blackboard, such as `Fᵏ⁺¹(⊥)(n) = n!`.
*Prose* is words, with any mathematics in it between backquotes. No printed term holds a backquote.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Paragraph:
    prose: str


@dataclass(frozen=True)
class Line:
    """The line before stands in `relation` to this mathematics. The `reason` is prose."""

    relation: str
    mathematics: str
    reason: str = ""
    routine: bool = False
    """Whether it is passed over, and its reason given with the next line's, unless everything is to be shown."""
    minor: bool = False
    """Whether its reason goes without saying, once it is merged with a weightier one."""


@dataclass(frozen=True)
class Lines:
    """A calculation; or with no lines, one displayed formula."""

    start: str
    lines: Sequence[Line] = ()

    def shown(self, full: bool) -> Sequence[Line]:
        if full:
            return self.lines
        kept, passed = [], []
        for i, line in enumerate(self.lines, 1):
            passed.append(line)
            if not line.routine or i == len(self.lines):
                relation = next((p.relation for p in passed if p.relation != "="), "=")
                weighty = [p for p in passed if not p.minor] or passed
                reasons = dict.fromkeys(reason for p in weighty for reason in p.reason.split("; ") if reason)
                kept.append(Line(relation, line.mathematics, "; ".join(reasons)))
                passed = []
        return kept


@dataclass(frozen=True)
class Part:
    """What stands under a heading, which is prose: a lemma and its proof, or one of some `Cases`."""

    heading: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Cases:
    """Parts whose headings are short labels, such as conditions."""

    cases: Sequence[Part]


@dataclass(frozen=True)
class Rows:
    """A table of mathematics."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block = Paragraph | Lines | Part | Cases | Rows


@dataclass(frozen=True)
class Working:
    blocks: Sequence[Block]


def pieces(prose: str) -> Iterator[tuple[bool, str]]:
    """The stretches of some prose, each with whether it is mathematics.

    >>> list(pieces("for all `n`"))
    [(False, 'for all '), (True, 'n')]
    """
    return ((i % 2 == 1, piece) for i, piece in enumerate(prose.split("`")) if piece)


def plain(prose: str) -> str:
    return prose.replace("`", "")


def listed(items: Iterable[str], last: str = "and") -> str:
    """
    >>> listed("xyz")
    'x, y and z'
    """
    *first, final = items
    return f"{', '.join(first)} {last} {final}" if first else final
