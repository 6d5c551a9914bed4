"""How precisely each column is written, read off its digits."""

from dataclasses import dataclass

import numpy as np

from combrpca.pursuit.arrays import Floats, Indices, Mask, column_quantile

_ROWS = 120  # plenty to tell how a column is written
_MOST_DIGITS = 13
_UNIFORM = 12**-0.5  # the standard deviation of the error in rounding to whole numbers


@dataclass(frozen=True)
class Noise:
    """An entry x of column j has an error with standard deviation absolute[j] + relative[j]·|x|."""

    absolute: Floats
    relative: Floats

    def at(self, values: Floats) -> Floats:
        """The standard deviation of each entry of `values`."""
        return np.asarray(self.absolute + self.relative * np.abs(values))

    def of(self, columns: Indices) -> "Noise":
        """The noise of some of the columns."""
        return Noise(self.absolute[columns], self.relative[columns])


@dataclass(frozen=True)
class Precision:
    """Two levels of error: a relation between rounded columns may be exact, or may not."""

    arithmetic: Noise
    """What floating-point arithmetic alone leaves in an exact relation."""
    rounding: Noise
    """That, and the rounding to the digits that the column shows."""
    step: Floats
    """The unit of the last place, in a column with a fixed number of decimals; else 0."""


def read_precision(sample: Floats, spread: Floats) -> Precision:
    """Tell fixed decimals, significant digits, float32 and float64 apart, column by column.

    Every judgement goes by most entries, so corruptions written with other digits do not count.
    """
    values = np.abs(sample[:_ROWS]).astype(np.float64)
    values[(values < 1e-290) | (values > 1e290)] = np.nan
    exponent = np.floor(np.log10(values))
    digits = _significant_digits(values, exponent, 1e-15, _MOST_DIGITS)
    single = _is_single(values, digits)
    digits[:, single] = _significant_digits(values[:, single], exponent[:, single], 6e-8, 6)
    step, relative_step = _last_place(digits, exponent)
    # Float32 printed in decimal shows 7 or more digits, and sums of float32 are a few units off.
    shortened = np.where((step > 0) | (relative_step > 1e-10), 2.0**-24, 0)
    printed = np.isin(column_quantile(digits, 0.5), (7, 8)) & (step < 1e-3)
    floor = np.where(single, 2.0**-24, 1e-15)
    arithmetic = Noise(np.where(single, floor, 1e-12) * spread, floor)
    rounding = Noise(
        np.maximum(arithmetic.absolute + shortened * spread, _UNIFORM * step),
        np.maximum(np.where(printed, 2.0**-24, floor), _UNIFORM * relative_step),
    )
    return Precision(arithmetic, rounding, step)


def _significant_digits(values: Floats, exponent: Floats, tolerance: float, most: int) -> Floats:
    """How many digits write each value, or 17 if `most` do not."""
    mantissa = values / 10.0**exponent
    digits = np.where(np.isnan(values), np.nan, 17)
    for count in range(most, 0, -1):
        shifted = mantissa * 10.0 ** (count - 1)
        digits[np.abs(shifted - np.rint(shifted)) <= tolerance * shifted] = count
    return digits


def _is_single(values: Floats, digits: Floats) -> Mask:
    """Columns of float32 values, other than short decimals, such as integers, that merely fit."""
    with np.errstate(over="ignore"):
        fits = values.astype(np.float32) == values
    present = np.isfinite(values).sum(axis=0)
    whole = (values == np.rint(values)).sum(axis=0)
    long = (fits & (digits > 9)).sum(axis=0)
    return np.asarray(
        (fits.sum(axis=0) > 0.6 * present) & (long > 0.2 * present) & (whole < present)
    )


def _last_place(digits: Floats, exponent: Floats) -> tuple[Floats, Floats]:
    """The fixed step and the relative step of each column: the one that explains more is kept."""
    place = exponent + 1 - digits
    fixed, significant = column_quantile(place, 0.3), column_quantile(digits, 0.7)
    rounded = significant <= _MOST_DIGITS
    # Each model is scored by the digits that it predicts to be zero, and that are.
    fixed_score = np.where(place >= fixed, 16 + fixed - exponent, 0).sum(axis=0)
    significant_score = np.where(digits <= significant, 17 - significant, 0).sum(axis=0)
    is_fixed = (fixed_score >= significant_score) | (significant < 3)
    return (
        np.where(rounded & is_fixed, 10.0**fixed, 0),
        np.where(rounded & ~is_fixed, 10.0 ** (1 - significant), 0),
    )
