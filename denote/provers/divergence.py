"""Why a closed term is ⊥: a proof that the checker has accepted, or a chain that stops growing in a finite domain."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from denote.proofs.core import TooLarge, bottom, core_of, type_in
from denote.proofs.goals import NOTHING
from denote.proofs.rules import Claim, Proof, Statement
from denote.provers.accepting import Accepted, accepted
from denote.provers.bottoms import Bottoms, Known, calculation
from denote.provers.methods import Methods
from denote.provers.recursions import is_recursive
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified
from denote.semantics.exact import ExactModel, has_small_types
from domains import Bottom
from operational.limits import OUT_OF_BOUNDS, Budget, deep
from operational.outcomes import Conventions
from operational.syntax.terms import App, Fun, Num, Term
from operational.syntax.types import Compound

_STAGES = ((40, 300), (600, 5_000), (10_000, 100_000))
"""How many calls to follow, and how many steps each side computation may take."""


@dataclass(frozen=True)
class Divergence:
    why: str
    proof: Accepted | None


def why_bottom(term: Term, conventions: Conventions, budget: Budget) -> str | None:
    found = divergence(term, conventions, budget)
    return found.why if found else None


@deep
def divergence(
    term: Term,
    conventions: Conventions,
    budget: Budget,
    thorough: bool = True,
    known: Known | None = None,
    depth: float = math.inf,
) -> Divergence | None:
    """If one is found within the budget. By value, the term may be of any type. The last, long stage is left out
    if it would follow calls beyond the `depth` that was asked for."""
    with suppress(*OUT_OF_BOUNDS):
        core = core_of(term, None, {}, conventions, budget)
        if not is_recursive(core):  # Then running it is all that there is to do.
            return None
        if isinstance(τ := type_in(core, {}), Compound):
            term, core = App(Fun("g", τ, Num(0)), term), App(Fun("g", τ, Num(0)), core)
        finite = has_small_types(core, conventions.by_value)
        methods = Methods(Workshop(conventions, budget))
        methods.shop.recursions.learn_names([term])
        known = known or Known()
        stages = _STAGES[: 2 + (depth >= _STAGES[-1][0])] if thorough and not finite else _STAGES[:1]
        with suppress(TooLarge):
            if found := undefined(core, methods, known, stages, brief=not thorough):
                τ = type_in(core, {})
                claim = Claim(Statement((), (), term, "⊑", bottom(τ)), τ, conventions)
                if proof := accepted(claim, found[1], methods.shop, tidy=False, checked=known.checked):
                    return Divergence(found[0], proof)
        if finite and isinstance((model := ExactModel(conventions, budget)).denotation(core), Bottom):
            return Divergence(model.reason(), None)
    return None


def undefined(
    core: Term, methods: Methods, known: Known, stages: tuple[tuple[int, int], ...] = _STAGES, brief: bool = False
) -> tuple[str, Proof] | None:
    """For a closed term of ground type: the reason in words, and a proof of core ⊑ Ω."""
    shop = methods.shop
    methods.lemmas |= known.lemmas
    for length, steps in stages:
        search = Bottoms(methods, known, length, steps, brief)
        work = partial(search.term, simplified(core, shop.scene(NOTHING)))
        if found := shop.budget.attempt(work, 20_000 + 100 * length + 4 * steps):
            return found.words, methods.with_lemmas(calculation(found.reasons))
    return None
