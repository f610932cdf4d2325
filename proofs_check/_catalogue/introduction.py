"""Sections 1 and 3, and the objectives of section 2."""

from fractions import Fraction

from proofs_check._catalogue.entries import Finding, Form, Statement
from proofs_check._catalogue.shared import ANY_SET, CANDIDATES, UNIT
from proofs_check._evidence.checks import identity, searched
from proofs_check._evidence.domains import Entries, Semidefinite, Size, at_least, one_of
from proofs_check._maths.laws import LAWS, mean_trace_under, optimum
from proofs_check._maths.matrices import (
    Array,
    E,
    Subset,
    array,
    det,
    f,
    inverse,
    rows,
    scatter,
    subsets,
)  # fmt: skip
from proofs_check._maths.reals import Real
from proofs_check._maths.relations import Relations, at_most, below, equal, require


def volume_sampling(V: Array, k: int) -> Relations:
    n, d = V.shape
    require(k >= d)
    best = optimum(V, k, Fraction(0))
    yield at_most(mean_trace_under("determinant", V, k, 0), Fraction(n - d + 1, k - d + 1) * best)


def regularized_volume_sampling(V: Array, k: int, lam: Real, law: str) -> Relations:
    n, d = V.shape
    require(k >= d)
    yield at_most(mean_trace_under(law, V, k, lam), Fraction(n, k - d + 1) * optimum(V, k, lam))


def root_is_defined(ell: int, ell_prime: int) -> Relations:
    yield below(0, ell - ell_prime, "the degree of the root")


def special_cases(M: Array) -> Relations:
    yield from equal(f(M), inverse(M).trace(), label="A")
    yield from equal(E(0, M) / E(len(M), M), det(inverse(M)), label="D")


def relaxation(V: Array, k: int, lam: Real) -> Relations:
    corners = (array([int(i in S) for i in range(len(V))]) for S in subsets(len(V), [k]))
    best, matrices = optimum(V, k, lam), [scatter(V, lam, x) for x in corners]
    yield from equal(min(f(M) for M in matrices if det(M)), best)


def convexity(A: Array, B: Array, t: Real) -> Relations:
    yield at_most(f(A * t + B * (1 - t)), t * f(A) + (1 - t) * f(B))


def padding(V: Array, lam: Real, S: Subset) -> Relations:
    for i in set(range(len(V))) - set(S):
        yield at_most(f(scatter(rows(V, (*S, i)), lam)), f(scatter(rows(V, S), lam)))


STATEMENTS = [
    Statement(
        "theorem-1.1",
        "Theorem 1.1, and the other guarantees that section 1 cites",
        Form("", "Asymptotic results of earlier papers, cited without constants."),
    ),
    Statement(
        "theorem-1.2",
        "Theorem 1.2 and the abstract",
        Form("", "An asymptotic summary. Its explicit form is Theorem 6.1."),
    ),
    Statement(
        "volume-sampling-ratio",
        "Section 1",
        Form(
            "λ = 0, k ≥ d, V of full rank, S drawn by volume sampling",
            "E tr Z_S⁻¹ ≤ (n−d+1)/(k−d+1) · OPT",
            searched(volume_sampling, **CANDIDATES),
        ),
    ),
    Statement(
        "regularized-volume-ratio",
        "Section 1.1",
        Form(
            "k ≥ d, S drawn by the determinant law or by the reverse process",
            "E tr Z_S⁻¹ ≤ n/(k−d+1) · OPT",
            searched(regularized_volume_sampling, **CANDIDATES, law=one_of(list(LAWS))),
        ),
    ),
    Statement(
        "equation-6",
        "(6) and (7), the generalized ratio objective",
        Form(
            "0 ≤ ℓ′ ≤ ℓ ≤ d",
            "the root of degree ℓ − ℓ′ is defined",
            searched(root_is_defined, ell=Size(0, 4), ell_prime=Size(0, "ell")),
            witnesses=[{"ell": 1, "ell_prime": 1}],
        ),
        Form(
            "0 ≤ ℓ′ < ℓ ≤ d",
            "the root of degree ℓ − ℓ′ is defined",
            searched(root_is_defined, ell=Size(1, 4), ell_prime=Size(0, lambda ell: ell - 1)),
        ),
        Finding("typo", "The range allows ℓ′ = ℓ. Section 7 has the strict form."),
        also=["equation-7"],
    ),
    Statement(
        "a-and-d-criteria",
        "Section 2.1, and (8)",
        Form(
            "M symmetric and invertible",
            "E_{d−1}(M)/E_d(M) = tr M⁻¹ and E_0(M)/E_d(M) = det M⁻¹",
            identity(special_cases, d=Size(1, 4, proved=3), M=Semidefinite("d")),
        ),
    ),
    Statement(
        "equation-8",
        "(5), and its relaxation (8) to (10)",
        Form(
            "some set of size k is regular",
            "the least value of (8) at the integer points is OPT, so the relaxation is at most OPT",
            searched(relaxation, **CANDIDATES),
        ),
        also=["equation-5", "equation-9", "equation-10"],
    ),
    Statement(
        "convexity",
        "Section 3",
        Form(
            "A, B ≻ 0, 0 ≤ t ≤ 1",
            "f(tA + (1−t)B) ≤ t f(A) + (1−t) f(B)",
            searched(convexity, d=Size(1, 3), A=Semidefinite("d"), B=Semidefinite("d"), t=UNIT),
        ),
    ),
    Statement(
        "padding",
        "Algorithm 1, line 5",
        Form(
            "Z_S invertible, i ∉ S",
            "tr Z_{S+i}⁻¹ ≤ tr Z_S⁻¹",
            searched(
                padding, n=Size(1, 5), d=Size(1, 3), V=Entries("n", "d"), lam=at_least(0), S=ANY_SET
            ),
        ),
    ),
]
