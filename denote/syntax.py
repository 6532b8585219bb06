"""The constructors of terms and types, for a semantics of your own. They are made for `match`.

>>> from denote import parse
>>> match parse("f 1"):
...     case App(Var(name), Num(n)): print(name, n)
f 1
"""

from operational.syntax.terms import (
    App,
    Binary,
    Bool,
    Fix,
    FixOp,
    Fun,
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
    Unary,
    Unit,
    Var,
)
from operational.syntax.types import BOOL, INT, NAT, UNIT, Arrow, Product

__all__ = [
    "BOOL",
    "INT",
    "NAT",
    "UNIT",
    "App",
    "Arrow",
    "Binary",
    "Bool",
    "Fix",
    "FixOp",
    "Fun",
    "If",
    "Ifz",
    "Let",
    "LetUnit",
    "Num",
    "Pair",
    "Por",
    "Product",
    "Project",
    "Rec",
    "RecFun",
    "Unary",
    "Unit",
    "Var",
]
