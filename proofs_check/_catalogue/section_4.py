"""Section 4: near-pairwise independence gives an approximation. M_x is Σ x_i v_i v_iᵀ."""

from collections.abc import Callable
from functools import partial

from proofs_check._catalogue.entries import Finding, Form, Statement
from proofs_check._catalogue.identities import volume
from proofs_check._catalogue.shared import CANDIDATES, SUM_K, UNIT, Measure
from proofs_check._evidence.checks import identity, inequality, searched
from proofs_check._evidence.domains import (
    Domain,
    Entries,
    Range,
    Size,
    above,
    at_least,
)  # fmt: skip
from proofs_check._maths.laws import Law, containing, inclusions, least_c, mean_trace, optimum
from proofs_check._maths.matrices import (
    Array,
    E,
    Subset,
    det,
    f,
    monomial,
    rows,
    scatter,
    subsets,
)  # fmt: skip
from proofs_check._maths.reals import Real
from proofs_check._maths.relations import Relations, at_most, equal, require

MEASURED: dict[str, Domain] = {
    **CANDIDATES, "n": Size(1, 4), "x": Entries("n", within=UNIT), "alpha": above(0),
    "mu": Measure(),
}  # fmt: skip


def _expanded(
    V: Array, lam: Real, mass: Callable[[Subset], Real], size: Callable[..., Real] = volume
) -> tuple[Real, Real]:
    """The proof's sums over T and over R. `size` stands for the determinant of R."""
    n, d = V.shape
    top = sum(
        (d - len(T)) * lam ** (d - 1 - len(T)) * volume(V, T) * mass(T)
        for T in subsets(n, range(d))
    )
    return top, sum(lam ** (d - len(R)) * size(V, R) * mass(R) for R in subsets(n, range(d + 1)))


def _totals(V: Array, lam: Real, mu: Law) -> list[Real]:
    d = V.shape[1]
    return [sum(m * E(j, scatter(rows(V, S), lam)) for S, m in mu.items()) for j in (d - 1, d)]


def expansions(V: Array, lam: Real, x: Array, mu: Law) -> Relations:
    d, M = V.shape[1], scatter(V, lam, x)
    yield from equal([E(d - 1, M), E(d, M)], _expanded(V, lam, partial(monomial, x)), label="right")
    yield from equal(_totals(V, lam, mu), _expanded(V, lam, partial(containing, mu)), label="left")


def theorem_4_3(
    V: Array, lam: Real, x: Array, alpha: Real, mu: Law, reading: str = "cross-multiplied"
) -> Relations:
    P = inclusions(mu, *V.shape)
    require(reading != "every ratio defined" or (all(P.values()) and all(x)))
    c = least_c(P, x, alpha, skip_undefined=reading == "undefined ratios skipped")
    yield at_most(mean_trace(V, lam, mu), c * alpha * f(scatter(V, alpha * lam, x)), f"c = {c}")


def against_optimum(V: Array, k: int, lam: Real, x: Array, alpha: Real, mu: Law) -> Relations:
    best = optimum(V, k, alpha * lam)
    require(f(scatter(V, alpha * lam, x)) <= best)
    c = least_c(inclusions(mu, *V.shape), x, alpha)
    weights = {S: mass * det(scatter(rows(V, S), lam)) for S, mass in mu.items()}
    require(any(weights.values()))
    total = sum(
        weight * f(scatter(rows(V, S), alpha * lam)) for S, weight in weights.items() if weight
    )
    yield at_most(total / sum(weights.values()), c * alpha * best, f"c = {c}")


def note(V: Array, lam: Real, x: Array, alpha: Real, mu: Law) -> Relations:
    c, relaxed = least_c(inclusions(mu, *V.shape), x, alpha), f(scatter(V, lam, x))
    yield at_most(f(scatter(V, alpha * lam, x)), relaxed)
    yield at_most(mean_trace(V, lam, mu), c * alpha * relaxed, "its consequence")


