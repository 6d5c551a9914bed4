"""The exceptions that callers are expected to catch, and the one warning."""

import inspect
import warnings
from typing import Any

FINITE_FIELD = (
    "is over a finite field, where entries have no size: the l1 norm, and so dominance and Basis "
    "Pursuit, need real numbers. If its entries are meant as integers, convert them first"
)


class InputError(ValueError):
    """An argument or a file is not usable. The message is one line that names the cause."""


class TooLargeError(InputError):
    """A request is past a stated limit. The message gives its size and what to do instead."""


class TimeLimitError(TimeoutError):
    """The time limit passed before there was an answer.

    Attributes
    ----------
    partial
        What was known by then, where a function says that it gives that; otherwise None.
    """

    partial: Any = None


class InputWarning(UserWarning):
    """An input could be read in more than one way. The message says which way was taken."""


def warn(message: str) -> None:
    """Give an InputWarning, at the line outside this package that led to it."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("combrpca."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
