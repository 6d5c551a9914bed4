"""Steps 1 to 5 of the proof by duals, against their definitions, in exact arithmetic."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, factorial

import pytest
import sympy

from combrpca.conjecture.candidates import candidate_size
from proofs_check.duals.polynomials import Polynomial, determinant
from proofs_check.duals.weightings import Weightings
from tests.checker.duals.real_boards import labelled, sample, with_blocks, with_labels
from tests.conjecture.boards.test_averaging import size_of_largest_family


def at(polynomial, x):
    return sum(each * x**power for power, each in enumerate(polynomial.coefficients))


@cache
def omega(r, m, t):
    """The weight of each shape, from the law of the position of a set's lowest point."""
    weights = {}
    for shape in labelled(r).shapes:
        lower, length = (0, m) if shape.column == 1 else ((shape.column - 1) * (m + 1) - 1, m + 1)
        ways = sum(
            comb(length - place - 1, shape.depth - 1) * comb(lower + place, t)
            for place in range(length)
        )
        share = Fraction(comb(r, shape.width), comb(m, shape.width))
        weights[shape] = Fraction(ways, comb(length, shape.depth)) / share
    return weights


def by_size(r, m, t, members):
    totals = [0] * r
    for shape, count in Counter(labelled(r).shape[number] for number in members).items():
        totals[shape.size - 1] += count * omega(r, m, t)[shape]
    return totals


def weight(r, k, t, d, members):
    totals = by_size(r, k - 1, t, members)
    return sum(comb(d - r * k + 1, r - size) * each for size, each in enumerate(totals, 1))


@pytest.mark.parametrize(("r", "k"), [(2, 3), (3, 9), (4, 5), (4, 24), (4, 301)])
def test_the_weight_of_a_candidate_is_its_size(r, k):
    for t, d in [(0, r * k), (1, r * k + 2), (k, 10**6), (2 * k, 5 * k)]:
        for i, members in labelled(r).candidates.items():
            assert weight(r, k, t, d, members) == candidate_size(d, r + t, k, t, i)


@pytest.mark.parametrize(("r", "k"), [(2, 6), (3, 5), (4, 6)])
@pytest.mark.parametrize("seed", range(4))
def test_a_whole_family_is_at_most_the_mean_over_its_boards(r, k, seed):
    traces, missing, blocks = with_blocks(random.Random(seed), r, k)
    boards = [with_labels(r, traces, missing, chosen) for chosen in combinations(blocks, r)]
    for t, d in [(0, r * k), (0, r * k + 2), (1, r * k + 1)]:
        mean = sum(weight(r, k, t, d, board.members) for board in boards) / len(boards)
        size = size_of_largest_family(traces, r, k, t, d)
        assert size == mean if t == 0 else size <= mean


@pytest.mark.parametrize("t", [0, 1, 5, 11])
def test_the_polynomials_are_the_weights(t):
    for shape, polynomial in Weightings(labelled(4), 23)._plain(t).items():
        for x in (0, 1, 77):
            assert at(polynomial, x) == omega(4, 23 + x, t)[shape] * 24 * factorial(t + 4)


@cache
def needed(tail):
    return Weightings(labelled(4), 16).needed(tail)


def vertices(totals):
    """Those of y >= 0, totals y <= 1, from every choice of four of its eight faces."""
    rows = [*totals, *(-sympy.eye(4)).tolist()]
    limits = [1] * 4 + [0] * 4
    for chosen in combinations(range(8), 4):
        matrix = sympy.Matrix([rows[each] for each in chosen])
        if matrix.det() != 0:
            y = matrix.solve(sympy.Matrix([limits[each] for each in chosen]))
            if all(a <= b for a, b in zip(sympy.Matrix(rows) * y, limits, strict=True)):
                yield [Fraction(each.p, each.q) for each in y]


def up_to_scale(weights):
    return tuple(Fraction(each) / sum(weights) for each in weights)


@pytest.mark.parametrize("t", [0, 1, 2, 7])
@pytest.mark.parametrize("x", [0, 7, 500])
def test_every_corner_is_among_the_weightings(t, x):
    m, shapes = 16 + x, [shape for shape in labelled(4).shapes if shape.is_possible()]
    listed = {
        up_to_scale([at(weighting.most[shape], x) for shape in shapes])
        for name, weighting in needed(11).items()
        if name.startswith(f"t={t} ")
    }
    totals = [by_size(4, m, t, members) for members in labelled(4).candidates.values()]
    corners = {
        up_to_scale([y[shape.size - 1] * omega(4, m, t)[shape] for shape in shapes])
        for y in vertices(totals)
        if sum(a * b for a, b in zip(y, totals[0], strict=True)) == 1
    }
    assert len(corners) >= 6
    assert corners <= listed


@pytest.mark.parametrize("x", [0, 9])
def test_the_tail_weighting_bounds_every_larger_t(x):
    board, m = labelled(4), 16 + x
    least, most, _ = needed(11)["t>=11"]
    tops = [number for number, shape in enumerate(board.shape) if shape.is_top()]
    one = sum(at(most[board.shape[n]], x) for n in tops if board.shape[n].size == 4)
    rho = {shape: Fraction(at(each, x), one) for shape, each in most.items()}
    for t in range(11, 4 * m + 5):
        tau = by_size(4, m, t, tops)
        for shape in rho:
            bound = rho[shape] * tau[shape.size - 1]
            assert (
                omega(4, m, t)[shape] == bound if shape.is_top() else omega(4, m, t)[shape] <= bound
            )
    for shape in rho:
        others = board.candidates[shape.size] - set(tops)
        kept = 1 - sum(rho[board.shape[n]] for n in others) if shape.is_top() else 0
        assert Fraction(at(least[shape], x), one) == kept * rho[shape]


@pytest.mark.parametrize("k", [17, 24, 200])
def test_no_sampled_board_outweighs_the_candidates(k):
    shapes = labelled(4).shape
    assert (
        len({frozenset(Counter(shapes[n] for n in b.members).items()) for b in sample(4, 60)}) > 15
    )
    for board in sample(4, 60):
        assert all(shapes[number].is_possible() for number in board.members)
        for t in (0, 1, 3, 11, 30):
            for d in (4 * k, 4 * k + k // 2, 6 * k, 50 * k, 10**9):
                best = max(candidate_size(d, 4 + t, k, t, i) for i in range(1, 5))
                assert weight(4, k, t, d, board.members) <= best


def test_a_sign_is_given_only_if_it_holds_for_every_x():
    signs = {(1, 0): 1, (-2, -1): -1, (0, 1): 0, (0,): 0, (1, -1): 0, (-1, 1): 0, (5, -1, 1): 0}
    assert {each: Polynomial(each).sign() for each in signs} == signs


def test_determinants():
    chance, x = random.Random(0), sympy.Symbol("x")
    rows = [[Polynomial(chance.sample(range(-9, 9), 3)) for _ in range(4)] for _ in range(4)]
    expected = sympy.Matrix([[at(entry, x) for entry in row] for row in rows]).det()
    assert sympy.expand(at(determinant(rows), x) - expected) == 0
