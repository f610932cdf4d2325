"""Section 5: the hard-core measure is near-pairwise independent."""

import math
from fractions import Fraction
from functools import partial

import ridgevol
from proofs_check._catalogue.entries import Finding, Form, Statement
from proofs_check._catalogue.shared import SMALL_SET, SUM_K, SUM_UP_TO_K, UNIT
from proofs_check._evidence.checks import inequality, searched, subdivided
from proofs_check._evidence.domains import Domain, Range, Size, above, at_least
from proofs_check._maths.laws import exact_tail, hard_core_inclusions, least_c
from proofs_check._maths.matrices import Array, Subset, monomial, subsets
from proofs_check._maths.paper import chernoff, chernoff_exponent
from proofs_check._maths.reals import Real, exp, log
from proofs_check._maths.relations import Relations, at_most, equal, require

BETA = Range(1, 2, "(]")
SMALL: dict[str, Domain] = {
    "d": Size(1, 2), "k": Size("d", 4), "n": Size("k", lambda k: k + 2), "beta": BETA, "x": SUM_K,
}  # fmt: skip
# (β − 1)k > βd is β > k/(k − d), which leaves room below 2 only for k > 2d.
ROOMY: dict[str, Domain] = {
    "d": Size(1, 2),
    "k": Size(lambda d: 2 * d + 1, 8),
    "n": Size("k", lambda k: k + 3),
    "beta": Range(lambda k, d: Fraction(k, k - d), 2, "(]"),
    "x": SUM_UP_TO_K,
}


def _printed_c(k: int, d: int, beta: Real) -> Real:
    require((beta - 1) * k != beta * d)
    return 1 / (1 - chernoff(k, d, beta))


def all_pairs(x: Array, k: int, d: int, beta: Real, crossed: bool = False) -> Relations:
    P, c = hard_core_inclusions(x, k, d, beta), _printed_c(k, d, beta)
    for T, R in ((T, R) for T in P for R in P):
        bound, label = c * beta ** (len(R) - len(T)), f"T = {list(T)}, R = {list(R)}"
        if P[R] and P[T]:
            yield at_most(P[T] / P[R], bound * monomial(x, T) / monomial(x, R), label)
        elif crossed and P[T] * monomial(x, R):
            yield at_most(P[T] * monomial(x, R), bound * monomial(x, T) * P[R], label)


def least_constant(x: Array, k: int, d: int, beta: Real) -> Relations:
    c = least_c(hard_core_inclusions(x, k, d, beta), x, beta)
    yield at_most(c, _printed_c(k, d, beta), "the least valid c, and the printed one")


def _overflow(x: Array, k: int, beta: Real, R: Subset) -> Real:
    """Pr[Y > k − |R|]."""
    return exact_tail([x[i] / beta for i in range(len(x)) if i not in R], k - len(R))


def coins(x: Array, k: int, beta: Real) -> Relations:
    mu, fits = ridgevol.hard_core(x / (beta - x), k), 1 - _overflow(x, k, beta, ())
    for S in subsets(len(x), range(k + 1)):
        chance = math.prod(p if i in S else 1 - p for i, p in enumerate(x / beta))
        yield from equal(mu.probability(S), chance / fits)


def ratio_by_coins(x: Array, k: int, beta: Real, T: Subset, R: Subset) -> Relations:
    require(monomial(x, R) > 0, len(R) <= k)
    mu = ridgevol.hard_core(x / (beta - x), k)
    both = mu.inclusion(R) * (1 - _overflow(x, k, beta, ()))  # Pr[B ⊇ R and |B| ≤ k]
    relaxed = monomial(x / beta, T) / both
    yield at_most(mu.inclusion(T) / mu.inclusion(R), relaxed)
    shares = beta ** (len(R) - len(T)) * monomial(x, T) / monomial(x, R)
    yield from equal(relaxed, shares / (1 - _overflow(x, k, beta, R)))


def _middle(k: Real, beta: Real, ell: Real, mass: Real) -> Real:
    """The exponent of the middle term of (19), without its sign."""
    require(mass < k)
    return ((beta - 1) * k + mass - beta * ell) ** 2 / (3 * beta * (k - mass))


def first_step(x: Array, k: int, beta: Real, R: Subset) -> Relations:
    yield at_most(_overflow(x, k, beta, R), exp(-_middle(k, beta, len(R), sum(x[i] for i in R))))


def second_step(k: Real, d: Real, beta: Real, ell: Real, mass: Real) -> Relations:
    yield at_most(-_middle(k, beta, ell, mass), -chernoff_exponent(k, d, beta), "their logarithms")


def chernoff_constant(delta: Real, divisor: int = 3) -> Relations:
    yield at_most(delta**2 / divisor, (1 + delta) * log(1 + delta) - delta)


