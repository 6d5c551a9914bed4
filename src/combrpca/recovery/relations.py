"""Algorithm 1 made practical: find pivot columns, and each other column as a function of them.

As in the paper, a column joins the pivots unless a majority of rows confirms that it is an affine
function of them. Here the columns that are explained worst are tried first, which keeps the
pivots well conditioned, and once one column passes, all the rest are regressed together.
"""

from dataclasses import dataclass, field
from itertools import product

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, column_quantile, row_blocks
from combrpca.pursuit.design import best_columns
from combrpca.recovery import regression
from combrpca.recovery.columns import FAR_OUT, Columns
from combrpca.recovery.rounding import Noise

MAX_RANK = 150
_RETRIES = 8
_RETRY_PIVOTS = 20  # with more pivots a second filter costs much, and rarely helps
_PIVOT_BLANKS = 0.25  # a column this much emptier than most would cost too many rows as a pivot


@dataclass(frozen=True)
class Sample:
    """Rows in random order, centred and divided by the spreads. NaN is missing or far out."""

    values: Floats
    columns: Columns
    noise: Noise
    """In the units of the data."""
    noise_is_stated: bool

    def deviations(self, rows: Indices, columns: Indices, noise: Noise) -> Floats:
        """The standard deviation of the error in these entries, in units of the spread."""
        centre, spread = self.columns.centre[columns], self.columns.spread[columns]
        return noise.of(columns).at(self.values[np.ix_(rows, columns)] * spread + centre) / spread


@dataclass(frozen=True)
class Fit:
    """Regressions of some columns on the pivots, in the units of the sample."""

    rows: Indices
    coefficients: Floats
    """One column for each regression; the first row is the intercept."""
    residuals: Floats
    deviations: Floats
    """The size of residual that the noise explains."""
    inverse_gram: Floats
    holds: Mask

    @property
    def scale(self) -> Floats:
        """A robust standard deviation of each column of residuals."""
        return regression.MAD_TO_SIGMA * column_quantile(np.abs(self.residuals), 0.5)


@dataclass
class Search:
    """The state of the search for pivots."""

    pivots: list[int] = field(default_factory=list)
    dependent: list[int] = field(default_factory=list)
    unexplained: list[float] = field(default_factory=list)
    """For each pivot, the share of its spread that the earlier pivots did not explain."""
    suspects: Indices | None = None
    """The rows that break the last relation confirmed: a pivot is likely to be corrupted there."""
    last: tuple[list[int], list[int], Fit] | None = None
    """The pivots, the targets and the result of the last joint regression."""
    finished: bool = True
    """False if rows ran out, or MAX_RANK was reached, with columns still unexplained."""


def final_fit(sample: Sample, search: Search) -> Fit | None:
    """Every dependent column on all the pivots. Usually the search has just computed that."""
    if search.last and search.last[:2] == (search.pivots, search.dependent):
        return search.last[2]
    pivots, targets = np.array(search.pivots, np.intp), np.array(search.dependent, np.intp)
    return regress(sample, pivots, targets, search.suspects) if len(targets) else None


def make_sample(rows: Floats, columns: Columns, noise: Noise, noise_is_stated: bool) -> Sample:
    """Standardise the rows, and blank the entries that are too far out to learn from."""
    values = (rows - columns.centre) / columns.spread
    values[np.abs(values) > np.where(columns.light_tailed, FAR_OUT, 5 * FAR_OUT)] = np.nan
    return Sample(values, columns, noise, noise_is_stated)


def regress(
    sample: Sample, pivots: Indices, targets: Indices, suspects: Indices | None = None
) -> Fit | None:
    """Regress each target on the pivots and test it, or None if too few rows are complete.

    The rows in `suspects` vote, but the first attempt does not fit them.
    """
    unknowns = len(pivots) + 1
    rows = np.flatnonzero(~np.isnan(sample.values[:, pivots]).any(axis=1))
    rows = rows[: max(500, 16 * unknowns)]
    if len(rows) < regression.least_majority(unknowns) + unknowns:
        return None
    predictors = np.column_stack([np.ones(len(rows)), sample.values[np.ix_(rows, pivots)]])
    usable = regression.leverage_filter(predictors[:, np.r_[True, ~sample.columns.tied[pivots]]])
    if suspects is not None and (usable & ~np.isin(rows, suspects)).sum() > 2 * unknowns:
        usable &= ~np.isin(rows, suspects)
    fit = _attempt(sample, rows, pivots, targets, usable)
    for failed in np.flatnonzero(~fit.holds)[: _RETRIES if unknowns <= _RETRY_PIVOTS else 0]:
        usable = regression.consensus_filter(predictors, sample.values[rows, targets[failed]])
        second = _attempt(sample, rows, pivots, targets[[failed]], usable)
        for name in ("coefficients", "residuals", "deviations", "holds") if second.holds[0] else ():
            getattr(fit, name)[..., failed] = getattr(second, name)[..., 0]
    return fit


