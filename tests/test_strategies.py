from fractions import Fraction

from hypothesis import find, given, settings

from combrpca import check_conjecture, dominant, match, strategies, threshold
from combrpca.conjecture.decide import grounds_without_search

PATIENT = settings(max_examples=500)


@given(strategies.subspaces(), strategies.levels())
def test_a_subspace_needs_no_question(basis, t):
    assert any(map(any, basis))
    assert dominant(basis, 2, t).total >= 1


@given(strategies.families())
def test_a_family_needs_no_question(family):
    found = match(family, 1)
    assert found.matched == (found.violator is None)


@settings(max_examples=20)
@given(strategies.cases(max_d=8))
def test_a_case_can_be_decided(case):
    assert check_conjecture(*case).verdict == "holds"


def test_cases_reach_those_that_need_a_search_and_shrink():
    case = find(strategies.cases(), lambda c: not grounds_without_search(c), settings=PATIENT)
    assert case == (4, 2, 2, 0)


def test_subspaces_reach_ties_and_shrink():
    def has_a_tie(basis):
        return any(basis[0][1:]) and threshold(basis, [0]).value == 2

    basis = find(strategies.subspaces(), has_a_tie, settings=PATIENT)
    assert len(basis[0]) <= 3
    assert max(abs(entry) for row in basis for entry in row) == 1


def test_subspaces_reach_a_coherent_case_among_many_coordinates():
    def few_are_dominant(basis):
        return 0 < dominant(basis, 1, Fraction(1)).count <= 2 and all(map(all, basis))

    basis = find(strategies.subspaces(min_d=12, max_d=12), few_are_dominant, settings=PATIENT)
    assert len(basis[0]) == 12
