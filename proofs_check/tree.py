"""Checks a certificate of kind "tree": Conjecture 1 for one pair r = s - t and k.

docs/mathematics/conjecture.md proves the reduction and the six rules named below. Let n = rk. One
sorted set lies *below* another if it is no larger, element by element. The trees range over every
family G of r-subsets of [n] that holds all the sets below its members, and has no k disjoint ones.
They show that the *weight* of G is at most the size of some F_i. A member T weighs

    C(min T - 1, t) * C(d - n + m, m),

where m is its *run*: the length of the sequence n, n - 1, ... that ends T.

A node of a tree stands for every G that holds the sets `inside` and lies within `allowed`. A split
makes two nodes. A cut removes sets that would complete k disjoint members. At a leaf, all that is
still allowed must be light enough.

The *tail* of a set is all but its least element. A family is held as a list with an integer for
each least element 1, ..., n - r, which has one bit for each tail. That leaves out the top set
{n - r + 1, ..., n}, which lies above k disjoint sets and so is never in G.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, chain, combinations, count, pairwise
from math import comb, factorial
from operator import eq, ge, lt, mul
from typing import Any, NamedTuple

from proofs_check.container import (
    MAX_NUMBER,
    PastLimitError,
    RejectedError,
    Steps,
    listed,
    whole_number,
    whole_numbers,
)

MAX_GROUND = 250
"""An element must fit in a byte."""

# These keep the checker within a few GB of memory.
MAX_SETS = 3_000_000
MAX_DEPTH = 1000
MAX_TESTS = 500_000

Set = tuple[int, ...]
Range = tuple[int, int, int | None]
"""t, the least d, and the largest d or None."""
Family = list[int]


def check(header: dict[str, Any], steps: Steps) -> str:
    """Return the statement that the certificate proves, or raise RejectedError."""
    r, k, _ = read_claim(header)
    return conclusion(header, proved_ranges(r, k, steps))


def check_one_k(r: int, k: int, steps: Any) -> None:
    """Check the trees for (r, k) and every d and t that a certificate for every k carries."""
    numbered = enumerate(listed(steps, "the steps of a small k"), 1)
    try:
        check({"claim": "Conjecture 1", "r": r, "k": k, "cases": "all"}, numbered)
    except RejectedError as error:
        raise type(error)(f"in the trees for k = {k}, {error}") from None


def read_claim(header: dict[str, Any]) -> tuple[int, int, list[Range]]:
    """r, k and the cases that are claimed. No cases stands for all of them."""
    r = whole_number(header.get("r"), "line 1: r", 1, MAX_NUMBER)
    k = whole_number(header.get("k"), "line 1: k", 2, MAX_NUMBER)
    require_within_limits(r, k)
    cases = header.get("cases")
    if header.get("claim") != "Conjecture 1" or not cases:
        raise RejectedError('line 1: the header must claim "Conjecture 1" for some cases')
    rows = [] if cases == "all" else listed(cases, "line 1: cases")
    numbers = [whole_numbers(row, "line 1: a case", 0, 3) for row in rows]
    return r, k, [(t, low, high) for t, low, high in numbers]


def require_within_limits(r: int, k: int) -> None:
    if r * k > MAX_GROUND or comb(r * k, r) > MAX_SETS:
        raise PastLimitError(
            f"line 1: r = {r}, k = {k} means C({r * k}, {r}) sets; the checker's limits are "
            f"rk <= {MAX_GROUND} and {MAX_SETS:,} sets: check a smaller pair"
        )


def proved_ranges(r: int, k: int, steps: Iterable[tuple[int, Any]]) -> list[Range]:
    """Walk the trees, and return the ranges that they prove."""
    proved: list[Range] = []
    tree = None
    for line, step in steps:
        try:
            match step:
                case ["tree", ranges] if tree is None:
                    tree = _Tree(_sets(r, k), ranges)
                case ["split", member] if tree:
                    tree.split(member)
                case ["cut", member, beside] if tree:
                    tree.cut(member, beside)
                case ["pairs", copies, beside, first, second, amounts] if tree:
                    tree.pair(copies, beside, first, second, amounts)
                case ["leaf"] if tree:
                    is_complete = tree.close_leaf()
                    if is_complete:
                        proved += tree.ranges
                        tree = None
                case _:
                    raise RejectedError("not a step that can stand here")
        except RejectedError as error:
            raise type(error)(f"line {line}: {error}") from None
    if tree:
        raise RejectedError("at the end: a branch is still open")
    return proved


def conclusion(header: dict[str, Any], proved: Iterable[Range]) -> str:
    """Return the header's statement if the proved ranges leave none of its cases out."""
    r, k, cases = read_claim(header)
    n = r * k
    in_order = sorted(proved, key=lambda span: span[:2])
    every_case: list[Range] = [(t, n, None) for t in range(n - r)]
    for t, low, high in cases or every_case:
        # Trivial cases: if t >= n - r every weight is 0, and if d < n then F_r is every set.
        if t >= n - r:
            continue
        d = _first_not_covered(in_order, t, max(low, n))
        if d is not None and (high is None or d <= high):
            raise RejectedError(f"at the end: no tree covers t = {t}, d = {d}")
    named = "; ".join(f"t = {t}, {low} <= d <= {high}" for t, low, high in cases)
    return f"Conjecture 1 holds for s - t = {r}, k = {k} and {named or 'every d and t'}"


