"""Trying to close a case: one candidate must outweigh its boards at both ends of a bracket."""

from typing import Any, NamedTuple

import numpy as np

from combrpca.conjecture.duals.brackets import TOTAL, End
from combrpca.conjecture.duals.cases import Step
from combrpca.conjecture.duals.program import Program
from combrpca.conjecture.duals.rounding import whole_dual
from combrpca.numeric.arrays import Floats, Indices

MARGIN = 2e-3
"""The program counts every weight this much against us, which leaves room to round its prices."""
UNIT = 2**10
"""The solver's tolerances suit weights near 1, and a bracket's are near this."""
NO_EXCESS = 1e-9 * TOTAL
"""An excess below this is the solver's noise."""


class Obstacle(NamedTuple):
    """The `shares` that are hardest to bound, their `weights`, and the priced `matchings`."""

    shares: Floats
    weights: Floats
    matchings: Indices


def bound(program: Program, ends: list[End]) -> Step | Obstacle:
    """The step that closes the case, or what stands in the way."""
    board = program.case.board
    lows = np.array([low for low, _ in ends])[:, board.shape_of]
    highs = np.array([high for _, high in ends])[:, board.shape_of]
    in_candidate = board.candidates[:, None, :]
    gains = np.where(in_candidate, lows, highs)  # by candidate, end and set
    cautious = gains + np.where(in_candidate, -MARGIN, MARGIN) * np.abs(gains)
    limits = (cautious * in_candidate).sum(axis=2) + NO_EXCESS

    # Shares that a solve has found rule out candidates, with no solve of their own.
    found: list[Floats] = [program.case.inside.astype(np.float64)]
    duals: dict[tuple[int, int], list[Any] | None] = {}
    used: set[int] = set()
    while True:
        excess = cautious @ np.transpose(found) - limits[:, :, None]  # by candidate, end and find
        worst = excess.max(axis=2)
        for (i, end), dual in duals.items():
            if dual is None:
                worst[i, end] = np.inf
        i = int(worst.max(axis=1).argmin())
        untried = [end for end in reversed(range(len(ends))) if (i, end) not in duals]
        if duals and worst[i].max() > 0:  # Solve at least once, to have shares to split.
            break
        if not untried:
            return ["bound", i + 1, *(duals[i, end] for end in range(len(ends)))]

        end = untried[0]
        optimum = program.maximise(cautious[i, end] / UNIT, enough=limits[i, end] / UNIT)
        used.update(np.flatnonzero(optimum.prices > 0).tolist())
        duals[i, end] = None
        if optimum.value * UNIT > limits[i, end]:
            found.append(optimum.shares)
        else:
            most = int(gains[i, end] @ board.candidates[i])
            duals[i, end] = whole_dual(program, gains[i, end], optimum.prices * UNIT, most)

    hardest = excess.max(axis=1).min(axis=0).argmax()
    i = int(excess[:, :, hardest].max(axis=1).argmin())
    weights = np.abs(gains[i, excess[i, :, hardest].argmax()]) / TOTAL
    return Obstacle(found[hardest], weights, program.matchings[sorted(used)])
