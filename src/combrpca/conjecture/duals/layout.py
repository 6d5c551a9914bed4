"""The points and sets of a board, named by their blocks, and what never changes about them.

With c and j counted from 0, point r * b + c is the c-th least point of block b, and point r² + j is
the j-th least point of D. *Column* c holds the c-th point of each block and, if c > 0, the
(c - 1)-th point of D. A set has a *mask*, with one bit for each point, and a *number*, which is
its place in `Layout.masks`. A family is an array of one truth value for each number.

>>> board = layout(2)
>>> len(board.masks), board.shapes[board.shape_of[board.number[0b10010]]]
(15, Shape(size=2, width=1, column=2, depth=2))
"""

from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from combrpca.numeric.arrays import Indices, Mask


class Shape(NamedTuple):
    """All that the weight of a set depends on."""

    size: int
    width: int
    """The number of blocks that it meets."""
    column: int
    """The lowest column in which it has a point, counted from 1."""
    depth: int
    """How many points it has there."""

    def is_top(self) -> bool:
        """All z points are in column z: no set of z points in a candidate starts higher."""
        return self.column == self.depth == self.size

    def is_possible(self) -> bool:
        """Whether a board can hold such a set. Each tree begins by ruling out the others."""
        return self.width > 0 and (self.column < self.size or self.is_top())


class Layout:
    """The non-empty sets of at most r of the r² + r - 1 points."""

    def __init__(self, r: int) -> None:
        self.r = r
        self.points = r * r + r - 1
        self.blocks = [list(range(r * block, r * block + r)) for block in range(r)]
        self.missing = list(range(r * r, self.points))
        """The points of D."""

        sets = [each for z in range(1, r + 1) for each in combinations(range(self.points), z)]
        self.masks = np.array([mask_of(each) for each in sets])
        self.number = np.full(1 << self.points, -1)
        self.number[self.masks] = np.arange(len(sets))
        self.holds: Mask = (self.masks[:, None] >> np.arange(self.points)) & 1 == 1
        """Whether each set holds each point."""
        self.sizes = self.holds.sum(axis=1)

        columns = np.array([*range(r)] * r + [*range(1, r)])
        on_column = np.stack([self.holds[:, columns == c].sum(axis=1) for c in range(r)])
        self.candidates: Mask = on_column.cumsum(axis=0) > np.arange(r)[:, None]
        """Row i - 1 has the sets with at least i points in the lowest i columns."""

        widths = sum(self.holds[:, block].any(axis=1).astype(int) for block in self.blocks)
        lowest = (on_column > 0).argmax(axis=0)
        depths = on_column[lowest, np.arange(len(sets))]
        described = np.column_stack([self.sizes, widths, lowest + 1, depths])
        shapes, self.shape_of = np.unique(described, axis=0, return_inverse=True)
        self.shapes = [Shape(*row) for row in shapes.tolist()]
        """In increasing order. Certificates list their weights in this order."""
        self.is_possible = np.array([shape.is_possible() for shape in self.shapes])[self.shape_of]

        self.point_images: Indices = np.array(
            [[*np.ravel(blocks), *self.missing] for blocks in permutations(self.blocks)]
        )
        """A row for each permutation of the blocks: where it takes each point."""
        self.set_images: Indices = self.number[(1 << self.point_images) @ self.holds.T]

    def family(self, masks: list[int]) -> Mask:
        members = np.zeros(len(self.masks), dtype=bool)
        members[self.number[masks]] = True
        return members

    def count_by_shape(self, family: Mask) -> list[int]:
        counts: list[int] = np.bincount(self.shape_of[family], minlength=len(self.shapes)).tolist()
        return counts


@cache
def layout(r: int) -> Layout:
    return Layout(r)


def mask_of(points: list[int] | tuple[int, ...]) -> int:
    return sum(1 << point for point in points)
