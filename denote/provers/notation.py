"""Closed forms as SymPy expressions, and as they are written on a blackboard."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from denote.provers.fitting import Piece, Piecewise, without_quotient
from denote.symbolic.algebra import Ground, Kind, Node, Polynomial, is_condition
from operational.numbers import LARGE

_FUNCTIONS = {Kind.FACTORIAL: sympy.factorial, Kind.POWER: sympy.Pow, Kind.FIBONACCI: sympy.fibonacci}
_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}

Cases = list[tuple[Any, Any]]
"""Values and guards, as in SymPy's `Piecewise`. ⊥ is `nan`."""


def cases(formula: Piecewise, names: Sequence[str], depth: Piecewise | None = None, integers: bool = False) -> Cases:
    symbols = [sympy.Symbol(name, integer=True, nonnegative=None if integers else True) for name in names]
    found = [(_tidy(piece.value, piece.divisor, symbols), _convert(piece.guard, symbols)) for piece in formula]
    if not depth:
        return found
    ways, earlier = [], list[Any]()
    for piece in depth:
        guard = _convert(piece.guard, symbols)
        ways.append(sympy.And(*earlier, guard, _reached(without_quotient(piece), symbols)))
        earlier.append(sympy.Not(guard))
    if len(found) == 2 and found[1][0] is sympy.nan:
        return [(found[0][0], sympy.And(found[0][1], sympy.Or(*ways))), (sympy.nan, sympy.true)]
    return [(expression(found), sympy.Or(*ways)), (sympy.nan, sympy.true)]


def _reached(depth: Piece, symbols: list[Any]) -> Any:
    """That a depth is at most k."""
    k, needed = sympy.Symbol("k", integer=True, nonnegative=True), _tidy(depth.value, depth.divisor, symbols)
    if isinstance(needed, sympy.floor):
        return sympy.Lt(sympy.expand(_convert(depth.value, symbols) - depth.divisor), depth.divisor * k, evaluate=False)
    plainer = (needed - 1).count_ops() < needed.count_ops()
    return sympy.Lt(needed - 1, k, evaluate=False) if plainer else sympy.Le(needed, k, evaluate=False)


def expression(found: Cases) -> Any:
    return found[0][0] if len(found) == 1 else _piecewise(found)


def is_too_long(formula: Any) -> bool:
    """Whether it holds a number of hundreds of digits. Nobody could read that, and SymPy may refuse to print it."""
    return any(max(abs(n.p), n.q) >= LARGE for n in formula.atoms(sympy.Rational))


def text(found: Cases) -> str:
    return str(_Blackboard().doprint(_unmistakable(found)))


def latex(found: Cases) -> str:
    return (
        str(sympy.latex(_unmistakable(found)))
        .replace(r"\text{NaN}", r"\bot")
        .replace("{True}", "{true}")
        .replace("{False}", "{false}")
    )


class _Brackets(sympy.Function):  # type: ignore[misc]
    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])})"

    _latex = _sympystr


def _unmistakable(found: Cases) -> Any:
    """SymPy may write 2·(n mod 3) or -(n mod 3) without the brackets."""

    def bracketed(e: Any) -> Any:
        products = [p for p in e.atoms(sympy.Mul) if any(isinstance(x, sympy.Mod) for x in p.args)]
        return e.xreplace(
            {
                p: sympy.Mul(*(_Brackets(x) if isinstance(x, sympy.Mod) else x for x in map(bracketed, p.args)))
                for p in products
            }
        )

    return expression([(bracketed(value), bracketed(guard)) for value, guard in found])


def _piecewise(found: Cases) -> Any:
    return sympy.Piecewise(*found, evaluate=False)


def _tidy(value: Ground | None, divisor: int, symbols: list[Any]) -> Any:
    if value is None or is_condition(value):
        return sympy.nan if value is None else _convert(value, symbols)
    plain = _convert(value, symbols) / divisor
    if is_too_long(plain):
        return plain
    with_mod = sympy.expand(_convert(value, symbols, testing=True) / divisor)
    whole = all(n.is_Integer for n in with_mod.atoms(sympy.Rational))
    forms = [
        form for form in (plain, sympy.expand(plain), sympy.factor(plain), *[with_mod] * whole) if not is_too_long(form)
    ]
    found = min(forms, key=lambda form: (form.count_ops(), len(str(form))))
    return found if divisor == 1 or _is_whole(plain, divisor, symbols) else sympy.floor(found, evaluate=False)


