"""Which located errors to act on.

The method assumes that errors strike at random places. Where the disagreements with a relation do
not look like that, they are probably data, and they are flagged instead of changed.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask
from combrpca.recovery.columns import Columns, looks_sparse
from combrpca.recovery.groups import Group
from combrpca.recovery.result import Note
from combrpca.recovery.structure import Structure

_WITNESSES = 8  # checked columns that it takes to know the table's rate of errors
_CODED_REDUNDANCY = 10

_SPARSE = "mostly one value, but the other values may be real"
_CODED = "so few values that columns can agree by chance"
_LOOSE = "the relations are only approximate; state the noise to have them repaired"
_TOGETHER = "they break the relations in the same rows, which may be another kind of row"
_ONE_END = "the relations break at one end of the range, as with a cap or a floor"
_ZEROED = "mostly 0, so other values were set to 0: that is wrong if the columns are just sparse"


@dataclass(frozen=True)
class Restraint:
    """What may be done to each column."""

    held: Mask
    """Disagreements are flagged and not changed."""
    guessed: Mask
    """No relation checks the column, but a far-out entry is replaced by the median."""
    notes: list[Note]


def choose_restraint(
    structure: Structure, data: Floats, fitted: Floats, errors: Mask, doubts: Indices
) -> Restraint:
    """Decide from the located `errors`, and the number of `doubts` about entries of each column."""
    columns = structure.columns
    checked = _columns_where(structure, lambda group: True)
    counts = errors.sum(axis=0)
    usual = float(np.median(counts[checked]))
    limit = 1.5 * usual + 4 * np.sqrt(usual) + 2
    frequent = checked & (counts > limit)
    witnessed = checked.sum() >= _WITNESSES
    constant = _columns_where(structure, lambda group: group.rank == 0)
    disputed = constant & (counts + doubts > 0)
    zeros = disputed & (columns.centre == 0)
    implausible = frequent | (not witnessed) | (zeros & constant.all())
    implausible |= _sparse(structure, data, disputed)
    reasons = {
        _SPARSE: (columns.sparse & (counts > 0)) | (disputed & implausible),
        _CODED: _columns_where(structure, lambda group: _is_coded(group, columns)) & (counts > 0),
        _LOOSE: _columns_where(structure, lambda group: group.loose),
        _TOGETHER: _together(errors, frequent),
        _ONE_END: _at_one_end(fitted, errors, frequent & ~constant),
    }
    held = np.logical_or.reduce(list(reasons.values()))
    notes = [_note(f"flagged, not changed: {why}", which) for why, which in reasons.items()]
    notes.append(_note("far more repairs than in other columns: check them", frequent & ~held))
    notes.append(_note(_ZEROED, zeros & ~held))
    guessed = ~checked & columns.light_tailed & ~columns.few_valued & (doubts <= limit)
    guessed &= witnessed and bool(np.median((counts * ~held)[checked]) >= 1)
    return Restraint(held, guessed, [note for note in notes if note.columns])


def _note(text: str, columns: Mask) -> Note:
    return Note(text, tuple(np.flatnonzero(columns).tolist()))


def _columns_where(structure: Structure, test: Callable[[Group], bool]) -> Mask:
    mask = np.zeros(len(structure.columns.centre), bool)
    for group in structure.groups:
        mask[group.columns] = test(group)
    return mask


def _sparse(structure: Structure, data: Floats, among: Mask) -> Mask:
    """`looks_sparse` on all rows, since the sample may have missed a rare indicator."""
    centre = structure.columns.centre
    among = among & (centre == np.rint(centre))
    ends = np.array([_finite_range(data[:, column]) for column in np.flatnonzero(among)])
    sparse = np.zeros(len(among), bool)
    sparse[among] = looks_sparse(ends.reshape(-1, 2).T, centre[among])
    return sparse


def _finite_range(column: Floats) -> tuple[float, float]:
    finite = column[np.isfinite(column)]
    return float(finite.min()), float(finite.max())


def _is_coded(group: Group, columns: Columns) -> bool:
    """Whether these are a few columns of codes, or ratings that mostly repeat each other."""
    thin = group.rank == 1 or len(group.columns) - group.rank < _CODED_REDUNDANCY
    return group.rank > 0 and thin and bool(columns.few_valued[group.columns].mean() > 0.5)


def _together(errors: Mask, among: Mask) -> Mask:
    """Columns whose errors mostly come with errors in one other column."""
    rows = errors.compress(among, axis=1)
    rows = rows[rows.any(axis=1)].astype(np.float32)
    both = rows.T @ rows
    counts = np.diag(both).copy()
    np.fill_diagonal(both, 0)
    paired = both >= np.maximum(0.7 * counts[:, None], 3)
    together = np.zeros_like(among)
    together[among] = paired.any(axis=0) | paired.any(axis=1)
    return together


def _at_one_end(fitted: Floats, errors: Mask, among: Mask) -> Mask:
    """Columns whose errors fall mostly on rows where the fitted value is high, or mostly low."""
    found = np.zeros_like(among)
    for column in np.flatnonzero(among):
        values = fitted[:, column]
        high = values[errors[:, column]] > np.nanmedian(values)
        found[column] = abs(2 * high.mean() - 1) > max(0.6, 3 / np.sqrt(len(high)))
    return found
