"""Checks and exact conversions of scalar arguments."""

import math
import numbers
import operator
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from combrpca.errors import InputError, TooLargeError

MAX_DIGITS = 1000
"""The longest number read exactly, and the largest decimal exponent."""

_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.A)

SHORT_DIGITS = 3
"""A decimal with no more significant digits than this is never suspected of being rounded."""
_DOUBLE_DIGITS = range(14, 22)
"""Programs print a double with 15 to 21 digits, of which the last may be a 0."""
_NARROW_FLOATS = {"float32": (6, 2.0**-23), "float16": (3, 2.0**-10)}
"""The digits from which a narrower float looks like the result of rounding, and its epsilon."""


class LongDecimal(Fraction):
    """The exact value of a decimal that may have been rounded.

    `digits` counts its significant digits. `epsilon` is that of a float whose digits it fills, or
    else 0. Arithmetic on it gives plain fractions.
    """

    digits = 0
    epsilon = 0.0

    def __repr__(self) -> str:
        return repr(Fraction(self))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: Any) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return LongDecimal, (self.numerator, self.denominator), self.__dict__


def is_rational(value: Any) -> bool:
    """FLINT's numbers are not registered as rational."""
    return isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpz", "fmpq")


def require_int(name: str, value: Any, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or raise InputError unless it is a whole number in range."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or not is_rational(value):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if number < least or (most is not None and number > most):
        wanted = f"at least {least}" if most is None else f"between {least} and {most}"
        raise InputError(f"{name} must be {wanted}, not {number}")
    return number


def to_fraction(value: Any, name: str = "a number") -> Fraction:
    """Read a number exactly. A float stands for its shortest decimal, so 0.1 is 1/10.

    >>> to_fraction("5/2"), to_fraction(0.1)
    (Fraction(5, 2), Fraction(1, 10))
    """
    if isinstance(value, Fraction):
        return value
    if is_rational(value):
        return Fraction(int(value.numerator), int(value.denominator))
    if type(value).__name__ == "bool":  # That of numpy is no number.
        return Fraction(int(value))
    if not isinstance(value, str | numbers.Real | Decimal):
        raise InputError(f"{name} must be a rational number, not {value!r}")
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > MAX_DIGITS:
        raise TooLargeError(
            f"{name} has {len(text)} characters; the limit is {MAX_DIGITS}: round it"
        )
    found = _NUMBER.fullmatch(text)
    if not found:
        raise InputError(f"{name} must be a number such as 3, 0.1 or 5/2, not {text[:40]!r}")
    exponent = abs(int(found["exponent"] or 0))
    if exponent > MAX_DIGITS:
        raise TooLargeError(
            f"{name} {text[:40]} has about {approximate(exponent)} digits; "
            f"the limit is {MAX_DIGITS}: rescale it"
        )
    try:
        number = Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{name} {text[:40]} divides by zero") from None
    return number if isinstance(value, Decimal) else _marked(number, text, type(value).__name__)


def _marked(number: Fraction, text: str, kind: str) -> Fraction:
    """The number as a LongDecimal, if it is written as one."""
    mantissa = text.lower().partition("e")[0]
    # A double holds whole numbers exactly up to 2^53.
    if "." not in mantissa or (number.denominator == 1 and abs(number) <= 2**53):
        return number
    digits = len(mantissa.replace(".", "").strip("+-0"))
    full_from, epsilon = _NARROW_FLOATS.get(kind, (_DOUBLE_DIGITS.start, sys.float_info.epsilon))
    if digits <= min(SHORT_DIGITS, full_from - 1) or digits >= _DOUBLE_DIGITS.stop:
        return number
    long = LongDecimal(number)
    long.digits, long.epsilon = digits, epsilon if digits >= full_from else 0.0
    return long


def positive_fraction(name: str, value: Any) -> Fraction:
    """Read a number exactly, and raise InputError unless it is above 0."""
    number = to_fraction(value, name)
    if number <= 0:
        raise InputError(f"{name} must be above 0, not {number}")
    return number


def approximate(count: int) -> str:
    """Write a count of any size for a message.

    >>> approximate(12345), approximate(45 * 10**46), approximate(999 * 10**20)
    ('12,345', '4.5e47', '1.0e23')
    """
    if count < 10**9:
        return f"{count:,}"
    exponent, fraction = divmod(math.log10(count), 1)
    mantissa, carry = f"{10**fraction:.1e}".split("e")
    return f"{mantissa}e{int(exponent) + int(carry)}"