def _first_not_covered(in_order: Sequence[Range], t: int, least: int) -> int | None:
    """The first d from `least` on that no range for this t holds, or None if there is none."""
    d = least
    for t_of_range, low, high in in_order:
        if t_of_range == t and low <= d:
            if high is None:
                return None
            d = max(d, high + 1)
    return d


class _Sets:
    """The r-subsets of [n], and bit masks over their tails.

    Tails are in lexicographic order from the highest bit. So those that can follow the least
    element a are the lowest C(n - a, r - 1) bits.

    Attributes
    ----------
    widths
        For each least element, the number of tails that can follow it.
    at_least
        `at_least[j][e]` holds the tails whose element j, counting from 0, is at least e.
    with_run
        `with_run[m]` holds the tails with run m.
    """

    def __init__(self, r: int, k: int) -> None:
        n = r * k
        self.r, self.k, self.n = r, k, n
        self.widths = [comb(n - a, r - 1) for a in range(1, n - r + 1)]
        self.every_tail = (1 << self.widths[0]) - 1
        tails = bytes(chain.from_iterable(combinations(range(2, n + 1), r - 1)))
        places = [tails[j :: r - 1] for j in range(r - 1)]
        self.at_least = [[_mask_at_least(place, e) for e in range(n + 1)] for place in places]
        # A run is m or longer if the m-th element from the end is n - m + 1.
        run_at_least = [self.every_tail, *(self.at_least[-m][n - m + 1] for m in range(1, r)), 0]
        self.with_run = [these & ~longer for these, longer in pairwise(run_at_least)]

    @cached_property
    def numbered(self) -> list[Set]:
        """All the sets, in lexicographic order."""
        return list(combinations(range(1, self.n + 1), self.r))

    def read(self, value: Any) -> Set:
        """The set that a step names."""
        member = tuple(whole_numbers(value, "a set", 1, self.r))
        if member[-1] > self.n or not all(map(lt, member, member[1:])):
            raise RejectedError(f"{value} is not an increasing list of elements up to {self.n}")
        return member

    def without_above(self, family: Family, member: Set) -> Family:
        """The family without `member` and all that lies above it."""
        above = self.every_tail
        for j, element in enumerate(member[1:]):
            above &= self.at_least[j][element]
        not_above = self.every_tail ^ above
        smaller = member[0] - 1  # Sets with a smaller least element all stay.
        return family[:smaller] + [tails & not_above for tails in family[smaller:]]

    def weight(self, member: Set, t: int, d: int) -> int:
        top_set = self.numbered[-1]
        run = sum(map(eq, member, top_set))  # the places at which they agree
        return comb(member[0] - 1, t) * comb(d - self.n + run, run)


_sets = lru_cache(maxsize=1)(_Sets)
"""The trees of one certificate share their `_Sets`."""


def _mask_at_least(elements: bytes, least: int) -> int:
    """An integer with a bit for each element, from the highest, that is 1 if it is >= `least`."""
    digit_of_byte = b"0" * least + b"1" * (256 - least)
    return int(elements.translate(digit_of_byte), 2)


class _Test(NamedTuple):
    """One inequality of Rule 4: the sum over m of `factors[m] * A_m` must be at most `limit`.

    A_m is the sum of C(min T - 1, t) over the allowed sets T with run m. Both sides carry the
    factor (r - 1)!, which makes them whole numbers.
    """

    span: Range
    factors: list[int]
    limit: int


