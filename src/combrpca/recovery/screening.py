"""A rough low-rank fit that points out suspicious entries, for tables past the majority test.

Once ks/d is near 1/2, most rows have a corrupted pivot and no relation gets a majority. If the
subspace is spread over many columns, most of those entries stand out from a rough fit. Blanking
them proves nothing by itself: the relations must still be confirmed on the entries that remain.
"""

import numpy as np

from combrpca.pursuit.arrays import Floats, Mask, column_quantile
from combrpca.recovery.regression import MAD_TO_SIGMA

_ROUNDS = 12
_GAP = 1.5  # the ratio of consecutive singular values that suggests a rank
_CLIP = 3.0


def suspicious_entries(values: Floats) -> Mask | None:
    """Outliers of standardised `values` from a low-rank fit, or None if no rank stands out."""
    filled = np.nan_to_num(values).clip(-_CLIP, _CLIP)
    directions = _leading_directions(filled - filled.mean(axis=0))
    if directions is None:
        return None
    for _ in range(_ROUNDS):
        mean = filled.mean(axis=0)
        centred = filled - mean
        directions = np.linalg.qr(centred.T @ (centred @ directions))[0]
        fitted = centred @ directions @ directions.T + mean
        misses = np.abs(values - fitted)
        scale = MAD_TO_SIGMA * column_quantile(misses[:500], 0.5)
        filled = np.where(misses <= _CLIP * scale, values, fitted)
    return np.asarray(misses > 5 * scale)


def _leading_directions(centred: Floats) -> Floats | None:
    """The singular directions before the widest gap in the first quarter of the spectrum."""
    most = min(centred.shape) // 4
    if most == 0:
        return None
    _, sizes, directions = np.linalg.svd(centred[:600], full_matrices=False)
    most = min(most, len(sizes) // 4)
    gaps = sizes[:most] / np.maximum(sizes[1 : most + 1], 1e-100)
    return directions[: gaps.argmax() + 1].T if gaps.max() > _GAP else None
