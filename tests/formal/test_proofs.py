"""The theorems are the statements, and their proofs are whole."""

import hashlib
import re
import shutil

import pytest

from combrpca.claims.formal import FORMAL_THEOREMS
from combrpca.claims.ledger import all_claims
from combrpca.formal import building
from combrpca.formal.building import SOURCES, BuildError, built
from proofs_check.formal.assumptions import gaps, run_coq, theorems

NOTIONS = {
    *("matchable", "candidate", "conjecture_1", "packing"),
    *("norm1", "can_err", "dominant", "chance_at_most", "mean_error_at_most"),
}
"""What the two files define on the way. Every other definition is a statement."""


def statements():
    for module in ("Statements", "MoreStatements"):
        text = (SOURCES / f"{module}.v").read_text()
        for found in re.finditer(r"^Definition (\w+)", text, re.M):
            if found[1] not in NOTIONS:
                yield module, found[1], found.start() > text.index("Section Pursuit")


def test_the_fixed_statements_are_unchanged():
    digest = hashlib.sha256((SOURCES / "Statements.v").read_bytes()).hexdigest()
    assert digest.startswith("ec432687153357b1d047b86eb1ec0694")


def test_no_source_admits_a_step_or_adds_an_axiom():
    assert list(gaps(SOURCES)) == []


def test_the_table_names_real_rows_and_theorems():
    assert FORMAL_THEOREMS.keys() <= {claim.id for claim in all_claims()}
    assert set().union(*FORMAL_THEOREMS.values()) <= set(theorems(SOURCES))


def test_each_statement_has_a_theorem_of_exactly_its_type(coq):
    script = "From Combrpca Require Theorems.\n"
    for module, name, of_a_subspace in statements():
        statement = f"Combrpca.{module}.{name}"
        if of_a_subspace:
            statement = f"forall R k d U, {statement} R k d U"
        script += f"Check (Theorems.{name}_holds : {statement}).\n"
    checked = re.findall(r"^Theorems\.(\w+)_holds", run_coq(script, built("Theorems.vo")), re.M)
    assert checked == [name for _, name, _ in statements()]
    assert "theorem_2" in checked


def test_the_build_fails_if_the_2_in_linear_tail_becomes_1(coq, tmp_path, monkeypatch):
    copy = shutil.copytree(SOURCES.parent, tmp_path / "proofs_check") / "formal"
    text = (copy / "Statements.v").read_text()
    assert text.count("(2 * k * s) d") == 1
    (copy / "Statements.v").write_text(text.replace("(2 * k * s) d", "(1 * k * s) d"))
    monkeypatch.setattr(building, "SOURCES", copy)
    with pytest.raises(BuildError, match=r'Tails\.v", line') as failure:
        built("Bounds/Tails.vo")
    line = int(re.search(r"line (\d+)", str(failure.value))[1])
    before = "\n".join((copy / "Bounds" / "Tails.v").read_text().splitlines()[:line])
    assert re.findall(r"^(?:Theorem|Lemma) (\w+)", before, re.M)[-1] == "tail_is_linear"
