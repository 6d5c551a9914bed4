"""The verified checker accepts what the Python checker accepts, and nothing else."""

import copy
import json
import os
import random
import shutil
from collections import Counter
from functools import cache

import pytest

from combrpca import InputError, check
from combrpca.certificates import stored_pairs, stored_path
from combrpca.conjecture.candidates import candidate_size, conjectured_maximum
from combrpca.errors import TooLargeError
from combrpca.formal import checker
from combrpca.formal.checker import check_formally
from proofs_check import container

needs_coq = pytest.mark.usefixtures("coq")


@cache
def stored(r, k):
    header, steps = container.read(stored_path(r, k))
    return [header, *(step for _, step in steps)]


@cache
def tree_with_pairs():
    """One tree of the certificate for (4, 4), which claims only its own case."""
    header, *steps = stored(4, 4)
    starts = [place for place, step in enumerate(steps) if step[0] == "tree"]
    trees = [steps[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    tree = min((t for t in trees if any(step[0] == "pairs" for step in t)), key=len)
    return [header | {"cases": [tree[0][1][0][:3]]}, *tree]


@needs_coq
@pytest.mark.parametrize(("r", "k"), [(r, k) for r, k in stored_pairs() if r * k <= 16])
def test_stored_certificates(r, k):
    statement = f"Conjecture 1 holds for s - t = {r}, k = {k} and every d and t"
    assert check_formally(stored_path(r, k)).statement == statement


@needs_coq
def test_a_claim_to_some_cases(write):
    header, *steps = tree_with_pairs()
    [[t, d, _]] = header["cases"]
    trivial = [[0, 0, 15], [12, 0, 10**100]]
    path = write([header | {"cases": [[t, d, d], *trivial]}, *steps])
    assert check_formally(path) == check(path)
    assert f"t = {t}, {d} <= d <= {d}; " in check_formally(path).statement
    path = write([header | {"cases": [[t, d, d + 1]]}, *steps])
    assert check_formally(path).reason == f"at the end: no tree covers t = {t}, d = {d + 1}"


@needs_coq
def test_false_claims(write):
    # Each range in turn says that no valid family beats an F_i which another F_j does beat.
    tried = 0
    for place, (t, d, _, _) in enumerate(stored(3, 3)[1][1]):
        for i in (1, 2, 3):
            if candidate_size(d, 3 + t, 3, t, i) < conjectured_maximum(d, 3 + t, 3, t):
                lines = copy.deepcopy(stored(3, 3))
                lines[1][1][place][3] = i
                assert "too heavy" in check_formally(write(lines)).reason
                tried += 1
    assert tried > 50


JUNK = (None, True, 1.0, "leaf", [], -1, 0, 10**30)


def damage(rng, items):
    """Change, drop, repeat or move one item somewhere in nested lists."""
    place = rng.randrange(len(items))
    while isinstance(items[place], str) and len(items) > 1:
        place = rng.randrange(len(items))
    item = items[place]
    if isinstance(item, list) and item and item != ["leaf"] and rng.random() < 0.85:
        damage(rng, item)
    elif isinstance(item, int) and rng.random() < 0.85:
        items[place] += rng.choice((-2, -1, -1, 1, 1, 2))
    elif rng.random() < 0.3:
        items.insert(rng.randrange(len(items)), items.pop(place))
    else:
        items[place : place + 1] = rng.choice(([], [item, item], [rng.choice(JUNK)]))


@needs_coq
def test_agreement_on_damaged_certificates(write):
    originals = [stored(2, 3), stored(3, 3), stored(4, 2), stored(5, 2), *[tree_with_pairs()] * 2]
    outcomes = Counter()
    for seed in range(1000):
        rng = random.Random(seed)
        header, *steps = json.loads(original := json.dumps(rng.choice(originals)))
        while json.dumps([header, *steps]) == original:
            # A tree's ranges are one step of many, but hold much of what can go wrong.
            damage(rng, steps if rng.random() < 0.8 else steps[0][1])
        path = write([header, *steps])
        verified, plain = check_formally(path), check(path)
        assert verified.statement == plain.statement, seed
        if not plain.valid:
            assert verified.reason.partition(":")[0] == plain.reason.partition(":")[0], seed
        outcomes[verified.reason or "valid"] += 1
    assert 50 < outcomes["valid"] < 500
    for cause in ("false cut", "false pair", "too heavy", "in G", "no tree covers", "still open"):
        assert any(cause in reason for reason in outcomes), cause


@needs_coq
def test_the_command(write, cli):
    good, bad = stored_path(3, 3), write(stored(3, 3)[:-1])
    result = cli("check", "--formal", good, bad)
    assert result.status == 1
    assert result.out.splitlines() == [
        f"{good}: valid: Conjecture 1 holds for s - t = 3, k = 3 and every d and t",
        f"{bad}: REJECTED: at the end: a branch is still open",
    ]


def test_other_kinds_are_not_checked(write):
    with pytest.raises(InputError, match="only trees and duals, and the kind is 'dominance'"):
        check_formally(write([stored(2, 2)[0] | {"kind": "dominance"}]))


@pytest.mark.parametrize("r", [1, 2, 3])
def test_boards_are_not_checked_and_the_answer_says_what_to_run(cli, monkeypatch, r):
    monkeypatch.setenv("PATH", "")  # The answer needs no Coq.
    finished = cli("check", "--formal", stored_path(3, 3).with_name(f"r{r}-every-k.jsonl.xz"))
    assert finished.refused("not checked: the verified checker reads only trees")
    assert finished.refused("the kind is 'boards'. Plain `combrpca check` reads")
    assert finished.refused("verify --formal --claim conjecture-1-every-k")


@pytest.mark.parametrize("kind", ["dominance", "breakdown", "Tree", None, ["boards"]])
def test_the_command_gives_no_verdict_on_another_kind(write, cli, kind):
    finished = cli("check", "--formal", write([stored(2, 2)[0] | {"kind": kind}]))
    assert finished.refused(f"reads only trees and duals, and the kind is {kind!r}")
    assert not finished.refused("conjecture-1-every-k")


def test_a_pair_past_the_limits_is_not_checked(write):
    with pytest.raises(TooLargeError, match="limits"):
        check_formally(write([stored(2, 2)[0] | {"r": 50, "k": 50}]))


@pytest.mark.parametrize("script", ["echo valid so far; exit 2", "kill -9 $$", "echo"])
def test_a_checker_that_dies_gives_no_verdict(script, tmp_path, monkeypatch):
    dying = tmp_path / "checker"
    dying.write_text(f"#!/bin/sh\n{script}\n")
    dying.chmod(0o700)
    monkeypatch.setattr(checker, "program", lambda: dying)
    with pytest.raises(TooLargeError, match="stopped"):
        check_formally(stored_path(2, 2))


@needs_coq
def test_without_zarith_it_says_how_to_get_it(tmp_path, monkeypatch):
    (tmp_path / "ocamlfind").symlink_to(shutil.which("false"))
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    with pytest.raises(InputError, match=r"Zarith was not found.*libzarith-ocaml-dev"):
        checker.program.__wrapped__()


def test_without_coq_it_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(checker, "program", checker.program.__wrapped__)
    with pytest.raises(InputError, match="apt-get install coq"):
        check_formally(stored_path(2, 2))
