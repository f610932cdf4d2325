"""Instances on which the sampler misses the guarantee, so that no proof can admit their k.

There are d unit vectors with a tiny x, and zero vectors that share the rest of Σx = k. The zero
vectors use up the room in S, and crowd out the vectors that matter.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from proofs_check._constants.tails import falling_series
from proofs_check._maths.reals import Ball, Real, to_arb

# At λ = 0 exactly, every draw holds all the unit vectors. The family is hard as λ′ tends to 0.
SMALLEST_SCALED = Fraction(1, 10**9)
_TINY = Fraction(1, 10**6)
_CROWDS = (1, 2, 1000)  # Zero vectors for each place in S.


@dataclass(frozen=True)
class HardInstance:
    k: int
    d: int
    zeros: int
    scaled: Fraction

    unit_share = _TINY

    @property
    def zero_share(self) -> Fraction:
        return (self.k - self.d * _TINY) / self.zeros

    @property
    def lam(self) -> Fraction:
        return self.scaled * _TINY

    def _room(self, beta: Real) -> list[Real]:
        """Pr[at most k − h zero vectors come up], for h = 0 … min(d, k)."""
        p, n, fewest = to_arb(self.zero_share / beta), self.zeros, self.k - min(self.d, self.k)
        ways = arb(n + 1).lgamma() - arb(fewest + 1).lgamma() - arb(n - fewest + 1).lgamma()
        mass = Ball((ways + fewest * p.log() + (n - fewest) * (1 - p).log()).exp())
        odds = p / (1 - p)
        rooms = [mass * falling_series(j / (odds * (n - j + 1)) for j in range(fewest, 0, -1))]
        for count in range(fewest + 1, self.k + 1):
            mass *= Ball(odds) * Fraction(n - count + 1, count)
            rooms.append(rooms[-1] + mass)
        return rooms[::-1]

    def ratio(self, beta: Real) -> Real:
        """E tr Z_S⁻¹ / f(M_x + λI), summed over the number h of unit vectors in S."""
        d, lam = self.d, self.lam
        odds = Ball(to_arb(_TINY / (beta - _TINY) * (1 + lam) / lam))
        weights = [math.comb(d, h) * odds**h * room for h, room in enumerate(self._room(beta))]
        traces = sum(weight * (h / (1 + lam) + (d - h) / lam) for h, weight in enumerate(weights))
        return traces / sum(weights) * (_TINY + lam) / d


def family(k: int, d: int, scaled: Fraction) -> list[HardInstance]:
    return [HardInstance(k, d, crowd * k, max(scaled, SMALLEST_SCALED)) for crowd in _CROWDS]
