"""What a claim is made of: hypotheses that it requires, and relations that it yields."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from sympy.core.relational import Relational

from proofs_check._maths.reals import Real


class Relation(NamedTuple):
    left: Real
    sign: Literal["<=", "<", "="]
    right: Real
    label: str = ""


Relations = Iterator[Relation]
Claim = Callable[..., Iterable[Relation]]


class UnmetError(Exception):
    """The instance does not meet the hypotheses, so it says nothing."""


def require(*hypotheses: Any) -> None:
    """A proof does without a hypothesis that is still symbolic, and so proves more."""
    if not all(isinstance(met, Relational) or met for met in hypotheses):
        raise UnmetError


def at_most(left: Real, right: Real, label: str = "") -> Relation:
    return Relation(left, "<=", right, label)


def below(left: Real, right: Real, label: str = "") -> Relation:
    return Relation(left, "<", right, label)


def equal(*chain: Any, label: str = "") -> Relations:
    """Each expression equals the next. Arrays are compared entry by entry."""
    for left, right in pairwise(chain):
        entries = (np.asarray(side, dtype=object).flat for side in (left, right))
        for a, b in zip(*entries, strict=True):
            yield Relation(a, "=", b, label)
