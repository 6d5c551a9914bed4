import pytest
from hypothesis import given

from combrpca.errors import TooLargeError
from combrpca.strategies import subspaces
from combrpca.subspace.sensitivity import sensitivities
from tests.subspace import oracles
from tests.subspace.oracles import reference_cases


@pytest.mark.parametrize("path", ["exact", "compiled"])
def test_reference_cases(path, request):
    if path == "compiled":
        request.getfixturevalue(path)
    for case in reference_cases("dominance"):
        assert list(map(str, sensitivities(case["basis"]).values)) == case["sensitivities"]


@given(subspaces(max_d=6))
def test_agrees_with_vertex_enumeration(basis):
    found, units = sensitivities(basis), list(oracles.unit_vertices(basis, [0]))
    for i, value in enumerate(found.values):
        assert value == max((abs(u[i]) for u in units), default=0)
        if u := found.witness(i):
            assert (u[i], oracles.norm(u), oracles.in_span(basis, u)) == (value, 1, True)


def test_too_many_coordinates():
    with pytest.raises(TooLargeError, match="bounds"):
        sensitivities([[1] * 50_000])
