"""How large k must be: by the paper, by the exact tail, and at the least."""

from fractions import Fraction
from typing import Any

from proofs_check._constants.hard_instances import HardInstance
from proofs_check._constants.sizes import Goal, proved_epsilons
from proofs_check._maths.paper import paper_k
from proofs_check._maths.reals import Real, UndecidedError, ends, with_rising_precision
from proofs_check._report import FORMAT, number
from ridgevol import InputError, RefusalError, to_fraction, to_text

MOST_D = 1000
MOST_K = 10**7
LEAST_EPSILON = Fraction(1, 1000)
_MOST_CONSTANT = 10**9


def _within(name: str, value: object, low: Real, high: Real) -> Fraction:
    try:
        exact = to_fraction(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not low <= exact <= high:
        raise InputError(f"{name} is out of range; it must be from {low} to {high:,}")
    return exact


def _whole(name: str, value: object, high: int) -> int:
    exact = _within(name, value, 1, high)
    if exact.denominator != 1:
        raise InputError(f"{name} must be a whole number")
    return exact.numerator


def _instance(found: tuple[HardInstance, Real] | None) -> dict[str, Any] | None:
    if not found:
        return None
    instance, ratio = found
    return {
        "k": instance.k,
        "unit_vectors": instance.d,
        "unit_x": to_text(instance.unit_share),
        "zero_vectors": instance.zeros,
        "zero_x": to_text(instance.zero_share),
        "lambda": to_text(instance.lam),
        "ratio": number(ends(ratio)),
    }


def _trial(goal: Goal, sufficient: int, linear: object, logarithmic: object) -> dict[str, Any]:
    first = _within("the linear constant", 10 if linear is None else linear, 0, _MOST_CONSTANT)
    second = _within(
        "the logarithmic constant", 60 if logarithmic is None else logarithmic, 0, _MOST_CONSTANT
    )
    k = max(paper_k(goal.d, goal.eps, first, second), 1)
    trial = {"linear": to_text(first), "logarithmic": to_text(second), "k": k}
    if k >= sufficient:
        return trial | {"verdict": "proved"}
    witness = _instance(with_rising_precision(lambda: goal.failing(k)))
    return trial | (
        {"verdict": "refuted", "witness": witness} if witness else {"verdict": "undecided"}
    )


def _sizes(goal: Goal, linear: object, logarithmic: object) -> dict[str, Any]:
    sufficient = goal.sufficient_k()
    best_k, beta = goal.best(sufficient)
    report = {
        "epsilon": to_text(goal.eps),
        "paper_k": paper_k(goal.d, goal.eps),
        "paper_beta": with_rising_precision(lambda: number(ends(goal.beta()))),
        "sufficient_k": sufficient,
        "best_beta_k": best_k,
        "best_beta": to_text(beta),
        "hardest": _instance(goal.hardest(sufficient)),
        "hardest_at_best_beta": _instance(goal.hardest(best_k, beta)),
    }
    if linear is None and logarithmic is None:
        return report
    return report | {"trial": _trial(goal, sufficient, linear, logarithmic)}


def constants(
    d: int,
    epsilon: object = None,
    *,
    k: int | None = None,
    lambda_prime: object = 0,
    linear: object = None,
    logarithmic: object = None,
) -> dict[str, Any]:
    """The k from which Theorem 6.1's ratio 1 + ε/√(1 + λ′) is proved, as the JSON report.

    Given `k` in place of `epsilon`, it reports the ε that is proved. `linear` and `logarithmic`
    are constants to try in place of the 10 and 60 of (20). Every verdict is made in balls.

    >>> report = constants(5, "1/2")
    >>> report["paper_k"], report["sufficient_k"], report["best_beta_k"]
    (600, 96, 47)
    """
    dimension, scaled = _whole("d", d, MOST_D), _within("lambda'", lambda_prime, 0, _MOST_CONSTANT)
    report = {"format": FORMAT, "d": dimension, "lambda_prime": to_text(scaled)}
    if (epsilon is None) == (k is None):
        raise InputError("give either epsilon, to find k, or k, to find epsilon")
    try:
        if k is None:
            eps = _within("epsilon", epsilon, LEAST_EPSILON, 1)
            if eps == 1:
                raise InputError("epsilon must be below 1, as in Theorem 6.1")
            return report | _sizes(Goal(dimension, eps, scaled), linear, logarithmic)
        if linear is not None or logarithmic is not None:
            raise InputError("constants of your own are tried at a given epsilon, not a given k")
        size = _whole("k", k, MOST_K)
        found = proved_epsilons(dimension, size, scaled)
    except UndecidedError:
        raise RefusalError("undecided: a comparison stayed open at the cap on precision") from None
    return report | {"k": size} | {name: x and to_text(x) for name, x in found.items()}
