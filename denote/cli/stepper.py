"""The REPL's stepper: forward by the strategy or by a redex of the user's choice, and back."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from denote.questions.operational import schematic
from denote.questions.subjects import Subject
from denote.views.look import Look
from denote.views.text import steps as text_steps
from operational.errors import PcfError
from operational.evaluation.primitives import NoValue
from operational.evaluation.small_step import STRATEGIES, Step, Stepper
from operational.limits import OUT_OF_BOUNDS, bound_hit, deep
from operational.syntax.substitution import erase, subterm_at
from operational.syntax.terms import Term

KEYS = "Enter or n: the next step.  A number: that redex.  b: back.  q: leave."
_LISTED = 20


class Walk:
    def __init__(self, subject: Subject) -> None:
        subject.settings.require("step", *STRATEGIES[2:], untyped=True)
        self.subject = subject
        self.start = erase(subject.term)
        self.taken: list[Step] = []

    @property
    def term(self) -> Term:
        return self.taken[-1].after if self.taken else self.start

    def stepper(self) -> Stepper:
        settings = self.subject.settings
        return Stepper(settings.strategy, settings.conventions, settings.budget(), schematic(self.subject))

    @deep
    def choices(self) -> list[Step]:
        return list(islice(self.stepper().all_steps(self.term), _LISTED))

    def following(self) -> Step | str:
        """The strategy's own step, or why there is none."""
        try:
            return self.stepper().step(self.term) or "the strategy has no step from here"
        except NoValue as stuck:
            return str(stuck)
        except OUT_OF_BOUNDS as error:
            return bound_hit(error)

    def move(self, key: str) -> None:
        if key in ("b", "back"):
            if not self.taken:
                raise PcfError("this is the first term")
            self.taken.pop()
            return
        choices = {str(i): step for i, step in enumerate(self.choices(), 1)}
        step = self.following() if key in ("", "n", "next") else choices.get(key, f"there is no choice {key[:20]}")
        if isinstance(step, str):
            raise PcfError(step, hint=KEYS)
        self.taken.append(step)

    def lines(self, look: Look) -> Iterator[str]:
        step, first = self.following(), not self.taken
        if isinstance(step, str):
            yield from look.say(self.subject.show(self.term), "   " if first else look.spell("⇝").ljust(3), "   ")
            yield from look.say(step, "   ", style="dim")
        else:
            yield from text_steps.step(self.subject, step, first, look)
        for i, choice in enumerate(self.choices(), 1):
            redex = self.subject.show(subterm_at(choice.before, choice.position), 60)
            yield from look.say(f"{look.rule(choice.rule):5} {redex}", f"   {i:2}) ", style="dim")
