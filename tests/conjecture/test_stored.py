"""The stored certificates, and their use in place of a search."""

import hashlib
import lzma

import pytest

from combrpca import Runner, check, check_conjecture, sweep
from combrpca.certificates import stored_pairs, stored_path
from combrpca.certificates.stored import stored_scopes
from combrpca.conjecture.tree import pieces as tree
from combrpca.conjecture.tree import shortcut
from proofs_check import container
from proofs_check import tree as checker


def up_to(largest_k):
    return [(r, k) for r, largest in largest_k.items() for k in range(2, largest + 1)]


# For r <= 3 the boards cover every k. These trees are quicker to check, or cross-check the boards.
BESIDE_BOARDS = [*up_to({2: 3, 3: 5}), (3, 20)]
RELEASED = {4: 10, 5: 6, 6: 4, 7: 3, 8: 2, 9: 2, 10: 2}
PROMISED = [*BESIDE_BOARDS, (3, 45), *up_to(RELEASED | {4: 23, 5: 8, 6: 5})]
# What fits in two minutes. scripts/check_certificates.py checks the rest.
CHECKED = [*BESIDE_BOARDS, (3, 45), *up_to(RELEASED | {4: 20, 5: 7})]


@pytest.mark.parametrize(("r", "k"), CHECKED)
def test_a_stored_certificate_proves_what_its_name_says(r, k):
    statement = f"Conjecture 1 holds for s - t = {r}, k = {k} and every d and t"
    assert check(stored_path(r, k)).statement == statement


@pytest.mark.parametrize("r", [1, 2, 3])
def test_stored_boards_prove_every_k(r):
    statement = f"Conjecture 1 holds for s - t = {r} and every k, d and t"
    assert check(stored_path(r)).statement == statement


def test_the_stored_certificates_are_the_promised_ones():
    assert stored_pairs() == PROMISED
    assert stored_scopes() == [(1, None), (2, None), (3, None), (4, None), *PROMISED]
    assert sum(stored_path(*scope).stat().st_size for scope in stored_scopes()) <= 25_000_000


def test_the_released_certificates_are_unchanged():
    content = b"".join(stored_path(*pair).read_bytes() for pair in BESIDE_BOARDS + up_to(RELEASED))
    digest = "d0ce259b7e1c9584ca9b9983e9c8e52e180bf124ffa8e594454fea6a1cc9c7be"
    assert hashlib.sha256(content).hexdigest() == digest


@pytest.fixture
def calls(monkeypatch):
    """The searches, the readings of a file and the checks, in the order in which they happen."""
    names = []

    def record(module, function, name):
        original = getattr(module, function)
        monkeypatch.setattr(module, function, lambda *a: names.append(name) or original(*a))

    record(tree, "split_tree", "search")
    record(container, "read", "read")
    record(checker, "proved_ranges", "check")
    return names


@pytest.mark.parametrize(
    ("case", "stored", "expected"),
    [
        ((64, 3, 20, 0), True, ["read", "check"]),
        ((10**15, 21, 20, 18), True, ["read", "check"]),
        ((64, 3, 20, 0), False, ["search", "check"]),
        ((100, 6, 3, 0), True, ["search", "check"]),
        ((19, 6, 3, 0), True, ["search", "read", "check"]),
        ((70, 2, 30, 0), True, ["search", "check"]),
    ],
)
def test_a_case_takes_the_quicker_way_and_is_always_checked(calls, case, stored, expected):
    decision = check_conjecture(*case, certify=True, stored=stored, runner=Runner(workers=0))
    assert (decision.verdict, decision.rests_on, calls) == ("holds", "certificate", expected)
    d, _, _, t = case
    assert check(decision.certificate).statement.endswith(f"and t = {t}, {d} <= d <= {d}")


def test_a_small_sweep_needs_no_search(calls):
    result = sweep(15)
    assert (result.holds, "search" in calls) == (result.cases, False)
    assert all(check(certificate).valid for certificate in result.certificates.values())


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text.replace(b'["split"', b'["leaf"]\n["split"', 1),
        lambda text: text[: text.rindex(b'["leaf"]')],
        lambda text: text[: text.index(b"\n")],
        lambda text: text.replace(b'["tree",[[', b'["tree",[7,['),
        lambda text: text.replace(b'["leaf"]', b"{}"),
        lambda text: lzma.compress(text)[:-40],
        lambda text: stored_path(3, 4).read_bytes(),
        lambda text: b"",
    ],
)
def test_a_damaged_file_is_not_believed(calls, monkeypatch, tmp_path, damage):
    path = tmp_path / "damaged"
    path.write_bytes(damage(lzma.decompress(stored_path(3, 3).read_bytes())))
    monkeypatch.setattr(shortcut, "stored_path", lambda r, k: path)
    assert check_conjecture(d=10, s=3, k=3, t=0).verdict == "holds"
    assert (calls[0], calls[-2:]) == ("read", ["search", "check"])
