import sys
from decimal import Decimal
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ridgevol import InputError, to_fraction, to_text
from ridgevol._numbers.text import to_decimal

BINARY_TENTH = F(3602879701896397, 2**55)


@pytest.mark.parametrize(
    ("value", "meaning"),
    [
        ("0.1", F(1, 10)), (Decimal("0.1"), F(1, 10)), (0.1, BINARY_TENTH),
        (np.float64(0.1), BINARY_TENTH), (np.float32(0.1), F(13421773, 2**27)),
        (mpmath.mpf(0.1), BINARY_TENTH), (sympy.Float(0.1), BINARY_TENTH),
        (sympy.Rational(-2, 6), F(-1, 3)), (np.int64(2**62), 2**62), (mpmath.mpf(-12), -12),
        ("3504.", 3504), ("1E-3", F(1, 1000)), ("−1/3", F(-1, 3)), ("+.5", F(1, 2)),
        ("0." + "0" * 99 + "1e+1", F(1, 10**99)),
    ],
    ids=repr,
)  # fmt: skip
def test_each_type_keeps_its_exact_value(value, meaning):
    assert to_fraction(value) == meaning


@pytest.mark.parametrize(
    "value",
    [
        float("nan"), np.inf, mpmath.nan, mpmath.inf, sympy.nan, sympy.oo, sympy.I, Decimal("NaN"),
        "nan", "", "1/0", "1_0", "0x10", "１２", "1e999999999", 1j, None, True, sympy.Symbol("x"),
    ],
    ids=repr,
)  # fmt: skip
def test_what_is_no_finite_real_is_refused(value):
    with pytest.raises(InputError):
        to_fraction(value)


def test_long_answers_print_and_parse_without_touching_the_interpreter():
    limit, value = sys.get_int_max_str_digits(), F(10**9000 + 1, 7**6000)
    assert to_text(value).startswith("1" + "0" * 8999 + "1/")
    assert to_fraction(to_text(value)) == value
    assert sys.get_int_max_str_digits() == limit


@given(st.fractions().filter(bool), st.integers(1, 20), st.integers(-400, 400))
def test_directed_rounding(value, digits, power):
    value *= F(10) ** power
    down, up = (F(to_decimal(value, digits, way)) for way in ("down", "up"))
    assert down <= value <= up
    assert up - down <= abs(value) / 10 ** (digits - 1)
    assert abs(F(to_decimal(value, digits)) - value) == min(value - down, up - value)
