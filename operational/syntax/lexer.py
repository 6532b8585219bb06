"""Text to tokens. Spellings that mean the same become the same token here."""

from __future__ import annotations

import re
from collections.abc import Iterator
from unicodedata import normalize

from operational.errors import IncompleteError, PcfError, Source, Span
from operational.limits import MAX_NESTING
from operational.syntax.spellings import GAP, GLUE, KEYWORDS, SYMBOLS

_UNSEEN = "\u200b\u2060\ufeff\uffff\x1a\f"
_SIGNS = "".join(symbol for symbol in SYMBOLS if len(symbol) == 1 and not symbol.isascii())
_ESCAPE = r"\\u[0-9a-fA-F]{4}|\\U000[0-9a-fA-F]{5}"
_LETTER = rf"(?:[^\x00-@\[-^`{{-\x7f\s{_UNSEEN}{_SIGNS}]|{_ESCAPE})"
TOKEN = re.compile(
    rf"""(?P<space>[\s{_UNSEEN}]+) | (?P<comment>(?:\#|--|//)[^\n]*) | (?P<block>[(/]\*|\{{-(?=[\s|]))
       | (?P<number>\d+) | (?P<name>@?{_LETTER}(?:{_LETTER}|[0-9'·{GLUE}]|\ ′)*+\??) | (?P<variable>'[a-z]\w*)
       | (?P<hole>\[[\ {GAP}]*[-−–]?[\ {GAP}]*\])
       | (?P<symbol>{"|".join(map(re.escape, sorted(SYMBOLS, key=len, reverse=True)))}){GAP}* | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_COMMENTS = {"(*": "*)", "/*": "*/", "{-": "-}"}
_IN_NAMES = str.maketrans("′’", "''", " " + GLUE)
_CLOSING = {"(": ")", "{": "}", "⟦": "⟧", "⟨": "⟩"}
_MEANT = {"&": "for and, write &&", "!": "for negation, write not", "\x1b": "remove the terminal's colour codes"}
_TAB = 8


class TooDeep(PcfError):
    @classmethod
    def here(cls, at: Span | None) -> TooDeep:
        return cls(f"the term is nested more than {MAX_NESTING:,} deep", at)


class Token:
    """`kind` is a keyword, a symbol, "name", "number", "variable" (of a type), "hole" or "" at the end."""

    __slots__ = ("column", "end", "first", "kind", "remark", "separated", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int, column: int = 0, first: bool = False) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.column = column
        self.first = first  # Whether only spaces stand before it on its line.
        self.remark: Span | None = None  # A // comment that follows it on its line.
        self.separated: bool | None = None  # Whether a bracket holds a ; or a comma, once that is known.


def tokenize(source: Source) -> Iterator[Token]:
    """The tokens, each made when it is asked for, so that a text that is refused need not be read to its end."""
    text = source.text
    if "\\" in text or "$" in text:
        from operational.syntax.pasted import plain

        text = plain(source, lambda: _lexemes(source, source.text))
    brackets: list[Token] = []
    token = Token("", "", 0, 0)
    origin, first = 0, True  # Where the line would start, if each column were one character.
    for found in _lexemes(source, text):
        kind, (start, end) = found.lastgroup or "", found.span()
        written = found[kind]
        if kind == "space":
            if written != " ":
                first = first or "\n" in written
                origin = end - _column_after(written, start - origin)
            continue
        if kind == "comment" or kind == "block":
            if written.startswith("//") and not first:
                token.remark = Span(source, start, end)
            first = False
            continue
        if kind == "symbol":
            kind = SYMBOLS[written]
        elif kind == "name":
            written = _name(written, Span(source, start, end))
            kind = KEYWORDS.get(written, kind)
        elif kind == "other":
            raise _stray(source, start)
        token, first = Token(kind, written, start, end, start - origin, first), False
        if kind in _CLOSING:
            brackets.append(token)
            if len(brackets) > MAX_NESTING:
                raise TooDeep.here(Span(source, start, end))
        elif kind in (")", "}", "⟧"):
            _close(brackets, token, source)
        elif brackets and (kind == ";" or kind == ","):
            brackets[-1].separated = True
        yield token
    if brackets:
        last = brackets[-1]
        message = f"this {_bracket(last)} is never closed: a {_CLOSING[_bracket(last)]} is missing"
        raise IncompleteError(message, Span(source, last.start, last.end))
    yield Token("", "", token.end, token.end)


def split_product(name: Token) -> list[Token]:
    """`n·f` as three tokens. Unicode counts that dot as a letter, so it is a name if anything binds it."""
    tokens, start = [], name.start
    for piece in filter(None, re.split("(·)", name.text)):
        kind = SYMBOLS.get(piece) or KEYWORDS.get(piece) or ("number" if piece.isdecimal() else "name")
        end = min(start + len(piece), name.end)
        tokens.append(Token(kind, piece, start, end))
        start = end
    tokens[0].column, tokens[0].first, tokens[-1].remark = name.column, name.first, name.remark
    return tokens


def _lexemes(source: Source, text: str) -> Iterator[re.Match[str]]:
    """Of a block comment, only the opening is given."""
    position = 0
    while found := TOKEN.match(text, position):
        yield found
        position = _past_comment(source, found) if found.lastgroup == "block" else found.end()


def _column_after(space: str, column: int) -> int:
    _, line_end, rest = space.rpartition("\n")
    column = 0 if line_end else column
    for character in rest:
        column += _TAB - column % _TAB if character == "\t" else character not in _UNSEEN
    return column


def _close(brackets: list[Token], token: Token, source: Source) -> None:
    at = Span(source, token.start, token.end)
    if not brackets:
        raise PcfError(f"this {_bracket(token)} closes nothing", at)
    opening = brackets.pop()
    if (wanted := _CLOSING[_bracket(opening)]) != _bracket(token):
        raise PcfError(f"expected {wanted}, but found {_bracket(token)}", at)
    opening.separated = bool(opening.separated)


def _bracket(token: Token) -> str:
    """Angle brackets are read as round ones, though each closes only its own kind."""
    return token.kind if token.text.isascii() else {"(": "⟨", ")": "⟩"}.get(token.kind, token.kind)


def _name(written: str, at: Span) -> str:
    raw = re.sub(_ESCAPE, lambda escape: chr(int(escape[0][2:], 16)), written) if "\\" in written else written
    name = raw if raw.isascii() else normalize("NFKC", raw).translate(_IN_NAMES)
    if name.endswith("?"):
        if name not in ("zero?", "iszero?"):
            raise _stray(at.source, at.end - 1)
        return "zero?"
    if not raw.isascii() or raw != written:
        for offset, character in enumerate(raw):
            plain = normalize("NFKC", character).translate(_IN_NAMES)
            fits = ("x" + plain.replace("'", "") if offset else plain).isidentifier() or character == "@"
            if not fits or (raw != written and character in "λ "):
                raise _stray(at.source, at.start + offset * (raw == written))
    return name


def _stray(source: Source, position: int) -> PcfError:
    character = source.text[position]
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    at = Span(source, position, position + 1)
    return PcfError(f"the character {shown} has no meaning here", at, _MEANT.get(character))


def _past_comment(source: Source, opening: re.Match[str]) -> int:
    """Comments nest, except those of C."""
    closing, depth = _COMMENTS[opening[0]], 1
    edges = re.escape(closing) if closing == "*/" else f"{re.escape(opening[0])}|{re.escape(closing)}"
    for edge in re.compile(edges).finditer(opening.string, opening.end()):
        depth += -1 if edge[0] == closing else 1
        if not depth:
            return edge.end()
    raise IncompleteError(f"this comment is never closed: a {closing} is missing", Span(source, *opening.span()))
