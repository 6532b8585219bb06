"""Terms as text, with the fewest brackets that read back as the same term."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from operational.limits import deep
from operational.numbers import to_digits
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Definition,
    Fix,
    FixOp,
    Fun,
    Hole,
    If,
    Ifz,
    Let,
    Num,
    Path,
    Por,
    Rec,
    RecFun,
    Term,
    Unary,
    Var,
    is_omega,
    spine,
    unfold,
)
from operational.syntax.types import Type

Names = Mapping[str, Term]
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
    return Level.PRODUCT if op in "*/" else Level.SUM if op in "+-" else Level.COMPARISON


class Marked(NamedTuple):
    """Text, and the stretch of it that shows one subterm."""

    text: str
    start: int
    end: int


def show(term: Term, names: Names | None = None, limit: int = MAX_TEXT) -> str:
    """The text of a term. Past `limit` characters it is cut off with "…"."""
    return mark(term, None, names, limit).text


@deep
def mark(term: Term, path: Path | None, names: Names | None = None, limit: int = MAX_TEXT) -> Marked:
    """The text of a term, and where in it the subterm at `path` stands."""
    printer = _Printer(term, path, names, limit)
    try:
        printer.term(term, Level.ANY, True, None if path is None else 0)
    except _TooLong:
        return Marked("".join(printer.pieces)[:limit] + "…", *printer.marked)
    return Marked("".join(printer.pieces), *printer.marked)


class _TooLong(Exception):
    pass


class _Slot(NamedTuple):
    """Where a term's text holds one of its parts, and whether that part comes `last` in it."""

    part: int
    level: Level = Level.ANY
    last: bool | None = None  # None: a keyword or a bracket follows, so anything may stand here.


class _Printer:
    def __init__(self, root: Term, path: Path | None, names: Names | None, limit: int) -> None:
        self.root, self.path, self.limit = unfold(root), path or (), limit
        self.any_definition = names is None
        self.names = names or {}
        self.claimed: dict[str, object] = {}
        self.variables = Counter(root.free)
        self.pieces: list[str] = []
        self.length = 0
        self.marked = 0, 0

    def write(self, text: str) -> None:
        self.pieces.append(text)
        self.length += len(text)
        if self.length > self.limit:
            raise _TooLong

    def term(self, term: Term, level: Level, last: bool, along: int | None) -> None:
        """Write `term` where `level` is needed. `along` is how much of the marked path leads here."""
        while isinstance(term, Defined) and not self.by_name(term.definition, along):
            term = term.definition.body
        own, layout = self.layout(term)
        if own is Level.ANY:  # It runs as far to the right as it can.
            bracketed = not last or (level is Level.ATOM and not isinstance(term, Fun | RecFun | Fix))
        else:
            bracketed = own < level
        if bracketed:
            self.write("(")
        start = self.length
        self.fill_in(term, layout, last or bracketed, along)
        if along == len(self.path):
            self.marked = start, self.length
        if bracketed:
            self.write(")")

    def fill_in(self, term: Term, layout: list[str | _Slot], last: bool, along: int | None) -> None:
        parts = term.parts()
        for piece in layout:
            if isinstance(piece, str):
                self.write(piece)
                continue
            names, part = parts[piece.part]
            onward = along + 1 if along is not None and self.path[along : along + 1] == (piece.part,) else None
            for x in names:
                self.variables[x] += 1
            self.term(part, piece.level, piece.last is None or (piece.last and last), onward)
            for x in names:
                self.variables[x] -= 1

    def by_name(self, definition: Definition, along: int | None) -> bool:
        """Whether the definition's name would be read as that definition here, and hides no mark."""
        name, meant = definition.name, definition.original or definition
        if self.variables[name] or (along is not None and along < len(self.path)):
            return False
        if self.any_definition:
            return self.claimed.setdefault(name, meant) is meant
        visible = self.names.get(name)
        return isinstance(visible, Defined) and visible.definition is meant

    def predefined(self, name: str) -> str:
        hidden = self.variables[name] or name in self.names or name in self.claimed
        return "@" + name if hidden else name

    def layout(self, term: Term) -> tuple[Level, list[str | _Slot]]:
        first, second, third = _Slot(0), _Slot(1), _Slot(2)
        match term:
            case Var(name) | Defined(Definition(name=name)):
                return Level.ATOM, [name]
            case Num(n):
                return Level.ATOM, [to_digits(n)]
            case App():
                return Level.APPLICATION, [_Slot(0, Level.APPLICATION, False), " ", _Slot(1, Level.ATOM, True)]
            case Binary(op, left, _):
                own = level_of(op)
                if op == "=" and term is self.root and _looks_like_a_header(left):
                    op = "=="
                left_level = Level.SUM if own is Level.COMPARISON else own
                return own, [_Slot(0, left_level, False), f" {op} ", _Slot(1, Level(own + 1), True)]
            case Bool(b):
                return Level.ATOM, ["true" if b else "false"]
            case Unary("not", _):
                return Level.APPLICATION, [self.predefined("not") + " ", _Slot(0, Level.ATOM, True)]
            case Unary(op, _):
                return Level.ATOM, [self.predefined(op) + "(", first, ")"]
            case If():
                return Level.ANY, ["if ", first, " then ", second, " else ", third]
            case Ifz(_, _, None, _):
                return Level.ANY, ["ifz ", first, " then ", second, " else ", third]
            case Ifz(_, _, x, _):
                return Level.ATOM, ["ifz(", first, "; ", second, f"; {x}. ", third, ")"]
            case Fun(x, τ, _):
                return Level.ANY, [f"fun {_typed(x, τ)}. ", first]
            case FixOp():
                return Level.ATOM, ["fix(", first, ")"]
            case Fix(_, None, _) if is_omega(term):
                return Level.ATOM, ["Ω"]
            case Fix(x, τ, _):
                return Level.ANY, [f"fix {_typed(x, τ)}. ", first]
            case RecFun(f, x, σ, None, _):
                return Level.ANY, [f"fixfun {f} {_typed(x, σ)}. ", first]
            case RecFun(f, x, σ, τ, _):
                return Level.ATOM, [f"fun{{{σ}; {τ}}}({f}.{x}.", first, ")"]
            case Rec(_, _, x, y, _):
                return Level.ATOM, ["rec{", second, f"; {x}.{y}.", third, "}(", first, ")"]
            case Let(x, _, _):
                return Level.ANY, [f"let {x} = ", first, " in ", second]
            case Por():
                operands = _Slot(0, Level.ATOM, False), " ", _Slot(1, Level.ATOM, True)
                return Level.APPLICATION, [self.predefined("por") + " ", *operands]
            case Ascribed(_, τ):
                return Level.ATOM, ["(", first, f" : {τ})"]
            case Hole():
                return Level.ATOM, ["[-]"]
        raise TypeError(f"not a term: {type(term).__name__}")


def _typed(name: str, τ: Type | None) -> str:
    return f"{name}: {τ}" if τ else name


def _looks_like_a_header(term: Term) -> bool:
    """Whether `term = …` might be read as a definition."""
    head, arguments = spine(term)
    return not any(isinstance(t, Num | Bool | Binary) for t in (head, *arguments))
