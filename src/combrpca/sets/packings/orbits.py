"""One round of the search among packings that a given group maps to themselves."""

from dataclasses import dataclass
from functools import cached_property, reduce
from random import Random

import numpy as np

from combrpca.sets.packings.groups import Group
from combrpca.sets.packings.kernels import Bits, Bytes, Numbers, heavy_orbits, sample_orbits
from combrpca.sets.packings.resizing import Blocks

_LABELS = np.array([Random(x).getrandbits(64) for x in range(256)], np.uint64)
"""A set is recognised by the sum of these. Equal sums of unequal sets only lose a candidate."""
_STEPS_PER_ENTRY = 25
"""What numpy takes to sort an entry of a table."""
_OVERHEAD = 300_000
"""The steps that a round spends in Python, however small it is."""


def random_state(random: Random) -> Bits:
    return np.array([random.getrandbits(64)], np.uint64)


@dataclass(frozen=True)
class Symmetric:
    """A packing that `group` maps to itself."""

    group: Group
    blocks: Blocks

    @cached_property
    def images(self) -> Bytes:
        return np.frombuffer(bytearray().join(self.group), np.uint8).reshape(len(self.group), -1)

    def improved(
        self, delta: int, goal: int, keep: float, room: int, budget: int, random: Random
    ) -> tuple["Symmetric", int]:
        """Keep a share of the orbits, and choose the rest anew among them and `room` others.

        Returns a packing that is no smaller, and the steps taken.
        """
        if self.blocks.size * len(self.group) > budget:
            return self, _OVERHEAD  # Even to tell its orbits apart would take too long.
        s, state = self.blocks.shape[1], random_state(random)
        _, firsts, orbit_of = np.unique(self._orbit_keys(), return_index=True, return_inverse=True)
        stays = np.zeros(len(firsts), bool)
        freed = min(room, max(1, round((1 - keep) * len(firsts))), len(firsts))
        stays[random.sample(range(len(firsts)), len(firsts) - freed)] = True
        kept, loose = self.blocks[stays[orbit_of]], self.blocks[firsts[~stays]]
        found = np.zeros((room, s), np.int64)
        count, steps = sample_orbits(
            self.images, *self._rivals(kept), len(kept), delta, _LABELS, found, budget // 2, state
        )
        steps += _OVERHEAD + _STEPS_PER_ENTRY * (self.images.size + self.images.shape[1] ** 2)
        steps += self.blocks.size * (_STEPS_PER_ENTRY + 3 * len(self.group))
        if not count:
            return self, steps
        sets = np.vstack([loose, found[:count]])
        chosen, more = heavy_orbits(
            self.images, sets, len(loose), delta, goal - len(kept), budget // 2, state
        )
        every = self.images[:, sets[chosen == 1]].reshape(-1, s)
        _, distinct = np.unique(_LABELS[every].sum(axis=1), return_index=True)
        blocks = np.vstack([kept, every[distinct]])
        return Symmetric(self.group, blocks), steps + more + _STEPS_PER_ENTRY * every.size

    def _orbit_keys(self) -> Bits:
        labels = _LABELS[self.images.T]
        keys: Bits = reduce(np.add, (labels[column] for column in self.blocks.T)).min(axis=1)
        return keys

    def _rivals(self, kept: Blocks) -> tuple[Numbers, Numbers]:
        """For each pair (x, y): the permutations that send x to y, and the kept sets if x = y."""
        order, d = self.images.shape
        pairs = np.append(np.arange(d) * d + self.images, kept * (d + 1)).astype(np.uint16)
        rivals = np.append(
            np.arange(order).repeat(d), order + np.arange(kept.size) // kept.shape[1]
        )
        starts = np.append(0, np.bincount(pairs, minlength=d * d).cumsum())
        return starts, rivals[np.argsort(pairs, kind="stable")]
