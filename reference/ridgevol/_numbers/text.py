"""Numbers as text, of any length.

CPython neither prints nor parses an integer past 4,300 digits, so FLINT does both here.
"""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from flint import fmpq, fmpz

from ridgevol import _limits
from ridgevol._errors import InputError, shown
from ridgevol._numbers.bridge import from_fmpq, ratio, to_fmpq

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*+)\.?+(\d*+)(?:[eE]([+-]?)(\d++))?", re.ASCII)
_RATIO = re.compile(r"([+-]?)(\d++) ?/ ?(\d++)", re.ASCII)
_MINUS_SIGNS = str.maketrans("\u2212\u2013", "--")
_SHORT = 60  # Up to this length a Decimal is the cheapest exact form.


def _plain(text: str) -> str:
    return text.strip() if text.isascii() else text.strip().translate(_MINUS_SIGNS)


def is_number(text: str) -> bool:
    """Whether `text` is spelt as a decimal or as p/q."""
    text = _plain(text)
    return bool(_DECIMAL.fullmatch(text) or _RATIO.fullmatch(text))


def parse(text: str) -> Decimal | Fraction:
    """The exact value of a decimal or of p/q."""
    text = _plain(text)
    _limits.at_most(len(text), _limits.NUMBER_DIGITS, "digits in one number")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, part, power_sign, power = match.groups("")
        if power and fmpz(power) > _limits.EXPONENT:
            raise InputError(f"{shown(text)} has an exponent past the limit, {_limits.EXPONENT:,}")
        if len(text) <= _SHORT:
            return Decimal(text)
        exponent = int(fmpz(power or "0")) * (-1 if power_sign == "-" else 1) - len(part)
        return from_fmpq(fmpz(sign.strip("+") + whole + part) * fmpq(10) ** exponent)
    if match := _RATIO.fullmatch(text):
        if not fmpz(match[3]):
            raise InputError(f"{shown(text)} divides by zero")
        return ratio(fmpz(match[1].strip("+") + match[2]), fmpz(match[3]))
    raise InputError(f"{shown(text)} is not a finite number; write it like 0.25, 1e-3 or 1/3")


def to_text(value: Fraction) -> str:
    """A fraction as "p/q", or "p" if it is whole, however many digits it has.

    `str` refuses integers of more than 4,300 digits, and exact answers are often longer.

    >>> to_text(Fraction(6, 4)), len(to_text(Fraction(10**5000)))
    ('3/2', 5001)
    """
    top = str(fmpz(value.numerator))
    return top if value.denominator == 1 else f"{top}/{fmpz(value.denominator)}"


def significant(
    value: fmpq, digits: int, rounding: Literal["down", "nearest", "up"]
) -> tuple[fmpz, int]:
    """(m, e) such that m·10^e is `value` rounded to `digits` significant digits."""
    if not value:
        return fmpz(0), 0
    exponent = (value.p.bit_length() - value.q.bit_length()) * 30103 // 100000 - digits
    scaled = value / fmpq(10) ** exponent
    while abs(scaled) >= fmpz(10) ** digits:
        scaled, exponent = scaled / 10, exponent + 1
    while abs(scaled) < fmpz(10) ** (digits - 1):
        scaled, exponent = scaled * 10, exponent - 1
    if rounding == "nearest":
        return (scaled + fmpq(1, 2)).floor(), exponent
    return (scaled.floor() if rounding == "down" else scaled.ceil()), exponent


def to_decimal(
    value: Fraction, digits: int, rounding: Literal["down", "nearest", "up"] = "nearest"
) -> str:
    """`value` to `digits` significant digits, with an exponent only if it is far from 1."""
    mantissa, exponent = significant(to_fmpq(value), digits, rounding)
    number = Decimal(f"{mantissa}e{exponent}")
    plain = -5 <= number.adjusted() < max(digits, 6)
    head, mark, tail = format(number, "f" if plain else "e").partition("e")
    return (head.rstrip("0").rstrip(".") if "." in head else head) + mark + tail
