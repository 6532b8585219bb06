"""The JSON fields that answers of every kind share: outcomes, and tables of them."""

from __future__ import annotations

from typing import Any

from denote.questions.answers import Table
from operational.outcomes import Outcome

Fields = dict[str, Any]


def present(**candidates: Any) -> Fields:
    return {name: value for name, value in candidates.items() if value is not None}


def outcome(found: Outcome) -> Fields:
    return present(status=found.status, value=found.value, why=found.why, depth=found.depth)


def rows(table: Table) -> list[Fields]:
    return [{"args": list(row.args)} | outcome(row.outcome) for row in table]
