"""The best lambda and gamma for Proposition 10, which holds for every choice of them.

A search in floating point proposes the two, as short decimals. The bound is then evaluated exactly,
so the search affects only how good it is.

>>> best_for_mean(Fraction(1, 4))
Tuning(tilt=Fraction(2189, 5000), decay=Fraction(9713, 100000))
"""

import math
from collections.abc import Callable
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from typing import NamedTuple

_STEPS = 20
"""They shrink an interval 15,000-fold. Near a minimum that costs about 1e-8 of the value."""
_GOLDEN = (math.sqrt(5) - 1) / 2


class Tuning(NamedTuple):
    """Proposition 10's lambda and gamma."""

    tilt: Fraction
    decay: Fraction


QUARTER_CONSTANT = 91
"""The expected error is at most this times ks/d whenever s <= d/4."""
QUARTER_TUNING = Tuning(Fraction(17, 40), Fraction(1, 10))
"""The choice that proves it."""


def best_for_tail(p: Fraction, k: int, t: Fraction) -> Tuning | None:
    """The choice with the least tail at s/d = p < 1/2, or None if none gives less than 1."""
    level, top = float(t), _largest_tilt(p)
    if _rho(p, top) * level <= k:
        return None

    def log_tail(tilt: float) -> float:
        # For a given lambda the best gamma is rho - k/t, which must be positive.
        return k * (1 + math.log(tilt * level / k)) - _rho(p, tilt) * level

    least = _minimise(lambda tilt: abs(_rho(p, tilt) * level - k), 0, top)
    tilt = _round_down(_minimise(log_tail, least, top), 4)
    decay = _rho(p, float(tilt)) - k / level
    # The tail turns on rho - gamma, which may be a small part of gamma: hence more digits.
    return Tuning(tilt, _round_down(decay, 8)) if decay > 0 > log_tail(float(tilt)) else None


def best_for_mean(p: Fraction) -> Tuning:
    """The choice with the least expected error at s/d = p < 1/2. It is the same for every k."""
    rate = float(p)

    def best_decay(tilt: float) -> tuple[float, float]:
        rho, moment = _rho(p, tilt), _moment(p, tilt)

        def mean(decay: float) -> float:
            return math.log1p((moment + rate * decay) / (rho - decay)) / decay

        decay = _minimise(mean, 0, rho)
        return decay, mean(decay)

    tilt = _round_down(_minimise(lambda tilt: best_decay(tilt)[1], 0, _largest_tilt(p)), 4)
    return Tuning(tilt, _round_down(best_decay(float(tilt))[0], 4))


def _moment(p: Fraction, tilt: float) -> float:
    """lambda - rho."""
    return math.log1p(p * math.expm1(2 * tilt))


def _rho(p: Fraction, tilt: float) -> float:
    """Of two equal forms, the one whose terms do not cancel."""
    if tilt > 1:
        return tilt - _moment(p, tilt)
    return -math.log1p(2 * math.sinh(tilt / 2) ** 2 - (1 - 2 * p) * math.sinh(tilt))


def _largest_tilt(p: Fraction) -> float:
    """Where rho is largest. A larger lambda makes both bounds worse."""
    return math.log1p((1 - 2 * p) / p) / 2


def _minimise(function: Callable[[float], float], low: float, high: float) -> float:
    """A point strictly between `low` and `high`, by golden sections."""
    best = low + _GOLDEN * (high - low)
    least = function(best)
    for _ in range(_STEPS):
        other = low + high - best
        if (value := function(other)) < least:
            best, other, least = other, best, value
        low, high = (low, other) if other > best else (other, high)
    return best


def _round_down(number: float, digits: int) -> Fraction:
    return Fraction(Context(digits, ROUND_FLOOR).create_decimal_from_float(number))
