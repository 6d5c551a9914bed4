"""Recover a low-rank table in which each row has a few wrong entries.

>>> from combrpca.recovery.generator import gaussian_problem
>>> problem = gaussian_problem(n=300, d=40, k=2, s=2, adversary="huge")
>>> found = recover(problem.data)
>>> found.rank, bool((found.changed == problem.support).all())
(2, True)
"""

import numbers
from typing import Any

import numpy as np

from combrpca.arguments import require_int
from combrpca.errors import InputError
from combrpca.pursuit.arrays import Floats, as_floats, as_table
from combrpca.recovery.paper import recover_as_in_paper
from combrpca.recovery.repair import Repairer, fit_and_repair
from combrpca.recovery.result import Recovery
from combrpca.recovery.structure import learn_structure


def recover(
    data: Any,
    *,
    noise: Any = 0.0,
    relative_noise: float = 0.0,
    method: str = "auto",
    seed: int = 0,
) -> Recovery:
    """Find the linear relations that most rows satisfy, and mend the entries that break them.

    A table without such relations is not an error: it comes back unchanged, with `recovered`
    False and a note that says why.

    Parameters
    ----------
    data
        n × d, one observation a row. NaN and ±inf are missing entries.
    noise
        For data that is only nearly low-rank: the standard deviation of the noise in an entry,
        one number or one for each column. Rounding is found without it.
    relative_noise
        The same, as a share of each column's spread, for columns in different units.
    method
        "auto", or "paper" for Algorithms 1 and 2 as printed: no blanks, no noise, no flags.
    seed
        Chooses the rows from which the relations are learnt.

    Raises
    ------
    InputError
        If `data` is not a table of numbers, or an option is out of range.
    """
    table = as_table("data", data)
    if method == "auto":
        return fit_repairer(table, noise, relative_noise, seed)[1]
    if method != "paper":
        raise InputError(f"method must be 'auto' or 'paper', not {method!r}")
    if np.any(noise) or relative_noise or not np.isfinite(table).all():
        raise InputError("the paper's method takes no noise and no missing entries: use 'auto'")
    return recover_as_in_paper(table)


def fit_repairer(
    table: Floats, noise: Any, relative_noise: float, seed: int
) -> tuple[Repairer, Recovery]:
    """The default method, with what it learnt, so that other rows can be repaired later."""
    stated = as_floats("noise", noise)
    if stated.shape not in ((), (table.shape[1],)):
        raise InputError(f"noise must be one number, or one for each of {table.shape[1]} columns")
    if not ((stated >= 0) & (stated < 1e150)).all():
        raise InputError("noise must be a finite number of at least 0")
    if not (isinstance(relative_noise, numbers.Real) and 0 <= float(relative_noise) < 1):
        raise InputError(f"relative noise must be at least 0 and below 1, not {relative_noise!r}")
    structure = learn_structure(table, stated, float(relative_noise), require_int("seed", seed, 0))
    return fit_and_repair(structure, table)
