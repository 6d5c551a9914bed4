"""The points and sets of a board whose blocks are labelled, and the shapes of the sets.

Points and blocks count from 0. Block b has the points rb, ..., rb + r - 1, in increasing order, and
D has the last r - 1 points, in increasing order. Nothing more is known of the order of the points.

*Column* c, counted from 1, has the c-th point of each block and, if c > 1, the (c - 1)-th point of
D. The i-th *candidate* is the family of the sets with at least i points in the lowest i columns.

The non-empty sets of at most r points are numbered from 0, by size and then lexicographically. A
family is held as an integer, with the bit of each member's number.
"""

from collections.abc import Iterable
from itertools import combinations, permutations
from typing import NamedTuple

Family = int


class Shape(NamedTuple):
    """All that the weight of a set depends on."""

    size: int
    width: int  # the number of blocks that it meets
    column: int  # the lowest column in which it has a point
    depth: int  # how many points it has there

    def is_top(self) -> bool:
        """Whether its z points are all in column z."""
        return self.column == self.depth == self.size

    def is_possible(self) -> bool:
        """The candidates have only such sets. Each tree must show that the boards do too."""
        return self.width > 0 and (self.column < self.size or self.is_top())


class Symmetry(NamedTuple):
    """A permutation of the blocks: the image of each point, and of each set."""

    points: list[int]
    sets: list[int]


class Labelled:
    def __init__(self, r: int) -> None:
        self.r = r
        self.points = range(r * r + r - 1)
        self.blocks = [tuple(range(r * b, r * b + r)) for b in range(r)]
        self.missing = tuple(self.points[r * r :])  # D

        self.sets = [each for z in range(1, r + 1) for each in combinations(self.points, z)]
        self.number = {each: number for number, each in enumerate(self.sets)}
        self.every: Family = (1 << len(self.sets)) - 1
        self.holding = [family(self.number[a] for a in self.sets if p in a) for p in self.points]
        self.symmetries = [self._symmetry(blocks) for blocks in permutations(self.blocks)]

        self.column = [*range(1, r + 1)] * r + [*range(2, r + 1)]
        self.shape = [self._shape(each) for each in self.sets]
        self.shapes = sorted(set(self.shape))
        self.impossible = family(n for n, shape in enumerate(self.shape) if not shape.is_possible())
        self.candidates = {
            i: {self.number[a] for a in self.sets if sum(self.column[p] <= i for p in a) >= i}
            for i in range(1, r + 1)
        }
        self._at_least: dict[int, list[Family]] = {}

    def at_least(self, count: int, mask: int) -> Family:
        """The sets with at least `count` <= r + 1 of the points whose bits are in `mask`."""
        if mask not in self._at_least:
            having = [self.every] + [0] * (self.r + 1)
            for point in self.points:
                if mask >> point & 1:
                    for j in range(self.r, 0, -1):
                        having[j] |= having[j - 1] & self.holding[point]
            self._at_least[mask] = having
        return self._at_least[mask][count]

    def _symmetry(self, blocks: tuple[tuple[int, ...], ...]) -> Symmetry:
        points = [point for part in (*blocks, self.missing) for point in part]
        images = (tuple(sorted(points[p] for p in each)) for each in self.sets)
        return Symmetry(points, [self.number[image] for image in images])

    def _shape(self, points: tuple[int, ...]) -> Shape:
        columns = [self.column[point] for point in points]
        width = sum(any(point in block for point in points) for block in self.blocks)
        return Shape(len(points), width, min(columns), columns.count(min(columns)))


def family(numbers: Iterable[int]) -> Family:
    return sum(1 << number for number in set(numbers))
