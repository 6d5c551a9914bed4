"""From one packing to another with the same gap: shortening, padding and complements."""

import math

import numpy as np
from numpy.typing import NDArray

Blocks = NDArray[np.int64]
"""A packing as an array, with a row for each set."""


def resize(blocks: Blocks, ground: int, d: int, s: int) -> Blocks:
    """Turn a packing on `ground` elements into one of s-sets on d, keeping as many as it can.

    >>> resize(np.array([[0, 1, 2], [0, 3, 4], [1, 3, 5]]), ground=6, d=5, s=2).tolist()
    [[0, 1], [2, 3]]
    """
    while blocks.shape[1] > s:
        blocks, ground = _through_busiest(blocks), ground - 1
    room = d - (s - blocks.shape[1])
    if ground > room:
        blocks = _without_idlest(blocks, ground, room)
    return np.hstack([blocks, np.tile(np.arange(room, d), (len(blocks), 1))])


def size_after_resize(size: int, ground: int, width: int, d: int, s: int) -> int:
    """The fewest sets that `resize` keeps of `size` sets of `width` elements: the average."""
    while width > s:
        size, ground, width = -(-size * width // ground), ground - 1, width - 1
    room = d - (s - width)
    return size if ground <= room else -(-size * math.comb(room, width) // math.comb(ground, width))


def complements(blocks: Blocks, d: int) -> Blocks:
    outside = np.ones((len(blocks), d), bool)
    np.put_along_axis(outside, blocks, False, axis=1)
    return np.flatnonzero(outside).reshape(len(blocks), -1) % d


def _through_busiest(blocks: Blocks) -> Blocks:
    """The sets through the element that lies in most, with that element taken out."""
    busiest = np.bincount(blocks.ravel()).argmax()
    through = blocks[(blocks == busiest).any(axis=1)]
    rest: Blocks = through[through != busiest].reshape(len(through), -1)
    return rest - (rest > busiest)


def _without_idlest(blocks: Blocks, ground: int, room: int) -> Blocks:
    """Drop the element that lies in fewest sets, with those sets, until `room` are left."""
    degree = np.bincount(blocks.ravel(), minlength=ground)
    holders = np.split(np.argsort(blocks, None, "stable") // blocks.shape[1], degree.cumsum())
    kept, left = np.ones(len(blocks), bool), np.ones(ground, bool)
    for _ in range(ground - room):
        idlest = np.where(left, degree, len(blocks) + 1).argmin()
        lost = holders[idlest][kept[holders[idlest]]]
        kept[lost] = left[idlest] = False
        degree -= np.bincount(blocks[lost].ravel(), minlength=ground)
    renamed: Blocks = (left.cumsum() - 1)[blocks[kept]]
    return renamed
