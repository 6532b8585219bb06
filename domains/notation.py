"""Reading domains as courses write them. From the loosest to the tightest, and each grouping to the right:

D → E   D ⊸ E        D + E   D ⊕ E        D × E   D ⊗ E        D⊥   D³        𝔹   𝕆   {a < b}   P{a, b}   [D]
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping
from unicodedata import normalize

from domains.constructions import Domain, Product, Sum
from domains.element_notation import ElementParser, point
from domains.flat import BOOL, INT, NAT, UNIT, Discrete, integers, naturals, spell
from domains.lifting import CoalescedSum, Lift, SmashProduct
from domains.orders import SUPERSCRIPTS
from domains.posets import SIERPINSKI, Poset, Powerset
from domains.scanner import MAX_NESTING, NotationError
from domains.spaces import FunctionSpace, StrictFunctionSpace

Construction = Callable[..., Domain]

_WORD_END = r"(?![^\W_])"
_ARROWS: dict[str, Construction] = {
    rf"[→⇒⟶]|[-−]→|[-=]>|\\(?:to|[rR]ightarrow){_WORD_END}": FunctionSpace,
    rf"⊸|-o{_WORD_END}|\\multimap{_WORD_END}": StrictFunctionSpace,
}
_SUMS: dict[str, Construction] = {r"\+": Sum, rf"⊕|\(\+\)|\\oplus{_WORD_END}": CoalescedSum}
_PRODUCTS: dict[str, Construction] = {
    rf"[×*]|x{_WORD_END}|\\times{_WORD_END}": Product,
    rf"⊗|\(x\)|\\otimes{_WORD_END}": SmashProduct,
}
_LIFTED = rf"_?(?:[⊥⟂]|_\|_|\\bot{_WORD_END})|_bot{_WORD_END}|_\{{ *(?:⊥|\\?bot) *\}}"
_POWER = rf"\^ *(\d+)|\^\{{(\d+)\}}|([{SUPERSCRIPTS}]+)"
_WORD = rf"\\math(?:bb|cal) *\{{(\w)\}}|([^\W_{SUPERSCRIPTS}]+|℘)"
_BELOW, _ABOVE = r"[<⊏]=?|[≤⊑]|\\(?:leq?|sqsubseteq)\b", r"[>⊐]=?|[≥⊒]|\\(?:geq?|sqsupseteq)\b"
_RANGE = r"([-−]?\d{1,18})\s*,?\s*(?:…|\.\.\.?|\\l?dots\b)\s*,?\s*([-−]?\d{1,18})\s*\\?\}"
_CLOSING = {"(": ")", "[": "]"}
_MAX_FACTORS = 1_000


def read_domain(text: str, upto: int | None = None) -> Domain:
    """The domain that the text names. Given `upto`, the numbers in it go only so far.

    >>> read_domain("[B_|_ -> B_|_]_|_"), read_domain("ℕ⊥ × P{a, b}", upto=2)
    ((𝔹⊥ → 𝔹⊥)⊥, {0…2}⊥ × P{a, b})
    """
    parser = _DomainParser(text, upto)
    domain = parser.domain()
    parser.expect(r"\Z", "a sign such as ×, + or →, or the end")
    return domain


class _DomainParser(ElementParser):
    def __init__(self, text: str, upto: int | None) -> None:
        super().__init__(text)
        natural, integer = (NAT, INT) if upto is None else (naturals(upto), integers(upto))
        self.words: dict[str, Domain] = {"O": SIERPINSKI, "S": SIERPINSKI}
        for letter, word, flat in (
            ("B", "bool", BOOL),
            ("N", "nat", natural),
            ("Z", "int", integer),
            ("1", "unit", UNIT),
        ):
            self.words |= {letter: flat.inner, word: flat, word.title(): flat}
        self.heights: dict[Domain, int] = {}
        self.factors = 0
        """About how many the powers so far would have, if they were written out."""

    def domain(self) -> Domain:
        start = self.start
        with self.nested():
            source = self.operations(_SUMS, lambda: self.operations(_PRODUCTS, self.postfixed))
            space = self.sign(_ARROWS)
            return self.built(start, space, source, self.domain()) if space else source

    def sign(self, signs: Mapping[str, Construction]) -> Construction | None:
        return next((construction for pattern, construction in signs.items() if self.accept(pattern)), None)

    def operations(self, signs: Mapping[str, Construction], operand: Callable[[], Domain]) -> Domain:
        """A run of one sign is one construction, so that A × B × C has triples."""
        start, operands, between = self.start, [operand()], []
        while construction := self.sign(signs):
            between.append(construction)
            operands.append(operand())
        while between:
            construction, count = between.pop(), 2
            while between and between[-1] is construction:
                between.pop()
                count += 1
            operands[-count:] = [self.built(start, construction, *operands[-count:])]
        return operands[0]

    def postfixed(self) -> Domain:
        start, before, domain = self.start, self.factors, self.atom()
        while found := self.accept(f"{_LIFTED}|{_POWER}"):
            if not found.lastindex:
                domain = self.built(start, Lift, domain)
                continue
            power = int(normalize("NFKC", found[found.lastindex])[:9])
            self.factors += power * (self.factors - before + 1)
            if self.factors > _MAX_FACTORS:
                raise NotationError("this power has too many factors", found.start(), found.end())
            domain = self.built(start, Product, *[domain] * power) if power > 1 else domain if power else UNIT.inner
        return domain

    def built(self, start: int, construction: Construction, *parts: Domain) -> Domain:
        try:
            domain = construction(*parts)
        except ValueError as error:
            hint = "⊗, ⊕ and ⊸ need domains that have one; D⊥ is D with a new least element"
            raise NotationError(str(error), start, self.end, hint) from None
        self.heights[domain] = 1 + max(self.heights.get(part, 0) for part in parts)
        if self.heights[domain] > MAX_NESTING:
            raise NotationError(f"this is nested more than {MAX_NESTING} deep", start, self.end)
        return domain

    def atom(self) -> Domain:
        if bracket := self.accept(r"[(\[]"):
            domain = self.domain()
            self.expect(re.escape(_CLOSING[bracket[0]]), _CLOSING[bracket[0]])
            return domain
        if self.peek(r"\\?\{"):
            return self.written_out()
        if self.accept(r"∅|\\emptyset\b"):
            return Discrete(())
        hint = "there are 𝔹, ℕ, ℤ, 𝕆, bool, nat, sets like {a, b}, orders like {a < b}, and P{a, b}"
        if not (found := self.accept(_WORD)):
            raise self.unexpected("a domain", hint)
        word = normalize("NFKC", found[1] or found[2])
        if word in ("P", "℘"):
            return self.powerset(found.start())
        if word not in self.words:
            raise NotationError(f"unknown domain {found[0][:80]}", found.start(), found.end(), hint)
        return self.words[word]

    def powerset(self, start: int) -> Domain:
        with self.nested():
            base = self.atom()
        if not isinstance(base, Discrete) or base.points is None or base.size > 1_000:
            raise NotationError("P takes a small set, with no order on it", start, self.end, "write it as P{a, b}")
        return Powerset(base.points)

    def written_out(self) -> Domain:
        """{0…5}, {a, b} or {a < b < d, a < c < d}"""
        start = self.expect(r"\\?\{", "{").start()
        if found := self.accept(_RANGE):
            low, high = (int(end.replace("−", "-")) for end in found.groups())
            if high < low:
                raise NotationError("this range ends before it starts", start, self.end)
            return Discrete(range(low, high + 1), f"{{{low}…{high}}}")
        pairs: list[tuple[Hashable, Hashable]] = []
        points = [d for chain in self.several(lambda: self.chain(pairs), r"\\?\}", "}") for d in chain]
        try:
            return Poset(pairs, points) if pairs else Discrete(points)
        except ValueError as error:
            raise NotationError(str(error), start, self.end) from None

    def chain(self, pairs: list[tuple[Hashable, Hashable]]) -> list[Hashable]:
        """The points of `a < b < c`. What it says of them is added to `pairs`."""
        start, points = self.start, [point(self.phrase())]
        while sign := self.accept(f"({_BELOW})|{_ABOVE}"):
            points.append(point(self.phrase()))
            if sign[0] in "<>⊏⊐" and points[-2] == points[-1]:
                name = spell(points[-1])
                raise NotationError(f"the order has a cycle: {name} < {name}", start, self.end)
            pairs.append((points[-2], points[-1]) if sign[1] else (points[-1], points[-2]))
        return points
