"""Relations that are hard to find, and near relations that must not be reported."""

import numpy as np

from combrpca import recover
from tests.recovery.tables import equations, unchanged, with_total


def test_short_tables_of_small_numbers_obey_nothing_by_chance(rng):
    tables = rng.integers(0, 40, (40, 10, 12))
    assert not any(recover(table).recovered for table in tables)


def test_a_sum_that_fails_only_where_another_column_is_set_flags_nothing(rng):
    data = with_total(rng.integers(10, 500, (2000, 3)))
    member = rng.random(2000) < 0.2
    data[:, 3] += member * (rng.random(2000) < 0.4) * rng.integers(5, 90, 2000)
    assert not unchanged(np.column_stack([data, member])).flagged.any()


def test_a_sum_is_found_among_more_columns_than_rows(rng):
    data = rng.normal(50, 10, (16, 40)).round(2)
    for place in range(25, 40, 5):
        data[:, place] = data[:, place - 1] + data[:, place - 2]
    assert equations(unchanged(data)) == [
        f"[{place}] = [{place - 2}] + [{place - 1}]" for place in range(25, 40, 5)
    ]


def test_a_part_that_is_hardly_ever_there_belongs_to_its_total(rng):
    parts = rng.integers(10, 500, (20_000, 8))
    parts[:, 3:] *= rng.random((20_000, 5)) < 0.001
    found = unchanged(with_total(parts))
    assert [len(identity.columns) for identity in found.identities] == [9]
    assert not found.flagged.any()
