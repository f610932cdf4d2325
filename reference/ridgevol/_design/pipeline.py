"""Relax, round, improve and certify."""

import math
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
from flint import arb, ctx

from ridgevol._design import certificate
from ridgevol._design.criterion import Space
from ridgevol._design.relaxation import Solution, solve
from ridgevol._design.results import Design, Relaxation
from ridgevol._design.rounding import AlgorithmOne, Improver, padded
from ridgevol._design.task import Task
from ridgevol._engines.floating.whitening import Floats
from ridgevol._errors import RefusalError
from ridgevol._instance.ratio import exact_ratio
from ridgevol._numbers.bridge import to_fmpq
from ridgevol._numbers.scalars import from_logarithm, logarithm
from ridgevol._progress import track

_TOLERANCE = 1e-6
_MOST_ERROR = 1e-7
_DRAWS = 8
_RESCALE = "rescale the columns"


def required_k(d: int, epsilon: Fraction) -> int:
    """The least k that meets (20). Its right side is irrational, so balls decide the ceiling."""
    bits = 64
    while True:
        with ctx.workprec(bits := 2 * bits):
            eps = arb(to_fmpq(epsilon))
            least = (10 * d / eps + 60 * (4 / eps).log() / (eps * eps)).ceil().unique_fmpz()
        if least is not None:
            return int(least)


def _exactly(weights: Floats) -> dict[int, Fraction]:
    return {i: Fraction(weights[i]) for i in np.flatnonzero(weights).tolist()}


def _relaxation(task: Task, space: Space, solution: Solution) -> Relaxation:
    """The objective is computed again exactly. What floats missed of it widens the bound."""
    weights = np.zeros(task.instance.n)
    weights[space.items] = solution.weights
    log_value = logarithm(exact_ratio(task.instance, _exactly(weights)) or 0)
    if not (error := abs(log_value - solution.point.log_value)) < _MOST_ERROR:
        raise RefusalError(f"floats cannot vouch for the relaxation; {_RESCALE}, or raise lambda")
    objective = from_logarithm(log_value, "the objective", _RESCALE)
    return Relaxation(
        weights, objective, objective * math.exp(-solution.log_gap - 4 * error), task.rank
    )


def run_relax(task: Task, tolerance: float) -> Relaxation:
    space = Space(task)
    solution = solve(task, space, tolerance)
    if solution.log_gap > math.log1p(tolerance):
        raise RefusalError(
            f"the duality gap stalled at {math.expm1(solution.log_gap):.1e}; use a larger tolerance"
        )
    return _relaxation(task, space, solution)


def _choices(
    task: Task,
    space: Space,
    solution: Solution,
    method: str,
    epsilon: float,
    rng: np.random.Generator,
) -> list[Floats]:
    """Counts that sum to k, the most promising first."""
    x = solution.weights
    if task.instance.k == len(task.instance.include):
        return [space.lowest]
    algorithm = AlgorithmOne(task, space, x, epsilon)
    if method == "paper":
        return [padded(task, algorithm.draws(1, rng)[0], x)]
    derandomized = padded(task, algorithm.derandomized(), x)
    if method == "derandomized":
        return [derandomized]
    starts = [derandomized, padded(task, np.floor(x), x), *algorithm.draws(_DRAWS, rng)]
    improved = list(map(Improver(task, space, solution), track(starts, len(starts), "starts")))
    ranked = sorted(improved, key=lambda pair: pair[0])
    return [counts for log_value, counts in ranked if log_value < math.inf] + [derandomized]


def _rounded(value: Fraction, towards: float) -> float:
    nearest = float(value)
    return (
        nearest
        if (nearest > value) == (towards > 0) or nearest == value
        else math.nextafter(nearest, towards)
    )


def run_design(task: Task, method: str, epsilon: Fraction, rng: np.random.Generator) -> Design:
    instance, space = task.instance, Space(task)
    solution = solve(task, space, _TOLERANCE)
    relaxation = _relaxation(task, space, solution)
    choices = _choices(task, space, solution, method, float(epsilon), rng)
    subsets = (tuple(np.repeat(space.items, counts.astype(int)).tolist()) for counts in choices)
    # Floats only rank the choices. The last one comes from the law, so it is regular.
    subset, objective = next(
        (s, value) for s in subsets if (value := exact_ratio(instance, Counter(s)))
    )
    from_logarithm(logarithm(objective), "the objective", _RESCALE)
    bound, document = Fraction(relaxation.lower_bound), None
    if task.is_trace:
        y = certificate.witness(task, space.inverse(solution.weights).tolist())
        bound, hoped = certificate.lower_bound(task, y), bound
        if bound < hoped * (1 - Fraction(_TOLERANCE)):
            y = certificate.exact_witness(task, _exactly(relaxation.weights))
            bound = certificate.lower_bound(task, y)
        document = partial(certificate.document, task, y, bound, subset, objective)
    if not 0 < bound <= objective:
        raise RefusalError(f"floats found no useful lower bound; {_RESCALE}, or raise lambda")
    needed = required_k(task.rank, epsilon)
    covered = task.is_trace and not instance.include and solution.log_gap <= _TOLERANCE
    covered = covered and space.norm(solution.weights) > 0
    return Design(
        subset=subset,
        objective=float(objective),
        lower_bound=_rounded(bound, -math.inf),
        gap=_rounded(objective / bound - 1, math.inf),
        guarantee_applies=covered and instance.k >= needed,
        required_k=needed,
        relaxation=relaxation,
        _document=document,
    )
