"""What a closed program of ground type denotes: a calculation that the checker has accepted, if one is found."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from denote.proofs.checker import goal_of
from denote.proofs.core import bottom, core_of, type_in
from denote.proofs.rules import Claim, Statement
from denote.provers.accepting import Accepted, accepted
from denote.provers.attempts import finished
from denote.provers.divergence import divergence
from denote.provers.scenes import Workshop
from denote.provers.search import Effort, Search
from denote.working.blocks import Block, Paragraph
from denote.working.proofs.telling import Explained, explained
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.terms import Bool, Num, Term


@deep
def calculated(
    programs: Sequence[tuple[Term, Outcome]], conventions: Conventions, seconds: float
) -> tuple[list[Block], list[list[Block]]]:
    """The definitions that the calculations use, and a calculation for each program."""
    proofs: list[Accepted | None] = [None] * len(programs)
    for i, (program, outcome) in enumerate(programs):
        with suppress(*OUT_OF_BOUNDS):
            proofs[i] = _proof(program, outcome, conventions, Budget(seconds / 4)) if outcome.settled else None
    told = explained(list(filter(None, proofs)), seconds / 2) if any(proofs) else Explained([], [], [])
    arguments = iter(told.arguments)
    return told.definitions, [next(arguments) if p else [_bare(o)] for p, (_, o) in zip(proofs, programs, strict=True)]


def _bare(outcome: Outcome) -> Block:
    if outcome.status == "defined":
        why = f"The semantic equations give `{outcome}`, from depth {outcome.depth or 0:,} on."
    else:
        why = f"This is `{outcome}`: {outcome.why}."
    return Paragraph(f"{why} No calculation was found that is short enough to show.")


def _proof(program: Term, outcome: Outcome, conventions: Conventions, budget: Budget) -> Accepted | None:
    if outcome.status == "bottom" and (found := divergence(program, conventions, budget)) and found.proof:
        return found.proof
    τ, value = type_in(core_of(program, None, {}, conventions, budget), {}), outcome.value
    result = Bool(value) if isinstance(value, bool) else Num(value) if isinstance(value, int) else bottom(τ)
    claim, shop = Claim(Statement((), (), program, "=", result), τ, conventions), Workshop(conventions, budget)
    shop.recursions.learn_names([program])
    proof = finished(Search(shop).proof(goal_of(claim, budget), (Effort(1), Effort(1, 1), Effort(2)), persist=False))
    return accepted(claim, proof, shop) if proof else None
