"""For each set, the cheapest r sets that are disjoint from it and from each other.

A *matching* splits the points of a board into r sets of r points and one of r - 1. No board holds
all its sets. Any r + 1 disjoint members would give one, since supersets of members are members.

>>> board = layout(2)
>>> cheapest = Cheapest(2, costs=np.where(board.family([0b00011, 0b01100]), 0.0, 1.0))
>>> board.masks[cheapest.matching(board.number[0b10000])].tolist()
[16, 3, 12]
"""

from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from combrpca.conjecture.duals.layout import layout
from combrpca.numeric.arrays import Floats, Indices, Mask
from combrpca.numeric.compiled import jit

BitMasks = NDArray[np.uint32]


class Cheapest:
    """Dynamic programming over the subsets of the points. Sets that cost 1 or more are not used."""

    def __init__(self, r: int, costs: Floats | Mask) -> None:
        self.board = board = layout(r)
        self.everything = (1 << board.points) - 1
        least = np.ones(1 << board.points, dtype=np.float32)
        least[board.masks] = costs
        self.first_set = np.zeros(1 << board.points, dtype=np.uint32)
        self.first_set[board.masks] = board.masks
        for masks, choices in _stages(r):
            _fill(least, self.first_set, masks, choices)

        self.beside = np.where(board.sizes >= r - 1, least[self.everything ^ board.masks], 1)
        """For each set of r - 1 or r points, the cost of the rest of its matching, up to 1."""

    def matching(self, number: int) -> Indices:
        """The numbers of the set and of the rest of its matching, which must cost less than 1."""
        masks = [self.board.masks[number]]
        rest = self.everything ^ masks[0]
        while rest:
            masks.append(self.first_set[rest])
            rest ^= masks[-1]
        return self.board.number[masks]


@cache
def _stages(r: int) -> list[tuple[BitMasks, BitMasks]]:
    """The masks of each size that is needed, each with a row of the first sets that it can have."""
    points = layout(r).points
    choices = {
        size: [(0, *others) for others in combinations(range(1, size), r - 1)]
        for size in range(2 * r, r * r + 1, r)
    }
    choices[r * r - 1] = list(combinations(range(r * r - 1), r - 1))
    stages = []
    for size, places in choices.items():
        bits = np.array(list(combinations([1 << p for p in range(points)], size)), dtype=np.uint32)
        first_sets = np.zeros((len(bits), len(places)), dtype=np.uint32)
        for column in np.transpose(places):
            first_sets |= bits.take(column, axis=1)
        stages.append((bits.sum(axis=1, dtype=np.uint32), first_sets))
    return stages


@jit()
def _fill(least: Floats, first_set: BitMasks, masks: BitMasks, choices: BitMasks) -> None:
    for row, mask in enumerate(masks):
        best, best_set = least[mask], 0
        for taken in choices[row]:
            cost = least[taken] + least[mask ^ taken]
            if cost < best:
                best, best_set = cost, taken
        least[mask], first_set[mask] = best, best_set
