"""The elements of a finite type as tables, with which of them are stable, and terms for the definable ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, combinations, product

from denote.definability.steps import Answer, NoFirstQuestion, Step, cases, literal, parallel_term, sequential_term
from denote.semantics.types import domain_of
from domains import Bottom, Domain, FunctionSpace, Lift, naturals, parallel_or
from domains.elements import Element
from operational.limits import Budget
from operational.syntax.terms import App, Fun, Term, Var, omega
from operational.syntax.types import BOOL, Arrow, Type, arrows, uncurry

Table = tuple[Answer, ...]
Masks = dict[Answer, int]
"""For each result but ⊥, the points at which a function gives it, as a set of bits."""

_PREDICATE = Arrow(BOOL, BOOL)


class FiniteType:
    """⟦τ⟧, with the numbers cut down to 0 to `upto`. Elements go by their positions in `domain.elements`."""

    def __init__(self, τ: Type, by_value: bool, budget: Budget, upto: int = 0) -> None:
        self.type, self.by_value, self.budget = τ, by_value, budget
        self.domain = domain_of(τ, by_value, naturals(upto))
        self.sources, self.target = uncurry(τ)
        self.arguments = [FiniteType(σ, by_value, budget, upto) for σ in self.sources]
        self.names = [_parameter(i, σ) for i, σ in enumerate(self.sources)]
        self.first_order = not any(isinstance(σ, Arrow) for σ in self.sources)

    @cached_property
    def tables(self) -> list[Table]:
        """Each element's results at the `points`."""
        return _flattened(self.domain, self.by_value)

    @cached_property
    def points(self) -> list[tuple[int, ...]]:
        """The lists of arguments. By value, ⊥ is left out, since every function is strict."""
        return list(product(*(range(self.by_value, len(argument.tables)) for argument in self.arguments)))

    @property
    def understood(self) -> bool:
        """Whether it is known which elements are definable."""
        return self.first_order or self.sources == [_PREDICATE]

    def is_stable(self, element: int) -> bool:
        if self.by_value and not self.first_order:  # A partial application that is not ⊥ is a result too.
            function = self.domain.elements[element]
            return all(self._preserves_meets(self._applied(function, n)) for n in range(1, len(self.sources) + 1))
        return self._preserves_meets(self.tables[element])

    def _preserves_meets(self, table: Sequence[object]) -> bool:
        return all(table[i] is None or table[j] is None or table[k] is not None for i, j, k in self._meets)

    def _applied(self, function: Element, count: int) -> list[Element | None]:
        """What a function gives on the first `count` arguments of each point, with None for ⊥."""
        found = []
        for point in self.points:
            result = function
            for argument, position in zip(self.arguments[:count], point, strict=False):
                result = result(argument.domain.elements[position])
            found.append(None if isinstance(result, Bottom) else result)
        return found

    def is_definable(self, element: int) -> bool:
        return (self.by_value and self.first_order) or self._decides(_masks(self.tables[element]), self._questions)

    def term(self, element: int) -> Term | None:
        """A term without por for the element, if there is one."""
        if self.by_value and (self.first_order or not element):
            return _by_value_term(self.domain, self.domain.elements[element], self.names)
        try:
            return self.function(self._body(self.tables[element], self._questions))
        except NoFirstQuestion:
            return None

    def parallel_term(self, element: int) -> Term:
        """A term for the element, with por if it needs that."""
        if term := self.term(element):
            return term
        rows = self._rows(self.tables[element], list(self.questions))
        return self.function(parallel_term(rows, list(self.questions.values())))

    def is_parallel_or(self, element: int) -> bool:
        if self.by_value or self.type != arrows([BOOL, BOOL], BOOL):
            return False
        return self.domain.index(lambda a: lambda b: parallel_or(a, b)) == element

    def function(self, body: Term) -> Term:
        for name, σ in reversed(list(zip(self.names, self.sources, strict=True))):
            body = Fun(name, σ, body)
        return body

    @cached_property
    def _meets(self) -> list[tuple[int, int, int]]:
        """Each two points that have an upper bound and are not comparable, with their meet."""
        orders = [argument.domain.upsets for argument in self.arguments]
        position, found = {point: i for i, point in enumerate(self.points)}, []
        for (i, p), (j, q) in combinations(enumerate(self.points), 2):
            self.budget.tick()
            if all(up[a] & up[b] for up, a, b in zip(orders, p, q, strict=True)):
                meet = tuple(
                    max(c for c in range(min(a, b) + 1) if up[c] >> a & up[c] >> b & 1)
                    for up, a, b in zip(orders, p, q, strict=True)
                )
                found += [(i, j, position[meet])] if meet not in (p, q) else []
        return found

    @cached_property
    def questions(self) -> dict[Table, Term]:
        """What a term may ask first: an argument, or a function argument applied to a constant."""
        found: dict[Table, Term] = {}
        for i, (name, argument) in enumerate(zip(self.names, self.arguments, strict=True)):
            for j, point in enumerate(argument.points):
                term: Term = Var(name)
                for part, position in zip(argument.arguments, point, strict=True):
                    term = App(term, literal(part.tables[position][0]))
                found[tuple(argument.tables[p[i]][j] for p in self.points)] = term
        return found

    @property
    def all_questions(self) -> dict[Table, Term]:
        """Whatever a term may ask, at a type that is `understood`. The shortest come first."""
        return {table: term for _, table, term in self._questions}

    @cached_property
    def _questions(self) -> list[tuple[Masks, Table, Term]]:
        """By name, a function argument may also be applied to any definable boolean, until nothing is new."""
        if not self.first_order and self.target != BOOL:
            return FiniteType(arrows(self.sources, BOOL), self.by_value, self.budget)._questions
        found, count = dict(self.questions), 0
        while not self.first_order and not self.by_value and count < len(found):
            count, known = len(found), [(_masks(table), table, term) for table, term in found.items()]
            (argument,) = self.arguments
            for table in self.tables:
                asked = tuple(
                    argument.tables[g][(None, True, False).index(a)] for (g,), a in zip(self.points, table, strict=True)
                )
                if asked not in found and self._decides(_masks(table), known):
                    found[asked] = App(Var(self.names[0]), self._body(table, known))
        return sorted(((_masks(table), table, term) for table, term in found.items()), key=lambda q: q[2].size)

    def _decides(self, function: Masks, questions: Sequence[tuple[Masks, Table, Term]]) -> bool:
        """Whether some decision tree over the questions computes the function."""
        has_value, pending = sum(function.values()), [(1 << len(self.points)) - 1]
        self.budget.tick()
        while pending:
            region = pending.pop()
            if region & has_value and all(region & ~mask for mask in function.values()):
                for answers, _, _ in questions:
                    parts = [region & mask for mask in answers.values()]
                    if not region & has_value & ~sum(parts) and region not in parts:
                        pending += parts
                        break
                else:
                    return False
        return True

    def _body(self, table: Table, questions: Sequence[tuple[Masks, Table, Term]]) -> Term:
        rows = self._rows(table, [answers for _, answers, _ in questions])
        return sequential_term(rows, [term for _, _, term in questions], self.budget)

    @staticmethod
    def _rows(table: Table, questions: Sequence[Table]) -> list[Step]:
        return [Step(tuple(answers[i] for answers in questions), result) for i, result in enumerate(table)]


