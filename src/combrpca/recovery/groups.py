"""Groups of columns that are tied to each other, each with its subspace and its noise."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from combrpca.pursuit.arrays import Floats, Indices, Mask, column_quantile
from combrpca.pursuit.design import Design, make_design
from combrpca.recovery.columns import Columns
from combrpca.recovery.regression import MAD_TO_SIGMA
from combrpca.recovery.relations import Fit, Sample, Search, final_fit, propagate, regress
from combrpca.recovery.rounding import Noise

TOLERANCE = 6.0
"""Standard deviations by which an entry must miss its fitted value to count as wrong."""
_SIGNIFICANT = 5.0  # standard errors from zero at which a coefficient ties two columns


@dataclass(frozen=True)
class Group:
    """Columns whose clean rows are `origin + c @ slopes`, where c is free."""

    columns: Indices
    """The pivots come first."""
    origin: Floats
    slopes: Floats
    """rank × width, in the units of the data; c counts spreads of the pivots from the origin."""
    spread: Floats
    noise: Noise
    uncertainty: Floats
    """The inverse Gram matrix of (1, c) over the rows fitted: how far the slopes can be trusted."""
    support: float = 1.0
    """The share of rows that satisfy a typical one of the relations."""
    rounding_only: bool = False
    """The noise is rounding, which unlike measurement noise has no tail."""
    loose: bool = False
    """The residuals trail off past the noise, so that no gap sets the errors apart."""

    @property
    def rank(self) -> int:
        return len(self.slopes)

    @cached_property
    def design(self) -> Design:
        """The subspace for Basis Pursuit, with every column in units of its spread."""
        return make_design(self.slopes / self.spread)

    @cached_property
    def typical_noise(self) -> Floats:
        """The noise of an entry of ordinary size."""
        return self.noise.at(np.abs(self.origin) + self.spread)

    @cached_property
    def frame(self) -> Floats:
        """width × rank: an orthonormal basis, with every column in units of its noise."""
        return np.asarray(np.linalg.qr((self.slopes / self.typical_noise).T)[0])


def constant_group(columns: Columns, noise: Noise) -> Group:
    """The constant columns, as a group of rank 0."""
    own = np.flatnonzero(columns.constant)
    slopes, uncertainty = np.empty((0, len(own))), np.zeros((1, 1))
    return Group(own, columns.centre[own], slopes, columns.spread[own], noise.of(own), uncertainty)


def find_groups(sample: Sample, search: Search) -> list[Group]:
    """Split the relations into groups that share no column, and fit each group on its own.

    An error in one group then says nothing about another, and costs it no rows.
    """
    pivots, targets = np.array(search.pivots, np.intp), np.array(search.dependent, np.intp)
    fit = final_fit(sample, search)
    if fit is None or not fit.holds.any():
        return []
    ties = _significant(fit)[:, fit.holds]
    targets = targets[fit.holds]
    size = len(pivots) + len(targets)
    tied_pivot, tied_target = np.nonzero(ties)
    graph = coo_array((ties[ties], (tied_pivot, len(pivots) + tied_target)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1]
    pivot_labels, target_labels = labels[: len(pivots)], labels[len(pivots) :]
    target_labels[~ties.any(axis=0)] = -1  # constant but for noise: one group of rank 0
    groups = []
    for label in np.unique(target_labels):
        own_pivots, own_targets = pivots[pivot_labels == label], targets[target_labels == label]
        whole = len(own_pivots) == len(pivots) and len(own_targets) == len(fit.holds)
        own_fit = fit if whole else regress(sample, own_pivots, own_targets, search.suspects)
        if own_fit is not None and own_fit.holds.any():
            groups.append(_make_group(sample, own_pivots, own_targets, own_fit))
    return groups


def _significant(fit: Fit) -> Mask:
    """Which slopes differ from zero by more than the residuals can account for."""
    errors = np.sqrt(np.diag(fit.inverse_gram)[1:, None]) * np.maximum(fit.scale, 1e-12)
    return np.asarray(np.abs(fit.coefficients[1:]) > _SIGNIFICANT * errors)


def _make_group(sample: Sample, pivots: Indices, targets: Indices, fit: Fit) -> Group:
    holds = fit.holds
    columns = np.concatenate([pivots, targets[holds]])
    centre, spread = sample.columns.centre[columns], sample.columns.spread[columns]
    coefficients = fit.coefficients[:, holds]
    arithmetic = sample.columns.precision.arithmetic
    exact = propagate(sample, fit.rows, pivots, targets[holds], coefficients, arithmetic)
    residuals, rounded = np.abs(fit.residuals[:, holds]), fit.deviations[:, holds]
    is_exact = _is_exact(residuals, exact, rounded)
    if is_exact:
        noise = _calibrated(arithmetic.of(columns), residuals / exact, exact, spread)
        coefficients[1:][np.abs(coefficients[1:]) < 1e-13] = 0
    else:
        noise = _calibrated(sample.noise.of(columns), residuals / rounded, rounded, spread)
    origin = centre + spread * np.concatenate([np.zeros(len(pivots)), coefficients[0]])
    slopes = np.hstack([np.eye(len(pivots)), coefficients[1:]]) * spread
    support = (residuals <= TOLERANCE * rounded).sum(axis=0) / (~np.isnan(residuals)).sum(axis=0)
    rounding_only = not is_exact and not sample.noise_is_stated
    return Group(
        columns,
        origin,
        slopes,
        spread,
        noise,
        fit.inverse_gram,
        support=float(np.median(support)),
        rounding_only=rounding_only,
        loose=rounding_only and _trails_off(residuals / rounded),
    )


def _trails_off(ratios: Floats) -> bool:
    """Whether many residuals are a little too large for rounding, and few are much too large."""
    gross = (ratios > 15).sum()
    slight = (ratios > 4).sum() - gross
    return bool(slight > 0.02 * ratios.size and slight > gross)


def _is_exact(residuals: Floats, exact: Floats, rounded: Floats) -> bool:
    """Whether the relations were applied after the rounding, as a total of whole numbers is.

    If they were applied before it, misses by a unit in the last place are common.
    """
    hits = (residuals <= TOLERANCE * exact).sum(axis=0)
    near = (residuals <= TOLERANCE * rounded).sum(axis=0)
    return bool((hits > 0.6 * near).all() and np.median(hits / near) > 0.85)


def _calibrated(noise: Noise, ratios: Floats, expected: Floats, spread: Floats) -> Noise:
    """Raise the noise to what the residuals show; `ratios` are residuals over `expected`."""
    measured = np.maximum(MAD_TO_SIGMA * column_quantile(ratios, 0.5), 1)
    common = np.median(measured)
    pivots = len(spread) - len(measured)
    extra = np.sqrt(np.maximum(measured**2 - common**2, 0)) * column_quantile(expected, 0.5)
    absolute = np.hypot(common * noise.absolute, np.pad(extra, (pivots, 0)) * spread)
    # A column far more precise than the others is still checked only to their precision.
    absolute = np.maximum(absolute, 0.3 * np.median(absolute / spread) * spread)
    return Noise(absolute, common * noise.relative)
