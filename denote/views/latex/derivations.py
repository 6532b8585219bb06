"""Derivations in bussproofs. One that would not fit the page is split into named parts, each set before its use.

A derivation is set from the leaves down. Where an inference comes out too large, its largest premises become parts.
Equal parts share a name.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from denote.questions.subjects import Subject
from denote.views.latex.blocks import centred
from denote.views.latex.lines import PAGE, breakable, display, length
from denote.views.latex.working import mathematics
from denote.views.look import Look
from denote.views.trees import Reading
from operational.derivations import Derivation
from operational.errors import PcfError
from operational.syntax.latex import prose

_MAX_JUDGEMENTS, _LONGEST_TERM = 300, 1_000
_INFERENCES = ("UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC")
_NAME, _GAP, _OVERHANG, _SCRIPT = 35.0, 15.0, 4.0, 0.85  # In points, but for the last, the scale of a label.
_ROOM, _WIDEST_JUDGEMENT = PAGE - _NAME, 0.7 * PAGE
_FILLED = r"\centering\binoppenalty=0 \relpenalty=0 "
_TALLEST = 24  # In rows.


@dataclass(frozen=True)
class _Box:
    """Some inferences, and the room that they take: `foot` for the conclusion, and more to its left and right."""

    source: str
    conclusion: str
    foot: float
    rows: int = 1
    left: float = 0
    right: float = 0
    name: str = ""
    """That of the part for which it stands, if it does."""

    @property
    def width(self) -> float:
        return self.left + self.foot + self.right


def derivation(subject: Subject, tree: Derivation, look: Look) -> Iterator[str]:
    reading = Reading(subject, tree, 10**6)
    if reading.total > _MAX_JUDGEMENTS and not look.full:
        hint = "derive a smaller term, bound it with --steps, or add --full"
        raise PcfError(f"a derivation of {reading.total:,} judgements is too large to read on a page", hint=hint)
    reading.name_contexts(tree)
    names: dict[str, str] = {}
    done: list[_Box] = []
    for node in _premises_first(tree):
        premises = [done.pop() for _ in node.premises][::-1]
        label = (node.rule or node.note or "").partition(" at ")[0]
        done.append(_fitted(reading.judgement(node, _LONGEST_TERM), label, premises, names))
    yield from (display(entry, mathematics) for entry in reading.key())
    for source, name in names.items():
        yield from centred([rf"${name} = {{}}$", source, r"\DisplayProof"])
    yield from centred([done[0].source, r"\DisplayProof"])


def _premises_first(tree: Derivation) -> list[Derivation]:
    nodes, pending = [], [tree]
    while pending:
        nodes.append(pending.pop())
        pending += nodes[-1].premises
    return nodes[::-1]


def _fitted(judgement: str, label: str, premises: list[_Box], names: dict[str, str]) -> _Box:
    """A part is cited by its name over its conclusion, or by its name alone if there is no room for that."""
    premises = [_cited(p, names) if p.rows >= _TALLEST or p.source in names else p for p in premises]
    while (box := _inference(judgement, label, premises)).width > _ROOM:
        candidates = [p for p in premises if not p.name and p.rows > 1] or [p for p in premises if p.conclusion]
        if not candidates:
            break
        widest = max(candidates, key=lambda p: p.width)
        cited = widest if widest.name else _cited(widest, names)
        if widest.name or widest.rows == 1:
            cited = _Box(rf"\AxiomC{{${cited.name}$}}", "", _NAME, name=cited.name)
        premises = [cited if p is widest else p for p in premises]
    return box


def _cited(part: _Box, names: dict[str, str]) -> _Box:
    name = names.setdefault(part.source, rf"\mathcal{{D}}_{{{len(names) + 1}}}")
    source = rf"\AxiomC{{${name}$}}\noLine\UnaryInfC{{{part.conclusion}}}"
    return replace(part, source=source, rows=2, left=0, right=0, name=name)


def _inference(judgement: str, label: str, premises: Sequence[_Box]) -> _Box:
    """The conclusion is centred under those of the premises. The line covers both, and the label follows it."""
    size = length(judgement)
    conclusion = f"${mathematics(judgement)}$"
    if size > _WIDEST_JUDGEMENT:
        conclusion = rf"\parbox[t]{{{_WIDEST_JUDGEMENT:.0f}pt}}{{{_FILLED}${breakable(mathematics(judgement))}$}}"
    lines = [p.source for p in premises] or [r"\AxiomC{}"]
    lines += [rf"\RightLabel{{\scriptsize {prose(label)}}}"] * bool(label)
    lines.append(rf"\{_INFERENCES[len(premises)]}{{{conclusion}}}")
    foot = min(size, _WIDEST_JUDGEMENT) + 2 * _OVERHANG
    left, right = (premises[0].left, premises[-1].right) if premises else (0, 0)
    above = sum(p.width + _GAP for p in premises) - _GAP - left - right
    spare = (above - foot) / 2
    right = max(spare + right, max(spare, 0) + _OVERHANG + _SCRIPT * length(label))
    rows = 1 + int(size // _WIDEST_JUDGEMENT) + max((p.rows for p in premises), default=0)
    return _Box("\n".join(lines), conclusion, foot, rows, max(0, spare + left), right)