def _parameter(i: int, σ: Type) -> str:
    return ("fgh" if isinstance(σ, Arrow) else "xyw")[i] if i < 3 else f"x{i + 1}"


def _masks(table: Table) -> Masks:
    masks: Masks = {}
    for i, result in enumerate(table):
        if result is not None:
            masks[result] = masks.get(result, 0) | 1 << i
    return masks


def _flattened(domain: Domain, by_value: bool) -> list[Table]:
    if isinstance(domain, Lift) and isinstance(domain.inner, FunctionSpace):
        tables = _flattened(domain.inner, by_value)
        return [tables[0], *tables]
    if isinstance(domain, FunctionSpace):
        functions, inner = domain.tables, _flattened(domain.target, by_value)
        return [tuple(chain.from_iterable(map(inner.__getitem__, table[by_value:]))) for table in functions]
    return [(None if isinstance(d, Bottom) else d,) for d in domain.elements]


def _by_value_term(domain: Domain, element: Element, names: Sequence[str]) -> Term:
    """By value at first order, a function can simply look at each argument as it comes."""
    if isinstance(element, Bottom):
        return omega()
    if not (callable(element) and isinstance(domain, Lift) and isinstance(space := domain.inner, FunctionSpace)):
        return literal(element)
    branches = [(x, _by_value_term(space.target, element(x), names[1:])) for x in space.source.elements[1:]]
    same = all(term == branches[0][1] for _, term in branches)
    return Fun(names[0], None, branches[0][1] if same else cases(Var(names[0]), branches))
