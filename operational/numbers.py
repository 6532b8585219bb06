"""Very large numbers: reading, writing and dividing them without quadratic, uninterruptible waits."""

from __future__ import annotations

import math
from functools import cache

from operational.limits import MAX_DIGITS, Budget, Exhausted

LARGE = 1 << 2000
"""Below this, no operation takes long and `str` works, whatever limit the host has set on it."""

_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
_TOO_LARGE = f"a number has more than {MAX_DIGITS:,} digits"


def from_digits(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    half = len(digits) // 2
    scale: int = 5**half
    return (from_digits(digits[:-half]) * scale << half) + from_digits(digits[-half:])


def to_digits(n: int) -> str:
    if n < 0:
        return "-" + to_digits(-n)
    if n < LARGE:
        return str(n)
    import decimal

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    @cache
    def scale(bits: int) -> decimal.Decimal:
        return exact.power(2, bits)

    def convert(m: int, bits: int) -> decimal.Decimal:
        if m < LARGE:
            return decimal.Decimal(m)
        half = bits // 2
        return exact.fma(convert(m >> half, bits - half), scale(half), convert(m & (1 << half) - 1, half))

    return str(convert(n, n.bit_length()))


def admit(n: int, budget: Budget) -> int:
    """`n`, unless it has too many digits, or time ran out while it was computed."""
    if abs(n) >= LARGE:
        budget.spend(0)
        if n.bit_length() > _MAX_BITS or (n.bit_length() == _MAX_BITS and abs(n) >= _too_large()):
            raise Exhausted(_TOO_LARGE)
    return n


def multiply(m: int, n: int, budget: Budget) -> int:
    if m and n and m.bit_length() + n.bit_length() - 1 > _MAX_BITS:
        raise Exhausted(_TOO_LARGE)
    return admit(m * n, budget)


def divide(m: int, n: int, budget: Budget) -> int:
    """m // n, by long division in digits so wide that each takes a few hundredths of a second."""
    if abs(m) < LARGE:
        return m // n
    if n < 0:
        m, n = -m, -n
    if m < 0:
        return ~divide(~m, n, budget)
    stride = max(1000, 10**10 // n.bit_length())
    quotient = remainder = 0
    for shift in range(m.bit_length() // stride * stride, -1, -stride):
        budget.spend(0)
        piece = m >> shift
        m -= piece << shift
        digit, remainder = divmod((remainder << stride if remainder else 0) | piece, n)
        quotient |= digit << shift
    return quotient


@cache
def _too_large() -> int:
    return int(10**MAX_DIGITS)
