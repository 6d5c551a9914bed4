"""The worst error of Basis Pursuit when one set of coordinates is corrupted by at most 1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from combrpca.arguments import approximate
from combrpca.display import Result, brief
from combrpca.errors import TooLargeError
from combrpca.inputs.basis import Labels, as_coordinates
from combrpca.subspace.arrangement import vertices
from combrpca.subspace.exact_pursuit import l1_fit
from combrpca.subspace.space import Space, Vector, over, primitive, span
from combrpca.subspace.threshold import Threshold, is_dominant, threshold

MAX_VERTICES = 10**7

_BATCH_ENTRIES = 2**18
_DIRECTION_SCALE = 2**30


@dataclass(frozen=True, repr=False)
class WorstCase(Result):
    """The worst that a corruption on one set can do to the clean point 0.

    Attributes
    ----------
    error
        The largest l1 norm of an optimum of Basis Pursuit. Ties go to the adversary.
    corruption, estimate
        A corruption with entries in [-1, 1], and an optimum for it whose norm is `error`.
    dual
        The proof that it is an optimum, as in `ExactPursuit`.
    threshold
        The largest t at which the set is dominant. By Lemma 9 it is at least `error`.
    labels
        The name of each coordinate, if the basis had names.
    """

    error: Fraction
    corruption: Vector
    estimate: Vector
    dual: Vector
    threshold: Threshold
    labels: Labels = None

    def summary(self) -> str:
        return f"error {brief(self.error)}"


def worst_case(basis: Any, support: Any) -> WorstCase:
    """Find the worst error of Basis Pursuit when one set is corrupted by at most 1 an entry.

    Basis Pursuit answers with a vector of the subspace that is nearest to the corrupted point in
    the l1 norm. Its error is the l1 distance of that vector from the clean point.

    Parameters
    ----------
    basis
        Vectors, one a row, that span the subspace, in any form that `as_basis` takes.
    support
        The coordinates: positions from 0, the labels of a DataFrame's columns, or a boolean mask.

    Returns
    -------
    WorstCase
        The exact error, with a corruption that causes it.

    Raises
    ------
    TooLargeError
        If the set is dominant and there are more than 10^7 vertices to try, or as `threshold`.

    Examples
    --------
    >>> from combrpca import worst_case
    >>> worst = worst_case([[1, 1, 0]], support=[1])
    >>> str(worst.error), [str(entry) for entry in worst.corruption]
    ('2', ['0', '1', '0'])

    References
    ----------
    Theorem 2 bounds how often this error reaches t on a random set.
    """
    space = span(basis)
    support = as_coordinates(support, space.d, space.labels)
    require_few_vertices(space, support)
    level = threshold(space, support)
    zero = over([0] * space.d, 1)
    corruption, estimate, dual = worst_optimum(space, support) if level.value else (zero,) * 3
    error = Fraction(sum(map(abs, estimate)))
    return WorstCase(error, corruption, estimate, dual, level, space.labels)


def require_few_vertices(space: Space, support: Sequence[int]) -> None:
    """Raise TooLargeError if the worst case is out of reach. It is 0 unless the set is dominant."""
    count = _vertex_count(space, support)
    if count > MAX_VERTICES and is_dominant(space, support):
        raise TooLargeError(
            f"the worst case on this set has {approximate(count)} vertices to try; the limit is "
            f"{MAX_VERTICES:,}: `threshold` gives an upper bound"
        )


def optimum_cost(space: Space, support: Sequence[int]) -> int:
    """About the cost of `worst_optimum`, in the unit of `Space.pass_cost`."""
    return (_vertex_count(space, support) // 2 + 50) * (space.pass_cost + 5 * space.k)


def _vertex_count(space: Space, support: Sequence[int]) -> int:
    """The number of choices of k equations that `worst_optimum` goes through, at most."""
    clean = len(_clean_directions(space, support))
    corrupted = sum(any(space.columns[i]) for i in support)
    return sum(
        math.comb(clean, space.k - used) * math.comb(corrupted, used) << used - 1
        for used in range(1, min(space.k, corrupted) + 1)
    )


def worst_optimum(space: Space, support: Sequence[int]) -> tuple[Vector, Vector, Vector]:
    """The corruption, the optimum of largest norm, and its dual.

    A vector is an optimum for some corruption exactly when it is one for itself clipped to the
    support, and the largest such vector is a vertex. So try vertices from the largest down.
    """
    points, signs = _candidates(space, support)
    fit = l1_fit(space)
    waiting = np.arange(len(points))
    while len(waiting):
        *x, denominator = points[waiting[0]]
        u = space.vector(x)
        corruption = [0] * space.d
        for i in support:
            corruption[i] = max(-denominator, min(denominator, u[i]))
        fit.solve(corruption)
        distance = sum(abs(a - b) for a, b in zip(u, corruption, strict=True))
        if sum(map(abs, fit.residuals)) == distance * fit.scale:
            dual = over(fit.duals(), -fit.scale)
            return over(corruption, denominator), over(u, denominator), dual
        better = [a - b * fit.scale for a, b in zip(space.vector(fit.x), u, strict=True)]
        waiting = waiting[1:][~_improves(better, signs[waiting[1:]])]
    zero = over([0] * space.d, 1)
    return zero, zero, zero


def _improves(direction: list[int], signs: NDArray[np.int8]) -> NDArray[np.bool_]:
    """For each vertex, given its residuals' signs: is it surely bettered along this line?"""
    largest = max(map(abs, direction))
    floors = np.array([entry * _DIRECTION_SCALE // largest for entry in direction], np.int64)
    gain = np.abs(np.einsum("ij,j->i", signs, floors))
    loss = np.einsum("ij,j->i", signs == 0, np.abs(floors))
    # Each floor is off by less than 1.
    return np.asarray(gain - loss > len(direction))


def _candidates(
    space: Space, support: Sequence[int]
) -> tuple[list[tuple[int, ...]], NDArray[np.int8]]:
    """The vertices that fit their corruption as well as 0 does, largest first, and their signs."""
    found: dict[tuple[int, ...], tuple[Fraction, bytes]] = {}
    inside = list(support)
    for points, vectors, denominators in _batches(space, support):
        sizes = np.abs(vectors)
        norms, clipped = sizes.sum(axis=1), np.minimum(sizes[:, inside], denominators[:, None])
        (kept,) = (norms <= 2 * clipped.sum(axis=1)).nonzero()
        signs = np.sign(vectors[kept]).astype(np.int8)
        signs[:, inside] *= sizes[kept][:, inside] > denominators[kept, None]
        for row, own in zip(kept, signs, strict=True):
            norm = Fraction(int(norms[row]), int(denominators[row]))
            found[primitive(points[row])] = norm, own.tobytes()
    # Rounding to float keeps order, and spares nearly all the comparisons of fractions.
    ranked = sorted(found, key=lambda point: (float(found[point][0]), found[point][0]))[::-1]
    table = np.frombuffer(b"".join(found[point][1] for point in ranked), np.int8)
    return ranked, table.reshape(len(ranked), space.d)


def _batches(
    space: Space, support: Sequence[int]
) -> Iterator[tuple[list[list[int]], NDArray[Any], NDArray[Any]]]:
    """Vertices of |u_i| = 1 on the support and u_j = 0 off it, up to sign, with their vectors."""
    planes = [(*space.columns[i], side) for i in support for side in (-1, 1)]
    first = range(0, len(planes), 2)
    planes += [(*direction, 0) for direction in _clean_directions(space, support)]
    rows = np.array(space.columns, object).T
    growth = 2 * int(np.abs(rows).sum()) + 2 * space.d
    points = vertices(planes, first)
    while batch := list(islice(points, 1 + _BATCH_ENTRIES // space.d)):
        table = np.array(batch, object)
        fits = int(np.abs(table).max()) * growth < 2**63
        table = table.astype(np.int64) if fits else table
        yield batch, table[:, :-1] @ rows.astype(table.dtype), table[:, -1]


def _clean_directions(space: Space, support: Sequence[int]) -> list[tuple[int, ...]]:
    """The columns off the support, one from each line."""
    inside = set(support)
    return sorted({a for j, a in enumerate(space.directions) if j not in inside and any(a)})
