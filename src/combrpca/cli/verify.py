"""The command `verify`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from combrpca.cli.output import Status, emit, json_option
from combrpca.cli.searching import with_time_limit

if TYPE_CHECKING:
    from combrpca.claims.ledger import Ledger, Row
    from combrpca.running.runner import Runner


@click.command()
@click.option(
    "--claim",
    "names",
    metavar="ID",
    multiple=True,
    help="Check this claim, or all that begin so, such as theorem-2. May be repeated.",
)
@click.option("--thorough", is_flag=True, help="Use larger ranges and more instances.")
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="FILE.html",
    help="Also write the ledger as one self-contained page.",
)
@click.option("--list", "only_list", is_flag=True, help="List the claims and check none.")
@json_option
@with_time_limit
def verify_command(
    names: tuple[str, ...],
    thorough: bool,
    report: Path | None,
    only_list: bool,
    as_json: bool,
    runner: "Runner",
) -> Status:
    """Check the paper's statements, each on a stated range.

    A slip that the result survives is shown as an erratum and does not fail the run.
    """
    from combrpca.atomic import atomic_write, require_writable
    from combrpca.claims.ledger import Verdict, verify

    if only_list:
        if report:
            raise click.UsageError("--list checks nothing, so there is no --report to write")
        return _list_claims(names, as_json)
    if report:
        require_writable(report)
    ledger = verify(names, thorough=thorough, runner=runner)
    complete = ledger.passed
    if report:
        from combrpca.report.page import gather_exhibits, render_page

        exhibits = gather_exhibits(ledger.level, runner)
        complete = complete and exhibits is not None
        with atomic_write(report) as stream:
            stream.write(render_page(ledger, exhibits).encode())
    payload = {"level": ledger.level, "claims": [asdict(row) for row in ledger.claims]}
    emit(as_json, payload, _lines(ledger, statements=bool(names)))
    if ledger.with_status(Verdict.REFUTED):
        return Status.REFUTED
    return Status.ANSWERED if complete else Status.UNKNOWN


def _list_claims(names: tuple[str, ...], as_json: bool) -> Status:
    from combrpca.claims.ledger import select

    claims = select(names)
    fields = "id", "source", "origin", "method", "statement"
    payload = {"claims": [{field: getattr(claim, field) for field in fields} for claim in claims]}
    width = max(len(claim.id) for claim in claims)
    emit(as_json, payload, (f"{claim.id:{width}}  {claim.source}" for claim in claims))
    return Status.ANSWERED


def _lines(ledger: "Ledger", *, statements: bool) -> Iterator[str]:
    width = max(len("claim"), *(len(row.id) for row in ledger.claims))
    layout = f"{{:{width}}}  {{:15}}  {{:11}}  {{:>7}}  {{:>11}}  {{}}".format
    yield layout("claim", "status", "method", "cases", "informative", "range")
    own = next((row for row in ledger.claims if row.origin == "project"), None)
    for row in ledger.claims:
        if row is own:
            yield "This project's statements, not the paper's:"
        counts = f"{row.cases:,}", f"{row.informative:,}"
        yield layout(row.id, row.status, row.method, *counts, row.range)
        yield from (f"    {line}" for line in _details(row, statements))
    tally = Counter(str(row.status) for row in ledger.claims)
    yield ", ".join(f"{count} {status}" for status, count in tally.most_common())
    refuted, unknown = tally["refuted"], tally["unknown"]
    yield "FAILED" if refuted else "INCOMPLETE" if unknown else "Passed: no claim is refuted."


def _details(row: "Row", statement: bool) -> Iterator[str]:
    if statement or row.status == "refuted":
        yield f"{row.source}{', repaired' if row.status == 'erratum' else ''}: {row.statement}"
    if row.note:
        yield f"as printed: {row.note}" if row.status == "erratum" else row.note
    if row.counterexample is not None:
        values = (f"{name} = {value}" for name, value in row.counterexample.items())
        yield f"counterexample: {', '.join(values)}"
