"""Looking for a counterexample with Hypothesis, which also makes it small."""

from collections.abc import Mapping
from contextlib import suppress

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Unsatisfiable

from proofs_check._evidence.domains import Domain, Instance, parameters, strategy
from proofs_check._evidence.evaluation import Tally, plain, tally_of
from proofs_check._maths.relations import Claim


class _FoundError(Exception):
    pass


def search(claim: Claim, variables: Mapping[str, Domain], seed: int, examples: int) -> Tally:
    seen: dict[str, Tally] = {}
    smallest = Tally()

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        phases=[Phase.generate, Phase.shrink],
        derandomize=False,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy(variables))
    def attempt(instance: Instance) -> None:
        key = repr([plain(instance[name]) for name in parameters(claim)])
        if key not in seen:
            seen[key] = tally_of(claim, instance)
        hypothesis.assume(seen[key].instances or seen[key].undecided)
        if seen[key].witnesses:
            smallest.witnesses = seen[key].witnesses  # Hypothesis tries the smallest last.
            raise _FoundError

    with suppress(_FoundError, Unsatisfiable):
        attempt()
    total = Tally()
    for tally in seen.values():
        total.add(tally)
    total.witnesses = smallest.witnesses
    return total
