"""JSON text as data. Whatever is amiss in it is an error that names the place."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, TypeVar

from operational.errors import PcfError, Source, Span

Word = TypeVar("Word", bound=str)

MAX_NESTING = 600
HOW_TO_SAVE = "to save a proof: denote equiv --explain --json LEFT RIGHT > FILE"

_MAX_DIGITS = 18
_MAX_PATH = 100
_BRACKET_OR_STRING = re.compile(r'[][{}]|"(?:[^"\\]++|\\.)*+"?')
_NESTING = {"{": 1, "[": 1, "}": -1, "]": -1}
_NOT_SPACE = re.compile(r"\S")


@dataclass(frozen=True)
class Datum:
    """A value in a document, and the way to it."""

    value: Any
    start: Span
    """Where the document starts."""
    path: str = ""

    @property
    def name(self) -> str:
        return "…" + self.path[-_MAX_PATH:] if len(self.path) > _MAX_PATH else self.path or "this object"

    def error(self, fault: str, hint: str | None = None) -> PcfError:
        return PcfError(f"{self.name} {fault}", self.start, hint)

    def __getitem__(self, key: str) -> Datum:
        if key not in self._as(dict, "an object"):
            raise self.error(f"has no field {key}")
        return Datum(self.value[key], self.start, f"{self.name}.{key}" if self.path else key)

    def fields(self, *keys: str) -> list[Datum]:
        """It must have these and no others: a field that nothing reads would seem to have been checked."""
        found = [self[key] for key in keys]
        if extra := self.value.keys() - set(keys):
            raise self.error(f"has the field {min(extra)[:40]}, which means nothing there")
        return found

    def items(self) -> list[Datum]:
        return [Datum(item, self.start, f"{self.name}[{i}]") for i, item in enumerate(self._as(list, "a list"))]

    def text(self) -> str:
        return str(self._as(str, "a string"))

    def one_of(self, *words: Word) -> Word:
        if self.value not in words:
            raise self.error(f"must be one of: {', '.join(words)}")
        return words[words.index(self.value)]

    def number(self, least: int, most: int) -> int:
        if type(self.value) is not int or not least <= self.value <= most:
            raise self.error(f"must be a whole number from {least:,} to {most:,}")
        return self.value

    def _as(self, kind: type, called: str) -> Any:
        if not isinstance(self.value, kind):
            raise self.error(f"must be {called}")
        return self.value


def documents(source: Source) -> Iterator[Datum]:
    """The objects in a text, which may stand one to a line or be laid out over many."""
    _check_nesting(source)
    decoder, position = json.JSONDecoder(object_pairs_hook=_object, parse_int=_integer), 0
    if not _NOT_SPACE.search(source.text):
        raise PcfError(f"{source.name} is empty", hint=HOW_TO_SAVE)
    while found := _NOT_SPACE.search(source.text, position):
        start = Span(source, *found.span())
        if found[0] != "{":
            raise PcfError("this is no saved proof: it is not a JSON object", start, HOW_TO_SAVE)
        try:
            value, position = decoder.raw_decode(source.text, found.start())
        except json.JSONDecodeError as error:
            raise _not_json(source, error) from None
        except _Repeated as repeated:
            raise PcfError(f"an object here has the field {repeated} twice", start) from None
        except RecursionError:
            raise PcfError("this JSON is nested too deeply", start) from None
        yield Datum(value, start)


class _Repeated(Exception):
    """Two readers of the file might take different values for the field."""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise _Repeated(key[:40])
        found[key] = value
    return found


def _integer(digits: str) -> float:
    """No proof has a long number outside its terms, and converting one exactly is slow."""
    return int(digits) if len(digits) <= _MAX_DIGITS else float(digits)


def _check_nesting(source: Source) -> None:
    """The decoder recurs in C."""
    depths = accumulate(_NESTING.get(found[0], 0) for found in _BRACKET_OR_STRING.finditer(source.text))
    if any(depth > MAX_NESTING for depth in depths):
        raise PcfError(f"{source.name} is nested more than {MAX_NESTING} deep")


def _not_json(source: Source, error: json.JSONDecodeError) -> PcfError:
    end = len(source.text.rstrip())
    if not re.search(r"[,}\]]", source.text[error.pos :]) or error.pos >= end or error.msg.startswith("Unterminated"):
        return PcfError("the proof is cut short: the text ends inside it", Span(source, end - 1, end))
    cause = error.msg.removesuffix(" at").lower()
    return PcfError(f"this is not JSON: {cause}", Span(source, error.pos, error.pos + 1))
