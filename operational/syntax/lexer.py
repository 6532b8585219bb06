"""Text to tokens. Spellings that mean the same become the same token here."""

from __future__ import annotations

import re
from unicodedata import normalize

from operational.errors import IncompleteError, PcfError, Source, Span
from operational.limits import MAX_NESTING

KEYWORDS = {
    **{word: word for word in ("fun", "fix", "fixfun", "rec", "let", "in", "end", "is", "with")},
    **{word: word for word in ("if", "ifz", "then", "else", "true", "false", "zero?", "Ω")},
    "fn": "fun",
}
_LAMBDAS = "λ𝛌𝜆𝝀𝝺𝞴"
_SYMBOLS = {
    **{symbol: symbol for symbol in ("->", "=>", ":=", "==", "!=", "<=", ">=", *"+-*/=<>.,:;|(){}")},
    **dict.fromkeys(_LAMBDAS + "\\", "fun"),
    "→": "->",
    "⇒": "=>",
    "↦": "=>",
    "≔": ":=",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "⊥": "Ω",
    ";;": ";",
    "−": "-",
    "–": "-",
    "×": "*",
    "∗": "*",
    "÷": "/",
    "∣": "|",
}
_SPACE = r"\s\u200b\u2060\ufeff\x1a"
_ESCAPE = r"\\u[0-9a-fA-F]{4}|\\U000[0-9a-fA-F]{5}"
_LETTER = rf"(?:[^\x00-@\[-^`{{-\x7f{_SPACE}{''.join(s for s in _SYMBOLS if not s.isascii())}]|{_ESCAPE})"
TOKEN = re.compile(
    rf"""(?P<space>[{_SPACE}]+) | (?P<comment>(?:\#|--|//)[^\n]*) | (?P<block>\(\*)
       | (?P<number>[0-9]+) | (?P<name>@?{_LETTER}(?:{_LETTER}|[0-9'])*+\??) | (?P<variable>'[a-z]\w*)
       | (?P<hole>\[\ *[-−–]?\ *\])
       | (?P<symbol>{"|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))}) | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_EDGE = re.compile(r"\(\*|\*\)")
_PRIMES = str.maketrans("′’", "''")
_CLOSING = {"(": ")", "{": "}"}
TOO_DEEP = f"the term is nested more than {MAX_NESTING:,} deep"


class Token:
    """`kind` is a keyword, a symbol, "name", "number", "variable" (of a type), "hole" or "" at the end.

    An opening bracket knows the index of the one that closes it, and how many `;` and `,` stand between.
    """

    __slots__ = ("close", "end", "kind", "separators", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.close = self.separators = 0


def tokenize(source: Source) -> list[Token]:
    tokens: list[Token] = []
    brackets: list[Token] = []
    position = 0
    while found := TOKEN.match(source.text, position):
        kind, text, start, position = found.lastgroup or "", found[0], position, found.end()
        if kind == "space" or kind == "comment":
            continue
        if kind == "block":
            position = _past_comment(source, start)
            continue
        if kind == "symbol":
            kind = _SYMBOLS[text]
        elif kind == "name":
            text = _name(Span(source, start, position))
            kind = KEYWORDS.get(text, kind)
        elif kind == "other":
            raise _stray(source, start)
        token = Token(kind, text, start, position)
        if kind in _CLOSING:
            brackets.append(token)
            if len(brackets) > MAX_NESTING:
                raise PcfError(TOO_DEEP, Span(source, start, position))
        elif kind == ")" or kind == "}":
            _close(brackets, token, source).close = len(tokens)
        elif brackets and (kind == ";" or kind == ","):
            brackets[-1].separators += 1
        tokens.append(token)
    if brackets:
        last = brackets[-1]
        message = f"this {last.kind} is never closed: a {_CLOSING[last.kind]} is missing"
        raise IncompleteError(message, Span(source, last.start, last.end))
    end = tokens[-1].end if tokens else 0
    return [*tokens, Token("", "", end, end)]


def _close(brackets: list[Token], token: Token, source: Source) -> Token:
    at = Span(source, token.start, token.end)
    if not brackets:
        raise PcfError(f"this {token.kind} closes nothing", at)
    if (wanted := _CLOSING[brackets[-1].kind]) != token.kind:
        raise PcfError(f"expected {wanted}, but found {token.kind}", at)
    return brackets.pop()


def _name(at: Span) -> str:
    raw = at.text
    if "\\" in raw:
        raw = re.sub(_ESCAPE, lambda escape: chr(int(escape[0][2:], 16)), raw)
    name = raw if raw.isascii() else normalize("NFKC", raw).translate(_PRIMES)
    if name.endswith("?"):
        if name not in ("zero?", "iszero?"):
            raise _stray(at.source, at.end - 1)
        return "zero?"
    if not raw.isascii():
        for offset, character in enumerate(raw):
            plain = normalize("NFKC", character).translate(_PRIMES)
            if not ("x" + plain.replace("'", "") if offset else plain).isidentifier() and character != "@":
                raise _stray(at.source, at.start + offset * (raw == at.text))
    return name


def _stray(source: Source, position: int) -> PcfError:
    character = source.text[position]
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    hint = "write if … then … else for and and or" if character in "&∧∨" else None
    return PcfError(f"the character {shown} has no meaning here", Span(source, position, position + 1), hint)


def _past_comment(source: Source, start: int) -> int:
    depth = 0
    for edge in _COMMENT_EDGE.finditer(source.text, start):
        depth += 1 if edge[0] == "(*" else -1
        if not depth:
            return edge.end()
    raise IncompleteError("this comment is never closed: a *) is missing", Span(source, start, start + 2))
