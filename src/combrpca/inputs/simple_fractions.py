"""Recognising simple fractions in rounded numbers, without seeing them in random ones.

Some fraction with denominator q lies within about 1/q² of any number. So one that lies within e
is a coincidence with a chance of about q²·e, and it is believed only if that chance is tiny.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

CHANCE_OF_EACH = 1e-3
"""No one number may be a likelier coincidence, since the numbers need not be independent."""


def simple_fractions(
    values: Iterable[tuple[float, float]], tolerance: float, epsilon: float, chance: float
) -> list[Fraction] | None:
    """The fractions that the values stand for, or None if they might all be a coincidence.

    Parameters
    ----------
    values
        Each number with a size, to which `tolerance` and `epsilon` are relative.
    tolerance, epsilon
        How far a number may lie from its fraction, and how near it can be expected to.
    chance
        The largest chance of a coincidence in all.

    >>> simple_fractions([(1 / 3, 1), (0.1 + 0.2, 1)], 1e-13, 2e-16, 1e-9)
    [Fraction(1, 3), Fraction(3, 10)]
    >>> simple_fractions([(math.pi, 1)], 1e-13, 2e-16, 1e-9) is None
    True
    """
    found, chances = [], {}
    known: dict[tuple[float, float], Fraction] = {}
    for value, size in values:
        if (value, size) not in known:
            near = known[value, size] = _first_convergent(value, tolerance * size)
            own = near.denominator**2 * Fraction(max(abs(value - near), epsilon * size))
            if own > CHANCE_OF_EACH:
                return None
            chances[abs(near)] = float(own)
        found.append(known[value, size])
    # Whole numbers also come from zero and repeated columns, so they do not vouch for the rest.
    proper = [own for near, own in chances.items() if near.denominator > 1]
    return found if math.prod(proper or chances.values()) <= chance or not found else None


def _first_convergent(value: float, tolerance: float) -> Fraction:
    """The first fraction within `tolerance` on the way along the continued fraction."""
    numerator, denominator = value.as_integer_ratio()
    (p, q), (last_p, last_q) = (1, 0), (0, 1)
    while denominator:
        whole, rest = divmod(numerator, denominator)
        (p, q), (last_p, last_q) = (whole * p + last_p, whole * q + last_q), (p, q)
        if abs(value - p / q) <= tolerance:
            break
        numerator, denominator = denominator, rest
    return Fraction(p, q)
