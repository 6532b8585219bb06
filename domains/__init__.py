"""Domain theory, with no programming language in sight.

>>> chain = kleene_chain(lambda f: lambda n: 0 if n == 0 else 2 + f(n - 1))
>>> double = FunctionSpace(NAT, NAT).lub(chain)
>>> double(21)
42
"""

from domains.elements import BOTTOM, Bottom, Lazy, force
from domains.environments import Environment
from domains.functions import cond, parallel_or, strict, strict2
from domains.kleene import Iteration, fix, kleene_chain
from domains.orders import BOOL, NAT, Domain, Flat, InfiniteError, Lift, Product, TooLargeError, naturals
from domains.spaces import FunctionSpace, StrictFunctionSpace

__all__ = [
    "BOOL",
    "BOTTOM",
    "NAT",
    "Bottom",
    "Domain",
    "Environment",
    "Flat",
    "FunctionSpace",
    "InfiniteError",
    "Iteration",
    "Lazy",
    "Lift",
    "Product",
    "StrictFunctionSpace",
    "TooLargeError",
    "cond",
    "fix",
    "force",
    "kleene_chain",
    "naturals",
    "parallel_or",
    "strict",
    "strict2",
]
