"""Steps 6 and 7 of the proof by duals: no rule loses a real board."""

import random
from itertools import combinations, permutations

import pytest

from combrpca.certificates import stored_path
from proofs_check.container import RejectedError
from proofs_check.duals.cases import Order, every_board
from proofs_check.duals.labelled import family
from tests.checker.duals.real_boards import labelled, sample
from tests.checker.duals.test_steps import certificate, made


def partial_order(r, seed):
    """Some pairs from one order of all the points, with the places in that order."""
    chance, board = random.Random(seed), labelled(r)
    places = sample(r, 20)[seed].places
    pairs = [(p, q) for p, q in permutations(board.points, 2) if places[p] < places[q]]
    return Order(
        board, every_board(board).order.pairs | set(chance.sample(pairs, 3 * seed))
    ), places


@pytest.mark.parametrize("seed", range(4))
def test_a_set_implies_those_that_it_can_be_matched_into(seed):
    board = labelled(3)
    order, _ = partial_order(3, seed)
    at_or_below = {(point, point) for point in board.points} | order.pairs
    for _ in board.points:
        at_or_below |= {(a, d) for a, b in at_or_below for c, d in at_or_below if b == c}
    for a, first in enumerate(board.sets):
        for b, second in enumerate(board.sets):
            images = permutations(second, len(first))
            implies = any(at_or_below.issuperset(zip(each, first, strict=True)) for each in images)
            assert order.implied_by(a) >> b & 1 == order.implying(b) >> a & 1 == implies


@pytest.mark.parametrize("seed", range(8))
def test_in_a_whole_order_the_sets_before_d_are_those_of_colex(seed):
    board, places = labelled(4), sample(4, 20)[seed].places
    pairs = frozenset(combinations(sorted(board.points, key=places.__getitem__), 2))
    triples = [each for each in board.sets if len(each) == 3]
    triples.sort(key=lambda each: sum(2 ** places[point] for point in each))
    earlier = family(board.number[each] for each in triples[: triples.index(board.missing)])
    assert Order(board, pairs).before_missing & family(map(board.number.get, triples)) == earlier


def test_a_cycle_is_empty_and_a_point_is_not_compared_with_itself():
    root = every_board(labelled(2))
    assert [case.is_empty() for case in root.split_on_order(1, 0)] == [True, False]
    with pytest.raises(RejectedError, match="itself"):
        root.split_on_order(1, 1)


def test_each_kind_of_knowledge_breaks_the_symmetry():
    root = every_board(labelled(3))
    yes, no = root.split_on_member(0)
    only_one_out = yes.split_on_member(labelled(3).number[(1, 2)])[1]
    without_members = type(root)(root.order, root.members, only_one_out.non_members)
    cases = [root, yes, no, *root.split_on_order(0, 9), without_members]
    assert [len(case.group) for case in cases] == [6, 2, 6, 2, 6, 2]


def holds(case, board):
    members = family(board.members)
    is_ordered = all(board.places[low] < board.places[high] for low, high in case.order.pairs)
    return is_ordered and not case.inside & ~members and not case.outside & members


def walk(case, boards, steps, ends):
    """Send the boards down a tree, and count those that meet a bound."""
    layout = case.board
    assert all(holds(case, board) for board in boards)
    match next(steps):
        case ["cut", *matching]:
            return walk(case.cut(matching), boards, steps, ends)
        case ["split", kind, *question]:
            yes, no = (case.split_on_member if kind == "member" else case.split_on_order)(*question)
            left, right = [], []
            for board in boards:
                images = (board.image(symmetry) for symmetry in case.group)
                image = next((each for each in images if holds(yes, each)), None)
                (left if image else right).append(image or board)
            return walk(yes, left, steps, ends) + walk(no, right, steps, ends)
        case ["empty"]:
            assert not boards
            return 0
        case ["bound", i, *_]:
            candidate = layout.candidates[i]
            for end in ends:
                low, high = (dict(zip(layout.shapes, side, strict=True)) for side in end)
                for board in boards:
                    extra = sum(high[layout.shape[n]] for n in board.members - candidate)
                    assert extra <= sum(low[layout.shape[n]] for n in candidate - board.members)
            return len(boards)


def walk_trees(r, steps, boards, is_wanted):
    steps, walked = iter(steps), 0
    for step in steps:
        if step[0] == "tree" and is_wanted(step[1]):
            assert walk(every_board(labelled(r)), boards, steps, step[3:]) == len(boards)
            walked += 1
    return walked


def test_real_boards_pass_through_every_tree_at_three():
    assert walk_trees(3, made(3)[1], sample(3, 60), lambda name: True) > 20


def test_real_boards_pass_through_the_largest_and_the_last_stored_tree():
    names = {"t=0 tied=14 sizes=34", "t>=11"}
    assert walk_trees(4, certificate(stored_path(4))[1], sample(4, 20), names.__contains__) == 2
