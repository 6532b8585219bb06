"""Answers as LaTeX: a fragment that needs only the packages in `PACKAGES`, or a whole document."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from denote.questions.answers import Chain, Denotation, Equivalence, Evaluation, Formula, Table, Trace, Typed
from denote.questions.domain_answers import Bounds, Definable, DomainListing, FixedPoints
from denote.questions.subjects import Subject
from denote.views import text
from denote.views.grids import chain_grid, table_grid
from denote.views.latex import domains, verdicts, working
from denote.views.latex.blocks import array, centred
from denote.views.latex.derivations import derivation
from denote.views.latex.lines import PAGE, breakable, display, length, note, sentence, underlined
from denote.views.look import Look
from denote.views.text import meaning as text_meaning
from denote.views.text import steps as text_steps
from operational.errors import PcfError
from operational.syntax.latex import math, prose
from operational.syntax.printer import MAX_TEXT, mark
from operational.syntax.terms import Term
from operational.syntax.types import Type

PACKAGES = "amsmath,amssymb,bussproofs,graphicx"
_MAX_CHARACTERS, _LONGEST_HEADING = 600_000, 3_000
_ARROW, _RULE = 20, 70  # The margins of a trace, in points.


def document(fragments: Sequence[str]) -> str:
    preamble = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=15mm]{geometry}",
        rf"\usepackage{{{PACKAGES}}}",
    ]
    preamble += [r"\usepackage{tikz}"] * any(domains.NEEDS_TIKZ in fragment for fragment in fragments)
    preamble += [r"\pagestyle{empty}", r"\setlength{\parindent}{0pt}"]
    return "\n".join([*preamble, r"\begin{document}", "\n\n\\bigskip\n".join(fragments), r"\end{document}"])


def fragment(answer: object, look: Look) -> str:
    result = "\n".join(_parts(answer, look))
    if len(result) > _MAX_CHARACTERS and not look.full:
        raise PcfError("this answer is too long to typeset", hint="lower --steps, --depth or --upto, or add --full")
    return result


def _parts(answer: object, look: Look) -> Iterable[str]:
    match answer:
        case Term() | Type():
            return [display(str(answer))]
        case Denotation():
            return _denotation(answer, look)
        case Chain():
            return _chain(answer, look)
        case Table():
            return array(table_grid(answer))
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            return derivation(answer.subject, tree, look)
        case Typed():
            return [display(f"{text_meaning.heading(answer.subject, MAX_TEXT)} : {answer.type}")]
        case Evaluation(result=result) if result:
            return [display(f"{answer.subject.show()} ⇓ {answer.subject.show(result)}")]
        case Trace():
            return _trace(answer)
        case Evaluation():
            return [rf"{{\raggedright {sentence(line)}\par}}" for line in text.lines(answer, Look(width=10**6))]
        case Equivalence():
            return verdicts.parts(answer)
        case DomainListing() | Bounds() | FixedPoints() | Definable():
            return domains.parts(answer, look)
    hint = "run, chain, type, eval, trace, derive, equiv, domain, fixpoints and definable have one"
    raise PcfError("this answer has no LaTeX form", hint=hint)


def _denoted(subject: Subject, look: Look) -> str:
    return f"⟦{text_meaning.heading(subject, MAX_TEXT if look.full else _LONGEST_HEADING)}⟧"


def _denotation(answer: Denotation, look: Look) -> Iterator[str]:
    subject, outcome = answer.subject, answer.outcome
    value = f" = {outcome}" * (outcome.status in ("defined", "bottom", "pair"))
    yield display(f"{_denoted(subject, look)}{value} ∈ {text_meaning.home(subject)}")
    notes = [f"unknown: {outcome.why}" if not outcome.settled else outcome.why]
    if outcome.parts:
        notes = list(text_meaning.reasons([outcome]))
    if answer.table is not None and outcome.status == "function":
        yield from array(table_grid(answer.table))
        notes = list(text_meaning.table_notes(answer.table))
    yield from map(note, filter(None, notes))
    yield from _formula(subject, answer.formula)
    for function in answer.functions:
        yield from _denotation(function, look)


def _chain(answer: Chain, look: Look) -> Iterator[str]:
    yield display(f"{_denoted(answer.subject, look)}ₖ ∈ {text_meaning.home(answer.subject)}")
    if text_meaning.has_grid(answer, look):
        yield from array(chain_grid(answer))
    yield from map(note, text_meaning.chain_notes(answer, look))
    yield from _formula(answer.subject, answer.formula, "ₖ")
    for function in answer.functions:
        yield from _chain(function, look)


def _formula(subject: Subject, formula: Formula | None, subscript: str = "") -> Iterator[str]:
    """Cases cannot be broken, so a formula with a long one is written out in a line."""
    if not formula:
        return
    left = f"⟦{text_meaning.short_name(subject)}⟧{subscript}({', '.join(formula.arguments)}) = "
    if length(left) + max(map(length, formula.text.split(", "))) < PAGE:
        yield from centred([rf"$\displaystyle {math(left)}{formula.latex}$"])
    else:
        yield display(left + formula.text, working.mathematics)
    if not formula.proved:
        yield note(formula.standing)


def _trace(answer: Trace) -> Iterator[str]:
    """Each term is a paragraph, with the arrow in its left margin and the rule in its right."""
    names = answer.subject.scope.terms
    terms = [*(mark(step.before, step.position, names) for step in answer.trace), mark(answer.result, None, names)]
    needed = min(2 * PAGE, _ARROW + _RULE + 1.1 * max(length(line) for line, _, _ in terms))
    yield rf"\begin{{flushleft}}\ifdim\hsize>{needed:.0f}pt \hsize={needed:.0f}pt \fi"
    yield rf"\leftskip={_ARROW}pt \rightskip={_RULE}pt plus 1fil \parskip=3pt"
    for i, ((line, start, end), step) in enumerate(zip(terms, [*answer.trace, None], strict=True)):
        arrow = r"\llap{$\rightsquigarrow$\enspace}" * bool(i)
        redex = underlined(line[start:end]) if start < end else ""
        term = breakable(math(line[:start])) + redex + breakable(math(line[end:]))
        rule = rf"\nobreak\hfill\rlap{{\quad\small {prose(step.rule)}}}" if step else ""
        yield rf"\leavevmode{arrow}${term}${rule}\par"
    yield r"\end{flushleft}"
    if answer.why:
        yield note(text_steps.trace_summary(answer))
