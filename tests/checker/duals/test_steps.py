"""The checker of duals accepts whole certificates, and rejects damaged ones."""

import copy
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import proofs_check
from combrpca import Runner, prove
from combrpca.certificates import stored_path
from combrpca.conjecture.duals.search import bound_boards
from proofs_check import container
from proofs_check.container import PastLimitError, RejectedError
from proofs_check.duals import steps as duals
from tests.checker.test_tree import damage, places

SAMPLE = Path(__file__).parent / "duals-r2.jsonl"
PRICED_SAMPLE = SAMPLE.with_name("duals-r3.jsonl.xz")
"""Written from `made(2)` and `made(3)`. Every later release must accept them."""


def certificate(path=SAMPLE):
    header, lines = container.read(path)
    return header, [step for _, step in lines]


@cache
def made(r):
    """The smaller r, proved again by duals. Do not change what this returns."""
    least_k, tail = {2: (4, 2), 3: (8, 5)}[r]
    header, steps = bound_boards(r, least_k, tail, Runner(workers=0))
    proofs = {k: prove(r, k, runner=Runner(workers=0)) for k in range(2, least_k)}
    return header, [["small", k, proof.certificate.steps] for k, proof in proofs.items()] + steps


def check(header, steps):
    return duals.check(header, enumerate(steps, 2))


def rejected(header, steps, cause):
    with pytest.raises(RejectedError, match=cause):
        check(header, steps)
    return True


def replaced(steps, place, step):
    return [*steps[:place], step, *steps[place + 1 :]]


def trees_of(steps):
    starts = places(steps, "tree")
    spans = zip(starts, [*starts[1:], len(steps)], strict=True)
    return {steps[start][1]: steps[start:end] for start, end in spans}


@pytest.mark.parametrize(("r", "path"), [(2, SAMPLE), (3, PRICED_SAMPLE)])
def test_the_samples_are_accepted_with_nothing_installed(r, path):
    command = [sys.executable, "-I", "-S", str(Path(proofs_check.__file__).parent), str(path)]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert printed.endswith(f"valid: Conjecture 1 holds for s - t = {r} and every k, d and t\n")


@pytest.mark.parametrize("r", [2, 3])
def test_the_smaller_r_are_proved_again(r):
    assert check(*made(r)) == f"Conjecture 1 holds for s - t = {r} and every k, d and t"


def test_dropped_and_added_steps():
    header, steps = certificate()
    for name in ("small", "tree", "split", "empty", "bound"):
        for place in places(steps, name):
            assert rejected(header, steps[:place] + steps[place + 1 :], "line|at the end")
    assert rejected(header, [step for step in steps if step[0] != "cut"], "line")
    for place in range(len(steps)):
        assert rejected(header, steps[:place], "at the end")
    assert rejected(header, [*steps, ["empty"]], "not a step that can stand here")


def test_every_weighting_needs_a_tree_of_its_own():
    header, steps = made(3)
    starts = places(steps, "tree")
    for start, end in zip(starts[::5], [*starts[1:], len(steps)][::5], strict=True):
        name = steps[start][1]
        assert rejected(header, steps[:start] + steps[end:], f"covers the weighting {name}")
    assert rejected(header, steps + steps[starts[-1] :], "not a weighting that still needs a tree")


def test_a_case_that_has_boards_is_not_empty():
    header, steps = certificate()
    for place in places(steps, "split") + places(steps, "bound"):
        assert rejected(header, [*steps[:place], ["empty"]], "not shown to be empty")


def test_a_bound_needs_the_impossible_shapes_ruled_out():
    header, steps = made(3)
    start = places(steps, "tree")[0]
    assert rejected(header, [steps[start], steps[places(steps, "bound")[0]]], "impossible shape")


@pytest.mark.parametrize("end", [3, 4])
@pytest.mark.parametrize(("side", "change"), [(0, 1), (1, -1)])
def test_a_narrower_bracket_is_rejected(end, side, change):
    header, steps = certificate()
    for start in places(steps, "tree"):
        largest = max(range(len(steps[start][end][side])), key=steps[start][end][1].__getitem__)
        step = copy.deepcopy(steps[start])
        step[end][side][largest] += 2 * change
        assert rejected(header, [step], "the bracket does not hold")


def test_a_bracket_does_not_reach_further_than_it_was_made_for():
    header, steps = made(3)
    trees = steps[places(steps, "tree")[0] :]
    assert rejected(header | {"least_k": 7}, trees, "the bracket does not hold")
    assert rejected(header | {"tail": 4}, trees, "not a weighting")


