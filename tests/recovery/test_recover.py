"""Tables that must come back repaired."""

import tracemalloc

import numpy as np
import pytest

from combrpca.errors import InputError
from combrpca.recovery.generator import ADVERSARIES, gaussian_problem
from combrpca.recovery.recover import recover
from tests.recovery.tables import ROWS, corrupt, low_rank, significant


def assert_repaired(clean, data, rank, tolerance=1e-9, **options):
    """Exactly the wrong entries change, to within `tolerance` of their column's deviation."""
    given = data.copy()
    found = recover(data, **options)
    assert found.rank == rank
    assert (found.changed == (data != clean)).all()
    assert (found.estimate == data)[~found.changed].all()
    assert (np.abs(found.estimate - clean) <= tolerance * clean.std(axis=0)).all()
    np.testing.assert_array_equal(data, given)
    return found


@pytest.mark.parametrize("adversary", ADVERSARIES)
@pytest.mark.parametrize("subspace", ["gaussian", "cauchy"])
def test_every_adversary(subspace, adversary):
    problem = gaussian_problem(n=1000, d=200, k=5, s=4, subspace=subspace, adversary=adversary)
    found = assert_repaired(problem.clean, problem.data, 5)
    assert not found.flagged.any()
    assert not found.notes
    assert found.mean == pytest.approx(problem.clean.mean(axis=0))
    assert found.basis @ found.basis.T == pytest.approx(np.eye(5))
    assert problem.basis @ found.basis.T @ found.basis == pytest.approx(problem.basis)
    assert found.relations.shape == (195, 200)
    assert np.abs((problem.clean - found.mean) @ found.relations.T).max() < 1e-8


@pytest.mark.parametrize("adversary", ["shift", "huge"])
@pytest.mark.parametrize("centred", [False, True])
def test_axes_are_guessed_and_flagged(adversary, centred):
    problem = gaussian_problem(n=1000, d=200, k=5, s=4, subspace="axes", adversary=adversary)
    found = recover(problem.data - centred * problem.mean)
    assert found.rank == 5
    assert np.abs(found.estimate + centred * problem.mean - problem.clean).sum(axis=1).mean() < 0.15
    assert (found.flagged[:, :5] == problem.support[:, :5]).all()
    assert not found.flagged[:, 5:].any()


UNITS = 10.0 ** np.linspace(-12, 12, 40)
WRITINGS = {
    "six digits": (lambda x: significant(x, 6), 1e-3),
    "three digits": (lambda x: significant(x, 3), 0.2),
    "two decimals": (lambda x: x.round(2), 0.1),
    "whole": (lambda x: (100 * x).round(), 0.1),
    "float32": (lambda x: x.astype(np.float32), 1e-5),
    "float32 as text": (lambda x: x.astype(np.float32).astype(str).astype(float), 1e-5),
    "decimals in float32": (lambda x: x.round(2).astype(np.float32), 0.1),
    "mixed units": (lambda x: x * UNITS, 1e-9),
    "mixed digits": (lambda x: np.hstack([x[:, :20].round(2), x[:, 20:]]), 0.1),
    "rounded, then rescaled": (lambda x: significant(x, 6) * UNITS, 1e-3),
    "large offset": (lambda x: x + 1e9, 1e-4),
}


@pytest.mark.parametrize("name", WRITINGS)
def test_the_rounding_is_found(rng, name):
    write, tolerance = WRITINGS[name]
    clean = low_rank(rng)
    found = assert_repaired(write(clean), write(corrupt(rng, clean)), 3, tolerance)
    assert found.estimate.dtype == write(clean).dtype
    assert_repaired(write(clean), write(clean), 3)


LATENTS = {
    "lognormal": lambda rng: rng.lognormal(0, 1.5, (ROWS, 3)),
    "cauchy": lambda rng: rng.standard_cauchy((ROWS, 3)),
    "sorted": lambda rng: np.sort(rng.standard_normal((ROWS, 3)), axis=0),
    "trend": lambda rng: np.linspace(0, 1, ROWS)[:, None] ** [1, 2, 3],
    "weak directions": lambda rng: rng.standard_normal((ROWS, 3)) * [1, 1e-2, 1e-4],
}


@pytest.mark.parametrize("name", LATENTS)
def test_rows_need_not_be_gaussian(rng, name):
    clean = low_rank(rng, latent=LATENTS[name](rng))
    assert_repaired(clean, corrupt(rng, clean), 3)


def test_whole_numbers_come_back_whole_even_if_off_by_one(rng):
    clean = rng.integers(-20, 20, (ROWS, 3)) @ rng.integers(1, 9, (3, 30))
    assert_repaired(clean, corrupt(rng, clean, size=1), 3, tolerance=0)


def test_quantities_that_are_often_zero(rng):
    ordered = rng.integers(1, 40, (ROWS, 3)) * (rng.random((ROWS, 3)) < [1, 0.4, 0.3])
    clean = np.hstack([ordered, ordered @ rng.integers(1, 9, (3, 12))])
    assert_repaired(clean, corrupt(rng, clean, rate=0.01), 3, tolerance=0)


@pytest.mark.parametrize("share", [0.05, 0.3])
def test_blanks_and_infinities_are_filled(rng, share):
    clean = low_rank(rng)
    data = corrupt(rng, clean)
    data[rng.random(data.shape) < share] = np.nan
    data[0, 0], data[1, 1], data[2, 2] = np.inf, -np.inf, 1e308
    assert_repaired(clean, data, 3)


def test_stated_noise(rng):
    noisy = low_rank(rng) + rng.normal(0, 0.05, (ROWS, 40))
    data = corrupt(rng, noisy)
    assert_repaired(noisy, data, 3, tolerance=1, noise=0.05)
    assert_repaired(noisy * UNITS, data * UNITS, 3, tolerance=1, noise=0.05 * UNITS)
    assert_repaired(noisy * UNITS, data * UNITS, 3, tolerance=1, relative_noise=0.06)


def test_the_second_search_reaches_past_the_majority():
    problem = gaussian_problem(n=600, d=100, k=5, s=15, adversary="tiny")
    assert_repaired(problem.clean, problem.data, 5)


def test_few_rows_and_many_columns():
    problem = gaussian_problem(n=40, d=500, k=2, s=5)
    assert_repaired(problem.clean, problem.data, 2)


def test_memory_stays_near_the_size_of_the_answer():
    data = gaussian_problem(n=40_000, d=100, k=2, s=1).data
    recover(data[:100])
    tracemalloc.start()
    recover(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.5 * data.nbytes


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ([1, 2, 3], {}, "rows and columns"),
        (np.empty((0, 3)), {}, "rows and columns"),
        ([["a", "b"]], {}, "real numbers"),
        ([[1e200, 1]], {}, "rescale"),
        ([[1, 2]], {"noise": -1}, "at least 0"),
        ([[1, 2]], {"noise": np.nan}, "finite"),
        ([[1, 2]], {"noise": [1, 2, 3]}, "each of 2 columns"),
        ([[1, 2]], {"relative_noise": 2}, "below 1"),
        ([[1, 2]], {"method": "pcp"}, "method"),
        ([[1, 2]], {"seed": -1}, "seed"),
    ],
)
def test_bad_input(data, options, cause):
    with pytest.raises(InputError, match=cause):
        recover(data, **options)
