"""Asking the searches for a proof that two terms denote the same, and the checker whether it holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from denote.equivalence.pairs import Comparison, Findings, Grounds
from denote.proofs.checker import goal_of
from denote.proofs.core import TooLarge
from denote.proofs.goals import Goal
from denote.proofs.rules import Calculation, Claim, Proof, Statement
from denote.provers.accepting import Accepted, accepted
from denote.provers.cases import Gathering
from denote.provers.generalising import remainders
from denote.provers.scenes import Workshop
from denote.provers.search import Search
from operational.limits import Budget
from operational.syntax.terms import Term

_CHECKING_STEPS = 400_000
_STUCK_STEPS = 5_000


def claim_of(pair: Comparison) -> Claim:
    statement = Statement(tuple(pair.free.items()), (), pair.left, "⊑" if pair.ordered else "=", pair.right)
    return Claim(statement, pair.result_type, pair.conventions)


class Prover:
    """One search serves a question and the user's lemmas for it, so that they all name their recursions alike."""

    def __init__(self, pairs: Sequence[Comparison], budget: Budget) -> None:
        self.shop = Workshop(pairs[0].conventions, budget)
        self.terms: list[Term] = [term for pair in pairs for term in (pair.left, pair.right)]
        self.search = Search(self.shop)

    def same_term(self, pair: Comparison) -> Grounds | None:
        return self.grounds(claim_of(pair), Calculation(())) if pair.left == pair.right else None

    def proving(self, pair: Comparison, findings: Findings) -> Iterator[None]:
        claim = claim_of(pair)
        self.shop.recursions.learn_names(self.terms)
        goal = goal_of(claim, self.shop.budget)
        search, case = self.search.proof(goal), None
        while True:
            try:
                next(search)
            except StopIteration as stop:
                proof: Proof | None = stop.value
                break
            if self.search.furthest() is not case and (case := self.search.furthest()):
                findings.stuck = self.remainder(case)
            yield
        if proof and (grounds := self.shop.budget.attempt(partial(self.grounds, claim, proof), _CHECKING_STEPS)):
            findings.grounds = grounds
            self.search.keep(goal, proof)
        findings.searched["proofs"] = "every method was tried"

    def grounds(self, claim: Claim, proof: Proof) -> Grounds | None:
        found: Accepted | None = accepted(claim, proof, self.shop)
        return found and Grounds(found.method, [], found)

    def remainder(self, case: Gathering) -> Goal:
        """What was left to show in a case at which an attempt stopped."""
        with suppress(TooLarge):
            if sides := self.shop.budget.attempt(lambda: next(remainders(case)), _STUCK_STEPS):
                return replace(case.goal, left=sides[0], right=sides[1])
        return case.goal