@pytest.mark.parametrize(
    ("dual", "cause"),
    [
        ([[[1, 0, 0, 1]], [], []], "not 3 disjoint sets"),
        ([[[1, 0, 1]], [], []], "a list of 4 items"),
        ([[[-1, 0, 1, 2]], [], []], "at least 0"),
        ([[[0.5, 0, 1, 2]], [], []], "integers"),
        ([[[1, 0, 1, 15]], [], []], "at most 14"),
        ([[], [[1, 0, 1]], []], "the set 0 does not imply the set 1"),
        ([[], [[-1, 1, 0]], []], "at least 0"),
        ([[], [], [[1, 0]]], "the set 0 does not imply the set 1"),
        ([[], [], [[0, 1, 14]]], "at most 14"),
        ([[], [], [[]]], "the number of a set"),
        ([[], []], "a list of 3 items"),
    ],
)
@pytest.mark.parametrize("end", [2, 3])
def test_a_false_dual(dual, cause, end):
    header, steps = certificate()
    place = places(steps, "bound")[0]
    assert rejected(header, replaced(steps, place, replaced(steps[place], end, dual)), cause)


@pytest.mark.parametrize("end", [2, 3])
def test_each_end_needs_its_dual(end):
    header, steps = certificate(PRICED_SAMPLE)
    priced = [place for place in places(steps, "bound") if steps[place][end][0]]
    for place in priced[0], priced[-1]:
        step = replaced(steps[place], end, [[], [], []])
        assert rejected(header, replaced(steps, place, step), f"line {place + 2}: .*excess")


def test_a_price_must_be_paid():
    header, steps = certificate()
    place = places(steps, "bound")[0]
    free_lunch = [[[10**9, 0, 2, 4]], [], []]
    step = replaced(steps[place], 2, free_lunch)
    assert rejected(header, replaced(steps, place, step), "leaves an excess")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (["cut", 4, 5, 0], "not 3 disjoint sets"),
        (["cut", 4, 5], "not 3 disjoint sets"),
        (["cut", 4, 0, 2], "not all known to be members"),
        (["split", "member", True], "the number of a set"),
        (["split", "below", 0, -1], "a point"),
        (["split", "below", 5, 0], "at most 4"),
        (["split", "above", 0, 1], "not a step"),
    ],
)
def test_a_false_step(step, cause):
    header, steps = certificate()
    assert rejected(header, [steps[places(steps, "tree")[0]], step], cause)


@pytest.mark.parametrize(
    "change",
    [{"claim": "Lemma 9"}, {"r": 1}, {"least_k": 2}, {"tail": 3}, {"tail": -1}, {"tail": None}],
)
def test_a_false_header(change):
    header, steps = certificate()
    assert rejected(header | change, steps, "line 1")


@pytest.mark.parametrize(
    "change", [{"r": 5, "least_k": 9}, {"least_k": 10**9}, {"least_k": 40, "tail": 31}]
)
def test_a_header_past_the_limits(change):
    header, steps = certificate()
    with pytest.raises(PastLimitError):
        check(header | change, steps)


def test_too_many_open_cases():
    header, steps = certificate()
    with pytest.raises(PastLimitError, match="open"):
        check(header, [steps[places(steps, "tree")[0]]] + [["split", "member", 0]] * 1000)


@pytest.fixture(scope="module")
def stored_trees():
    """The header of the stored certificate for r = 4, and the steps of each tree by its name."""
    header, steps = certificate(stored_path(4))
    return header, trees_of(steps)


@pytest.mark.parametrize("i", [1, 2, 3, 4])
def test_the_stored_proof_needs_every_candidate(stored_trees, i):
    header, trees = stored_trees
    steps = trees["t>=11"]
    assert rejected(header, steps, "at the end: no tree covers")  # The tree itself passes.
    for other in {1, 2, 3, 4} - {i}:
        without = [replaced(s, 1, other) if s[:2] == ["bound", i] else s for s in steps]
        assert rejected(header, without, f"excess of .* over candidate {other}")


@pytest.mark.parametrize("part", [0, 2])
def test_the_stored_proof_needs_its_duals(stored_trees, part):
    header, trees = stored_trees
    steps = trees["t=0 tied=14 sizes=34"]
    place = next(at for at in places(steps, "bound") if steps[at][3][2])
    step = replaced(steps[place], 3, replaced(steps[place][3], part, []))
    assert rejected(header, replaced(steps, place, step), f"line {place + 2}: .*excess")


@settings(max_examples=300)
@given(st.data())
def test_no_damage_crashes_the_checker_or_does_without_a_candidate(data):
    header, steps = certificate()
    for _ in range(data.draw(st.integers(1, 3))):
        damage(data, steps)
    is_bound = [type(step) is list and step[:2] == ["bound", 2] for step in steps]
    only_first = [replaced(s, 1, 1) if b else s for s, b in zip(steps, is_bound, strict=True)]
    assert rejected(header, only_first, "line|at the end")
