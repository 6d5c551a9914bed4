"""Packings: s-subsets of d elements of which any two share fewer than delta (Definition 11).

>>> found = packing(15, 3, 2)
>>> found.size, found.q, found.upper
(25, 5, 35)
>>> packing(9, 3, 2, exact=True).size
12
"""

import math
from dataclasses import dataclass
from itertools import combinations

from combrpca.arguments import approximate, require_int
from combrpca.errors import InputError, TimeLimitError, TooLargeError
from combrpca.running.runner import Runner
from combrpca.sets.packing_bounds import counting_bound, johnson_bound
from combrpca.sets.packing_search import find_packing, greedy_packing, require_solvable
from combrpca.sets.polynomial import (
    MAX_GROUND,
    Sets,
    best_field,
    polynomial_packing,
    require_listable,
)
from combrpca.sets.validity import checking_steps, offending_pair

MAX_BOUND_DIGITS = 4000
_MAX_CHECKING_STEPS = 5_000_000


@dataclass(frozen=True)
class Packing:
    """A packing and bounds on the largest one: `size` <= m(d, s, delta) <= `upper`.

    Attributes
    ----------
    sets
        The `size` sets, or None if they were not asked for.
    method
        What built them: "polynomial", "sunflower", "all", "greedy" or "sat".
    q
        The size of the field if the method is "polynomial", otherwise None.
    counting, johnson
        Two upper bounds. `upper` is below both only if the SAT solver ruled out `size` + 1.
    checked
        Whether the sets went through the separate validity check. Very many do not.
    """

    size: int
    upper: int
    sets: Sets | None
    method: str
    q: int | None
    counting: int
    johnson: int
    checked: bool

    @property
    def optimal(self) -> bool:
        """Whether `size` is known to be m(d, s, delta)."""
        return self.size == self.upper


def packing(
    d: int,
    s: int,
    delta: int,
    exact: bool = False,
    runner: Runner | None = None,
    *,
    list_sets: bool = True,
) -> Packing:
    """Build a (d, s, delta)-packing, by Lemma 13 with the best q where it applies.

    Parameters
    ----------
    exact
        Go on by SAT to a largest packing.
    runner
        Sets a time limit. If that passes, the result is the interval from `size` to `upper`.
    list_sets
        False gives the size and the bounds alone, also of a packing too large to list.

    Raises
    ------
    InputError
        Unless 1 <= s <= d and delta >= 1.
    TooLargeError
        Past 20,000,000 listed elements, 5,000,000 clauses or 4,000 digits in a bound.
    """
    d = require_int("d", d, 1, MAX_GROUND)
    s = require_int("s", s, 1)
    if s > d:
        raise InputError(f"s must be at most d = {d}, not {s}")
    delta = require_int("delta", delta, 1)
    _require_printable(d, s, delta)
    counting, johnson = counting_bound(d, s, delta), johnson_bound(d, s, delta)
    method, size, q = _construction(d, s, delta)
    upper, sets = johnson, None
    if size < upper and (exact or q is None):
        greedy = greedy_packing(d, s, delta)
        if len(greedy) > size:
            method, size, sets = "greedy", len(greedy), greedy
    if exact and size < upper:
        require_solvable(d, s, delta, size, upper)
        found, upper = _climb(d, s, delta, size, upper, runner or Runner(workers=0))
        if found:
            method, size, sets = "sat", len(found), found
    q = q if method == "polynomial" else None
    if list_sets and sets is None:
        require_listable(math.log10(size), s)
        sets = polynomial_packing(q, s, delta) if q else _plain_sets(d, s, delta, size)
    checked = sets is not None and _check(sets, d, s, delta)
    return Packing(size, upper, sets if list_sets else None, method, q, counting, johnson, checked)


def packing_range(d: int, s: int, delta: int) -> tuple[int, int]:
    """Bounds on m(d, s, delta) from both sides, for callers that need many and cannot search.

    >>> packing_range(9, 3, 1)
    (3, 3)
    """
    found = packing(d, s, delta, list_sets=False)
    return found.size, found.upper


def _require_printable(d: int, s: int, delta: int) -> None:
    subset = min(delta, s)
    digits = min(subset, d - subset) * math.log10(math.e * d / max(1, min(subset, d - subset)))
    if digits > MAX_BOUND_DIGITS:
        raise TooLargeError(
            f"the bounds need numbers of about {approximate(int(digits))} digits; "
            f"the limit is {MAX_BOUND_DIGITS:,}: choose a smaller delta"
        )


def _construction(d: int, s: int, delta: int) -> tuple[str, int, int | None]:
    """The largest packing that needs no search: its name, its size and its field."""
    if delta >= s:
        return "all", math.comb(d, s), None
    petals = (d - delta + 1) // (s - delta + 1)
    q = best_field(d, s)
    if q and q**delta >= petals:
        return "polynomial", q**delta, q
    return "sunflower", petals, None


def _plain_sets(d: int, s: int, delta: int, size: int) -> Sets:
    """All the s-sets if they are a packing; otherwise disjoint petals round a common core."""
    if delta >= s:
        return tuple(combinations(range(d), s))
    core, petal = delta - 1, s - delta + 1
    starts = range(core, core + size * petal, petal)
    return tuple((*range(core), *range(start, start + petal)) for start in starts)


def _climb(d: int, s: int, delta: int, size: int, upper: int, runner: Runner) -> tuple[Sets, int]:
    """The largest packing of over `size` sets that SAT finds in time, and the upper bound."""
    best: Sets = ()
    try:
        with runner:
            while size < upper:
                found = runner.call(find_packing, d, s, delta, size + 1)
                if found is None:
                    return best, size
                best, size = found, len(found)
    except TimeLimitError:
        pass
    return best, upper


def _check(sets: Sets, d: int, s: int, delta: int) -> bool:
    """Run the separate check if that is quick, and say whether it ran."""
    if checking_steps(len(sets), s, delta) + len(sets) * s > _MAX_CHECKING_STEPS:
        return False
    sized = all(len(set(member)) == s and 0 <= min(member) <= max(member) < d for member in sets)
    if not sized or offending_pair(sets, delta):
        raise AssertionError(f"the sets built are not a ({d}, {s}, {delta})-packing")
    return True
