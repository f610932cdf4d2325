"""False variants of true statements. An audit that lets one through is broken."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial, wraps
from typing import Any

from proofs_check._catalogue import CATALOGUE, regime
from proofs_check._catalogue.entries import Form, Statement
from proofs_check._evidence.checks import Check
from proofs_check._evidence.domains import Range, Size, above, at_least
from proofs_check._maths.relations import Relation, Relations


def _true(name: str) -> Check:
    statement = CATALOGUE[name]
    return (statement.repaired or statement.printed).checks[0]


def _changed(name: str, change: Callable[[Relation], Relation]) -> Check:
    check = _true(name)

    @wraps(check.claim)
    def claim(**variables: Any) -> Relations:
        return map(change, check.claim(**variables))

    return replace(check, claim=claim)


def _scaled(name: str, factor: Fraction | int) -> Check:
    top, bottom = factor.as_integer_ratio()
    return _changed(name, lambda r: r._replace(left=r.left * bottom, right=r.right * top))


def _flipped(name: str) -> Check:
    return _changed(name, lambda r: r._replace(left=r.right, right=r.left))


def _with(name: str, **constants: Any) -> Check:
    return replace(_true(name), claim=partial(_true(name).claim, **constants))


_VARIANTS = {
    "lemma-4.2, with its right sides doubled": _scaled("lemma-4.2", 2),
    "cauchy-binet, with the sign of the sum changed": _scaled("cauchy-binet", -1),
    "table-1, with its right sides 1% larger": _scaled("table-1", Fraction(101, 100)),
    "theorem-4.3, with 9/10 of its bound": _scaled("theorem-4.3", Fraction(9, 10)),
    "theorem-6.1, with half its bound": replace(
        _scaled("theorem-6.1", Fraction(1, 2)), cases=lambda *effort: regime.sweep(*effort)[1:3]
    ),
    "equation-36, with 99/100 of its bound": _scaled("equation-36", Fraction(99, 100)),
    "equation-4, with 99/100 of its bound": _scaled("equation-4", Fraction(99, 100)),
    "chernoff-constant, with 2 for 3": _with("chernoff-constant", divisor=2),
    "claim-1-roots, with 1 for 2": _with("claim-1-roots", factor=1),
    "equation-20, with 100 for 93": _with("equation-20", floor=100),
    "convexity, reversed": _flipped("convexity"),
    "padding, reversed": _flipped("padding"),
    "theorem-7.3, reversed": _flipped("theorem-7.3"),
    "equation-19, reversed": _flipped("equation-19"),
    "equation-25, reversed": _flipped("equation-25"),
    "chernoff-constant, without δ ≤ 1": _true("chernoff-constant").over(delta=at_least(0)),
    "equation-29, up to ε = 3": _true("equation-29").over(eps=Range(0, 3, "(]")),
    "epsilon-power, up to ε = 3": _true("epsilon-power").over(eps=Range(0, 3, "(]")),
    "claim-1, without (22)": _true("claim-1").over(k=at_least(1)),
    "convexity, without t ≤ 1": _true("convexity").over(t=at_least(0)),
    "large-beta, without ε < 1": _true("large-beta").over(eps=above(0)),
    "equation-19-second, without ℓ ≤ d": _true("equation-19-second").over(d=Size(0, 0)),
}

PLANTED = {
    name: Statement(name, "planted", Form("", name, check)) for name, check in _VARIANTS.items()
}
