"""What `verify` found, as text. The claim is printed from the terms that were checked, not copied from the file."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.answers import Verification
from denote.saving.vocabulary import Vocabulary
from denote.views.look import Look

_HEADLINES = {0: ("valid", "good"), 1: ("invalid", "bad"), 3: ("not checked", "doubt")}


def verification(answer: Verification, look: Look) -> Iterator[str]:
    word, style = _HEADLINES[answer.exit_status]
    yield from look.say(f"{word}: {answer.why}" if answer.why else word, style=style)
    statement, conventions = answer.claim.statement, answer.claim.conventions
    words = Vocabulary([statement.left, statement.right], dict(statement.variables))
    yield from look.say(words.text(statement.left), "    ")
    yield from look.say(words.text(statement.right), f"  {statement.relation} ")
    free = ", ".join(f"{x}: {τ}" for x, τ in statement.variables)
    numbers = "on ℤ" if conventions.integers else f"on ℕ, with pred(0) = {'0' if conventions.pred_zero else '⊥'}"
    strategy = "by value" if conventions.by_value else "by name"
    yield from look.say(f"at {answer.claim.type}, {f'for all {free}, ' if free else ''}{strategy}, {numbers}", "  ")
    for i, (name, text) in enumerate(words.definitions()):
        yield from look.say(f"{name} = {text}", "  and   " if i else "  where ")
