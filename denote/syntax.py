"""The constructors of terms and types, for a semantics of your own. They are made for `match`.

>>> from denote import parse
>>> match parse("f 1"):
...     case App(Var(name), Num(n)): print(name, n)
f 1
"""

from operational.syntax.terms import App, Binary, Bool, Fix, FixOp, Fun, If, Ifz, Let, Num, Por, Rec, RecFun, Unary, Var
from operational.syntax.types import BOOL, NAT, Arrow

__all__ = [
    "BOOL",
    "NAT",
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
    "Num",
    "Por",
    "Rec",
    "RecFun",
    "Unary",
    "Var",
]
