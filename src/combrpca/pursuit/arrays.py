"""Array types, and the checks that turn what a caller passes into a matrix."""

import numbers
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combrpca.errors import InputError
from combrpca.inputs.matrices import as_array

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

LARGEST = 1e120
"""Entries up to this size can be divided by a small noise and squared."""
BLOCK_ENTRIES = 2**17
"""Rows are handled in blocks of about this many entries, so that temporaries stay in cache."""


def as_floats(name: str, values: Any) -> Floats:
    """`values` as float32 or float64, uncopied if it is one already. Masked entries become NaN."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(np.result_type(values.dtype, np.float32)), np.nan)
        elif hasattr(values, "dtypes") and np.asarray(values).dtype == object:
            values = values.to_numpy(dtype=float, na_value=np.nan)
        plain = hasattr(values, "dtypes") or isinstance(values, numbers.Real)
        array = np.asarray(values) if plain else as_array(values, name)
        if array.dtype.kind not in "biufO":
            raise TypeError
        return array if array.dtype in (np.float32, np.float64) else array.astype(np.float64)
    except InputError:
        raise
    except OverflowError:
        raise InputError(f"{name} has an entry past 1e308: rescale it") from None
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold real numbers only") from None


def as_table(name: str, values: Any) -> Floats:
    """`values` as a matrix with at least one row and one column."""
    array = as_floats(name, values)
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"{name} must be a table with rows and columns, not shape {array.shape}")
    return array


def labels_of(values: Any) -> tuple[Any, Any]:
    """The index and the columns of a DataFrame, or else None twice."""
    columns = getattr(values, "columns", None)
    return (
        (None, None)
        if columns is None or callable(columns)
        else (getattr(values, "index", None), columns)
    )


def row_blocks(rows: int, width: int, entries: int = BLOCK_ENTRIES) -> Iterator[slice]:
    """Consecutive slices of `rows` rows, each with about `entries` entries."""
    step = max(1, entries // max(width, 1))
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def entries_of(mask: NDArray[Any]) -> tuple[Indices, Indices]:
    """`np.nonzero` of a sparse table, several times as fast."""
    return np.divmod(np.flatnonzero(mask.astype(bool, copy=False)), mask.shape[1])


def column_quantile(values: Floats, share: float) -> Floats:
    """The order statistic at `share` of each column, leaving out NaN; NaN for an empty column."""
    ordered = values.T.copy()
    ordered.sort()
    present = len(values) - np.isnan(ordered).sum(axis=1)
    places = (min(share, 1) * np.maximum(present - 1, 0) + 0.5).astype(int)
    return np.asarray(ordered[np.arange(len(present)), places])
