"""The tree checker takes a step exactly when the rules, applied set by set, allow it."""

import copy
import random
from collections import Counter
from contextlib import suppress
from itertools import combinations, pairwise, product
from math import comb, factorial

import pytest

from proofs_check import tree
from proofs_check.container import PastLimitError, RejectedError


def below(one, other):
    return all(a <= b for a, b in zip(one, other, strict=True))


def makes_matching(sets):
    """Whether disjoint sets lie below these: give each element the least number that is free."""
    return all(e >= j for j, e in enumerate(sorted(e for each in sets for e in each), 1))


def candidate(d, s, k, t, i):
    return sum(comb(i * k - 1, j) * comb(d - i * k + 1, s - j) for j in range(t + i, s + 1))


class PlainTree:
    """The six rules for one case. Each method says whether it took the step."""

    def __init__(self, r, k, t, d, i):
        self.r, self.k, self.t, self.d, self.n = r, k, t, d, r * k
        self.sets = list(combinations(range(1, r * k + 1), r))
        self.limit = candidate(d, r + t, k, t, i)
        self.inside, self.allowed, self.pending, self.load = [], self.sets[:-1], [], Counter()
        self.closed = False

    def run(self, member):
        return sum(member[-m] == self.n - m + 1 for m in range(1, self.r + 1))

    def factor(self, run):
        return comb(self.d - self.n + run, run)

    def weight(self, member):
        return comb(member[0] - 1, self.t) * self.factor(self.run(member))

    def are_in(self, sets):
        return all(each in self.inside for each in sets)

    def without(self, member):
        return [each for each in self.allowed if not below(member, each)]

    def split(self, member):
        if self.load:
            return False
        self.pending.append((self.inside, self.without(member)))
        self.inside = [*self.inside, member]
        return True

    def cut(self, member, beside):
        copies = self.k - len(beside)
        if self.load or copies < 1 or not self.are_in(beside):
            return False
        if valid := makes_matching([*beside, *[member] * copies]):
            self.allowed = self.without(member)
        return valid

    def pairs(self, copies, beside, first, second, amounts):
        rest, load = self.k - len(beside) - copies, self.load.copy()
        if min(copies, rest, *amounts) < 1 or not self.are_in(beside):
            return False
        for j, amount in enumerate(amounts):
            numbers = sum(first[: j + 1]), sum(second[: j + 1])
            if not set(numbers) <= set(range(len(self.sets))):
                return False
            one, other = (self.sets[number] for number in numbers)
            if not makes_matching([*beside, *[one] * copies, *[other] * rest]):
                return False
            load[one] += amount
            load[other] += amount
        self.load = load
        return True

    def capped_weight(self):
        """Rule 6: take the heaviest members first, as far as the caps allow."""
        total = taken = 0
        for run in reversed(range(self.r)):
            having = sum(self.run(each) >= run for each in self.allowed)
            most = min(having, (self.k - 1) * comb(self.n - run - 1, self.r - run - 1))
            total, taken = total + (most - taken) * self.factor(run), most
        return total

    def leaf(self):
        if any(T not in self.allowed or x > 2 * self.weight(T) for T, x in self.load.items()):
            return False
        weight = sum(map(self.weight, self.allowed)) - self.load.total() / 4
        if (weight if self.t or self.load else self.capped_weight()) > self.limit:
            return False
        self.load, self.closed = Counter(), not self.pending
        if self.pending:
            self.inside, self.allowed = self.pending.pop()
        return True


