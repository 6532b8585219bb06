"""The instances of a lemma or hypothesis that say something about the calls at hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from denote.proofs.core import type_in
from denote.proofs.equations import Environment
from denote.proofs.goals import Goal, Hypothesis
from denote.proofs.rules import HOLE, Use
from denote.provers import polynomials
from denote.provers.calls import Call, Fact, calls_in, is_head, parts_of
from denote.provers.polynomials import TooLong
from denote.provers.scenes import Scene
from denote.provers.simplifying import Simplifier, simplified
from operational.syntax.substitution import substitute
from operational.syntax.terms import App, Binary, Fun, Let, Term, Var, spine
from operational.syntax.types import NAT, Arrow

Binding = dict[str, Term]

_MAX_WAYS, _MAX_INSTANCES = 5, 2


class Pattern:
    """A hypothesis, ready to be matched. Its variables are given names that no goal has."""

    def __init__(self, name: str, hypothesis: Hypothesis, goal: Goal, scene: Scene) -> None:
        s = self.statement = hypothesis.statement
        self.name, self.types = name, {f"?{x}": τ for x, τ in s.variables}
        marked: Binding = {x: Var(f"?{x}") for x, _ in s.variables}
        conditions = tuple(replace(c, term=substitute(c.term, marked)) for c in s.conditions if c.outcome == "value")
        own = scene.shop.scene(replace(goal, Γ={**goal.Γ, **self.types}, conditions=conditions))
        self.sides = [simplified(substitute(side, marked), own) for side in (s.left, s.right)]
        self.calls = [call for side in self.sides for call in calls_in(side, own)]
        inner = {t for call in self.calls for argument in call.arguments for t in parts_of(argument)}
        self.triggers = [call for call in self.calls if call.term not in inner or isinstance(call.head, Var)]
        self.measure, self.measured = hypothesis.measure, {x for part in hypothesis.measure for x in part.free}
        self.is_lemma = not hypothesis.mentions and not hypothesis.measure
        self.needed = {x for t in (*hypothesis.measure, *(c.term for c in s.conditions)) for x in t.free}

    def facts(self, call: Call, others: Sequence[Call], scene: Scene) -> list[Fact]:
        """The instances in which `call` comes up. The `others` may supply the variables that it leaves open."""
        found: list[Fact] = []
        bindings: dict[tuple[Term, ...], Binding] = {}
        for mine in [mine for mine in self.triggers if mine.head == call.head]:
            if len(call.arguments) < len(mine.arguments):
                found += self.as_functions(mine, call, scene)
            elif len(call.arguments) == len(mine.arguments):
                all_ways = (
                    b for start in self.bindings(mine, call, {}, scene) for b in self.whole(start, others, scene)
                )
                for binding in islice(all_ways, _MAX_WAYS):
                    if (key := tuple(binding[x] for x in self.types)) not in bindings and self.fits(
                        mine, call, binding, scene
                    ):
                        bindings[key] = binding
        known = {simplified(other.term, scene, canonical=True) for other in others}

        def novelty(binding: Binding) -> int:
            """An instance that brings in few new calls is the likelier one."""
            calls = [
                substitute(c.term, binding) for c in self.calls if c.term.free <= scene.Γ.keys() | self.types.keys()
            ]
            return sum(simplified(t, scene, canonical=True) not in known for t in calls)

        facts = (self.fact(binding, HOLE, scene) for binding in sorted(bindings.values(), key=novelty))
        return [*found, *islice(filter(None, facts), _MAX_INSTANCES)]

    def as_functions(self, mine: Call, call: Call, scene: Scene) -> Iterator[Fact]:
        """Where the call lacks arguments, a whole side may be used as a function of them."""
        rest = mine.arguments[len(call.arguments) :]
        open_ones = [x for x in self.types if Var(x) in rest]
        if mine.term in self.sides and list(rest) == list(map(Var, open_ones)):
            for found in self.bindings(mine._replace(arguments=mine.arguments[: -len(rest)]), call, {}, scene):
                binding = self.defaults(scene) | found
                binding = {x: t for x, t in binding.items() if x not in open_ones}
                whole = len(binding) + len(rest) == len(self.types) and self.needed.isdisjoint(x[1:] for x in open_ones)
                if whole and (fact := self.fact(binding, call.place, scene)):
                    yield fact

    def fact(self, binding: Binding, place: Term, scene: Scene) -> Fact | None:
        use = Use(self.name, tuple((x[1:], binding[x]) for x in self.types if x in binding), place)
        needs, measured = scene.situation.instance(use)[0], [t for x, t in use.instance if x in self.measured]
        plain = self.measured and not any(isinstance(t, App) for term in measured for t in parts_of(term))
        if plain and not scene.entails(scene.situation.smaller(self.measure, _values(use, scene))):
            return None
        if scene.excludes(needs):
            return None
        sides = self.sides
        for x in reversed([x for x in self.types if x not in binding]):
            sides = [Fun(x[1:], self.types[x], substitute(side, {x: Var(x[1:])})) for side in sides]
        left, right = (simplified(Let(HOLE.name, substitute(side, binding), place), scene) for side in sides)
        return Fact(use, left, self.statement.relation, right)

    def defaults(self, scene: Scene) -> Binding:
        return {x: Var(x[1:]) for x, τ in self.types.items() if scene.Γ.get(x[1:]) == τ}

    def whole(self, binding: Binding, others: Sequence[Call], scene: Scene) -> Iterator[Binding]:
        """Variables that are left open stand for themselves, or come from another call."""
        if len(completed := self.defaults(scene) | binding) == len(self.types):
            yield completed
        open_ones = self.types.keys() - binding.keys()
        mine = next((c for c in self.calls if not c.term.free.isdisjoint(open_ones)), None)
        for call in reversed(others):
            if mine and (call.head, len(call.arguments)) == (mine.head, len(mine.arguments)):
                for more in self.bindings(mine, call, binding, scene):
                    if len(more) > len(binding) and self.fits(mine, call, more, scene):
                        yield from self.whole(more, others, scene)

    def bindings(self, mine: Call, call: Call, start: Binding, scene: Scene) -> list[Binding]:
        binding, sums = dict(start), list[tuple[Term, Term]]()

        def match(pattern: Term, term: Term) -> None:
            (head, patterns), (other, terms) = spine(pattern), spine(term)
            if isinstance(pattern, Var) and pattern.name in self.types:
                if type_in(term, scene.Γ) == self.types[pattern.name]:
                    binding.setdefault(pattern.name, term)
            elif isinstance(pattern, Binary):
                sums.append((pattern, term))
            elif len(patterns) == len(terms) > 0 and (head == other or isinstance(head, Var)):
                for p, t in zip((head, *patterns), (other, *terms), strict=True):
                    match(p, t)

        for pair in sorted(zip(mine.arguments, call.arguments, strict=True), key=lambda pair: pair[0].size):
            match(*pair)
        found = [binding]
        for pattern, term in sums:
            found = [more for b in found for more in list(self.solved(pattern, term, b, scene)) or [b]]
        return found

    def solved(self, pattern: Term, term: Term, binding: Binding, scene: Scene) -> Iterator[Binding]:
        """Ways to make an arithmetical pattern equal a term: by its form, or by solving for one variable."""
        unknowns = [x for x in self.types if x in pattern.free and x not in binding]
        if not unknowns or type_in(term, scene.Γ) != NAT:
            return
        if (alike := _by_form(pattern, term, unknowns)) and all(
            type_in(t, scene.Γ) == self.types[x] for x, t in alike.items()
        ):
            yield binding | alike
        simplifier = Simplifier(scene)
        for x in unknowns:
            others = {y: t for y, t in (self.defaults(scene) | binding).items() if y != x and y in pattern.free}
            if self.types[x] != NAT or not (pattern.free & self.types.keys()) - {x} <= others.keys():
                continue
            with suppress(TooLong):
                marked = _signed(substitute(pattern, others), simplifier)
                ((own,),) = scene.shop.atoms.polynomial(Var(x))
                factor, rest = marked.pop((own,), 0), polynomials.add(simplifier.polynomial(term), marked, -1)
                if factor and not any(x in atom.free for atom in scene.shop.atoms.of(marked)):
                    value = polynomials.quotient(polynomials.add({}, rest, 1 if factor > 0 else -1), abs(factor))
                    if value is not None:
                        yield binding | others | {x: scene.shop.atoms.term(value)}

    def fits(self, mine: Call, call: Call, binding: Binding, scene: Scene) -> bool:
        """False if some plain argument is not shown to be the call's."""
        for pattern, term in zip(mine.arguments, call.arguments, strict=True):
            wanted = substitute(pattern, binding)
            if wanted is term or not wanted.free <= scene.Γ.keys() or isinstance(type_in(term, scene.Γ), Arrow):
                continue
            plain = not any(is_head(t, scene) for side in (wanted, term) for t in parts_of(side))
            if plain and not scene.never(Binary("!=", wanted, term) if type_in(term, scene.Γ) == NAT else Var("")):
                return type_in(term, scene.Γ) != NAT
        return True


def _values(use: Use, scene: Scene) -> Environment:
    situation = scene.situation
    return situation.ρ | {x: situation.meaning(t, situation.ρ) for x, t in use.instance}


def _by_form(pattern: Term, term: Term, unknowns: Sequence[str]) -> Binding:
    if isinstance(pattern, Var):
        return {pattern.name: term} if pattern.name in unknowns else {}
    if isinstance(pattern, Binary) and isinstance(term, Binary) and pattern.op == term.op:
        return _by_form(pattern.right, term.right, unknowns) | _by_form(pattern.left, term.left, unknowns)
    return {}


def _signed(term: Term, simplifier: Simplifier) -> polynomials.Polynomial:
    """Its polynomial, if no subtraction stops at 0."""
    if isinstance(term, Binary) and term.op in "+-":
        left, right = _signed(term.left, simplifier), _signed(term.right, simplifier)
        return polynomials.add(left, right, 1 if term.op == "+" else -1)
    return simplifier.polynomial(term)
