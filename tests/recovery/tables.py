"""Tables that the generator does not make."""

import numpy as np

from combrpca import recover

ROWS = 400


def low_rank(rng, d=40, k=3, latent=None):
    latent = rng.standard_normal((ROWS, k)) if latent is None else latent
    return latent @ rng.standard_normal((latent.shape[1], d)) + 3 * rng.standard_normal(d)


def corrupt(rng, table, rate=0.02, size=10):
    """Shift a share of the entries by whole numbers between `size` and twice that."""
    shifts = rng.choice([-1, 1], table.shape) * rng.integers(size, 2 * size, table.shape)
    return table + shifts * (rng.random(table.shape) < rate)


def with_total(parts):
    return np.column_stack([parts, parts.sum(axis=1)])


def significant(table, digits):
    return np.char.mod(f"%.{digits}g", table).astype(float)


def says(found, words):
    return any(words in note.text for note in found.notes)


def unchanged(data, **options):
    found = recover(data, **options)
    np.testing.assert_array_equal(found.estimate, data)
    assert not found.changed.any()
    return found


def equations(found):
    return sorted(map(str, found.identities))


def reasons(found):
    return " ".join({doubt.reason for doubt in found.doubts})