class _Tree:
    """One tree, walked depth first.

    Attributes
    ----------
    ranges, tests
        What it is to prove, and the inequalities that each leaf must meet for that.
    inside, allowed
        At the current node, the sets that splits have put in G, and all that is not out.
    pending
        `inside` and `allowed` of each branch that is still to come.
    load
        For the next leaf, the sum of the amounts of the pairs of each set, by its number.
    """

    def __init__(self, sets: _Sets, ranges: Any) -> None:
        self.sets = sets
        self.ranges: list[Range] = []
        self.tests: list[_Test] = []
        if not 0 < len(listed(ranges, "the ranges")) * sets.r <= MAX_TESTS:
            raise RejectedError(f"a tree needs from 1 to {MAX_TESTS // sets.r} ranges")
        for row in ranges:
            self._add_range(row)
        # ways[t][a - 1]: the ways to put t elements below the least element a.
        values_of_t = {t for t, _, _ in self.ranges}
        self.ways = {t: [comb(below, t) for below in range(sets.n - sets.r)] for t in values_of_t}
        self.inside: tuple[Set, ...] = ()
        self.allowed: Family = [(1 << width) - 1 for width in sets.widths]
        self.pending: list[tuple[tuple[Set, ...], Family]] = []
        self.load = defaultdict[int, int](int)

    def _add_range(self, row: Any) -> None:
        """Rule 4: the weight and |F_i| are polynomials in d, so compare their coefficients."""
        r, n = self.sets.r, self.sets.n
        t, low, high, i = listed(row, "a range", 4)
        whole_number(t, "t", 0, n - r - 1)
        whole_number(low, "the least d", n, MAX_NUMBER)
        if high is not None:
            whole_number(high, "the largest d", low, MAX_NUMBER)
        whole_number(i, "i", 1, r)
        span = (t, low, high)
        self.ranges.append(span)
        of_run = [_binomial(m - n, m, r - 1, low, high) for m in range(r)]
        # A member of F_i has e <= r - i elements outside the head, and r + t - e inside it.
        head = i * self.sets.k - 1
        outside = [_binomial(-head, e, r - 1, low, high) for e in range(r - i + 1)]
        # The constant term is the value at the least d, which is enough if that is the only d.
        powers = [0] if low == high else range(r)
        for power in powers:
            limit = sum(comb(head, r + t - e) * ways[power] for e, ways in enumerate(outside))
            self.tests.append(_Test(span, [each[power] for each in of_run], limit))

    def split(self, value: Any) -> None:
        """Rule 1: first the branch with the set in G, later the one with it out."""
        member = self.sets.read(value)
        if self.load:
            raise RejectedError("pairs must be followed by their leaf")
        if len(self.pending) >= MAX_DEPTH:
            raise PastLimitError(f"splits nest deeper than {MAX_DEPTH}: use a flatter proof")
        self.pending.append((self.inside, self.sets.without_above(self.allowed, member)))
        self.inside += (member,)

    def cut(self, value: Any, beside: Any) -> None:
        """Rule 2: a set whose copies make a matching with members of G is out."""
        member = self.sets.read(value)
        elements, copies = self._read_beside(beside, least_free=1)
        if self.load:
            raise RejectedError("pairs must be followed by their leaf")
        if not _has_matching(elements + member * copies):
            raise RejectedError(f"false cut: {value} makes no matching with {beside}")
        self.allowed = self.sets.without_above(self.allowed, member)

    def pair(self, copies: Any, beside: Any, first: Any, second: Any, amounts: Any) -> None:
        """Rule 5: the two sets of each pair make a matching with members of G.

        `first` and `second` give the numbers of the sets, each as a difference from the one before.
        """
        _, low, high = self.ranges[0]
        if len(self.ranges) != 1 or low != high:
            raise RejectedError("pairs need a tree for one single case")
        elements, free = self._read_beside(beside, least_free=2)
        whole_number(copies, "the number of copies", 1, free - 1)
        size = len(whole_numbers(amounts, "the amounts", 1))
        ones = accumulate(whole_numbers(first, "the first sets", -MAX_SETS, size))
        others = accumulate(whole_numbers(second, "the second sets", -MAX_SETS, size))
        sets = self.sets.numbered
        for one, other, amount in zip(ones, others, amounts, strict=True):
            if not (0 <= one < len(sets) and 0 <= other < len(sets)):
                raise RejectedError(f"{one} or {other} is not the number of a set")
            if not _has_matching(elements + sets[one] * copies + sets[other] * (free - copies)):
                raise RejectedError(f"false pair: {sets[one]} and {sets[other]}")
            self.load[one] += amount
            self.load[other] += amount

    def _read_beside(self, beside: Any, least_free: int) -> tuple[Set, int]:
        """The elements of sets that splits put in G, and how many more sets make k."""
        free = self.sets.k - len(listed(beside, "the sets beside"))
        if free < least_free:
            raise RejectedError(f"more than k - {least_free} sets stand beside")
        members = [self.sets.read(value) for value in beside]
        if not set(members) <= set(self.inside):
            raise RejectedError(f"{beside} are not all known to be in G")
        return tuple(chain.from_iterable(members)), free

    def close_leaf(self) -> bool:
        """Rule 3: what is not out passes every test. Return whether the tree is complete."""
        profiles = self._profiles()
        # Pairs save half their amounts, and each amount was loaded on two sets: so a quarter of
        # the load. The comparison is multiplied by 4, to stay in whole numbers.
        load = self._paired_load() * factorial(self.sets.r - 1)
        for (t, low, high), factors, limit in self.tests:
            weight = sum(map(mul, factors, profiles[t]))
            if 4 * weight - load > 4 * limit:
                span = f"d >= {low}" if high is None else f"{low} <= d <= {high}"
                raise RejectedError(f"the leaf is too heavy for t = {t}, {span}")
        self.load.clear()
        if not self.pending:
            return True
        self.inside, self.allowed = self.pending.pop()
        return False

    def _profiles(self) -> dict[int, list[int]]:
        """For each t, the list of the A_m that `_Test` describes."""
        # counts[m][a - 1]: the number of allowed sets with run m and least element a.
        counts = [
            [(tails & run).bit_count() for tails in self.allowed] for run in self.sets.with_run
        ]
        profiles = {
            t: [sum(map(mul, ways, by_least)) for by_least in counts]
            for t, ways in self.ways.items()
        }
        if 0 in profiles and not self.load:
            profiles[0] = _averaging_cap(profiles[0], self.sets.k)
        return profiles

    def _paired_load(self) -> int:
        """Rule 5: return the whole load, if no set carries more than twice its weight."""
        if not self.load:
            return 0
        t, d, _ = self.ranges[0]
        sets = self.sets.numbered
        # A digit for each set, in the order of their numbers. The last is for the top set.
        rows = zip(self.allowed, self.sets.widths, strict=True)
        is_allowed = "".join(format(tails, f"0{width}b") for tails, width in rows) + "0"
        for number, load in self.load.items():
            if is_allowed[number] != "1" or load > 2 * self.sets.weight(sets[number], t, d):
                raise RejectedError(f"the pairs put too much on {sets[number]}")
        return sum(self.load.values())


