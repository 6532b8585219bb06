"""Types, evaluations, traces, derivations and reduction graphs as text."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.answers import Evaluation, Graph, Trace, Typed
from denote.questions.subjects import Subject
from denote.views.look import Look, count
from denote.views.trees import Reading, declarations
from operational.derivations import Derivation
from operational.errors import width
from operational.evaluation.primitives import VALUES
from operational.evaluation.small_step import Step
from operational.syntax.printer import MAX_TEXT, mark
from operational.syntax.terms import Pair, Term, unfold

_JUDGEMENTS_SHOWN = 60
_NODES_SHOWN = 40
_CYCLE_SHOWN = 8
_MAX_INDENT = 40
_ENDINGS = {"defined": "a value", "function": "a function", "pair": "a pair"}
_ENDINGS |= {"bottom": "no value", "unknown": "unknown", "open": "an open term"}


def typed(answer: Typed, look: Look) -> Iterator[str]:
    subject, typing = answer.subject, answer.subject.typing
    if answer.tree:
        yield from derivation(subject, answer.tree, look)
        return
    free = {x: τ for x, τ in typing.free.items() if x in subject.term.free}
    yield from look.say(f"{declarations(free)} ⊢ " * bool(free) + f"{subject.show(limit=60)} : {answer.type}")
    if typing.hole:
        yield from look.say(f"where {declarations(typing.captured)} ⊢ [-] : {typing.hole}".replace("  ", " "), "  ")


def evaluation(answer: Evaluation, look: Look) -> Iterator[str]:
    subject = answer.subject
    if answer.tree:
        yield from derivation(subject, answer.tree, look)
        if answer.why:
            yield from look.say(verdict(answer))
    elif answer.result and not answer.why:
        result = subject.show(answer.result, _limit(look, 2000, answer.result))
        yield from look.say(f"{subject.show(limit=60)} ⇓ {result}{_parts(answer)}")
    else:
        yield from look.say(verdict(answer))
        cycle = answer.cycle if look.full else answer.cycle[:_CYCLE_SHOWN]
        for i, term in enumerate(cycle + cycle[:1]):
            skipped = "… " if i == len(cycle) < len(answer.cycle) else ""
            yield from look.say(skipped + subject.show(term, _limit(look, 300)), "  needs " if i else "        ")


def verdict(answer: Evaluation) -> str:
    name = answer.subject.show(limit=60)
    if answer.status == "open":
        reached = f" ⇝* {answer.subject.show(answer.result, 2000)}, where" if answer.result else " stops where"
        return f"{name}{reached} {answer.why}"
    return f"{name} has no value: {answer.why}" if answer.status == "bottom" else f"{name} is unknown: {answer.why}"


def _parts(answer: Evaluation | Trace) -> str:
    """By name a pair is a value before its parts are."""
    lazy = answer.result and not _is_evaluated(answer.result)
    return f", whose parts give {answer.outcome}" if lazy and answer.status == "pair" and not answer.term.free else ""


def _is_evaluated(value: Term) -> bool:
    pending = [value]
    while pending and isinstance(part := unfold(pending[-1]), (*VALUES, Pair)):
        pending[-1:] = [part.first, part.second] if isinstance(part, Pair) else []
    return not pending


def step(subject: Subject, made: Step, first: bool, look: Look) -> Iterator[str]:
    """The term before a step, with each redex underlined and its rule named."""
    marks = []
    for redex in made.redexes:
        text, start, end = mark(made.before, redex.position, subject.scope.terms)
        if not text[:start].isascii() or not text[start:end].isascii():
            start, end = len(look.spell(text[:start])), len(look.spell(text[:end]))
        marks.append((look.spell(text), start, end, redex))
    indent = "   " if first else look.spell("⇝").ljust(3)
    for i, (text, start, end, redex) in enumerate(marks):
        repeated = i > 0 and text == marks[i - 1][0] and width(text) + 3 <= look.width
        for left, right in look.rows(text, 3):
            if not repeated:
                yield indent + text[left:right]
                indent = "   "
            if start < right and left < end:
                line = " " * width(text[left : max(left, start)])
                line += look.spell("─") * width(text[max(left, start) : min(right, end)])
                rule = look.rule(redex.rule) if end <= right else ""
                if rule and len(line) + len(rule) + 4 > look.width:
                    line = f"{line[: -len(rule) - 1]} {rule}"
                elif rule:
                    line = f"{line} {rule}"
                yield "   " + look.paint(line, "mark")
        for old, new in redex.renamed:
            yield from look.say(f"{old} is renamed to {new}, to avoid capture", "   ", style="dim")


def trace_end(answer: Trace, look: Look) -> Iterator[str]:
    indent = look.spell("⇝").ljust(3) if answer.trace else "   "
    yield from look.say(answer.subject.show(answer.result), indent, "   ")
    yield from look.say(trace_summary(answer))


def trace_summary(answer: Trace) -> str:
    steps = count(answer.steps, "step")
    if answer.cycle:
        return f"no value: {answer.why}, a cycle of {count(len(answer.cycle), 'step')}"
    if answer.why:
        return f"{_ENDINGS[answer.status]} after {steps}: {answer.why}"
    return f"{'a value' if answer.status == 'open' else _ENDINGS[answer.status]} after {steps}{_parts(answer)}"


def trace(answer: Trace, look: Look) -> Iterator[str]:
    for i, made in enumerate(answer.trace):
        yield from step(answer.subject, made, i == 0, look)
    yield from trace_end(answer, look)


def derivation(subject: Subject, tree: Derivation, look: Look) -> Iterator[str]:
    """Each conclusion stands above its premises."""
    reading = Reading(subject, tree, None if look.full else _JUDGEMENTS_SHOWN)
    deepest = reading.depth
    pending = [(tree, "", "", 0)]
    while pending:
        node, branch, stem, depth = pending.pop()
        text = reading.judgement(node, _limit(look, max(60, look.width)))
        notes = [f"[{node.rule}]" if node.rule else "", f"({node.note})" if node.note else ""]
        if depth == deepest and node.premises:
            notes.append(f"… {sum(1 for _ in node.walk()) - 1:,} more")
        if len(stem) > _MAX_INDENT:  # Go back to the margin, and give the depth in figures.
            branch, stem = f"({depth}) {branch[-3:]}", " " * len(f"({depth}) ") + stem[-3:]
            onward = " " * (_MAX_INDENT + 1)
        else:
            onward = stem
        below = "│ " if node.premises and depth < deepest else "  "
        yield from look.say("  ".join([text, *filter(None, notes)]), branch, stem + below)
        for premise in reversed(node.premises) if depth < deepest else ():
            last = premise is node.premises[-1]
            pending.append(
                (premise, onward + ("└─ " if last else "├─ "), onward + ("   " if last else "│  "), depth + 1)
            )
    for i, entry in enumerate(reading.key()):
        yield from look.say(entry, "      " if i else "where ")
    if reading.shown < reading.total:
        yield from look.say(f"{reading.shown} of {reading.total:,} judgements are shown; --full shows all")


def graph(answer: Graph, look: Look) -> Iterator[str]:
    subject, found = answer.subject, answer.graph
    shown = found.terms if look.full else found.terms[:_NODES_SHOWN]
    arrows: list[list[str]] = [[] for _ in found.terms]
    for edge in found.edges:
        arrows[edge.source].append(f"{edge.target} by {look.rule(edge.rule)}")
    for i, term in enumerate(shown):
        onward = f"⇝ {', '.join(arrows[i])}" if arrows[i] else "normal" if i in found.normal else "not explored"
        yield from look.say(f"{subject.show(term, _limit(look, 200))}    {onward}", f"{i:3}  ")
    if len(shown) < answer.nodes:
        yield from look.say(f"… {answer.nodes - len(shown):,} more; --full shows all", "     ")
    for line in graph_summary(answer):
        yield from look.say(line)


def graph_summary(answer: Graph) -> Iterator[str]:
    extent = "complete" if answer.complete else f"incomplete: {answer.graph.why}"
    yield f"{count(answer.nodes, 'term')}, {count(answer.edges, 'edge')}, {extent}"
    for term in answer.normal_forms:
        yield f"normal form: {answer.subject.show(term)}"
    if not answer.normal_forms:
        yield "no normal form" if answer.complete else "no normal form so far"
    cycles = answer.graph.cycles()
    for cycle in cycles[:3]:
        yield "cycle: " + " ⇝ ".join(map(str, [*cycle, cycle[0]]))
    if len(cycles) > 3:
        yield f"and {len(cycles) - 3:,} more cycles"


def _limit(look: Look, characters: int, term: Term | None = None) -> int:
    return MAX_TEXT if look.full or (term and term.size == 1) else characters
