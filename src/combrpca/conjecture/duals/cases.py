"""Cases: all the boards that agree with what is known of their order and their members.

A *question* is `["member", number]` or `["below", p, q]`. A case has a group, the permutations of
the blocks that leave it as it is. If some image of a question under that group is true of a board,
a copy of the board makes the question itself true. So a split has two cases: the question holds, or
none of its images does.

>>> root, question = Case.root(2), ["member", 1]
>>> yes, no = root.assuming(question), root.denying(question)
>>> yes.with_cuts()[0].is_empty(), no.is_empty(), len(no.group)
(True, False, 2)
"""

from functools import cached_property
from typing import Any, Self

import numpy as np

from combrpca.conjecture.duals import orders
from combrpca.conjecture.duals.layout import layout, mask_of
from combrpca.conjecture.duals.matchings import Cheapest
from combrpca.numeric.arrays import Indices, Mask

Question = list[Any]
Step = list[Any]


class Case:
    """Its boards hold the sets `inside` and none `outside`. Both take in all that closure adds."""

    def __init__(self, r: int, order: orders.Order, inside: Mask, outside: Mask) -> None:
        self.r = r
        self.board = layout(r)
        self.order = order
        self.arcs = orders.arcs_of(r, order)
        self.inside: Mask = self.arcs.raised(inside | orders.before_missing(r, order)) > 0
        self.outside: Mask = self.arcs.lowered(~outside) < 1

    @classmethod
    def root(cls, r: int) -> Self:
        board = layout(r)
        inside = board.family([mask_of(block) for block in board.blocks])
        outside = board.family([mask_of(board.missing)])
        return cls(r, orders.within_blocks(r), inside, outside)

    @classmethod
    def from_json(cls, r: int, value: list[Any]) -> Self:
        order, *families = value
        inside, outside = (np.array(list(digits)) == "1" for digits in families)
        return cls(r, tuple(order), inside, outside)

    def as_json(self) -> list[Any]:
        families = ("".join(np.where(each, "1", "0")) for each in (self.inside, self.outside))
        return [list(self.order), *families]

    def is_empty(self) -> bool:
        has_cycle = any(below >> point & 1 for point, below in enumerate(self.order))
        return has_cycle or bool(np.any(self.inside & self.outside))

    @cached_property
    def group(self) -> Indices:
        """The rows of the layout's permutations that leave the case as it is."""
        below = orders.as_matrix(self.order)
        images = zip(self.board.point_images, self.board.set_images, strict=True)
        return np.flatnonzero(
            [
                np.array_equal(below[np.ix_(points, points)], below)
                and np.array_equal(self.inside[sets], self.inside)
                and np.array_equal(self.outside[sets], self.outside)
                for points, sets in images
            ]
        )

    @cached_property
    def leaders(self) -> Indices:
        """For each set, the least number in its orbit."""
        return np.asarray(self.board.set_images[self.group].min(axis=0))

    def assuming(self, question: Question) -> "Case":
        order, inside = self.order, self.inside.copy()
        if question[0] == "below":
            order = orders.with_pair(order, *question[1:])
        else:
            inside[question[1]] = True
        return Case(self.r, order, inside, self.outside)

    def denying(self, question: Question) -> "Case":
        order, outside = self.order, self.outside.copy()
        if question[0] == "below":
            for low, high in self.board.point_images[self.group][:, question[1:]].tolist():
                order = orders.with_pair(order, high, low)
        else:
            outside[self.leaders == self.leaders[question[1]]] = True
        return Case(self.r, order, self.inside, outside)

    def with_cuts(self) -> tuple["Case", list[Step]]:
        """Put out each set that r members leave room for, and give the steps that show it."""
        if self.is_empty():
            return self, []
        cheapest = Cheapest(self.r, costs=~self.inside)
        is_cut = (cheapest.beside == 0) & ~self.outside
        if np.any(is_cut & self.inside):
            needed = np.flatnonzero(is_cut & self.inside)[:1]
        else:
            follows = np.zeros_like(is_cut)
            follows[self.arcs.tails[is_cut[self.arcs.heads]]] = True
            needed = np.unique(self.leaders[is_cut & ~follows])
        steps = [["cut", *cheapest.matching(each).tolist()] for each in needed]
        return Case(self.r, self.order, self.inside, self.outside | is_cut), steps
