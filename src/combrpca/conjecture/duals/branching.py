"""Choosing the questions of a tree.

A good question takes much weight from the shares that stand in the way, in both its cases, and
keeps much of the group, since a program has one variable for each orbit. The constants here change
only the size of a tree and the time to find it.
"""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from combrpca.conjecture.duals.bounding import Obstacle
from combrpca.conjecture.duals.cases import Case, Question, Step
from combrpca.conjecture.duals.layout import mask_of

UNDECIDED = 0.02
"""A set is worth asking about if its share is at least this far from 0 and from 1."""
SETS_TRIED, PAIRS_TRIED = 12, 4
"""So many of the questions that look best are judged again, with the cuts that they bring."""
LEAST_LOSS, AMPLE_LOSS = 1e-6, 0.25
"""Losses count within this range. A case that loses a quarter of its weight closes anyway."""
SYMMETRY_POWER = 1.5
"""A score grows with this power of the size of the group that is kept."""
ORDER_DISCOUNT = 0.1
"""A program recovers from a loss more easily if the loss came from the order of two points."""


def settled(case: Case) -> tuple[Case, list[Step]]:
    """Make the cuts, and deny each question whose own case is plainly empty."""
    case, steps = case.with_cuts()
    while not case.is_empty():
        for question in _doubtful_questions(case):
            refuted, refuting_cuts = case.assuming(question).with_cuts()
            if refuted.is_empty():
                case, cuts = case.denying(question).with_cuts()
                steps += [["split", *question], *refuting_cuts, ["empty"], *cuts]
                break
        else:
            break
    return case, steps


def best_question(case: Case, obstacle: Obstacle) -> Question | None:
    """None if the obstacle is a whole board, which no question can remove."""
    is_undecided = np.abs(obstacle.shares - 0.5) < 0.5 - UNDECIDED
    sets = np.unique(case.leaders[is_undecided]).tolist()
    pairs = list(_order_questions(case, with_missing=True))
    if not sets and not pairs:
        pairs = list(_order_questions(case, with_missing=False))

    sets.sort(key=lambda number: -_rough_score(case, number, obstacle))
    pairs.sort(key=lambda question: -_score(case, question, obstacle, with_cuts=False))
    shortlist = [["member", number] for number in sets[:SETS_TRIED]] + pairs[:PAIRS_TRIED]
    return max(
        shortlist, key=lambda each: _score(case, each, obstacle, with_cuts=True), default=None
    )


def _doubtful_questions(case: Case) -> Iterator[Question]:
    """Orders that put two disjoint members in a block and D, and then sets of impossible shape."""
    board = case.board
    for question in _order_questions(case, with_missing=True):
        assumed = case.assuming(question)
        points = mask_of(board.blocks[min(question[1:]) // case.r] + board.missing)
        members = board.masks[assumed.inside & (board.masks & ~points == 0)]
        if assumed.is_empty() or np.any(members[:, None] & members == 0):
            yield question
    impossible = ~board.is_possible & ~case.outside
    yield from (["member", number] for number in np.unique(case.leaders[impossible]).tolist())


def _order_questions(case: Case, with_missing: bool) -> Iterator[Question]:
    """One from each orbit of the open pairs, either with a point of D or with none."""
    images = case.board.point_images[case.group]
    for low, high in permutations(range(case.board.points), 2):
        is_open = not (case.order[high] >> low & 1 or case.order[low] >> high & 1)
        is_wanted = is_open and with_missing == (max(low, high) in case.board.missing)
        if is_wanted and [low, high] == min(images[:, [low, high]].tolist()):
            yield ["below", low, high]


def _rough_score(case: Case, number: int, obstacle: Obstacle) -> float:
    """Much quicker than `_score`, since it builds no case."""
    shares, weights, _ = obstacle
    implied = case.arcs.raised(np.arange(len(shares)) == number)
    implying = 1 - case.arcs.lowered(case.leaders != number)
    kept = np.count_nonzero(case.board.set_images[case.group, number] == number)
    losses = weights @ (implied * (1 - shares)), weights @ (implying * shares)
    return float(np.prod(losses) * kept**SYMMETRY_POWER)


def _score(case: Case, question: Question, obstacle: Obstacle, with_cuts: bool) -> float:
    yes, no = case.assuming(question), case.denying(question)
    if with_cuts:
        yes, no = yes.with_cuts()[0], no.with_cuts()[0]
    if yes.is_empty():
        return np.inf  # The other case keeps the whole group, so this costs nothing.
    score = _loss(yes, obstacle) * _loss(no, obstacle)
    if question[0] == "below":
        score *= ORDER_DISCOUNT
    return float(score * len(yes.group) ** SYMMETRY_POWER)


def _loss(case: Case, obstacle: Obstacle) -> float:
    """The weight by which the shares would have to move to fit the case."""
    if case.is_empty():
        return AMPLE_LOSS
    shares, weights, _ = obstacle
    lowered = case.arcs.lowered(np.where(case.outside, 0, shares))
    moved = shares - lowered + np.where(case.inside, 1 - shares, 0)
    return float(np.clip(weights @ moved, LEAST_LOSS, AMPLE_LOSS))
