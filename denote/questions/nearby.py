"""Looking in the files nearby for a name that a program lacks. Only a few small ones are read."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from denote.questions.settings import FileName
from operational.errors import PcfError, UnknownName
from operational.syntax.files import read_file
from operational.syntax.programs import Purpose, read_program

_ENTRIES, _FOLDERS, _FILES, _BYTES = 1000, 30, 100, 20_000


def suggest_loading(error: UnknownName, loaded: Sequence[FileName]) -> None:
    """Make the hint name a file that defines the unknown name, unless the text itself is defining it."""
    own = error.at.source.name if error.at else ""
    if error.being_defined:
        return
    given = [os.fspath(path) for path in (own, *loaded) if os.path.isfile(path)]
    seen = {os.path.abspath(path) for path in given}
    for path in islice(_files([*dict.fromkeys(["", *map(os.path.dirname, given)])]), _FILES):
        if os.path.abspath(path) not in seen and _defines(path, error.name):
            error.hint = f"{path} defines {error.name}: load it with -l {shlex.quote(path)}"
            return


def _files(folders: list[str]) -> Iterator[str]:
    """The programs in these folders, and then in the folders just inside them."""
    inner = [path for folder in folders for path in _entries(folder) if os.path.isdir(path)]
    for folder in [*folders, *inner[:_FOLDERS]]:
        yield from (path for path in _entries(folder) if path.lower().endswith(".pcf") and os.path.isfile(path))


def _entries(folder: str) -> list[str]:
    with suppress(OSError), os.scandir(folder or ".") as entries:
        return sorted(os.path.join(folder, entry.name) for entry in islice(entries, _ENTRIES) if entry.name[0] != ".")
    return []


def _defines(path: str, name: str) -> bool:
    with suppress(OSError, PcfError):
        if os.path.getsize(path) <= _BYTES and (source := next(iter(read_file(path)), None)) and name in source.text:
            return name in read_program(source, allow_free=True, purpose=Purpose.DEFINITIONS).scope.terms
    return False