def _attempt(sample: Sample, rows: Indices, pivots: Indices, targets: Indices, usable: Mask) -> Fit:
    """Fit on the usable ones of `rows`, and let all of them vote."""
    unknowns = len(pivots) + 1
    predictors = np.column_stack([np.ones(len(rows)), sample.values[np.ix_(rows, pivots)]])
    responses = sample.values[rows].take(targets, axis=1)
    columns = sample.columns
    informative = np.where((responses == 0) & columns.tied[targets], np.nan, responses)
    floor = (columns.precision.arithmetic.at(columns.centre) / columns.spread)[targets]
    coefficients = np.empty((unknowns, len(targets)))
    for part in row_blocks(len(targets), unknowns**2, 2**21):
        coefficients[:, part] = regression.residual_filter(
            predictors[usable], informative[usable, part], floor[part]
        )[0]
    _settle_tied_slopes(sample, rows, pivots, targets, coefficients)
    residuals = responses - predictors @ coefficients
    deviations = propagate(sample, rows, pivots, targets, coefficients, sample.noise)
    # Stated noise may be a good part of the spread, where a lax vote would miss weak directions.
    allowed = deviations * (0.75 if sample.noise_is_stated else 1)
    holds = regression.holds_for_majority(residuals, allowed, unknowns)
    # Rows on which everything is at its commonest value would confirm any relation.
    holds &= regression.holds_for_majority(residuals + 0 * informative, allowed, unknowns)
    inverse = regression.inverse_gram(predictors[usable])
    return Fit(rows, coefficients, residuals, deviations, inverse, holds)


def _settle_tied_slopes(
    sample: Sample, rows: Indices, pivots: Indices, targets: Indices, coefficients: Floats
) -> None:
    """Fit and confirm the slope of a tied pivot on the rows where it is off its centre.

    The residual filter may have dropped all those rows, and left the slope at an early guess.
    """
    values = sample.values[np.ix_(rows, pivots)]
    for confirm, place in product((False, True), np.flatnonzero(sample.columns.tied[pivots])):
        apart = np.flatnonzero(values[:, place])
        fitted = coefficients[0] + values[apart] @ coefficients[1:]
        residuals = sample.values[np.ix_(rows[apart], targets)] - fitted
        if confirm:
            deviations = propagate(sample, rows[apart], pivots, targets, coefficients, sample.noise)
            coefficients[1 + place] *= regression.holds_for_majority(residuals, deviations, 0)
        elif len(apart):
            step = column_quantile(residuals / values[apart, place, None], 0.5)
            coefficients[1 + place] += np.nan_to_num(step)


def propagate(
    sample: Sample, rows: Indices, pivots: Indices, targets: Indices, fit: Floats, noise: Noise
) -> Floats:
    """The standard deviation that `noise` gives each residual of the coefficients `fit`."""
    own, passed_on = sample.deviations(rows, targets, noise), sample.deviations(rows, pivots, noise)
    return np.asarray(np.sqrt(own**2 + passed_on**2 @ fit[1:] ** 2))


def find_pivots(sample: Sample, candidates: Indices) -> Search:
    """Split the candidate columns into pivots and columns that depend on them."""
    search = Search()
    blanks = np.isnan(sample.values[:, candidates]).mean(axis=0)
    gappy = blanks > np.median(blanks) + _PIVOT_BLANKS
    pending = _most_varied_first(sample.values[:, candidates[~gappy]], candidates[~gappy])
    # A relation would be confirmed without a column that is mostly zero, so those go first.
    pending = pending[np.argsort(~sample.columns.tied[pending], kind="stable")]
    while len(pending) and search.finished:
        pivots = np.array(search.pivots, np.intp)
        fit = regress(sample, pivots, pending[:1])
        if fit is None or (len(pivots) == MAX_RANK and not fit.holds[0]):
            search.finished = False
        elif fit.holds[0]:
            misses = np.abs(fit.residuals[:, 0]) > 4 * np.maximum(fit.scale[0], 1e-12)
            search.suspects = fit.rows[misses]
            pending = _settle_dependent(sample, search, pending)
        else:
            search.pivots.append(int(pending[0]))
            search.unexplained.append(float(fit.scale[0]))
            pending = pending[1:]
    if search.dependent:
        _drop_false_pivots(sample, search)
    search.dependent.extend(candidates[gappy])  # tested with the others once the pivots are final
    return search


def _most_varied_first(values: Floats, columns: Indices) -> Indices:
    """The order in which each column adds most to those before it, with outliers clipped."""
    head = np.nan_to_num(values[:400]).clip(-2.5, 2.5)
    return columns[best_columns(head - head.mean(axis=0), len(columns))]


def _settle_dependent(sample: Sample, search: Search, pending: Indices) -> Indices:
    """The first pending column depends on the pivots: test the rest, and return those left."""
    pivots = np.array(search.pivots, np.intp)
    search.dependent.append(int(pending[0]))
    fit = regress(sample, pivots, pending, search.suspects)
    assert fit is not None  # these pivots have just had rows enough
    search.last = (search.pivots.copy(), pending.tolist(), fit)
    search.dependent.extend(pending[1:][fit.holds[1:]])
    left = 1 + np.flatnonzero(~fit.holds[1:])
    scale = np.nan_to_num(fit.scale[left])
    return _most_varied_first(fit.residuals[:, left].clip(-3 * scale, 3 * scale), pending[left])


def _drop_false_pivots(sample: Sample, search: Search) -> None:
    """Test each pivot against all the others, in case its first regression failed by chance."""
    for pivot in search.pivots[::-1]:
        others = [other for other in search.pivots if other != pivot]
        fit = regress(sample, np.array(others, np.intp), np.array([pivot]), search.suspects)
        if fit is not None and fit.holds[0]:
            search.pivots = others
            search.dependent.append(pivot)
