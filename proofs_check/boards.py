"""Checks a certificate of kind "boards": Conjecture 1 for one r = s - t and every k, d and t.

docs/mathematics/every-k.md proves that the checks below are enough. The averaging behind them is
that of Frankl (arXiv 1205.6847). Each k <= r has trees of its own, which `tree.py` checks. All
k > r come down to a statement about finitely many boards.

A *board* is a family of non-empty sets of at most r of the points 1, ..., r^2 + r - 1, such that:

- It is *closed*: lowering or adding a point turns a member into a member.
- It has no r + 1 disjoint members.
- Some (r - 1)-set is missing. The first one in colex order is called D.
- The points outside D are split into r members of r points each, the *blocks*.

Its points lie on *levels*. Level 0 is the least point of each block, level 1 the least point of D,
level 2 the second point of each block, and so on in turn. The i-th *candidate* is the family of
the sets with at least i points on the lowest 2i - 1 levels. The *table* of a family is a list of
weighted counts of its members (see `_Tables`).

To be shown: every board's table is, entry by entry, at most some weighted mean of the tables of the
candidates. The header lists the weights to try, the *mixtures*. The steps form a binary tree of
cases. Each split has both its answers, and the checker itself lists the blocks at each leaf, so no
board can be left out.

A family is held as an integer with one bit for each set.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import combinations, product
from math import comb, factorial
from operator import le, mul, or_
from typing import Any, NamedTuple

from proofs_check import tree
from proofs_check.container import (
    MAX_NUMBER,
    PastLimitError,
    RejectedError,
    Steps,
    listed,
    whole_number,
    whole_numbers,
)

MAX_R = 3
"""A leaf tries 280 choices of blocks at r = 3. At r = 4 it would try 2,627,625."""

Set = tuple[int, ...]
Family = int


def check(header: dict[str, Any], steps: Steps) -> str:
    """Return the statement that the certificate proves, or raise RejectedError."""
    r, mixtures = _read_header(header)
    small_k_left = set(range(2, r + 1))
    cases = _Cases(r, mixtures)
    for line, step in steps:
        try:
            match step:
                case ["small", k, tree_steps]:
                    tree.check_one_k(r, whole_number(k, "a small k", 2, r), tree_steps)
                    small_k_left.discard(k)
                case ["split", member] if cases.open:
                    cases.split(member)
                case ["cut", member, beside] if cases.open:
                    cases.cut(member, beside)
                case ["leaf"] if cases.open:
                    cases.close_leaf()
                case _:
                    raise RejectedError("not a step that can stand here")
        except RejectedError as error:
            raise type(error)(f"line {line}: {error}") from None
    if cases.open:
        raise RejectedError("at the end: a branch is still open")
    if small_k_left:
        raise RejectedError(f"at the end: no trees cover k = {min(small_k_left)}")
    return f"Conjecture 1 holds for s - t = {r} and every k, d and t"


def _read_header(header: dict[str, Any]) -> tuple[int, list[list[int]]]:
    """r, and the mixtures: each has a weight for each of the r candidates, not all of them 0."""
    if header.get("claim") != "Conjecture 1":
        raise RejectedError('line 1: the header must claim "Conjecture 1"')
    r = whole_number(header.get("r"), "line 1: r", 1, MAX_NUMBER)
    if r > MAX_R:
        raise PastLimitError(f"line 1: the checker lists boards only for r <= {MAX_R}")
    mixtures = listed(header.get("mixtures"), "line 1: the mixtures")
    for mixture in mixtures:
        if sum(whole_numbers(mixture, "line 1: a mixture", 0, r)) == 0:
            raise RejectedError("line 1: a mixture needs a positive weight")
    return r, mixtures


class _Case(NamedTuple):
    """Every board that holds all of `inside` and lies within `allowed`."""

    inside: Family
    allowed: Family


class _Cases:
    """The tree of cases, walked depth first. Each board is in an `open` case, or has passed."""

    def __init__(self, r: int, mixtures: list[list[int]]) -> None:
        self.r = r
        self.sets = _Sets(r)
        self.tables = _Tables(self.sets, mixtures)
        non_empty = self.sets.family(member for member in self.sets.bit if member)
        self.open = [_Case(inside=0, allowed=non_empty)]

    def split(self, value: Any) -> None:
        """First the boards that hold a set, and later those that do not."""
        member = self.sets.read(value)
        inside, allowed = self.open.pop()
        self.open.append(_Case(inside, allowed & ~self.sets.implying[member]))
        self.open.append(_Case(inside | self.sets.implied_by[member], allowed))

    def cut(self, value: Any, beside: Any) -> None:
        """A set is no member if it and r members are disjoint."""
        member = self.sets.read(value)
        others = [self.sets.read(other) for other in listed(beside, "the sets beside", self.r)]
        inside, allowed = self.open.pop()
        if self.sets.family(others) & ~inside:
            raise RejectedError(f"{beside} are not all known to be members")
        points = [point for each in (member, *others) for point in each]
        if len(set(points)) < len(points):
            raise RejectedError(f"false cut: {value} and {beside} are not disjoint")
        self.open.append(_Case(inside, allowed & ~self.sets.implying[member]))

    def close_leaf(self) -> None:
        """Test `allowed` with every choice of blocks. A board within it has no larger table."""
        inside, allowed = self.open.pop()
        if inside & ~allowed:
            return  # Some set is both in and out, so the case has no board.
        missing = self._first_missing(inside, allowed)
        rest = tuple(point for point in self.sets.points if point not in missing)
        for blocks in self.sets.partitions(rest, allowed):
            if not self.tables.is_below_a_mixture(allowed, missing, blocks):
                raise RejectedError(f"no mixture covers the board with the blocks {blocks}")

    def _first_missing(self, inside: Family, allowed: Family) -> Set:
        """D, which must be the same for all the boards of a case."""
        for member, bit in self.sets.bit.items():
            if len(member) == self.r - 1 and not bit & inside:
                if bit & allowed:
                    break
                return member
        raise RejectedError("the leaf does not settle which set is the first missing one")


class _Sets:
    """The sets of at most r points, and some families of them."""

    def __init__(self, r: int) -> None:
        self.r = r
        self.points = range(1, r * r + r)
        sets = [each for size in range(r + 1) for each in combinations(self.points, size)]
        sets.sort(key=lambda each: each[::-1])  # colex order: largest points are compared first
        self.bit = {each: 1 << place for place, each in enumerate(sets)}
        self.every = self.family(sets)
        self.of_size = [self.family(a for a in sets if len(a) == size) for size in range(r + 1)]
        self.holding = {point: self.family(a for a in sets if point in a) for point in self.points}
        self.implied_by = {a: self.family(b for b in sets if _implies(a, b)) for a in sets}
        self.implying = {b: self.family(a for a in sets if _implies(a, b)) for b in sets}

    def family(self, members: Iterable[Set]) -> Family:
        return _union(self.bit[member] for member in members)

    def read(self, value: Any) -> Set:
        member = tuple(whole_numbers(value, "a set", 1))
        if member not in self.bit:
            raise RejectedError(f"{value} is not an increasing list of at most {self.r} points")
        return member

    def partitions(self, points: Set, allowed: Family) -> Iterator[tuple[Set, ...]]:
        """Every way to split `points` into allowed sets of r points."""
        if not points:
            yield ()
            return
        for block, rest in _first_blocks(points, self.r):
            if self.bit[block] & allowed:
                for blocks in self.partitions(rest, allowed):
                    yield (block, *blocks)

    def by_groups_met(self, groups: Iterable[Set]) -> list[Family]:
        """Item j is the family of the sets that meet exactly j of these groups of points."""
        exactly = [self.every] + [0] * self.r
        for group in groups:
            meeting = _union(self.holding[point] for point in group)
            for j in range(self.r, 0, -1):
                exactly[j] = (exactly[j] & ~meeting) | (exactly[j - 1] & meeting)
            exactly[0] &= ~meeting
        return exactly


@cache
def _first_blocks(points: Set, r: int) -> list[tuple[Set, Set]]:
    """Each set of r of these points that holds the least one, with the points that it leaves."""
    blocks = [(points[0], *others) for others in combinations(points[1:], r - 1)]
    return [(block, tuple(point for point in points if point not in block)) for block in blocks]


def _implies(a: Set, b: Set) -> bool:
    """Whether b comes from a by lowering and adding points."""
    return len(a) <= len(b) and all(map(le, b, a))


def _union(families: Iterable[Family]) -> Family:
    return reduce(or_, families, 0)


class _Shape(NamedTuple):
    """All that the table asks about a set."""

    size: int
    width: int  # the number of blocks that it meets
    level: int  # the lowest level on which it has a point
    on_level: int  # how many points it has there


class _Tables:
    """The tables of families, and the test against the mixtures.

    A table has a *row* for each size of set, each level, and each number v from 1 to the number of
    points on that level. With m = k - 1, the row is the sum over the members of that size of

        q * C(m, width) / C(r, width).

    Here q is the chance that the member lies among the points of higher levels and v random points
    of this level. Since C(m, width) is the sum over a of C(r, width - a) * C(m - r, a), a row is
    held as r + 1 entries: the factors of C(m - r, a), for a = 0, ..., r. These binomials are not
    negative when k > r, so a comparison of the entries holds for all those k at once.
    """

    def __init__(self, sets: _Sets, mixtures: list[list[int]]) -> None:
        self.sets, r = sets, sets.r
        self.shapes = [
            _Shape(size, width, level, on_level)
            for size in range(1, r + 1)
            for width, on_level in product(range(1, size + 1), repeat=2)
            for level in range(2 * r - 1)
            if on_level <= self._points_on(level)
        ]
        # For each entry of a table, what one member of each shape adds to it.
        self.weights = [
            [self._weight(shape, level, v, a) if shape.size == size else 0 for shape in self.shapes]
            for size in range(1, r + 1)
            for level in range(2 * r - 1)
            for v in range(1, self._points_on(level) + 1)
            for a in range(r + 1)
        ]
        self.of_shape: dict[tuple[Set, ...], list[Family]] = {}
        self.passed: set[tuple[int, ...]] = set()
        candidates = self._candidate_tables()
        self.limits = [_mean_rounded_down(candidates, mixture) for mixture in mixtures]

    def is_below_a_mixture(self, family: Family, missing: Set, blocks: tuple[Set, ...]) -> bool:
        counts = self._count_shapes(family, missing, blocks)
        if counts not in self.passed:
            table = self._table(counts)
            if not any(all(map(le, table, limit)) for limit in self.limits):
                return False
            self.passed.add(counts)
        return True

    def _points_on(self, level: int) -> int:
        return self.sets.r if level % 2 == 0 else 1

    def _weight(self, shape: _Shape, level: int, v: int, a: int) -> int:
        """q * C(r, width - a) / C(r, width), times r! twice, which makes it a whole number."""
        r, scale = self.sets.r, factorial(self.sets.r)
        if shape.level < level or a > shape.width:
            return 0
        j = shape.on_level if shape.level == level else 0
        scaled_q = scale * comb(v, j) // comb(self._points_on(level), j)
        return scaled_q * (scale * comb(r, shape.width - a) // comb(r, shape.width))

    def _table(self, counts: Sequence[int]) -> list[int]:
        return [sum(map(mul, weights, counts)) for weights in self.weights]

    def _count_shapes(
        self, family: Family, missing: Set, blocks: tuple[Set, ...]
    ) -> tuple[int, ...]:
        """The number of members of each shape. None has width 0, or D would be a member."""
        if blocks not in self.of_shape:
            self.of_shape[blocks] = self._sort_by_shape(missing, blocks)
        return tuple((family & sets).bit_count() for sets in self.of_shape[blocks])

    def _sort_by_shape(self, missing: Set, blocks: tuple[Set, ...]) -> list[Family]:
        """For each shape, all the sets that have it."""
        of_width = self.sets.by_groups_met(blocks)
        starting: list[list[Family]] = []  # by `level`, and then by `on_level`
        none_lower = self.sets.every
        for level in _levels(missing, blocks):
            by_count = self.sets.by_groups_met((point,) for point in level)
            starting.append([sets & none_lower for sets in by_count])
            none_lower &= by_count[0]
        return [
            self.sets.of_size[size] & of_width[width] & starting[level][on_level]
            for size, width, level, on_level in self.shapes
        ]

    def _candidate_tables(self) -> list[list[int]]:
        """They are the same for every D and all blocks, so any choice will do."""
        r, points = self.sets.r, tuple(self.sets.points)
        missing = points[: r - 1]
        blocks = next(self.sets.partitions(points[r - 1 :], self.sets.every))
        levels = _levels(missing, blocks)
        tables = []
        for i in range(1, r + 1):
            lowest = [(point,) for level in levels[: 2 * i - 1] for point in level]
            candidate = _union(self.sets.by_groups_met(lowest)[i:])
            tables.append(self._table(self._count_shapes(candidate, missing, blocks)))
        return tables


def _levels(missing: Set, blocks: tuple[Set, ...]) -> list[Set]:
    """The points of each level, from the bottom."""
    first_column, *columns = zip(*blocks, strict=True)
    levels = [first_column]
    for point, column in zip(missing, columns, strict=True):
        levels += [(point,), column]
    return levels


def _mean_rounded_down(tables: list[list[int]], weights: list[int]) -> list[int]:
    return [
        sum(map(mul, weights, entries)) // sum(weights) for entries in zip(*tables, strict=True)
    ]
