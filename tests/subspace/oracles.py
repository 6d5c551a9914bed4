"""Slow answers by enumeration that share no code with combrpca, and inputs to try them on.

The files in cases/ are reference answers that were computed outside this package, by exact
vertex enumeration. Their coordinates count from 1.
"""

import json
from fractions import Fraction
from itertools import combinations, pairwise, product
from pathlib import Path

import numpy as np

HALF = Fraction(1, 2)


def reference_cases(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


def coherent_basis(d, k, seed=0):
    """Floats of 17 digits, with column scales spread widely enough that many sets are dominant."""
    generator = np.random.default_rng(seed)
    return generator.standard_normal((k, d)) * np.exp(generator.standard_normal(d))


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def norm(vector):
    return sum(map(abs, vector))


def moved(point, step, direction):
    return [a + step * b for a, b in zip(point, direction, strict=True)]


def solutions(basis, equations):
    """A point and directions for the vectors of the span with u[i] = value, or None."""
    point, directions = [Fraction(0)] * len(basis[0]), [[*map(Fraction, row)] for row in basis]
    for i, value in equations:
        lead = next((row for row in directions if row[i]), None)
        if lead is None:
            return None
        point = moved(point, (value - point[i]) / lead[i], lead)
        directions = [moved(row, -row[i] / lead[i], lead) for row in directions]
    return point, [row for row in directions if any(row)]


def rank(basis):
    return int(np.linalg.matrix_rank(np.array(basis, float)))


def in_span(basis, vector):
    rest, rows = list(vector), [[*map(Fraction, row)] for row in basis]
    for i in range(len(rest)):
        if lead := next((row for row in rows if row[i]), None):
            rest = moved(rest, -rest[i] / lead[i], lead)
            rows = [moved(row, -row[i] / lead[i], lead) for row in rows]
    return not any(rest)


def is_witness(basis, u, members, t):
    return norm(u) == 1 and counted(u, members, t) >= HALF and in_span(basis, u)


def counted(u, members, t):
    return sum(abs(u[i]) for i in members if abs(u[i]) * t <= 1)


def unit_vertices(basis, values):
    """The unit vectors that satisfy k - 1 independent equations u_i = one of `values`."""
    k = rank(basis)
    for chosen in combinations(range(len(basis[0])), k - 1) if k else ():
        for sides in product(values, repeat=k - 1):
            if not (line := solutions(basis, zip(chosen, sides, strict=True))):
                continue
            point, (direction, *_) = line
            kinks = sorted({-a / b for a, b in zip(point, direction, strict=True) if b})
            far = 2 / norm(direction)
            steps = [kinks[0] - far, *kinks, kinks[-1] + far]
            gaps = [(step, norm(moved(point, step, direction)) - 1) for step in steps]
            for (a, at_a), (b, at_b) in pairwise(gaps):
                if at_a * at_b <= 0 and at_a != at_b:
                    yield moved(point, a + (b - a) * at_a / (at_a - at_b), direction)


def dominant_sets(basis, s, t):
    units = list(unit_vertices(basis, (0, 1 / t, -1 / t)))
    sets = combinations(range(len(basis[0])), s)
    return tuple(S for S in sets if any(counted(u, S, t) >= HALF for u in units))


def nearest_vertices(basis, point):
    """The least l1 distance, and the fits through k coordinates that attain it."""
    choices = combinations(enumerate(point), rank(basis))
    fits = {tuple(found[0]) for chosen in choices if (found := solutions(basis, chosen))}
    distances = {fit: norm(moved(fit, -1, point)) for fit in fits}
    least = min(distances.values())
    return least, {fit for fit, distance in distances.items() if distance == least}


def worst_error(basis, support):
    """The largest vertex that is an optimum for itself clipped to the support."""
    d = len(basis[0])
    planes = [(i, value) for i in range(d) for value in ((1, -1) if i in support else (0,))]
    choices = combinations(planes, rank(basis))
    points = {tuple(found[0]) for chosen in choices if (found := solutions(basis, chosen))}
    for u in sorted(points, key=norm, reverse=True):
        clipped = [max(-1, min(1, u[i])) if i in support else 0 for i in range(d)]
        if nearest_vertices(basis, clipped)[0] == norm(moved(u, -1, clipped)):
            return norm(u)
    return 0


def proves_optimum(basis, point, estimate, dual):
    return (
        in_span(basis, estimate)
        and all(dot(row, dual) == 0 for row in basis)
        and max(map(abs, dual)) <= 1
        and dot(dual, point) == norm(moved(point, -1, estimate))
    )
