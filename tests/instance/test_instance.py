import subprocess
import sys
from decimal import Decimal
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
import sympy

from ridgevol import Distribution, InputError

ROWS = [[1, 0], [0, 1], [1, 1], [1, 2]]


@pytest.mark.parametrize(
    "convert",
    [
        list, np.array, sympy.Matrix, mpmath.matrix,
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=np.longdouble),
        lambda rows: np.array(rows, dtype=str),
        lambda rows: tuple(tuple(map(Decimal, row)) for row in rows),
    ],
)  # fmt: skip
def test_every_kind_of_matrix(convert):
    mu = Distribution(convert(ROWS), np.int64(2), "1/2", [1, 2.0, F(1, 3), Decimal(1)])
    assert mu.marginals() == [F(p, 295) for p in (152, 178, 52, 208)]


def test_large_integers_in_an_array_are_not_rounded():
    assert Distribution(np.array([[2**53 + 1]]), 1).normalizer() == (2**53 + 1) ** 2


def test_changing_the_array_afterwards_changes_nothing():
    array = np.array([[1.0], [2.0]])
    mu = Distribution(array, 1)
    array[0] = 5
    assert mu.marginals() == [F(1, 5), F(4, 5)]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 5}, "k = 5 is more than the n = 4"),
        ({"k": -1}, "k = -1 is out of range"),
        ({"k": 1.5}, "not a whole number"),
        ({"lam": -1}, "lambda = -1 is negative"),
        ({"lam": float("nan")}, "lambda: NaN"),
        ({"z": [1, -1, 1, 1]}, r"z\[1\] is negative"),
        ({"z": [1]}, "z has 1 entries"),
        ({"z": [1, 0, 0, 0]}, "only 1 items have positive weight"),
        ({"vectors": [[1, 0], [1]]}, "ragged: row 1"),
        ({"vectors": np.array([[1, 0], [1, np.nan]])}, r"vectors\[1\]\[1\]: NaN"),
        ({"vectors": np.ma.masked_equal(ROWS, 2)}, "masked"),
        ({"vectors": []}, "no rows"),
        ({"vectors": [1, 2]}, "row 0 of vectors must be a list"),
        ({"include": [4]}, "index = 4 is out of range"),
        ({"exclude": [-1]}, "index = -1 is out of range"),
        ({"include": [1, 1]}, "twice"),
        ({"include": [1], "exclude": [1]}, "item 1 is both included and excluded"),
        ({"include": [0, 1, 2]}, "probability zero"),
        ({"include": [0], "z": [0, 1, 1, 1]}, "probability zero"),
        ({"vectors": [[1, 1], [2, 2], [3, 3]]}, r"rank 1.*lambda > 0.*smaller ell"),
        ({"k": 1}, "rank at most 1"),
        ({"ell": 3}, "ell = 3 is out of range"),
        ({"ell_prime": 2}, "ell_prime = 2 is out of range"),
        ({"support": "all"}, "at_most"),
        ({"engine": "quick"}, "exact, enumerate"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        Distribution(**{"vectors": ROWS, "k": 2} | change)


def test_conditioning_on_an_event_of_probability_zero():
    with pytest.raises(InputError, match="probability zero"):
        Distribution([[1, 0], [2, 0], [0, 1]], 2).given(include=[0, 1])


def test_import_loads_no_heavy_library():
    code = (
        "import sys, ridgevol; print({'sympy', 'scipy', 'matplotlib', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
