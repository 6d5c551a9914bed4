"""The largest t at which a set is dominant."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from combrpca.arguments import approximate
from combrpca.display import Result, brief
from combrpca.errors import TooLargeError
from combrpca.inputs.basis import Labels, as_coordinates
from combrpca.subspace import box
from combrpca.subspace.mass import (
    ONE,
    TWICE_THE_MASS,
    Allowance,
    Pattern,
    Point,
    Start,
    first_within,
    heaviest,
)
from combrpca.subspace.sensitivity import most_sensitive, proposer, worth_compiling
from combrpca.subspace.space import Space, Vector, span, unit

MAX_SET_SIZE = 16
"""The largest set whose threshold is sought, unless its sensitivities sum to less than 1/2."""


@dataclass(frozen=True, repr=False)
class Threshold(Result):
    """How far a set is dominant.

    Attributes
    ----------
    value
        The set is t-dominant exactly when t is at most this. It is 0 if the set never is.
    witness
        A witness for all those t, or None.
    labels
        The name of each coordinate, if the basis had names.
    """

    value: Fraction
    witness: Vector | None
    labels: Labels = None

    def summary(self) -> str:
        return f"dominant for t <= {brief(self.value)}" if self.value else "never dominant"


def threshold(basis: Any, support: Any) -> Threshold:
    """Find the threshold of a set: the largest t at which it is t-dominant.

    Parameters
    ----------
    basis
        Vectors, one a row, that span the subspace, in any form that `as_basis` takes.
    support
        The coordinates: positions from 0, the labels of a DataFrame's columns, or a boolean mask.

    Returns
    -------
    Threshold
        The exact value, with a witness.

    Raises
    ------
    TooLargeError
        If more than 16 of its coordinates have a sensitivity, and these sum to 1/2 or more.

    Examples
    --------
    >>> from combrpca import threshold
    >>> threshold([[1, 2, 3, 1]], support=[1, 2])
    <Threshold: dominant for t <= 7/3>

    References
    ----------
    By Lemma 9, no error on the set is larger.
    """
    space = span(basis)
    search = ThresholdSearch(space, _shares(space, as_coordinates(support, space.d, space.labels)))
    search.run()
    witness = unit(search.witness[:-1]) if search.witness else None
    return Threshold(search.best, witness, space.labels)


def is_dominant(space: Space, support: Sequence[int]) -> bool:
    """Whether the set is dominant at some level. It stops at the first witness."""
    search = ThresholdSearch(space, _shares(space, support))
    search.run(until=Fraction(1))
    return search.best > 0


def _shares(space: Space, support: Sequence[int]) -> dict[int, Fraction]:
    found = {i: most_sensitive(space, i) for i in support}
    shares = {i: Fraction(entry, norm) for i, (entry, norm, *_) in found.items() if entry}
    if len(shares) > MAX_SET_SIZE and 2 * sum(shares.values()) >= 1:
        raise TooLargeError(
            f"a set of {len(shares)} coordinates has {approximate(3 ** len(shares) // 2)} sign "
            f"patterns; the limit is {MAX_SET_SIZE} coordinates: `audit` bounds the error on "
            "larger sets"
        )
    return shares


class ThresholdSearch:
    """Branch and bound over the patterns inside a set, given its coordinates' sensitivities.

    `best` is a level that `witness` attains. It is the threshold if `run` returns True.
    """

    def __init__(self, space: Space, shares: dict[int, Fraction], budget: float = math.inf) -> None:
        self.best = Fraction(0)
        self.witness: Point | None = None
        self.cost = 0
        self._space, self._budget = space, budget
        self._until: Fraction | float = math.inf
        self._shares = sorted(
            ((share, i) for i, share in shares.items() if share), key=lambda item: -item[0]
        )

    def run(self, until: Fraction | float = math.inf) -> bool:
        """Search until `best` reaches `until` or the budget is spent; say whether all was seen."""
        self._until = until
        return self._visit((), Fraction(0), 0)

    def _visit(self, pattern: Pattern, bound: Fraction, start: int) -> bool:
        for place in range(start, len(self._shares)):
            entry = self._shares[place][1] + 1
            for signed_entry in (entry, -entry) if pattern else (entry,):
                # A dominant set is 1-dominant, and what fails at one level fails at all above it.
                t = max(self.best, Fraction(1))
                own, *later = (min(share, 1 / t) for share, _ in self._shares[place:])
                if 2 * (bound + own + sum(later)) < 1:
                    return True
                if self.cost > self._budget or self.best >= self._until:
                    return False
                self.cost += 5 * len(self._shares)
                longer = (*pattern, signed_entry)
                share = self._share(longer, t, bound + own, Fraction(1, 2) - sum(later))
                if not self._visit(longer, share, place + 1):
                    return False
        return self.cost <= self._budget

    def _share(self, pattern: Pattern, t: Fraction, known: Fraction, enough: Fraction) -> Fraction:
        """Bound the pattern's share of the norm at level t, and try it if that is 1/2 or more."""
        space, start = self._space, None
        if worth_compiling(space):
            floats = proposer(space, 1 / t)
            proposed = floats.bound(pattern, math.ceil(known * ONE), math.floor(enough * ONE))
            self.cost += space.pass_cost
            if 2 * proposed < ONE:
                return min(known, Fraction(proposed, ONE))
            start = floats.start()
        found = heaviest(space, pattern, Allowance(t), known * t, enough * t, start)
        self.cost += (found.passes + 10) * space.pass_cost
        if 2 * found.mass >= t and 2 * len(pattern) > self.best:
            self._improve(pattern, start)
        return found.mass / t

    def _improve(self, pattern: Pattern, start: Start | None) -> None:
        """Raise `best` to the largest norm in the box that is at most twice the mass."""
        space = self._space
        found = heaviest(space, pattern, TWICE_THE_MASS, Fraction(len(pattern)), 0, start)
        self.cost += (found.passes + 10) * space.pass_cost
        heavy = found.point
        if heavy is None or 2 * found.mass <= self.best:
            return
        level = 2 * found.mass
        far = heavy if box.norm(heavy) == level else box.free_direction(space, pattern)
        if far is None:
            self.cost += box.corner_cost(space, pattern)
            if self.cost > self._budget:
                return
            points = box.far_points(space, pattern, box.corners(space, pattern))
            far = max(points, key=lambda point: box.reach(pattern, point))
            level = box.reach(pattern, far)
        if level > self.best:
            self.best, self.witness = level, first_within(pattern, TWICE_THE_MASS, far, heavy)
