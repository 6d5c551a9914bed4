import io
from fractions import Fraction

import flint
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from sympy.polys.matrices import DomainMatrix

from combrpca import (
    InputError,
    InputWarning,
    as_basis,
    audit,
    dominant,
    exact_basis_pursuit,
    read_basis,
    sensitivities,
    threshold,
    worst_case,
)

pytestmark = pytest.mark.filterwarnings("error::combrpca.InputWarning")

ROWS = [[1, 1, 0, 0, 1], [0, 1, 1, 1, 0]]
FRAME = pd.DataFrame(ROWS, columns=["read", "b", "c", "d", "e"])
FORMS = {
    "sympy": lambda: sympy.Matrix(ROWS) / 3,
    "sparse sympy": lambda: sympy.ImmutableSparseMatrix(ROWS),
    "sympy floats": lambda: sympy.Matrix(ROWS) * 0.1,
    "domain matrix": lambda: DomainMatrix.from_Matrix(sympy.Matrix(ROWS)),
    "rowspace": lambda: sympy.Matrix(ROWS).rowspace(),
    "columnspace": lambda: sympy.Matrix(ROWS).T.columnspace(),
    "nullspace": lambda: sympy.Matrix.hstack(*sympy.Matrix(ROWS).nullspace()).T.nullspace(),
    "np.matrix": lambda: scipy.sparse.csr_matrix(ROWS).todense(),
    "rows of np.matrix": lambda: list(scipy.sparse.csr_matrix(ROWS).todense()),
    "sparse matrix": lambda: scipy.sparse.csr_matrix(ROWS),
    "sparse array": lambda: scipy.sparse.dok_array(np.array(ROWS)),
    "bool": lambda: np.array(ROWS, bool),
    "uint8": lambda: np.array(ROWS, np.uint8),
    "float32": lambda: np.float32(ROWS) / 10,
    "object": lambda: np.array(sympy.Matrix(ROWS) / 7),
    "fmpz_mat": lambda: flint.fmpz_mat(ROWS),
    "fmpq_mat": lambda: flint.fmpq_mat(ROWS) / 3,
    "fmpq": lambda: [[flint.fmpq(entry, 3) for entry in row] for row in ROWS],
    "frame": lambda: FRAME,
    "mixed frame": lambda: FRAME.astype({"b": float, "c": bool, "d": "Int64"}),
    "generators": lambda: (iter(row) for row in ROWS),
    "text file": lambda: io.StringIO("1 1 0 0 1\n0 1 1 1 0\n"),
    "binary file": lambda: io.BytesIO(b"1,1,0,0,1\n0,1,1,1,0\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_sets(form):
    assert dominant(FORMS[form](), 2, 3).sets == dominant(ROWS, 2, 3).sets != ()


def test_square_roots_of_an_orthonormal_basis_cancel():
    vectors = sympy.GramSchmidt([sympy.Matrix(row) for row in ROWS], orthonormal=True)
    with pytest.warns(InputWarning, match="simple rational"):
        assert dominant(vectors, 2, 3).sets == dominant(ROWS, 2, 3).sets


def test_numbers_of_other_libraries_are_arguments():
    assert dominant(ROWS, flint.fmpz(2), flint.fmpq(5, 2)) == dominant(ROWS, 2, "5/2")
    assert dominant(ROWS, sympy.Integer(2), sympy.Rational(5, 2)) == dominant(ROWS, 2, "5/2")
    point = [1, 2, 3, 4, 5]
    assert exact_basis_pursuit(ROWS, sympy.Matrix(point)) == exact_basis_pursuit(ROWS, point)


def test_a_mixed_frame_loses_no_digit():
    frame = pd.DataFrame({"a": [2**60 + 1], "b": np.float32([0.1])})
    assert as_basis(frame) == [[2**60 + 1, Fraction(1, 10)]]


def test_a_design_matrix_gets_the_question_of_a_file():
    design = np.array([[1, x] for x in range(7)])
    with pytest.raises(InputError, match=r"columns: .*transpose=True.*transpose=False"):
        dominant(design, 1, 1)
    assert dominant(as_basis(design, transpose=True), 2, 2) == dominant(design.T, 2, 2)
    assert dominant(as_basis(design, transpose=False), 1, 1).total == 2
    with pytest.warns(InputWarning, match="3 vectors in R\\^2"):
        assert dominant([[1, 1], [2, 2], [3, 3]], 1, 2).count == 2


def test_errors_of_a_reader_name_arguments():
    with pytest.raises(InputError, match=r"ReadOptions\(transpose=True\)") as error:
        read_basis(io.StringIO("1,0\n1,1\n1,5\n"))
    assert "--" not in str(error.value)


def test_a_finite_field_is_refused_with_the_reason():
    import galois

    field = galois.GF(2, compile="python-calculate")
    for matrix in (
        field(ROWS),
        list(field(ROWS)),
        flint.nmod_mat(ROWS, 2),
        flint.nmod_mat(ROWS, 2).tolist(),
        flint.fmpz_mod_mat(ROWS, flint.fmpz_mod_ctx(2)),
        DomainMatrix.from_Matrix(sympy.Matrix(ROWS)).convert_to(sympy.GF(2)),
        [[sympy.GF(2)(entry) for entry in row] for row in ROWS],
        io.StringIO(f"matrix(GF(2), {ROWS})"),
    ):
        with pytest.raises(InputError, match=r"finite field.*need real numbers"):
            dominant(matrix, 1, 1)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (sympy.Matrix([[1, sympy.Symbol("x")]]), "rational number"),
        (np.array([[1, 1j]]), "rational number"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "nan"),
        ([{1, 2}, {3, 4}], "list of rows"),
        ([[1, 2], {3, 4}], "must be a list"),
        (np.ones((2, 2, 2)), "shape"),
        (sympy.eye(2).nullspace(), "empty"),
        ("plane.csv", "read_basis"),
        (scipy.sparse.eye(10**5), "limit"),
    ],
)
def test_what_is_no_real_matrix_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        as_basis(matrix)


def test_a_frame_keeps_its_labels():
    labels, found = tuple(FRAME.columns), dominant(FRAME, 1, 2)
    assert found.sets == dominant(ROWS, 1, 2).sets
    assert dominant(FRAME, 2, 3).labelled_sets[0] == ("read", "b")
    assert found.labels == sensitivities(FRAME).labels == audit(FRAME, 1).labels == labels
    assert as_basis(FRAME.T, transpose=True).column_names == labels
    for support in (["e", "read"], [0, 4], FRAME.columns.isin(["e", "read"])):
        assert worst_case(FRAME, support).estimate == worst_case(ROWS, [0, 4]).estimate
    with pytest.raises(InputError, match="0 columns called 'z'"):
        threshold(FRAME, ["z"])
    point = pd.Series([1, 3, 2, 2, 1], labels)
    assert exact_basis_pursuit(FRAME, point.sort_index()).estimate == tuple(point)


def test_whole_numbers_are_positions_wherever_they_can_be():
    years = pd.DataFrame(ROWS, columns=range(2020, 2025))
    assert threshold(years, [2020, 2024]).value == threshold(ROWS, [0, 4]).value
    with pytest.warns(InputWarning, match="positions"):
        found = threshold(pd.DataFrame(ROWS, columns=range(1, 6)), [1, 2])
    assert found.value == threshold(ROWS, [1, 2]).value
