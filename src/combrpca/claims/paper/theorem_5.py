"""Theorem 5 and Corollary 6: the error of Algorithm 2."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from statistics import median_low
from typing import NamedTuple

import sympy as sp

from combrpca.bounds import formulas
from combrpca.claims.deciding import at_most
from combrpca.claims.model import Level, Method, Observation, SlipKind, case, claim, variant

_N, _D, _K, _S = 160, 80, 2, 1

_SHAPE = f"n = {_N}, d = {_D}, k = {_K}, s = {_S}, 3 subspaces, 2 adversaries; floating point"

_RUNS = f"means of 2 seeded runs, {_SHAPE}", f"means of 20 seeded runs, {_SHAPE}"

_REPAIRED = "Algorithm 1 succeeds, B is known, ks^2 <= d, and the bound has sqrt(log(nd))"
_UNTRUNCATED = variant("without the truncation", truncate=False)

_RADIUS = 2
"""B_0 for clean entries in [-1, 1]: a median among them is within 2 of each."""


def _radius(B: float, n: float, d: int) -> float:
    """B_0."""
    return 1.5 * B * math.sqrt(2 * math.log(n * d))


class _Errors(NamedTuple):
    """Averages over the runs in which Algorithm 1 found the subspace."""

    runs: int
    rows: float
    mean: float
    corruption_term: float
    sampling_term: float


@cache
def _errors(subspace: str, adversary: str, runs: int, truncate: bool) -> _Errors:
    import numpy as np

    from combrpca.claims.instances.trials import same_span
    from combrpca.recovery.generator import gaussian_problem
    from combrpca.recovery.paper import algorithm_1, algorithm_2

    measured = []
    for seed in range(runs):
        problem = gaussian_problem(
            n=_N, d=_D, k=_K, s=_S, subspace=subspace, adversary=adversary, seed=seed
        )
        found = algorithm_1(problem.data)
        if found is None or not same_span(found.span, np.vstack([problem.basis, problem.mean])):
            continue
        B = np.linalg.norm(problem.basis, axis=0).max()
        B_0 = _radius(B, _N, _D)
        estimate = algorithm_2(problem.data, found, B_0 if truncate else np.inf)
        measured.append(
            [
                np.abs(estimate - problem.clean).sum(axis=1).mean(),
                np.abs(estimate.mean(axis=0) - problem.mean).sum(),
                2 * B_0 * (_K + 1) * _S / _D,
                B * _D / np.sqrt(_N),
            ]
        )
    return _Errors(len(measured), *(np.mean(measured, axis=0) if measured else np.zeros(4)))


def _instances(level: Level, truncate: bool) -> Iterator[tuple[dict[str, str], _Errors]]:
    for subspace, adversary in product(("axes", "gaussian", "cauchy"), ("huge", "false-subspace")):
        errors = _errors(subspace, adversary, level.pick(2, 20), truncate)
        yield {"subspace": subspace, "adversary": adversary}, errors


@claim(
    id="theorem-5",
    source="Theorem 5, Algorithm 2",
    statement=r"Given that Algorithm 1 succeeds, the mean $\ell_1$ error of a row is at most "
    r"$2 B_0 (k+1) s / d$, with $B_0 = 1.5 B \sqrt{2 \ln(nd)}$: the explicit form that is "
    r"checked, for $ks^2 \le d$.",
    conditions=_REPAIRED,
    method=Method.SAMPLED,
    scope=_RUNS,
    false_variants=(_UNTRUNCATED, variant("a bound 20 times smaller", divisor=20)),
)
def theorem_5(level: Level, truncate: bool = True, divisor: int = 1) -> Iterator[Observation]:
    for shown, errors in _instances(level, truncate):
        bound = errors.corruption_term / divisor
        holds = errors.rows <= bound
        yield case(holds, informative=errors.runs, error=errors.rows, bound=bound, **shown)


@claim(
    id="corollary-6",
    source="Corollary 6",
    statement=r"Given that Algorithm 1 succeeds, the average of the recovered rows is within "
    r"$2 B_0 (k+1) s / d + B d / \sqrt{n}$ of $\mu$ in $\ell_1$: the explicit form that is "
    r"checked.",
    conditions=_REPAIRED,
    method=Method.SAMPLED,
    scope=_RUNS,
    false_variants=(_UNTRUNCATED, variant("without the term Bd/√n", sampling=0)),
)
def corollary_6(level: Level, truncate: bool = True, sampling: int = 1) -> Iterator[Observation]:
    for shown, errors in _instances(level, truncate):
        bound = errors.corruption_term + sampling * errors.sampling_term
        holds = errors.mean <= bound
        yield case(holds, informative=errors.runs, error=errors.mean, bound=bound, **shown)


def _clip(value: int, centre: int, radius: int) -> int:
    return max(centre - radius, min(centre + radius, value))


def _shifts(clean: tuple[int, ...], hit: tuple[int, ...], shift: int, radius: int) -> list[int]:
    """The errors of Algorithm 2 on the span of e_1, where it keeps the clipped first column."""
    column = [value + shift * corrupted for value, corrupted in zip(clean, hit, strict=True)]
    centre = median_low(column)
    return [_clip(seen, centre, radius) - value for seen, value in zip(column, clean, strict=True)]


@claim(
    id="theorem-5-expectation",
    source="Theorem 5, Corollary 6",
    statement=r"Count only the outcomes in which under half of each column is corrupted. Then on "
    r"the span of $e_1$, Algorithm 2 moves a row, and the average of the rows, by at most "
    r"$2B_0s/d$ in expectation.",
    conditions="the subspace is given, and clean entries are 0, 1 or -1",
    method=Method.EXHAUSTIVE,
    scope=tuple(f"s = 1, d = 10^4, 10^6, n = {n}, shifts up to 10^30" for n in ("3", "3, 5")),
    false_variants=(variant("without clipping", radius=10**40),),
    slip=variant("the expectation is over all outcomes, the rare bad ones too", good_only=False),
    slip_kind=SlipKind.FALSE_STATEMENT,
)
def theorem_5_expectation(
    level: Level, good_only: bool = True, radius: int = _RADIUS
) -> Iterator[Observation]:
    for n, d, shift in product(level.pick((3,), (3, 5)), (10**4, 10**6), (1, 10**3, 10**30)):
        # The printed form is held only to the far larger bound of Corollary 3.
        unit = Fraction(1, d) if good_only else formulas.paper_expected_error(*sp.S([d, 1, 1]))
        bound = 2 * _RADIUS * unit
        patterns = [hit for hit in product((0, 1), repeat=n) if 2 * sum(hit) < n or not good_only]
        for clean in product((0, 1, -1), repeat=n):
            row = average = Fraction(0)
            for hit in patterns:
                chance = Fraction((d - 1) ** (n - sum(hit)), d**n)
                errors = _shifts(clean, hit, shift, radius)
                row += chance * abs(errors[0])
                average += chance * abs(sum(errors)) / n
            figures = {"row_error": row, "average_error": average, "bound": bound}
            shown = {name: f"{float(value):.3g}" for name, value in figures.items()}
            holds = at_most(max(row, average), bound)
            yield case(holds, d=d, n=n, k=1, s=1, shift=f"{shift:.0e}", **shown)


@claim(
    id="theorem-5-growth",
    source="Theorem 5, Algorithm 2",
    statement=r"On the span of $e_1$, a huge corruption of the first entry makes Algorithm 2 err "
    r"by $B_0 \pm 1$ on average. So even on the good event the error grows like "
    r"$\sqrt{\log n}$ at a fixed $d$.",
    method=Method.SAMPLED,
    scope=tuple(f"d = 10, s = 1, n = 10^2 to 10^{e}; floating point" for e in (4, 6)),
    false_variants=(variant("the error stays as at n = 100", largest=100),),
)
def theorem_5_growth(level: Level, largest: float = math.inf) -> Iterator[Observation]:
    import numpy as np

    from combrpca.recovery.paper import algorithm_1, algorithm_2

    d = 10
    for n in (10**e for e in range(2, level.pick(5, 7))):
        rng = np.random.default_rng([n, 5])
        clean = np.outer(rng.standard_normal(n), np.eye(d)[0])
        hit = rng.integers(d, size=n) == 0
        data = clean + 1e6 * np.outer(hit, np.eye(d)[0])
        found = algorithm_1(data)
        if found is None:
            yield case(None)
            continue
        error = np.abs(algorithm_2(data, found, _radius(1, n, d)) - clean).sum(axis=1)[hit].mean()
        yield case(abs(error - _radius(1, min(n, largest), d)) <= 1, n=n, d=d, error=error)


@claim(
    id="theorem-5-clipping",
    source="Proof of Theorem 5, Section 5.3",
    statement=r"After clipping to $[m_j - B_0, m_j + B_0]$, a corruption is at most $2B_0$.",
    method=Method.EXHAUSTIVE,
    scope=("whole numbers up to 2 B_0, B_0 <= 3", "whole numbers up to 2 B_0, B_0 <= 8"),
    false_variants=(variant("1.9 in place of 2", radii=Fraction(19, 10)),),
    slip=variant("a clipped corruption is at most B_0 + |m - mu|", radii=Fraction(1), offset=1),
    slip_kind=SlipKind.GAP,
)
def theorem_5_clipping(
    level: Level, radii: Fraction = Fraction(2), offset: int = 0
) -> Iterator[Observation]:
    for radius in range(1, level.pick(4, 9)):
        values = sorted(range(-2 * radius, 2 * radius + 1), key=abs)
        for centre, clean, corrupted in product(values, repeat=3):
            if abs(clean - centre) <= radius:
                size = abs(_clip(corrupted, centre, radius) - clean)
                holds = size <= radii * radius + offset * abs(centre)
                yield case(holds, B_0=radius, mu=0, m=centre, clean=clean, corrupted=corrupted)
