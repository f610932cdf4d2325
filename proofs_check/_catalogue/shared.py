"""Domains that several sections use."""

from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from proofs_check._evidence.domains import (
    Domain,
    Drawn,
    Entries,
    Fresh,
    Instance,
    Range,
    Size,
    at_least,
)  # fmt: skip
from proofs_check._maths.laws import Law
from proofs_check._maths.matrices import Array, Subset, array, subsets

EPSILON = Range(0, 1, "()")
UNIT = Range(0, 1)
CANDIDATES: dict[str, Domain] = {
    "n": Size(1, 5), "d": Size(1, 3), "k": Size(1, "n"), "V": Entries("n", "d"), "lam": at_least(0),
}  # fmt: skip


def _shares(draw: st.DrawFn, n: int, k: int) -> Array:
    """A point of [0, 1]ⁿ with sum k: start from the centre, and move mass between pairs."""
    x = array([Fraction(k, n)] * n)
    for i in range(n - 1):
        total = x[i] + x[i + 1]
        x[i] = Range(max(0, total - 1), min(1, total)).draw(draw, {})
        x[i + 1] = total - x[i]
    return x


def _shares_up_to(draw: st.DrawFn, n: int, k: int) -> Array:
    return _shares(draw, n, k) * draw(st.sampled_from([1, 1, Fraction(9, 10), Fraction(1, 2)]))


def _subset(draw: st.DrawFn, n: int, most: int) -> Subset:
    return draw(st.sampled_from(list(subsets(n, range(most + 1)))))


SUM_K = Drawn(_shares, array)
SUM_UP_TO_K = Drawn(_shares_up_to, array)
SMALL_SET = Drawn(lambda draw, n, d: _subset(draw, n, d))
ANY_SET = Drawn(lambda draw, n: _subset(draw, n, n))


class Measure(Domain):
    """Any distribution on the sets of size k, or on those of size up to k."""

    def draw(self, draw: st.DrawFn, instance: Instance) -> Law:
        k, x = instance["k"], instance.get("x")
        sets = list(subsets(instance["n"], range(0 if draw(st.booleans()) else k, k + 1)))
        if x is not None:  # No c fits a measure that uses an item with x_i = 0.
            sets = [S for S in sets if all(x[i] for i in S)] or sets
        masses = {S: draw(st.sampled_from([1, 2, 3, 1, 7, 0])) for S in sets}
        masses[sets[0]] += not any(masses.values())
        return {S: Fraction(mass, sum(masses.values())) for S, mass in masses.items() if mass}

    def generic(self, fresh: Fresh, instance: Instance) -> Law:
        return {S: fresh() for S in subsets(instance["n"], range(instance["n"] + 1))}

    def read(self, value: Any) -> Law:
        return {S: Fraction(mass) for S, mass in value.items()}
