"""The objective in floats, and how it changes when rows come and go.

In the eigenbasis of Z, with eigenvalues γ, adding a and removing b multiplies E_j(Z) by

    1 + Σ_p c_p (a_p² − b_p²) − Σ_{p<q} c_pq (a_p b_q − a_q b_p)²,

where c_p = e_{j−1}(γ without p)/e_j(γ) and c_pq = e_{j−2}(γ without p, q)/e_j(γ).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq_mat

from ridgevol._design.task import Task
from ridgevol._engines.floating.whitening import Floats, Indices, Whitener
from ridgevol._errors import RefusalError
from ridgevol._numbers.bridge import from_fmpq
from ridgevol._numbers.scalars import logarithm

_MOST_SPREAD = 1e7  # Past this, an eigenvalue that matters has fewer than nine digits.
_SINGULAR = 1e-13  # Of the largest singular value, a smaller one is noise.


def _prefix_sums(logs: Floats, order: int) -> Floats:
    """Entry [j, p] is log e_j of the first p values."""
    table = np.full((order + 1, len(logs) + 1), -np.inf)
    table[0] = 0
    for j in range(order):
        np.logaddexp.accumulate(table[j, :-1] + logs, out=table[j + 1, 1:])
    return table


def _log_symmetric(logs: Floats, order: int) -> tuple[float, Floats]:
    """log e_order of the values, and log e_{order−1} of those without each one."""
    if (
        3 < len(logs) - 1 <= order and logs.min() > -np.inf
    ):  # e_j(γ) = Πγ · e_{d−j}(1/γ) is quicker.
        product, rest = float(logs.sum()), len(logs) - order
        whole = float(np.logaddexp.reduce(-logs)) if rest else 0.0
        return product + whole, product - logs + (_log_symmetric(-logs, 2)[1] if rest else 0)
    before, after = _prefix_sums(logs, order), _prefix_sums(logs[::-1], order)
    terms = before[:order, :-1] + after[:order, :-1][::-1, ::-1]
    return float(before[-1, -1]), np.logaddexp.reduce(terms, axis=0, initial=-np.inf)


@dataclass(frozen=True)
class Point:
    """One Z. A row of the Space times `frame` is in its eigenbasis, in units of exp(`units`/2)."""

    frame: Floats
    logs: Floats
    units: Floats
    orders: tuple[int, int]  # ℓ′ and ℓ.
    spread: float  # The largest singular value over the least one that matters; SVD loses that.

    @cached_property
    def _sums(self) -> list[tuple[float, Floats]]:
        return [_log_symmetric(self.logs, order) for order in self.orders]

    @property
    def log_value(self) -> float:
        return self._sums[0][0] - self._sums[1][0]

    @cached_property
    def _singles(self) -> list[Floats]:
        return [np.exp(without + self.units - whole) for whole, without in self._sums]

    def gains(self, rows: Floats) -> Floats:
        """−∂ log ρ/∂x_i."""
        scaled = rows @ (self.frame * np.sqrt(np.maximum(self._singles[1] - self._singles[0], 0)))
        gains: Floats = np.einsum("ij,ij->i", scaled, scaled)
        return gains

    def after_adding(self, rows: Floats) -> Floats:
        """The factor by which each row would change ρ."""
        top, bottom = (1 + (rows @ self.frame) ** 2 @ single for single in self._singles)
        return top / bottom

    def _doubles(self, side: int) -> list[tuple[Floats, Floats]]:
        """Pairs (u, v) with c_pq = Σ u_p v_q for p ≠ q."""
        order, single, d = self.orders[side], self._singles[side], len(self.logs)
        if order < 2:
            return []
        if self.orders[1] == d and order >= d - 1:  # In units of γ, c_pq = c_p + c_q − 1.
            return [(single - 1 / 2, np.ones(d)), (np.ones(d), single - 1 / 2)]
        terms = []
        for p, unit in enumerate(np.identity(d)):
            without = np.insert(_log_symmetric(np.delete(self.logs, p), order - 1)[1], p, -np.inf)
            terms.append((unit, np.exp(without + self.units + self.units[p] - self._sums[side][0])))
        return terms

    def _crossed(self, side: int, a: Floats, b: Floats) -> Floats:
        """Σ_{p<q} c_pq (a_p b_q − a_q b_p)², for each pair of rows."""
        total = np.zeros((len(a), len(b)))
        for u, v in self._doubles(side):
            total += np.outer(a**2 @ u, b**2 @ v) - ((a * u) @ b.T) * ((a * v) @ b.T)
        return total

    def hessian(self, rows: Floats) -> Floats:
        """∂² log ρ/∂x_i ∂x_j."""
        a = rows @ self.frame
        top, bottom = (a**2 @ single for single in self._singles)
        crossed = self._crossed(0, a, a) - self._crossed(1, a, a)
        return crossed - np.outer(top, top) + np.outer(bottom, bottom)

    def after_swapping(self, coming: Floats, going: Floats) -> Floats:
        """The factor for each pair of rows; infinite where Z would turn singular."""
        a, b = coming @ self.frame, going @ self.frame
        top, bottom = (
            1 + (a**2 @ single)[:, None] - b**2 @ single - self._crossed(side, a, b)
            for side, single in enumerate(self._singles)
        )
        factors = np.full(top.shape, np.inf)
        np.divide(top, bottom, out=factors, where=(bottom > 1e-9) & (top > 0))
        return factors


def _floats(matrix: fmpq_mat) -> Floats:
    return np.array([[float(x) for x in row] for row in matrix.tolist()])


class Space:
    """The usable rows, whitened at equal weights. `items` holds their numbers."""

    def __init__(self, task: Task) -> None:
        instance = task.instance
        self.items: Indices = np.array(sorted([*instance.include, *instance.free]), dtype=np.intp)
        self.lowest = np.isin(self.items, sorted(instance.include)).astype(float)
        self._orders = instance.ell_prime, instance.ell
        span, n = _floats(task.span), len(self.items)
        share = max(instance.k, 1) / max(n, 1)
        weights = np.repeat([math.log(share), logarithm(task.lam)], [n, task.rank])
        rows, log_det, self._basis = Whitener(instance.vectors.select(task.pivots), self.items, 1)(
            weights
        )
        scales = np.abs(self._basis).max(axis=1)
        if not (np.all(scales < 1e150) and np.all(scales > 1e-150)):
            raise RefusalError("the vectors are too large or too small for floats; rescale them")
        rows[:n] /= math.sqrt(share)
        self.rows, self._ridge = rows[:n], rows[n:]
        self._log_det = log_det + logarithm(from_fmpq((task.span * task.span.transpose()).det()))
        self._lifted = _floats(task.lift) @ self._basis
        self._restore = np.linalg.solve(self._basis, span)  # From whitened rows to the given ones.

    def _root(self, rows: Floats, weights: Floats) -> Floats:
        """R with RᵀR = Z. Forming Z itself would lose half the digits."""
        used = weights > 0
        stacked = np.concatenate([rows[used] * np.sqrt(weights[used, None]), self._ridge])
        return np.asarray(np.linalg.qr(stacked, mode="r"))

    def at(self, rows: Floats, weights: Floats) -> Point | None:
        """Z = λI + Σ weight · v vᵀ, or None where its E_ℓ cannot be told from zero."""
        root = self._root(rows, weights)
        if self._orders[1] < len(root):
            _, values, basis = np.linalg.svd(root @ self._restore, full_matrices=False)
            if not values[self._orders[1] - 1] > _SINGULAR * values[0]:
                return None
            with np.errstate(divide="ignore"):
                logs = 2 * np.log(values)
            spread = values[0] / values[self._orders[1] - 1]
            return Point(self._restore @ basis.T, logs, np.zeros(len(root)), self._orders, spread)
        if not np.abs(np.diag(root)).min() > _SINGULAR * np.abs(root).max():
            return None
        inverse = np.asarray(np.linalg.inv(root), np.float64)
        if self._orders[0] == 0:  # A determinant needs no eigenvalues: any with its product serve.
            log_det = self._log_det + 2 * np.log(np.abs(np.diag(root))).sum()
            logs = np.full(len(root), log_det / len(root))
            return Point(inverse, logs, logs, self._orders, 1.0)
        _, values, basis = np.linalg.svd(self._lifted @ inverse, full_matrices=False)
        values = np.maximum(values, values[0] * _SINGULAR**2)
        logs, spread = -2 * np.log(values), values[0] / values[-self._orders[0] - 1]
        return Point(inverse @ basis.T, logs, logs, self._orders, spread)

    def regular(self, rows: Floats, weights: Floats) -> Point:
        if not (point := self.at(rows, weights)):
            raise RefusalError("the vectors are too near singular for floats; use a larger lambda")
        if point.spread > _MOST_SPREAD:
            raise RefusalError("the columns' scales are too far apart for floats at these orders")
        return point

    def inverse(self, weights: Floats) -> Floats:
        """Z⁻¹, in the coordinates of the span's pivot columns."""
        half = self._basis @ np.linalg.inv(self._root(self.rows, weights))
        return half @ half.T

    def norm(self, weights: Floats) -> float:
        """‖Σ weight · v vᵀ‖."""
        used = weights > 0
        scaled = self.rows[used] * np.sqrt(weights[used, None]) @ self._restore
        return float(np.linalg.norm(scaled, 2)) ** 2 if used.any() else 0.0
