"""A least fixed point: the functional, its iterates, the formula for the k-th, and their least upper bound."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, islice

from denote.provers.accepting import Accepted
from denote.provers.iterates import stationary
from denote.provers.recursions import is_recursive
from denote.working.blocks import Block, Paragraph, Part, listed
from denote.working.denoting.blackboard import lowered, raised
from denote.working.denoting.displays import Row, rows
from denote.working.denoting.equations import calculation
from denote.working.denoting.expressions import BOTTOM, Lambda, Meaning, Piecewise, TooLong, plain, program, within
from denote.working.denoting.formulas import Formula, completed, formulas, mentions_fibonacci, solution, strict_in
from denote.working.denoting.inductions import Induction
from denote.working.denoting.recursions import Recursion
from denote.working.denoting.reducing import Solution
from denote.working.denoting.sheets import Sheet, Step
from denote.working.proofs.telling import explained
from operational.syntax.substitution import substitute
from operational.syntax.terms import Fix, Num, Term, abstract
from operational.syntax.types import NAT, arrows

_SPELT_OUT = 2
"""Up to this iterate, the one before is first written into F."""
_FURTHEST = 12
"""How far a chain is followed, to see whether it stops."""
_MAX_CLAUSES = 16
_STEPS, _STEPS_BEYOND = 60_000, 2_000
"""For the iterates that are shown, and for those that are only looked at."""


def fixed_points(expression: Term, sheet: Sheet, iterates: int, equations: bool, inner: bool = False) -> Iterator[Part]:
    """The working for each recursion in an expression that has none yet, after those that it uses."""
    for recursion in sheet.recursions_in(expression):
        if recursion.limit not in sheet.functionals:
            f, captured = recursion.variable, tuple(recursion.captured)
            body = Meaning(recursion.body, (*captured, f))
            steps = [Step(body, f"definition of `{recursion.letter}`"), *calculation(body, sheet)]
            with sheet.write.naming(f, recursion.members):
                yield from fixed_points(steps[-1].expression, sheet, min(iterates, 3), equations, inner=True)
                yield FixedPoint(recursion, steps, sheet).working(iterates, equations, inner)


def chain_of(recursion: Recursion, functional: Term, sheet: Sheet) -> Iterator[Term]:
    """The displays of F¹(⊥), F²(⊥), …"""
    iterate = BOTTOM
    while True:
        following = substitute(plain(functional), {recursion.variable: plain(iterate)})
        iterate = sheet.algebra.display(following, recursion.type, frozenset(recursion.captured), functional)
        yield iterate


class FixedPoint:
    def __init__(self, recursion: Recursion, steps: Sequence[Step], sheet: Sheet) -> None:
        self.recursion, self.steps, self.sheet, self.write = recursion, steps, sheet, sheet.write
        self.F, self.k = recursion.letter, sheet.k
        taken = frozenset(
            {*recursion.limit.parameters, recursion.variable, *sheet.write.aliases.values(), sheet.k.name}
        )
        self.functional = sheet.algebra.display(steps[-1].expression, recursion.type, taken)
        inner, left = sheet.recursions_in(steps[-1].expression), sheet.recursions_in(self.functional)
        self.used = [f"`fix {r.letter}`" for r in inner if r not in left]
        self.nested = bool(inner)
        sheet.functionals[recursion.limit] = recursion, plain(self.functional)
        self.stage = f"{self.F}{raised(self.k)}(⊥)"
        self.lub = f"`fix {self.F} = ⊔{lowered(self.k)} {self.stage}`"
        self.chain, self.more = [BOTTOM], chain_of(recursion, self.functional, sheet)
        self.guess: list[Formula] | None = None

    def working(self, iterates: int, equations: bool, inner: bool) -> Part:
        blocks: list[Block] = [self.sheet.lines(self.recursion.functional(), self.steps)] if equations else []
        if self.used:
            blocks.append(Paragraph(f"By cases, and with {listed(self.used)} from above:"))
        if not equations or self.write(self.functional) != self.write(self.steps[-1].expression):
            blocks += self.equations(rows(self.recursion.functional(), self.functional))
        stopped = self.extend(iterates, _STEPS)
        conclusion = [] if stopped else self.by_formula()
        if not conclusion and not stopped and not (stopped := self.extend(_FURTHEST, _STEPS_BEYOND)):
            del self.chain[iterates + 1 :]
        blocks.append(Part("The iterates:", list(self.iterates(iterates, stopped))))
        blocks += conclusion or (self.by_stopping() if stopped else self.by_limit())
        return Part(self.heading(inner), blocks)

    def heading(self, inner: bool) -> str:
        recursion, domain = self.recursion, self.write.domain(self.recursion.type)
        named = recursion.limit.inner is not None
        whole = recursion.limit() if named else Meaning(recursion.limit.term, tuple(recursion.captured))
        fixed = (
            listed(f"`{x} ∈ {self.write.values(τ)}`" for x, τ in recursion.captured.items())
            if recursion.captured
            else ""
        )
        opening = f"`{self.write(whole)} = fix {self.F}`, for this" if named or inner else f"`{self.F}` is this"
        return f"{opening} functional on `{domain}`{f', which depends on {fixed}' * bool(fixed)}:"

    def equations(self, found: Sequence[Row]) -> list[Block]:
        return [self.sheet.equation(*row) for row in found]

    def extend(self, depth: int, steps: int) -> bool:
        """Work out the iterates up to a depth, while they are short. Whether the last two are the same."""

        def further() -> bool:
            for iterate in islice(self.more, max(0, depth + 1 - len(self.chain))):
                if any(isinstance(t, Piecewise) and len(t.clauses) > _MAX_CLAUSES for t in within(iterate)):
                    raise TooLong
                self.chain.append(self.sheet.fitting(iterate))
                if self.is_same(*self.chain[-2:]):
                    return True
            return False

        with suppress(TooLong):
            if (stopped := self.sheet.budget.attempt(further, steps)) is not None:
                return stopped
        self.more = iter(())
        return False

    def is_same(self, before: Term, after: Term) -> bool:
        if before is BOTTOM:
            before = self.sheet.algebra.display(before, self.recursion.type, frozenset(), self.functional)
        return self.write(before) == self.write(after)

    def iterates(self, wanted: int, stopped: bool) -> Iterator[Block]:
        recursion, heads = self.recursion, (self.recursion.iterate(Num(k), str(k)) for k in count())
        before = next(heads)
        pointwise = isinstance(self.functional, Lambda) and not self.sheet.by_value
        yield self.sheet.equation(
            rows(before, self.functional)[0].left if pointwise and len(rows(before, self.functional)) == 1 else before,
            BOTTOM,
        )
        for k, (head, iterate) in enumerate(zip(heads, self.chain[1:], strict=False), 1):
            found, written = rows(head, iterate), rows(head, self.functional)
            for i, (left, right) in enumerate(found):
                steps = [Step(right, f"by `{self.write(before)}`")]
                if k <= _SPELT_OUT and [row.left for row in found] == [row.left for row in written]:
                    spelt = substitute(written[i].right, {recursion.variable: before})
                    steps.insert(0, Step(spelt, f"definition of `{self.F}`"))
                yield self.sheet.lines(left, steps)
            before = head
        if len(self.chain) <= wanted and not stopped:
            yield Paragraph(f"The iterates from `{self.F}{raised(len(self.chain))}(⊥)` on are too long to write out.")

    def by_stopping(self) -> list[Block]:
        recursion, k = self.recursion, len(self.chain) - 2
        last, following = (f"{self.F}{raised(i)}(⊥)" for i in (k, k + 1))
        if not self.has_stopped(k):
            unconfirmed = (
                f"`{following}` and `{last}` have the same cases, but no proof that the chain stops here was accepted."
            )
            return [Paragraph(unconfirmed), *self.by_limit()]
        if recursion.settled or not k:
            self.sheet.algebra.solutions[recursion.limit] = [Solution(recursion.limit(), plain(self.chain[k]))]
        said = f"`{following} = {last}`, so every later iterate is the same, and {self.lub} is `{last}`:"
        return [Paragraph(said), *self.equations(rows(recursion.limit(), self.chain[k]))]

    def has_stopped(self, k: int) -> bool:
        call = program(self.recursion.limit())
        variables = {x: τ for x, τ in (self.recursion.captured | self.sheet.hole).items() if x in call.free}
        closed, τ = abstract(variables, call), arrows(list(variables.values()), self.recursion.type)
        return bool(stationary(closed, τ, k, self.sheet.conventions, self.sheet.share()))

    def is_opaque(self) -> bool:
        """Whether F holds another recursion. The provers would cut that at the same depth as this one."""
        return is_recursive(program(self.functional))

    def written(self) -> Term:
        """A program for fix F, with formulas for the recursions that it uses."""
        return (
            Fix(self.recursion.variable, None, program(self.functional)) if self.nested else self.recursion.limit.term
        )

    def by_formula(self) -> list[Block]:
        """Nothing, unless a formula for the k-th iterate is proved."""
        recursion, sheet = self.recursion, self.sheet
        found = None if self.is_opaque() else formulas(recursion, self.written(), self.functional, sheet, iterate=True)
        self.guess = found
        if not found or not all(formula.proved for formula in found):
            return []
        found = completed(recursion, self.written(), self.functional, found, sheet, iterate=True)
        induction, strict = Induction(recursion, self.functional, found, sheet), self.strict(found)
        proof = induction.proof(strict) or Paragraph("The checker has accepted it, but its cases are not shown.")
        claims = [sheet.equation(*row, induction.given(f)) for row, f in zip(induction.claims, found, strict=True)]
        reached = f"{self.lub}, and {induction.reached()}. So"
        return [
            Part(f"The general iterate, for all {self.numbers(found)}:", [*claims, *self.key(found)]),
            Part(f"Proof, by induction on `{self.k}`.", [proof]),
            Part(reached, self.solved(found, strict)),
        ]

    def by_limit(self) -> list[Block]:
        """What can be said without a formula for the k-th iterate."""
        found = formulas(self.recursion, self.written(), self.functional, self.sheet, iterate=False)
        missing = f"No formula for `{self.stage}` was {'proved' if self.guess else 'found'}."
        general = f"{self.lub} has a value just where some iterate has, and it is the same value."
        if not found or not all(formula.proved for formula in found):
            return [Paragraph(f"{missing} {general}")]
        found = completed(self.recursion, self.written(), self.functional, found, self.sheet, iterate=False)
        claims = [*self.solved(found, self.strict(found)), *self.key(found)]
        said = f"{missing} The limit {self.lub} has one, for all {self.numbers(found)}:"
        return [Part(said, claims), *self.direct_proof([proof for f in found for proof in f.proofs if proof])]

    def direct_proof(self, proofs: list[Accepted]) -> list[Block]:
        told = explained(proofs, self.sheet.share().seconds_left / 2)
        return [Part("Proof.", [*told.definitions, *(block for argument in told.arguments for block in argument)])]

    def strict(self, found: Sequence[Formula]) -> list[list[str]]:
        return strict_in(self.recursion, self.functional, found, self.sheet)

    def numbers(self, found: Sequence[Formula]) -> str:
        names = dict.fromkeys(x for formula in found for x in formula.variables)
        unused = [f"`{x} ∈ {self.write.domain(NAT)}`" for x in [found[0].unused] if x]
        return listed([f"`{', '.join(names)} ∈ {self.write.set(NAT)}`", *unused])

    def key(self, found: Sequence[Formula]) -> list[Block]:
        return [
            Paragraph("where `Fib(0) = 0`, `Fib(1) = 1` and `Fib(n + 2) = Fib(n + 1) + Fib(n)`.")
        ] * mentions_fibonacci(found)

    def solved(self, found: Sequence[Formula], strict: Sequence[Sequence[str]]) -> list[Block]:
        """The limit's equations. From here on they are used."""
        sheet, blocks, solutions = self.sheet, list[Block](), []
        for row, formula, names in zip(rows(self.recursion.limit(), self.functional), found, strict, strict=True):
            cases = sheet.algebra.piecewise(formula.limit, formula.given)
            blocks.append(sheet.equation(row.left, cases, formula.given))
            solutions.append(solution(Row(row.left, formula.limit), formula, names, sheet))
            if names and not sheet.by_value:
                blocks.append(
                    Paragraph(f"Like every iterate, it is `⊥` if {listed([f'`{x} = ⊥`' for x in names], 'or')}.")
                )
            if formula.at_bottom:
                x, there = formula.at_bottom
                left, cases = substitute(row.left, {x: BOTTOM}), sheet.algebra.piecewise(there.limit, there.given)
                blocks.append(
                    Part(f"For `{x} = ⊥`, a like induction gives", [sheet.equation(left, cases, there.given)])
                )
        if self.recursion.settled:
            sheet.algebra.solutions[self.recursion.limit] = solutions
        return blocks