def mean_as_quotient(V: Array, lam: Real, mu: Law, repaired: bool = False) -> Relations:
    mean, (top, bottom) = mean_trace(V, lam, mu), _totals(V, lam, mu)
    yield from [at_most(mean, top / bottom)] if repaired and not lam else equal(mean, top / bottom)


def cross_multiplied(
    V: Array, lam: Real, x: Array, alpha: Real, mu: Law, size: Callable[..., Real] = volume
) -> Relations:
    left = _expanded(V, lam, partial(containing, mu), size)
    right = _expanded(V, alpha * lam, partial(monomial, x), size)
    require(left[1] * right[0] != 0)
    ratio = mean_trace(V, lam, mu) / f(scatter(V, alpha * lam, x))
    yield from equal(ratio, left[0] * right[1] / (left[1] * right[0]))


def one_term(d: int, h: int, ell: int, lam: Real, alpha: Real, c: Real, share: Real) -> Relations:
    powers = lam ** (d - 1 - h) * (alpha * lam) ** (d - ell)
    powers /= lam ** (d - ell) * (alpha * lam) ** (d - 1 - h)
    allowed = c * alpha ** (ell - h)
    yield at_most(powers * share * allowed, powers * allowed, "(16)")
    yield from equal(powers * allowed, alpha ** (h - ell + 1) * allowed, c * alpha, label="(17)")


def termwise(c: Real, b1: Real, b2: Real, a1: Real, a2: Real) -> Relations:
    yield at_most((a1 + a2) / (b1 + b2), c)


_SETTING = "x ∈ [0,1]ⁿ, μ is (c, α)-near-pairwise independent"
_CROSSED = (
    "x ∈ [0,1]ⁿ, P(T) x^R ≤ c α^(|R|−|T|) x^T P(R) for all |T|, |R| ≤ d, M_x + αλI invertible"
)
_BOUND = "E tr Z_S⁻¹ ≤ cα f(M_x + αλI)"
_REPAIRED = Form(_CROSSED, _BOUND, searched(theorem_4_3, **MEASURED))
_HALVES = {(): "1/2", (0,): "1/2"}
_QUOTIENT = "Σ μ(S) E_{d−1}(Z_S) / Σ μ(S) E_d(Z_S)"

