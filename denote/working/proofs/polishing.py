"""A whole proof, with each of its long steps as a chain of short ones. The checker has the last word."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from denote.proofs.checker import Checker, Invalid, check
from denote.proofs.core import NotCore, TooLarge
from denote.proofs.goals import Goal, Rejected
from denote.proofs.rules import Calculation, Case, Cases, Claim, Condition, FixedPointInduction, Proof
from denote.provers.tidying import subgoals, subproofs, with_subproofs
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.chains import Chains
from denote.working.proofs.conditions import flattened, operands, plainest
from denote.working.proofs.notes import Chain
from operational.limits import OUT_OF_BOUNDS
from operational.syntax.terms import Term

_STEPS_PER_LEAF = 300_000


def polished(claim: Claim, goal: Goal, proof: Proof, names: Abbreviations) -> Proof:
    """The proof itself, if no better one is accepted within the budget."""
    with suppress(Invalid, *OUT_OF_BOUNDS):
        better = Polisher(names).visit(goal, proof)
        check(claim, better, names.shop.budget)
        return better
    return proof


class Polisher:
    def __init__(self, names: Abbreviations) -> None:
        self.shop, self.names, self.claims = names.shop, names, 0

    def visit(self, goal: Goal, proof: Proof) -> Proof:
        shop = self.shop
        match proof:
            case Calculation():
                share = shop.budget.seconds_left / 3
                return shop.budget.attempt(partial(self.leaf, goal, proof), _STEPS_PER_LEAF, share) or proof
            case Cases(cases):
                plain = [tuple(plainest(c, shop.scene(goal)) for c in case.conditions) for case in cases]
                parts = [self.visit(goal.case(cs), case.proof) for cs, case in zip(plain, cases, strict=True)]
                return self.united(goal, list(map(Case, plain, parts)))
            case FixedPointInduction():
                self.names.iterating(proof.recursions)
        pairs = zip(subgoals(goal, proof), subproofs(proof), strict=True)
        return with_subproofs(proof, [self.visit(*pair) for pair in pairs])

    def united(self, goal: Goal, cases: list[Case]) -> Proof:
        """The two outcomes of a test are one case, if one chain does for both."""
        match cases:
            case [*others, Case((condition,), Chain() as one), Case((_,), Chain() as other)] if _lines(one) == _lines(
                other
            ):
                defined = tuple(Condition(t, "value") for t in operands(condition.term))
                united = Cases((*others, Case(defined, one))) if others else one
                with suppress(Invalid):
                    Checker(self.shop.conventions, self.shop.budget).check(goal, united, "")
                    return united
        return flattened(goal, cases, self.shop)

    def leaf(self, goal: Goal, calculation: Calculation) -> Proof | None:
        chains = Chains(self.names)
        chains.claims = self.claims
        reasons = dict.fromkeys(reason for step in calculation.steps for reason in step.reasons)
        with suppress(Invalid, NotCore, Rejected, TooLarge):
            proof = chains.proof(goal, list(reasons), calculation.depth)
            Checker(self.shop.conventions, self.shop.budget).check(goal, proof, "")
            self.claims = chains.claims
            return proof
        return None


def _lines(chain: Chain) -> list[Term | None]:
    return [step.term for step in chain.steps]
