"""Domain theory, with no programming language in sight.

>>> chain = kleene_chain(lambda f: lambda n: 0 if n == 0 else 2 + f(n - 1))
>>> double = FunctionSpace(NAT, NAT).lub(chain)
>>> double(21)
42

The laws of the constructions can be counted. Currying, for one:

>>> FunctionSpace(BOOL * BOOL, BOOL).size, FunctionSpace(BOOL, FunctionSpace(BOOL, BOOL)).size
(197, 197)
>>> StrictFunctionSpace(Lift(BOOL), BOOL).size == FunctionSpace(BOOL, BOOL).size
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

from domains.constructions import Domain, Product, Sum, Tagged
from domains.elements import BOTTOM, Bottom, Lazy, force
from domains.environments import Environment
from domains.flat import BOOL, INT, NAT, UNIT, Discrete, Flat, integers, naturals
from domains.functions import cond, parallel_or, project, strict, strict2
from domains.kleene import Iteration, fix, kleene_chain
from domains.lifting import CoalescedSum, Lift, SmashProduct
from domains.orders import InfiniteError, TooLargeError
from domains.spaces import FunctionSpace, StrictFunctionSpace

_ON_DEMAND = {  # No term's meaning needs these, so they are imported when they are asked for.
    "Endofunction": "fixed_points",
    "Poset": "posets",
    "Powerset": "posets",
    "SIERPINSKI": "posets",
    "read_domain": "notation",
    "read_element": "element_notation",
}

if TYPE_CHECKING:
    from domains.element_notation import read_element
    from domains.fixed_points import Endofunction
    from domains.notation import read_domain
    from domains.posets import SIERPINSKI, Poset, Powerset
else:

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'domains' has no attribute {name!r}")
        return getattr(import_module(f"domains.{_ON_DEMAND[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *_ON_DEMAND]


__all__ = [
    "BOOL",
    "BOTTOM",
    "INT",
    "NAT",
    "SIERPINSKI",
    "UNIT",
    "Bottom",
    "CoalescedSum",
    "Discrete",
    "Domain",
    "Endofunction",
    "Environment",
    "Flat",
    "FunctionSpace",
    "InfiniteError",
    "Iteration",
    "Lazy",
    "Lift",
    "Poset",
    "Powerset",
    "Product",
    "SmashProduct",
    "StrictFunctionSpace",
    "Sum",
    "Tagged",
    "TooLargeError",
    "cond",
    "fix",
    "force",
    "integers",
    "kleene_chain",
    "naturals",
    "parallel_or",
    "project",
    "read_domain",
    "read_element",
    "strict",
    "strict2",
]
