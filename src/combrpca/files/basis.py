"""Reading a basis, exactly."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from combrpca.arguments import to_fraction
from combrpca.errors import InputError
from combrpca.files.cells import is_missing, plain_number, quoted
from combrpca.files.layout import Layout, find_layout
from combrpca.files.opening import open_source, reading
from combrpca.files.options import ReadOptions
from combrpca.files.source import Limit, Readable, Row

LIMIT = Limit(2_000_000, "a basis", "give k vectors that span the subspace, not the data")
MAX_BYTES = 64_000_000

_PRIME = 2**61 - 1


class Basis(list[list[Fraction]]):
    """Rows of fractions, each a vector, whose span is a subspace.

    Attributes
    ----------
    column_names
        The names that a header or a DataFrame gave the coordinates, if any.
    """

    column_names: tuple[Hashable, ...] = ()

    def in_order_of(self, names: Sequence[str]) -> list[list[Fraction]]:
        """The rows with their coordinates in the order of `names`, if those are its own names."""
        place = {name: column for column, name in enumerate(self.column_names)}
        if set(names) != set(place) or not len(names) == len(place) == len(self.column_names):
            return self
        return [[row[place[name]] for name in names] for row in self]


def read_basis(path: Readable, options: ReadOptions | None = None) -> Basis:
    """Read a basis: vectors, one a row, that span a subspace. `0.1` is 1/10 and `1/3` is 1/3.

    Parameters
    ----------
    path
        A file's name, or an open file.
    options
        What the content leaves in doubt.

    Returns
    -------
    Basis
        The numbers as they are written. Rounding noise is dealt with when the basis is used, as
        `as_basis` describes.

    Raises
    ------
    InputError
        If the file cannot be read in exactly one way. The message names the option that helps.
    TooLargeError
        Past 2,000,000 entries, 64 MB, or 1,000 digits in an entry.

    Examples
    --------
    >>> from io import StringIO
    >>> from combrpca import read_basis
    >>> basis = read_basis(StringIO("x,y\\n0.1,1/3\\n"))
    >>> basis, basis.column_names
    ([[Fraction(1, 10), Fraction(1, 3)]], ('x', 'y'))

    References
    ----------
    The rows span the subspace U of Problem 1.
    """
    with reading(path, options) as (blob, options):
        blob.require_size(MAX_BYTES, LIMIT.what, LIMIT.instead)
        source = open_source(blob, options, LIMIT)
        height = width = 0
        for row in source.rows():
            height, width = height + (not row.ignored), max(width, len(row.cells))
            LIMIT.require(height, width)
        layout = find_layout(source, options, measured=False)
        basis = Basis(_vectors(layout))
        if options.transpose:
            return Basis(list(column) for column in zip(*basis, strict=True))
        if options.transpose is None:
            question_columns(basis, partial(options.spell, "transpose"), options.note)
        if layout.heading.names:
            basis.column_names = layout.column_names()
        return basis


def _vectors(layout: Layout) -> Iterator[list[Fraction]]:
    known: dict[str, Fraction] = {}  # Most entries of a large basis are 0 or 1.
    for row, cells in layout.data_rows():
        for column, cell in zip(layout.numeric, cells, strict=True):
            if cell not in known:
                known[cell] = _entry(layout, row, column)
        yield [known[cell] for cell in cells]


def _entry(layout: Layout, row: Row, column: int) -> Fraction:
    cell = row.cells[column]
    text = plain_number(cell, layout.mark)
    if text is None and is_missing(cell):
        what = quoted(cell) if cell.strip() else "a blank"
        raise InputError(f"{layout.place(row, column)}: a basis needs a number here, not {what}")
    if text is None:
        raise layout.not_a_number(row, column)
    return to_fraction(text, f"{layout.place(row, column)}: the entry")


def question_columns(
    rows: list[list[Fraction]], spell: Callable[[bool], str], note: Callable[[str], None]
) -> None:
    """More vectors than coordinates are allowed, but are what a basis saved as columns gives.

    `spell` gives the way to say that the vectors are the columns, or are not.
    """
    height, width = len(rows), len(rows[0])
    if height <= width:
        return
    if _spans_everything(rows):
        raise InputError(
            f"the {height} rows of the basis span all of R^{width}, so the vectors may be its "
            f"columns: say which with {spell(True)} or {spell(False)}"
        )
    note(f"the basis is read as {height} vectors in R^{width}; for columns, use {spell(True)}")


def _spans_everything(basis: list[list[Fraction]]) -> bool:
    """Modulo a prime, which is quick for entries of any size, and never overstates the rank."""
    from flint import nmod_mat

    def residue(entry: Fraction) -> int:
        return entry.numerator * pow(entry.denominator % _PRIME or 1, -1, _PRIME) % _PRIME

    matrix = nmod_mat([[residue(entry) for entry in row] for row in basis], _PRIME)
    return bool(matrix.rank() == len(basis[0]))
