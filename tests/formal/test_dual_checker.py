"""The verified checker of duals agrees with the Python checker."""

import json
import random
from collections import Counter

import pytest

from combrpca import check
from combrpca.certificates import stored_path
from combrpca.errors import TooLargeError
from combrpca.formal.building import built
from combrpca.formal.checker import check_formally
from proofs_check.formal.assumptions import run_coq
from tests.checker.duals.test_steps import PRICED_SAMPLE, SAMPLE, certificate, replaced, trees_of
from tests.checker.test_tree import places
from tests.formal.test_checker import damage

pytestmark = pytest.mark.usefixtures("coq")


def test_the_theorem_is_about_the_conjecture_as_stated():
    statement = (
        "forall r least_k tail steps,"
        " DualChecker.check_duals r least_k tail steps = DualChecker.EveryK ->"
        " forall k, is_true (ssrnat.leq 2 k) -> Combrpca.Statements.conjecture_1 r k"
    )
    script = f"From Combrpca Require Theorems. Check (Theorems.dual_checker_holds : {statement})."
    assert run_coq(script, built("Theorems.vo")).startswith("Theorems.dual_checker_holds")


@pytest.mark.parametrize(("r", "path"), [(2, SAMPLE), (3, PRICED_SAMPLE)])
def test_the_samples_are_accepted(r, path, cli):
    printed = cli("check", "--formal", path).out
    assert printed == f"{path}: valid: Conjecture 1 holds for s - t = {r} and every k, d and t\n"


def test_every_weighting_and_every_small_k_is_needed(write):
    header, steps = certificate()
    for name, tree in trees_of(steps).items():
        start = steps.index(tree[0])
        reason = check_formally(write([header, *steps[:start], *steps[start + len(tree) :]])).reason
        assert reason.startswith("at the end: no bracket holds")
        assert reason.replace(" ", "").endswith(name.split()[0])
    for place in places(steps, "small"):
        reason = check_formally(write([header, *steps[:place], *steps[place + 1 :]])).reason
        assert reason == f"at the end: no trees cover k = {steps[place][1]}"


@pytest.mark.parametrize("change", [{"least_k": 7}, {"tail": 4}, {"tail": 6}])
def test_the_brackets_reach_no_further_than_they_were_made_for(write, change):
    header, steps = certificate(PRICED_SAMPLE)
    trees = steps[places(steps, "tree")[0] :]
    assert "no bracket holds" in check_formally(write([header | change, *trees])).reason


def test_a_stored_tree_at_four_needs_every_candidate(write):
    """The whole file takes minutes: scripts/benchmarks/formal.py checks that."""
    header, steps = certificate(stored_path(4))
    tree = trees_of(steps)["t>=11"]
    assert check_formally(write([header, *tree])).reason.endswith("some weighting of t = 0")
    for i in (1, 2, 3, 4):
        without = [replaced(s, 1, i % 4 + 1) if s[:2] == ["bound", i] else s for s in tree]
        assert "excess" in check_formally(write([header, *without])).reason


def test_a_header_past_the_limits_is_not_checked(write):
    header, _ = certificate()
    with pytest.raises(TooLargeError, match="takes on r <= 4"):
        check_formally(write([header | {"r": 5, "least_k": 9}]))


@pytest.mark.parametrize(("path", "trials"), [(SAMPLE, 400), (PRICED_SAMPLE, 30)])
def test_agreement_on_damaged_certificates(write, path, trials):
    original = json.dumps(certificate(path))
    outcomes = Counter()
    for seed in range(trials):
        header, steps = json.loads(original)
        damage(random.Random(seed), steps)
        damaged = write([header, *steps])
        verified, plain = check_formally(damaged), check(damaged)
        assert verified.statement == plain.statement, seed
        outcomes[verified.valid] += 1
    assert 0 < outcomes[True] < outcomes[False]
