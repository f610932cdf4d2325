"""Each statement of the paper, as a test of its own."""

import pytest
from hypothesis import given, reject, settings

from proofs_check import audit
from proofs_check._catalogue import CATALOGUE
from proofs_check._evidence.domains import strategy
from proofs_check._evidence.evaluation import evaluate
from proofs_check._maths.relations import UnmetError

STANDING = {
    f"{statement.id}-{name}-{index}": check
    for statement in CATALOGUE.values()
    for name, form in statement.forms.items()
    for index, check in enumerate(form.checks)
    if not form.witnesses
}


@pytest.mark.parametrize("name", [name for name, check in STANDING.items() if not check.cases])
def test_property(name):
    @settings(max_examples=40)
    @given(strategy(STANDING[name].variables))
    def holds(instance):
        try:
            assert evaluate(STANDING[name].claim, instance).true
        except UnmetError:
            reject()

    holds()


@pytest.mark.parametrize("name", [name for name, s in CATALOGUE.items() if not s.finding])
def test_the_verdict_is_the_recorded_one(name):
    """tests/audit/test_errata.py audits the statements that have findings."""
    assert audit([name])["differing"] == []


def test_each_refuted_statement_has_a_repair_and_a_finding():
    for statement in CATALOGUE.values():
        if statement.printed.witnesses:
            assert statement.finding
            assert statement.repaired.recorded in ("holds", "proved")


def test_every_numbered_equation_has_an_entry():
    ids = [name for s in CATALOGUE.values() for name in (s.id, *s.also)]
    assert len(ids) == len(set(ids))
    assert {f"equation-{number}" for number in range(1, 42)} <= set(ids)


@pytest.mark.parametrize(
    ("name", "left", "right"),
    [("lemma-5.1", "37", "35.0969"), ("claim-2", "8/3", "2"), ("equation-19", "7/9", "0.77162")],
)
def test_witnesses_have_their_closed_form_values(name, left, right):
    witness = audit([name])["statements"][0]["printed"]["witnesses"][0]
    shown = witness["right"] if isinstance(witness["right"], str) else witness["right"][0]
    assert witness["left"] == left
    assert abs(float(shown) - float(right)) < 1e-4
