"""The elements of a finite type as tables, with which of them are stable, and terms for the definable ones."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, combinations, groupby, product

import domains
from denote.definability.steps import Answer, NoFirstQuestion, Step, cases, literal, parallel_term, sequential_term
from denote.semantics.parts import assembled, part_values, projections
from denote.semantics.types import domain_of
from domains import Bottom, Domain, FunctionSpace, Lift, SmashProduct, naturals, parallel_or, project
from domains.elements import Element
from operational.limits import Budget
from operational.syntax.terms import App, Fun, Pair, Term, Var, omega
from operational.syntax.types import BOOL, UNIT, Arrow, Product, Type, arrows, uncurry

Table = tuple[Answer, ...]
Masks = dict[Answer, int]
"""For each result but ⊥, the points at which a function gives it, as a set of bits."""

_ZERO = naturals(0)


class FiniteType:
    """⟦τ⟧, with the numbers cut down to `numbers`. Elements go by their positions in `domain.elements`.

    A tuple among the arguments counts as its parts. The results decide which subclass it is.
    """

    def __new__(cls, τ: Type, *_: object) -> FiniteType:
        return super().__new__(_WithTupleResults if isinstance(uncurry(τ)[1], Product) else WithGroundResults)

    def __init__(self, τ: Type, by_value: bool, budget: Budget, numbers: Domain = _ZERO) -> None:
        self.type, self.by_value, self.budget, self.numbers = τ, by_value, budget, numbers
        self.domain = domain_of(τ, by_value, numbers)
        self.sources, self.target = uncurry(τ)
        self.names = [_parameter(i, σ) for i, σ in enumerate(self.sources)]
        parts = [part for x, σ in zip(self.names, self.sources, strict=True) for part in projections(Var(x), σ)]
        self.variables = [term for term, _ in parts]
        self.arguments = [FiniteType(σ, by_value, budget, numbers) for _, σ in parts]

    @cached_property
    def tables(self) -> list[Table]:
        """Each element's results at the `points`. Where a result is a tuple, its parts' tables follow one another."""
        return _flattened(self.domain, self.by_value)

    @cached_property
    def points(self) -> list[tuple[int, ...]]:
        """The lists of arguments. By value, ⊥ is left out, since every function is strict."""
        return list(product(*(range(self.by_value, argument.domain.size) for argument in self.arguments)))

    @property
    def first_order(self) -> bool:
        """Whether no function is ever given to it."""
        raise NotImplementedError

    @property
    def understood(self) -> bool:
        """Whether it is known which elements are definable."""
        raise NotImplementedError

    def is_stable(self, element: int) -> bool:
        raise NotImplementedError

    def is_definable(self, element: int) -> bool:
        raise NotImplementedError

    def _term(self, element: int, por: bool) -> Term | None:
        raise NotImplementedError

    def term(self, element: int, por: bool = False) -> Term | None:
        """A term for the element, if there is one. It uses por only if it may, and must."""
        if self.by_value and (self.first_order or not element):
            return _by_value_term(self.type, self.domain, self.domain.elements[element])
        return self._term(element, por)

    def parallel_term(self, element: int) -> Term:
        """With por, every element has a term."""
        term = self.term(element, por=True)
        assert term
        return term

    def is_parallel_or(self, element: int) -> bool:
        if self.by_value or [*(argument.type for argument in self.arguments), self.target] != [BOOL] * 3:
            return False
        results = [parallel_or(a, b) for a, b in product(self.arguments[0].domain.elements, repeat=2)]
        return self.tables[element] == tuple(map(_answer, results))

    def function(self, body: Term) -> Term:
        for name, σ in reversed(list(zip(self.names, self.sources, strict=True))):
            body = Fun(name, σ, body)
        return body


class WithGroundResults(FiniteType):
    @property
    def first_order(self) -> bool:
        return not any(isinstance(argument.type, Arrow) for argument in self.arguments)

    @property
    def understood(self) -> bool:
        """At first order; and for one argument that is a function from bool or unit to either."""
        return self.first_order or (len(self.arguments) == 1 and set(self.sources[0].parts()) <= {BOOL, UNIT})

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
            result, parts = function, (a.domain.elements[i] for a, i in zip(self.arguments, point, strict=True))
            for σ in self.sources[:count]:
                result = result(assembled(σ, parts, lambda d, e: (d, e)))
            found.append(_answer(result))
        return found

    def is_definable(self, element: int) -> bool:
        return (self.by_value and self.first_order) or self._decides(_masks(self.tables[element]), self._questions)

    def _term(self, element: int, por: bool) -> Term | None:
        with suppress(NoFirstQuestion):
            return self.function(self._body(self.tables[element], self._questions))
        rows = self._rows(self.tables[element], list(self.questions))
        return self.function(parallel_term(rows, list(self.questions.values()))) if por else None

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
        for i, (variable, argument) in enumerate(zip(self.variables, self.arguments, strict=True)):
            for j, point in enumerate(argument.points):
                term = variable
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
        """By name, a function argument may also be applied to whatever is definable, until nothing is new."""
        if not self.first_order and self.target != (taken := self.arguments[0].sources[0]):
            return WithGroundResults(arrows(self.sources, taken), self.by_value, self.budget, self.numbers)._questions
        found, count = dict(self.questions), 0
        while not self.first_order and not self.by_value and count < len(found):
            count, known = len(found), [(_masks(table), table, term) for table, term in found.items()]
            (argument,) = self.arguments
            row = {a: i for i, (a,) in enumerate(argument.arguments[0].tables)}
            for table in self.tables:
                asked = tuple(argument.tables[g][row[a]] for (g,), a in zip(self.points, table, strict=True))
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


class _WithTupleResults(FiniteType):
    """A function into a product is a pair of functions. It is stable, or definable, just when both of them are."""

    @cached_property
    def halves(self) -> list[FiniteType]:
        return [
            FiniteType(arrows(self.sources, τ), self.by_value, self.budget, self.numbers) for τ in self.target.parts()
        ]

    def _split(self, element: int) -> list[tuple[FiniteType, int]]:
        def half(d: Element, i: int, arguments: int) -> Element:
            if isinstance(d, Bottom) or not arguments:
                return project(d, i)
            return lambda x: half(d(x), i, arguments - 1)

        whole = self.domain.elements[element]
        return [(τ, τ.domain.index(half(whole, i, len(self.sources)))) for i, τ in enumerate(self.halves)]

    @property
    def first_order(self) -> bool:
        return all(half.first_order for half in self.halves)

    @property
    def understood(self) -> bool:
        return all(half.understood for half in self.halves)

    def is_stable(self, element: int) -> bool:
        return all(half.is_stable(i) for half, i in self._split(element))

    def is_definable(self, element: int) -> bool:
        return all(half.is_definable(i) for half, i in self._split(element))

    def _term(self, element: int, por: bool) -> Term | None:
        bodies = []
        for half, i in self._split(element):
            if not (term := half.term(i, por)):
                return None
            for _ in self.sources:
                ((_, term),) = term.parts()
            bodies.append(term)
        return self.function(Pair(*bodies))


def _parameter(i: int, σ: Type) -> str:
    letters = "fgh" if isinstance(σ, Arrow) else "pqr" if isinstance(σ, Product) else "xyw"
    return letters[i] if i < 3 else f"x{i + 1}"


def _answer(d: Element) -> Element | None:
    return None if isinstance(d, Bottom) else d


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
    if isinstance(domain, SmashProduct):
        first, second = (_flattened(factor, by_value) for factor in domain.factors)
        return [first[0] + second[0], *(a + b for a, b in product(first[1:], second[1:]))]
    if isinstance(domain, domains.Product):
        return [a + b for a, b in product(*(_flattened(factor, by_value) for factor in domain.factors.values()))]
    return [(_answer(d),) for d in domain.elements]


def _by_value_term(τ: Type, domain: Domain, element: Element, position: int = 0) -> Term:
    """By value at first order, a function can simply look at each argument as it comes."""
    if isinstance(element, Bottom):
        return omega()
    if isinstance(domain, SmashProduct):
        halves = zip(τ.parts(), domain.factors, element, strict=True)
        return Pair(*[_by_value_term(σ, factor, part, position) for σ, factor, part in halves])
    if not (isinstance(τ, Arrow) and isinstance(domain, Lift) and isinstance(space := domain.inner, FunctionSpace)):
        return literal(element)
    name = _parameter(position, τ.source)
    results = [_by_value_term(τ.target, space.target, element(x), position + 1) for x in space.arguments]
    branches = list(zip(map(part_values, space.arguments), results, strict=True))
    return Fun(name, None, _looking_at([part for part, _ in projections(Var(name), τ.source)], branches))


def _looking_at(questions: Sequence[Term], branches: Sequence[tuple[Sequence[Answer], Term]]) -> Term:
    """Ask those of the questions that matter, in order. There is a branch for each list of answers."""
    if all(term == branches[0][1] for _, term in branches):
        return branches[0][1]
    inner = [
        (answer, _looking_at(questions[1:], [(answers[1:], term) for answers, term in group]))
        for answer, group in groupby(branches, key=lambda branch: branch[0][0])
    ]
    return inner[0][1] if all(term == inner[0][1] for _, term in inner) else cases(questions[0], inner)
