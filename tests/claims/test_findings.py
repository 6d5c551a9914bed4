"""A finding is said only if its rows passed, and the rows notice a broken tool."""

import pytest

from combrpca import Runner, verify
from combrpca.bounds import formulas
from combrpca.certificates import stored_pairs, stored_path
from combrpca.claims.instances import algorithm_1
from combrpca.claims.paper import lemmas_12_to_16
from tests.claims.toy import install_passing


def findings(names=None):
    return " ".join(verify(names, runner=Runner(workers=0)).findings)


@pytest.mark.parametrize("fate", [False, None])
@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("sharp-any-rate-midpoint", "Section 6.2"),
        ("sharp-exponential", "Section 6.1"),
        ("convex-walks", "Section 6.3"),
        ("exact-recovery-instances", "No algorithm"),
        ("sharp-attained", "right but loose"),
        ("theorem-5-expectation", "need a repair"),
        ("conjecture-1-stored", "k) = (5,2.."),
        ("conjecture-1-every-k-four", "3 or 4"),
        ("conjecture-1-every-k", "s - t = 1, 2, 3"),
        ("conjecture-1-every-k-graphs", "s - t = 1, 2"),
    ],
)
def test_a_finding_falls_with_its_row(monkeypatch, row, words, fate):
    install_passing(monkeypatch)
    assert words in findings()
    install_passing(monkeypatch, **{row: (fate,)})
    assert words not in findings()


def test_the_result_for_every_k_comes_first(monkeypatch):
    install_passing(monkeypatch)
    first, second, *_ = verify(runner=Runner(workers=0)).findings
    assert "is proved for every k when s - t = 1, 2, 3 or 4" in first
    assert "(s-t,k) = (5,2.." in second


def test_only_checked_certificates_are_called_proved(monkeypatch):
    monkeypatch.setattr("combrpca.claims.sharper.conjecture.stored_pairs", lambda: [(3, 2), (3, 3)])
    proved, others = findings("conjecture-1-stored").split("Stored but not checked")
    assert "(s-t,k) = (3,2..3)." in proved
    assert "(3,4.." in others


def test_a_certificate_under_the_wrong_name_proves_nothing(monkeypatch):
    monkeypatch.setattr("combrpca.claims.sharper.conjecture.stored_pairs", lambda: [(3, 3)])
    monkeypatch.setattr(
        "combrpca.claims.sharper.conjecture.stored_path", lambda *_: stored_path(*stored_pairs()[0])
    )
    ledger = verify("conjecture-1-stored")
    assert (ledger.passed, ledger.findings) == (False, ())


def row_named(name):
    return next(row for row in verify(name, runner=Runner(workers=0)).claims if row.id == name)


def test_an_early_third_bound_is_caught(monkeypatch):
    right = formulas.third_bound
    monkeypatch.setattr(formulas, "third_bound", lambda d, k, s, t, c: right(d, k, s, t * 4 / 3, c))
    assert row_named("theorem-2-third").status == "refuted"


def test_a_wrong_hall_bound_is_caught(monkeypatch):
    right = formulas.hall_bound
    monkeypatch.setattr(formulas, "hall_bound", lambda d, s, n, lost: right(d, s, n - 1, lost))
    lemmas_12_to_16._hall_share.cache_clear()
    assert "the Hall bound is" in row_named("lemma-14").note


def test_a_sat_model_that_finds_nothing_is_caught(monkeypatch):
    monkeypatch.setattr("combrpca.conjecture.sat.largest_family", lambda *_: [])
    ledger = verify("conjecture-1-distinct")
    assert "the SAT model's maximum" in ledger.claims[0].note


def test_one_bad_run_in_eighteen_does_not_pass_for_lemma_20(monkeypatch):
    def trial(seed, s):
        return algorithm_1.Trial(A=None, mean=None, greedy=[], good=seed != 7, found=None, shown={})

    monkeypatch.setattr(algorithm_1, "trial", trial)
    assert row_named("lemma-20").status == "unknown"
