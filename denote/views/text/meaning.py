"""Denotations and chains as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from denote.questions.answers import Chain, Denotation, Formula, Table
from denote.questions.subjects import Subject
from denote.semantics.parts import part_outcomes
from denote.semantics.types import domain_of, numbers_of
from denote.views.grids import chain_grid, grid_lines, shown, table_grid
from denote.views.look import Look
from denote.views.trees import declarations
from operational.limits import deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.printer import MAX_TEXT
from operational.syntax.substitution import fresh
from operational.syntax.types import Product, Type

_REASONS = 4
_ROWS_BEFORE_WORKING = 24
_LONGEST_HEADING, _LONGEST_NAME = 500, 30
_LARGEST_DOMAIN_NAMED = 60


@deep
def domain_name(τ: Type, conventions: Conventions) -> str:
    small = τ.size < _LARGEST_DOMAIN_NAMED
    return str(domain_of(τ, conventions.by_value, numbers_of(conventions))) if small else f"⟦{τ}⟧"


def heading(subject: Subject, limit: int = _LONGEST_HEADING) -> str:
    return f"{declarations(subject.free)} ⊢ " * bool(subject.free) + subject.show(limit=limit)


def short_name(subject: Subject) -> str:
    """What a formula calls the term: its text if that is short, and otherwise a letter."""
    text = subject.show(limit=_LONGEST_NAME)
    return text if len(text) <= _LONGEST_NAME else fresh("t", {*subject.free, *subject.scope.terms})


def home(subject: Subject) -> str:
    """The domain that the denotation lies in."""
    conventions = subject.settings.conventions
    factors = [(domain_name(τ, conventions), τ) for τ in subject.free.values()]
    environments = " × ".join(f"({d})" if "→" in d or isinstance(τ, Product) else d for d, τ in factors)
    return f"{environments} → " * bool(factors) + domain_name(subject.type, conventions)


def denotation(answer: Denotation, look: Look) -> Iterator[str]:
    subject, outcome = answer.subject, answer.outcome
    name, domain = f"⟦{heading(subject, MAX_TEXT if look.full else _LONGEST_HEADING)}⟧", home(subject)
    if outcome.status == "defined":
        depth = outcome.why or f"from depth {outcome.depth}"
        yield from look.say(f"{name} = {outcome} ∈ {domain}    {depth}")
    elif outcome.status == "bottom":
        yield from look.say(f"{name} = ⊥ ∈ {domain}    {outcome.why}")
    elif outcome.status == "unknown":
        yield from look.say(f"{name} ∈ {domain} is unknown: {outcome.why}", style="doubt")
    elif outcome.status == "pair":
        valued = any(part.status == "defined" for part in part_outcomes(outcome)) and outcome.depth is not None
        yield from look.say(f"{name} = {outcome} ∈ {domain}" + f"    from depth {outcome.depth}" * valued)
        yield from _notes(reasons([outcome]), look)
    elif answer.table is not None:
        yield from look.say(f"{name} ∈ {domain}")
        yield from table(answer.table, look)
    if answer.formula:
        yield from look.say(formula(short_name(subject), answer.formula), " ")
    yield from _notes(instance_note(subject), look)
    for function in answer.functions:
        yield from denotation(function, look)


def formula(name: str, found: Formula, subscript: str = "") -> str:
    return f"⟦{name}⟧{subscript}({', '.join(found.arguments)}) = {found.text}    {found.standing}"


def table(rows: Table, look: Look) -> Iterator[str]:
    yield from grid_lines(table_grid(rows), look)
    yield from _notes(table_notes(rows), look)


def table_notes(rows: Table) -> Iterator[str]:
    yield from reasons(row.outcome for row in shown(rows) if None not in row.place or not row.outcome.settled)
    if rows.cut:
        yield "some arguments are left out, to keep the table small"


def reasons(outcomes: Iterable[Outcome]) -> list[str]:
    """Why cells, or their parts, are ? or ⊥, each reason once."""
    lacking = [o for outcome in outcomes for o in part_outcomes(outcome) if o.status in ("bottom", "unknown")]
    found = dict.fromkeys(f"{o}  {'' if o.settled else 'unknown: '}{o.why}" for o in lacking)
    return sorted(found, key=lambda reason: reason[0])[:_REASONS]


def chain(answer: Chain, look: Look) -> Iterator[str]:
    if has_grid(answer, look):
        yield from grid_lines(chain_grid(answer), look)
    if answer.formula:
        yield from look.say(formula(short_name(answer.subject), answer.formula, "ₖ"), " ")
    yield from _notes(chain_notes(answer, look), look)
    for function in answer.functions:
        yield from look.say(f"⟦{heading(function.subject)}⟧ₖ ∈ {home(function.subject)}")
        yield from chain(function, look)


def has_grid(answer: Chain, look: Look) -> bool:
    """In a tuple of functions, their own chains say all that there is to say."""
    return len(answer.functions) != len(part_outcomes(answer.iterates[-1].outcome)) and not _buries_working(
        answer, look
    )


def _buries_working(answer: Chain, look: Look) -> bool:
    table, settings = answer.iterates[-1].table, answer.subject.settings
    many = table is not None and len(table.axes) > 1 and len(shown(table)) > _ROWS_BEFORE_WORKING
    return many and settings.explain and not look.full


def chain_notes(answer: Chain, look: Look) -> Iterator[str]:
    last = answer.iterates[-1]
    if _buries_working(answer, look):
        yield "the long table of samples is left out; --full shows it"
    cells = [row.outcome for row in shown(last.table)] if last.table else [last.outcome]
    yield from reasons(part for cell in cells for part in part_outcomes(cell) if not (part.settled or part.cut_off))
    yield from instance_note(answer.subject)
    if answer.stationary is not None:
        yield f"stationary from k = {answer.stationary}: that iterate is the denotation"


def instance_note(subject: Subject) -> Iterator[str]:
    if not all(τ.closed for τ in (subject.typing.type, *subject.typing.free.values())):
        yield f"its type is {subject.typing.type}; here the type variables are nat"


def _notes(notes: Iterable[str], look: Look) -> Iterator[str]:
    return (line for note in notes for line in look.say(note, " "))
