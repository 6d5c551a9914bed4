"""Learn the structure of a table from a random sample of its rows, or say why there is none."""

from dataclasses import dataclass

import numpy as np

from combrpca.errors import InputError
from combrpca.pursuit.arrays import Floats, Indices
from combrpca.recovery.columns import Columns, describe_columns
from combrpca.recovery.groups import Group, constant_group, find_groups
from combrpca.recovery.locate import locate
from combrpca.recovery.relations import MAX_RANK, Search, find_pivots, make_sample
from combrpca.recovery.result import Note
from combrpca.recovery.rounding import Noise
from combrpca.recovery.screening import suspicious_entries

SAMPLE_ROWS = 2500
LEAST_ROWS = 10
_MANY_BLANKS = 0.1
_CLEAR_MAJORITY = 0.6
_LARGEST = 1e150  # squares must not overflow


@dataclass(frozen=True)
class Structure:
    """Groups of tied columns. With no groups, the first note says why."""

    columns: Columns
    groups: list[Group]
    notes: list[Note]
    empty: tuple[int, ...] = ()
    """Columns that are blank in every row. They count neither as free nor as tied."""

    @property
    def widest(self) -> Group:
        """The group with the most columns."""
        return max(self.groups, key=lambda group: len(group.columns))

    @property
    def free(self) -> Indices:
        """The columns that are in no relation."""
        tied = [column for group in self.groups for column in group.columns]
        return np.setdiff1d(np.arange(len(self.columns.centre)), [*tied, *self.empty])


def with_blanks(values: Floats) -> Floats:
    """A float64 copy in which infinite entries are NaN, and absurd ones are merely huge."""
    return np.where(np.isfinite(values), values, np.nan).astype(float).clip(-_LARGEST, _LARGEST)


def require_moderate(rows: Floats) -> None:
    """Raise InputError if absurd entries are too common in some column to be corruptions."""
    if ((np.abs(rows) >= _LARGEST / 1e6).sum(axis=0) > np.isfinite(rows).sum(axis=0) / 3).any():
        raise InputError(f"a column has many entries past {_LARGEST / 1e6:g}: rescale it")


