"""Source text from files as people save them."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

from operational.errors import PcfError, Source
from operational.limits import MAX_SOURCE_BYTES

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1253", "cp1251", "cp1250", "cp932", "gbk", "cp950", "cp949", "cp437", "mac_roman")
_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
_STRAY, _BEYOND_ASCII = "[\udc80-\udcff]", "[^\0-\x7f\udc80-\udcff]"
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")


def from_text(name: str, text: str) -> Source:
    if len(text) > MAX_SOURCE_BYTES:
        raise _too_long(name)
    return Source(name, _LINE_END.sub("\n", text).removeprefix("\ufeff"))


@dataclass(frozen=True)
class _Readings:
    """They can be gone through again, though the stream cannot be read again."""

    name: str
    data: bytes

    def __iter__(self) -> Iterator[Source]:
        return _decoded(self.name, self.data)


def read_file(path: str) -> Iterable[Source]:
    """The readings of a file, as `readings` gives them."""
    try:
        with open(path, "rb") as file:
            return read_stream(path, file)
    except OSError as error:
        raise PcfError(f"cannot read {path}: {(error.strerror or 'not a file').lower()}") from None


def read_stream(name: str, stream: BinaryIO) -> Iterable[Source]:
    data = stream.read(MAX_SOURCE_BYTES + 1)
    if len(data) > MAX_SOURCE_BYTES:
        raise _too_long(name)
    return readings(name, data)


def readings(name: str, data: bytes) -> Iterable[Source]:
    """The texts that the bytes may be, the likeliest first. Only a legacy code page leaves any doubt."""
    return _Readings(name, data)


def _decoded(name: str, data: bytes) -> Iterator[Source]:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked not in (None, "utf-8-sig"):
            raise PcfError(f"{name} is not text: byte {error.start} is not valid {error.encoding}") from None
        if b"\0" in data or len(_CONTROL.findall(data)) > len(data) / 100:
            raise _not_text(name) from None
        for guess in _guesses(data):
            yield from_text(name, guess)
        return
    if "\0" in text:
        raise _not_text(name)
    yield from_text(name, text)


def _guesses(data: bytes) -> Iterator[str]:
    """UTF-8 with some stray bytes, if it is mostly that. Each stray one is read as Windows would have saved it."""
    text = data.decode("utf-8", "surrogateescape")
    strays, sound = len(re.findall(_STRAY, text)), len(re.findall(_BEYOND_ASCII, text))
    certain = data.startswith(codecs.BOM_UTF8) or (sound > 0 and strays == 1)
    if certain or sound >= strays:
        yield re.sub(_STRAY, lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
    for page in () if certain else _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            yield data.decode(page)


def _not_text(name: str) -> PcfError:
    return PcfError(f"{name} is not a text file", hint="save the program as plain text, in UTF-8")


def _too_long(name: str) -> PcfError:
    return PcfError(f"{name} is too long: source text is limited to {MAX_SOURCE_BYTES // 2**20} MB")
