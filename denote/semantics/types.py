"""What types denote:  ⟦nat⟧ = ℕ⊥,  ⟦bool⟧ = 𝔹⊥,  ⟦σ -> τ⟧ = ⟦σ⟧ → ⟦τ⟧, or by value (⟦σ⟧ ⊸ ⟦τ⟧)⊥."""

from domains import BOOL, NAT, Domain, FunctionSpace, Lift, StrictFunctionSpace
from operational.syntax import types


def domain_of(τ: types.Type, by_value: bool, numbers: Domain = NAT) -> Domain:
    """⟦τ⟧, with `numbers` for nat and for type variables.

    >>> domain_of(types.Arrow(types.NAT, types.BOOL), by_value=True)
    (ℕ⊥ ⊸ 𝔹⊥)⊥
    """
    if not isinstance(τ, types.Arrow):
        return BOOL if τ == types.BOOL else numbers
    source, target = domain_of(τ.source, by_value, numbers), domain_of(τ.target, by_value, numbers)
    return Lift(StrictFunctionSpace(source, target)) if by_value else FunctionSpace(source, target)
