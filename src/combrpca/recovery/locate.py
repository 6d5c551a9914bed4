"""Find the wrong entries of each row in one group of columns, or admit that they cannot be found.

Basis Pursuit proposes which entries are right. Least squares on those entries then gives the
fitted row, and leverages say which of them merely agree because nothing else checks them.
"""

from dataclasses import dataclass, fields

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, row_blocks
from combrpca.pursuit.solve import pursue
from combrpca.recovery.groups import TOLERANCE, Group
from combrpca.recovery.regression import leverages

_ROUNDS = 5
_HIGH_LEVERAGE = 0.4
_MANY_CONSTANTS = 8  # fewer constant columns say nothing about a row as a whole
_UNDETERMINED = 1e6  # a variance, in units of the noise, at which a fitted value means nothing


@dataclass(frozen=True)
class Verdict:
    """What was found in some rows. An entry is in at most one of the two masks."""

    fitted: Floats
    wrong: Mask
    """The entry is wrong or missing, and the others determine its value."""
    doubtful: Mask
    """The entry may be wrong, or is missing, and the others cannot tell its value."""

    def take(self, rows: Indices, other: "Verdict") -> None:
        """Adopt the verdict of `other`, which is about `rows`, wherever it leaves less doubt."""
        better = other.doubtful.sum(axis=1) < self.doubtful[rows].sum(axis=1)
        for each in fields(self):
            getattr(self, each.name)[rows[better]] = getattr(other, each.name)[better]


def locate(group: Group, values: Floats, fence: Floats) -> Verdict:
    """Judge rows of the group's columns. NaN is missing; past `fence` an entry is implausible."""
    centred = values - group.origin
    missing = np.isnan(centred)
    verdict = _judge(group, centred, missing, _pursued(group, centred))
    again = np.flatnonzero(verdict.doubtful.any(axis=1))
    if len(again):
        # The ℓ1 fit can follow a single error at a column of high leverage.
        rows = centred[again]
        verdict.take(again, _judge(group, rows, missing[again], _without_worst(group, rows)))
    far = np.abs(centred) > fence
    again = np.flatnonzero((verdict.doubtful & far).any(axis=1))
    if len(again):
        verdict.take(again, _without_far(group, centred[again], far[again], fence))
    verdict.fitted[...] += group.origin
    return verdict


def _pursued(group: Group, centred: Floats) -> Mask:
    """The entries that the ℓ1 fit passes close to."""
    scaled = (centred / group.spread).clip(-1e100, 1e100)
    fitted = pursue(group.design, scaled).estimate * group.spread
    return np.asarray(np.abs(centred - fitted) <= TOLERANCE * group.noise.at(group.origin + fitted))


def _without_worst(group: Group, centred: Floats) -> Mask:
    """All entries but the one whose removal helps the least-squares fit most."""
    trusted = ~np.isnan(centred)
    scaled = np.nan_to_num(centred / group.typical_noise).clip(-1e100, 1e100)
    inverses = _inverse_grams(group.frame, trusted)
    residuals = (scaled - _project(group.frame, inverses, scaled, trusted)) * trusted
    slack = 1 - _variances(group.frame, inverses)
    gain = np.where(slack > 1e-9, residuals**2, 0) / np.maximum(slack, 1e-9)
    trusted[np.arange(len(gain)), gain.argmax(axis=1)] = False
    return trusted


def _without_far(group: Group, centred: Floats, far: Mask, fence: Floats) -> Verdict:
    """Treat far-out entries as missing; that counts only if their new values are plausible."""
    erased = np.where(far, np.nan, centred)
    verdict = _judge(group, erased, np.isnan(erased), _pursued(group, erased))
    failed = (far & (verdict.doubtful | (np.abs(verdict.fitted) > fence))).any(axis=1)
    verdict.doubtful[failed], verdict.wrong[failed] = True, False
    return verdict


@dataclass(frozen=True)
class _Refit:
    """Least squares through the trusted entries of each row, in units of the noise."""

    trusted: Mask
    fitted: Floats
    variance: Floats
    inverses: Floats
    misses: Floats
    """|entry − fitted|, over the noise of that row."""
    settled: Mask


def _refit(group: Group, scaled: Floats, missing: Mask, trusted: Mask) -> _Refit:
    """Refit until the trusted entries are exactly those that agree with the fit."""
    fitted, variance, misses = np.empty((3, *scaled.shape))
    inverses = np.empty((len(scaled), group.rank, group.rank))
    settled = np.zeros(len(scaled), bool)
    for _ in range(_ROUNDS):
        rows = np.flatnonzero(~settled)
        used, values = trusted[rows], scaled[rows]
        inverses[rows] = inverse = _inverse_grams(group.frame, used)
        fitted[rows] = fit = _project(group.frame, inverse, values, used)
        variance[rows] = unsure = _variance_bounds(group.frame, inverse)
        misses[rows] = miss = np.abs(values - fit) / _row_noise(group, fit * group.typical_noise)
        trusted[rows] = agrees = (miss <= TOLERANCE * np.sqrt(1 + unsure * ~used)) & ~missing[rows]
        settled[rows] = (agrees == used).all(axis=1)
        if settled.all():
            break
    return _Refit(trusted, fitted, variance, inverses, misses, settled)


