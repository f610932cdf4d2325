"""The definition, by listing every subset. Standard library only.

This file is meant to be checked by eye against sections 2, 3 and 7 of the paper. It shares no
mathematics with the other engines, which are tested against it.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

Rows = Sequence[Sequence[Fraction]]


def allowed_subsets(
    sizes: Sequence[int], include: Sequence[int], optional: Sequence[int]
) -> Iterator[tuple[int, ...]]:
    """Every sorted S of one of these sizes with include ⊆ S ⊆ include ∪ optional."""
    for size in sizes:
        if size >= len(include):
            for chosen in combinations(optional, size - len(include)):
                yield tuple(sorted((*include, *chosen)))


def determinant(matrix: list[list[int]]) -> int:
    """By Bareiss's elimination, in which every division is exact."""
    sign, previous = 1, 1
    while matrix:
        position = next((r for r, row in enumerate(matrix) if row[0]), None)
        if position is None:
            return 0
        pivot = matrix[position]
        matrix = [
            [(pivot[0] * row[c] - row[0] * pivot[c]) // previous for c in range(1, len(row))]
            for r, row in enumerate(matrix)
            if r != position
        ]
        sign, previous = sign * (-1) ** position, pivot[0]
    return sign * previous


class Scatter:
    """Z_S = λI + Σ_{i∈S} v_i v_iᵀ, held as integers over one denominator."""

    def __init__(self, vectors: Rows, lam: Fraction) -> None:
        self._d = len(vectors[0])
        unit = math.lcm(lam.denominator, *(x.denominator for v in vectors for x in v))
        self._vectors = [[int(x * unit) for x in v] for v in vectors]
        self._denominator = unit**2
        self._lam = int(lam * self._denominator)

    def symmetric(self, subset: Sequence[int], order: int) -> Fraction:
        """E_order(Z_S): the sum of the principal minors of that order."""
        rows, axes = [self._vectors[i] for i in subset], range(self._d)
        z = [[self._lam * (a == b) + sum(v[a] * v[b] for v in rows) for b in axes] for a in axes]
        minors = ([[z[a][b] for b in kept] for a in kept] for kept in combinations(axes, order))
        return Fraction(sum(map(determinant, minors)), self._denominator**order)
