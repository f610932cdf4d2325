"""The law by brute force and Leibniz's formula. It imports nothing from ridgevol."""

import math
import random
from fractions import Fraction
from itertools import combinations, permutations, product


def det(matrix):
    total = 0
    for order in permutations(range(len(matrix))):
        sign = (-1) ** sum(a > b for a, b in combinations(order, 2))
        total += sign * math.prod(row[j] for row, j in zip(matrix, order, strict=True))
    return total


def symmetric(vectors, subset, lam, order):
    axes = range(len(vectors[0]))
    z = [
        [lam * (a == b) + sum(vectors[i][a] * vectors[i][b] for i in subset) for b in axes]
        for a in axes
    ]
    return sum(det([[z[a][b] for b in kept] for a in kept]) for kept in combinations(axes, order))


def weights(case, order):
    """z^S E_order(Z_S) for each allowed S."""
    n, k = len(case["vectors"]), case["k"]
    return {
        subset: math.prod(case["z"][i] for i in subset)
        * symmetric(case["vectors"], subset, case["lam"], order)
        for size in ([k] if case["support"] == "exactly" else range(k + 1))
        for subset in combinations(range(n), size)
        if set(case["include"]) <= set(subset) and not set(case["exclude"]) & set(subset)
    }


def law(case):
    table = weights(case, case["ell"])
    total = sum(table.values())
    return {subset: Fraction(weight) / total for subset, weight in table.items() if weight}


def objective(case, subset):
    top, bottom = (
        symmetric(case["vectors"], subset, case["lam"], case[name]) for name in ("ell_prime", "ell")
    )
    return Fraction(top) / bottom


def integer_rows(n, d, seed=0, span=9):
    rng = random.Random(seed)
    return [[rng.randint(-span, span) for _ in range(d)] for _ in range(n)]


def quadratic_model(levels):
    """The full quadratic model in three factors."""
    points = product(range(1, levels + 1), repeat=3)
    return [[1, a, b, c, a * b, a * c, b * c, a * a, b * b, c * c] for a, b, c in points]
