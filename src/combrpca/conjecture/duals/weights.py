"""The few weightings of a board that decide every d and t, as functions of m = k - 1.

docs/mathematics/four.md derives them. Each t below some `tail` has a *corner* for each vertex of a
polytope, and one more weighting stands for all the larger t. A polynomial here is in x = m - least,
so it is not negative for any m >= least if none of its coefficients is.

>>> [corner.name for corner in Weights(r=2, least=2).corners(t=0)]
['t=0 tied=1 sizes=1', 't=0 tied=12 sizes=12']
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb, factorial, prod
from typing import NamedTuple

import numpy as np
from flint import fmpq_poly

from combrpca.conjecture.duals.layout import Shape, layout
from combrpca.numeric.arrays import Mask


class Weighting(NamedTuple):
    """For each shape, the most that a set can weigh and the least, in multiples of `unit`."""

    name: str
    least: list[fmpq_poly]
    most: list[fmpq_poly]
    unit: fmpq_poly


class Weights:
    def __init__(self, r: int, least: int) -> None:
        self.r = r
        self.board = layout(r)
        self.m = fmpq_poly([least, 1])

    def all_weightings(self, tail: int) -> list[Weighting]:
        return [*(corner for t in range(tail) for corner in self.corners(t)), self.tail(tail)]

    def corners(self, t: int) -> Iterator[Weighting]:
        """A vertex has some candidates `tied` for largest, and only some `sizes` of sets count."""
        plain = self._plain(t)
        totals = [self._totals(plain, candidate) for candidate in self.board.candidates]
        numbers = range(1, self.r + 1)
        for count in numbers:
            for others in combinations(numbers[1:], count - 1):
                for sizes in combinations(numbers, count):
                    tied = (1, *others)
                    factors = _vertex(totals, tied, sizes)
                    if factors is None:
                        continue
                    weights = [
                        factors.get(shape.size, 0) * weight
                        for shape, weight in zip(self.board.shapes, plain, strict=True)
                    ]
                    name = f"t={t} tied={_digits(tied)} sizes={_digits(sizes)}"
                    unit = weights[self._top(sizes[-1])]
                    yield Weighting(name, weights, weights, unit)

    def tail(self, t: int) -> Weighting:
        """Bounds that hold for this t and every larger one."""
        plain = self._plain(t)
        shapes = self.board.shapes
        is_top = [shape.is_top() for shape in shapes]
        top_sets = np.array(is_top)[self.board.shape_of]
        tops = self._totals(plain, top_sets)
        whole = prod(tops)
        most = [
            weight * (whole // tops[shape.size - 1])
            for shape, weight in zip(shapes, plain, strict=True)
        ]
        # The top sets of a size weigh `whole`, so this is `whole` less the rest of the candidate.
        kept = [2 * whole - sum(self._totals(most, each)) for each in self.board.candidates]
        least = [
            weight * kept[shape.size - 1] if top else fmpq_poly(0)
            for shape, weight, top in zip(shapes, most, is_top, strict=True)
        ]
        most = [weight * whole for weight in most]
        return Weighting(f"t>={t}", least, most, unit=most[self._top(self.r)])

    def _top(self, size: int) -> int:
        return self.board.shapes.index(Shape(size, size, size, size))

    def _plain(self, t: int) -> list[fmpq_poly]:
        """The weight of each shape, but for the factor that depends on d."""
        return [
            _binomial(self.m, shape.width) / comb(self.r, shape.width) * self._mean_below(t, shape)
            for shape in self.board.shapes
        ]

    def _mean_below(self, t: int, shape: Shape) -> fmpq_poly:
        """The mean number of ways to choose t points below the lowest point of a set."""
        k = self.m + 1
        lower = fmpq_poly(0) if shape.column == 1 else (shape.column - 1) * k - 1
        beside = (self.m if shape.column == 1 else k) - shape.depth
        return sum(
            _binomial(lower, t - a) * _binomial(beside, a) / comb(a + shape.depth, a)
            for a in range(t + 1)
        )

    def _totals(self, weights: list[fmpq_poly], family: Mask) -> list[fmpq_poly]:
        """The weight of the members of each size."""
        totals = [fmpq_poly(0)] * self.r
        counts = self.board.count_by_shape(family)
        for shape, weight, count in zip(self.board.shapes, weights, counts, strict=True):
            totals[shape.size - 1] += count * weight
        return totals


def _vertex(
    totals: list[list[fmpq_poly]], tied: tuple[int, ...], sizes: tuple[int, ...]
) -> dict[int, fmpq_poly] | None:
    """The factors of the sizes that tie these candidates, up to scale, by Cramer's rule.

    None if for every m some factor is negative, or another candidate is larger.
    """
    matrix = [[totals[i - 1][z - 1] for z in sizes] for i in tied]
    value = _determinant(matrix)
    if value == 0:
        return None
    factors = {
        z: _determinant([[*row[:j], fmpq_poly(1), *row[j + 1 :]] for row in matrix])
        for j, z in enumerate(sizes)
    }
    slacks = [value - sum(factors[z] * row[z - 1] for z in sizes) for row in totals]
    signs = {_sign(each) for each in (value, *factors.values(), *slacks)}
    if signs >= {1, -1}:
        return None
    return {z: -factor for z, factor in factors.items()} if -1 in signs else factors


def _sign(polynomial: fmpq_poly) -> int:
    """1 or -1 if the coefficients show that sign for all x >= 0, and otherwise 0."""
    for sign in (1, -1):
        if sign * polynomial[0] > 0 and all(sign * each >= 0 for each in polynomial.coeffs()):
            return sign
    return 0


def _determinant(matrix: list[list[fmpq_poly]]) -> fmpq_poly:
    if not matrix:
        return fmpq_poly(1)
    return sum(
        (-1) ** j * entry * _determinant([row[:j] + row[j + 1 :] for row in matrix[1:]])
        for j, entry in enumerate(matrix[0])
    )


def _binomial(top: fmpq_poly, count: int) -> fmpq_poly:
    return prod((top - i for i in range(count)), start=fmpq_poly(1)) / factorial(count)


def _digits(numbers: tuple[int, ...]) -> str:
    return "".join(map(str, numbers))
