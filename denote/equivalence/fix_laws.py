"""The equational laws of fix, by name, used as rewrites on normal forms.

unfolding    fix x. t        = t[fix x. t / x]
squaring     fix x. t        = fix x. t[t / x]
diagonal     fix x. fix y. t = fix x. t[x / y]
rolling      fix x. A[B]     = A[fix y. B[A[y] / x]]    where x is in B only
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from denote.symbolic.algebra import GaveUp
from denote.symbolic.core import binder_type, type_in
from denote.symbolic.normal_forms import normal_form
from operational.limits import Budget
from operational.outcomes import Conventions
from operational.syntax.substitution import fresh, replace_at, substitute
from operational.syntax.terms import Fix, Fun, Path, Term, Var, is_omega
from operational.syntax.types import Type

_ROUNDS = 2
_MAX_TERMS = 150
_MAX_SIZE = 300


def joined(left: Term, right: Term, conventions: Conventions, budget: Budget) -> list[str] | None:
    """The laws that take two normal forms to a common term, if a few do."""
    reached: list[dict[Term, list[str]]] = [{left: []}, {right: []}]
    for _ in range(_ROUNDS):
        for mine, theirs in (reached, reached[::-1]):
            for term, laws in list(mine.items()):
                for law, rewritten in _rewrites(term, term, (), {}) if term.size < _MAX_SIZE else ():
                    if len(mine) > _MAX_TERMS:
                        break
                    with suppress(GaveUp):
                        result = normal_form(rewritten, conventions, budget)
                        if result in theirs:
                            return [*laws, law, *reversed(theirs[result])]
                        mine.setdefault(result, [*laws, law])
    return None


def _rewrites(whole: Term, term: Term, path: Path, Γ: dict[str, Type]) -> Iterator[tuple[str, Term]]:
    if isinstance(term, Fun | Fix):
        Γ = {**Γ, term.name: binder_type(term)}
    if isinstance(term, Fix) and not is_omega(term):
        for law, result in _laws(term, Γ):
            yield law, replace_at(whole, path, result)
    for i, (_, part) in enumerate(term.parts()):
        yield from _rewrites(whole, part, (*path, i), Γ)


def _laws(fix: Fix, Γ: dict[str, Type]) -> Iterator[tuple[str, Term]]:
    x, τ, body = fix.name, fix.type, fix.body
    yield "unfolding", substitute(body, {x: fix})
    yield "squaring", Fix(x, τ, substitute(body, {x: body}))
    if isinstance(body, Fix):
        yield "the diagonal rule", Fix(x, τ, substitute(body.body, {body.name: Var(x)}))
    inner, path, between = body, list[int](), set[str]()
    while (
        len(
            holders := [(i, part) for i, (names, part) in enumerate(inner.parts()) if x in part.free and x not in names]
        )
        == 1
    ):
        between.update(inner.parts()[holders[0][0]][0])
        path.append(holders[0][0])
        inner = holders[0][1]
        if not isinstance(inner, Var) and inner.free.isdisjoint(between) and body.free.isdisjoint(between):
            y = fresh("y", body.free | between)
            rolled = Fix(y, type_in(inner, Γ), substitute(inner, {x: replace_at(body, tuple(path), Var(y))}))
            yield "rolling", replace_at(body, tuple(path), rolled)