def propose(chance, plain):
    """A step that is often just right, or just wrong."""

    def some_set(among):
        return list(chance.choice(among if among and chance.random() < 0.9 else plain.sets))

    def beside(most):
        return [some_set(plain.inside) for _ in range(chance.choice([0, *range(most + 1)]))]

    def differences(count):
        numbers = [plain.sets.index(tuple(some_set(high))) for _ in range(count)]
        numbers[-1] = chance.choice([numbers[-1]] * 20 + [-1, 0, len(plain.sets)])
        return [b - a for a, b in pairwise([0, *numbers])]

    high = plain.allowed[len(plain.allowed) // 3 :]
    kind = chance.choices(["split", "cut", "pairs", "leaf"], [1, 8, 3, 4])[0]
    if kind == "pairs":
        count, copies = chance.randint(1, 2), chance.choice([1, *range(plain.k + 1)])
        amounts = chance.choices([0, 1, 2, 3, 4], [1, 9, 9, 3, 3], k=count)
        return [kind, copies, beside(plain.k - 1), differences(count), differences(count), amounts]
    details = {"split": [some_set(high)], "cut": [some_set(high), beside(plain.k)], "leaf": []}
    return [kind, *details[kind]]


def outcome(r, k, steps):
    """The ranges that are proved, or "open", or the line that is rejected."""
    try:
        return tree.proved_ranges(r, k, enumerate(steps, 1))
    except RejectedError as error:
        return str(error).split(":")[0].replace("at the end", "open")


@pytest.mark.parametrize(("r", "k"), [(2, 2), (1, 3), (2, 3), (3, 2), (2, 4), (3, 3)])
def test_random_steps(r, k):
    chance, taken = random.Random(10 * r + k), Counter()
    for _ in range(60):
        t, d = chance.choice([0, 0, 1, r * k - r - 1]), r * k + chance.choice([0, 0, 1, 3])
        i = chance.randint(1, r)
        plain, steps = PlainTree(r, k, t, d, i), [["tree", [[t, d, d, i]]]]
        for _ in range(25):
            kind, *details = step = propose(chance, plain)
            valid = getattr(plain, kind)(*details)
            expected = [(t, d, d)] if plain.closed else "open"
            assert outcome(r, k, [*steps, step]) == (
                expected if valid else f"line {len(steps) + 1}"
            )
            steps += [step] * valid
            taken[kind, valid] += 1
            if plain.closed:
                break
    assert taken["leaf", True]
    assert r == 1 or all(taken[kind, valid] for kind in ("cut", "pairs") for valid in (True, False))


@pytest.mark.parametrize(("r", "k"), [(2, 2), (2, 3), (3, 2), (3, 3)])
def test_a_range_is_taken_only_if_each_of_its_cases_is(r, k):
    n, taken = r * k, 0
    sets = list(combinations(range(1, n + 1), r))
    for t, i in product(range(n - r), range(1, r + 1)):
        body = [["cut", list(each), []] for each in sets if makes_matching([each] * k)]
        body += [["leaf"]]
        alone = {d: outcome(r, k, [["tree", [[t, d, d, i]]], *body]) for d in range(n, n + 7)}
        for low, high in [*combinations(range(n, n + 7, 2), 2), (n, None), (n + 3, None)]:
            if outcome(r, k, [["tree", [[t, low, high, i]]], *body]) == [(t, low, high)]:
                taken += 1
                assert all(alone[d] == [(t, d, d)] for d in range(low, (high or n + 6) + 1))
    assert taken


@pytest.mark.parametrize(
    ("r", "t", "d"), [(2, 0, 5), (2, 1, 4), (3, 0, 6), (3, 0, 8), (3, 1, 7), (3, 2, 7), (4, 0, 9)]
)
def test_a_leaf_closes_with_exactly_enough_pairs(r, t, d):
    """At k = 2, each set pairs with its complement. Load them one unit at a time, and beyond."""
    i = max(range(1, r + 1), key=lambda i: candidate(d, r + t, 2, t, i))
    plain, steps = PlainTree(r, 2, t, d, i), [["tree", [[t, d, d, i]]]]
    last = len(plain.sets) - 1
    for one in range(last // 2, 0, -1):
        room = 2 * min(plain.weight(plain.sets[j]) for j in (one, last - one))
        for _ in range(room + (one == 1)):
            steps.append(["pairs", 1, [], [one], [last - one], [1]])
            assert plain.pairs(*steps[-1][1:])
            closes = copy.copy(plain).leaf()
            assert (outcome(r, 2, [*steps, ["leaf"]]) == [(t, d, d)]) == closes


@pytest.mark.parametrize(("r", "k", "t", "d"), [(2, 3, 0, 9), (3, 3, 2, 11), (1, 4, 1, 6)])
def test_the_weight_of_each_set(r, k, t, d):
    plain = PlainTree(r, k, t, d, 1)
    assert [tree._Sets(r, k).weight(T, t, d) for T in plain.sets] == [
        *map(plain.weight, plain.sets)
    ]


def test_the_first_set_may_stand_second_in_a_pair():
    start = ["tree", [[0, 4, 4, 1]]]
    assert outcome(2, 2, [start, ["pairs", 1, [], [5], [0], [10**200]]]) == "open"


def test_every_t_below_the_trivial_ones_is_needed():
    proved = [(t, 9, None) for t in range(6)]
    assert tree.conclusion(header(3, 3), proved).endswith("every d and t")
    for place in range(6):
        for change in ([], [(place, 10, None)]):
            with pytest.raises(RejectedError, match=f"t = {place}, d = 9"):
                tree.conclusion(header(3, 3), proved[:place] + change + proved[place + 1 :])


PAIRED = [["tree", [[0, 4, 4, 1]]], ["pairs", 1, [], [1, 1], [4, -1], [2, 2]], ["leaf"]]


def test_pairs_add_up_and_a_leaf_clears_them():
    start, pairs, leaf = PAIRED
    half = [*pairs[:5], [1, 1]]
    assert outcome(2, 2, PAIRED) == outcome(2, 2, [start, half, half, leaf]) == [(0, 4, 4)]
    assert outcome(2, 2, [start, half, leaf]) == "line 3"
    assert outcome(2, 2, [start, [*pairs[:5], [2, 1]], leaf]) == "line 3"
    assert outcome(2, 2, [start, [*pairs[:5], [3, 1]], leaf]) == "line 3"
    assert outcome(2, 2, [start, ["split", [3, 4]], pairs, leaf, pairs, leaf]) == [(0, 4, 4)]


@pytest.mark.parametrize(
    "ranges", [[[0, 4, 5, 1]], [[0, 4, None, 1]], [[0, 4, 4, 1], [0, 5, 5, 1]], [[1, 4, 4, 2]] * 2]
)
def test_pairs_need_a_single_case(ranges):
    assert outcome(2, 2, [["tree", ranges], *PAIRED[1:]]) == "line 2"


@pytest.mark.parametrize(
    ("span", "valid"),
    [
        ([0, 6, 6, 1], True),
        ([3, 6, None, 2], True),
        ([-1, 6, 6, 1], False),
        ([4, 6, 6, 1], False),
        ([0, 5, 6, 1], False),
        ([0, 7, 6, 1], False),
        ([0, 6, 6, 0], False),
        ([0, 6, 6, 3], False),
        ([0, 6, 6], False),
        ([0, 6, 10**200, 1], True),
        ([0, 6, 10**200 + 1, 1], False),
    ],
)
def test_the_limits_of_a_range(span, valid):
    assert outcome(2, 3, [["tree", [span]]]) == ("open" if valid else "line 1")


@pytest.mark.parametrize("member", [[0, 2], [2, 2], [3, 2], [5, 7], [1], [1, 2, 3], [1, 2.0], "12"])
def test_what_is_no_set(member):
    assert outcome(2, 3, [["tree", [[0, 6, 6, 1]]], ["split", member]]) == "line 2"


@pytest.mark.parametrize(
    "steps", [[["tree", []]], [["leaf"]], [PAIRED[0], PAIRED[0]], [*PAIRED, ["leaf"]]]
)
def test_a_step_out_of_place(steps):
    assert outcome(2, 2, steps) == f"line {len(steps)}"


def header(r=2, k=2, cases="all"):
    return {"claim": "Conjecture 1", "r": r, "k": k, "cases": cases}


def test_a_conclusion_needs_every_case_that_is_not_trivial():
    chance, concluded = random.Random(1), 0
    for _ in range(1500):
        proved = [
            (chance.randrange(2), low, chance.choice([None, low, low + 1, low + 2]))
            for low in chance.choices([4, 4, 4, 5, 6, 7], k=chance.randrange(6))
        ]
        listed = [[chance.randrange(3), low, chance.randint(low, 8)] for low in (2, 5)]
        cases = chance.choice(["all", listed, listed[:1], listed[1:]])
        needed = [[0, 4, 20], [1, 4, 20]] if cases == "all" else cases
        covered = all(
            any(u == t and start <= d <= (end or d) for u, start, end in proved)
            for t, low, high in needed
            for d in range(low, high + 1)
            if t < 2 and d >= 4
        )
        statement = None
        with suppress(RejectedError):
            statement = tree.conclusion(header(cases=cases), proved)
        assert (statement is not None) == covered, (cases, proved)
        concluded += covered
    assert 100 < concluded < 1400


@pytest.mark.parametrize(
    "change",
    [{"r": 0}, {"k": 1}, {"claim": "Conjecture 2"}, {"cases": [[-1, 4, 4]]}, {"cases": [[0, 4]]}],
)
def test_a_header_out_of_range(change):
    with pytest.raises(RejectedError, match="line 1"):
        tree.conclusion(header() | change, [(t, 4, None) for t in range(2)])


def test_the_stated_limits(monkeypatch):
    assert tree.conclusion(header(1, 250, [[0, 1, 2]]), []).endswith("t = 0, 1 <= d <= 2")
    with pytest.raises(PastLimitError):
        tree.conclusion(header(1, 251), [])
    monkeypatch.setattr(tree, "MAX_SETS", 15)
    assert tree.conclusion(header(2, 3, [[0, 1, 2]]), [])
    with pytest.raises(PastLimitError):
        tree.conclusion(header(3, 2), [])
    monkeypatch.setattr(tree, "MAX_DEPTH", 2)
    assert outcome(2, 2, [PAIRED[0], *[["split", [1, 2]]] * 3]) == "line 4"
    monkeypatch.setattr(tree, "MAX_TESTS", 6)
    ranges = [[["tree", [[0, 4, 4, 1]] * count]] for count in (3, 4)]
    assert [outcome(2, 2, steps) for steps in ranges] == ["open", "line 1"]


def test_a_cut_needs_a_copy_of_its_own_set():
    steps = [PAIRED[0], ["split", [3, 4]], ["cut", [1, 2], [[3, 4], [3, 4]]]]
    assert outcome(2, 2, steps) == "line 3"


@pytest.mark.parametrize(
    ("one", "other", "result"), [(0, 5, "open"), (-1, 5, "line 2"), (5, -1, "line 2")]
)
def test_the_numbers_of_sets_start_at_0(one, other, result):
    assert outcome(2, 2, [PAIRED[0], ["pairs", 1, [], [one], [other], [1]]]) == result


def test_the_top_set_carries_no_load():
    assert (
        outcome(2, 2, [PAIRED[0], ["pairs", 1, [], [0, 1], [5, -1], [2, 2]], ["leaf"]]) == "line 3"
    )


@pytest.mark.parametrize(("r", "k", "t", "d"), [(3, 2, 0, 9), (3, 3, 1, 12), (4, 2, 2, 11)])
def test_the_root_of_a_tree_has_the_right_sets_and_limit(r, k, t, d):
    for i in range(1, r + 1):
        plain, root = PlainTree(r, k, t, d, i), tree._Tree(tree._Sets(r, k), [[t, d, d, i]])
        assert [limit for *_, limit in root.tests] == [plain.limit * factorial(r - 1)]
        assert root._paired_load() == 0
    for member in plain.sets:
        rows = root.sets.without_above(root.allowed, member)
        found = [[(row & run).bit_count() for row in rows] for run in root.sets.with_run]
        counts = Counter((plain.run(each), each[0]) for each in plain.without(member))
        assert found == [[counts[m, a] for a in range(1, r * k - r + 1)] for m in range(r)]


def test_the_averaging_cap_of_a_family_that_is_too_large():
    # At r = k = 3 the caps on runs of at least 0, 1 and 2 are 56, 14 and 2.
    assert tree._averaging_cap([99, 99, 99], 3) == [42, 12, 2]
