"""From what the user gave to the domain that a question is about, and to its elements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice, product

from denote.definability.elements import FiniteType
from denote.questions.answers import Argument, Axis, Row, Table
from denote.questions.domain_answers import FIRST_ELEMENTS, DomainElement, Elements
from denote.questions.parameters import parameter_names
from denote.questions.settings import Settings
from denote.questions.subjects import loaded_scope, on_its_numbers
from denote.questions.tables import grouped
from denote.semantics.parts import assembled, paired, part_types
from denote.semantics.types import domain_of, numbers_of
from domains import Domain, InfiniteError, TooLargeError, read_domain
from domains.scanner import NotationError
from operational.errors import PcfError, Source, Span
from operational.limits import Budget
from operational.outcomes import Conventions, Outcome
from operational.syntax.files import from_text
from operational.syntax.integers import MixedNumbers, writes
from operational.syntax.programs import read_type
from operational.syntax.terms import omega
from operational.syntax.types import NAT, Arrow, Type, at_nat

DomainLike = Type | Domain | str
MAX_TYPE = 41

_SIGN = re.compile(r"[⊥⟂{∅×⊗+⊕⇒⊸\[^⁰¹²³⁴-⁹𝕆𝕊𝟙𝒫℘\\]|_bot|_\|_|=>|-o\b|\b[OSPx1]\b")
"""What marks a domain as a course writes it."""
_SET = re.compile(r"(?<!\w)[B𝔹NℕZℤ](?![^\W_])")
_DENOTED = re.compile(r"(\s*(?:⟦|\[\[))(.*)((?:⟧|\]\])\s*)", re.DOTALL)


class DomainSubject:
    """A domain, with the type that denotes it if it was given so."""

    def __init__(self, whole: Domain, τ: Type | None = None, conventions: Conventions | None = None) -> None:
        self.whole, self.type, self.conventions = whole, τ, conventions or Conventions()
        self.by_value = self.conventions.by_value
        self._parts: dict[int, FiniteType] = {}

    @property
    def name(self) -> str:
        """Text that reads back. Without the brackets, 𝔹 → 𝔹 would be a type."""
        return text if _SIGN.search(text := str(self.whole)) else f"[{text}]"

    @cached_property
    def infinite(self) -> bool:
        """Whether it is built from an infinite set. A domain that is too large anyway is refused."""
        try:
            with listing(self):
                self.whole.require_listable()
        except InfiniteError:
            return True
        return False

    def finite_type(self, upto: int = 0) -> FiniteType | None:
        if self.type and upto not in self._parts:
            self._parts[upto] = FiniteType(self.type, self.by_value, Budget(), numbers_of(self.conventions, upto))
        return self._parts.get(upto)

    def part(self, upto: int) -> Domain:
        """The domain, with any numbers in it cut down."""
        if finite := self.finite_type(upto):
            return finite.domain
        with reading(source := Source("<domain>", str(self.whole))):
            return read_domain(source.text, upto) if self.infinite else self.whole

    def elements(self, upto: int = 0) -> Elements:
        """Those of the domain, or of a part if it is infinite."""
        order, finite, cut = self.part(upto), self.finite_type(upto), upto if self.infinite else None
        with listing(self, cut):
            order.require_listable()
            lister = _TypedLister(finite) if finite else _Lister(order)
        return Elements(self.name, self.type, self.by_value, order, cut, lister.element)


def domain_subject(given: DomainLike, settings: Settings) -> DomainSubject:
    return on_its_numbers(lambda settings: _subject(given, settings), settings)


def _subject(given: DomainLike, settings: Settings) -> DomainSubject:
    """Text is a type if it can be one. But with × between them, 𝔹 and ℕ are sets."""
    if isinstance(given, Domain):
        return DomainSubject(given)
    if isinstance(given, Type):
        return _denoted(given, settings)
    source, scope = from_text("<domain>", given), loaded_scope(settings)
    if not ("×" in source.text and _SET.search(source.text)) or "⟦" in source.text:
        bracketed = _DENOTED.fullmatch(source.text)
        try:
            τ = read_type(Source("<type>", " " * len(bracketed[1]) + bracketed[2] if bracketed else source.text), scope)
        except PcfError:
            if not _SIGN.search(source.text):
                raise
        else:
            if settings.integers and writes(τ, NAT):
                raise MixedNumbers("the type has nat in it, but the numbers of the program are int")
            return _denoted(τ, settings)
    with reading(source):
        return DomainSubject(read_domain(source.text))


def _denoted(τ: Type, settings: Settings) -> DomainSubject:
    if τ.size > MAX_TYPE:
        raise PcfError(f"the type is too large to list its domain: it has over {MAX_TYPE // 2} arrows or products")
    τ, conventions = at_nat(τ), settings.conventions
    return DomainSubject(domain_of(τ, conventions.by_value, numbers_of(conventions)), τ, conventions)


@contextmanager
def reading(source: Source) -> Iterator[None]:
    """Gives a fault in the notation of domains its place in the source."""
    try:
        yield
    except NotationError as error:
        raise PcfError(error.message, Span(source, error.start, error.end), error.hint) from None


@contextmanager
def listing(subject: DomainSubject, upto: int | None = None) -> Iterator[None]:
    """Refuses a domain that is too large, or its part with the numbers up to `upto`."""
    try:
        yield
    except TooLargeError as error:
        name = f"⟦{subject.type}⟧" if subject.type else "the domain"
        part = f", with the numbers up to {upto} only" * (upto is not None)
        smaller = "try a smaller type, such as (bool -> bool) -> bool" if subject.type else None
        raise PcfError(
            f"{name} is too large to list{part}: {error}", hint="lower --upto" if upto else smaller
        ) from None


class _Lister:
    def __init__(self, order: Domain) -> None:
        self.order = order
        self.first = list(islice(order.generate(), FIRST_ELEMENTS))  # Mostly these are all that is shown.

    def element(self, i: int) -> DomainElement:
        order = self.order
        d = self.first[i] if 0 <= i < len(self.first) else order.elements[i]
        return DomainElement(None, None, None, None, sorted(order.covering(i)), order.show(d), order.show(d, True))


class _TypedLister(_Lister):
    def __init__(self, finite: FiniteType) -> None:
        super().__init__(finite.domain)
        self.finite = finite

    @cached_property
    def axes(self) -> list[Axis]:
        finite = self.finite
        names = parameter_names(finite.function(omega()), finite.sources)
        return [
            Axis(name, argument.type, [_label(argument, i) for i in range(finite.by_value, argument.domain.size)])
            for name, argument in zip(names, finite.arguments, strict=True)
        ]

    def table(self, i: int) -> Table | None:
        """None where the results are tuples that hold functions."""
        finite, parts = self.finite, part_types(self.finite.target)
        if any(isinstance(τ, Arrow) for τ in parts):
            return None
        outcomes = [Outcome("bottom" if value is None else "defined", value) for value in finite.tables[i]]
        rows = []
        for j, labels in enumerate(product(*(axis.arguments for axis in self.axes))):
            result = assembled(finite.target, iter(outcomes[j :: len(finite.points)]), paired)
            smashed = finite.by_value and outcomes[j].value is None
            rows.append(Row(grouped(finite.sources, labels), outcomes[j] if smashed else result))
        return Table(self.axes, rows, False)

    def element(self, i: int) -> DomainElement:
        finite = self.finite
        definable = finite.is_definable(i) if finite.understood else None
        plain = super().element(i)
        return plain._replace(
            table=self.table(i),
            stable=finite.is_stable(i),
            definable=definable,
            term=finite.term(i) if definable else None,
            known_as="por" if definable is False and finite.is_parallel_or(i) else None,
        )


def _label(finite: FiniteType, index: int) -> Argument:
    if not isinstance(finite.type, Arrow):
        return finite.tables[index][0]
    if term := finite.understood and finite.term(index):
        return str(term) if index else None
    return f"element {index} of ⟦{finite.type}⟧"
