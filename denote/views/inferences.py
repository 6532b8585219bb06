"""Derivations in HTML, with each conclusion under its premises."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.subjects import Subject
from denote.views.markup import element, note, page, safe
from denote.views.trees import Reading
from operational.derivations import Derivation

_JUDGEMENTS = 60
_FOLDED_JUDGEMENTS, _UNFOLDED_JUDGEMENTS = 1_500, 10
_MAX_HEIGHT = 120  # A browser nests only so many elements.


def derivation(subject: Subject, tree: Derivation) -> Iterator[str]:
    """On a page there is more of it, since all but its foot starts folded."""
    folds = page.get() is not None
    reading = Reading(subject, tree, _FOLDED_JUDGEMENTS if folds else _JUDGEMENTS)
    height, unfolded, shown = min(reading.depth, _MAX_HEIGHT), Reading(subject, tree, _UNFOLDED_JUDGEMENTS).depth, 0

    def drawn(node: Derivation, depth: int) -> str:
        nonlocal shown
        shown += 1
        above = ["⋮"] * bool(node.premises) if depth == height else [drawn(p, depth + 1) for p in node.premises]
        below = safe(reading.judgement(node, 100)) + element("small", "rule", safe(node.note or node.rule))
        if folds and node.premises and depth < height:
            state = f'type="button" aria-expanded="{str(depth < unfolded).lower()}"'
            conclusion = element("button", "conclusion", below, more=state)
        else:
            conclusion = element("div", "conclusion", below)
        return element("div", "inference", element("div", "premises", *above), conclusion)

    yield element("div", "derivation", drawn(tree, 0))
    yield from map(note, reading.key())
    if shown < reading.total:
        yield note(f"{shown:,} of {reading.total:,} judgements are shown")
