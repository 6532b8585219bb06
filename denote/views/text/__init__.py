"""Any answer as lines of text."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module

import denote.questions.answers as answers
from denote.views.look import Look

_VIEWS = {  # Each module is imported only when it is wanted, to keep start-up short.
    answers.Denotation: ("meaning", "denotation"),
    answers.Chain: ("meaning", "chain"),
    answers.Table: ("meaning", "table"),
    answers.Typed: ("steps", "typed"),
    answers.Evaluation: ("steps", "evaluation"),
    answers.Trace: ("steps", "trace"),
    answers.Graph: ("steps", "graph"),
    answers.Report: ("checks", "report"),
    answers.DomainListing: ("domains", "domain"),
    answers.Definable: ("domains", "definable"),
    answers.Equivalence: ("verdicts", "equivalence"),
    answers.Classification: ("verdicts", "classification"),
}


def lines(answer: object, look: Look) -> Iterable[str]:
    if type(answer) not in _VIEWS:
        return look.say(str(answer))
    module, function = _VIEWS[type(answer)]
    found: Iterable[str] = getattr(import_module(f"denote.views.text.{module}"), function)(answer, look)
    return found
