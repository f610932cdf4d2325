import math
from fractions import Fraction as F

import numpy as np
import pytest
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

from proofs_check import constants
from proofs_check._cli import run
from proofs_check._constants.tails import poisson_above
from proofs_check._maths.laws import exact_tail
from proofs_check._maths.reals import ends
from ridgevol import Distribution


def ratio(k, d, beta, scaled=0):
    """The proved ratio, from SciPy's floats."""
    value = (
        beta * (1 + scaled) / (1 + beta * scaled) / np.maximum(poisson.cdf(k - d, k / beta), 1e-300)
    )
    return np.where(k / beta <= k - d, value, np.inf)


@pytest.mark.parametrize(
    ("d", "eps", "scaled"), [(5, "1/2", 0), (10, "1/10", 0), (1, "9/10", 0), (3, "1/4", 3)]
)
def test_the_sizes_against_a_scan_in_scipy(d, eps, scaled):
    report, e, s = constants(d, eps, lambda_prime=scaled), float(F(eps)), math.sqrt(1 + scaled)
    assert report["paper_k"] == math.ceil(10 * d / e + 60 * math.log(4 / e) / e**2)
    sizes = np.arange(d, report["paper_k"] + 1)
    assert (
        sizes[ratio(sizes, d, 1 + e * s / 4, scaled) > 1 + e / s].max() + 1
        == report["sufficient_k"]
    )
    best, betas = report["best_beta_k"], np.linspace(1.001, 4, 20_000)
    assert ratio(best, d, float(F(report["best_beta"])), scaled) <= 1 + e / s
    assert ratio(best - 1, d, betas, scaled).min() > 1 + e / s


@given(
    st.lists(st.fractions(0, F(4, 5), max_denominator=20), min_size=1, max_size=30),
    st.integers(0, 5),
)
def test_no_sum_of_coins_has_a_heavier_tail_than_poisson(chances, spare):
    mean = sum(chances) + F(1, 100)
    most = math.ceil(mean) + spare
    with ctx.workprec(128):
        lower, upper = ends(poisson_above(mean, most))
    assert exact_tail(chances, most) <= lower
    assert float(upper) == pytest.approx(poisson.sf(most, float(mean)), rel=1e-9)


@pytest.mark.parametrize("scaled", [0, 1])
def test_the_hardest_instance_fails_in_the_exact_engine(scaled):
    report = constants(5, "1/2", lambda_prime=scaled)
    found, beta = report["hardest_at_best_beta"], F(report["best_beta"])
    x = [F(found["unit_x"])] * 5 + [F(found["zero_x"])] * found["zero_vectors"]
    vectors, lam = np.eye(len(x), 5), F(found["lambda"])
    law = Distribution(vectors, found["k"], lam, [p / (beta - p) for p in x], support="at_most")
    exact = law.expected_objective() * (x[0] + lam) / 5
    assert sum(x) == found["k"] < report["best_beta_k"]
    assert F(found["ratio"][0]) <= exact <= F(found["ratio"][1])
    assert (exact - 1) ** 2 * (1 + lam / x[0]) > F(1, 4)


def test_the_reverse_question():
    report = constants(5, k=600)
    assert 0.4995 < F(report["paper_epsilon"]) <= 0.5
    eps = float(F(report["sufficient_epsilon"]))
    assert ratio(600, 5, 1 + eps / 4) <= 1 + eps
    assert ratio(600, 5, 1 + (eps - 1e-5) / 4) > 1 + eps - 1e-5
    least = ratio(600, 5, np.linspace(1.01, 2, 20_000)).min() - 1
    assert 0 <= float(F(report["best_beta_epsilon"])) - least < 2e-5
    assert constants(5, k=5)["best_beta_epsilon"] is None


@pytest.mark.parametrize(
    ("linear", "logarithmic", "k", "verdict", "status"),
    [(5, 10, 134, "proved", 0), (5, 2, 67, "undecided", 0), (1, 1, 19, "refuted", 1)],
)
def test_constants_of_ones_own(invoke, linear, logarithmic, k, verdict, status):
    flags = [
        "constants",
        "-d",
        5,
        "--epsilon",
        "1/2",
        "--linear",
        linear,
        "--logarithmic",
        logarithmic,
    ]
    outcome = invoke(run, *flags, "--json")
    assert (outcome.json["trial"]["k"], outcome.json["trial"]["verdict"]) == (k, verdict)
    assert outcome.status == status
    assert f"that is {verdict}" in invoke(run, *flags).out


def test_the_plot(invoke, tmp_path):
    assert invoke(run, "constants", "-d", 2, "-k", 50, "--plot", tmp_path / "k.svg").status == 0
    assert "Chernoff" in (tmp_path / "k.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "phrase"),
    [
        ("-d 5", "either epsilon"),
        ("-d 0 --epsilon 0.5", "d is out of range"),
        ("-d 5 --epsilon 1", "below 1"),
        ("-d 5 --epsilon half", "epsilon: 'half'"),
        ("-d 5 -k 9 --lambda-prime -1", "out of range"),
        ("-d 5 -k 9 --plot k.txt", ".png"),
    ],
)
def test_bad_input(invoke, flags, phrase):
    invoke(run, "constants", *flags.split()).refused(phrase)
