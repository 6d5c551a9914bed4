"""No input crashes a reader, and what is written in any style reads back the same."""

import contextlib
import csv
import io
import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from combrpca.errors import InputError
from combrpca.files.basis import read_basis
from combrpca.files.family import read_family
from combrpca.files.table import read_table, write_table

PIECES = [
    *"0123456789",
    *",,,;;\t  \n\n\n\r|\"'#%.-+/e[]{}()=:−²é\0",
    *(
        "1,2,3\n",
        "a,b\n",
        "1.5",
        "NA",
        "1e999",
        "1/0",
        "inf",
        "array(",
        "...",
        "sep=",
        "id",
        "Total",
    ),
    *("%%MatrixMarket matrix array real symmetric\n", '{"sets":'),
    "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n",
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "header": st.booleans(),
        "labels": st.sampled_from([(), ("1",), ("2", "a")]),
        "skip_rows": st.integers(0, 2),
        "skip_last": st.integers(0, 2),
        "decimal": st.sampled_from(["point", "comma"]),
        "delimiter": st.sampled_from(["space", ";", "^", "ab"]),
        "encoding": st.sampled_from(["cp1252", "utf-16", "hex"]),
    },
)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])
LINE_ENDS = st.sampled_from(["\n", "\r\n", "\r"])


def matrices(entries, least_width=1):
    return st.integers(least_width, 5).flatmap(
        lambda width: st.lists(
            st.lists(entries, min_size=width, max_size=width), min_size=1, max_size=5
        )
    )


def read_or_refuse(files, content, **options):
    for reader in (read_basis, read_family):
        with contextlib.suppress(InputError):
            assert isinstance(files.read(reader, content, **options), list)
    with contextlib.suppress(InputError):
        table = files.read(read_table, content, **options)
        assert table.values.shape == (len(table.row_numbers), len(table.column_names))
        for name in ("out.csv", "out.tsv"):
            write_table(files.folder / name, table, np.ones_like(table.values))


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), OPTIONS)
def test_no_text_crashes_a_reader(files, text, options):
    read_or_refuse(files, text, **options)


@pytest.mark.parametrize("kind", ["npy", "workbook", "utf-16"])
@given(st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.binary(max_size=2)), max_size=3))
def test_no_damage_crashes_a_reader(files, kind, edits):
    content = bytearray(
        {
            "npy": lambda: files.npy(np.eye(2)),
            "workbook": lambda: files.workbook(a=[["x", "y"], [1, 2]]),
            "utf-16": lambda: "x,y\n1,2\n".encode("utf-16"),
        }[kind]()
    )
    for fraction, replacement in edits:
        place = int(fraction * len(content))
        content[place : place + 1] = replacement
    read_or_refuse(files, bytes(content))


@settings(max_examples=200)
@given(
    matrices(st.fractions(-2000, 2000, max_denominator=9)),
    st.sampled_from(
        [
            *(("", delimiter, "\n", "") for delimiter in (",", ", ", ";", "\t", " ", "|")),
            ("[[", ", ", "],\n [", "]]"),
            ("{{", ",", "},{", "}}"),
            ("[", " ", "; ", "]"),
            ("[", " ", "]\n[", "]"),
        ]
    ),
    st.sampled_from(["", "# comment\n", "A title\n\n"]),
    ENCODINGS,
    LINE_ENDS,
)
def test_a_basis_reads_back(files, rows, style, top, encoding, line_end):
    opening, between, below, closing = style
    text = top + opening + below.join(between.join(map(str, row)) for row in rows) + closing
    content = text.replace("\n", line_end).encode(encoding)
    assert files.read(read_basis, content, transpose=False) == rows


@settings(max_examples=200)
@given(matrices(st.decimals(-2000, 2000, places=3), 2), st.sampled_from([";", "\t", " "]))
def test_decimal_commas_are_read_right_or_questioned(files, rows, delimiter):
    text = "\n".join(delimiter.join(map(str, row)) for row in rows).replace(".", ",")
    try:
        basis = files.read(read_basis, text, transpose=False)
    except InputError:
        basis = files.read(read_basis, text, transpose=False, decimal="comma")
    assert basis == [list(map(Fraction, row)) for row in rows]


@given(
    st.lists(st.frozensets(st.integers(0, 2000), min_size=1, max_size=5), min_size=1, max_size=6),
    st.sampled_from([" ", ",", ", ", ";", "\t", None]),
    ENCODINGS,
)
def test_a_family_reads_back(files, family, separator, encoding):
    lists = [[element + 1 for element in member] for member in family]
    text = json.dumps(lists)
    if separator:
        text = "\n".join(separator.join(map(str, member)) for member in lists)
    assert files.read(read_family, text.encode(encoding), sets_as="elements") == family


@settings(max_examples=150)
@given(
    matrices(st.floats(allow_infinity=False)).filter(lambda rows: not np.isnan(rows).all()),
    st.text(st.sampled_from(' ,;|\t"\n#%=é1x'), max_size=6),
    st.sampled_from([",", ";", "\t"]),
    st.data(),
)
def test_a_table_is_written_with_its_text_and_its_new_numbers(files, rows, label, delimiter, data):
    header = ["name", *(f"x{column}" for column in range(len(rows[0])))]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([header, *([f"n{label}", *row] for row in rows)])
    table = files.read(read_table, stream.getvalue(), decimal="point")
    assert_array_equal(table.values, rows)
    values = table.values.copy()
    values[-1, -1] = data.draw(st.floats(allow_nan=False))
    write_table(files.folder / "out.csv", table, values)
    with open(files.folder / "out.csv", newline="", encoding="utf-8") as written:
        top, *body = csv.reader(written, delimiter=delimiter)
    assert top == header
    assert [row[0] for row in body] == [f"n{label}"] * len(rows)
    assert_array_equal([list(map(float, row[1:])) for row in body], values)
