"""Chooses splits and cuts from a sample of the undecided sets, at a cost that hardly grows with k.

A sample has a row for each element of its sets, and is the same in every run. A poor choice can
only make a tree larger.
"""

import numpy as np

from combrpca.conjecture.columns import ColumnNode, Set
from combrpca.conjecture.kernels import Array, compiled

# Measured on hard cases: a quarter of this makes trees a quarter larger, and more gains little.
_SAMPLE = 4096
_SETS_FOR_EACH_COLUMN = 4
_TRIED_SPLITS, _IMPROVED_SPLITS = 64, 2
# A cut that removes less of the undecided weight waits: it would cost a line and close no leaf.
_LEAST_SHARE_CUT = 0.001
_GOLDEN = 0.6180339887498949


def sample(node: ColumnNode, weights: Array) -> Array | None:
    """Undecided sets, each as often as its `weights[least element, run]`; None if all weigh 0."""
    table = node.columns
    size = min(_SAMPLE, _SETS_FOR_EACH_COLUMN * _TRIED_SPLITS * -(-len(table.run) // _TRIED_SPLITS))
    sets, below = np.empty((table.r, size), np.uint8), np.zeros((len(weights) + 1, table.r))
    weights.cumsum(axis=0, out=below[1:])
    return sets if _sample(table.tails, table.run, node.low, node.high, below, sets) else None


def best_split(heavy: Array, even: Array) -> Set:
    """An undecided set with much weight above it and many undecided sets below it.

    `heavy` is a sample by weight. `even` is one with equal weights, and is used up.
    """
    tried = np.ascontiguousarray(heavy[:, :: heavy.shape[1] // _TRIED_SPLITS].T)
    scores = _counts(heavy, tried, True) * (_counts(even, tried, False) + 1)
    starts = tried[scores.argsort(kind="stable")[-_IMPROVED_SPLITS:]]
    # Now every start scores above 0, and a set that does so lies between two undecided sets.
    even[:, : len(starts)] = starts.T
    return tuple(max(starts, key=lambda start: _improve(heavy, even, start)).tolist())


def best_cuts(node: ColumnNode, heavy: Array) -> list[tuple[Set, list[Set]]]:
    """The cuts worth making, the heaviest first, each with the sets beside it."""
    least = node.rooms.least_sets()
    rows = np.flatnonzero(node.columns.holds(node.high, least))
    worthwhile = max(1, int(_LEAST_SHARE_CUT * heavy.shape[1]))
    chosen = rows[_cover(heavy, least[rows], worthwhile)]
    return [(tuple(least[row].tolist()), node.beside(row)) for row in chosen]


@compiled
def _sample(tails: Array, run: Array, low: Array, high: Array, below: Array, sets: Array) -> bool:
    """Lay the undecided sets end to end, and take one from each of equally long stretches."""
    ends, total = np.empty(len(run)), 0.0
    for column in range(len(run)):
        m, top = run[column], high[column]
        total += below[top, m] - below[min(low[column], top), m]
        ends[column] = total
    if total == 0:
        return False
    column, stretch, offset = 0, total / sets.shape[1], 0.0
    for place in range(sets.shape[1]):
        # An uneven offset keeps the sample from falling into step with the columns.
        offset += _GOLDEN - (offset + _GOLDEN >= 1)
        position = stretch * (place + 0.001 + 0.998 * offset)
        while ends[column] < position:
            column += 1
        m, first, count = run[column], np.int64(low[column]), np.int64(high[column] - low[column])
        target = below[high[column], m] - (ends[column] - position)
        while count > 1:
            half = count // 2
            first += half * (below[first + half, m] < target)
            count -= half
        sets[0, place] = first
        for j in range(len(tails)):
            sets[j + 1, place] = tails[j, column]
    return True


@compiled
def _mark(sets: Array, member: Array, above: bool, ignored: int, marks: Array) -> int:
    """Mark and count the sets above `member`, or below it, in all elements but `ignored`."""
    marks[:] = 1
    for j in range(len(sets)):
        row = sets[j]
        least = np.uint8(member[j] if above and j != ignored else 0)
        most = np.uint8(255 if above or j == ignored else member[j])
        for place in range(len(marks)):
            marks[place] &= (row[place] >= least) & (row[place] <= most)
    count = np.uint16(0)
    for place in range(len(marks)):
        count = np.uint16(count + marks[place])
    return np.int64(count)


@compiled
def _counts(sets: Array, members: Array, above: bool) -> Array:
    counts, marks = np.empty(len(members), np.int64), np.empty(sets.shape[1], np.uint8)
    for index in range(len(members)):
        counts[index] = _mark(sets, members[index], above, len(sets), marks)
    return counts


@compiled
def _improve(heavy: Array, even: Array, member: Array) -> int:
    """Move one element of `member` at a time to its best value, and return the last score."""
    r, marks = len(member), np.empty(heavy.shape[1], np.uint8)
    # For the sets above and the sets below: how many have each value as their element j.
    values = np.empty((2, 256), np.int64)
    best = j = settled = 0
    while settled < r:
        values[:] = 0
        for side in range(2):
            sets = even if side else heavy
            _mark(sets, member, side == 0, j, marks)
            for block, any_marked in enumerate(marks.view(np.uint64)):
                if any_marked:
                    for place in range(8 * block, 8 * block + 8):
                        values[side, sets[j, place]] += marks[place]
        above = below = 0
        for value in range(256):
            above += values[0, value]
        for value in range(256):
            below += values[1, value]
            if above * below > best:
                best, member[j], settled = above * below, value, 0
            above -= values[0, value]
        j, settled = (j + 1) % r, settled + 1
    # The least increasing list above this one has the same sets above it.
    for j in range(1, r):
        member[j] = max(member[j], member[j - 1] + 1)
    return best


@compiled
def _cover(heavy: Array, cuts: Array, worthwhile: int) -> Array:
    """Take the cut that removes most of what is left of the sample, again and again."""
    gains, marks = _counts(heavy, cuts, np.bool_(True)), np.empty(heavy.shape[1], np.uint8)
    left, chosen, count = np.empty_like(marks), np.empty(len(cuts), np.int64), 0
    left[:] = 1
    while count < len(cuts):
        best = 0
        for index in range(len(cuts)):
            if gains[index] > gains[best]:
                best = index
        if gains[best] < worthwhile:
            break
        # Gains only fall, so one is counted again only when it seems the best.
        _mark(heavy, cuts[best], np.bool_(True), len(heavy), marks)
        gain = 0
        for place in range(len(marks)):
            gain += marks[place] & left[place]
        if gain == gains[best]:
            chosen[count], count, gain = best, count + 1, 0
            for place in range(len(marks)):
                left[place] &= marks[place] ^ 1
        gains[best] = gain
    return chosen[:count]