def _has_matching(elements: Set) -> bool:
    """Whether disjoint sets lie below sets with these elements: the j-th least is at least j."""
    return all(map(ge, sorted(elements), count(1)))


def _averaging_cap(profile: Sequence[int], k: int) -> list[int]:
    """Rule 6, t = 0: at most (k - 1) C(n - m - 1, r - m - 1) members have a run of m or more.

    Takes the number of sets with each run, and returns those numbers under the caps.
    """
    r = len(profile)
    caps = [(k - 1) * comb(r * k - m - 1, r - m - 1) for m in range(r)]
    at_least = [min(sum(profile[m:]), caps[m]) for m in range(r)]
    return [these - longer for these, longer in pairwise([*at_least, 0])]


@lru_cache(maxsize=4096)
def _binomial(shift: int, e: int, degree: int, low: int, high: int | None) -> list[int]:
    """The coefficients in y of degree! * z^degree * C(d + shift, e), lowest first.

    Here d = (low + high * y) / z with z = 1 + y, or d = low + y and z = 1 if there is no `high`.
    As y goes from 0 to infinity, d goes through the range.
    """
    slope, z_slope = (1, 0) if high is None else (high, 1)
    # Each factor is linear in y, and is held as its constant term and its slope.
    falling = [(low + shift - j, slope + (shift - j) * z_slope) for j in range(e)]
    spare_z = [(1, z_slope)] * (degree - e)
    product = [factorial(degree) // factorial(e)]
    for constant, linear in falling + spare_z:
        product = [constant * same + linear * lower for lower, same in pairwise([0, *product, 0])]
    return product
