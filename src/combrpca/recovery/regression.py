"""Robust regression by filtering, for rows in which the predictors are corrupted too.

The leverage filter drops rows whose predictors are extreme, so that no remaining row can pull the
fit far. The residual filter then alternates least squares with dropping the largest residuals.
The concentration and consensus filters are second tries in place of the first. Each takes a
bounded number of least-squares steps, and none is trusted: a relation counts only if
`holds_for_majority` confirms it.
"""

import numpy as np

from combrpca.pursuit.arrays import Floats, Mask, column_quantile

MAD_TO_SIGMA = 1.4826
_ROUNDS = 40
_SUBSETS = 80
_RIDGE = 1e-13
_AGREEMENT = 2.0  # standard deviations within which a row votes for a relation


def leverage_filter(predictors: Floats) -> Mask:
    """The rows that are not extreme in any direction. At least 70% of them are kept."""
    n, k = predictors.shape
    kept = np.ones(n, bool)
    for _ in range(_ROUNDS if k else 0):
        scores = leverages(predictors, inverse_gram(predictors[kept]))
        limit = np.median(scores) * (1 + 5 * np.sqrt(2 / k) + 20 / k)
        remaining = kept & (scores <= limit)
        if remaining.sum() == kept.sum() or remaining.sum() < 0.7 * n:
            break
        kept = remaining
    return kept


def concentration_filter(predictors: Floats) -> Mask:
    """The 60% of rows that a descent on the determinant of their Gram matrix settles on.

    It is for corrupted rows that hide each other from `leverage_filter`: they form a cluster, or
    fill the weak direction of nearly dependent predictors.
    """
    lengths = (predictors**2).sum(axis=1)
    kept: Mask = lengths <= np.median(lengths)
    for _ in range(_ROUNDS if predictors.size else 0):
        scores = leverages(predictors, inverse_gram(predictors[kept]))
        before, kept = kept, scores <= np.quantile(scores, 0.6)
        if (before != kept).sum() <= 0.01 * len(kept):
            break
    return kept


def consensus_filter(predictors: Floats, response: Floats) -> Mask:
    """The 60% of rows closest to the best of a fixed number of fits through random rows.

    Alone it would need exponentially many fits, but with few predictors it is hard to fool.
    """
    rows = np.flatnonzero(~np.isnan(response))
    if len(rows) <= predictors.shape[1]:
        return np.ones(len(response), bool)
    subsets = np.random.default_rng(0).choice(rows, (_SUBSETS, predictors.shape[1] + 1))
    transposed = predictors[subsets].transpose(0, 2, 1)
    grams = _ridged(transposed @ predictors[subsets])
    fits = np.linalg.solve(grams, transposed @ response[subsets, None])[:, :, 0]
    misses = np.abs(response[:, None] - predictors @ fits.T)
    limits = column_quantile(misses, 0.6)
    return np.asarray(misses[:, limits.argmin()] <= limits.min())


def leverages(predictors: Floats, inverse: Floats) -> Floats:
    """xᵀ·inverse·x for each row x."""
    return np.asarray(np.einsum("ij,ij->i", predictors @ inverse, predictors))


def inverse_gram(predictors: Floats) -> Floats:
    """The inverse of XᵀX, kept finite where the columns of X are dependent."""
    return np.linalg.inv(_ridged(predictors.T @ predictors))


def _ridged(grams: Floats) -> Floats:
    diagonal = np.einsum("...ii->...i", grams)
    diagonal += _RIDGE * diagonal + 1e-100
    return grams


def residual_filter(predictors: Floats, responses: Floats, floor: Floats) -> tuple[Floats, Mask]:
    """Regress each column of `responses` on the predictors, leaving out NaN and outliers.

    A residual under that column's `floor` is never an outlier. Returns the coefficients, one
    column for each response, and the entries on which they were fitted.
    """
    present = ~np.isnan(responses)
    coefficients = np.zeros((predictors.shape[1], responses.shape[1]))
    kept, residuals = present.copy(), responses
    scale = np.full(responses.shape[1], np.inf)
    active = np.arange(responses.shape[1])
    for _ in range(_ROUNDS):
        coefficients[:, active] += _least_squares(predictors, residuals, kept[:, active])
        residuals = responses[:, active] - predictors @ coefficients[:, active]
        sizes = np.abs(residuals)
        found = np.maximum(MAD_TO_SIGMA * column_quantile(sizes, 0.5), floor[active])
        # While the scale is still falling, a tight cut keeps it falling past moderate outliers.
        falling = (found < 0.98 * scale[active]) & (found > floor[active])
        kept[:, active] = sizes <= np.where(falling, 1.25, 4) * found
        scale[active] = found
        active, residuals = active[falling], residuals[:, falling]
        if len(active) == 0:
            break
    residuals = responses - predictors @ coefficients
    return coefficients + _least_squares(predictors, residuals, kept), kept


def _least_squares(predictors: Floats, responses: Floats, kept: Mask) -> Floats:
    """Least squares for each column of `responses`, on the rows that it keeps."""
    n, k = predictors.shape
    count = responses.shape[1]
    if count <= k or n * k * k > 2**23:
        grams = np.stack([(rows := predictors[mask]).T @ rows for mask in kept.T])
    else:
        products = (predictors[:, :, None] * predictors[:, None, :]).reshape(n, k * k)
        grams = (kept.T.astype(float) @ products).reshape(count, k, k)
    moments = np.where(kept, responses, 0).T @ predictors
    return np.asarray(np.linalg.solve(_ridged(grams), moments[:, :, None])[:, :, 0].T)


def holds_for_majority(residuals: Floats, deviations: Floats, unknowns: int) -> Mask:
    """The majority test: whether most rows satisfy each relation, to within their noise.

    NaN residuals abstain. A fit can pass through `unknowns` rows whatever they hold, so a
    majority must be well above that number too.
    """
    votes = (np.abs(residuals) <= _AGREEMENT * deviations).sum(axis=0)
    voters = (~np.isnan(residuals)).sum(axis=0)
    return np.asarray((2 * votes > voters) & (votes >= least_majority(unknowns)))


def least_majority(unknowns: int) -> int:
    """The fewest agreeing rows that confirm a relation with this many coefficients."""
    return 2 * unknowns + 4
