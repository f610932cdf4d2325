"""A claim together with the way it is put to the test."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from proofs_check._evidence.domains import Domain, Instance
from proofs_check._evidence.evaluation import Tally, tally_of
from proofs_check._evidence.search import search
from proofs_check._evidence.subdivision import prove_by_subdivision
from proofs_check._evidence.symbolic import prove_identity, prove_inequality
from proofs_check._maths.relations import Claim

Job = Callable[[], Tally]
# From the seed and whether to be thorough, to a maker for each instance.
Cases = Callable[[int, bool], list[Callable[[], Instance]]]
_EXAMPLES, _THOROUGH_EXAMPLES = 100, 1500
_BESIDE_A_PROOF = 5  # A claim that has a proof is searched too, this many times less.


@dataclass(frozen=True)
class Check:
    claim: Claim
    variables: Mapping[str, Domain] = field(default_factory=dict)
    prover: Callable[[Claim, Mapping[str, Domain]], str | None] | None = None
    cases: Cases | None = None

    def over(self, **variables: Domain) -> "Check":
        """The same claim, with some variables ranging elsewhere."""
        return replace(self, variables={**self.variables, **variables})

    def read(self, witness: Mapping[str, Any]) -> Instance:
        if self.cases:
            return dict(witness)
        return {name: self.variables[name].read(value) for name, value in witness.items()}

    def _prove(self) -> Tally:
        scope = self.prover and self.prover(self.claim, self.variables)
        return Tally(scopes=[scope]) if scope else Tally(undecided=["the proof did not go through"])

    def _search(self, seed: int, examples: int) -> Tally:
        tally = search(self.claim, self.variables, seed, examples)
        if not tally.instances:
            tally.undecided.append("no instance met the hypotheses")
        return tally

    def _case(self, make: Callable[[], Instance]) -> Tally:
        return tally_of(self.claim, make())

    def jobs(self, seed: int, thorough: bool, examples: int | None = None) -> list[Job]:
        """The pieces of work, which can run in any order and any process."""
        if self.cases:
            return [partial(self._case, make) for make in self.cases(seed, thorough)]
        usual = _THOROUGH_EXAMPLES if thorough else _EXAMPLES
        if self.prover:
            return [self._prove, partial(self._search, seed, examples or usual // _BESIDE_A_PROOF)]
        return [partial(self._search, seed, examples or usual)]


def searched(claim: Claim, **variables: Domain) -> Check:
    return Check(claim, variables)


def identity(claim: Claim, **variables: Domain) -> Check:
    return Check(claim, variables, prove_identity)


def inequality(claim: Claim, **variables: Domain) -> Check:
    return Check(claim, variables, prove_inequality)


def subdivided(claim: Claim, **variables: Domain) -> Check:
    return Check(claim, variables, prove_by_subdivision)


def swept(claim: Claim, cases: Cases) -> Check:
    """For instances too large for Hypothesis to build."""
    return Check(claim, cases=cases)
