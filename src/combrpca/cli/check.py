"""The command `check`."""

from collections.abc import Callable
from dataclasses import asdict

import click

from combrpca.cli.output import Status, emit, json_option


@click.command("check")
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False))
@click.option(
    "--formal",
    is_flag=True,
    help="Use the checker that is verified in Coq. It reads trees and duals, and needs Coq.",
)
@json_option
def check_command(files: tuple[str, ...], formal: bool, as_json: bool) -> Status:
    """Check certificates with the stand-alone checker."""
    from combrpca.certificates import Checked, check

    checker: Callable[[str], Checked] = check
    if formal:
        from combrpca.formal.checker import check_formally

        checker = check_formally
    results = [(name, checker(name)) for name in files]
    valid = all(result.valid for _, result in results)
    payload = {
        "valid": valid,
        "formal": formal,
        "statement": "\n".join(r.statement for _, r in results if r.statement) or None,
        "files": [{"file": name} | asdict(result) for name, result in results],
    }
    lines = (
        f"{name}: valid: {result.statement}"
        if result.valid
        else f"{name}: REJECTED: {result.reason}"
        for name, result in results
    )
    emit(as_json, payload, lines)
    return Status.ANSWERED if valid else Status.REFUTED
