"""Whole numbers that bracket a weighting for every m at once.

As m grows from `least`, e = (least - r + 1) / (m - r + 1) falls from 1 towards 0, and each weight
is nearly linear in e. A *bracket* has two *ends*, for e = 0 and e = 1. Each has a low and a high
number for each shape, and the weights lie between the lines that join the lows and the highs.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from combrpca.conjecture.duals.layout import layout
from combrpca.conjecture.duals.weights import Weighting

TOTAL = 2**20
"""About what a candidate weighs. Rounding 5,035 weights then changes that by under 0.5%."""


class End(NamedTuple):
    low: list[int]
    high: list[int]


class Bracket(NamedTuple):
    """`scale` is the number that stands for the `unit` of a weighting."""

    scale: int
    ends: tuple[End, End]


def fit(r: int, least: int, weighting: Weighting) -> Bracket:
    """A bracket that is as tight as can be at e = 0. Sets that no board holds get zeros."""
    board = layout(r)
    counts = board.count_by_shape(board.candidates[0])
    total = sum(count * weight[0] for count, weight in zip(counts, weighting.most, strict=True))
    scale = int((TOTAL * weighting.unit[0] / total).ceil())

    far, near = End([], []), End([], [])
    span = least - r + 1
    for shape, lower, upper in zip(board.shapes, weighting.least, weighting.most, strict=True):
        factor = scale if shape.is_possible() else 0
        low = _line_below(list(_points(factor * lower, weighting.unit, span)))
        negated = _line_below(list(_points(-factor * upper, weighting.unit, span)))
        for end, low_end, negated_end in zip((far, near), low, negated, strict=True):
            end.low.append(low_end)
            end.high.append(-negated_end)
    return Bracket(scale, (far, near))


def _points(weight: fmpq_poly, unit: fmpq_poly, span: int) -> Iterator[tuple[fmpq, fmpq]]:
    """Points (e, value). A line below them all is below weight / unit, coefficient by coefficient.

    Since e = span / (x + span), the line through (0, a) and (1, b) is (a x + b span) / (x + span).
    """
    denominator = fmpq_poly([span, 1])
    above, below = weight * denominator, unit * denominator
    for power in range(below.length()):
        yield span * unit[power] / below[power], above[power] / below[power]


def _line_below(points: list[tuple[fmpq, fmpq]]) -> tuple[int, int]:
    """Its whole values at e = 0 and e = 1."""
    start = int(min(value for e, value in points if e == 0).floor())
    return start, start + int(min((value - start) / e for e, value in points if e > 0).floor())
