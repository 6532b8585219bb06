"""Reading elements as `show` writes them, and as courses do. The text is parsed first, and then sought in a domain.

a   3   ⊥   (d, e)   {a, b}   ⌊d⌋   inl(d)   [a ↦ d, b ↦ e]   λx. d
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple
from unicodedata import normalize

from domains.constructions import Domain, Product, Sum, Tagged
from domains.elements import BOTTOM, Element
from domains.flat import NAT, Discrete, Named, spell
from domains.functions import Function
from domains.lifting import CoalescedSum, Lift, SmashProduct
from domains.orders import listed
from domains.posets import Powerset
from domains.scanner import NotationError, Scanner
from domains.spaces import FunctionSpace

MAX_DIGITS = 4_000
_MAPS_TO = r"↦|⟼|\|->|->|→|=>|⇒|\\mapsto\b|\\to\b"
_OPENING = r"[\[{]"
_SIGNS = {"⊥": r"[⊥⟂]|_\|_|\\bot\b", "⊤": r"⊤|\\top\b"}
_NAME = r"[-−]?\d+(?![\w'′])|(?!λ)\w[\w'′\u0300-\u036f]*|[+*?±•∞]|[-−](?!>)"
_ESCAPE = r"\\u[0-9a-f]{4}|\\U000[0-9a-f]{5}"  # How a letter is written where there is only ASCII.
_TAG = r"(?:in[lr]|in\d+|in[₁-₉]|up|floor)(?![\w'])(?=[ \t]*[\w(\[{⊥⊤∅⌊\\])"
_ALIASES = {
    **dict.fromkeys(("t", "tt", "True", "T"), "true"),
    **dict.fromkeys(("f", "ff", "False", "F"), "false"),
    **dict.fromkeys(("bot", "Ω", "omega"), "⊥"),
    "top": "⊤",
}


class Phrase(NamedTuple):
    """`form` is "name", "tuple", "set", "table", "constant" or "tagged". A table's parts are pairs."""

    form: str
    name: str
    parts: Sequence[Phrase]
    start: int
    end: int

    def error(self, message: str, hint: str | None = None) -> NotationError:
        return NotationError(message, self.start, self.end, hint)


class ElementParser(Scanner):
    def phrase(self) -> Phrase:
        start = self.start
        with self.nested():
            form, name, parts = self._form()
        if form == "tuple" and len(parts) == 1:
            return parts[0]
        return Phrase(form, name, parts, start, self.end)

    def _form(self) -> tuple[str, str, list[Phrase]]:
        for sign, pattern in _SIGNS.items():
            if self.accept(pattern):
                return "name", sign, []
        if self.accept(r"[(⟨]"):
            return "tuple", "", self.several(self.phrase, r"[)⟩]", ")")
        if self.accept(r"\\?\{"):
            return "set", "", self.several(self.phrase, r"\\?\}", "}")
        if self.accept(r"∅|\\emptyset\b|\\u2205"):
            return "set", "", []
        if self.accept(r"\["):
            return "table", "", self.several(self.entry, r"\]", "]")
        if self.accept(r"(?:λ|\\(?:lambda\b)?|lambda\b) *\w+ *\."):
            return "constant", "", [self.phrase()]
        if self.accept("⌊"):
            inner = self.phrase()
            self.expect("⌋", "⌋")
            return "tagged", "up", [inner]
        if tag := self.accept(_TAG):
            return "tagged", normalize("NFKC", tag[0]), [self.phrase()]
        found = self.accept(rf"[\w']*+(?:{_ESCAPE})(?:{_ESCAPE}|[\w'])*+") or self.expect(_NAME, "an element")
        name = re.sub(_ESCAPE, lambda code: chr(int(code[0][2:], 16)), found[0])
        if not re.fullmatch(_NAME, name):
            raise NotationError(f"{found[0][:80]} is no name", found.start(), found.end())
        name = normalize("NFKC", name.replace("−", "-").replace("′", "'"))
        if not re.fullmatch(r"-?\d+", name):
            return "name", name, []
        if len(name) > MAX_DIGITS:
            raise NotationError(f"a number here may have {MAX_DIGITS:,} digits at most", found.start(), found.end())
        return "name", str(int(name)), []

    def entry(self) -> Phrase:
        argument = self.phrase()
        self.expect(_MAPS_TO, "↦")
        return Phrase("tuple", "", [argument, self.phrase()], argument.start, self.end)


