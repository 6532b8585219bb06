"""Any answer as lines of text."""

from __future__ import annotations

from collections.abc import Iterable

from denote.answers import (
    Chain,
    Classification,
    Definable,
    Denotation,
    DomainListing,
    Equivalence,
    Evaluation,
    Graph,
    Report,
    Table,
    Trace,
    Typed,
)
from denote.views import text_checks, text_domains, text_meaning, text_verdicts
from denote.views.look import Look


def lines(answer: object, look: Look) -> Iterable[str]:
    match answer:
        case Denotation():
            return text_meaning.denotation(answer, look)
        case Chain():
            return text_meaning.chain(answer, look)
        case Table():
            return text_meaning.table(answer, look)
        case Report():
            return text_checks.report(answer, look)
        case DomainListing():
            return text_domains.domain(answer, look)
        case Definable():
            return text_domains.definable(answer, look)
        case Equivalence():
            return text_verdicts.equivalence(answer, look)
        case Classification():
            return text_verdicts.classification(answer, look)
        case Typed(tree=None):
            return text_meaning.typed(answer, look)

    from denote.views import text_steps  # These bring the evaluators with them.

    match answer:
        case Typed(tree=tree) if tree:
            return text_steps.derivation(answer.subject, tree, look)
        case Evaluation():
            return text_steps.evaluation(answer, look)
        case Trace():
            return text_steps.trace(answer, look)
        case Graph():
            return text_steps.graph(answer, look)
    return look.say(str(answer))
