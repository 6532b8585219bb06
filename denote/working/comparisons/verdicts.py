"""The argument for a verdict: its claim, its proof, and why that settles the question."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from denote.equivalence import finite
from denote.equivalence.pairs import Comparison, Findings, Grounds, Observation
from denote.equivalence.proving import claim_of
from denote.provers.accepting import Accepted
from denote.provers.recursions import bindings_in, is_recursive
from denote.working.blocks import Block, Cases, Line, Lines, Paragraph, Part, Working, listed
from denote.working.comparisons.observations import calculated
from denote.working.comparisons.reductions import reduced
from denote.working.comparisons.sequential import over_trees
from denote.working.comparisons.tables import tabulated
from denote.working.proofs.telling import explained
from operational.limits import OUT_OF_BOUNDS, Budget
from operational.outcomes import Outcome
from operational.syntax.substitution import fill, fresh
from operational.syntax.terms import Ascribed, Defined, Definition, Fun, Hole, Ifz, Rec, Term, Unary, subterms
from operational.syntax.types import Arrow

_SHORT, _LONG = 88, 20
_RUNS_ON = re.compile(r"\. | (?:then|[=<>!]+) ")
_SPELLINGS = {
    "ifz": "`ifz n` as `if n = 0`",
    "succ": "`succ(n)` as `n + 1`",
    "zero?": "`zero?(n)` as `n = 0`",
    "rec": "`rec` as a recursion",
}


@dataclass
class Explanation:
    pair: Comparison
    shows: tuple[Callable[[Term], str], Callable[[Term], str]]
    """How to write a term in the scope of the left one, and in that of the right."""
    seconds: float
    proof: Accepted | None = None
    """The proof that the working shows, once it has been made."""

    def working(self, found: Findings) -> Working | None:
        """None if nothing was found that could be shown."""
        blocks: list[Block] = []
        if found.witness:
            return Working(list(self.difference(found.witness)))
        if found.grounds:
            blocks += [*self.claim(), *self.argument(found.grounds, found)]
        if seen := found.parallel_witness:
            blocks.append(Paragraph("The denotations differ, where only a context with `por` can look:"))
            blocks += [block for block in self.both(seen) if block not in blocks]
        return Working(blocks) if blocks else None

    @property
    def relation(self) -> str:
        return "≤" if self.pair.ordered else "≅"

    @cached_property
    def titled(self) -> Comparison:
        """A long function with no recursion gets a name, so that it need not be written out in every case."""
        taken = {x for side in (self.pair.left, self.pair.right) for x, _ in bindings_in(side)}

        def with_name(term: Term, name: str) -> Term:
            long = isinstance(term, Fun) and term.size > _LONG and not term.free and not is_recursive(term)
            return Defined(Definition(fresh(name, taken), term)) if long else term

        return replace(self.pair, left=with_name(self.pair.left, "left"), right=with_name(self.pair.right, "right"))

    def claim(self) -> list[Block]:
        pair = self.pair
        left, right = (show(t) for show, t in zip(self.shows, (pair.left, pair.right), strict=True))
        free = f", for {listed(f'`{x}: {τ}`' for x, τ in pair.free.items())}" if pair.free else ""
        heading = f"Claim, by {'value' if pair.conventions.by_value else 'name'}{free}:"
        left, right = (f"({text})" if _RUNS_ON.search(text) else text for text in (left, right))
        if len(heading + left + right) > _SHORT:
            return [Part(heading, [Lines(left, [Line(self.relation, right)])])]
        return [Paragraph(f"{heading} `{left} {self.relation} {right}`.")]

    def argument(self, grounds: Grounds, found: Findings) -> Iterator[Block]:
        pair = self.pair
        if pair.left == pair.right:
            yield Paragraph("They are the same term, up to the names of bound variables.")
            return
        if not grounds.denotational:
            yield from self.about_contexts(grounds)
            return
        yield from self.notation()
        if grounds.proof:
            titled = grounds.proof._replace(claim=claim_of(self.titled))
            definitions, (blocks,), (polished,) = explained([titled], self.seconds, headed=True)
            self.proof = polished._replace(claim=grounds.proof.claim)
            yield from (*definitions, *blocks)
        elif not isinstance(pair.type, Arrow) and found.tried:
            yield from self.both(found.tried[-1]._replace(context=Hole()))
        else:
            yield from self.table()
        if pair.ordered:
            ending = "The left denotation is below the right, so by compositionality, monotonicity and adequacy"
            yield Paragraph(f"{ending} the left term is below the right in every context.")
        else:
            yield Paragraph("The denotations are equal, so by compositionality and adequacy the terms are equivalent.")

    def notation(self) -> Iterator[Block]:
        parts = [t for side in (self.pair.left, self.pair.right) for t in subterms(side)]
        used = {
            t.op if isinstance(t, Unary) else type(t).__name__.lower()
            for t in parts
            if isinstance(t, Unary | Ifz | Rec)
        }
        spelt = [words for name, words in _SPELLINGS.items() if name in used]
        yield Paragraph("We write each term for its denotation" + (f", and {', '.join(spelt)}." if spelt else "."))

    def table(self) -> list[Block]:
        with suppress(*OUT_OF_BOUNDS):
            return tabulated(self.pair, Budget(self.seconds))
        return [Paragraph("Both denotations were computed and compared. There was no time to list them.")]

    def about_contexts(self, grounds: Grounds) -> Iterator[Block]:
        with suppress(*OUT_OF_BOUNDS):
            if blocks := over_trees(claim_of(self.titled), Budget(self.seconds)):
                yield from blocks
                yield Paragraph("So by adequacy the claim holds.")
                return
        if grounds.method == finite.METHOD:
            how = "Both denotations were computed at every argument, and they agree wherever a term denotes it."
        else:
            how = (
                "Without `por`, an argument is a decision tree: it answers at once, or runs for ever, or asks one of "
                "its own arguments and goes on by the answer. Each tree was grown as far as the terms look at it, and "
                "on every branch they agree."
            )
        yield Paragraph(f"By the context lemma, only arguments that terms denote can tell the two apart. {how}")
        yield Paragraph(
            "What is missing here is the list of those cases: no short argument was found that covers them."
        )

    def difference(self, seen: Observation) -> Iterator[Block]:
        strategy = "value" if self.pair.conventions.by_value else "name"
        yield Paragraph(f"By {strategy}, take the context `C = {self.shows[0](seen.context)}`.")
        conventions = self.pair.conventions
        sides = zip(self.programs(seen), (seen.left, seen.right), self.shows, strict=True)
        left, right = (reduced(program, outcome, conventions, show) for program, outcome, show in sides)
        results = f"`C[left]` {_behaviour(seen.left)} and `C[right]` {_behaviour(seen.right)}"
        ending = "the left term is not below the right" if self.pair.ordered else "the terms are not equivalent"
        if left and right:
            yield from (_sides(left, right), Paragraph(f"So {results}: {ending}."))
        else:
            yield from (*self.notation(), *self.both(seen))
            yield Paragraph(f"By soundness and adequacy, {results}. So {ending}.")

    def programs(self, seen: Observation) -> list[Term]:
        return [fill(seen.context, Ascribed(t, self.pair.result_type)) for t in (self.titled.left, self.titled.right)]

    def both(self, seen: Observation) -> Iterator[Block]:
        outcomes = list(zip(self.programs(seen), (seen.left, seen.right), strict=True))
        definitions, (left, right) = calculated(outcomes, self.pair.conventions, self.seconds)
        yield from (*definitions, _sides(left, right))


def _sides(left: list[Block], right: list[Block]) -> Block:
    return Cases([Part("left", left), Part("right", right)])


def _behaviour(outcome: Outcome) -> str:
    return "has no value" if outcome.status == "bottom" else f"evaluates to `{outcome}`"
