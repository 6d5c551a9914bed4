"""What each column looks like on its own: centre, spread, plausible range and precision."""

from dataclasses import dataclass

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, column_quantile
from combrpca.recovery.regression import MAD_TO_SIGMA
from combrpca.recovery.rounding import Precision, read_precision

FAR_OUT = 6.0
"""Spreads from the centre, past which a light-tailed column has no true entry."""
_SHOULDER = 3.3
_HEAVY_TAIL_FENCE = 1e3
_CONSTANT_SHARE = 0.75
_TIED_SHARE = 0.35
_FEW = 5


@dataclass(frozen=True)
class Columns:
    """Robust statistics of the columns. Each field has one entry a column."""

    centre: Floats
    spread: Floats
    """A standard deviation that outliers do not move; positive even for a constant column."""
    constant: Mask
    """Three quarters of the entries equal the centre, and the others do not look like data."""
    sparse: Mask
    """Three quarters of the entries equal the centre, and the others look like data."""
    tied: Mask
    """So many entries equal the centre that their rows alone could carry a vote."""
    light_tailed: Mask
    """The entries end, as Gaussian ones do, well before FAR_OUT."""
    coded: Mask
    """A few whole values make up the column: ratings, categories or small counts."""
    few_valued: Mask
    precision: Precision

    @property
    def fence(self) -> Floats:
        """The distance from the centre past which an entry is taken to be wrong."""
        return np.where(self.light_tailed, FAR_OUT, _HEAVY_TAIL_FENCE) * self.spread


def describe_columns(sample: Floats) -> Columns:
    """Describe the columns of a random sample of rows, with NaN for a missing entry."""
    present = (~np.isnan(sample)).sum(axis=0)
    centre = _centres(sample, present)
    distance = np.abs(sample - centre)
    at_centre = distance <= 1e-14 * np.abs(centre)
    constant = (at_centre.sum(axis=0) >= _CONSTANT_SHARE * present) & (present > 0)
    sparse = np.zeros_like(constant)
    sparse[constant] = looks_sparse(sample[:, constant], centre[constant])
    sparse &= present - at_centre.sum(axis=0) >= _FEW
    constant &= ~sparse
    # Ties at the centre are left out, or a column that is zero in half its rows has no spread.
    spread = MAD_TO_SIGMA * column_quantile(np.where(at_centre, np.nan, distance), 0.5)
    spread = np.where(constant | np.isnan(spread), np.abs(centre), spread)
    spread[spread == 0] = np.median(spread[spread > 0]) if spread.any() else 1
    far = (distance > FAR_OUT * spread).sum(axis=0)
    shoulder = (distance > _SHOULDER * spread).sum(axis=0) - far
    light_tailed = shoulder <= 0.004 * present + 0.15 * far + 1
    light_tailed &= ~sparse
    precision = read_precision(sample, spread)
    coded = (precision.step >= 1) & (spread < 5 * precision.step)
    distinct = 1 + (np.diff(np.sort(sample[:200].T), axis=1) > 0).sum(axis=1)
    few_valued = coded | (distinct <= np.minimum(12, present / 2))
    tied = at_centre.sum(axis=0) > _TIED_SHARE * present
    return Columns(
        centre, spread, constant, sparse, tied, light_tailed, coded, few_valued, precision
    )


def _centres(sample: Floats, present: Indices) -> Floats:
    """The median, or the value that fills a good share of the column if there is one."""
    centre = np.nan_to_num(column_quantile(sample, 0.5))
    for share in (1 / 3, 2 / 3):  # a run of more than a third of the entries covers one of these
        value = column_quantile(sample, share)
        centre = np.where((sample == value).sum(axis=0) > _TIED_SHARE * present + 1, value, centre)
    return centre


def looks_sparse(values: Floats, centre: Floats) -> Mask:
    """Which nearly constant columns look like indicators, counts or rare amounts.

    Their exceptions lie mostly on one side of zero, or a few whole steps from a whole number.
    If most such columns have exceptions on both sides, the others are one-sided by chance.
    """
    offsets = np.nan_to_num(values - centre, posinf=0, neginf=0)
    above, below = (offsets > 0).sum(axis=0), (offsets < 0).sum(axis=0)
    balanced = 4 * np.minimum(above, below) > np.maximum(above, below)
    steps = ((offsets == np.rint(offsets)) & (np.abs(offsets) < 5)).all(axis=0)
    plausible = (centre == 0) | (steps & (centre == np.rint(centre)))
    one_sided, two_sided = plausible & ~balanced & (above + below > 0), plausible & balanced
    if two_sided.sum() >= max(_FEW, one_sided.sum()):
        return np.zeros(len(centre), bool)
    return np.asarray(one_sided | (two_sided & steps))
