"""The search for duals. tests/checker/duals has the checker accept what it finds."""

from itertools import combinations

import numpy as np
import pytest

from combrpca import Runner
from combrpca.conjecture.duals import search
from combrpca.conjecture.duals.brackets import fit
from combrpca.conjecture.duals.cases import Case
from combrpca.conjecture.duals.layout import layout
from combrpca.conjecture.duals.matchings import Cheapest
from combrpca.conjecture.duals.search import bound_boards
from combrpca.conjecture.duals.weights import Weights
from proofs_check.container import RejectedError
from proofs_check.duals import steps as duals


def test_the_cheapest_matching_of_each_set():
    board, chance = layout(3), np.random.default_rng(0)
    costs = chance.random(len(board.masks))
    triples = np.flatnonzero(board.sizes == 3).tolist()
    least = np.ones(len(costs))
    for chosen in combinations(triples, 3):
        first, second, third = (int(board.masks[number]) for number in chosen)
        if not (first & second or first & third or second & third):
            matching = [*chosen, board.number[2**11 - 1 - first - second - third]]
            rest = costs[matching].sum() - costs[matching]
            least[matching] = np.minimum(least[matching], rest)
    cheapest = Cheapest(3, costs)
    assert cheapest.beside == pytest.approx(least, abs=1e-6)
    for number in np.flatnonzero(least < 0.99):
        first, *others = matching = cheapest.matching(number)
        assert (first, board.holds[matching].sum(axis=0).tolist()) == (number, [1] * 11)
        assert costs[others].sum() == pytest.approx(least[number], abs=1e-6)


def test_a_bracket_that_is_too_wide_gives_no_certificate():
    assert bound_boards(2, least_k=3, tail=1, runner=Runner(workers=0)) is None


def test_a_search_resumes(tmp_path, monkeypatch):
    first = bound_boards(2, 4, 2, Runner(workers=0, work_dir=tmp_path))
    monkeypatch.delattr(search, "Program")
    assert bound_boards(2, 4, 2, Runner(workers=0, work_dir=tmp_path)) == first


def test_workers_find_the_same_trees():
    assert bound_boards(2, 4, 2, Runner(workers=2)) == bound_boards(2, 4, 2, Runner(workers=0))


def test_a_tree_at_four_is_found_and_passes():
    tail = Weights(4, 23).tail(11)
    scale, ends = fit(4, 23, tail)
    ends = [list(end) for end in ends]
    steps = [["tree", tail.name, scale, *ends]]
    nodes = [{"r": 4, "ends": ends, "path": "", "case": Case.root(4).as_json(), "matchings": []}]
    while nodes:
        node = nodes.pop()
        result = search.solve(node)
        steps += result["steps"]
        nodes += reversed(search._children(node, result))
    header = {"claim": "Conjecture 1", "r": 4, "least_k": 24, "tail": 11}
    with pytest.raises(RejectedError, match="at the end: no tree covers the weighting t=0"):
        duals.check(header, enumerate(steps, 2))
