"""Section 2 and appendix B: the errors of ridge regression. V holds the chosen rows."""

from itertools import combinations

import numpy as np

import ridgevol
from proofs_check._catalogue.entries import Finding, Form, Statement
from proofs_check._evidence.checks import identity, searched
from proofs_check._evidence.domains import Domain, Entries, Semidefinite, Size, above, at_least
from proofs_check._maths.matrices import Array, eye, inverse, norm, scatter
from proofs_check._maths.reals import Real
from proofs_check._maths.relations import Relations, at_most, equal, require

MODEL: dict[str, Domain] = {
    "k": Size(1, 4, proved=2), "d": Size(1, 3, proved=2), "V": Entries("k", "d"),
    "lam": at_least(0), "w": Entries("d"), "sigma2": above(0),
}  # fmt: skip
POINTS: dict[str, Domain] = {"m": Size(1, 3, proved=2), "X": Entries("d", "m")}


def error(V: Array, lam: Real, w: Array, noise: Array) -> Array:
    """ŵ − w*, from the normal equations."""
    return inverse(scatter(V, lam)) @ (V.T @ (V @ w + noise)) - w


def moments(V: Array, lam: Real, w: Array, covariance: Array) -> tuple[Array, Array]:
    """The error is affine in the noise, so its values at 0 and at the unit vectors fix its law."""
    mean = error(V, lam, w, 0)
    slopes = np.array([error(V, lam, w, unit) - mean for unit in eye(len(V))])
    return mean, slopes.T @ covariance @ slopes


