"""The commands `bp` and `recover`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from combrpca.atomic import atomic_write, require_writable
from combrpca.cli.output import Status, emit, json_option
from combrpca.cli.reading import basis_argument, table_argument
from combrpca.errors import InputError

if TYPE_CHECKING:
    from combrpca.files.basis import Basis
    from combrpca.files.table import Table
    from combrpca.pursuit.solve import Pursuit
    from combrpca.recovery.result import Recovery

_SHOWN = 8


@click.command("bp")
@basis_argument
@table_argument
@click.option("--out", metavar="FILE", help="Write the table with each row replaced by its fit.")
@click.option(
    "--method",
    type=click.Choice(["auto", "lp"]),
    default="auto",
    help="lp solves one plain linear program a row: the slow reference.",
)
@json_option
def bp_command(basis: Basis, table: Table, out: str | None, method: str, as_json: bool) -> Status:
    """Basis Pursuit: fit each row of DATA in the span of BASIS.

    The fit is the point of the subspace that is closest in the l1 norm. Blanks are left out of the
    distance, and filled in.
    """
    from combrpca.files.table import require_table_output, write_table
    from combrpca.pursuit.solve import basis_pursuit

    if out is not None:
        require_table_output(out, table)
    found = basis_pursuit(basis.in_order_of(table.column_names), table.values, method=method)
    if out is not None:
        write_table(out, table, found.estimate)
    payload = {"objective": found.objective, "unique": found.unique, "rank": found.rank}
    emit(as_json, payload, _pursuit_lines(found, out))
    return Status.ANSWERED


def _pursuit_lines(found: Pursuit, out: str | None) -> Iterator[str]:
    rows = len(found.objective)
    yield f"Fitted {_count(rows, 'row')} in a subspace of dimension {found.rank}."
    yield f"l1 distance: {_some([f'{each:.10g}' for each in found.objective[:_SHOWN]], rows)}"
    if open_rows := int((~found.unique).sum()):
        yield f"Other fits may be as close in {_count(open_rows, 'row')}."
    yield _written(out)


def _noise(_context: click.Context, _option: click.Parameter, text: str) -> dict[str, float]:
    """The keyword argument of `recover` that --noise stands for."""
    try:
        value = float(text.removesuffix("%"))
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a number such as 0.05 or 2%") from None
    return {"relative_noise": value / 100} if text.endswith("%") else {"noise": value}


@click.command("recover")
@table_argument
@click.option("--out", metavar="FILE", help="Write the repaired table.")
@click.option("--changes", metavar="FILE", help="List every changed or flagged entry, as CSV.")
@click.option(
    "--noise",
    default="0",
    metavar="SIGMA",
    callback=_noise,
    help="For nearly low-rank data: the standard deviation of the noise, "
    "such as 0.05, or 2% of each column's spread.",
)
@click.option(
    "--method",
    type=click.Choice(["auto", "paper"]),
    default="auto",
    help="paper runs Algorithms 1 and 2 as printed, without safeguards.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Picks the rows to learn from.")
@json_option
def recover_command(
    table: Table, out: str | None, changes: str | None, as_json: bool, **options: Any
) -> Status:
    """Repair a low-rank table whose rows have a few wrong entries.

    Entries that the other columns determine are mended. Errors that cannot be located are flagged
    and left. A table without low-rank structure is written back unchanged, with the reason.
    """
    from combrpca.files.table import require_table_output, write_table
    from combrpca.recovery.recover import recover

    if out is not None:
        require_table_output(out, table)
    if changes is not None:
        _require_own_file(changes, out, click.get_current_context().params["table_path"])
    found = recover(table.values, **options.pop("noise"), **options)
    if out is not None:
        write_table(out, table, found.estimate)
    if changes is not None:
        _write_changes(changes, table, found)
    emit(as_json, _payload(table, found) if as_json else {}, _recovery_lines(table, found, out))
    return Status.ANSWERED


def _require_own_file(path: str, *others: str | None) -> None:
    require_writable(path)
    if os.path.realpath(path) in {os.path.realpath(other) for other in others if other}:
        raise InputError(f"--changes needs a file of its own, not {path}")


def _rows_with(mask: Any) -> Any:
    return mask.any(axis=1).nonzero()[0]


def _entries(mask: Any) -> Iterator[tuple[int, int]]:
    for row in _rows_with(mask):
        yield from ((row, column) for column in mask[row].nonzero()[0])


def _write_changes(path: str, table: Table, found: Recovery) -> None:
    with atomic_write(path) as stream:
        stream.write(b"line,column,old,new,status\n")
        for entry in _entries(found.changed | found.flagged):
            changed, flagged = found.changed[entry], found.flagged[entry]
            status = "flagged" if not changed else "guessed" if flagged else "repaired"
            place = f"{table.row_numbers[entry[0]]},{table.column_numbers[entry[1]]}"
            values = f"{table.values[entry]!s},{found.estimate[entry]!s}".replace("nan", "")
            stream.write(f"{place},{values},{status}\n".encode())


def _payload(table: Table, found: Recovery) -> dict[str, Any]:
    numbers = table.column_numbers
    return {
        "recovered": found.recovered,
        "rank": found.rank,
        "changed": int(found.changed.sum()),
        "flagged": int(found.flagged.sum()),
        "columns": numbers,
        "pivots": [numbers[column] for column in found.pivots],
        "mean": found.mean,
        "basis": found.basis if found.recovered else None,
        "notes": [
            {"text": note.text, "columns": [numbers[column] for column in note.columns]}
            for note in found.notes
        ],
    }


def _recovery_lines(table: Table, found: Recovery, out: str | None) -> Iterator[str]:
    notes = found.notes
    if found.recovered:
        n, d = found.estimate.shape
        yield f"Rank {found.rank}, in {_count(n, 'row')} and {_count(d, 'column')}."
        yield from _changed_lines(table, found)
        yield from _flagged_lines(table, found)
    else:
        yield f"Nothing changed: {notes[0].text}."
        notes = notes[1:]
    for note in notes:
        names = [table.column_names[column] for column in note.columns]
        about = f" on column{'s' * (len(names) > 1)} {_some(names, len(names))}" if names else ""
        yield f"Note{about}: {note.text.replace('state the noise', 'give --noise')}."
    yield _written(out)


def _changed_lines(table: Table, found: Recovery) -> Iterator[str]:
    total = int(found.changed.sum())
    yield f"Changed {_count(total, 'entry', 'entries')}{':' if total else '.'}"
    for row, column in islice(_entries(found.changed), _SHOWN):
        old = f"{table.values[row, column]:.10g}".replace("nan", "blank")
        new = f"{found.estimate[row, column]:.10g}" + " (a guess)" * int(found.flagged[row, column])
        place = f"line {table.row_numbers[row]}, column {table.column_names[column]}"
        yield f"  {place}: {old} -> {new}"
    if total > _SHOWN:
        yield f"  and {total - _SHOWN:,} more: --changes FILE lists them all"


def _flagged_lines(table: Table, found: Recovery) -> Iterator[str]:
    rows = _rows_with(found.flagged)
    if len(rows):
        entries = _count(int(found.flagged.sum()), "entry", "entries")
        yield f"Flagged {entries} that the relations cannot determine:"
    for row in rows[:_SHOWN]:
        names = [table.column_names[column] for column in found.flagged[row].nonzero()[0]]
        yield f"  line {table.row_numbers[row]}: {_some(names, len(names))}"
    if len(rows) > _SHOWN:
        yield f"  and {_count(len(rows) - _SHOWN, 'more line')}: --changes FILE lists them all"


def _count(number: int, singular: str, plural: str | None = None) -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def _some(texts: Sequence[str], total: int) -> str:
    return ", ".join(texts[:_SHOWN]) + (f" and {total - _SHOWN:,} more" if total > _SHOWN else "")


def _written(out: str | None) -> str:
    return "Nothing written: give --out FILE." if out is None else f"Wrote {out}."
