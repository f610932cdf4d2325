"""Whitening weighted rows, so that every later step works on a matrix near the identity.

Rounding the data to float64 moves a whitened row by about κ·2⁻⁵³ of its length, where κ is the
condition number of the weighted rows once their columns are scaled alike. Where κ is too large for
that, the rows are whitened in Arb from their exact values, and rounded only then.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat, ctx
from numpy.typing import NDArray

from ridgevol._errors import RefusalError
from ridgevol._instance.matrix import Matrix
from ridgevol._numbers.scalars import ball
from ridgevol._progress import track

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_MOST_AMPLIFICATION = 2e4  # So rows are off by 2e-12 at most, far inside the promised 1e-9.
_ONE_PASS = 8.0  # Whitening by a Gram matrix leaves an error of κ²·2⁻⁵³; past this, repeat it.
_SAFE = 1e-150  # The Gram matrix must stay this far from underflow and overflow.
_CELLS_AT_ONCE = 2**16
_BITS = (256, 1024, 4096, 16384, 65536)


class Whitened(NamedTuple):
    """`rows` holds each √w_i·v_i·T, and has orthonormal columns. `basis` is T."""

    rows: Floats
    log_det: float  # Of Σ w_i v_i v_iᵀ.
    basis: Floats


def chunks(length: int, width: int, cells: int = _CELLS_AT_ONCE) -> list[slice]:
    step = max(1, cells // width)
    return [slice(start, min(start + step, length)) for start in range(0, length, step)]


def _inverse_root(gram: Floats) -> tuple[Floats, float, float] | None:
    """(T with TᵀGT = I, log det G, κ), or None if floats cannot be trusted with G."""
    diagonal = np.diag(gram)
    if not (np.all(diagonal > _SAFE) and np.all(diagonal < 1 / _SAFE)):
        return None
    scale = diagonal**-0.5
    values, basis = np.linalg.eigh(gram * scale * scale[:, None])
    if not values[0] * _MOST_AMPLIFICATION**2 > values[-1]:
        return None
    log_det = float(np.log(values).sum() + np.log(diagonal).sum())
    return scale[:, None] * basis / np.sqrt(values), log_det, math.sqrt(values[-1] / values[0])


def _cholesky(gram: arb_mat) -> arb_mat | None:
    d = gram.nrows()
    upper = arb_mat(d, d)
    for a in range(d):
        row = [
            gram[a, b] - sum((upper[c, a] * upper[c, b] for c in range(a)), arb(0))
            for b in range(a, d)
        ]
        if not (row[0] > 0 and row[0].rel_accuracy_bits() > 100):
            return None
        for b, entry in enumerate(row, a):
            upper[a, b] = entry / row[0].sqrt()
    return upper


class Whitener:
    """The rows `items` of a matrix, followed by `identities` copies of the identity matrix."""

    def __init__(self, matrix: Matrix, items: Indices, identities: int) -> None:
        self._matrix, self._items, self.d = matrix, items, matrix.d
        self._tail = np.tile(np.identity(matrix.d), (identities, 1))
        self.length = len(items) + len(self._tail)
        # The last result from Arb, with its log weights. It serves for weights near those.
        self._anchor: tuple[Whitened, Floats] | None = None

    def _blocks(self) -> Iterator[tuple[slice, Floats]]:
        for part in chunks(len(self._items), self.d):
            yield part, self._matrix.floats[self._items[part]]
        yield slice(len(self._items), self.length), self._tail

    def _in_floats(self, log_weights: Floats) -> Whitened | None:
        blocks, log_det, basis = self._blocks(), 0.0, np.identity(self.d)
        if self._anchor:
            (rows, log_det, basis), before = self._anchor
            log_weights = np.where(np.isfinite(log_weights), log_weights - before, -np.inf)
            blocks = ((part, rows[part]) for part in chunks(self.length, self.d))
        top = float(log_weights.max())
        if not math.isfinite(top) or log_weights[np.isfinite(log_weights)].min() < top - 1300:
            return None  # The root of a weight would underflow, though its row may be huge.
        roots, whitened = np.exp((log_weights - top) / 2), np.empty((self.length, self.d))
        for part, block in blocks:
            np.multiply(block, roots[part, None], out=whitened[part])
        log_det, basis = log_det + top * self.d, basis * np.exp(-top / 2)
        for _ in range(2):
            if not (found := _inverse_root(whitened.T @ whitened)):
                return None
            transform(whitened, found[0])
            log_det, basis = log_det + found[1], basis @ found[0]
            if found[2] < _ONE_PASS:
                break
        return Whitened(whitened, log_det, basis)

    def _balls(self, part: slice, log_weights: Floats) -> arb_mat:
        entries, count = [], len(self._items)
        for row in range(part.start, part.stop):
            cells = (
                self._matrix.cells(self._items[row])
                if row < count
                else self._tail[row - count].tolist()
            )
            root = arb(log_weights[row] / 2).exp() if log_weights[row] > -math.inf else arb(0)
            entries += [ball(cell) * root for cell in cells]
        return arb_mat(part.stop - part.start, self.d, entries)

    def _in_balls(self, log_weights: Floats) -> Whitened | None:
        parts, gram = chunks(self.length, self.d), arb_mat(self.d, self.d)
        for part in track(parts, len(parts), "whitening"):
            block = self._balls(part, log_weights)
            gram += block.transpose() * block
        if (upper := _cholesky(gram)) is None:
            return None
        inverse, whitened = upper.inv(nonstop=True), np.empty((self.length, self.d))
        for part in track(parts, len(parts), "whitening"):
            entries = (self._balls(part, log_weights) * inverse).entries()
            if not all(entry.rad() < 2.0**-80 for entry in entries):
                return None
            whitened[part] = self._rounded(entries)
        log_det = float(2 * sum((upper[a, a].log() for a in range(self.d)), arb(0)))
        return Whitened(whitened, log_det, self._rounded(inverse.entries()))

    def _rounded(self, entries: list[arb]) -> Floats:
        return np.array(list(map(float, entries))).reshape(-1, self.d)

    def __call__(self, log_weights: Floats) -> Whitened:
        with np.errstate(all="ignore"):  # An overflow is caught by its result.
            if found := self._in_floats(log_weights):
                return found
        for bits in _BITS:
            with ctx.workprec(bits):
                if found := self._in_balls(log_weights):
                    self._anchor = found._replace(rows=found.rows.copy()), log_weights
                    return found
        raise RefusalError("the vectors are too near singular to whiten; use the exact engine")


def transform(rows: Floats, matrix: Floats) -> None:
    """rows ← rows · matrix, without a second copy of the rows."""
    for part in chunks(*rows.shape):
        rows[part] = rows[part] @ matrix
