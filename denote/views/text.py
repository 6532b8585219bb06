"""Any answer as lines of text."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module

import denote.answers as answers
from denote.views.look import Look

_VIEWS = {  # Each module is imported only when it is wanted, to keep start-up short.
    answers.Denotation: ("text_meaning", "denotation"),
    answers.Chain: ("text_meaning", "chain"),
    answers.Table: ("text_meaning", "table"),
    answers.Typed: ("text_steps", "typed"),
    answers.Evaluation: ("text_steps", "evaluation"),
    answers.Trace: ("text_steps", "trace"),
    answers.Graph: ("text_steps", "graph"),
    answers.Report: ("text_checks", "report"),
    answers.DomainListing: ("text_domains", "domain"),
    answers.Definable: ("text_domains", "definable"),
    answers.Equivalence: ("text_verdicts", "equivalence"),
    answers.Classification: ("text_verdicts", "classification"),
}


def lines(answer: object, look: Look) -> Iterable[str]:
    if type(answer) not in _VIEWS:
        return look.say(str(answer))
    module, function = _VIEWS[type(answer)]
    found: Iterable[str] = getattr(import_module(f"denote.views.{module}"), function)(answer, look)
    return found
