"""A polished proof as working: each rule in the words that a course uses for it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from denote.proofs.checker import goal_of
from denote.proofs.goals import Goal, Recursion
from denote.proofs.rules import (
    Argument,
    BothWays,
    Calculation,
    Cases,
    Condition,
    Congruence,
    FixedPointInduction,
    Induction,
    Lemma,
    Parts,
    Proof,
    Split,
    Statement,
)
from denote.provers.accepting import Accepted
from denote.provers.calls import parts_of
from denote.provers.scenes import Workshop
from denote.provers.simplifying import Simplifier
from denote.provers.tidying import subgoals, subproofs, uses
from denote.working import blocks
from denote.working.blocks import Block, Line, Lines, Paragraph, Part, listed
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.conditions import operands
from denote.working.proofs.moves import MONOTONICITY, Leaf
from denote.working.proofs.notes import ARITHMETIC, Chain, Impossible, Note, Told
from denote.working.proofs.polishing import polished
from denote.working.proofs.writing import FIRST, INDICES, Writer, written
from operational.limits import Budget, deep
from operational.syntax.printer import Level
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import Binary, Term, Var, apply, is_omega, spine

_STRICT = Paragraph("The operations are strict, so a law of arithmetic that keeps its operands holds at `⊥` too.")


class Explained(NamedTuple):
    definitions: list[Block]
    """What the names in the arguments stand for."""
    arguments: list[list[Block]]
    proofs: list[Accepted]
    """The proofs that the arguments tell."""


def abbreviations(proofs: Sequence[Accepted]) -> Abbreviations:
    """In a workshop of their own, with no bound on the work."""
    shop = Workshop(proofs[0].claim.conventions, Budget())
    for found in proofs:
        shop.recursions.given |= found.shop.recursions.given
    return Abbreviations(shop, [side for p in proofs for side in (p.claim.statement.left, p.claim.statement.right)])


@deep
def explained(proofs: Sequence[Accepted], seconds: float, headed: bool = False) -> Explained:
    """Proofs in short steps, as far as the time allows, and as working with one set of names. Their claims are not
    stated. Unless they are to be `headed`, a proof has a heading only if lemmas come before it."""
    names = abbreviations(proofs)
    shop, goals = names.shop, [goal_of(found.claim, names.shop.budget) for found in proofs]
    shop.budget = Budget(seconds)
    better = [polished(found.claim, goal, found.proof, names) for found, goal in zip(proofs, goals, strict=True)]
    shop.budget, shop.scenes = Budget(), {}

    def write(writer: Writer) -> Explained:
        teller = Teller(writer)
        arguments = [teller.whole(goal, proof, headed) for goal, proof in zip(goals, better, strict=True)]
        checked = [found._replace(proof=proof) for found, proof in zip(proofs, better, strict=True)]
        return Explained(list(teller.definitions()), arguments, checked)

    return written(write, names, *better)


class Teller:
    def __init__(self, writer: Writer) -> None:
        self.writer, self.names, self.shop = writer, writer.names, writer.shop
        self.depth = 0
        """How many fixed-point inductions are under way."""
        self.partial_operands = False
        """Whether arithmetic has been done with what may be ⊥."""

    def whole(self, goal: Goal, proof: Proof, headed: bool) -> list[Block]:
        lemmas = []
        self.goal(_applied(goal, proof))  # Its recursions are defined first.
        while isinstance(proof, Lemma) and proof.name.startswith("lemma"):
            lemmas.append(self.lemma(goal, proof))
            goal, proof = subgoals(goal, proof)[1], proof.rest
        rest = list(self.proof(goal, proof))
        if lemmas or headed:
            rest = [Part("Proof of the claim." if lemmas else "Proof.", rest)]
        return [*lemmas, *rest]

    def definitions(self) -> Iterator[Block]:
        equations, others = self.writer.equations()
        if recursions := [line for lines in equations.values() for line in lines]:
            heading = (
                "The recursions are the least solutions of"
                if recursions[1:]
                else "The recursion is the least solution of"
            )
            yield Part(heading, list(map(Lines, recursions)))
        if recursions and self.names.members:
            yield Paragraph("By Bekić's theorem, a mutual recursion is solved for one function at a time.")
        if others:
            yield Part("By definition,", list(map(Lines, others)))
        if self.partial_operands:
            yield _STRICT

    def lemma(self, goal: Goal, lemma: Lemma) -> Part:
        heading = f"{lemma.name.capitalize()}. {self.writer.statement(lemma.statement, goal)}."
        return Part(heading, list(self.proof(goal.lemma(lemma.statement), lemma.proof)))

    def proof(self, goal: Goal, proof: Proof) -> Iterator[Block]:
        match proof:
            case Impossible((Told() as step,)):
                why = self.writer.notes(step.notes, goal)
                yield Paragraph(f"This cannot arise{f': {why}' * bool(why)}.")
            case Calculation():
                yield self.calculation(goal, proof)
            case Cases(cases):
                inside = [list(self.proof(goal.case(case.conditions), case.proof)) for case in cases]
                labels = [self.writer.conditions(case.conditions, goal) for case in cases]
                yield blocks.Cases(list(map(Part, labels, inside)))
            case Argument():
                yield from self.arguments(goal, proof)
            case Parts():
                yield Paragraph("Pairs are compared part by part.")
                for i, own in enumerate(subproofs(proof)):
                    heading = f"{('First', 'Second')[i]}, `{self.goal(goal.part(i))}`."
                    yield Part(heading, list(self.proof(goal.part(i), own)))
            case Split(variable, x, y, rest):
                yield Paragraph(f"Write `{variable} = ({x}, {y})`.")
                yield from self.proof(goal.split(variable, x, y), rest)
            case Congruence():
                yield from self.congruence(goal, proof)
            case BothWays():
                yield from self.both_ways(goal, proof)
            case Lemma(name, statement, _, rest):
                yield self.lemma(goal, proof)
                yield from self.proof(goal.assuming(name, statement), rest)
            case Induction():
                yield from self.induction(goal, proof)
            case FixedPointInduction():
                yield from self.fixed_point(goal, proof)

    def congruence(self, goal: Goal, proof: Congruence) -> Iterator[Block]:
        inner = subgoals(goal, proof)
        places = "these places" if inner[1:] else "one place"
        why = "The semantics is compositional" if goal.relation == "=" else "Every construct is monotone"
        yield Paragraph(f"The sides are written alike but for {places}. {why}, so it is enough to compare them there.")
        for part, own in zip(inner, subproofs(proof), strict=True):
            yield Part(f"We show {self.writer.for_all(part)}.", list(self.proof(part, own)))

    def both_ways(self, goal: Goal, proof: BothWays) -> Iterator[Block]:
        """If one side is ⊥, one half needs no words."""
        halves = zip(goal.both_ways(), subproofs(proof), strict=True)
        needed = [(half, own) for half, own in halves if not is_omega(half.left)]
        if len(needed) == 1:
            yield from self.proof(*needed[0])
            return
        yield Paragraph("The order is antisymmetric, so we show that each side is below the other.")
        for ordinal, (half, own) in zip(("First", "Second"), needed, strict=False):
            yield Part(f"{ordinal}, `{self.goal(half)}`.", list(self.proof(half, own)))

    def goal(self, goal: Goal) -> str:
        return self.writer.relation(goal.left, goal.relation, goal.right, goal)

    def calculation(self, goal: Goal, calculation: Calculation) -> Block:
        write = self.writer
        if isinstance(calculation, Chain):
            first, *steps = [step for step in calculation.steps if isinstance(step, Told)]
        else:
            first, steps = Told("=", self.names.stated(goal.left, goal.Γ)), [self.long_step(goal, calculation)]
        assert first.term
        if not steps:
            return Paragraph(f"Both sides are `{write.term(first.term, goal)}`.")
        self.note_operands(goal, [first, *steps])
        lines = [
            Line(
                "=" if step.term and is_omega(step.term) else step.relation,
                write.term(step.term or goal.right, goal, Level.COMPARISON),
                write.notes([note for note in step.notes if not note.minor] or step.notes, goal),
                step.routine,
                all(note.minor for note in step.notes),
            )
            for step in steps
        ]
        return Lines(write.term(first.term, goal, Level.ANY), lines)

    def note_operands(self, goal: Goal, steps: Sequence[Told]) -> None:
        simplifier = Simplifier(self.shop.scene(goal))
        lines = [line.term for pair in pairwise(steps) if ARITHMETIC in pair[1].notes for line in pair if line.term]
        found = {t for line in lines for part in parts_of(line) if isinstance(part, Binary) for t in operands(part)}
        self.partial_operands |= not all(simplifier.total(t) for t in found)

    def long_step(self, goal: Goal, calculation: Calculation) -> Told:
        """A step that was not polished, with its reasons spelt out."""
        leaf = Leaf(goal, calculation.depth, self.names)
        reasons = [reason for step in calculation.steps for reason in step.reasons]
        notes = leaf.all_cited(reasons)
        notes += [Note("monotonicity")] * (MONOTONICITY in reasons)
        notes.append(Note("in one step, by cases on the tests and by arithmetic"))
        return Told(goal.relation, self.names.stated(goal.right, goal.Γ), (), tuple(notes))

    def arguments(self, goal: Goal, proof: Proof) -> Iterator[Block]:
        """By value, the sides must first be defined alike. Mostly that is plain."""
        names, by_value = list[str](), self.shop.by_value
        while isinstance(proof, Argument):
            if by_value and proof.alike and not self.are_values(goal):
                if names:
                    break
                alike = (
                    "both sides are `⊥` or neither is"
                    if goal.relation == "="
                    else "the right side is `⊥` only if the left is"
                )
                yield Part(f"First, {alike}:", list(self.proof(goal.alike(), proof.alike)))
            names.append(f"`{proof.name}`")
            goal, proof = goal.applied(proof.name), proof.proof
        if by_value:
            opening = f"Both sides are strict functions, so take any value{'s' * (len(names) > 1)} {listed(names)}."
        else:
            opening = f"Functions are compared at each argument, so take any {listed(names)}, `⊥` included."
        plain = isinstance(proof, Chain)
        yield Paragraph(opening if plain else f"{opening} We show `{self.goal(goal)}`.")
        yield from self.proof(goal, proof)

    def are_values(self, goal: Goal) -> bool:
        simplifier = Simplifier(self.shop.scene(goal))
        sides = [self.names.stated(side, goal.Γ) for side in (goal.left, goal.right)]
        return all(simplifier.total(simplifier.visit(side, {}, goal.Γ)) for side in sides)

    def induction(self, goal: Goal, proof: Induction) -> Iterator[Block]:
        write = self.writer
        instances = [use.instance for use in uses(proof) if use.name == proof.name]
        varied = [x for x in proof.variables if any(dict(instance).get(x) != Var(x) for instance in instances)]
        primed: dict[str, Term] = {}
        for x in varied:
            primed[x] = Var(fresh(x, {*goal.Γ, *map(str, primed.values())}))
        variables = tuple((str(primed[x]), goal.Γ[x]) for x in varied)
        kept = [
            replace(c, term=substitute(c.term, primed)) for c in goal.conditions if not c.term.free.isdisjoint(varied)
        ]
        left, right = (substitute(self.names.stated(side, goal.Γ), primed) for side in (goal.left, goal.right))
        inner = replace(goal, Γ={**goal.Γ, **dict(variables)})
        old, new = (write.measure([substitute(t, names) for t in proof.measure], inner) for names in ({}, primed))
        said = write.statement(Statement(variables, tuple(kept), left, goal.relation, right), goal)
        if said.endswith(f"for all `{new}`"):
            said = f"{said[:-1]} < {old}`"
        else:
            said += f" {'and' if any(c.outcome != 'value' for c in kept) else 'with'} `{new} < {old}`"
        order = ", in lexicographic order" * (len(proof.measure) > 1)
        yield Paragraph(f"By induction on `{old}`{order}{self.at_bottom(goal, proof)}.")
        yield Paragraph(f"{proof.name.capitalize()}: {said}.")
        yield from self.proof(subgoals(goal, proof)[0], proof.proof)

    def at_bottom(self, goal: Goal, proof: Induction) -> str:
        scene = self.shop.scene(goal)
        return "" if all(scene.meets(Condition(part, "value")) for part in proof.measure) else ", where `⊥` counts as 0"

    def fixed_point(self, goal: Goal, proof: FixedPointInduction) -> Iterator[Block]:
        write, (base, step) = self.writer, subgoals(goal, proof)
        k, outer = write.index(self.depth), dict(write.iterates)
        self.names.iterating(proof.recursions)
        write.iterates |= {x: (recursion, k) for x, recursion in proof.recursions}
        self.depth += 1
        claimed = step.hypotheses[proof.name].statement
        claimed = replace(
            claimed, conditions=tuple(c for c in claimed.conditions if c.term.free & set(proof.variables))
        )
        said = write.statement(claimed, step)
        chains = [each for x, recursion in proof.recursions for each in self.chains(x, recursion, claimed, step)]
        limits = listed(limit for limit, _ in chains)
        yield Part(
            f"By fixed-point induction. We have {limits}, where", [line for _, lines in chains for line in lines]
        )
        yield Paragraph(f"The property is {said}.")
        kept = "equality" if goal.relation == "=" or is_omega(proof.right) else "`⊑`"
        yield Paragraph(
            f"It is admissible: both sides are continuous in the iterates, and limits of chains keep {kept}."
        )
        firsts = {x: Var(x + FIRST) for x, _ in proof.recursions}
        left, right = (substitute(side, firsts) for side in (proof.left, proof.right))
        first = replace(base, left=left, right=right, Γ={**base.Γ, **{x + FIRST: step.Γ[x] for x in firsts}})
        yield Part(f"Base: `{self.goal(first)}`.", list(self.proof(base, proof.base)))
        heading = f"Step from `{k}` to `{k} + 1`, with the property as {proof.name}: `{self.goal(step)}`."
        yield Part(heading, list(self.proof(step, proof.step)))
        write.iterates, self.depth = outer, self.depth - 1

    def chains(self, x: str, recursion: Term, claimed: Statement, goal: Goal) -> Iterator[tuple[str, list[Lines]]]:
        """That a recursion is the limit of its iterates, and their equations."""
        write, r = self.writer, Recursion.of(recursion)
        for call, own in write.instances(recursion):
            captured = spine(call)[1]
            if write.titles and captured and (recursion, ()) not in write.titles and not _applies(x, captured, claimed):
                continue
            iterate = apply(Var(x), captured)
            own = replace(own, Γ={**own.Γ, x: goal.Γ[x]})
            index = INDICES[write.iterates[x][1]]
            equations = [write.equation(call, own, Var(x + FIRST)), write.equation(call, own, r.after(Var(x)), Var(x))]
            yield f"`{write.term(call, own)} = ⊔{index} {write.term(iterate, own)}`", list(map(Lines, equations))


def _applied(goal: Goal, proof: Proof) -> Goal:
    """The goal that is left after the lemmas and the arguments."""
    while isinstance(proof, Lemma | Argument | Split):
        goal, proof = subgoals(goal, proof)[-1], subproofs(proof)[-1]
    return goal


def _applies(x: str, arguments: Sequence[Term], statement: Statement) -> bool:
    return any(apply(Var(x), arguments) in parts_of(side) for side in (statement.left, statement.right))
