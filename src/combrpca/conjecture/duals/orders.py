"""What is known of the order of a board's points, and what closure makes of it.

An order is a tuple with a mask for each point: the points that are known to lie below it.

>>> order = within_blocks(2)
>>> order, with_pair(order, 1, 4)
((0, 1, 0, 4, 0), (0, 1, 0, 4, 3))
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from combrpca.conjecture.duals.layout import layout, mask_of
from combrpca.numeric.arrays import Floats, Indices, Mask
from combrpca.numeric.compiled import jit

Order = tuple[int, ...]


def within_blocks(r: int) -> Order:
    """What every board has: each block is in order, and so is D."""
    board = layout(r)
    chains = [*board.blocks, board.missing]
    return tuple(mask_of(chain[:place]) for chain in chains for place in range(len(chain)))


def with_pair(order: Order, low: int, high: int) -> Order:
    """The order once `low` is known to lie below `high`."""
    gained = order[low] | 1 << low
    return tuple(
        below | gained if point == high or below >> high & 1 else below
        for point, below in enumerate(order)
    )


def as_matrix(order: Order) -> Mask:
    """Entry (p, q) says whether q lies below p."""
    return np.asarray((np.array(order)[:, None] >> np.arange(len(order))) & 1 == 1)


def before_missing(r: int, order: Order) -> Mask:
    """The (r - 1)-sets that are known to come before D in colex order."""
    board = layout(r)
    missing = mask_of(board.missing)
    known = np.zeros(len(board.masks), dtype=bool)
    for point in board.missing:
        known |= ~board.holds[:, point] & (board.masks & ~missing & ~order[point] == 0)
    known &= board.sizes == r - 1
    return known


class Arcs(NamedTuple):
    """If set `tails[a]` is a member then so is `heads[a]`. Arcs into a set precede those out."""

    tails: Indices
    heads: Indices

    def raised(self, shares: Floats | Mask) -> Floats:
        """The least values that are at least these, and never fall along an arc."""
        return _spread(shares.astype(np.float64), self.tails, self.heads)

    def lowered(self, shares: Floats | Mask) -> Floats:
        """The greatest values that are at most these, and never fall along an arc."""
        return 1 - _spread(1.0 - shares, self.heads[::-1], self.tails[::-1])


@lru_cache(maxsize=128)
def arcs_of(r: int, order: Order) -> Arcs:
    """Lower a point to one just below it, or add a point that has no free point above it."""
    board = layout(r)
    below = as_matrix(order)
    just_below = below & ~(below @ below)
    tails, heads = [], []
    for high, low in np.argwhere(just_below):
        tails.append(np.flatnonzero(board.holds[:, high] & ~board.holds[:, low]))
        heads.append(board.masks[tails[-1]] ^ 1 << high ^ 1 << low)
    for point in range(board.points):
        above = mask_of(np.flatnonzero(below[:, point]).tolist())
        is_highest_free = board.masks & (above | 1 << point) == above
        tails.append(np.flatnonzero(is_highest_free & (board.sizes < r)))
        heads.append(board.masks[tails[-1]] | 1 << point)

    tail, head = np.concatenate(tails), board.number[np.concatenate(heads)]
    rank = board.holds @ (board.points - below.sum(axis=1))  # It grows along every arc.
    by_rank = np.argsort(rank[tail].astype(np.int16), kind="stable")
    return Arcs(tail[by_rank], head[by_rank])


@jit()
def _spread(values: Floats, tails: Indices, heads: Indices) -> Floats:
    for arc in range(len(tails)):
        values[heads[arc]] = max(values[heads[arc]], values[tails[arc]])
    return values
