"""Coq's definitions mean what the package computes.

Each test has Coq prove statements about the definitions of Statements.v themselves, through the
lemmas of Evaluation.v.
"""

import random
from fractions import Fraction
from functools import partial
from itertools import combinations

import pytest
import sympy as sp

from combrpca import dominant, largest_matching, worst_case
from combrpca.conjecture.candidates import candidate_generators, candidate_size, cases_up_to
from combrpca.conjecture.generators import members
from combrpca.formal.building import built
from proofs_check.formal.assumptions import CoqError, run_coq

HEADER = """
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca Require Import Statements Evaluation.
"""


@pytest.fixture(scope="module")
def coq_proves(coq):
    folder = built("Evaluation.vo")

    def proves(goals):
        script = "".join(f"Goal {goal}. Proof. {proof}. Qed.\n" for goal, proof in goals)
        return run_coq(f"{HEADER}{script}Check tt.", folder).startswith("tt")

    return proves


def in_coq(value):
    if isinstance(value, list | tuple):
        return f"[:: {'; '.join(map(in_coq, value))}]"
    if isinstance(value, Fraction):
        return f"(fracq ({value.numerator}, {value.denominator})%R)"
    return str(value).lower()


def candidate_goal(d, s, k, t, i, family):
    """Among all subsets of [d], Coq's F_i holds just these."""
    sets = f"[seq A <- sublists (iota 0 {d}) | set_of {d} A \\in candidate {d} {s} {k} {t} {i}]"
    proof = "rewrite (eq_filter (in_candidateE _ _ _ _ _)); by vm_compute"
    return f"perm_eq {sets} {in_coq(family)}", proof


def test_the_candidates_agree(coq_proves):
    goals = []
    for case in (case for case in cases_up_to(7) if case.k <= 3 and case.s <= 4):
        for i in range(1, case.r + 1):
            family = list(members(candidate_generators(*case, i)))
            assert len(family) == candidate_size(*case, i)
            goals.append(candidate_goal(*case, i, family))
    assert len(goals) > 150
    assert coq_proves(goals)


def matchable_goal(d, r, k, family, holds):
    goal = f"{'' if holds else '~ '}matchable {d} {r} {k} (family_of {d} {in_coq(family)})"
    return goal, "by apply/matchableP; vm_compute"


def test_matchable_agrees_on_both_sides_of_the_largest_matching(coq_proves):
    chance, goals, sizes = random.Random(13), [], set()
    for _ in range(40):
        d, s = chance.randint(4, 6), chance.randint(1, 3)
        r = chance.randint(1, s)
        family = chance.sample(list(combinations(range(d), s)), chance.randint(1, 4))
        most = largest_matching(family, r).size
        goals += [matchable_goal(d, r, k, family, k <= most) for k in (most, most + 1)]
        sizes.add(most)
    assert sizes >= {1, 2, 3, 4}
    assert coq_proves(goals)


def subspace_goal(notion, lemma, basis, t, support, vector, *evidence):
    """That `notion` holds, by `lemma` with the vector, its coefficients and the evidence."""
    k, d = len(basis), len(basis[0])
    solution, _ = sp.Matrix(basis).T.gauss_jordan_solve(sp.Matrix(vector))
    coefficients = [Fraction(c.p, c.q) for c in solution]
    rows = in_coq([[Fraction(entry) for entry in row] for row in basis])
    space = f"{k} {d} (matrix_of {k} {d} {rows})"
    arguments = " ".join(map(in_coq, (coefficients, vector, *evidence)))
    return (
        f"{notion} _ {space} {in_coq(Fraction(t))} (set_of {d} {in_coq(support)})",
        f"by apply: ({lemma} _ _ _ _ _ {arguments}); vm_compute",
    )


dominant_goal = partial(subspace_goal, "dominant", "witness_is_dominant")
can_err_goal = partial(subspace_goal, "can_err", "error_is_possible")


QUESTIONS = [
    ([[1, 1, 0]], 1, 2),
    ([[1, 0, 1, 1, 0]], 3, 3),
    ([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]], 2, 3),
    ([[1, -1, 0, 2, 1], [0, 1, 1, -1, 0]], 2, "5/2"),
    ([[1, 1, 1, 1, 0], [1, -1, 2, 0, 1]], 2, "1/2"),
]


def test_every_witness_satisfies_coqs_dominant(coq_proves):
    goals = []
    for basis, s, t in QUESTIONS:
        found = dominant(basis, s, t)
        assert found.sets
        pairs = zip(found.sets, found.witnesses, strict=True)
        goals += [dominant_goal(basis, t, *pair) for pair in pairs]
    assert coq_proves(goals)


def test_every_worst_case_satisfies_coqs_can_err(coq_proves):
    goals = []
    for basis, s, t in QUESTIONS:
        for support in dominant(basis, s, t).sets:
            worst = worst_case(basis, support)
            assert worst.error > 0
            signs = [-entry for entry in worst.dual]
            evidence = worst.estimate, worst.corruption, signs
            goals.append(can_err_goal(basis, worst.error, support, *evidence))
    assert coq_proves(goals)


def exact(*entries):
    return [Fraction(entry) for entry in entries]


@pytest.mark.parametrize(
    "goal",
    [
        candidate_goal(4, 2, 2, 0, 1, [(0, 1), (0, 2), (1, 2)]),
        matchable_goal(3, 2, 2, [(0, 1), (1, 2)], True),
        dominant_goal([[1, 1, 0]], "21/10", (0,), exact("1/2", "1/2", 0)),
        can_err_goal([[1, 1, 1]], 3, (0,), exact(1, 1, 1), exact(1, 0, 0), exact(-2, 1, 1)),
    ],
    ids=["candidate", "matchable", "dominant", "can_err"],
)
def test_a_wrong_answer_is_not_proved(coq_proves, goal):
    with pytest.raises(CoqError, match="No applicable tactic"):
        coq_proves([goal])
