"""Reduction graphs: everything that a term reduces to, by any redex, up to renaming."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from operational.evaluation.small_step import Stepper
from operational.evaluation.traces import size_bound
from operational.limits import OUT_OF_BOUNDS, Budget, bound_hit, deep
from operational.outcomes import Conventions
from operational.syntax.substitution import erase
from operational.syntax.terms import Term

_MAX_TOTAL_SIZE = 300_000


class Edge(NamedTuple):
    source: int
    target: int
    rule: str


@dataclass(frozen=True)
class ReductionGraph:
    terms: list[Term]
    """The nodes, nearest first. An edge or a cycle gives their indices."""
    edges: list[Edge]
    """One for each pair of terms that a step joins."""
    normal: list[int]
    why: str | None
    """The bound that was hit, if the graph is not complete."""

    def cycles(self) -> list[list[int]]:
        """A cycle for each edge that closes one, in a depth-first walk from the start."""
        successors: list[list[int]] = [[] for _ in self.terms]
        for edge in reversed(self.edges):
            successors[edge.source].append(edge.target)
        found, seen, path = [], {0}, [0]
        while path:
            if not successors[path[-1]]:
                path.pop()
            elif (target := successors[path[-1]].pop()) not in seen:
                seen.add(target)
                path.append(target)
            elif target in path:
                found.append(path[path.index(target) :])
        return found


@deep
def explore(term: Term, conventions: Conventions, budget: Budget, patience: int) -> ReductionGraph:
    """Breadth first. Each edge is a step of `budget`. By value, only values are substituted.
    Steps from terms that have grown far past the first are slow, and may give terms of only `patience` nodes in all."""
    stepper = Stepper("value" if conventions.by_value else "name", conventions, budget)
    terms = [erase(term)]
    index, edges, normal, why = {terms[0]: 0}, dict[tuple[int, int], Edge](), [], None
    room, grown = _MAX_TOTAL_SIZE + 10 * terms[0].size, 8 * terms[0].size + 30
    try:
        for source, before in enumerate(terms):
            reducible = False
            for step in stepper.all_steps(before):
                reducible = True
                target = index.get(step.after, len(terms))
                if step.after.size > size_bound(terms[0]) or (min(room, patience) < 0 and target == len(terms)):
                    why = "the terms grew too large"
                    break
                patience -= step.after.size * (before.size > grown)
                if (source, target) not in edges:
                    budget.tick()
                    edges[source, target] = Edge(source, target, step.rule)
                if target == len(terms):
                    index[step.after] = target
                    terms.append(step.after)
                    room -= step.after.size
            if not reducible:
                normal.append(source)
    except OUT_OF_BOUNDS as error:
        why = bound_hit(error)
    return ReductionGraph(terms, list(edges.values()), normal, why)
