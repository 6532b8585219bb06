"""The semantic equations:  ⟦Γ ⊢ t : τ⟧ : ⟦Γ⟧ → ⟦τ⟧.

Each case builds ⟦t⟧, a function on environments ρ, from the denotations of t's parts and nothing else.
A capital letter is the denotation of the small one: T is ⟦t⟧.

`Lazy(U, ρ)` is just U(ρ), worked out when `force` looks at it. Read past both.

The model M supplies what depends on a choice: the operations succ⊥, pred⊥, …; how far `fix` iterates; and
`function` and `pair`, which change nothing by name, and by value are strict. Nothing else tells the two
strategies apart.
"""

from collections.abc import Callable

from denote.semantics.model import Model
from domains import Environment, Lazy, cond, force, project, strict, strict2
from domains.elements import Element
from operational.syntax.terms import (
    App,
    Ascribed,
    Binary,
    Bool,
    Defined,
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

Denotation = Callable[[Environment], Element]


def meaning(term: Term, M: Model) -> Denotation:
    """⟦term⟧"""
    M.mind_the_bounds()
    match term:
        # ⟦0⟧(ρ) = 0    ⟦true⟧(ρ) = true    ⟦false⟧(ρ) = false
        case Num(c) | Bool(c):
            return lambda ρ: M.constant(c)

        # ⟦succ(t)⟧(ρ) = succ⊥(⟦t⟧(ρ)), and likewise for pred, zero? and not
        case Unary(op, t):
            T, operation = meaning(t, M), strict(M.operations[op])
            return lambda ρ: operation(T(ρ))

        # ⟦if b then t else u⟧(ρ) = if(⟦b⟧(ρ), ⟦t⟧(ρ), ⟦u⟧(ρ))
        case If(b, t, u):
            B, T, U = meaning(b, M), meaning(t, M), meaning(u, M)
            return lambda ρ: cond(B(ρ), T, U)(ρ)

        # ⟦x⟧(ρ) = ρ(x)
        case Var(x):
            return lambda ρ: force(ρ[x])

        # ⟦t u⟧(ρ) = (⟦t⟧(ρ))(⟦u⟧(ρ))
        case App(t, u):
            T, U = meaning(t, M), meaning(u, M)
            return lambda ρ: T(ρ)(Lazy(U, ρ))

        # ⟦fun x. t⟧(ρ) = λd. ⟦t⟧(ρ[x ↦ d])
        case Fun(x, _, t):
            T = meaning(t, M)
            return lambda ρ: M.function(lambda d: T(ρ.bind(x, d)))

        # ⟦fix(t)⟧(ρ) = fix(⟦t⟧(ρ))
        case FixOp(t):
            T = meaning(t, M)
            return lambda ρ: M.fix(T(ρ), term)

        # That is all of Cambridge's PCF. The rest is what the other courses add.

        # ⟦t + u⟧(ρ) = ⟦t⟧(ρ) +⊥ ⟦u⟧(ρ), and likewise for - * / and the comparisons
        case Binary(op, t, u):
            T, U, operator = meaning(t, M), meaning(u, M), strict2(M.operations[op])
            return lambda ρ: operator(T(ρ), Lazy(U, ρ))

        # ⟦ifz(n; t; x. u)⟧(ρ) = ⟦t⟧(ρ) where ⟦n⟧(ρ) = 0, and ⟦u⟧(ρ[x ↦ k]) where ⟦n⟧(ρ) = k + 1
        case Ifz(n, t, y, u):
            N, T, U = meaning(n, M), meaning(t, M), meaning(u, M)
            return lambda ρ: strict(lambda k: U(ρ.bind(y, k - 1) if y else ρ) if k else T(ρ))(N(ρ))

        # ⟦fix x. t⟧(ρ) = fix(λd. ⟦t⟧(ρ[x ↦ d]))
        case Fix(x, _, t):
            T = meaning(t, M)
            return lambda ρ: M.fix(lambda d: T(ρ.bind(x, d)), term)

        # ⟦fun{σ; τ}(f.x.t)⟧ = ⟦fix f. fun x. t⟧
        case RecFun(f, x, _, _, t):
            T = meaning(t, M)
            return lambda ρ: M.fix(lambda g: M.function(lambda d: T(ρ.bind(f, g).bind(x, d))), term)

        # ⟦rec{t; x.y.u}(n)⟧(ρ) = r⊥(⟦n⟧(ρ)), where r(0) = ⟦t⟧(ρ) and r(k + 1) = ⟦u⟧(ρ[x ↦ k, y ↦ r(k)])
        case Rec(n, t, x, y, u):
            N, T, U = meaning(n, M), meaning(t, M), meaning(u, M)
            return lambda ρ: strict(M.rec(Lazy(T, ρ), lambda k, r: U(ρ.bind(x, k).bind(y, r))))(N(ρ))

        # ⟦let x = t in u⟧ = ⟦(fun x. u) t⟧
        case Let(x, t, u):
            T, U = meaning(t, M), meaning(u, M)
            return lambda ρ: M.function(lambda d: U(ρ.bind(x, d)))(Lazy(T, ρ))

        # ⟦(t, u)⟧(ρ) = (⟦t⟧(ρ), ⟦u⟧(ρ))
        case Pair(t, u):
            T, U = meaning(t, M), meaning(u, M)
            return lambda ρ: M.pair(Lazy(T, ρ), Lazy(U, ρ))

        # ⟦fst t⟧(ρ) = π₁(⟦t⟧(ρ))    ⟦snd t⟧(ρ) = π₂(⟦t⟧(ρ))
        case Project(i, t):
            T = meaning(t, M)
            return lambda ρ: project(T(ρ), i)

        # ⟦()⟧(ρ) = ()
        case Unit():
            return lambda ρ: ()

        # ⟦let () = t in u⟧(ρ) = ⟦u⟧(ρ) where ⟦t⟧(ρ) = ()
        case LetUnit(t, u):
            T, U = meaning(t, M), meaning(u, M)
            return lambda ρ: strict(lambda _: U(ρ))(T(ρ))

        # ⟦por t u⟧(ρ) = por(⟦t⟧(ρ), ⟦u⟧(ρ))
        case Por(t, u):
            T, U = meaning(t, M), meaning(u, M)
            return lambda ρ: M.por(Lazy(T, ρ), Lazy(U, ρ))

        # ⟦(t : τ)⟧ = ⟦t⟧, and a name for t means what t does
        case Ascribed(t, _):
            return meaning(t, M)
        case Defined(definition):
            shared = M.shared(definition, lambda ρ: meaning(definition.body, M)(ρ))
            return lambda ρ: force(shared)

        # ⟦[-]⟧(d) = d. A context is read in a model that holds d.
        case Hole():
            return M.hole
    raise TypeError(f"not a term: {type(term).__name__}")