def _judge(group: Group, centred: Floats, missing: Mask, trusted: Mask) -> Verdict:
    """Decide what the entries that agree prove about the others."""
    unit = group.typical_noise
    fit = _refit(group, np.where(missing, 0, centred / unit).clip(-1e120, 1e120), missing, trusted)
    errors = ~fit.trusted & ~missing
    vague = fit.variance > np.minimum(_UNDETERMINED, (group.spread / unit) ** 2 + 1)
    doubtful = (missing & vague) | _ambiguous(group, fit, errors)
    # Past half the redundancy, another set of as few errors could explain the row.
    redundancy = np.maximum((~missing).sum(axis=1) - group.rank, 0)
    if group.rank or len(group.columns) >= _MANY_CONSTANTS:
        doubtful[~fit.settled | (2 * errors.sum(axis=1) > redundancy)] = True
    if group.rounding_only:
        doubtful[_is_only_close(fit, errors, redundancy)] = True
    doubtful |= missing & (doubtful & ~missing).any(axis=1, keepdims=True)
    return Verdict(fit.fitted * unit, ~fit.trusted & ~doubtful, doubtful)


def _is_only_close(fit: _Refit, errors: Mask, redundancy: Indices) -> Mask:
    """Rows that may lie near the subspace, not in it: many misses, or a run of slight ones."""
    count = errors.sum(axis=1)
    slight = (errors & (fit.misses < 4 * TOLERANCE * np.sqrt(1 + fit.variance))).sum(axis=1)
    return np.asarray(
        (slight >= np.maximum(count / 4, 3)) | (count > np.maximum(redundancy / 4, 3))
    )


def _row_noise(group: Group, fitted: Floats) -> Floats:
    """By how much a row's noise exceeds the typical: it is large, or far from the rows fitted."""
    size = (group.noise.at(fitted + group.origin) / group.typical_noise).max(axis=1)
    place = fitted[:, : group.rank] / group.spread[: group.rank]
    reach = leverages(np.column_stack([np.ones(len(place)), place]), group.uncertainty)
    return np.asarray(np.sqrt(np.maximum(size, 1) ** 2 + 4 * np.abs(reach))[:, None])


def _inverse_grams(frame: Floats, trusted: Mask) -> Floats:
    """For each row, the inverse Gram matrix of the trusted rows of the orthonormal frame."""
    rank = frame.shape[1]
    grams = np.empty((len(trusted), rank, rank))
    counts = (~trusted).sum(axis=1)
    for block in row_blocks(len(trusted), rank * int(counts.max()), 2**20):
        rows, columns = np.nonzero(~trusted[block])
        places = np.arange(len(rows)) - np.searchsorted(rows, rows)
        left_out = np.zeros((len(grams[block]), counts[block].max(), rank))
        left_out[rows, places] = frame[columns]
        grams[block] = left_out.transpose(0, 2, 1) @ left_out
    return np.linalg.inv((1 + 1e-13) * np.eye(rank) - grams)


def _project(frame: Floats, inverses: Floats, scaled: Floats, trusted: Mask) -> Floats:
    """Least squares through the trusted entries. The second pass undoes the ridge."""
    fitted = np.zeros_like(scaled)
    for _ in range(2):
        moments = ((scaled - fitted) * trusted) @ frame
        fitted += np.einsum("nab,nb->na", inverses, moments) @ frame.T
    return fitted


def _variances(frame: Floats, inverses: Floats) -> Floats:
    """The variance of each fitted entry, in units of the noise: for a trusted one, its leverage."""
    variances = np.empty((len(inverses), len(frame)))
    for block in row_blocks(len(inverses), frame.size, 2**20):
        variances[block] = np.einsum("nda,da->nd", frame @ inverses[block], frame)
    return np.abs(variances)


def _variance_bounds(frame: Floats, inverses: Floats) -> Floats:
    """`_variances`, or for a row with plenty of redundancy an upper bound that is far cheaper."""
    leverage = (frame**2).sum(axis=1)
    stretch = np.abs(inverses).sum(axis=2).max(axis=1, initial=1)  # at least the top eigenvalue
    bounds = np.outer(stretch, leverage)
    tight = stretch * leverage.max() > _HIGH_LEVERAGE
    bounds[tight] = _variances(frame, inverses[tight])
    return bounds


def _ambiguous(group: Group, fit: _Refit, errors: Mask) -> Mask:
    """Errors that would vanish if a trusted entry were the wrong one instead, and those entries."""
    # The slopes are known to about this share, so smaller influences cannot be told from none.
    blur = np.median(group.typical_noise / group.spread) * np.sqrt(group.uncertainty[0, 0])
    blur = float(np.clip(TOLERANCE * blur, 1e-5, 0.1))
    influential = fit.trusted & (fit.variance > _HIGH_LEVERAGE)
    doubtful = np.zeros_like(errors)
    rows, columns = np.nonzero(errors & influential.any(axis=1, keepdims=True))
    for block in row_blocks(len(rows), max(len(group.frame), group.rank**2)):
        row, column = rows[block], columns[block]
        influence = np.einsum("nab,nb->na", fit.inverses[row], group.frame[column]) @ group.frame.T
        slack = 1 - fit.variance[row]
        # Without the trusted entry, the variance of the fit at the error would grow by this much.
        growth = np.where(slack > blur**2, influence**2 / np.maximum(slack, blur**2), np.inf)
        needed = (fit.misses[row, column] / TOLERANCE) ** 2 - 1 - fit.variance[row, column]
        explains = (growth > needed[:, None]) & (np.abs(influence) > blur)
        pair, culprit = np.nonzero(influential[row] & explains)
        doubtful[row[pair], culprit] = doubtful[row[pair], column[pair]] = True
    return doubtful
