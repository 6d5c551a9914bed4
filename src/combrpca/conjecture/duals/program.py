"""The linear program of a case: how much can a board of it weigh?

There is a variable for each *free* orbit, whose sets are neither inside nor outside. It stands for
the share of those sets that a board holds. Shares never fall along an arc, and those of a matching
sum to at most r. Matchings are added when they are violated.
"""

from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse

from combrpca.conjecture.duals.cases import Case
from combrpca.conjecture.duals.matchings import Cheapest
from combrpca.numeric.arrays import Floats, Indices

VIOLATION = 1e-5
"""A matching that is violated by less is within the solver's tolerance."""
ROWS_A_ROUND = 300
"""The most violated matchings go in together. More rows save rounds, and slow each round."""
PATIENCE, STALLED = 3, 0.9
"""If that many rounds leave that share of the excess, a split is quicker than more rounds."""


class Optimum(NamedTuple):
    """The `value` of the program, the `shares` of all sets, and the `prices` of the matchings."""

    value: float
    shares: Floats
    prices: Floats


class Program:
    def __init__(self, case: Case, matchings: Indices) -> None:
        """`matchings`, a row of set numbers each, are worth having from the start."""
        self.case = case
        self.is_free = ~case.inside & ~case.outside
        self.orbits, columns = np.unique(case.leaders[self.is_free], return_inverse=True)
        self.column_of = np.full(len(self.is_free), -1)
        self.column_of[self.is_free] = columns

        tails, heads = (self.column_of[ends] for ends in case.arcs)
        joins_free = (tails >= 0) & (heads >= 0)
        self.arcs = np.unique(np.column_stack([tails, heads])[joins_free], axis=0)
        self.matchings = np.zeros((0, case.r + 1), dtype=np.intp)
        self.known: set[bytes] = set()

        self.solver = highspy.Highs()
        self.solver.setOptionValue("output_flag", False)
        self.solver.setOptionValue("presolve", "off")
        self.solver.setOptionValue("threads", 1)
        count = len(self.orbits)
        self.solver.addVars(count, np.zeros(count), np.ones(count))
        self._add_rows(self.arcs, np.array([1.0, -1.0]), np.zeros(len(self.arcs)))
        self._add_matchings(matchings)

    def by_orbit(self, values: Floats | Indices) -> Floats:
        """The sum over each free orbit."""
        sums = np.bincount(self.column_of[self.is_free], values[self.is_free], len(self.orbits))
        return sums.astype(np.float64)

    def maximise(self, gains: Floats, enough: float) -> Optimum:
        """Add matchings until the value is at most `enough`, or will not fall to that."""
        count = len(self.orbits)
        self.solver.changeColsCost(count, np.arange(count), -self.by_orbit(gains))
        excesses = [np.inf] * PATIENCE
        while True:
            optimum = self._solve(gains)
            excesses.append(optimum.value - enough)
            is_stalled = excesses[-1] > STALLED * excesses[-1 - PATIENCE]
            if excesses[-1] <= 0 or is_stalled or not self._add_violated(optimum.shares):
                return optimum

    def _solve(self, gains: Floats) -> Optimum:
        self.solver.run()
        solution = self.solver.getSolution()
        shares = self.case.inside.astype(np.float64)
        shares[self.is_free] = np.clip(solution.col_value, 0, 1)[self.column_of[self.is_free]]
        prices = -np.array(solution.row_dual)[len(self.arcs) :]
        return Optimum(float(gains @ shares), shares, prices)

    def _add_violated(self, shares: Floats) -> int:
        cheapest = Cheapest(self.case.r, costs=1 - shares)
        violation = (shares - cheapest.beside)[self.orbits]
        worst = np.argsort(-violation, kind="stable")[: np.count_nonzero(violation > VIOLATION)]
        found = [cheapest.matching(number) for number in self.orbits[worst[:ROWS_A_ROUND]]]
        return self._add_matchings(np.array(found, dtype=np.intp).reshape(-1, self.case.r + 1))

    def _add_matchings(self, matchings: Indices) -> int:
        """Add those that say something new, and count them."""
        matchings = matchings[~self.case.outside[matchings].any(axis=1)]
        columns = np.sort(self.column_of[matchings], axis=1)
        new = []
        for place, row in enumerate(columns):
            if row.tobytes() not in self.known:
                self.known.add(row.tobytes())
                new.append(place)
        room = self.case.r - self.case.inside[matchings[new]].sum(axis=1)
        self._add_rows(columns[new], np.ones(self.case.r + 1), room)
        self.matchings = np.vstack([self.matchings, matchings[new]])
        return len(new)

    def _add_rows(self, columns: Indices, factors: Floats, most: Floats) -> None:
        """A row for each row of `columns`, in which -1 stands for no variable."""
        rows, places = np.nonzero(columns >= 0)
        entries = (factors[places], (rows, columns[rows, places]))
        matrix = sparse.csr_array(entries, shape=(len(columns), len(self.orbits)))
        least = np.full(len(columns), -np.inf)
        self.solver.addRows(
            len(columns), least, most, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )
