"""The weightings of a board that decide every d and t: steps 2 to 4 of docs/mathematics/four.md.

Every weight is a polynomial in x >= 0, where m = k - 1 is x more than the least m that is claimed.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb, factorial, perm, prod
from typing import NamedTuple

from proofs_check.duals.labelled import Labelled, Shape
from proofs_check.duals.polynomials import ONE, ZERO, Polynomial, determinant, falling

Weights = dict[Shape, Polynomial]


class Weighting(NamedTuple):
    """To be shown, for each m and each board: some candidate's sets that the board lacks, counted
    by `least`, weigh as much as the board's sets that the candidate lacks, counted by `most`.

    Weights are compared with a certificate's numbers as multiples of `unit`.
    """

    least: Weights
    most: Weights
    unit: Polynomial


class Weightings:
    def __init__(self, board: Labelled, least_m: int) -> None:
        self.board = board
        self.numbers = range(1, board.r + 1)  # of the sizes, and of the candidates
        self.m = Polynomial([least_m, 1])
        self.shapes = [shape for shape in board.shapes if shape.is_possible()]
        self.top = {z: Shape(z, z, z, z) for z in self.numbers}

    def needed(self, tail: int) -> dict[str, Weighting]:
        """By name: the corners of each t below `tail`, and one weighting for all other t."""
        corners = {name: each for t in range(tail) for name, each in self._corners(t)}
        return corners | {f"t>={tail}": self._tail(tail)}

    def _plain(self, t: int) -> Weights:
        """Step 2: C(m, w) / C(r, w) times the mean of C(position - 1, t), times r! (t + r)!."""
        r, m, k = self.board.r, self.m, self.m + 1
        weights = {}
        for shape in self.shapes:
            _, w, column, j = shape
            lower = ZERO if column == 1 else m + (column - 2) * k  # points in lower columns
            others = (m if column == 1 else k) - j  # points of its column that are not in the set
            ways = sum(
                falling(lower, t - a) * falling(others, a) * comb(t + j, t - a)
                for a in range(t + 1)
            )
            constant = factorial(r - w) * factorial(j) * perm(t + r, r - j)
            weights[shape] = falling(m, w) * ways * constant
        return weights

    def _totals(self, weights: Weights, members: Iterable[int]) -> dict[int, Polynomial]:
        """For each size, the weight of the members of that size."""
        totals = dict.fromkeys(self.numbers, ZERO)
        for shape, count in Counter(self.board.shape[number] for number in members).items():
            totals[shape.size] += count * weights[shape]
        return totals

    def _corners(self, t: int) -> Iterator[tuple[str, Weighting]]:
        """Step 3: the factors of some `sizes` make some candidates `tied` for the largest."""
        plain = self._plain(t)
        totals = {i: self._totals(plain, members) for i, members in self.board.candidates.items()}
        subsets = [each for count in self.numbers for each in combinations(self.numbers, count)]
        for tied in subsets:
            for sizes in subsets:
                if 1 not in tied or len(sizes) != len(tied):
                    continue
                factors = _vertex(totals, tied, sizes)
                if factors is not None:
                    weights = {shape: factors.get(shape.size, 0) * plain[shape] for shape in plain}
                    name = f"t={t} tied={_digits(tied)} sizes={_digits(sizes)}"
                    yield name, Weighting(weights, weights, unit=weights[self.top[max(sizes)]])

    def _tail(self, t: int) -> Weighting:
        """Step 4: `most` is rho, and `least` is (1 - eta) rho on top sets. Both times whole²."""
        plain = self._plain(t)
        tops = self._totals(plain, (n for n, each in enumerate(self.board.shape) if each.is_top()))
        whole = prod(tops.values(), start=ONE)
        rho = {  # times `whole`, like `eta`
            shape: prod((tops[z] for z in tops if z != shape.size), start=plain[shape])
            for shape in plain
        }
        eta = {
            i: sum(self._totals(rho, members).values(), ZERO) - whole
            for i, members in self.board.candidates.items()
        }
        least = {
            shape: (whole - eta[shape.size]) * rho[shape] if shape.is_top() else ZERO
            for shape in plain
        }
        most = {shape: whole * rho[shape] for shape in plain}
        return Weighting(least, most, unit=most[self.top[self.board.r]])


def _vertex(
    totals: dict[int, dict[int, Polynomial]], tied: tuple[int, ...], sizes: tuple[int, ...]
) -> dict[int, Polynomial] | None:
    """The factors by Cramer's rule, but for their common denominator. None if no m has the vertex.

    At a vertex the denominator is not 0, and no factor or slack has the opposite sign.
    """
    matrix = [[totals[i][z] for z in sizes] for i in tied]
    denominator = determinant(matrix)
    factors = {
        z: determinant([[*row[:j], ONE, *row[j + 1 :]] for row in matrix])
        for j, z in enumerate(sizes)
    }
    slacks = [denominator - sum(factors[z] * row[z] for z in sizes) for row in totals.values()]
    signs = {each.sign() for each in (denominator, *factors.values(), *slacks)}
    if denominator.is_zero() or signs >= {1, -1}:
        return None
    return {z: -1 * factor for z, factor in factors.items()} if -1 in signs else factors


def _digits(numbers: tuple[int, ...]) -> str:
    return "".join(map(str, numbers))
