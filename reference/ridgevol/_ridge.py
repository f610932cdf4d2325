"""The errors of ridge regression: Tables 1 and 2 of the paper."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq, fmpq_mat

from ridgevol._errors import InputError
from ridgevol._formulas import exact_matrix
from ridgevol._instance.matrix import read_vector
from ridgevol._numbers import scalars
from ridgevol._numbers.bridge import from_fmpq, to_fmpq


@dataclass(frozen=True)
class RidgeErrorLaw:
    """A Gaussian error: its mean and covariance (Table 1), and its mean squared norm (Table 2)."""

    mean: list[Fraction]
    covariance: list[list[Fraction]]
    mean_square: Fraction


def ridge_error(
    vectors: object, lam: object, truth: object, variance: object = 1, *, at: object = None
) -> RidgeErrorLaw:
    """The exact law of ŵ − w*, or of the prediction errors at the rows of `at`.

    Each row v of `vectors` is observed as y = vᵀw* + noise, where w* is `truth` and the noise is
    independent with this `variance`. ŵ minimizes Σ (y − vᵀw)² + λ‖w‖². With Z = λI + Σ v vᵀ,
    the error has mean −λ Z⁻¹w* and covariance σ² (Z⁻¹ − λ Z⁻²).

    >>> ridge_error([[1], [1]], lam=1, truth=[3]).mean_square
    Fraction(11, 9)
    """
    rows = exact_matrix("vectors", vectors)
    d = rows.ncols()
    ridge = to_fmpq(scalars.rational(scalars.non_negative("lambda", lam)))
    noise = to_fmpq(scalars.rational(scalars.non_negative("variance", variance)))
    target = [to_fmpq(scalars.rational(cell)) for cell in read_vector("truth", truth)]
    identity = fmpq_mat([[int(a == b) for b in range(d)] for a in range(d)])
    points = identity if at is None else exact_matrix("at", at)
    for name, length in (("truth", len(target)), ("each row of at", points.ncols())):
        if length != d:
            raise InputError(f"{name} has length {length}, but the vectors have length {d}")
    scatter = rows.transpose() * rows + identity * ridge
    if scatter.rank() < d:
        raise InputError(f"the vectors have rank {scatter.rank()}, below d = {d}; use lambda > 0")
    inverse = scatter.inv()
    mean = (points * inverse * fmpq_mat(d, 1, target) * -ridge).entries()
    covariance = points * (inverse - inverse * inverse * ridge) * points.transpose() * noise
    mean_square = sum((bias * bias + covariance[j, j] for j, bias in enumerate(mean)), fmpq(0))
    return RidgeErrorLaw(
        mean=[from_fmpq(bias) for bias in mean],
        covariance=[[from_fmpq(x) for x in row] for row in covariance.tolist()],
        mean_square=from_fmpq(mean_square),
    )
