import json

import dratify
import pytest

from combrpca.conjecture import proof
from combrpca.conjecture.tree import shortcut
from tests.processes import run_capped


def case(d, s, k, t):
    return ["conjecture", "--d", d, "--s", s, "--k", k, "--t", t]


@pytest.mark.parametrize("method", ["tree", "sat"])
def test_one_case(cli, method):
    answer = cli(*case(6, 2, 3, 0), "--method", method, "--json").json
    assert (answer["verdict"], answer["maximum"], answer["conjectured"]) == ("holds", 10, 10)
    assert len({tuple(members) for members in answer["family"]}) == 10
    assert {element for members in answer["family"] for element in members} < set(range(1, 7))


@pytest.mark.parametrize("command", [case(10, 4, 3, 1), ["sweep", "--max-d", 9]])
def test_a_fresh_search_gives_the_same_answer(cli, monkeypatch, command):
    answer = cli(*command, "--json").json
    monkeypatch.delattr(shortcut, "trees")
    assert cli(*command, "--no-stored", "--json").json == answer


def test_a_huge_family_is_given_by_generators(cli):
    answer = cli(*case(1000, 4, 3, 1), "--json").json
    assert (answer["family"], answer["family_is_generators"]) == ([[1, 2, 999, 1000]], True)


def test_a_refuted_case_prints_its_family(cli):
    finished = cli(*case(2, 2, 2, 1), "--distinct")
    assert finished.status == 1
    assert "family: {1, 2}" in finished.out


def test_a_counterexample_of_the_tree_is_printed(cli, monkeypatch, tmp_path):
    prove = proof.prove
    monkeypatch.setattr(proof, "prove", lambda r, k, **_: prove(r, k, candidates=[1]))
    finished = cli("prove", "--r", 2, "--k", 3, "--certificate", tmp_path / "none")
    assert finished.status == 1
    assert "FAILS at d=6 s=4 k=3 t=2: 5 > 0" in finished.out
    assert not (tmp_path / "none").exists()


def test_prove_then_check(cli, tmp_path):
    good, bad = tmp_path / "good.jsonl", tmp_path / "bad.jsonl"
    assert cli("prove", "--r", 3, "--k", 3, "--certificate", good, "--json").json["nodes"] > 1
    assert "every d and t" in cli("check", good, "--json").json["statement"]
    bad.write_text(good.read_text().replace('"k":3', '"k":4'))
    finished = cli("check", good, bad, "--json")
    assert (finished.status, finished.json["valid"]) == (1, False)
    assert finished.json["files"][1]["reason"].startswith("line 2")


def test_prove_for_every_k_then_check(cli, tmp_path):
    statement = "Conjecture 1 holds for s - t = 2 and every k, d and t"
    answer = cli("prove", "--r", 2, "--certificate", tmp_path / "all.xz", "--json").json
    assert (answer["verdict"], answer["statement"]) == ("holds", statement)
    assert cli("check", tmp_path / "all.xz", "--json").json["statement"] == statement


def test_every_k_is_not_known_for_larger_sets(cli, tmp_path):
    finished = cli("prove", "--r", 5, "--certificate", tmp_path / "none")
    assert finished.status == 3
    assert finished.out.startswith("unknown: Conjecture 1 is not known for s - t = 5 and every k")
    assert not (tmp_path / "none").exists()


@pytest.mark.parametrize(("d", "s", "t"), [(10, 4, 1), (8, 3, 0)])
def test_the_certificate_of_one_case_claims_only_that_case(cli, tmp_path, d, s, t):
    cli(*case(d, s, 3, t), "--certificate", tmp_path / "one")
    assert cli("check", tmp_path / "one").out.endswith(f"t = {t}, {d} <= d <= {d}\n")


def test_sat_writes_a_formula_and_its_proof(cli, tmp_path):
    cli(*case(6, 3, 2, 0), "--method", "sat", "--certificate", tmp_path / "a.cnf")
    formula = dratify.parse_dimacs((tmp_path / "a.cnf").read_text())
    assert dratify.check_proof(formula, (tmp_path / "a.drat").read_text()).ok


def test_a_sweep_stores_verdicts_and_certificates(cli, tmp_path):
    answer = cli("sweep", "--max-d", 9, "--out", tmp_path / "out", "--json").json
    assert [answer[key] for key in ("cases", "holds", "fails", "unknown")] == [990, 990, 0, 0]
    stored = json.loads((tmp_path / "out" / "sweep.json").read_text())
    assert (stored["version"], len(stored["cases"])) == (1, 990)
    assert cli("check", *(tmp_path / "out").glob("*.xz")).status == 0


def test_a_sweep_of_the_distinct_reading_fails(cli):
    finished = cli("sweep", "--max-d", 3, "--distinct", "--json")
    assert finished.status == 1
    assert finished.json["fails"] == len(finished.json["failures"]) > 0


def test_shifted(cli):
    answer = cli("shifted", "--r", 2, "--k", 2, "--list", "--json").json
    assert (answer["count"], sorted(answer["families"])) == (2, [[[1, 4]], [[2, 3]]])


@pytest.mark.parametrize(
    "arguments",
    [
        [*case(12, 4, 3, 0), "--method", "sat"],
        ["prove", "--r", 6, "--k", 4],
        ["shifted", "--r", 6, "--k", 2],
    ],
)
def test_the_time_limit_gives_unknown(cli, arguments):
    finished = cli(*arguments, "--time-limit", 1, "--json")
    assert (finished.status, finished.json["verdict"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (case(3, 4, 2, 0), "s must be between 1 and 3, not 4"),
        (case(5, 2, 2, 2), "t must be between 0 and 1"),
        (case(5, 2, 0, 0), "k must be"),
        (case("five", 2, 2, 0), "--d"),
        ([*case(5, 2, 2, 0), "--distinct", "--method", "tree"], "distinct reading"),
        ([*case(5, 2, 2, 0), "--time-limit", 0], "time limit"),
        (["prove", "--r", 3, "--k", 1], "k must be at least 2"),
        (["prove", "--r", 3, "--k", 3, "--certificate", "no/such/folder"], "does not exist"),
        (["check", "missing.jsonl"], "missing.jsonl"),
        (["sweep"], "--max-d"),
    ],
)
def test_bad_input(cli, arguments, cause):
    assert cli(*arguments).refused(cause)


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        (["prove", "--r", 10, "--k", 10], "1.7e13 sets"),
        (["shifted", "--r", 10**6, "--k", 2], "2,000,000 elements"),
        (["sweep", "--max-d", 1000], "cases"),
        ([*case(60, 10, 3, 1), "--method", "sat"], "clauses"),
        (case(10**6, 400, 9, 1), "3,591 elements"),
    ],
)
def test_a_search_past_the_limits_is_refused(arguments, size):
    finished = run_capped(*arguments)
    assert (finished.returncode, finished.stderr.count("\n")) == (2, 1)
    assert size in finished.stderr
