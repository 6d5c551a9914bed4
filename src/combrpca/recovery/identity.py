"""A linear relation in a table's own words: writing it, and reading it without evaluating it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from combrpca.display import Result
from combrpca.errors import InputError

_PLAIN = r"[^\W\d][\w.]*"
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


@dataclass(frozen=True, repr=False)
class Identity(Result):
    """The relation Σ coefficient·column = constant. `str` gives it as an equation.

    Attributes
    ----------
    columns, names
        The positions of its columns, and their names.
    coefficients, constant
        One for each column, and the right-hand side.
    rows, complete_rows
        How many rows obeyed it as given, of those that have no blank in its columns.
    rounded
        Whether it holds only up to the rounding of its columns.
    """

    columns: tuple[int, ...]
    names: tuple[str, ...]
    coefficients: tuple[float, ...]
    constant: float
    rows: int
    complete_rows: int
    rounded: bool

    def __str__(self) -> str:
        names = [name if re.fullmatch(_PLAIN, name) else f"[{name}]" for name in self.names]
        terms = list(zip(self.coefficients, names, strict=True))
        left, sign = terms[:1], 1 if terms[0][0] > 0 else -1
        if all(abs(factor) == 1 for factor in self.coefficients):  # a sum: sort the terms by sign
            sides = [term for term in terms if term[0] == sign], [t for t in terms if t[0] != sign]
            left = min(filter(None, sides), key=len)
            sign = round(left[0][0])
        terms = [term for _, term in sorted(zip(self.columns, terms, strict=True))]
        right = [(-sign * factor, name) for factor, name in terms if (factor, name) not in left]
        left = [(sign * factor, name) for factor, name in terms if (factor, name) in left]
        return f"{_written(left)} = {_written([*right, (sign * self.constant, '')])}"

    def summary(self) -> str:
        rounded = ", up to rounding" if self.rounded else ""
        return f"{self} ({self.rows:,} of {self.complete_rows:,} rows{rounded})"


def _written(terms: Iterable[tuple[float, str]]) -> str:
    text = ""
    for factor, name in terms:
        if factor:
            size = f"{abs(factor):.12g}{'*' * bool(name)}"
            size = "" if size == "1*" else size
            text += f" {'-' if factor < 0 else '+'} {size}{name}"
    return re.sub(r"^ \+ |^ (-) ", r"\1", text) or "0"


def parse_relation(text: str, names: Sequence[str]) -> tuple[dict[int, float], float]:
    """The coefficient of each column, and the constant, of an equation in the columns' `names`.

    >>> parse_relation("[unit price] = 2*a - b/4 + 1", ["a", "b", "unit price"])
    ({2: 1.0, 0: -2.0, 1: 0.25}, 1.0)
    """
    if not isinstance(text, str) or text.count("=") < 1:
        raise InputError(f"a relation is an equation such as 'total = a + b', not {text!r}")
    spelled = sorted((f"[{name}]" for name in names), key=len, reverse=True)
    name = "|".join([*map(re.escape, spelled), r"\[.*?\]", _PLAIN])
    term = re.compile(
        rf"\s*(=)?\s*([-+])?\s*(?:({_NUMBER})(?:\s*/\s*({_NUMBER}))?)?"
        rf"(?:\s*(?(3)\*?)\s*({name})(?:\s*\*\s*({_NUMBER}))?(?:\s*/\s*({_NUMBER}))?)?\s*"
    )
    factors: dict[int, float] = {}
    constant, side, place = 0.0, 1, 0
    while place < len(text):
        found = term.match(text, place)
        assert found is not None  # every part is optional
        equals, sign, times, over, column, times_after, over_after = found.groups()
        joined = (side > 0 and place > 0) if equals else (sign or place == 0)
        divisor = float(over or 1) * float(over_after or 1)
        if not (joined and (times or column) and divisor):
            raise InputError(
                f"cannot read the relation {text!r} at {text[place:]!r}: write sums of terms such "
                "as 2*a, b/4 or [unit price] on either side of one ="
            )
        side, place = -1 if equals else side, found.end()
        value = side * float(f"{sign or ''}{times or 1}") * float(times_after or 1) / divisor
        if column is None:
            constant -= value
            continue
        column = column[1:-1] if column.startswith("[") else column
        if (count := names.count(column)) != 1:
            raise InputError(f"the relation {text!r} names {column!r}, and {count} columns do")
        factors[names.index(column)] = factors.get(names.index(column), 0) + value
    factors = {column: factor for column, factor in factors.items() if factor}
    if (
        side > 0
        or not factors
        or not abs(constant) + sum(map(abs, factors.values())) < float("inf")
    ):
        raise InputError(f"the relation {text!r} needs an =, a column and finite numbers")
    return factors, constant
