"""Terms as text, with the fewest brackets that read back as the same term.

Each construct gives its own `Layout`. What is decided here is where brackets go, and which names may be used.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple, Protocol

from operational.limits import deep

Names = Mapping[str, "Printable"]
"""What each top-level name stands for where the text will be read."""

MAX_TEXT = 20_000_000


class Level(IntEnum):
    """How tightly a term holds together."""

    ANY = 0
    OR = 1
    AND = 2
    COMPARISON = 3
    SUM = 4
    PRODUCT = 5
    APPLICATION = 6
    ATOM = 7


def level_of(op: str) -> Level:
    return Level.PRODUCT if op in "*/" else Level.SUM if op in "+-∸" else Level.COMPARISON


class Slot(NamedTuple):
    """Where a term's text holds one of its parts, and whether that part comes `last` in it."""

    part: int
    level: Level = Level.ANY
    last: bool | None = None  # None: a keyword or a bracket follows, so anything may stand here.
    within: tuple[int, ...] = ()
    """The way further down, where the text abbreviates what lies between."""


class Predefined(str):
    """A name that the user's own may hide."""


class Abbreviation(NamedTuple):
    """A name that stands for `body`, but only where it means the definition `meant`."""

    name: str
    meant: object
    body: Printable


class Layout(NamedTuple):
    level: Level
    pieces: Sequence[str | Slot]
    bare_argument: bool = False
    """Whether it needs no brackets as the last argument, though it runs as far to the right as it can."""
    abbreviation: Abbreviation | None = None
    aliases: Sequence[tuple[Printable, str]] = ()
    """Subterms that are written as names, which this text binds."""


class Printable(Protocol):
    @property
    def free(self) -> frozenset[str]: ...

    def parts(self) -> Sequence[tuple[tuple[str, ...], Printable]]: ...

    def layout(self) -> Layout: ...

    def layout_alone(self) -> Layout: ...


class Marked(NamedTuple):
    """Text, and the stretch of it that shows one subterm."""

    text: str
    start: int
    end: int


def show(term: Printable, names: Names | None = None, limit: int = MAX_TEXT) -> str:
    """The text of a term. Past `limit` characters it is cut off with "…"."""
    return mark(term, None, names, limit).text


@deep
def mark(term: Printable, path: tuple[int, ...] | None, names: Names | None = None, limit: int = MAX_TEXT) -> Marked:
    """The text of a term, and where in it the subterm at `path` stands."""
    printer = _Printer(term, path, names, limit)
    try:
        printer.term(term, Level.ANY, True, None if path is None else 0)
    except _TooLong:
        return Marked("".join(printer.pieces)[:limit] + "…", *printer.marked)
    return Marked("".join(printer.pieces), *printer.marked)


class _TooLong(Exception):
    pass


class _Printer:
    def __init__(self, root: Printable, path: tuple[int, ...] | None, names: Names | None, limit: int) -> None:
        self.root, self.path, self.limit = root, path or (), limit
        self.any_definition = names is None
        self.names = names or {}
        self.claimed: dict[str, object] = {}
        self.variables = Counter(root.free)
        self.aliases: dict[Printable, str] = {}
        self.pieces: list[str] = []
        self.length = 0
        self.marked = 0, 0

    def write(self, text: str) -> None:
        self.pieces.append(text)
        self.length += len(text)
        if self.length > self.limit:
            raise _TooLong

    def term(self, term: Printable, level: Level, last: bool, along: int | None) -> None:
        """Write `term` where `level` is needed. `along` is how much of the marked path leads here."""
        layout = term.layout_alone() if term is self.root else term.layout()
        if self.aliases and term in self.aliases:
            layout = Layout(Level.ATOM, [self.aliases[term]])
        outer = self.aliases
        while layout.abbreviation and not self.by_name(layout.abbreviation, along):
            alone, term, self.aliases = term is self.root, layout.abbreviation.body, {}
            self.root = term if alone else self.root
            layout = term.layout_alone() if alone else term.layout()
        if layout.level is Level.ANY:  # It runs as far to the right as it can.
            bracketed = not last or (level is Level.ATOM and not layout.bare_argument)
        else:
            bracketed = layout.level < level
        if bracketed:
            self.write("(")
        start = self.length
        self.aliases = self.aliases | dict(layout.aliases) if layout.aliases else self.aliases
        self.fill_in(term, layout, last or bracketed, along)
        self.aliases = outer
        if along is not None and self.marked == (0, 0):  # The innermost that is shown.
            self.marked = start, self.length
        if bracketed:
            self.write(")")

    def fill_in(self, term: Printable, layout: Layout, last: bool, along: int | None) -> None:
        parts = term.parts()
        for piece in layout.pieces:
            if not isinstance(piece, Slot):
                self.write(self.predefined(piece) if isinstance(piece, Predefined) else piece)
                continue
            names, part = parts[piece.part]
            for i in piece.within:
                more, part = part.parts()[i]
                names += more
            names += tuple(x for _, x in layout.aliases) if layout.aliases else ()
            way = piece.part, *piece.within
            onward = along + len(way) if along is not None and self.path[along : along + len(way)] == way else None
            for x in names:
                self.variables[x] += 1
            self.term(part, piece.level, piece.last is None or (piece.last and last), onward)
            for x in names:
                self.variables[x] -= 1

    def by_name(self, abbreviation: Abbreviation, along: int | None) -> bool:
        """Whether the definition's name would be read as that definition here, and hides no mark."""
        name, meant, _ = abbreviation
        if self.variables[name] or (along is not None and along < len(self.path)):
            return False
        if self.any_definition:
            return self.claimed.setdefault(name, meant) is meant
        visible = self.names[name].layout().abbreviation if name in self.names else None
        return visible is not None and visible.meant is meant

    def predefined(self, name: str) -> str:
        hidden = self.variables[name] or name in self.names or name in self.claimed
        return "@" + name if hidden else name
