r"""LaTeX source, as it is pasted from a sheet, turned into the plain text that it sets.

Every replacement is as long as what it replaces, so a place in the result is the same place in the source.

A backslash is also λ: `\pi. pi + 1` binds pi. So a text is LaTeX only if one of its commands cannot be a λ.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from operational.errors import PcfError, Source, Span
from operational.syntax.spellings import GAP, GLUE, KEYWORDS, SYMBOLS

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa mu nu xi omicron pi rho sigma tau upsilon phi chi psi"
)
_LETTERS = dict(zip(f"{_GREEK} omega".split(), "αβγδεζηθικμνξοπρστυφχψω", strict=True))
_LETTERS |= {name.title(): letter.upper() for name, letter in _LETTERS.items()} | {"Lambda": "Λ", "varsigma": "ς"}
_LETTERS |= {f"var{name}": _LETTERS[name] for name in ("epsilon", "theta", "rho", "phi", "Omega")} | {"ell": "ℓ"}
_MACROS = {*KEYWORDS, "succ", "suc", "pred", "zero", "iszero", "por", "nat", "Nat", "bool", "Bool", "fst", "snd"}
_INFIX = {
    "→": "to rightarrow longrightarrow rightharpoonup",
    "⇒": "Rightarrow Longrightarrow mapsto longmapsto hookrightarrow",
    "≔": "coloneqq coloneq triangleq equiv defeq eqdef",
    "≠": "ne neq",
    "≤": "le leq leqslant",
    "≥": "ge geq geqslant",
    "<": "lt",
    ">": "gt",
    "×": "times cdot ast",
    "÷": "div",
    "%": "mod bmod",
    "∸": "dotminus dotdiv monus",
    "∧": "land wedge",
    "∨": "lor vee",
    "|": "mid vert",
    ":": "colon",
    ".": "ldotp",
}
_OTHER = {
    "λ": "lambda",
    "⊥": "bot perp",
    "¬": "neg lnot",
    "⟦": "llbracket",
    "⟧": "rrbracket",
    "⟨": "langle",
    "⟩": "rangle",
    "{": "lbrace",
    "}": "rbrace",
    " ": "quad qquad enspace thinspace space",
    GAP: "left right big Big bigl bigr Bigl Bigr bigg Bigg displaystyle sf bf tt rm it",
}
_SIGNS = {name: sign for sign, names in (_INFIX | _OTHER).items() for name in names.split()}
_FONTS = r"math(?:sf|bf|tt|rm|it|bb|cal|op|rel|bin)|text(?:sf|bf|tt|rm|it|sc|normal)?|operatorname|mbox|boldsymbol"
_FONTS += "|underline|overline|bar|ensuremath"

_PHRASES = {
    r"\\(?:stackrel|overset)\{(?:[^{}]|\{[^{}]*\})*\}\s*(?:\{=\}|=)|=_\{(?:\\\w+\{def\}|def)\}": "≔",
    r"\\dot\s*(?:\{-\}|-)": "∸",
    r"\\not\s*=": "≠",
    r"\[\\!\[": "⟦",
    r"\]\\!\]": "⟧",
    r"\^(?:\\prime|\{\\prime\})": "'",
    r"\\(?:begin\{array\}\{[^{}]*\}|(?:begin|end)\{[a-z]+\*?\}|\\(?=\s|&|$))|\$|\\[][)]": GAP,
    r"\\[,;:! \n]|~|(?<!&)&(?!&)": " ",
    r"\{[-:,;?=]\}|\\[{}%]|(?<=\w)\\_": None,  # The sign in it, without the rest.
}
_HEADER = r"(?:[^\s\d\x00-@\[-^`{-~λ→⇒↦][\w'′’·]*+|\([\w'′’·\s]+\)|\s)*+(?:[.:→⇒↦]|->|=>|\([\w'′’·\s]+:)"
_AFTER_BACKSLASH = re.compile(r"\\([A-Za-z]+|.)")
_EXPECTS_A_NAME = ("fun", "fixfun", "let", ":")

Lexeme = re.Match[str]


def plain(source: Source, lexemes: Callable[[], Iterable[Lexeme]]) -> str:
    """The text, with any LaTeX in it set. `lexemes` gives its pieces as they stand."""
    text = source.text
    words = set(re.findall(rf"\\(?! {_HEADER})([A-Za-z]+|.)", text))
    if not any(_is_latex(word) for word in words) and text.count("$") < 2:
        return text
    found = [lexeme for lexeme in lexemes() if lexeme.lastgroup not in ("space", "comment", "block")]
    names = {lexeme[0] for lexeme in found if text[lexeme.start() - 1 : lexeme.start()] != "\\"} - KEYWORDS.keys()
    slashes = list(_backslashes(text, found, names))
    dollars = sum(lexeme[0] == "$" for lexeme in found)
    if dollars < 2 and not any(_is_latex(slash.word) and not slash.may_bind for slash in slashes):
        return text
    for start, word, may_bind, used in slashes:
        if may_bind and not used and len(word) > 2 and not _is_latex(word):
            at = Span(source, start, start + 1 + len(word))
            raise PcfError(f"the LaTeX command \\{word} has no meaning here", at)
    return _Setter(text, {slash.start for slash in slashes if slash.may_bind and slash.used}).set()


def _is_latex(word: str) -> bool:
    """Whether LaTeX gives a meaning to a backslash and these letters, or this one sign."""
    known = word in _LETTERS or word in _SIGNS or word in _MACROS or word in ("begin", "stackrel", "overset", "dot")
    return known or word in (*",;:!{}[])\\ ", "not") or bool(re.fullmatch(_FONTS, word))


class _Backslash(NamedTuple):
    start: int
    word: str
    may_bind: bool
    """Whether it can be read as λ."""
    used: bool
    """Whether the name that it would bind is written anywhere else."""


def _backslashes(text: str, found: list[Lexeme], names: set[str]) -> Iterator[_Backslash]:
    header, in_header = re.compile(_HEADER), False
    for i, lexeme in enumerate(found):
        kind = SYMBOLS.get(lexeme[0]) or KEYWORDS.get(lexeme[0]) or lexeme.lastgroup
        if lexeme[0] != "\\" or not (command := _AFTER_BACKSLASH.match(text, lexeme.start())):
            in_header = kind in _EXPECTS_A_NAME or (in_header and kind == "name")
            continue
        word, after = command[1], found[i + 1 : i + 3] or [lexeme]
        used = word.isalpha() and after[0][0] in names
        may_bind = after[0][0] not in KEYWORDS and bool(header.match(text, lexeme.end()))
        if may_bind and not used and _is_latex(word) and word != " ":
            takes_a_name = word in ("lambda", "mu") and after[-1][0] not in (".", ":", "->", "→", "=>")
            follows_operand = i > 0 and (found[i - 1].lastgroup in ("name", "number") or found[i - 1][0] in ")}")
            may_bind = not (in_header or takes_a_name or (follows_operand and _SIGNS.get(word) in _INFIX))
        yield _Backslash(lexeme.start(), word, may_bind, used)
        in_header = may_bind or word == "lambda" or (in_header and word in _LETTERS)


class _Setter:
    def __init__(self, text: str, lambdas: set[int]) -> None:
        self.text, self.lambdas = text, lambdas
        self.braces_escaped = "\\{" in text  # Then the plain ones only group.
        self.parentheses = "\\)" in text
        self.open: list[bool] = []  # For each open brace, whether it is shown.

    def set(self) -> str:
        return _markup().sub(self.padded, self.text)

    def padded(self, found: Lexeme) -> str:
        shown, padding = self.replacement(found)
        return shown.ljust(len(found[0]), padding)

    def replacement(self, found: Lexeme) -> tuple[str, str]:
        written, before = found[0], self.text[found.start() - 1 : found.start()]
        match found.lastgroup:
            case "font":
                self.open += [False] * written.endswith("{")
                return "", GLUE if before == "_" else GAP
            case "subscript":
                word = found["subscript"]
                return "_" + _LETTERS.get(word[1:], word.lstrip("\\")), GLUE
            case "open":
                self.open.append(before == "_" or not (self.braces_escaped or found["open"] != "{"))
                return "{" * self.open[-1], GAP
            case "close":
                if not self.open or self.open.pop():
                    return "}", GAP
                return "", GLUE if self.text[found.end() : found.end() + 1] in ("_", "'", "?", "^") else GAP
            case "command" if found.start() not in self.lambdas:
                word = written[1:]
                if word in _SIGNS:
                    return _SIGNS[word], GAP
                if word in _LETTERS:
                    return _LETTERS[word], GLUE
                return (GAP + word if word in _MACROS else written), GAP
            case "parenthesis" if self.parentheses:
                return "", GAP
            case str(group) if group.startswith("phrase"):
                sign = [*_PHRASES.values()][int(group[6:])] or written[1]
                return "\n" if "\n" in written else sign, GLUE if sign in "'_" else GAP
        return written, GAP


@cache
def _markup() -> re.Pattern[str]:
    phrases = [f"(?P<phrase{i}>{pattern})" for i, pattern in enumerate(_PHRASES)]
    others = [
        rf"(?P<font>\\(?:{_FONTS})\b\s*\{{?)",
        rf"_\{{(\\(?:{_FONTS})\{{)?(?P<subscript>\\?\w+)\}}(?({len(phrases) + 2})\}})",
        r"(?P<open>\{(?:\\(?:sf|bf|tt|rm|it)\b)?)|(?P<close>\})",
        r"(?P<command>\\[A-Za-z]+)|(?P<parenthesis>\\\()",
    ]
    return re.compile("|".join(phrases + others))