def _is_whole(value: Any, divisor: int, symbols: list[Any]) -> bool:
    """Whether a polynomial is always an integer. It is enough to try a grid as wide as its degree or divisor."""
    if not value.is_polynomial(*symbols) or (side := min(divisor, sympy.total_degree(value) + 1)) ** len(symbols) > 300:
        return False
    grid = product(range(side), repeat=len(symbols))
    return all(value.xreplace(dict(zip(symbols, point, strict=True))).is_integer for point in grid)


def _convert(x: Any, symbols: list[Any], testing: bool = False) -> Any:
    """In a test, a quotient by a constant is written with Mod, which then cancels to "n mod 2 = 0"."""
    if isinstance(x, Polynomial):
        return sympy.Add(*(c * sympy.Mul(*(_convert(a, symbols, testing) ** k for a, k in m)) for m, c in x.terms))
    if not isinstance(x, Node):
        return sympy.sympify(x)
    if x.kind is Kind.SYMBOL:
        return symbols[x.operands[0]]
    first, *rest = operands = [_convert(o, symbols, x.kind is Kind.ZERO) for o in x.operands]
    match x.kind:
        case Kind.QUOTIENT if testing and rest[0].is_number:
            return (first - sympy.Mod(first, rest[0])) / rest[0]
        case Kind.QUOTIENT:
            return sympy.floor(first / rest[0])
        case Kind.MONUS:
            return sympy.Max(first, 0)
        case Kind.ZERO:
            left, right = sorted(_sides(sympy.expand(first)), key=lambda side: side.is_number)
            return sympy.Eq(left, right, evaluate=False)
        case Kind.POSITIVE:
            larger, smaller = _sides(first)
            if larger.is_number:
                return sympy.Lt(smaller, larger, evaluate=False)
            weak = larger.as_coeff_Add()[0] > 0
            return sympy.Ge(larger - 1, smaller, evaluate=False) if weak else sympy.Gt(larger, smaller, evaluate=False)
        case Kind.NOT:
            return sympy.Ne(*first.args, evaluate=False) if isinstance(first, sympy.Eq) else sympy.Not(first)
        case Kind.ALL:
            return sympy.And(*operands)
    return _FUNCTIONS[x.kind](*operands)


def _sides(difference: Any) -> tuple[Any, Any]:
    minus = sympy.Add(*(term for term in sympy.Add.make_args(difference) if term.could_extract_minus_sign()))
    return difference - minus, -minus


class _Blackboard(StrPrinter):  # type: ignore[misc]
    def doprint(self, expr: Any) -> str:
        return str(super().doprint(expr)).replace("**", "^").replace("*", "·")

    def _print_NaN(self, _: Any) -> str:
        return "⊥"

    def _print_BooleanTrue(self, _: Any) -> str:
        return "true"

    def _print_BooleanFalse(self, _: Any) -> str:
        return "false"

    def _print_factorial(self, e: Any) -> str:
        return f"{self._atom(e.args[0])}!"

    def _print_Mod(self, e: Any) -> str:
        return f"{self._atom(e.args[0])} mod {e.args[1]}"

    def _print_floor(self, e: Any) -> str:
        top, bottom = sympy.fraction(sympy.together(e.args[0]))
        whole = top.is_Add and bottom.is_Integer and bottom != 1
        return f"⌊({self._print(top)})/{bottom}⌋" if whole else f"⌊{self._print(e.args[0])}⌋"

    def _print_Relational(self, e: Any) -> str:
        return f"{self._print(e.lhs)} {_RELATIONS.get(e.rel_op, e.rel_op)} {self._print(e.rhs)}"

    def _print_And(self, e: Any) -> str:
        return " and ".join(f"({self._print(p)})" if isinstance(p, sympy.Or) else self._print(p) for p in e.args)

    def _print_Not(self, e: Any) -> str:
        return f"not ({self._print(e.args[0])})"

    def _print_Or(self, e: Any) -> str:
        return " or ".join(f"({self._print(p)})" if isinstance(p, sympy.And) else self._print(p) for p in e.args)

    def _print_Piecewise(self, e: Any) -> str:
        *guarded, (last, _) = e.args
        parts = [f"{self._print(value)} for {self._print(guard)}" for value, guard in guarded]
        text = ", ".join([*parts, f"else {self._print(last)}"])
        return f"({text})" if self._print_level > 1 else text

    def _atom(self, e: Any) -> str:
        return str(self._print(e) if e.is_Atom else f"({self._print(e)})")
