"""Any answer as lines of text."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module

from denote.questions.answers import Answer
from denote.views.look import Look

_VIEWS = {  # By the answer's class. Each module is imported only when it is wanted, to keep start-up short.
    "Denotation": ("meaning", "denotation"),
    "Chain": ("meaning", "chain"),
    "Table": ("meaning", "table"),
    "Typed": ("steps", "typed"),
    "Evaluation": ("steps", "evaluation"),
    "Trace": ("steps", "trace"),
    "Graph": ("steps", "graph"),
    "Report": ("checks", "report"),
    "DomainListing": ("domains", "domain"),
    "Bounds": ("domains", "facts"),
    "FixedPoints": ("domains", "facts"),
    "Definable": ("domains", "definable"),
    "Equivalence": ("verdicts", "equivalence"),
    "Verification": ("verification", "verification"),
    "Classification": ("verdicts", "classification"),
}


def lines(answer: object, look: Look) -> Iterable[str]:
    if not isinstance(answer, Answer):
        return look.say(str(answer))
    module, function = _VIEWS[type(answer).__name__]
    found: Iterable[str] = getattr(import_module(f"denote.views.text.{module}"), function)(answer, look)
    return found
