"""The packing of Lemma 13: the graphs of the polynomials of degree below delta over GF(q)."""

import math

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from combrpca.arguments import require_int
from combrpca.errors import InputError, TooLargeError

Sets = tuple[tuple[int, ...], ...]

MAX_GROUND = 10**18
MAX_LISTED = 20_000_000
"""The most elements, over all its sets, of a packing that is listed."""


def best_field(d: int, s: int) -> int | None:
    """The largest prime power q with s <= q and s·q <= d, or None if there is none.

    >>> best_field(60, 4), best_field(8, 3)
    (13, None)
    """
    return next((q for q in range(d // s, max(s, 2) - 1, -1) if len(fmpz(q).factor()) == 1), None)


def require_listable(log_count: float, s: int) -> None:
    """Raise TooLargeError if 10**log_count sets of size s are too many to list."""
    if log_count + math.log10(s) > math.log10(MAX_LISTED) + 1e-9:
        exponent, mantissa = divmod(log_count + 1e-9, 1)
        raise TooLargeError(
            f"the packing has about {10**mantissa:.1f}e{exponent:.0f} sets of size {s}; the limit "
            f"is {MAX_LISTED:,} elements in all: ask for its size alone with --no-sets"
        )


def polynomial_packing(q: int, s: int, delta: int) -> Sets:
    """An (s·q, s, delta)-packing of q**delta sets. The point (i, y) is the element i·q + y.

    >>> polynomial_packing(2, 2, 2)
    ((0, 2), (1, 3), (0, 3), (1, 2))

    Raises
    ------
    InputError
        Unless q is a prime power and 1 <= delta <= s <= q.
    TooLargeError
        If the sets have over 20,000,000 elements in all.
    """
    q = require_int("q", q, 2, MAX_GROUND)
    s = require_int("s", s, 1, q)
    delta = require_int("delta", delta, 1, s)
    if len(fmpz(q).factor()) != 1:
        raise InputError(f"q must be a prime power, not {q}")
    require_listable(delta * math.log10(q), s)
    values = np.repeat(np.arange(q)[:, None], s, axis=1)
    if delta > 1:
        times_point, plus = _tables(q, s)
        for _ in range(delta - 1):
            # Horner's rule: from each polynomial p, make x·p + a for every a.
            shifted = times_point[values, np.arange(s)]
            values = plus[shifted].transpose(0, 2, 1).reshape(-1, s)
    return tuple(zip(*(values + q * np.arange(s)).T.tolist(), strict=True))


def _tables(q: int, s: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The products of each element of GF(q) with the first s, and the sums of any two."""
    ((prime, degree),) = (map(int, factor) for factor in fmpz(q).factor())
    elements = np.arange(q)
    places = [elements // prime**place for place in range(degree)]
    plus = sum(np.add.outer(digit, digit) % prime * prime**i for i, digit in enumerate(places))
    if degree == 1:
        # Loading galois takes seconds, and a prime field does not need it.
        return np.outer(elements, elements[:s]) % q, np.asarray(plus)
    from combrpca.compiled import import_compiled

    galois = import_compiled("galois")

    field = galois.GF(prime, degree, compile="python-calculate")
    times_point = field(elements)[:, None] * field(elements[:s])
    return np.array(times_point, dtype=np.int64), np.asarray(plus)
