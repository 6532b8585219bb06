"""What types denote.

⟦nat⟧ = ℕ⊥, or ℤ⊥      ⟦bool⟧ = 𝔹⊥      ⟦unit⟧ = 𝟙⊥
⟦σ -> τ⟧ = ⟦σ⟧ → ⟦τ⟧,  or by value (⟦σ⟧ ⊸ ⟦τ⟧)⊥
⟦σ * τ⟧ = ⟦σ⟧ × ⟦τ⟧,   or by value ⟦σ⟧ ⊗ ⟦τ⟧
"""

from domains import BOOL, INT, NAT, UNIT, Domain, FunctionSpace, Lift, Product, SmashProduct, StrictFunctionSpace
from domains.flat import integers, naturals
from operational.outcomes import Conventions
from operational.syntax import types


def domain_of(τ: types.Type, by_value: bool, numbers: Domain = NAT) -> Domain:
    """⟦τ⟧, with `numbers` for nat and for type variables.

    >>> domain_of(types.Arrow(types.NAT, types.BOOL), by_value=True)
    (ℕ⊥ ⊸ 𝔹⊥)⊥
    >>> domain_of(types.Product(types.NAT, types.UNIT), by_value=False, numbers=INT)
    ℤ⊥ × 𝟙⊥
    """
    if not τ.parts():
        return BOOL if τ == types.BOOL else UNIT if τ == types.UNIT else numbers
    D, E = [domain_of(part, by_value, numbers) for part in τ.parts()]
    if isinstance(τ, types.Product):
        return SmashProduct(D, E) if by_value else Product(D, E)
    return Lift(StrictFunctionSpace(D, E)) if by_value else FunctionSpace(D, E)


def numbers_of(conventions: Conventions, upto: int | None = None) -> Domain:
    """⟦nat⟧, or the part of it that is no further from 0 than `upto`."""
    whole, part = (INT, integers) if conventions.integers else (NAT, naturals)
    return whole if upto is None else part(upto)


def is_finite(τ: types.Type) -> bool:
    """Whether ⟦τ⟧ is."""
    pending = [τ]
    while pending:
        σ = pending.pop()
        if not σ.parts() and σ not in (types.BOOL, types.UNIT):
            return False
        pending += σ.parts()
    return True
