"""What counts as proved, tried on a library of one small file that stands for an install."""

import os
import re
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from combrpca.errors import TimeLimitError
from combrpca.formal import building
from combrpca.formal.building import BuildError, built, proved_theorems
from combrpca.formal.installation import require_coq
from proofs_check.formal import assumptions, requirements

MAKEFILE = re.sub(r"include .*rules.mk", "", (building.SOURCES / "Makefile").read_text())
TRUE = "Theorem a_holds : 1 = 1. Proof. reflexivity. Qed.\n"
FALSE = "Theorem b_holds : 1 = 2. Proof. reflexivity. Qed.\n"


@pytest.fixture
def install(coq, tmp_path, monkeypatch):
    folder = tmp_path / "site packages" / "proofs_check" / "formal"
    folder.mkdir(parents=True)
    (folder / "Makefile").write_text(MAKEFILE)
    monkeypatch.setattr(building, "SOURCES", folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a cache"))

    def write(text):
        (folder / "Theorems.v").write_text(text)
        return folder

    return write


def test_an_install_is_built_once_and_elsewhere(install):
    folder = install(TRUE)
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(proved_theorems, [60, 60])) == [["a_holds"]] * 2
    assert sorted(path.name for path in folder.iterdir()) == ["Makefile", "Theorems.v"]
    compiled = built() / "Theorems.vo"
    stamp = compiled.stat().st_mtime_ns
    assert (built() / "Theorems.vo").stat().st_mtime_ns == stamp


def test_it_builds_with_no_usable_cache(install, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(install(TRUE) / "Makefile"))
    assert proved_theorems() == ["a_holds"]


def test_an_edited_cache_is_restored(install):
    install(TRUE)
    (built() / "Theorems.v").write_text(TRUE.replace("a_holds", "other_holds"))
    assert proved_theorems() == ["a_holds"]


def test_a_checkout_is_built_in_place_and_an_old_date_does_not_hide_an_edit(install):
    folder = install(TRUE)
    (folder.parents[1] / "scripts" / "formal").mkdir(parents=True)
    assert built() == folder
    os.utime(install(TRUE.replace("1 = 1", "1 = 2")) / "Theorems.v", (0, 0))
    with pytest.raises(BuildError, match="Unable to unify"):
        proved_theorems()


def test_one_false_theorem_leaves_nothing_proved(install, monkeypatch):
    install(TRUE + FALSE)
    monkeypatch.setenv("MAKEFLAGS", "--ignore-errors")
    with pytest.raises(BuildError, match=r'did not build.*Theorems\.v", line 2'):
        proved_theorems()


@pytest.mark.parametrize(
    ("cheat", "named"),
    [
        ("Lemma no : False. Admitted.", "assume Theorems.no$"),
        ("Axiom no : False.", "assume Theorems.no$"),
        ("Module Uint63. Axiom no : False. End Uint63. Import Uint63.", "Theorems.Uint63.no"),
        (
            "Unset Guard Checking. Fixpoint f (n : nat) : False := f n. Definition no := f 0.",
            "assumed to be guarded",
        ),
        ("Require Import Classical. Definition no := classic.", "Classical_Prop.classic"),
        ("Require Import Uint63. Definition no := add.", "PrimInt63.add"),
        ("Require Import PArray. Definition no := @length.", "PArray.length"),
    ],
)
def test_an_assumption_is_found(install, capsys, cheat, named):
    install(f"{TRUE}{cheat}\nTheorem b_holds : True. Proof. exact (let _ := no in I). Qed.")
    with pytest.raises(BuildError, match=named):
        proved_theorems()
    assert assumptions.main(built()) == 1
    printed = capsys.readouterr()
    assert "a_holds: Closed under the global context" in printed.out
    assert "b_holds assumes" in printed.err


@pytest.mark.parametrize("unused", ["Lemma no : False. Admitted.", "Axiom\n  no : False."])
def test_the_script_fails_on_a_gap_that_no_theorem_uses(install, unused):
    install(f"{TRUE}(* {unused} *)")
    assert assumptions.main(built()) == 0
    install(TRUE + unused)
    assert assumptions.main(built()) == 1


def test_the_time_limit_stops_coq(install):
    install("Goal True. do 1000000000 idtac. exact I. Qed.")
    with pytest.raises(TimeLimitError):
        proved_theorems(2)
    folder = str(building._cache_for(require_coq()) / "formal")
    deadline = time.monotonic() + 10
    while any(process.info["cwd"] == folder for process in psutil.process_iter(["cwd"])):
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_a_failed_build_names_an_untested_coq(install, other_coqc):
    install(FALSE)
    with pytest.raises(BuildError) as failure:
        built()
    assert ("This is Coq" in str(failure.value)) == bool(requirements.version_warning())
    other_coqc('[ "$1" = --print-version ] && echo 8.20.1 5.2.0 && exit')
    with pytest.raises(BuildError, match=r"Unable to unify.*This is Coq 8\.20\.1.*with Coq 8\.16"):
        built()
