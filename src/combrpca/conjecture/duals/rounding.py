"""From the floating-point prices of a linear program to a dual in whole numbers.

A *dual* is `[matchings, parts, rests]`, as docs/reference/certificates.md describes. The prices of
the matchings are rounded up. That leaves some orbits with a negative value, the *sinks*. A maximum
flow then fills them from the orbits with a positive value that imply them, the *sources*.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

from combrpca.conjecture.duals.program import Program
from combrpca.numeric.arrays import Floats, Indices

NO_PRICE = 1e-3
"""A price below this, in the whole numbers of a bracket, is the solver's noise."""


class _Move(NamedTuple):
    amount: int
    source: int
    sink: int


def whole_dual(program: Program, gains: Indices, prices: Floats, most: int) -> list[Any] | None:
    """A dual by which no board of the case gains more than `most`, if rounding leaves one."""
    case = program.case
    priced = np.flatnonzero(prices > NO_PRICE)
    matchings, amounts = program.matchings[priced], np.ceil(prices[priced]).astype(np.int64)
    values = gains.copy()
    np.subtract.at(values, matchings, amounts[:, None])
    orbit_values = program.by_orbit(values).astype(np.int64)

    moves = sorted(_largest_flow(program, orbit_values))
    bound = case.r * amounts.sum() + values[case.inside].sum() + orbit_values.clip(min=0).sum()
    moved = np.cumsum([0, *(move.amount for move in moves)])
    slack = most - bound + moved[-1]
    if slack < 0:
        return None
    needless = np.count_nonzero(moved[1:] <= slack)
    parts, rests = _written(moves[needless:], case.leaders)
    return [np.column_stack([amounts, matchings]).tolist(), parts, rests]


def _largest_flow(program: Program, values: Indices) -> list[_Move]:
    count = len(values)
    start, end = count, count + 1
    sources, sinks = np.flatnonzero(values > 0), np.flatnonzero(values < 0)
    tails, heads = [np.full(len(sources), start), sinks], [sources, np.full(len(sinks), end)]
    capacities = [values[sources], -values[sinks]]

    is_source = program.is_free & np.isin(program.column_of, sources)
    implying = {}
    for sink in sinks:
        others = np.arange(len(is_source)) != program.orbits[sink]
        sets = np.flatnonzero(is_source & (program.case.arcs.lowered(others) < 1))
        columns, first = np.unique(program.column_of[sets], return_index=True)
        implying[sink] = columns, sets[first]
        tails.append(columns)
        heads.append(np.full(len(columns), sink))
        capacities.append(values[columns])

    arcs = tuple(np.concatenate(ends).astype(np.int32) for ends in (tails, heads))
    network = sparse.csr_array((np.concatenate(capacities).astype(np.int32), arcs), (end + 1,) * 2)
    flow = maximum_flow(network, start, end).flow.tocoo()
    moves = []
    for tail, head, amount in zip(flow.row, flow.col, flow.data.tolist(), strict=True):
        if amount > 0 and tail != start and head != end:
            columns, sets = implying[head]
            source = sets[np.searchsorted(columns, tail)]
            moves.append(_Move(amount, int(source), int(program.orbits[head])))
    return moves


def _written(moves: list[_Move], leaders: Indices) -> tuple[list[list[int]], list[list[int]]]:
    """The largest move from each orbit takes all that is left there, and so needs no amount."""
    largest = {leaders[move.source]: move for move in sorted(moves)}
    parts = [list(move) for move in moves if move != largest[leaders[move.source]]]
    sources_of = defaultdict(list)
    for move in largest.values():
        sources_of[move.sink].append(move.source)
    rests = [
        [sink, *np.diff(sorted(sources), prepend=0).tolist()]
        for sink, sources in sorted(sources_of.items())
    ]
    return parts, rests
