"""Polynomials in one variable x >= 0, with whole coefficients."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from math import prod


class Polynomial:
    """`coefficients` begin with the constant. An integer may stand on either side of + and *."""

    def __init__(self, coefficients: Iterable[int]) -> None:
        self.coefficients = list(coefficients)

    def __add__(self, other: "Polynomial | int") -> "Polynomial":
        pairs = zip_longest(self.coefficients, _coefficients(other), fillvalue=0)
        return Polynomial(a + b for a, b in pairs)

    def __sub__(self, other: "Polynomial | int") -> "Polynomial":
        return self + -1 * other

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        theirs = _coefficients(other)
        product = [0] * (len(self.coefficients) + len(theirs) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(theirs):
                product[i + j] += a * b
        return Polynomial(product)

    __radd__ = __add__
    __rmul__ = __mul__

    def is_zero(self) -> bool:
        return not any(self.coefficients)

    def is_never_negative(self) -> bool:
        """True only if no x >= 0 gives a negative value. False may mean that it is not plain."""
        return all(coefficient >= 0 for coefficient in self.coefficients)

    def sign(self) -> int:
        """1 or -1 if it plainly has that sign for every x >= 0, and otherwise 0."""
        for sign in (1, -1):
            if (sign * self - 1).is_never_negative():
                return sign
        return 0


ZERO, ONE = Polynomial([0]), Polynomial([1])


def falling(top: Polynomial, count: int) -> Polynomial:
    """top (top - 1) ... (top - count + 1), which is count! C(top, count)."""
    return prod((top - i for i in range(count)), start=ONE)


def determinant(rows: Sequence[list[Polynomial]]) -> Polynomial:
    if not rows:
        return ONE
    first, *others = rows
    total = ZERO
    for j, entry in enumerate(first):
        minor = determinant([row[:j] + row[j + 1 :] for row in others])
        total += entry * minor if j % 2 == 0 else -1 * entry * minor
    return total


def _coefficients(value: Polynomial | int) -> list[int]:
    return [value] if isinstance(value, int) else value.coefficients
