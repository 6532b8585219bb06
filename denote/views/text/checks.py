"""The report of `check` as text."""

from __future__ import annotations

from collections.abc import Iterator

from denote.questions.answers import Agreement, Report
from denote.views.grids import Grid, grid_lines
from denote.views.look import Look, count


def report(answer: Report, look: Look) -> Iterator[str]:
    for agreement in answer.agreements:
        yield from look.say(_agreement(agreement))
    for violation in answer.violations:
        stated = next(law.statement for law in answer.laws if law.name == violation.law)
        yield from look.say(f"{violation.law} is broken: {stated}", style="bad")
        for label, text in (("t = ", str(violation.term)), ("", violation.left), ("but ", violation.right)):
            yield from look.say(label + text, "  ")
        yield look.spell(f"  replay: {violation.replay}")
    if answer.terms > 1 or look.full:
        yield from grid_lines(law_grid(answer), look)
        for law in answer.laws if look.full else ():
            yield from look.say(f"{law.name}: {law.statement}", " ")
    yield from look.say(summary(answer), style="bad" if answer.violations else None)


def law_grid(answer: Report) -> Grid:
    rows = [[law.name, f"{law.holds:,}", f"{law.broken:,}", f"{law.inconclusive:,}"] for law in answer.laws]
    return Grid(["law"], ["holds", "broken", "inconclusive"], rows)


def summary(answer: Report) -> str:
    verdict = f"{count(len(answer.violations), 'law')} broken" if answer.violations else "no law is broken"
    if answer.terms > 1:
        mix = "; ".join(f"{n / answer.terms:.0%} {kind}" for kind, n in answer.mix.items())
        seed = "" if answer.seed is None else f" from seed {answer.seed}"
        return f"{verdict} on {count(answer.terms, 'term')}{seed}: {mix}"
    open_laws = [law.name for law in answer.laws if law.inconclusive]
    held = sum(law.holds for law in answer.laws)
    return f"{verdict}: {held} hold" + f"; a bound ran out on {', '.join(open_laws)}" * bool(open_laws)


def _agreement(agreement: Agreement) -> str:
    name, denoted, reached = agreement.subject.show(limit=40), agreement.denotation, agreement.evaluation
    left = f"⟦{name}⟧ = {denoted}" if denoted.settled else f"⟦{name}⟧ is unknown"
    right = {"bottom": "has no value", "unknown": "did not end within bounds"}.get(reached.status, f"⇓ {reached}")
    return f"{left}, and {name} {right}"
