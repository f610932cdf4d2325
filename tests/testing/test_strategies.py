import pytest
import sympy
from hypothesis import Phase, find, given, settings

from ridgevol.testing import instances


def shape(case):
    return len(case["vectors"]), len(case["vectors"][0])


CORNERS = {
    "zero vector": lambda c: any(not any(v) for v in c["vectors"]),
    "repeated vector": lambda c: any(any(v) and c["vectors"].count(v) > 1 for v in c["vectors"]),
    "rank deficiency": lambda c: 0 < sympy.Matrix(c["vectors"]).rank() < min(shape(c)),
    "k = 0": lambda c: c["k"] == 0,
    "k < d": lambda c: 0 < c["k"] < shape(c)[1],
    "k = n": lambda c: c["k"] == shape(c)[0] > 1,
    "k > n": lambda c: c["k"] > shape(c)[0],
    "zero weight": lambda c: 0 in c["z"],
    "lambda = 0 with d > 1": lambda c: c["lam"] == 0 and c["ell"] > 1,
    "ell < d": lambda c: c["ell"] < shape(c)[1],
    "ell' < ell - 1": lambda c: c["ell_prime"] < c["ell"] - 1,
    "both conditions": lambda c: c["include"] and c["exclude"],
}


@pytest.mark.parametrize("corner", CORNERS)
def test_the_strategy_reaches(corner):
    quickly = settings(max_examples=200, phases=[Phase.generate])
    assert CORNERS[corner](find(instances(), CORNERS[corner], settings=quickly))


@given(instances(support="exactly", ell=None, conditioned=False))
def test_keywords_fix_fields(case):
    d = shape(case)[1]
    assert (case["support"], case["ell"], case["ell_prime"]) == ("exactly", d, d - 1)
    assert case["include"] == case["exclude"] == []
