"""Seeded instances of Problems 1 and 2.

The support of each row's corruption is uniformly random, as in the paper. The adversary then
chooses the values:

- "shift": adds ±10.
- "huge": adds ±1e6.
- "tiny": adds ±1e-6.
- "zero": writes 0.
- "false-subspace": writes the entries that the row would have if the basis were another one, so
  that all corruptions agree with one false subspace.
- "decoy": writes the entries of another point of the true subspace.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from combrpca.arguments import require_int
from combrpca.errors import InputError
from combrpca.pursuit.arrays import Floats, Indices, Mask, as_table

ADVERSARIES = ("huge", "tiny", "zero", "false-subspace", "shift", "decoy")
SUBSPACES = ("gaussian", "cauchy", "axes")
_SHIFTS = {"shift": 10.0, "huge": 1e6, "tiny": 1e-6}


@dataclass(frozen=True)
class Problem:
    """Clean rows `mean + z @ basis` with standard Gaussian z, and their corrupted copies."""

    data: Floats
    clean: Floats
    support: Mask
    """n × d: the entries that the adversary was given."""
    basis: Floats
    mean: Floats


def point_problem(
    basis: Any, *, n: int, s: int, adversary: str = "shift", bound: float = 1.0, seed: int = 0
) -> Problem:
    """n instances of Problem 1: points in the span of `basis`, with corruptions cut to ±bound."""
    vectors = as_table("basis", basis).astype(float)
    if not bound > 0:
        raise InputError(f"bound must be above 0, not {bound}")
    rng = np.random.default_rng(require_int("seed", seed, 0))
    return _draw(rng, vectors, np.zeros(vectors.shape[1]), n, s, adversary, bound)


def gaussian_problem(
    *, n: int, d: int, k: int, s: int, subspace: str = "gaussian", adversary: str = "shift",
    seed: int = 0,
) -> Problem:  # fmt: skip
    """Problem 2: n samples of a Gaussian of rank k, whose mean lies outside its subspace.

    `subspace` is "gaussian" for a random basis, "cauchy" for one whose columns have |Cauchy|
    scales, or "axes" for the first k unit vectors.
    """
    k = require_int("k", k, 0, require_int("d", d, 1))
    if subspace not in SUBSPACES:
        raise InputError(f"subspace must be one of {', '.join(SUBSPACES)}, not {subspace!r}")
    rng = np.random.default_rng(require_int("seed", seed, 0))
    basis = np.eye(k, d) if subspace == "axes" else rng.standard_normal((k, d))
    if subspace == "cauchy":
        basis *= np.abs(rng.standard_cauchy(d))
    return _draw(rng, basis, 3 * rng.standard_normal(d), n, s, adversary, np.inf)


def _draw(
    rng: np.random.Generator, basis: Floats, mean: Floats, n: int, s: int, adversary: str,
    bound: float,
) -> Problem:  # fmt: skip
    k, d = basis.shape
    n, s = require_int("n", n, 1), require_int("s", s, 0, d)
    if adversary not in ADVERSARIES:
        raise InputError(f"adversary must be one of {', '.join(ADVERSARIES)}, not {adversary!r}")
    latent = rng.standard_normal((n, k))
    clean = latent @ basis
    clean += mean
    rows, columns = np.arange(n)[:, None], _supports(rng, n, d, s)
    true = clean[rows, columns]
    if adversary in _SHIFTS:
        written = true + _SHIFTS[adversary] * rng.choice([-1.0, 1.0], (n, s))
    elif adversary == "zero":
        written = np.zeros((n, s))
    else:
        if adversary == "decoy":
            latent, other = rng.standard_normal((n, k)), basis
        else:
            other = basis + rng.standard_normal((k, d)) * (
                np.abs(basis).max(axis=0, initial=0) / 2 + 0.1
            )
        written = mean[columns] + np.einsum("nk,nsk->ns", latent, other.T[columns])
    data, support = clean.copy(), np.zeros((n, d), bool)
    data[rows, columns], support[rows, columns] = written.clip(true - bound, true + bound), True
    return Problem(data, clean, support, basis, mean)


def _supports(rng: np.random.Generator, n: int, d: int, s: int) -> Indices:
    """n independent uniform s-subsets of range(d), by Floyd's method."""
    chosen = np.empty((n, s), np.intp)
    for step, top in enumerate(range(d - s, d)):
        drawn = rng.integers(top + 1, size=n)
        chosen[:, step] = np.where((chosen[:, :step] == drawn[:, None]).any(axis=1), top, drawn)
    return chosen
