"""Verdicts on contextual equivalence as LaTeX."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.answers import Equivalence
from denote.views.latex.working import prose
from denote.views.text import verdicts as text_verdicts


def parts(answer: Equivalence) -> Iterator[str]:
    for line in (text_verdicts.headline(answer), *text_verdicts.details(answer)):
        yield rf"{{\raggedright {prose(line)}\par}}"
