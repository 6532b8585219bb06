"""What the answers about domains say, in the words that every view uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from denote.questions.answers import Argument, Table
from denote.questions.domain_answers import Bounds, Definable, DomainElement, DomainListing, Elements, FixedPoints
from denote.views.grids import label
from denote.views.look import count
from domains import FunctionSpace
from domains.orders import listed

_MOST_SHOWN = 40
_LONGEST_FUNCTION = 200


class Fact(NamedTuple):
    name: str
    elements: Sequence[str]
    remark: str = ""
    between: str = ", "
    """What stands between the elements."""

    def __str__(self) -> str:
        return "   ".join(filter(None, [self.between.join(self.elements), self.remark]))


class Summary(NamedTuple):
    headline: str
    facts: Sequence[Fact] = ()
    notes: Sequence[str] = ()

    def lines(self) -> list[str]:
        pad = max((len(fact.name) for fact in self.facts), default=0)
        return [self.headline, *(f"{fact.name:{pad}}  {fact}" for fact in self.facts), *self.notes]


def summary(answer: DomainListing | Bounds | FixedPoints | Definable, full: bool = False) -> Summary:
    match answer:
        case DomainListing():
            return Summary(_headline(answer), notes=list(_shape(answer)))
        case Bounds():
            return _bounds(answer, full)
        case FixedPoints():
            return _fixed_points(answer, full)
    verdict = {True: f"definable, by  {answer.term}", False: "not definable", None: "unknown"}[answer.definable]
    return Summary(verdict, notes=list(_definable(answer)))


def title(within: Elements) -> str:
    return f"⟦{within.type}⟧" if within.type else within.domain


def part(within: Elements) -> str:
    start = f"{-(within.upto or 0)} to" if "ℤ" in within.domain else "0 to" if within.type else "up to"
    return f"with the numbers {start} {within.upto} only"


def _headline(answer: DomainListing) -> str:
    name = f"{title(answer)} = {answer.domain}" if answer.type else answer.domain
    if answer.size is None:
        whole = "is infinite" if answer.type else "is built from an infinite set"
        return f"{name} {whole}. This is a part: {part(answer)}, it has {count(answer.listed, 'element')}"
    counts = [count(answer.size, "element"), *([] if answer.edges is None else [count(answer.edges, "covering edge")])]
    counts += [
        f"{n:,} {kind}" for n, kind in ((answer.stable, "stable"), (answer.definable, "definable")) if n is not None
    ]
    return f"{name}: {', '.join(counts)}" + f" ({answer.why})" * bool(answer.why)


def _shape(answer: DomainListing) -> Iterator[str]:
    if isinstance(space := answer.order, FunctionSpace) and answer.functions is not None:
        every = f"{answer.functions:,}" if answer.functions < 10**15 else f"{space.target.size}^{space.source.size}"
        monotone = f", {answer.size:,} monotone" * (not space.strict)
        strict = "" if answer.strict is None else f", {answer.strict:,} monotone and strict"
        yield f"maps: {every} in all{monotone}{strict}"
    if not answer.pointed:
        yield f"not pointed, and not a lattice: {answer.why_not_pointed}"
    elif answer.lattice is False:
        yield f"pointed, but not a lattice: {answer.why_not_lattice}"
    else:
        yield "pointed" + ", and a lattice" * bool(answer.lattice)
    if answer.upto is not None:
        yield f"what follows holds within the part{', the terms too' * bool(answer.type)}"


def _some(name: str, elements: Sequence[str] | None, full: bool, between: str = ", ") -> Fact:
    if not elements:
        return Fact(name, [], "not listed" if elements is None else "none")
    if full or len(elements) <= _MOST_SHOWN:
        return Fact(name, elements, between=between)
    return Fact(name, elements[:_MOST_SHOWN], f"… {len(elements) - _MOST_SHOWN:,} more; --full shows all", between)


def _bounds(answer: Bounds, full: bool) -> Summary:
    def best(name: str, nearest: list[str], those: str) -> Fact:
        if len(nearest) > 1:
            return Fact(name, [], f"none: {listed(nearest)} are {those}")
        return _some(name, nearest, full)

    facts = [
        _some("upper bounds", answer.upper, full),
        best("least upper bound", answer.minimal_upper, "minimal upper bounds"),
        _some("lower bounds", answer.lower, full),
        best("greatest lower bound", answer.maximal_lower, "maximal lower bounds"),
    ]
    return Summary(f"the bounds of {listed(answer.of) or 'no elements'} in {answer.domain}", facts, _any(answer.why))


def _fixed_points(answer: FixedPoints, full: bool) -> Summary:
    function = answer.function if full or len(answer.function) <= _LONGEST_FUNCTION else "the map"
    headline = f"on {answer.domain},  {function}  is {'monotone' if answer.monotone else 'not monotone'}"
    if answer.fixed is None:
        return Summary(headline, notes=answer.notes)
    facts = [
        *(Fact("out of order", [], why) for why in _any(answer.why)),
        _some("fixed points", answer.fixed, full),
        _some("prefixed points", answer.prefixed, full),
        *([_some("Kleene chain", answer.chain, full, " ⊑ ")] if answer.chain else []),
        _some("least fixed point", _any(answer.least), full),
    ]
    return Summary(headline, facts, answer.notes)


def _definable(answer: Definable) -> Iterator[str]:
    yield from _any(answer.why)
    if answer.monotone and not answer.definable:
        stable = {True: ", and a stable one does", False: ", but no stable one", None: ""}[answer.stable]
        yield f"a monotone function meets the equations{stable}"
    if answer.all and answer.solutions is None:
        yield f"the functions that meet the equations are not listed: {answer.uncounted or answer.why}"
    elif answer.all and answer.solutions:
        yield f"{count(answer.solutions, 'monotone function')} in all:"


def _any(text: str | None) -> list[str]:
    return [text] if text else []


def results(table: Table) -> list[str]:
    """An element's table in one letter a result: t, f, ⊥ or a number, or a tuple of those."""
    return [str(row.outcome).replace("true", "t").replace("false", "f").replace(" ", "") for row in table]


def remark(element: DomainElement) -> str:
    if element.term or element.stable is None:
        return str(element.term or element.text)
    words = ["not definable"] * (element.definable is False) + ["stable" if element.stable else "not stable"]
    return f"{element.known_as}: " * bool(element.known_as) + ", ".join(words)


def columns(table: Table) -> tuple[list[str], list[str]]:
    """Short headings for the rows of an element's table, and a key to those that are numbered."""
    key: dict[str, str] = {}

    def short(argument: Argument) -> str:
        if isinstance(argument, str):
            return key.setdefault(argument, f"g{len(key) + 1}")
        return label(argument)[0] if isinstance(argument, bool) else label(argument)

    between = "," * any(len(short(a)) > 1 and a != () for axis in table.axes for a in axis.arguments)
    headings = [between.join(map(short, row.place)) for row in table]
    return headings, [f"{name} = {text}" for text, name in key.items()]
