"""A subspace in the form that the Basis Pursuit solvers work with."""

from dataclasses import dataclass

import numpy as np
import scipy.linalg

from combrpca.pursuit.arrays import Floats, Indices

_STARTS = 8
_CANCELLED = 2.0**-46


@dataclass(frozen=True)
class Design:
    """Independent rows that span a subspace, and sets of coordinates that determine a point."""

    rows: Floats
    """k × d, in reduced echelon form with entries of order 1."""
    sizes: Floats
    """The absolute values of `rows`, then their column sums."""
    gram: Floats
    starts: Indices
    """Each row lists k well-conditioned coordinates; the lists overlap as little as they can."""
    inverses: Floats
    """`inverses[i] @ x[starts[i]]` are the coefficients of the fit through those coordinates."""


def make_design(basis: Floats) -> Design:
    """Prepare the span of the rows of `basis`, which may be dependent and of any scale."""
    rows = _echelon_form(*_independent_rows(basis))
    k = len(rows)
    preference = np.ones(rows.shape[1])
    starts = np.empty((_STARTS, k), np.intp)
    for start in starts:
        start[:] = best_columns(rows * preference, k)
        preference[start] *= 0.2
    inverses = np.linalg.inv(rows.T[starts])
    sizes = np.vstack([np.abs(rows), np.abs(rows).sum(axis=0)])
    return Design(rows, sizes, rows @ rows.T, starts, np.ascontiguousarray(inverses))


def best_columns(matrix: Floats, count: int) -> Indices:
    """The first `count` columns that QR with pivoting picks: a well-conditioned choice."""
    if count == 0:
        return np.empty(0, np.intp)
    order = scipy.linalg.qr(matrix, mode="r", pivoting=True, check_finite=False)[1]
    return np.asarray(order[:count], np.intp)


def _largest(matrix: Floats, axis: int) -> Floats:
    """A power of two near the largest entry along `axis`: dividing by it rounds nothing."""
    largest = np.abs(matrix).max(axis=axis, keepdims=True, initial=0)
    return np.asarray(np.ldexp(1.0, np.frexp(largest)[1] - 1), np.float64)


def _independent_rows(basis: Floats) -> tuple[Floats, Floats]:
    """Independent rows with balanced columns, and the scale that was taken out of each column."""
    if not basis.any():
        return np.empty((0, basis.shape[1])), np.ones(basis.shape[1])
    negligible = max(8 * float(np.finfo(basis.dtype).eps), 1e-13)
    attempts = []
    # Uneven scales may lie in the rows or in the columns, and only the right guess shows the rank.
    for balanced in (basis / _largest(basis, 1), basis.astype(np.float64)):
        scales = _largest(balanced, 0)
        balanced /= scales
        balanced /= _largest(balanced, 1)
        triangle, order = scipy.linalg.qr(balanced.T, mode="r", pivoting=True)
        sizes = np.abs(np.diag(triangle) / triangle[0, 0])
        rank = int((sizes > negligible).sum())
        attempts.append(((rank, sizes[rank - 1]), balanced[order[:rank]], scales[0]))
    return max(attempts, key=lambda attempt: attempt[0])[1:]


def _echelon_form(rows: Floats, scales: Floats) -> Floats:
    """Gauss-Jordan elimination that pivots on the entries largest in the original scales."""
    pivots = np.empty(len(rows), np.intp)
    for step in range(len(rows)):
        sizes = np.abs(rows[step:]) * scales
        row, pivots[step] = divmod(int(sizes.argmax()), sizes.shape[1])
        rows[[step, step + row]] = rows[[step + row, step]]
        leading = rows[step] / rows[step, pivots[step]]
        removed = np.outer(rows[:, pivots[step]], leading)
        rows -= removed
        # Rounding error left in a large column would otherwise outweigh a small one.
        rows[np.abs(rows) <= _CANCELLED * np.abs(removed)] = 0
        rows[step] = leading
    return np.ascontiguousarray(rows * scales / scales[pivots, None])
