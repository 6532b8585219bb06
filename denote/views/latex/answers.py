"""Answers as LaTeX: a fragment that needs only the packages in `PACKAGES`, or a whole document."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from denote.questions.answers import Chain, Denotation, Evaluation, Formula, Table, Trace, Typed
from denote.questions.domain_answers import Bounds, Definable, DomainListing, FixedPoints
from denote.questions.subjects import Subject
from denote.views import text
from denote.views.grids import chain_grid, table_grid
from denote.views.latex import domains
from denote.views.latex.blocks import array, centred
from denote.views.look import Look
from denote.views.text import meaning as text_meaning
from denote.views.text import steps as text_steps
from denote.views.trees import Reading
from operational.derivations import Derivation
from operational.errors import PcfError
from operational.syntax.latex import math, prose
from operational.syntax.printer import mark
from operational.syntax.terms import Term
from operational.syntax.types import Type

PACKAGES = "amsmath,amssymb,bussproofs,graphicx"
_WIDTH = 95
_MAX_JUDGEMENTS = 60
_MAX_CHARACTERS = 300_000
_INFERENCES = ("UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC")


def document(fragments: Sequence[str]) -> str:
    preamble = [
        r"\documentclass{article}",
        r"\usepackage[a4paper,margin=15mm]{geometry}",
        rf"\usepackage{{{PACKAGES}}}",
    ]
    preamble += [r"\usepackage{tikz}"] * any(domains.NEEDS_TIKZ in fragment for fragment in fragments)
    preamble += [r"\allowdisplaybreaks", r"\pagestyle{empty}", r"\setlength{\parindent}{0pt}"]
    return "\n".join([*preamble, r"\begin{document}", "\n\n\\bigskip\n".join(fragments), r"\end{document}"])


def fragment(answer: object, look: Look) -> str:
    result = "\n".join(_parts(answer, look))
    if len(result) > _MAX_CHARACTERS and not look.full:
        raise PcfError("this answer is too long to typeset", hint="lower --steps, --depth or --upto, or add --full")
    return result


def _parts(answer: object, look: Look) -> Iterable[str]:
    match answer:
        case Term() | Type():
            return _display(str(answer))
        case Denotation():
            return _denotation(answer)
        case Chain():
            return [*array(chain_grid(answer)), *_formula(answer.subject, answer.formula, "_k")]
        case Table():
            return array(table_grid(answer))
        case Typed(tree=tree) | Evaluation(tree=tree) if tree:
            return _derivation(answer.subject, tree, look)
        case Typed():
            return _display(f"{text_meaning.heading(answer.subject, 10**6)} : {answer.type}")
        case Evaluation(result=result) if result:
            return _display(f"{answer.subject.show()} ⇓ {answer.subject.show(result)}")
        case Trace():
            return _trace(answer)
        case Evaluation():
            return [prose(line) + r"\par" for line in text.lines(answer, Look(width=10**6))]
        case DomainListing() | Bounds() | FixedPoints() | Definable():
            return domains.parts(answer, look)
    hint = "run, chain, type, eval, trace, derive, domain, fixpoints and definable have one"
    raise PcfError("this answer has no LaTeX form", hint=hint)


def _rows(line: str, margin: int) -> Iterator[tuple[int, int]]:
    """A letter that pdfTeX lacks is spelt out as its code, which takes room."""
    return Look(width=max(_WIDTH // 3, _WIDTH - 6 * math(line).count("U+"))).rows(line, margin)


def _display(line: str) -> list[str]:
    rows = [line[start : min(end, start + 400)] + "…" * (end > start + 400) for start, end in _rows(line, 0)]
    if len(rows) == 1:
        return [rf"\[ {math(rows[0])} \]"]
    return [r"\begin{align*}", " \\\\\n".join(f"&{math(row)}" for row in rows), r"\end{align*}"]


def _denotation(answer: Denotation) -> Iterator[str]:
    subject, outcome = answer.subject, answer.outcome
    value = f" = {outcome}" * (outcome.status in ("defined", "bottom"))
    yield from _display(f"⟦{text_meaning.heading(subject, 400)}⟧{value} ∈ {text_meaning.home(subject)}")
    notes = [f"unknown: {outcome.why}" if not outcome.settled else outcome.why]
    if answer.table is not None and outcome.status == "function":
        yield from array(table_grid(answer.table))
        notes = list(text_meaning.table_notes(answer.table))
    yield from (rf"\begin{{center}}{prose(note)}\end{{center}}" for note in notes if note)
    yield from _formula(subject, answer.formula)


def _formula(subject: Subject, formula: Formula | None, subscript: str = "") -> Iterator[str]:
    if formula:
        arguments = math(", ".join(formula.arguments))
        guess = "" if formula.proved else rf"\qquad\text{{(a guess: {prose(formula.evidence)})}}"
        yield rf"\[ {math(f'⟦{subject.show(limit=30)}⟧')}{subscript}({arguments}) = {formula.latex}{guess} \]"


def _trace(answer: Trace) -> Iterator[str]:
    rows, arrow = [], ""
    for step in [*answer.trace, None]:
        line, start, end = mark(
            step.before if step else answer.result, step.position if step else None, answer.subject.scope.terms
        )
        for left, right in _rows(line, 15):
            a, b = min(max(start, left), right), max(min(end, right), left)
            body = (
                rf"{math(line[left:a])}\underline{{{math(line[a:b])}}}{math(line[b:right])}"
                if a < b
                else math(line[left:right])
            )
            rule = rf"&&\text{{{prose(step.rule)}}}" if step and right == len(line) else ""
            rows.append(f"{arrow if not left else ''}&{body}{rule}")
        arrow = r"\rightsquigarrow{}"
    yield from (r"\begin{align*}", " \\\\\n".join(rows), r"\end{align*}")
    if answer.why:
        yield prose(text_steps.trace_summary(answer))


def _derivation(subject: Subject, tree: Derivation, look: Look) -> Iterator[str]:
    reading = Reading(subject, tree, 10**6)
    if reading.total > _MAX_JUDGEMENTS and not look.full:
        hint = "derive a smaller term, bound it with --steps, or add --full"
        raise PcfError(f"a derivation of {reading.total:,} judgements is too large to read on a page", hint=hint)
    lines, pending = [], [(tree, False)]
    while pending:
        node, premises_done = pending.pop()
        if not premises_done:
            pending += [(node, True), *((premise, False) for premise in reversed(node.premises))]
            continue
        if not node.premises:
            lines.append(r"\AxiomC{}")
        if label := node.rule or node.note:
            lines.append(rf"\RightLabel{{\scriptsize {prose(label.partition(' at ')[0])}}}")
        lines.append(rf"\{_INFERENCES[len(node.premises)]}{{${math(reading.judgement(node, 120))}$}}")
    yield from centred([*lines, r"\DisplayProof"])
    for entry in reading.key():
        yield from _display(entry)
