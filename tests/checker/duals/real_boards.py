"""Boards made from their definition, with none of the checker's rules."""

import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

from proofs_check.duals.labelled import Labelled
from tests.conjecture.boards.test_averaging import first_missing, partitions

labelled = cache(Labelled)


class Board(NamedTuple):
    """The `places` of the labelled points in the true order, and the numbers of the `members`."""

    places: list[int]
    members: frozenset[int]

    def image(self, symmetry):
        places = [self.places[symmetry.points.index(point)] for point in range(len(self.places))]
        return Board(places, frozenset(symmetry.sets[number] for number in self.members))


def with_labels(r, traces, missing, blocks):
    places = [point for part in (*blocks, missing) for point in part]
    sets = (tuple(sorted(places[point] for point in each)) for each in labelled(r).sets)
    return Board(places, frozenset(number for number, each in enumerate(sets) if each in traces))


def threshold_traces(chance, r, k):
    """The sets that weigh q, when all the points weigh under kq: no k of them are disjoint."""
    count, q = r * k - 1, chance.randint(1, 12)
    weights = [0] * count
    support = chance.choice([chance.randint(k - 1, count), chance.randrange(k - 1, count + 1, k)])
    noise = chance.choice([0, 0.05, 0.3, 1])
    for unit in range(k * q - 1):
        weights[chance.randrange(count) if chance.random() < noise else unit % support] += 1
    weights.sort(reverse=True)
    sets = (each for size in range(1, r + 1) for each in combinations(range(count), size))
    return {each for each in sets if sum(weights[point] for point in each) >= q}


def with_blocks(chance, r, k):
    """Some traces that have blocks, with D and the blocks."""
    while True:
        traces = threshold_traces(chance, r, k)
        missing = first_missing(traces, r, k)
        rest = [point for point in range(r * k - 1) if point not in missing]
        # A matching that exists is usually found at once, and an exhaustive search is slow.
        for _ in range(30):
            chance.shuffle(rest)
            blocks = [tuple(sorted(rest[start :: k - 1])) for start in range(k - 1)]
            if traces.issuperset(blocks):
                return traces, missing, blocks
        if r < 4 and (blocks := next(partitions(sorted(rest), r, traces), None)):
            return traces, missing, blocks


@cache
def sample(r, count):
    chance = random.Random(r)
    return [with_labels(r, *with_blocks(chance, r, r + 1)) for _ in range(count)]
