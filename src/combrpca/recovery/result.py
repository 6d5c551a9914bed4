"""What `recover` returns."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, row_blocks


@dataclass(frozen=True)
class Note:
    """Something the owner of the table should know, and the columns that it is about, if any."""

    text: str
    columns: tuple[int, ...] = ()


@dataclass(frozen=True)
class Recovery:
    """A repaired table, and the structure that the repair rests on.

    If `recovered` is False, the first note says why. The estimate is then a copy of the data, and
    since no relation is known, the subspace is the whole space and `rank` is d.
    """

    estimate: Floats
    """n × d. It equals the data wherever `changed` is False, blanks included."""
    recovered: bool
    rank: int
    """The rank of the covariance of the clean rows."""
    mean: Floats
    """The mean of the clean rows; 0 for a column that is blank throughout."""
    pivots: Indices
    """`rank` columns that determine all the others."""
    changed: Mask
    """n × d: the entries that were replaced or filled in."""
    flagged: Mask
    """n × d: entries that are in doubt and that the relations cannot determine.

    They are left as they were, unless `changed` too: then the column's median stands in.
    """
    noise: Floats
    """The standard deviation allowed in an ordinary entry of each column; NaN if none checks it."""
    notes: tuple[Note, ...]
    _slopes: Floats | None = field(repr=False)
    """rank × d, the identity on the pivots. None stands for the d × d identity."""

    @cached_property
    def basis(self) -> Floats:
        """rank × d: orthonormal rows that span the clean rows less their mean."""
        if self._slopes is None:
            return np.eye(self.rank)
        return np.asarray(np.linalg.qr(self._slopes.T)[0].T)

    @cached_property
    def relations(self) -> Floats:
        """Rows v with v·(x − mean) = 0: one, with −1 there, for each column off the pivots."""
        others = np.setdiff1d(np.flatnonzero(np.isfinite(self.noise)), self.pivots)
        relations = np.zeros((len(others), len(self.mean)))
        if self._slopes is not None:
            relations[:, self.pivots] = self._slopes[:, others].T
            relations[np.arange(len(others)), others] = -1
        return relations


def refusal(data: Floats, notes: list[Note]) -> Recovery:
    """The answer that changes nothing."""
    d = data.shape[1]
    changed, flagged = np.zeros(data.shape, bool), ~np.isfinite(data)
    mean, noise = trusted_mean(data, flagged), np.full(d, np.nan)
    return Recovery(
        data.copy(), False, d, mean, np.arange(d), changed, flagged, noise, tuple(notes), None
    )


def trusted_mean(values: Floats, flagged: Mask) -> Floats:
    """The mean of each column over its entries that are not flagged, or 0 if all are."""
    counts = np.maximum(len(values) - flagged.sum(axis=0), 1)
    mean = np.zeros(values.shape[1])
    for block in row_blocks(*values.shape):
        mean += (np.where(flagged[block], 0, values[block]) / counts).sum(axis=0)
    return mean
