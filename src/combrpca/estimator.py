"""`recover` as a scikit-learn transformer. It needs the extra `sklearn`.

>>> from combrpca.recovery.generator import gaussian_problem
>>> problem = gaussian_problem(n=300, d=40, k=2, s=2, adversary="huge")
>>> model = RobustPCA().fit(problem.data[:200])
>>> scores = model.transform(problem.data[200:])
>>> scores.shape, bool(np.allclose(model.inverse_transform(scores), problem.clean[200:]))
((100, 2), True)
"""

import sys
import warnings
from typing import Any, Self

import numpy as np

try:
    from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
    from sklearn.utils.validation import check_array, check_is_fitted, validate_data
except ImportError as error:
    raise ImportError("RobustPCA needs scikit-learn, as in the extra 'sklearn'") from error

from combrpca.errors import InputError
from combrpca.pursuit.arrays import Floats
from combrpca.recovery.recover import fit_repairer
from combrpca.recovery.result import Recovery

__all__ = ["RecoveryWarning", "RobustPCA"]

_FLOATS = [np.float64, np.float32]


class RecoveryWarning(UserWarning):
    """No low-rank structure was found, or some entries could not be repaired."""


class RobustPCA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Principal components of a low-rank table in which each row has a few wrong entries.

    The rank is found, not given. If the table has no low-rank structure, `fit` warns, nothing is
    ever repaired, and the components are those of ordinary PCA.

    Parameters
    ----------
    noise, relative_noise
        As in `combrpca.recover`, for data that is only nearly low-rank.
    random_state
        An int that chooses the rows from which the relations are learnt.

    Attributes
    ----------
    recovered_, n_components_, mean_, notes_
        `recovered`, `rank`, `mean` and `notes` of the `Recovery` of the training data.
    components_
        Orthonormal rows that span the subspace, in order of falling variance.
    explained_variance_
        The variance of the repaired training rows along each component.
    """

    def __init__(
        self, *, noise: Any = 0.0, relative_noise: float = 0.0, random_state: int | None = 0
    ) -> None:
        self.noise = noise
        self.relative_noise = relative_noise
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> Self:
        """Learn the subspace from corrupted rows. NaN and ±inf are missing entries."""
        data = validate_data(self, X, dtype=_FLOATS, ensure_all_finite=False)
        seed = 0 if self.random_state is None else self.random_state
        self._repairer, found = fit_repairer(data, self.noise, self.relative_noise, seed)
        self.recovered_, self.mean_, self.notes_ = found.recovered, found.mean, found.notes
        if not found.recovered:
            reasons = "; ".join(note.text for note in found.notes)
            warnings.warn(f"nothing will be repaired: {reasons}", RecoveryWarning, stacklevel=2)
        self.components_, self.explained_variance_ = _principal_axes(found)
        self.n_components_ = self._n_features_out = len(self.components_)
        return self

    def recover(self, X: Any) -> Recovery:
        """Repair rows with the relations that `fit` learnt, and say what was changed or flagged."""
        check_is_fitted(self)
        data = validate_data(self, X, dtype=_FLOATS, ensure_all_finite=False, reset=False)
        return self._repairer.repair(data)

    def repair(self, X: Any) -> Any:
        """The repaired rows, as a DataFrame if X is one. Warns if some entries stay in doubt."""
        estimate = self._recover_or_warn(X).estimate
        pandas = sys.modules.get("pandas")
        if pandas is not None and isinstance(X, pandas.DataFrame):
            return pandas.DataFrame(estimate, index=X.index, columns=X.columns)
        return estimate

    def transform(self, X: Any) -> Floats:
        """The coordinates of the repaired rows. A blank that stays blank counts as the mean."""
        estimate = self._recover_or_warn(X).estimate
        centred = np.where(np.isfinite(estimate), estimate - self.mean_, 0)
        return np.asarray(centred @ self.components_.T, estimate.dtype)

    def inverse_transform(self, X: Any) -> Floats:
        """The rows that have these coordinates."""
        check_is_fitted(self)
        scores = check_array(X, dtype=_FLOATS, ensure_min_features=0)
        if scores.shape[1] != self.n_components_:
            raise InputError(f"X must have {self.n_components_} columns, not {scores.shape[1]}")
        return np.asarray(scores @ self.components_ + self.mean_)

    def _recover_or_warn(self, X: Any) -> Recovery:
        found = self.recover(X)
        if rows := int(found.flagged.any(axis=1).sum()):
            message = f"entries are in doubt in {rows} of the rows: see recover(X).flagged"
            warnings.warn(message, RecoveryWarning, stacklevel=3)
        return found

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags


def _principal_axes(found: Recovery) -> tuple[Floats, Floats]:
    """The axes within the subspace and their variances, with flagged entries at the mean."""
    centred = np.where(found.flagged, 0, found.estimate - found.mean)
    scores = centred @ found.basis.T if found.recovered else centred
    _, sizes, axes = np.linalg.svd(scores, full_matrices=False)
    axes = axes @ found.basis if found.recovered else axes
    largest = axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)]
    return axes * np.sign(largest)[:, None], sizes**2 / max(len(scores) - 1, 1)
