"""The types of a term's binders, and the functional of each fix in it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from denote.proofs.tuples import functions_in
from denote.working.denoting.blackboard import raised
from denote.working.denoting.expressions import BOTTOM, Named, Sign
from operational.limits import Budget
from operational.syntax.printer import Level
from operational.syntax.substitution import fresh, substitute
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Defined,
    Definition,
    Fix,
    FixOp,
    Fun,
    Hole,
    If,
    Ifz,
    Num,
    Pair,
    Rec,
    RecFun,
    Term,
    Var,
    is_omega,
    unfold,
)
from operational.syntax.types import NAT, Arrow, Type, at_nat, map_leaves
from operational.typing.rules import Inference
from operational.typing.unification import Node, Reader, arrow, unify


class Types(Inference):
    """The type at which each part of a term is used. As in the answer, its own type variables become nat."""

    def __init__(self, term: Term, free: Mapping[str, Type], budget: Budget) -> None:
        super().__init__(dict(free), budget)
        self.uses: dict[int, list[tuple[Node, dict[str, Node]]]] = {}
        self.reader, self.numeric = Reader(), set[Type]()
        for node in (self.infer(term), *self.free.values(), *(self.hole or ())[1:]):
            map_leaves(self.reader.type(node), self.note)

    def note(self, leaf: Type) -> Type:
        self.numeric.add(leaf)
        return leaf

    def conclude(self, term: Term) -> Node:
        if isinstance(term, Named):
            return self.hole[1] if self.hole else super().conclude(Hole())
        τ = super().conclude(term)
        around = term.free if isinstance(term, Fix | FixOp | RecFun | Rec) else ()
        scope = {x: self.bound[x][-1][0] if self.bound.get(x) else self.free[x] for x in around}
        self.uses.setdefault(id(term), []).append((τ, scope))
        return τ

    def abbreviation(self, definition: Definition) -> Node:
        outer, self.annotated = self.annotated, {}
        τ = self.infer(definition.body)
        self.annotated = outer
        return τ

    def read(self, node: Node) -> Type:
        return map_leaves(self.reader.type(node), lambda leaf: at_nat(leaf) if leaf in self.numeric else leaf)

    def of(self, term: Term) -> Type | None:
        """None if it is used at several types, or nothing fixes it."""
        found = {self.read(τ) for τ, _ in self.uses.get(id(term), ())}
        return τ if len(found) == 1 and (τ := found.pop()).closed else None

    def include(self, written: Term, fix: Fix) -> None:
        """Type the fix that some recursion is read as."""
        τ, scope = self.uses[id(written)][0]
        found = self.infer(fix, scope)
        unify(found, arrow(self.given(NAT), τ) if isinstance(written, Rec) else τ, self.budget)

    def first(self, term: Term) -> tuple[Type, dict[str, Type]]:
        """For a recursion, where it is first used: its type, and those of its free variables."""
        τ, scope = self.uses[id(term)][0]
        return at_nat(self.read(τ)), {x: at_nat(self.read(σ)) for x, σ in scope.items()}


@dataclass(frozen=True, eq=False)
class Recursion:
    """fix F, where F(variable) = ⟦body⟧. It depends on the `captured` variables."""

    letter: str
    variable: str
    body: Term
    type: Type
    captured: dict[str, Type]
    limit: Sign
    settled: bool
    """Whether `type` is the only one at which it is used."""
    members: dict[Term, str]
    """For a recursion of several names, the projections of the variable that they stand for."""

    def functional(self) -> Term:
        """F(f)"""
        return Sign(f"{self.letter}({', '.join(self.members.values()) or self.variable})", (), self.body)()

    def iterate(self, k: Term, exponent: str) -> Term:
        """Fᵏ(⊥), which a recursion on k gives."""
        taken = self.body.free | k.free | {self.variable}
        stage, j = Var(fresh("stage", taken)), Var(fresh("j", taken))
        following = substitute(self.body, {self.variable: App(stage, Binary("-", j, Num(1)))})
        stages = Fix(stage.name, None, Fun(j.name, None, If(Binary("=", j, Num(0)), BOTTOM, following)))
        return Sign(f"{self.letter}{raised(exponent)}(⊥)", tuple(self.captured), App(stages, k))()


def functional_of(term: Term, integers: bool = False) -> tuple[str, Term] | None:
    """The variable and the body of a recursion. For `rec`, that of the function which it applies to its number."""
    match term:
        case _ if is_omega(term):
            return None
        case Fix(f, _, body) | FixOp(Fun(f, _, body)):
            return f, body
        case RecFun(f, x, σ, _, body):
            return f, Fun(x, σ, body)
        case FixOp(t):
            f = fresh(inner.name if isinstance(inner := unfold(t), Fun) else "x", t.free)
            return f, App(t, Var(f))
        case Rec(_, t, x, y, u):
            taken = t.free | u.free | {x, y}
            r, n, m = fresh("r", taken), fresh("n", taken), x if x != y else fresh(x, taken)
            cases = Ifz(Var(n), t, m, substitute(u, {y: App(Var(r), Var(m))}))
            return r, Fun(n, None, If(Binary("<", Var(n), Num(0)), BOTTOM, cases) if integers else cases)
    return None


def recursion(
    term: Term, letter: str, environment: tuple[str, ...], types: Types, integers: bool, name: str | None = None
) -> Recursion:
    """With a `name`, it is that definition applied to all of the environment."""
    found = functional_of(term, integers)
    assert found
    (f, body), (τ, scope) = found, types.first(term)
    fix, settled = Fix(f, None, body), types.of(term) is not None
    if isinstance(term, Rec | RecFun):
        types.include(term, fix)
    captured = {x: scope[x] for x in dict.fromkeys(environment) if x in fix.free}
    manifest, inner = int(isinstance(body, Pair) and bool(functions_in(body))), body
    while isinstance(inner, Fun):
        manifest, inner = manifest + 1, inner.body
    if name:
        text = f"⟦{name}⟧" + "".join(f"({{{i}}})" for i in range(len(environment)))
        limit = Sign(text, environment, fix, inner=Level.ANY, manifest=manifest)
    else:
        limit = Sign(f"fix {letter}", tuple(captured), fix, Level.APPLICATION, manifest=manifest)
    τ = Arrow(NAT, τ) if isinstance(term, Rec) else τ
    return Recursion(letter, f, body, τ, captured, limit, settled, term.named_parts() if isinstance(term, Fix) else {})


def as_recursion(defined: Defined) -> tuple[tuple[str, ...], Term] | None:
    """If a definition is `fun x₁ … xₙ. fix …`: those variables, and the fix."""
    names, term = list[str](), defined.definition.body
    while isinstance(term, Fun | Ascribed):
        names += [term.name] if isinstance(term, Fun) else []
        term = term.body if isinstance(term, Fun) else term.term
    plain = len(set(names)) == len(names) and isinstance(term, Fix | FixOp | RecFun) and functional_of(term)
    return (tuple(names), term) if plain else None
