"""The JSON fields that answers of every kind share: outcomes, and tables of them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from denote.questions.answers import Table
from operational.outcomes import Outcome

Fields = dict[str, Any]


def present(**candidates: Any) -> Fields:
    return {name: value for name, value in candidates.items() if value is not None}


def outcome(found: Outcome, functions: Iterable[Fields] = ()) -> Fields:
    """`functions` has more to say of the functions among the parts of a pair, from the left."""
    whole, more = Fields(), iter(functions)
    pending = [(found, whole)]
    while pending:
        part, fields = pending.pop()
        halves: list[Fields] = [{} for _ in part.parts]
        fields |= present(status=part.status, value=part.value, parts=halves or None, why=part.why, depth=part.depth)
        fields |= next(more, {}) if part.status == "function" else {}
        pending += reversed(list(zip(part.parts, halves, strict=True)))
    return whole


def rows(table: Table) -> list[Fields]:
    return [{"args": list(row.args)} | outcome(row.outcome) for row in table]