def point(phrase: Phrase) -> Hashable:
    """The member of a set that a phrase names: a number, a name, or a tuple or set of such."""
    if phrase.form in ("tuple", "set"):
        return (tuple if phrase.form == "tuple" else frozenset)(map(point, phrase.parts))
    if phrase.form != "name":
        raise phrase.error("a member of a set is a name, a number, or a tuple or set of those")
    return BOTTOM if phrase.name == "⊥" else int(phrase.name) if re.fullmatch(r"-?\d+", phrase.name) else phrase.name


def read_element(domain: Domain, text: str) -> Element:
    """The element of `domain` that the text names.

    >>> from domains import BOOL
    >>> read_element(BOOL * NAT, "(⊥, 3)")
    (⊥, 3)
    """
    reader = _Reader(text)
    phrase = reader.phrase()
    reader.expect(r"\Z", "the end of the element")
    return reader.element(domain, phrase)


def read_elements(domain: Domain, text: str) -> list[Element]:
    """Elements with commas between them. Braces may stand around them all, if no element is written so."""
    reader = _Reader(text)
    phrases = reader.several(reader.phrase, r"\Z", "the end")
    if len(phrases) == 1 and phrases[0].form == "set":
        with suppress(NotationError):
            return [reader.element(domain, phrases[0])]
        with suppress(NotationError):
            return [reader.element(domain, part) for part in phrases[0].parts]
    return [reader.element(domain, phrase) for phrase in phrases]


def is_table(text: str) -> bool:
    """Whether the text starts as `a ↦ b, …` does, perhaps after a bracket."""
    return _starts_with_entry(text, "") or _starts_with_entry(text, _OPENING)


def _starts_with_entry(text: str, after: str) -> bool:
    parser = ElementParser(text)
    with suppress(NotationError):
        return bool(parser.accept(after) and parser.phrase() and parser.accept(_MAPS_TO))
    return False


def read_table(space: FunctionSpace, text: str) -> Function:
    """The map that `a ↦ b, b ↦ b` gives, monotone or not. Brackets or braces may stand around the whole."""
    reader = _Reader(text)
    start, bracketed = reader.start, not _starts_with_entry(text, "") and reader.accept(_OPENING)
    entries = reader.several(reader.entry, r"[\]}]" if bracketed else r"\Z", "the end of the table")
    table = Phrase("table", "", entries, start, reader.end)
    reader.expect(r"\Z", "nothing after the table")
    return reader.function(space, table)


