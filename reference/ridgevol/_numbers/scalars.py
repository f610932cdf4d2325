"""One number from any supported type, with its exact value kept."""

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from flint import arb, ctx, fmpq, fmpz

from ridgevol import _limits
from ridgevol._errors import InputError, RefusalError, shown
from ridgevol._numbers.bridge import from_fmpq, to_fmpq
from ridgevol._numbers.irrational import Irrational
from ridgevol._numbers.text import is_number, parse

Real = Fraction | Irrational
# A checked number, left in the type it came in until someone needs a Fraction.
Cell = int | float | Decimal | Fraction | Irrational
_INEXACT = "is a range, not one number; give a fraction, or a SymPy expression to the ball engine"


def _from_mpf(value: Any) -> Fraction | Irrational:
    """Many types offer `_mpf_`, but only a binary float *is* the number that it gives there."""
    from mpmath.ctx_mp_python import _constant, _mpf

    if isinstance(value, _constant):
        return Irrational.of_constant(value)
    if isinstance(value, arb) and not value.is_finite():
        raise InputError(f"{shown(value)} is not a finite number")
    is_point = isinstance(value, _mpf) or getattr(value, "is_Float", False)
    if not (is_point or (isinstance(value, arb) and value.is_exact())):
        raise InputError(f"{shown(value)} {_INEXACT}")
    sign, mantissa, exponent, bits = value._mpf_
    if not mantissa and bits:
        raise InputError(f"{shown(value)} is not a finite number")
    _limits.at_most(abs(exponent) * 3 // 10, _limits.NUMBER_DIGITS, "digits in one number")
    return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def _from_binary(value: Any) -> float | Fraction:
    if not abs(value) < math.inf:
        raise InputError(f"{'NaN' if math.isnan(value) else value} is not a finite number")
    if isinstance(value, float):
        return float(value)
    return Fraction(*map(int, value.as_integer_ratio()))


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
    if isinstance(value, numbers.Rational | fmpq | fmpz):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
        return _from_binary(value)
    if hasattr(value, "_mpi_"):  # An interval of mpmath.
        raise InputError(f"{shown(value)} {_INEXACT}")
    if isinstance(value, arb) or hasattr(type(value), "_mpf_"):
        return _from_mpf(value)
    if hasattr(type(value), "free_symbols") and hasattr(value, "is_Rational"):
        return Irrational.of(value)
    raise InputError(f"{shown(value)} is not a real number")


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


def bit_length(cell: Cell) -> int:
    """The length of a number as a fraction, for estimates of time."""
    if isinstance(cell, Irrational):
        return 64
    return max(part.bit_length() for part in cell.as_integer_ratio())


def logarithm(cell: Cell) -> float:
    """The natural logarithm of a number of any size; −∞ for zero."""
    if not cell:
        return -math.inf
    top, bottom = rational(cell).as_integer_ratio()
    shift = top.bit_length() - bottom.bit_length()
    if abs(shift) < 1000:
        return math.log(top / bottom)
    # The difference of two large logarithms would lose digits.
    return math.log((top << max(-shift, 0)) / (bottom << max(shift, 0))) + shift * math.log(2)


def from_logarithm(log_value: float, name: str, instead: str = "use the exact engine") -> float:
    if abs(log_value) > 708:  # Farther out, a float overflows or loses digits.
        power = round(log_value / math.log(10))
        raise RefusalError(f"{name} is about 1e{power}, which no float holds; {instead}")
    return math.exp(log_value)


def fits_float(value: Fraction) -> bool:
    return not value or Fraction(1, 10**305) < abs(value) < 10**305


def exponential(log_value: float) -> Fraction:
    """e to this power, at any size. Its relative error is below 2⁻⁵³."""
    with ctx.workprec(80):
        return from_fmpq(arb(log_value).exp().mid().fmpq())


def rounded(value: Fraction, way: Literal["down", "nearest", "up"] = "nearest") -> float:
    """A non-negative number as a float. Past their range, the nearest is 0.0 or inf."""
    nearest = float(value) if value <= sys.float_info.max else math.inf
    if way == "down" and nearest > value:
        return math.nextafter(nearest, 0)
    return math.nextafter(nearest, math.inf) if way == "up" and nearest < value else nearest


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


def flag(name: str, value: Any) -> bool:
    """`value` as a boolean. Truthiness is not enough: by it, "no" would mean yes."""
    is_numpy_bool = type(value).__name__ in ("bool", "bool_")
    if not (is_numpy_bool or isinstance(value, numbers.Integral)) or value not in (0, 1):
        raise InputError(f"{name} = {shown(value)} is neither True nor False; give one of those")
    return bool(value)


def to_fraction(value: object) -> Fraction:
    """The exact value of a number or of its text, which may pass 4,300 digits.

    A float means its binary value; a string means what it says.

    >>> to_fraction("0.1"), to_fraction(0.5), to_fraction("-2/6")
    (Fraction(1, 10), Fraction(1, 2), Fraction(-1, 3))
    """
    return rational(check(value))
