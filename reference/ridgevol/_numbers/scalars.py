"""One number from any supported type, with its exact value kept."""

import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import arb

from ridgevol import _limits
from ridgevol._errors import InputError, RefusalError, shown
from ridgevol._numbers.bridge import to_fmpq
from ridgevol._numbers.irrational import Irrational
from ridgevol._numbers.text import is_number, parse

Real = Fraction | Irrational
# A checked number, left in the type it came in until someone needs a Fraction.
Cell = int | float | Decimal | Fraction | Irrational


def _from_mpf(value: Any) -> Fraction:
    sign, mantissa, exponent, bits = value._mpf_
    if not mantissa and bits:
        raise InputError(f"{shown(value)} is not a finite number")
    _limits.at_most(abs(exponent) * 3 // 10, _limits.NUMBER_DIGITS, "digits in one number")
    return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def check(value: Any) -> Cell:
    """`value` as a finite real number. A float means its binary value, a string what it says."""
    if type(value) in (int, Fraction, Irrational) or (
        type(value) is float and math.isfinite(value)
    ):
        cell: Cell = value
        return cell
    if isinstance(value, str | Decimal):
        return parse(str(value))
    if isinstance(value, bool) or value is None:
        raise InputError(f"{shown(value)} is not a number")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        return _from_mpf(value)
    if hasattr(value, "free_symbols") and hasattr(value, "is_Rational"):
        return Irrational.of(value)
    if not isinstance(value, numbers.Real):
        raise InputError(f"{shown(value)} is not a real number")
    binary: Any = value
    if not abs(binary) < math.inf:
        raise InputError(f"{'NaN' if math.isnan(value) else value} is not a finite number")
    return float(value) if isinstance(value, float) else Fraction(*binary.as_integer_ratio())


def real(cell: Cell) -> Real:
    return cell if isinstance(cell, Fraction | Irrational) else Fraction(cell)


def rational(cell: Cell) -> Fraction:
    if isinstance(cell, Irrational):
        raise cell.refusal()
    return cell if type(cell) is Fraction else Fraction(cell)


def sign(cell: Cell) -> int:
    if isinstance(cell, Irrational):
        return 1 if cell.positive else -1
    return (cell > 0) - (cell < 0)


def logarithm(cell: Cell) -> float:
    """The natural logarithm of a number of any size; −∞ for zero."""
    if not cell:
        return -math.inf
    top, bottom = rational(cell).as_integer_ratio()
    shift = top.bit_length() - bottom.bit_length()
    if abs(shift) < 1000:
        return math.log(top / bottom)
    return math.log(top) - math.log(bottom)


def from_logarithm(log_value: float, name: str, instead: str = "use the exact engine") -> float:
    if abs(log_value) > 708:  # Farther out, a float overflows or loses digits.
        power = round(log_value / math.log(10))
        raise RefusalError(f"{name} is about 1e{power}, which no float holds; {instead}")
    return math.exp(log_value)


def ball(cell: Cell) -> arb:
    """An enclosure at the working precision."""
    if isinstance(cell, Irrational):
        return cell.ball()
    return arb(cell) if isinstance(cell, int | float) else arb(to_fmpq(rational(cell)))


def named(name: str, value: object) -> Real:
    """`check`, with the argument's name in any message."""
    try:
        return real(check(value))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def non_negative(name: str, value: object) -> Real:
    number = named(name, value)
    if sign(number) < 0:
        spelt = value if isinstance(value, str | Decimal) else shown(value)
        raise InputError(f"{name} = {str(spelt)[:50]} is negative; it must be 0 or more")
    return number


def whole(name: str, value: Any, least: int, most: int) -> int:
    """`value` as an integer from `least` to `most`. 3.0 counts as 3, since R and JSON write it."""
    if (
        hasattr(value, "__index__")
        and not isinstance(value, bool)
        and not hasattr(value, "__len__")
    ):
        number = operator.index(value)
    elif isinstance(value, str) and not is_number(value):
        raise InputError(f"{name}: {shown(value)} is not a whole number")
    else:
        exact = named(name, value)
        if isinstance(exact, Irrational) or exact.denominator != 1:
            raise InputError(f"{name} = {str(value)[:50]} is not a whole number")
        number = exact.numerator
    if not least <= number <= most:
        raise InputError(
            f"{name} = {shown(number)} is out of range; it must be from {least:,} to {most:,}"
        )
    return number


def to_fraction(value: object) -> Fraction:
    """The exact value of a number or of its text, which may pass 4,300 digits.

    A float means its binary value; a string means what it says.

    >>> to_fraction("0.1"), to_fraction(0.5), to_fraction("-2/6")
    (Fraction(1, 10), Fraction(1, 2), Fraction(-1, 3))
    """
    return rational(check(value))
