"""The argument over decision trees, by name, for arguments of first order.

A function that a term without por denotes is constant, or it needs one of its arguments first; and given that one, the
same holds of the rest. Each such case says something of the calls that the two terms make, and the checker is asked
whether that is enough. That the cases cover every definable argument is the one part that it is not asked.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from denote.proofs.checker import goal_of
from denote.proofs.core import bottom
from denote.proofs.goals import Goal
from denote.proofs.rules import Calculation, Claim, Condition, Monotonicity, Step
from denote.provers.calls import parts_of
from denote.provers.recursions import leading_functions
from denote.provers.scenes import Workshop
from denote.provers.simplifying import simplified, truth
from denote.working.blocks import Block, Cases, Line, Lines, Paragraph, Part, listed
from denote.working.proofs.abbreviations import Abbreviations
from denote.working.proofs.moves import Leaf
from denote.working.proofs.polishing import Polisher
from denote.working.proofs.telling import Teller
from denote.working.proofs.writing import Writer, written
from operational.limits import Budget, deep
from operational.syntax.substitution import fresh
from operational.syntax.terms import Binary, Bool, Term, Var, apply, is_omega, spine
from operational.syntax.types import BOOL, NAT, Arrow, Type, uncurry

_MAX_CASES = 40
_LETTERS = "xyzuvw"
_PLAINLY = Calculation((Step("=", None, (Monotonicity(),)),), 1)


class Node(NamedTuple):
    """A function, and the arguments that it has already asked for."""

    name: str
    type: Type
    known: tuple[Term | None, ...]


class Branch(NamedTuple):
    """One thing that a function may do at a node, and what follows if it does."""

    words: str
    conditions: list[Condition]
    onward: list[Node]


Tree = list[tuple[str, "Tree"]] | Goal


@deep
def over_trees(claim: Claim, budget: Budget) -> list[Block] | None:
    """None if these cases are not enough."""
    if claim.conventions.by_value:
        return None
    shop, s = Workshop(claim.conventions, budget), claim.statement
    shop.recursions.learn_names([s.left, s.right])
    goal, names = goal_of(claim, budget), Abbreviations(shop, [s.left, s.right])
    while isinstance(goal.type, Arrow):
        own = leading_functions(simplified(goal.left, shop.scene(goal)))
        goal = goal.applied(fresh(own[0].name if own else "f", goal.Γ))
    roots = [Node(x, τ, (None,) * len(uncurry(τ)[0])) for x, τ in goal.Γ.items() if _is_first_order(τ)]
    tree = _Splitter(shop, names).tree(goal, roots)
    return written(lambda writer: _told(writer, goal, tree), names) if tree else None


def _is_first_order(τ: Type) -> bool:
    sources, target = uncurry(τ)
    return len(sources) > 1 and all(σ in (NAT, BOOL) for σ in (*sources, target))


class _Splitter:
    def __init__(self, shop: Workshop, names: Abbreviations) -> None:
        self.shop, self.names, self.cases = shop, names, 0

    def tree(self, goal: Goal, nodes: Sequence[Node]) -> Tree | None:
        if Leaf(goal, 1, self.names).follows(goal.left, goal.relation, goal.right, [Monotonicity()]):
            self.cases += 1
            return goal if self.cases <= _MAX_CASES else None
        scene = self.shop.scene(goal)
        parts = [
            t for side in (goal.left, goal.right) for t in parts_of(simplified(side, scene)) if t.free <= {*goal.Γ}
        ]
        for i, node in enumerate(nodes):
            if calls := [t for t in dict.fromkeys(parts) if _reaches(t, node)]:
                found = []
                for words, conditions, onward in _branches(node, calls, goal.Γ):
                    if not (inner := self.tree(goal.case(conditions), [*nodes[i + 1 :], *onward])):
                        return None
                    found.append((words, inner))
                return found
        return None


def _reaches(call: Term, node: Node) -> bool:
    head, arguments = spine(call)
    alike = head == Var(node.name) and len(arguments) == len(node.known)
    return alike and all(known in (None, t) for known, t in zip(node.known, arguments, strict=True))


def _branches(node: Node, calls: Sequence[Term], taken: Container[str]) -> Iterator[Branch]:
    """In a label, the arguments that have not been asked for are variables."""
    sources, target = uncurry(node.type)
    letters = [x for x in _LETTERS if x not in taken] + [f"x{i}" for i in range(len(sources))]
    general = [t or Var(x) for t, x in zip(node.known, letters, strict=False)]

    def label(arguments: Sequence[Term], result: object) -> str:
        return f"`{apply(Var(node.name), arguments)} = {result}`"

    if target == BOOL:
        yield from (Branch(label(general, Bool(b)), [truth(call, b) for call in calls], []) for b in (True, False))
    else:
        least = apply(Var(node.name), [t or bottom(σ) for t, σ in zip(node.known, sources, strict=True)])
        constant = [Condition(Binary("=", call, least)) for call in calls]
        yield Branch(f"`{apply(Var(node.name), general)}` is one number", constant, [])
    if None not in node.known:
        yield Branch(label(general, "⊥"), [Condition(call, "⊥") for call in calls], [])
    for i in [i for i, t in enumerate(node.known) if not t]:
        answers = [spine(call)[1][i] for call in calls]
        stopped = [Condition(call, "⊥") for call, t in zip(calls, answers, strict=True) if is_omega(t)]
        asked = [t for t in dict.fromkeys(answers) if not t.parts() and not t.free]
        onward = [node._replace(known=(*node.known[:i], t, *node.known[i + 1 :])) for t in asked]
        yield Branch(label([*general[:i], Var("⊥"), *general[i + 1 :]], "⊥"), stopped, onward)


def _told(writer: Writer, goal: Goal, tree: Tree) -> list[Block]:
    teller, polisher = Teller(writer), Polisher(writer.names)

    def cases(tree: Tree) -> list[Block]:
        if not isinstance(tree, Goal):
            return [Cases([Part(words, cases(inner)) for words, inner in tree])]
        return [_briefly(block) for block in teller.proof(tree, polisher.visit(tree, _PLAINLY))]

    variables = listed(f"`{x}`" for x in goal.Γ)
    opening = (
        f"By the context lemma, it is enough to show `{teller.goal(goal)}` for every {variables} that a term denotes. "
        "Without `por`, a function that a term denotes is constant, or it needs one of its arguments. "
        "So one of these cases holds, for all values of the other variables in it."
    )
    proof = Part("Proof.", [Paragraph(opening), *cases(tree)])
    return [*teller.definitions(), proof]


def _briefly(block: Block) -> Block:
    """A chain that passes through ⊥ shows only that, and does not repeat what the case says."""
    if not isinstance(block, Lines) or all(line.mathematics != "⊥" for line in block.lines):
        return block

    def shorter(line: Line) -> Line:
        reasons = dict.fromkeys("the case" if " = " in reason else reason for reason in line.reason.split("; "))
        return replace(line, reason="; ".join(reasons), routine=line.mathematics != "⊥")

    return replace(block, lines=list(map(shorter, block.lines)))
