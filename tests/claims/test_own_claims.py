"""A user's claims, run by `verify`."""

import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import sympy as sp

from combrpca import (
    Claim,
    InputError,
    Runner,
    case,
    check_conjecture,
    dominant,
    ledger_instances,
    match,
    variant,
    verify,
)


def only_row(claim, **options):
    (row,) = verify([claim], **options).claims
    return row


def test_own_claims_follow_the_ids_that_they_are_mixed_with():
    true = Claim.for_all("cases", lambda s, t: t < s)
    false = Claim.for_all("cases", lambda d, k: d + k < 7)
    ledger = verify([true, "worked-matrix", false])
    assert [(row.id, row.status, row.origin) for row in ledger.claims] == [
        ("worked-matrix", "holds-on-range", "paper"),
        ("claim", "holds-on-range", "user"),
        ("claim", "refuted", "user"),
    ]
    assert ledger.claims[1].cases == 36
    assert repr(ledger.claims[2]) == "<LedgerRow: claim: refuted at d = 4, k = 3>"


def test_the_instances_go_straight_into_the_functions():
    subspace, family, where = (ledger_instances(kind)[40] for kind in KINDS)
    assert dominant(subspace["basis"], s=subspace["s"], t=subspace["t"]).total > 0
    assert match(family["family"], s=family["s"]).matched in (True, False)
    assert check_conjecture(**where).verdict == "holds"


KINDS = "subspaces", "families", "cases"


@pytest.mark.parametrize("kind", KINDS)
def test_a_claim_sees_every_instance_of_its_level(kind):
    for thorough in (False, True):
        seen = []
        claim = Claim.for_all(kind, lambda seen=seen, **values: seen.append(values) is None)
        assert only_row(claim, thorough=thorough).passed
        listed = ledger_instances(kind, thorough=thorough)
        assert set(map(repr, seen)) == set(map(repr, listed))
    assert len(listed) > len(ledger_instances(kind))


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (np.True_, "holds-on-range"),
        (sp.false, "refuted"),
        (case(False, why=3), "refuted"),
        (case(True, informative=False), "unknown"),
        (None, "unknown"),
        (match([[0], [0]], 1), "unknown"),
        (iter([False]), "unknown"),
        ([False], "unknown"),
    ],
)
def test_only_a_truth_value_decides(answer, status):
    assert only_row(Claim.for_all("cases", lambda d: answer)).status == status


def test_a_named_function_gives_the_id_the_statement_and_the_variants():
    def small(d, limit=8):
        """d is small."""
        return d <= limit

    claim = Claim.for_all("cases", small)
    assert (claim.id, claim.statement) == ("small", "d is small.")
    assert claim.run(changed=variant("tighter", limit=5)).counterexample == {"d": "6"}


def test_a_claim_with_an_id_of_the_ledger_makes_no_finding():
    ledger = verify(Claim.for_all("cases", lambda d: True, id="conjecture-1-stored"))
    assert (ledger.passed, ledger.findings) == (True, ())


def test_a_claim_that_cannot_be_pickled_runs_here():
    lock = threading.Lock()
    claim = Claim.for_all("cases", lambda d: not lock.locked())
    assert verify([claim, claim]).passed
    with pytest.raises(InputError, match="cannot be sent"):
        verify([claim], runner=Runner(workers=1, time_limit=60))


def test_a_time_limit_stops_an_own_claim():
    claim = Claim.for_all("cases", lambda d: time.sleep(600))
    assert only_row(claim, runner=Runner(workers=1, time_limit=0.5)).status == "unknown"


def test_a_claim_defined_in_main_reaches_a_worker():
    script = (
        "from combrpca import Claim, Runner, verify\n"
        "def small(d): return d < 5\n"
        "runner = Runner(workers=1, time_limit=100)\n"
        "print(verify(Claim.for_all('cases', small), runner=runner).claims[0].counterexample)"
    )
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert finished.stdout == "{'d': '5'}\n", finished.stderr


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Claim.for_all("graphs", lambda d: True), "kind must be"),
        (lambda: Claim.for_all("subspaces", lambda U: True), "from basis, d, k, s, t"),
        (lambda: Claim.for_all("families", lambda family, k: True), "from family, d, s"),
        (lambda: Claim.for_all("cases", True), "must be a function"),
        (lambda: Claim(id="x", method="guessed"), "method must be"),
        (lambda: verify([lambda d: True]), "Claim.for_all"),
        (lambda: verify(10), "names and Claim objects"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
