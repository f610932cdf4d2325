"""From ε to the k that suffices, and from k to the ε that is proved."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from proofs_check._constants.hard_instances import HardInstance, family
from proofs_check._constants.tails import best_ratios, is_valid, proved_ratio
from proofs_check._maths.paper import paper_beta, size_condition
from proofs_check._maths.reals import (
    Real,
    UndecidedError,
    ceiling,
    ends,
    sqrt,
    with_rising_precision,
)

_EPSILON_STEPS = 10**5


def _least(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Where `holds` turns true in low … high, by bisection; high + 1 if it does not."""
    while low <= high:
        middle = (low + high) // 2
        if with_rising_precision(partial(holds, middle)):
            high = middle - 1
        else:
            low = middle + 1
    return low


@dataclass(frozen=True)
class Goal:
    """A ratio of at most 1 + ε/√(1 + λ′) in dimension d. `scaled` is λ′."""

    d: int
    eps: Fraction
    scaled: Fraction

    def target(self) -> Real:
        return 1 + self.eps / sqrt(1 + self.scaled)

    def beta(self) -> Real:
        return paper_beta(self.eps, sqrt(1 + self.scaled))

    def is_proved(self, k: int, beta: Real) -> bool:
        valid = is_valid(k, self.d, beta)
        return valid and proved_ratio(k, self.d, beta, self.scaled) <= self.target()

    def sufficient_k(self) -> int:
        """For a fixed β the proved ratio falls with k, so every larger k is proved too."""

        def holds(k: int) -> bool:
            return self.is_proved(k, self.beta())

        most = 2 * self.d
        while not with_rising_precision(partial(holds, most)):
            most *= 2
        return _least(holds, most // 2 + 1, most)

    def _some_beta_proves(self, k: int) -> bool:
        for ratio, _ in best_ratios(k, self.d, self.scaled):
            with suppress(UndecidedError):
                return bool(ratio <= self.target())
        raise UndecidedError

    def best(self, sufficient: int) -> tuple[int, Fraction]:
        """The least k that any β proves, and a short β that does."""
        k = _least(self._some_beta_proves, self.d + 1, sufficient)

        def shortest() -> Fraction:
            *_, (_, exact) = best_ratios(k, self.d, self.scaled)
            rounded = (round(exact, places) for places in range(16))
            powers = (Fraction(10**power) for power in range(1, len(str(int(exact)))))
            return next(beta for beta in (*powers, *rounded, exact) if self.is_proved(k, beta))

        return k, with_rising_precision(shortest)

    def failing(self, k: int, beta: Fraction | None = None) -> tuple[HardInstance, Real] | None:
        """An instance that misses the goal at this k, and its ratio. None is the paper's β."""
        for instance in family(k, self.d, self.scaled):
            own = Goal(self.d, self.eps, instance.scaled)
            ratio = instance.ratio(own.beta() if beta is None else beta)
            if ratio > own.target():
                return instance, ratio
        return None

    def hardest(
        self, proved: int, beta: Fraction | None = None
    ) -> tuple[HardInstance, Real] | None:
        """A failing instance below the k that is proved, with as large a k as bisection finds."""
        k = _least(lambda k: self.failing(k, beta) is None, 1, proved - 1) - 1
        return with_rising_precision(lambda: self.failing(k, beta)) if k else None


def least_epsilon(holds: Callable[[Fraction], bool]) -> Fraction | None:
    """A multiple of 10⁻⁵ below 1 that holds, while the one before it does not."""
    step = _least(lambda j: holds(Fraction(j, _EPSILON_STEPS)), 1, _EPSILON_STEPS - 1)
    return Fraction(step, _EPSILON_STEPS) if step < _EPSILON_STEPS else None


def proved_epsilons(d: int, k: int, scaled: Fraction) -> dict[str, Fraction | None]:
    """Each is rounded up. None means that no ε below 1 is proved in that way."""

    def by_tail(eps: Fraction) -> bool:
        goal = Goal(d, eps, scaled)
        return goal.is_proved(k, goal.beta())

    def with_best_beta() -> dict[str, Fraction | None]:
        *_, (_, beta) = best_ratios(k, d, scaled)
        short = (round(beta, places) for places in range(4, 16))
        beta = next(each for each in (*short, beta) if is_valid(k, d, each))
        excess = ends((proved_ratio(k, d, beta, scaled) - 1) * sqrt(1 + scaled))[1]
        eps = Fraction(ceiling(excess * _EPSILON_STEPS), _EPSILON_STEPS)
        return {"best_beta_epsilon": eps, "best_beta": beta} if eps < 1 else {}

    return {
        "paper_epsilon": least_epsilon(lambda eps: k >= size_condition(d, eps)),
        "sufficient_epsilon": least_epsilon(by_tail),
        "best_beta_epsilon": None,
        "best_beta": None,
    } | (with_rising_precision(with_best_beta) if k > d else {})