class _Reader(ElementParser):
    def element(self, domain: Domain, phrase: Phrase) -> Element:
        if (found := self._sought(domain, phrase)) is not None:
            return found
        if _ALIASES.get(phrase.name, phrase.name) == "⊥" and domain.pointed:
            return domain.bottom
        hint = None
        with suppress(ValueError):
            hint = f"it has {listed(map(domain.show, domain.elements))}" if 0 < domain.size <= 1_000 else None
        raise phrase.error(f"{self.text[phrase.start : phrase.end][:80]} is not an element of {domain}", hint)

    def _sought(self, domain: Domain, phrase: Phrase) -> Element | None:
        """The element, or None if the phrase has the wrong form for one. A fault further in is raised."""
        match domain, phrase.form:
            case Discrete(points=None | range()), "name":
                return _number(domain, point(phrase))
            case Named(), "name" | "tuple" | "set":
                name = spell(point(phrase))
                return domain.names.get(name, domain.names.get(_ALIASES.get(name, name)))
            case Powerset(), "set":
                return frozenset(self.element(domain.base, part) for part in phrase.parts)
            case Product(), "tuple":
                parts = self._parts(list(domain.factors.values()), phrase)
                return None if parts is None else domain.of(parts)
            case SmashProduct(), "tuple":
                parts = self._parts(domain.factors, phrase)
                return None if parts is None else domain.of(parts)
            case SmashProduct(), _:
                return None
            case Sum(), _:
                return self._tagged(domain.summands, phrase)
            case CoalescedSum(), _ if phrase.name != "⊥":
                d = self._tagged(domain.summands, phrase)
                return BOTTOM if d and domain.summands[d.side].is_bottom(d.value) else d
            case Lift(), "tagged" if phrase.name in ("up", "floor"):
                return domain.up(self.element(domain.inner, phrase.parts[0]))
            case Lift(), _ if phrase.name != "⊥":
                d = self._sought(domain.inner, phrase)
                return None if d is None else domain.up(d)
            case FunctionSpace(), "constant":
                return domain.constant(self.element(domain.target, phrase.parts[0]))
            case FunctionSpace(), "table":
                function = self.function(domain, phrase)
                if why := domain.why_not_monotone(function):
                    raise phrase.error(f"this map is not monotone: {why}")
                if domain.strict and not domain.target.is_bottom(function(domain.source.bottom)):
                    raise phrase.error(f"this map is not strict, so it is not in {domain}")
                return function
        return None

    def _parts(self, factors: Sequence[Domain], phrase: Phrase) -> list[Element] | None:
        """(a, b, c) and (a, (b, c)) are two ways to write one tuple."""
        parts, count = list(phrase.parts), len(factors)
        while 0 < len(parts) < count and parts[-1].form == "tuple":
            parts[-1:] = parts[-1].parts
        if len(parts) > count > 1:
            parts[count - 1 :] = [Phrase("tuple", "", parts[count - 1 :], parts[count - 1].start, parts[-1].end)]
        return list(map(self.element, factors, parts)) if len(parts) == count else None

    def _tagged(self, summands: Sequence[Domain], phrase: Phrase) -> Tagged | None:
        """The tag may be left out, if only one summand has the element."""
        sides = {"inl": 0, "inr": 1} if len(summands) == 2 else {}
        sides |= {f"in{side + 1}": side for side in range(len(summands))}
        if phrase.form == "tagged" and (side := sides.get(phrase.name)) is not None:
            return Tagged(side, self.element(summands[side], phrase.parts[0]))
        found = []
        for side, summand in enumerate(summands):
            with suppress(NotationError):
                found.append(Tagged(side, self.element(summand, phrase)))
        if len(found) > 1:
            ways = listed(map(Sum(*summands).show, found)).replace(" and ", " or ")
            raise phrase.error("more than one summand has this element", f"write {ways}")
        return found[0] if found else None

    def function(self, space: FunctionSpace, table: Phrase) -> Function:
        source, target = space.source, space.target
        values: dict[int, Element] = {}
        for entry in table.parts:
            argument, value = self.element(source, entry.parts[0]), self.element(target, entry.parts[1])
            if not target.equal(earlier := values.setdefault(source.index(argument), value), value):
                two = f"{target.show(earlier)} and {target.show(value)}"
                raise entry.error(f"the table has two values for {source.show(argument)}: {two}")
        if space.strict:
            values.setdefault(0, target.bottom)
        if gaps := [source.show(d) for i, d in enumerate(source.elements) if i not in values]:
            raise table.error(f"the table has no value for {listed(gaps)}")
        return space.of([values[i] for i in range(len(values))])


def _number(numbers: Discrete, n: Hashable) -> int | None:
    if not isinstance(n, int):
        return None
    member = n >= 0 or numbers is not NAT.inner if numbers.points is None else n in numbers.points
    return n if member else None
