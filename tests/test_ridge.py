from fractions import Fraction as F
from itertools import product

import pytest
import sympy

import naive
from ridgevol import InputError, ridge_error


@pytest.mark.parametrize("lam", [0, sympy.Rational(3, 2)])
@pytest.mark.parametrize("at", [None, [[1, 2], [0, 1], [3, -1]]])
def test_moments_of_the_estimator_under_coin_flip_noise(lam, at):
    """Two moments of the noise decide two of the error, so ±2 can stand in for N(0, 4)."""
    v, truth = sympy.Matrix(naive.integer_rows(4, 2)), sympy.Matrix([2, -1])
    points = sympy.eye(2) if at is None else sympy.Matrix(at)
    errors = [
        points
        * ((v.T * v + lam * sympy.eye(2)).solve(v.T * (v * truth + sympy.Matrix(noise))) - truth)
        for noise in product([2, -2], repeat=4)
    ]
    mean = sum(errors[1:], errors[0]) / 16
    spreads = [(e - mean) * (e - mean).T for e in errors]
    law = ridge_error(v, lam, [2, -1], 4, at=at)
    assert sympy.Matrix(law.mean) == mean
    assert sympy.Matrix(law.covariance) == sum(spreads[1:], spreads[0]) / 16
    assert law.mean_square == F(str(sum(e.dot(e) for e in errors) / 16))


def test_bad_input():
    with pytest.raises(InputError, match="rank 1"):
        ridge_error([[1, 1]], 0, [0, 0])
    with pytest.raises(InputError, match="truth has length 1"):
        ridge_error([[1, 1]], 1, [0])
