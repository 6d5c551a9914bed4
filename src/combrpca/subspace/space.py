"""A rational subspace, held in integers."""

import hashlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any

from flint import fmpz_mat

from combrpca.arguments import approximate
from combrpca.errors import TooLargeError
from combrpca.inputs.basis import Labels, as_basis

MAX_MINOR_BITS = 50_000
_FLINT_FROM = 100

Vector = tuple[Fraction, ...]


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    return sum(map(mul, left, right))


def primitive(vector: Sequence[int]) -> tuple[int, ...]:
    """The shortest integer vector with the same direction."""
    divisor = math.gcd(*vector) or 1
    return tuple(entry // divisor for entry in vector)


def over(vector: Iterable[int], denominator: int) -> Vector:
    return tuple(Fraction(entry, denominator) for entry in vector)


def unit(vector: Sequence[int]) -> Vector:
    """The multiple of `vector` with l1 norm 1."""
    return over(vector, sum(map(abs, vector)))


def cleared(vector: Sequence[Fraction]) -> tuple[list[int], int]:
    """The numerators over a common denominator, and that denominator."""
    common = 1
    for denominator in {entry.denominator for entry in vector}:
        common = math.lcm(common, denominator)
        _require_digits(common.bit_length())
    return [entry.numerator * (common // entry.denominator) for entry in vector], common


@dataclass(frozen=True)
class Echelon:
    """The basis that is the identity on `pivots`, as `columns` over `denominator`.

    No entry is above 2 in size, so rounding it loses little however the subspace was given.
    """

    pivots: tuple[int, ...]
    columns: tuple[tuple[int, ...], ...]
    denominator: int

    def vector(self, on_pivots: Sequence[int]) -> list[int]:
        """The vector of the subspace that is `denominator` times `on_pivots` on the pivots."""
        return [dot(column, on_pivots) for column in self.columns]


@dataclass(frozen=True)
class Space:
    """A subspace of dimension k in Q^d, as the d columns of k independent integer rows."""

    columns: tuple[tuple[int, ...], ...]
    labels: Labels = field(default=None, compare=False)

    @property
    def d(self) -> int:
        return len(self.columns)

    @property
    def k(self) -> int:
        return len(self.columns[0])

    def vector(self, coefficients: Sequence[int]) -> list[int]:
        if self.d < _FLINT_FROM or not self.k:
            return [dot(column, coefficients) for column in self.columns]
        return list(map(int, (self._matrix * fmpz_mat(self.k, 1, list(coefficients))).entries()))

    @cached_property
    def _matrix(self) -> Any:
        return fmpz_mat(self.columns)

    def __getstate__(self) -> dict[str, Any]:
        # Spare each piece of a search the dear parts. A FLINT matrix cannot be pickled.
        return {name: getattr(self, name) for name in ("columns", "echelon", "pass_cost")}

    @cached_property
    def fingerprint(self) -> str:
        text = ";".join(",".join(map(hex, column)) for column in self.columns)
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def directions(self) -> tuple[tuple[int, ...], ...]:
        """Each column up to a factor, so that parallel columns are equal."""
        return tuple(primitive(max(a, tuple(-entry for entry in a))) for a in self.columns)

    @cached_property
    def pass_cost(self) -> int:
        """About the microseconds of one exact pass over the basis. Budgets count in this unit."""
        largest = max((abs(entry) for column in self.columns for entry in column), default=0)
        words = self.k * largest.bit_length() // 300
        return (10 + self.d * (self.k + 8) // 12) * (1 + words + words**2 // 8)

    @cached_property
    def echelon(self) -> Echelon:
        if not self.k:
            return Echelon((), self.columns, 1)
        matrix = self._matrix
        pivots = _pivots(matrix.transpose())
        while True:
            inverse, denominator = fmpz_mat([self.columns[j] for j in pivots]).inv().numer_denom()
            entries = (matrix * inverse).entries()
            sizes = list(map(abs, entries))
            largest = max(sizes)
            if largest <= 2 * denominator:
                break
            # Each exchange more than doubles the determinant on the pivots, so this ends.
            coordinate, row = divmod(sizes.index(largest), self.k)
            pivots[row] = coordinate
        *flat, common = primitive([*map(int, entries), int(denominator)])
        columns = tuple(tuple(flat[at : at + self.k]) for at in range(0, len(flat), self.k))
        return Echelon(tuple(pivots), columns, common)


def span(basis: Any) -> Space:
    """The span of the rows of `basis`, which may be dependent. A `Space` is returned as it is."""
    if isinstance(basis, Space):
        return basis
    basis = as_basis(basis)
    rows = [primitive(cleared(row)[0]) for row in basis]
    d = len(rows[0])
    bits = sorted((max(map(abs, row)).bit_length() for row in rows), reverse=True)
    _require_digits(sum(bits[:d]))
    independent = [rows[i] for i in _pivots(fmpz_mat(rows).transpose())]
    return Space(tuple(zip(*independent, strict=True)) or ((),) * d, basis.column_names or None)


def _pivots(matrix: Any) -> list[int]:
    """The first columns that span the others."""
    reduced, _, rank = matrix.rref()
    return [next(j for j in range(matrix.ncols()) if reduced[row, j]) for row in range(rank)]


def _require_digits(bits: int) -> None:
    if bits > MAX_MINOR_BITS:
        raise TooLargeError(
            f"exact arithmetic on this input needs numbers of {approximate(bits * 3 // 10)} digits "
            f"or more; the limit is {MAX_MINOR_BITS * 3 // 10:,}: round the entries"
        )