_SETTING = "x ∈ [0,1]ⁿ, Σx = k, 1 < β ≤ 2, μ hard-core on sets of size ≤ k with z = x/(β − x)"
_ROOM = "also (β−1)k > βd, and Σx ≤ k in place of Σx = k"
_C = "c = 1/(1 − exp(−((β−1)k − βd)²/(3βk)))"
_SKEWED = {"x": ["1/8", "7/8"], "k": 1, "beta": "9/8"}
_SIGN = Finding(
    "unstated hypothesis",
    "The square hides the sign of (β−1)k − βd, which the Chernoff bound needs to be positive. "
    "In Theorem 6.1 it is, by (26).",
)
_FOLLOWS = Finding("unstated hypothesis", "As in lemma-5.1.")

STATEMENTS = [
    Statement(
        "lemma-5.1",
        "Lemma 5.1",
        Form(
            f"{_SETTING}, |T|, |R| ≤ d",
            f"P(T)/P(R) ≤ c β^(|R|−|T|) x^T/x^R, with {_C}",
            searched(all_pairs, **SMALL),
            witnesses=[_SKEWED | {"d": 1}],
        ),
        Form(
            _ROOM, "the same, cross-multiplied", searched(partial(all_pairs, crossed=True), **ROOMY)
        ),
        _SIGN,
        also=["equation-18"],
    ),
    Statement(
        "lemma-5.1-constant",
        "The last sentence of Lemma 5.1",
        Form(
            _SETTING,
            f"μ is (c, β)-near-pairwise independent with {_C}",
            searched(least_constant, **SMALL),
            witnesses=[_SKEWED | {"d": 1}],
        ),
        Form(_ROOM, "the same", searched(least_constant, **ROOMY)),
        _FOLLOWS,
    ),
    Statement(
        "lemma-5.1-coins",
        "The proof of Lemma 5.1",
        Form(
            f"{_SETTING}; B holds each i independently with chance x_i/β",
            "μ is the law of B given |B| ≤ k",
            searched(coins, **SMALL).over(k=Size(1, 3)),
        ),
    ),
    Statement(
        "lemma-5.1-ratio",
        "The proof of Lemma 5.1, the first display",
        Form(
            f"{_SETTING}, x^R > 0, |R| ≤ k; Y counts the items of B outside R",
            "P(T)/P(R) ≤ Pr[B ⊇ T]/Pr[B ⊇ R, |B| ≤ k] = β^(|R|−|T|) (x^T/x^R)/Pr[Y ≤ k − |R|]",
            searched(ratio_by_coins, **SMALL, T=SMALL_SET, R=SMALL_SET),
        ),
    ),
    Statement(
        "equation-19",
        "(19), the first inequality",
        Form(
            f"{_SETTING}, |R| = ℓ ≤ d, x(R) < k",
            "Pr[Y > k − ℓ] ≤ exp(−((β−1)k + x(R) − βℓ)²/(3β(k − x(R))))",
            searched(first_step, **SMALL, R=SMALL_SET),
            witnesses=[_SKEWED | {"R": (0,)}],
        ),
        Form(
            "also (β−1)k > βd",
            "the same",
            searched(first_step, **ROOMY, R=SMALL_SET).over(x=SUM_K, n=Size("k", lambda k: 3 * k)),
        ),
        _FOLLOWS,
    ),
    Statement(
        "equation-19-second",
        "(19), the second inequality",
        Form(
            "1 < β ≤ 2, ℓ ≤ d, 0 ≤ x(R) ≤ ℓ, x(R) < k",
            "the middle term is at most exp(−((β−1)k − βd)²/(3βk))",
            searched(
                second_step,
                d=Size(1, 2),
                k=Size(1, 4),
                beta=BETA,
                ell=Size(0, "d"),
                mass=Range(0, "ell"),
            ),
            witnesses=[{"k": 1, "d": 1, "beta": "3/2", "ell": 0, "mass": 0}],
        ),
        Form(
            "also (β−1)k > βd",
            "the same",
            inequality(
                second_step,
                beta=above(1),
                mass=at_least(0),
                ell=at_least("mass"),
                d=at_least("ell"),
                k=above(lambda beta, d: beta * d / (beta - 1)),
            ),
        ),
        _FOLLOWS,
    ),
    Statement(
        "chernoff-constant",
        "The Chernoff bound in (19)",
        Form(
            "0 ≤ δ ≤ 1, as δ ≤ β − 1 there",
            "δ²/3 ≤ (1 + δ) log(1 + δ) − δ",
            subdivided(chernoff_constant, delta=UNIT),
        ),
    ),
]