STATEMENTS = [
    Statement(
        "definition-4.1",
        "Definition 4.1 and (11)",
        Form(
            "(11) holds wherever its ratios are defined",
            f"Theorem 4.3 follows: {_BOUND}",
            searched(partial(theorem_4_3, reading="undefined ratios skipped"), **MEASURED),
            witnesses=[{"V": [[0], [1]], "lam": 1, "x": [1, 1], "alpha": 1, "mu": {(0,): 1}}],
        ),
        _REPAIRED,
        Finding(
            "unstated hypothesis",
            "(11) divides by zero where some x_i = 0 or some R is never drawn. Such pairs cannot "
            "be skipped; read (11) cross-multiplied.",
        ),
        also=["equation-11"],
    ),
    Statement(
        "theorem-4.3",
        "Theorem 4.3",
        Form(
            f"{_SETTING}, with every ratio in (11) defined",
            _BOUND,
            searched(partial(theorem_4_3, reading="every ratio defined"), **MEASURED),
        ),
        _REPAIRED,
        Finding(
            "gap in a proof",
            "The theorem stands, for every measure and with the least valid c. Its proof needs "
            "the small repairs of theorem-4.3-mean and theorem-4.3-cross.",
        ),
        also=["equation-15"],
    ),
    Statement(
        "theorem-4.3-optimum",
        "The last sentence of Theorem 4.3",
        Form(
            f"{_SETTING}, Σx = k, x at least as good as every k-set at αλ",
            "E tr Z_S(αλ)⁻¹ ≤ cα · OPT at αλ",
            searched(against_optimum, **MEASURED).over(x=SUM_K),
            witnesses=[{"V": [[1]], "k": 1, "lam": 1, "x": [1], "alpha": "1/100", "mu": _HALVES}],
        ),
        Form(
            "also α ≥ 1",
            "the same",
            searched(against_optimum, **MEASURED).over(x=SUM_K, alpha=at_least(1)),
        ),
        Finding("unstated hypothesis", "As in theorem-4.3-note."),
    ),
    Statement(
        "theorem-4.3-note",
        "The note after Theorem 4.3",
        Form(
            _SETTING,
            "f(M_x + αλI) ≤ f(M_x + λI), so E tr Z_S⁻¹ ≤ cα f(M_x + λI)",
            searched(note, **MEASURED),
            witnesses=[{"V": [[1]], "lam": 1, "x": ["1/2"], "alpha": "1/2", "mu": {(0,): 1}}],
        ),
        Form("also α ≥ 1", "the same", searched(note, **MEASURED).over(alpha=at_least(1))),
        Finding("unstated hypothesis", "It needs α ≥ 1. The paper only uses α = β > 1."),
    ),
    Statement(
        "theorem-4.3-mean",
        "The proof of Theorem 4.3, the left side",
        Form(
            "λ ≥ 0",
            f"E tr Z_S⁻¹ = {_QUOTIENT}",
            searched(mean_as_quotient, **MEASURED),
            witnesses=[{"V": [[1]], "lam": 0, "mu": _HALVES}],
        ),
        Form(
            "λ ≥ 0",
            f"E tr Z_S⁻¹ ≤ {_QUOTIENT}, with equality for λ > 0",
            searched(partial(mean_as_quotient, repaired=True), **MEASURED),
        ),
        Finding(
            "gap in a proof",
            "At λ = 0 a singular set is never drawn, yet it can add to the numerator. The "
            "inequality points the way the proof needs. Code must not report the quotient as "
            "the expectation.",
        ),
    ),
    Statement(
        "theorem-4.3-expansion",
        "The proof of Theorem 4.3, both sides",
        Form(
            "any x, and any measure μ on subsets",
            "both quotients expand over sets T and R, with weights x^T and Pr[S ⊇ T]",
            identity(expansions, **MEASURED).over(
                n=Size(1, 4, proved=4), d=Size(1, 3, proved=2), k=Size("n", "n")
            ),
        ),
    ),
    Statement(
        "theorem-4.3-cross",
        "The proof of Theorem 4.3, the cross-multiplied ratio",
        Form(
            "λ > 0",
            "the ratio of the two sides is the quotient of sums with the d × d det V_R V_Rᵀ",
            searched(
                partial(cross_multiplied, size=lambda V, R: det(scatter(rows(V, R), 0))), **MEASURED
            ).over(lam=above(0)),
            witnesses=[{"V": [[1]], "lam": 1, "x": [1], "alpha": 1, "mu": _HALVES}],
        ),
        Form(
            "λ > 0",
            "the same with the |R| × |R| det V_Rᵀ V_R",
            searched(cross_multiplied, **MEASURED).over(lam=above(0)),
        ),
        Finding("typo", "The transpose is on the wrong factor, twice."),
    ),
    Statement(
        "equation-16",
        "(16) and (17)",
        Form(
            "λ > 0, and (11) for sets of sizes h < d and ℓ ≤ d",
            "each ratio of terms is at most cα",
            inequality(
                one_term,
                d=Size(1, 4, proved=4),
                h=Size(0, lambda d: d - 1),
                ell=Size(0, "d"),
                lam=above(0),
                alpha=above(0),
                c=above(0),
                share=UNIT,
            ),
        ),
        also=["equation-17"],
    ),
    Statement(
        "theorem-4.3-termwise",
        "The end of the proof of Theorem 4.3",
        Form(
            "0 ≤ a_j ≤ c b_j, b_1 > 0; longer sums follow by induction",
            "(a_1 + a_2)/(b_1 + b_2) ≤ c",
            inequality(
                termwise,
                c=above(0),
                b1=above(0),
                b2=at_least(0),
                a1=Range(0, lambda c, b1: c * b1),
                a2=Range(0, lambda c, b2: c * b2),
            ),
        ),
    ),
]
