"""The ratio that the exact tail proves, for every x. docs/constants.md has the argument.

With t = 1/β and q = Pr[Poisson(kt) ≤ k − d], the ratio is at most (1 + λ′)/((t + λ′) q),
wherever kt ≤ k − d. Everything here rounds to the working precision.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count

from flint import arb, ctx

from proofs_check._maths.reals import Ball, Real, between, ends, to_arb


def falling_series(ratios: Iterable[arb]) -> Ball:
    """1 + r₁ + r₁r₂ + …, for ratios that decrease. A geometric series bounds what is left out.

    Arb's own incomplete gamma and beta functions lose all their digits at these sizes.
    """
    total = term = arb(1)
    small = arb(2) ** -(ctx.prec // 2)
    for ratio in ratios:
        term *= ratio
        if term < small * total and ratio < 1:
            return Ball(total + arb(0).union(term / (1 - ratio)))
        total += term
    return Ball(total)


def poisson_mass(mean: Real, value: int) -> Ball:
    m = to_arb(mean)
    return Ball((value * m.log() - m - arb(value + 1).lgamma()).exp())


def poisson_above(mean: Real, most: int) -> Real:
    """Pr[Poisson(mean) > most]."""
    m = to_arb(mean)
    return poisson_mass(mean, most + 1) * falling_series(m / j for j in count(most + 2))


def is_valid(k: int, d: int, beta: Real) -> bool:
    """Whether the Poisson probability is a lower bound here."""
    return bool(k <= beta * (k - d))


def proved_ratio(k: int, d: int, beta: Real, scaled: Fraction) -> Real:
    return (1 + scaled) / (1 / beta + scaled) / (1 - poisson_above(k / beta, k - d))


def best_ratios(k: int, d: int, scaled: Fraction) -> Iterator[tuple[Ball, Fraction]]:
    """Ever narrower enclosures of the least ratio over all β, each with a β that stays within it.

    The logarithm of the ratio is convex in t, because q is the survival function of a gamma law
    and so log-concave. Its slope is k Pr[Poisson(kt) = k − d]/q − 1/(t + λ′), and bisection on
    the sign of that brackets the minimum. It needs k > d.
    """
    low, high = Fraction(0), Fraction(k - d, k)
    q_low, q_high = Fraction(1), 1 - poisson_above(k - d, k - d)
    for _ in range(ctx.prec // 3):
        t = (low + high) / 2
        q = 1 - poisson_above(k * t, k - d)
        if k * poisson_mass(k * t, k - d) * (t + scaled) < q:
            low, q_low = t, q
        else:
            high, q_high = t, q
        gain = (1 + scaled) / (high + scaled)
        yield between(ends(gain / q_low)[0], ends(gain / q_high)[1]), 1 / high