def mean_square(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Real:
    mean, covariance = moments(V, lam, w, eye(len(V)) * sigma2)
    return (mean @ X) @ (mean @ X) + (X.T @ covariance @ X).trace()


def minimizer(V: Array, lam: Real, w: Array, y: Array) -> Relations:
    def loss(u: Array) -> Real:
        return (y - V @ u) @ (y - V @ u) + lam * (u @ u)

    Z = scatter(V, lam)
    best = inverse(Z) @ (V.T @ y)
    yield from equal(loss(w) - loss(best), (w - best) @ Z @ (w - best))


def posterior(V: Array, lam: Real, w: Array, y: Array, sigma2: Real) -> Relations:
    require(lam != 0)
    misfit = (y - V @ w) @ (y - V @ w)
    exponent = misfit / (2 * sigma2) + w @ w / (2 * sigma2 / lam)
    yield from equal(2 * sigma2 * exponent, misfit + lam * (w @ w))


def decomposition(V: Array, lam: Real, w: Array, eta: Array, X: Array) -> Relations:
    Z = scatter(V, lam)
    A = inverse(Z)
    last = -(A @ w) * lam + A @ (V.T @ eta)
    yield from equal(error(V, lam, w, eta), A @ (Z @ w - w * lam + V.T @ eta) - w, last)
    yield from equal(X.T @ error(V, lam, w, eta), -(X.T @ A @ w) * lam + X.T @ A @ V.T @ eta)


def table_1(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Relations:
    mean, covariance = moments(V, lam, w, eye(len(V)) * sigma2)
    A = inverse(scatter(V, lam))
    spread = (A - A @ A * lam) * sigma2
    yield from equal(mean, -(A @ w) * lam, label="mean")
    yield from equal(covariance, A @ V.T @ V @ A * sigma2, spread, label="covariance")
    yield from equal(X.T @ mean, -(X.T @ A @ w) * lam, label="mean of the prediction")
    yield from equal(X.T @ covariance @ X, X.T @ spread @ X, label="covariance of the prediction")


def table_2(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Relations:
    A, d = inverse(scatter(V, lam)), len(w)
    slack = eye(d) * sigma2 - np.outer(w, w) * lam
    for points, label in ((eye(d), "model"), (X, "prediction")):
        image = A @ points
        printed = sigma2 * (points.T @ image).trace() - lam * (image @ image.T * slack).sum()
        yield from equal(mean_square(V, lam, w, sigma2, points), printed, label=label)


def oracle_agrees(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Relations:
    expected = mean_square(V, lam, w, sigma2, X)
    yield from equal(ridgevol.ridge_error(V, lam, w, sigma2, at=X.T).mean_square, expected)


def least_squares(V: Array, w: Array, sigma2: Real, X: Array) -> Relations:
    if len(V) >= len(w):
        mean, covariance = moments(V, 0, w, eye(len(V)) * sigma2)
        A = inverse(V.T @ V)
        yield from equal(mean, w * 0, label="mean at λ = 0")
        yield from equal(covariance, A * sigma2, label="covariance at λ = 0")
        yield from equal(mean_square(V, 0, w, sigma2, X), sigma2 * (X.T @ A @ X).trace())


def less_noise(V: Array, lam: Real, w: Array, C: Array, u: Array) -> Relations:
    spreads = [moments(V, lam, w, noise)[1] for noise in (C, eye(len(V)) * norm(C))]
    yield at_most(u @ spreads[0] @ u, u @ spreads[1] @ u)


def small_lambda(lam: Real, w: Array, sigma2: Real, u: Array) -> Relations:
    squares = sum((w[a] * u[b] - w[b] * u[a]) ** 2 for a, b in combinations(range(len(w)), 2))
    gap = sigma2 * (u @ u) - lam * (w @ u) ** 2
    yield from equal(gap, (sigma2 - lam * (w @ w)) * (u @ u) + lam * squares)


def prediction_bound(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Relations:
    require(lam * (w @ w) <= sigma2)
    bound = sigma2 * (X.T @ inverse(scatter(V, lam)) @ X).trace()
    yield at_most(mean_square(V, lam, w, sigma2, X), bound)


def model_bound(V: Array, lam: Real, w: Array, sigma2: Real) -> Relations:
    yield from prediction_bound(V, lam, w, sigma2, eye(len(w)))


def _spread(values: Array, p: Array) -> tuple[Array, Array]:
    mean = p @ values / p.sum()
    return mean, ((values - mean).T * p) @ (values - mean) / p.sum()


def covariance_of_image(A: Array, values: Array, p: Array) -> Relations:
    yield from equal(_spread(values @ A.T, p)[1], A @ _spread(values, p)[1] @ A.T)


def bias_and_variance(values: Array, p: Array) -> Relations:
    mean, covariance = _spread(values, p)
    yield from equal(p @ (values * values).sum(axis=1) / p.sum(), mean @ mean + covariance.trace())


def sum_over_coordinates(
    V: Array, lam: Real, w: Array, sigma2: Real, X: Array, repaired: bool = False
) -> Relations:
    d, m = X.shape
    require(repaired or m >= d)
    terms = (mean_square(V, lam, w, sigma2, X[:, [j]]) for j in range(m if repaired else d))
    yield from equal(mean_square(V, lam, w, sigma2, X), sum(terms))


def sum_over_points(V: Array, lam: Real, w: Array, sigma2: Real, X: Array) -> Relations:
    yield from sum_over_coordinates(V, lam, w, sigma2, X, repaired=True)


_NOISE = "y = V w* + η, E η = 0, Cov η = σ²I, Z invertible"
_DISCRETE: dict[str, Domain] = {
    "n": Size(1, 4, proved=3), "d": Size(1, 3, proved=2),
    "values": Entries("n", "d"), "p": Entries("n", within=above(0)),
}  # fmt: skip
_LEAST_SQUARES = identity(least_squares, **MODEL, **POINTS)

STATEMENTS = [
    Statement(
        "equation-38",
        "(1), (2) and (38)",
        Form(
            "Z invertible, as it is for λ > 0; ŵ = Z⁻¹Vᵀy",
            "loss(w) − loss(ŵ) = (w−ŵ)ᵀ Z (w−ŵ), so ŵ is the one minimizer",
            identity(minimizer, **MODEL, y=Entries("k")),
        ),
        also=["equation-1", "equation-2"],
    ),
    Statement(
        "ridge-posterior",
        "Section 2",
        Form(
            "λ > 0, and the prior w* ~ N(0, σ²/λ)",
            "the posterior's exponent is the ridge loss over 2σ², so ŵ is the posterior mode",
            identity(posterior, **MODEL, y=Entries("k")),
        ),
    ),
    Statement(
        "equation-39",
        "Appendix B.1, steps 2 and 3",
        Form(
            "Z invertible",
            "ŵ − w* = −λZ⁻¹w* + Z⁻¹Vᵀη, which is affine in η and so Gaussian if η is",
            identity(decomposition, **MODEL, **POINTS, eta=Entries("k")),
        ),
    ),
    Statement(
        "table-1",
        "Table 1, Claim 4 and (40)",
        Form(
            _NOISE,
            "ŵ − w* has mean −λZ⁻¹w* and covariance σ²(Z⁻¹ − λZ⁻²), and Xᵀ(ŵ − w*) their images",
            identity(table_1, **MODEL, **POINTS),
            _LEAST_SQUARES,
        ),
        also=["claim-4", "equation-40"],
    ),
    Statement(
        "table-2",
        "Table 2 and (3)",
        Form(
            _NOISE,
            "E‖Xᵀ(ŵ − w*)‖² = σ² tr XᵀZ⁻¹X − λ⟨Z⁻¹XXᵀZ⁻¹, σ²I − λw*w*ᵀ⟩, also for X = I",
            identity(table_2, **MODEL, **POINTS),
            _LEAST_SQUARES,
            searched(oracle_agrees, **MODEL, **POINTS),
        ),
        also=["equation-3"],
    ),
    Statement(
        "less-noise",
        "Section 2 and appendix B.1",
        Form(
            "Cov η ⪯ σ²I",
            "Cov(ŵ − w*) ⪯ its value at Cov η = σ²I",
            searched(less_noise, **MODEL, C=Semidefinite("k"), u=Entries("d")),
        ),
    ),
    Statement(
        "small-lambda",
        "Section 2, before (4)",
        Form(
            "λ‖w*‖² ≤ σ²",
            "λw*w*ᵀ ⪯ σ²I: the gap at u is (σ² − λ‖w*‖²)‖u‖² plus λ times a sum of squares",
            identity(small_lambda, **MODEL, u=Entries("d")).over(
                d=Size(1, 4, proved=6), k=Size(1, 1)
            ),
        ),
    ),
    Statement(
        "equation-4",
        "(4)",
        Form(f"{_NOISE}, λ‖w*‖² ≤ σ²", "E‖ŵ − w*‖² ≤ σ² tr Z⁻¹", searched(model_bound, **MODEL)),
    ),
    Statement(
        "equation-41",
        "(41)",
        Form(
            f"{_NOISE}, λ‖w*‖² ≤ σ²",
            "E‖Xᵀ(ŵ − w*)‖² ≤ σ² tr XᵀZ⁻¹X",
            searched(prediction_bound, **MODEL, **POINTS),
        ),
    ),
    Statement(
        "claim-3",
        "Claim 3",
        Form(
            "Y takes n values in d dimensions",
            "Cov(AY) = A Cov(Y) Aᵀ",
            identity(covariance_of_image, **_DISCRETE, A=Entries(2, "d")),
        ),
    ),
    Statement(
        "bias-variance",
        "Appendix B.2, the model error",
        Form(
            "Y takes n values in d dimensions",
            "E‖Y‖² = ‖E Y‖² + tr Cov Y",
            identity(bias_and_variance, **_DISCRETE),
        ),
    ),
    Statement(
        "prediction-sum",
        "Appendix B.2, the prediction error",
        Form(
            f"{_NOISE}, X has m columns, Δ = Xᵀ(ŵ − w*)",
            "E‖Δ‖² = Σ_{j ≤ d} E Δ_j²",
            searched(sum_over_coordinates, **MODEL, **POINTS),
            witnesses=[{"V": [[1]], "lam": 0, "w": [0], "sigma2": 1, "X": [[1, 1]]}],
        ),
        Form(
            "the same",
            "E‖Δ‖² = Σ_{j ≤ m} E Δ_j²",
            searched(sum_over_points, **MODEL, **POINTS),
        ),
        Finding(
            "typo", "The two middle sums should run over the columns of X. The result is right."
        ),
    ),
]
