import math
from fractions import Fraction as F
from itertools import combinations

import pytest
import sympy
from hypothesis import given

import naive
from ridgevol import InputError, elementary_symmetric, hard_core, hard_core_weights, symmetric_sums
from ridgevol.testing._strategies import any_instances


def test_elementary_symmetric_of_known_eigenvalues():
    basis, values = sympy.Matrix([[1, 2, 0], [0, 1, 3], [1, 0, 1]]), [2, -3, F(1, 2)]
    matrix = basis * sympy.diag(*values) * basis.inv()
    for order in range(5):
        assert elementary_symmetric(matrix, order) == sum(
            map(math.prod, combinations(values, order))
        )
    with pytest.raises(InputError, match="square"):
        elementary_symmetric([[1, 2]], 1)


@given(any_instances())
def test_the_sums_of_lemma_7_2(case):
    options = {key: case[key] for key in ("vectors", "k", "z", "ell", "include", "exclude")}
    assert symmetric_sums(**options) == [
        [
            sum(naive.weights(case | {"k": size, "lam": 0, "support": "exactly"}, order).values())
            for order in range(case["ell"] + 1)
        ]
        for size in range(case["k"] + 1)
    ]


def test_the_hard_core_measure_is_independent_coins_given_their_count():
    x, beta = [F(1, 2), 1, F(1, 4), 0], F(5, 4)
    coins = {
        s: math.prod(x[i] / beta if i in s else 1 - x[i] / beta for i in range(4))
        for size in range(3)
        for s in combinations(range(4), size)
    }
    mu = hard_core(hard_core_weights(x, beta), 2)
    assert all(mu.probability(s) == p / sum(coins.values()) for s, p in coins.items())


@pytest.mark.parametrize("x", [[-1], [2], [3]])
def test_weights_need_x_below_beta(x):
    with pytest.raises(InputError, match=r"x\[0\]"):
        hard_core_weights(x, 2)
