"""The questions that are asked of each term of a program, by their commands' names."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from denote.questions.answers import About
from denote.questions.settings import Settings
from denote.questions.subjects import Admits, ProgramLike, Subject, subjects
from operational.errors import PcfError


class Question(NamedTuple):
    module: str  # Imported when it is asked, to keep start-up short.
    function: str
    more_strategies: tuple[str, ...] = ()
    untyped: bool = False
    admits: Admits = "programs"


QUESTIONS = {
    "run": Question("denotational", "run", admits="contexts"),
    "chain": Question("denotational", "chain"),
    "type": Question("operational", "type_of", admits="any term"),
    "eval": Question("operational", "evaluate", ("need",), untyped=True),
    "trace": Question("operational", "trace", ("normal", "innermost"), untyped=True),
    "derive": Question("operational", "derive", untyped=True),
    "derive --typing": Question("operational", "derive_typing", admits="any term"),
    "graph": Question("operational", "graph", untyped=True),
}


def ask(name: str, program: ProgramLike, settings: Settings, last_only: bool = False, **more: Any) -> Iterator[About]:
    if name not in QUESTIONS:
        raise PcfError(f"there is no question {name!r}", hint=f"there are: {', '.join(QUESTIONS)}")
    question = QUESTIONS[name]
    settings.require(name, *question.more_strategies, untyped=question.untyped)
    answer: Callable[..., About] = getattr(import_module(f"denote.questions.{question.module}"), question.function)
    found: list[Subject] = subjects(program, settings, question.admits)
    return (answer(subject, **more) for subject in (found[-1:] if last_only else found))
