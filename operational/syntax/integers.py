"""What a term shows of its kind of number."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from operational.errors import PcfError, Span, Spelt
from operational.limits import deep
from operational.syntax.operators import MINUS
from operational.syntax.terms import MONUS, Ascribed, Binary, Fix, Fun, Num, RecFun, Term, subterms
from operational.syntax.types import INT, NAT, Type, map_leaves

_NAT = r"(?<![\w'])(?:nat|Nat|ℕ|N|num|ι)(?![\w'])"


class MixedNumbers(PcfError):
    """A program about ℤ writes nat."""


def writes(τ: Type, number: Type) -> bool:
    """Whether τ holds the type of numbers, under the name that `number` has."""
    return re.search(rf"(?<![\w']){number}(?![\w'])", str(τ)) is not None


def sign_of_integers(term: Term) -> Term | None:
    """The first subterm that belongs on ℤ alone."""
    for t in subterms(term):
        negative = (isinstance(t, Num) and t.value < 0) or (isinstance(t.at, Spelt) and t.at.written == MINUS)
        if negative or (isinstance(t, Binary) and t.op == MONUS) or any(writes(τ, INT) for τ in _types(t).values()):
            return t
    return None


def refuse_nat(term: Term) -> None:
    """Raises `MixedNumbers` if the term, or a definition that it uses, writes nat."""
    for t in subterms(term):
        if any(writes(τ, NAT) for τ in _types(t).values()):
            raise MixedNumbers("this writes nat, but the numbers of the program are int", t.at and _word_in(t.at))


def with_int(τ: Type) -> Type:
    return map_leaves(τ, lambda leaf: INT if leaf == NAT else leaf)


@deep
def written_with_int(term: Term) -> Term:
    """The same term, to be printed on ℤ. One that was built, and not read, may have nat in its annotations."""
    done: dict[int, Term] = {}

    def visit(t: Term) -> Term:
        if id(t) not in done:
            types: dict[str, Any] = {name: with_int(τ) for name, τ in _types(t).items()}
            done[id(t)] = replace(t.map(visit), **types) if types else t.map(visit)
        return done[id(t)]

    return visit(term)


def _types(term: Term) -> dict[str, Type]:
    """Its annotations, by the names of their fields."""
    match term:
        case Fun(_, τ, _) | Fix(_, τ, _) | Ascribed(_, τ) if τ:
            return {"type": τ}
        case RecFun(_, _, source, target, _):
            return {name: σ for name, σ in (("source", source), ("target", target)) if σ}
    return {}


def _word_in(at: Span) -> Span:
    found = re.search(_NAT, at.text)
    return Span(at.source, at.start + found.start(), at.start + found.end()) if found else at
