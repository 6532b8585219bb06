"""check: the laws, on programs, on random terms, or on every small term."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from denote.generation.annotations import with_numbers
from denote.generation.definitions import definitions_in, written_out
from denote.generation.enumeration import small_terms
from denote.harness import campaigns
from denote.harness.campaigns import AIMS, Tally
from denote.harness.foreign import Foreign
from denote.harness.laws import chosen, judge, statement
from denote.harness.trials import EVERY_LAW, THOROUGH, Bounds, Broken, Setup, Trial, for_small_terms
from denote.questions.answers import Agreement, LawCounts, Report, Violation
from denote.questions.settings import Settings
from denote.questions.subjects import ProgramLike, together
from denote.questions.tables import close
from operational.errors import PcfError
from operational.limits import OUT_OF_BOUNDS
from operational.syntax.printer import show
from operational.syntax.terms import Defined, Term
from operational.syntax.types import Compound

MAX_SIZE = 7


def check(
    programs: Sequence[ProgramLike],
    settings: Settings,
    random: int | None = None,
    seed: int = 0,
    size: int | None = None,
    laws: Sequence[str] = (),
    aim: str = "any",
    jobs: int = 1,
    evaluator: Callable[[Term], Any] | None = None,
    denotation: Callable[..., Any] | None = None,
    pairs: bool | None = None,
) -> Report:
    settings.require("check")
    _validate(programs, random, size, aim, jobs)
    names, (given, settings) = chosen(laws), together(programs, settings)
    foreign = Foreign(evaluator, denotation) if evaluator or denotation else None
    bounds = Bounds() if laws else EVERY_LAW
    steps = bounds.steps if settings.steps is None else settings.steps
    bounds = replace(bounds, depth=settings.depth_or(bounds.depth), steps=steps, seconds=settings.timeout)
    setup, tally, agreements = Setup(settings.conventions, bounds, foreign), Tally(), []
    generous = replace(THOROUGH, depth=settings.depth_or(), steps=settings.steps, seconds=settings.timeout)
    for subject in [subject for found in given for subject in found]:
        trial = Trial(close(subject), replace(setup, bounds=generous))
        tally.try_laws(trial, names)
        if not tally.broken and not isinstance(trial.type, Compound):
            try:
                agreements.append(Agreement(subject, trial.denotation, trial.run.outcome))
            except OUT_OF_BOUNDS:
                continue
    jobs, pairs = 1 if foreign else jobs, not foreign if pairs is None else pairs
    if random:
        terms = campaigns.random_terms(setup.conventions, settings.por, pairs, aim, seed, random)
        tally.add(campaigns.campaign(setup, names, terms, random, min(jobs, 1 + random // 50)))
    if size:
        terms = small_terms(size, settings.por, pairs, setup.conventions.integers)
        brisk = replace(setup, bounds=for_small_terms(bounds))
        tally.add(campaigns.campaign(setup if laws else brisk, names, terms, None, jobs))
    counts = [
        LawCounts(law, statement(law), *(tally.counts[law, kind] for kind in ("holds", "broken", "inconclusive")))
        for law in names
    ]
    violations = [_violation(law, tally, setup, settings) for law in names if law in tally.broken]
    return Report(
        tally.terms, counts, violations, dict(sorted(tally.mix.items())), agreements, seed if random else None
    )


def _validate(programs: Sequence[ProgramLike], random: int | None, size: int | None, aim: str, jobs: int) -> None:
    if not programs and random is None and size is None:
        raise PcfError("there is nothing to check", hint="give a program, --random N or --size N")
    for name, value in (("random", random), ("size", size), ("jobs", jobs)):
        if value is not None and value < 1:
            raise PcfError(f"--{name} must be 1 or more, not {value}")
    if size and size > MAX_SIZE:
        raise PcfError(f"--size must be {MAX_SIZE} at most: there are too many larger terms", hint="use --random")
    if aim not in AIMS:
        raise PcfError(f"--aim must be {' or '.join(AIMS)}, not {aim}")


def _violation(law: str, tally: Tally, setup: Setup, settings: Settings) -> Violation:
    term, broken = campaigns.smallest(law, tally.broken[law], setup)
    if definitions_in(term):
        thorough = replace(setup, bounds=replace(setup.bounds, thorough=True))
        if isinstance(finding := judge(law, Trial(plain := written_out(term), thorough)), Broken):
            term, broken = plain, finding
    conventions = setup.conventions
    options = ["--strategy", "value"] * conventions.by_value + ["--pred-zero", "zero"] * conventions.pred_zero
    options += ["--numbers", "int"] * conventions.integers
    text = _program(term, conventions.integers)
    replay = shlex.join(["denote", "check", "--law", law, *options, text])
    if setup.foreign:
        given = "".join(f", {name}=…" for name in ("evaluator", "denotation") if getattr(setup.foreign, name))
        chosen_options = f"strategy={settings.strategy!r}, pred_zero={settings.pred_zero!r}"
        chosen_options += ", numbers='int'" * conventions.integers
        replay = f"denote.check({text!r}, laws=[{law!r}], {chosen_options}{given})"
    return Violation(law, with_numbers(term, conventions.integers), broken.left, broken.right, replay)


def _program(term: Term, integers: bool) -> str:
    """The text of `term`, after that of its definitions: a fault may lie in how those are treated."""
    names: dict[str, Term] = {}
    items = []
    for definition in definitions_in(term):
        items.append(f"{definition.name} := {show(with_numbers(definition.body, integers), names)}")
        names[definition.name] = Defined(definition.original or definition)
    return "; ".join([*items, show(with_numbers(term, integers), names)])
