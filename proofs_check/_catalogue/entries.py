"""The shape of an entry of the catalogue."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from proofs_check._evidence.checks import Check

Verdict = Literal["proved", "holds", "refuted", "undecided", "not-checkable"]


class Form:
    """One wording of a statement: `given` the hypotheses, `then` the conclusion.

    `witnesses` are instances of the first check that make it false.
    """

    def __init__(
        self, given: str, then: str, *checks: Check, witnesses: Sequence[Mapping[str, Any]] = ()
    ) -> None:
        self.given, self.then, self.checks, self.witnesses = given, then, checks, witnesses

    @property
    def recorded(self) -> Verdict:
        """The verdict that the entry promises. The audit computes its own, and compares."""
        if self.witnesses:
            return "refuted"
        if not self.checks:
            return "not-checkable"
        return "proved" if any(check.prover for check in self.checks) else "holds"


@dataclass(frozen=True)
class Finding:
    weight: Literal["typo", "unstated hypothesis", "gap in a proof", "misleads an implementer"]
    text: str


@dataclass(frozen=True)
class Statement:
    """`also` lists other ids that lead here, such as the number of its displayed equation."""

    id: str
    where: str
    printed: Form
    repaired: Form | None = None
    finding: Finding | None = None
    also: Sequence[str] = ()

    @property
    def forms(self) -> dict[str, Form]:
        return {"printed": self.printed} | ({"repaired": self.repaired} if self.repaired else {})
