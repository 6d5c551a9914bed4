"""Algorithm 2 made practical: apply a learnt structure to every row."""

from dataclasses import dataclass

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, row_blocks
from combrpca.recovery.groups import TOLERANCE
from combrpca.recovery.locate import locate
from combrpca.recovery.restraint import Restraint, choose_restraint
from combrpca.recovery.result import Note, Recovery, refusal, trusted_mean
from combrpca.recovery.structure import Structure, with_blanks


@dataclass(frozen=True)
class Repairer:
    """All that was learnt from one table. It repairs other rows of the same kind."""

    structure: Structure
    restraint: Restraint | None

    def repair(self, data: Floats) -> Recovery:
        """Repair each row on its own."""
        if self.restraint is None:
            return refusal(data, self.structure.notes)
        return _finish(self.structure, self.restraint, data, *_propose(self.structure, data))


def fit_and_repair(structure: Structure, data: Floats) -> tuple[Repairer, Recovery]:
    """Repair the table that the structure was learnt from."""
    if not structure.groups:
        return Repairer(structure, None), refusal(data, structure.notes)
    estimate, changed, flagged = _propose(structure, data)
    present = np.isfinite(data)
    doubts = (flagged & present).sum(axis=0)
    restraint = choose_restraint(structure, data, estimate, changed & present, doubts)
    recovery = _finish(structure, restraint, data, estimate, changed, flagged)
    if why := _why_worthless(structure, recovery):
        structure = Structure(structure.columns, [], [Note(why), *structure.notes])
        return Repairer(structure, None), refusal(data, structure.notes)
    return Repairer(structure, restraint), recovery


def _why_worthless(structure: Structure, recovery: Recovery) -> str | None:
    if recovery.rank + len(structure.empty) == len(recovery.mean):
        return "no low-rank structure: some columns are mostly one value, and that is all"
    if 2 * _rows_all_flagged(recovery.flagged, structure.widest.columns) > len(recovery.flagged):
        return "too much corruption, or too many blanks: most rows cannot be repaired"
    return None


def _rows_all_flagged(flagged: Mask, columns: Indices) -> int:
    return int(flagged[flagged[:, columns[0]]].take(columns, axis=1).all(axis=1).sum())


def _propose(structure: Structure, data: Floats) -> tuple[Floats, Mask, Mask]:
    """The table with every located error mended, those entries, and the entries in doubt."""
    estimate = data.copy()
    changed, flagged = np.zeros(data.shape, bool), np.zeros(data.shape, bool)
    columns, free = structure.columns, structure.free
    fence, step = columns.fence, columns.precision.step
    for block in row_blocks(*data.shape):
        values = with_blanks(data[block])
        flagged[block, free] = ~(np.abs(values[:, free] - columns.centre[free]) <= fence[free])
        for group in structure.groups:
            own = group.columns
            verdict = locate(group, values.take(own, axis=1), fence[own])
            rows, places = np.nonzero(verdict.wrong)
            mended = _tidy(
                verdict.fitted[rows, places], step[own[places]], group.typical_noise[places]
            )
            estimate[block][rows, own[places]] = mended
            changed[block, own], flagged[block, own] = verdict.wrong, verdict.doubtful
    return estimate, changed, flagged


def _tidy(values: Floats, step: Floats, noise: Floats) -> Floats:
    """Round to the column's own decimals where the noise allows: 42, not 41.9999999999997."""
    fixed = (step > 0) & (step > 1e-20)
    per_unit = np.where(fixed & (step < 1), np.rint(1 / np.where(fixed, step, 1)), 1)
    rounded = np.rint(values * per_unit) / per_unit + 0.0  # adding zero turns −0 into 0
    return np.where(fixed & (np.abs(rounded - values) <= TOLERANCE * noise), rounded, values)


def _finish(
    structure: Structure,
    restraint: Restraint,
    data: Floats,
    estimate: Floats,
    changed: Mask,
    flagged: Mask,
) -> Recovery:
    for block in row_blocks(*data.shape):
        _restrain(
            structure, restraint, data[block], estimate[block], changed[block], flagged[block]
        )
    pivots, origin, slopes = _subspace(structure, restraint)
    mean = origin + (_pivot_mean(estimate, flagged, pivots) - origin[pivots]) @ slopes
    noise = np.full(len(mean), np.nan)
    for group in structure.groups:
        noise[group.columns] = group.typical_noise
    notes = (*structure.notes, *restraint.notes, *_unchecked_notes(structure, restraint, changed))
    if misfits := _rows_all_flagged(flagged, np.flatnonzero(np.isfinite(noise))):
        notes += (Note(f"{misfits:,} of the rows did not fit the relations and stayed as given"),)
    return Recovery(
        estimate, True, len(pivots), mean, pivots, changed, flagged, noise, notes, slopes
    )


def _restrain(
    structure: Structure,
    restraint: Restraint,
    data: Floats,
    estimate: Floats,
    changed: Mask,
    flagged: Mask,
) -> None:
    """Undo the changes that are held back, and make the guesses, in place."""
    columns = structure.columns
    if not (restraint.held | restraint.guessed | columns.constant).any():
        return
    # What is usual in a column says nothing about a row, such as totals, that is odd throughout.
    odd = flagged | (np.abs(estimate - columns.centre) > columns.fence)
    strange = odd.take(structure.widest.columns, axis=1).mean(axis=1, keepdims=True) > 0.5
    undone = changed & (restraint.held | (strange & columns.constant))
    guessed = flagged & restraint.guessed & np.isfinite(data) & ~strange
    estimate[undone], changed[undone], flagged[undone] = data[undone], False, True
    estimate[guessed], changed[guessed] = columns.centre[guessed.nonzero()[1]], True


def _pivot_mean(estimate: Floats, flagged: Mask, pivots: Indices) -> Floats:
    return trusted_mean(estimate.take(pivots, axis=1), flagged.take(pivots, axis=1))


def _subspace(structure: Structure, restraint: Restraint) -> tuple[Indices, Floats, Floats]:
    """The pivots, a point of the affine subspace, and slopes that are the identity on them."""
    origin = structure.columns.centre.copy()
    # A constant column whose other values are kept is not constant.
    own = [group.columns[: group.rank] for group in structure.groups]
    kept = [g.columns[restraint.held[g.columns]] for g in structure.groups if g.rank == 0]
    pivots = np.sort(np.concatenate([structure.free, *own, *kept]))
    slopes = np.zeros((len(pivots), len(origin)))
    slopes[np.arange(len(pivots)), pivots] = 1
    for group, its_pivots in zip(structure.groups, own, strict=True):
        origin[group.columns] = group.origin
        places = np.ix_(np.searchsorted(pivots, its_pivots), group.columns)
        slopes[places] = group.slopes / group.spread[: group.rank, None]
    return pivots, origin, slopes


def _unchecked_notes(structure: Structure, restraint: Restraint, changed: Mask) -> list[Note]:
    guessed = [column for column in np.flatnonzero(restraint.guessed) if changed[:, column].any()]
    about = [
        ("in no relation, so errors there cannot be corrected", structure.free),
        ("far-out entries were replaced by the median, and flagged", np.array(guessed, int)),
    ]
    about += [
        ("tied by one identity, which shows an error but not where it is", np.sort(group.columns))
        for group in structure.groups
        if group.rank > 0 and len(group.columns) == group.rank + 1
    ]
    return [Note(text, tuple(columns.tolist())) for text, columns in about if len(columns)]
