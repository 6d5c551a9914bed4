"""Classical packings from designs and finite geometries. Each function returns the sets as rows."""

from itertools import combinations

import numpy as np

from combrpca.sets.packings.fields import Field
from combrpca.sets.packings.resizing import Blocks


def polynomial_graphs(q: int, s: int, delta: int) -> Blocks:
    """The graphs of the polynomials of degree below delta, at s <= q + 1 points of GF(q).

    The point (i, y) is the element i·q + y. At the point q, which stands for infinity, the value
    is the leading coefficient.
    """
    elements, points = np.arange(q), np.arange(min(s, q))
    values = np.repeat(elements[:, None], len(points), axis=1)
    if delta > 1:
        field = Field(q)
        for _ in range(delta - 1):
            # Horner's rule: from each polynomial p, make x·p + a for every a.
            shifted = field.times(values, points)
            values = field.plus(shifted[:, None], elements[:, None]).reshape(-1, len(points))
    if s > q:
        values = np.column_stack([values, elements.repeat(q ** (delta - 1))])
    return values + q * np.arange(s)


def filled_columns(q: int, s: int, inner: Blocks) -> Blocks:
    """The graphs of lines, and in each column the packing `inner`, whose element q is shared."""
    columns = (np.where(inner == q, s * q, inner + column * q) for column in range(s))
    return np.vstack([polynomial_graphs(q, s, 2), *columns])


def triple_system(d: int) -> Blocks:
    """A largest packing of triples on an odd number of elements, after Bose and Skolem.

    Most elements form three levels of n. Two on one level go with their midpoint on the next.
    The pairs that this leaves out are used up in a way that depends on d modulo 6.
    """
    n = (d - 2) // 3 if d % 6 == 5 else d // 3
    x, y = np.triu_indices(n, 1)
    total, every = (x + y) % n, np.arange(n)
    middle = (total + total % 2 * (n + n % 2)) // 2
    if d % 6 == 5:
        middle = np.where(middle == 0, 0, middle % (n - 1 or 1) + 1)
    upright = every[: {1: n // 2, 3: n, 5: 1}[d % 6]]
    parts = [(upright, upright + n, upright + 2 * n)]
    for here, above in ((0, n), (n, 2 * n), (2 * n, 0)):
        parts.append((x + here, y + here, middle + above))
        if d % 6 == 1:
            parts.append((upright + n // 2 + here, upright + above, np.full(n // 2, d - 1)))
        if d % 6 == 5:
            rest = every[1:]
            parts.append((rest + here, rest % (n - 1 or 1) + 1 + above, d - 1 - rest % 2))
    if d % 6 == 5:
        parts.append((every[:1], every[:1] + d - 2, every[:1] + d - 1))
    return np.vstack([np.column_stack(part) for part in parts])


def doubled_quadruples(half: int, inner: Blocks) -> Blocks:
    """Quadruples on two halves of even size: `inner` on each, and a pair from each.

    The pairs of a half fall into the rounds of a tournament, and go with those of the same round.
    """
    rounds, offset = np.arange(half - 1)[:, None], np.arange(half // 2)
    home = np.where(offset == 0, half - 1, (rounds + offset) % (half - 1))
    pairs = np.stack([home, (rounds - offset) % (half - 1)], axis=-1)
    across = np.concatenate(np.broadcast_arrays(pairs[:, :, None], pairs[:, None] + half), axis=-1)
    return np.vstack([inner, inner + half, across.reshape(-1, 4)])


def affine_lines(q: int, n: int) -> Blocks:
    """The lines of AG(n, q), whose points are the elements of GF(q^n)."""
    field = Field(q**n)
    cosets = field.plus(np.arange(q**n)[:, None], field.subfield(q))
    parallel = cosets[cosets.min(axis=1) == np.arange(q**n)]
    directions = field.powers[: (q**n - 1) // (q - 1)]
    return field.times(directions[:, None, None], parallel).reshape(-1, q)


def projective_lines(q: int, n: int) -> Blocks:
    """The lines of PG(n, q): the affine lines with their directions, and the lines at infinity."""
    if n == 1:
        return np.arange(q + 1)[None]
    field, lines, count = Field(q**n), affine_lines(q, n), (q**n - 1) // (q - 1)
    finite = np.column_stack([lines, q**n + np.arange(count).repeat(q ** (n - 1))])
    # A direction is a logarithm modulo `count`, so shifts of the lines through 0 give all lines.
    spans = field.logs[field.plus(field.powers[1:count, None], field.subfield(q))] % count
    through_zero = np.unique(np.sort(np.insert(spans, 0, 0, axis=1)), axis=0)
    shifts = (line + np.arange(count - line[-1])[:, None] + q**n for line in through_zero)
    return np.vstack([finite, *shifts])


def circles(q: int, n: int) -> Blocks:
    """The Steiner system S(3, q + 1, q^n + 1): the lines of AG(n, q) under x -> a + 1/x."""
    field, lines, infinity = Field(q**n), affine_lines(q, n), q**n
    inverses = field.power(lines[(lines != 0).all(axis=1)], -1)
    parts = [np.insert(lines, q, infinity, axis=1)]
    for least in range(infinity):
        others = field.plus(least, np.arange(infinity))[inverses]
        parts.append(np.insert(others[(others > least).all(axis=1)], 0, least, axis=1))
    return np.vstack(parts)


def copies(inner: Blocks, count: int, s: int) -> Blocks:
    """Replace each element by `count` copies of it, and keep s in each set."""
    return (inner[:, :, None] * count + np.arange(count)).reshape(len(inner), -1)[:, :s]


def sunflower(count: int, s: int, gap: int) -> Blocks:
    """Disjoint petals of `gap` elements round a common core."""
    core = np.tile(np.arange(s - gap), (count, 1))
    return np.hstack([core, s - gap + np.arange(count * gap).reshape(count, gap)])


def all_sets(d: int, s: int) -> Blocks:
    """Every s-set, in lexicographic order."""
    return np.fromiter(combinations(range(d), s), np.dtype((np.int64, (s,))))
