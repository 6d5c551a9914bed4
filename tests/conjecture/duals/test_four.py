"""What `prove` and `check_conjecture` say at s - t = 4."""

from math import comb

import pytest

from combrpca import Runner, check_conjecture, prove
from combrpca.conjecture import every_k
from combrpca.conjecture import proof as proof_module
from combrpca.conjecture.duals import search

STATEMENT = "Conjecture 1 holds for s - t = 4 and every k, d and t"


def here():
    return Runner(workers=0)


def test_the_stored_proof_answers_every_case(monkeypatch, cli):
    """All in one test, since a process checks the stored certificate only once."""
    monkeypatch.delattr(search, "bound_boards")
    monkeypatch.delattr(proof_module, "grow")
    proof = prove(4, runner=here())
    assert (proof.verdict, proof.k, proof.statement) == ("holds", None, STATEMENT)
    assert proof.certificate.header["kind"] == "duals"
    assert cli("prove", "--r", 4, "--k", 24).out.startswith(f"{STATEMENT}.")

    for case, maximum in [
        ((100, 4, 24, 0), comb(95, 4)),
        ((10**6, 4, 1000, 0), comb(10**6, 4) - comb(10**6 - 999, 4)),
        ((4100, 50, 1000, 46), comb(3999, 50)),
    ]:
        decision = check_conjecture(*case)
        assert (decision.verdict, decision.rests_on) == ("holds", "certificate")
        assert decision.maximum == maximum


@pytest.mark.parametrize("i", [1, 2, 3, 4])
def test_with_one_candidate_left_out_the_claim_is_false(i):
    others = {1, 2, 3, 4} - {i}
    proof = prove(4, candidates=others, runner=here())
    assert (proof.verdict, proof.certificate) == ("fails", None)
    assert proof.counterexample.size > proof.counterexample.conjectured
    assert every_k.fresh(4, {}, others, here()) is None


def test_the_check_of_the_stored_proof_keeps_to_the_time_limit(monkeypatch):
    monkeypatch.setattr(every_k, "_accepted_files", {})
    proof = prove(4, runner=Runner(workers=0, time_limit=0.5))
    assert (proof.verdict, proof.reason) == ("unknown", "the time limit passed")
    assert not every_k._accepted_files


def test_without_the_stored_proof_it_searches(monkeypatch, cli):
    monkeypatch.delattr(every_k, "stored")
    assert cli("prove", "--r", 4, "--no-stored", "--time-limit", 0.5).status == 3


def test_a_search_for_duals_ends_in_the_checker(monkeypatch):
    """The whole path of `prove(4, stored=False)`, at an r that takes a second."""
    monkeypatch.setattr(every_k, "lists_boards", lambda r: False)
    monkeypatch.setattr(every_k, "_LEAST_K", 8)
    monkeypatch.setattr(every_k, "_TAIL", 5)
    proof = prove(3, stored=False, runner=here())
    assert (proof.statement, proof.certificate.header["kind"]) == (
        STATEMENT.replace("4", "3"),
        "duals",
    )
