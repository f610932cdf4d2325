"""Evidence that the audit can fail."""

from fractions import Fraction as F

import pytest

from proofs_check import _audit
from proofs_check._catalogue import CATALOGUE
from proofs_check._catalogue.entries import Form, Statement
from proofs_check._cli import run
from proofs_check._evidence.checks import inequality, searched, subdivided
from proofs_check._evidence.domains import Range, Size, above, at_least
from proofs_check._maths.reals import exp, log, power, sqrt
from proofs_check._maths.relations import at_most, below, equal, require
from proofs_check._planted import PLANTED

SMALL = [
    "lemma-5.1", "claim-2", "theorem-7.3", "equation-34-reversed", "equation-35",
    "theorem-7.3-sizes", "theorem-4.3-mean", "theorem-4.3-cross", "reverse-process", "equation-36",
]  # fmt: skip


@pytest.mark.parametrize("name", [*SMALL, *PLANTED])
def test_the_search_finds_a_counterexample_unaided(name):
    report = _audit.self_test([(CATALOGUE | PLANTED)[name]], 0, None, None)
    assert report["statements"][0]["printed"]["verdict"] == "refuted"


@pytest.mark.parametrize("name", [n for n, s in PLANTED.items() if s.printed.checks[0].prover])
def test_no_prover_proves_a_false_statement(name):
    check = PLANTED[name].printed.checks[0]
    assert check.prover(check.claim, check.variables) is None


@pytest.mark.parametrize(
    "check",
    [
        inequality(lambda t: [below(0, t)], t=Range(0, 1)),  # False only at an end.
        inequality(lambda t: [below(t, 1)], t=Range(0, 1)),
        inequality(lambda t: [at_most(sqrt(t), -t - 1)], t=at_least(0)),  # True once squared.
        subdivided(lambda t: [at_most(F(1, 10**12), (t - F(1, 3)) ** 2)], t=Range(0, 1)),
        subdivided(lambda t: [below(log(1 + t), t)], t=Range(0, 1)),
        subdivided(lambda t: [at_most(-power(t, t), -100)], t=Range(1, 2)),
        subdivided(lambda t: [at_most(t, 10**30)], t=at_least(0)),
    ],
)
def test_nor_one_that_is_false_only_in_a_corner(check):
    assert check.prover(check.claim, check.variables) is None


def unmet(t):
    require(t < 0)
    yield at_most(0, t)


@pytest.mark.parametrize(
    ("form", "verdict", "phrase"),
    [
        (Form("", "", searched(unmet, t=above(0))), "undecided", "no instance"),
        (Form("", "", searched(lambda t: equal(log(exp(t)), t), t=Size(1, 1))), "undecided", "cap"),
        (
            Form("", "", inequality(lambda t: [at_most(t, exp(t))], t=Range(0, 1))),
            "undecided",
            "proof",
        ),
        (
            Form("", "", searched(lambda t: [at_most(0, t)], t=above(0)), witnesses=[{"t": 1}]),
            "undecided",
            "witness",
        ),
        (Form("", "", searched(lambda t: [at_most(t, 4)], t=above(0))), "refuted", "> 4"),
    ],
)
def test_a_verdict_that_differs_gives_status_1(
    invoke, monkeypatch, tmp_path, form, verdict, phrase
):
    monkeypatch.setitem(CATALOGUE, "new", Statement("new", "nowhere", form))
    outcome = invoke(run, "audit", "new", "--junit", tmp_path / "junit.xml")
    assert outcome.status == 1
    assert f"{verdict}: " in outcome.out
    assert phrase in outcome.out
    assert 'failures="1"' in (tmp_path / "junit.xml").read_text()


def test_precision_rises_until_a_comparison_is_decided():
    check = searched(lambda t: [at_most(exp(F(1, 10**300)), 1)], t=Size(1, 1))
    assert check.jobs(0, False)[0]().witnesses


def test_a_float_cannot_reach_a_verdict():
    with pytest.raises(TypeError, match="neither exact nor a ball"):
        searched(lambda t: [at_most(1 / 3, t)], t=Size(1, 1)).jobs(0, False)[0]()
