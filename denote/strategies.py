"""Hypothesis strategies for types, terms, contexts, elements of domains, and near misses.

Pairs and unit are made only with `pairs=True`, or where a type that is given holds them. With `numbers="int"`,
there are negative numerals and both kinds of subtraction.

>>> from hypothesis import find
>>> import denote
>>> denote.type_of(find(terms("nat -> bool"), lambda term: True)).type
nat -> bool
"""

from __future__ import annotations

from collections.abc import Mapping
from random import Random

from hypothesis import strategies as st

from denote.generation.annotations import with_numbers
from denote.generation.definitions import written_out
from denote.generation.near_misses import changes, checked_type, is_annotated
from denote.generation.random_terms import Generator, visible
from denote.semantics.embedding import embed
from domains.elements import Element
from operational.errors import PcfError, Source
from operational.outcomes import Conventions
from operational.syntax.programs import read_type
from operational.syntax.terms import Term
from operational.syntax.types import Type, at_nat

__all__ = ["contexts", "elements", "near_misses", "programs", "terms", "types"]

TypeLike = Type | str
_ELEMENT_DEPTH = 6


def types(order: int = 2, *, pairs: bool = False) -> st.SearchStrategy[Type]:
    """Closed types, with functions nested `order` deep at most."""
    return _generators(pairs=pairs).map(lambda generator: generator.type(order))


def terms(
    type: TypeLike,
    free: Mapping[str, TypeLike] | None = None,
    *,
    size: int = 15,
    por: bool = False,
    pairs: bool = False,
    numbers: str = "nat",
) -> st.SearchStrategy[Term]:
    """Terms of a type in a typing context, with about `size` nodes at most."""
    τ, Γ = _type(type), visible({x: _type(σ) for x, σ in (free or {}).items()})
    return st.builds(
        lambda generator, n: with_numbers(generator.term(τ, Γ, n), numbers == "int"),
        _generators(por, pairs=pairs, numbers=numbers),
        st.integers(1, size),
    )


def programs(
    *, strategy: str = "name", por: bool = False, pairs: bool = False, numbers: str = "nat"
) -> st.SearchStrategy[Term]:
    """The closed terms that `check` tries. Many hold a recursion that recurs and then ends."""
    made = _generators(por, strategy == "value", pairs, numbers).map(Generator.program)
    return made.map(lambda term: with_numbers(written_out(term), numbers == "int"))


def contexts(
    hole: TypeLike,
    free: Mapping[str, TypeLike] | None = None,
    type: TypeLike = "nat",
    *,
    size: int = 10,
    pairs: bool = False,
    numbers: str = "nat",
) -> st.SearchStrategy[Term]:
    """Closed contexts of a type, for a term of type `hole` whose free variables they bind."""
    τ, σ, captured = _type(type), _type(hole), {x: _type(σ) for x, σ in (free or {}).items()}
    generators = _generators(pairs=pairs, numbers=numbers)
    made = st.builds(lambda generator, n: generator.context(τ, σ, captured, n), generators, st.integers(1, size))
    return made.map(lambda context: with_numbers(context, numbers == "int"))


def elements(type: TypeLike, *, strategy: str = "name", numbers: str = "nat") -> st.SearchStrategy[Element]:
    """Elements of ⟦type⟧, ⊥ among them: approximants of terms, with `por` by name."""
    conventions = Conventions(by_value=strategy == "value", integers=numbers == "int")
    made = terms(type, size=8, por=not conventions.by_value, numbers=numbers)
    return st.builds(lambda t, k: embed(t, conventions, k)({}), made, st.integers(0, _ELEMENT_DEPTH))


def near_misses(*, pairs: bool = False) -> st.SearchStrategy[Term]:
    """Closed terms with no type, each a single change away from one that has."""
    missed = programs(pairs=pairs).filter(is_annotated).map(lambda t: [u for u in changes(t) if not checked_type(u)])
    return missed.filter(bool).flatmap(st.sampled_from)


def _generators(
    por: bool = False, by_value: bool = False, pairs: bool = False, numbers: str = "nat"
) -> st.SearchStrategy[Generator]:
    """Hypothesis's own choices shrink well but lean to the trivial, so half are made from a plain seed."""
    if numbers not in ("nat", "int"):
        raise PcfError(f"numbers must be nat or int, not {numbers!r}")
    sources = st.randoms(use_true_random=False) | st.integers(0, 2**64).map(Random)
    return sources.map(lambda random: Generator(random, by_value, por, pairs=pairs, integers=numbers == "int"))


def _type(τ: TypeLike) -> Type:
    return at_nat(read_type(Source("<type>", τ)) if isinstance(τ, str) else τ)
