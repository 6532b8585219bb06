"""The induction on k that proves a formula for Fᵏ(⊥), laid out by the cases of F and of the formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from denote.working.blocks import Block, Cases, Paragraph, Part
from denote.working.denoting.cases import Case
from denote.working.denoting.displays import Row, rows
from denote.working.denoting.expressions import Named, Piecewise, Sign, head_of, plain, signs, within
from denote.working.denoting.formulas import Formula, solution
from denote.working.denoting.guards import Guard
from denote.working.denoting.recursions import Recursion
from denote.working.denoting.reducing import Solution
from denote.working.denoting.sheets import Sheet, Step
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Binary, If, Num, Pair, Term, Unit, is_omega, subterms


class Induction:
    def __init__(self, recursion: Recursion, display: Term, found: Sequence[Formula], sheet: Sheet) -> None:
        self.recursion, self.display, self.formulas = recursion, display, found
        self.sheet, self.algebra, self.k = sheet, sheet.algebra, sheet.k
        self.stage = recursion.iterate(self.k, self.k.name)
        self.following = recursion.iterate(Binary("+", self.k, Num(1)), f"{self.k}+1")
        pairs = zip(rows(self.stage, display), found, strict=True)
        self.claims = [Row(row.left, self.algebra.piecewise(f.iterate, self.given(f))) for row, f in pairs]
        clauses = [c for row in self.claims if isinstance(row.right, Piecewise) for c in row.right.clauses]
        bounds = {t for clause in clauses for t in clause.conditions if self.k.name in t.free}
        self.bound = next((t for t in bounds if len(bounds) == 1 and isinstance(t, Binary) and len(t.free) > 1), None)
        """The formula's condition on k, if it has just one."""

    def given(self, formula: Formula) -> Guard:
        given = formula.given.needing(self.k, "number")
        return self.algebra.assuming(given, Binary(">=", self.k, Num(0)), True) or given

    def proof(self, strict: Sequence[Sequence[str]]) -> Block | None:
        """None if a call has an argument that the formula says nothing of, or some case does not come out."""
        sides = zip(rows(self.stage, self.display), self.formulas, strict, strict=True)
        hypotheses = [solution(Row(row.left, f.iterate), f, names, self.sheet) for row, f, names in sides]
        steps: list[Block] = []
        once_more = rows(Sign(f"{self.recursion.letter}({self.sheet.write(self.stage)})", (), Unit())(), self.display)
        for row, applied, formula in zip(rows(self.following, self.display), once_more, self.formulas, strict=True):
            if not (cases := self.step(row, formula, hypotheses)):
                return None
            unfolded = f"{self.sheet.write(row.left)} = {self.sheet.write(applied.left)}"
            steps += [Paragraph(f"`{unfolded}`. By the cases of `{self.recursion.letter}`, that is:"), Cases(cases)]
        return Cases([Part(f"`{self.k} = 0`", [self.base()]), Part(f"`{self.k} + 1`", steps)])

    def base(self) -> Block:
        start = self.sheet.write(self.recursion.iterate(Num(0), "0"))
        bound = self.bound and substitute(self.bound, {self.k.name: Num(0)})
        if bound and not any(self.algebra.assuming(self.given(f), bound, True) for f in self.formulas):
            return Paragraph(f"`{start} = ⊥`, and `{self.sheet.write(bound)}` never holds.")
        return Paragraph(f"`{start} = ⊥`, and no case of the formula that has a value applies.")

    def reached(self) -> str:
        """Why the limit has every value that the formula has."""
        if self.bound:
            return f"`{self.sheet.write(self.bound)}` holds for all large enough `{self.k}`"
        return f"each condition on `{self.k}` holds once `{self.k}` is large enough"

    def step(self, row: Row, formula: Formula, hypotheses: list[Solution]) -> list[Part] | None:
        algebra, given = self.algebra, self.given(formula)
        body = substitute(plain(row.right), {self.recursion.variable: self.stage})
        wanted = substitute(formula.iterate, {self.k.name: Binary("+", self.k, Num(1))})
        found = []
        with algebra.symbolically():
            for guard in self.guards(body, wanted, given, hypotheses):
                unfolded = algebra.reduced(body, guard)
                with algebra.knowing(self.sign, hypotheses):
                    assumed = self.assumed(unfolded, guard)
                    result = algebra.reduced(assumed, guard)
                if self.sign in signs(result) or _clash(result, claimed := algebra.reduced(wanted, guard)):
                    return None
                found.append((guard, unfolded, assumed, claimed))
            bases_first = sorted(self.merged(found), key=lambda case: self.sign in signs(case[1]))
            return [self.case(guard, given, *lines) for guard, *lines in bases_first]

    @property
    def sign(self) -> Sign:
        assert isinstance(self.stage, Named)
        return self.stage.sign

    def guards(self, body: Term, wanted: Term, given: Guard, hypotheses: list[Solution]) -> list[Guard]:
        """Those of F, divided by what the formula gives at k + 1, and then at k."""
        with self.algebra.knowing(self.sign, hypotheses):
            cases = self.algebra.cases
            return [h for g, _ in cases(body, given) for h, _ in cases(wanted, g)]

    def assumed(self, term: Term, guard: Guard) -> Term:
        """The term with a value in place of each call, and nothing else done. A call stays if its case is open."""
        head = head_of(term)
        if isinstance(head, Named) and head.sign is self.sign:
            value = self.algebra.reduced(term, guard)
            return term if any(isinstance(t, If) and self.k.name in t.test.free for t in within(value)) else value
        return term.map(lambda part: self.assumed(part, guard))

    def merged(self, found: list[tuple[Guard, Term, Term, Term]]) -> Iterator[tuple[Guard, Term, Term, Term]]:
        """Cases with the same lines become one."""
        whole = [Case(guard, Pair(first, Pair(second, third))) for guard, first, second, third in found]
        for guard, lines in self.algebra.merged(whole, alike=True):
            assert isinstance(lines, Pair)
            assert isinstance(lines.second, Pair)
            yield self.algebra.pruned(guard), lines.first, lines.second.first, lines.second.second

    def case(self, guard: Guard, given: Guard, unfolded: Term, assumed: Term, wanted: Term) -> Part:
        conditions = self.algebra.conditions(guard, list(given.needs), Unit(), given)
        calls = [t for t in subterms(unfolded) if isinstance(head := head_of(t), Named) and head.sign is self.sign]
        at_bottom = is_omega(assumed) and any(isinstance(t, App) and is_omega(t.argument) for t in calls)
        steps = [Step(assumed, "every iterate is strict" if at_bottom else "hypothesis")] * (assumed != unfolded)
        steps.append(Step(wanted, "strictness" if is_omega(wanted) else "arithmetic"))
        lines = self.sheet.lines(unfolded, steps, self.algebra.conditions(guard, [], Unit()))
        shown: Block = lines if lines.lines else Paragraph(f"`{lines.start}`, as in the formula")
        return Part(f"`{self.sheet.write.conditions(conditions)}`" if conditions else "always", [shown])


def _clash(t: Term, u: Term) -> bool:
    return is_omega(t) != is_omega(u) or (isinstance(t, Num) and isinstance(u, Num) and t != u)
