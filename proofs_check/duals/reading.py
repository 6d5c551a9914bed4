"""The parts of a step, as docs/reference/certificates.md gives them. Only their form is checked."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from proofs_check.container import MAX_NUMBER, listed, whole_number, whole_numbers
from proofs_check.duals.labelled import Labelled, Shape


class End(NamedTuple):
    """One end of a bracket."""

    low: dict[Shape, int]
    high: dict[Shape, int]


class Price(NamedTuple):
    amount: int
    matching: list[int]


class Move(NamedTuple):
    """With no `amount`, it takes the whole value of its source, if that is positive."""

    amount: int | None
    source: int
    sink: int


def read_set(board: Labelled, value: Any) -> int:
    return whole_number(value, "the number of a set", 0, len(board.sets) - 1)


def read_point(board: Labelled, value: Any) -> int:
    return whole_number(value, "a point", 0, len(board.points) - 1)


def read_end(board: Labelled, value: Any) -> End:
    shapes = board.shapes
    low, high = (
        whole_numbers(each, "a side of a bracket", -MAX_NUMBER, len(shapes))
        for each in listed(value, "an end of a bracket", 2)
    )
    return End(dict(zip(shapes, low, strict=True)), dict(zip(shapes, high, strict=True)))


def read_dual(board: Labelled, value: Any) -> Iterator[Price | Move]:
    """Its changes, in the order in which they apply. No amount is negative."""
    matchings, parts, rests = (
        listed(each, "a part of a dual") for each in listed(value, "a dual", 3)
    )
    for entry in matchings:
        price, *matching = whole_numbers(entry, "a priced matching", 0, board.r + 2)
        yield Price(price, [read_set(board, number) for number in matching])
    for entry in parts:
        amount, source, sink = whole_numbers(entry, "a part", 0, 3)
        yield Move(amount, read_set(board, source), read_set(board, sink))
    for entry in rests:
        numbers = whole_numbers(entry, "a list of rests", 0)
        sink = read_set(board, numbers[0] if numbers else None)
        for source in accumulate(numbers[1:]):
            yield Move(None, read_set(board, source), sink)
