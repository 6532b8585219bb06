"""The working for a term or a context: the equations, then each recursion in it, and then what it comes to."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from more_itertools import ilen

from denote.provers.formulas import ClosedForm
from denote.working.blocks import Block, Lines, Paragraph, Part, Working, listed
from denote.working.denoting.equations import calculation, rounds
from denote.working.denoting.expressions import Lambda, Meaning, Sign, TooLong, is_bottom, plain
from denote.working.denoting.fixed_points import fixed_points
from denote.working.denoting.formulas import operations
from denote.working.denoting.recursions import as_recursion, functional_of
from denote.working.denoting.sheets import MAX_LINE, Sheet, Step
from denote.working.denoting.simplifying import simplification, unfoldings
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.outcomes import Conventions, Outcome
from operational.syntax.printer import Level, Names, show
from operational.syntax.substitution import fill, fresh
from operational.syntax.terms import Defined, Num, Rec, Term, Var, apply, subterms
from operational.syntax.types import NAT, Arrow, Product, Type, arrows, at_nat
from operational.typing.principal import infer

_MAX_NODES = 700
_FIRST_LINES = 3
_STEPS = 600_000
_PROOF_STEPS = 100_000


@dataclass(frozen=True)
class Problem:
    """A term or a context to calculate, and what is known of it already."""

    term: Term
    conventions: Conventions
    free: Mapping[str, Type]
    outcome: Outcome | None = None
    names: Names | None = None
    iterates: int = 3
    """How many to show of each recursion."""
    iterate_formula: Callable[[], ClosedForm | None] | None = None
    """For a chain, what gives the formula for ⟦term⟧ₖ."""

    @property
    def equations(self) -> bool:
        """Whether each functional is calculated. For a chain it is only stated."""
        return self.iterate_formula is None


def denotation_working(problem: Problem, budget: Budget) -> Working:
    return Working(worked(problem, budget)[0])


@deep
def worked(problem: Problem, budget: Budget, steps: int = _PROOF_STEPS) -> tuple[list[Block], list[list[Term]]]:
    """As far as the budget allows. With it, the lists of expressions that it says are equal.

    Each search for a proof may take so many `steps`.
    """
    blocks: list[Block] = []
    work = None
    try:
        work = _Work(problem, Budget(budget.seconds_left, _STEPS), lambda: Budget(budget.seconds_left * 0.7, steps))
        for block in work.blocks():
            blocks.append(block)
    except OUT_OF_BOUNDS as error:
        reason = bound_hit(error) if isinstance(error, TooLong) else "it would take too long"
        blocks.append(
            Paragraph(f"The rest of the calculation is left out: {reason}. {_result(problem.outcome)}".strip())
        )
    return blocks, work.sheet.equal if work else []


def _result(outcome: Outcome | None) -> str:
    if outcome is None:
        return ""
    if outcome.status == "function":
        return "The table above samples its result."
    if outcome.status == "unknown":
        return f"Its result is not known: {outcome.why}."
    text = str(outcome)
    return (
        f"Its result is {f'`{text}`' if len(text) < 80 else 'the one above'}{f': {outcome.why}' * bool(outcome.why)}."
    )


class _Work:
    def __init__(self, problem: Problem, budget: Budget, share: Callable[[], Budget]) -> None:
        self.problem, self.free = problem, dict(problem.free)
        typing = infer(problem.term, problem.free)
        self.type, self.term, self.hole = at_nat(typing.type), problem.term, None
        self.large = ilen(islice(subterms(problem.term), _MAX_NODES + 1)) > _MAX_NODES
        hole: dict[str, Type] = {}
        if typing.hole:
            self.scope = {x: at_nat(τ) for x, τ in (*problem.free.items(), *typing.captured.items())}
            self.hole_type = at_nat(typing.hole)
            d = fresh("d", {*self.scope, *(x for t in subterms(self.term) for names, _ in t.parts() for x in names)})
            arguments = ", ".join(f"{{{i}}}" for i in range(len(self.scope)))
            filling = apply(Var(d), [Num(0), *map(Var, self.scope)])
            self.hole = Sign(f"{d}({arguments})" if arguments else d, tuple(self.scope), filling, inner=Level.ANY)
            self.term = fill(self.term, self.hole())
            hole[d] = arrows([NAT, *self.scope.values()], self.hole_type)
        self.sheet = Sheet(self.term, problem.free, problem.conventions, budget, share, self.show)
        self.sheet.hole, self.sheet.algebra.operations = hole, operations(problem.conventions.integers)
        self.sheet.taken |= {*hole, *self.free}

    def show(self, term: Term) -> str:
        return show(term, self.problem.names, 60 if self.large else 2_000)

    def blocks(self) -> Iterator[Block]:
        sheet, problem, start = self.sheet, self.problem, Meaning(self.term, tuple(self.free))
        yield from self.opening()
        if self.large or len(sheet.write(start)) > MAX_LINE:
            self.large = True
            yield sheet.lines(start, list(islice(rounds(start, sheet), _FIRST_LINES)))
            raise TooLong("the term is too large to calculate by hand")
        steps = calculation(start, sheet)
        expression = steps[-1].expression if steps else start
        if not sheet.recursions:
            yield from self.simplified(start, steps, expression)
            yield from [Paragraph("It holds no recursion, so every approximant is the denotation itself.")] * (
                not problem.equations
            )
            return
        if (first := self.calculated(start, steps)).lines:
            yield first
        itself = self.is_recursion()
        if itself and self.is_its_own_chain():
            sheet.known_iterate = problem.iterate_formula
        yield from fixed_points(expression, sheet, problem.iterates, problem.equations)
        if not itself:
            yield Part("Hence:", list(self.simplified(start, [Step(expression, "above")], expression)))
        if not problem.equations and len(sheet.recursions) > 1:
            yield Paragraph("Each functional here uses the limits of the others. The table cuts them all at one depth.")

    def is_recursion(self) -> bool:
        term = self.term
        return bool(
            as_recursion(term) if isinstance(term, Defined) else functional_of(term) and not isinstance(term, Rec)
        )

    def is_its_own_chain(self) -> bool:
        """Whether the term's approximants are the iterates of its functional, with the same arguments."""
        recursion, *_ = self.sheet.recursions.values()
        alone = ilen(filter(functional_of, subterms(self.term))) == 1
        return alone and not self.free and len(recursion.captured) == len(recursion.limit.parameters)

    def opening(self) -> Iterator[Block]:
        write = self.sheet.write
        if self.free:
            variables = listed(f"`{x} ∈ {write.values(τ)}`" for x, τ in self.free.items())
            yield Paragraph(
                f"An open term denotes a function of its environment, `[{', '.join(self.free)}]`. For {variables}:"
            )
        if self.hole:
            (d,), target = self.sheet.hole, write.domain(self.hole_type)
            sources = " × ".join(write.factor(τ, Arrow, Product) for τ in self.scope.values())
            domain = f"{sources} → {target}" if sources else target
            hole = f"{write(Meaning(self.hole(), tuple(self.scope)))} = {write(self.hole())}"
            yield Paragraph(
                f"A context denotes a function of `{d} ∈ {domain}`, the denotation of what fills it: `{hole}`."
            )

    def calculated(self, start: Term, steps: list[Step]) -> Lines:
        lines = self.sheet.lines(start, steps)
        return replace(lines, start=lines.start + "".join(f"({d})" for d in self.sheet.hole))

    def simplified(self, start: Term, steps: list[Step], expression: Term) -> Iterator[Block]:
        """What is found so far is shown even if the rest is too long."""
        sheet, outcome, remark = self.sheet, self.problem.outcome, None
        try:
            for step in simplification(expression, self.type, frozenset(self.free), sheet):
                steps.append(step._replace(expression=sheet.fitting(step.expression)))
            if sheet.recursions_in(last := steps[-1].expression) and outcome and outcome.status != "function":
                more, remark = unfoldings(plain(last), outcome, sheet)
                steps += more
        except OUT_OF_BOUNDS:
            yield self.calculated(start, steps)
            raise
        yield self.calculated(start, steps)
        if remark:
            yield Paragraph(remark)
        if sheet.by_value and isinstance(result := steps[-1].expression, Lambda):
            inner = result.body
            lifted = " The space of functions is lifted, so this one is not `⊥` itself." * is_bottom(inner)
            yield Paragraph(
                f"By value each function is strict: its variable ranges over values, and at `⊥` it is `⊥`.{lifted}"
            )
