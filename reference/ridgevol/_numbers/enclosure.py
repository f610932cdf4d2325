"""The answers of the ball engine."""

from fractions import Fraction
from typing import NamedTuple

from flint import arb, fmpq

from ridgevol._numbers.bridge import ends, from_fmpq
from ridgevol._numbers.scalars import to_fraction
from ridgevol._numbers.text import significant, to_decimal

# Ends carry this many digits more than were asked, so that rounding them outward costs little.
GUARD_DIGITS = 3


class Enclosure(NamedTuple):
    """Two fractions between which the true value is proved to lie.

    >>> "1/3" in Enclosure(Fraction(33, 100), Fraction(34, 100))
    True
    """

    lower: Fraction
    upper: Fraction

    def __contains__(self, value: object) -> bool:
        return self.lower <= to_fraction(value) <= self.upper

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __repr__(self) -> str:
        lower, upper = to_decimal(self.lower, 17, "down"), to_decimal(self.upper, 17, "up")
        return f"<Enclosure within [{lower}, {upper}]>"


def enclose(value: arb, digits: int) -> Enclosure:
    """Round outward, to decimals of `digits` + GUARD_DIGITS significant digits."""
    lower, upper = ends(value)
    low, low_power = significant(lower, digits + GUARD_DIGITS, "down")
    high, high_power = significant(upper, digits + GUARD_DIGITS, "up")
    return Enclosure(
        from_fmpq(low * fmpq(10) ** low_power), from_fmpq(high * fmpq(10) ** high_power)
    )
