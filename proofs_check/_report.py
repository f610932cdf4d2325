"""The report as JSON holds it. Every other rendering is made from this."""

from collections.abc import Mapping
from dataclasses import asdict
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any

import ridgevol
from proofs_check._catalogue.entries import Form, Statement, Verdict
from proofs_check._evidence.evaluation import Comparison, Tally

FORMAT = 1
_DIGITS = 30


def decimal(value: Fraction, digits: int, rounding: str | None = None) -> str:
    context = Context(digits, rounding, Emin=-(10**12), Emax=10**12)
    return format(context.divide(value.numerator, value.denominator), "g")


def number(bounds: tuple[Fraction, Fraction]) -> str | list[str]:
    """An exact value as "p/q", and an enclosure as two decimals that are rounded outward."""
    lower, upper = bounds
    if lower == upper:
        return ridgevol.to_text(lower)
    return [decimal(lower, _DIGITS, ROUND_FLOOR), decimal(upper, _DIGITS, ROUND_CEILING)]


def _comparison(found: Comparison) -> dict[str, Any]:
    sides = {"left": number(found.left), "relation": found.sign, "right": number(found.right)}
    return {"instance": found.instance, "label": found.label} | sides


def _form(form: Form, verdict: Verdict, tally: Tally) -> dict[str, Any]:
    entry: dict[str, Any] = {"hypotheses": form.given, "conclusion": form.then}
    entry |= {"verdict": verdict, "recorded": form.recorded}
    if verdict == "refuted":
        entry["witnesses"] = [_comparison(witness) for witness in tally.witnesses]
    elif verdict == "undecided":
        entry["reason"] = (
            "; ".join(dict.fromkeys(tally.undecided)) or "no instance met the hypotheses"
        )
    elif tally.tightest:
        if verdict == "proved":
            entry["scope"] = "; ".join(dict.fromkeys(tally.scopes))
        entry["instances"] = tally.instances
        entry["margin"] = decimal(tally.tightest.margin, 3, ROUND_FLOOR)
        entry["tightest"] = _comparison(tally.tightest)
    return entry


def describe(statement: Statement, outcomes: Mapping[str, tuple[Verdict, Tally]]) -> dict[str, Any]:
    entry: dict[str, Any] = {"id": statement.id, "where": statement.where}
    entry |= {name: _form(statement.forms[name], *outcome) for name, outcome in outcomes.items()}
    return entry | ({"finding": asdict(statement.finding)} if statement.finding else {})
