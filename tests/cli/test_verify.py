import pytest

from combrpca.claims.model import variant
from tests.claims.toy import install, install_passing, toy


def test_json(cli):
    finished = cli("verify", "--claim", "worked-matrix", "--json")
    (row,) = finished.json["claims"]
    assert finished.status == 0
    assert (row["id"], row["status"], row["method"], row["cases"]) == (
        "worked-matrix",
        "holds-on-range",
        "exhaustive",
        3,
    )


def test_a_slip_is_shown_and_does_not_fail_the_run(cli):
    finished = cli("verify", "--claim", "theorem-2-third-chain")
    assert finished.status == 0
    assert "erratum" in finished.out
    assert "counterexample: d = 2, s = 1, k = 1, t = 48" in finished.out


def test_a_refuted_claim_fails_the_run_even_beside_an_unknown_one(cli, monkeypatch):
    slip = variant("printed", results=(False,))
    claims = toy("a", slip=slip), toy("b", results=(True, False)), toy("c", informative=False)
    install(monkeypatch, *claims)
    finished = cli("verify")
    assert finished.status == 1
    assert "counterexample: place = 1, S = {1, 3}" in finished.out
    assert finished.out.endswith("FAILED\n")


def test_unfinished_claims_are_unknown(cli, monkeypatch, tmp_path):
    install(monkeypatch, toy(wait=600))
    page = tmp_path / "report.html"
    finished = cli("verify", "--time-limit", 0.5, "--json", "--report", page)
    assert finished.status == 3
    assert [(row["status"], row["cases"]) for row in finished.json["claims"]] == [("unknown", 0)]
    assert "The time limit passed before this was computed" in page.read_text(encoding="utf-8")


def test_list_runs_no_check(cli, monkeypatch):
    install(monkeypatch, toy(wait=600))
    assert cli("verify", "--list").out == "toy  Lemma 9\n"


def test_bad_input(cli, tmp_path):
    assert cli("verify", "--claim", "lemma-99").refused("no claim 'lemma-99'")
    assert cli("verify", "--report", tmp_path / "absent" / "r.html").refused("does not exist")
    assert cli("verify", "--list", "--report", tmp_path / "r.html").refused("--list")
    assert cli("verify", "--time-limit", 0).refused("time limit")


def test_the_summary_is_one_screen_with_the_findings_first(cli, monkeypatch):
    install_passing(monkeypatch)
    lines = cli("verify", "--time-limit", 60).out.splitlines()
    assert len(lines) <= 45
    assert max(map(len, lines)) <= 100
    top = " ".join(" ".join(lines[:20]).split())
    for words in ("Conjecture 1 is", "Section 6.1", "Section 6.2", "4k + 1", "need a repair"):
        assert words in top
    assert "theorem-5, corollary-6 if Algorithm 1 succeeds" in "\n".join(lines)


def test_all_prints_every_row_with_its_conditions(cli, monkeypatch):
    install(monkeypatch, toy("first"), toy("second", conditions="x is small"))
    lines = cli("verify", "--all").out.splitlines()
    assert [line.split()[0] for line in lines[1:3]] == ["first", "second"]
    assert lines[3] == "    if x is small"


def test_json_has_the_findings_and_the_kind(cli):
    answer = cli("verify", "--claim", "lemma-10-matrix", "--json").json
    assert answer["findings"] == [
        "0 gaps in proofs and 1 misprint have repairs, and change no result."
    ]
    assert [(row["kind"], row["source"]) for row in answer["claims"]] == [
        ("misprint", "Proof of Lemma 10")
    ]


@pytest.mark.parametrize(
    ("accepted", "flags", "status", "words"),
    [
        ({"lemma-9"}, ["--formal"], "proved", "Coq proof, checked"),
        (set(), ["--formal"], "holds-on-range", "Coq proof, not checked"),
        ({"lemma-9"}, [], "holds-on-range", "Coq proof, not checked"),
    ],
)
def test_a_row_is_proved_only_by_a_build(cli, monkeypatch, accepted, flags, status, words):
    install(monkeypatch, toy("lemma-9"))
    monkeypatch.setattr("combrpca.claims.ledger.require_coq", lambda: None)
    monkeypatch.setattr("combrpca.claims.formal.proved_rows", lambda seconds: accepted)
    lines = cli("verify", "--all", *flags).out.splitlines()
    assert lines[1].split()[1] == status
    assert lines[2] == f"    {words} in this run: lemma_9_holds"
