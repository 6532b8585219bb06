"""Both denotations at a finite type, argument by argument."""

from __future__ import annotations

from itertools import product

from denote.definability.elements import FiniteType
from denote.equivalence.pairs import Comparison
from denote.proofs.core import core_of
from denote.semantics.exact import ExactModel, points
from denote.working.blocks import Block, Paragraph, Rows
from domains import Bottom
from domains.elements import Element
from operational.limits import Budget
from operational.syntax.substitution import erase
from operational.syntax.terms import Bool, Term, is_omega
from operational.syntax.types import uncurry

_MAX_ROWS = 500


def tabulated(pair: Comparison, budget: Budget) -> list[Block]:
    by_value = pair.conventions.by_value
    opening = "The type is finite, so each chain of iterates stops growing, and both denotations can be computed."
    if (rows := points(pair.type, by_value)) > _MAX_ROWS:
        return [Paragraph(f"{opening} They were compared on all {rows:,} choices of arguments: too many to list.")]
    model, types = (
        ExactModel(pair.conventions, budget),
        [FiniteType(σ, by_value, budget) for σ in uncurry(pair.type)[0]],
    )
    cores = [core_of(pair.closed(side), pair.type, {}, pair.conventions, budget) for side in (pair.left, pair.right)]
    sides, table = [model.denotation(core) for core in cores], []
    for choice in product(*(range(by_value, len(finite.domain.elements)) for finite in types)):
        arguments = [(finite, finite.domain.elements[i], i) for finite, i in zip(types, choice, strict=True)]
        results = [_result(side, [d for _, d, _ in arguments]) for side in sides]
        table.append([*(_written(finite.parallel_term(i)) for finite, _, i in arguments), *results])
    header = [f"argument {i}" for i in range(1, len(types) + 1)]
    return [Paragraph(opening), Rows([*header, "left", "right"], table)]


def _result(function: Element, arguments: list[Element]) -> str:
    for argument in arguments:
        function = function if isinstance(function, Bottom) else function(argument)
    return str(Bool(function) if isinstance(function, bool) else function)


def _written(term: Term) -> str:
    return "⊥" if is_omega(term) else str(erase(term))
