"""JSON on one line. The standard encoder refuses large numbers and deep trees, so this walks them itself."""

import json
from typing import Any

from operational.numbers import to_digits


class _Written(str):
    """Text that is JSON already."""


def dumps(data: Any, ascii: bool = False) -> str:
    pieces: list[str] = []
    pending = [data]
    while pending:
        item = pending.pop()
        if isinstance(item, dict):
            pending.append(_Written("}" if item else "{}"))
            for i, (key, value) in reversed(list(enumerate(item.items()))):
                pending += [value, _Written(f"{', ' if i else '{'}{json.dumps(key, ensure_ascii=ascii)}: ")]
        elif isinstance(item, list | tuple):
            pending.append(_Written("]" if item else "[]"))
            for i in reversed(range(len(item))):
                pending += [item[i], _Written(", " if i else "[")]
        elif isinstance(item, _Written):
            pieces.append(item)
        elif type(item) is int:
            pieces.append(to_digits(item))
        else:
            pieces.append(json.dumps(item, ensure_ascii=ascii or not str(item).isprintable()))
    return "".join(pieces)
