"""The stepper as HTML. An element with `data-move` makes that move of the REPL's stepper when it is clicked."""

from __future__ import annotations

from collections import defaultdict

from denote.cli.stepper import Walk
from denote.views.markup import element, note, safe
from denote.views.notebook import step_row, trace_row
from operational.syntax.printer import Marked, mark

_LONGEST_REDEX = 60


def stepper(walk: Walk) -> str:
    subject, following, choices = walk.subject, walk.following(), walk.choices()
    marks = [mark(walk.term, choice.position, subject.scope.terms) for choice in choices]
    rows = [step_row(subject, step, i > 0) for i, step in enumerate(walk.taken)]
    rows.append(trace_row(bool(rows), _clickable(subject.show(walk.term), marks)))
    buttons = [_button("b", "Back", bool(walk.taken)), _button("n", "Next step", not isinstance(following, str))]
    for i, (choice, (text, start, end)) in enumerate(zip(choices, marks, strict=True), 1):
        redex = text[start:end] if end - start <= _LONGEST_REDEX else text[start : start + _LONGEST_REDEX] + "…"
        buttons.append(_button(str(i), f"{safe(choice.rule)} <code>{safe(redex)}</code>"))
    end_note = note(following) if isinstance(following, str) else ""
    return element("div", "stepper", element("table", "trace", *rows), end_note, element("div", "moves", *buttons))


def _button(move: str, label: str, enabled: bool = True) -> str:
    return element("button", "", label, more=f'type="button" data-move="{move}"' + " disabled" * (not enabled))


def _clickable(text: str, marks: list[Marked]) -> str:
    """Redexes nest, and so do their elements. One inside a definition that `text` only names has just its button."""
    tags: defaultdict[int, str] = defaultdict(str)
    for i, found in sorted(enumerate(marks, 1), key=lambda pair: pair[1].start - pair[1].end):
        if found.text == text:
            tags[found.start] += f'<span class="redex" data-move="{i}">'
            tags[found.end] = "</span>" + tags[found.end]
    cuts = sorted({0, *tags})
    return "".join(tags[start] + safe(text[start:end]) for start, end in zip(cuts, [*cuts[1:], None], strict=True))
