"""The sums over allowed subsets, by a Fourier transform of the tilted law's sizes.

With e = exp(iθ) and f_i = 1 − p_i + p_i e, the characteristic function of the size is
Π f_i · E_order(B(θ)), where B(θ) = B + (e − 1) Σ (1 − p_i)/f_i · u_i u_iᵀ.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ridgevol._engines.circle import NATS_IN_FLOATS, plan
from ridgevol._engines.floating.tilting import Tilt, counts
from ridgevol._errors import RefusalError
from ridgevol._numbers.arrays import Floats, chunks
from ridgevol._progress import track

Complexes = NDArray[np.complex128]
_LEAST_SHARE = 1e-3  # Of the share that a well-tilted law gives the wanted subsets.
_OFFSET = 0.381966  # Turns the points for s off the angles at which symmetric data is singular.
_CELLS_AT_ONCE = 2**18


def _products(rows: Floats) -> Floats:
    """The upper triangle of u uᵀ for each row u, as a column."""
    columns, d = np.ascontiguousarray(rows.T), rows.shape[1]
    products, start = np.empty((d * (d + 1) // 2, len(rows))), 0
    for a in range(d):
        np.multiply(columns[a], columns[a:], out=products[start : start + d - a])
        start += d - a
    return products


class Spectrum:
    """The allowed subsets hold from `fewest` to `most` free items."""

    def __init__(self, tilt: Tilt, log_weights: Floats, fewest: int, most: int) -> None:
        self._tilt, self._log_weights, self._most = tilt, log_weights, most
        self._heavy, self._d = tilt.log_odds > 0, len(tilt.data)
        circle = plan(
            float(tilt.coins[0].sum()),
            tilt.variance,
            tilt.order + 1,
            len(self._heavy),
            NATS_IN_FLOATS,
        )
        turns = np.arange(circle.reach + 1)
        self._angles = 2 * np.pi * turns / circle.points
        self._parts = chunks(len(self._heavy), max(self._d**2 // 2, 8 * len(turns)), _CELLS_AT_ONCE)
        self._coin_factors, self._matrices = self._evaluate()
        self.sizes = np.arange(max(fewest, circle.first), min(most, circle.last) + 1)
        # Heavy coins count as heads with a chance of tails; their phase is added in integers.
        phases = np.outer(int(self._heavy.sum()) - self.sizes, turns) % circle.points
        waves: Complexes = np.exp(2j * np.pi * phases / circle.points) * self._coin_factors
        waves *= np.where(turns, 2, 1) / circle.points  # A point stands for its conjugate too.
        waves *= np.exp((most - self.sizes) * tilt.log_radius)[:, None]
        self._values: Complexes = self._extract(gradient=False)
        self.masses: Floats = np.maximum((waves @ self._values).real, 0)
        self._functional = waves.sum(axis=0)
        self._share = float((self._functional @ self._values).real)
        if not self._share > _LEAST_SHARE / math.sqrt((1 + tilt.variance) * self._d):
            raise RefusalError("floats cannot vouch for this instance; use the exact engine")

    def _reciprocals(self, part: slice) -> Complexes:
        p, q = self._tilt.coins
        return np.asarray(1 / (q[part] + np.outer(np.exp(1j * self._angles), p[part])), complex)

    def _evaluate(self) -> tuple[Complexes, Complexes]:
        """Π f_i, without the phase of the heavy coins, and B(θ) + sI, at each point."""
        (p, q), d, points = self._tilt.coins, self._d, len(self._angles)
        sines, drops = np.sin(self._angles)[:, None], 2 * np.sin(self._angles / 2)[:, None] ** 2
        logs, sums = np.zeros(points, complex), np.zeros((2 * points, d * (d + 1) // 2))
        for part in track(self._parts, len(self._parts), "transform"):
            rare = np.minimum(p[part], q[part])
            signed = np.where(self._heavy[part], -rare, rare)
            logs += np.log1p(-2 * drops * (rare * (1 - rare))).sum(axis=1) / 2
            logs += 1j * np.arctan(sines * signed / (1 - drops * rare)).sum(axis=1)
            factors = self._reciprocals(part) * q[part]
            sums += (
                np.concatenate([factors.real, factors.imag]) @ _products(self._tilt.rows[part]).T
            )
        a, b = np.triu_indices(d)
        matrices = np.zeros((points, d, d), complex)
        changes = (sums[:points] + 1j * sums[points:]) * (1j * sines - drops)
        matrices[:, a, b] = matrices[:, b, a] = changes
        return np.exp(logs), (matrices + np.identity(d)).astype(complex)

    def _extract(self, gradient: bool) -> Complexes:
        """E_order(B(θ)), or its gradient: one power of s in det(B(θ) + sI), or in the adjugate."""
        power = self._d - self._tilt.order
        # Powers that lie `count` apart are confused, so it spans all that have any weight.
        weighty = np.flatnonzero(
            counts(self._tilt.shift, self._tilt.data)[0] > math.exp(-NATS_IN_FLOATS - 4)
        )
        count = 1 + int(np.abs(weighty - power).max())
        total = np.zeros(self._matrices.shape if gradient else len(self._matrices), complex)
        turns = np.exp(2j * np.pi * (np.arange(count) + _OFFSET) / count)
        for turn in track(turns, count, "determinants"):
            matrices = self._matrices + np.diag((turn - 1) * self._tilt.shift)
            with np.errstate(all="ignore"):  # Some builds of NumPy flag each complex determinant.
                values = np.linalg.det(matrices) / (count * turn**power)
            total += values[:, None, None] * np.linalg.inv(matrices) if gradient else values
        return total

    @cached_property
    def log_terms(self) -> Floats:
        """Numbers that sum to log Σ z^S E_order(Z_S), over the free items' weights.

        They are kept apart so that the large ones cancel exactly in a quotient of two sums.
        """
        tilt, heavy = self._tilt, self._log_weights[self._heavy]
        coins = np.log1p(np.exp(-np.abs(tilt.log_odds))).sum()
        rest = [
            (len(heavy) - self._most) * tilt.log_radius,
            coins,
            tilt.log_scale,
            math.log(self._share),
        ]
        return np.concatenate([heavy, rest])

    @cached_property
    def marginals(self) -> Floats:
        """Item i's part is (e/f_i)·(p_i E + (1 − p_i)/f_i · u_iᵀ ∇E u_i)."""
        (p, q), (a, b) = self._tilt.coins, np.triu_indices(self._d)
        weights = self._functional * np.exp(1j * self._angles) / self._share
        forms = self._extract(gradient=True)[:, a, b] * np.where(a == b, 1, 2) * weights[:, None]
        stacked, points = np.concatenate([forms.real, forms.imag]), len(weights)
        chances = np.empty(len(p))
        for part in track(self._parts, len(self._parts), "marginals"):
            reciprocals = self._reciprocals(part)
            squares, values = reciprocals**2, stacked @ _products(self._tilt.rows[part])
            spread = (squares.real * values[:points] - squares.imag * values[points:]).sum(axis=0)
            chances[part] = (
                p[part] * ((weights * self._values) @ reciprocals).real + q[part] * spread
            )
        return np.clip(chances, 0, 1)
