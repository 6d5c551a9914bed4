"""Finite fields as tables. An element is the number whose digits in base p are its coefficients."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpz, fq_default_ctx
from numpy.typing import ArrayLike, NDArray

Elements = NDArray[np.int64]


def is_prime_power(number: int) -> bool:
    whole = fmpz(number)
    return (
        number > 1 and (whole.is_prime() or whole.is_perfect_power()) and len(whole.factor()) == 1
    )


def first_prime_power(numbers: Iterable[int]) -> int | None:
    return next(filter(is_prime_power, numbers), None)


class Field:
    """GF(order), with arithmetic on whole arrays. `powers` lists those of a primitive element.

    >>> Field(4).times(2, [0, 1, 2, 3]).tolist()
    [0, 2, 3, 1]
    """

    def __init__(self, order: int) -> None:
        self.order = order
        ((self.prime, self.degree),) = (map(int, factor) for factor in fmpz(order).factor())
        self.places: Elements = self.prime ** np.arange(self.degree)
        context = fq_default_ctx(self.prime, self.degree)
        # Beyond prime fields the polynomial x, which has the number p, is the likely one.
        candidates = range(self.prime if self.degree > 1 else 1, order)
        tables = (self._powers_of(candidate, context) for candidate in candidates)
        self.powers = next(table for table in tables if np.count_nonzero(table == 1) == 1)
        self.logs = np.zeros(order, np.int64)
        self.logs[self.powers] = np.arange(order - 1)

    def _powers_of(self, element: int, context: Any) -> Elements:
        factor = context(self.digits(element).tolist())
        rows = [(factor * context.gen() ** place).to_list() for place in range(self.degree)]
        step = np.array([list(map(int, row)) for row in rows])
        digits = self.digits([1])
        while len(digits) < self.order - 1:
            digits = np.vstack([digits, digits @ step % self.prime])
            step = step @ step % self.prime
        return digits[: self.order - 1] @ self.places

    def digits(self, elements: ArrayLike) -> Elements:
        """The coefficients of each element, along a new last axis."""
        return np.asarray(elements, np.int64)[..., None] // self.places % self.prime

    def plus(self, first: ArrayLike, second: ArrayLike) -> Elements:
        a, b = np.asarray(first, np.int64), np.asarray(second, np.int64)
        if self.prime == 2:
            return a ^ b
        return np.asarray(sum((a // p + b // p) % self.prime * p for p in self.places))

    def times(self, first: ArrayLike, second: ArrayLike) -> Elements:
        a, b = np.asarray(first, np.int64), np.asarray(second, np.int64)
        product = self.powers[(self.logs[a] + self.logs[b]) % (self.order - 1)]
        return np.where((a == 0) | (b == 0), 0, product)

    def power(self, elements: ArrayLike, exponent: int) -> Elements:
        """Each element to this power, which may be negative. Zero stays zero."""
        a = np.asarray(elements, np.int64)
        return np.where(a == 0, 0, self.powers[self.logs[a] * exponent % (self.order - 1)])

    def subfield(self, order: int) -> Elements:
        return np.append(0, self.powers[:: (self.order - 1) // (order - 1)])


small_field = lru_cache(maxsize=128)(Field)
"""`Field` for callers that ask for the same few again and again."""
