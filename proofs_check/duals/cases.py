"""Cases of labelled boards, and the rules that split and close them: step 6 of
docs/mathematics/four.md.

A case stands for every board that has its order, all its members and none of its non-members.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import combinations
from operator import or_

from proofs_check.container import RejectedError
from proofs_check.duals.labelled import Family, Labelled, Symmetry, family

Pair = tuple[int, int]
"""A point, and a point above it."""


class Order:
    """What some pairs show of the order of the points, and of the closure of a board.

    A set A *implies* B if the points of A can be matched to different points of B that are the same
    or lower. By Hall's theorem, that is so if any j points of A have j points of B at or below
    them. Closure then makes B a member of each board that holds A.
    """

    def __init__(self, board: Labelled, pairs: frozenset[Pair]) -> None:
        self.board = board
        self.pairs = pairs
        self.down = [1 << point for point in board.points]  # the points at or below, as bits
        for low, high in pairs:
            self.down[high] |= 1 << low
        for middle in board.points:  # Warshall's transitive closure
            for point in board.points:
                if self.down[point] >> middle & 1:
                    self.down[point] |= self.down[middle]
        self.up = [sum(1 << q for q in board.points if self.down[q] >> p & 1) for p in board.points]
        self.has_cycle = any(self.down[low] >> high & 1 for low, high in pairs)
        self._implied_by: dict[int, Family] = {}
        self._implying: dict[int, Family] = {}

    def implied_by(self, number: int) -> Family:
        if number not in self._implied_by:
            implied = self.board.every
            for part in _subsets(self.board.sets[number]):
                implied &= self.board.at_least(len(part), _union(self.down[p] for p in part))
            self._implied_by[number] = implied
        return self._implied_by[number]

    def implying(self, number: int) -> Family:
        """The sets A that imply this set B, by Hall's condition from the side of B.

        With any j points of B left out, at most j points of A have none of the rest at or below.
        """
        if number not in self._implying:
            points = self.board.sets[number]
            implying = self.board.every
            for rest in _subsets(points):
                unserved = ~_union(self.up[p] for p in rest)
                implying &= ~self.board.at_least(len(points) - len(rest) + 1, unserved)
            self._implying[number] = implying
        return self._implying[number]

    @cached_property
    def before_missing(self) -> Family:
        """All that is implied by the (r - 1)-sets that precede D in colex order.

        A set precedes D if it lacks a point of D that is above all its own points outside D.
        """
        board, earlier = self.board, set()
        for lacked in board.missing:
            points = [p for p in board.points if p in board.missing or self.down[lacked] >> p & 1]
            points.remove(lacked)
            earlier |= set(combinations(points, board.r - 1))
        return _union(self.implied_by(board.number[each]) for each in earlier)

    def is_kept_by(self, symmetry: Symmetry) -> bool:
        image = symmetry.points
        return all(self.down[image[high]] >> image[low] & 1 for low, high in self.pairs)


_order = lru_cache(maxsize=256)(Order)  # The trees meet the same orders again and again.


class Case:
    def __init__(self, order: Order, members: frozenset[int], non_members: frozenset[int]) -> None:
        self.board = order.board
        self.order = order
        self.members = members
        self.non_members = non_members

    @cached_property
    def inside(self) -> Family:
        return self.order.before_missing | _union(map(self.order.implied_by, self.members))

    @cached_property
    def outside(self) -> Family:
        return _union(map(self.order.implying, self.non_members))

    @cached_property
    def group(self) -> list[Symmetry]:
        """The permutations of the blocks that keep the order, `inside` and `outside`."""
        return [
            symmetry
            for symmetry in self.board.symmetries
            if self.order.is_kept_by(symmetry)
            and all(self.inside >> symmetry.sets[number] & 1 for number in self.members)
            and all(self.outside >> symmetry.sets[number] & 1 for number in self.non_members)
        ]

    @cached_property
    def orbit_of(self) -> list[int]:
        """For each set, the least number of its images under the group."""
        return list(map(min, zip(*(symmetry.sets for symmetry in self.group), strict=True)))

    def is_empty(self) -> bool:
        return self.order.has_cycle or bool(self.inside & self.outside)

    def split_on_member(self, number: int) -> tuple["Case", "Case"]:
        """Up to symmetry the set is a member, or else none of its images is."""
        return Case(self.order, self.members | {number}, self.non_members), self._without(number)

    def split_on_order(self, low: int, high: int) -> tuple["Case", "Case"]:
        """Up to symmetry `low` is below `high`, or else every image has the opposite order."""
        if low == high:
            raise RejectedError("a point cannot be compared with itself")
        opposite = {(symmetry.points[high], symmetry.points[low]) for symmetry in self.group}
        return self._with_pairs({(low, high)}), self._with_pairs(opposite)

    def cut(self, matching: Sequence[int]) -> "Case":
        """The first set is no member, nor is any image of it, if the other r are members."""
        self.require_disjoint(matching)
        if family(matching[1:]) & ~self.inside:
            raise RejectedError(f"the sets {matching[1:]} are not all known to be members")
        return self._without(matching[0])

    def require_disjoint(self, matching: Sequence[int]) -> None:
        points = [point for number in matching for point in self.board.sets[number]]
        if len(matching) != self.board.r + 1 or len(set(points)) < len(points):
            raise RejectedError(f"{matching!s:.60} are not {self.board.r + 1} disjoint sets")

    def _without(self, number: int) -> "Case":
        images = {symmetry.sets[number] for symmetry in self.group}
        return Case(self.order, self.members, self.non_members | images)

    def _with_pairs(self, pairs: set[Pair]) -> "Case":
        return Case(_order(self.board, self.order.pairs | pairs), self.members, self.non_members)


def every_board(board: Labelled) -> Case:
    """The blocks and D are in order. The blocks are members, and D is not."""
    chains = [*board.blocks, board.missing]
    order = _order(board, frozenset(pair for chain in chains for pair in combinations(chain, 2)))
    members = frozenset(board.number[block] for block in board.blocks)
    return Case(order, members, non_members=frozenset([board.number[board.missing]]))


def _subsets(points: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    return (part for size in range(len(points) + 1) for part in combinations(points, size))


def _union(bit_sets: Iterable[int]) -> int:
    return reduce(or_, bit_sets, 0)
