"""The typing rules, Γ ⊢ t : τ, run as inference: what a rule leaves open is an unknown."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from operational.errors import PcfError, Span, Spelt
from operational.limits import Budget
from operational.syntax.printer import show
from operational.syntax.terms import (
    COMPARISONS,
    PROJECTIONS,
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
    Definition,
    Fix,
    FixOp,
    Fun,
    Hole,
    If,
    Ifz,
    Let,
    LetUnit,
    Num,
    Pair,
    Por,
    Project,
    Rec,
    RecFun,
    Term,
    Unary,
    Unit,
    Var,
)
from operational.syntax.types import Arrow, Product, Type
from operational.typing.unification import (
    BOOL,
    NAT,
    UNIT,
    Mismatch,
    Node,
    Reader,
    arrow,
    from_type,
    instantiate,
    product,
    resolve,
    unify,
)

_UNARY = {"succ": ("Succ", NAT, NAT), "pred": ("Pred", NAT, NAT), "zero?": ("IsZ", NAT, BOOL)}
_UNARY["not"] = "Not", BOOL, BOOL
_principal: WeakKeyDictionary[Definition, Type] = WeakKeyDictionary()


class IllTyped(PcfError):
    within: Span | None = None
    """The term whose rule does not apply."""


class Inference:
    """One run of the rules. A variable that Γ lacks gets an unknown type, and joins `free`."""

    def __init__(self, free: dict[str, Type], budget: Budget, integers: bool = False) -> None:
        self.budget = budget
        self.integers = integers  # It decides only what the type of numbers is called.
        self.level = 0
        self.annotated: dict[Type, Node] = {}
        self.free = {x: self.given(τ) for x, τ in free.items()}
        self.bound: dict[str, list[tuple[Node, int | None]]] = {}  # With a level, it is a scheme.
        self.hole: tuple[dict[str, Node], Node] | None = None
        self.within: Term | None = None

    def rule(self, term: Term) -> tuple[str, Node]:
        """The name of the rule for `term`, and the type that it gives."""
        match term:
            case Num(n):
                return "Num" if n else "Zero", NAT
            case Bool(b):
                return "True" if b else "False", BOOL
            case Var(x):
                return "Var", self.lookup(x)
            case Unary(op, t):
                name, σ, τ = _UNARY[op]
                self.check(t, σ, f"{op} needs")
                return name, τ
            case Binary(op, t, u):
                self.check(t, NAT, f"{op} needs")
                self.check(u, NAT, f"{op} needs")
                return "Op", BOOL if op in COMPARISONS else NAT
            case If(b, t, u):
                self.check(b, BOOL, "if needs")
                return "If", self.check(u, self.infer(t), "the other branch has type")
            case Ifz(n, t, x, u):
                self.check(n, NAT, "ifz needs")
                return "Ifz", self.check(u, self.infer(t), "the other branch has type", {x: NAT} if x else {})
            case Fun(x, annotation, t):
                σ = self.given(annotation)
                return "Fun", arrow(σ, self.infer(t, {x: σ}))
            case App(f, u):
                σ, τ = self.function(f)
                self.check(u, σ, "the function takes")
                return "App", τ
            case FixOp(f):
                τ = Node(self.level)
                self.check(f, arrow(τ, τ), "fix needs")
                return "Fix", τ
            case Fix(x, annotation, t):
                τ = self.given(annotation)
                return "Y", self.check(t, τ, f"it defines {x}, which has type", {x: τ})
            case RecFun(f, x, source, target, t):
                σ, τ = self.given(source), self.given(target)
                self.check(t, τ, f"{f} returns", {f: arrow(σ, τ), x: σ})
                return "T-fun", arrow(σ, τ)
            case Rec(n, t, x, y, u):
                self.check(n, NAT, "rec needs")
                τ = self.infer(t)
                return "T-rec", self.check(u, τ, "the case for zero has type", {x: NAT, y: τ})
            case Let(x, t, u):
                σ = self.generalisable(t)
                return "Let", self.infer(u, {x: σ}, generalised=self.level)
            case Por(t, u):
                self.check(t, BOOL, "por needs")
                return "Por", self.check(u, BOOL, "por needs")
            case Pair(t, u):
                return "Pair", product(self.infer(t), self.infer(u))
            case Project(i, _):
                return PROJECTIONS[i].title(), self.pair(term)[i]
            case Unit():
                return "Unit", UNIT
            case LetUnit(t, u):
                self.check(t, UNIT, "the pattern () needs")
                return "LetUnit", self.infer(u)
            case Ascribed(t, annotation):
                return "Annot", self.check(t, self.given(annotation), "it is declared as")
            case Defined(definition):
                return "Def", self.abbreviation(definition)
            case Hole():
                if self.hole:
                    raise PcfError("a context has one hole only", term.at)
                self.hole = {x: types[-1][0] for x, types in self.bound.items() if types}, Node(0)
                return "Hole", self.hole[1]
        raise TypeError(f"not a term: {type(term).__name__}")

    def infer(self, term: Term, more: dict[str, Node] | None = None, generalised: int | None = None) -> Node:
        """The type of `term` under Γ and `more`."""
        self.budget.tick()
        for x, σ in (more or {}).items():
            self.bound.setdefault(x, []).append((σ, generalised))
        outer, self.within = self.within, term
        τ = self.conclude(term)
        self.within = outer
        for x in more or ():
            self.bound[x].pop()
        return τ

    def conclude(self, term: Term) -> Node:
        return self.rule(term)[1]

    def generalisable(self, term: Term) -> Node:
        """The type of the term that a `let` binds. Type variables first written in it are its own."""
        outer = self.annotated
        self.level, self.annotated = self.level + 1, dict(outer)
        σ = self.infer(term)
        self.level, self.annotated = self.level - 1, outer
        return σ

    def check(self, term: Term, wanted: Node, because: str, more: dict[str, Node] | None = None) -> Node:
        self.require(term, self.infer(term, more), wanted, because)
        return wanted

    def function(self, term: Term) -> tuple[Node, Node]:
        found = resolve(self.infer(term))
        if found.parts and found.form is Arrow:
            return found.parts
        σ, τ = Node(self.level), Node(self.level)
        self.require(term, found, arrow(σ, τ), "it is applied to an argument, which needs")
        return σ, τ

    def pair(self, projection: Project) -> tuple[Node, Node]:
        found, parts = resolve(self.infer(projection.pair)), (Node(self.level), Node(self.level))
        if found.parts and found.form is Product:
            return found.parts
        if isinstance(at := projection.at, Spelt) and (found.parts or found.ground):
            τ = _brief(Reader(self.integers).type(found))
            hint = "a pattern has the shape of what it takes apart, and (a, b, c) is (a, (b, c))"
            raise IllTyped(f"this pattern needs a pair where there is something of type {τ}", at, hint)
        self.require(projection.pair, found, product(*parts), f"{PROJECTIONS[projection.index]} needs")
        return parts

    def require(self, term: Term, found: Node, wanted: Node, because: str) -> None:
        try:
            unify(found, wanted, self.budget)
        except Mismatch as mismatch:
            reader = Reader(self.integers)
            σ, τ = _brief(reader.type(found)), _brief(reader.type(wanted))
            message = f"{show(term, limit=40)} has type {σ}, but {because} {τ}"
            error = IllTyped(f"{message}, and {mismatch}" if mismatch.args else message, term.at)
            error.hint = _hint(term, resolve(found), resolve(wanted), circular=bool(mismatch.args))
            error.within = (self.within or term).at
            raise error from None

    def given(self, annotation: Type | None) -> Node:
        return from_type(annotation, self.annotated, self.level) if annotation else Node(self.level)

    def lookup(self, name: str) -> Node:
        if not self.bound.get(name):
            return self.free.setdefault(name, Node(0))
        σ, generalised = self.bound[name][-1]
        return σ if generalised is None else instantiate(σ, generalised, self.level, self.budget)

    def abbreviation(self, definition: Definition) -> Node:
        if definition not in _principal:
            inner = Inference({}, self.budget, self.integers)
            τ = Reader().type(inner.infer(definition.body))
            if inner.hole:
                raise PcfError("a definition cannot hold a hole", definition.body.at)
            _principal[definition] = τ
        self.budget.spend(_principal[definition].size)
        return from_type(_principal[definition], {}, self.level)


def _hint(term: Term, found: Node, wanted: Node, circular: bool) -> str | None:
    """What may have gone wrong with a pair."""
    if Product not in (found.form, wanted.form):
        return None
    if circular:
        return "a pair cannot be a part of itself, since types are finite; for a stream, use a function of its index"
    if found.form is wanted.form:
        return None
    if isinstance(term, Pair):
        return "(a, b) is one pair; to give a function two arguments, write f a b"
    return "a function of a pair is applied as in f (a, b)" if wanted.form is Product else None


def _brief(τ: Type) -> str:
    text = str(τ)
    return text if len(text) < 200 else text[:200] + "…"
