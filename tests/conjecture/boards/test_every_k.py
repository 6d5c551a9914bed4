"""`prove` with no k, and the use that `check_conjecture` and `sweep` make of it."""

import lzma
from math import comb

import pytest

from combrpca import Runner, TooLargeError, check, check_conjecture, prove, sweep
from combrpca.certificates import stored_path
from combrpca.conjecture import every_k
from combrpca.conjecture import proof as proof_module
from combrpca.conjecture.boards import search
from proofs_check.container import RejectedError


def here():
    return Runner(workers=0)


@pytest.mark.parametrize("r", [1, 2, 3])
def test_a_proof_for_every_k(r):
    proof = prove(r, runner=here())
    statement = f"Conjecture 1 holds for s - t = {r} and every k, d and t"
    assert (proof.verdict, proof.k, proof.statement) == ("holds", None, statement)
    assert proof.certificate.header["kind"] == "boards"
    assert check(proof.certificate).statement == statement


@pytest.mark.parametrize(("r", "i"), [(2, 1), (2, 2), (3, 1), (3, 2), (3, 3)])
def test_with_one_candidate_left_out_the_proof_fails(r, i):
    others = set(range(1, r + 1)) - {i}
    assert search.cover_boards(r, others, here()) is None
    proof = prove(r, candidates=others, runner=here())
    assert (proof.verdict, proof.certificate) == ("fails", None)
    assert proof.counterexample.size > proof.counterexample.conjectured


@pytest.mark.parametrize("r", [5, 6, 10**9])
def test_a_larger_r_is_not_known(r):
    proof = prove(r)
    assert (proof.verdict, proof.certificate, proof.nodes) == ("unknown", None, 0)
    assert f"not known for s - t = {r}" in proof.reason


def test_a_board_that_is_not_covered_gives_unknown(monkeypatch):
    monkeypatch.setattr("combrpca.conjecture.boards.mixtures._MAX_TOTAL_WEIGHT", 1)
    proof = prove(2, runner=here())
    assert (proof.verdict, proof.certificate) == ("unknown", None)
    assert "no mixture" in proof.reason


def test_a_wrong_search_cannot_say_holds(monkeypatch):
    monkeypatch.setattr(search, "one_from_each", lambda _: [(1, 0), (0, 1)])
    with pytest.raises(RejectedError, match="no mixture covers"):
        prove(2, runner=here())


@pytest.mark.parametrize("r", [1, 3, 4])
def test_a_time_out_is_unknown(r):
    def expired():
        return Runner(time_limit=1e-9, workers=0)

    assert prove(r, runner=expired()).reason == "the time limit passed"
    assert check_conjecture(5000, max(r, 2), 1000, 0, runner=expired()).verdict == "unknown"


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.delattr(search, "cover_boards")
    monkeypatch.delattr(proof_module, "grow")


@pytest.mark.parametrize(
    ("case", "maximum"),
    [
        ((3000, 3, 1000, 0), comb(2999, 3)),
        ((10**6, 3, 1000, 0), comb(10**6, 3) - comb(10**6 - 999, 3)),
        ((3100, 50, 1000, 47), comb(2999, 50)),
        ((30, 3, 9, 0), comb(26, 3)),
        ((2 * 10**17, 2, 10**17, 0), comb(2 * 10**17 - 1, 2)),
    ],
)
def test_any_k_is_answered_without_a_search(no_search, case, maximum):
    decision = check_conjecture(*case)
    assert (decision.verdict, decision.rests_on) == ("holds", "certificate")
    assert (decision.maximum, decision.certificate) == (maximum, None)


def test_past_the_trees_the_certificate_is_that_for_every_k(no_search):
    decision = check_conjecture(2000, 2, 1000, 0, certify=True)
    decision.certificate.steps.clear()  # A caller's changes must not reach the next caller.
    again = check_conjecture(2000, 2, 1000, 0, certify=True)
    assert check(again.certificate).statement.endswith("s - t = 2 and every k, d and t")


def test_one_k_past_the_trees_gets_the_proof_for_every_k():
    proof = prove(2, 1000, runner=here())
    assert (proof.verdict, proof.k, proof.certificate.header["kind"]) == ("holds", 1000, "boards")
    for r, candidates in [(2, [1]), (4, [1]), (5, None)]:
        with pytest.raises(TooLargeError):
            prove(r, 1000, candidates=candidates)


def test_a_sweep_takes_boards_unless_it_is_asked_for_trees():
    by_boards, by_trees = sweep(8, runner=here()), sweep(8, certify=True, runner=here())
    assert by_boards.decisions == by_trees.decisions
    assert by_boards.certificates[2, 4].header["kind"] == "boards"
    assert by_trees.certificates[2, 4].header["kind"] == "tree"


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: text.rindex(b'["leaf"]')],
        lambda text: text.replace(b",[1,1]]", b"]", 1),
        lambda text: stored_path(1).read_bytes(),
        lambda text: stored_path(2, 2).read_bytes(),
        lambda text: b"",
    ],
)
def test_a_damaged_file_is_not_believed(monkeypatch, tmp_path, damage):
    path = tmp_path / "damaged"
    path.write_bytes(damage(lzma.decompress(stored_path(2).read_bytes())))
    monkeypatch.setattr(every_k, "stored_path", lambda r: path)
    assert every_k.stored(2, here()) is None
    decision = check_conjecture(2000, 2, 1000, 0, certify=True, runner=here())
    assert check(decision.certificate).valid
