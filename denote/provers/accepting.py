"""The one way from a search's proof to a verdict: through the checker."""

from __future__ import annotations

import warnings
from contextlib import suppress
from typing import NamedTuple

from denote.proofs.checker import Checked, Invalid, Undecided, check, goal_of
from denote.proofs.rules import Calculation, Cases, Claim, Congruence, FixedPointInduction, Induction, Lemma, Proof
from denote.provers.scenes import Workshop
from denote.provers.tidying import rules_in, tidied, without_unused_lemmas

_METHODS = (
    (FixedPointInduction, "fixed-point induction"),
    (Induction, "induction"),
    (Congruence, "congruence"),
    (Cases, "cases"),
    (Calculation, "calculation"),
)


class Accepted(NamedTuple):
    claim: Claim
    proof: Proof
    shop: Workshop
    """Where it was found. That knows the names in it."""

    @property
    def method(self) -> str:
        """The strongest rule in it."""
        rules = list(rules_in(self.proof))
        lemmas = sum(isinstance(rule, Lemma) for rule in rules)
        name = next(name for kind, name in _METHODS if any(isinstance(rule, kind) for rule in rules))
        return name + ("" if not lemmas else ", with a lemma" if lemmas == 1 else f", with {lemmas} lemmas")


class RejectedProof(UserWarning):
    """A search has proposed a proof that does not hold. No verdict comes of it, but it is a fault."""


def accepted(
    claim: Claim, proof: Proof, shop: Workshop, tidy: bool = True, checked: Checked | None = None
) -> Accepted | None:
    """Z3 may need a reason that tidying took for spare. Then the proof is checked as it was found."""
    if tidy and claim.statement.left != claim.statement.right:
        with suppress(Invalid, Undecided):
            check(claim, short := tidied(goal_of(claim, shop.budget), proof, shop), shop.budget, checked)
            return Accepted(claim, short, shop)
    found = without_unused_lemmas(proof)
    try:
        check(claim, found, shop.budget, checked)
    except Undecided:
        return None
    except Invalid as invalid:
        warnings.warn(f"a proof was rejected, at {invalid}", RejectedProof, stacklevel=2)
        return None
    return Accepted(claim, found, shop)
