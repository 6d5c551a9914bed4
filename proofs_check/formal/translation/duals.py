"""The steps of a certificate of duals, in the form of Duals/DualChecker.v."""

import re
from collections.abc import Iterator
from math import comb
from typing import Any

from proofs_check.container import MAX_NUMBER, RejectedError, listed, whole_number
from proofs_check.duals.labelled import Labelled
from proofs_check.duals.reading import Move, Price, read_dual, read_end, read_point, read_set
from proofs_check.formal.translation.trees import Step, tree_step

Cell = tuple[int, int]
"""A point as Coq names it: its place in its block, from 0, and the block, of which D is 0."""


class DualSteps:
    """A set keeps its number, and the driver looks it up in `sets`."""

    def __init__(self, r: int, least_k: int) -> None:
        self.r = r
        self.least_k = least_k
        self.board = board = Labelled(r)
        self.cells: dict[int, Cell] = {
            point: (place, number)
            for number, block in enumerate([board.missing, *board.blocks])
            for place, point in enumerate(block)
        }
        self.sets = [  # Coq lists the cells of a set block by block.
            [cell for point, cell in self.cells.items() if point in points] for points in board.sets
        ]

    def read(self, step: Any) -> Step:
        match step:
            case ["small", k, steps]:
                set_count = comb(self.r * whole_number(k, "a small k", 2, self.least_k - 1), self.r)
                listed(steps, "the steps of a small k")
                return "Small", k, [tree_step(each, set_count) for each in steps]
            case ["tree", str(name), scale, far, near]:
                whole_number(scale, "the scale", 1, MAX_NUMBER)
                return "Begin", self._name(name), scale, self._end(far), self._end(near)
            case ["split", "member", number]:
                return "SplitMember", read_set(self.board, number)
            case ["split", "below", low, high]:
                return "SplitBelow", self._cell(low), self._cell(high)
            case ["cut", first, *others]:
                cut = read_set(self.board, first)
                return "CutOut", cut, [read_set(self.board, number) for number in others]
            case ["empty"]:
                return ("NoBoard",)
            case ["bound", i, far, near]:
                candidate = whole_number(i, "a candidate", 1, self.r) - 1
                return "Bound", candidate, list(self._changes(far)), list(self._changes(near))
        raise RejectedError("not a step")

    def _name(self, name: str) -> list[int]:
        """Its t and, for a corner, the tight constraints as Duals/Weightings.v numbers them."""
        if tail := re.fullmatch("t>=([0-9]{1,9})", name):
            return [int(tail[1])]
        corner = re.fullmatch("t=([0-9]{1,9}) tied=([1-9]+) sizes=([1-9]+)", name)
        if corner is None:
            raise RejectedError(f"{name!r:.60} is not a weighting")
        t, tied, sizes = corner.groups()
        zero_factors = [n for n in range(self.r) if str(n + 1) not in sizes]
        return [int(t), *(int(i) - 1 for i in tied), *(self.r + n for n in zero_factors)]

    def _end(self, value: Any) -> list[tuple[int, ...]]:
        """Each shape with its two numbers. Coq counts the columns from 0."""
        low, high = read_end(self.board, value)
        return [
            (*shape._replace(column=shape.column - 1), low[shape], high[shape])
            for shape in self.board.shapes
        ]

    def _changes(self, dual: Any) -> Iterator[Step]:
        for change in read_dual(self.board, dual):
            match change:
                case Price(amount, matching):
                    yield "Price", amount, matching
                case Move(None, source, sink):
                    yield "Rest", source, sink
                case Move(given, source, sink):
                    yield "Part", given, source, sink

    def _cell(self, value: Any) -> Cell:
        return self.cells[read_point(self.board, value)]