def learn_structure(data: Floats, noise: Floats, relative_noise: float, seed: int) -> Structure:
    """Find the relations. The stated noise, absolute and relative, is added to the rounding."""
    chosen = np.random.default_rng(seed).choice(len(data), min(len(data), SAMPLE_ROWS), False)
    rows = with_blanks(data[chosen])
    require_moderate(rows)
    columns = describe_columns(rows[: max(1000, 2**20 // data.shape[1])])
    if len(data) < LEAST_ROWS:
        why = f"too few rows: it takes at least {LEAST_ROWS} to confirm a relation, not {len(data)}"
        return Structure(columns, [], [Note(why)])
    stated = noise + relative_noise * columns.spread
    search, groups = _best_search(rows, columns, stated)
    notes = []
    if (level := _unseen_rounding(search)) > 0:
        search, groups = _search(rows, columns, stated + level * columns.spread)
        notes.append(Note(f"the relations hold only to {level:.1g} of each column's spread"))
    if len(search.pivots) > len(search.dependent):
        notes += _noise_hint(search, columns)
    if not search.finished or not groups:
        return Structure(columns, [], [Note(_why_none(search, rows)), *notes])
    if _is_marginal(groups):
        why = "too much corruption: the relations hold in barely half of the rows"
        return Structure(columns, [], [Note(why)])
    unseen = np.flatnonzero(np.isnan(rows).all(axis=0)).tolist()
    if empty := tuple(column for column in unseen if np.isnan(data[:, column]).all()):
        notes.append(Note("blank in every row, and ignored", empty))
    return Structure(columns, groups, notes, empty)


def _best_search(rows: Floats, columns: Columns, stated: Floats) -> tuple[Search, list[Group]]:
    """Search, and search again if heavy corruption or many blanks may have hidden relations."""
    found = _search(rows, columns, stated)
    if not _is_convincing(*found):
        screened = _screen(rows, columns)
        if screened is None or not _is_convincing(*(second := _search(screened, columns, stated))):
            return found
        rows, found = screened, second
    if _relations(found[1]) < len(found[0].dependent) or np.isnan(rows).mean() > _MANY_BLANKS:
        second = _search(_filled(rows, columns, found[1]), columns, stated)
        if _is_convincing(*second) and _relations(second[1]) > _relations(found[1]):
            return second
    return found


def _relations(groups: list[Group]) -> int:
    return sum(len(group.columns) - group.rank for group in groups)


def _filled(rows: Floats, columns: Columns, groups: list[Group]) -> Floats:
    """The rows with the blanks that the groups determine filled in, so that more can vote."""
    filled = rows.copy()
    for group in groups:
        values = rows[:, group.columns]
        verdict = locate(group, values, columns.fence[group.columns])
        filled[:, group.columns] = np.where(
            verdict.wrong & np.isnan(values), verdict.fitted, values
        )
    return filled


def _search(rows: Floats, columns: Columns, stated: Floats) -> tuple[Search, list[Group]]:
    exact, rounded = columns.precision.arithmetic, columns.precision.rounding
    # Ratings and codes are not roundings of anything, so only an exact relation counts for them.
    strict = columns.constant | (columns.coded & (stated == 0))
    absolute = np.where(strict, exact.absolute, rounded.absolute)
    noise = Noise(np.hypot(absolute, stated), np.where(strict, exact.relative, rounded.relative))
    sample = make_sample(rows, columns, noise, bool(stated.any()))
    candidates = np.flatnonzero(~columns.constant & ~np.isnan(rows).all(axis=0))
    search = find_pivots(sample, candidates) if len(candidates) else Search()
    groups = find_groups(sample, search) if search.finished else []
    if columns.constant.any():
        groups.append(constant_group(columns, noise))
    return search, groups


def _is_marginal(groups: list[Group]) -> bool:
    """Whether the widest group only just won its vote, so that others like it will have lost."""
    return max(groups, key=lambda group: len(group.columns)).support < _CLEAR_MAJORITY


def _is_convincing(search: Search, groups: list[Group]) -> bool:
    return search.finished and any(group.rank for group in groups) and not _is_marginal(groups)


def _screen(rows: Floats, columns: Columns) -> Floats | None:
    """The rows with the suspicious entries blanked, if a rough low-rank fit can find any."""
    varying = ~columns.constant
    suspicious = suspicious_entries(((rows - columns.centre) / columns.spread)[:, varying])
    if suspicious is None or suspicious.mean() < 0.003:
        return None
    screened = rows.copy()
    screened[:, varying] = np.where(suspicious, np.nan, rows[:, varying])
    return screened


def _unseen_rounding(search: Search) -> float:
    """The level at which the residuals stall, if so low that it can only be earlier rounding."""
    unexplained = np.array(search.unexplained)
    for limit, least in ((1e-4, 8), (2e-6, 1)):
        stalled = unexplained[unexplained < limit]
        if len(stalled) >= least and len(stalled) > len(search.dependent):
            return float(2 * np.quantile(stalled, 0.9))
    return 0.0


def _noise_hint(search: Search, columns: Columns) -> list[Note]:
    """If most columns were nearly explained by a few, the noise that would account for it."""
    later = slice(len(search.pivots) // 2, None)
    shares = np.array(search.unexplained[: len(search.pivots)])[later]
    if len(shares) < 2 or not np.median(shares) < 0.22:
        return []
    size = np.median(shares * columns.spread[search.pivots[later]])
    return [
        Note(
            f"the table may be nearly low-rank, with noise of about {size:.2g}, or "
            f"{100 * np.median(shares):.2g}% of a column's spread: if so, state the noise"
        )
    ]


def _why_none(search: Search, rows: Floats) -> str:
    found = len(search.pivots)
    causes = "no low-rank structure, or too much corruption"
    if search.finished:
        too_few = "too few rows, " if len(rows) < 50 else ""
        return f"no relation holds in most rows: {too_few}{causes}"
    if found >= MAX_RANK:
        return f"more than {MAX_RANK} columns are independent: {causes}"
    complete = "complete " if np.isnan(rows).mean() > 0.01 else ""
    return f"too few {complete}rows to test a rank above {max(found - 1, 0)}, or {causes}"
