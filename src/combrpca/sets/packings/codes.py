"""Classical packings from coding theory, where a packing is called a constant-weight code."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from combrpca.sets.packings.designs import all_sets
from combrpca.sets.packings.resizing import Blocks

Words = NDArray[np.uint64]

_CLASSES_TRIED = 8
"""Classes of equal sums differ little in size, and those of the first few sums differ most."""


def equal_sums(d: int, s: int, gap: int, modulus: int) -> Blocks:
    """Graham and Sloane's packing: s-sets whose power sums, up to power gap - 1, are the same.

    The modulus is d if the gap is 2, and otherwise a prime of at least d. There are modulus^(gap-1)
    classes, and this one is no smaller than their average. A set is found as two halves.
    """
    places = modulus ** np.arange(gap - 1)
    powers = np.array([[pow(x, k, modulus) for k in range(1, gap)] for x in range(d)])
    lows, highs = all_sets(d, s // 2), all_sets(d, s - s // 2)
    low_sums, high_sums = (sum(powers[column] for column in half.T) for half in (lows, highs))
    keys = high_sums % modulus @ places * d + highs[:, 0]
    order = np.argsort(keys, kind="stable")
    keys, highs, classes = keys[order], highs[order], modulus ** (gap - 1)
    starts = counts = np.zeros(len(lows), np.int64)
    for target in range(classes):
        wanted = (target // places - low_sums) % modulus @ places * d
        first, last = np.searchsorted(keys, [wanted + lows[:, -1] + 1, wanted + d])
        if (last - first).sum() > counts.sum():
            starts, counts = first, last - first
        if target + 1 >= _CLASSES_TRIED and int(counts.sum()) * classes >= math.comb(d, s):
            break
    partners = np.arange(counts.sum()) + (starts - counts.cumsum() + counts).repeat(counts)
    return np.hstack([lows.repeat(counts, axis=0), highs[partners]])


@cache
def residue_code(prime: int) -> dict[int, Words]:
    """The nonzero words of the extended binary quadratic-residue code, by weight.

    The prime is 1 less than a multiple of 8. For 23 this is Golay's code.
    """
    squares = {x * x % prime for x in range(1, prime)}
    words = np.zeros(1, np.uint64)
    for shift in range(prime):
        word = np.uint64(sum(1 << (square + shift) % prime for square in squares) | 1 << prime)
        if word not in words:
            words = np.concatenate([words, words ^ word])
    weights = np.bitwise_count(words)
    return {int(weight): words[weights == weight] for weight in np.unique(weights[1:])}


def greedy(d: int, s: int, gap: int) -> Blocks:
    """Take each s-set that fits, in lexicographic order. Needs d <= 64."""
    left = (np.uint64(1) << all_sets(d, s).astype(np.uint64)).sum(axis=1)
    chosen = []
    while left.size:
        chosen.append(left[0])
        left = left[np.bitwise_count(left & left[0]) <= s - gap]
    return supports(np.array(chosen))


def supports(words: Words) -> Blocks:
    """The places of the ones in words of equal weight."""
    bits = words[:, None] >> np.arange(64, dtype=np.uint64) & np.uint64(1)
    return np.nonzero(bits)[1].reshape(len(words), -1)
